/* How strong each bound is. A bound of 0 is valid, and would pass a comparison with enumeration. */
#include "support/testing.h"

#include "bound/cheapest_arcs.h"
#include "support/solving.h"

enum { SEEDS = 10 };

/* By a name of pcbnb_bound_new, "cheapest-arcs" or "tree". */
static pcbnb_cost bound_of(pcbnb_context *context, const pcbnb_problem *problem, const char *name) {
    pcbnb_cost value;
    bool is_tree = strcmp(name, "tree") == 0;
    if (is_tree || strcmp(name, "cheapest-arcs") == 0) {
        struct rig rig;
        rig_open(&rig, problem, 1);
        rig_choose_depot(&rig, 0, true);
        value = (is_tree ? spanning_tree_bound : cheapest_arcs_bound)(rig.subproblem) +
                rig.form->offset;
        rig_close(&rig);
        return value;
    }
    pcbnb_bound *bound;
    assert_int_equal(pcbnb_bound_new(context, problem, name, &bound), PCBNB_OK);
    assert_int_equal(pcbnb_bound_prefix(context, bound, NULL, 0, &value), PCBNB_OK);
    pcbnb_bound_free(bound);
    return value;
}

/* The cycles 0 1 2 and 3 4 5 cost 6 and 15. The best tour is 0 1 2 3 4 5, at 1 + 2 + 20 + 4 + 5 +
 * 30 = 62. The cheapest arborescence is that tour less its last arc, and 3 is the cheapest way
 * back. */
static void two_cycles_have_known_bounds(void **state) {
    static const pcbnb_cost costs[6][6] = {{0, 1, 99, 99, 99, 99}, {99, 0, 2, 99, 99, 99},
                                           {3, 99, 0, 20, 99, 99}, {99, 99, 99, 0, 4, 99},
                                           {99, 99, 99, 99, 0, 5}, {30, 99, 99, 6, 99, 0}};
    static const struct {
        const char *name;
        pcbnb_cost value;
    } cases[] = {{"cheapest-arcs", 21}, {"ap-h1", 21},    {"ap-nb", 21},   {"msap-h1", 35},
                 {"msap-nb", 35},       {"atsp-h1", 62},  {"atsp-nb", 62}, {"subset", 62},
                 {"dual", 62},          {"patterns", 62}, {"tree", 35}};
    pcbnb_problem *problem;
    assert_int_equal(pcbnb_problem_new(*state, 6, (const pcbnb_cost *)costs, 0, &problem),
                     PCBNB_OK);
    pcbnb_problem_set_start(*state, problem, 0);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pcbnb_cost value = bound_of(*state, problem, cases[i].name);
        if (value != cases[i].value)
            fail_msg("%s gives %lld", cases[i].name, (long long)value);
    }
    pcbnb_problem_free(problem);
}

static void the_noon_bean_tour_is_exact_without_an_order(void **state) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        pcbnb_problem *problem = clustered_problem(*state, 7, 3, 0, seed);
        pcbnb_cost bound = bound_of(*state, problem, "atsp-nb");
        assert_int_equal(bound, optimum_by(*state, "dp", "none", problem));
    }
}

static void a_tighter_relaxation_gives_a_higher_bound(void **state) {
    static const char *const pairs[][2] = {{"cheapest-arcs", "ap-h1"}, {"cheapest-arcs", "msap-h1"},
                                           {"ap-h1", "atsp-h1"},       {"ap-h2", "atsp-h2"},
                                           {"ap-nb", "atsp-nb"},       {"msap-h1", "atsp-h1"},
                                           {"msap-h2", "atsp-h2"},     {"msap-nb", "atsp-nb"},
                                           {"atsp-h1", "atsp-nb"},     {"atsp-h2", "atsp-nb"},
                                           {"ap-h1", "dual"}};
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        int higher = 0;
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            pcbnb_problem *problem = clustered_problem(*state, 7, 3, 3, seed);
            pcbnb_cost weak = bound_of(*state, problem, pairs[i][0]),
                       strong = bound_of(*state, problem, pairs[i][1]);
            if (weak > strong)
                fail_msg("seed %d: %s is above %s", (int)seed, pairs[i][0], pairs[i][1]);
            higher += strong > weak;
            pcbnb_problem_free(problem);
        }
        if (higher < SEEDS / 2)
            fail_msg("%s is seldom above %s", pairs[i][1], pairs[i][0]);
    }
}

/* The share is of the gap between no bound and the optimum. Each floor is 0.03 to 0.06 below the
 * mean that was measured. */
static void each_bound_closes_its_share_of_the_gap(void **state) {
    static const struct {
        const char *name;
        double floor;
    } cases[] = {{"cheapest-arcs", 0.29}, {"ap-nb", 0.03},   {"ap-h1", 0.46},   {"ap-h2", 0.46},
                 {"msap-nb", 0.4},        {"msap-h1", 0.4},  {"msap-h2", 0.37}, {"atsp-nb", 0.78},
                 {"atsp-h1", 0.64},       {"atsp-h2", 0.51}, {"subset", 0.95},  {"dual", 0.95},
                 {"patterns", 0.96},      {"tree", 0.33}};
    double means[COUNT_OF(cases)] = {0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        pcbnb_problem *problem = clustered_problem(*state, 11, 3, 6, seed);
        pcbnb_cost trivial = bound_of(*state, problem, "none"),
                   optimum =
                       optimum_by(*state, "dp", "none", clustered_problem(*state, 11, 3, 6, seed));
        for (int i = 0; i < COUNT_OF(cases); i++) {
            pcbnb_cost bound = bound_of(*state, problem, cases[i].name);
            assert_true(bound <= optimum);
            means[i] += (double)(bound - trivial) / (double)(optimum - trivial) / SEEDS;
        }
        pcbnb_problem_free(problem);
    }
    for (int i = 0; i < COUNT_OF(cases); i++)
        if (means[i] < cases[i].floor)
            fail_msg("%s closes %.3f of the gap", cases[i].name, means[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_cycles_have_known_bounds),
        cmocka_unit_test(the_noon_bean_tour_is_exact_without_an_order),
        cmocka_unit_test(a_tighter_relaxation_gives_a_higher_bound),
        cmocka_unit_test(each_bound_closes_its_share_of_the_gap),
    };
    return cmocka_run_group_tests_name("strength of bounds", tests, enter_scratch, leave_scratch);
}
