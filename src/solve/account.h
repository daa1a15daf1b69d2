/* What a method has had and has given, and what that suggests of its next steps. */
#ifndef SOLVE_ACCOUNT_H
#define SOLVE_ACCOUNT_H

#include "engine/step.h"

#include <math.h>

struct account {
    bool is_open; /* the settings allow it, and it is not done */
    bool is_done;
    work_t spent, next;
    cost_t bound;
    double gain;      /* of bound, for each doubling of the work */
    double late_gain; /* quick to forget, and of any change: an LP falls while arcs come in */
    int steps;
    int fruitless; /* steps since it last found a route */
};

/* Its next step is to be this share of all its earlier ones together, or more. */
static inline void account_settle(struct account *account, struct step step, cost_t cutoff,
                                  bool is_fruitful, double growth) {
    const double forgetting = 8;
    const double least_doublings = 0.3; /* a short step says little */
    double doublings = fmax(log2(1 + step.work / (account->spent + 1)), least_doublings);
    /* A leap from nowhere says nothing of what is still to be had. */
    double gap = fmax((double)(cutoff - step.bound), 1),
           rise = (double)(step.bound - account->bound) / doublings;
    double gain = fmin(fmax(rise, 0), gap), change = account->steps > 0 ? fmin(fabs(rise), gap) : 0;
    account->gain = account->steps < 2 ? gain * account->steps : (account->gain + gain) / 2;
    account->late_gain = fmax(change, account->late_gain / forgetting);
    account->bound = step.bound;
    account->fruitless = is_fruitful ? 0 : account->fruitless + 1;
    account->steps++;
    account->spent += step.work;
    account->next = fmax(growth * account->spent, step.next > 0 ? step.next : account->next);
    account->is_done = step.is_last;
    account->is_open = !step.is_last;
}

/* At most a thousand. */
static inline double account_doublings_to(const struct account *account, double bound) {
    double rise = fmax(bound - (double)account->bound, 1);
    return rise / fmax(account->gain, 1e-3 * rise);
}

/* The binary logarithm of the work at which it would reach a bound. */
static inline double account_forecast(const struct account *account, double bound) {
    return account->is_open ? log2(account->spent + 1) + account_doublings_to(account, bound)
                            : INFINITY;
}

static inline double account_bound_after(const struct account *account, double doublings) {
    return (double)account->bound + (account->is_open ? doublings * account->gain : 0);
}

#endif
