/* Where engines hand in what they find. All depots of a problem share one incumbent; a subproblem
 * is the search under one depot, and counts in its form's costs. Every function here is
 * thread-safe. */
#ifndef MODEL_SUBPROBLEM_H
#define MODEL_SUBPROBLEM_H

#include "base/pause.h"
#include "base/team.h"
#include "model/check.h"
#include "model/form.h"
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

struct subproblem {
    struct form *form;
    struct incumbent *incumbent;
    struct limits *limits;
    struct team *team;
    const struct pause *pause; /* NULL unless its state is kept in a checkpoint */
    uint64_t seed;
    cost_t other_bound;   /* their least bound, in the problem's costs */
    _Atomic cost_t bound; /* on this depot's routes that beat the incumbent */
    int *route;           /* this depot's best, under the incumbent's lock */
    _Atomic cost_t route_cost;
    int *borrowed; /* scratch, for a route of another depot */
    word_t *state; /* and to follow it */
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

/* The caller has set the form, the incumbent, the team, the seed and other_bound. The subproblem
 * starts with the incumbent's route, if that is one of this depot's. False with no memory. */
bool subproblem_init(struct subproblem *subproblem);

/* Does that again, or puts the depot in place of its rival on that route. One thread at a time. */
void subproblem_catch_up(struct subproblem *subproblem);

/* Only routes that cost less than this are of interest. */
static inline cost_t subproblem_cutoff(const struct subproblem *subproblem) {
    cost_t best = atomic_load_explicit(&subproblem->incumbent->cost, memory_order_relaxed);
    return cost_min(best - subproblem->form->offset, subproblem->form->ceiling);
}

static inline bool subproblem_is_solved(const struct subproblem *subproblem) {
    return subproblem->bound >= subproblem_cutoff(subproblem);
}

static inline bool subproblem_is_over(const struct subproblem *subproblem) {
    return subproblem_is_solved(subproblem) || limits_reached(subproblem->limits);
}

/* Offers form->length vertices from the depot. Returns whether they are a feasible route. */
bool subproblem_offer(struct subproblem *subproblem, const int *route);

/* Offers the route of a leaf that an exact search is about to drop, which it holds to cost at most
 * `cost`. If the incumbent is then no better, that is a contradiction. */
void subproblem_close_leaf(struct subproblem *subproblem, const int *route, cost_t cost);

/* Copies this depot's best route and returns its cost, or COST_INF if there is none. */
cost_t subproblem_best(struct subproblem *subproblem, int *route);

void subproblem_raise(struct subproblem *subproblem, cost_t bound, const char *event);

/* Counts more nodes, and tells the observer. `fraction` is of the layers done, or -1. */
void subproblem_report(struct subproblem *subproblem, const char *event, uint64_t nodes,
                       uint64_t open, double fraction);

#endif
