/* The reasons to stop early. Every long loop polls limits_reached. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include "base/memory.h"

#include <math.h>

enum stop { STOP_NONE, STOP_TIME, STOP_CANCELLED, STOP_GAP, STOP_MEMORY, STOP_CONTRADICTION };

struct limits {
    double started, deadline;     /* on clock_seconds; the deadline may be INFINITY */
    const atomic_bool *cancelled; /* or NULL */
    struct budget *budget;
    struct limits *parent; /* of a solve inside a solve, or NULL */
    atomic_int stop;       /* the first reason that came up, unless a contradiction follows */
    const char *_Atomic contradiction; /* what it was, or NULL */
};

/* Effort is counted, not timed, so that a run on one thread repeats exactly. Each routine weighs
 * its steps so that a unit takes very roughly a nanosecond. */
typedef double work_t;

double clock_seconds(void);

/* For an object that outlives a call: the limits of that call, with a budget of its own. */
static inline void limits_borrow(struct limits *own, struct limits *parent, struct budget *budget) {
    *own = (struct limits){
        .started = parent->started, .deadline = INFINITY, .budget = budget, .parent = parent};
}

/* Costs a clock reading, about 20 ns. Once true, it stays true. */
bool limits_reached(struct limits *limits);

void limits_stop(struct limits *limits, enum stop reason);

/* For what only a bug or a false checkpoint can bring about. It stops this solve and all around it,
 * and none of their bounds may be reported or saved. `what` is a literal. Returns false. */
bool limits_contradict(struct limits *limits, const char *what);

static inline enum stop limits_reason(const struct limits *limits) {
    return (enum stop)atomic_load(&limits->stop);
}

#endif
