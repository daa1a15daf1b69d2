/* Prepares a bound for each root, and follows a caller's prefix through the normal form. */
#include "solve/prefix_bound.h"

#include "solve/portfolio.h"

#include <math.h>
#include <stdlib.h>

#define HEURISTIC_WORK 1e7 /* a route gives the LP its scale and a feasible core */
#define ROOT_WORK 2e9
#define SUBSET_WORK 3e8

/* The routes that begin at one vertex. Each root has its own incumbent, which only guides the work:
 * no arc is removed, so the bound holds for every route, not just the better ones. */
struct rooted {
    struct incumbent incumbent;
    struct subproblem subproblem;
    struct portfolio *portfolio;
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
    struct rooted **roots; /* by first vertex, plus 1 for the dummy; made when first needed */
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
    borrow_limits(bound, limits);
    if ((bound->plan = plan_create(problem, &bound->limits, error)) &&
        (bound->team = team_create(&bound->budget, 1)) &&
        ALLOCATE(&bound->arena, bound->roots, problem->n + 1))
        return bound;
    fail_memory(error);
    prefix_bound_free(bound);
    return NULL;
}

static void rooted_free(struct rooted *rooted) {
    if (!rooted)
        return;
    portfolio_free(rooted->portfolio);
    free(rooted->incumbent.result);
    arena_owner_free(rooted->subproblem.form);
}

void prefix_bound_free(prefix_bound_t *bound) {
    if (!bound)
        return;
    for (int i = 0; bound->plan && bound->roots && i <= bound->plan->problem->n; i++)
        rooted_free(bound->roots[i]);
    team_free(bound->team);
    arena_owner_free(bound->plan);
    arena_release(&bound->arena);
    free(bound);
}

const problem_t *prefix_bound_problem(const prefix_bound_t *bound) {
    return bound->plan->problem;
}

static bool prepare_guide(struct rooted *rooted, const struct bound_choice *choice) {
    rooted->bounds.classic = choice->classic;
    if (rooted->subproblem.form->length < 2 || !(choice->has_dual || choice->has_subset))
        return true;
    if (!subproblem_init(&rooted->subproblem) ||
        !(rooted->portfolio = portfolio_create(&rooted->subproblem, choice->classic, FOR_PATHS)))
        return false;
    rooted->subproblem.form->keeps_all_routes = true;
    step_anneal(rooted->portfolio, HEURISTIC_WORK);
    /* A method stops once the subproblem is solved, so each starts from the bound that it would
     * have alone. */
    cost_t first_bound = rooted->subproblem.bound;
    if (choice->has_subset)
        step_subset(rooted->portfolio, SUBSET_WORK);
    rooted->subproblem.bound = first_bound;
    for (int stage = 0; stage < 2 && choice->has_dual; stage++)
        if (step_root(rooted->portfolio, ROOT_WORK).is_last)
            break;
    rooted->bounds = portfolio_guide(rooted->portfolio);
    return !limits_reached(rooted->subproblem.limits);
}

static struct rooted *rooted_create(prefix_bound_t *bound, int root, struct error *error) {
    const problem_t *problem = bound->plan->problem;
    struct form *form = form_create(bound->plan, root, 0, &bound->limits, error);
    struct rooted *rooted;
    if (!form || !ALLOCATE(&form->arena, rooted, 1)) {
        arena_owner_free(form);
        return NULL;
    }
    rooted->subproblem = (struct subproblem){.form = form,
                                             .incumbent = &rooted->incumbent,
                                             .limits = &bound->limits,
                                             .team = bound->team,
                                             .seed = bound->settings.seed,
                                             .other_bound = -COST_INF};
    if (!ALLOCATE(&form->arena, rooted->state, form->words + 1) ||
        !ALLOCATE(&form->arena, rooted->prefix, form->length + 1) ||
        !incumbent_init(&rooted->incumbent, &form->arena, problem, &bound->limits) ||
        !prepare_guide(rooted, &bound->settings.bound)) {
        rooted_free(rooted);
        return NULL;
    }
    return rooted;
}

/* `steps` are the prefix's vertices after the root. */
static bool bound_from(prefix_bound_t *bound, int root, const int *steps, int count, cost_t *value,
                       struct error *error) {
    struct rooted **place = &bound->roots[root + 1];
    if (!*place && !(*place = rooted_create(bound, root, error)))
        return false;
    struct rooted *rooted = *place;
    const struct form *form = rooted->subproblem.form;
    int at = 0,
        length = form->length > 0 ? form_translate(form, steps, count, rooted->prefix) : NONE;
    *value = length != NONE ? form->offset : COST_INF;
    bits_clear(rooted->state, form->words);
    bits_add(rooted->state, 0);
    for (int i = 1; i < length && *value != COST_INF; i++) {
        int next = rooted->prefix[i];
        bool is_allowed = state_allows(form, rooted->state, form->slot_of[next]);
        *value = is_allowed ? cost_add(*value, form_cost(form, at, next)) : COST_INF;
        if (is_allowed)
            state_visit(form, rooted->state, form->slot_of[at = next]);
    }
    if (*value == COST_INF || form->length == 1)
        return true;
    cost_t rest = length == form->length
                      ? form_cost(form, at, 0)
                      : completion_bound(&rooted->subproblem, rooted->bounds, rooted->state, at);
    *value = cost_add(*value, rest);
    return rest >= 0;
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
