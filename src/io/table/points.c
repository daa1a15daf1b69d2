/* The coordinates in a table of places, on the earth or on a plane. Refuses those that can be read,
 * but may not be what was meant. */
#include "io/table/columns.h"

#include <math.h>

/* Of all places that are not at 0, 0. */
struct field {
    double gap, extent; /* the larger of the two axes: from 0 to the places, and across them */
    double most_x, most_y;
    int places; /* of decimals, up to 3 */
    int origin; /* the first vertex at 0, 0, or NONE */
    bool has_negative;
};

static struct field survey_field(const problem_t *problem) {
    struct field field = {.origin = NONE};
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int v = problem->n - 1; v >= 0; v--) {
        const double xy[] = {problem->points[v].x, problem->points[v].y};
        field.origin = xy[0] == 0 && xy[1] == 0 ? v : field.origin;
        for (int i = 0; i < 2 && field.origin != v; i++) {
            low[i] = fmin(low[i], xy[i]);
            high[i] = fmax(high[i], xy[i]);
            while (field.places < 3 && fabs(remainder(xy[i] * pow(10, field.places), 1)) > 1e-6)
                field.places++;
        }
    }
    field.gap = fmax(fmax(low[0], -high[0]), fmax(low[1], -high[1]));
    field.extent = fmax(high[0] - low[0], high[1] - low[1]);
    field.most_x = fmax(high[0], -low[0]);
    field.most_y = fmax(high[1], -low[1]);
    field.has_negative = fmin(low[0], low[1]) < 0;
    return field;
}

/* GIS tools head degrees X and Y, and a plane would stretch them from east to west. A map's degrees
 * have decimals, and lie away from 0 or span continents. Plain data begins near 0. */
static bool check_degrees(const struct columns *columns, struct field field) {
    double most = fmax(field.most_x, field.most_y);
    bool is_away =
        most > 10 ? 3 * field.gap > field.extent && field.places > (field.origin == NONE ? 0 : 2)
                  : most > 1 && field.gap > field.extent && field.places > 2;
    if (!(is_away || (field.has_negative && field.extent > 40 && field.places > 1)) ||
        most > MOST_LONGITUDE || fmin(field.most_x, field.most_y) > MOST_LATITUDE ||
        *columns->table->spellings.unit)
        return true;
    /* With no heading to say otherwise, the latitude comes first. */
    bool x_is_latitude =
        field.most_y > MOST_LATITUDE || (!columns->heading && field.most_x <= MOST_LATITUDE);
    struct name x = column_as_choice(columns, columns->of[X]),
                y = column_as_choice(columns, columns->of[Y]);
    table_enter(columns->table, top_row(columns));
    return table_fail(columns->table, columns->of[X],
                      "x and y could be degrees or a plane; for degrees give --columns "
                      "%s=%s,%s=%s, and for a plane --columns x=%s,y=%s",
                      x_is_latitude ? "lat" : "lon", x.text, x_is_latitude ? "lon" : "lat", y.text,
                      x.text, y.text);
}

/* Geocoders give 0, 0 for an address that they do not find. No land is within 4 degrees of it. */
static bool check_origin(const struct columns *columns, struct field field, enum role first) {
    const problem_t *problem = columns->table->problem;
    bool is_far = field.origin != NONE && field.gap < INFINITY &&
                  (first == LATITUDE || (field.extent > 0 && field.gap > 20 * field.extent));
    for (const struct point *p = problem->points; p < problem->points + problem->n; p++)
        is_far &= first == X || (p->x == 0 && p->y == 0) || hypot(p->x, p->y) > 4;
    if (!is_far)
        return true;
    table_enter(columns->table, &columns->rows[field.origin]);
    return table_doubt(
        columns->table, columns->of[first],
        "this place is at 0, 0, far from all others; if its position is unknown, delete the row");
}

/* A column of hemispheres matters if it has both. It follows its angles, or its heading tells. */
static bool check_hemispheres(const struct columns *columns, enum role role, int column) {
    const char *const *cells = columns->table->problem->records.cells + column,
                      *words = role == LATITUDE ? " n north s south " : " e east w west ";
    const struct survey *survey = &columns->survey[column];
    int other = 0;
    if (column != columns->of[role] + 1 && !survey->words.rank[role] &&
        !is_one_of(survey->heading, " ns n/s ew e/w hemisphere "))
        return true;
    for (int v = 0; v < columns->row_count; v++) {
        const char *text = cells[cell(v + 1, columns->count, 0)];
        if (!is_one_of(text, words) || strpbrk(place_cell(columns, v, role), "-SW"))
            return true;
        other = other == 0 && to_upper(*text) != to_upper(*cells[columns->count]) ? v : other;
    }
    table_enter(columns->table, &columns->rows[other]);
    return other == 0 || table_doubt(columns->table, column,
                                     "hemispheres in a column of their own, %s, are not read; "
                                     "write %c after the %s, or a minus before it",
                                     column_in_words(columns, column).text,
                                     role == LATITUDE ? 'S' : 'W', role_noun(role));
}

/* A rectangle at the origin has a corner at the sum of the others, so it takes three away from
 * there. */
static bool check_totals(const struct columns *columns, enum role first) {
    const problem_t *problem = columns->table->problem;
    const struct point *last = &problem->points[problem->n - 1];
    const double rounding = 1e-9;
    double x = 0, y = 0;
    int away = 0;
    for (const struct point *p = problem->points; p < last; p++) {
        x += p->x;
        y += p->y;
        away += p->x != 0 && p->y != 0;
    }
    table_enter(columns->table, &columns->rows[problem->n - 1]);
    bool is_sum = away >= 3 && fabs(x - last->x) < rounding * fabs(x) &&
                  fabs(y - last->y) < rounding * fabs(y);
    return !(is_sum || names_total(columns->rows[problem->n - 1].cells) ||
             names_total(place_cell(columns, problem->n - 1, NAME))) ||
           table_doubt(columns->table, columns->of[first],
                       "this looks like a row of totals; if so, delete it");
}

static bool check_places(const struct columns *columns) {
    enum role first = first_role(columns);
    struct field field = survey_field(columns->table->problem);
    for (int c = 0; c < columns->count && first == LATITUDE; c++)
        if (!check_hemispheres(columns, LATITUDE, c) || !check_hemispheres(columns, LONGITUDE, c))
            return false;
    return (first == LATITUDE || is_chosen(&columns->choices[X]) ||
            is_chosen(&columns->choices[Y]) || check_degrees(columns, field)) &&
           check_origin(columns, field, first) && check_totals(columns, first) &&
           (!problem_is_coarse(columns->table->problem) ||
            table_doubt(columns->table, columns->of[first],
                        "the places lie so close that rounding wipes out their distances; give x "
                        "and y in smaller units"));
}

static bool check_range(const struct columns *columns, enum role role, const char *text,
                        double value) {
    double limit = role == LATITUDE    ? MOST_LATITUDE
                   : role == LONGITUDE ? FULL_TURN
                                       : (double)COST_RANGE;
    int column = columns->of[role] == NONE ? columns->of[X] : columns->of[role];
    bool is_pair = columns->of[LATITUDE] == columns->of[LONGITUDE];
    return fabs(value) <= limit ||
           table_fail(columns->table, column, "the %s %s%.60s is beyond %lld%s", role_noun(role),
                      is_pair && role <= LONGITUDE ? "in " : "", text, (long long)limit,
                      role > LONGITUDE ? ""
                      : is_pair ? "; if the longitude comes first, head the column \"lon lat\", "
                                  "and for a plane \"x y\""
                                : "; if the columns are others, name them with --columns");
}

static bool fail_missing(const struct columns *columns, int column, const char *noun) {
    return table_fail(columns->table, column, "the %s is missing; fill it in, or delete the row",
                      noun);
}

/* No angle has thousands, so each may have its own mark. The output needs to know of them. */
static void note_angle(const struct columns *columns, const struct angle *angle) {
    struct records *records = &columns->table->problem->records;
    records->has_decimal_comma |= angle->mark == ',';
    records->has_decimal_point |= angle->mark == '.';
}

static bool read_angle(const struct columns *columns, enum role role, const char *text,
                       double *value) {
    int column = columns->of[role];
    struct angle angle;
    if (!parse_angle(text, &angle))
        return table_fail(columns->table, column,
                          "the %s \"%.40s\" is not an angle such as -50.06, 50.06S or "
                          "50\u00B03'36\"S",
                          role_noun(role), text);
    if (angle.hemisphere && is_latitude(&angle) != (role == LATITUDE))
        return table_fail(
            columns->table, column,
            "\"%.40s\" is no %s; if the columns are swapped, name them with --columns", text,
            role_noun(role));
    note_angle(columns, &angle);
    *value = angle.degrees;
    return true;
}

static bool read_length(const struct columns *columns, enum role role, const char *text,
                        double *value) {
    struct quantity length;
    struct angle angle;
    if (parse_angle(text, &angle) && angle.is_marked)
        return table_fail(columns->table, columns->of[role],
                          "the %s \"%.40s\" is an angle; for degrees give --columns lon=%s,lat=%s",
                          role_noun(role), text, column_as_choice(columns, columns->of[X]).text,
                          column_as_choice(columns, columns->of[Y]).text);
    if (read_quantity(columns->table, text, &length) != NUMBER || is_duration(length.unit))
        return table_fail(columns->table, columns->of[role],
                          "the %s \"%.40s\" is not a decimal number", role_noun(role), text);
    *value = number_to_double(length.number);
    return check_unit(columns->table, columns->of[role], text, &length);
}

static bool read_coordinate(const struct columns *columns, int vertex, enum role role,
                            double *value) {
    const char *text = place_cell(columns, vertex, role);
    if (!*text)
        return fail_missing(columns, columns->of[role], role_noun(role));
    return (role <= LONGITUDE ? read_angle : read_length)(columns, role, text, value) &&
           check_range(columns, role, text, *value);
}

/* Hemispheres tell the order of a pair. Otherwise WKT has x, which is the longitude, first, and any
 * other pair has the order of its heading, or else the latitude first. */
static bool is_swapped(const struct columns *columns, const struct position *position) {
    enum role first = first_role(columns);
    const struct heading_words *words = &columns->survey[columns->of[first]].words;
    if (position->first.hemisphere)
        return is_latitude(&position->first) != (first == LATITUDE);
    if (position->is_wkt)
        return first == LATITUDE;
    return words->rank[first] && words->rank[first + 1] &&
           words->order[first + 1] < words->order[first];
}

static bool read_position(const struct columns *columns, int vertex, struct point *point,
                          bool *is_first_swapped) {
    enum role first = first_role(columns);
    const char *text = place_cell(columns, vertex, first);
    int column = columns->of[first];
    struct position position;
    if (!*text)
        return fail_missing(columns, column, "position");
    if (!parse_position(text, &position))
        return table_fail(
            columns->table, column,
            "\"%.60s\" is no position such as \"50.06, 19.94\" or POINT (19.94 50.06)", text);
    const int *rank = columns->survey[column].words.rank;
    if (vertex == 0 && *text == '[' && first == LATITUDE && !position.first.hemisphere &&
        !(rank[LATITUDE] && rank[LONGITUDE]) &&
        !table_doubt(columns->table, column,
                     "\"%.60s\" would have the latitude first, but GeoJSON has the longitude "
                     "first; head the column \"lat lon\" or \"lon lat\"",
                     text))
        return false;
    bool swaps = is_swapped(columns, &position);
    *is_first_swapped |= vertex == 0 && swaps;
    note_angle(columns, &position.first);
    *point = (struct point){swaps ? position.second.degrees : position.first.degrees,
                            swaps ? position.first.degrees : position.second.degrees,
                            first == X ? position.height : 0};
    return check_range(columns, first, text, point->x) &&
           check_range(columns, first + 1, text, point->y) &&
           check_range(columns, Z, text, point->z);
}

static bool read_point(const struct columns *columns, int vertex, struct point *point,
                       bool *is_first_swapped) {
    const int *of = columns->of;
    enum role first = first_role(columns);
    table_enter(columns->table, &columns->rows[vertex]);
    return (of[first] == of[first + 1]
                ? read_position(columns, vertex, point, is_first_swapped)
                : read_coordinate(columns, vertex, first, &point->x) &&
                      read_coordinate(columns, vertex, first + 1, &point->y)) &&
           (first != X || of[Z] == NONE || read_coordinate(columns, vertex, Z, &point->z));
}

/* WKT does not say whether it holds degrees or a projection, so the size of its numbers does. */
static bool is_projected_wkt(const struct columns *columns) {
    struct position position;
    return columns->of[LATITUDE] == columns->of[LONGITUDE] &&
           !is_chosen(&columns->choices[LATITUDE]) && !is_chosen(&columns->choices[LONGITUDE]) &&
           parse_position(place_cell(columns, 0, LATITUDE), &position) && position.is_wkt &&
           fmax(fabs(position.first.degrees), fabs(position.second.degrees)) > FULL_TURN;
}

/* Names the columns, unless their headings are the very words. */
static void remark_on_source(const struct columns *columns, bool is_first_swapped) {
    enum role first = first_role(columns);
    int one = columns->of[first], other = columns->of[first + 1];
    if (one == other)
        table_remark(columns->table, "%s has the %s first, then the %s",
                     column_in_words(columns, one).text, role_noun(first + is_first_swapped),
                     role_noun(first + !is_first_swapped));
    else if (columns->survey[one].words.exact != first ||
             columns->survey[other].words.exact != first + 1)
        table_remark(columns->table, "%s from %s, %s from %s", role_noun(first),
                     column_in_words(columns, one).text, role_noun(first + 1),
                     column_in_words(columns, other).text);
}

static bool measure_on_plane(const struct columns *columns) {
    problem_t *problem = columns->table->problem;
    bool has_z = columns->of[Z] != NONE;
    for (int v = 0; v < problem->n; v++)
        has_z |= problem->points[v].z != 0;
    if (!problem_measure_points(problem))
        return scan_fail(columns->table->scanner, "the places lie too far apart; use larger units");
    if (!check_decimal_marks(columns->table, false))
        return false;
    table_remark(columns->table, "straight lines in %s, to %d decimals",
                 has_z ? "x, y and z" : "x and y", problem->decimals);
    return true;
}

bool read_place_points(const struct columns *columns) {
    struct columns used = *columns;
    if (used.kind == ON_EARTH && is_projected_wkt(columns)) {
        used.kind = ON_PLANE;
        used.of[X] = used.of[Y] = used.of[LATITUDE];
    }
    bool is_first_swapped = false; /* the first position has its second coordinate first */
    problem_t *problem = used.table->problem;
    if (!ALLOCATE(&problem->arena, problem->points, problem->n))
        return fail_memory(used.table->scanner->error);
    for (int v = 0; v < problem->n; v++)
        if (!read_point(&used, v, &problem->points[v], &is_first_swapped))
            return false;
    if (used.kind == ON_EARTH) {
        problem->metric = metric_of_earth();
        table_remark(used.table, "great-circle metres");
    } else if (!measure_on_plane(&used)) {
        return false;
    }
    remark_on_source(&used, is_first_swapped);
    return check_places(&used);
}
