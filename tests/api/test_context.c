/* Callbacks, limits, seeds and threads, as a caller sees them. */
#include "support/testing.h"

#include "base/random.h"

#include <pthread.h>

/* A tour on random costs. With an order, the first vertices form chains of two. */
static pcbnb_problem *random_problem(pcbnb_context *context, int n, int pairs) {
    pcbnb_cost costs[SAMPLE_MOST * SAMPLE_MOST];
    struct random random = {(uint64_t)n};
    pcbnb_problem *problem = NULL;
    for (int i = 0; i < n * n; i++)
        costs[i] = 100 + random_below(&random, 900);
    pcbnb_problem_new(context, n, costs, 0, &problem);
    pcbnb_problem_set_start(context, problem, 0);
    for (int i = 1; i <= pairs; i++)
        pcbnb_problem_add_order(context, problem, i, i + pairs);
    return problem;
}

struct watch {
    pcbnb_context *context;
    pcbnb_cost cost, bound;
    size_t memory;
    int routes, cancel_at;
    bool is_monotone;
};

static void watch_progress(const pcbnb_result *state, void *user) {
    struct watch *watch = user;
    watch->is_monotone &= pcbnb_result_bound(state) >= watch->bound;
    watch->bound = pcbnb_result_bound(state);
    watch->memory =
        pcbnb_result_memory(state) > watch->memory ? pcbnb_result_memory(state) : watch->memory;
}

static void watch_route(const pcbnb_result *state, void *user) {
    struct watch *watch = user;
    watch->is_monotone &= pcbnb_result_cost(state) < watch->cost;
    watch->cost = pcbnb_result_cost(state);
    if (++watch->routes == watch->cancel_at)
        pcbnb_cancel(watch->context);
}

static void begin_watch(struct watch *watch, const char *algorithm, const char *bound,
                        int threads) {
    *watch =
        (struct watch){pcbnb_context_new(), PCBNB_INFINITY, PCBNB_NO_BOUND, .is_monotone = true};
    pcbnb_on_progress(watch->context, watch_progress, watch);
    pcbnb_on_route(watch->context, watch_route, watch);
    assert_int_equal(pcbnb_set_algorithm(watch->context, algorithm), PCBNB_OK);
    assert_int_equal(pcbnb_set_bound(watch->context, bound), PCBNB_OK);
    assert_int_equal(pcbnb_set_threads(watch->context, threads), PCBNB_OK);
}

static pcbnb_status end_watch(struct watch *watch, int n, int pairs) {
    pcbnb_problem *problem = random_problem(watch->context, n, pairs);
    pcbnb_result *result;
    assert_int_equal(pcbnb_solve(watch->context, problem, &result), PCBNB_OK);
    pcbnb_status status = pcbnb_result_status(result);
    assert_true(watch->is_monotone && watch->bound <= watch->cost);
    assert_int_equal(watch->cost, pcbnb_result_cost(result));
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
    pcbnb_context_free(watch->context);
    return status;
}

static void a_callback_may_cancel(void **state) {
    (void)state;
    struct watch watch;
    begin_watch(&watch, "auto", "auto", 2);
    watch.cancel_at = 2;
    assert_int_equal(end_watch(&watch, 48, 20), PCBNB_INTERRUPTED);
}

static void the_gap_stops_a_solve(void **state) {
    (void)state;
    struct watch watch;
    begin_watch(&watch, "cut", "auto", 2);
    assert_int_equal(pcbnb_set_gap(watch.context, 30), PCBNB_OK);
    assert_int_equal(end_watch(&watch, 48, 20), PCBNB_GAP_LIMIT);
    assert_true(watch.cost <= watch.bound * 13 / 10);
}

static void only_the_programme_stops_for_memory(void **state) {
    (void)state;
    enum { LIMIT = 5 << 20 };
    static const struct recipe recipes[] = {{"bnb", "none", 1, false},
                                            {"bnb", "msap-h1", 3, false},
                                            {"cut", "auto", 2, false},
                                            {"auto", "auto", 2, false}};
    struct watch free_run, watch;
    begin_watch(&free_run, "dp", "none", 2);
    assert_int_equal(end_watch(&free_run, 17, 2), PCBNB_OPTIMAL);
    for (int i = 0; i < COUNT_OF(recipes); i++) {
        begin_watch(&watch, recipes[i].algorithm, recipes[i].bound, recipes[i].threads);
        pcbnb_set_memory_limit(watch.context, LIMIT);
        assert_int_equal(end_watch(&watch, 17, 2), PCBNB_OPTIMAL);
        assert_int_equal(watch.cost, free_run.cost);
        assert_true(watch.memory <= LIMIT);
    }
    begin_watch(&watch, "dp", "none", 2);
    pcbnb_set_memory_limit(watch.context, LIMIT);
    assert_int_equal(end_watch(&watch, 30, 0), PCBNB_MEMORY_LIMIT);
    assert_true(watch.routes > 0 && watch.memory <= LIMIT);
}

struct errand {
    const pcbnb_problem *problem;
    pcbnb_result *result;
    pthread_t thread;
};

static void *run_errand(void *argument) {
    struct errand *errand = argument;
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_set_threads(context, 1);
    pcbnb_set_seed(context, 7);
    pcbnb_solve(context, errand->problem, &errand->result);
    pcbnb_context_free(context);
    return NULL;
}

static void solves_run_at_once_and_repeat_exactly(void **state) {
    struct errand errands[3];
    pcbnb_problem *problem = random_problem(*state, 32, 8);
    for (int i = 0; i < COUNT_OF(errands); i++) {
        errands[i].problem = problem;
        assert_int_equal(pthread_create(&errands[i].thread, NULL, run_errand, &errands[i]), 0);
    }
    for (int i = 0; i < COUNT_OF(errands); i++)
        pthread_join(errands[i].thread, NULL);
    for (int i = COUNT_OF(errands) - 1; i >= 0; i--) {
        assert_int_equal(pcbnb_result_status(errands[i].result), PCBNB_OPTIMAL);
        assert_int_equal(pcbnb_result_nodes(errands[i].result),
                         pcbnb_result_nodes(errands[0].result));
        assert_memory_equal(pcbnb_result_route(errands[i].result),
                            pcbnb_result_route(errands[0].result), 32 * sizeof(int));
        pcbnb_result_free(errands[i].result);
    }
    pcbnb_problem_free(problem);
}

static void *cancel(void *context) {
    pcbnb_cancel(context);
    return NULL;
}

static void another_thread_may_cancel(void **state) {
    (void)state;
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem = random_problem(context, 48, 0);
    pcbnb_result *result;
    pthread_t thread;
    pcbnb_set_algorithm(context, "bnb");
    pcbnb_set_bound(context, "none");
    assert_int_equal(pthread_create(&thread, NULL, cancel, context), 0);
    assert_int_equal(pcbnb_solve(context, problem, &result), PCBNB_OK);
    pthread_join(thread, NULL);
    assert_int_equal(pcbnb_result_status(result), PCBNB_INTERRUPTED);
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
}

static void errors_come_with_a_message(void **state) {
    pcbnb_problem *problem = random_problem(*state, 5, 1);
    pcbnb_result *result;
    assert_int_equal(pcbnb_problem_set_visits(*state, problem, 2), PCBNB_ERROR_ARGUMENT);
    assert_contains(pcbnb_message(*state), "its own order");
    assert_int_equal(pcbnb_problem_require(*state, problem, 5), PCBNB_ERROR_ARGUMENT);
    assert_contains(pcbnb_message(*state), "no vertex 6");
    assert_int_equal(pcbnb_set_initial_route(*state, (int[]){0, 2, 1, 3, 4}, 5), PCBNB_OK);
    assert_int_equal(pcbnb_solve(*state, problem, &result), PCBNB_ERROR_ROUTE);
    assert_contains(pcbnb_message(*state), "vertex 2 before vertex 3");
    assert_null(result);
    assert_int_equal(pcbnb_set_initial_route(*state, NULL, 0), PCBNB_OK);
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_callback_may_cancel),
        cmocka_unit_test(the_gap_stops_a_solve),
        cmocka_unit_test(only_the_programme_stops_for_memory),
        cmocka_unit_test(solves_run_at_once_and_repeat_exactly),
        cmocka_unit_test(another_thread_may_cancel),
        cmocka_unit_test(errors_come_with_a_message),
    };
    return cmocka_run_group_tests_name("library", tests, enter_scratch, leave_scratch);
}
