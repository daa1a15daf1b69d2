/* The clock, and the poll for a reason to stop. */
#include "base/limits.h"

#include <time.h>

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void limits_stop(struct limits *limits, enum stop reason) {
    int none = STOP_NONE;
    atomic_compare_exchange_strong(&limits->stop, &none, (int)reason);
}

bool limits_contradict(struct limits *limits, const char *what) {
    for (; limits; limits = limits->parent) {
        const char *none = NULL;
        atomic_compare_exchange_strong(&limits->contradiction, &none, what);
        limits->stop = STOP_CONTRADICTION;
    }
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as solves are nested */
bool limits_reached(struct limits *limits) {
    if (limits_reason(limits) != STOP_NONE)
        return true;
    if (limits->cancelled && atomic_load(limits->cancelled))
        limits_stop(limits, STOP_CANCELLED);
    else if (isfinite(limits->deadline) && clock_seconds() >= limits->deadline)
        limits_stop(limits, STOP_TIME);
    else if (limits->parent && limits_reached(limits->parent))
        limits_stop(limits, limits_reason(limits->parent));
    return limits_reason(limits) != STOP_NONE;
}
