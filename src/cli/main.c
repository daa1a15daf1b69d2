/* The pcbnb command: configure, and then read each file and do one job on it. */
#include "cli/command.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>

static void print_notice(const char *message, void *user) {
    (void)user;
    notice("%s", message);
}

/* To the library 0 means the default. */
static double real_or_default(const struct options *options, enum option_id option) {
    return options->text[option] ? fmax(options->real[option], DBL_MIN) : 0;
}

static pcbnb_error configure_reading(pcbnb_context *context, const struct options *options) {
    pcbnb_set_literal(context, options->text[OPTION_LITERAL] != NULL);
    pcbnb_set_points(context, options->text[OPTION_POINTS] != NULL);
    pcbnb_error error = pcbnb_set_encoding(context, options->text[OPTION_ENCODING]);
    if (!error)
        error = pcbnb_set_columns(context, options->text[OPTION_COLUMNS]);
    if (!error)
        error = pcbnb_set_missing(context, options->text[OPTION_MISSING]);
    if (!error)
        error = pcbnb_set_home(context, options->home[0], options->home[1]);
    if (!error)
        error = pcbnb_set_layers(context, options->text[OPTION_LAYERS]);
    if (!error)
        error = pcbnb_set_pierce_points(context, (int)options->whole[OPTION_PIERCE_POINTS]);
    return error ? error : pcbnb_set_tolerance(context, real_or_default(options, OPTION_TOLERANCE));
}

/* The monitor's context writes the tour, which may replace the initial route in any layout. */
static pcbnb_error check_outputs(const struct command *command) {
    static const pcbnb_output kinds[OPTIONS] = {
        [OPTION_OUTPUT] = PCBNB_OUTPUT_TOUR,      [OPTION_CSV] = PCBNB_OUTPUT_CSV,
        [OPTION_DXF] = PCBNB_OUTPUT_DXF,          [OPTION_PLOT] = PCBNB_OUTPUT_PLOT,
        [OPTION_PROOF] = PCBNB_OUTPUT_PROOF,      [OPTION_EXPORT_PROBLEM] = PCBNB_OUTPUT_PROBLEM,
        [OPTION_EXPORT_MILP] = PCBNB_OUTPUT_MILP, [OPTION_EXPORT_START] = PCBNB_OUTPUT_MILP_START,
        [OPTION_EXPORT_ATSP] = PCBNB_OUTPUT_ATSP};
    const char *const *given = command->options.text;
    bool goes_on = given[OPTION_OUTPUT] && given[OPTION_INITIAL] &&
                   pcbnb_is_same_file(given[OPTION_OUTPUT], given[OPTION_INITIAL]);
    pcbnb_error error = PCBNB_OK;
    pcbnb_set_force(command->monitor.context, given[OPTION_FORCE] || goes_on);
    for (enum option_id option = 0; option < OPTIONS && !error; option++) {
        pcbnb_set_force(command->context,
                        given[OPTION_FORCE] || (goes_on && option == OPTION_OUTPUT));
        if (kinds[option] && given[option])
            error = pcbnb_check_output(command->context, kinds[option], given[option]);
    }
    return error;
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
    if (!error)
        error = configure_reading(context, options);
    if (!error)
        error = pcbnb_set_checkpoint(context, options->text[OPTION_CHECKPOINT]);
    if (!error)
        error = pcbnb_set_checkpoint_interval(context,
                                              real_or_default(options, OPTION_CHECKPOINT_EVERY));
    if (!error)
        error = pcbnb_set_proof(context, options->text[OPTION_PROOF]);
    if (!error && options->text[OPTION_ALGORITHM])
        error = pcbnb_set_algorithm(context, options->text[OPTION_ALGORITHM]);
    if (!error && options->text[OPTION_BOUND])
        error = pcbnb_set_bound(context, options->text[OPTION_BOUND]);
    return error ? error : check_outputs(command);
}

static int run_files(struct command *command) {
    int highest = report_error(command, configure(command));
    if (highest != EXIT_DONE)
        return highest;
    for (int i = 0; i < command->options.file_count && (i == 0 || !signals_exit_status()); i++) {
        int status = run_file(command, command->options.files[i]);
        highest = status > highest ? status : highest;
    }
    return highest;
}

static int run(struct command *command) {
    const char *const *given = command->options.text;
    int status = EXIT_FILE;
    command->context = pcbnb_context_new();
    if (monitor_open(&command->monitor, given[OPTION_OUTPUT],
                     given[OPTION_QUIET] || given[OPTION_ATSP_TOUR] || given[OPTION_MERGE]) &&
        command->context) {
        monitor_begin(&command->monitor, pcbnb_clock());
        signals_watch(command->context, &command->monitor);
        status = run_files(command);
        signals_forget();
    } else {
        complain("out of memory");
    }
    monitor_close(&command->monitor);
    pcbnb_context_free(command->context);
    return status;
}

int main(int count, char **arguments) {
    struct command command = {0};
    int status = EXIT_DONE;
    if (!options_parse(&command.options, count, arguments))
        status = EXIT_OPTIONS;
    else if (command.options.text[OPTION_HELP])
        options_print_help();
    else if (command.options.text[OPTION_VERSION])
        printf("pcbnb %s\n", pcbnb_version());
    else
        status = options_agree(&command.options) ? run(&command) : EXIT_OPTIONS;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("standard output: cannot write: %s", strerror(errno));
        status = EXIT_FILE;
    }
    free(command.options.files);
    free(command.options.required);
    keep_notices(0);
    /* A script that requeues after a signal must be able to tell that the work was not saved. */
    return signals_exit_status() && !command.is_unsaved ? signals_exit_status() : status;
}
