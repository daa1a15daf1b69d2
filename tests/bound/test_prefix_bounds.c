/* Every bound on prefixes of every kind of problem, against enumeration. */
#include "support/testing.h"

#include "base/cost.h"
#include "base/random.h"

enum { SEEDS = 120, WALKS = 3 };

/* Follows a random feasible route, or now and then a wrong step. Returns the whole problem's bound.
 */
static pcbnb_cost walk(const struct sample *sample, pcbnb_context *context, pcbnb_bound *bound,
                       struct random *random) {
    int prefix[SAMPLE_MOST] = {0};
    pcbnb_cost whole = PCBNB_NO_BOUND, optimum = sample_optimum(sample, NULL, 0);
    for (int length = 0;; length++) {
        pcbnb_cost value;
        assert_int_equal(pcbnb_bound_prefix(context, bound, prefix, length, &value), PCBNB_OK);
        whole = length == 0 ? value : whole;
        if (value > optimum)
            assert_no_fault(sample, "a bound is above the best completion");
        if (sample_route_cost(sample, prefix, length) != PCBNB_INFINITY)
            assert_int_equal(value, optimum);
        if (optimum == PCBNB_INFINITY)
            return whole;
        optimum = PCBNB_INFINITY;
        for (int attempt = 0; attempt < sample->n && optimum == PCBNB_INFINITY; attempt++) {
            prefix[length] = random_below(random, sample->n);
            optimum = sample_optimum(sample, prefix, length + 1);
        }
    }
}

static void no_bound_exceeds_the_best_completion(void **state) {
    (void)state;
    pcbnb_context *context = pcbnb_context_new();
    struct random random = {1};
    for (int index = 0; pcbnb_bound_name(index); index++) {
        int tight = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            struct sample sample;
            pcbnb_problem *problem;
            pcbnb_bound *bound;
            sample_small(&sample, (uint64_t)index * SEEDS + (uint64_t)seed);
            assert_int_equal(sample_build(&sample, context, &problem), PCBNB_OK);
            assert_int_equal(pcbnb_bound_new(context, problem, pcbnb_bound_name(index), &bound),
                             PCBNB_OK);
            for (int i = 0; i < WALKS; i++)
                tight += walk(&sample, context, bound, &random) == sample_optimum(&sample, NULL, 0);
            pcbnb_bound_free(bound);
            pcbnb_problem_free(problem);
        }
        assert_true(tight > SEEDS * WALKS / 5);
    }
    pcbnb_context_free(context);
}

static pcbnb_cost bound_of(pcbnb_context *context, const pcbnb_problem *problem, const char *name,
                           const int *prefix, int length) {
    pcbnb_bound *bound;
    pcbnb_cost value;
    assert_int_equal(pcbnb_bound_new(context, problem, name, &bound), PCBNB_OK);
    assert_int_equal(pcbnb_bound_prefix(context, bound, prefix, length, &value), PCBNB_OK);
    pcbnb_bound_free(bound);
    return value;
}

static void strong_bounds_see_through_subtours(void **state) {
    (void)state;
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem =
        parse_problem(context, "DIMENSION: 6\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n"
                               "1 0 0\n2 1 0\n3 2 0\n4 100 0\n5 101 0\n6 102 0\n");
    assert_true(bound_of(context, problem, "ap-h1", NULL, 0) < 20);
    assert_true(bound_of(context, problem, "msap-h1", NULL, 0) < 110);
    assert_int_equal(bound_of(context, problem, "dual", NULL, 0), 204);
    assert_int_equal(bound_of(context, problem, "subset", NULL, 0), 204);
    assert_int_equal(bound_of(context, problem, "msap-h1,ap-h1", NULL, 0),
                     bound_of(context, problem, "msap-h1", NULL, 0));
    assert_int_equal(bound_of(context, problem, "ap-h1,atsp-h1", NULL, 0), 204);
    assert_int_equal(bound_of(context, problem, "atsp-nb", NULL, 0), 204);
    assert_int_equal(bound_of(context, problem, "dual", (int[]){0, 1, 1}, 3), PCBNB_INFINITY);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
}

static void a_list_of_bounds_gives_the_largest(void **state) {
    (void)state;
    static const char *const names[] = {"dual", "subset", "dual,subset", "auto"};
    pcbnb_context *context = pcbnb_context_new();
    struct random random = {1};
    int subset_wins = 0;
    for (uint64_t seed = 0; seed < 25; seed++) {
        struct sample sample;
        pcbnb_problem *problem;
        pcbnb_bound *bounds[COUNT_OF(names)];
        sample_medium(&sample, seed);
        sample_build(&sample, context, &problem);
        for (int i = 0; i < COUNT_OF(names); i++)
            assert_int_equal(pcbnb_bound_new(context, problem, names[i], &bounds[i]), PCBNB_OK);
        for (int trial = 0, first = int_max(sample.start, 0); trial < 200; trial++) {
            int prefix[] = {first, random_below(&random, sample.n),
                            random_below(&random, sample.n)};
            pcbnb_cost values[COUNT_OF(names)];
            for (int i = 0; i < COUNT_OF(names); i++)
                pcbnb_bound_prefix(context, bounds[i], prefix, COUNT_OF(prefix), &values[i]);
            assert_int_equal(values[2], cost_max(values[0], values[1]));
            assert_int_equal(values[3], values[2]);
            subset_wins += values[1] > values[0];
        }
        for (int i = 0; i < COUNT_OF(names); i++)
            pcbnb_bound_free(bounds[i]);
        pcbnb_problem_free(problem);
    }
    assert_true(subset_wins > 100);
    pcbnb_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_bound_exceeds_the_best_completion),
                                       cmocka_unit_test(strong_bounds_see_through_subtours),
                                       cmocka_unit_test(a_list_of_bounds_gives_the_largest)};
    return cmocka_run_group_tests_name("prefix bounds", tests, NULL, NULL);
}
