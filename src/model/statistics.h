/* Where the effort of a solve went. */
#ifndef MODEL_STATISTICS_H
#define MODEL_STATISTICS_H

#include "base/cost.h"

enum { MOST_TALLIES = 24 /* methods, or families of cuts */ };

/* Its name is a literal, and NULL in the entries after the last. */
struct tally {
    const char *name;
    double seconds;
    uint64_t count, routes; /* the count is of nodes, or of cuts */
};

struct statistics {
    cost_t root_bound; /* or -COST_INF */
    double seconds_to_best;
    double parallel_seconds; /* in which two threads or more worked on the bound */
    const char *proved_by;   /* or NULL */
    struct tally methods[MOST_TALLIES], cuts[MOST_TALLIES];
};

/* Adds to the entry of that name, or makes one. */
void tally_add(struct tally tallies[MOST_TALLIES], struct tally more);

#endif
