/* One thread's search for cuts that a fractional solution violates. */
#ifndef LP_CUTS_SEPARATOR_H
#define LP_CUTS_SEPARATOR_H

#include "base/random.h"
#include "lp/cuts/border.h"
#include "lp/cuts/family.h"
#include "lp/cuts/graph.h"

#define LEAST_VIOLATION 0.01 /* weaker cuts cost more pivots than they give bound */

struct found_cut {
    struct cut *cut;
    double violation;
    uint64_t hash;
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
    const struct formulation *formulation;
    const struct support *support;
    struct store *store;
    struct limits *limits;
    struct random random;
    work_t work;
    struct work_counter *counter; /* or NULL, to take all items */
    int items_passed;

    struct draft *draft; /* the best cut since the last separator_keep */
    double draft_violation;
    struct found_cut *found; /* the caller takes over their holds */
    int found_count;

    struct support_graph graph;
    struct border border;
    struct ranked *ranked;          /* scratch, with room for the graph's nodes and arcs */
    void *workspaces[FAMILY_COUNT]; /* each family makes its own in the arena, when it needs one */
};

/* It keeps the pointers. NULL with no memory. */
struct separator *separator_create(const struct form *form, const struct formulation *formulation,
                                   const struct support *support, struct store *store,
                                   struct limits *limits);

/* Passes the next item, and returns whether this separator is to do it. */
bool separator_takes_item(struct separator *separator);

/* Adds the draft if it is violated, and says so. */
bool separator_keep(struct separator *separator);

/* Takes over a hold on the cut, and drops it if the same one is there already. */
void separator_add(struct separator *separator, struct cut *cut, double violation);

/* A random member of a set of slots, which must have one. */
int separator_pick(struct separator *separator, const word_t *set);

#endif
