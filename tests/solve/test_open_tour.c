/* The relaxations of all depots at once, against enumeration. */
#include "support/testing.h"

#include "solve/depots.h"
#include "support/rig.h"

/* PCBNB_NO_BOUND where it does not apply. */
static pcbnb_cost bound_of(const pcbnb_problem *problem) {
    struct rig rig;
    struct list_entry entry = {.bound = PCBNB_NO_BOUND};
    rig_open(&rig, problem, 1);
    struct subproblem_list list = {.plan = rig.plan,
                                   .settings = &rig.settings,
                                   .incumbent = &rig.incumbent,
                                   .team = rig.team,
                                   .entries = &entry,
                                   .count = 1,
                                   .lock = PTHREAD_MUTEX_INITIALIZER};
    struct open_tour *tour = rig.plan->depot_count > 0 ? open_tour_create(&list, true) : NULL;
    if (tour)
        assert_false(open_tour_run(tour, 1e10));
    open_tour_free(tour);
    assert_null(rig.limits.contradiction);
    assert_true(rig_close(&rig));
    return entry.bound;
}

static void it_bounds_every_tour(void **state) {
    int applied = 0, tight = 0;
    for (uint64_t seed = 0; seed < (SEEKS_RACES ? 200 : 3000); seed++) {
        struct sample sample;
        pcbnb_problem *problem;
        sample_small(&sample, seed);
        if (seed % 2) {
            sample.start = sample.start_cluster = sample.end = PCBNB_NONE;
            sample.is_closed = true;
        }
        assert_int_equal(sample_build(&sample, *state, &problem), PCBNB_OK);
        pcbnb_cost bound = bound_of(problem), optimum = sample_optimum(&sample, NULL, 0);
        assert_true(bound <= optimum);
        applied += bound != PCBNB_NO_BOUND;
        tight += bound == optimum && optimum != PCBNB_INFINITY;
        pcbnb_problem_free(problem);
    }
    assert_true(applied > 20 && tight > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_bounds_every_tour)};
    return cmocka_run_group_tests_name("open tour", tests, enter_scratch, leave_scratch);
}
