/* Sets the simplex up from a programme and its last basis. */
#include "lp/simplex.h"

#include <math.h>

/* A reduced cost this little on the wrong side is mended in the cost. A flip would cost pivots. */
#define SHIFT_UP_TO 1e-8

static bool reserve(struct arena *arena, struct simplex *s) {
    double **by_variable[] = {&s->cost,    &s->lower, &s->upper,
                              &s->reduced, &s->alpha, &s->direction};
    double **by_row[] = {&s->value, &s->rho, &s->tau, &s->column, &s->flips};
    for (int i = 0; i < COUNT_OF(by_variable); i++)
        RESERVE(arena, *by_variable[i], s->total);
    for (int i = 0; i < COUNT_OF(by_row); i++)
        RESERVE(arena, *by_row[i], s->rows);
    RESERVE(arena, s->weight, s->total);
    RESERVE(arena, s->position, s->total);
    RESERVE(arena, s->breakpoints, s->total);
    RESERVE(arena, s->head, s->rows);
    RESERVE(arena, s->pivot_row, s->rows);
    RESERVE(arena, s->spans, s->rows);
    RESERVE(arena, s->units, s->rows);
    return !arena->failed;
}

static enum position mirrored(enum position position) {
    return position == BASIC ? BASIC : position == AT_LOWER ? AT_UPPER : AT_LOWER;
}

bool simplex_load(struct lp *lp) {
    struct simplex *s = lp->simplex;
    s->rows = lp->row_count;
    s->columns = lp->column_count;
    s->total = s->rows + s->columns;
    if (!reserve(&lp->arena, s) || (!lp->is_indexed && !lp_index(lp)))
        return false;
    for (int j = 0; j < s->total; j++) {
        bool is_slack = j >= s->columns;
        const struct variable *given = is_slack ? &lp->rows[j - s->columns] : &lp->columns[j];
        s->cost[j] = given->cost;
        s->lower[j] = is_slack ? -given->upper : given->lower;
        s->upper[j] = is_slack ? -given->lower : given->upper;
        s->weight[j] = given->weight;
        simplex_place(s, j, is_slack ? mirrored(given->position) : given->position);
    }
    for (int i = 0; i < s->rows; i++)
        s->units[i] = (struct entry){i, 1};
    return true;
}

void simplex_store(struct lp *lp) {
    const struct simplex *s = lp->simplex;
    for (int j = 0; j < s->total; j++)
        s->alpha[j] = nonbasic_value(s, j);
    for (int i = 0; i < s->rows; i++)
        s->alpha[s->head[i]] = s->value[i];
    for (int j = 0; j < s->total; j++) {
        bool is_slack = j >= s->columns;
        struct variable *given = is_slack ? &lp->rows[j - s->columns] : &lp->columns[j];
        given->value = is_slack ? -s->alpha[j] : s->alpha[j];
        given->reduced = is_slack ? s->cost[j] - s->reduced[j] : s->reduced[j];
        given->weight = s->weight[j];
        given->position = is_slack ? mirrored(s->position[j]) : s->position[j];
    }
}

static bool factor_basis(struct lp *lp) {
    struct simplex *s = lp->simplex;
    struct breakpoint *listed = s->breakpoints;
    int count = 0;
    for (int j = s->total - 1; j >= 0; j--) {
        if (s->position[j] != BASIC)
            continue;
        simplex_place(s, j, AT_LOWER);
        if (count < s->rows) {
            s->spans[count] = simplex_column(lp, j);
            listed[count++].variable = j;
        }
    }
    for (int i = count; i < s->rows; i++)
        s->spans[i] = (struct span){s->units, 0};
    if (!factor_build(&s->factor, s->rows, s->spans, s->pivot_row, lp->limits))
        return false;
    for (int i = 0; i < s->rows; i++)
        s->head[i] = s->columns + i;
    for (int k = 0; k < count; k++)
        if (s->pivot_row[k] >= 0)
            s->head[s->pivot_row[k]] = listed[k].variable;
    for (int i = 0; i < s->rows; i++)
        simplex_place(s, s->head[i], BASIC);
    return true;
}

static void compute_duals(struct lp *lp) {
    struct simplex *s = lp->simplex;
    for (int i = 0; i < s->rows; i++)
        s->rho[i] = s->cost[s->head[i]];
    factor_solve_transposed(&s->factor, s->rho);
    COPY(s->reduced, s->cost, s->total);
    for (int i = 0; i < s->rows; i++) {
        s->reduced[s->columns + i] -= s->rho[i];
        if (s->rho[i] != 0)
            span_add(compressed_line(&lp->by_row, i), -s->rho[i], s->reduced);
    }
    for (int j = 0; j < s->total; j++) {
        double wrong_by = -s->direction[j] * s->reduced[j];
        if (wrong_by > SHIFT_UP_TO) {
            simplex_place(s, j, mirrored(s->position[j]));
        } else if (wrong_by > 0 || s->position[j] == BASIC) {
            s->cost[j] -= s->reduced[j];
            s->reduced[j] = 0;
        }
    }
}

static void compute_values(struct lp *lp) {
    struct simplex *s = lp->simplex;
    lp->objective = 0;
    ZERO(s->value, s->rows);
    for (int j = 0; j < s->total; j++) {
        double value = s->position[j] == BASIC ? 0 : nonbasic_value(s, j);
        if (value != 0)
            span_add(simplex_column(lp, j), -value, s->value);
        lp->objective += value * s->cost[j];
    }
    factor_solve(&s->factor, s->value, false);
    for (int i = 0; i < s->rows; i++)
        lp->objective += s->value[i] * s->cost[s->head[i]];
}

bool simplex_refresh(struct lp *lp) {
    if (!factor_basis(lp))
        return false;
    compute_duals(lp);
    compute_values(lp);
    lp->work += lp->triplet_count + 30.0 * lp->simplex->total;
    return true;
}
