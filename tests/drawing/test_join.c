/* Pieces whose ends meet become contours. */
#include "support/drawings.h"

#include "base/random.h"

/* Whatever the lines of a grid, and however they are listed, none is lost or cut twice. */
static void joining_keeps_every_piece(void **state) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        struct random random = {seed};
        char text[2048] = "";
        int count = 1 + random_below(&random, 16);
        for (int i = 0; i < count; i++) {
            int x = random_below(&random, 3), y = random_below(&random, 3),
                is_level = random_below(&random, 2), step = 2 * random_below(&random, 2) - 1;
            snprintf(text + strlen(text), 100, " 0 LINE 10 %d 20 %d 11 %d 21 %d", x, y,
                     x + is_level * step, y + !is_level * step);
        }
        pcbnb_problem *problem = drawing(*state, text);
        assert_near(text, pcbnb_problem_cut_length(problem), count);
        travel_of(*state, problem);
    }
}

static void a_near_miss_names_the_tolerance_that_closes_it(void **state) {
    static const char *const gaps[] = {
        " 0 LWPOLYLINE 10 0 20 0 10 90 20 0 10 90 20 90 10 0 20 90 10 0 20 0.1234",
        " 0 LWPOLYLINE 10 0 20 0 10 90 20 0 10 90 20 89.95 0 LWPOLYLINE 10 90 20 90 10 0 20 90 10 "
        "0 20 0.1234"};
    for (int i = 0; i < COUNT_OF(gaps); i++) {
        pcbnb_problem_free(drawing(*state, gaps[i]));
        assert_contains(notices, "almost closes at 0,0");
        assert_contains(notices, "--tolerance 0.13 would");
        pcbnb_set_tolerance(*state, 0.13);
        pcbnb_problem_free(drawing(*state, gaps[i]));
        assert_contains(notices, "1 closed contour and 0 open");
        pcbnb_set_tolerance(*state, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joining_keeps_every_piece),
        cmocka_unit_test(a_near_miss_names_the_tolerance_that_closes_it),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
