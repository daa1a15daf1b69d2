/* The pcbnb command: configure, read, and do one job. */
#include "cli/jobs.h"
#include "cli/print.h"
#include "cli/signals.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_notice(const char *message, void *user) {
    (void)user;
    complain("%s", message);
}

static pcbnb_error configure(const struct command *command) {
    const struct options *options = &command->options;
    pcbnb_context *context = command->context;
    pcbnb_on_notice(context, print_notice, NULL);
    pcbnb_set_memory_limit(context, options->whole[OPTION_MEMORY_LIMIT]);
    pcbnb_set_seed(context, options->whole[OPTION_SEED]);
    pcbnb_error error = pcbnb_set_threads(context, (int)options->whole[OPTION_THREADS]);
    if (!error)
        error = pcbnb_set_gap(context, options->real[OPTION_GAP]);
    if (!error && options->text[OPTION_ALGORITHM])
        error = pcbnb_set_algorithm(context, options->text[OPTION_ALGORITHM]);
    if (!error && options->text[OPTION_BOUND])
        error = pcbnb_set_bound(context, options->text[OPTION_BOUND]);
    if (!error && options->text[OPTION_OUTPUT])
        error = pcbnb_check_writable(context, options->text[OPTION_OUTPUT]);
    if (!error && options->text[OPTION_PLOT])
        error = pcbnb_check_writable(context, options->text[OPTION_PLOT]);
    return error;
}

static pcbnb_error read_problem(struct command *command) {
    const struct options *options = &command->options;
    pcbnb_context *context = command->context;
    pcbnb_error error =
        pcbnb_problem_read(timed_context(command), options->file, &command->problem);
    pcbnb_problem *problem = command->problem;
    if (!error && options->text[OPTION_PATH])
        pcbnb_problem_set_path(problem);
    if (!error && options->text[OPTION_START])
        error = pcbnb_problem_set_start(context, problem, (int)options->whole[OPTION_START] - 1);
    if (!error && options->text[OPTION_END])
        error = pcbnb_problem_set_end(context, problem, (int)options->whole[OPTION_END] - 1);
    if (!error && options->text[OPTION_VISITS])
        error = pcbnb_problem_set_visits(context, problem, (int)options->whole[OPTION_VISITS]);
    if (!error && options->text[OPTION_CLUSTERS])
        error = pcbnb_problem_read_clusters(timed_context(command), problem,
                                            options->text[OPTION_CLUSTERS]);
    for (int i = 0; !error && i < options->required_count; i++)
        error = pcbnb_problem_require(context, problem, options->required[i] - 1);
    return error;
}

static int run(struct command *command) {
    const char *const *given = command->options.text;
    int (*job)(const struct command *) = given[OPTION_CHECK]    ? job_check
                                         : given[OPTION_BOUNDS] ? job_bounds
                                         : given[OPTION_EXPORT_MILP] || given[OPTION_EXPORT_ATSP]
                                             ? job_export
                                             : job_solve;
    pcbnb_error error = configure(command);
    if (!error)
        error = read_problem(command);
    if (error == PCBNB_ERROR_STOPPED && job == job_solve)
        return job_stopped(command);
    return error ? status_of(command, error) : job(command);
}

int main(int count, char **arguments) {
    struct command command = {.started = wall_seconds()};
    int status = EXIT_DONE;
    if (!options_parse(&command.options, count, arguments)) {
        status = EXIT_OPTIONS;
    } else if (command.options.text[OPTION_HELP]) {
        options_print_help();
    } else if (command.options.text[OPTION_VERSION]) {
        printf("pcbnb %s\n", pcbnb_version());
    } else if (!(command.context = pcbnb_context_new())) {
        complain("out of memory");
        status = EXIT_FILE;
    } else {
        signals_cancel(command.context);
        status = run(&command);
        signals_cancel(NULL);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("standard output: cannot write: %s", strerror(errno));
        status = EXIT_FILE;
    }
    pcbnb_problem_free(command.problem);
    pcbnb_context_free(command.context);
    free(command.options.required);
    return signals_exit_status() ? signals_exit_status() : status;
}
