/* Where engines hand in what they find. All roots of a problem share one incumbent; a task is the
 * search under one root, and counts in its form's costs. Every function here is thread-safe. */
#ifndef MODEL_TASK_H
#define MODEL_TASK_H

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

struct task {
    struct form *form;
    struct incumbent *incumbent;
    struct limits *limits;
    struct team *team;
    const struct pause *pause; /* NULL unless its state is kept in a checkpoint */
    uint64_t seed;
    cost_t other_roots;   /* their least bound, in the problem's costs */
    _Atomic cost_t bound; /* on this root's routes that beat the incumbent */
    int *route;           /* this root's best, under the incumbent's lock */
    _Atomic cost_t route_cost;
    int *borrowed; /* scratch, for a route of another root */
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

/* The caller has set the form, the incumbent, the team, the seed and other_roots. The task starts
 * with the incumbent's route, if that is one of this root's. False with no memory. */
bool task_init(struct task *task);

/* Does that again, or puts the root in place of its rival on that route. One thread at a time. */
void task_catch_up(struct task *task);

/* Only routes that cost less than this are of interest. */
static inline cost_t task_cutoff(const struct task *task) {
    cost_t best = atomic_load_explicit(&task->incumbent->cost, memory_order_relaxed);
    return cost_min(best - task->form->offset, task->form->ceiling);
}

static inline bool task_is_solved(const struct task *task) {
    return task->bound >= task_cutoff(task);
}

static inline bool task_is_over(const struct task *task) {
    return task_is_solved(task) || limits_reached(task->limits);
}

/* Offers form->length vertices from the root. Returns whether they are a feasible route. */
bool task_offer(struct task *task, const int *route);

/* Offers the route of a leaf that an exact search is about to drop, which it holds to cost at most
 * `cost`. If the incumbent is then no better, that is a contradiction. */
void task_close_leaf(struct task *task, const int *route, cost_t cost);

/* Copies this root's best route and returns its cost, or COST_INF if there is none. */
cost_t task_best(struct task *task, int *route);

void task_raise(struct task *task, cost_t bound, const char *event);

/* Counts more nodes, and tells the observer. `fraction` is of the layers done, or -1. */
void task_report(struct task *task, const char *event, uint64_t nodes, uint64_t open,
                 double fraction);

#endif
