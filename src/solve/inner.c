/* Sets an inner solve up. */
#include "solve/inner.h"

#include "bound/noon_bean.h"
#include "proof/scope.h"

#include <stdlib.h>

static bool start(struct inner *inner, struct inner_spec spec, struct error *error) {
    struct subproblem_spec *own = &spec.subproblem;
    inner->limits = (struct limits){
        .deadline = spec.limits->deadline, .budget = spec.limits->budget, .parent = spec.limits};
    inner->settings = spec.settings;
    if (!incumbent_init(&inner->incumbent, &inner->arena, spec.problem, &inner->limits))
        return false;
    if (!own->plan) {
        if (!(own->plan = inner->plan = plan_create(spec.problem, &inner->limits, error)) ||
            own->plan->depot_count != 1)
            return false;
        own->depot = own->plan->depots[0];
    }
    if (spec.length > 0)
        incumbent_offer(&inner->incumbent, spec.route, spec.length, &(struct error){0});
    inner->incumbent.on_progress = spec.on_progress;
    own->incumbent = &inner->incumbent;
    own->seed = spec.settings.seed;
    return (inner->subproblem = subproblem_create(*own, error)) &&
           (!spec.proof || proof_open_core(spec.proof, inner->subproblem)) &&
           (inner->subproblem->form->length < 2 ||
            (inner->scheduler = scheduler_create(inner->subproblem, &inner->settings)));
}

struct inner *inner_create(struct inner_spec spec, struct error *error) {
    struct inner *inner = arena_owner(spec.limits->budget, sizeof *inner);
    if (inner && start(inner, spec, error))
        return inner;
    inner_free(inner);
    fail_unfinished(error, spec.limits);
    return NULL;
}

void inner_free(struct inner *inner) {
    if (!inner)
        return;
    scheduler_free(inner->scheduler);
    subproblem_free(inner->subproblem);
    arena_owner_free(inner->plan);
    free(inner->incumbent.result);
    arena_owner_free(inner);
}

cost_t inner_bound(const struct inner *inner) {
    const struct subproblem *subproblem = inner->subproblem;
    if (inner->limits.contradiction)
        return -COST_INF;
    return !inner->scheduler || subproblem_is_solved(subproblem)
               ? inner->incumbent.cost
               : cost_min(subproblem->bound + subproblem->form->offset, inner->incumbent.cost);
}

bool problem_from_gtsp(problem_t *problem, const struct gtsp *gtsp, struct error *error) {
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
    problem_t *problem = problem_create(budget_left(limits->budget));
    struct inner_spec spec = {
        problem,
        limits,
        {.bound = {.has_dual = true, .has_subset = true}},
        .subproblem = {.team = team_create(limits->budget, 1), .other_bound = COST_INF}};
    struct error error;
    error.code = PCBNB_OK;
    struct inner *inner =
        problem && spec.subproblem.team && problem_from_gtsp(problem, gtsp, &error)
            ? inner_create(spec, &error)
            : NULL;
    if (inner && inner->scheduler)
        scheduler_run(inner->scheduler, INFINITY);
    cost_t bound = inner ? cost_max(inner_bound(inner), 0) : 0;
    inner_free(inner);
    team_free(spec.subproblem.team);
    problem_free(problem);
    return bound;
}
