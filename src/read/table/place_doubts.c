/* Warns of coordinates that can be read, but may not be what was meant. */
#include "read/table/places.h"

#include <math.h>

/* GIS tools head degrees X and Y. The plane stretches them from east to west. */
static void warn_of_degrees(const struct columns *columns) {
    const problem_t *problem = columns->table->problem;
    double most_x = 0, most_y = 0;
    bool has_decimals = false;
    for (const struct point *p = problem->points; p < problem->points + problem->n; p++) {
        most_x = fmax(most_x, fabs(p->x));
        most_y = fmax(most_y, fabs(p->y));
        has_decimals |= p->x != floor(p->x) || p->y != floor(p->y);
    }
    if (!has_decimals || fmax(most_x, most_y) > MOST_LONGITUDE ||
        fmin(most_x, most_y) > MOST_LATITUDE || is_chosen(&columns->choices[X]) ||
        is_chosen(&columns->choices[Y]))
        return;
    /* With no heading to say otherwise, the latitude comes first. */
    bool x_is_latitude = most_y > MOST_LATITUDE || (!columns->heading && most_x <= MOST_LATITUDE);
    struct name x = column_as_choice(columns, columns->of[X]),
                y = column_as_choice(columns, columns->of[Y]);
    table_enter(columns->table, columns->heading ? columns->heading : columns->rows);
    table_warn(columns->table, columns->of[X],
               "x and y could be degrees, but are taken as a plane; for degrees give --columns "
               "%s=%s,%s=%s, and for a plane --columns x=%s,y=%s",
               x_is_latitude ? "lat" : "lon", x.text, x_is_latitude ? "lon" : "lat", y.text, x.text,
               y.text);
}

/* Geocoders give 0, 0 for an address that they do not find. */
static void warn_of_origin(const struct columns *columns) {
    const problem_t *problem = columns->table->problem;
    int v = 0;
    while (v < problem->n && (problem->points[v].x != 0 || problem->points[v].y != 0))
        v++;
    if (v == problem->n)
        return;
    table_enter(columns->table, &columns->rows[v]);
    table_warn(columns->table, columns->of[LATITUDE],
               "latitude 0 and longitude 0 is in the Atlantic; if the position is unknown, delete "
               "the row");
}

/* A column of hemispheres beside the angles is not read, which matters if it has both. */
static void warn_of_hemispheres(const struct columns *columns, enum role role) {
    const char *letters = role == LATITUDE ? "NS" : "EW";
    int column = columns->of[role] + 1, other = 0;
    for (int v = 0; v < columns->row_count; v++) {
        const char *text = row_cell(&columns->rows[v], column);
        if (strlen(text) != 1 || !strchr(letters, *text))
            return;
        other = other == 0 && *text != *row_cell(columns->rows, column) ? v : other;
    }
    table_enter(columns->table, &columns->rows[other]);
    if (other > 0)
        table_warn(columns->table, column,
                   "hemispheres in a column of their own are not read; write %c after the %s, or a "
                   "minus before it",
                   letters[1], role_noun(role));
}

/* A rectangle at the origin has such a corner too, so it takes three places away from there. */
static void warn_of_totals(const struct columns *columns) {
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
    if (away >= 3 && fabs(x - last->x) < rounding * fabs(x) &&
        fabs(y - last->y) < rounding * fabs(y))
        table_warn(
            columns->table, columns->of[columns->kind == ON_EARTH ? LATITUDE : X],
            "these coordinates are the sums of those above; if the row is a total, delete it");
}

void warn_of_places(const struct columns *columns) {
    if (columns->kind == ON_EARTH) {
        warn_of_origin(columns);
        warn_of_hemispheres(columns, LATITUDE);
        warn_of_hemispheres(columns, LONGITUDE);
    } else if (!*columns->table->spellings.unit) {
        warn_of_degrees(columns);
    }
    warn_of_totals(columns);
}
