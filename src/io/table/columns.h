/* Which row of a table is its heading, and which column has which role. */
#ifndef IO_TABLE_COLUMNS_H
#define IO_TABLE_COLUMNS_H

#include "io/table/roles.h"
#include "io/table/table.h"

/* Rows that decide what a column holds. A few odd ones among them do not change that. */
enum { SURVEYED_ROWS = 20 };

/* What is known of one column. The numbers count its cells in the surveyed rows. */
struct survey {
    const char *heading;
    struct heading_words words;
    int filled, angles, costs, positions, texts;
    bool is_taken;
};

struct columns {
    struct table *table;
    const struct choice *choices;
    enum { UNKNOWN, ON_EARTH, ON_PLANE, ARCS } kind;
    const struct row *heading; /* or NULL */
    const struct row *rows;    /* those below it */
    int row_count;
    int shift; /* 1 if the heading leaves out a first column of row names, as R's does */
    int count;
    struct survey *survey; /* room for MOST_COLUMNS + 1 */
    int of[ROLES];         /* or NONE. Both coordinates may be in one column. */
    int rival[ROLES];      /* the best other column whose heading fits the role, or NONE */
    bool is_tied[ROLES];   /* with that one */
};

/* The role of the first column that holds numbers. */
static inline enum role first_role(const struct columns *columns) {
    return columns->kind == ARCS ? COST : columns->kind == ON_PLANE ? X : LATITUDE;
}

static inline const struct row *top_row(const struct columns *columns) {
    return columns->heading ? columns->heading : columns->rows;
}

/* Look among the first rows for a heading that names places or arcs, or for cells that hold what
 * the chosen columns should, or positions. If they return false, the kind is UNKNOWN. */
bool find_columns_by_heading(struct columns *columns);
bool find_columns_by_content(struct columns *columns);

/* Refuses the heading that was found if it could be a place, or head a matrix too. */
bool check_heading(const struct columns *columns);

/* Gives the roles to columns, for that heading, or NULL, and the rows from `first` on. Returns
 * whether they make places or arcs. */
bool assign_roles(struct columns *columns, const struct row *heading, const struct row *first);

/* The column of a choice under that heading, or NULL: NOT_FOUND, or AMBIGUOUS if there are two. */
int find_chosen(const struct choice *choice, const struct row *heading, int shift, int count);

/* Refuses a choice of a column that is not there, and two columns for one role. */
bool check_columns(const struct columns *columns);

/* Refuses a choice for which find_chosen gave `found`, with PCBNB_ERROR_ARGUMENT. */
bool fail_choice(const struct columns *columns, enum role role, const struct row *heading,
                 int found);

/* Refuses a table that is neither places, nor arcs, nor a matrix, at its likely heading. */
bool fail_unknown(const struct columns *columns);

/* A column as a message names it, and as --columns would: by its heading, or else its number. */
struct name column_in_words(const struct columns *columns, int column);
struct name column_as_choice(const struct columns *columns, int column);

/* Says that the role's rival is not used, and how to choose it. */
void remark_on_rival(const struct columns *columns, enum role role);

/* Refuses a row that has more cells than the heading. It enters the row. */
bool check_row_width(const struct columns *columns, const struct row *row);

/* Of a place whose cells are kept. Empty if the role has no column. */
static inline const char *place_cell(const struct columns *columns, int vertex, enum role role) {
    return columns->of[role] == NONE
               ? ""
               : columns->table->problem->records
                     .cells[cell(vertex + 1, columns->count, columns->of[role])];
}

/* The coordinates and the metric, once the problem has its size and names. */
bool read_place_points(const struct columns *columns);

/* The readers of the three kinds of table. The last also takes bare pairs of x and y. */
bool read_places(const struct columns *columns);
bool read_arcs(const struct columns *columns);
bool read_grid(struct columns *columns);

#endif
