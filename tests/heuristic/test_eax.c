/* The genetic search for plain symmetric tours. */
#include "support/testing.h"

#include "heuristic/eax.h"
#include "support/solving.h"

/* A child that was no tour would fail the route checker, or end the population far from the
 * optimum. */
static void it_finds_the_optimum_of_clumps(void **state) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        struct rig rig;
        pcbnb_cost optimum =
            optimum_by(*state, "cut", "auto", clumped_problem(*state, "EUC_2D", 130, seed));
        pcbnb_problem *problem = clumped_problem(*state, "EUC_2D", 130, seed);
        rig_open(&rig, problem, 1);
        rig_choose_depot(&rig, 0, seed % 2);
        struct tour_model *model = tour_model_create(rig.form, &rig.limits);
        assert_true(eax_applies(model));
        struct eax *eax = eax_create(rig.subproblem, model, seed);
        for (work_t work = 0; work < 2e9 && rig.incumbent.cost > optimum;)
            work += eax_step(eax);
        assert_int_equal(rig.incumbent.cost, optimum);
        arena_owner_free(eax);
        tour_model_free(model);
        assert_true(rig_close(&rig));
        pcbnb_problem_free(problem);
    }
}

static void a_path_from_a_start_is_not_symmetric(void **state) {
    struct rig rig;
    pcbnb_problem *problem = clumped_problem(*state, "EUC_2D", 130, 0);
    pcbnb_problem_set_path(problem);
    rig_open(&rig, problem, 1);
    rig_choose_depot(&rig, 0, false);
    struct tour_model *model = tour_model_create(rig.form, &rig.limits);
    assert_false(eax_applies(model));
    tour_model_free(model);
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_finds_the_optimum_of_clumps),
        cmocka_unit_test(a_path_from_a_start_is_not_symmetric),
    };
    return cmocka_run_group_tests_name("eax", tests, enter_scratch, leave_scratch);
}
