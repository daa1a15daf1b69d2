/* The command that PCBNB names, through the shell. */
#include "support/testing.h"

#include "base/random.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static const struct {
    const char *arguments;
    int status;
    const char *output; /* a part of either stream */
} cases[] = {
    {"box", 0, "status  optimal\ncost    140\nbound   140\ngap     0.00%\n"},
    {"- <box", 0,
     "event       seconds        nodes       open         bound          best      gap   memory"},
    {"box --json -t16", 0,
     "{\"name\": \"a \\\"b\\\\\", \"status\": \"optimal\", \"cost\": 140, \"bound\": 140, \"gap\": "
     "0, \"route\": [1, "},
    {"box --json --start 1 --end=3", 0,
     "\"cost\": 110, \"bound\": 110, \"gap\": 0, \"route\": [1, 2, 4, 3], \"closed\": false"},
    {"box --start 1 --path -a cut", 0, "cost    100"},
    {"box --start 1 -k 1 -a bnb --bound ap-h2", 0, "cost    60"},
    {"box --start 1 -k 1 --require 3", 0, "cost    100"},
    {"box --start 1 --clusters pair", 0, "cost    120"},
    {"box --start 1 -k 1 --require 2,3 --json", 3,
     "\"status\": \"infeasible\", \"cost\": null, \"bound\": null, \"gap\": null, \"route\": []"},
    {"box --clusters circular", 3, "the order has a cycle: "},
    {"box --initial crossed --seed 3 --gap 0 --memory-limit 1.5G --time-limit 60.5", 0,
     "cost    140"},
    {"box --initial twice", 1,
     "pcbnb: twice:1: the route is not feasible: vertex 2 is visited twice"},
    {"box --check crossed --json", 0, "{\"feasible\": true, \"cost\": 160}"},
    {"box --check twice --json", 3,
     "{\"feasible\": false, \"reason\": \"vertex 2 is visited twice\"}"},
    {"box --bounds --json", 0, "{\"name\": \"dual\", \"value\": 140, \"seconds\": "},
    {"box --export-milp - --model mtz --tighten count,pairs", 0,
     " pair_1_2: + x_1_2 + x_2_1 <= 1\n"},
    {"box --export-atsp -", 0, "offset 804 to subtract"},
    {"box --export-atsp - -k 2", 2, "cannot choose 2 of the 4 vertices"},
    {"box --time-limit 0 --json", 3, "\"status\": \"time_limit\""},
    {"box -q -o -", 0, "DIMENSION : 4\nTOUR_SECTION\n1\n"},
    {"box -o nowhere/tour", 1, "pcbnb: nowhere/tour: cannot write: "},
    {"box --plot .", 1, "pcbnb: .: cannot write: "},
    {"box -o /dev/full", 1, "cost    140"},
    {"nothing", 1, "pcbnb: nothing"},
    {"pair", 1, "pcbnb: pair:"},
    {"box -k 9", 2, "cannot visit 9 of the 4 vertices"},
    {"box --start 7", 2, "no vertex 7"},
    {"box -t 0", 2, "--threads takes a whole number from 1"},
    {"box -a fast", 2, "no algorithm 'fast'"},
    {"box --memory-limit 5Q", 2, "500M"},
    {"box --gap", 2, "--gap needs a value"},
    {"box -k 1 --clusters pair", 2, "cannot be used together"},
    {"box \"--$(printf '\\033')x\"", 2, "no option --?x"},
    {"", 2, "no FILE"},
    {"--help", 0, "-t, --threads N"},
    {"--version", 0, "pcbnb " PCBNB_VERSION},
};

static void assert_printed(const char *part) {
    char *printed = read_text("printed");
    assert_contains(printed, part);
    free(printed);
}

static void each_case_gives_its_status_and_output(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        if (shell("\"$PCBNB\" %s >printed 2>&1", cases[i].arguments) != cases[i].status)
            fail_msg("pcbnb %s: the exit status is not %d", cases[i].arguments, cases[i].status);
        assert_printed(cases[i].output);
    }
}

static void the_route_reaches_the_output_that_works(void **state) {
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_int_equal(shell("\"$PCBNB\" box -o piped 2>printed >&%d", ends[1]), 1);
    close(ends[1]);
    assert_printed("standard output: cannot write");
    assert_int_equal(shell("\"$PCBNB\" box -q -o saved 2>printed >/dev/full"), 1);
    assert_int_equal(shell("cmp piped saved && \"$PCBNB\" box --check saved >printed"), 0);
    assert_printed("feasible, cost 140");
}

/* Starts a search that cannot end, and signals it once it has written a route. */
static int signal_search(int number, int delay_microseconds) {
    unlink("tour");
    pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c",
              "exec \"$PCBNB\" large -a bnb --bound none -q --json -o tour >printed", NULL);
        _exit(127);
    }
    int status;
    while (access("tour", F_OK) != 0) {
        assert_int_equal(waitpid(child, &status, WNOHANG), 0);
        usleep(200);
    }
    usleep((useconds_t)delay_microseconds);
    kill(child, number);
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void a_signal_still_prints_the_best_route(void **state) {
    (void)state;
    assert_int_equal(signal_search(SIGINT, 0), 130);
    assert_printed("\"status\": \"interrupted\"");
    assert_printed("\"route\": [1, ");
    assert_int_equal(signal_search(SIGTERM, 0), 143);
}

static void a_killed_search_can_be_resumed(void **state) {
    (void)state;
    for (int i = 0; i < 10; i++) {
        assert_int_equal(signal_search(SIGKILL, 700 * i), -1);
        assert_int_equal(
            shell("tail -n 1 tour | grep -q EOF && \"$PCBNB\" large --check tour >printed"), 0);
    }
    assert_int_equal(shell("\"$PCBNB\" large -q --initial tour -o tour --gap 50 >printed && "
                           "\"$PCBNB\" large --check tour >printed"),
                     0);
}

static int write_files(void **state) {
    if (!getenv("PCBNB") || enter_scratch(state))
        return 1;
    write_text("box", "NAME: a \"b\\\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: "
                      "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\n4 0 40\n");
    write_text("pair", "a 2: 2, 3\r\nb 0: rest\r\n");
    write_text("circular", "a 1: 1 2\nb 1: 3 4\na < b < a\n");
    write_text("crossed", "1 2 4 3 -1");
    write_text("twice", "1 2 2 4 -1");
    struct random random = {1};
    FILE *large = fopen("large", "w");
    fputs("DIMENSION: 150\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n", large);
    for (int v = 1; v <= 150; v++)
        fprintf(large, "%d %d %d\n", v, random_below(&random, 9999), random_below(&random, 9999));
    return fclose(large);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_case_gives_its_status_and_output),
        cmocka_unit_test(the_route_reaches_the_output_that_works),
        cmocka_unit_test(a_signal_still_prints_the_best_route),
        cmocka_unit_test(a_killed_search_can_be_resumed),
    };
    return cmocka_run_group_tests_name("command", tests, write_files, leave_scratch);
}
