/* The state of a solve, in the problem's own terms. */
#ifndef MODEL_RESULT_H
#define MODEL_RESULT_H

#include "base/cost.h"
#include "pcbnb.h"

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
    int length;
    int route[];
};

typedef struct pcbnb_result result_t;

/* With room for a route of that many vertices, or NULL. It outlives every budget: free() it. */
result_t *result_create(int capacity);

double result_gap(const result_t *result);

/* Adds the present cost and bound to the history, which drops every other moment when full. */
void result_remember(result_t *result);

#endif
