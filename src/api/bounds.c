/* Runs the methods that a bound needs, once for each depot. */
#include "api/bounds.h"

#include <stdlib.h>

#define PREFIX_HEURISTIC_WORK 1e7 /* a route gives the LP its scale and its first columns */
#define PREFIX_LP_WORK 2e9        /* a few seconds */
#define PREFIX_PATTERN_WORK 1e4   /* for each vertex and pair of slots, since they never end */
#define PREFIX_SUBSET_WORK 3e8    /* a table that stays small */

const char *pcbnb_bound_name(int index) {
    return completion_name(index);
}

static struct completion_bounds run_methods(struct scheduler *scheduler) {
    const struct situation *now = &scheduler->now;
    const struct bound_choice *choice = &now->settings->bound;
    const struct form *form = now->subproblem->form;
    scheduler_step(scheduler, HEURISTIC, PREFIX_HEURISTIC_WORK);
    /* A method stops once the subproblem is solved, so each starts from the bound that it would
     * have alone. */
    cost_t first_bound = now->subproblem->bound;
    if (choice->has_subset)
        scheduler_step(scheduler, SUBSET, PREFIX_SUBSET_WORK);
    now->subproblem->bound = first_bound;
    for (int stage = 0; stage < 2 && choice->has_dual && awaits_root(now); stage++)
        scheduler_step(scheduler, ROOT_LP, PREFIX_LP_WORK);
    now->subproblem->bound = first_bound;
    if (choice->has_patterns && now->tasks[PATTERNS].is_chosen)
        scheduler_step(
            scheduler, PATTERNS,
            fmin(PREFIX_LP_WORK, PREFIX_PATTERN_WORK * form->n * form->slots * form->slots));
    now->subproblem->bound = first_bound;
    return scheduler_bounds(scheduler);
}

static struct depot_bound *prepare(pcbnb_bound *bound, int depot, struct error *error) {
    const struct bound_choice *choice = &bound->settings.bound;
    struct depot_bound *made;
    struct inner_spec spec = {bound->plan->problem, &bound->limits, bound->settings,
                              .subproblem = {.plan = bound->plan,
                                             .depot = depot,
                                             .needs_matrix = true,
                                             .keeps_all_routes = true,
                                             .team = bound->team,
                                             .other_bound = -COST_INF}};
    if (ALLOCATE(&bound->arena, made, 1) && (made->inner = inner_create(spec, error))) {
        made->form = made->inner->subproblem->form;
        made->bounds.choice = *choice;
        if (made->inner->scheduler && (choice->has_dual || choice->has_subset))
            made->bounds = run_methods(made->inner->scheduler);
        if (!limits_reached(&bound->limits))
            return made;
        inner_free(made->inner);
    }
    arena_free(&bound->arena, made);
    fail_unfinished(error, &bound->limits);
    return NULL;
}

const struct depot_bound *bound_at_depot(pcbnb_bound *bound, int depot, struct limits *limits,
                                         struct error *error) {
    struct depot_bound *found = bound->depots[depot + 1];
    if (!found) {
        pthread_mutex_lock(&bound->lock);
        limits_borrow(&bound->limits, limits, &bound->budget);
        if (!(found = bound->depots[depot + 1]))
            bound->depots[depot + 1] = found = prepare(bound, depot, error);
        pthread_mutex_unlock(&bound->lock);
    }
    return found;
}

/* Only a lone depot is prepared now. Of several, a caller may never ask about most. */
pcbnb_error pcbnb_bound_new(pcbnb_context *context, const pcbnb_problem *problem, const char *name,
                            pcbnb_bound **bound) {
    struct limits *limits = begin_call(context, problem);
    struct settings settings = context->settings;
    *bound = NULL;
    if (!bound_named(name, &settings.bound))
        return REFUSE(context, "there is no bound '%s'", name);
    settings.algorithm = ALGORITHM_DP; /* for an LP that gives the dual bound */
    pcbnb_bound *made = calloc(1, sizeof *made);
    if (!made)
        return out_of_memory(context);
    *made = (pcbnb_bound){.budget.limit = budget_left(limits->budget),
                          .arena.budget = &made->budget,
                          .settings = settings,
                          .vertices = problem->n,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .own_lock = PTHREAD_MUTEX_INITIALIZER};
    limits_borrow(&made->limits, limits, &made->budget);
    if ((made->plan = plan_create(problem, &made->limits, &context->error)) &&
        (made->team = team_create(&made->budget, 1)) &&
        ALLOCATE(&made->arena, made->depots, problem->n + 1) &&
        (made->plan->depot_count != 1 ||
         bound_at_depot(made, made->plan->depots[0], limits, &context->error)) &&
        (made->own = prefix_create(made))) {
        *bound = made;
        return PCBNB_OK;
    }
    pcbnb_bound_free(made);
    return out_of_memory(context);
}

void pcbnb_bound_free(pcbnb_bound *bound) {
    if (!bound)
        return;
    pcbnb_prefix_free(bound->own);
    for (int i = 0; bound->depots && i <= bound->vertices; i++)
        if (bound->depots[i])
            inner_free(bound->depots[i]->inner);
    team_free(bound->team);
    arena_owner_free(bound->plan);
    arena_release(&bound->arena);
    free(bound);
}
