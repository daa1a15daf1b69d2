/* Contexts: their settings, and how each call begins. */
#include "api/context.h"

#include "base/machine.h"
#include "base/text.h"
#include "io/number.h"
#include "io/table/roles.h"

#include <stdlib.h>

/* The code, the C library, file buffers and stacks, which no arena counts. */
enum { BASELINE_BYTES = 3 << 20, BYTES_PER_THREAD = 64 << 10 };

const char *pcbnb_version(void) {
    return PCBNB_VERSION;
}

double pcbnb_clock(void) {
    return clock_seconds();
}

const char *pcbnb_error_name(pcbnb_error error) {
    static const char *const names[] = {"no error",       "out of memory",  "file error",
                                        "malformed file", "wrong argument", "infeasible route",
                                        "stopped"};
    return (unsigned)error < COUNT_OF(names) ? names[error] : "unknown error";
}

pcbnb_context *pcbnb_context_new(void) {
    pcbnb_context *context = calloc(1, sizeof *context);
    if (context) {
        context->time_limit = INFINITY;
        bound_named("auto", &context->settings.bound);
    }
    return context;
}

void pcbnb_context_free(pcbnb_context *context) {
    if (!context)
        return;
    free(context->reading.columns);
    free(context->reading.encoding);
    free(context->initial);
    free(context->checkpoint);
    free(context->proof);
    free(context->packed);
    free(context->drawing_options.layers);
    free(context);
}

struct error *begin_quick_call(pcbnb_context *context) {
    return error_clear(&context->error);
}

struct limits *begin_timed_call(pcbnb_context *context) {
    double now = clock_seconds();
    begin_quick_call(context);
    context->limits = (struct limits){.started = now,
                                      .deadline = now + context->time_limit,
                                      .cancelled = &context->is_cancelled,
                                      .budget = &context->budget};
    return &context->limits;
}

struct limits *begin_call(pcbnb_context *context, const problem_t *problem) {
    context->budget.limit =
        context->memory_limit ? context->memory_limit : machine_memory() / 5 * 4;
    context->budget.used = BASELINE_BYTES + BYTES_PER_THREAD * (size_t)context->settings.threads +
                           (problem ? problem->budget.used : 0);
    context->budget.peak = context->budget.used;
    return begin_timed_call(context);
}

struct input input_for(pcbnb_context *context, const char *name) {
    return (struct input){.name = name,
                          .limits = &context->limits,
                          .notices = &context->notices,
                          .error = &context->error,
                          .reading = context->reading,
                          .drawing_options = &context->drawing_options};
}

/* Replaces a setting with a copy of the text, or with NULL. */
static pcbnb_error keep_text(pcbnb_context *context, char **setting, const char *text) {
    begin_quick_call(context);
    char *copy = text ? strdup(text) : NULL;
    if (text && !copy)
        return out_of_memory(context);
    free(*setting);
    *setting = copy;
    return PCBNB_OK;
}

const char *pcbnb_message(const pcbnb_context *context) {
    return context->error.message;
}

pcbnb_error pcbnb_set_threads(pcbnb_context *context, int threads) {
    begin_quick_call(context);
    if (threads < 0 || threads > PCBNB_MAX_THREADS)
        return REFUSE(context, "the number of threads must be from 1 to %d", PCBNB_MAX_THREADS);
    context->settings.threads = threads;
    return PCBNB_OK;
}

int pcbnb_threads(const pcbnb_context *context) {
    int threads = context->settings.threads;
    return threads ? threads : int_min(machine_cpus(), PCBNB_MAX_THREADS);
}

pcbnb_error pcbnb_set_algorithm(pcbnb_context *context, const char *name) {
    begin_quick_call(context);
    if (algorithm_named(name, &context->settings.algorithm))
        return PCBNB_OK;
    return REFUSE(context, "there is no algorithm '%s'; choose auto, bnb, dp, cut or heuristic",
                  name);
}

pcbnb_error pcbnb_set_bound(pcbnb_context *context, const char *name) {
    begin_quick_call(context);
    if (bound_named(name, &context->settings.bound))
        return PCBNB_OK;
    return REFUSE(
        context,
        "there is no bound '%s'; choose auto, none, subset, dual, patterns, or ap-, msap- or atsp- "
        "followed by nb, h1 or h2, with commas between several",
        name);
}

pcbnb_error pcbnb_set_time_limit(pcbnb_context *context, double seconds) {
    begin_quick_call(context);
    if (!(seconds >= 0))
        return REFUSE(context, "the time limit must not be negative");
    context->time_limit = seconds;
    return PCBNB_OK;
}

pcbnb_error pcbnb_set_gap(pcbnb_context *context, double percent) {
    begin_quick_call(context);
    if (!(percent >= 0) || isinf(percent))
        return REFUSE(context, "the gap must be finite and not negative");
    context->gap_percent = percent;
    return PCBNB_OK;
}

void pcbnb_set_memory_limit(pcbnb_context *context, size_t bytes) {
    context->memory_limit = bytes;
}

void pcbnb_set_seed(pcbnb_context *context, uint64_t seed) {
    context->settings.seed = seed;
}

pcbnb_error pcbnb_set_initial_route(pcbnb_context *context, const int *route, int length) {
    begin_quick_call(context);
    if (length < 0)
        return REFUSE(context, "a route cannot have a negative length");
    int *copy = calloc((size_t)length + 1, sizeof *copy);
    if (!copy)
        return out_of_memory(context);
    if (length > 0)
        COPY(copy, route, length);
    free(context->initial);
    context->initial = copy;
    context->initial_length = length;
    return PCBNB_OK;
}

pcbnb_error pcbnb_set_proof(pcbnb_context *context, const char *path) {
    begin_quick_call(context);
    if (path && !*path)
        return REFUSE(context, "the proof needs a name");
    return keep_text(context, &context->proof, path);
}

pcbnb_error pcbnb_set_checkpoint(pcbnb_context *context, const char *path) {
    begin_quick_call(context);
    if (path && !*path)
        return REFUSE(context, "the checkpoint needs a name");
    return keep_text(context, &context->checkpoint, path);
}

pcbnb_error pcbnb_set_checkpoint_interval(pcbnb_context *context, double seconds) {
    begin_quick_call(context);
    if (!(seconds >= 0))
        return REFUSE(context, "the time between checkpoints must not be negative");
    context->checkpoint_interval = seconds;
    return PCBNB_OK;
}

void pcbnb_request_checkpoint(pcbnb_context *context) {
    context->is_save_asked = true;
}

void pcbnb_set_force(pcbnb_context *context, int is_forced) {
    context->is_forced = is_forced != 0;
}

pcbnb_error pcbnb_set_columns(pcbnb_context *context, const char *list) {
    struct choice choices[ROLES];
    if (!parse_choices(list, choices, begin_quick_call(context)))
        return context->error.code;
    return keep_text(context, &context->reading.columns, list);
}

pcbnb_error pcbnb_set_encoding(pcbnb_context *context, const char *name) {
    struct converter converter = {0};
    begin_quick_call(context);
    if (name && (!*name || strlen(name) >= ENCODING_SIZE || strchr(name, '/') ||
                 !converter_open(&converter, name, true)))
        return REFUSE(context, "there is no encoding '%s'; iconv -l lists them", name);
    converter_close(&converter);
    return keep_text(context, &context->reading.encoding, name);
}

pcbnb_error pcbnb_set_missing(pcbnb_context *context, const char *value) {
    struct number number = {0};
    begin_quick_call(context);
    if (value && !text_same(value, "none") && (!number_parse(value, &number) || number.is_doubtful))
        return REFUSE(context, "the value of a missing arc is a number or none, not '%s'", value);
    context->reading.missing = !value                     ? MISSING_UNSAID
                               : text_same(value, "none") ? MISSING_NONE
                                                          : MISSING_NUMBER;
    context->reading.missing_number = number_to_double(number);
    return PCBNB_OK;
}

void pcbnb_set_literal(pcbnb_context *context, int is_literal) {
    context->reading.is_literal = is_literal != 0;
}

pcbnb_error pcbnb_set_home(pcbnb_context *context, double x, double y) {
    begin_quick_call(context);
    if (!(fabs(x) <= MOST_COORDINATE && fabs(y) <= MOST_COORDINATE))
        return REFUSE(context, "home must not lie beyond a coordinate of %lld",
                      (long long)MOST_COORDINATE);
    context->drawing_options.home = (struct point){x, y, 0};
    return PCBNB_OK;
}

pcbnb_error pcbnb_set_layers(pcbnb_context *context, const char *list) {
    return keep_text(context, &context->drawing_options.layers, list);
}

pcbnb_error pcbnb_set_pierce_points(pcbnb_context *context, int count) {
    begin_quick_call(context);
    if (count < 0 || count >= PCBNB_MAX_VERTICES)
        return REFUSE(context, "the number of pierce points must be from 1 to %d",
                      PCBNB_MAX_VERTICES - 1);
    context->drawing_options.pierce_points = count;
    return PCBNB_OK;
}

pcbnb_error pcbnb_set_tolerance(pcbnb_context *context, double distance) {
    begin_quick_call(context);
    if (!(distance >= 0 && distance <= MOST_COORDINATE))
        return REFUSE(context, "the tolerance must be from 0 to %lld", (long long)MOST_COORDINATE);
    context->drawing_options.tolerance = distance;
    return PCBNB_OK;
}

void pcbnb_set_points(pcbnb_context *context, int are_stops) {
    context->drawing_options.has_point_stops = are_stops != 0;
}

void pcbnb_on_progress(pcbnb_context *context, pcbnb_result_callback *callback, void *user) {
    context->on_progress = (struct observer){callback, user};
}

void pcbnb_on_route(pcbnb_context *context, pcbnb_result_callback *callback, void *user) {
    context->on_route = (struct observer){callback, user};
}

void pcbnb_on_notice(pcbnb_context *context, pcbnb_notice_callback *callback, void *user) {
    context->notices = (struct notices){callback, user};
}

void pcbnb_cancel(pcbnb_context *context) {
    context->is_cancelled = true;
}

void pcbnb_resume(pcbnb_context *context) {
    context->is_cancelled = false;
}
