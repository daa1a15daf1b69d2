/* Nothing of a drawing is left out or changed in silence. */
#include "support/drawings.h"

static const char sections[] =
    SECTION("TABLES", " 0 LAYER 2 dark 62 -2 0 LAYER 2 ice 70 1 62 3 0 LAYER 2 bold 370 50")
        SECTION("BLOCKS",
                BLOCK("holes", " 70 4 1 holes.dwg") BLOCK("disc", CIRCLE(0, 0, 1) " 8 shown")
                    BLOCK("ring", CIRCLE(0, 0, 1) " 370 -2"));

static void an_ordinary_drawing_gets_only_its_count(void **state) {
    pcbnb_problem_free(drawing_with(
        *state, sections,
        BOX(0, 0, 9, 9) " 43 0 60 0 420 255 8 bold 370 -3" CIRCLE(4, 4, 1) " 30 1e-9 230 -1"));
    assert_string_equal(notices, "sheet: 2 closed contours and 0 open; 16 candidate points\n");
}

static void each_doubt_is_named(void **state) {
    static const struct {
        const char *entities;
        int contours;
        const char *notice;
    } cases[] = {
        {CIRCLE(0, 0, 1) " 60 1 0 INSERT 2 disc 60 1", 0, "not cut: invisible (2)"},
        {" 0 POINT 10 1", 0, "not cut: points without --points (1)"},
        {" 0 SOLID", 0, "of other kinds (1), such as the SOLID at line 88"},
        {" 0 INSERT 2 holes", 0, "bound into the drawing: \"holes\" (holes.dwg)"},
        {CIRCLE(0, 0, 1) " 8 dark", 1,
         "warning: hidden layers are cut too, unless --layers leaves them out: \"dark\" (off)\n"},
        {" 0 INSERT 2 disc 8 ice", 1, ": \"ice\" (frozen)\n"},
        {CIRCLE(0, 0, 1) " 210 1 230 1", 1, "as seen from above: the CIRCLE at line 88\n"},
        {LINE(0, 0, 1, 1) " 31 1 0 SPLINE 11 5 11 6 31 2", 2,
         "from above: the LINE at line 88 and 1 more"},
        {CIRCLE(0, 0, 1) " 30 3", 1, "above or below the XY plane, and cut in it: the CIRCLE"},
        {BOX(0, 0, 1, 1) " 43 0.1", 1,
         "drawn with a width, and cut along the middle: the LWPOLYLINE"},
        {" 0 POLYLINE 0 VERTEX 41 2 0 VERTEX 10 1 0 SEQEND", 1, "along the middle: the POLYLINE"},
        {CIRCLE(0, 0, 1) " 370 35", 1, "a line weight, which the ordered drawing cannot keep"},
        {CIRCLE(0, 0, 1) " 8 bold", 1, "cannot keep: the CIRCLE at line 88\n"},
        {" 0 INSERT 2 ring 370 35", 1, "cannot keep: the CIRCLE"},
        {CIRCLE(0, 0, 1) " 420 16646144", 1, "nearest index colours: #FE0000 becomes 1\n"},
        {CIRCLE(0, 0, 1) " 420 16646144" CIRCLE(3, 0, 1) " 62 1", 2, "#FE0000 and 1 become 1\n"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[256] = CIRCLE(50, 0, 1);
        APPEND(text, "%s", cases[i].entities);
        pcbnb_problem *problem = drawing_with(*state, sections, text);
        assert_contains(notices, cases[i].notice);
        assert_int_equal(pcbnb_problem_contours(problem), 1 + cases[i].contours);
        pcbnb_problem_free(problem);
    }
}

static void layers_that_are_left_out_are_named(void **state) {
    pcbnb_set_layers(*state, "cut");
    pcbnb_problem_free(drawing_with(
        *state, sections, CIRCLE(0, 0, 1) " 8 cut" CIRCLE(3, 0, 1) " 8 dark 0 INSERT 2 disc"));
    pcbnb_set_layers(*state, NULL);
    assert_contains(notices, "--layers leaves them out: \"dark\", \"shown\"\n");
    assert_null(strstr(notices, "warning"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ordinary_drawing_gets_only_its_count),
        cmocka_unit_test(each_doubt_is_named),
        cmocka_unit_test(layers_that_are_left_out_are_named),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
