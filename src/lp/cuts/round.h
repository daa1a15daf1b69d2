/* A round of separation: the pool and the families in turn, on all threads that can help. */
#ifndef LP_CUTS_ROUND_H
#define LP_CUTS_ROUND_H

#include "base/team.h"
#include "lp/cuts/separator.h"

/* The cuts that have been of use, to try again before any are sought. A cut's hash gives its place,
 * which it takes over from any other. */
struct cut_pool {
    struct cut **cuts;
    int size;
    struct store *store;
    const struct formulation *formulation;
};

/* Keeps a cut for later rounds and other nodes, if the formulation admits it. */
void pool_add(struct cut_pool *pool, struct cut *cut);

enum { MOST_NEARLY_TIGHT = 256 };

struct round {
    struct support *support;
    struct separator *lead; /* collects what is found */
    /* By worker, each made when it first helps; or NULL, for a search on one thread. */
    struct separator **helpers;
    struct team *team;

    int enough;               /* cuts */
    int extensions;           /* tight cuts to lengthen */
    int contractions;         /* of the graph, to search for combs */
    bool splits_clusters;     /* in the arc model: seek sets of vertices too */
    struct cut *const *tight; /* by row of the LP: its cut if that is tight, or else NULL */
    int row_count;
    struct cut *nearly_tight[MOST_NEARLY_TIGHT]; /* of the pool */
    int nearly_tight_count;

    /* The search that is under way. */
    void (*search)(struct round *round, struct separator *separator);
    struct work_counter counter;
    atomic_int found;
};

/* Adds to the lead's list. Out of memory or time, it finds less. */
void round_separate(struct round *round, const struct cut_pool *pool);

/* For a family. Unless the round has enough cuts, each thread calls `search` with its separator. */
void round_search(struct round *round,
                  void (*search)(struct round *round, struct separator *separator));

/* These two are for the precedence family. Whether less than a unit can flow between two slots'
 * clusters, around all that the order keeps off that subpath. If so, is_inside is the source's side
 * of a minimum cut, and that subpath is evaluated. */
bool evaluate_flow(struct separator *separator, int source, int target);

void lengthen_tight_cuts(struct round *round, struct separator *separator);

#endif
