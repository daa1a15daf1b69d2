/* Looks for a vertex or a cluster that is cut off. */
#include "model/plan.h"

/* A cluster, or one vertex with NONE for its cluster. Every route has visits in it and outside it.
 */
struct group {
    const int *members;
    int size, cluster;
};

/* A path need not enter the group where it may begin, nor leave the one where it may end. */
static bool is_cut_off(const problem_t *problem, struct group group, bool is_entering) {

    for (int i = 0; i < group.size; i++) {
        int v = group.members[i];
        if (!problem->is_closed && (is_entering ? problem_may_start(problem, v)
                                                : problem->end == NONE || problem->end == v))
            return false;
        for (int other = 0; other < problem->n; other++)
            if (other != v &&
                (group.cluster == NONE || problem->clusters.of[other] != group.cluster) &&
                problem_arc(problem, is_entering ? other : v, is_entering ? v : other) != COST_INF)
                return false;
    }
    return true;
}

bool find_missing_arc(struct plan *plan) {
    const problem_t *problem = plan->problem;
    const struct clustering *clusters = &problem->clusters;
    int length = problem_route_length(problem);
    for (int turn = 0; turn < 2 && problem->matrix; turn++) {
        const char *verb = turn == 0 ? "enters" : "leaves";
        for (int v = 0; v < problem->n; v++) {
            int c = clusters->of[v];
            bool is_certain = problem_forces(problem, v) ||
                              (c != NONE && clusters->visits[c] == plan_cluster_size(plan, c));
            if (is_certain && length > 1 &&
                is_cut_off(problem, (struct group){&v, 1, NONE}, turn == 0))
                return !fail(&plan->obstacle, PCBNB_ERROR_ROUTE, "no arc %s vertex %s", verb,
                             vertex_name(problem, v).text);
        }
        for (int c = 0; c < clusters->count; c++) {
            struct group group = {plan->members + plan->first_member[c], plan_cluster_size(plan, c),
                                  c};
            if (clusters->visits[c] > 0 && clusters->visits[c] < length &&
                is_cut_off(problem, group, turn == 0))
                return !fail(&plan->obstacle, PCBNB_ERROR_ROUTE, "no arc %s cluster %s", verb,
                             cluster_name(problem, c).text);
        }
    }
    return false;
}
