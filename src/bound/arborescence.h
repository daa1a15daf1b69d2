/* The minimum spanning arborescence, by Edmonds's contractions in O(n^2). A tour without its last
 * arc is an arborescence, so this plus the cheapest arc into the root is a lower bound. */
#ifndef BOUND_ARBORESCENCE_H
#define BOUND_ARBORESCENCE_H

#include "base/cost.h"
#include "base/memory.h"

/* A vertex, or a contracted cycle of nodes. */
struct tree_node {
    int line;       /* its row of `entering` and `head` */
    int cycle;      /* the node that it was contracted into, or -1 */
    int tail, head; /* its cheapest entering arc */
    cost_t cost;    /* of that arc, reduced */
    enum { UNSEEN, ON_PATH, ROOTED, REPLACED } state;
};

struct arborescence {
    cost_t *entering; /* by line and tail: the cheapest reduced arc from that vertex */
    int *head;        /* of that arc */
    struct tree_node *nodes;
    int *node_of, *path;
};

/* Makes room in one that is zeroed or has been used. */
bool arborescence_reserve(struct arborescence *tree, struct arena *arena, int capacity);

/* Any cost from COST_INF up is a missing arc. `parents` may be NULL. COST_INF if there is none. */
cost_t arborescence_solve(struct arborescence *tree, int n, const cost_t *costs, int root,
                          int *parents);

#endif
