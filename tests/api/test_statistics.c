/* The statistics of a solve, as a caller sees them. */
#include "support/testing.h"

#include "support/solving.h"

#include <limits.h>

static void count_route(const pcbnb_result *state, void *user) {
    (void)state;
    ++*(uint64_t *)user;
}

/* Of a problem whose root LP leaves a gap. */
static pcbnb_result *solve_by(pcbnb_context *context, const char *algorithm, int threads) {
    pcbnb_problem *problem = banded_problem(context, 18, 7, 2);
    pcbnb_result *result;
    pcbnb_set_algorithm(context, algorithm);
    pcbnb_set_bound(context, strcmp(algorithm, "dp") == 0    ? "none"
                             : strcmp(algorithm, "bnb") == 0 ? "ap-h1"
                                                             : "auto");
    pcbnb_set_threads(context, threads);
    assert_int_equal(pcbnb_solve(context, problem, &result), PCBNB_OK);
    pcbnb_problem_free(problem);
    return result;
}

static void the_methods_add_up_to_the_result(void **state) {
    static const char *const algorithms[] = {"auto", "cut", "bnb", "dp"};
    for (int run = 0; run < 2 * COUNT_OF(algorithms); run++) {
        uint64_t reported = 0, nodes, routes, all_nodes = 0, all_routes = 0;
        double seconds, all_seconds = 0;
        int provers = 0, threads = 1 + run % 2;
        const char *name;
        pcbnb_on_route(*state, count_route, &reported);
        pcbnb_result *result = solve_by(*state, algorithms[run / 2], threads);
        pcbnb_on_route(*state, NULL, NULL);
        assert_non_null(pcbnb_result_proved_by(result));
        for (int i = 0; (name = pcbnb_result_method(result, i, &seconds, &nodes, &routes)); i++) {
            all_seconds += seconds;
            all_nodes += nodes;
            all_routes += routes;
            provers += strcmp(name, pcbnb_result_proved_by(result)) == 0;
        }
        assert_true(all_nodes > 0 && all_routes > 0);
        assert_int_equal(all_nodes, pcbnb_result_nodes(result));
        assert_int_equal(all_routes, reported);
        assert_int_equal(provers, 1);

        /* These are parts of one interval, so they hold at any speed. */
        double whole = pcbnb_result_seconds(result), serial = pcbnb_result_serial_seconds(result);
        assert_true(all_seconds > 0 && all_seconds <= whole);
        assert_true(pcbnb_result_seconds_to_best(result) > 0 &&
                    pcbnb_result_seconds_to_best(result) <= whole);
        assert_true(threads == 1 ? serial == whole : serial >= 0 && serial <= whole);
        pcbnb_result_free(result);
    }
}

static uint64_t count_cuts(const pcbnb_result *result) {
    uint64_t count, all = 0;
    for (int i = 0; pcbnb_result_cut_family(result, i, &count); i++)
        all += count;
    return all;
}

static void only_an_lp_gives_cuts_and_a_root_bound(void **state) {
    pcbnb_result *with = solve_by(*state, "cut", 1), *without = solve_by(*state, "dp", 1);
    pcbnb_cost optimum = pcbnb_result_cost(without);
    assert_in_range(pcbnb_result_root_bound(with), optimum - optimum / 4, optimum);
    assert_true(count_cuts(with) > 0);
    assert_true(pcbnb_result_root_bound(without) == PCBNB_NO_BOUND);
    assert_int_equal(count_cuts(without), 0);
    pcbnb_result_free(with);
    pcbnb_result_free(without);
}

static void a_result_with_no_proof_names_no_method(void **state) {
    pcbnb_result *result = solve_by(*state, "heuristic", 1);
    assert_int_equal(pcbnb_result_status(result), PCBNB_FEASIBLE);
    assert_null(pcbnb_result_proved_by(result));
    pcbnb_result_free(result);
    assert_int_equal(pcbnb_result_stopped(*state, &result), PCBNB_OK);
    assert_null(pcbnb_result_proved_by(result));
    assert_null(pcbnb_result_method(result, 0, NULL, NULL, NULL));
    assert_true(pcbnb_result_root_bound(result) == PCBNB_NO_BOUND);
    pcbnb_result_free(result);
}

static void an_index_out_of_range_gives_null_and_writes_nothing(void **state) {
    static const int indices[] = {INT_MIN, -1, MOST_TALLIES - 1, MOST_TALLIES, INT_MAX};
    pcbnb_result *result = solve_by(*state, "cut", 1);
    uint64_t count = 7;
    double seconds = 7;
    assert_non_null(pcbnb_result_method(result, 0, NULL, NULL, NULL));
    assert_non_null(pcbnb_result_cut_family(result, 0, NULL));
    for (int i = 0; i < COUNT_OF(indices); i++) {
        assert_null(pcbnb_result_method(result, indices[i], &seconds, &count, &count));
        assert_null(pcbnb_result_cut_family(result, indices[i], &count));
        assert_true(count == 7 && seconds == 7);
    }
    pcbnb_result_free(result);
}

/* The caller frees it. */
static char *describe(const pcbnb_result *result) {
    char *text;
    const char *name;
    size_t size;
    uint64_t count, routes;
    double seconds;
    FILE *file = open_memstream(&text, &size);
    fprintf(file, "%s %lld %a %a\n", pcbnb_result_proved_by(result),
            (long long)pcbnb_result_root_bound(result), pcbnb_result_seconds_to_best(result),
            pcbnb_result_serial_seconds(result));
    for (int i = 0; (name = pcbnb_result_method(result, i, &seconds, &count, &routes)); i++)
        fprintf(file, "%s %a %lld %lld\n", name, seconds, (long long)count, (long long)routes);
    for (int i = 0; (name = pcbnb_result_cut_family(result, i, &count)); i++)
        fprintf(file, "%s %lld\n", name, (long long)count);
    fclose(file);
    return text;
}

static void a_copy_keeps_the_statistics(void **state) {
    pcbnb_result *result = solve_by(*state, "cut", 2), *copy = pcbnb_result_copy(result);
    char *original = describe(result);
    pcbnb_result_free(result);
    char *copied = describe(copy);
    assert_string_equal(copied, original);
    free(original);
    free(copied);
    pcbnb_result_free(copy);
}

/* A pair that is only implied does not count, and one that is repeated counts once. */
static void the_given_pairs_of_the_order_are_counted(void **state) {
    static const int pairs[][2] = {{1, 2}, {2, 69}, {1, 2}, {68, 3}};
    pcbnb_problem *problem = banded_problem(*state, 70, 70, 1);
    assert_int_equal(pcbnb_problem_order_pairs(problem), 0);
    for (int i = 0; i < COUNT_OF(pairs); i++)
        assert_int_equal(pcbnb_problem_add_order(*state, problem, pairs[i][0], pairs[i][1]),
                         PCBNB_OK);
    assert_int_equal(pcbnb_problem_order_pairs(problem), 3);
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_methods_add_up_to_the_result),
        cmocka_unit_test(only_an_lp_gives_cuts_and_a_root_bound),
        cmocka_unit_test(a_result_with_no_proof_names_no_method),
        cmocka_unit_test(an_index_out_of_range_gives_null_and_writes_nothing),
        cmocka_unit_test(a_copy_keeps_the_statistics),
        cmocka_unit_test(the_given_pairs_of_the_order_are_counted),
    };
    return cmocka_run_group_tests_name("statistics", tests, enter_scratch, leave_scratch);
}
