/* The safe bound of the flow relaxation: its duals as integers, and what they prove.
 *
 * Give each commodity a potential P at each vertex. Along its subpath the rises of P add up to at
 * least P at its target less P at its source. So charge each arc the rises that it could make for
 * all commodities, its *load*, and a price for leaving its tail and one for entering its head. If
 * that leaves no arc a negative reduced cost, a route costs at least the prices of its vertices:
 * for entering and leaving, plus the potentials of the commodities that end there, less those of
 * the ones that begin there. That holds for any potentials.
 *
 * A pattern has a potential for each vertex and lane, whose rises along a route add up to 0. Its
 * load on an arc is the greatest rise over the lanes that the arc may use. */
#ifndef BOUND_FLOW_POTENTIALS_H
#define BOUND_FLOW_POTENTIALS_H

#include "bound/flow/flow_lp.h"
#include "proof/scope.h"

/* All of it is in units of 1 / unit of a cost. */
struct potentials {
    struct arena arena;
    const struct flow_lp *lp;        /* for its form and its commodities */
    const struct patterns *patterns; /* that the programme had then; or NULL */
    int lanes;
    cost_t unit;
    int shift;                     /* by which `values` are to be moved left */
    int32_t *values;               /* by vertex and lane; 0 at the depot */
    cost_t *leave, *enter, *price; /* by vertex */
    cost_t *slot_price;            /* the least of its vertices' */
    cost_t total;                  /* of those */

    int32_t *lowest, *highest; /* by slot and lane, of its live vertices */
};

/* NULL with no memory. */
struct potentials *potentials_create(const struct flow_lp *lp);
void potentials_free(struct potentials *potentials);

/* Rounds the programme's duals. Reduced costs may then be negative. False if they are too large, or
 * with no memory. */
bool potentials_round(struct potentials *potentials);

/* Adds half of each vertex's least reduced cost on each side to its prices, so that none is
 * negative, and adds up the bound. */
void potentials_settle(struct potentials *potentials, const cost_t *least_out,
                       const cost_t *least_in);

static inline cost_t potentials_bound(const struct potentials *potentials) {
    return cost_ceil(potentials->total, potentials->unit);
}

static inline const int32_t *potentials_at(const struct potentials *potentials, int vertex) {
    return potentials->values + cell(vertex, potentials->lanes, 0);
}

/* These do nothing unless a proof is being written. They log the potentials for the bound that they
 * give, or for the arcs that they remove. */
void log_flow_bound(const struct potentials *potentials);
void log_flow_fixing(const struct potentials *potentials);

/* Writes the unit and the lists of a `duals` or `sweep` step. */
void write_potentials(struct proof_text *text, const struct potentials *potentials);

#endif
