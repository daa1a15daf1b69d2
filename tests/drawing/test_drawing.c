/* From a drawing and its settings to a problem. */
#include "support/drawings.h"

static void settings_choose_home_layers_and_points(void **state) {
    const char *sheet = CIRCLE(10, 0, 2) " 8 \xF0\xE5\xE7" BOX(
        50, 0, 60, 10) " 8 notes 0 TEXT 8 notes 0 INSERT 8 \xF0\xE5\xE7 2 disc 10 20";
    pcbnb_problem *problem = drawing(*state, sheet);
    assert_contains(notices, "not cut: text (1)");
    assert_int_equal(pcbnb_problem_vertices(problem), 1 + 3 * 8);
    pcbnb_problem_free(problem);
    pcbnb_set_layers(*state, "notes,kut");
    assert_int_equal(parse_drawing(*state, USUAL_SECTIONS, sheet, &problem), PCBNB_ERROR_ARGUMENT);
    assert_contains(pcbnb_message(*state), "no layer \"kut\"; its layers are рез, notes");
    pcbnb_set_layers(*state, "РЕЗ");
    pcbnb_set_home(*state, 40, 0);
    pcbnb_set_pierce_points(*state, 1);
    problem = drawing(*state, sheet);
    assert_int_equal(pcbnb_problem_vertices(problem), 1 + 2 * 4);
    assert_near("from another home", travel_of(*state, problem), 56);
    char *written = read_text("ordered.dxf");
    assert_contains(written, "ANSI_1251\n  9\n$INSUNITS\n 70\n4\n");
    assert_contains(written, "POLYLINE\n  8\n\xF0\xE5\xE7\n");
    free(written);
    pcbnb_set_layers(*state, NULL);
    pcbnb_set_home(*state, 0, 0);
    pcbnb_set_pierce_points(*state, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_choose_home_layers_and_points),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
