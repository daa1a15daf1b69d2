/* The sections of a TSPLIB file that give coordinates. */
#include "io/tsplib/instance.h"

#include <math.h>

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

/* Pickups and deliveries label their rows +0, -0, +1, -1 and so on. Rows that all have a plus are
 * numbered. If the first minus lies beyond what is in sight, it is refused as no vertex. */
static bool at_labels(struct scanner *scanner) {
    char first = scan_peek(scanner);
    const char *row = scanner->at;
    while (*row == '+') {
        row += strcspn(row, "\r\n");
        row += strspn(row, " \t\r\n");
    }
    return (first == '+' && scanner->at[1] == '0' && !is_digit(scanner->at[2])) || *row == '-';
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

/* GEO reads 50.75 as 50 degrees and 75 minutes. Decimal degrees have such minutes in two numbers of
 * five, or more than two decimals. A few faulty ones, as in TSPLIB's ali535, are no sign of them.
 */
static bool check_minutes(struct instance *instance) {
    const problem_t *problem = instance->problem;
    int beyond_sixty = 0, finer = 0;
    if (strcmp(problem->metric->name, "GEO") != 0 && strcmp(problem->metric->name, "GEO_UP") != 0)
        return true;
    for (int i = 0; i < 2 * problem->n; i++) {
        double angle = fabs(i % 2 ? problem->points[i / 2].y : problem->points[i / 2].x);
        double minutes = 100 * (angle - floor(angle));
        beyond_sixty += minutes > 60 - 1e-7;
        finer += fabs(minutes - round(minutes)) > 1e-3;
    }
    return (10 * beyond_sixty < problem->n && finer <= problem->n) ||
           scan_doubt(instance->scanner, "GEO takes degrees and minutes, as DDD.MM, but these look "
                                         "like decimal degrees; for those write GEOM");
}

/* Whoever writes whole coordinates, or a SCALE, has thought of the rounding. */
static bool check_rounding(struct instance *instance) {
    const problem_t *problem = instance->problem;
    bool has_decimals = false;
    for (const struct point *p = problem->points; p < problem->points + problem->n; p++)
        has_decimals |= p->x != floor(p->x) || p->y != floor(p->y) || p->z != floor(p->z);
    return instance->scale_line || !has_decimals || !problem_is_coarse(problem) ||
           scan_fail(
               instance->scanner,
               "%s rounds distances to whole numbers, which wipes out their differences here; "
               "add a line such as SCALE: 100000, or SCALE: 1 to round them as they are",
               problem->metric->name);
}

bool finish_metric(struct instance *instance) {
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
    return check_minutes(instance) && check_rounding(instance);
}
