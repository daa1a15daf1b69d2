/* Fills the table of the subset bound, and chooses the clusters to keep. */
#include "bound/subset.h"

#include <math.h>

enum {
    MOST_VERTICES = 3000, /* all shortest paths take n^3 steps */
    MOST_IDEALS = 1 << 28,
    MEMORY_SHARE = 3 /* a table takes at most a third of what is left, for the search's sake */
};

struct builder {
    struct arena arena;
    struct subproblem *subproblem;
    const struct form *form;
    int shift;                        /* to fit the distances into narrow lanes */
    struct lanes distances[2];        /* into each vertex, and out of it */
    word_t *kept;                     /* a set of slots */
    word_t *kept_before, *kept_after; /* by slot */
    word_t *own_bit;
    struct subset_bound *table;
    int next_slot, next_ideals; /* the best slot to add, or NONE, and the size with it */
    work_t work;
};

static work_t table_work(const struct builder *builder, int kept, int ideals) {
    const struct form *form = builder->form;
    double next_vertices = 0.4 * kept * form->n / form->slots;
    return ideals * (form->n * (0.1 * next_vertices + 8) + 60.0 * kept);
}

/* Older distances stay valid when a slot is kept. */
static bool find_distances(struct builder *builder) {
    const struct form *form = builder->form;
    struct arena arena = {.budget = builder->arena.budget};
    struct lanes paths;
    bool is_done =
        find_shortcuts(&paths, &arena, builder->subproblem, builder->kept, builder->shift);
    for (int u = 0; u < form->n && is_done; u++) {
        for (int v = 0; v < form->n; v++) {
            lanes_set(&builder->distances[0], v, u, paths.narrow[cell(u, paths.stride, v)]);
            lanes_set(&builder->distances[1], u, v, paths.narrow[cell(u, paths.stride, v)]);
        }
    }
    arena_release(&arena);
    builder->work += shortcut_work(form);
    return is_done;
}

struct filling {
    const struct builder *builder;
    struct subset_bound *table;
    struct sparse_costs next[2];
    atomic_int sides_taken;
    atomic_bool is_stopped;
};

/* Side 0 steps to a larger ideal, and side 1 back to a smaller one. */
static void list_next(const struct filling *filling, int side, word_t ideal,
                      struct sparse_costs *next) {
    const struct builder *builder = filling->builder;
    const struct subset_bound *table = filling->table;
    word_t open = side == 0 ? subset_all(table) & ~ideal : ideal;
    next->count = !open;
    next->index[0] = 0;
    next->value[0] = 0;
    for (word_t rest = open; rest; rest &= rest - 1) {
        int i = lowest_bit(rest), slot = table->kept[i];
        if ((side == 0 ? builder->kept_before : builder->kept_after)[slot] & open)
            continue;
        const int32_t *row = table->rows[side] + cell(subset_place(table, ideal ^ bit(i)),
                                                      builder->distances[0].stride, 0);
        for (int v = builder->form->first_vertex[slot]; v < builder->form->first_vertex[slot + 1];
             v++) {
            next->index[next->count] = v;
            next->value[next->count] = row[v];
            next->count += row[v] < NARROW_INF;
        }
    }
}

static void fill_sides(void *context, int worker) {
    struct filling *filling = context;
    const struct subset_bound *table = filling->table;
    (void)worker;
    for (int side; (side = atomic_fetch_add(&filling->sides_taken, 1)) < 2;) {
        const struct lanes *distances = &filling->builder->distances[side];
        struct sparse_costs next = filling->next[side];
        for (int step = 0; step < table->ideal_count; step++) {
            if (step % 64 == 63 && limits_reached(filling->builder->subproblem->limits)) {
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

static bool fill_table(struct builder *builder, struct subset_bound *table) {
    struct filling filling = {.builder = builder, .table = table};
    for (table->index_mask = 3; table->index_mask < 2 * (size_t)table->ideal_count;)
        table->index_mask = 2 * table->index_mask + 1;
    ALLOCATE(&table->arena, table->index, table->index_mask + 1);
    for (int side = 0; side < 2; side++) {
        ALLOCATE(&table->arena, table->rows[side],
                 cell(table->ideal_count, builder->distances[0].stride, 0));
        sparse_costs_init(&filling.next[side], &table->arena, builder->form->n);
    }
    if (table->arena.failed)
        return false;
    for (int place = 0; place < table->ideal_count; place++) {
        size_t at = hash_mix(table->ideals[place]) & table->index_mask;
        while (table->index[at])
            at = (at + 1) & table->index_mask;
        table->index[at] = place + 1;
    }
    work_t work = table_work(builder, table->kept_count, table->ideal_count);
    team_run_if(work > 1e6, builder->subproblem->team, fill_sides, &filling);
    builder->work += work;
    return !filling.is_stopped;
}

static bool may_follow(const struct builder *builder, word_t ideal, int slot) {
    return !(builder->kept_before[slot] & ~ideal);
}

static bool may_precede(const struct builder *builder, word_t ideal, int slot) {
    return !(builder->kept_after[slot] & ideal);
}

/* The two tables give the bound with any one more slot: its best place in the best sequence. */
static void choose_next(struct builder *builder, int32_t *bound_with, int *places) {
    const struct subset_bound *table = builder->table;
    const struct form *form = builder->form;
    for (int slot = 0; slot < form->slots; slot++)
        bound_with[slot] = NARROW_INF;
    for (int place = 0; place < table->ideal_count; place++) {
        if (place % 1024 == 1023 && limits_reached(builder->subproblem->limits))
            return;
        word_t ideal = table->ideals[place];
        const int32_t *ahead = table->rows[0] + cell(place, builder->distances[0].stride, 0);
        const int32_t *behind = table->rows[1] + cell(place, builder->distances[0].stride, 0);
        for (int slot = 1; slot < form->slots; slot++) {
            if (builder->own_bit[slot] || !may_follow(builder, ideal, slot) ||
                !may_precede(builder, ideal, slot))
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
            builder->next_slot = slot;
            builder->next_ideals = table->ideal_count + places[slot];
        }
    }
}

static bool adopt(struct builder *builder, struct subset_bound *table) {
    int32_t *bound_with;
    int *places;
    if (!ALLOCATE(&table->arena, bound_with, builder->form->slots) ||
        !ALLOCATE(&table->arena, table->own_bit, builder->form->slots) ||
        !ALLOCATE(&table->arena, places, builder->form->slots) || !fill_table(builder, table)) {
        arena_owner_free(table);
        return false;
    }
    arena_owner_free(builder->table);
    builder->table = table;
    COPY(table->own_bit, builder->own_bit, builder->form->slots);
    table->value = subset_completion(table, table->rows[0], 0);
    choose_next(builder, bound_with, places);
    return true;
}

static struct subset_bound *create_table(struct builder *builder, int ideals) {
    struct subset_bound *table = arena_owner(builder->arena.budget, sizeof *table);
    if (!table)
        return NULL;
    table->form = builder->form;
    table->stride = builder->distances[0].stride;
    table->shift = builder->shift;
    ALLOCATE(&table->arena, table->ideals, ideals);
    return arena_owner_checked(table);
}

static struct builder *builder_create(struct subproblem *subproblem) {
    const struct form *form = subproblem->form;
    struct builder *builder =
        form->n > MOST_VERTICES ? NULL : arena_owner(subproblem->limits->budget, sizeof *builder);
    if (!builder)
        return NULL;
    builder->subproblem = subproblem;
    builder->form = form;
    builder->next_slot = NONE;
    builder->shift = shortcut_shift(subproblem);
    ALLOCATE(&builder->arena, builder->kept, form->words);
    lanes_init(&builder->distances[0], &builder->arena, form->n, false);
    lanes_init(&builder->distances[1], &builder->arena, form->n, false);
    ALLOCATE(&builder->arena, builder->kept_before, form->slots);
    ALLOCATE(&builder->arena, builder->kept_after, form->slots);
    ALLOCATE(&builder->arena, builder->own_bit, form->slots);
    struct subset_bound *table =
        !builder->arena.failed && find_distances(builder) ? create_table(builder, 1) : NULL;
    if (table)
        table->ideal_count = 1;
    builder->arena.failed = !table || !adopt(builder, table);
    return arena_owner_checked(builder);
}

static void builder_free(struct builder *builder) {
    if (builder)
        arena_owner_free(builder->table);
    arena_owner_free(builder);
}

static work_t subset_next_work(const struct builder *builder) {
    double bytes = (8.0 * builder->distances[0].stride + 24) * builder->next_ideals;
    if (builder->next_slot == NONE || builder->next_ideals > MOST_IDEALS ||
        MEMORY_SHARE * bytes > (double)budget_left(builder->arena.budget))
        return INFINITY;
    return table_work(builder, builder->table->kept_count + 1, builder->next_ideals);
}

static void toggle_kept(struct builder *builder, int slot, word_t own) {
    builder->own_bit[slot] ^= own;
    builder->kept[slot >> 6] ^= bit(slot);
    FOR_EACH_BIT (other, form_after(builder->form, slot), builder->form->words)
        builder->kept_before[other] ^= own;
    FOR_EACH_BIT (other, form_before(builder->form, slot), builder->form->words)
        builder->kept_after[other] ^= own;
}

/* The ideals with one more slot, and no rows yet. The slot is then kept. NULL with no memory. */
static struct subset_bound *widen(struct builder *builder, const struct subset_bound *old,
                                  int slot) {
    int64_t ideals = 0;
    for (int place = 0; place < old->ideal_count; place++)
        ideals += may_precede(builder, old->ideals[place], slot) +
                  may_follow(builder, old->ideals[place], slot);
    struct subset_bound *table = ideals > MOST_IDEALS ? NULL : create_table(builder, (int)ideals);
    if (!table)
        return NULL;
    word_t own = bit(old->kept_count);
    COPY(table->kept, old->kept, old->kept_count);
    table->kept[old->kept_count] = slot;
    table->kept_count = old->kept_count + 1;
    for (int place = 0; place < old->ideal_count; place++)
        if (may_precede(builder, old->ideals[place], slot))
            table->ideals[table->ideal_count++] = old->ideals[place];
    for (int place = 0; place < old->ideal_count; place++)
        if (may_follow(builder, old->ideals[place], slot))
            table->ideals[table->ideal_count++] = old->ideals[place] | own;
    toggle_kept(builder, slot, own);
    return table;
}

/* Keeps the slot that gives most for the growth of the table. False at a limit. */
static bool subset_grow(struct builder *builder) {
    int slot = builder->next_slot;
    bool is_worth_distances = subset_next_work(builder) > shortcut_work(builder->form);
    builder->next_slot = NONE;
    /* Before the slot is kept, so that the distances stay valid for the old table on failure. */
    if (is_worth_distances && !find_distances(builder))
        return false;
    struct subset_bound *table = widen(builder, builder->table, slot);
    if (!table || adopt(builder, table))
        return table;
    toggle_kept(builder, slot, builder->own_bit[slot]);
    return false;
}

static bool load_kept(struct builder *builder, int count, struct archive *archive) {
    for (int i = 0; i < count; i++) {
        int slot = (int)archive_number(archive, 0, 1, builder->form->slots - 1);
        if (archive->is_damaged ||
            !archive_expect(archive,
                            !builder->own_bit[slot] && !form_is_optional(builder->form, slot)))
            return false;
        struct subset_bound *table = widen(builder, builder->table, slot);
        arena_owner_free(builder->table);
        if (!(builder->table = table))
            return false;
    }
    struct subset_bound *table = builder->table;
    builder->next_slot = NONE;
    if (!find_distances(builder))
        return false;
    builder->table = NULL;
    return adopt(builder, table);
}

struct state {
    struct builder *builder;
};

static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct state *state = self->state;
    const struct subset_bound *table = state->builder ? state->builder->table : NULL;
    int count = (int)archive_number(archive, table ? table->kept_count : NONE, NONE, MOST_KEPT);
    (void)shard;
    for (int i = 0; table && i < count; i++)
        archive_number(archive, table->kept[i], 0, 0);
    if (!is_loading(archive) || count == NONE)
        return !archive->is_damaged;
    return (state->builder = builder_create(&self->subproblem)) &&
           (count == 0 || load_kept(state->builder, count, archive)) &&
           (self->made.subset = arena_owner_hold(state->builder->table));
}

/* The first step needs all shortest paths. */
static work_t next_work(const struct task *self, const struct form *form) {
    const struct builder *builder = ((const struct state *)self->state)->builder;
    work_t least = builder ? subset_next_work(builder) : (60 + 0.1 * form->n) * matrix_cells(form);
    return least > 0 ? growing(self, isfinite(least) ? least : 1) : 0;
}

static struct step step(struct task *self, work_t work) {
    struct state *state = self->state;
    work_t before = state->builder ? state->builder->work : 0;
    if (!state->builder && !(state->builder = builder_create(&self->subproblem)))
        return (struct step){.is_last = true};
    struct builder *builder = state->builder;
    bool can_grow = isfinite(subset_next_work(builder));
    while (can_grow && builder->work - before < work && !subproblem_is_over(&self->subproblem)) {
        can_grow = subset_grow(builder) && isfinite(subset_next_work(builder));
        log_sweep(&self->subproblem, (struct completion_bounds){.subset = builder->table}, false,
                  builder->table->value);
        subproblem_raise(&self->subproblem, builder->table->value, "subset");
        if (builder->work - before + subset_next_work(builder) > 1.5 * work)
            break;
    }
    self->made.subset = arena_owner_hold(builder->table);
    return (struct step){builder->work - before, builder->table->value, .is_last = !can_grow};
}

static void release(struct task *self) {
    builder_free(((struct state *)self->state)->builder);
}

const struct method subset_method = {.name = "subset",
                                     .state_size = sizeof(struct state),
                                     .need = NEEDS_LIVE_ARCS,
                                     .is_serial = true,
                                     .survives_split = true,
                                     .next_work = next_work,
                                     .step = step,
                                     .archive = archive,
                                     .release = release};

static bool open_cursor(void *cursor, struct arena *arena, const struct completion_use *use) {
    (void)arena;
    *(const struct subset_bound **)cursor = use->bounds->subset;
    return true;
}

static void bound_each(void *cursor, const word_t *state, int first, int end, cost_t *bounds) {
    const struct subset_bound *subset = *(const struct subset_bound **)cursor;
    const int32_t *row = subset_row(subset, false, subset_visited(subset, state));
    for (int v = first; v < end; v++)
        bounds[v - first] = subset_completion(subset, row, v);
}

const struct completion_type subset_completion_type = {sizeof(void *), open_cursor, NULL,
                                                       bound_each};
