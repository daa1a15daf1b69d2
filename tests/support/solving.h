/* Problems and assertions for the tests of engines, methods and bounds. */
#ifndef SUPPORT_SOLVING_H
#define SUPPORT_SOLVING_H

#include "support/testing.h"

#include "base/random.h"
#include "support/rig.h"

#include <stdio.h>
#include <stdlib.h>

/* A tour from vertex 0. The points lie in clumps, and some on top of each other. */
static inline pcbnb_problem *clumped_problem(pcbnb_context *context, const char *metric, int n,
                                             uint64_t seed) {
    struct random random = {seed};
    size_t size = 100 + 40 * (size_t)n;
    char *text = malloc(size);
    int used = snprintf(text, size, "DIMENSION: %d\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n", n,
                        metric);
    bool is_angle = metric[0] == 'G';
    for (int v = 1; v <= n; v++) {
        int x = 30 * random_below(&random, 3), y = 40 * random_below(&random, 4),
            zoom = is_angle ? 1 : 100;
        x = zoom * x + random_below(&random, zoom * 20);
        y = zoom * y + random_below(&random, zoom * 20);
        used +=
            snprintf(text + used, size - (size_t)used,
                     strstr(metric, "3D") ? "%d %d %d %d\n" : "%d %d %d\n", v, x, y, v * 7 % 500);
    }
    pcbnb_problem *problem = parse_problem(context, text);
    pcbnb_problem_set_start(context, problem, 0);
    free(text);
    return problem;
}

/* A tour from vertex 0 through `m` more clusters of `size` nearby points. Costs are Manhattan
 * distances plus a little noise, so they are asymmetric. The order has `pairs` pairs or fewer. */
static inline pcbnb_problem *clustered_problem(pcbnb_context *context, int m, int size, int pairs,
                                               uint64_t seed) {
    enum { MOST_POINTS = 64 };
    static pcbnb_cost costs[MOST_POINTS * MOST_POINTS];
    int n = 1 + m * size, x[MOST_POINTS] = {0}, y[MOST_POINTS] = {0}, cluster_of[MOST_POINTS] = {0};
    struct random random = {hash_mix(seed)};
    pcbnb_problem *problem;
    assert_true(n <= MOST_POINTS);
    for (int v = 1; v < n; v++) {
        cluster_of[v] = 1 + (v - 1) / size;
        bool is_first = cluster_of[v] != cluster_of[v - 1];
        x[v] = is_first ? random_below(&random, 1000) : x[v - 1] + random_below(&random, 200) - 100;
        y[v] = is_first ? random_below(&random, 1000) : y[v - 1] + random_below(&random, 200) - 100;
    }
    for (int u = 0; u < n; u++)
        for (int v = 0; v < n; v++)
            costs[u * n + v] = abs(x[u] - x[v]) + abs(y[u] - y[v]) + random_below(&random, 50);
    assert_int_equal(pcbnb_problem_new(context, n, costs, 0, &problem), PCBNB_OK);
    assert_int_equal(pcbnb_problem_set_clusters(context, problem, m + 1, cluster_of, NULL),
                     PCBNB_OK);
    pcbnb_problem_set_start(context, problem, 0);
    for (int i = 0; i < pairs; i++) {
        int before = 1 + random_below(&random, m - 1);
        pcbnb_problem_add_order(context, problem, before,
                                before + 1 + random_below(&random, m - before));
    }
    return problem;
}

/* Like optimum_of. The context keeps the algorithm and the bound. */
static inline pcbnb_cost optimum_by(pcbnb_context *context, const char *algorithm,
                                    const char *bound, pcbnb_problem *problem) {
    pcbnb_set_algorithm(context, algorithm);
    pcbnb_set_bound(context, bound);
    return optimum_of(context, problem);
}

/* Also closes the rig. */
static inline void assert_proved(struct rig *rig, pcbnb_cost optimum) {
    assert_int_equal(rig->incumbent.result->cost, optimum);
    assert_int_equal(rig->incumbent.result->bound, optimum);
    rig_close(rig);
}

#endif
