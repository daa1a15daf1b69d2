/* A table whose columns have no roles: a matrix with its labels, or bare pairs of x and y. */
#include "io/table/grid.h"

static char *heading_of(const struct grid *grid, int column) {
    return grid->heading ? row_cell(grid->heading, column - grid->shift) : "";
}

static int count_in_column(const struct grid *grid, int column, enum content content) {
    int count = 0;
    for (int i = 0; i < grid->n; i++)
        count += grid_content(grid, row_cell(&grid->rows[i], column)) == content;
    return count;
}

/* The user's choice, or the key, unless that holds numbers and another column of the lead words. */
static bool find_name_column(const struct grid *grid, int *column) {
    const struct choice *choice = &grid->columns->choices[NAME];
    if (is_chosen(choice)) {
        *column = find_chosen(choice, grid->heading, grid->shift, grid->width);
        return *column >= 0 || fail_choice(grid->columns, NAME,
                                           grid->heading ? grid->heading : grid->rows, *column);
    }
    *column = grid->key;
    for (int c = 0; c < grid->lead && count_in_column(grid, *column, WORDS) == 0; c++)
        if (2 * count_in_column(grid, c, WORDS) > grid->n)
            *column = c;
    return true;
}

/* From a column, or from the heading for NONE. */
static bool add_names(const struct grid *grid, int column) {
    char *cell = heading_of(grid, grid->lead);
    for (int v = 0; v < grid->n; v++, cell = column == NONE ? next_cell(cell) : cell)
        if (!table_add_name(grid->table, column == NONE ? cell : row_cell(&grid->rows[v], column)))
            return false;
    return true;
}

static bool are_in_one_order(const struct grid *grid) {
    char *cell = heading_of(grid, grid->lead);
    int v = 0;
    for (; v < grid->n && strcmp(cell, row_cell(&grid->rows[v], grid->key)) == 0; v++)
        cell = next_cell(cell);
    return v == grid->n;
}

static bool match_columns(struct grid *grid) {
    struct table *table = grid->table;
    struct lexicon labels = {0};
    bool *is_matched;
    if (!ALLOCATE(&table->scratch, is_matched, grid->n))
        return fail_memory(table->scanner->error);
    for (int v = 0; v < grid->n; v++) {
        const char *label = row_cell(&grid->rows[v], grid->key);
        if (!lexicon_add(&labels, &table->scratch, *label ? label : decimal(v + 1, 0).text))
            return fail_memory(table->scanner->error);
    }
    table_enter(table, grid->heading);
    char *cell = heading_of(grid, grid->lead);
    for (int i = 0; i < grid->n; i++, cell = next_cell(cell)) {
        int v = grid->vertex_at[i] = lexicon_find(&labels, cell);
        if (v == NOT_FOUND && i == 0 && grid->shift && !has_diagonal(grid, grid->lead, true))
            return fail_unknown(grid->columns);
        if (v < 0 || is_matched[v])
            return table_fail(
                table, grid->lead - grid->shift + i,
                v == NOT_FOUND ? "no row is named \"%.80s\"; give a matrix the same names in its "
                                 "first row and column, and any other table --columns"
                               : "several rows or columns are named \"%.80s\"; rename one, or "
                                 "put rows and columns in one order",
                cell);
        is_matched[v] = true;
    }
    return true;
}

/* A spare column of numbers may be that of a vertex whose row is missing, unless it is headed as an
 * id, or as a coordinate that the user has turned off. */
static bool check_spare_columns(const struct grid *grid, int name_column) {
    const struct choice *choices = grid->columns->choices;
    bool has_coordinates = false;
    for (enum role role = LATITUDE; role <= Y; role++)
        has_coordinates |= choices[role].kind == TURNED_OFF;
    table_enter(grid->table, grid->heading ? grid->heading : grid->rows);
    for (int c = 0; c < grid->width; c++) {
        if ((c >= grid->lead && c < grid->lead + grid->n) || c == grid->key || c == name_column ||
            (c < grid->lead && column_counts(grid, c)) ||
            count_in_column(grid, c, BLANK) == grid->n)
            continue;
        enum role role = read_heading(heading_of(grid, c)).exact;
        if (count_in_column(grid, c, NUMBER) > count_in_column(grid, c, WORDS) && role != NAME &&
            !(role <= Z && has_coordinates) &&
            !table_doubt(grid->table, c,
                         "\"%.60s\" has numbers but no row; add its row, or delete the column",
                         heading_of(grid, c)))
            return false;
        table_remark(grid->table, "column %d, \"%.40s\", is not used", c + 1, heading_of(grid, c));
    }
    return true;
}

/* A few places with as many columns make a square too, but one with no constant diagonal. */
static bool check_diagonal(const struct grid *grid) {
    enum { MOST_FIELDS = 12 };
    const char *first = row_cell(grid->rows, grid->lead);
    int i = 1;
    while (i < grid->n && strcmp(first, row_cell(&grid->rows[i], grid->lead + i)) == 0)
        i++;
    table_enter(grid->table, grid->heading ? grid->heading : grid->rows);
    return i == grid->n || grid->n > MOST_FIELDS || has_diagonal(grid, grid->lead, true) ||
           table_doubt(grid->table, grid->lead - grid->shift,
                       "the table is square, but its diagonal is not that of a matrix; if it lists "
                       "places, name their columns with --columns");
}

/* Names the vertices, sets vertex_at, and says which columns are left out. Where only the rows or
 * only the columns are numbered, the others give the names. */
static bool read_labels(struct grid *grid) {
    bool has_labels = grid->lead > 0, rows_count = has_labels && column_counts(grid, grid->key),
         columns_count = grid->heading && cells_count(heading_of(grid, grid->lead), grid->n);
    bool heading_names =
        grid->heading && (!has_labels || (rows_count && !columns_count &&
                                          count_content(grid, grid->heading, NUMBER) < grid->n));
    int column = NONE;
    if ((!heading_names || is_chosen(&grid->columns->choices[NAME])) &&
        !find_name_column(grid, &column))
        return false;
    if (grid->columns->choices[NAME].kind != TURNED_OFF && (column != NONE || grid->heading) &&
        !add_names(grid, column))
        return false;
    if (grid->lead > 1 && column != NONE)
        table_remark(grid->table, "names from column %d", column + 1);
    for (int v = 0; v < grid->n; v++)
        grid->vertex_at[v] = v;
    bool are_numbered =
        columns_count &&
        (rows_count || grid_content(grid, row_cell(grid->rows, grid->key)) == WORDS);
    if (grid->heading && !heading_names && !are_numbered && !are_in_one_order(grid) &&
        !match_columns(grid))
        return false;
    return (((grid->heading || has_labels) && (!heading_names || columns_count)) ||
            check_diagonal(grid)) &&
           check_spare_columns(grid, column);
}

/* Whether most numbers have a unit, leaving aside zeros and the first row and column. */
static bool has_units(const struct table *table) {
    int balance = 0;
    for (int i = int_max(table->row_count - SURVEYED_ROWS, 1); i < table->row_count; i++) {
        char *cell = next_cell(table->rows[i].cells);
        for (int c = 1; c < table->rows[i].used; c++, cell = next_cell(cell)) {
            struct quantity cost;
            if (parse_quantity(cell, &cost) == NUMBER && cost.number.digits != 0)
                balance += *cost.unit ? 1 : -1;
        }
    }
    return balance > 0;
}

/* A title has words, and is far shorter than the rows of costs, or has a heading below it. A lone
 * number is the dimension. */
static bool is_title(const struct grid *grid) {
    const struct row *row = grid->rows;
    if (grid->n < 3)
        return false;
    if (count_content(grid, row, BLANK) == row->used - 1 && count_content(grid, row, WORDS) == 1)
        return true;
    if (row->used == 1)
        return is_value(row->cells, grid->n - 1);
    return grid_content(grid, row->cells) == WORDS &&
           (count_content(grid, row, NUMBER) == 0 || 2 * row->used <= row[1].used) &&
           count_content(grid, row + 1, NUMBER) == 0 && count_content(grid, row + 1, WORDS) > 1;
}

/* Two lists of two numbers are a matrix if they have its diagonal. */
static bool are_pairs(const struct grid *grid) {
    int pairs = 0;
    for (const struct row *row = grid->rows; row < grid->rows + grid->n; row++)
        pairs += row->used == 2 && count_content(grid, row, NUMBER) == 2;
    return 2 * pairs > grid->n && count_content(grid, grid->rows, NUMBER) > 0 &&
           *grid->rows->cells &&
           !(grid->n == 2 && !grid->rows->source && has_diagonal(grid, 0, true));
}

static bool read_pairs(struct columns *columns, const struct row *first) {
    assign_roles(columns, NULL, first);
    columns->kind = ON_PLANE;
    columns->count = 2;
    columns->of[X] = 0;
    columns->of[Y] = 1;
    return check_columns(columns) && read_places(columns);
}

static bool read_rows(const struct grid *grid) {
    struct table *table = grid->table;
    for (int v = 0; v < grid->n; v++) {
        const struct row *row = &grid->rows[v];
        char *text = row_cell(row, grid->lead);
        table_enter(table, row);
        if (!scan_may_go_on(table->scanner))
            return false;
        for (int i = 0; i < int_min(grid->n, row->used - grid->lead); i++, text = next_cell(text)) {
            struct number number;
            if (grid->vertex_at[i] != v) {
                if (!costs_read(table, v, grid->vertex_at[i], grid->lead + i, text))
                    return false;
            } else if (number_parse(text, &number) && number.digits == 0 && number.exponent == -3) {
                /* The diagonal is no cost, but a 0.000 there shows what the mark in 1.200 is. */
                note_spelling(table, grid->lead + i, text, number);
            }
        }
    }
    return true;
}

/* With no names to check it by, a triangle that lacks its diagonal could have lost a whole row. */
static bool complete_triangle(const struct grid *grid) {
    if ((grid->table->lower.given == 0) == (grid->table->upper.given == 0))
        return true;
    table_enter(grid->table, grid->rows);
    if (!grid->heading && !has_diagonal(grid, grid->lead, true))
        return table_fail(grid->table, grid->lead,
                          "half of the matrix is empty, but it has no diagonal of zeros; add "
                          "that, or a heading of names");
    table_remark(grid->table, "symmetric, since the %s triangle is empty",
                 grid->table->lower.given == 0 ? "lower" : "upper");
    return costs_mirror(grid->table, COST_INF);
}

/* The last column holds the sums of the rows, or is named so, or is the only one with a diagonal.
 */
static bool has_totals(const struct grid *grid) {
    const problem_t *problem = grid->table->problem;
    struct grid inner = *grid;
    int last = --inner.n;
    bool are_sums = last > 2;
    for (int u = 0; u < last && are_sums; u++) {
        cost_t sum = 0;
        for (int v = 0; v < last; v++)
            sum += problem_arc(problem, u, v) == COST_INF ? 0 : problem_arc(problem, u, v);
        are_sums = sum > 0 && sum == problem_arc(problem, u, last);
    }
    return are_sums || names_total(vertex_name(problem, last).text) ||
           (last > 2 && has_diagonal(&inner, grid->lead, true) &&
            !has_diagonal(grid, grid->lead, true));
}

/* Refuses a row and a column that are read as a vertex, but look like labels or like totals. */
static bool check_margins(const struct grid *grid) {
    table_enter(grid->table, grid->rows);
    if (grid->n > 3 && !grid->heading && grid->lead == 0 &&
        cells_count(grid->rows->cells, grid->n) && column_counts(grid, 0))
        return table_doubt(
            grid->table, 0,
            "the first row and column count up; if they are labels, leave this cell empty");
    table_enter(grid->table, &grid->rows[grid->n - 1]);
    return !has_totals(grid) ||
           table_doubt(grid->table, grid->lead + grid->n - 1,
                       "the last row and column look like totals; if so, delete them");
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
    table_remark(table, "a matrix of %d vertices, from row to column", grid->n);
    if (!problem_set_size(table->problem, grid->n, error) ||
        !ALLOCATE(&table->scratch, grid->vertex_at, grid->n))
        return fail_memory(error);
    if (!read_labels(grid) || !costs_begin(table) || !read_rows(grid))
        return false;
    if ((table->instance.is_sop = table->instance.has_start = is_sop(table->problem)))
        table_remark(table, "an SOP, in which -1 gives the order");
    else if (!complete_triangle(grid))
        return false;
    if (!has_diagonal(grid, grid->lead, true))
        table_remark(table, "the diagonal is not used");
    return check_margins(grid) && costs_finish(table);
}

bool read_grid(struct columns *columns) {
    struct table *table = columns->table;
    struct grid grid = {.columns = columns,
                        .table = table,
                        .has_units = has_units(table),
                        .rows = table->rows,
                        .n = table->row_count};
    for (enum role role = 0; role < NAME; role++)
        if (is_chosen(&columns->choices[role]))
            return fail_unknown(columns);
    for (; grid.rows < table->rows + MOST_TITLE_ROWS && is_title(&grid); grid.n--)
        grid.rows++;
    const struct row *first = grid.rows, *end = grid.rows + grid.n;
    if (are_pairs(&grid))
        return read_pairs(columns, first);
    if (!find_shape(&grid) || !read_matrix_of(&grid))
        return false;
    table_remark_titles(table, first);
    if (grid.rows + grid.n < end)
        table_remark(table, "a footnote from line %d", grid.rows[grid.n].line);
    return true;
}
