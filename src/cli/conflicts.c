/* Refuses options that do not go together, and an output that would destroy an input or another
 * output. */
#include "cli/command.h"

static bool exclude(const struct options *options, enum option_id one, enum option_id other) {
    return !options->text[one] || !options->text[other] ||
           complain("--%s and --%s cannot be used together", option_name(one), option_name(other));
}

static bool need(const struct options *options, enum option_id one, enum option_id other) {
    return !options->text[one] || options->text[other] ||
           complain("--%s needs --%s", option_name(one), option_name(other));
}

static bool long_runs_fit(const struct options *options) {
    static const enum option_id searching[] = {OPTION_INITIAL, OPTION_CHECKPOINT, OPTION_SPLIT};
    for (int i = 0; i < COUNT_OF(searching); i++)
        if (!exclude(options, OPTION_ATSP_TOUR, searching[i]) ||
            !exclude(options, OPTION_MERGE, searching[i]))
            return false;
    return exclude(options, OPTION_MERGE, OPTION_ATSP_TOUR) &&
           exclude(options, OPTION_PROOF, OPTION_ATSP_TOUR) &&
           need(options, OPTION_SPLIT, OPTION_PARTS) && need(options, OPTION_PARTS, OPTION_SPLIT) &&
           need(options, OPTION_CHECKPOINT_EVERY, OPTION_CHECKPOINT);
}

static bool milp_options_fit(const struct options *options) {
    if (options->text[OPTION_EXPORT_MILP])
        return need(options, OPTION_EXPORT_START, OPTION_INITIAL) &&
               need(options, OPTION_INITIAL, OPTION_EXPORT_START);
    if (options->text[OPTION_MODEL] || options->text[OPTION_TIGHTEN])
        return complain("--model and --tighten go with --export-milp");
    return need(options, OPTION_EXPORT_START, OPTION_EXPORT_MILP);
}

static bool jobs_fit(const struct options *options) {
    static const enum option_id jobs[] = {OPTION_CHECK, OPTION_BOUNDS, OPTION_EXPORT_PROBLEM,
                                          OPTION_EXPORT_MILP, OPTION_EXPORT_ATSP};
    static const enum option_id solving[] = {
        OPTION_OUTPUT,     OPTION_CSV,   OPTION_DXF,   OPTION_PLOT,       OPTION_ATSP_TOUR,
        OPTION_CHECKPOINT, OPTION_SPLIT, OPTION_MERGE, OPTION_STATISTICS, OPTION_PROOF};
    for (int job = 0; job < COUNT_OF(jobs); job++) {
        for (int i = 0; i < job && jobs[i] != OPTION_EXPORT_MILP; i++)
            if (!exclude(options, jobs[i], jobs[job]))
                return false;
        for (int i = 0; i < COUNT_OF(solving); i++)
            if (!exclude(options, jobs[job], solving[i]))
                return false;
        if (!options->text[OPTION_EXPORT_START] && !exclude(options, jobs[job], OPTION_INITIAL))
            return false;
    }
    return true;
}

static bool fit_together(const struct options *options) {
    if (!milp_options_fit(options) || !jobs_fit(options) || !long_runs_fit(options))
        return false;
    for (enum option_id option = 0; option < OPTIONS && options->file_count > 1; option++)
        if ((option_writes(option) || option == OPTION_MERGE) && options->text[option])
            return complain("--%s names one file, so it cannot be used with several FILEs",
                            option_name(option));
    return exclude(options, OPTION_VISITS, OPTION_CLUSTERS) &&
           (options->file_count > 0 || complain("no FILE is given; see pcbnb --help"));
}

/* Of what is allowed, but is probably not meant. */
static void warn(const struct options *options) {
    const char *const *given = options->text;
    const char *limit = given[OPTION_MEMORY_LIMIT], *algorithm = given[OPTION_ALGORITHM];
    if (limit && options->whole[OPTION_MEMORY_LIMIT] < 1 << 20 &&
        !limit[strspn(limit, "0123456789.")])
        notice("warning: --memory-limit %s is in bytes; did you mean %s%c?", limit, limit,
               options->whole[OPTION_MEMORY_LIMIT] < 100 ? 'G' : 'M');
    if (given[OPTION_EXPORT_PROBLEM] && (given[OPTION_VISITS] || given[OPTION_CLUSTERS]))
        notice("the exported file does not hold --%s; use it with that option, and with numbers "
               "for any names of vertices",
               option_name(given[OPTION_VISITS] ? OPTION_VISITS : OPTION_CLUSTERS));
    if (given[OPTION_BOUND] && algorithm &&
        (strcmp(algorithm, "cut") == 0 || strcmp(algorithm, "heuristic") == 0))
        notice("warning: -a %s does not use --bound", algorithm);
}

static bool spares_input(const struct options *options, enum option_id output, const char *input) {
    return !input ||
           !pcbnb_is_same_file(options->text[output],
                               strcmp(input, "-") == 0 ? "/dev/stdin" : input) ||
           complain("--%s %s would overwrite the input %s", option_name(output),
                    options->text[output], input);
}

/* Streams may share a file, since each goes on where the last one stopped. */
static bool collide(const char *one, const char *other) {
    return pcbnb_is_same_file(one, other) && !(pcbnb_is_stream(one) && pcbnb_is_stream(other));
}

/* From every other file of the command line, and from the standard streams. */
static bool is_apart(const struct options *options, enum option_id output) {
    const char *path = options->text[output];
    for (int i = 0; i < options->file_count; i++)
        if (!spares_input(options, output, options->files[i]))
            return false;
    for (enum option_id other = 0; other < OPTIONS; other++) {
        bool goes_on = output == OPTION_OUTPUT && other == OPTION_INITIAL;
        if (option_reads(other) && !goes_on && !spares_input(options, output, options->text[other]))
            return false;
        if (other < output && option_writes(other) && options->text[other] &&
            collide(path, options->text[other]))
            return complain("--%s and --%s would both write %s", option_name(other),
                            option_name(output), path);
    }
    /* An export prints nothing, so it may have the file that standard output goes to. */
    bool prints = !option_exports(output);
    return !prints || !(collide(path, "/dev/stdout") || collide(path, "/dev/stderr")) ||
           complain("--%s would replace %s, which pcbnb also prints to; give - to write to "
                    "standard output",
                    option_name(output), path);
}

bool options_agree(const struct options *options) {
    warn(options);
    if (!fit_together(options))
        return false;
    for (enum option_id option = 0; option < OPTIONS; option++)
        if (option_writes(option) && options->text[option] && !is_apart(options, option))
            return false;
    return true;
}
