#include "cli/jobs.h"

#include "cli/print.h"
#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

double wall_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double elapsed(const struct command *command) {
    return wall_seconds() - command->started;
}

static double seconds_left(const struct command *command) {
    const struct options *options = &command->options;
    return options->text[OPTION_TIME_LIMIT]
               ? fmax(options->real[OPTION_TIME_LIMIT] - elapsed(command), 0)
               : INFINITY;
}

pcbnb_context *timed_context(const struct command *command) {
    pcbnb_set_time_limit(command->context, seconds_left(command));
    return command->context;
}

int status_of(const struct command *command, pcbnb_error error) {
    if (error == PCBNB_OK)
        return EXIT_DONE;
    const char *message = pcbnb_message(command->context);
    complain("%s", *message ? message : pcbnb_error_name(error));
    return error == PCBNB_ERROR_ARGUMENT  ? EXIT_OPTIONS
           : error == PCBNB_ERROR_STOPPED ? EXIT_NO_ROUTE
                                          : EXIT_FILE;
}

static int print_result(const struct command *command, const pcbnb_result *result) {
    if (command->options.text[OPTION_JSON])
        print_json(command->problem, result, pcbnb_threads(command->context), elapsed(command));
    else
        print_summary(command->problem, result, elapsed(command));
    return pcbnb_result_length(result) > 0 ? EXIT_DONE : EXIT_NO_ROUTE;
}

int job_stopped(const struct command *command) {
    pcbnb_result *result;
    pcbnb_error error = pcbnb_result_stopped(command->context, &result);
    int status = error ? status_of(command, error) : print_result(command, result);
    pcbnb_result_free(result);
    return status;
}

struct route {
    int *vertices, length;
    pcbnb_cost cost;
    bool is_read;
};

static pcbnb_error read_and_check(const struct command *command, const char *path,
                                  struct route *route) {
    *route = (struct route){
        .vertices = calloc((size_t)pcbnb_problem_vertices(command->problem) + 1, sizeof(int))};
    if (!route->vertices)
        return PCBNB_ERROR_MEMORY;
    pcbnb_error error = pcbnb_route_read(timed_context(command), command->problem, path,
                                         route->vertices, &route->length);
    route->is_read = !error;
    return error ? error
                 : pcbnb_route_check(command->context, command->problem, route->vertices,
                                     route->length, &route->cost);
}

int job_check(const struct command *command) {
    struct route route;
    pcbnb_error error = read_and_check(command, command->options.text[OPTION_CHECK], &route);
    free(route.vertices);
    if (error && error != PCBNB_ERROR_ROUTE)
        return status_of(command, error);
    print_check(command->problem, route.cost, error ? pcbnb_message(command->context) : NULL,
                command->options.text[OPTION_JSON]);
    return error ? EXIT_NO_ROUTE : EXIT_DONE;
}

static int set_initial_route(const struct command *command, const char *path) {
    struct route route;
    pcbnb_error error = read_and_check(command, path, &route);
    if (!error)
        error = pcbnb_set_initial_route(command->context, route.vertices, route.length);
    free(route.vertices);
    if (error == PCBNB_ERROR_STOPPED)
        return job_stopped(command);
    if (error != PCBNB_ERROR_ROUTE || !route.is_read)
        return status_of(command, error);
    complain("%s:1: the route is not feasible: %s", path, pcbnb_message(command->context));
    return EXIT_FILE;
}

/* The solve's own context is busy, so saving has another. */
struct saver {
    const struct command *command;
    pcbnb_context *context;
    bool has_failed;
};

static void save_route(const pcbnb_result *state, void *user) {
    struct saver *saver = user;
    const struct command *command = saver->command;
    bool has_failed = pcbnb_write_tour(saver->context, command->problem, state,
                                       command->options.text[OPTION_OUTPUT]);
    if (has_failed && !saver->has_failed)
        complain("%s", pcbnb_message(saver->context));
    saver->has_failed = has_failed;
}

/* A pipe or a device cannot be replaced, so it gets only the final route. */
static bool is_replaceable(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

/* Each output is tried, whatever became of the others. */
static int deliver(struct saver *saver, const pcbnb_result *result) {
    const struct command *command = saver->command;
    const char *plot = command->options.text[OPTION_PLOT];
    if (command->options.text[OPTION_OUTPUT] && pcbnb_result_length(result) > 0)
        save_route(result, saver);
    int status = print_result(command, result);
    fflush(stdout);
    if (plot &&
        status_of(command, pcbnb_write_plot(command->context, command->problem, result, plot)))
        return EXIT_FILE;
    return saver->has_failed ? EXIT_FILE : status;
}

static int solve(struct saver *saver) {
    const struct command *command = saver->command;
    const char *output = command->options.text[OPTION_OUTPUT];
    struct progress progress = {.problem = command->problem,
                                .reading_seconds = elapsed(command),
                                .is_terminal = isatty(STDERR_FILENO)};
    bool is_quiet = command->options.text[OPTION_QUIET];
    pcbnb_on_progress(command->context, is_quiet ? NULL : progress_update, &progress);
    pcbnb_on_route(command->context, output && is_replaceable(output) ? save_route : NULL, saver);
    pcbnb_result *result;
    pcbnb_error error = pcbnb_solve(timed_context(command), command->problem, &result);
    if (!error && !is_quiet)
        progress_finish(&progress, result);
    int status = error ? status_of(command, error) : deliver(saver, result);
    pcbnb_result_free(result);
    return status;
}

int job_solve(const struct command *command) {
    const char *initial = command->options.text[OPTION_INITIAL];
    int status = initial ? set_initial_route(command, initial) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    struct saver saver = {.command = command, .context = pcbnb_context_new()};
    status = saver.context ? solve(&saver) : status_of(command, PCBNB_ERROR_MEMORY);
    pcbnb_context_free(saver.context);
    return status;
}

/* A bound may take half of the time that is left, so that a slow one leaves some for the others. */
static pcbnb_error compute_bound(const struct command *command, int index, pcbnb_cost *value) {
    pcbnb_bound *bound;
    pcbnb_set_time_limit(command->context,
                         seconds_left(command) / (pcbnb_bound_name(index + 1) ? 2 : 1));
    pcbnb_error error =
        pcbnb_bound_new(command->context, command->problem, pcbnb_bound_name(index), &bound);
    if (!error)
        error = pcbnb_bound_prefix(command->context, bound, NULL, 0, value);
    pcbnb_bound_free(bound);
    return error;
}

int job_bounds(const struct command *command) {
    bool as_json = command->options.text[OPTION_JSON];
    for (int i = 0; pcbnb_bound_name(i); i++) {
        double started = wall_seconds();
        pcbnb_cost value = PCBNB_NO_BOUND;
        pcbnb_error error = compute_bound(command, i, &value);
        if (error == PCBNB_ERROR_ARGUMENT)
            return status_of(command, error);
        if (i == 0)
            printf(as_json ? "{\"bounds\": [" : "bound                value    seconds\n");
        struct figure figure = cost_figure(command->problem, value,
                                           as_json                   ? "null"
                                           : value == PCBNB_INFINITY ? "infeasible"
                                                                     : "-");
        if (as_json)
            printf("%s{\"name\": \"%s\", \"value\": %s, \"seconds\": %.6f%s}", i ? ", " : "",
                   pcbnb_bound_name(i), figure.text, wall_seconds() - started,
                   value == PCBNB_INFINITY ? ", \"infeasible\": true" : "");
        else
            printf("%-8s %17s %10.4f\n", pcbnb_bound_name(i), figure.text,
                   wall_seconds() - started);
        fflush(stdout);
    }
    if (as_json)
        puts("]}");
    return EXIT_DONE;
}

int job_export(const struct command *command) {
    const struct options *options = &command->options;
    pcbnb_milp_model model = options->text[OPTION_MODEL]
                                 ? (pcbnb_milp_model)(PCBNB_MILP_MTZ + options->whole[OPTION_MODEL])
                                 : PCBNB_MILP_FLOW;
    pcbnb_error error = PCBNB_OK;
    if (options->text[OPTION_EXPORT_MILP])
        error = pcbnb_write_milp(timed_context(command), command->problem, model,
                                 (unsigned)options->whole[OPTION_TIGHTEN],
                                 options->text[OPTION_EXPORT_MILP]);
    if (!error && options->text[OPTION_EXPORT_ATSP])
        error = pcbnb_write_atsp(timed_context(command), command->problem,
                                 options->text[OPTION_EXPORT_ATSP]);
    return status_of(command, error);
}
