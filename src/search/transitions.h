/* The bounds and the arcs that all threads of a search over prefixes share. */
#ifndef SEARCH_TRANSITIONS_H
#define SEARCH_TRANSITIONS_H

#include "bound/dual.h"
#include "bound/perimeter.h"
#include "bound/subset.h"

/* For a search that is saved, or NULL: notes whether it has the dual bound, whose unit its ranks
 * are in. Returns the bounds that it needs when it is loaded. */
struct completion_bounds completion_bounds_archive(const struct completion_bounds *in_use,
                                                   struct completion_bounds offered,
                                                   struct archive *archive);

#define PRICE_WORK 5.0 /* of a cost from coordinates */
#define LANE_WORK 0.1  /* of one from the lanes */

/* To find a state's next vertices. An order spares the look at most slots. */
static inline work_t state_work(const struct form *form) {
    return fmin(form->slots, 100 + 8.0 * form->words + form->n / 32.0);
}

/* Ranks are in units of 1 / unit of a cost. */
struct transitions {
    struct subproblem *subproblem;
    struct form form;
    struct completion_bounds bounds;
    cost_t unit;
    cost_t base;                /* no rank is lower */
    struct lanes costs;         /* of size 0 while they come from coordinates, one by one */
    struct lanes reduced_costs; /* of the dual bound, rounded down by reduced_shift bits */
    int reduced_shift;
    /* For each vertex the arcs of least reduced cost, rising. The last only bounds all others. */
    struct short_arc {
        cost_t cost;
        int32_t reduced;
        int head;
    } * short_arcs;
    int32_t *short_reach; /* by vertex: the reduced cost of that last one */
    int short_count;
};

/* It holds the bounds until it is released. False at a limit. Bounds that do not fit the search are
 * a contradiction. */
bool transitions_init(struct transitions *transitions, struct arena *arena,
                      struct subproblem *subproblem, struct completion_bounds bounds,
                      bool is_backward);

/* For a form with no matrix: lays its costs out after all. False at a limit. */
bool transitions_tabulate(struct transitions *transitions, struct arena *arena);

void transitions_release(struct transitions *transitions);

/* Saves the dual bound that a search holds, or loads it into NULL. */
bool archive_own_dual(const struct dual_bound **dual, struct task *task, struct archive *archive);

#endif
