/* A matrix within a table: where its costs lie, and which rows and columns name its vertices. */
#ifndef IO_TABLE_GRID_H
#define IO_TABLE_GRID_H

#include "io/table/columns.h"

struct grid {
    const struct columns *columns;
    struct table *table;
    bool has_units;            /* if not, a cell such as 1A is a name and no cost */
    const struct row *heading; /* or NULL */
    const struct row *rows;
    int n;
    int lead;       /* columns before the costs */
    int shift;      /* 1 if the heading has no cell above the first of those */
    int width;      /* of the rows, with any spare columns after the costs */
    int key;        /* the column whose labels the heading repeats, or else the last of the lead */
    int *vertex_at; /* by column of costs */
};

enum content grid_content(const struct grid *grid, const char *text);

/* Among the row's cells. */
int count_content(const struct grid *grid, const struct row *row, enum content content);

/* Whether the text is that whole number. */
bool is_value(const char *text, int value);

/* Whether cells count up from 0 or 1, as pandas and R number rows and columns. */
bool column_counts(const struct grid *grid, int column);
bool cells_count(char *cell, int n);

/* Whether the diagonal of the costs after `lead` columns has only missing arcs, or zeros too. */
bool has_diagonal(const struct grid *grid, int lead, bool may_be_zero);

/* Takes the heading and any footnote off the rows, and finds the columns of the costs. */
bool find_shape(struct grid *grid);

#endif
