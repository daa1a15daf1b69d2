/* Small DXF drawings for the tests. In their texts each word is a line, and ~ is a space. */
#ifndef SUPPORT_DRAWINGS_H
#define SUPPORT_DRAWINGS_H

#include "support/testing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LINE(x, y, to_x, to_y) " 0 LINE 10 " #x " 20 " #y " 11 " #to_x " 21 " #to_y
#define CIRCLE(x, y, radius) " 0 CIRCLE 10 " #x " 20 " #y " 40 " #radius
#define BOX(x, y, to_x, to_y)                                                                      \
    " 0 LWPOLYLINE 70 1 10 " #x " 20 " #y " 10 " #to_x " 20 " #y " 10 " #to_x " 20 " #to_y         \
    " 10 " #x " 20 " #to_y
#define LOOSE_BOX LINE(3, 4, 13, 4) LINE(3, 14, 13, 14) LINE(13, 14, 13, 4.00001) LINE(3, 14, 3, 4)

#define SECTION(name, records) "0 SECTION 2 " name records " 0 ENDSEC "
#define BLOCK(name, entities) " 0 BLOCK 2 " name entities " 0 ENDBLK"
#define USUAL_SECTIONS                                                                             \
    SECTION("HEADER", " 9 $DWGCODEPAGE 3 ANSI_1251 9 $INSUNITS 70 4")                              \
    SECTION("BLOCKS", BLOCK("disc", " 10 1 20 0" CIRCLE(11, 0, 2))                                 \
                          BLOCK("pair", " 0 INSERT 2 DISC 0 INSERT 2 disc 50 180")                 \
                              BLOCK("loop", " 0 INSERT 2 loop") BLOCK("void", ""))

#define APPEND(text, ...) snprintf((text) + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

/* Of the last drawing that was parsed, a line each. */
static char notices[8192];

static inline void keep_notice(const char *message, void *user) {
    (void)user;
    APPEND(notices, "%s\n", message);
}

static inline pcbnb_error parse_drawing(pcbnb_context *context, const char *sections,
                                        const char *entities, pcbnb_problem **problem) {
    static char text[1 << 18];
    int size =
        snprintf(text, sizeof text, "%s" SECTION("ENTITIES", "%s") "0 EOF", sections, entities);
    assert_true(size < (int)sizeof text);
    for (char *c = text; (c = strpbrk(c, " ~")); c++)
        *c = *c == ' ' ? '\n' : ' ';
    notices[0] = '\0';
    pcbnb_on_notice(context, keep_notice, NULL);
    return pcbnb_problem_parse(context, "sheet", text, (size_t)size, problem);
}

static inline pcbnb_problem *drawing_with(pcbnb_context *context, const char *sections,
                                          const char *entities) {
    pcbnb_problem *problem;
    if (parse_drawing(context, sections, entities, &problem))
        fail_msg("%s: %s", entities, pcbnb_message(context));
    return problem;
}

static inline pcbnb_problem *drawing(pcbnb_context *context, const char *entities) {
    return drawing_with(context, USUAL_SECTIONS, entities);
}

static inline void assert_written(const char *path, const char *part, bool is_there) {
    char *text = read_text(path);
    if (!strstr(text, part) == is_there)
        fail_msg("'%s' is %sin: %s", part, is_there ? "not " : "", text);
    free(text);
}

static inline void assert_near(const char *what, double value, double expected) {
    if (!(fabs(value - expected) <= 3e-4 * fabs(expected) + 1e-5))
        fail_msg("%s: %f is not %f", what, value, expected);
}

/* Solves and frees it. It also writes ordered.dxf and sheet.svg, and reads the first back: the same
 * cuts, whose order as drawn is the route. */
static inline double travel_of(pcbnb_context *context, pcbnb_problem *problem) {
    pcbnb_result *result;
    pcbnb_problem *ordered;
    pcbnb_on_notice(context, NULL, NULL);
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

/* NOLINTNEXTLINE(misc-no-recursion): the order has no cycle, or the test fails by its stack */
static inline bool precedes(const pcbnb_problem *problem, int inner, int outer) {
    for (int next = 0; next < pcbnb_problem_clusters(problem); next++)
        if (pcbnb_problem_has_order(problem, inner, next) &&
            (next == outer || precedes(problem, next, outer)))
            return true;
    return false;
}

#endif
