/* What works on coordinates with no matrix: neighbour lists, the 1-tree bound and the heuristic. */
#include "support/testing.h"

#include "base/random.h"
#include "bound/one_tree.h"
#include "support/rig.h"

#include <stdio.h>
#include <stdlib.h>

struct plane {
    struct rig rig;
    struct neighbourhood *neighbourhood;
};

/* Of the first depot, which is the only one if there is a start. */
static bool plane_open(struct plane *plane, const pcbnb_problem *problem) {
    struct rig *rig = &plane->rig;
    rig_open(rig, problem, 1);
    plane->neighbourhood =
        rig->plan->depot_count == 1 && rig_choose_depot(rig, 0, false) && rig->form->length > 2
            ? neighbourhood_create(rig->form, &rig->limits)
            : NULL;
    return plane->neighbourhood;
}

static void plane_close(struct plane *plane) {
    arena_owner_free(plane->neighbourhood);
    assert_true(rig_close(&plane->rig));
}

/* In clumps, and some on top of each other. */
static pcbnb_problem *scatter(pcbnb_context *context, const char *metric, int n, uint64_t seed) {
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

static void each_list_begins_with_the_nearest(void **state) {
    static const char *const metrics[] = {"EUC_2D",  "EUC_3D", "MAN_2D", "MAX_3D",
                                          "CEIL_2D", "ATT",    "GEO",    "GEOM"};
    for (int i = 0; i < COUNT_OF(metrics); i++) {
        pcbnb_problem *problem = scatter(*state, metrics[i], 300, (uint64_t)i);
        struct plane plane;
        assert_true(plane_open(&plane, problem));
        for (int u = 1; plane.rig.form && plane.neighbourhood && u < plane.rig.form->n; u++) {
            const struct near *near = plane.neighbourhood->near[u];
            cost_t least = COST_INF;
            for (int v = 1; v < plane.rig.form->n; v++)
                least = v == u ? least : cost_min(least, form_distance(plane.rig.form, u, v));
            near += near->slot == 0;
            assert_int_equal(form_distance(plane.rig.form, u, near->slot), least);
        }
        plane_close(&plane);
        pcbnb_problem_free(problem);
    }
}

/* In the problem's costs, or PCBNB_NO_BOUND where it does not apply. */
static pcbnb_cost one_tree_bound(const pcbnb_problem *problem, work_t work) {
    struct plane plane;
    pcbnb_cost bound = PCBNB_NO_BOUND;
    if (plane_open(&plane, problem) && one_tree_applies(plane.rig.form)) {
        struct one_tree *tree = one_tree_create(plane.neighbourhood, &plane.rig.limits);
        for (int step = 0; step < 3 && one_tree_can_ascend(tree); step++)
            assert_true(one_tree_ascend(tree, work));
        bound = tree->bound + plane.rig.form->offset;
        arena_owner_free(tree);
    }
    plane_close(&plane);
    return bound;
}

static void the_one_tree_never_passes_the_optimum(void **state) {
    int tried = 0;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        struct sample sample;
        pcbnb_problem *problem;
        bool is_medium = seed % 20 == 0;
        (is_medium ? sample_medium : sample_small)(&sample, seed);
        if (!sample.has_points || sample.fixed_count > 0)
            continue;
        sample_build(&sample, *state, &problem);
        pcbnb_cost bound = one_tree_bound(problem, 1e5);
        tried += bound != PCBNB_NO_BOUND;
        if (bound > (is_medium ? trial_reference(&sample) : sample_optimum(&sample, NULL, 0)))
            assert_no_fault(&sample, "the 1-tree is above the optimum");
        pcbnb_problem_free(problem);
    }
    assert_true(tried > 100);
}

/* Clumps are where a sparse graph misses edges. */
static void the_one_tree_is_true_and_close_on_clumps(void **state) {
    for (uint64_t seed = 0; seed < 3; seed++) {
        pcbnb_problem *problem = scatter(*state, "EUC_2D", 90, seed);
        pcbnb_cost bound = one_tree_bound(problem, 2e7), optimum = optimum_of(*state, problem);
        assert_in_range(bound, optimum - optimum / 10, optimum);
    }
}

/* A required direction is left at the far end of its stroke, which is no point of its own slot. */
static void the_one_tree_is_true_on_open_strokes(void **state) {
    static const char strokes[] =
        "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n1\n20\n0\n11\n1000\n21\n0\n"
        "0\nLINE\n10\n1000\n20\n30\n11\n1\n21\n30\n0\nCIRCLE\n10\n1005\n20\n15\n40\n2\n0\nENDSEC\n0"
        "\nEOF\n";
    int bounded = 0;
    for (int choice = 0; choice < 13 * 13; choice++) {
        pcbnb_problem *problem = parse_problem(*state, strokes);
        int a = choice / 13 % problem->n, b = choice % 13 % problem->n;
        pcbnb_problem_require(*state, problem, a);
        if (problem->clusters.of[a] != problem->clusters.of[b])
            pcbnb_problem_require(*state, problem, b);
        pcbnb_cost bound = one_tree_bound(problem, 1e5);
        bounded += bound > 0;
        assert_true(bound <= optimum_of(*state, problem));
    }
    assert_true(bounded > 0);
}

static void a_large_ordered_problem_needs_no_matrix(void **state) {
    enum { VERTICES = 6000, CLUSTERS = 1500 };
    static int cluster_of[VERTICES];
    pcbnb_problem *problem = scatter(*state, "EUC_2D", VERTICES, 1);
    pcbnb_result *result;
    pcbnb_cost cost;
    for (int v = 0; v < VERTICES; v++)
        cluster_of[v] = v == 0 ? PCBNB_NONE : v % CLUSTERS;
    pcbnb_problem_set_clusters(*state, problem, CLUSTERS, cluster_of, NULL);
    for (int c = 0; c + 7 < CLUSTERS; c += 3)
        pcbnb_problem_add_order(*state, problem, c + 7, c);
    pcbnb_set_memory_limit(*state, 60 << 20);
    pcbnb_set_gap(*state, 1e9);
    assert_int_equal(pcbnb_solve(*state, problem, &result), PCBNB_OK);
    assert_int_equal(pcbnb_route_check(*state, problem, pcbnb_result_route(result),
                                       pcbnb_result_length(result), &cost),
                     PCBNB_OK);
    assert_int_equal(cost, pcbnb_result_cost(result));
    assert_in_range(pcbnb_result_bound(result), 1, cost);
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_list_begins_with_the_nearest),
        cmocka_unit_test(the_one_tree_never_passes_the_optimum),
        cmocka_unit_test(the_one_tree_is_true_and_close_on_clumps),
        cmocka_unit_test(the_one_tree_is_true_on_open_strokes),
        cmocka_unit_test(a_large_ordered_problem_needs_no_matrix),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
