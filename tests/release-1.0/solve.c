/* Builds a small problem in memory, and solves it. */
#include <pcbnb.h>
#include <stdio.h>

static void report(const pcbnb_result *state, void *user) {
    (void)user;
    printf("found a route of cost %lld\n", (long long)pcbnb_result_cost(state));
}

int main(void) {
    static const pcbnb_cost costs[5][5] = {
        {0, 1, 9, 7, 8}, {9, 0, 0, 1, 2}, {6, 0, 0, 5, 5}, {1, 4, 3, 0, 0}, {3, 2, 6, 0, 0}};
    static const int cluster_of[5] = {0, 1, 1, 2, 2};
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem = NULL;
    pcbnb_result *result = NULL;
    if (!context)
        return 1;
    pcbnb_on_route(context, report, NULL);

    /* From vertex 0, through one vertex of cluster 2, then one of cluster 1, and back. */
    int has_failed = pcbnb_problem_new(context, 5, &costs[0][0], 0, &problem) ||
                     pcbnb_problem_set_clusters(context, problem, 3, cluster_of, NULL) ||
                     pcbnb_problem_set_start(context, problem, 0) ||
                     pcbnb_problem_add_order(context, problem, 2, 1) ||
                     pcbnb_solve(context, problem, &result);
    if (has_failed) {
        fprintf(stderr, "%s\n", pcbnb_message(context));
    } else {
        printf("%s, cost %lld:", pcbnb_status_name(pcbnb_result_status(result)),
               (long long)pcbnb_result_cost(result));
        for (int i = 0; i < pcbnb_result_length(result); i++)
            printf(" %d", pcbnb_result_route(result)[i]);
        printf("\n");
    }
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return has_failed;
}
