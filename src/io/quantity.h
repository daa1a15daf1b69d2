/* Numbers as spreadsheets show them, and coordinates as map tools and people write them. */
#ifndef IO_QUANTITY_H
#define IO_QUANTITY_H

#include "io/number.h"

#define WITHOUT_SECONDS "h:mm" /* the unit of a duration such as 14:10 */

enum { UNIT_SIZE = 16 };

/* BLANK is an empty cell, or a word such as NA. */
enum content { BLANK, INFINITE, NUMBER, WORDS };

struct quantity {
    struct number number; /* infinite unless the content is NUMBER */
    char unit[UNIT_SIZE]; /* or "" */
};

/* Whether the whole text is a number. Its thousands may be parted where that is not ambiguous, as
 * in 1 200 or 1.200,5. */
bool parse_number(const char *text, struct number *number);

/* A number, perhaps with a unit, or a duration, which it gives in seconds. */
enum content parse_quantity(const char *text, struct quantity *quantity);

/* As spreadsheets, databases, R and pandas write a cell that has no value. */
static inline bool is_empty(const char *text) {
    return !*text || is_one_of(text, " NA N/A #N/A <NA> NaN null None \\N - \u2013 \u2014 ");
}

static inline bool is_duration(const char *unit) {
    return strchr(unit, ':') != NULL;
}

struct angle {
    double degrees;
    char hemisphere; /* N, S, E, W or 0 */
    char mark;       /* of its decimals, or 0 */
    bool is_marked;  /* by a degree sign or a hemisphere */
};

/* Both coordinates of a place in one cell, in the order of the text. */
struct position {
    struct angle first, second;
    double height; /* of a WKT point that has one, or 0 */
    bool is_wkt;
};

/* Whether the whole text is an angle, such as -19.94, 19.94W, 50.06° N or 50°3'41"N. */
bool parse_angle(const char *text, struct angle *angle);

/* Whether the whole text is two angles, or a WKT point. */
bool parse_position(const char *text, struct position *position);

/* Whether it is that, and could not as well be a list of whole numbers or of times. */
bool is_surely_position(const char *text);

static inline bool is_latitude(const struct angle *angle) {
    return angle->hemisphere == 'N' || angle->hemisphere == 'S';
}

#endif
