/* Numbers in cells: thousands, decimal marks, units and durations. */
#ifndef READ_TABLE_VALUES_H
#define READ_TABLE_VALUES_H

#include "read/table/table.h"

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

/* Notes the spelling of a number in the row that was entered, for check_decimal_marks. */
void note_spelling(struct table *table, int column, const char *text, struct number number);

/* Does that too, and refuses the number unless it has the unit of the table's first. */
bool check_unit(struct table *table, int column, const char *text, const struct quantity *quantity);

/* To call after the last number. Refuses marks that could be read in two ways, or warns of them. */
bool check_decimal_marks(struct table *table, bool are_costs);

static inline bool is_duration(const char *unit) {
    return strchr(unit, ':') != NULL;
}

#endif
