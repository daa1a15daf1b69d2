/* The multicommodity flow relaxation as a linear programme, in floating point. It proposes
 * potentials, and proves nothing.
 *
 * A column is an arc, with its value x and a flow of at most x in each lane. In the undirected
 * model it stands for the reverse arc too. Rows tie each vertex's arcs to its y, each slot's y to
 * 1, and each lane's flows to its demands. */
#ifndef BOUND_FLOW_FLOW_LP_H
#define BOUND_FLOW_FLOW_LP_H

#include "base/archive.h"
#include "base/isa.h"
#include "bound/flow/commodities.h"
#include "model/subproblem.h"

struct flow_column {
    int tail, head;
    float cost, x;
    float pace; /* its share of a full step, which is small while it is hardly used */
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
    enum instruction_set isa;
    int workers;
    double scale; /* its costs are the form's, divided by this */
    float weight; /* of the duals' steps against the primal ones */
    work_t work;

    struct flow_vertex *vertices;
    float *degree_duals; /* by row: one for entering each vertex, and then one for leaving each */
    float *slot_duals;
    float *potentials; /* by vertex and lane. A stroke's are at its lower vertex. */

    struct flow_column *columns;
    int column_count;
    float *flows;   /* by column and lane */
    word_t *in_lp;  /* n sets of heads */
    int *first_end; /* by vertex */
    struct column_end *ends;

    /* Extrapolated past the last step, for the duals to respond to. */
    float *leading_x, *leading_flows;
    bool *is_moving; /* by column; if not, it is all 0 */
    float *scratch;  /* for each worker */

    float *earlier_flows, *earlier_potentials; /* as the present round found them */
};

/* With no columns. NULL with no memory. Free it with arena_owner_free. */
struct flow_lp *flow_lp_create(struct subproblem *subproblem, struct flow_model model,
                               const cost_t *distance, int workers);

static inline int flow_node(const struct flow_lp *lp, int vertex) {
    return int_min(vertex, lp->vertices[vertex].mate);
}

static inline float *flow_potentials(const struct flow_lp *lp, int vertex) {
    return lp->potentials + cell(flow_node(lp, vertex), lp->commodities.lanes, 0);
}

static inline float *flows_of(const struct flow_lp *lp, int column) {
    return lp->flows + cell(column, lp->commodities.lanes, 0);
}

/* A worker's scratch has a float for each lane, and then one for each degree row. */
static inline int flow_scratch_size(const struct flow_lp *lp) {
    return whole_blocks(lp->commodities.lanes + 2 * lp->form->n + SCRATCH_PADDING);
}

/* The row that an arc out of this vertex counts in. An arc into vertex v counts in row v. */
static inline int flow_leaving_row(const struct flow_lp *lp, int vertex) {
    return lp->commodities.is_undirected && vertex > 0 ? lp->vertices[vertex].mate
                                                       : lp->form->n + vertex;
}

static inline bool flow_lp_has(const struct flow_lp *lp, int tail, int head) {
    return bits_has(lp->in_lp + cell(tail, bits_words(lp->form->n), 0), head);
}

/* Does nothing if it has that column. A failure shows in the arena. */
void flow_lp_add_column(struct flow_lp *lp, int tail, int head);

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
