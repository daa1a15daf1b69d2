/* Works out a table's encoding and separator, and says what was understood. */
#include "read/table/table.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"
#include "read/code_page.h"
#include "read/read.h"

enum { SAMPLE_BYTES = 16384 };

static const char separators[] = "\t;|, ";

void table_remark(struct table *table, const char *format, ...) {
    char remark[NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    size_t used = strlen(table->remarks);
    snprintf(table->remarks + used, sizeof table->remarks - used, "%s%s", used ? "; " : "", remark);
}

void table_skip_titles(struct table *table, int first) {
    if (first > 0)
        table_remark(table, "a title above line %d", table->rows[first].line);
}

bool table_fail(struct table *table, int column, const char *format, ...) {
    char cause[2 * NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return scan_fail(table->scanner, "column %d: %s", column + 1, cause);
}

bool table_add_name(struct table *table, const char *name) {
    problem_t *problem = table->problem;
    struct name cut;
    text_clean(cut.text, sizeof cut.text, *name ? name : decimal(problem->names.count + 1, 0).text);
    return lexicon_add(&problem->names, &problem->arena, cut.text) ||
           fail_memory(table->scanner->error);
}

/* The heading of places among the first rows, or NONE. A matrix may name its vertices x and y too.
 */
static int find_heading(const struct table *table) {
    for (int i = 0; i < table->row_count && i <= MOST_TITLE_ROWS; i++) {
        const struct row *row = &table->rows[i];
        if (is_places_heading(row))
            return i + 1 < table->row_count && *row[1].cells &&
                           strcmp(row[1].cells, row_cell(row, 1)) == 0
                       ? NONE
                       : i;
    }
    return NONE;
}

/* Whether half of the rows have several cells, and spaces do not separate numbers within one. */
static bool splits_well(const struct table *table) {
    int split = 0;
    for (int index = 0; index < table->row_count; index++) {
        const struct row *row = &table->rows[index];
        char *cell = row->cells;
        for (int i = 0; i < row->used && row->used > 1 && table->separator != ';';
             i++, cell = next_cell(cell))
            if (strchr(cell, ' ') && !cell[strspn(cell, "0123456789+-., ")])
                return false;
        split += row->used > 1;
    }
    return split > 0 && 2 * split >= table->row_count;
}

static char choose_separator(struct table *table, const char *text) {
    char sample[SAMPLE_BYTES], fitting = 0;
    size_t length = strnlen(text, sizeof sample - 1);
    for (const char *separator = separators; *separator; separator++) {
        table->separator = *separator;
        COPY(sample, text, length);
        sample[length] = '\0';
        table_split(table, sample);
        if (find_heading(table) != NONE)
            return *separator;
        if (!fitting && splits_well(table))
            fitting = *separator;
    }
    return (char)(fitting ? fitting : ' ');
}

/* Returns the text as UTF-8, or NULL. */
static char *decode(struct table *table, char *text, const struct code_page **page) {
    struct arena *arena = &table->problem->arena;
    char *decoded;
    if (text_is_utf8(text))
        return text;
    *page = code_page_guess(text);
    if (ALLOCATE(arena, decoded, 3 * strlen(text) + 1))
        code_page_decode(*page, text, decoded);
    arena_free(arena, text);
    return decoded;
}

/* Blanks out a byte-order mark, Excel's line that names the separator, and NumPy's mark on a
 * heading. */
static void blank_preamble(char *text) {
    size_t length = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    if (strncmp(text + length, "sep=", 4) == 0 && text[length + 4])
        length += 5;
    else if (strncmp(text + length, "# ", 2) == 0)
        length++;
    memset(text, ' ', length);
}

static bool read_rows(struct table *table, char *text) {
    table->separator = choose_separator(table, text);
    const char *fault = table_split(table, text);
    if (fault || table->row_count == 0)
        return scan_fail(table->scanner, "%s", fault ? fault : "the file is empty");
    int heading = find_heading(table);
    return (heading != NONE ? read_places(table, heading + 1, true) : read_grid(table)) &&
           scan_commas_are_clear(table->scanner);
}

bool read_table(struct scanner *scanner, problem_t *problem, char *text) {
    const struct input *input = &scanner->source.input;
    struct table table = {
        .scanner = scanner, .problem = problem, .scratch.budget = input->limits->budget};
    const struct code_page *page = NULL;
    if (!(text = decode(&table, text, &page)))
        return fail_memory(scanner->error);
    problem->records.needs_mark =
        page || *text == '\xEF' || scanner->source.encoding != ENCODING_BYTES;
    blank_preamble(text);
    bool is_read = read_rows(&table, text);
    problem->records.separator = (char)(table.separator == ' ' ? ',' : table.separator);
    problem->records.has_decimal_comma = scanner->comma_line > 0;
    if (scanner->comma_line)
        table_remark(&table, "decimal commas");
    if (page)
        table_remark(&table, "read as %s", page->name);
    if (is_read)
        notify(input->notices, "%s: %s", input->name, table.remarks);
    if (!problem->records.cells)
        arena_free(&problem->arena, text);
    arena_release(&table.scratch);
    return is_read;
}
