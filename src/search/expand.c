/* Lists the children of a state, and applies each bound in turn. */
#include "search/expand.h"

bool expander_init(struct expander *expander, struct arena *arena,
                   const struct transitions *transitions) {
    const struct form *form = &transitions->form;
    const struct dual_bound *dual = transitions->bounds.dual;
    *expander = (struct expander){.transitions = transitions, .order = form};
    if (dual)
        dual_cursor_init(&expander->cursor, arena, dual, form->is_backward);
    expander->other_bounds = (struct completion_bounds){.choice = transitions->bounds.choice};
    completions_open(&expander->others, arena,
                     (struct completion_use){form, transitions->subproblem->limits,
                                             .bounds = &expander->other_bounds});
    ALLOCATE(arena, expander->next_vertices, bits_words(form->n));
    ALLOCATE(arena, expander->other_state, form->words);

    ALLOCATE(arena, expander->label_bounds, form->n);
    ALLOCATE(arena, expander->ranks, form->n);
    if (ALLOCATE(arena, expander->arrivals, form->n))
        for (int v = 0; v < form->n; v++)
            expander->arrivals[v].cost = COST_INF;
    sparse_costs_init(&expander->labels, arena, form->n);
    sparse_costs_init(&expander->filter, arena, form->n);
    sparse_costs_init(&expander->children, arena, form->n);
    return !arena->failed;
}

void bound_labels(struct expander *expander, const word_t *state) {
    const struct transitions *transitions = expander->transitions;
    const struct sparse_costs *labels = &expander->labels;
    dual_enter(&expander->cursor, state);
    for (int i = 0; i < labels->count; i++)
        expander->label_bounds[i] = labels->value[i] * transitions->unit +
                                    dual_completion(&expander->cursor, labels->index[i]);
    expander->work +=
        transitions->form.slots * (1 + 0.5 * transitions->bounds.dual->subpaths.words) +
        5.0 * transitions->bounds.dual->patterns.count;
}

/* Notes how much each label's next step may add, in the units of the reduced costs, and returns the
 * most.
 */
static cost_t find_slacks(struct expander *expander, cost_t limit) {
    const struct transitions *transitions = expander->transitions;
    const struct sparse_costs *labels = &expander->labels;
    struct sparse_costs *filter = &expander->filter;
    cost_t widest = 0;
    filter->count = 0;
    for (int i = 0; i < labels->count; i++) {
        cost_t slack = limit - expander->label_bounds[i];
        filter->index[filter->count] = labels->index[i];
        filter->source[filter->count] = i;
        filter->value[filter->count] = slack > 0 ? (slack >> transitions->reduced_shift) + 1 : 0;
        widest = cost_max(widest, filter->value[filter->count]);
        filter->count += slack > 0;
    }
    return widest;
}

static bool fits_short_arcs(const struct expander *expander) {
    const struct transitions *transitions = expander->transitions;
    const struct sparse_costs *filter = &expander->filter;
    for (int i = 0; i < filter->count; i++)
        if (transitions->short_reach[filter->index[i]] < filter->value[i])
            return false;
    return true;
}

/* Most labels have little slack, and so only a few steps. A child whose cheapest way does not fit
 * may get a costlier one here, which the bounds then rule out all the more. */
static void follow_short_arcs(struct expander *expander, const word_t *state, cost_t cutoff) {
    const struct transitions *transitions = expander->transitions;
    const struct sparse_costs *filter = &expander->filter;
    struct sparse_costs *children = &expander->children;
    word_t *reached = expander->next_vertices;
    int words = bits_words(transitions->form.n), steps = 0;
    bits_clear(reached, words);
    for (int i = 0; i < filter->count; i++) {
        const struct short_arc *arc =
            transitions->short_arcs + cell(filter->index[i], transitions->short_count, 0);
        int label = filter->source[i];
        for (cost_t slack = filter->value[i], before = expander->labels.value[label];
             arc->reduced < slack; arc++, steps++) {
            struct arrival *best = &expander->arrivals[arc->head];
            cost_t cost = before + arc->cost;
            best->label += (cost < best->cost) * (label - best->label);
            best->cost = cost_min(best->cost, cost);
            bits_add(reached, arc->head);
        }
    }
    int count = 0;
    for (int w = 0; w < words; w++) {
        for (word_t rest = reached[w]; rest; rest &= rest - 1) {
            int v = 64 * w + lowest_bit(rest);
            struct arrival best = expander->arrivals[v];
            expander->arrivals[v].cost = COST_INF;
            children->index[count] = v;
            children->source[count] = best.label;
            children->value[count] = best.cost;
            count += best.cost < cutoff &&
                     state_allows(expander->order, state, transitions->form.slot_of[v]);
        }
    }
    children->count = count;
    expander->work += 50 + 15.0 * filter->count + 8.0 * steps;
}

/* Narrows the next vertices to those whose step fits into some label's slack. One product spares
 * most children their evaluation. */
static void filter_by_reduced_costs(struct expander *expander, cost_t widest) {
    const struct transitions *transitions = expander->transitions;
    struct sparse_costs *filter = &expander->filter, *passed = &expander->children;
    for (int i = 0; i < filter->count; i++)
        filter->value[i] = widest - filter->value[i];
    minplus_sparse(&transitions->reduced_costs, filter, expander->next_vertices, widest, passed);
    bits_clear(expander->next_vertices, bits_words(transitions->form.n));
    for (int k = 0; k < passed->count; k++)
        bits_add(expander->next_vertices, passed->index[k]);
    expander->work +=
        expander->labels.count * (15 + 0.06 * transitions->form.n) + 3.0 * passed->count;
}

/* The min-plus product, with no matrix. */
static void price_children(struct expander *expander, cost_t cutoff) {
    const struct form *form = &expander->transitions->form;
    const struct sparse_costs *labels = &expander->labels;
    struct sparse_costs *children = &expander->children;
    children->count = 0;
    FOR_EACH_BIT (v, expander->next_vertices, bits_words(form->n)) {
        int at = children->count;
        children->index[at] = v;
        children->value[at] = cutoff;
        for (int i = 0; i < labels->count; i++) {
            cost_t cost = labels->value[i] + form_price(form, labels->index[i], v);
            children->source[at] = cost < children->value[at] ? i : children->source[at];
            children->value[at] = cost_min(children->value[at], cost);
        }
        children->count += children->value[at] < cutoff;
        expander->work += PRICE_WORK * labels->count;
    }
}

/* With their costs, and no ranks yet. The labels must have their bounds. */
static void list_children(struct expander *expander, const word_t *state, cost_t limit) {
    const struct transitions *transitions = expander->transitions;
    cost_t cutoff = cost_max(subproblem_cutoff(transitions->subproblem), 0), widest = COST_INF;
    if (transitions->bounds.dual) {
        widest = find_slacks(expander, limit);

        if (fits_short_arcs(expander)) {
            follow_short_arcs(expander, state, cutoff);
            return;
        }
    }
    state_next_vertices(expander->order, state, expander->next_vertices);
    if (widest <= NARROW_INF)
        filter_by_reduced_costs(expander, widest);
    if (transitions->costs.size > 0)
        minplus_sparse(&transitions->costs, &expander->labels, expander->next_vertices, cutoff,
                       &expander->children);
    else
        price_children(expander, cutoff);
    expander->work += 50 + state_work(&transitions->form) +
                      expander->children.count * (2 + LANE_WORK * expander->labels.count);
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
    const int *slot_of = expander->transitions->form.slot_of;
    int kept = 0;
    for (int k = 0, slot = NONE; k < children->count; k++) {
        int v = children->index[k];
        if (slot_of[v] != slot)
            dual_step(&expander->cursor, slot = slot_of[v]);
        cost_t bound = children->value[k] * expander->transitions->unit +
                       dual_completion(&expander->cursor, v);
        keep_child(expander, k, kept, bound);
        kept += bound < limit;
    }
    expander->work +=
        children->count * (10 + 8.0 * expander->transitions->bounds.dual->subpaths.words +
                           0.1 * expander->transitions->bounds.dual->stride);
    children->count = kept;
}

static void bound_by_subset(struct expander *expander, const word_t *state, cost_t limit) {
    const struct transitions *transitions = expander->transitions;
    const struct subset_bound *subset = transitions->bounds.subset;
    struct sparse_costs *children = &expander->children;
    bool only_prunes = transitions->bounds.is_balanced, is_backward = transitions->form.is_backward;
    word_t visited = subset_visited(subset, state), own = 0;
    const int32_t *unchanged = subset_row(subset, is_backward, visited), *row = unchanged;
    int kept = 0;
    for (int k = 0; k < children->count; k++) {
        int v = children->index[k];
        if (subset->own_bit[transitions->form.slot_of[v]] != own) {
            own = subset->own_bit[transitions->form.slot_of[v]];
            row = own ? subset_row(subset, is_backward, visited | own) : unchanged;
            expander->work += 30;
        }
        cost_t bound = (children->value[k] + subset_completion(subset, row, v)) * transitions->unit;
        keep_child(expander, k, kept,
                   only_prunes ? expander->ranks[k] : cost_max(expander->ranks[k], bound));
        kept += bound < limit;
    }
    expander->work += 80 + 5.0 * children->count;
    children->count = kept;
}

/* Read from the other end, all children share one state: the slots that are still open. */
static uint64_t hash_of_open_slots(struct expander *expander, const word_t *state) {
    const struct form *form = &expander->transitions->form;
    for (int w = 0; w < form->words; w++)
        expander->other_state[w] = form->all[w] & ~state[w];
    bits_add(expander->other_state, 0);
    return hash_words(expander->other_state, form->words);
}

/* What the perimeter knows of the rest of a route from one state. */
struct far_side {
    const struct layer_table *table; /* or NULL */
    uint64_t hash;
    int least;           /* bucket */
    cost_t reduced_cost; /* of that bucket */
};

/* From the children's dual bounds. */
static void rank_balanced(struct expander *expander, struct far_side far, cost_t limit) {
    const struct transitions *transitions = expander->transitions;
    struct sparse_costs *children = &expander->children;
    bool is_listed = far.table && far.least < far.table->threshold;
    int kept = 0;
    for (int k = 0; k < children->count; k++) {
        int v = children->index[k];
        cost_t rank =
            balanced_rank(transitions, v, expander->ranks[k]) +
            (is_listed ? perimeter_reduced_cost(transitions->bounds.perimeter,
                                                layer_table_bucket(far.table, far.hash, v))
                       : far.reduced_cost);
        keep_child(expander, k, kept, rank);
        kept += rank < limit;
    }
    expander->work += 40 + (is_listed ? 20.0 : 3.0) * children->count;
    children->count = kept;
}

/* Lists the children with their ranks. The bounds themselves must stay below `limit`. */
static void expand_by_dual(struct expander *expander, const word_t *state, int depth,
                           cost_t rank_limit, cost_t limit) {
    const struct transitions *transitions = expander->transitions;
    const struct perimeter *perimeter = transitions->bounds.perimeter;
    struct far_side far = {0};
    if (perimeter) {
        far.table = &perimeter->tables[transitions->form.length - 1 - depth];
        far.hash = hash_of_open_slots(expander, state);
        __builtin_prefetch(far.table->cells + layer_table_first_cell(far.table, far.hash));
    }
    bound_labels(expander, state);
    if (perimeter) {
        far.least = layer_table_bucket(far.table, far.hash, NONE);
        far.reduced_cost = perimeter_reduced_cost(perimeter, far.least);
    }
    list_children(expander, state, rank_limit - far.reduced_cost);
    bound_by_dual(expander, limit);
    if (transitions->bounds.is_balanced)
        rank_balanced(expander, far, rank_limit);
}

/* A search that is loaded has lanes for today's cutoff, and may have far costlier labels. They have
 * no children either way. */
static void cap_labels(struct sparse_costs *labels, cost_t cutoff) {
    for (int i = 0; i < labels->count; i++)
        labels->value[i] = cost_min(labels->value[i], cutoff);
}

void expand(struct expander *expander, const word_t *state, int depth, cost_t rank_limit) {
    const struct transitions *transitions = expander->transitions;
    struct sparse_costs *children = &expander->children;
    cost_t cutoff = cost_max(subproblem_cutoff(transitions->subproblem), 0),
           bound_limit = (cutoff - 1) * transitions->unit + 1;
    cap_labels(&expander->labels, cutoff);
    rank_limit = cost_min(rank_limit, bound_limit);
    cost_t limit = transitions->bounds.is_balanced ? bound_limit : rank_limit;
    if (transitions->bounds.dual) {
        expand_by_dual(expander, state, depth, rank_limit, limit);
    } else {
        list_children(expander, state, rank_limit);
        COPY(expander->ranks, children->value, children->count);
    }
    if (transitions->bounds.subset && children->count > 0)
        bound_by_subset(expander, state, limit);
}

int children_end(const struct expander *expander, int first) {
    const struct form *form = &expander->transitions->form;
    const struct sparse_costs *children = &expander->children;
    int beyond = form->first_vertex[form->slot_of[children->index[first]] + 1], end = first + 1;
    while (end < children->count && children->index[end] < beyond)
        end++;
    return end;
}

cost_t completion_that_prunes(const struct expander *expander, int first) {
    cost_t cheapest = COST_INF;
    for (int k = first, end = children_end(expander, first); k < end; k++)
        cheapest = cost_min(cheapest, expander->children.value[k]);
    return subproblem_cutoff(expander->transitions->subproblem) - cheapest;
}

cost_t bound_by_others(struct expander *expander, const word_t *state, int first) {
    const struct form *form = &expander->transitions->form;
    if (expander->others.count == 0 || limits_reached(expander->transitions->subproblem->limits))
        return 0;
    int slot = form->slot_of[expander->children.index[first]];
    return completions_of_slot(&expander->others, state, form->first_vertex[slot],
                               form->first_vertex[slot + 1],
                               completion_that_prunes(expander, first), &expander->work);
}
