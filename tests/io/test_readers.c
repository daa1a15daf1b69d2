/* Files as people write them: each gives its optimum, or a refusal that names the line and cause.
 */
#include "support/testing.h"

#include <ctype.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#define POINTS(metric, n, rows)                                                                    \
    "NAME: map\nTYPE: TSP\nDIMENSION: " #n "\nEDGE_WEIGHT_TYPE: " metric                           \
    "\nNODE_COORD_SECTION\n" rows
#define MATRIX(type, n, layout, numbers)                                                           \
    "TYPE: " type "\nDIMENSION: " #n "\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " layout   \
    "\nEDGE_WEIGHT_SECTION\n" numbers "\n"
#define FULL(type, n, numbers) MATRIX(type, n, "FULL_MATRIX", numbers)

#define CORNERS "1 0 0\n2 30 0\n3 30 40\n4 0 40\n"
#define RECTANGLE POINTS("EUC_2D", 4, CORNERS)
#define DOUBLINGS "1 2 4 8 16 32 64 128 256 512"
#define SOP_ROWS "0 1 5 1000000\n-1 0 -1 2\n-1 3 0 1\n-1 -1 -1 0"
#define FIVE(second, third) "0 1 9 7 8\n" second "\n" third "\n1 4 3 0 0\n3 2 6 0 0"
#define PLAIN_FIVE FIVE("9 0 0 1 2", "6 0 0 5 5")
#define SETS "GTSP_SET_SECTION\n1 1 -1\n2 2 3 -1\n3 4 5 -1\n"
#define THREE_SETS(type, rows) "GTSP_SETS: 3\n" FULL(type, 5, rows) SETS

static const struct {
    const char *text, *optimum;
} readable[] = {
    {POINTS("GEO", 3, "1 0 0\n2 0.55 0\n3 0 -0.30\n"), "276"},
    {"SCALE: 10\n" POINTS("EUC_2D", 2, "1 0 0\n2 1 1\n"), "28"},
    {"SCALE: 10\n" FULL("ATSP", 2, "0 3\n5 0"), "8"},
    {"SCALE: 1000\n" POINTS("GEO", 2, "1 0 0\n2 0 1\n"), "224646"},
    {"SCALE: 1000\n" POINTS("GEO_UP", 2, "1 0 0\n2 0 1\n"), "222648"},
    {"SCALE: 100\n" POINTS("EUC_2D", 2, "1 0.1 0.1\n2 0.4 0.5\n"), "100"},
    {"SCALE: 1\n" POINTS("EUC_2D", 2, "1 0.1 0.1\n2 0.2 0.1\n"), "0"},
    {POINTS("FLOOR_2D", 2, "1 0 0\n2 2 2\n"), "4"},
    {POINTS("EXACT_2D", 2, "1 0 0\n2 1 1\n"), "2828"},
    {POINTS("EXACT_3D", 2, "1 0 0 0\n2 1 1 0\n") "SCALE: 10\n", "28"},
    {"VEHICLES : 1\n" RECTANGLE, "140"},
    {RECTANGLE "EDGE_DATA_SECTION\n1 3\n3 2\n4 2\n4 1\n-1\n", "180"},
    {"EDGE_DATA_FORMAT: ADJ_LIST\n" RECTANGLE "EDGE_DATA_SECTION\n1 3 4 -1\n2 3 4 -1\n-1\n", "180"},
    {FULL("ATSP", 3, "0 6 1\n1 0 6\n6 1 0") "EDGE_DATA_SECTION\n1 2\n2 3\n3 1\n-1\n", "18"},
    {"TYPE: TSP\nDIMENSION: 3\nEDGE_DATA_SECTION\n1 2 5\n3 2 1.5\n3 1 2\n-1\n", "8.5"},
    {"TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_SECTION\n1 2\n3 2\n3 1\n-1\n", "3"},
    {POINTS("EUC_2D", 3, "+2 0 0\n+1 9 0\n+3 1 0\n") "FIXED_EDGES_SECTION\n-1\n", "18"},
    {POINTS("ATT", 3, "1 0 0\n2 10 0\n3 0 20\n"), "19"},
    {POINTS("MAN_2D", 3, "1 0 0\n2 3 0\n3 0 4\n"), "14"},
    {POINTS("MAX_2D", 2, "1 0 0\n2 3 4\n"), "8"},
    {POINTS("CEIL_2D", 2, "1 0 0\n2 1 1\n"), "4"},
    {POINTS("EUC_3D", 2, "1 0 0 0\n2 2 3 6\n"), "14"},
    {POINTS("MAN_3D", 2, "1 0 0 0\n2 2 3 6\n"), "22"},
    {POINTS("MAX_3D", 2, "1 0 0 0\n2 2 3 6\n"), "12"},
    {POINTS("EUC_2D", 3, "1 0 0\n2 1.2345e+03 0\n3 6e2 0\n"), "2470"},
    {POINTS("EUC_2D", 2, "1 0,0 0,0\n2 30,5 0,0\n"), "62"},
    {POINTS("EUC_2D", 1, "1 5 5"), "0"},
    {MATRIX("TSP", 5, "UPPER_ROW", DOUBLINGS), "220"},
    {MATRIX("TSP", 5, "LOWER_COL", DOUBLINGS), "220"},
    {MATRIX("TSP", 5, "LOWER_ROW", DOUBLINGS), "236"},
    {MATRIX("TSP", 5, "UPPER_COL", DOUBLINGS), "236"},
    {MATRIX("TSP", 3, "UPPER_DIAG_ROW", "9 1 2 9 4 9"), "7"},
    {MATRIX("TSP", 3, "LOWER_DIAG_COL", "9 1 2 9 4 9"), "7"},
    {MATRIX("TSP", 3, "LOWER_DIAG_ROW", "9\n1\n9\n2\n4\n9"), "7"},
    {MATRIX("TSP", 3, "UPPER_DIAG_COL", "9 1 9 2 4 9"), "7"},
    {MATRIX("TSP", 3, "UPPER_ROW", "1.5 2.25 3"), "6.75"},
    {MATRIX("TSP", 3, "UPPER_ROW", "0.1000014 0.2000016 1"), "1.300003"},
    {MATRIX("TSP", 3, "UPPER_ROW", "2000000000 2000000000 2000000000"), "6000000000"},
    {POINTS("GEOM", 2, "1 50.0614 19.9366\n2 49.9871 20.0647\n"), "24688"},
    {RECTANGLE "FIXED_EDGES_SECTION\n1 3\n-1\n", "160"},
    {RECTANGLE "FIXED_EDGES_SECTION\n1 2\n1 3\n1 4\n-1\n", "inf"},
    {FULL("ATSP", 3, "0 6 1\n1 0 6\n6 1 0") "FIXED_EDGES_SECTION\n1 2\n-1\n", "18"},
    {POINTS("EUC_2D", 4, "+0 0 0\n-0 0 0\n+1 9 0\n-1 1 0\n") "PRECEDENCE_SECTION\n+1 -1\n", "18"},
    {SOP_ROWS, "10"},
    {FULL("ATSP", 2, "0 3\n5 0"), "8"},
    {FULL("ATSP", 3, "0 -1 4\n2 0 -5\n-1 3 0"), "-7"},
    {FULL("ATSP", 3, "0 inf 4\n2 0 1\n1 3 0"), "9"},
    {FULL("ATSP", 3, "0 inf inf\n2 0 1\n1 3 0"), "inf"},
    {FULL("SOP", 4, SOP_ROWS), "10"},
    {FULL("SOP", 4, "4\n" SOP_ROWS), "10"},
    {THREE_SETS("AGTSP", PLAIN_FIVE), "3"},
    {THREE_SETS("PCGLNS", PLAIN_FIVE) "GTSP_SET_ORDERING\n3 2 -1\nSTART_GROUP_SECTION\n1\n", "16"},
    {THREE_SETS("PCGLNS", PLAIN_FIVE) "GTSP_SET_ORDERING\n3 2 -1\n2 3 -1\n", "inf"},
    {THREE_SETS("PCGLKH", FIVE("9 0 0 -1 -1", "6 0 0 -1 -1")), "16"},
    {"GROUPS: 3\n" FULL(
         "PCGTSP", 5,
         PLAIN_FIVE) "NODE_WEIGHT_SECTION:\n0 1 0 10 2\n"
                     "NODE_GROUP_SECTION\n1 1 -1\n2 2 3 -1\n3 4 5 -1\nSTART_GROUP_SECTION\n1\n",
     "9"},
    {"A tour of the yard\n\nTYPE : TSP (A. Author)\nCOMMENT: a: b\nOWNER: me\nDIMENSION = 4\n"
     "EDGE_WEIGHT_TYPE:EUC_2D\nNODE_COORD_SECTION\n" CORNERS "EOF\n5 notes follow\n",
     "140"},
};

static const struct {
    const char *text, *message;
} refused[] = {
    {"", "empty"},
    {"\x1F\x8B\x08", "gzip"},
    {POINTS("FOO", 2, "1 0 0\n2 1 1\n"), "text:4: "},
    {POINTS("EUC_2D", 4, "1 0 0\n2 30 0\n3 30 40\n"), "4"},
    {POINTS("EUC_2D", 3, "1 0 0\n2 30 0\n2 30 40\n"), "text:8: "},
    {POINTS("EUC_2D", 2, "0 0 0\n1 30 0\n"), "add 1 to each"},
    {POINTS("EUC_2D", 4000000000, CORNERS), "DIMENSION"},
    {FULL("SOP", 2, "2 1\n-1 0"), "write 0 for that entry of the diagonal"},
    {POINTS("EUC_2D", 30001, CORNERS), "30000"},
    {RECTANGLE "FIXED_EDGES_SECTION\n1 5\n-1\n", "text:11: "},
    {RECTANGLE "TIME_WINDOW_SECTION\n1 3 4\n", "TIME_WINDOW_SECTION"},
    {RECTANGLE "DEPOT_SECTION\n1\n2\n-1\n", "more than one depot"},
    {POINTS("EUC_2D", 3, "1 0 0\n2 0.1 0\n3 0.1 0.2\n"), "text:5: EUC_2D rounds distances"},
    {POINTS("CEIL_2D", 3, "1 0 0\n2 0.1 0\n3 0.1 0.2\n"), "SCALE"},
    {POINTS("GEO", 2, "1 60.04 10.47\n2 60.10 10.73\n"), "GEOM"},
    {POINTS("GEO", 2, "1 50.0614 19.1366\n2 50.1871 20.0647\n"), "GEOM"},
    {FULL("ATSP", 3, "0 -1 4\n2 0 5\n1 3 0"), "text:6: -1 looks like a code"},
    {"VEHICLES: 2\n" RECTANGLE, "text:1: VEHICLES must be 1"},
    {RECTANGLE "EDGE_DATA_SECTION\n1 2 3 4 -1\n", "ADJ_LIST"},
    {POINTS("EUC_2D", 2,
            "1 0 0\n2 1\xA0"
            "200 0\n"),
     "text:7: the text is not valid UTF-8"},
    {"SCALE: 0\n" RECTANGLE, "text:1: SCALE"},
    {FULL("CVRP", 2, "0 3\n5 0"), "CVRP"},
    {MATRIX("TSP", 5, "UPPER_ROW", "1 2 4"), "10"},
    {MATRIX("TSP", 3, "UPPER_ROW", "1 2 4 8"), "text:6: "},
    {MATRIX("TSP", 3, "UPPER_ROW", "1 9000000000000000000 1"), "large"},
    {"GTSP_SETS: 2\n" FULL("AGTSP", 2, "0 1 1 0") "GTSP_SET_SECTION\n1 1 2 -1\n2 2 -1\n",
     "text:10: "},
};

static void assert_optimum(pcbnb_context *context, pcbnb_problem *problem, const char *expected) {
    char text[PCBNB_COST_TEXT];
    pcbnb_result *result;
    assert_int_equal(pcbnb_solve(context, problem, &result), PCBNB_OK);
    assert_string_equal(pcbnb_format_cost(problem, pcbnb_result_cost(result), text), expected);
    pcbnb_result_free(result);
    pcbnb_problem_free(problem);
}

enum disguise { AS_IT_IS, LOWER_CASE_AND_TABS, CR_LF, CR_ONLY, UTF16_LE, UTF16_BE, DISGUISES };

static void write_disguised(const char *path, const char *text, enum disguise disguise) {
    static const char *const marks[] = {"", "", "\xEF\xBB\xBF", "", "\xFF\xFE", "\xFE\xFF"};
    static const char *const line_ends[] = {"\n", " \n\n", "\r\n", "\r", "\r\n", "\n"};
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fputs(marks[disguise], file);
    for (; *text; text++) {
        char own[2] = {*text};
        if (disguise == LOWER_CASE_AND_TABS)
            own[0] = (char)(*text == ' ' ? '\t' : tolower(*text));
        for (const char *c = *text == '\n' ? line_ends[disguise] : own; *c; c++) {
            char unit[3] = {0, *c, 0};
            fwrite(unit + (disguise != UTF16_BE), 1, disguise >= UTF16_LE ? 2 : 1, file);
        }
    }
    assert_int_equal(fclose(file), 0);
}

static void each_form_gives_its_optimum_in_any_disguise(void **state) {
    for (int i = 0; i < COUNT_OF(readable) * DISGUISES; i++) {
        pcbnb_problem *problem;
        write_disguised("instance", readable[i / DISGUISES].text, (enum disguise)(i % DISGUISES));
        if (pcbnb_problem_read(*state, "instance", &problem))
            fail_msg("form %d, disguise %d: %s", i / DISGUISES, i % DISGUISES,
                     pcbnb_message(*state));
        assert_optimum(*state, problem, readable[i / DISGUISES].optimum);
    }
}

static void a_refusal_names_the_cause(void **state) {
    for (int i = 0; i < COUNT_OF(refused); i++) {
        pcbnb_problem *problem;
        assert_int_equal(
            pcbnb_problem_parse(*state, "text", refused[i].text, strlen(refused[i].text), &problem),
            PCBNB_ERROR_FORMAT);
        assert_null(problem);
        assert_contains(pcbnb_message(*state), refused[i].message);
    }
}

static void cluster_files_read_in_any_disguise(void **state) {
    for (enum disguise disguise = 0; disguise < DISGUISES; disguise++) {
        pcbnb_problem *problem = parse_problem(*state, RECTANGLE);
        write_disguised(
            "clusters",
            "# two of them\nfar 1: 3\nnone 0: 4\nnear 1: rest # only 2\nfar < none < near\n",
            disguise);
        assert_int_equal(pcbnb_problem_set_start(*state, problem, 0), PCBNB_OK);
        pcbnb_problem_set_path(problem);
        assert_int_equal(pcbnb_problem_read_clusters(*state, problem, "clusters"), PCBNB_OK);
        assert_optimum(*state, problem, "90");
    }
}

static void a_bad_cluster_file_changes_nothing(void **state) {
    static const char *const bad[] = {"a 1: 2\nnort < a\n", "a 1: 1\nb 3: 2, 3\n",
                                      "a 1: 1\nb 1: 1\n", "a 1: 1\nb 1: 5\n", "a 1: 1\na 1: 2\n"};
    pcbnb_problem *problem = parse_problem(*state, RECTANGLE);
    for (int i = 0; i < COUNT_OF(bad); i++) {
        write_text("clusters", bad[i]);
        assert_int_equal(pcbnb_problem_read_clusters(*state, problem, "clusters"),
                         PCBNB_ERROR_FORMAT);
        assert_contains(pcbnb_message(*state), "clusters:2: ");
    }
    assert_optimum(*state, problem, "140");
}

static void a_rule_is_not_taken_for_a_title(void **state) {
    static const char *const rules[] = {"3 before Old Mill\n", "first Old Mill\n",
                                        "north, then south\n", "east: Inn, Farm\n", "Trip\n2>1\n"};
    pcbnb_problem *problem = parse_problem(*state, "name,x,y\nOld Mill,0,0\nFarm,3,0\nInn,3,4\n");
    for (int i = 0; i <= COUNT_OF(rules); i++) {
        char text[64];
        snprintf(text, sizeof text, "%snorth 1: 1 2\nsouth 1: 3\n",
                 i < COUNT_OF(rules) ? rules[i] : "Spring trip 2024\n");
        write_text("clusters", text);
        assert_int_equal(pcbnb_problem_read_clusters(*state, problem, "clusters"),
                         i < COUNT_OF(rules) ? PCBNB_ERROR_FORMAT : PCBNB_OK);
        assert_contains(pcbnb_message(*state), i < COUNT_OF(rules) ? "put # before it" : "");
    }
    assert_optimum(*state, problem, "8");
}

static void routes_read_in_any_disguise(void **state) {
    static const char *const routes[] = {
        "1 2 4 3", "2, 4, 3, 1, 2\n",
        "TYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n4\n3\n1\n2\n-1\nEOF\n",
        "Tour Cost : 160\nTour Ordering : [1, 2, 4, 3]\nTime : 0.5\n",
        "Vertices : 4\nTour Cost : 160\nTour : [1, 2, 4, 3]\n"};
    pcbnb_problem *problem = parse_problem(*state, RECTANGLE);
    for (int i = 0; i < COUNT_OF(routes) * DISGUISES; i++) {
        int route[5], length;
        pcbnb_cost cost;
        write_disguised("route", routes[i / DISGUISES], (enum disguise)(i % DISGUISES));
        assert_int_equal(pcbnb_route_read(*state, problem, "route", route, &length), PCBNB_OK);
        assert_int_equal(pcbnb_route_check(*state, problem, route, length, &cost), PCBNB_OK);
        assert_int_equal(cost, 160);
    }
    pcbnb_problem_free(problem);
}

static void keep_notice(const char *message, void *kept) {
    snprintf(kept, 256, "%s", message);
}

static void rounding_is_announced(void **state) {
    char notice[256] = "";
    pcbnb_on_notice(*state, keep_notice, notice);
    pcbnb_problem_free(parse_problem(*state, FULL("ATSP", 2, "0 0.12345678\n1 0")));
    assert_contains(notice, "rounded to 6 decimals");
    pcbnb_on_notice(*state, NULL, NULL);
}

static void the_locale_does_not_matter(void **state) {
    if (shell("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 >/dev/null 2>&1") != 0 ||
        setenv("LOCPATH", ".", 1) || !setlocale(LC_NUMERIC, "de_DE.UTF-8")) {
        print_message("no German locale can be built here\n");
        skip();
    }
    assert_optimum(*state, parse_problem(*state, MATRIX("TSP", 3, "UPPER_ROW", "1.5 2.25 3")),
                   "6.75");
    assert_optimum(*state, parse_problem(*state, POINTS("EUC_2D", 2, "1 0 0\n2 30.5 0\n")), "62");
    setlocale(LC_NUMERIC, "C");
}

static void a_problem_reads_back(void **state) {
    pcbnb_problem *problem = parse_problem(*state, RECTANGLE "DEPOT_SECTION\n3\n-1\n");
    double xyz[3];
    write_text("clusters", "a 1: 1 2\nb 1: rest\nb < a\n");
    assert_int_equal(pcbnb_problem_read_clusters(*state, problem, "clusters"), PCBNB_OK);
    assert_int_equal(pcbnb_problem_start(problem), 2);
    assert_int_equal(pcbnb_problem_cost(problem, 0, 2), 50);
    assert_int_equal(pcbnb_problem_cost(problem, 0, 4), PCBNB_INFINITY);
    assert_true(pcbnb_problem_coordinates(problem, 2, xyz) && xyz[0] == 30 && xyz[1] == 40);
    assert_int_equal(pcbnb_problem_cluster_of(problem, 2), PCBNB_NONE);
    assert_string_equal(pcbnb_problem_cluster_name(problem, pcbnb_problem_cluster_of(problem, 3)),
                        "b");
    assert_int_equal(pcbnb_problem_visits(problem, 1), 1);
    assert_true(pcbnb_problem_has_order(problem, 1, 0) && !pcbnb_problem_has_order(problem, 0, 1));
    assert_int_equal(pcbnb_problem_set_end(*state, problem, 2), PCBNB_OK);
    assert_true(pcbnb_problem_is_closed(problem) && pcbnb_problem_end(problem) == PCBNB_NONE);
    assert_optimum(*state, problem, "120");
}

static void a_missing_arc_is_named(void **state) {
    char notice[256] = "";
    pcbnb_on_notice(*state, keep_notice, notice);
    assert_optimum(*state, parse_problem(*state, FULL("ATSP", 3, "0 1 inf\n1 0 inf\n1 1 0")),
                   "inf");
    assert_string_equal(notice, "no arc enters vertex 3");
    assert_optimum(
        *state,
        parse_problem(*state, THREE_SETS("AGTSP", FIVE("inf 0 0 inf inf", "inf 0 0 inf inf"))),
        "inf");
    assert_string_equal(notice, "no arc leaves cluster 2");
    pcbnb_on_notice(*state, NULL, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_gives_its_optimum_in_any_disguise),
        cmocka_unit_test(a_refusal_names_the_cause),
        cmocka_unit_test(cluster_files_read_in_any_disguise),
        cmocka_unit_test(a_bad_cluster_file_changes_nothing),
        cmocka_unit_test(a_rule_is_not_taken_for_a_title),
        cmocka_unit_test(routes_read_in_any_disguise),
        cmocka_unit_test(rounding_is_announced),
        cmocka_unit_test(the_locale_does_not_matter),
        cmocka_unit_test(a_problem_reads_back),
        cmocka_unit_test(a_missing_arc_is_named),

    };
    return cmocka_run_group_tests_name("readers", tests, enter_scratch, leave_scratch);
}
