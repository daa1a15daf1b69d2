/* Splits text into rows and cells, with quotes as in RFC 4180. */
#include "base/text.h"
#include "read/table/table.h"

enum { MOST_CELLS = PCBNB_MAX_VERTICES + 100, BAD_QUOTE = '"' };

/* Cells only shrink, so `to` never passes `from`. */
struct cutter {
    char *from, *to;
    char separator;
    int line;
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

/* Two stray quotes could swallow the rows between them, so those must make a whole cell. */
static bool copy_quoted(struct cutter *cutter) {
    int line = cutter->line;
    for (cutter->from++; *cutter->from != '"' || *++cutter->from == '"'; cutter->from++) {
        char c = *cutter->from;
        if (!c)
            return false;
        cutter->line += c == '\n' || (c == '\r' && cutter->from[1] != '\n');
        *cutter->to++ = (char)(c == '\n' || c == '\r' ? ' ' : c);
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
    if (*cutter->from == '"' && !copy_quoted(cutter))
        return BAD_QUOTE;
    while (!at_cell_end(cutter))
        *cutter->to++ = *cutter->from++;
    char end = take_cell_end(cutter);
    *cutter->to = '\0';
    cutter->to = cell + tidy(cell, (size_t)(cutter->to - cell)) + 1;
    return end;
}

static char take_row(struct cutter *cutter, struct row *row) {
    char end;
    *row = (struct row){.cells = cutter->to, .line = cutter->line};
    do {
        const char *cell = cutter->to;
        end = take_cell(cutter);
        row->count++;
        row->used = *cell ? row->count : row->used;
    } while (end == cutter->separator && row->count <= MOST_CELLS);
    return end;
}

const char *table_split(struct table *table, char *text) {
    struct cutter cutter = {.separator = table->separator, .line = 1};
    cutter.from = cutter.to = text;
    table->row_count = 0;
    for (char end = '\n'; end;) {
        struct row row;
        end = take_row(&cutter, &row);
        table->scanner->token_line = row.line;
        if (end == BAD_QUOTE)
            return "a quote is opened, but not closed";
        if (row.count > MOST_CELLS)
            return "the row has more than 30,000 cells";
        if (row.used == 0)
            continue;
        if (table->row_count > PCBNB_MAX_VERTICES + MOST_TITLE_ROWS)
            return "the table has more than 30,000 rows";
        if (!RESERVE(&table->scratch, table->rows, table->row_count + 1)) {
            fail_memory(table->scanner->error);
            return "there is no memory";
        }
        table->rows[table->row_count++] = row;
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
