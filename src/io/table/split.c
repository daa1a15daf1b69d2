/* Splits text into rows and cells: with quotes as in RFC 4180, or as Python, NumPy, JSON and C
 * write a list of lists. */
#include "io/table/table.h"

#define SPACES " \t\r\n"

enum { MOST_CELLS = PCBNB_MAX_VERTICES + 100, BAD_QUOTE = '"', ROWS_BETWEEN_POLLS = 256 };

struct cutter {
    const char *from;
    char *to;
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
        *cutter->to++ = c;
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
    cutter->from += line_end_length(cutter->from);
    cutter->line++;
    return '\n';
}

/* The length of the space at `text`, which may be a no-break one, or 0. */
static size_t space_at(const char *text) {
    return *text == ' ' || *text == '\t' || *text == '\x1A' || *text == '\r' || *text == '\n' ? 1
           : *text == '\xC2' && text[1] == '\xA0'                                             ? 2
                                                                                              : 0;
}

/* Returns its new end. */
static char *trim(char *cell, char *end) {
    char *start = cell;
    while (start < end && space_at(start))
        start += space_at(start);
    while (end > start && (space_at(end - 1) == 1 || (end > start + 1 && space_at(end - 2) == 2)))
        end -= space_at(end - 1) == 1 ? 1 : 2;
    return start == cell ? end
                         : (char *)memmove(cell, start, (size_t)(end - start)) + (end - start);
}

static char take_cell(struct cutter *cutter) {
    char *cell = cutter->to;
    skip_blanks(cutter);
    if (*cutter->from == '"' && !copy_quoted(cutter)) {
        *cell = '\0';
        return BAD_QUOTE;
    }
    while (!at_cell_end(cutter))
        *cutter->to++ = *cutter->from++;
    cutter->to = trim(cell, cutter->to);
    *cutter->to++ = '\0';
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

/* False, with the error set, if the memory or the time has run out. */
static bool add_row(struct table *table, const struct row *row) {
    if (!RESERVE(&table->scratch, table->rows, table->row_count + 1))
        return fail_memory(table->scanner->error);
    table->rows[table->row_count++] = *row;
    return table->row_count % ROWS_BETWEEN_POLLS != 0 || scan_may_go_on(table->scanner);
}

static bool is_markdown_rule(const char *line) {
    return strncmp(line + strspn(line, "|: "), "---", 3) == 0 &&
           strchr("\r\n", line[strspn(line, "|:- ")]);
}

const char *table_split(struct table *table, int most) {
    struct cutter cutter = {table->text, table->cells, table->separator, 1};
    table->row_count = 0;
    for (char end = '\n'; end && table->row_count < most;) {
        struct row row;
        end = take_row(&cutter, &row);
        table->scanner->token_line = row.line;
        if (end == BAD_QUOTE)
            return "a quote is opened, but not closed";
        if (row.count > MOST_CELLS)
            return "the row has more than 30,000 cells";
        bool is_rule = is_markdown_rule(row.source);
        if (row.used > 0 && !is_rule && !add_row(table, &row))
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

struct lists {
    struct table *table;
    const char *from;
    char *to;
};

/* Passes over spaces, line ends and # comments, and returns the next character. */
static char peek(const char **text, int *line) {
    for (;; ++*text) {
        if (**text == '#')
            *text += strcspn(*text, "\r\n");
        if (!**text || !strchr(SPACES, **text))
            return **text;
        *line += **text == '\n' || (**text == '\r' && (*text)[1] != '\n');
    }
}

const char *find_nested_list(const char *text, int *line) {
    peek(&text, line);
    const char *outer = text + strcspn(text, "[{,;|\t\r\n");
    if (*outer == '{' && outer[1] == '"')
        outer += 1 + strcspn(outer + 1, "[{,\r\n");
    if (*outer != '[' && *outer != '{')
        return NULL;
    const char *inner = outer + 1;
    char next = peek(&inner, &(int){0});
    return next == *outer || next == '(' ? outer : NULL;
}

static char peek_in(struct lists *lists) {
    struct scanner *scanner = lists->table->scanner;
    char next = peek(&lists->from, &scanner->line);
    scanner->token_line = scanner->line;
    return next;
}

static bool fail_unexpected(struct lists *lists, const char *expected) {
    struct scanner *scanner = lists->table->scanner;
    int length = (int)strcspn(lists->from, "\r\n");
    return *lists->from ? scan_fail(scanner, "expected %s, but found \"%.*s\"", expected,
                                    int_min(length, 40), lists->from)
                        : scan_fail(scanner, "expected %s, but the file ends", expected);
}

static bool take_item_of_list(struct lists *lists) {
    char quote[] = {*lists->from, '\r', '\n', '\0'};
    bool is_quoted = *quote == '"' || *quote == '\'';
    const char *start = lists->from + is_quoted;
    size_t length = strcspn(start, is_quoted ? quote : SPACES ",[](){}");
    if (is_quoted ? start[length] != *quote : length == 0)
        return fail_unexpected(lists, "a number or the end of the row");
    COPY(lists->to, start, length);
    lists->to[length] = '\0';
    lists->to = next_cell(lists->to);
    lists->from = start + length + is_quoted;
    return true;
}

static char closing_of(char opening) {
    return (char)(opening == '[' ? ']' : opening == '{' ? '}' : ')');
}

static bool take_list(struct lists *lists) {
    struct row row = {.cells = lists->to, .line = lists->table->scanner->line};
    if (!*lists->from || !strchr("[{(", *lists->from))
        return fail_unexpected(lists, "a row in brackets or the end of the list");
    for (char closing = closing_of(*lists->from++); peek_in(lists) != closing;) {
        const char *cell = lists->to;
        if (!take_item_of_list(lists))
            return false;
        row.count++;
        row.used = *cell ? row.count : row.used;
        if (row.count > PCBNB_MAX_VERTICES + 1)
            return scan_fail(lists->table->scanner, "the row has more than 30,000 cells");
        if (peek_in(lists) == ',')
            lists->from++;
    }
    lists->from++;
    return row.used == 0 || add_row(lists->table, &row);
}

bool table_split_lists(struct table *table, const char *opening) {
    struct lists lists = {table, opening, table->cells};
    for (char closing = closing_of(*lists.from++); peek_in(&lists) != closing;) {
        if (!take_list(&lists))
            return false;
        if (table->row_count > MOST_ARCS)
            return scan_fail(table->scanner, "the table has more than 25,000,000 rows");
        if (peek_in(&lists) == ',')
            lists.from++;
    }
    do
        lists.from++;
    while (peek_in(&lists) && strchr(")};,", *lists.from));
    return !*lists.from || fail_unexpected(&lists, "nothing after the list of lists");
}
