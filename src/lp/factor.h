/* The LU factors of a simplex basis, kept up to date by Forrest-Tomlin updates. A column of the
 * basis is known by the row that it pivots on. */
#ifndef LP_FACTOR_H
#define LP_FACTOR_H

#include "base/limits.h"

/* A coefficient of the matrix. Single precision is exact for small integers. */
struct entry {
    int index;
    float value;
};

struct span {
    const struct entry *entries;
    int count;
};

struct term {
    int row;
    double value;
};

/* A column of U, or an elementary transformation: terms[first] up to terms[end]. */
struct piece {
    int row, first, end;
    double pivot;
};

/* A zeroed factor with a budget in its arena is ready for factor_build. */
struct factor {
    struct arena arena;
    int rows;
    struct term *terms;
    int term_count, fresh_terms;
    struct piece *upper;            /* in pivot order */
    struct piece *lower, *row_etas; /* from the elimination, and one from each update */
    int upper_count, lower_count, updates;
    double *spike, *scratch;
    struct elimination *elimination; /* its working memory, kept from one build to the next */
    work_t work;
};

/* Factors a square matrix, and gives each column's pivot row. A column that depends on the others
 * gets -1, and a unit column takes its place on each row that is left. False at a limit. */
bool factor_build(struct factor *factor, int rows, const struct span *columns, int *pivot_row,
                  struct limits *limits);

/* In place. `is_entering` marks the column that the next update brings in. */
void factor_solve(struct factor *factor, double *x, bool is_entering);
void factor_solve_transposed(struct factor *factor, double *x);

/* Replaces the row's column. `pivot` is the entering column's solved entry on that row. False if
 * the factors should be built afresh, for accuracy, speed or memory. */
bool factor_update(struct factor *factor, int row, double pivot);

/* Smaller numbers are taken for rounding noise. */
#define FACTOR_NOISE 1e-13

static inline void factor_append(struct factor *factor, int row, double value) {
    factor->terms[factor->term_count++] = (struct term){row, value};
}

#endif
