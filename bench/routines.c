/* Times the matrix routines on uniform random costs, and the reading of a file if one is given. */
#include "base/limits.h"
#include "base/random.h"
#include "pcbnb.h"

#include <stdio.h>

enum { LARGEST = 1000, ROUNDS = 20 };

static pcbnb_cost costs[LARGEST * LARGEST];

static void time_routines(pcbnb_workspace *workspace, int n) {
    struct random random = {1};
    double seconds[3] = {0};
    pcbnb_cost value;
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < n * n; i++)
            costs[i] = random_below(&random, 1000000);
        double started = clock_seconds();
        pcbnb_assignment(workspace, n, costs, &value);
        double assigned = clock_seconds();
        pcbnb_assignment_forbid(workspace, 0, pcbnb_assignment_columns(workspace)[0], &value);
        double reassigned = clock_seconds();
        pcbnb_arborescence(workspace, n, costs, 0, NULL, &value);
        seconds[0] += assigned - started;
        seconds[1] += reassigned - assigned;
        seconds[2] += clock_seconds() - reassigned;
    }
    printf("%6d %12.3f %12.3f %14.3f\n", n, 1e3 * seconds[0] / ROUNDS, 1e3 * seconds[1] / ROUNDS,
           1e3 * seconds[2] / ROUNDS);
}

static int time_reading(const char *path) {
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem = NULL;
    double started = clock_seconds();
    int has_failed = !context || pcbnb_problem_read(context, path, &problem);
    printf("%.1f\n", 1e3 * (clock_seconds() - started));
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return has_failed;
}

int main(int count, char **arguments) {
    if (count > 1)
        return time_reading(arguments[1]);
    pcbnb_workspace *workspace = pcbnb_workspace_new(LARGEST);
    if (!workspace)
        return 1;
    printf("%6s %12s %12s %14s   (mean milliseconds)\n", "n", "assignment", "re-solve",
           "arborescence");
    time_routines(workspace, 100);
    time_routines(workspace, LARGEST);
    pcbnb_workspace_free(workspace);
    return 0;
}
