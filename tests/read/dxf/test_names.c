/* The ordered drawing has only names that R12 can hold. */
#include "support/drawings.h"

static void names_are_kept_or_changed_with_a_notice(void **state) {
    static const struct {
        const char *given_page, *given, *page, *written, *notice;
    } cases[] = {
        {"ANSI_1252", "Cut-1_$", "ANSI_1252", "Cut-1_$", NULL},
        {"ANSI_1252", "außen", "ANSI_1252", "au\337en", NULL},
        {"ANSI_1252", "au\\U+00DFen", "ANSI_1252", "au\337en", NULL},
        {"ANSI_1252", "рез", "ANSI_1251", "\xF0\xE5\xE7", NULL},
        {"DOS850", "\x81", "ANSI_1252", "\xFC", NULL},
        {"ANSI_1252", "a~b/c", "ANSI_1252", "a_b_c", "\"a b/c\" becomes \"a_b_c\""},
        {"ANSI_1252", "切割", "ANSI_1252", "U5207U5272", "\"切割\" becomes"},
        {"ANSI_1252", "abcdefghijklmnopqrstuvwxyz0123456789", "ANSI_1252",
         "abcdefghijklmnopqrstuvwxyz01234", "becomes"},
        {"ANSI_1252", "x|y", "ANSI_1252", "x_y-2", "\"x|y\" becomes \"x_y-2\"\n"},
        {"ANSI_932", "\x83\x5C\x90\x81", "ANSI_932", "\x83\x5C\x90\x81",
         "the code page \"ANSI_932\" is not known"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char header[128] = "", entities[256] = "", expected[128] = "";
        APPEND(header, SECTION("HEADER", " 9 $DWGCODEPAGE 3 %s"), cases[i].given_page);
        APPEND(entities, CIRCLE(9, 0, 1) " 8 %s" CIRCLE(5, 0, 1) " 8 X_Y", cases[i].given);
        travel_of(*state, drawing_with(*state, header, entities));
        assert_contains(notices, cases[i].notice ? cases[i].notice : "2 closed");
        assert_int_equal(strchr(notices, '\n')[1] != '\0', cases[i].notice != NULL);
        APPEND(expected, "POLYLINE\n  8\n%s\n", cases[i].written);
        assert_written("ordered.dxf", expected, true);
        assert_written("ordered.dxf", cases[i].page, true);
        assert_written("ordered.dxf", "POLYLINE\n  8\nX_Y\n", true);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_kept_or_changed_with_a_notice),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
