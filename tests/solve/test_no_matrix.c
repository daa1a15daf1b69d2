/* A solve on coordinates whose matrix would not fit in the memory limit. */
#include "support/testing.h"

#include "support/solving.h"

static void a_large_ordered_problem_needs_no_matrix(void **state) {
    enum { VERTICES = 6000, CLUSTERS = 1500 };
    static int cluster_of[VERTICES];
    pcbnb_problem *problem = clumped_problem(*state, "EUC_2D", VERTICES, 1);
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
        cmocka_unit_test(a_large_ordered_problem_needs_no_matrix),
    };
    return cmocka_run_group_tests_name("no matrix", tests, enter_scratch, leave_scratch);
}
