/* Takes routes and bounds from the engines, and tells the observers. */
#include "model/subproblem.h"

bool incumbent_init(struct incumbent *incumbent, struct arena *arena, const problem_t *problem,
                    struct limits *limits) {
    incumbent->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    incumbent->limits = limits;
    incumbent->cost = incumbent->elsewhere = COST_INF;
    incumbent->result = result_create(problem->n);
    return incumbent->result && checker_init(&incumbent->checker, arena, problem) &&
           ALLOCATE(arena, incumbent->translated, problem->n);
}

static void tell(const struct observer *observer, const result_t *result) {
    if (observer->callback)
        observer->callback(result, observer->user);
}

/* The caller holds the lock. */
static void stamp(struct incumbent *incumbent, const char *event, double fraction) {
    result_t *result = incumbent->result;
    result->event = event;
    result->fraction = fraction;
    result->seconds = clock_seconds() - incumbent->limits->started;
    result->memory = atomic_load(&incumbent->limits->budget->used);
    result->peak_memory = atomic_load(&incumbent->limits->budget->peak);
}

/* After a change of cost or bound. The caller holds the lock. */
static void announce(struct incumbent *incumbent, const char *event) {
    stamp(incumbent, event, -1);
    result_remember(incumbent->result);
    if (incumbent->gap_percent > 0 && result_gap(incumbent->result) <= incumbent->gap_percent)
        limits_stop(incumbent->limits, STOP_GAP);
    tell(&incumbent->on_progress, incumbent->result);
}

/* The caller holds the lock. */
static void refute_bound(struct incumbent *incumbent) {
    limits_contradict(incumbent->limits, "a route costs less than a bound that was proved");
    incumbent->result->bound = problem_trivial_bound(incumbent->checker.problem);
}

/* The caller holds the lock. */
static bool take_route(struct incumbent *incumbent, const int *route, int length,
                       struct error *error) {
    struct checker *checker = &incumbent->checker;
    result_t *result = incumbent->result;
    if (!check_route(checker, route, length, error))
        return false;
    if (checker->cost < result->bound)
        refute_bound(incumbent);
    if (checker->cost < result->cost) {
        COPY(result->route, checker->route, checker->length);
        result->length = checker->length;
        incumbent->cost = result->cost = checker->cost;
        announce(incumbent, "route");
        tell(&incumbent->on_route, result);
    }
    return true;
}

bool incumbent_offer(struct incumbent *incumbent, const int *route, int length,
                     struct error *error) {
    pthread_mutex_lock(&incumbent->lock);
    bool is_feasible = take_route(incumbent, route, length, error);
    pthread_mutex_unlock(&incumbent->lock);
    return is_feasible;
}

result_t *incumbent_copy(struct incumbent *incumbent) {
    pthread_mutex_lock(&incumbent->lock);
    result_t *copy = result_copy(incumbent->result);
    pthread_mutex_unlock(&incumbent->lock);
    return copy;
}

void incumbent_raise(struct incumbent *incumbent, cost_t bound, const char *event) {
    pthread_mutex_lock(&incumbent->lock);
    bound = cost_min(cost_min(bound, incumbent->elsewhere), incumbent->result->cost);
    if (bound > incumbent->result->bound && !incumbent->limits->contradiction) {
        incumbent->result->bound = bound;
        announce(incumbent, event);
    }
    pthread_mutex_unlock(&incumbent->lock);
}

void incumbent_take_claim(struct incumbent *incumbent, cost_t claim, const char *event) {
    pthread_mutex_lock(&incumbent->lock);
    if (incumbent->result->cost < claim)
        refute_bound(incumbent);
    pthread_mutex_unlock(&incumbent->lock);
    incumbent_raise(incumbent, claim, event);
}

/* The bound of a part of a split may cover only some of its form's routes. */
static bool refutes_subproblem(const struct subproblem *subproblem, cost_t cost) {
    return cost < subproblem->bound && cost < subproblem_cutoff(subproblem) &&
           subproblem->incumbent->elsewhere == COST_INF;
}

bool subproblem_offer(struct subproblem *subproblem, const int *route) {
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
    bool is_feasible = take_route(incumbent, incumbent->translated, length, &reason);
    /* The checker may rotate a tour to make it fit. Then it is another depot's route. */
    is_feasible = is_feasible && incumbent->checker.route[0] == incumbent->translated[0];
    if (is_feasible && is_below_bound)
        refute_bound(incumbent);
    if (is_feasible && cost < subproblem->route_cost) {
        COPY(subproblem->route, route, form->length);
        subproblem->route_cost = cost;
    }
    pthread_mutex_unlock(&incumbent->lock);
    return is_feasible;
}

void subproblem_close_leaf(struct subproblem *subproblem, const int *route, cost_t cost) {
    subproblem_offer(subproblem, route);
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
        subproblem_offer(subproblem, subproblem->borrowed);
}

bool subproblem_init(struct subproblem *subproblem) {
    struct arena *arena = &subproblem->form->arena;
    subproblem->limits = subproblem->incumbent->limits;
    subproblem->bound = 0;
    subproblem->route_cost = COST_INF;
    if (!ALLOCATE(arena, subproblem->route, subproblem->form->length) ||
        !ALLOCATE(arena, subproblem->borrowed, subproblem->form->length) ||
        !ALLOCATE(arena, subproblem->state, subproblem->form->words))
        return false;
    subproblem_catch_up(subproblem);
    return true;
}

cost_t subproblem_best(struct subproblem *subproblem, int *route) {
    pthread_mutex_lock(&subproblem->incumbent->lock);
    cost_t cost = subproblem->route_cost;
    if (cost != COST_INF)
        COPY(route, subproblem->route, subproblem->form->length);
    pthread_mutex_unlock(&subproblem->incumbent->lock);
    return cost;
}

void subproblem_raise(struct subproblem *subproblem, cost_t bound, const char *event) {
    cost_t known = subproblem->bound;
    while (bound > known && !atomic_compare_exchange_weak(&subproblem->bound, &known, bound)) {
    }
    bound =
        subproblem_is_solved(subproblem) ? COST_INF : subproblem->bound + subproblem->form->offset;
    incumbent_raise(subproblem->incumbent, cost_min(bound, subproblem->other_bound), event);
}

void subproblem_report(struct subproblem *subproblem, const char *event, uint64_t nodes,
                       uint64_t open, double fraction) {
    struct incumbent *incumbent = subproblem->incumbent;
    pthread_mutex_lock(&incumbent->lock);
    incumbent->result->nodes += nodes;
    incumbent->result->open = open;
    stamp(incumbent, event, fraction);
    tell(&incumbent->on_progress, incumbent->result);
    pthread_mutex_unlock(&incumbent->lock);
}
