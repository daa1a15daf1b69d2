/* The best route and the bound of a whole problem, which all its subproblems share. Thread-safe. */
#ifndef MODEL_INCUMBENT_H
#define MODEL_INCUMBENT_H

#include "model/check.h"
#include "model/result.h"

#include <pthread.h>

struct observer {
    pcbnb_result_callback *callback; /* or NULL */
    void *user;
};

struct incumbent {
    pthread_mutex_t lock;
    struct limits *limits;
    struct checker checker;
    result_t *result;
    int *translated;
    double gap_percent;
    cost_t elsewhere; /* bounds the routes that are left to other parts of a split, or COST_INF */
    struct observer on_progress, on_route;
    _Atomic cost_t cost; /* the result's, for reading without the lock */
};

/* With no route and no bound. False with no memory. The caller frees the result. */
bool incumbent_init(struct incumbent *incumbent, struct arena *arena, const problem_t *problem,
                    struct limits *limits);

/* Takes a route of the problem if it passes the checker. If it does not, the error says why. A
 * route below the bound is kept, and is a contradiction. */
bool incumbent_offer(struct incumbent *incumbent, const int *route, int length,
                     struct error *error);

/* Its result as it stands, or NULL. The caller frees it. */
result_t *incumbent_copy(struct incumbent *incumbent);

/* Records a bound on all routes that beat the incumbent. */
void incumbent_raise(struct incumbent *incumbent, cost_t bound, const char *event);

/* Records a bound on all routes, from another run. A known route below it is a contradiction. */
void incumbent_take_claim(struct incumbent *incumbent, cost_t claim, const char *event);

/* Counts a method's nodes, and tells the observer. `fraction` is of the layers done, or -1. */
void incumbent_report(struct incumbent *incumbent, const char *event, struct tally nodes,
                      uint64_t open, double fraction);

struct statistics *incumbent_lock_statistics(struct incumbent *incumbent);
void incumbent_unlock_statistics(struct incumbent *incumbent);

/* For a caller that holds the lock. The first is incumbent_offer, with the method to credit or
 * NULL. The second withdraws the bound, after a route below it. */
bool incumbent_take_route(struct incumbent *incumbent, const int *route, int length,
                          const char *finder, struct error *error);
void incumbent_refute(struct incumbent *incumbent);

#endif
