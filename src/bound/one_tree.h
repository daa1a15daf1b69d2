/* The 1-tree bound of Held and Karp, for costs from coordinates and with no matrix.
 *
 * Without its depot a route is a tree on the slots. Give each vertex v a price p[v], and for some
 * pairs of slots give each vertex of one a penalty t[v, B] >= 0 towards the other. Let an edge from
 * u in A to v in B weigh
 *
 *     distance - p[u] - p[v] + t[u, B] + t[v, A].
 *
 * A route then costs its edges' weights, plus for each of its vertices 2 p[v] less the penalties
 * towards its two neighbours. The first part is at least a lightest tree with the depot's two
 * lightest arcs. The second is at least the sum, over the slots, of the least such value with the
 * two highest penalties. That holds for any prices and penalties, and whatever the order.
 *
 * Subgradient steps find good ones on a sparse graph. A bound is given only for a tree that is the
 * lightest over all edges, in integers. */
#ifndef BOUND_ONE_TREE_H
#define BOUND_ONE_TREE_H

#include "model/method.h"
#include "model/neighbours.h"
#include "proof/scope.h"

/* Two slots of the sparse graph. */
struct slot_pair {
    int slots[2];
    int penalties[2]; /* where each slot's multipliers begin, or NONE if it has only one vertex */
    int distances;    /* where theirs begin, by rows of the first slot */
};

/* The lightest edge between two slots. */
struct tree_edge {
    cost_t weight;
    int ends[2];
    int pair; /* or NONE, outside the sparse graph */
};

struct one_tree {
    struct arena arena;
    const struct form *form;
    const struct neighbourhood *neighbourhood;
    struct limits *limits;
    cost_t unit; /* weights are in units of 1 / unit of a cost */
    work_t work;
    const struct proof_scope
        *proof; /* or NULL. Its rule has no penalties, and any two depot arcs. */

    struct slot_pair *pairs;
    int pair_count, distance_count;
    cost_t *distances;

    /* The prices, by vertex, and then the penalties. */
    int multiplier_count;
    cost_t *multipliers;
    struct ascent {
        float value, direction, slope;
    } * ascent;

    struct tree_edge *edges; /* by pair */
    struct tree_edge *tree;
    int tree_size;
    struct spanner *spanner;
    struct star *stars;  /* by vertex */
    cost_t *to_depot[2]; /* by vertex: the distance from the depot, and back to it */

    double first_step;
    int rounds;
    cost_t bound; /* in the form's costs */
};

/* It measures between the points of two slots, so each vertex must be left at a point of its own
 * slot. An open stroke is not, once one of its directions is required or is an end of the route. */
bool one_tree_applies(const struct form *form);

/* With a first bound, from no prices. NULL if it does not apply, or at a limit. Free it with
 * arena_owner_free. */
struct one_tree *one_tree_create(const struct neighbourhood *neighbourhood, struct limits *limits,
                                 const struct proof_scope *proof);
/* Whether steps can raise that: there are no optional slots, and the clusters are small. */
static inline bool one_tree_can_ascend(const struct one_tree *one_tree) {
    return one_tree->pair_count > 0;
}
/* Takes shrinking steps for about that much work, and then proves a bound. False at a limit. */
bool one_tree_ascend(struct one_tree *one_tree, work_t work);

/* For costs from coordinates that have no matrix yet. Its prices are not saved. */
extern const struct method one_tree_method;

/* For one_tree.c, from spanning.c. */

struct spanner *spanner_create(struct one_tree *one_tree);
/* Sets `tree` to a lightest spanning tree of the slots but the depot: on the priced `edges`, or
 * with `is_exact` on all. False at a limit. */
bool span_slots(struct one_tree *one_tree, bool is_exact);
/* Sets each slot's least distance to another one that is not the depot. False at a limit. */
bool find_nearest_slots(struct one_tree *one_tree, cost_t *distances);

#endif
