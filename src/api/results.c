/* Solving, and reading the result. */
#include "api/context.h"

#include <stdlib.h>

const char *pcbnb_status_name(pcbnb_status status) {
    static const char *const names[] = {"running",     "optimal",    "feasible",
                                        "gap_limit",   "time_limit", "memory_limit",
                                        "interrupted", "infeasible", "part_done"};
    return (unsigned)status < COUNT_OF(names) ? names[status] : "unknown";
}

pcbnb_error pcbnb_solve(pcbnb_context *context, const pcbnb_problem *problem,
                        pcbnb_result **result) {
    struct request request = begin_request(context, problem);
    *result = solve(&request, &context->error);
    if (*result)
        begin_quick_call(context);
    return context->error.code;
}

pcbnb_error pcbnb_result_stopped(pcbnb_context *context, pcbnb_result **result) {
    struct error *error = begin_quick_call(context);
    *result = result_create(0);
    if (*result)
        (*result)->status = context->is_cancelled ? PCBNB_INTERRUPTED : PCBNB_TIME_LIMIT;
    else
        fail_memory(error);
    return error->code;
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
