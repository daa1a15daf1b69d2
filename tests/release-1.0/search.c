/* Your own branch-and-bound for the ATSP, on the assignment bound. It allocates nothing as it runs.
 */
#include <pcbnb.h>
#include <stdio.h>

enum { N = 14 };

struct search {
    pcbnb_workspace *levels[N]; /* the assignment with the path's first arcs forced */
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
        pcbnb_assignment_copy(search->levels[depth + 1], search->levels[depth]);
        pcbnb_assignment_force(search->levels[depth + 1], last, next, &bound);
        search->is_visited[next] = 1;
        if (bound < search->best)
            extend(search, depth + 1, next, bound);
        search->is_visited[next] = 0;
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
    struct search search = {.best = PCBNB_INFINITY};
    pcbnb_cost costs[N * N], bound;
    int has_memory = 1;
    for (int i = 0; i < N * N; i++)
        costs[i] = i * i * 31 % 97;
    for (int depth = 0; depth < N; depth++)
        has_memory &= (search.levels[depth] = pcbnb_workspace_new(N)) != NULL;
    if (has_memory && pcbnb_assignment(search.levels[0], N, costs, &bound) == PCBNB_OK) {
        extend(&search, 0, 0, bound);
        printf("bound %lld, optimum %lld; the solver %s\n", (long long)bound,
               (long long)search.best, search.best == solver_optimum(costs) ? "agrees" : "differs");
    }
    for (int depth = 0; depth < N; depth++)
        pcbnb_workspace_free(search.levels[depth]);
    return search.best == PCBNB_INFINITY;
}
