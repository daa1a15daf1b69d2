/* The reasons to stop early, or to pause. Every long loop polls limits_reached. */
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

/* A call to the writer of checkpoints. A method makes it on its own thread, at a moment when its
 * state is whole and it has no job under way. */
struct pause {
    double due;            /* on clock_seconds */
    atomic_bool *is_asked; /* for at once, or NULL */
    void (*attend)(void *context);
    void *context;
    const struct pause *outer; /* or NULL. This one is then due whenever that is. */
};

/* Both accept NULL. */
static inline bool pause_is_due(const struct pause *pause) {
    while (pause && pause->outer)
        pause = pause->outer;
    return pause && ((pause->is_asked && *pause->is_asked) || clock_seconds() >= pause->due);
}

static inline void pause_if_due(const struct pause *pause) {
    if (pause && pause_is_due(pause))
        pause->attend(pause->context);
}

#endif
