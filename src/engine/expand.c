/* Lists the children of a state, and applies each bound in turn. */
#include "engine/expand.h"

#include "base/sort.h"

enum { FEWEST_SHORT_ARCS = 4, MOST_SHORT_ARCS = 64 };

struct guide guide_archive(const struct guide *in_use, struct guide offered,
                           struct archive *archive) {
    bool has_dual = archive_if(archive, in_use && in_use->dual);
    archive_expect(archive, offered.dual || !has_dual);
    offered.dual = has_dual ? offered.dual : NULL;
    return offered;
}

/* A step leads to a rank that is at least this much above the dual bound before it. */
static cost_t step_rise(const struct moves *moves, int u, int v) {
    const struct dual_bound *dual = moves->guide.dual;
    int n = moves->form.n;

    return dual->rest[moves->form.is_mirror ? cell(v, n, u) : cell(u, n, v)] +
           (moves->guide.is_balanced ? dual->excess[v] / 2 : dual->excess[v]);
}

static bool fill_lanes(struct moves *moves) {
    for (int u = 0; u < moves->form.n; u++) {
        if (u % 64 == 63 && limits_reached(moves->task->limits))
            return false;
        for (int v = 0; v < moves->form.n; v++) {
            cost_t cost = form_live_cost(&moves->form, u, v);
            lanes_set(&moves->costs, u, v, cost);
            if (moves->guide.dual)
                lanes_set(&moves->rests, u, v,
                          cost == COST_INF ? NARROW_INF
                                           : step_rise(moves, u, v) >> moves->rest_shift);
        }
    }
    return true;
}

static bool list_short_arcs(struct moves *moves, struct arena *arena) {
    int n = moves->form.n,
        count = moves->short_count = int_min(FEWEST_SHORT_ARCS + n / 8, MOST_SHORT_ARCS);
    struct ranked least[MOST_SHORT_ARCS] = {{0}};
    if (!ALLOCATE(arena, moves->short_arcs, cell(n, count, 0)))
        return false;
    for (int u = 0; u < n; u++) {
        const int32_t *rests = moves->rests.narrow + cell(u, moves->rests.stride, 0);
        int found = 0;
        for (int v = 1; v < n; v++)
            if (rests[v] < NARROW_INF)
                keep_least(least, &found, count, (struct ranked){rests[v], v});
        for (int i = 0; i < count; i++)
            moves->short_arcs[cell(u, count, i)] =
                i < found ? (struct short_arc){(int32_t)least[i].key, (int)least[i].item}
                          : (struct short_arc){NARROW_INF, 0};
    }
    return true;
}

static bool find_base(struct moves *moves, struct arena *arena) {
    const struct guide *guide = &moves->guide;
    struct dual_cursor cursor;
    word_t *root;
    if (guide->dual) {
        if (!ALLOCATE(arena, root, moves->form.words) ||
            !dual_cursor_init(&cursor, arena, guide->dual, moves->form.is_mirror))
            return false;
        bits_add(root, 0);
        dual_enter(&cursor, root);
        moves->base = dual_rest(&cursor, 0);
        cost_t gap = task_cutoff(moves->task) * moves->unit - moves->base;
        while (gap >> moves->rest_shift >= NARROW_INF / 2)
            moves->rest_shift++;
    }
    if (guide->subset && !guide->is_balanced)
        moves->base = cost_max(moves->base, guide->subset->value * moves->unit);
    return true;
}

bool moves_init(struct moves *moves, struct arena *arena, struct task *task, struct guide guide,
                bool is_mirror) {
    *moves = (struct moves){.task = task,
                            .form = is_mirror ? form_mirror(task->form) : *task->form,
                            .guide = guide,
                            .unit = guide.dual ? guide.dual->unit : 1};
    int n = task->form->n;
    if (is_mirror)
        moves->guide.classic.kinds = 0; /* it knows only the way forward */
    return lanes_init(&moves->costs, arena, n, task_cutoff(task) > NARROW_INF) &&
           (!guide.dual || lanes_init(&moves->rests, arena, n, false)) && find_base(moves, arena) &&
           fill_lanes(moves) && (!guide.dual || list_short_arcs(moves, arena));
}

bool expander_init(struct expander *expander, struct arena *arena, const struct moves *moves) {
    const struct form *form = &moves->form;
    const struct dual_bound *dual = moves->guide.dual;
    *expander = (struct expander){.moves = moves, .order = form};
    if (dual)
        dual_cursor_init(&expander->cursor, arena, dual, form->is_mirror);
    classic_init(&expander->classic, arena, moves->guide.classic, form, moves->task->limits);
    ALLOCATE(arena, expander->next_vertices, bits_words(form->n));
    ALLOCATE(arena, expander->other_state, form->words);

    ALLOCATE(arena, expander->label_bounds, form->n);
    ALLOCATE(arena, expander->ranks, form->n);
    ALLOCATE(arena, expander->best_label, form->n);
    sparse_costs_init(&expander->labels, arena, form->n);
    sparse_costs_init(&expander->filter, arena, form->n);
    sparse_costs_init(&expander->children, arena, form->n);
    return !arena->failed;
}

void bound_labels(struct expander *expander, const word_t *state) {
    const struct moves *moves = expander->moves;
    const struct sparse_costs *labels = &expander->labels;
    dual_enter(&expander->cursor, state);
    for (int i = 0; i < labels->count; i++)
        expander->label_bounds[i] =
            labels->value[i] * moves->unit + dual_rest(&expander->cursor, labels->index[i]);
    expander->work += moves->form.slots * (1 + 0.5 * moves->guide.dual->legs.words);
}

/* Notes how much each label's next step may add, in the units of the rests, and returns the most.
 */
static cost_t find_slacks(struct expander *expander, cost_t limit) {
    const struct moves *moves = expander->moves;
    const struct sparse_costs *labels = &expander->labels;
    struct sparse_costs *filter = &expander->filter;
    cost_t widest = 0;
    filter->count = 0;
    for (int i = 0; i < labels->count; i++) {
        cost_t slack = limit - expander->label_bounds[i];
        filter->index[filter->count] = labels->index[i];
        filter->source[filter->count] = i;
        filter->value[filter->count] = slack > 0 ? (slack >> moves->rest_shift) + 1 : 0;
        widest = cost_max(widest, filter->value[filter->count]);
        filter->count += slack > 0;
    }
    return widest;
}

static bool fits_short_arcs(const struct expander *expander) {
    const struct moves *moves = expander->moves;
    const struct sparse_costs *filter = &expander->filter;
    for (int i = 0; i < filter->count; i++)
        if (moves->short_arcs[cell(filter->index[i], moves->short_count, moves->short_count - 1)]
                .rest < filter->value[i])
            return false;
    return true;
}

static inline cost_t cost_through(const struct expander *expander, int label, int head) {
    return expander->labels.value[label] +
           form_cost(&expander->moves->form, expander->labels.index[label], head);
}

/* Most labels have little slack, and so only a few steps. A child whose cheapest way does not fit
 * may get a dearer one here, which the bounds then rule out all the more. */
static void follow_short_arcs(struct expander *expander, const word_t *state, cost_t cutoff) {
    const struct moves *moves = expander->moves;
    const struct sparse_costs *filter = &expander->filter;
    struct sparse_costs *children = &expander->children;
    word_t *reached = expander->next_vertices;
    int words = bits_words(moves->form.n), steps = 0;
    bits_clear(reached, words);
    for (int i = 0; i < filter->count; i++) {
        const struct short_arc *arc =
            moves->short_arcs + cell(filter->index[i], moves->short_count, 0);
        for (int label = filter->source[i]; arc->rest < filter->value[i]; arc++, steps++) {
            int *best = &expander->best_label[arc->head];
            if (!bits_has(reached, arc->head) ||
                cost_through(expander, label, arc->head) < cost_through(expander, *best, arc->head))
                *best = label;
            bits_add(reached, arc->head);
        }
    }
    children->count = 0;
    for (int w = 0; w < words; w++) {
        for (word_t rest = reached[w]; rest; rest &= rest - 1) {
            int v = 64 * w + lowest_bit(rest), k = children->count;
            children->index[k] = v;
            children->source[k] = expander->best_label[v];
            children->value[k] = cost_through(expander, children->source[k], v);
            children->count += children->value[k] < cutoff &&
                               state_allows(expander->order, state, moves->form.slot_of[v]);
        }
    }
    expander->work += 50 + 15.0 * filter->count + 8.0 * steps;
}

/* Narrows the next vertices to those whose step fits into some label's slack. One product spares
 * most children their evaluation. */
static void filter_by_rests(struct expander *expander, cost_t widest) {
    const struct moves *moves = expander->moves;
    struct sparse_costs *filter = &expander->filter, *passed = &expander->children;
    for (int i = 0; i < filter->count; i++)
        filter->value[i] = widest - filter->value[i];
    minplus_sparse(&moves->rests, filter, expander->next_vertices, widest, passed);
    bits_clear(expander->next_vertices, bits_words(moves->form.n));
    for (int k = 0; k < passed->count; k++)
        bits_add(expander->next_vertices, passed->index[k]);
    expander->work += expander->labels.count * (15 + 0.06 * moves->form.n) + 3.0 * passed->count;
}

/* With their costs, and no ranks yet. The labels must have their bounds. */
static void list_children(struct expander *expander, const word_t *state, cost_t cutoff,
                          cost_t limit) {
    const struct moves *moves = expander->moves;
    cost_t widest = COST_INF;
    if (moves->guide.dual) {
        widest = find_slacks(expander, limit);

        if (fits_short_arcs(expander)) {
            follow_short_arcs(expander, state, cutoff);
            return;
        }
    }
    state_next_vertices(expander->order, state, expander->next_vertices);
    if (widest <= NARROW_INF)
        filter_by_rests(expander, widest);
    minplus_sparse(&moves->costs, &expander->labels, expander->next_vertices, cutoff,
                   &expander->children);
    expander->work +=
        50 + moves->form.slots + expander->children.count * (2 + 0.1 * expander->labels.count);
}

static inline void keep_child(struct expander *expander, int from, int to, cost_t rank) {
    struct sparse_costs *children = &expander->children;
    children->index[to] = children->index[from];
    children->value[to] = children->value[from];
    children->source[to] = children->source[from];
    expander->ranks[to] = rank;
}

static void bound_by_dual(struct expander *expander, cost_t limit) {
    struct sparse_costs *children = &expander->children;
    const int *slot_of = expander->moves->form.slot_of;
    int kept = 0;
    for (int k = 0, slot = NONE; k < children->count; k++) {
        int v = children->index[k];
        if (slot_of[v] != slot)
            dual_step(&expander->cursor, slot = slot_of[v]);
        cost_t bound = children->value[k] * expander->moves->unit + dual_rest(&expander->cursor, v);
        keep_child(expander, k, kept, bound);
        kept += bound < limit;
    }
    expander->work += children->count * (10 + 8.0 * expander->moves->guide.dual->legs.words);
    children->count = kept;
}

static void bound_by_subset(struct expander *expander, const word_t *state, cost_t limit) {
    const struct moves *moves = expander->moves;
    const struct subset_bound *subset = moves->guide.subset;
    struct sparse_costs *children = &expander->children;
    bool only_prunes = moves->guide.is_balanced, is_mirror = moves->form.is_mirror;
    word_t visited = subset_visited(subset, state), own = 0;
    const int32_t *unchanged = subset_row(subset, is_mirror, visited), *row = unchanged;
    int kept = 0;
    for (int k = 0; k < children->count; k++) {
        int v = children->index[k];
        if (subset->own_bit[moves->form.slot_of[v]] != own) {
            own = subset->own_bit[moves->form.slot_of[v]];
            row = own ? subset_row(subset, is_mirror, visited | own) : unchanged;
            expander->work += 30;
        }
        cost_t bound = (children->value[k] + subset_rest(subset, row, v)) * moves->unit;
        keep_child(expander, k, kept,
                   only_prunes ? expander->ranks[k] : cost_max(expander->ranks[k], bound));
        kept += bound < limit;
    }
    expander->work += 80 + 5.0 * children->count;
    children->count = kept;
}

/* Read from the other end, all children share one state: the slots that are still open. */
static uint64_t hash_of_rest(struct expander *expander, const word_t *state) {
    const struct form *form = &expander->moves->form;
    for (int w = 0; w < form->words; w++)
        expander->other_state[w] = form->all[w] & ~state[w];
    bits_add(expander->other_state, 0);
    return hash_words(expander->other_state, form->words);
}

/* What the perimeter knows of the rest of a route from one state. */
struct far_side {
    const struct ring *ring; /* or NULL */
    uint64_t hash;
    int least;    /* bucket */
    cost_t waste; /* of that bucket */
};

/* From the children's dual bounds. */
static void rank_balanced(struct expander *expander, struct far_side far, cost_t limit) {
    const struct moves *moves = expander->moves;
    struct sparse_costs *children = &expander->children;
    bool is_listed = far.ring && far.least < far.ring->threshold;
    int kept = 0;
    for (int k = 0; k < children->count; k++) {
        int v = children->index[k];
        cost_t rank =
            balanced_rank(moves, v, expander->ranks[k]) +
            (is_listed ? perimeter_waste(moves->guide.perimeter, ring_bucket(far.ring, far.hash, v))
                       : far.waste);
        keep_child(expander, k, kept, rank);
        kept += rank < limit;
    }
    expander->work += 40 + (is_listed ? 20.0 : 3.0) * children->count;
    children->count = kept;
}

void expand(struct expander *expander, const word_t *state, int depth, cost_t rank_limit) {
    const struct moves *moves = expander->moves;
    const struct guide *guide = &moves->guide;
    struct sparse_costs *children = &expander->children;
    cost_t cutoff = cost_max(task_cutoff(moves->task), 0);
    cost_t bound_limit = (cutoff - 1) * moves->unit + 1;
    struct far_side far = {0};
    rank_limit = cost_min(rank_limit, bound_limit);
    cost_t limit = guide->is_balanced ? bound_limit : rank_limit;

    if (guide->perimeter) {
        far.ring = &guide->perimeter->rings[moves->form.length - 1 - depth];
        far.hash = hash_of_rest(expander, state);
        __builtin_prefetch(far.ring->cells + ring_home(far.ring, far.hash));
    }
    if (guide->dual)
        bound_labels(expander, state);
    if (far.ring) {
        far.least = ring_bucket(far.ring, far.hash, NONE);
        far.waste = perimeter_waste(guide->perimeter, far.least);
    }
    list_children(expander, state, cutoff, rank_limit - far.waste);
    if (guide->dual)
        bound_by_dual(expander, limit);
    else
        COPY(expander->ranks, children->value, children->count);
    if (guide->is_balanced)
        rank_balanced(expander, far, rank_limit);
    if (guide->subset && children->count > 0)
        bound_by_subset(expander, state, limit);
}

int children_end(const struct expander *expander, int first) {
    const struct form *form = &expander->moves->form;
    const struct sparse_costs *children = &expander->children;
    int beyond = form->first_vertex[form->slot_of[children->index[first]] + 1], end = first + 1;
    while (end < children->count && children->index[end] < beyond)
        end++;
    return end;
}

cost_t rest_that_prunes(const struct expander *expander, int first) {
    cost_t cheapest = COST_INF;
    for (int k = first, end = children_end(expander, first); k < end; k++)
        cheapest = cost_min(cheapest, expander->children.value[k]);
    return task_cutoff(expander->moves->task) - cheapest;
}

cost_t expander_classic(struct expander *expander, const word_t *state, int first) {
    const struct form *form = &expander->moves->form;
    struct classic *classic = &expander->classic;
    if (classic->choice.kinds == 0 || limits_reached(classic->limits))
        return 0;
    int slot = form->slot_of[expander->children.index[first]];
    cost_t rest = classic_bound(classic, state, form->first_vertex[slot],
                                form->first_vertex[slot + 1], rest_that_prunes(expander, first));
    expander->work += classic->work;
    classic->work = 0;
    return rest;
}

cost_t guide_bound(struct task *task, struct guide guide, const word_t *state, int vertex) {
    struct arena arena = {.budget = task->limits->budget};
    struct dual_cursor cursor;
    struct classic classic;
    cost_t rest = 0;
    if (guide.dual && dual_cursor_init(&cursor, &arena, guide.dual, false)) {
        dual_enter(&cursor, state);
        rest = cost_max(rest, cost_ceil(dual_rest(&cursor, vertex), guide.dual->unit));
    }
    if (guide.subset) {
        const int32_t *row = subset_row(guide.subset, false, subset_visited(guide.subset, state));
        rest = cost_max(rest, subset_rest(guide.subset, row, vertex));
    }
    if (guide.classic.kinds != 0 &&
        classic_init(&classic, &arena, guide.classic, task->form, task->limits))
        rest = cost_max(rest, classic_bound(&classic, state, vertex, vertex + 1, COST_INF));
    arena_release(&arena);
    return arena.failed ? -1 : rest;
}
