/* The Noon-Bean ATSP of a problem. Vertices keep their numbers: one that no route visits rides on
 * the free cycle of some cluster, and a path is closed through a dummy with the last number. */
#include "base/text.h"
#include "model/gtsp.h"
#include "write/write.h"

#include <stdint.h>

struct reduction {
    struct arena arena;
    const struct plan *plan;
    const problem_t *problem;
    struct limits *limits;
    struct gtsp gtsp;
    int *cluster_of, *scratch;
    bool *is_usable;
    cost_t *costs, *atsp;
};

static void assign(struct reduction *reduction, int vertex, int cluster) {
    reduction->cluster_of[vertex] = cluster;
    reduction->is_usable[vertex] = true;
}

static bool reduce_cluster(struct reduction *reduction, int cluster, struct error *error) {
    const problem_t *problem = reduction->problem;
    const int *first = reduction->plan->members + reduction->plan->first_member[cluster];
    const int *end = reduction->plan->members + reduction->plan->first_member[cluster + 1];
    int visits = problem->clusters.visits[cluster], choices = 0;
    for (const int *v = first; v < end; v++) {
        visits -= problem_forces(problem, *v);
        choices += !problem_forces(problem, *v);
    }
    if (visits > 1 && visits < choices)
        return fail(error, PCBNB_ERROR_ARGUMENT,
                    "the Noon-Bean reduction cannot choose %d of the %d vertices of cluster %s; it "
                    "takes one vertex of a cluster, or all. Export a MILP instead",
                    visits, choices, cluster_name(&problem->clusters, cluster).text);
    for (const int *v = first; v < end && visits > 0; v++)
        if (!problem_forces(problem, *v))
            assign(reduction, *v, visits > 1 ? reduction->gtsp.m++ : reduction->gtsp.m);
    reduction->gtsp.m += visits == 1;
    return true;
}

static bool reduce_clusters(struct reduction *reduction, struct error *error) {
    const problem_t *problem = reduction->problem;
    for (int v = 0; v < reduction->gtsp.n; v++)
        if (v == problem->n || problem_forces(problem, v))
            assign(reduction, v, reduction->gtsp.m++);
    for (int c = 0; c < problem->clusters.count; c++)
        if (!reduce_cluster(reduction, c, error))
            return false;
    return reduction->gtsp.m > 1 ||
           fail(error, PCBNB_ERROR_ARGUMENT, "a closed route of one vertex has no ATSP");
}

static cost_t step_cost(const struct reduction *reduction, int from, int to) {
    const problem_t *problem = reduction->problem;
    if (from == to || !reduction->is_usable[from] || !reduction->is_usable[to])
        return COST_INF;
    if (to == problem->n)
        return problem->end == NONE || from == problem->end ? 0 : COST_INF;
    if (from == problem->n)
        return problem_may_start(problem, to) ? problem_weight(problem, to) : COST_INF;
    return cost_add(problem_arc(problem, from, to), problem_weight(problem, to));
}

static void put_matrix(struct output *output, struct reduction *reduction, cost_t missing) {
    int n = reduction->gtsp.n;
    for (int u = 0; u < n && !output->failure; u++) {
        if (limits_reached(reduction->limits)) {
            fail_unfinished(output->error, reduction->limits);
            return;
        }
        for (int v = 0; v < n; v++)
            put(output, "%lld%c", (long long)cost_min(reduction->atsp[cell(u, n, v)], missing),
                v + 1 < n ? ' ' : '\n');
    }
}

static void put_atsp(struct output *output, struct reduction *reduction,
                     const struct notices *notices) {
    const problem_t *problem = reduction->problem;
    int n = reduction->gtsp.n, m = reduction->gtsp.m;
    cost_t penalty = noon_bean_penalty(&reduction->gtsp), largest = 0;
    if (penalty == COST_INF) {
        fail(output->error, PCBNB_ERROR_ARGUMENT,
             "the costs are too large for the Noon-Bean reduction");
        return;
    }
    noon_bean(&reduction->gtsp, penalty, reduction->atsp, reduction->scratch);
    for (int64_t i = 0; i < cell(n, n, 0); i++)
        largest = cost_max(largest, reduction->atsp[i] == COST_INF ? 0 : reduction->atsp[i]);
    cost_t offset = penalty * m, missing = cost_max(largest, penalty) * m + 1;
    put(output, "NAME : %s\nTYPE : ATSP\nCOMMENT : Noon-Bean reduction, offset %lld to subtract",
        problem->name.text, (long long)offset);
    if (problem->decimals > 0)
        put(output, " before dividing by %lld", (long long)problem->unit);
    if (reduction->plan->closure) {
        put(output, "; a relaxation, without the order");
        notify(
            notices,
            "the ATSP leaves out the order, so it is a relaxation: its optimum is a lower bound");
    }
    put(output, "\nCOMMENT : A tour of %lld or more is no route", (long long)missing);
    if (n > problem->n)
        put(output, "; vertex %d closes the path", n);
    put(output,
        "\nDIMENSION : %d\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n",
        n);
    put_matrix(output, reduction, missing);
    put(output, "EOF\n");
    if (missing > INT32_MAX)
        notify(notices, "the ATSP has costs beyond 32 bits, which some solvers cannot read");
}

void write_atsp(struct output *output, const struct plan *plan, struct limits *limits,
                const struct notices *notices) {
    struct reduction reduction = {
        .arena.budget = limits->budget, .plan = plan, .problem = plan->problem, .limits = limits};
    int n = plan->problem->n + !plan->problem->is_closed;
    ALLOCATE(&reduction.arena, reduction.cluster_of, n);
    ALLOCATE(&reduction.arena, reduction.scratch, 2 * n);
    ALLOCATE(&reduction.arena, reduction.is_usable, n);
    ALLOCATE(&reduction.arena, reduction.costs, cell(n, n, 0));
    ALLOCATE(&reduction.arena, reduction.atsp, cell(n, n, 0));
    reduction.gtsp =
        (struct gtsp){.n = n, .cost = reduction.costs, .cluster_of = reduction.cluster_of};
    if (plan->root_count == 0) {
        fail(output->error, PCBNB_ERROR_ARGUMENT, "there is no route: %s", plan->obstacle.message);
    } else if (reduction.arena.failed) {
        fail_memory(output->error);
    } else if (reduce_clusters(&reduction, output->error)) {
        for (int u = 0; u < n; u++)
            for (int v = 0; v < n; v++)
                reduction.costs[cell(u, n, v)] = step_cost(&reduction, u, v);
        put_atsp(output, &reduction, notices);
    }
    arena_release(&reduction.arena);
}
