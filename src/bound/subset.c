/* Fills the table of the subset bound, and chooses the clusters to keep. */
#include "bound/subset.h"
#include "bound/shortcuts.h"

#include <math.h>

enum {
    MOST_VERTICES = 3000, /* all shortest paths take n^3 steps */
    MOST_IDEALS = 1 << 28,
    MEMORY_SHARE = 3 /* a table takes at most a third of what is left, for the search's sake */
};

static work_t table_work(const struct subset_bound *subset, int kept, int ideals) {
    const struct form *form = subset->form;
    double next_vertices = 0.4 * kept * form->n / form->slots;
    return ideals * (form->n * (0.1 * next_vertices + 8) + 60.0 * kept);
}

/* Older distances stay valid when a slot is kept. */
static bool find_distances(struct subset_bound *subset) {
    const struct form *form = subset->form;
    struct arena arena = {.budget = subset->arena.budget};
    struct lanes paths;
    bool is_done = find_shortcuts(&paths, &arena, subset->subproblem, subset->kept, subset->shift);
    for (int u = 0; u < form->n && is_done; u++) {
        for (int v = 0; v < form->n; v++) {
            lanes_set(&subset->distances[0], v, u, paths.narrow[cell(u, paths.stride, v)]);
            lanes_set(&subset->distances[1], u, v, paths.narrow[cell(u, paths.stride, v)]);
        }
    }
    arena_release(&arena);
    subset->work += shortcut_work(form);
    return is_done;
}

struct filling {
    const struct subset_bound *subset;
    struct subset_table *table;
    struct sparse_costs next[2];
    atomic_int sides_taken;
    atomic_bool is_stopped;
};

/* Side 0 steps to a larger ideal, and side 1 back to a smaller one. */
static void list_next(const struct filling *filling, int side, word_t ideal,
                      struct sparse_costs *next) {
    const struct subset_bound *subset = filling->subset;
    const struct subset_table *table = filling->table;
    word_t open = side == 0 ? subset_all(table) & ~ideal : ideal;
    next->count = !open;
    next->index[0] = 0;
    next->value[0] = 0;
    for (word_t rest = open; rest; rest &= rest - 1) {
        int i = lowest_bit(rest), slot = table->kept[i];
        if ((side == 0 ? subset->kept_before : subset->kept_after)[slot] & open)
            continue;
        const int32_t *row = table->rows[side] + cell(subset_place(table, ideal ^ bit(i)),
                                                      subset->distances[0].stride, 0);
        for (int v = subset->form->first_vertex[slot]; v < subset->form->first_vertex[slot + 1];
             v++) {
            next->index[next->count] = v;
            next->value[next->count] = row[v];
            next->count += row[v] < NARROW_INF;
        }
    }
}

static void fill_sides(void *context, int worker) {
    struct filling *filling = context;
    const struct subset_table *table = filling->table;
    (void)worker;
    for (int side; (side = atomic_fetch_add(&filling->sides_taken, 1)) < 2;) {
        const struct lanes *distances = &filling->subset->distances[side];
        struct sparse_costs next = filling->next[side];
        for (int step = 0; step < table->ideal_count; step++) {
            if (step % 64 == 63 && limits_reached(filling->subset->subproblem->limits)) {
                filling->is_stopped = true;
                return;
            }
            int place = side == 0 ? table->ideal_count - 1 - step : step;
            int32_t *row = table->rows[side] + cell(place, distances->stride, 0);
            for (int v = 0; v < distances->stride; v++)
                row[v] = NARROW_INF;
            list_next(filling, side, table->ideals[place], &next);
            minplus_dense(distances, &next, row);
        }
    }
}

static bool fill_table(struct subset_bound *subset, struct subset_table *table) {
    struct filling filling = {.subset = subset, .table = table};
    for (table->index_mask = 3; table->index_mask < 2 * (size_t)table->ideal_count;)
        table->index_mask = 2 * table->index_mask + 1;
    ALLOCATE(&table->arena, table->index, table->index_mask + 1);
    for (int side = 0; side < 2; side++) {
        ALLOCATE(&table->arena, table->rows[side],
                 cell(table->ideal_count, subset->distances[0].stride, 0));
        sparse_costs_init(&filling.next[side], &table->arena, subset->form->n);
    }
    if (table->arena.failed)
        return false;
    for (int place = 0; place < table->ideal_count; place++) {
        size_t at = hash_mix(table->ideals[place]) & table->index_mask;
        while (table->index[at])
            at = (at + 1) & table->index_mask;
        table->index[at] = place + 1;
    }
    work_t work = table_work(subset, table->kept_count, table->ideal_count);
    team_run_if(work > 1e6, subset->subproblem->team, fill_sides, &filling);
    subset->work += work;
    return !filling.is_stopped;
}

static bool may_follow(const struct subset_bound *subset, word_t ideal, int slot) {
    return !(subset->kept_before[slot] & ~ideal);
}

static bool may_precede(const struct subset_bound *subset, word_t ideal, int slot) {
    return !(subset->kept_after[slot] & ideal);
}

/* The two tables give the bound with any one more slot: its best place in the best sequence. */
static void choose_next(struct subset_bound *subset, int32_t *bound_with, int *places) {
    const struct subset_table *table = subset->table;
    const struct form *form = subset->form;
    for (int slot = 0; slot < form->slots; slot++)
        bound_with[slot] = NARROW_INF;
    for (int place = 0; place < table->ideal_count; place++) {
        if (place % 1024 == 1023 && limits_reached(subset->subproblem->limits))
            return;
        word_t ideal = table->ideals[place];
        const int32_t *ahead = table->rows[0] + cell(place, subset->distances[0].stride, 0);
        const int32_t *behind = table->rows[1] + cell(place, subset->distances[0].stride, 0);
        for (int slot = 1; slot < form->slots; slot++) {
            if (subset->own_bit[slot] || !may_follow(subset, ideal, slot) ||
                !may_precede(subset, ideal, slot))
                continue;
            places[slot]++;
            for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
                bound_with[slot] = int_min(bound_with[slot], ahead[v] + behind[v]);
        }
    }
    double best = 0;
    for (int slot = 1; slot < form->slots && table->kept_count < MOST_KEPT; slot++) {
        double gain = fmax(bound_with[slot] - (double)table->rows[0][0], 0) + 0.1;
        double score =
            places[slot] ? gain / log(1.05 + (double)places[slot] / table->ideal_count) : 0;
        if (score > best && !form_is_optional(form, slot)) {
            best = score;
            subset->next_slot = slot;
            subset->next_ideals = table->ideal_count + places[slot];
        }
    }
}

static bool adopt(struct subset_bound *subset, struct subset_table *table) {
    int32_t *bound_with;
    int *places;
    if (!ALLOCATE(&table->arena, bound_with, subset->form->slots) ||
        !ALLOCATE(&table->arena, places, subset->form->slots) || !fill_table(subset, table)) {
        arena_owner_free(table);
        return false;
    }
    arena_owner_free(subset->table);
    subset->table = table;
    subset->value = subset_completion(subset, table->rows[0], 0);
    choose_next(subset, bound_with, places);
    return true;
}

static struct subset_table *create_table(struct subset_bound *subset, int ideals) {
    struct subset_table *table = arena_owner(subset->arena.budget, sizeof *table);
    if (!table)
        return NULL;
    ALLOCATE(&table->arena, table->ideals, ideals);
    return arena_owner_checked(table);
}

struct subset_bound *subset_create(struct subproblem *subproblem) {
    const struct form *form = subproblem->form;
    struct subset_bound *subset =
        form->n > MOST_VERTICES ? NULL : arena_owner(subproblem->limits->budget, sizeof *subset);
    if (!subset)
        return NULL;
    subset->subproblem = subproblem;
    subset->form = form;
    subset->next_slot = NONE;
    subset->shift = shortcut_shift(subproblem);
    ALLOCATE(&subset->arena, subset->kept, form->words);
    lanes_init(&subset->distances[0], &subset->arena, form->n, false);
    lanes_init(&subset->distances[1], &subset->arena, form->n, false);
    ALLOCATE(&subset->arena, subset->kept_before, form->slots);
    ALLOCATE(&subset->arena, subset->kept_after, form->slots);
    ALLOCATE(&subset->arena, subset->own_bit, form->slots);
    struct subset_table *table =
        !subset->arena.failed && find_distances(subset) ? create_table(subset, 1) : NULL;
    if (table)
        table->ideal_count = 1;
    subset->arena.failed = !table || !adopt(subset, table);
    return arena_owner_checked(subset);
}

void subset_free(struct subset_bound *subset) {
    if (subset)
        arena_owner_free(subset->table);
    arena_owner_free(subset);
}

work_t subset_next_work(const struct subset_bound *subset) {
    double bytes = (8.0 * subset->distances[0].stride + 24) * subset->next_ideals;
    if (subset->next_slot == NONE || subset->next_ideals > MOST_IDEALS ||
        MEMORY_SHARE * bytes > (double)budget_left(subset->arena.budget))
        return INFINITY;
    return table_work(subset, subset->table->kept_count + 1, subset->next_ideals);
}

static void toggle_kept(struct subset_bound *subset, int slot, word_t own) {
    subset->own_bit[slot] ^= own;
    subset->kept[slot >> 6] ^= bit(slot);
    FOR_EACH_BIT (other, form_after(subset->form, slot), subset->form->words)
        subset->kept_before[other] ^= own;
    FOR_EACH_BIT (other, form_before(subset->form, slot), subset->form->words)
        subset->kept_after[other] ^= own;
}

/* The ideals with one more slot, and no rows yet. The slot is then kept. NULL with no memory. */
static struct subset_table *widen(struct subset_bound *subset, const struct subset_table *old,
                                  int slot) {
    int64_t ideals = 0;
    for (int place = 0; place < old->ideal_count; place++)
        ideals += may_precede(subset, old->ideals[place], slot) +
                  may_follow(subset, old->ideals[place], slot);
    struct subset_table *table = ideals > MOST_IDEALS ? NULL : create_table(subset, (int)ideals);
    if (!table)
        return NULL;
    word_t own = bit(old->kept_count);
    COPY(table->kept, old->kept, old->kept_count);
    table->kept[old->kept_count] = slot;
    table->kept_count = old->kept_count + 1;
    for (int place = 0; place < old->ideal_count; place++)
        if (may_precede(subset, old->ideals[place], slot))
            table->ideals[table->ideal_count++] = old->ideals[place];
    for (int place = 0; place < old->ideal_count; place++)
        if (may_follow(subset, old->ideals[place], slot))
            table->ideals[table->ideal_count++] = old->ideals[place] | own;
    toggle_kept(subset, slot, own);
    return table;
}

bool subset_grow(struct subset_bound *subset) {
    int slot = subset->next_slot;
    bool is_worth_distances = subset_next_work(subset) > shortcut_work(subset->form);
    subset->next_slot = NONE;
    /* Before the slot is kept, so that the distances stay valid for the old table on failure. */
    if (is_worth_distances && !find_distances(subset))
        return false;
    struct subset_table *table = widen(subset, subset->table, slot);
    if (!table || adopt(subset, table))
        return table;
    toggle_kept(subset, slot, subset->own_bit[slot]);
    return false;
}

static bool load_kept(struct subset_bound *subset, int count, struct archive *archive) {
    for (int i = 0; i < count; i++) {
        int slot = (int)archive_number(archive, 0, 1, subset->form->slots - 1);
        if (archive->is_damaged ||
            !archive_expect(archive,
                            !subset->own_bit[slot] && !form_is_optional(subset->form, slot)))
            return false;
        struct subset_table *table = widen(subset, subset->table, slot);
        arena_owner_free(subset->table);
        if (!(subset->table = table))
            return false;
    }
    struct subset_table *table = subset->table;
    subset->next_slot = NONE;
    if (!find_distances(subset))
        return false;
    subset->table = NULL;
    return adopt(subset, table);
}

bool subset_archive(struct subset_bound **subset, struct subproblem *subproblem,
                    struct archive *archive) {
    int count = (int)archive_number(archive, *subset ? (*subset)->table->kept_count : NONE, NONE,
                                    MOST_KEPT);
    if (is_loading(archive))
        return count == NONE ? !archive->is_damaged
                             : (*subset = subset_create(subproblem)) &&
                                   (count == 0 || load_kept(*subset, count, archive));
    for (int i = 0; *subset && i < count; i++)
        archive_int(archive, &(*subset)->table->kept[i], 1, subproblem->form->slots - 1);
    return true;
}
