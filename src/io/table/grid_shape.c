/* Finds a matrix's heading, and the columns of its costs among labels and spare columns. */
#include "io/table/grid.h"

enum { MOST_SPARE_COLUMNS = 10 };

enum content grid_content(const struct grid *grid, const char *text) {
    struct quantity cost;
    enum content content = parse_quantity(text, &cost);
    return *cost.unit && !grid->has_units ? WORDS : content;
}

int count_content(const struct grid *grid, const struct row *row, enum content content) {
    int count = 0;
    char *cell = row->cells;
    for (int i = 0; i < row->used; i++, cell = next_cell(cell))
        count += grid_content(grid, cell) == content;
    return count;
}

bool is_value(const char *text, int value) {
    struct number number;
    return number_parse(text, &number) && !number.is_infinite && number_places(number) == 0 &&
           number_scaled(number, 0) == value;
}

static bool is_counter(const char *cell, int place, int *origin) {
    cell += *cell == 'V' || *cell == 'X';
    if (place == 0)
        *origin = is_value(cell, 1);
    return is_value(cell, *origin + place);
}

bool column_counts(const struct grid *grid, int column) {
    int origin = 0, i = 0;
    while (i < grid->n && is_counter(row_cell(&grid->rows[i], column), i, &origin))
        i++;
    return i == grid->n;
}

bool cells_count(char *cell, int n) {
    int origin = 0, i = 0;
    for (; i < n && is_counter(cell, i, &origin); i++)
        cell = next_cell(cell);
    return i == n;
}

bool has_diagonal(const struct grid *grid, int lead, bool may_be_zero) {
    for (int i = 0; i < grid->n; i++) {
        struct quantity cost;
        enum content content = parse_quantity(row_cell(&grid->rows[i], lead + i), &cost);
        if (content == WORDS || (content == NUMBER && !(may_be_zero && cost.number.digits == 0)))
            return false;
    }
    return true;
}

/* Numbers are a heading if the rows below them are a square without it, and if they count up or
 * that square has a diagonal. A word may stand in the corner. */
static bool is_heading_of_numbers(const struct grid *grid) {
    const struct row *top = grid->rows;
    struct grid below = *grid;
    below.rows++;
    below.n--;
    int lead = grid_content(grid, top->cells) == WORDS;
    for (int i = 0; i < below.n; i++)
        if (below.rows[i].used > top->used)
            return false;
    return top->used == lead + below.n && below.n > 1 &&
           (cells_count(row_cell(top, lead), below.n) || has_diagonal(&below, lead, true));
}

/* With an empty corner, the first row may hold numbers for names, or the costs beside an empty
 * diagonal. */
static bool find_heading(struct grid *grid) {
    const struct row *top = grid->rows;
    if (grid->n < 2)
        return true;
    bool has_heading = count_content(grid, top, WORDS) > count_content(grid, top + 1, WORDS) ||
                       is_heading_of_numbers(grid);
    if (!has_heading && !*top->cells && top->used == grid->n) {
        has_heading =
            !has_diagonal(grid, 0, false) || cells_count(next_cell(top->cells), grid->n - 1);
        int same = 1;
        for (char *cell = next_cell(top->cells);
             same < grid->n && strcmp(cell, top[same].cells) == 0; cell = next_cell(cell))
            same++;
        if (!has_heading && same == grid->n)
            return table_fail(grid->table, 0,
                              "the first row could be a heading or costs; put a word in this cell "
                              "for a heading, or 0 for costs");
    }
    grid->heading = has_heading ? top : NULL;
    grid->rows += has_heading;
    grid->n -= has_heading;
    return true;
}

static bool is_in_heading(const struct grid *grid, const char *text) {
    struct choice label = {.kind = BY_HEADING};
    strncat(label.heading.text, text, sizeof label.heading.text - 1);
    return *text && find_chosen(&label, grid->heading, 0, grid->heading->used) != NOT_FOUND;
}

/* If the first row has a column of its name, a matrix is meant, and a last row without one is the
 * likely fault. */
static bool fail_shape(const struct grid *grid) {
    const struct row *last = &grid->rows[grid->n - 1];
    if (!grid->heading || !is_in_heading(grid, grid->rows->cells) ||
        is_in_heading(grid, last->cells))
        return fail_unknown(grid->columns);
    table_enter(grid->table, last);
    return table_fail(grid->table, 0,
                      "no column is named \"%.80s\"; delete this row, or add its column",
                      last->cells);
}

/* A last row of one cell is a footnote, unless it is the label that ends an upper triangle. */
static void drop_footnotes(struct grid *grid) {
    while (grid->heading && grid->n > 2) {
        const struct row *last = &grid->rows[grid->n - 1];
        if (last->used > 1 || grid_content(grid, last->cells) != WORDS ||
            is_in_heading(grid, last->cells))
            break;
        grid->n--;
    }
}

static bool has_row_labels(const struct grid *grid) {
    int longer = 0;
    for (int i = 0; i < grid->n; i++)
        longer += grid->rows[i].used > grid->n;
    return grid_content(grid, grid->rows->cells) == WORDS ||
           (grid->heading && 2 * longer > grid->n);
}

/* Adds to `matches`, for each lead, how many of the n headings after it are labels in the column.
 */
static bool count_matches(const struct grid *grid, int column, int spare, int *matches) {
    struct arena arena = {.budget = grid->table->scratch.budget};
    struct lexicon labels = {0};
    for (int i = 0; i < grid->n && !arena.failed; i++)
        if (*row_cell(&grid->rows[i], column))
            lexicon_intern(&labels, &arena, row_cell(&grid->rows[i], column));
    char *cell = grid->heading->cells;
    for (int c = 0; c < grid->heading->used && !arena.failed; c++, cell = next_cell(cell))
        for (int lead = int_max(column + 1, c - grid->n + 1); lead <= int_min(c, spare); lead++)
            matches[lead] += lexicon_find(&labels, cell) != NOT_FOUND;
    arena_release(&arena);
    return !arena.failed || fail_memory(grid->table->scanner->error);
}

/* Where the heading has more cells than there are rows, the costs lie under those that repeat the
 * labels of the rows, or else around a diagonal. Only a large matrix with one column of labels,
 * perhaps after an index, needs neither. The lead is NONE if there is no such place. */
static bool find_lead(struct grid *grid, int spare) {
    int most = 0;
    grid->lead = NONE;
    for (int column = 0; column < spare; column++) {
        int matches[MOST_SPARE_COLUMNS + 1] = {0};
        if (!count_matches(grid, column, spare, matches))
            return false;
        for (int lead = column + 1; lead <= spare; lead++) {
            if (2 * matches[lead] >= grid->n && matches[lead] > most) {
                most = matches[lead];
                grid->lead = lead;
                grid->key = column;
            }
        }
    }
    bool is_usual = spare == 1 || (spare == 2 && column_counts(grid, 0));
    for (int lead = spare; lead >= 0 && grid->lead == NONE; lead--)
        if ((grid->n > 2 || (lead == spare && is_usual)) && grid->rows->count > lead &&
            has_diagonal(grid, lead, true))
            grid->key = (grid->lead = lead) - 1;
    if (grid->lead == NONE && is_usual && (grid->n > 3 || !*grid->heading->cells))
        grid->key = (grid->lead = spare) - 1;
    return true;
}

/* Only words may follow a row's last column: a number there means that the row has slipped. */
static int find_surplus(const struct grid *grid, const struct row *row) {
    char *cell = row_cell(row, grid->width);
    for (int c = grid->width; c < row->used; c++, cell = next_cell(cell))
        if (grid_content(grid, cell) == NUMBER || grid_content(grid, cell) == INFINITE)
            return c;
    return NONE;
}

/* The rows of a lower triangle may end at the diagonal. */
static bool check_rows(const struct grid *grid) {
    int fitting = 0, end = grid->lead + grid->n;
    bool is_triangle = true;
    for (int i = 0; i < grid->n; i++) {
        const struct row *row = &grid->rows[i];
        is_triangle &= row->used <= grid->lead + i + 1 && row->count >= grid->lead + i;
        fitting += row->count >= end && find_surplus(grid, row) == NONE;
    }
    is_triangle &= grid->n > 2;
    if ((2 * fitting < grid->n && !is_triangle) ||
        2 * count_content(grid, grid->rows, WORDS) > 2 * (grid->width - grid->n) + grid->n + 1)
        return fail_shape(grid);
    for (const struct row *row = grid->rows; row < grid->rows + grid->n && !is_triangle; row++) {
        table_enter(grid->table, row);
        if (row->count < end || find_surplus(grid, row) != NONE)
            return table_fail(grid->table, row->count < end ? row->count : grid->width,
                              "the row has %d costs, but the matrix has %d rows",
                              row->count < end ? row->count - grid->lead
                                               : row->used - grid->width + grid->n,
                              grid->n);
    }
    return true;
}

bool find_shape(struct grid *grid) {
    table_enter(grid->table, grid->rows);
    if (!find_heading(grid))
        return false;
    drop_footnotes(grid);
    int spare = grid->heading ? grid->heading->used - grid->n : 0;
    if (grid->n > PCBNB_MAX_VERTICES || spare < 0 || spare > MOST_SPARE_COLUMNS)
        return fail_shape(grid);
    if (spare == 0) {
        grid->shift = grid->lead = has_row_labels(grid);
        grid->key = grid->lead - 1;
    } else if (!find_lead(grid, spare)) {
        return false;
    }
    if (grid->lead == NONE)
        return fail_unknown(grid->columns);
    grid->width = grid->n + spare + grid->shift;
    if (!check_rows(grid))
        return false;
    if ((grid->heading && grid->lead > 0) || grid->n >= 4 || has_diagonal(grid, grid->lead, true))
        return true;
    if (grid->n == 1)
        return fail_unknown(grid->columns);
    table_enter(grid->table, grid->heading ? grid->heading : grid->rows);
    return scan_fail(grid->table->scanner,
                     "this could be a matrix or a list of points, and the line has %s; give a "
                     "matrix names in its first row and column, and points the heading x,y,z or "
                     "--columns x=1,y=2,z=3",
                     list_cells(grid->heading ? grid->heading : grid->rows).text);
}
