/* The parallel best-first driver. Open nodes lie in several heaps, each with its own lock. A worker
 * takes from the better of two and adds to one, and changes heaps every few microseconds, so that
 * all heaps hold much the same bounds. A worker with nothing to do sleeps. */
#ifndef SEARCH_FRONTIER_H
#define SEARCH_FRONTIER_H

#include "model/method.h"

struct open_node {
    cost_t bound;  /* in units of 1 / unit of a cost */
    int64_t depth; /* of two nodes with one bound, the deeper goes first */
    void *item;
};

struct frontier;

struct engine {
    const char *name;
    void *context;
    cost_t unit;
    /* Replaces the node with its children, or searches it depth-first if they cannot be pushed.
     * False if it was interrupted: then the node stays open, and is visited again later. */
    bool (*visit)(void *context, int worker, struct open_node node);
    void (*discard)(void *context, void *item);     /* once a node is done with; may be NULL */
    void (*log_bound)(void *context, cost_t bound); /* before it is reported; may be NULL */
};

struct frontier *frontier_create(struct subproblem *subproblem, struct engine engine);
void frontier_free(struct frontier *frontier);

/* Gives it its first node. */
void frontier_seed(struct frontier *frontier, struct open_node root);

/* Whether this worker's visit goes on with one that was interrupted. Only the frontier can tell,
 * since a better route may end the node before its next visit. */
bool frontier_is_resumed(const struct frontier *frontier, int worker);

/* Whether memory is too short to keep more open nodes. */
bool frontier_is_full(const struct frontier *frontier);

/* False if it is full. */
bool frontier_push(struct frontier *frontier, int worker, struct open_node node);

/* Counts an engine's work and one node. False if the engine should leave what it is doing. */
bool frontier_tick(struct frontier *frontier, int worker, work_t work);

/* For an engine that cannot go on at all, for lack of memory. */
void frontier_give_up(struct frontier *frontier);

/* After that, and between runs: lets it go on with fewer workers. False with no memory. */
bool frontier_try_again(struct frontier *frontier, int workers);

/* These three are for between runs. The nodes in workers' hands come first. */
int64_t frontier_size(const struct frontier *frontier);
struct open_node frontier_node(const struct frontier *frontier, int64_t index, bool *is_in_hand);
bool frontier_restore(struct frontier *frontier, struct open_node node); /* false with no memory */

/* Searches until the subproblem is over or about that much more work is done, and raises the
 * subproblem's bound as it goes. It is the last step if the engine gave up. */
struct step frontier_run(struct frontier *frontier, work_t work);

#endif
