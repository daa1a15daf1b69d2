/* Splits text into rows and cells, with quotes as in RFC 4180. */
#include "base/text.h"
#include "model/plan.h"
#include "read/table/table.h"

enum { MOST_CELLS = PCBNB_MAX_VERTICES + 100, BAD_QUOTE = '"', ROWS_BETWEEN_POLLS = 256 };

struct cutter {
    const char *from;
    char *to;
    char separator;
    int line;
    const struct code_page *page; /* to decode, or NULL */
    bool is_verbatim;             /* cells keep their line breaks, and all that is in quotes */
};

static bool is_blank(const struct cutter *cutter, char c) {
    return c == ' ' || c == '\x1A' || (c == '\t' && cutter->separator != '\t');
}

static bool at_cell_end(const struct cutter *cutter) {
    char c = *cutter->from;
    return !c || c == '\n' || c == '\r' || c == cutter->separator ||
           (cutter->separator == ' ' && c == '\t');
}

static void skip_blanks(struct cutter *cutter) {
    while (is_blank(cutter, *cutter->from))
        cutter->from++;
}

static inline void put_byte(struct cutter *cutter, char c) {
    if (cutter->page && c & 0x80)
        cutter->to += text_encode(cutter->to, cutter->page->upper_half[c & 0x7F]);
    else
        *cutter->to++ = c;
}

/* Two stray quotes could swallow the rows between them, so those must make a whole cell. */
static bool copy_quoted(struct cutter *cutter) {
    int line = cutter->line;
    for (cutter->from++; *cutter->from != '"' || *++cutter->from == '"'; cutter->from++) {
        char c = *cutter->from;
        if (!c)
            return false;
        cutter->line += c == '\n' || (c == '\r' && cutter->from[1] != '\n');
        put_byte(cutter, (char)((c == '\n' || c == '\r') && !cutter->is_verbatim ? ' ' : c));
    }
    return cutter->line == line || at_cell_end(cutter);
}

/* Returns the separator, a line feed, or 0 at the end. */
static char take_cell_end(struct cutter *cutter) {
    if (cutter->separator == ' ')
        skip_blanks(cutter);
    char c = *cutter->from;
    if (c != '\n' && c != '\r') {
        cutter->from += c == cutter->separator;
        return (char)(c ? cutter->separator : 0);
    }
    cutter->from += strncmp(cutter->from, "\r\r\n", 3) == 0 ? 3
                    : strncmp(cutter->from, "\r\n", 2) == 0 ? 2
                                                            : 1;
    cutter->line++;
    return '\n';
}

/* Of spaces, also no-break ones, and of control characters. Returns its new length. */
static size_t tidy(char *cell, size_t length) {
    bool is_plain = true;
    for (size_t i = 0; i < length; i++)
        is_plain &= cell[i] > ' ' && cell[i] < 0x7F;
    if (is_plain)
        return length;
    for (size_t cut; (cut = length > 0 && strchr(" \t\x1A", cell[length - 1])          ? 1
                            : length > 1 && strcmp(cell + length - 2, "\xC2\xA0") == 0 ? 2
                                                                                       : 0);)
        cell[length -= cut] = '\0';
    const char *start = cell;
    while (*start == ' ' || strncmp(start, "\xC2\xA0", 2) == 0)
        start += *start == ' ' ? 1 : 2;
    text_clean(cell, length + 1, start);
    return strlen(cell);
}

static char take_cell(struct cutter *cutter) {
    char *cell = cutter->to;
    skip_blanks(cutter);
    if (*cutter->from == '"' && !copy_quoted(cutter)) {
        *cell = '\0';
        return BAD_QUOTE;
    }
    const char *unquoted = cutter->to;
    while (!at_cell_end(cutter))
        put_byte(cutter, *cutter->from++);
    while (cutter->to > unquoted && is_blank(cutter, cutter->to[-1]))
        cutter->to--;
    *cutter->to = '\0';
    size_t length = (size_t)(cutter->to - cell);
    cutter->to = cell + (cutter->is_verbatim ? length : tidy(cell, length)) + 1;
    return take_cell_end(cutter);
}

static char take_row(struct cutter *cutter, struct row *row) {
    char end;
    *row = (struct row){.cells = cutter->to, .source = cutter->from, .line = cutter->line};
    do {
        const char *cell = cutter->to;
        end = take_cell(cutter);
        row->count++;
        row->used = *cell ? row->count : row->used;
    } while (end == cutter->separator && row->count <= MOST_CELLS);
    return end;
}

bool table_add_row(struct table *table, const struct row *row) {
    struct limits *limits = table->scanner->source.input.limits;
    if (!RESERVE(&table->scratch, table->rows, table->row_count + 1))
        return fail_memory(table->scanner->error);
    table->rows[table->row_count++] = *row;
    return table->row_count % ROWS_BETWEEN_POLLS != 0 || !limits_reached(limits) ||
           fail_unfinished(table->scanner->error, limits);
}

const char *table_split(struct table *table, int most) {
    struct cutter cutter = {table->text, table->cells, table->separator, 1, table->page, false};
    table->row_count = 0;
    for (char end = '\n'; end && table->row_count < most;) {
        struct row row;
        end = take_row(&cutter, &row);
        table->scanner->token_line = row.line;
        if (end == BAD_QUOTE)
            return "a quote is opened, but not closed";
        if (row.count > MOST_CELLS)
            return "the row has more than 30,000 cells";
        if (row.used > 0 && !table_add_row(table, &row))
            return "the reading has stopped";
    }
    return NULL;
}

char *row_cell(const struct row *row, int column) {
    char *cell = row->cells;
    if (column < 0 || column >= row->count)
        return cell + strlen(cell);
    while (column-- > 0)
        cell = next_cell(cell);
    return cell;
}

/* Cuts the row from the file's text again. The cells last until the next call. */
static bool cut_verbatim(struct table *table, struct row *row, const char *end) {
    if (!RESERVE(&table->scratch, table->verbatim, end - row->source + 2))
        return false;
    struct cutter cutter = {row->source, table->verbatim, table->separator, row->line, NULL, true};
    take_row(&cutter, row);
    return true;
}

bool table_copy_verbatim(struct table *table, const struct row *row, int first, int count,
                         char **copies) {
    struct row verbatim = *row;
    bool is_last = row + 1 == table->rows + table->row_count;
    if (row->source &&
        !cut_verbatim(table, &verbatim, is_last ? strchr(row->source, '\0') : row[1].source))
        return fail_memory(table->scanner->error);
    int from = int_max(first, 0), to = int_min(first + count, verbatim.count);
    char *start = row_cell(&verbatim, from), *end = start, *copy;
    for (int i = from; i < to; i++)
        end = next_cell(end);
    if (!ALLOCATE(&table->problem->arena, copy, end - start + 1))
        return fail_memory(table->scanner->error);
    COPY(copy, start, end - start);
    char *empty = copy + (end - start);
    for (int i = first; i < first + count; i++) {
        copies[i - first] = i >= from && i < to ? copy : empty;
        copy = i >= from && i < to ? next_cell(copy) : copy;
    }
    return true;
}
