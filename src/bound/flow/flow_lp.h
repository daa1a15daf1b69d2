/* A flow relaxation as a linear programme, in floating point. It proposes potentials, and proves
 * nothing.
 *
 * A column is an arc, with its value x and a flow in each lane. With commodities it stands for the
 * reverse arc too, and each flow is at most x in size. With patterns, the flows of each add up to
 * x. Rows tie each vertex's arcs to its y, each slot's y to 1, and each lane's flows to its
 * demands. */
#ifndef BOUND_FLOW_FLOW_LP_H
#define BOUND_FLOW_FLOW_LP_H

#include "base/archive.h"
#include "base/isa.h"
#include "bound/flow/patterns.h"
#include "model/subproblem.h"

struct flow_column {
    int tail, head;
    float cost, x;
    float reduced; /* its cost less its prices and its load, when it was last unused */
    float pace;    /* its share of a full step, which is small while it is hardly used */
};

/* A column at one of its ends. */
struct column_end {
    int column, row;
    bool is_head;
};

struct flow_vertex {
    int mate; /* the other direction of an open stroke, in the undirected model; or else itself */
    float y;
    float pace;   /* of its columns together */
    bool is_dead; /* it has no live arc */
};

enum { SCRATCH_PADDING = 32 /* keeps the workers off each other's cache lines */ };

struct flow_lp {
    struct arena arena;
    struct subproblem *subproblem;
    const struct form *form;
    const cost_t *distance; /* by two slots: at most the cost of any live arc between them */
    struct commodities commodities;
    const struct patterns *patterns; /* in their place; or NULL */
    int renewals;                    /* of those */
    int lanes;                       /* of either */
    enum instruction_set isa;
    int workers;
    double scale;  /* its costs are the form's, divided by this */
    float weight;  /* of the duals' steps against the primal ones */
    float damping; /* or 0. With it each x is fixed, and the potentials measure what the flows lack.
                    */
    work_t work;

    struct flow_vertex *vertices;
    float *degree_duals; /* by row: one for entering each vertex, and then one for leaving each */
    float *slot_duals;
    float *potentials; /* by vertex and lane. A stroke's are at its lower vertex. */

    float *inflows; /* likewise, after the last step */

    struct flow_column *columns;
    int column_count;
    float *flows;   /* by column and lane */
    word_t *in_lp;  /* n sets of heads */
    int *first_end; /* by vertex */
    struct column_end *ends;

    /* For a round. */
    float *leading_x;         /* extrapolated past the last step, for the duals to respond to */
    bool *is_moving;          /* by column; if not, it is all 0 */
    float *scratch, *degrees; /* by worker, and then by lane or by row */
    float *earlier_flows, *earlier_potentials; /* of commodities, as the round found them */
};

/* With no columns. It has so many lanes of commodities, or with 0 it needs patterns. NULL with no
 * memory. */
struct flow_lp *flow_lp_create(struct subproblem *subproblem, int lanes, const cost_t *distance,
                               int workers);
void flow_lp_free(struct flow_lp *lp);

/* Takes over a hold on patterns, which may be NULL for want of memory, and then fails. They are no
 * fewer and no narrower than those that it had. One that is the same in its place keeps its
 * solution. */
bool flow_lp_set_patterns(struct flow_lp *lp, const struct patterns *patterns);

static inline int flow_node(const struct flow_lp *lp, int vertex) {
    return int_min(vertex, lp->vertices[vertex].mate);
}

static inline float *flow_potentials(const struct flow_lp *lp, int vertex) {
    return lp->potentials + cell(flow_node(lp, vertex), lp->lanes, 0);
}

static inline float *flows_of(const struct flow_lp *lp, int column) {
    return lp->flows + cell(column, lp->lanes, 0);
}

/* The row that an arc out of this vertex counts in. An arc into vertex v counts in row v. */
static inline int flow_leaving_row(const struct flow_lp *lp, int vertex) {
    return !lp->patterns && vertex > 0 ? lp->vertices[vertex].mate : lp->form->n + vertex;
}

static inline bool flow_lp_has(const struct flow_lp *lp, int tail, int head) {
    return bits_has(lp->in_lp + cell(tail, bits_words(lp->form->n), 0), head);
}

/* False if it has that column, or with no memory, which shows in the arena. */
bool flow_lp_add_column(struct flow_lp *lp, int tail, int head);

/* Drops the columns that are removed from the form, or far from being used. */
void flow_lp_purge(struct flow_lp *lp);

/* In the form's costs. Until it has converged, that may lie on either side of the optimum. */
double flow_lp_objective(const struct flow_lp *lp);

/* Notes the vertices that have lost all their arcs. */
void flow_lp_find_dead(struct flow_lp *lp);

/* Saves its solution, or loads that into one with no columns. False with no memory, or for damage.
 */
bool flow_lp_archive(struct flow_lp *lp, struct archive *archive);

/* Takes that many steps of the primal-dual hybrid gradient method. False at a limit. */
bool pdhg_run(struct flow_lp *lp, int steps);

#endif
