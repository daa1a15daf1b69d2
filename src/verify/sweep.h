/* The step `sweep`. A state is the set of slots that a path has visited after the depot. Once a
 * cluster has all its visits, the state has all its slots. */
#ifndef VERIFY_SWEEP_H
#define VERIFY_SWEEP_H

#include "proof.h"

/* A sweep as one direction sees it. F is a sum of the terms that duals.c allows, so it cannot
 * overflow. There is a condition for each commodity and each subpath, that it has begun and not
 * ended, and after those for each slot, that it may come next. One holds if no slot of the present
 * state blocks it. */
struct sweep { /* NOLINT(clang-analyzer-optin.performance.Padding): there are only two */
    const struct block *b;
    int side, words, subpath_words;
    struct duals duals;
    wide total, *price, *surplus, *multiplier; /* the last is that of each subpath's cut */
    struct list optional;                      /* these vertices, by rising price in each cluster */
    int64_t *potentials; /* by vertex and commodity; negated on the way forward */
    int *lanes;          /* by pattern: that of the arcs from the present state */
    struct subset *subset;
    struct exits {
        int64_t *cost; /* of the live arc to each vertex, or else the target */
        struct move {  /* the key is the least that it adds to F less its head's half surplus */
            int64_t key, cost;
            int head;
        } * moves; /* the live arcs, by rising key */
        int count;
    } * exits;
    bits *tails, *slots, *state, *holds; /* `tails` has the subpaths of which each vertex is one */
    int *blockers, *first_in_slot;
    struct list *blocked; /* what slot i blocks: list 2i while unvisited, and 2i + 1 once visited */
};
#define NEXT_IN_SLOT(b, v) (IS_OPTIONAL(b, v) ? -1 : (b)->next[v])

/* One layer of a pass, for the next pass. A mark has only a hash of its label's state, so a look-up
 * may match others too. It takes the least rank, which can only weaken the bound. */
struct perimeter {
    int64_t limit;
    int bucket_count, count, *buckets;
    struct mark {
        int64_t rank;
        int next;
        uint16_t check, vertex;
    } * marks;
};

/* Uses up the layers of the pass before, and fills its own. The last pass has none. */
void run_pass(struct sweep *s, const struct perimeter *before, struct perimeter *own);

#endif
