/* Sets a solve up, and decides its final status. */
#include "solve/solve.h"

#include "model/obstacle.h"
#include "solve/roots.h"

#include <math.h>
#include <stdlib.h>

struct solver {
    struct arena arena;
    const struct request *request;
    struct error *error;
    struct incumbent incumbent;
    struct plan *plan;
    struct team *team;
};

static bool search(struct solver *solver) {
    const struct request *request = solver->request;
    struct incumbent *incumbent = &solver->incumbent;
    if (!(solver->plan = plan_create(request->problem, request->limits, solver->error)))
        return false;
    if (solver->plan->root_count == 0 || find_missing_arc(solver->plan)) {
        notify(&request->notices, "%s", solver->plan->obstacle.message);
        incumbent_raise(incumbent, COST_INF, "presolve");
        return true;
    }
    solver->team = team_create(request->limits->budget, request->settings.threads);
    if (!solver->team)
        return fail_memory(solver->error);
    return roots_search(&(struct roots){.plan = solver->plan,
                                        .settings = &request->settings,
                                        .incumbent = incumbent,
                                        .team = solver->team,
                                        .error = solver->error});
}

static pcbnb_status final_status(const struct solver *solver) {
    const result_t *result = solver->incumbent.result;
    if (result->bound >= result->cost)
        return result->cost == COST_INF ? PCBNB_INFEASIBLE : PCBNB_OPTIMAL;
    switch (limits_reason(solver->request->limits)) {
    case STOP_TIME:
        return PCBNB_TIME_LIMIT;
    case STOP_CANCELLED:
        return PCBNB_INTERRUPTED;
    case STOP_GAP:
        return PCBNB_GAP_LIMIT;
    case STOP_DISAGREEMENT:
        notify(&solver->request->notices, "the search and the route checker disagree, so there is "
                                          "no proof; please report this bug");
        return PCBNB_FEASIBLE;
    default:
        return solver->request->settings.algorithm == ALGORITHM_HEURISTIC ? PCBNB_FEASIBLE
                                                                          : PCBNB_MEMORY_LIMIT;
    }
}

static bool start(struct solver *solver) {
    const struct request *request = solver->request;
    struct incumbent *incumbent = &solver->incumbent;
    incumbent->gap_percent = request->gap_percent;
    incumbent->on_progress = request->on_progress;
    incumbent->on_route = request->on_route;
    if (!incumbent_init(incumbent, &solver->arena, request->problem, request->limits))
        return fail_memory(solver->error);
    incumbent->result->bound = problem_trivial_bound(request->problem);
    return request->initial_length == 0 ||
           incumbent_offer(incumbent, request->initial, request->initial_length, solver->error);
}

result_t *solve(const struct request *request, struct error *error) {
    struct solver solver = {
        .arena.budget = request->limits->budget, .request = request, .error = error};
    bool is_started = start(&solver);
    result_t *result = solver.incumbent.result;
    /* Neither a stop nor a want of memory may lose a route. */
    if (is_started && !search(&solver) &&
        (error->code == PCBNB_ERROR_STOPPED ||
         (error->code == PCBNB_ERROR_MEMORY && result->length > 0)))
        error->code = PCBNB_OK;
    team_free(solver.team);
    arena_owner_free(solver.plan);
    arena_release(&solver.arena);
    if (error->code != PCBNB_OK) {
        free(result);
        return NULL;
    }
    result->status = final_status(&solver);
    result->seconds = clock_seconds() - request->limits->started;
    result->peak_memory = request->limits->budget->peak;
    result->event = "end";
    result->fraction = -1;
    result_remember(result);
    return result;
}

static bool copy_gtsp(problem_t *problem, const struct gtsp *gtsp, struct error *error) {
    struct clustering clusters;
    if (!problem_set_size(problem, gtsp->n, error) || !problem_allocate_matrix(problem, error) ||
        !clustering_init(&clusters, problem, gtsp->m))
        return false;
    COPY(clusters.of, gtsp->cluster_of, gtsp->n);
    problem_adopt_clusters(problem, &clusters);
    /* Lowering a cost into the range keeps the result a bound. */
    for (int64_t i = 0; i < cell(gtsp->n, gtsp->n, 0); i++)
        problem->matrix[i] =
            gtsp->cost[i] >= COST_INF ? COST_INF : cost_min(gtsp->cost[i], COST_RANGE / gtsp->n);
    problem->start = 0;
    return true;
}

cost_t solve_gtsp(const struct gtsp *gtsp, struct limits *limits) {
    struct limits inner = {.deadline = INFINITY, .budget = limits->budget, .parent = limits};
    problem_t *problem = problem_create(budget_left(limits->budget));
    struct request request = {.problem = problem, .settings.threads = 1, .limits = &inner};
    struct error error;
    error.code = PCBNB_OK;
    bound_named("auto", &request.settings.bound);
    result_t *result = problem && copy_gtsp(problem, gtsp, &error) ? solve(&request, &error) : NULL;
    cost_t bound = result ? cost_max(result->bound, 0) : 0;
    free(result);
    problem_free(problem);
    return bound;
}
