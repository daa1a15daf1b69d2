/* Works out a table's separator, reads it by its kind, and says what was understood or is wrong. */
#include "io/table/columns.h"

#include <stdarg.h>
#include <stdio.h>

/* Enough for the longest title, and for more rows of cells than of title. */
enum { SAMPLE_ROWS = 2 * MOST_TITLE_ROWS + SURVEYED_ROWS };

static const char separators[] = "\t;|, ";

bool table_add_name(struct table *table, const char *name) {
    problem_t *problem = table->problem;
    int vertex = problem->names.count;
    struct name cut;
    text_clean(cut.text, sizeof cut.text, *name ? name : decimal(vertex + 1, 0).text);
    return lexicon_add(&problem->names, &problem->arena, cut.text) ||
           fail_memory(table->scanner->error);
}

/* Codes such as a and A may be two, but Mill and mill are one. Of two forms of an accent one is
 * rare, so most tables need no comparison of all names. */
bool table_find_name(struct table *table, int column, const struct lexicon *names, const char *name,
                     int *index) {
    if ((*index = lexicon_find(names, name)) >= 0)
        return text_length(name) > 2 || strcmp(name, names->words[*index]) == 0 ||
               table_doubt(
                   table, column,
                   "\"%s\" and \"%s\" would be one name; spell them alike, or more differently",
                   name, names->words[*index]);
    table->has_rare_form |= text_has_rare_form(name);
    for (int i = 0; i < names->count && table->has_rare_form; i++)
        if (text_may_be_same(name, names->words[i]))
            return table_doubt(
                table, column,
                "\"%.60s\" and \"%.60s\" may differ only in case or in how an accent "
                "is encoded; if they are one, spell them alike",
                name, names->words[i]);
    return !table->has_rare_form || scan_may_go_on(table->scanner);
}

/* Passes over Excel's line that names the separator, and NumPy's mark on a heading. */
static void take_preamble(struct table *table) {
    const char *text = table->file;
    bool is_quoted = *text == '"';
    const char *named = strncmp(text + is_quoted, "sep=", 4) == 0 ? text + is_quoted + 4 : "";
    table->text = text + (strncmp(text, "# ", 2) == 0);
    if (*named && strchr("\t;|, :^~", *named) && (!is_quoted || named[1] == '"')) {
        table->separator = *named;
        table->problem->records.names_separator = true;
        table->text = named + 1 + is_quoted;
    }
}

/* Whether spaces separate numbers within the cell, as in what commas leave of "1,5 2,5". */
static bool has_spaced_numbers(const struct table *table, const char *cell) {
    return table->separator != ';' && strchr(cell, ' ') && !cell[strspn(cell, "0123456789+-., ")] &&
           !strstr(cell, ", ") &&
           !(table->separator == '\t' && parse_number(cell, &(struct number){0}));
}

/* Whether half of the rows have several cells, and none of those should be split further. */
static bool splits_well(const struct table *table) {
    int split = 0;
    for (int index = 0; index < table->row_count; index++) {
        const struct row *row = &table->rows[index];
        char *cell = row->cells;
        for (int i = 0; i < row->used && row->used > 1; i++, cell = next_cell(cell))
            if (has_spaced_numbers(table, cell))
                return false;
        split += row->used > 1;
    }
    return split > 0 && 2 * split >= table->row_count;
}

/* Splits the first rows at each of the separators until `find` finds their columns. A title can
 * look like a heading when it is split at spaces, so it gives up on those once another separator
 * has split the rows well. That one is left in the table, or else the last. */
static bool try_separators(struct columns *columns, const char *list,
                           bool (*find)(struct columns *)) {
    struct table *table = columns->table;
    char fitting = 0;
    for (; *list && !(*list == ' ' && fitting); list++) {
        table->separator = *list;
        table_split(table, SAMPLE_ROWS);
        if (table->row_count > 0 && find(columns))
            return true;
        if (!fitting && splits_well(table))
            fitting = *list;
    }
    if (fitting)
        table->separator = fitting;
    return false;
}

static bool split_rows(struct columns *columns) {
    struct table *table = columns->table;
    const char *opening = find_nested_list(table->text, &table->scanner->line);
    if (opening) {
        table->separator = ',';
        return table_split_lists(table, opening);
    }
    const char named[] = {table->separator, '\0'}, *list = *named ? named : separators;
    if (!try_separators(columns, list, find_columns_by_heading))
        try_separators(columns, list, find_columns_by_content);
    int most = columns->kind == ARCS ? MOST_ARCS : PCBNB_MAX_VERTICES;
    const char *fault = table_split(table, most + MOST_TITLE_ROWS + 2);
    if (fault)
        return scan_fail(table->scanner, "%s", fault);
    /* A table whose headings are unknown may be a long list of arcs, and its headings the fault. */
    if (table->row_count > most + MOST_TITLE_ROWS + 1)
        return columns->kind == UNKNOWN && table->rows[MOST_TITLE_ROWS].used > 2
                   ? fail_unknown(columns)
                   : scan_fail(table->scanner, "the table has more than %s rows",
                               columns->kind == ARCS ? "25,000,000" : "30,000");
    return table->scanner->error->code == PCBNB_OK;
}

static bool read_rows(struct table *table) {
    struct choice choices[ROLES];
    struct columns columns = {.table = table, .choices = choices};
    if (!parse_choices(table->scanner->source.input.reading.columns, choices,
                       table->scanner->error))
        return false;
    if (!ALLOCATE(&table->scratch, columns.survey, MOST_COLUMNS + 1) ||
        !ALLOCATE(&table->problem->arena, table->cells, strlen(table->text) + 2))
        return fail_memory(table->scanner->error);
    if (!split_rows(&columns))
        return false;
    if (table->row_count == 0)
        return scan_fail(table->scanner, "the file is empty");
    if (!find_columns_by_heading(&columns) && !find_columns_by_content(&columns))
        return read_grid(&columns);
    return check_columns(&columns) && check_heading(&columns) &&
           (columns.kind == ARCS ? read_arcs(&columns) : read_places(&columns));
}

/* Columns that are not read may have the only decimals. */
static void settle_dialect(struct table *table) {
    struct records *records = &table->problem->records;
    const struct spellings *seen = &table->spellings;
    records->separator = (char)(table->separator == ' ' ? ',' : table->separator);
    records->has_decimal_comma |= seen->comma.line > 0;
    records->has_decimal_point |= seen->point.line > 0 || seen->doubtful_point.line > 0;
    for (int64_t i = 0; !records->has_decimal_point && !records->has_decimal_comma &&
                        i < cell(table->problem->n + 1, records->columns, 0);
         i++) {
        struct number number;
        records->has_decimal_point = number_parse(records->cells[i], &number) && number.mark == '.';
    }
    if (records->has_decimal_comma)
        table_remark(table, "decimal commas");
}

bool read_table(struct scanner *scanner, problem_t *problem, char *text) {
    const struct input *input = &scanner->source.input;
    struct table table = {
        .scanner = scanner, .problem = problem, .scratch.budget = input->limits->budget};
    table.file = text;
    take_preamble(&table);
    bool is_read = scan_is_valid(scanner, text) && read_rows(&table);
    if (is_read) {
        settle_dialect(&table);
        notify(input->notices, "%s: %s", input->name, table.remarks);
    }
    arena_free(&problem->arena, table.file);
    if (!problem->records.cells)
        arena_free(&problem->arena, table.cells);
    arena_release(&table.scratch);
    return is_read;
}

bool table_fail(struct table *table, int column, const char *format, ...) {
    char cause[4 * NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return scan_fail(table->scanner, "column %d: %s", column + 1, cause);
}

bool table_doubt(struct table *table, int column, const char *format, ...) {
    char cause[2 * NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return scan_doubt(table->scanner, "column %d: %s", column + 1, cause);
}

void table_remark(struct table *table, const char *format, ...) {
    char remark[2 * NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    size_t used = strlen(table->remarks);
    snprintf(table->remarks + used, sizeof table->remarks - used, "%s%s", used ? "; " : "", remark);
}

void table_remark_titles(struct table *table, const struct row *first) {
    if (first > table->rows)
        table_remark(table, "a title above line %d", first->line);
}

struct cell_list list_cells(const struct row *row) {
    enum { LONGEST_ITEM = 48 };
    struct cell_list list = {""};
    char *cell = row->cells;
    size_t used = 0;
    int i = 0;
    for (; i < row->used && used + 2 * (size_t)LONGEST_ITEM < sizeof list.text;
         i++, cell = next_cell(cell))
        used += (size_t)snprintf(list.text + used, LONGEST_ITEM, "%s\"%.40s\"", i > 0 ? ", " : "",
                                 cell);
    if (i < row->used)
        snprintf(list.text + used, LONGEST_ITEM, " and %d more", row->used - i);
    return list;
}
