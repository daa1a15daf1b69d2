/* The ordered drawing gives each piece the layer, colour and line type that it was drawn with. */
#include "support/drawings.h"

#include "base/random.h"
#include "drawing/drawing.h"

static const char sections[] = SECTION(
    "TABLES",
    " 0 LTYPE 2 DASHED 49 0.5 49 -0.25 0 LAYER 2 bend 62 2 6 dashed 0 LAYER 2 red 62 7 420 16711680"
    " 0 LAYER 2 dark 62 -4 0 LAYER 2 ice 70 1 62 3")
    SECTION("BLOCKS",
            BLOCK("plain", CIRCLE(9, 0, 1)) BLOCK("heir", CIRCLE(9, 0, 1) " 8 red 62 0 6 ByBlock")
                BLOCK("outer", " 0 INSERT 2 heir 62 0 6 BYBLOCK"));

/* Of the pieces that look like "LAYER COLOUR LINE_TYPE". */
static double length_in(const pcbnb_problem *problem, const char *look) {
    const struct paths *contours = &problem->drawing->contours;
    const struct appearance *appearance = &problem->drawing->appearance;
    double length = 0;
    for (int contour = 0; contour < contours->count; contour++) {
        for (int i = 0; i < contours->list[contour].segments; i++) {
            const struct node *node = path_nodes(contours, contour) + i;
            struct style style = style_resolved(appearance, appearance->styles[node->style]);
            char own[128] = "";
            APPEND(own, "%s %d %s", appearance->layers[style.layer].name.text, style.colour,
                   appearance->line_types[style.line_type].name.text);
            length += strcmp(own, look) == 0 ? segment_length(node) : 0;
        }
    }
    return length;
}

static pcbnb_problem *ordered(pcbnb_context *context, const char *entities) {
    pcbnb_problem *problem;
    travel_of(context, drawing_with(context, sections, entities));
    assert_int_equal(pcbnb_problem_read(context, "ordered.dxf", &problem), PCBNB_OK);
    return problem;
}

static void styles_are_resolved_through_layers_and_blocks(void **state) {
    static const char *const cases[][2] = {
        {CIRCLE(9, 0, 1) " 62 5 6 CENTER", "0 5 CENTER"},
        {CIRCLE(9, 0, 1) " 8 bend 62 256 6 ByLayer", "bend 2 DASHED"},
        {CIRCLE(9, 0, 1) " 8 bend 62 0 6 ByBlock", "bend 7 CONTINUOUS"},
        {CIRCLE(9, 0, 1) " 8 red", "red 1 CONTINUOUS"},
        {CIRCLE(9, 0, 1) " 62 1 420 255", "0 5 CONTINUOUS"},
        {" 0 INSERT 2 plain 8 bend 62 5", "bend 2 DASHED"},
        {" 0 INSERT 2 heir 8 bend", "red 2 DASHED"},
        {" 0 INSERT 2 outer 62 6 6 DOT", "red 6 DOT"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pcbnb_problem *problem = ordered(*state, cases[i][0]);
        assert_near(cases[i][0], length_in(problem, cases[i][1]), 2 * M_PI);
        pcbnb_problem_free(problem);
    }
}

/* The sides are lines and half circles, drawn in either direction, and home lies anywhere. */
static void a_contour_keeps_the_style_of_each_piece(void **state) {
    static const int corners[][2] = {{0, 0}, {10, 0}, {10, 10}, {0, 10}, {0, 0}};
    static const char *const styles[][2] = {{"8 0", "0 7 CONTINUOUS"},
                                            {"8 bend", "bend 2 DASHED"},
                                            {"62 1", "0 1 CONTINUOUS"},
                                            {"6 DOT", "0 7 DOT"}};
    for (uint64_t seed = 0; seed < 100; seed++) {
        struct random random = {seed};
        char text[1024] = "";
        double lengths[COUNT_OF(styles)] = {0};
        for (int side = 0; side < 3 + (int)(seed % 2); side++) {
            int style = random_below(&random, COUNT_OF(styles)), back = random_below(&random, 2),
                is_arc = random_below(&random, 2);
            const int *from = corners[side + back], *to = corners[side + !back];
            APPEND(text, " 0 LWPOLYLINE %s 10 %d 20 %d 42 %d 10 %d 20 %d", styles[style][0],
                   from[0], from[1], back ? -is_arc : is_arc, to[0], to[1]);
            lengths[style] += is_arc ? 5 * M_PI : 10;
        }
        APPEND(text, " 0 CIRCLE 8 ice 10 %d 20 %d 40 1", random_below(&random, 40) - 15,
               20 * random_below(&random, 2) - 5);
        pcbnb_problem *problem = ordered(*state, text);
        assert_int_equal(pcbnb_problem_contours(problem), 2);
        for (int style = 0; style < COUNT_OF(styles); style++)
            assert_near(text, length_in(problem, styles[style][1]), lengths[style]);
        pcbnb_problem_free(problem);
    }
}

static void pieces_that_look_alike_are_one_polyline(void **state) {
    pcbnb_problem_free(ordered(*state, LOOSE_BOX " 62 7 6 Continuous"));
    assert_int_equal(shell("test $(grep -c POLYLINE ordered.dxf) = 1"), 0);
    assert_written("ordered.dxf", " 30\n0\n 70\n1\n", true);
}

static void tables_keep_dashes_and_hidden_layers(void **state) {
    pcbnb_problem_free(ordered(*state, CIRCLE(9, 0, 1) " 8 dark"));
    assert_written("ordered.dxf", "dark\n 70\n0\n 62\n-4\n", true);
    assert_written("ordered.dxf", "ice\n 70\n1\n 62\n3\n", true);
    assert_written("ordered.dxf", " 73\n2\n 40\n0.75\n 49\n0.5\n 49\n-0.25\n", true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(styles_are_resolved_through_layers_and_blocks),
        cmocka_unit_test(a_contour_keeps_the_style_of_each_piece),
        cmocka_unit_test(pieces_that_look_alike_are_one_polyline),
        cmocka_unit_test(tables_keep_dashes_and_hidden_layers),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
