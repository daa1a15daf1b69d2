/* Your own branch-and-bound for the ATSP, on the assignment bound and one workspace. */
#include <pcbnb.h>
#include <stdio.h>

enum { N = 14 };

struct search {
    pcbnb_workspace *workspace; /* the assignment with the path's first arcs forced */
    int is_visited[N];
    pcbnb_cost best;
};

/* The path from vertex 0 has `depth` arcs, and ends at `last`. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void extend(struct search *search, int depth, int last, pcbnb_cost bound) {
    if (depth == N - 1) { /* only the arc home is left, so the assignment is a tour */
        search->best = bound;
        return;
    }
    for (int next = 1; next < N; next++) {
        if (search->is_visited[next])
            continue;
        pcbnb_assignment_mark(search->workspace); /* only the first, in main, can fail */
        pcbnb_assignment_force(search->workspace, last, next, &bound);
        search->is_visited[next] = 1;
        if (bound < search->best)
            extend(search, depth + 1, next, bound);
        search->is_visited[next] = 0;
        pcbnb_assignment_undo(search->workspace, &bound);
    }
}

static pcbnb_cost solver_optimum(const pcbnb_cost *costs) {
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem = NULL;
    pcbnb_result *result = NULL;
    pcbnb_cost cost = PCBNB_INFINITY;
    if (context && !pcbnb_problem_new(context, N, costs, 0, &problem) &&
        !pcbnb_solve(context, problem, &result))
        cost = pcbnb_result_cost(result);
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return cost;
}

int main(void) {
    struct search search = {.workspace = pcbnb_workspace_new(N), .best = PCBNB_INFINITY};
    pcbnb_cost costs[N * N], bound;
    for (int i = 0; i < N * N; i++)
        costs[i] = i * i * 31 % 97;
    if (search.workspace && !pcbnb_assignment(search.workspace, N, costs, &bound) &&
        !pcbnb_assignment_mark(search.workspace)) {
        extend(&search, 0, 0, bound);
        printf("bound %lld, optimum %lld; the solver %s\n", (long long)bound,
               (long long)search.best, search.best == solver_optimum(costs) ? "agrees" : "differs");
    }
    pcbnb_workspace_free(search.workspace);
    return search.best == PCBNB_INFINITY;
}
