/* A table while it is read: its rows of cells, and what the reader says about them. */
#ifndef IO_TABLE_TABLE_H
#define IO_TABLE_TABLE_H

#include "io/quantity.h"
#include "io/tsplib/instance.h"

enum {
    MOST_TITLE_ROWS = 50,
    MOST_COLUMNS = 1000, /* of places or arcs */
    MOST_ARCS = 25000000 /* all pairs of 5,000 vertices */
};

/* A row that is not empty. Its cells are trimmed strings, one after another. */
struct row {
    char *cells;
    const char *source; /* where it begins in the file's text; NULL in a list of lists */
    int count, used;    /* the latter without empty cells at its end */
    int line;
};

/* A cell that a later message may quote. Its line is 0 until there is one. */
struct citation {
    const char *text;
    int line, column;
};

/* The first number of each spelling. A doubtful mark, as in 1.200, could also part thousands. */
struct spellings {
    struct citation point, comma, doubtful_point, doubtful_comma;
    struct citation whole; /* from 1 to 999, with no mark */
    struct citation first; /* that is not 0 */
    enum { COMMAS_UNSEEN, COMMAS_OF_DECIMALS, COMMAS_OF_THOUSANDS } commas;
    char unit[UNIT_SIZE]; /* of that one */
};

/* What the cells on one side of a matrix's diagonal hold. */
struct triangle {
    int64_t given; /* numbers, and infinities */
    int64_t zeros;
};

struct table {
    struct scanner *scanner;
    problem_t *problem;
    struct arena scratch;
    char *file;       /* all of its text, until a matrix needs the memory */
    const char *text; /* the part that holds the rows */
    char separator;   /* a space stands for any run of spaces and tabs */
    char *cells;      /* room for those of all rows */
    struct row *rows;
    int row_count;
    struct spellings spellings;
    struct instance instance; /* of costs, which are stored as those of a TSPLIB file are */
    struct triangle lower, upper;
    bool has_rare_form;          /* in some name, as text_has_rare_form tells it */
    char remarks[8 * NAME_SIZE]; /* on what was understood */
};

static inline char *next_cell(char *cell) {
    return cell + strlen(cell) + 1;
}

/* Empty beyond the row's ends. O(column). */
char *row_cell(const struct row *row, int column);

/* Splits the text at the separator, until there are `most` rows. Returns NULL, or else what is
 * wrong in the scanner's token_line. */
const char *table_split(struct table *table, int most);

/* Makes a row of each inner list. */
bool table_split_lists(struct table *table, const char *opening);

/* Makes the row the place of later errors and warnings. */
static inline void table_enter(struct table *table, const struct row *row) {
    table->scanner->line = table->scanner->token_line = row->line;
}

/* "FILE:LINE: column C: cause", for the row that was entered. A doubt is as for scan_doubt. */
bool table_fail(struct table *table, int column, const char *format, ...) PRINTF_LIKE(3);
bool table_doubt(struct table *table, int column, const char *format, ...) PRINTF_LIKE(3);

/* Adds a clause to the one notice of what was understood. */
void table_remark(struct table *table, const char *format, ...) PRINTF_LIKE(2);

/* Notes that the rows above this one are a title. */
void table_remark_titles(struct table *table, const struct row *first);

/* The row's first cells, in quotes, for a message. */
struct cell_list {
    char text[2 * NAME_SIZE];
};
struct cell_list list_cells(const struct row *row);

/* Names the next vertex. One with an empty cell is known by its number. */
bool table_add_name(struct table *table, const char *name);

/* Sets `*index` to the number of a name that stands in many rows, or to NOT_FOUND if it is new.
 * Refuses one that may or may not be another spelling of a known one. */
bool table_find_name(struct table *table, int column, const struct lexicon *names, const char *name,
                     int *index);

/* As parse_quantity, for a cell that counts, with the table's meaning of a comma. */
enum content read_quantity(struct table *table, const char *text, struct quantity *quantity);

/* Notes the spelling of a number in the row that was entered, for check_decimal_marks. */
void note_spelling(struct table *table, int column, const char *text, struct number number);

/* Does that too, and refuses the number unless it has the unit of the table's first. */
bool check_unit(struct table *table, int column, const char *text, const struct quantity *quantity);

/* To call after the last number. Refuses marks that could be read in two ways. */
bool check_decimal_marks(struct table *table, bool are_costs);

static inline bool names_total(const char *text) {
    return is_one_of(text, " total totals total: sum summe average mean all ") ||
           text_same(text, "grand total");
}

/* Gives the problem, which has its size and names, a matrix of missing arcs. The table's cells
 * stay, but the file's own text is gone after this. */
bool costs_begin(struct table *table);

/* Reads a cell of the row that was entered as the cost of an arc between different vertices. */
bool costs_read(struct table *table, int from, int to, int column, const char *text);

/* Gives each arc that has the cost `absent` that of the opposite one. */
bool costs_mirror(struct table *table, cost_t absent);

/* Checks the costs as a whole, and remarks on them. */
bool costs_finish(struct table *table);

#endif
