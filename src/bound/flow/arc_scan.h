/* Prices the arcs of the flow programme exactly, and chooses its columns. */
#ifndef BOUND_FLOW_ARC_SCAN_H
#define BOUND_FLOW_ARC_SCAN_H

#include "bound/flow/potentials.h"
#include "model/subproblem.h"

struct arc_scan {
    const struct potentials *potentials;
    const cost_t *on_vertex; /* added for each end of an arc; or NULL */
    cost_t threshold;

    /* One thread has all arcs of a tail, and takes them by rising slot of the head. */
    void (*visit)(void *context, int worker, int tail, int head, cost_t reduced_cost);
    void *context;
};

/* Finds all live arcs whose reduced cost is below the threshold, on all threads. Returns the work,
 * or -1 at a limit. */
work_t scan_arcs(struct arc_scan scan);

/* A lower bound on the live arcs between each two slots, or COST_INF where there is none. Returns
 * the work, or -1 at a limit. */
work_t measure_slots(const struct subproblem *subproblem, cost_t *distance, int workers);

struct pricer {
    struct flow_lp *lp;
    cost_t *least_out, *least_in; /* by vertex */
    struct arcs_at *leaving;      /* by tail */
    struct arcs_at *entering;     /* by worker and head */
};

/* False with no memory. */
bool pricer_init(struct pricer *pricer, struct arena *arena, struct flow_lp *lp);

/* From each vertex to the nearest vertex of a few near slots, and the best route's arcs. It goes by
 * `reduced`, a matrix of reduced costs, unless that is NULL. Returns the work. */
work_t add_first_columns(struct flow_lp *lp, const cost_t *reduced);

/* Makes safe potentials from the programme's duals. Returns the work, or -1 at a limit or if the
 * duals are out of range. */
work_t price_arcs(struct pricer *pricer, struct potentials *potentials);

/* After that: the arc of most negative reduced cost out of each vertex, and into each. */
void add_priced_columns(const struct pricer *pricer);

#endif
