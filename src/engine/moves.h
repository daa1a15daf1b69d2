/* The bounds and the arcs that all threads of a search over prefixes share. */
#ifndef ENGINE_MOVES_H
#define ENGINE_MOVES_H

#include "base/archive.h"
#include "bound/classic.h"
#include "bound/dual.h"
#include "bound/perimeter.h"
#include "bound/subset.h"

/* The bounds in use. A child's bound is the largest of them. */
struct guide {
    const struct dual_bound *dual;     /* or NULL */
    const struct subset_bound *subset; /* or NULL */
    const struct perimeter *perimeter; /* or NULL; it needs the dual bound that made it */
    struct classic_choice classic;
    bool is_balanced;  /* ranks are, as a perimeter needs. The other bounds then only prune. */
    bool seeks_routes; /* a balanced beam then keeps what raises no bound */
};

/* For a search that is saved, or NULL: notes whether it has the dual bound, whose unit its ranks
 * are in. Returns the guide that it needs when it is loaded. */
struct guide guide_archive(const struct guide *in_use, struct guide offered,
                           struct archive *archive);

/* Ranks are in units of 1 / unit of a cost. */
struct moves {
    struct task *task;
    struct form form;
    struct guide guide;
    cost_t unit;
    cost_t base; /* no rank is lower */
    struct lanes costs;
    struct lanes rests; /* of the dual bound, rounded down by rest_shift bits */
    int rest_shift;
    /* For each vertex the arcs of least rest, rising. The last only bounds all others. */
    struct short_arc {
        cost_t cost;
        int32_t rest;
        int head;
    } * short_arcs;
    int32_t *short_reach; /* by vertex: the rest of that last one */
    int short_count;
};

/* False at a limit. A guide that does not fit the search is a contradiction. */
bool moves_init(struct moves *moves, struct arena *arena, struct task *task, struct guide guide,
                bool is_mirror);

#endif
