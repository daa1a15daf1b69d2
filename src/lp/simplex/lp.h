/* A linear programme: minimise cost . x, with finite bounds on each variable and each row. Since
 * everything is boxed, any basis can be made dual feasible, so the dual simplex restarts from the
 * last one after every change. The answers are floating point: they propose, and prove nothing. */
#ifndef LP_SIMPLEX_LP_H
#define LP_SIMPLEX_LP_H

#include "lp/simplex/factor.h"

#include <stdint.h>

enum position { AT_LOWER, AT_UPPER, BASIC };

/* A column, or a row's activity. Bounds, position and weight may be changed between solves. */
struct variable {
    double cost, lower, upper;
    double value, reduced; /* a row's reduced cost is its dual */
    float weight;          /* for steepest-edge pricing, while basic */
    enum position position;
    bool is_dropped; /* set it, and lp_compact removes the variable */
};

struct triplet {
    int row, column;
    float value;
};

/* A matrix by rows or by columns. */
struct compressed {
    int *first;
    struct entry *entries;
};

enum lp_status {
    LP_OPTIMAL,
    LP_ABOVE_LIMIT, /* the duals show an objective above the limit, or that there is no solution */
    LP_UNFINISHED,  /* out of iterations */
    LP_FAILED       /* out of memory, or stopped; the duals mean nothing */
};

struct lp {
    struct arena arena;
    struct limits *limits;
    struct variable *rows, *columns;
    int row_count, column_count;
    double objective;
    work_t work;
    long iterations;

    struct triplet *triplets;
    int triplet_count;
    /* Valid after a solve, until the matrix changes. by_row leaves out the fixed columns, which so
     * cost a pivot nothing, and have no reduced cost. */
    struct compressed by_row, by_column;
    struct simplex *simplex;
};

struct lp *lp_create(struct limits *limits);
struct lp *lp_copy(const struct lp *lp); /* with its basis; NULL with no memory */
void lp_free(struct lp *lp);
void lp_clear(struct lp *lp);

/* After a failure here, arena.failed is set and every solve fails. A new row is basic. */
bool lp_add_row(struct lp *lp, double lower, double upper);
bool lp_add_column(struct lp *lp, double cost, double lower, double upper);

/* Lowers the cost by a share of `perturbation` that `key` decides, so the duals stay feasible for
 * the true costs. Broken ties prevent stalling. */
void lp_perturb(struct lp *lp, int column, double perturbation, uint64_t key);

/* At most once for each row and column. */
static inline void lp_set(struct lp *lp, int row, int column, int value) {
    if (lp->triplet_count % 1024 != 0 ||
        RESERVE(&lp->arena, lp->triplets, lp->triplet_count + 1024))
        lp->triplets[lp->triplet_count++] = (struct triplet){row, column, (float)value};
}

/* Removes what is marked as dropped. The rest keeps its sequence. */
void lp_compact(struct lp *lp);

/* Builds by_row and by_column. */
bool lp_index(struct lp *lp);

enum lp_status lp_solve(struct lp *lp, double objective_limit, int most_iterations);

/* New bounds for one row or column. */
struct bound_change {
    bool is_row;
    int index;
    double lower, upper;
};

static inline void lp_change_bounds(struct lp *lp, struct bound_change change) {
    struct variable *variable = &(change.is_row ? lp->rows : lp->columns)[change.index];
    variable->lower = change.lower;
    variable->upper = change.upper;
}

/* A probe gives the objective after a few pivots with one basic variable's bounds changed, and
 * leaves no trace. All probes start from one factorisation, so the programme must not change
 * between them. */
bool lp_begin_probes(struct lp *lp);
double lp_probe(struct lp *lp, struct bound_change change, double objective_limit,
                int most_iterations);

static inline struct span compressed_line(const struct compressed *matrix, int line) {
    return (struct span){matrix->entries + matrix->first[line],
                         matrix->first[line + 1] - matrix->first[line]};
}

#endif
