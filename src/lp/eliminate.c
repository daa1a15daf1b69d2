/* Builds the factors: singleton columns and rows first, then Markowitz's rule on the nucleus. */
#include "base/bits.h"
#include "base/cost.h"
#include "lp/factor.h"

#include <limits.h>
#include <math.h>

#define STABLE_SHARE 0.1 /* of its column's largest entry, that a pivot must reach */
#define LEAST_PIVOT 1e-9

enum { DONE = INT_MAX }; /* the count of a row or column that has left the active matrix */

struct elimination {
    struct factor *factor;
    const struct span *columns;
    int *pivot_row;
    int *row_count, *column_count; /* of active entries */
    int *row_first, *row_columns;  /* the pattern, by row */
    int *stack;
    bool *is_peeled; /* by row: pivoted as a singleton */

    /* The nucleus numbers its rows and columns afresh. A value counts only where its bit is set. */
    int size, words;
    int *row_at, *column_at, *place_of_row;
    double *values;
    word_t *column_bits, *row_bits, *active_rows;
};

static bool index_rows(struct elimination *e) {
    int rows = e->factor->rows;
    RESERVE(&e->factor->arena, e->row_count, rows);
    RESERVE(&e->factor->arena, e->column_count, rows);
    RESERVE(&e->factor->arena, e->row_first, rows + 1);
    RESERVE(&e->factor->arena, e->stack, rows);
    RESERVE(&e->factor->arena, e->is_peeled, rows);
    if (e->factor->arena.failed)
        return false;
    ZERO(e->row_count, rows);
    ZERO(e->is_peeled, rows);
    for (int c = 0; c < rows; c++) {
        e->pivot_row[c] = -1;
        e->column_count[c] = e->columns[c].count;
        for (int k = 0; k < e->columns[c].count; k++)
            e->row_count[e->columns[c].entries[k].index]++;
    }
    int total = 0;
    for (int r = 0; r < rows; r++)
        e->row_first[r] = total += e->row_count[r];
    e->row_first[rows] = total;
    if (!RESERVE(&e->factor->arena, e->row_columns, total + 1))
        return false;
    for (int c = 0; c < rows; c++)
        for (int k = 0; k < e->columns[c].count; k++)
            e->row_columns[--e->row_first[e->columns[c].entries[k].index]] = c;
    e->factor->work += 12.0 * total;
    return RESERVE(&e->factor->arena, e->factor->terms, total + 1);
}

/* Begins the column of U with its entries on peeled rows, which no elimination changes. */
static struct piece *open_upper(struct elimination *e, int row, int column) {
    struct factor *factor = e->factor;
    struct piece *upper = &factor->upper[factor->upper_count++];
    *upper = (struct piece){.row = row, .first = factor->term_count};
    for (int k = 0; k < e->columns[column].count; k++) {
        struct entry entry = e->columns[column].entries[k];
        if (e->is_peeled[entry.index])
            factor_append(factor, entry.index, entry.value);
        else if (entry.index == row)
            upper->pivot = entry.value;
    }
    upper->end = factor->term_count;
    e->pivot_row[column] = row;
    return upper;
}

static void close_lower(struct factor *factor, const struct piece *upper) {
    if (factor->term_count > upper->end)
        factor->lower[factor->lower_count++] =
            (struct piece){.row = upper->row, .first = upper->end, .end = factor->term_count};
}

static void peel_columns(struct elimination *e) {
    int waiting = 0;
    for (int c = 0; c < e->factor->rows; c++)
        if (e->column_count[c] == 1)
            e->stack[waiting++] = c;
    for (int i = 0; i < waiting; i++) {
        int c = e->stack[i];
        if (e->column_count[c] != 1)
            continue;
        const struct entry *entry = e->columns[c].entries;
        while (e->is_peeled[entry->index])
            entry++;
        int r = entry->index;
        open_upper(e, r, c);
        e->is_peeled[r] = true;
        for (int k = e->row_first[r]; k < e->row_first[r + 1]; k++)
            if (--e->column_count[e->row_columns[k]] == 1)
                e->stack[waiting++] = e->row_columns[k];
    }
}

static void peel_rows(struct elimination *e) {
    int waiting = 0;
    for (int r = 0; r < e->factor->rows; r++)
        if (!e->is_peeled[r] && e->row_count[r] == 1)
            e->stack[waiting++] = r;
    while (waiting > 0) {
        int r = e->stack[--waiting];
        if (e->row_count[r] != 1)
            continue;
        const int *column = e->row_columns + e->row_first[r];
        while (e->pivot_row[*column] >= 0)
            column++;
        const struct piece *upper = open_upper(e, r, *column);
        e->is_peeled[r] = true;
        for (int k = 0; k < e->columns[*column].count; k++) {
            struct entry entry = e->columns[*column].entries[k];
            if (e->is_peeled[entry.index])
                continue;
            factor_append(e->factor, entry.index, entry.value / upper->pivot);
            if (--e->row_count[entry.index] == 1)
                e->stack[waiting++] = entry.index;
        }
        close_lower(e->factor, upper);
    }
}

static inline double *values_of(const struct elimination *e, int column) {
    return e->values + cell(column, e->size, 0);
}

static inline word_t *rows_of(const struct elimination *e, int column) {
    return e->column_bits + cell(column, e->words, 0);
}

static inline word_t *columns_of(const struct elimination *e, int row) {
    return e->row_bits + cell(row, e->words, 0);
}

/* Sets or clears an entry's place in the pattern. */
static inline void toggle(struct elimination *e, int row, int column, int change) {
    rows_of(e, column)[row >> 6] ^= bit(row);
    columns_of(e, row)[column >> 6] ^= bit(column);
    e->row_count[row] += change;
    e->column_count[column] += change;
}

static bool load_nucleus(struct elimination *e) {
    int rows = e->factor->rows, size = e->size = rows - e->factor->upper_count;
    e->words = bits_words(size);
    RESERVE(&e->factor->arena, e->row_at, rows);
    RESERVE(&e->factor->arena, e->column_at, rows);
    RESERVE(&e->factor->arena, e->place_of_row, rows);
    RESERVE(&e->factor->arena, e->column_bits, cell(size, e->words, 1));
    RESERVE(&e->factor->arena, e->row_bits, cell(size, e->words, 1));
    RESERVE(&e->factor->arena, e->active_rows, e->words + 1);
    if (e->factor->arena.failed || !RESERVE(&e->factor->arena, e->values, cell(size, size, 1)))
        return false;
    ZERO(e->row_count, rows);
    ZERO(e->column_count, rows);
    ZERO(e->column_bits, cell(size, e->words, 0));
    ZERO(e->row_bits, cell(size, e->words, 0));
    bits_clear(e->active_rows, e->words);
    bits_add_range(e->active_rows, 0, size);
    for (int r = 0, i = 0; r < rows; r++)
        if (!e->is_peeled[r])
            e->row_at[e->place_of_row[r] = i++] = r;
    for (int c = 0, j = 0; c < rows; c++) {
        if (e->pivot_row[c] >= 0)
            continue;
        for (int k = 0; k < e->columns[c].count; k++) {
            struct entry entry = e->columns[c].entries[k];
            if (!e->is_peeled[entry.index]) {
                values_of(e, j)[e->place_of_row[entry.index]] = entry.value;
                toggle(e, e->place_of_row[entry.index], j, 1);
            }
        }
        e->column_at[j++] = c;
    }
    return true;
}

static int shortest(const int *counts, int size) {
    int least = DONE, at = 0;
    for (int i = 0; i < size; i++)
        least = int_min(least, counts[i]);
    while (counts[at] != least)
        at++;
    return at;
}

/* The shortest row on which the column has a stable pivot, or -1. */
static int pivot_in(const struct elimination *e, int column) {
    const double *values = values_of(e, column);
    double largest = 0;
    int count = 0, best = -1;
    for (int w = 0; w < e->words; w++) {
        for (word_t rest = rows_of(e, column)[w] & e->active_rows[w]; rest; rest &= rest - 1) {
            int i = e->stack[count++] = 64 * w + lowest_bit(rest);
            largest = fabs(values[i]) > largest ? fabs(values[i]) : largest;
        }
    }
    for (int k = 0; k < count && largest >= LEAST_PIVOT; k++) {
        int i = e->stack[k];
        if (fabs(values[i]) >= STABLE_SHARE * largest &&
            (best < 0 || e->row_count[i] < e->row_count[best]))
            best = i;
    }
    return best;
}

static int64_t fill_risk(const struct elimination *e, int row, int column) {
    return (int64_t)(e->row_count[row] - 1) * (e->column_count[column] - 1);
}

/* Compares the shortest column with the shortest column that meets the shortest row. */
static int choose_pivot(const struct elimination *e, int *column) {
    int row = pivot_in(e, *column = shortest(e->column_count, e->size));
    if (row < 0 || fill_risk(e, row, *column) == 0)
        return row;
    int rival = *column;
    bool is_first = true;
    FOR_EACH_BIT (j, columns_of(e, shortest(e->row_count, e->size)), e->words) {
        if (is_first || e->column_count[j] < e->column_count[rival])
            rival = j;
        is_first = false;
    }
    int rival_row = pivot_in(e, rival);
    if (rival_row < 0 || fill_risk(e, rival_row, rival) >= fill_risk(e, row, *column))
        return row;
    *column = rival;
    return rival_row;
}

static void retire_column(struct elimination *e, int column) {
    FOR_EACH_BIT (i, rows_of(e, column), e->words) {
        if (bits_has(e->active_rows, i)) {
            bits_remove(columns_of(e, i), column);
            e->row_count[i]--;
        }
    }
    e->column_count[column] = DONE;
}

static void eliminate(struct elimination *e, int row, int column) {
    struct factor *factor = e->factor;
    const double *values = values_of(e, column);
    struct piece *upper = open_upper(e, e->row_at[row], e->column_at[column]);
    FOR_EACH_BIT (i, rows_of(e, column), e->words)
        if (!bits_has(e->active_rows, i))
            factor_append(factor, e->row_at[i], values[i]);
    upper->end = factor->term_count;
    upper->pivot = values[row];
    retire_column(e, column);
    bits_remove(e->active_rows, row);
    e->row_count[row] = DONE;
    FOR_EACH_BIT (i, rows_of(e, column), e->words)
        if (bits_has(e->active_rows, i))
            factor_append(factor, e->row_at[i], values[i] / upper->pivot);
    close_lower(factor, upper);

    FOR_EACH_BIT (j, columns_of(e, row), e->words) {
        double *target = values_of(e, j);
        e->column_count[j]--;
        for (int k = upper->end; k < factor->term_count; k++) {
            int i = e->place_of_row[factor->terms[k].row];
            bool was_set = bits_has(rows_of(e, j), i);
            target[i] = (was_set ? target[i] : 0) - factor->terms[k].value * target[row];
            if (was_set != (fabs(target[i]) > FACTOR_NOISE))
                toggle(e, i, j, was_set ? -1 : 1);
        }
        factor->work += 5.0 * (factor->term_count - upper->end);
    }
    factor->work += 0.5 * e->size + 100;
}

static bool factor_nucleus(struct elimination *e, struct limits *limits) {
    struct factor *factor = e->factor;
    for (int step = 1; step <= e->size; step++) {
        if (!RESERVE(&factor->arena, factor->terms, factor->term_count + factor->rows) ||
            (step % 64 == 0 && limits_reached(limits)))
            return false;
        int column, row = choose_pivot(e, &column);
        if (row < 0)
            retire_column(e, column);
        else
            eliminate(e, row, column);
    }
    FOR_EACH_BIT (i, e->active_rows, e->words)
        factor->upper[factor->upper_count++] = (struct piece){.row = e->row_at[i], .pivot = 1};
    return true;
}

bool factor_build(struct factor *factor, int rows, const struct span *columns, int *pivot_row,
                  struct limits *limits) {
    factor->arena.failed = false;
    if (!RESERVE(&factor->arena, factor->elimination, 1))
        return false;
    struct elimination *e = factor->elimination;
    e->factor = factor;
    e->columns = columns;
    e->pivot_row = pivot_row;
    factor->rows = rows;
    factor->term_count = factor->upper_count = factor->lower_count = factor->updates = 0;
    if (!RESERVE(&factor->arena, factor->upper, rows) ||
        !RESERVE(&factor->arena, factor->lower, rows) ||
        !RESERVE(&factor->arena, factor->spike, rows) ||
        !RESERVE(&factor->arena, factor->scratch, rows) || !index_rows(e))
        return false;
    peel_columns(e);
    peel_rows(e);
    bool is_built = load_nucleus(e) && factor_nucleus(e, limits);
    factor->fresh_terms = factor->term_count;
    return is_built;
}
