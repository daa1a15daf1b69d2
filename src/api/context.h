/* The context, and what every public call does with it. */
#ifndef API_CONTEXT_H
#define API_CONTEXT_H

#include "drawing/drawing.h"
#include "io/source.h"
#include "solve/solve.h"

struct pcbnb_context {
    struct settings settings; /* threads is 0 for the default */
    double time_limit, gap_percent;
    size_t memory_limit;
    int *initial, initial_length;
    struct observer on_progress, on_route;
    struct notices notices;
    struct drawing_options drawing_options;
    struct reading reading;
    bool is_forced;
    char *checkpoint, *proof, *packed;
    double checkpoint_interval;
    atomic_bool is_cancelled, is_save_asked;

    /* Of the call that is running, or the last one. */
    struct error error;
    struct budget budget;
    struct limits limits;
};

/* Clears the error, for a call that takes no time. */
struct error *begin_quick_call(pcbnb_context *context);

/* Also starts the clock. */
struct limits *begin_timed_call(pcbnb_context *context);

/* Also sets the budget, which the problem, if any, counts against. */
struct limits *begin_call(pcbnb_context *context, const problem_t *problem);

/* The file of that name, under the limits of the running call. */
struct input input_for(pcbnb_context *context, const char *name);

#define REFUSE(context, ...)                                                                       \
    (fail(&(context)->error, PCBNB_ERROR_ARGUMENT, __VA_ARGS__), PCBNB_ERROR_ARGUMENT)

/* Unless there is an error already. Returns the code. */
static inline pcbnb_error out_of_memory(pcbnb_context *context) {
    fail_memory(&context->error);
    return context->error.code;
}

static inline pcbnb_cost public_cost(cost_t cost) {
    return cost >= COST_INF ? PCBNB_INFINITY : cost <= -COST_INF ? PCBNB_NO_BOUND : cost;
}

/* Begins a call that makes a problem. NULL with no memory. */
problem_t *begin_problem(pcbnb_context *context);

/* Hands it over, or frees it after an error. */
pcbnb_error end_problem(pcbnb_context *context, problem_t *made, pcbnb_problem **problem);

/* Fails unless each arc of a caller's matrix is missing or within the range for its size. */
bool check_costs(int n, const pcbnb_cost *costs, int decimals, struct error *error);

/* Fails unless the problem has this vertex. */
bool check_vertex(const problem_t *problem, int vertex, struct error *error);

#endif
