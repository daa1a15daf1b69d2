/* The state of a solve, in the problem's own terms, and where its effort went. */
#ifndef MODEL_RESULT_H
#define MODEL_RESULT_H

#include "base/cost.h"
#include "base/limits.h"
#include "pcbnb.h"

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

enum { HISTORY_SIZE = 512 };

struct moment {
    double seconds;
    cost_t cost, bound;
};

struct pcbnb_result {
    pcbnb_status status;
    cost_t cost, bound; /* COST_INF with no route; -COST_INF with no bound */
    double seconds, fraction;
    uint64_t nodes, open;
    size_t memory, peak_memory;
    const char *event;
    struct moment history[HISTORY_SIZE];
    int moments;
    struct statistics statistics;
    double earlier_seconds; /* of the runs that this one goes on from */
    int part, parts;        /* of a split, or 0 */
    bool is_unsaved;        /* its last checkpoint, or its proof, could not be written */
    int length, open_parts;
    int route[]; /* and then the open parts of a merge */
};

typedef struct pcbnb_result result_t;

/* With room for a route of that many vertices, or NULL. It outlives every budget: free() it. */
result_t *result_create(int capacity);

result_t *result_copy(const result_t *result);

double result_gap(const result_t *result);

/* Adds the present cost and bound to the history, which drops every other moment when full. */
void result_remember(result_t *result);

/* Notes the time and the memory of the call. */
void result_end(result_t *result, const struct limits *limits);

#endif
