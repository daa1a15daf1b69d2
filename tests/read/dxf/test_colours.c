/* True colours and their nearest indexes. */
#include "support/testing.h"

#include "read/dxf/colours.h"

static void true_colours_find_their_index(void **state) {
    static const int cases[][2] = {{0xFF0000, 1},  {0x0000FF, 5},   {0x000000, 7},
                                   {0xFFFFFF, 7},  {0x020101, 7},   {0x808080, 8},
                                   {0xFF7F7F, 11}, {0xFF8000, 30},  {0xFFBF7F, 31},
                                   {0x008000, 94}, {0x7F00FF, 190}, {0x323232, 250}};
    (void)state;
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(colour_index(TRUE_COLOUR + cases[i][0]), cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(true_colours_find_their_index),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
