/* DXF drawings, from their entities to the ordered file. In the texts here each word is a line. */
#include "support/testing.h"

#include "base/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LINE(x, y, to_x, to_y) " 0 LINE 10 " #x " 20 " #y " 11 " #to_x " 21 " #to_y
#define CIRCLE(x, y, radius) " 0 CIRCLE 10 " #x " 20 " #y " 40 " #radius
#define BOX(x, y, to_x, to_y)                                                                      \
    " 0 LWPOLYLINE 70 1 10 " #x " 20 " #y " 10 " #to_x " 20 " #y " 10 " #to_x " 20 " #to_y         \
    " 10 " #x " 20 " #to_y
#define LOOSE_BOX LINE(3, 4, 13, 4) LINE(3, 14, 13, 14) LINE(13, 14, 13, 4.00001) LINE(3, 14, 3, 4)
#define BLOCKS                                                                                     \
    "0 BLOCK 2 disc 10 1 20 0" CIRCLE(                                                             \
        11, 0, 2) " 0 ENDBLK 0 BLOCK 2 pair 0 INSERT 2 DISC 0 INSERT 2 disc 50 180 0 ENDBLK 0 "    \
                  "BLOCK 2 loop 0 INSERT 2 loop 0 ENDBLK 0 BLOCK 2 void 0 ENDBLK"

static char notices[4096];

static void note(const char *message, void *user) {
    (void)user;
    snprintf(notices + strlen(notices), sizeof notices - strlen(notices), "%s\n", message);
}

static pcbnb_error parse(pcbnb_context *context, const char *entities, pcbnb_problem **problem) {
    static char text[1 << 16];
    int size =
        snprintf(text, sizeof text,
                 "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_1251 9 $INSUNITS 70 4 0 ENDSEC 0 "
                 "SECTION 2 BLOCKS " BLOCKS " 0 ENDSEC 0 SECTION 2 ENTITIES%s 0 ENDSEC 0 EOF",
                 entities);
    for (char *space = text; (space = strchr(space, ' '));)
        *space = '\n';
    notices[0] = '\0';
    pcbnb_on_notice(context, note, NULL);
    return pcbnb_problem_parse(context, "sheet", text, (size_t)size, problem);
}

static pcbnb_problem *drawing(pcbnb_context *context, const char *entities) {
    pcbnb_problem *problem;
    if (parse(context, entities, &problem))
        fail_msg("%s: %s", entities, pcbnb_message(context));
    return problem;
}

static void assert_near(const char *what, double value, double expected) {
    if (!(fabs(value - expected) <= 3e-4 * fabs(expected) + 1e-5))
        fail_msg("%s: %f is not %f", what, value, expected);
}

/* Also writes it, and reads that back: the same cuts, whose order as drawn is the route. */
static double travel_of(pcbnb_context *context, pcbnb_problem *problem) {
    pcbnb_result *result;
    pcbnb_problem *ordered;
    assert_int_equal(pcbnb_solve(context, problem, &result), PCBNB_OK);
    assert_int_equal(pcbnb_result_status(result), PCBNB_OPTIMAL);
    double travel = (double)pcbnb_result_cost(result) / pow(10, pcbnb_problem_decimals(problem));
    assert_int_equal(pcbnb_write_dxf(context, problem, result, "ordered.dxf"), PCBNB_OK);
    assert_int_equal(pcbnb_write_plot(context, problem, result, "sheet.svg"), PCBNB_OK);
    assert_int_equal(pcbnb_problem_read(context, "ordered.dxf", &ordered), PCBNB_OK);
    assert_near("the length read back", pcbnb_problem_cut_length(ordered),
                pcbnb_problem_cut_length(problem));
    assert_near("the travel read back", pcbnb_problem_drawn_travel(ordered), travel);
    pcbnb_problem_free(ordered);
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
    return travel;
}

static void shapes_keep_their_place_and_length(void **state) {
    static const struct {
        const char *entities;
        int contours;
        double length, travel;
    } cases[] = {
        {CIRCLE(10, 0, 2), 1, 4 * M_PI, 16},
        {CIRCLE(10, 0, 2) " 230 -1" CIRCLE(-20, 0, 1), 2, 6 * M_PI, 38},
        {LINE(20, 0, 10, 0), 1, 10, 30},
        {" 0 ARC 10 10 20 0 40 2 50 180 51 90", 1, 3 * M_PI, 8 + 10.198039},
        {" 0 ARC 10 10 40 2 50 0 51 180 230 -1" LINE(-12, 0, -8, 0), 1, 2 * M_PI + 4, 16},
        {" 0 LWPOLYLINE 70 1 10 10 20 2 42 -1 10 10 20 -2 42 -1", 1, 4 * M_PI, 16},
        {" 0 POLYLINE 70 4 0 VERTEX 10 99 70 16 0 VERTEX 10 8 42 1 0 VERTEX 10 12 0 SEQEND", 1,
         2 * M_PI, 20},
        {" 0 ELLIPSE 10 10 11 -2 40 0.5 41 0 42 6.283185", 1, 9.688448, 16},
        {" 0 ELLIPSE 20 10 11 2 40 0.5 41 0 42 1.5707963 230 -1", 1, 2.422112, 9 + 10.198039},
        {" 0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1 10 5 20 0 10 5 20 5 "
         "10 0 20 5",
         1, 2.5 * M_PI, 10},
        {" 0 SPLINE 11 1 21 0 11 2 21 0 11 2 21 0 11 7 21 0", 1, 6, 8},
        {" 0 INSERT 2 disc 10 5 41 2 42 2", 1, 8 * M_PI, 42},
        {" 0 INSERT 2 disc 41 -1 42 0.5", 1, 9.688448, 16},
        {" 0 INSERT 2 pair 50 90", 2, 8 * M_PI, 32},
        {" 0 INSERT 2 disc 70 3 44 10 71 5", 3, 12 * M_PI, 56},
        {LOOSE_BOX, 1, 40, 10},
        {LOOSE_BOX LOOSE_BOX, 2, 80, 10},
        {LOOSE_BOX LINE(3, 4, 0, 0), 2, 45, 5},
        {LINE(1, 0, 3, 0) LINE(1, 0, 3, 0), 1, 4, 2},
        {LINE(0, 0, 1, 0) LINE(1, 0, 2, 0) LINE(1, 0, 1, 1), 2, 3, 2.414214},
        {CIRCLE(20, 0, 10) CIRCLE(20, 0, 2), 2, 24 * M_PI, 36},
        {CIRCLE(10, 0, 2) LINE(50, 50, 50, 50) " 0 MTEXT 1 hello 0 LINE 67 1 11 70", 1, 4 * M_PI,
         16},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pcbnb_problem *problem = drawing(*state, cases[i].entities);
        assert_near(cases[i].entities, pcbnb_problem_contours(problem), cases[i].contours);
        assert_near(cases[i].entities, pcbnb_problem_cut_length(problem), cases[i].length);
        assert_near(cases[i].entities, travel_of(*state, problem), cases[i].travel);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the order has no cycle, or the test fails by its stack */
static bool precedes(const pcbnb_problem *problem, int inner, int outer) {
    for (int next = 0; next < pcbnb_problem_clusters(problem); next++)
        if (pcbnb_problem_has_order(problem, inner, next) &&
            (next == outer || precedes(problem, next, outer)))
            return true;
    return false;
}

/* On a small grid many boxes touch, cross or repeat. */
static void a_box_comes_before_exactly_those_around_it(void **state) {
    enum { BOXES = 9 };
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct random random = {seed};
        int box[BOXES][4];
        char text[1024] = "";
        for (int i = 0; i < BOXES; i++) {
            int *own = box[i];
            for (int axis = 0; axis < 2; axis++) {
                own[axis] = random_below(&random, 4);
                own[axis + 2] = own[axis] + 1 + random_below(&random, 5 - own[axis]);
            }
            snprintf(text + strlen(text), 100,
                     " 0 LWPOLYLINE 70 1 10 %d 20 %d 10 %d 20 %d 10 %d 20 %d 10 %d 20 %d", own[0],
                     own[1], own[2], own[1], own[2], own[3], own[0], own[3]);
        }
        pcbnb_problem *problem = drawing(*state, text);
        for (int i = 0; i < BOXES * BOXES; i++) {
            const int *a = box[i / BOXES], *b = box[i % BOXES];
            bool is_inside = a[0] >= b[0] && a[1] >= b[1] && a[2] <= b[2] && a[3] <= b[3] &&
                             memcmp(a, b, sizeof *box) != 0;
            assert_int_equal(precedes(problem, i / BOXES, i % BOXES), is_inside);
        }
        pcbnb_problem_free(problem);
    }
}

static void a_hollow_is_not_inside(void **state) {
    pcbnb_problem *problem = drawing(
        *state, " 0 LWPOLYLINE 70 1 10 0 20 0 10 10 20 0 10 10 20 10 42 -0.9 10 0 20 10" CIRCLE(
                    5, 8, 1) CIRCLE(5, 2, 1) LINE(1, 1, 2, 2) LINE(9, 1, 12, 1));
    assert_int_equal(pcbnb_problem_contours(problem), 5);
    for (int inner = 1; inner < 5; inner++)
        assert_int_equal(precedes(problem, inner, 0), inner == 2 || inner == 3);
    pcbnb_problem_free(problem);
}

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

static void settings_choose_home_layers_and_points(void **state) {
    const char *sheet = CIRCLE(10, 0, 2) " 8 \xF0\xE5\xE7" BOX(
        50, 0, 60, 10) " 8 notes 0 TEXT 8 notes 0 INSERT 8 \xF0\xE5\xE7 2 disc 10 20";
    pcbnb_problem *problem = drawing(*state, sheet);
    assert_contains(notices, "not cut: text (1)");
    assert_int_equal(pcbnb_problem_vertices(problem), 1 + 3 * 8);
    pcbnb_problem_free(problem);
    pcbnb_set_layers(*state, "notes,kut");
    assert_int_equal(parse(*state, sheet, &problem), PCBNB_ERROR_ARGUMENT);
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

static void faults_are_named_with_their_line(void **state) {
    static const char *const cases[][2] = {
        {"", "nothing to cut"},
        {" 0 CIRCLE 10 ten 40 1", "sheet:78: \"ten\" is not a number"},
        {" 0 CIRCLE ten 10", "sheet:77: expected a group code"},
        {" 0 CIRCLE 10 1", "no radius"},
        {LINE(0, 0, 2e9, 0), "beyond a coordinate of 1000000000"},
        {" 0 INSERT 2 absent", "no block named \"absent\""},
        {" 0 INSERT 2 loop", "holds itself"},
        {" 0 INSERT 2 void 70 30000 71 30000 44 1 45 1", "more than 1000000 entities"},
        {" 0 INSERT 2 disc 70 200 71 200 44 9 45 9", "40000 contours are too many"},
        {" 0 SPLINE 71 1 10 0 10 1 40 0", "has 1 knots, and needs 4"},
        {" 0 SPLINE 71 1 10 0 10 1 40 0 40 2 40 1 40 3", "a knot is less"},
        {" 0 SPLINE 71 3 10 0 10 1", "degree"},
        {" 0 LINE 0 EOF", "ends inside the section ENTITIES"},
    };
    pcbnb_problem *problem;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(parse(*state, cases[i][0], &problem), PCBNB_ERROR_FORMAT);
        assert_contains(pcbnb_message(*state), cases[i][1]);
    }
    pcbnb_problem_parse(*state, "part", "AC1027\0\0\0", 9, &problem);
    assert_contains(pcbnb_message(*state), "DWG file; save it as ASCII DXF");
    pcbnb_problem_parse(*state, "part", "AutoCAD Binary DXF\r\n\x1A", 22, &problem);
    assert_contains(pcbnb_message(*state), "binary DXF file");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_keep_their_place_and_length),
        cmocka_unit_test(a_box_comes_before_exactly_those_around_it),
        cmocka_unit_test(a_hollow_is_not_inside),
        cmocka_unit_test(joining_keeps_every_piece),
        cmocka_unit_test(a_near_miss_names_the_tolerance_that_closes_it),
        cmocka_unit_test(settings_choose_home_layers_and_points),
        cmocka_unit_test(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
