/* Finds the row that heads a table of places or arcs, below any title. */
#include "io/table/columns.h"

static int searched_rows(const struct table *table) {
    return int_min(table->row_count, MOST_TITLE_ROWS + 1);
}

static bool has_cell_after(const struct row *row, int column, const char *text) {
    char *cell = row->cells;
    for (int i = 0; *text && i < row->used; i++, cell = next_cell(cell))
        if (i > column && strcmp(cell, text) == 0)
            return true;
    return false;
}

/* A matrix may name its vertices X and Y, or Long Beach, or by their positions. Then those names
 * also stand in the first or second column of its rows. */
static bool has_row_labels_in(const struct table *table, const struct row *top) {
    int rows = int_min((int)(table->rows + table->row_count - top) - 1, SURVEYED_ROWS);
    for (int lead = 0; lead < 2 && rows > 1; lead++) {
        /* R leaves out the corner, so its heading is shorter than the rows. */
        int corner = lead - (top[1].count > top->count), i = 1;
        while (i <= rows && has_cell_after(top, corner, row_cell(top + i, lead)))
            i++;
        if (i > rows)
            return true;
    }
    return false;
}

/* A matrix with no labels on its rows is square, and has zeros on its diagonal. */
static bool is_above_diagonal(const struct columns *columns) {
    int width = columns->heading->used, rows = int_min(width, SURVEYED_ROWS);
    if (width < 3 || int_min(columns->row_count, SURVEYED_ROWS) != rows)
        return false;
    for (int i = 0; i < rows; i++) {
        struct number number;
        if (!number_parse(row_cell(&columns->rows[i], i), &number) || number.digits != 0)
            return false;
    }
    return true;
}

/* Whether its heading leaves no doubt. */
static bool is_named(const struct columns *columns, enum role role) {
    return columns->choices[role].kind == BY_HEADING ||
           columns->survey[columns->of[role]].words.exact == role;
}

/* Whether the heading of that column is also the name of a row. */
static bool labels_a_row(const struct columns *columns) {
    const char *heading = columns->survey[columns->of[first_role(columns)]].heading;
    for (int i = 0; i < 2 * int_min(columns->row_count, MOST_COLUMNS); i++)
        if (strcmp(row_cell(&columns->rows[i / 2], i % 2), heading) == 0)
            return true;
    return false;
}

/* A quick test that spares most rows the survey of all cells below them. */
static bool may_be_heading(const struct columns *columns, const struct row *row) {
    bool has_choice = false, has_word = false;
    for (enum role role = 0; role < ROLES; role++) {
        if (columns->choices[role].kind != BY_HEADING)
            continue;
        if (find_chosen(&columns->choices[role], row, 0, row->used) == NOT_FOUND)
            return false;
        has_choice = true;
    }
    char *cell = row->cells;
    for (int i = 0; i < row->used && !has_word && !has_choice; i++, cell = next_cell(cell)) {
        struct heading_words words = read_heading(cell);
        has_word = words.rank[LATITUDE] || words.rank[X] || words.rank[FROM];
    }
    return has_choice || (has_word && row->used > 1);
}

/* Whether the row has a number or position in a column of coordinates or costs. */
static bool has_value(const struct columns *columns, const struct row *row, int shift) {
    enum role first = first_role(columns);
    for (enum role role = first; role <= (first == COST ? COST : first + 1); role++) {
        const char *text = row_cell(row, columns->of[role] - shift);
        if (role == COST ? *text && parse_quantity(text, &(struct quantity){0}) != WORDS
                         : parse_angle(text, &(struct angle){0}) || is_surely_position(text))
            return true;
    }
    return false;
}

/* A title can have the words of a heading, but it does not have values right below them. A heading
 * above a broken row is the second choice, so that the error names that row. */
bool find_columns_by_heading(struct columns *columns) {
    const struct table *table = columns->table;
    const struct row *second_choice = NULL;
    for (const struct row *row = table->rows; row < table->rows + searched_rows(table); row++) {
        if (row->used > MOST_COLUMNS || !may_be_heading(columns, row) ||
            !assign_roles(columns, row, row + 1))
            continue;
        bool is_sure = is_named(columns, first_role(columns));
        if (has_row_labels_in(table, row) && (!is_sure || labels_a_row(columns)))
            break;
        if (!is_sure && (has_value(columns, row, columns->shift) || is_above_diagonal(columns)))
            continue;
        if (columns->row_count == 0 || has_value(columns, row + 1, 0))
            return true;
        if (!second_choice && (table->separator != ' ' || row[1].count >= row->used))
            second_choice = row;
    }
    columns->kind = UNKNOWN;
    return second_choice && assign_roles(columns, second_choice, second_choice + 1);
}

static bool may_be_first(const struct columns *columns, const struct row *row) {
    for (enum role role = 0; role <= TO; role++)
        if (columns->choices[role].kind == BY_NUMBER)
            return true;
    /* With the wrong separator, a whole line such as 1.5,2.5 is one cell. */
    if (row->used == 1 && !(row->source && *row->source == '"') &&
        !row->cells[strspn(row->cells, "0123456789+-.,; eE")])
        return false;
    char *cell = row->cells;
    for (int i = 0; i < row->used; i++, cell = next_cell(cell))
        if (is_surely_position(cell))
            return true;
    return false;
}

/* As pandas heads columns that have no names. */
static bool counts_columns(const struct row *row) {
    char *cell = row->cells + !*row->cells;
    int count = row->used - !*row->cells, i = 0;
    for (struct number number;
         i < count && number_parse(cell, &number) && !number.mark && number_scaled(number, 0) == i;)
        i++, cell = next_cell(cell);
    return i == count && count > 2;
}

/* Above the first row that has values, the heading is the first that is as long. Without one, only
 * rows of a single cell are a title. */
static bool assign_with_heading(struct columns *columns, const struct row *valued) {
    const struct row *top = columns->table->rows, *heading = top, *first = top;
    while (heading < valued && heading->used < valued->used)
        heading++;
    if (heading < valued ||
        (columns->row_count > 1 && counts_columns(valued) && columns->kind != ARCS))
        return assign_roles(columns, heading, heading + 1);
    while (first < valued && first->used == 1)
        first++;
    return assign_roles(columns, NULL, first);
}

bool find_columns_by_content(struct columns *columns) {
    const struct table *table = columns->table;
    for (const struct row *row = table->rows; row < table->rows + searched_rows(table); row++) {
        if (row->used > MOST_COLUMNS || !may_be_first(columns, row))
            continue;
        if (!is_chosen(&columns->choices[X]) && !is_chosen(&columns->choices[LATITUDE]) &&
            has_row_labels_in(table, row))
            break;
        if (!assign_roles(columns, NULL, row) || !has_value(columns, row, 0))
            continue;
        if (!assign_with_heading(columns, row))
            return false;
        if (is_chosen(&columns->choices[first_role(columns)]) || !columns->heading ||
            !has_row_labels_in(table, columns->heading))
            return true;
        break;
    }
    columns->kind = UNKNOWN;
    return false;
}

bool check_heading(const struct columns *columns) {
    struct table *table = columns->table;
    enum role role = first_role(columns);
    if (!columns->heading || columns->kind == ARCS)
        return true;
    table_enter(table, columns->heading);
    if (columns->choices[role].kind == BY_NUMBER && counts_columns(columns->heading) &&
        *columns->heading->cells && columns->row_count > 0 && is_digit(*columns->rows->cells) &&
        !strpbrk(row_cell(columns->rows, columns->of[role]), ".,"))
        return table_doubt(
            table, 0,
            "this row counts from 0, as a heading does; if it is a place, put a heading above it");
    return is_chosen(&columns->choices[role]) || !has_row_labels_in(table, columns->heading) ||
           table_fail(table, columns->of[role],
                      "there are both coordinates and a matrix; give --columns %s= for the costs "
                      "in the matrix, or --columns %s=%s for distances",
                      role_key(role), role_key(role),
                      column_as_choice(columns, columns->of[role]).text);
}
