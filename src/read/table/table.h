/* Tables as spreadsheets and scripts save them: split into cells, and then read as places or as a
 * matrix. */
#ifndef READ_TABLE_H
#define READ_TABLE_H

#include "read/scanner.h"

enum { MOST_TITLE_ROWS = 50 };

/* A row that is not empty. Its cells are clean strings, one after another. */
struct row {
    char *cells;
    int count, used; /* the latter without empty cells at its end */
    int line;
};

struct table {
    struct scanner *scanner;
    problem_t *problem;
    struct arena scratch;
    char separator; /* a space stands for any run of spaces and tabs */
    struct row *rows;
    int row_count;
    char remarks[2 * NAME_SIZE]; /* on what was understood */
};

static inline char *next_cell(char *cell) {
    return cell + strlen(cell) + 1;
}

/* Empty beyond the row's end. O(column). */
char *row_cell(const struct row *row, int column);

/* Splits the text in place. Returns NULL, or else what is wrong in the scanner's token_line. */
const char *table_split(struct table *table, char *text);

void table_remark(struct table *table, const char *format, ...) PRINTF_LIKE(2);

/* Notes that the rows above this one are a title. */
void table_skip_titles(struct table *table, int first);

/* Makes the row the place of later errors. */
static inline void table_enter(struct table *table, const struct row *row) {
    table->scanner->line = table->scanner->token_line = row->line;
}

/* Fails with "FILE:LINE: column C: cause", for the row that was entered. */
bool table_fail(struct table *table, int column, const char *format, ...) PRINTF_LIKE(3);

/* Names the next vertex. One with an empty cell is known by its number. */
bool table_add_name(struct table *table, const char *name);

/* Whether the row names a pair of coordinates. */
bool is_places_heading(const struct row *row);

/* The rows from `first` on. The one before is the heading, unless they are bare pairs of x and y.
 */
bool read_places(struct table *table, int first, bool has_heading);

/* A matrix, or else bare pairs. */
bool read_grid(struct table *table);

#endif
