/* Costs and points from arrays of any layout. Messages name a cell as C would, from 0. */
#include "api/context.h"
#include "base/text.h"

#include <float.h>

#define LARGEST_EXACT 0x1p53 /* a double this large may be a whole number that was rounded */

#define LEAST_LARGEST 1e3 /* units in the largest cost, if any is rounded */

#define LOAD_ROW(from_type, to_type, to)                                                           \
    for (int j = 0; j < array->columns; j++) {                                                     \
        from_type number;                                                                          \
        memcpy(&number, row + j * array->column_step, sizeof number);                              \
        (to)[j] = (to_type)number;                                                                 \
    }

bool check_costs(int n, const pcbnb_cost *costs, int decimals, struct error *error) {
    pcbnb_cost most = COST_RANGE / n;
    bool is_in_range = true;
    for (int i = 0; i < n; i++) {
        const pcbnb_cost *row = costs + cell(i, n, 0);
        for (int j = 0; j < n; j++)
            is_in_range &=
                (row[j] >= -most && row[j] <= most) || row[j] == PCBNB_INFINITY || i == j;
    }
    return is_in_range || fail(error, PCBNB_ERROR_ARGUMENT,
                               "a cost is too large: with %d vertices no cost may be beyond %s", n,
                               decimal(most, decimals).text);
}

/* Fills the problem's matrix from checked costs, which may already lie in it. */
static void adopt_matrix(problem_t *problem, const pcbnb_cost *costs, int decimals) {
    problem->decimals = decimals;
    problem->unit = power_of_ten(decimals);
    for (int i = 0; i < problem->n; i++) {
        for (int j = 0; j < problem->n; j++) {
            int64_t at = cell(i, problem->n, j);
            problem->matrix[at] = i == j ? 0 : cost_min(costs[at], COST_INF);
            problem->least_step = cost_min(problem->least_step, problem->matrix[at]);
        }
    }
}

pcbnb_error pcbnb_problem_new(pcbnb_context *context, int n, const pcbnb_cost *costs, int decimals,
                              pcbnb_problem **problem) {
    problem_t *made = begin_problem(context);
    struct error *error = &context->error;
    if (n < 1 || n > PCBNB_MAX_VERTICES || decimals < 0 || decimals > MAX_DECIMALS) {
        fail(error, PCBNB_ERROR_ARGUMENT, "a problem has 1 to %d vertices, and 0 to %d decimals",
             PCBNB_MAX_VERTICES, MAX_DECIMALS);
    } else if (check_costs(n, costs, decimals, error) && made && problem_set_size(made, n, error) &&
               problem_allocate_matrix(made, error)) {
        adopt_matrix(made, costs, decimals);
    }
    return end_problem(context, made, problem);
}

static const char *row_of(const pcbnb_array *array, int index) {
    return (const char *)array->data + index * array->row_step;
}

static void load_signed(const pcbnb_array *array, const char *row, pcbnb_cost *to) {
    if (array->size == 8)
        LOAD_ROW(int64_t, pcbnb_cost, to)
    if (array->size == 4)
        LOAD_ROW(int32_t, pcbnb_cost, to)
    if (array->size == 2)
        LOAD_ROW(int16_t, pcbnb_cost, to)
    if (array->size == 1)
        LOAD_ROW(int8_t, pcbnb_cost, to) /* NOLINT(bugprone-signed-char-misuse,cert-str34-c) */
}

/* An unsigned number beyond pcbnb_cost becomes one that is merely out of range. */
static void load_wholes(const pcbnb_array *array, int index, pcbnb_cost *to) {
    load_signed(array, row_of(array, index), to);
    for (int j = 0; j < array->columns && array->type == PCBNB_UNSIGNED; j++)
        if (to[j] < 0)
            to[j] = array->size == 8 ? COST_INF : to[j] + ((pcbnb_cost)1 << 8 * array->size);
}

/* The scratch row is for whole numbers. */
static void load_reals(const pcbnb_array *array, int index, double *to, pcbnb_cost *scratch) {
    const char *row = row_of(array, index);
    if (array->type != PCBNB_REAL) {
        load_wholes(array, index, scratch);
        for (int j = 0; j < array->columns; j++)
            to[j] = (double)scratch[j];
    } else if (array->size == sizeof(double)) {
        LOAD_ROW(double, double, to)
    } else {
        LOAD_ROW(float, double, to)
    }
}

static bool check_layout(const pcbnb_array *array, struct error *error) {
    bool is_whole = array->type == PCBNB_SIGNED || array->type == PCBNB_UNSIGNED;
    if (!((array->size == 4 || array->size == 8) && (is_whole || array->type == PCBNB_REAL)) &&
        !((array->size == 1 || array->size == 2) && is_whole))
        return fail(error, PCBNB_ERROR_ARGUMENT, "there is no such type of number");
    return (array->rows >= 1 && array->rows <= PCBNB_MAX_VERTICES) ||
           fail(error, PCBNB_ERROR_ARGUMENT, "a problem has 1 to %d vertices, not %d",
                PCBNB_MAX_VERTICES, array->rows);
}

static bool check_square(const pcbnb_array *array, struct error *error) {
    return (array->rows == array->columns && array->rows > 0)
               ? check_layout(array, error)
               : fail(error, PCBNB_ERROR_ARGUMENT,
                      "the costs must be a square matrix with at least one row, not %d by %d",
                      array->rows, array->columns);
}

/* The whole part goes by itself, since a double cannot hold a large cost times the unit. */
static int32_t fraction_in(double cost, double unit) {
    double scaled = (cost - (double)(int64_t)cost) * unit;
    return (int32_t)(scaled + copysign(0.5, scaled));
}

struct survey {
    double largest;
    int32_t step; /* a power of ten that divides every fraction, in the finest unit */
};

static bool survey_row(struct survey *survey, const double *row, int index, int n,
                       struct error *error) {
    const double finest = (double)power_of_ten(MAX_DECIMALS);
    for (int j = 0; j < n; j++) {
        if (j == index || row[j] == INFINITY)
            continue;
        if (!(fabs(row[j]) < LARGEST_EXACT))
            return fail(error, PCBNB_ERROR_ARGUMENT, "the cost [%d][%d] %s", index, j,
                        isfinite(row[j]) ? "is too large"
                                         : "must be a number, or infinity for a missing arc");
        survey->largest = fabs(row[j]) > survey->largest ? fabs(row[j]) : survey->largest;
        while (survey->step > 1 && fraction_in(row[j], finest) % survey->step != 0)
            survey->step /= 10;
    }
    return true;
}

/* Returns whether that rounds any by more than the share `precision`. */
static bool scale_row(const double *row, int index, int n, cost_t unit, double precision,
                      pcbnb_cost *to) {
    bool is_rounded = false;
    for (int j = 0; j < n; j++) {
        double cost = j == index || row[j] == INFINITY ? 0 : row[j];
        pcbnb_cost scaled = (pcbnb_cost)cost * unit + fraction_in(cost, (double)unit);
        is_rounded |=
            fabs((double)scaled - cost * (double)unit) > precision * fabs(cost * (double)unit);
        to[j] = j != index && row[j] == INFINITY ? PCBNB_INFINITY : scaled;
    }
    return is_rounded;
}

static bool convert_reals(pcbnb_context *context, const pcbnb_array *array, int growth, double *row,
                          pcbnb_cost *costs, int *decimals) {
    const double precision = array->size == sizeof(double) ? 64 * DBL_EPSILON : FLT_EPSILON;
    struct survey survey = {.step = (int32_t)power_of_ten(MAX_DECIMALS)};
    int n = array->rows;
    bool is_rounded = false;
    for (int i = 0; i < n; i++) {
        load_reals(array, i, row, NULL);
        if (!survey_row(&survey, row, i, n, &context->error))
            return false;
    }
    cost_t unit = 1, most = COST_RANGE / n / growth / ((cost_t)survey.largest + 1);
    for (*decimals = 0; unit * survey.step < power_of_ten(MAX_DECIMALS) && unit * 10 <= most;
         unit *= 10)
        ++*decimals;
    for (int i = 0; i < n; i++) {
        load_reals(array, i, row, NULL);
        is_rounded |= scale_row(row, i, n, unit, precision, costs + cell(i, n, 0));
    }
    double finest = (double)power_of_ten(unit * 10 <= most ? MAX_DECIMALS : *decimals);
    if (is_rounded && survey.largest * finest < LEAST_LARGEST)
        return fail(
            &context->error, PCBNB_ERROR_ARGUMENT,
            "the costs are so small that rounding wipes them out; give them in smaller units");
    if (is_rounded)
        notify(&context->notices, "the costs are rounded to %d decimals",
               unit * 10 <= most ? MAX_DECIMALS : *decimals);
    return true;
}

static bool convert_costs(pcbnb_context *context, const pcbnb_array *array, int growth,
                          pcbnb_cost *costs, int *decimals) {
    struct arena arena = {.budget = &(struct budget){.limit = SIZE_MAX}}; /* for one row */
    double *row;
    int n = array->rows;
    *decimals = 0;
    for (int i = 0; i < n && array->type != PCBNB_REAL; i++) {
        load_wholes(array, i, costs + cell(i, n, 0));
        costs[cell(i, n, i)] = 0;
    }
    bool is_sound =
        array->type != PCBNB_REAL ||
        (ALLOCATE(&arena, row, n) ? convert_reals(context, array, growth, row, costs, decimals)
                                  : fail_memory(&context->error));
    arena_release(&arena);
    return is_sound && check_costs(n, costs, *decimals, &context->error);
}

pcbnb_error pcbnb_costs_from_array(pcbnb_context *context, const pcbnb_array *array, int growth,
                                   pcbnb_cost *costs, int *decimals) {
    begin_quick_call(context);
    if (growth < 1)
        return REFUSE(context, "the growth must be at least 1");
    if (check_square(array, &context->error))
        convert_costs(context, array, growth, costs, decimals);
    return context->error.code;
}

pcbnb_error pcbnb_problem_from_array(pcbnb_context *context, const pcbnb_array *costs,
                                     pcbnb_problem **problem) {
    problem_t *made = begin_problem(context);
    struct error *error = &context->error;
    int decimals;
    if (made && check_square(costs, error) && problem_set_size(made, costs->rows, error) &&
        problem_allocate_matrix(made, error) &&
        convert_costs(context, costs, 1, made->matrix, &decimals))
        adopt_matrix(made, made->matrix, decimals);
    return end_problem(context, made, problem);
}

static bool check_dimensions(const pcbnb_array *points, pcbnb_metric metric, struct error *error) {
    if (metric != PCBNB_EUCLIDEAN && metric != PCBNB_GREAT_CIRCLE)
        return fail(error, PCBNB_ERROR_ARGUMENT, "there is no such metric");
    return points->columns == 2 || (points->columns == 3 && metric == PCBNB_EUCLIDEAN) ||
           fail(error, PCBNB_ERROR_ARGUMENT, "each point must have %s, not %d numbers",
                metric == PCBNB_EUCLIDEAN ? "x, y and perhaps z" : "a latitude and a longitude",
                points->columns);
}

static bool load_points(problem_t *problem, const pcbnb_array *points, bool is_on_earth,
                        struct error *error) {
    const double most[3] = {is_on_earth ? MOST_LATITUDE : (double)COST_RANGE,
                            is_on_earth ? FULL_TURN : (double)COST_RANGE, (double)COST_RANGE};
    if (!ALLOCATE(&problem->arena, problem->points, problem->n))
        return fail_memory(error);
    for (int v = 0; v < problem->n; v++) {
        double row[3] = {0};
        load_reals(points, v, row, (pcbnb_cost[3]){0});
        for (int axis = 0; axis < 3; axis++)
            if (!(fabs(row[axis]) <= most[axis]))
                return fail(error, PCBNB_ERROR_ARGUMENT,
                            "the coordinate [%d][%d] must be a number within %lld of 0%s", v, axis,
                            (long long)most[axis], is_on_earth ? "; the latitude comes first" : "");
        problem->points[v] = (struct point){row[0], row[1], row[2]};
    }
    return true;
}

static bool measure_points(problem_t *problem, bool is_on_earth, struct error *error) {
    if (is_on_earth)
        problem->metric = metric_of_earth();
    else if (!problem_measure_points(problem))
        return fail(error, PCBNB_ERROR_ARGUMENT, "the points lie too far apart; use larger units");
    return !problem_is_coarse(problem) ||
           fail(error, PCBNB_ERROR_ARGUMENT,
                "the points lie so close that rounding wipes out their distances; give x and y in "
                "smaller units");
}

pcbnb_error pcbnb_problem_from_points(pcbnb_context *context, const pcbnb_array *points,
                                      pcbnb_metric metric, pcbnb_problem **problem) {
    problem_t *made = begin_problem(context);
    struct error *error = &context->error;
    if (made && check_layout(points, error) && check_dimensions(points, metric, error) &&
        problem_set_size(made, points->rows, error) &&
        load_points(made, points, metric == PCBNB_GREAT_CIRCLE, error))
        measure_points(made, metric == PCBNB_GREAT_CIRCLE, error);
    return end_problem(context, made, problem);
}
