/* The 1-tree bound, which works on coordinates with no matrix. */
#include "support/testing.h"

#include "bound/one_tree.h"
#include "support/solving.h"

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

/* In the problem's costs, or PCBNB_NO_BOUND where it does not apply. */
static pcbnb_cost one_tree_bound(const pcbnb_problem *problem, work_t work) {
    struct plane plane;
    pcbnb_cost bound = PCBNB_NO_BOUND;
    if (plane_open(&plane, problem) && one_tree_applies(plane.rig.form)) {
        struct one_tree *tree = one_tree_create(plane.neighbourhood, &plane.rig.limits, NULL);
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
        pcbnb_problem *problem = clumped_problem(*state, "EUC_2D", 90, seed);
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

/* Two rows of four points. A spanning tree crosses between them once, at 300, and a tour twice. */
static void the_multipliers_lift_the_one_tree_to_the_tour(void **state) {
    pcbnb_problem *problem = parse_problem(
        *state, "DIMENSION: 8\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n"
                "1 100 0\n2 0 0\n3 200 0\n4 300 0\n5 0 300\n6 100 300\n7 200 300\n8 300 300\n");
    pcbnb_problem_set_start(*state, problem, 0);
    assert_in_range(one_tree_bound(problem, 1e6), 1190, 1200);
    assert_int_equal(optimum_of(*state, problem), 1200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_one_tree_never_passes_the_optimum),
        cmocka_unit_test(the_one_tree_is_true_and_close_on_clumps),
        cmocka_unit_test(the_one_tree_is_true_on_open_strokes),
        cmocka_unit_test(the_multipliers_lift_the_one_tree_to_the_tour),
    };
    return cmocka_run_group_tests_name("1-tree", tests, enter_scratch, leave_scratch);
}
