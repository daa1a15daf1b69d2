/* Prepares a bound for each depot, and follows a caller's prefix through the normal form. */
#include "solve/prefix_bound.h"

#include "engine/expand.h"
#include "method/methods.h"

#include <stdlib.h>

/* The routes that begin at one vertex. Each depot has its own incumbent, which only guides the
 * work: no arc is removed, so the bound holds for every route, not just the better ones. */
struct depot_bound {
    struct arena arena;
    struct incumbent incumbent;
    struct subproblem *subproblem;
    struct scheduler *scheduler;
    struct completion_bounds bounds;
    word_t *state;
    int *prefix;
};

struct pcbnb_bound {
    struct budget budget;
    struct limits limits;
    struct arena arena;
    struct settings settings;
    struct plan *plan;
    struct team *team;
    struct depot_bound **depots; /* by first vertex, plus 1 for the dummy; made when first needed */
};

static void borrow_limits(prefix_bound_t *bound, struct limits *limits) {
    bound->limits = (struct limits){.started = limits->started,
                                    .deadline = INFINITY,
                                    .budget = &bound->budget,
                                    .parent = limits};
}

prefix_bound_t *prefix_bound_create(const problem_t *problem, const struct settings *settings,
                                    struct limits *limits, struct error *error) {
    prefix_bound_t *bound = calloc(1, sizeof *bound);
    if (!bound) {
        fail_memory(error);
        return NULL;
    }
    bound->budget.limit = budget_left(limits->budget);
    bound->arena.budget = &bound->budget;
    bound->settings = *settings;
    bound->settings.algorithm = ALGORITHM_DP; /* for an LP that gives the dual bound */
    borrow_limits(bound, limits);
    if ((bound->plan = plan_create(problem, &bound->limits, error)) &&
        (bound->team = team_create(&bound->budget, 1)) &&
        ALLOCATE(&bound->arena, bound->depots, problem->n + 1))
        return bound;
    fail_memory(error);
    prefix_bound_free(bound);
    return NULL;
}

static void depot_bound_free(struct depot_bound *own) {
    if (!own)
        return;
    scheduler_free(own->scheduler);
    subproblem_free(own->subproblem);
    free(own->incumbent.result);
    arena_owner_free(own);
}

void prefix_bound_free(prefix_bound_t *bound) {
    if (!bound)
        return;
    for (int i = 0; bound->plan && bound->depots && i <= bound->plan->problem->n; i++)
        depot_bound_free(bound->depots[i]);
    team_free(bound->team);
    arena_owner_free(bound->plan);
    arena_release(&bound->arena);
    free(bound);
}

const problem_t *prefix_bound_problem(const prefix_bound_t *bound) {
    return bound->plan->problem;
}

static struct step take_step(struct depot_bound *own, const struct method *method, work_t work) {
    return method->step(scheduler_find(own->scheduler, method), work);
}

static bool prepare(struct depot_bound *own, const struct settings *settings) {
    const struct bound_choice *choice = &settings->bound;
    own->bounds.classic = choice->classic;
    if (own->subproblem->form->length < 2 || !(choice->has_dual || choice->has_subset))
        return true;
    if (!(own->scheduler = methods_start(own->subproblem, settings)))
        return false;
    take_step(own, &heuristic_method, PREFIX_HEURISTIC_WORK);
    /* A method stops once the subproblem is solved, so each starts from the bound that it would
     * have alone. */
    cost_t first_bound = own->subproblem->bound;
    if (choice->has_subset)
        take_step(own, &subset_method, PREFIX_SUBSET_WORK);
    own->subproblem->bound = first_bound;
    for (int stage = 0; stage < 2 && choice->has_dual; stage++)
        if (take_step(own, &root_lp_method, PREFIX_LP_WORK).is_last)
            break;
    own->bounds = common_bounds(&own->scheduler->common);
    return !limits_reached(own->subproblem->limits);
}

static struct depot_bound *depot_bound_create(prefix_bound_t *bound, int depot,
                                              struct error *error) {
    struct depot_bound *own = arena_owner(&bound->budget, sizeof *own);
    if (!own)
        return NULL;
    struct subproblem_spec spec = {.plan = bound->plan,
                                   .depot = depot,
                                   .needs_matrix = true,
                                   .keeps_all_routes = true,
                                   .incumbent = &own->incumbent,
                                   .team = bound->team,
                                   .seed = bound->settings.seed,
                                   .other_bound = -COST_INF};
    if (incumbent_init(&own->incumbent, &own->arena, bound->plan->problem, &bound->limits) &&
        (own->subproblem = subproblem_create(spec, error)) &&
        ALLOCATE(&own->arena, own->state, own->subproblem->form->words + 1) &&
        ALLOCATE(&own->arena, own->prefix, own->subproblem->form->length + 1) &&
        prepare(own, &bound->settings))
        return own;
    depot_bound_free(own);
    return NULL;
}

/* `steps` are the prefix's vertices after the depot. */
static bool bound_from(prefix_bound_t *bound, int depot, const int *steps, int count, cost_t *value,
                       struct error *error) {
    struct depot_bound **place = &bound->depots[depot + 1];
    if (!*place && !(*place = depot_bound_create(bound, depot, error)))
        return false;
    struct depot_bound *prepared = *place;
    const struct form *form = prepared->subproblem->form;
    int at = 0,
        length = form->length > 0 ? form_translate(form, steps, count, prepared->prefix) : NONE;
    *value = length != NONE ? form->offset : COST_INF;
    bits_clear(prepared->state, form->words);
    bits_add(prepared->state, 0);
    for (int i = 1; i < length && *value != COST_INF; i++) {
        int next = prepared->prefix[i];
        bool is_allowed = state_allows(form, prepared->state, form->slot_of[next]);
        *value = is_allowed ? cost_add(*value, form_cost(form, at, next)) : COST_INF;
        if (is_allowed)
            state_visit(form, prepared->state, form->slot_of[at = next]);
    }
    if (*value == COST_INF || form->length == 1)
        return true;
    cost_t completion =
        length == form->length
            ? form_cost(form, at, 0)
            : completion_bound(prepared->subproblem, prepared->bounds, prepared->state, at);
    *value = cost_add(*value, completion);
    return completion >= 0;
}

static bool bound_whole(prefix_bound_t *bound, cost_t *value, struct error *error) {
    for (int i = 0; i < bound->plan->depot_count; i++) {
        cost_t own;
        if (!bound_from(bound, bound->plan->depots[i], NULL, 0, &own, error))
            return false;
        *value = cost_min(*value, own);
    }
    return true;
}

static bool may_begin(const struct plan *plan, int vertex) {
    const problem_t *problem = plan->problem;
    int cluster = problem->clusters.of[vertex];
    bool is_visited =
        cluster == NONE ? problem_forces(problem, vertex) : problem->clusters.visits[cluster] > 0;
    return plan->depot_count > 0 && is_visited && problem_may_start(problem, vertex) &&
           !plan_has_predecessor(plan, cluster);
}

bool prefix_bound_value(prefix_bound_t *bound, const int *prefix, int length, struct limits *limits,
                        cost_t *value, struct error *error) {
    const struct plan *plan = bound->plan;
    bool is_done = true;
    borrow_limits(bound, limits);
    *value = COST_INF;
    if (length == 0)
        is_done = bound_whole(bound, value, error);
    else if (plan->depot_count > 0 && plan->depots[0] == NONE)
        is_done = bound_from(bound, NONE, prefix, length, value, error);
    else if (may_begin(plan, prefix[0]))
        is_done = bound_from(bound, prefix[0], prefix + 1, length - 1, value, error);
    return (is_done && limits_reason(&bound->limits) == STOP_NONE) ||
           fail_unfinished(error, &bound->limits);
}
