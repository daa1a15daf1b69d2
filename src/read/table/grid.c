/* A table with no columns of coordinates: a matrix, whose first row and column may hold names, or
 * bare pairs. */
#include "base/text.h"
#include "model/plan.h"
#include "read/table/table.h"
#include "read/tsplib/instance.h"

#define ASK_FOR_HEADING                                                                            \
    "give places a heading with latitude and longitude, or x and y; make a matrix square, with "   \
    "names in its first row and column"

enum content { MISSING, NUMBER, WORDS };

struct grid {
    struct table *table;
    const struct row *heading; /* or NULL */
    const struct row *rows;
    int n;
    int lead;       /* columns before the costs: an index, and names */
    int *vertex_at; /* by column of costs */
};

static enum content content_of(const char *cell, struct number *number) {
    static const char *const missing[] = {"", "NA", "N/A", "#N/A", "NaN", "null", "None", "-"};
    if (number_parse(cell, number))
        return number->is_infinite ? MISSING : NUMBER;
    *number = (struct number){.is_infinite = true};
    for (int i = 0; i < COUNT_OF(missing); i++)
        if (text_same(cell, missing[i]))
            return MISSING;
    return WORDS;
}

static bool holds(const char *cell, enum content content) {
    return content_of(cell, &(struct number){0}) == content;
}

static int count_cells(const struct row *row, enum content content) {
    int count = 0;
    char *cell = row->cells;
    for (int i = 0; i < row->used; i++, cell = next_cell(cell))
        count += holds(cell, content);
    return count;
}

static bool is_value(const char *cell, int value) {
    struct number number;
    return content_of(cell, &number) == NUMBER && number_places(number) == 0 &&
           number_scaled(number, 0) == value;
}

/* A title has words, and is far shorter than the rows of costs, or has a heading below it. A lone
 * number is the dimension. */
static bool is_title(const struct table *table, int index) {
    const struct row *row = &table->rows[index];
    if (index + 2 >= table->row_count)
        return false;
    if (row->used == 1)
        return holds(row->cells, WORDS) || is_value(row->cells, table->row_count - index - 1);
    return holds(row->cells, WORDS) &&
           (count_cells(row, NUMBER) == 0 && count_cells(row + 1, NUMBER) == 0 &&
            count_cells(row + 1, WORDS) > 1);
}

/* Whether cells count up from 0 or 1, as pandas and R number rows and columns. */
static bool is_counter(const char *cell, int place, int *origin) {
    cell += *cell == 'V' || *cell == 'X';
    if (place == 0)
        *origin = is_value(cell, 1);
    return is_value(cell, *origin + place);
}

static bool column_counts(const struct row *rows, int n, int column) {
    int origin, i = 0;
    while (i < n && is_counter(row_cell(&rows[i], column), i, &origin))
        i++;
    return i == n;
}

static bool cells_count(char *cell, int n) {
    int origin, i = 0;
    for (; i < n && is_counter(cell, i, &origin); i++)
        cell = next_cell(cell);
    return i == n;
}

static bool has_diagonal(const struct grid *grid, bool may_be_zero) {
    for (int i = 0; i < grid->n; i++) {
        const char *cell = row_cell(&grid->rows[i], grid->lead + i);
        if (!holds(cell, MISSING) && !(may_be_zero && is_value(cell, 0)))
            return false;
    }
    return true;
}

/* With an empty corner, the first row may hold numbers for names, or the costs beside an empty
 * diagonal. */
static bool find_heading(struct grid *grid) {
    const struct row *top = grid->rows;
    if (grid->n < 2)
        return true;
    bool has_heading = count_cells(top, WORDS) > count_cells(top + 1, WORDS);
    if (!has_heading && !*top->cells && top->used == grid->n) {
        has_heading = !has_diagonal(grid, false) || cells_count(next_cell(top->cells), grid->n - 1);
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

static bool has_row_labels(const struct grid *grid) {
    int longer = 0;
    for (int i = 0; i < grid->n; i++)
        longer += grid->rows[i].count > grid->n && grid->rows[i].used > grid->n;
    return holds(grid->rows->cells, WORDS) || (grid->heading && 2 * longer > grid->n);
}

static bool check_shape(struct grid *grid) {
    int n = grid->n, spare = grid->heading ? grid->heading->used - n : 0, fitting = 0;
    grid->lead = spare == 0 ? has_row_labels(grid) : spare;
    for (int i = 0; i < n; i++)
        fitting += grid->rows[i].count >= grid->lead + n && grid->rows[i].used <= grid->lead + n;
    if (n > PCBNB_MAX_VERTICES || spare < 0 || spare > 2 ||
        (spare == 2 && !column_counts(grid->rows, n, 0)) || 2 * fitting < n ||
        count_cells(grid->rows, WORDS) > grid->lead + 1)
        return scan_fail(grid->table->scanner, "this is no TSPLIB file, since it has no DIMENSION, "
                                               "and no square matrix; " ASK_FOR_HEADING);
    for (const struct row *row = grid->rows; row < grid->rows + n; row++) {
        table_enter(grid->table, row);
        if (row->count < grid->lead + n || row->used > grid->lead + n)
            return table_fail(grid->table, int_min(row->count, grid->lead + n),
                              "the row has %d costs, but the matrix has %d rows",
                              (row->count < grid->lead + n ? row->count : row->used) - grid->lead,
                              n);
    }
    table_enter(grid->table, grid->rows);
    return (grid->heading && grid->lead > 0) || n >= 4 || has_diagonal(grid, true) ||
           scan_fail(grid->table->scanner,
                     "this could be a matrix or a list of points; " ASK_FOR_HEADING);
}

static bool match_columns(struct grid *grid, char *cell) {
    const struct lexicon *names = &grid->table->problem->names;
    bool *is_matched;
    if (!ALLOCATE(&grid->table->scratch, is_matched, grid->n))
        return fail_memory(grid->table->scanner->error);
    table_enter(grid->table, grid->heading);
    for (int i = 0, column = grid->heading->used - grid->n; i < grid->n;
         i++, cell = next_cell(cell)) {
        int v = grid->vertex_at[i] = lexicon_find(names, cell);
        if (v < 0 || is_matched[v])
            return table_fail(grid->table, column + i,
                              v == NOT_FOUND ? "no row is named \"%.80s\""
                                             : "several rows or columns are named \"%.80s\"",
                              cell);
        is_matched[v] = true;
    }
    return true;
}

/* Where only the rows or only the columns are numbered, the others give the names. */
static bool read_names(struct grid *grid) {
    char *columns = grid->heading ? row_cell(grid->heading, grid->heading->used - grid->n) : NULL,
         *cell = columns;
    bool rows_count = grid->lead > 0 && column_counts(grid->rows, grid->n, grid->lead - 1),
         columns_count = columns && cells_count(columns, grid->n);
    bool by_rows =
        grid->lead > 0 &&
        !(rows_count && columns && count_cells(grid->heading, NUMBER) < grid->n && !columns_count);
    for (int v = 0; v < grid->n; v++) {
        grid->vertex_at[v] = v;
        if ((by_rows || cell) &&
            !table_add_name(grid->table, by_rows ? row_cell(&grid->rows[v], grid->lead - 1) : cell))
            return false;
        cell = cell ? next_cell(cell) : NULL;
    }
    bool are_numbered =
        columns_count && (rows_count || holds(row_cell(grid->rows, grid->lead - 1), WORDS));
    return !by_rows || !columns || are_numbered || match_columns(grid, columns);
}

static bool read_costs(struct grid *grid, struct instance *instance) {
    struct table *table = grid->table;
    struct limits *limits = table->scanner->source.input.limits;
    int64_t missing = 0;
    for (int v = 0; v < grid->n; v++) {
        char *text = row_cell(&grid->rows[v], grid->lead);
        table_enter(table, &grid->rows[v]);
        if (limits_reached(limits))
            return fail_unfinished(table->scanner->error, limits);
        instance->rows_begun = v + 1;
        for (int i = 0; i < grid->n; i++, text = next_cell(text)) {
            struct number number;
            if (grid->vertex_at[i] == v)
                continue;
            if (content_of(text, &number) == WORDS)
                return table_fail(table, grid->lead + i, "the cost \"%.40s\" is not a number",
                                  text);
            scan_note_mark(table->scanner, number);
            missing += number.is_infinite;
            if (!store_cost(instance, number,
                            &table->problem->matrix[cell(v, grid->n, grid->vertex_at[i])]))
                return false;
        }
    }
    if (missing > 0)
        table_remark(table, "%lld missing arc%s", (long long)missing, missing == 1 ? "" : "s");
    return true;
}

static bool is_sop(const problem_t *problem) {
    for (int v = 1; v < problem->n; v++)
        if (problem_arc(problem, v, 0) != -problem->unit ||
            problem_arc(problem, problem->n - 1, v - 1) != -problem->unit)
            return false;
    return problem->n > 1 && problem->names.count == 0;
}

static bool read_matrix_of(struct grid *grid) {
    struct table *table = grid->table;
    struct error *error = table->scanner->error;
    struct instance instance = {.scanner = table->scanner, .problem = table->problem};
    table_remark(table, "a matrix of %d vertices, from row to column", grid->n);
    if (!problem_set_size(table->problem, grid->n, error) ||
        !problem_allocate_matrix(table->problem, error) ||
        !ALLOCATE(&table->scratch, grid->vertex_at, grid->n))
        return fail_memory(error);
    if (!read_names(grid) || !read_costs(grid, &instance))
        return false;
    if ((instance.is_sop = instance.has_start = is_sop(table->problem)))
        table_remark(table, "an SOP, in which -1 gives the order");
    return finish_costs(&instance) && finish_clusters(&instance);
}

bool read_grid(struct table *table) {
    int first = 0, pairs = 0;
    while (first < MOST_TITLE_ROWS && is_title(table, first))
        first++;
    struct grid grid = {.table = table, .rows = table->rows + first, .n = table->row_count - first};
    for (int i = 0; i < grid.n; i++)
        pairs += grid.rows[i].used == 2 && count_cells(&grid.rows[i], NUMBER) == 2;
    if (2 * pairs > grid.n && count_cells(grid.rows, NUMBER) > 0 && *grid.rows->cells)
        return read_places(table, first, false);
    table_enter(table, grid.rows);
    if (!find_heading(&grid) || !check_shape(&grid) || !read_matrix_of(&grid))
        return false;
    table_skip_titles(table, first);
    return true;
}
