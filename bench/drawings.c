/* drawings SECONDS FILE...: the travel of each drawing, beside that of its order as drawn and of
 * always going on to the nearest pierce point that may come next. */
#include "base/memory.h"
#include "pcbnb.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static pcbnb_cost nearest_neighbour(const pcbnb_problem *problem) {
    static int
        waiting[PCBNB_MAX_VERTICES]; /* by contour: for so many inside it, or -1 once it is cut */
    int contours = pcbnb_problem_contours(problem), at = 0;
    pcbnb_cost travel = 0;
    ZERO(waiting, contours);
    for (int i = 0; i < contours * contours; i++)
        waiting[i % contours] += pcbnb_problem_has_order(problem, i / contours, i % contours);
    for (int step = 0; step < contours; step++) {
        int next = 0;
        for (int v = 1; v < pcbnb_problem_vertices(problem); v++)
            if (waiting[pcbnb_problem_cluster_of(problem, v)] == 0 &&
                (next == 0 ||
                 pcbnb_problem_cost(problem, at, v) < pcbnb_problem_cost(problem, at, next)))
                next = v;
        travel += pcbnb_problem_cost(problem, at, next);
        at = next;
        for (int outer = 0; outer < contours; outer++)
            waiting[outer] -=
                pcbnb_problem_has_order(problem, pcbnb_problem_cluster_of(problem, at), outer);
        waiting[pcbnb_problem_cluster_of(problem, at)] = -1;
    }
    return travel + pcbnb_problem_cost(problem, at, 0);
}

static double saving(double travel, double other) {
    return other > 0 ? round(1000 * (1 - travel / other)) / 10 + 0.0 : 0;
}

static int measure(pcbnb_context *context, const char *path) {
    pcbnb_problem *problem;
    pcbnb_result *result = NULL;
    int has_failed =
        pcbnb_problem_read(context, path, &problem) || pcbnb_solve(context, problem, &result);
    if (has_failed) {
        fprintf(stderr, "%s\n", pcbnb_message(context));
    } else {
        double unit = pow(10, pcbnb_problem_decimals(problem)),
               travel = (double)pcbnb_result_cost(result) / unit;
        printf("%-40s %8d %10.2f %6.1f%% %7.2f %8.1f%% %8.1f%%\n", pcbnb_problem_name(problem),
               pcbnb_problem_contours(problem), travel, pcbnb_result_gap(result),
               pcbnb_result_seconds(result), saving(travel, pcbnb_problem_drawn_travel(problem)),
               saving(travel, (double)nearest_neighbour(problem) / unit));
    }
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
    return has_failed;
}

int main(int count, char **arguments) {
    pcbnb_context *context = pcbnb_context_new();
    int has_failed =
        count < 3 || !context || pcbnb_set_time_limit(context, strtod(arguments[1], NULL));
    if (has_failed)
        fputs("usage: drawings SECONDS FILE...\n", stderr);
    else
        printf("%-40s %8s %10s %7s %7s %9s %9s\n", "saved against", "contours", "travel", "gap",
               "seconds", "drawn", "nearest");
    for (int i = 2; i < count && !has_failed; i++)
        has_failed = measure(context, arguments[i]);
    pcbnb_context_free(context);
    return has_failed;
}
