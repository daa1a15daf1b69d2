/* The parts of reading a table of places, once the problem has its size and names. */
#ifndef READ_TABLE_PLACES_H
#define READ_TABLE_PLACES_H

#include "read/table/columns.h"

enum { MOST_LATITUDE = 90, MOST_LONGITUDE = 180, FULL_TURN = 360 };

/* Empty if the role has no column. */
static inline const char *place_cell(const struct columns *columns, int vertex, enum role role) {
    return row_cell(&columns->rows[vertex], columns->of[role]);
}

/* The coordinates and the metric. */
bool read_place_points(const struct columns *columns);

/* Of those coordinates. */
void warn_of_places(const struct columns *columns);

/* The clusters and the order. */
bool read_place_clusters(const struct columns *columns);

#endif
