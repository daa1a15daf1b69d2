/* Numbers the clusters of the reduction, prices its arcs, and writes it as a TSPLIB ATSP. */
#include "io/tsplib/reduction.h"
#include "io/write.h"
#include "model/fixed.h"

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
                    visits, choices, cluster_name(problem, cluster).text);
    for (const int *v = first; v < end && visits > 0; v++)
        if (!problem_forces(problem, *v))
            assign(reduction, *v, visits > 1 ? reduction->gtsp.m++ : reduction->gtsp.m);
    reduction->gtsp.m += visits == 1;
    return true;
}

static bool reduce_clusters(struct reduction *reduction, struct error *error) {
    const problem_t *problem = reduction->problem;
    for (int v = 0; v < reduction->gtsp.n; v++)
        if (v >= problem->n || problem_forces(problem, v))
            assign(reduction, v, reduction->gtsp.m++);
    for (int c = 0; c < problem->clusters.count; c++)
        if (!reduce_cluster(reduction, c, error))
            return false;
    return reduction->gtsp.m > 1 ||
           fail(error, PCBNB_ERROR_ARGUMENT, "a closed route of one vertex has no ATSP");
}

/* The edge is paid on entering its edge vertex. */
static cost_t edge_vertex_cost(const struct reduction *reduction, int from, int to) {
    const problem_t *problem = reduction->problem;
    bool enters = to > from;
    int edge = int_max(from, to) - reduction->first_edge_vertex;
    if (!edge_vertex_has_arc(problem, edge, int_min(from, to), enters))
        return COST_INF;
    return enters ? fixed_cost(problem, edge) : problem_weight(problem, to);
}

static cost_t reduction_cost(const struct reduction *reduction, int from, int to) {
    const problem_t *problem = reduction->problem;
    if (from == to || !reduction->is_usable[from] || !reduction->is_usable[to])
        return COST_INF;
    if (int_max(from, to) >= reduction->first_edge_vertex)
        return edge_vertex_cost(reduction, from, to);
    if (to == problem->n)
        return problem->end == NONE || from == problem->end ? 0 : COST_INF;
    if (from == problem->n)
        return problem_may_start(problem, to) ? problem_weight(problem, to) : COST_INF;
    return cost_add(problem_arc(problem, from, to), problem_weight(problem, to));
}

bool reduction_init(struct reduction *reduction, struct arena *arena, const struct plan *plan,
                    struct error *error) {
    int first_edge_vertex = plan->problem->n + !plan->problem->is_closed,
        n = first_edge_vertex + plan->problem->fixed_count;
    *reduction = (struct reduction){
        .plan = plan, .problem = plan->problem, .first_edge_vertex = first_edge_vertex};
    if (plan->depot_count == 0)
        return fail(error, PCBNB_ERROR_ARGUMENT, "there is no route: %s", plan->obstacle.message);
    if (!ALLOCATE(arena, reduction->cluster_of, n) || !ALLOCATE(arena, reduction->is_usable, n))
        return fail_memory(error);
    reduction->gtsp = (struct gtsp){.n = n, .cluster_of = reduction->cluster_of};
    return reduce_clusters(reduction, error);
}

bool reduction_route(const struct reduction *reduction, const int *tour, int count, int *route,
                     int *length, struct error *error) {
    int n = reduction->gtsp.n, first = 0, *is_seen = route;
    count -= count > 1 && tour[0] == tour[count - 1];
    if (count != n)
        return fail(error, PCBNB_ERROR_ROUTE, "the tour has %d vertices, but the ATSP has %d",
                    count, n);
    ZERO(is_seen, n);
    for (int i = 0; i < n; i++)
        if (is_seen[tour[i]]++)
            return fail(error, PCBNB_ERROR_ROUTE, "the tour visits vertex %d twice", tour[i] + 1);
    if (!noon_bean_route(&reduction->gtsp, tour, route))
        return fail(error, PCBNB_ERROR_ROUTE, "the tour enters a cluster more than once");
    *length = 0;
    for (int i = 0; i < reduction->gtsp.m; i++)
        if (route[i] < reduction->first_edge_vertex)
            route[(*length)++] = route[i];
    if (reduction->problem->is_closed)
        return true;
    /* A path begins after the dummy. */
    while (route[first] != reduction->problem->n)
        first++;
    for (int turn = 0; turn <= first; turn++) {
        int vertex = route[0];
        COPY(route, route + 1, *length - 1);
        route[*length - 1] = vertex;
    }
    (*length)--;
    return true;
}

static void put_matrix(struct output *output, const cost_t *atsp, int n, cost_t missing,
                       struct limits *limits) {
    for (int u = 0; u < n && !output->failure; u++) {
        if (limits_reached(limits)) {
            fail_unfinished(output->error, limits);
            return;
        }
        for (int v = 0; v < n; v++)
            put(output, "%lld%c", (long long)cost_min(atsp[cell(u, n, v)], missing),
                v + 1 < n ? ' ' : '\n');
    }
}

static bool put_atsp(struct output *output, struct reduction *reduction, struct arena *arena,
                     struct limits *limits, const struct notices *notices) {
    const problem_t *problem = reduction->problem;
    int n = reduction->gtsp.n, m = reduction->gtsp.m, *scratch;
    cost_t *costs, *atsp;
    if (!ALLOCATE(arena, scratch, 2 * n) || !ALLOCATE(arena, costs, cell(n, n, 0)) ||
        !ALLOCATE(arena, atsp, cell(n, n, 0)))
        return fail_memory(output->error);
    for (int u = 0; u < n; u++)
        for (int v = 0; v < n; v++)
            costs[cell(u, n, v)] = reduction_cost(reduction, u, v);
    reduction->gtsp.cost = costs;
    cost_t penalty = noon_bean_penalty(&reduction->gtsp), largest = 0;
    if (penalty == COST_INF)
        return fail(output->error, PCBNB_ERROR_ARGUMENT,
                    "the costs are too large for the Noon-Bean reduction");
    noon_bean(&reduction->gtsp, penalty, atsp, scratch);
    for (int64_t i = 0; i < cell(n, n, 0); i++)
        largest = cost_max(largest, atsp[i] == COST_INF ? 0 : atsp[i]);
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
    if (!problem->is_closed)
        put(output, "; vertex %d closes the path", problem->n + 1);
    if (problem->fixed_count > 0)
        put(output, "; the vertices from %d on lie on the fixed edges",
            reduction->first_edge_vertex + 1);
    put(output,
        "\nDIMENSION : %d\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n",
        n);
    put_matrix(output, atsp, n, missing, limits);
    put(output, "EOF\n");
    tell_of_lkh_limit(notices, missing);
    return true;
}

void write_atsp(struct output *output, const struct plan *plan, struct limits *limits,
                const struct notices *notices) {
    struct arena arena = {.budget = limits->budget};
    struct reduction reduction;
    if (reduction_init(&reduction, &arena, plan, output->error))
        put_atsp(output, &reduction, &arena, limits, notices);
    arena_release(&arena);
}
