/* Prints statistics, as a table and as JSON. The problem is NULL if reading it was stopped. */
#include "cli/statistics.h"

#include <inttypes.h>
#include <stdio.h>

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

void summarise_problem(const pcbnb_problem *problem) {
    if (!problem)
        return;
    int vertices = pcbnb_problem_vertices(problem), clusters = pcbnb_problem_clusters(problem);
    int64_t pairs = pcbnb_problem_order_pairs(problem);
    printf("read    %d %s, %d cluster%s, %" PRId64 " order pair%s\n", vertices,
           vertices == 1 ? "vertex" : "vertices", clusters, plural(clusters), pairs, plural(pairs));
}

/* The command's clock started before the solve's, by the time for reading. */
static double on_command_clock(const struct command *command, const pcbnb_result *result,
                               double seconds) {
    return elapsed(command) - pcbnb_result_seconds(result) + seconds;
}

static struct figure root_bound(const struct command *command, const pcbnb_result *result,
                                const char *missing) {
    return cost_figure(command->problem, pcbnb_result_root_bound(result), missing);
}

void summarise_statistics(const struct command *command, const pcbnb_result *result) {
    const char *name = pcbnb_result_proved_by(result);
    double seconds;
    uint64_t count, routes;
    printf("\nroot bound      %s\n", root_bound(command, result, "-").text);
    if (pcbnb_result_length(result) > 0)
        printf("best route at   %.3f s\n",
               on_command_clock(command, result, pcbnb_result_seconds_to_best(result)));
    printf("proved by       %s\n", name ? name : "-");
    printf("serial time     %.3f s\n",
           on_command_clock(command, result, pcbnb_result_serial_seconds(result)));
    for (int i = 0; (name = pcbnb_result_method(result, i, &seconds, &count, &routes)); i++) {
        if (i == 0)
            printf("\n%-15s %9s %12s %7s\n", "method", "seconds", "nodes", "routes");
        printf("%-15s %9.3f %12" PRIu64 " %7" PRIu64 "\n", name, seconds, count, routes);
    }
    for (int i = 0; (name = pcbnb_result_cut_family(result, i, &count)); i++) {
        if (i == 0)
            printf("\n%-15s %9s\n", "cuts", "added");
        printf("%-15s %9" PRIu64 "\n", name, count);
    }
}

static void print_tallies_json(const pcbnb_result *result) {
    const char *name;
    double seconds;
    uint64_t count, routes;
    printf(", \"methods\": {");
    for (int i = 0; (name = pcbnb_result_method(result, i, &seconds, &count, &routes)); i++)
        printf("%s\"%s\": {\"seconds\": %.4f, \"nodes\": %" PRIu64 ", \"routes\": %" PRIu64 "}",
               i ? ", " : "", name, seconds, count, routes);
    printf("}, \"cuts\": {");
    for (int i = 0; (name = pcbnb_result_cut_family(result, i, &count)); i++)
        printf("%s\"%s\": %" PRIu64, i ? ", " : "", name, count);
    printf("}");
}

void print_statistics_json(const struct command *command, const pcbnb_result *result) {
    const pcbnb_problem *problem = command->problem;
    const char *proved_by = pcbnb_result_proved_by(result);
    printf(", \"statistics\": {\"vertices\": %d, \"clusters\": %d, \"order_pairs\": %" PRId64,
           problem ? pcbnb_problem_vertices(problem) : 0,
           problem ? pcbnb_problem_clusters(problem) : 0,
           problem ? pcbnb_problem_order_pairs(problem) : 0);
    printf(", \"root_bound\": %s, \"seconds_to_best\": ", root_bound(command, result, "null").text);
    if (pcbnb_result_length(result) > 0)
        printf("%.4f", on_command_clock(command, result, pcbnb_result_seconds_to_best(result)));
    else
        printf("null");
    printf(", \"proved_by\": ");
    if (proved_by)
        print_string(proved_by);
    else
        printf("null");
    print_tallies_json(result);
    printf(", \"serial_seconds\": %.4f}",
           on_command_clock(command, result, pcbnb_result_serial_seconds(result)));
}
