/* Results, statistics and errors, for people and as JSON. The problem is NULL if reading it was
 * stopped. */
#include "cli/command.h"

enum { LONGEST_NAME = 4096 };

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

static bool has_several_files(const struct command *command) {
    return command->file && command->options.file_count > 1;
}

static void print_file_name(const char *file, int width) {
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, "%s", file);
    mask_controls(name);
    printf("%-*s", width, name);
}

/* The heading comes with the first file's row. */
static void print_row(const struct command *command, const char *status, const char *cost,
                      const char *bound, const char *gap) {
    const struct options *options = &command->options;
    int width = (int)strlen("file");
    for (int i = 0; i < options->file_count; i++)
        width = (int)fmax(width, (double)strlen(options->files[i]));
    if (command->file == options->files[0])
        printf("%-*s  %-12s %12s %12s %8s %9s\n", width, "file", "status", "cost", "bound", "gap",
               "seconds");
    print_file_name(command->file, width);
    printf("  %-12s %12s %12s %8s %9.3f\n", status, cost, bound, gap, elapsed(command));
}

static void print_route(const pcbnb_result *result, const char *separator) {
    for (int i = 0; i < pcbnb_result_length(result); i++)
        printf("%s%d", i ? separator : "", pcbnb_result_route(result)[i] + 1);
}

static bool has_names(const pcbnb_problem *problem) {
    return problem && pcbnb_problem_vertex_name(problem, 0);
}

/* Outside JSON, as a route file would have them. */
static void print_names(const pcbnb_problem *problem, const pcbnb_result *result, bool as_json) {
    for (int i = 0; i < pcbnb_result_length(result); i++) {
        const char *name = pcbnb_problem_vertex_name(problem, pcbnb_result_route(result)[i]);
        const char *quote = strpbrk(name, ",;\"") ? "\"" : "";
        printf("%s", i ? ", " : "");
        if (as_json) {
            print_string(name);
            continue;
        }
        printf("%s", quote);
        for (; *name; name++)
            printf(*name == '"' ? "%c\"" : "%c", *name);
        printf("%s", quote);
    }
}

static bool is_drawing(const pcbnb_problem *problem) {
    return problem && pcbnb_problem_contours(problem) > 0;
}

/* Goes inside the brackets of a list, and leaves the last one open likewise. */
static void print_points(const pcbnb_problem *problem, const pcbnb_result *result) {
    int places = pcbnb_problem_decimals(problem);
    printf("], \"contours\": %d, \"cut_length\": %.*f, \"drawn_travel\": %.*f, \"points\": [",
           pcbnb_problem_contours(problem), places, pcbnb_problem_cut_length(problem), places,
           pcbnb_problem_drawn_travel(problem));
    for (int i = 0, printed = 0; i < pcbnb_result_length(result); i++) {
        int vertex = pcbnb_result_route(result)[i];
        double xyz[3];
        if (vertex > 0 && pcbnb_problem_coordinates(problem, vertex, xyz))
            printf("%s[%.12g, %.12g]", printed++ ? ", " : "", xyz[0], xyz[1]);
    }
}

static void print_cuts(const pcbnb_problem *problem, const pcbnb_result *result) {
    int places = pcbnb_problem_decimals(problem), count = pcbnb_problem_contours(problem);
    double drawn = pcbnb_problem_drawn_travel(problem),
           travel = (double)pcbnb_result_cost(result) / pow(10, places);
    char units[32] = "";
    if (pcbnb_problem_units(problem))
        snprintf(units, sizeof units, " %s", pcbnb_problem_units(problem));
    printf("cuts    %d contour%s, %.*f%s long\n", count, plural(count), places,
           pcbnb_problem_cut_length(problem), units);
    if (pcbnb_result_length(result) == 0)
        return;
    printf("travel  %.*f%s, against %.*f%s as drawn", places, travel, units, places, drawn, units);
    printf(travel < drawn ? ": %.0f%% less\n" : "\n", 100 * (1 - travel / drawn));
}

static void print_stops(const pcbnb_problem *problem, const pcbnb_result *result) {
    printf("route   ");
    if (has_names(problem))
        print_names(problem, result, false);
    else
        print_route(result, " ");
    puts(pcbnb_result_length(result) > 0 ? "" : "-");
}

/* What it takes to repeat the run. */
static void print_record(const struct command *command) {
    const struct options *options = &command->options;
    printf(", \"file\": ");
    print_string(command->file);
    printf(", \"version\": \"%s\", \"arguments\": [", pcbnb_version());
    for (char **argument = options->arguments; *argument; argument++) {
        printf("%s", argument == options->arguments ? "" : ", ");
        print_string(*argument);
    }
    printf("], \"algorithm\": \"%s\", \"seed\": %" PRIu64,
           options->text[OPTION_ALGORITHM] ? options->text[OPTION_ALGORITHM] : "auto",
           options->whole[OPTION_SEED]);
}

static void print_open_parts(const pcbnb_result *result, const char *separator) {
    for (int i = 0; pcbnb_result_open_part(result, i); i++)
        printf("%s%d", i ? separator : "", pcbnb_result_open_part(result, i));
}

static double total_seconds(const struct command *command, const pcbnb_result *result) {
    return elapsed(command) + pcbnb_result_total_seconds(result) - pcbnb_result_seconds(result);
}

static void print_long_run(const struct command *command, const pcbnb_result *result) {
    printf(", \"total_seconds\": %.4f", total_seconds(command, result));
    if (pcbnb_result_part(result) > 0)
        printf(", \"part\": %d", pcbnb_result_part(result));
    if (pcbnb_result_parts(result) > 0)
        printf(", \"parts\": %d", pcbnb_result_parts(result));
    if (command->options.text[OPTION_MERGE]) {
        printf(", \"open_parts\": [");
        print_open_parts(result, ", ");
        printf("]");
    }
}

static void summarise_long_run(const struct command *command, const pcbnb_result *result) {
    if (pcbnb_result_total_seconds(result) > pcbnb_result_seconds(result))
        printf("total   %.3f s\n", total_seconds(command, result));
    if (pcbnb_result_part(result) > 0)
        printf("part    %d of %d\n", pcbnb_result_part(result), pcbnb_result_parts(result));
    if (pcbnb_result_open_part(result, 0)) {
        printf("open    ");
        print_open_parts(result, " ");
        printf(" of %d parts\n", pcbnb_result_parts(result));
    }
}

static void summarise_problem(const pcbnb_problem *problem) {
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

static void summarise_statistics(const struct command *command, const pcbnb_result *result) {
    const char *name = pcbnb_result_proved_by(result);
    double seconds;
    uint64_t count, routes;
    printf("\nroot bound      %s\n",
           cost_figure(command->problem, pcbnb_result_root_bound(result), "-").text);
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

/* A comma, and the member "statistics". */
static void print_statistics_json(const struct command *command, const pcbnb_result *result) {
    const pcbnb_problem *problem = command->problem;
    const char *proved_by = pcbnb_result_proved_by(result);
    printf(", \"statistics\": {\"vertices\": %d, \"clusters\": %d, \"order_pairs\": %" PRId64,
           problem ? pcbnb_problem_vertices(problem) : 0,
           problem ? pcbnb_problem_clusters(problem) : 0,
           problem ? pcbnb_problem_order_pairs(problem) : 0);
    printf(", \"root_bound\": %s, \"seconds_to_best\": ",
           cost_figure(command->problem, pcbnb_result_root_bound(result), "null").text);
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

static void print_json(const struct command *command, const pcbnb_result *result) {
    const pcbnb_problem *problem = command->problem;
    char gap[32] = "null";
    if (isfinite(pcbnb_result_gap(result)))
        snprintf(gap, sizeof gap, "%.6g", pcbnb_result_gap(result));
    printf("{\"name\": ");
    print_string(problem ? pcbnb_problem_name(problem) : "");
    printf(", \"status\": \"%s\", \"cost\": %s, \"bound\": %s, \"gap\": %s, \"route\": [",
           pcbnb_status_name(pcbnb_result_status(result)),
           cost_figure(problem, pcbnb_result_cost(result), "null").text,
           cost_figure(problem, pcbnb_result_bound(result), "null").text, gap);
    print_route(result, ", ");
    if (has_names(problem)) {
        printf("], \"names\": [");
        print_names(problem, result, true);
    }
    if (is_drawing(problem))
        print_points(problem, result);
    printf("], \"closed\": %s, \"threads\": %d, \"seconds\": %.4f",
           !problem || pcbnb_problem_is_closed(problem) ? "true" : "false",
           pcbnb_threads(command->context), elapsed(command));
    print_long_run(command, result);
    print_record(command);
    print_notices();
    if (command->options.text[OPTION_STATISTICS])
        print_statistics_json(command, result);
    printf(", \"nodes\": %" PRIu64 ", \"memory\": %zu}\n", pcbnb_result_nodes(result),
           pcbnb_result_peak_memory(result));
}

int report_result(const struct command *command, const pcbnb_result *result) {
    const char *status = pcbnb_status_name(pcbnb_result_status(result));
    struct figure cost = cost_figure(command->problem, pcbnb_result_cost(result), "-");
    struct figure bound = cost_figure(command->problem, pcbnb_result_bound(result), "-");
    if (command->options.text[OPTION_JSON]) {
        print_json(command, result);
    } else if (has_several_files(command)) {
        print_row(command, status, cost.text, bound.text, gap_figure(result).text);
    } else {
        printf("status  %s\ncost    %s\nbound   %s\ngap     %s\ntime    %.3f s\n", status,
               cost.text, bound.text, gap_figure(result).text, elapsed(command));
        summarise_long_run(command, result);
        summarise_problem(command->problem);
        if (is_drawing(command->problem))
            print_cuts(command->problem, result);
        else
            print_stops(command->problem, result);
        if (command->options.text[OPTION_STATISTICS])
            summarise_statistics(command, result);
    }
    bool needs_no_route =
        pcbnb_result_status(result) == PCBNB_PART_DONE || command->options.text[OPTION_SPLIT];
    return pcbnb_result_length(result) > 0 || needs_no_route ? EXIT_DONE : EXIT_NO_ROUTE;
}

void report_opening(const struct command *command) {
    bool as_json = command->options.text[OPTION_JSON];
    if (as_json)
        putchar('{');
    if (has_several_files(command) && as_json) {
        printf("\"file\": ");
        print_string(command->file);
        printf(", ");
    } else if (has_several_files(command)) {
        print_file_name(command->file, 0);
        puts(":");
    }
}

void report_closing(const struct command *command) {
    if (command->options.text[OPTION_JSON]) {
        print_notices();
        puts("}");
    }
}

int report_check(const struct command *command, pcbnb_cost cost, const char *reason) {
    bool as_json = command->options.text[OPTION_JSON];
    report_opening(command);
    if (!reason) {
        printf(as_json ? "\"feasible\": true, \"cost\": %s" : "feasible, cost %s\n",
               cost_figure(command->problem, cost, "null").text);
    } else if (as_json) {
        printf("\"feasible\": false, \"reason\": ");
        print_string(reason);
    } else {
        printf("not feasible: %s\n", reason);
    }
    report_closing(command);
    return reason ? EXIT_NO_ROUTE : EXIT_DONE;
}

int report_message(const struct command *command, int status, const char *message) {
    const char *const *given = command->options.text;
    bool needs_name =
        has_several_files(command) && strncmp(message, command->file, strlen(command->file)) != 0;
    complain("%s%s%s", needs_name ? command->file : "", needs_name ? ": " : "", message);
    if (has_several_files(command) && given[OPTION_JSON]) {
        report_opening(command);
        printf("\"error\": ");
        print_string(message);
        report_closing(command);
    } else if (has_several_files(command) && !given[OPTION_CHECK] && !given[OPTION_BOUNDS]) {
        print_row(command, "error", "-", "-", "-");
    }
    return status;
}

int report_error(const struct command *command, pcbnb_error error) {
    if (error == PCBNB_OK)
        return EXIT_DONE;
    const char *message = pcbnb_message(command->context);
    int status = error == PCBNB_ERROR_ARGUMENT  ? EXIT_OPTIONS
                 : error == PCBNB_ERROR_STOPPED ? EXIT_NO_ROUTE
                                                : EXIT_FILE;
    return report_message(command, status, *message ? message : pcbnb_error_name(error));
}
