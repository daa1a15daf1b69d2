/* Makes a subproblem, and passes its routes and bounds on to the incumbent. */
#include "model/subproblem.h"

#include "model/state.h"

/* The bound of a part of a split may cover only some of its form's routes. */
static bool refutes_subproblem(const struct subproblem *subproblem, cost_t cost) {
    return cost < subproblem->original->bound && cost < subproblem_cutoff(subproblem) &&
           subproblem->incumbent->elsewhere == COST_INF;
}

bool subproblem_offer(struct subproblem *subproblem, const int *route, const char *finder) {
    const struct form *form = subproblem->form;
    struct incumbent *incumbent = subproblem->incumbent;
    cost_t cost = form_route_cost(form, route);
    if (cost == COST_INF)
        return false;
    struct error reason;
    reason.code = PCBNB_OK;
    pthread_mutex_lock(&incumbent->lock);
    int length = 0;
    for (int i = 0; i < form->length; i++)
        if (form->original[route[i]] != NONE)
            incumbent->translated[length++] = form->original[route[i]];
    bool is_below_bound = refutes_subproblem(subproblem, cost);
    bool is_feasible = incumbent_take_route(incumbent, incumbent->translated, length,
                                            finder ? finder : subproblem->method, &reason);
    /* The checker may rotate a tour to make it fit. Then it is another depot's route. */
    is_feasible = is_feasible && incumbent->checker.route[0] == incumbent->translated[0];
    if (is_feasible && is_below_bound)
        incumbent_refute(incumbent);
    if (is_feasible && cost < subproblem->original->route_cost) {
        COPY(subproblem->original->route, route, form->length);
        subproblem->original->route_cost = cost;
    }
    pthread_mutex_unlock(&incumbent->lock);
    return is_feasible;
}

void subproblem_close_leaf(struct subproblem *subproblem, const int *route, cost_t cost) {
    subproblem_offer(subproblem, route, NULL);
    if (subproblem_cutoff(subproblem) > cost)
        limits_contradict(subproblem->limits, "the search and the route checker disagree");
}

/* Whether the depot may stand in for this vertex of another depot's route. */
static bool is_like_depot(const struct form *form, int vertex) {
    const struct clustering *clusters = &form->problem->clusters;
    int own = clusters->of[form->original[0]];
    return vertex == form->original[0] ||
           (own != NONE && clusters->visits[own] == 1 && clusters->of[vertex] == own);
}

/* Rotates the incumbent's route to the depot, in the form's numbers. The caller holds the lock. */
static bool translate_best(const struct subproblem *subproblem, int *route) {
    const struct form *form = subproblem->form;
    const result_t *result = subproblem->incumbent->result;
    int has_dummy = form->original[0] == NONE, shift = 0;
    while (!has_dummy && shift < result->length && !is_like_depot(form, result->route[shift]))
        shift++;
    if (shift == result->length)
        return false;
    int *rest = subproblem->incumbent->translated, count = 0;
    for (int i = !has_dummy; i < result->length; i++)
        rest[count++] = result->route[(i + shift) % result->length];
    return form_translate(form, rest, count, route) == form->length;
}

/* The form may have a stricter order than the problem that the checker knows. */
static bool keeps_order(const struct subproblem *subproblem, const int *route) {
    const struct form *form = subproblem->form;
    bits_clear(subproblem->state, form->words);
    bits_add(subproblem->state, 0);
    for (int i = 1; i < form->length; i++) {
        if (!state_allows(form, subproblem->state, form->slot_of[route[i]]))
            return false;
        state_visit(form, subproblem->state, form->slot_of[route[i]]);
    }
    return true;
}

void subproblem_catch_up(struct subproblem *subproblem) {
    pthread_mutex_lock(&subproblem->incumbent->lock);
    bool fits = translate_best(subproblem, subproblem->borrowed);
    pthread_mutex_unlock(&subproblem->incumbent->lock);
    if ((fits && keeps_order(subproblem, subproblem->borrowed)) || subproblem->form->length == 1)
        subproblem_offer(subproblem, subproblem->borrowed, NULL);
}

static bool build(struct subproblem *subproblem, struct subproblem_spec spec, struct error *error) {
    struct limits *limits = subproblem->limits;
    struct form *form = subproblem->form =
        form_create(spec.plan, spec.depot, spec.excluded, limits, error);
    if (!form || form->length == 0)
        return form;
    form->keeps_all_routes = spec.keeps_all_routes;
    if (spec.needs_matrix && !form_fill(form, limits, spec.team))
        return form_fail_matrix(form, limits, error);
    if ((spec.pair_count > 0 &&
         !form_add_order(form, spec.pairs, spec.pair_count, limits, error)) ||
        !ALLOCATE(&subproblem->arena, subproblem->route, form->length) ||
        !ALLOCATE(&subproblem->arena, subproblem->borrowed, form->length) ||
        !ALLOCATE(&subproblem->arena, subproblem->state, form->words))
        return false;
    subproblem_catch_up(subproblem);
    return true;
}

struct subproblem *subproblem_create(struct subproblem_spec spec, struct error *error) {
    struct limits *limits = spec.incumbent->limits;
    struct subproblem *subproblem = arena_owner(limits->budget, sizeof *subproblem);
    if (subproblem) {
        *subproblem = (struct subproblem){.arena = subproblem->arena,
                                          .incumbent = spec.incumbent,
                                          .limits = limits,
                                          .team = spec.team,
                                          .pause = spec.pause,
                                          .seed = spec.seed,
                                          .original = subproblem,
                                          .method = "presolve",
                                          .other_bound = spec.other_bound,
                                          .route_cost = COST_INF};
        if (build(subproblem, spec, error))
            return subproblem;
    }
    subproblem_free(subproblem);
    fail_unfinished(error, limits);
    return NULL;
}

void subproblem_free(struct subproblem *subproblem) {
    if (subproblem)
        arena_owner_free(subproblem->form);
    arena_owner_free(subproblem);
}

cost_t subproblem_best(struct subproblem *subproblem, int *route) {
    pthread_mutex_lock(&subproblem->incumbent->lock);
    cost_t cost = subproblem->original->route_cost;
    if (cost != COST_INF)
        COPY(route, subproblem->original->route, subproblem->form->length);
    pthread_mutex_unlock(&subproblem->incumbent->lock);
    return cost;
}

void subproblem_raise(struct subproblem *subproblem, cost_t bound, const char *event) {
    cost_t known = subproblem->original->bound;
    while (bound > known &&
           !atomic_compare_exchange_weak(&subproblem->original->bound, &known, bound)) {
    }
    if (known < subproblem_cutoff(subproblem) && bound >= subproblem_cutoff(subproblem))
        subproblem->original->closer = subproblem->method;
    bound = subproblem_is_solved(subproblem)
                ? COST_INF
                : subproblem->original->bound + subproblem->form->offset;
    incumbent_raise(subproblem->incumbent, cost_min(bound, subproblem->other_bound), event);
}

void subproblem_raise_at_root(struct subproblem *subproblem, cost_t bound, const char *event) {
    subproblem_raise(subproblem, bound, event);
    bound = cost_min(bound, subproblem_cutoff(subproblem)) + subproblem->form->offset;
    struct statistics *statistics = incumbent_lock_statistics(subproblem->incumbent);
    statistics->root_bound = cost_max(
        statistics->root_bound,
        cost_min(bound, cost_min(subproblem->other_bound, subproblem->incumbent->elsewhere)));
    incumbent_unlock_statistics(subproblem->incumbent);
}

void subproblem_report(struct subproblem *subproblem, const char *event, uint64_t nodes,
                       uint64_t open, double fraction) {
    incumbent_report(subproblem->incumbent, event,
                     (struct tally){subproblem->method, .count = nodes}, open, fraction);
}
