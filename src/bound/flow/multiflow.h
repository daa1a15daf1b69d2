/* Solves a flow relaxation in rounds: some steps of the first-order method, then
 * an exact pricing of all arcs, which gives a safe bound and new columns. */
#ifndef BOUND_FLOW_MULTIFLOW_H
#define BOUND_FLOW_MULTIFLOW_H

#include "bound/flow/arc_scan.h"
#include "lp/relaxation/snapshot.h"
#include "model/method.h"

struct flow_model {
    int lanes; /* of commodities; or 0, for patterns */

    /* To start from. Each may be NULL. */
    const struct root *root;
    const cost_t *reduced; /* costs, as a matrix */
};

struct multiflow {
    struct arena arena;
    struct subproblem *subproblem;
    cost_t *distance; /* for the programme */
    struct flow_lp *lp;
    struct pricer pricer;
    struct potentials *latest, *best;
    int rounds;
    struct random random;
    int steps;         /* since its patterns changed */
    bool is_settled;   /* the latest bound is near the objective */
    double removed_at; /* the gap when it last removed arcs */
    work_t work;       /* beyond the programme's */
};

/* With its first columns, or else with the solution in an archive. NULL at a limit, or for damage.
 */
struct multiflow *multiflow_create(struct subproblem *subproblem, struct flow_model model,
                                   int workers, struct archive *saved);
void multiflow_free(struct multiflow *multiflow);

/* With no steps it only prices. False at a limit, or if the duals have gone out of range. */
bool multiflow_run_round(struct multiflow *multiflow, bool takes_steps);

static inline cost_t multiflow_bound(const struct multiflow *multiflow) {
    return cost_max(potentials_bound(multiflow->best), 0);
}

/* Gives that bound to the subproblem and its proof. */
void multiflow_raise_bound(const struct multiflow *multiflow);

/* Removes from the form the arcs that the best potentials rule out, if the gap has shrunk to that
 * share since last time. */
void multiflow_remove_arcs(struct multiflow *multiflow, double share);

static inline work_t multiflow_work(const struct multiflow *multiflow) {
    return multiflow->work + multiflow->lp->work;
}

bool is_nearly_symmetric(const struct form *form);

/* The first is for clusters with nearly symmetric costs. It ignores the order, converges sooner and
 * removes most arcs. Patterns suit any costs, and give the higher bound in the end. */
extern const struct method flow_method, patterns_method;

#endif
