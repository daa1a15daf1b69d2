/* Safe LP bounds: the duals as integers, and the bound that they prove. */
#ifndef LP_RELAXATION_CERTIFICATE_H
#define LP_RELAXATION_CERTIFICATE_H

#include "base/weight_table.h"

/* The duals rounded to integers, in units of 1 / `unit` of a cost, and what they prove. */
struct certificate {
    cost_t unit, value;
    cost_t *multiplier; /* by row */
    cost_t *reduced;    /* by column */
    cost_t *leave,
        *enter; /* by vertex: the part of its arcs' prices that does not depend on the other end */
    cost_t *as_tail, *as_head; /* by vertex: the most that cuts add to that */

    /* The subpaths, as sets of cuts by vertex and then by subpath. */
    int planes; /* the most subpaths of any cut with a multiplier */
    word_t *tails, *heads;
    struct weight_table weight_table;

    /* The handles and teeth, as a set of them for each vertex. */
    int part_words;
    word_t *parts;
    cost_t *rebate; /* by part: for an arc within it, which crosses no border */
};

/* Adds to its value, which may become hopeless, or reach COST_INF. */
#define HOPELESS (-(COST_INF))
static inline void certificate_add(struct certificate *certificate, cost_t term) {
    bool is_hopeless = certificate->value <= HOPELESS;
    certificate->value =
        is_hopeless ? HOPELESS : cost_min(cost_max(certificate->value + term, HOPELESS), COST_INF);
}

static inline work_t reduced_cost_work(const struct certificate *certificate) {
    return 10 + 8.0 * certificate->weight_table.words + 3.0 * certificate->part_words;
}

struct relaxation;

/* An arc's reduced cost in the certificate's units, exactly. */
cost_t certified_reduced_cost(const struct relaxation *relaxation, int tail, int head);

#endif
