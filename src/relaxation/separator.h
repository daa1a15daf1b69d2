/* Finds cuts that a fractional solution violates. */
#ifndef RELAXATION_SEPARATOR_H
#define RELAXATION_SEPARATOR_H

#include "base/random.h"
#include "base/sort.h"
#include "relaxation/incidence.h"

#define LEAST_VIOLATION 0.01 /* weaker cuts cost more pivots than they give bound */
#define SUPPORT_FROM 1e-6    /* smaller values count as 0 */

enum { ATTACHMENTS = 3 };

/* A fractional solution. In the edge model an edge is one arc, in either direction. */
struct support {
    struct weighted_arc *arcs;
    int count;
    double *y; /* by vertex */
    struct incidence incidence;
    /* For each vertex outside it: the vertices in it to which it has the cheapest arcs. */
    struct attachment {
        int count;
        struct ranked to[ATTACHMENTS];
    } * attachments;
};

struct found_cut {
    struct cut *cut;
    double violation;
    uint64_t hash;
};

/* A subpath while it is being chosen, as sets of slots. */
struct subpath {
    word_t *sources, *targets, *avoided;
};

/* Separators that search one support together walk through the same items, and each item goes to
 * the first that comes to it. */
struct work_counter {
    atomic_int taken;
    uint64_t seed;
};

struct separator {
    struct arena arena;
    const struct form *form;
    struct store *store;
    struct limits *limits;
    bool is_undirected;
    /* Arcs for symmetric costs between clusters. These have an extent, so most good cuts split
     * them. */
    bool is_geometric;
    bool is_for_paths; /* only cuts that the dual bound can use */
    unsigned needs;    /* the validity that its LP asks of each cut */
    struct random random;
    work_t work;
    struct work_counter *counter; /* or NULL, to take all items */
    int items_passed;

    const struct support *support;
    struct support residue;  /* without the arcs that a cut counts, while that is lengthened */
    struct found_cut *found; /* the caller takes over their holds */
    int found_count;

    /* The graph: a node is a slot, or else a vertex of the support. Node 0 is the depot. */
    bool splits_clusters;
    int nodes, arc_count;
    int *node_of; /* by vertex; one outside the support shares a node with one inside */
    int *slot_at; /* by node */
    double *y_at; /* by node */
    struct weighted_arc *arcs;
    struct network network;
    struct ranked *ranked;
    int *sources;              /* of a flow */
    struct comb_search *combs; /* made when first needed */

    /* The set of nodes that is being evaluated, and the best cut since the last separator_keep. */
    bool *is_inside, *is_grown;
    word_t *side[2]; /* the slots of the clusters that lie wholly outside, and wholly inside */
    word_t *firm[2]; /* those of them that stay so when unused vertices go with their neighbours */
    bool is_drawing, *is_drawn_in; /* whether they do, and by vertex where to */
    struct weighted_arc
        *crossing[2]; /* between slots: the arcs that leave the outside, and the inside */
    int crossing_count[2];
    struct subpath subpaths[MOST_SUBPATHS];
    word_t *levels, *scratch, *room[2];
    struct draft *draft, *base; /* the base is the cut that is being lengthened */
    double draft_violation;
};

struct separator *separator_create(const struct form *form, struct store *store,
                                   struct limits *limits);

/* These add to `found`. Out of memory or time, they find less. */
void separate_fans(struct separator *separator);
void separate_subtours(struct separator *separator, bool splits_clusters);   /* in the edge model */
void separate_precedence(struct separator *separator, bool splits_clusters); /* in the arc model */
void separate_by_growth(struct separator *separator);
void separate_longer(struct separator *separator, const struct cut *tight, bool splits_clusters);

/* Tries so many random contractions of the support, and reshapes the given combs. */
void separate_combs(struct separator *separator, int contractions, struct cut *const *nearly_tight,
                    int count);

/* Takes over a hold on the cut, and drops it if the same one is there already. */
void separator_add(struct separator *separator, struct cut *cut, double violation);

/* For the separation routines. */

/* Passes the next item, and returns whether this separator is to do it. */
bool separator_takes_item(struct separator *separator);

/* Merges the support into arcs between nodes, in one direction if asked. */
bool separator_build_graph(struct separator *separator, bool splits_clusters, bool is_undirected);

/* The same, and its network too. */
bool separator_build_network(struct separator *separator, bool splits_clusters);

/* Whether less than a unit can flow between two slots' clusters, around all that the order keeps
 * off that subpath. If so, is_inside is the source's side of a minimum cut, and that subpath is
 * evaluated.
 */
bool evaluate_flow(struct separator *separator, int source, int target);

/* Makes the draft the best cut on the set is_inside, if that beats it. The first tries the subpath
 * from a slot inside to one outside; the second, whatever the set offers. */
void evaluate_subpath(struct separator *separator, int source, int target);
void evaluate_set(struct separator *separator);

/* Starts the draft as a subtour cut with no marks, on an optional vertex or on NONE. */
void draft_subtour(struct separator *separator, int anchor);

/* A random member of a set of slots, which must have one. */
int separator_pick(struct separator *separator, const word_t *set);

/* Adds the draft if it is violated, and says so. */
bool separator_keep(struct separator *separator);

#endif
