/* The iterations of the bounded dual simplex. */
#include "lp/simplex.h"

#include <math.h>

#define LEAST_RATE 1e-7 /* smaller entries of the pivot row are never pivots */
#define LEAST_WEIGHT 1e-4

struct pivot {
    int row, entering; /* entering is -1 if the dual is unbounded */
    double sign;       /* 1 if the leaving variable is above its upper bound, and else -1 */
    double slope;      /* of the dual objective, after the flips */
    int flips;         /* the first breakpoints, which the step passes */
};

/* Dual steepest edge: the row that is most infeasible for the length of its edge, or -1. */
static int choose_row(const struct simplex *s, struct pivot *pivot) {
    double best = 0;
    pivot->row = -1;
    for (int i = 0; i < s->rows; i++) {
        int j = s->head[i];
        double above = s->value[i] - s->upper[j], below = s->lower[j] - s->value[i];
        double excess = above > below ? above : below;
        if (excess > PRIMAL_TOLERANCE && excess * excess > best * s->weight[j]) {
            best = excess * excess / s->weight[j];
            *pivot = (struct pivot){.row = i, .sign = above > below ? 1 : -1, .slope = excess};
        }
    }
    return pivot->row;
}

static void compute_pivot_row(struct lp *lp, int row) {
    struct simplex *s = lp->simplex;
    ZERO(s->rho, s->rows);
    ZERO(s->alpha, s->total);
    s->rho[row] = 1;
    factor_solve_transposed(&s->factor, s->rho);
    double length = 0;
    for (int i = 0; i < s->rows; i++) {
        if (fabs(s->rho[i]) <= FACTOR_NOISE)
            continue;
        struct span line = compressed_line(&lp->by_row, i);
        span_add(line, s->rho[i], s->alpha);
        s->alpha[s->columns + i] = s->rho[i];
        length += s->rho[i] * s->rho[i];
        lp->work += line.count;
    }
    s->weight[s->head[row]] = (float)length;
}

static int list_breakpoints(const struct simplex *s, double sign) {
    int count = 0;
    for (int j = 0; j < s->total; j++) {
        double rate = sign * s->direction[j] * s->alpha[j];
        s->breakpoints[count] = (struct breakpoint){j, s->direction[j] * s->reduced[j], rate};
        count += rate > LEAST_RATE;
    }
    return count;
}

/* The ratio test with bound flipping. It takes the breakpoints in groups that are level within the
 * tolerance, as Harris does, and passes a group while the dual objective still rises. From the
 * group where it stops it takes the largest pivot. */
static void choose_column(const struct simplex *s, struct pivot *pivot) {
    struct breakpoint *points = s->breakpoints;
    int count = list_breakpoints(s, pivot->sign);
    pivot->entering = -1;
    for (int end = 0; end < count; pivot->flips = end) {
        double reach = INFINITY, drop = 0, largest = 0;
        for (int k = end; k < count; k++)
            if (points[k].slack + DUAL_TOLERANCE < reach * points[k].rate)
                reach = (points[k].slack + DUAL_TOLERANCE) / points[k].rate;
        int best = -1;
        for (int k = end; k < count; k++) {
            struct breakpoint point = points[k];
            if (point.slack > reach * point.rate + 1e-14 * fabs(point.slack))
                continue;
            points[k] = points[end];
            points[end++] = point;
            drop += point.rate * (s->upper[point.variable] - s->lower[point.variable]);
            if (point.rate > largest) {
                largest = point.rate;
                best = point.variable;
            }
        }
        if (best < 0 || pivot->slope - drop <= PRIMAL_TOLERANCE) {
            pivot->entering = best;
            return;
        }
        pivot->slope -= drop;
    }
}

static void move_duals(struct simplex *s, double step) {
    for (int j = 0; j < s->total; j++)
        s->reduced[j] -= step * s->alpha[j];
}

static void flip_bounds(struct lp *lp, int flips) {
    struct simplex *s = lp->simplex;
    ZERO(s->flips, s->rows);
    for (int k = 0; k < flips; k++) {
        int j = s->breakpoints[k].variable;
        double change = s->direction[j] * (s->upper[j] - s->lower[j]);
        span_add(simplex_column(lp, j), change, s->flips);
        lp->objective += change * s->reduced[j];
        simplex_place(s, j, change > 0 ? AT_UPPER : AT_LOWER);
    }
    factor_solve(&s->factor, s->flips, false);
    for (int i = 0; i < s->rows; i++)
        s->value[i] -= s->flips[i];
}

/* Moves the basic values, and updates the edge weights after Forrest and Goldfarb. */
static void move_primals(struct simplex *s, const struct pivot *pivot, double step) {
    double element = s->column[pivot->row], weight = s->weight[s->head[pivot->row]];
    COPY(s->tau, s->rho, s->rows);
    factor_solve(&s->factor, s->tau, false);
    for (int i = 0; i < s->rows; i++) {
        if (s->column[i] == 0)
            continue;
        double ratio = s->column[i] / element;
        double updated = s->weight[s->head[i]] + ratio * (ratio * weight - 2 * s->tau[i]);
        s->weight[s->head[i]] = (float)(updated > LEAST_WEIGHT ? updated : LEAST_WEIGHT);
        s->value[i] -= step * s->column[i];
    }
    s->weight[pivot->entering] = (float)fmax(weight / (element * element), LEAST_WEIGHT);
}

/* Returns whether the factors are still good. */
static bool exchange(struct lp *lp, const struct pivot *pivot) {
    struct simplex *s = lp->simplex;
    int entering = pivot->entering, leaving = s->head[pivot->row];
    ZERO(s->column, s->rows);
    span_add(simplex_column(lp, entering), 1, s->column);
    factor_solve(&s->factor, s->column, true);
    double element = s->column[pivot->row];
    if (!(fabs(element - s->alpha[entering]) <= (s->factor.updates ? 1e-7 : 0.1) * fabs(element)))
        return false;
    if (pivot->flips > 0)
        flip_bounds(lp, pivot->flips);
    if (s->direction[entering] * s->reduced[entering] < 0) {
        s->cost[entering] -= s->reduced[entering];
        s->reduced[entering] = 0;
    }
    simplex_place(s, leaving, pivot->sign > 0 ? AT_UPPER : AT_LOWER);
    double step = (s->value[pivot->row] - nonbasic_value(s, leaving)) / element;
    lp->objective += step * s->reduced[entering];
    move_duals(s, s->reduced[entering] / s->alpha[entering]);
    move_primals(s, pivot, step);
    s->value[pivot->row] = nonbasic_value(s, entering) + step;
    s->reduced[entering] = 0;
    s->head[pivot->row] = entering;
    simplex_place(s, entering, BASIC);
    return factor_update(&s->factor, pivot->row, element);
}

/* Follows an unbounded dual ray well past the limit. So the duals certify infeasibility in the same
 * way as they certify a bound. */
static void follow_ray(struct lp *lp, const struct pivot *pivot, double objective_limit) {
    double rise = 2 * (objective_limit - lp->objective) + 1;
    move_duals(lp->simplex, pivot->sign * rise / pivot->slope);
    lp->objective += rise;
}

static enum lp_status iterate(struct lp *lp, double objective_limit, int most_iterations) {
    struct simplex *s = lp->simplex;
    for (int iteration = 0; iteration < most_iterations; iteration++) {
        struct pivot pivot = {0};
        if (lp->objective > objective_limit)
            return LP_ABOVE_LIMIT;
        if (choose_row(s, &pivot) < 0)
            return LP_OPTIMAL;
        if (iteration % 8 == 7 && limits_reached(lp->limits))
            return LP_FAILED;
        compute_pivot_row(lp, pivot.row);
        choose_column(s, &pivot);
        if (pivot.entering < 0 && s->factor.updates == 0) {
            follow_ray(lp, &pivot, objective_limit);
            return LP_ABOVE_LIMIT;
        }
        if ((pivot.entering < 0 || !exchange(lp, &pivot)) && !simplex_refresh(lp))
            return LP_FAILED;
        lp->iterations++;
        lp->work += 3.0 * s->total + 8.0 * s->rows;
    }
    return LP_UNFINISHED;
}

enum lp_status lp_solve(struct lp *lp, double objective_limit, int most_iterations) {
    enum lp_status status = LP_FAILED;
    if (simplex_load(lp) && simplex_refresh(lp))
        status = iterate(lp, objective_limit, most_iterations);
    if (status != LP_FAILED)
        simplex_store(lp);
    lp->work += lp->simplex->factor.work;
    lp->simplex->factor.work = 0;
    return status;
}
