/* Solves with the factors, and updates them. */
#include "lp/factor.h"

#include <math.h>

enum { MOST_UPDATES = 100 };

static inline void scatter(const struct factor *factor, const struct piece *piece, double scale,
                           double *x) {
    for (int k = piece->first; k < piece->end; k++)
        x[factor->terms[k].row] -= scale * factor->terms[k].value;
}

static inline double gather(const struct factor *factor, const struct piece *piece,
                            const double *x) {
    double even = 0, odd = 0;
    int k = piece->first;
    for (; k + 1 < piece->end; k += 2) {
        even += factor->terms[k].value * x[factor->terms[k].row];
        odd += factor->terms[k + 1].value * x[factor->terms[k + 1].row];
    }
    if (k < piece->end)
        even += factor->terms[k].value * x[factor->terms[k].row];
    return even + odd;
}

static void count_solve(struct factor *factor) {
    factor->work += 0.6 * factor->term_count + 4.0 * factor->rows;
}

void factor_solve(struct factor *factor, double *x, bool is_entering) {
    for (int i = 0; i < factor->lower_count; i++)
        if (fabs(x[factor->lower[i].row]) > FACTOR_NOISE)
            scatter(factor, &factor->lower[i], x[factor->lower[i].row], x);
    for (int i = 0; i < factor->updates; i++)
        x[factor->row_etas[i].row] -= gather(factor, &factor->row_etas[i], x);
    if (is_entering)
        COPY(factor->spike, x, factor->rows);
    for (int i = factor->rows - 1; i >= 0; i--) {
        const struct piece *column = &factor->upper[i];
        if (fabs(x[column->row]) > FACTOR_NOISE)
            scatter(factor, column, x[column->row] /= column->pivot, x);
        else
            x[column->row] = 0;
    }
    count_solve(factor);
}

void factor_solve_transposed(struct factor *factor, double *x) {
    int first = 0;
    while (first < factor->rows && x[factor->upper[first].row] == 0)
        first++;
    for (int i = first; i < factor->rows; i++) {
        const struct piece *column = &factor->upper[i];
        double rest = x[column->row] - gather(factor, column, x);
        x[column->row] = fabs(rest) > FACTOR_NOISE ? rest / column->pivot : 0;
    }
    for (int i = factor->updates - 1; i >= 0; i--)
        if (x[factor->row_etas[i].row] != 0)
            scatter(factor, &factor->row_etas[i], x[factor->row_etas[i].row], x);
    for (int i = factor->lower_count - 1; i >= 0; i--)
        x[factor->lower[i].row] -= gather(factor, &factor->lower[i], x);
    count_solve(factor);
}

/* Moves the columns after `position` up by one, and clears their entries on `row` with multiples
 * of their own rows. The multiples become the terms of a row eta. */
static void clear_row(struct factor *factor, int position, int row) {
    double *multiple = factor->scratch;
    ZERO(multiple, factor->rows);
    for (int i = position + 1; i < factor->rows; i++) {
        struct piece column = factor->upper[i];
        double rest = 0;
        for (int k = column.end - 1; k >= column.first; k--) {
            struct term term = factor->terms[k];
            rest -= term.value * multiple[term.row];
            if (term.row == row) {
                rest += term.value;
                factor->terms[k] = factor->terms[--column.end];
            }
        }
        if (fabs(rest) > FACTOR_NOISE)
            factor_append(factor, column.row, multiple[column.row] = rest / column.pivot);
        factor->upper[i - 1] = column;
    }
}

bool factor_update(struct factor *factor, int row, double pivot) {
    int rows = factor->rows, position = 0;
    bool is_bloated = factor->term_count > 3 * factor->fresh_terms + 10 * rows;
    if (factor->updates == MOST_UPDATES || is_bloated ||
        !RESERVE(&factor->arena, factor->terms, factor->term_count + 2 * rows) ||
        !RESERVE(&factor->arena, factor->row_etas, MOST_UPDATES))
        return false;
    while (factor->upper[position].row != row)
        position++;
    double expected = pivot * factor->upper[position].pivot;

    struct piece *eta = &factor->row_etas[factor->updates++];
    *eta = (struct piece){.row = row, .first = factor->term_count};
    clear_row(factor, position, row);
    eta->end = factor->term_count;

    struct piece *column = &factor->upper[rows - 1];
    *column = (struct piece){.row = row, .first = factor->term_count};
    column->pivot = factor->spike[row] - gather(factor, eta, factor->spike);
    for (int i = 0; i < rows; i++)
        if (i != row && fabs(factor->spike[i]) > FACTOR_NOISE)
            factor_append(factor, i, factor->spike[i]);
    column->end = factor->term_count;
    count_solve(factor);
    return fabs(column->pivot - expected) <= 1e-7 * fabs(expected);
}
