/* Reads a problem, and solves, checks, bounds or exports it. Each job returns the exit status. */
#include "cli/command.h"

#include <stdlib.h>

static double seconds_left(const struct command *command) {
    const struct options *options = &command->options;
    return options->text[OPTION_TIME_LIMIT]
               ? fmax(options->real[OPTION_TIME_LIMIT] - elapsed(command), 0)
               : INFINITY;
}

/* The context, with what is left of the time limit. */
static pcbnb_context *timed_context(const struct command *command) {
    pcbnb_set_time_limit(command->context, seconds_left(command));
    return command->context;
}

/* Prints the result of a solve that was stopped while its files were being read. */
static int job_stopped(const struct command *command) {
    pcbnb_result *result;
    pcbnb_error error = pcbnb_result_stopped(command->context, &result);
    int status = error ? report_error(command, error) : report_result(command, result);
    pcbnb_result_free(result);
    return status;
}

struct route {
    int *vertices, length;
};

static pcbnb_error read_route(const struct command *command, const char *path,
                              struct route *route) {
    *route = (struct route){
        .vertices = calloc((size_t)pcbnb_problem_vertices(command->problem) + 1, sizeof(int))};
    return route->vertices ? pcbnb_route_read(timed_context(command), command->problem, path,
                                              route->vertices, &route->length)
                           : PCBNB_ERROR_MEMORY;
}

static int job_check(struct command *command) {
    struct route route;
    pcbnb_cost cost = 0;
    pcbnb_error error = read_route(command, command->options.text[OPTION_CHECK], &route);
    if (!error)
        error = pcbnb_route_check(command->context, command->problem, route.vertices, route.length,
                                  &cost);
    free(route.vertices);
    if (error && error != PCBNB_ERROR_ROUTE)
        return report_error(command, error);
    return report_check(command, cost, error ? pcbnb_message(command->context) : NULL);
}

/* The solve checks it, since it may be able to mend it. */
static int set_initial_route(const struct command *command, const char *path) {
    struct route route;
    pcbnb_error error = read_route(command, path, &route);
    if (!error)
        error = pcbnb_set_initial_route(command->context, route.vertices, route.length);
    free(route.vertices);
    return error == PCBNB_ERROR_STOPPED ? job_stopped(command) : report_error(command, error);
}

static int refuse_initial_route(const struct command *command, const char *path) {
    char message[8192];
    snprintf(message, sizeof message, "%s:1: the route is not feasible: %s", path,
             pcbnb_message(command->context));
    return report_message(command, EXIT_FILE, message);
}

typedef pcbnb_error writer(pcbnb_context *context, const pcbnb_problem *problem,
                           const pcbnb_result *result, const char *path);

static bool write_output(const struct command *command, const pcbnb_result *result,
                         enum option_id option, writer *write) {
    const char *path = command->options.text[option];
    return !path || !report_error(command, write(command->context, command->problem, result, path));
}

/* Each output is tried, whatever became of the others. It frees the result. */
static int deliver(struct command *command, pcbnb_error error, pcbnb_result *result) {
    command->is_unsaved = !error && pcbnb_result_is_unsaved(result);
    bool is_saved = monitor_finish(&command->monitor, result) && !command->is_unsaved;
    int status = error ? report_error(command, error) : report_result(command, result);
    fflush(stdout);
    if (!error && pcbnb_result_length(result) > 0) {
        is_saved &= write_output(command, result, OPTION_CSV, pcbnb_write_csv);
        is_saved &= write_output(command, result, OPTION_DXF, pcbnb_write_dxf);
    }
    if (!error)
        is_saved &= write_output(command, result, OPTION_PLOT, pcbnb_write_plot);
    pcbnb_result_free(result);
    return is_saved ? status : EXIT_FILE;
}

/* The parts of a split and a tour of the ATSP give a result too, with no search. */
static pcbnb_error find_result(const struct command *command, pcbnb_result **result) {
    const char *const *given = command->options.text;
    pcbnb_context *context = timed_context(command);
    if (given[OPTION_MERGE])
        return pcbnb_merge(context, command->problem, given[OPTION_MERGE], result);
    if (given[OPTION_ATSP_TOUR])
        return pcbnb_atsp_tour_read(context, command->problem, given[OPTION_ATSP_TOUR], result);
    if (given[OPTION_SPLIT])
        return pcbnb_split(context, command->problem, (int)command->options.whole[OPTION_SPLIT],
                           given[OPTION_PARTS], result);
    return pcbnb_solve(context, command->problem, result);
}

static int job_solve(struct command *command) {
    const char *initial = command->options.text[OPTION_INITIAL];
    int status = initial ? set_initial_route(command, initial) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    pcbnb_result *result;
    monitor_attach(&command->monitor, command->context, command->problem);
    pcbnb_error error = find_result(command, &result);
    if (error == PCBNB_ERROR_ROUTE && command->options.text[OPTION_ATSP_TOUR])
        return report_check(command, 0, pcbnb_message(command->context));
    if (error == PCBNB_ERROR_ROUTE && initial)
        return refuse_initial_route(command, initial);
    return deliver(command, error, result);
}

/* A bound may take half of the time that is left, so that a slow one leaves some for the others. */
static pcbnb_error compute_bound(const struct command *command, int index, pcbnb_cost *value) {
    pcbnb_bound *bound;
    double limit = seconds_left(command) / (pcbnb_bound_name(index + 1) ? 2 : 1);
    double started = pcbnb_clock();
    pcbnb_set_time_limit(command->context, limit);
    pcbnb_error error =
        pcbnb_bound_new(command->context, command->problem, pcbnb_bound_name(index), &bound);
    if (!error)
        error = pcbnb_set_time_limit(command->context, fmax(limit - (pcbnb_clock() - started), 0));
    if (!error)
        error = pcbnb_bound_prefix(command->context, bound, NULL, 0, value);
    pcbnb_bound_free(bound);
    return error;
}

static int job_bounds(struct command *command) {
    bool as_json = command->options.text[OPTION_JSON];
    for (int i = 0; pcbnb_bound_name(i); i++) {
        double started = pcbnb_clock();
        pcbnb_cost value = PCBNB_NO_BOUND;
        pcbnb_error error = compute_bound(command, i, &value);
        if (error == PCBNB_ERROR_ARGUMENT)
            return report_error(command, error);
        if (i == 0) {
            report_opening(command);
            printf(as_json ? "\"bounds\": [" : "bound                value    seconds\n");
        }
        struct figure figure = cost_figure(command->problem, value,
                                           as_json                   ? "null"
                                           : value == PCBNB_INFINITY ? "infeasible"
                                                                     : "-");
        if (as_json)
            printf("%s{\"name\": \"%s\", \"value\": %s, \"seconds\": %.6f%s}", i ? ", " : "",
                   pcbnb_bound_name(i), figure.text, pcbnb_clock() - started,
                   value == PCBNB_INFINITY ? ", \"infeasible\": true" : "");
        else
            printf("%-8s %17s %10.4f\n", pcbnb_bound_name(i), figure.text, pcbnb_clock() - started);
        fflush(stdout);
    }
    if (as_json)
        putchar(']');
    report_closing(command);
    return EXIT_DONE;
}

static int export_start(const struct command *command, pcbnb_milp_model model) {
    const char *initial = command->options.text[OPTION_INITIAL];
    struct route route;
    pcbnb_error error = read_route(command, initial, &route);
    bool is_read = !error;
    if (is_read)
        error =
            pcbnb_write_milp_start(timed_context(command), command->problem, model, route.vertices,
                                   route.length, command->options.text[OPTION_EXPORT_START]);
    free(route.vertices);
    return is_read && error == PCBNB_ERROR_ROUTE ? refuse_initial_route(command, initial)
                                                 : report_error(command, error);
}

static int job_export(struct command *command) {
    const char *const *given = command->options.text;
    const uint64_t *whole = command->options.whole;
    pcbnb_milp_model model = given[OPTION_MODEL]
                                 ? (pcbnb_milp_model)(PCBNB_MILP_MTZ + whole[OPTION_MODEL])
                                 : PCBNB_MILP_FLOW;
    /* The start goes first, so that a route that is not feasible leaves both files as they were. */
    int status = given[OPTION_EXPORT_START] ? export_start(command, model) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    pcbnb_error error = PCBNB_OK;
    if (given[OPTION_EXPORT_PROBLEM])
        error = pcbnb_write_problem(timed_context(command), command->problem,
                                    given[OPTION_EXPORT_PROBLEM]);
    if (given[OPTION_EXPORT_MILP])
        error = pcbnb_write_milp(timed_context(command), command->problem, model,
                                 (unsigned)whole[OPTION_TIGHTEN], given[OPTION_EXPORT_MILP]);
    if (!error && given[OPTION_EXPORT_ATSP])
        error =
            pcbnb_write_atsp(timed_context(command), command->problem, given[OPTION_EXPORT_ATSP]);
    return report_error(command, error);
}

typedef pcbnb_error end_setter(pcbnb_context *context, pcbnb_problem *problem, int vertex);

static pcbnb_error set_end(const struct command *command, enum option_id option, end_setter *set) {
    int vertex;
    pcbnb_error error = pcbnb_problem_find_vertex(command->context, command->problem,
                                                  command->options.text[option], &vertex);
    return error ? error : set(command->context, command->problem, vertex);
}

static pcbnb_error read_problem(struct command *command) {
    const struct options *options = &command->options;
    pcbnb_context *context = command->context;
    pcbnb_error error =
        pcbnb_problem_read(timed_context(command), command->file, &command->problem);
    pcbnb_problem *problem = command->problem;
    if (!error && options->text[OPTION_PATH])
        pcbnb_problem_set_path(problem);
    if (!error && options->text[OPTION_START])
        error = set_end(command, OPTION_START, pcbnb_problem_set_start);
    if (!error && options->text[OPTION_END])
        error = set_end(command, OPTION_END, pcbnb_problem_set_end);
    bool takes_clusters = !options->text[OPTION_EXPORT_PROBLEM];
    if (!error && takes_clusters && options->text[OPTION_VISITS])
        error = pcbnb_problem_set_visits(context, problem, (int)options->whole[OPTION_VISITS]);
    if (!error && takes_clusters && options->text[OPTION_CLUSTERS])
        error = pcbnb_problem_read_clusters(timed_context(command), problem,
                                            options->text[OPTION_CLUSTERS]);
    for (int i = 0; !error && i < options->required_count; i++)
        error = pcbnb_problem_require_list(context, problem, options->required[i]);
    return error;
}

typedef int job(struct command *command);

static job *chosen_job(const struct options *options) {
    if (options->text[OPTION_CHECK])
        return job_check;
    if (options->text[OPTION_BOUNDS])
        return job_bounds;
    for (enum option_id option = 0; option < OPTIONS; option++)
        if (option_exports(option) && options->text[option])
            return job_export;
    return job_solve;
}

static int do_job(struct command *command, job *work) {
    static const enum option_id for_drawings[] = {OPTION_HOME,          OPTION_LAYERS,
                                                  OPTION_PIERCE_POINTS, OPTION_TOLERANCE,
                                                  OPTION_POINTS,        OPTION_DXF};
    for (int i = 0; i < COUNT_OF(for_drawings); i++) {
        char message[64];
        snprintf(message, sizeof message, "--%s is only for a DXF drawing",
                 option_name(for_drawings[i]));
        if (command->options.text[for_drawings[i]] && pcbnb_problem_contours(command->problem) == 0)
            return report_message(command, EXIT_OPTIONS, message);
    }
    return work(command);
}

int run_file(struct command *command, const char *file) {
    const char *const *given = command->options.text;
    job *work = chosen_job(&command->options);
    size_t general_notices = notice_count();
    command->file = file;
    command->started = pcbnb_clock();
    monitor_begin(&command->monitor, command->started);
    pcbnb_error error = read_problem(command);
    bool is_plain_solve = work == job_solve && !given[OPTION_SPLIT] && !given[OPTION_MERGE] &&
                          !given[OPTION_ATSP_TOUR];
    int status = !error                                           ? do_job(command, work)
                 : error == PCBNB_ERROR_STOPPED && is_plain_solve ? job_stopped(command)
                                                                  : report_error(command, error);
    fflush(stdout);
    pcbnb_problem_free(command->problem);
    command->problem = NULL;
    keep_notices(general_notices);
    return status;
}
