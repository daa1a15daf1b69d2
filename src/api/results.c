/* Solving, splitting and merging, and reading the result. */
#include "api/context.h"
#include "solve/checkpoint/checkpoint.h"

#include <stdlib.h>

const char *pcbnb_status_name(pcbnb_status status) {
    static const char *const names[] = {"running",     "optimal",    "feasible",
                                        "gap_limit",   "time_limit", "memory_limit",
                                        "interrupted", "infeasible", "part_done"};
    return (unsigned)status < COUNT_OF(names) ? names[status] : "unknown";
}

/* Begins a call, and gathers what a solve needs of the context. */
static struct request begin_request(pcbnb_context *context, const problem_t *problem) {
    struct settings settings = context->settings;
    settings.threads = pcbnb_threads(context);
    return (struct request){.problem = problem,
                            .limits = begin_call(context, problem),
                            .settings = settings,
                            .gap_percent = context->gap_percent,
                            .initial = context->initial,
                            .initial_length = context->initial_length,
                            .on_progress = context->on_progress,
                            .on_route = context->on_route,
                            .notices = context->notices,
                            .proof = context->proof,
                            .is_forced = context->is_forced,
                            .checkpoint = context->checkpoint,
                            .checkpoint_interval = context->checkpoint_interval,
                            .is_save_asked = &context->is_save_asked};
}

/* With a result, a limit that was met on the way is no error. */
static pcbnb_error end_request(pcbnb_context *context, result_t *made, pcbnb_result **result) {
    *result = made;
    if (made)
        error_clear(&context->error);
    return context->error.code;
}

pcbnb_error pcbnb_solve(pcbnb_context *context, const pcbnb_problem *problem,
                        pcbnb_result **result) {
    struct request request = begin_request(context, problem);
    return end_request(context, solve(&request, &context->error), result);
}

pcbnb_error pcbnb_split(pcbnb_context *context, const pcbnb_problem *problem, int parts,
                        const char *folder, pcbnb_result **result) {
    struct request request = begin_request(context, problem);
    *result = NULL;
    if (parts < 1 || parts > PCBNB_MAX_PARTS)
        return REFUSE(context, "the number of parts must be from 1 to %d", PCBNB_MAX_PARTS);
    request.parts = parts;
    request.folder = folder;
    return end_request(context, solve(&request, &context->error), result);
}

pcbnb_error pcbnb_merge(pcbnb_context *context, const pcbnb_problem *problem, const char *folder,
                        pcbnb_result **result) {
    struct request request = begin_request(context, problem);
    request.folder = folder;
    return end_request(context, merge(&request, &context->error), result);
}

pcbnb_error pcbnb_result_stopped(pcbnb_context *context, pcbnb_result **result) {
    begin_quick_call(context);
    if (!(*result = result_create(0)))
        return out_of_memory(context);
    (*result)->status = context->is_cancelled ? PCBNB_INTERRUPTED : PCBNB_TIME_LIMIT;
    return PCBNB_OK;
}

pcbnb_result *pcbnb_result_copy(const pcbnb_result *result) {
    return result_copy(result);
}

void pcbnb_result_free(pcbnb_result *result) {
    free(result);
}

pcbnb_status pcbnb_result_status(const pcbnb_result *result) {
    return result->status;
}

pcbnb_cost pcbnb_result_cost(const pcbnb_result *result) {
    return public_cost(result->cost);
}

pcbnb_cost pcbnb_result_bound(const pcbnb_result *result) {
    return public_cost(result->bound);
}

double pcbnb_result_gap(const pcbnb_result *result) {
    return result_gap(result);
}

const int *pcbnb_result_route(const pcbnb_result *result) {
    return result->route;
}

int pcbnb_result_length(const pcbnb_result *result) {
    return result->length;
}

double pcbnb_result_seconds(const pcbnb_result *result) {
    return result->seconds;
}

uint64_t pcbnb_result_nodes(const pcbnb_result *result) {
    return result->nodes;
}

uint64_t pcbnb_result_open(const pcbnb_result *result) {
    return result->open;
}

size_t pcbnb_result_memory(const pcbnb_result *result) {
    return result->memory;
}

size_t pcbnb_result_peak_memory(const pcbnb_result *result) {
    return result->peak_memory;
}

const char *pcbnb_result_event(const pcbnb_result *result) {
    return result->event;
}

double pcbnb_result_fraction(const pcbnb_result *result) {
    return result->fraction;
}

double pcbnb_result_total_seconds(const pcbnb_result *result) {
    return result->earlier_seconds + result->seconds;
}

int pcbnb_result_is_unsaved(const pcbnb_result *result) {
    return result->is_unsaved;
}

int pcbnb_result_part(const pcbnb_result *result) {
    return result->part;
}

int pcbnb_result_parts(const pcbnb_result *result) {
    return result->parts;
}

int pcbnb_result_open_part(const pcbnb_result *result, int index) {
    return index >= 0 && index < result->open_parts ? result->route[result->length + index] : 0;
}

pcbnb_cost pcbnb_result_root_bound(const pcbnb_result *result) {
    return public_cost(result->statistics.root_bound);
}

double pcbnb_result_seconds_to_best(const pcbnb_result *result) {
    return result->statistics.seconds_to_best;
}

double pcbnb_result_serial_seconds(const pcbnb_result *result) {
    return fmax(0, result->seconds - result->statistics.parallel_seconds);
}

const char *pcbnb_result_proved_by(const pcbnb_result *result) {
    return result->statistics.proved_by;
}

static struct tally tally_at(const struct tally tallies[MOST_TALLIES], int index) {
    return index >= 0 && index < MOST_TALLIES ? tallies[index] : (struct tally){0};
}

const char *pcbnb_result_method(const pcbnb_result *result, int index, double *seconds,
                                uint64_t *nodes, uint64_t *routes) {
    struct tally tally = tally_at(result->statistics.methods, index);
    if (tally.name && seconds)
        *seconds = tally.seconds;
    if (tally.name && nodes)
        *nodes = tally.count;
    if (tally.name && routes)
        *routes = tally.routes;
    return tally.name;
}

const char *pcbnb_result_cut_family(const pcbnb_result *result, int index, uint64_t *count) {
    struct tally tally = tally_at(result->statistics.cuts, index);
    if (tally.name && count)
        *count = tally.count;
    return tally.name;
}
