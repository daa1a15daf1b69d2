/* The working state of the dual simplex. Variable j < columns is a column, and variable
 * columns + i is row i's slack: minus its activity, so that A x + slack = 0. */
#ifndef LP_SIMPLEX_H
#define LP_SIMPLEX_H

#include "lp/lp.h"

#define PRIMAL_TOLERANCE 1e-7
#define DUAL_TOLERANCE 1e-9

struct breakpoint {
    int variable;
    double slack, rate; /* the reduced cost, and how fast the step uses it up */
};

struct simplex {
    struct factor factor;
    int rows, columns, total;

    /* By variable. */
    double *cost, *lower, *upper, *reduced, *alpha;
    double *direction; /* in which a nonbasic variable can move: 1, -1, or 0 if fixed or basic */
    float *weight;
    enum position *position;
    struct breakpoint *breakpoints;

    /* By row of the basis. */
    int *head, *pivot_row;
    double *value, *rho, *tau, *column, *flips;
    struct span *spans;
    struct entry *units;
};

static inline struct span simplex_column(const struct lp *lp, int variable) {
    const struct simplex *s = lp->simplex;
    return variable < s->columns ? compressed_line(&lp->by_column, variable)
                                 : (struct span){s->units + variable - s->columns, 1};
}

static inline void span_add(struct span span, double scale, double *x) {
    for (int k = 0; k < span.count; k++)
        x[span.entries[k].index] += scale * span.entries[k].value;
}

static inline double nonbasic_value(const struct simplex *s, int variable) {
    return s->position[variable] == AT_UPPER ? s->upper[variable] : s->lower[variable];
}

static inline void simplex_place(struct simplex *s, int variable, enum position position) {
    bool is_free = position != BASIC && s->lower[variable] < s->upper[variable];
    s->position[variable] = position;
    s->direction[variable] = !is_free ? 0 : position == AT_LOWER ? 1 : -1;
}

/* Copies the programme in, and the solution out. */
bool simplex_load(struct lp *lp);
void simplex_store(struct lp *lp);

/* Factors the basis, repairing it if need be, and computes a dual feasible solution afresh. */
bool simplex_refresh(struct lp *lp);

#endif
