/* Steps a prefix forward by the rules of the normal form, and adds a bound on the rest. */
#include "api/bounds.h"
#include "base/sort.h"
#include "model/state.h"

#include <stdlib.h>

/* The prefix's first so many vertices. */
struct prefix_level {
    int at;      /* its last vertex in the form */
    cost_t cost; /* so far, with the form's offset */
    cost_t bound;
};

/* For one thread. */
struct pcbnb_prefix {
    struct budget budget;
    struct arena arena;
    struct limits limits;
    pcbnb_bound *prepared;
    const struct plan *plan;

    int length, route_length;
    int *vertices;
    struct prefix_level *levels; /* by length */
    word_t *states;              /* by length */
    int words;

    const struct depot_bound *depot; /* the one that the cursors are set up for, or NULL */
    struct completions cursors;
    cost_t *completions; /* for the vertices of one slot */
};

enum outcome { TAKEN, FAILED, IS_WHOLE, MAY_NOT_BEGIN, NO_VISIT_LEFT, TOO_EARLY, NO_ARC };

pcbnb_prefix *prefix_create(pcbnb_bound *prepared) {
    pcbnb_prefix *prefix = calloc(1, sizeof *prefix);
    if (!prefix)
        return NULL;
    prefix->budget.limit = budget_left(&prepared->budget);
    prefix->arena.budget = &prefix->budget;
    prefix->prepared = prepared;
    prefix->plan = prepared->plan;
    const problem_t *problem = prefix->plan->problem;
    prefix->route_length = problem_route_length(problem);
    prefix->words = bits_words(problem->n + problem->fixed_count + 1);
    if (ALLOCATE(&prefix->arena, prefix->vertices, prefix->route_length) &&
        ALLOCATE(&prefix->arena, prefix->levels, prefix->route_length + 1) &&
        ALLOCATE(&prefix->arena, prefix->states,
                 cell(prefix->route_length + 1, prefix->words, 0)) &&
        ALLOCATE(&prefix->arena, prefix->completions, problem->n))
        return prefix;
    pcbnb_prefix_free(prefix);
    return NULL;
}

void pcbnb_prefix_free(pcbnb_prefix *prefix) {
    if (prefix)
        arena_release(&prefix->arena);
    free(prefix);
}

static word_t *state_at(const pcbnb_prefix *prefix, int length) {
    return prefix->states + cell(length, prefix->words, 0);
}

static bool has_dummy(const struct plan *plan) {
    return plan->depot_count > 0 && plan->depots[0] == NONE;
}

/* It allocates only for a depot that needs more room than all before it. */
static bool use_depot(pcbnb_prefix *prefix, const struct depot_bound *depot) {
    struct completion_use use = {depot->form, &prefix->limits, .bounds = &depot->bounds};
    prefix->arena.failed = false;
    bool has_room =
        depot == prefix->depot || completions_open(&prefix->cursors, &prefix->arena, use);
    prefix->depot = has_room ? depot : NULL;
    return has_room;
}

/* The dummy is the empty prefix's vertex. Any other depot is the first that is pushed. */
static enum outcome stand_at_depot(pcbnb_prefix *prefix, int vertex, struct error *error) {
    const struct depot_bound *depot =
        bound_at_depot(prefix->prepared, vertex, &prefix->limits, error);
    if (depot && depot->form->length == 0)
        return MAY_NOT_BEGIN;
    if (!depot || !use_depot(prefix, depot)) {
        fail_memory(error); /* unless there is an error already */
        return FAILED;
    }
    int length = vertex != NONE;
    prefix->levels[length].at = 0;
    prefix->levels[length].cost = depot->form->offset;
    bits_clear(state_at(prefix, length), prefix->words);
    bits_add(state_at(prefix, length), 0);
    return TAKEN;
}

static bool may_begin(const struct plan *plan, int vertex) {
    const problem_t *problem = plan->problem;
    int cluster = problem->clusters.of[vertex];
    bool is_visited =
        cluster == NONE ? problem_forces(problem, vertex) : problem->clusters.visits[cluster] > 0;
    return plan->depot_count > 0 && is_visited && problem_may_start(problem, vertex) &&
           !plan_has_predecessor(plan, cluster);
}

static enum outcome visit(const struct form *form, struct prefix_level *level, word_t *state,
                          int next) {
    if (next == NONE || bits_has(state, form->slot_of[next]))
        return NO_VISIT_LEFT;
    if (!state_allows(form, state, form->slot_of[next]))
        return TOO_EARLY;
    if (form_cost(form, level->at, next) == COST_INF)
        return NO_ARC;
    state_visit(form, state, form->slot_of[next]);
    level->cost += form_cost(form, level->at, next);
    level->at = next;
    return TAKEN;
}

/* If the way to this vertex of the problem is a fixed edge. Where that fails, the edge's vertex
 * stays open, and so the prefix never becomes a route. */
static void pass_edge_vertex(const struct form *form, struct prefix_level *level, word_t *state,
                             int to) {
    int edge = fixed_find(form->problem, form->original[level->at], to);
    if (edge != NONE)
        visit(form, level, state, form->first_edge_vertex + edge);
}

/* Copies the present level to the next, and returns that. */
static struct prefix_level *copy_level(pcbnb_prefix *prefix) {
    int length = prefix->length;
    bits_copy(state_at(prefix, length + 1), state_at(prefix, length), prefix->words);
    prefix->levels[length + 1] = prefix->levels[length];
    return &prefix->levels[length + 1];
}

static enum outcome go_on_to(pcbnb_prefix *prefix, int vertex) {
    const struct form *form = prefix->depot->form;
    struct prefix_level *level = copy_level(prefix);
    word_t *state = state_at(prefix, prefix->length + 1);
    pass_edge_vertex(form, level, state, vertex);
    enum outcome outcome = visit(form, level, state, form->renumbered[vertex]);
    if (outcome == TAKEN && prefix->length + 1 == prefix->route_length && form->problem->is_closed)
        pass_edge_vertex(form, level, state, form->original[0]);
    return outcome;
}

static enum outcome begin_at(pcbnb_prefix *prefix, int vertex, struct error *error) {
    if (!has_dummy(prefix->plan))
        return may_begin(prefix->plan, vertex) ? stand_at_depot(prefix, vertex, error)
                                               : MAY_NOT_BEGIN;
    enum outcome outcome = stand_at_depot(prefix, NONE, error);
    return outcome == TAKEN ? go_on_to(prefix, vertex) : outcome;
}

/* Appends the vertex, with no bound yet, or changes nothing. */
static enum outcome extend(pcbnb_prefix *prefix, int vertex, struct error *error) {
    if (prefix->length == prefix->route_length)
        return IS_WHOLE;
    enum outcome outcome =
        prefix->length > 0 ? go_on_to(prefix, vertex) : begin_at(prefix, vertex, error);
    if (outcome == TAKEN)
        prefix->vertices[prefix->length++] = vertex;
    return outcome;
}

/* The prefix must stand at a vertex of the form. */
static cost_t bound_here(pcbnb_prefix *prefix) {
    const struct form *form = prefix->depot->form;
    const struct prefix_level *level = &prefix->levels[prefix->length];
    const word_t *state = state_at(prefix, prefix->length);
    if (prefix->length < prefix->route_length) {
        completions_of_each(&prefix->cursors, state, level->at, level->at + 1, prefix->completions);
        return cost_add(level->cost, prefix->completions[0]);
    }
    if (!bits_within(form->all, state, form->words))
        return COST_INF;
    return cost_add(level->cost, form->length > 1 ? form_cost(form, level->at, 0) : 0);
}

/* COST_INF if the vertex may not come next, and after a failure. */
static cost_t bound_after(pcbnb_prefix *prefix, int vertex, struct error *error) {
    if (error->code != PCBNB_OK || extend(prefix, vertex, error) != TAKEN)
        return COST_INF;
    cost_t bound = bound_here(prefix);
    prefix->length--;
    return bound;
}

/* A classic bound that was stopped is valid, but is not the one that was asked for. */
static bool has_finished(const pcbnb_prefix *prefix, struct error *error) {
    return error->code == PCBNB_OK &&
           (limits_reason(&prefix->limits) == STOP_NONE || fail_unfinished(error, &prefix->limits));
}

static cost_t bound_of_all_routes(pcbnb_prefix *prefix, struct error *error) {
    const struct plan *plan = prefix->plan;
    if (has_dummy(plan))
        return stand_at_depot(prefix, NONE, error) == TAKEN ? bound_here(prefix) : COST_INF;
    cost_t least = COST_INF;
    for (int i = 0; i < plan->depot_count; i++)
        least = cost_min(least, bound_after(prefix, plan->depots[i], error));
    return least;
}

/* Makes the prefix empty, and gives the bound of these vertices, which is COST_INF if they break a
 * rule. With no vertices, that also becomes the prefix's own bound. */
static bool bound_of(pcbnb_prefix *prefix, const int *vertices, int length, struct limits *limits,
                     cost_t *bound, struct error *error) {
    limits_borrow(&prefix->limits, limits, &prefix->budget);
    prefix->length = 0;
    bool keeps_rules = true;
    for (int i = 0; i < length && keeps_rules; i++)
        keeps_rules = extend(prefix, vertices[i], error) == TAKEN;
    if (length > 0)
        *bound = keeps_rules ? bound_here(prefix) : COST_INF;
    else
        *bound = prefix->levels[0].bound = bound_of_all_routes(prefix, error);
    prefix->length = 0;
    return has_finished(prefix, error);
}

pcbnb_error pcbnb_bound_prefix(pcbnb_context *context, pcbnb_bound *bound, const int *prefix,
                               int length, pcbnb_cost *value) {
    struct limits *limits = begin_timed_call(context);
    cost_t found;
    if (length < 0)
        return REFUSE(context, "a prefix cannot have a negative length");
    for (int i = 0; i < length; i++)
        if (!check_vertex(bound->plan->problem, prefix[i], &context->error))
            return context->error.code;
    pthread_mutex_lock(&bound->own_lock);
    if (bound_of(bound->own, prefix, length, limits, &found, &context->error))
        *value = public_cost(found);
    pthread_mutex_unlock(&bound->own_lock);
    return context->error.code;
}

pcbnb_error pcbnb_prefix_new(pcbnb_context *context, const pcbnb_bound *bound,
                             pcbnb_prefix **prefix) {
    struct limits *limits = begin_timed_call(context);
    cost_t whole;
    *prefix = prefix_create((pcbnb_bound *)bound); /* whose depots are prepared under its lock */
    if (*prefix && bound_of(*prefix, NULL, 0, limits, &whole, &context->error))
        return PCBNB_OK;
    pcbnb_prefix_free(*prefix);
    *prefix = NULL;
    return out_of_memory(context);
}

pcbnb_error pcbnb_prefix_push(pcbnb_context *context, pcbnb_prefix *prefix, int vertex) {
    static const char *const reasons[] = {
        [IS_WHOLE] = "the route is whole",
        [MAY_NOT_BEGIN] = "no route begins there",
        [NO_VISIT_LEFT] = "it is on the route already, or its cluster has no visit left for it",
        [TOO_EARLY] = "other vertices must come before it",
        [NO_ARC] = "no route has that arc"};
    struct error *error = &context->error;
    limits_borrow(&prefix->limits, begin_timed_call(context), &prefix->budget);
    if (!check_vertex(prefix->plan->problem, vertex, error))
        return error->code;
    enum outcome outcome = extend(prefix, vertex, error);
    if (outcome == TAKEN) {
        prefix->levels[prefix->length].bound = bound_here(prefix);
        if (!has_finished(prefix, error))
            prefix->length--;
    } else if (outcome != FAILED) {
        fail(error, PCBNB_ERROR_ROUTE, "vertex %s may not come next: %s",
             vertex_name(prefix->plan->problem, vertex).text, reasons[outcome]);
    }
    return error->code;
}

/* Those with a finite bound. */
struct children {
    int *vertices, count;
    cost_t *bounds;
};

static void add_child(struct children *children, int vertex, cost_t bound) {
    if (bound == COST_INF)
        return;
    children->vertices[children->count] = vertex;
    children->bounds[children->count++] = bound;
}

/* The vertices of a slot lead to one state, so they share most of the work. */
static void add_children_by_slot(pcbnb_prefix *prefix, struct children *children) {
    const struct form *form = prefix->depot->form;
    const word_t *state = state_at(prefix, prefix->length);
    word_t *next = state_at(prefix, prefix->length + 1);
    for (int slot = 1; slot < form->slots; slot++) {
        if (!state_allows(form, state, slot))
            continue;
        const struct prefix_level *level = copy_level(prefix);
        int first = form->first_vertex[slot], end = form->first_vertex[slot + 1];
        state_visit(form, next, slot);
        completions_of_each(&prefix->cursors, next, first, end, prefix->completions);
        for (int v = first; v < end; v++)
            add_child(children, form->original[v],
                      cost_add(level->cost, cost_add(form_cost(form, level->at, v),
                                                     prefix->completions[v - first])));
    }
}

pcbnb_error pcbnb_prefix_children(pcbnb_context *context, pcbnb_prefix *prefix, int *vertices,
                                  pcbnb_cost *bounds, int *count) {
    const struct plan *plan = prefix->plan;
    struct error *error = &context->error;
    struct children children = {vertices, 0, bounds};
    limits_borrow(&prefix->limits, begin_timed_call(context), &prefix->budget);
    if (prefix->length == 0 && !has_dummy(plan))
        for (int i = 0; i < plan->depot_count; i++)
            add_child(&children, plan->depots[i], bound_after(prefix, plan->depots[i], error));
    else if (prefix->length > 0 && prefix->length + 1 < prefix->route_length &&
             plan->problem->fixed_count == 0)
        add_children_by_slot(prefix, &children);
    else
        for (int v = 0; v < plan->problem->n; v++)
            add_child(&children, v, bound_after(prefix, v, error));
    sort_values(bounds, vertices, children.count);
    *count = has_finished(prefix, error) ? children.count : 0;
    return error->code;
}

int pcbnb_prefix_pop(pcbnb_prefix *prefix) {
    return prefix->length > 0 ? prefix->vertices[--prefix->length] : PCBNB_NONE;
}

pcbnb_cost pcbnb_prefix_bound(const pcbnb_prefix *prefix) {
    return public_cost(prefix->levels[prefix->length].bound);
}

int pcbnb_prefix_length(const pcbnb_prefix *prefix) {
    return prefix->length;
}

const int *pcbnb_prefix_vertices(const pcbnb_prefix *prefix) {
    return prefix->vertices;
}
