/* The bounds of the root LP and of the core relaxation. */
#include "support/testing.h"

#include "method/root_lp.h"
#include "support/solving.h"

static void the_shortest_refining_step_proves_the_bound_that_it_reports(void **state) {
    for (uint64_t seed = 1; seed <= 4; seed++) {
        pcbnb_problem *problem = banded_problem(*state, 60, 20, seed);
        struct rig rig;
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        root_lp_begin_refining(scheduler_find(rig.scheduler, &root_lp_method));
        for (int round = 0; round < 3; round++) {
            cost_t reported = rig_step(&rig, &root_lp_method, 1).bound;
            assert_in_range(reported, 1, rig.common->lp.relaxation->bound + 1);
        }
        rig_close(&rig);
        pcbnb_problem_free(problem);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shortest_refining_step_proves_the_bound_that_it_reports),
    };
    return cmocka_run_group_tests_name("relaxations", tests, enter_scratch, leave_scratch);
}
