/* The sections of a TSPLIB file that give costs: the matrix, vertex weights and coordinates. */
#include "read/tsplib/instance.h"

#include "base/text.h"
#include "model/plan.h"

#include <math.h>

const struct layout *layout_named(const char *name) {
    static const struct layout layouts[] = {
        {"FULL_MATRIX", true, true, true},     {"UPPER_ROW", false, false, true},
        {"LOWER_COL", false, false, true},     {"LOWER_ROW", true, false, false},
        {"UPPER_COL", true, false, false},     {"UPPER_DIAG_ROW", false, true, true},
        {"LOWER_DIAG_COL", false, true, true}, {"LOWER_DIAG_ROW", true, true, false},
        {"UPPER_DIAG_COL", true, true, false},
    };
    for (int i = 0; i < COUNT_OF(layouts); i++)
        if (text_same(name, layouts[i].name))
            return &layouts[i];
    return NULL;
}

static bool fail_too_large(struct instance *instance) {
    const problem_t *problem = instance->problem;
    instance->scanner->token_line = instance->largest_line;
    return scan_fail(instance->scanner,
                     "a cost is too large: with %d vertices and %d decimals the limit is %s; write "
                     "inf for a missing arc",
                     problem->n, problem->decimals,
                     decimal(COST_RANGE / problem->n, problem->decimals).text);
}

static void multiply(cost_t *costs, int64_t count, cost_t factor) {
    for (int64_t i = 0; costs && i < count; i++)
        if (costs[i] != 0 && costs[i] != COST_INF)
            costs[i] *= factor;
}

/* Scales everything read so far to more decimals. */
static bool add_decimals(struct instance *instance, int decimals) {
    problem_t *problem = instance->problem;
    cost_t factor = power_of_ten(decimals - problem->decimals);
    problem->decimals = decimals;
    problem->distance_unit = problem->unit *= factor;
    if (instance->largest > COST_RANGE / problem->n / factor)
        return fail_too_large(instance);
    instance->largest *= factor;
    multiply(problem->matrix, cell(instance->rows_begun, problem->n, 0), factor);
    multiply(problem->weights, problem->n, factor);
    return true;
}

bool store_cost(struct instance *instance, struct number number, cost_t *cost) {
    problem_t *problem = instance->problem;
    if (number.is_infinite) {
        *cost = COST_INF;
        return true;
    }
    if (number.exponent < -problem->decimals) {
        int places = number_places(number), kept = int_min(places, MAX_DECIMALS);
        if (places > kept && !instance->rounded_line)
            instance->rounded_line = instance->scanner->line;
        if (kept > problem->decimals && !add_decimals(instance, kept))
            return false;
    }
    *cost = number_scaled(number, problem->decimals);
    instance->has_minus_one |= *cost == -problem->unit;
    instance->has_other_negative |= *cost < 0 && *cost != -problem->unit;
    if (cost_abs(*cost) <= instance->largest)
        return true;
    instance->largest = cost_abs(*cost);
    instance->largest_line = instance->scanner->line;
    return instance->largest <= COST_RANGE / problem->n || fail_too_large(instance);
}

/* Reads number `found` + 1 of a section that should have `expected`. */
static bool read_next(struct instance *instance, int64_t found, int64_t expected,
                      struct number *number) {
    struct scanner *scanner = instance->scanner;
    if (scan_at_number(scanner))
        return scan_number(scanner, number);
    struct name next = scan_word(scanner, "");
    scan_fail(scanner, "%s needs %lld numbers, but has %lld before \"%.40s\"; check DIMENSION",
              instance->keyword, (long long)expected, (long long)found,
              next.text[0] ? next.text : "the end");
    return false;
}

static bool expect_end(struct instance *instance, int64_t expected) {
    return !scan_at_number(instance->scanner) ||
           scan_fail(instance->scanner,
                     "%s has more than the %lld numbers that it needs; check "
                     "DIMENSION and the format",
                     instance->keyword, (long long)expected);
}

/* Files with an order may repeat the dimension where the diagonal would have a 0. */
static bool skip_repeated_dimension(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    struct decimal n = decimal(instance->problem->n, 0);
    size_t length = strlen(n.text);
    struct number repeated;
    if (!instance->has_start || !instance->layout->has_diagonal || !scan_at_number(scanner) ||
        strncmp(scanner->at, n.text, length) != 0 || !strchr(" \t\r\n;", scanner->at[length]))
        return true;
    return scan_number(scanner, &repeated);
}

static bool read_rows(struct instance *instance, int64_t expected) {
    const struct layout *layout = instance->layout;
    problem_t *problem = instance->problem;
    int n = problem->n;
    int64_t found = 0;
    for (int i = 0; i < n; i++) {
        int from = layout->has_lower ? 0 : i + !layout->has_diagonal;
        int to = layout->has_upper ? n : i + layout->has_diagonal;
        instance->rows_begun = i + 1;
        for (int j = from; j < to; j++) {
            struct number number;
            if (!read_next(instance, found++, expected, &number) ||
                (i != j && !store_cost(instance, number, &problem->matrix[cell(i, n, j)])))
                return false;
        }
    }
    return expect_end(instance, expected);
}

static bool mirror_triangle(struct instance *instance) {
    cost_t *matrix = instance->problem->matrix;
    int n = instance->problem->n;
    struct limits *limits = instance->scanner->source.input.limits;
    for (int i = 0; i < n; i++) {
        if (limits_reached(limits))
            return fail_unfinished(instance->scanner->error, limits);
        int from = instance->layout->has_lower ? i : 0, to = instance->layout->has_lower ? n : i;
        for (int j = from; j < to; j++)
            matrix[cell(i, n, j)] = matrix[cell(j, n, i)];
    }
    return true;
}

bool read_matrix(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    if (!instance->layout)
        instance->layout = layout_named("FULL_MATRIX");
    const struct layout *layout = instance->layout;
    int64_t n = instance->problem->n;
    int64_t expected =
        n * (n - 1) / 2 * (layout->has_lower + layout->has_upper) + n * layout->has_diagonal;
    return problem_allocate_matrix(instance->problem, scanner->error) &&
           skip_repeated_dimension(instance) && read_rows(instance, expected) &&
           ((layout->has_lower && layout->has_upper) || mirror_triangle(instance));
}

bool read_weights(struct instance *instance) {
    problem_t *problem = instance->problem;
    bool has_weight = false;
    if (!ALLOCATE(&problem->arena, problem->weights, problem->n))
        return fail_memory(instance->scanner->error);
    for (int v = 0; v < problem->n; v++) {
        struct number number;
        if (!read_next(instance, v, problem->n, &number) ||
            !store_cost(instance, number, &problem->weights[v]))
            return false;
        if (number.is_infinite)
            return scan_fail(instance->scanner, "the weight of vertex %d is not finite", v + 1);
        has_weight |= problem->weights[v] != 0;
    }
    if (!has_weight) {
        arena_free(&problem->arena, problem->weights);
        problem->weights = NULL;
    }
    return expect_end(instance, problem->n);
}

/* The rest of a vertex's line: its coordinates. Returns how many there were, or 0. */
static int read_point(struct scanner *scanner, int vertex, struct point *point) {
    double values[3] = {0};
    int count = 0;

    /* After "1," with no space, commas are what separates the numbers of this line. */
    scanner->commas_separate = scanner->at[0] == ',' && scanner->at[1] != ' ';
    for (char next; (next = scan_peek_in_line(scanner)) != '\n' && next; count++) {
        struct number number;
        if (count == 3)
            return scan_fail(scanner, "vertex %d has more than three coordinates", vertex + 1);
        if (!scan_number(scanner, &number))
            return 0;
        values[count] = number_to_double(number);
        if (fabs(values[count]) > (double)COST_RANGE)
            return scan_fail(scanner, "a coordinate of vertex %d is too large", vertex + 1);
    }
    scanner->commas_separate = false;
    *point = (struct point){values[0], values[1], values[2]};
    return count >= 2 ? count : scan_fail(scanner, "vertex %d lacks a coordinate", vertex + 1);
}

/* Pickups and deliveries label their rows +0, -0, +1, -1 and so on. */
static bool at_labels(struct scanner *scanner) {
    char first = scan_peek(scanner);
    return first == '-' || (first == '+' && (scanner->at[1] == '0' || strstr(scanner->at, "\n-")));
}

static bool read_label(struct instance *instance, int *vertex) {
    problem_t *problem = instance->problem;
    struct name label = scan_word(instance->scanner, "");
    if (problem->names.count < problem->n &&
        lexicon_intern(&problem->names, &problem->arena, label.text) == NOT_FOUND)
        return fail_memory(instance->scanner->error);
    return (*vertex = lexicon_find(&problem->names, label.text)) >= 0 ||
           scan_fail(instance->scanner, "there are more labels than the DIMENSION, %d", problem->n);
}

/* Returns the number of coordinates that each point has, or 0. */
static int read_points(struct instance *instance, struct point **points) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    int dimensions = 0;
    bool *seen;
    if (!ALLOCATE(&problem->arena, *points, problem->n) ||
        !ALLOCATE(&problem->arena, seen, problem->n))
        return fail_memory(scanner->error);
    for (bool has_labels = at_labels(scanner); scan_at_number(scanner);) {
        struct point point;
        int v = 0;
        if (!(has_labels ? read_label(instance, &v)
                         : read_index(scanner, "vertex", problem->n, false, &v)))
            return 0;
        int count = read_point(scanner, v, &point);
        if (count == 0)
            return 0;
        if (seen[v])
            return scan_fail(scanner, "vertex %d is listed twice", v + 1);
        if (dimensions && count != dimensions)
            return scan_fail(scanner, "vertex %d has %d coordinates, but others have %d", v + 1,
                             count, dimensions);
        dimensions = count;
        seen[v] = true;
        (*points)[v] = point;
    }
    for (int v = 0; v < problem->n; v++)
        if (!seen[v])
            return scan_fail(scanner, "vertex %d is missing from %s; DIMENSION is %d", v + 1,
                             instance->keyword, problem->n);
    arena_free(&problem->arena, seen);
    return dimensions;
}

bool read_coordinates(struct instance *instance) {
    instance->coordinates_line = instance->scanner->line;
    instance->coordinate_count = read_points(instance, &instance->problem->points);
    return instance->coordinate_count > 0;
}

bool read_display(struct instance *instance) {
    return read_points(instance, &instance->problem->display) > 0;
}

/* Warns if, in a sample, one vertex in ten is at distance 0 from a different point. */
static void warn_of_zeros(const struct instance *instance) {
    enum { SAMPLE = 50 };
    const problem_t *problem = instance->problem;
    int sampled = 0, collapsed = 0, step = problem->n / SAMPLE + 1;
    for (int u = 0; u < problem->n; u += step, sampled++) {
        bool has_zero = false;
        for (int v = 0; v < problem->n && !has_zero; v++) {
            struct point a = problem->points[u], b = problem->points[v];
            has_zero = fabs(a.x - b.x) + fabs(a.y - b.y) < 2 && problem_arc(problem, u, v) == 0 &&
                       (a.x != b.x || a.y != b.y || a.z != b.z);
        }
        collapsed += has_zero;
    }
    const struct input *input = &instance->scanner->source.input;
    if (10 * collapsed >= sampled)
        notify(input->notices,
               "%s:%d: warning: %s rounds many distances between different points to 0; scale the "
               "coordinates up",
               input->name, instance->coordinates_line, problem->metric->name);
}

/* GEO reads 50.75 as 50 degrees and 75 minutes. */
static void warn_of_minutes(const struct instance *instance) {
    const problem_t *problem = instance->problem;
    const struct input *input = &instance->scanner->source.input;
    for (int i = 0; i < 2 * problem->n && problem->metric == metric_named("GEO"); i++) {
        double angle = fabs(i % 2 ? problem->points[i / 2].y : problem->points[i / 2].x);
        if (angle - floor(angle) > 0.6 - 1e-9) {
            notify(input->notices,
                   "%s:%d: warning: GEO takes degrees and minutes, and vertex %d has 60 minutes or "
                   "more; for decimal degrees use GEOM",
                   input->name, instance->coordinates_line, i / 2 + 1);
            return;
        }
    }
}

static bool finish_metric(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    const problem_t *problem = instance->problem;
    const struct metric *metric = problem->metric;
    if (problem->matrix)
        return scan_fail(scanner, "there is a matrix, but EDGE_WEIGHT_TYPE is %s, not EXPLICIT",
                         metric->name);
    if (!problem->points)
        return scan_fail(scanner, "%s needs a NODE_COORD_SECTION", metric->name);
    scanner->token_line = instance->coordinates_line;
    if (instance->coordinate_count != metric->dimensions)
        return scan_fail(scanner, "%s needs %d coordinates a vertex, but there are %d",
                         metric->name, metric->dimensions, instance->coordinate_count);
    double longest =
        fmin(metric_diameter(problem->metric, problem->points, problem->n, problem->scale) *
                 (double)problem->unit,
             2.0 * COST_RANGE);
    if ((cost_t)longest > instance->largest) {
        instance->largest = (cost_t)longest;
        instance->largest_line = instance->coordinates_line;
    }
    return true;
}

bool finish_costs(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    if (problem->metric && !finish_metric(instance))
        return false;
    if (!problem->metric && !problem->matrix)
        return scan_fail(scanner, "there is no %s",
                         instance->is_explicit ? "EDGE_WEIGHT_SECTION" : "EDGE_WEIGHT_TYPE");
    /* In the normal form an arc carries the weight of its head too. */
    if (instance->largest > COST_RANGE / problem->n / (problem->weights ? 2 : 1))
        return fail_too_large(instance);
    if (instance->has_other_negative || instance->has_minus_one)
        problem->least_step = (instance->has_other_negative ? -instance->largest : -problem->unit) *
                              (problem->weights ? 2 : 1);
    warn_of_minutes(instance);
    if (problem->metric)
        warn_of_zeros(instance);
    else if (problem->scale != 1)
        notify(scanner->source.input.notices,
               "%s:%d: ignoring SCALE, which applies only to distances from coordinates",
               scanner->source.input.name, instance->scale_line);
    if (instance->rounded_line)
        notify(scanner->source.input.notices, "%s:%d: costs are rounded to %d decimals",
               scanner->source.input.name, instance->rounded_line, MAX_DECIMALS);
    return true;
}
