/* The bounds of the root LP, the flows and the undirected relaxation. */
#include "support/testing.h"

#include "support/drawings.h"
#include "support/solving.h"

static void the_shortest_refining_step_proves_the_bound_that_it_reports(void **state) {
    for (uint64_t seed = 1; seed <= 4; seed++) {
        pcbnb_problem *problem = banded_problem(*state, 60, 20, seed);
        struct rig rig;
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        rig_lp(&rig)->is_settled = true;
        for (int round = 0; round < 3; round++) {
            cost_t reported = rig_step(&rig, ROOT_LP, 1).bound;
            assert_in_range(reported, 1, rig_lp(&rig)->relaxation->bound + 1);
        }
        rig_close(&rig);
        pcbnb_problem_free(problem);
    }
}

enum { SEEDS = 8 };

/* Gives the method all the work that it takes, or a flow enough, after a first route. In the
 * problem's costs. */
static pcbnb_cost bound_by(const pcbnb_problem *problem, enum method_id method,
                           enum relaxation_use use) {
    struct rig rig;
    rig_open_first(&rig, problem, 1, use);
    rig_step(&rig, HEURISTIC, 1e5);
    cost_t bound = 0;
    bool is_flow = method == FLOW || method == PATTERNS, is_last = false;
    for (int steps = 0; !is_last && !subproblem_is_over(rig.subproblem) && !(is_flow && steps > 0);
         steps++) {
        struct step step = rig_step(&rig, method, is_flow ? 2e7 : 1e9);
        bound = cost_max(bound, cost_min(step.bound, subproblem_cutoff(rig.subproblem)));
        is_last = step.is_last;
    }
    bound += rig.form->offset;
    assert_true(rig_close(&rig));
    return bound;
}

/* Two groups far apart, so the degree equations alone give 8. */
static void the_root_lp_cuts_off_subtours(void **state) {
    pcbnb_problem *problem =
        parse_problem(*state, "DIMENSION: 6\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n"
                              "1 0 0\n2 1 0\n3 2 0\n4 100 0\n5 101 0\n6 102 0\n");
    assert_int_equal(bound_by(problem, ROOT_LP, FOR_BRANCHING), 204);
    assert_int_equal(bound_by(problem, ROOT_LP, FOR_PATHS), 204);
    pcbnb_problem_free(problem);
}

static void the_root_lp_is_close_to_the_optimum(void **state) {
    for (enum relaxation_use use = FOR_BRANCHING; use <= FOR_PATHS; use++) {
        double mean = 0;
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            pcbnb_problem *problem = clustered_problem(*state, 12, 3, 8, seed);
            pcbnb_cost bound = bound_by(problem, ROOT_LP, use),
                       optimum = optimum_by(*state, "dp", "none", problem);
            assert_true(bound <= optimum);
            mean += (double)bound / (double)optimum / SEEDS;
        }
        assert_true(mean > 0.98);
    }
}

/* Six discs with a hole each, and some strokes below them. */
static pcbnb_problem *washers(pcbnb_context *context, uint64_t seed, int strokes) {
    struct random random = {seed};
    char entities[1024] = "";
    for (int i = 0; i < 6; i++) {
        int x = 200 * (1 + i / 2) + random_below(&random, 100),
            y = 200 * (i % 2) + random_below(&random, 100);
        APPEND(entities, " 0 CIRCLE 10 %d 20 %d 40 40 0 CIRCLE 10 %d 20 %d 40 5", x, y, x, y);
    }
    for (int i = 0; i < strokes; i++) {
        int from = random_below(&random, 700), to = random_below(&random, 700);
        APPEND(entities, " 0 LINE 10 %d 20 %d 11 %d 21 %d", from, -60 - 20 * i, to, -69 - 20 * i);
    }
    return drawing(context, entities);
}

static double mean_strength(pcbnb_context *context, enum method_id method, int strokes) {
    double mean = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        pcbnb_problem *problem = washers(context, seed, strokes);
        pcbnb_cost bound = bound_by(problem, method, FOR_PATHS),
                   optimum = optimum_by(context, "dp", "none", problem);
        assert_true(bound <= optimum);
        mean += (double)bound / (double)optimum / SEEDS;
    }
    return mean;
}

static void the_flows_are_close_to_the_optimum(void **state) {
    for (int strokes = 0; strokes <= 4; strokes += 4) {
        assert_true(mean_strength(*state, FLOW, strokes) > 0.95);
        assert_true(mean_strength(*state, PATTERNS, strokes) > 0.97);
    }
}

static void the_undirected_relaxation_is_close_to_the_optimum(void **state) {
    assert_true(mean_strength(*state, UNDIRECTED, 4) > 0.99);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shortest_refining_step_proves_the_bound_that_it_reports),
        cmocka_unit_test(the_root_lp_cuts_off_subtours),
        cmocka_unit_test(the_root_lp_is_close_to_the_optimum),
        cmocka_unit_test(the_flows_are_close_to_the_optimum),
        cmocka_unit_test(the_undirected_relaxation_is_close_to_the_optimum),
    };
    return cmocka_run_group_tests_name("relaxations", tests, enter_scratch, leave_scratch);
}
