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
