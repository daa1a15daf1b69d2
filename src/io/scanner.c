/* Splits text into words and numbers, however they are spaced and spelt. */
#include "io/scanner.h"

#include "model/plan.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#define ZERO_BYTE                                                                                  \
    "there is a zero byte; save the file as plain text, or give --encoding UTF-16LE if it is that"

bool scan_fail_as(struct scanner *scanner, pcbnb_error code, const char *format, ...) {
    char cause[MESSAGE_SIZE / 4];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return fail(scanner->error, code, "%s:%d: %s", scanner->source.input.name, scanner->token_line,
                cause);
}

bool scan_doubt(struct scanner *scanner, const char *format, ...) {
    const struct input *input = &scanner->source.input;
    char cause[MESSAGE_SIZE / 4];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return doubt(scanner->error, input->notices, input->reading.is_literal, input->name,
                 scanner->token_line, cause);
}

bool scan_fail_encoding(struct scanner *scanner) {
    const char *name = scanner->source.encoding.name;
    return scan_fail(scanner,
                     "the text is not valid %s; save it as UTF-8, or name its encoding, as in "
                     "--encoding windows-1252",
                     *name ? name : UTF_8);
}

bool scan_fail_expected(struct scanner *scanner, const char *expected) {
    char next = scan_peek_in_line(scanner);
    if (!next || next == '\n')
        return scan_fail(scanner, "expected %s, but the %s ends", expected, next ? "line" : "file");
    if (!text_is_valid_until(scanner->at, " \t\r\n"))
        return scan_fail_encoding(scanner);
    return scan_fail(scanner, "expected %s, but found \"%.40s\"", expected,
                     scan_word(scanner, "").text);
}

static void refill(struct scanner *scanner) {
    size_t kept = (size_t)(scanner->end - scanner->at);
    scanner->at = memmove(scanner->buffer, scanner->at, kept);
    size_t got = source_read(&scanner->source, scanner->buffer + kept);
    scanner->end = scanner->buffer + kept + got;
    *scanner->end = '\0';
    scanner->is_drained = got == 0;
}

static inline void look_ahead(struct scanner *scanner) {
    while (scanner->end - scanner->at < LOOKAHEAD && !scanner->is_drained)
        refill(scanner);
}

bool scan_input(const struct input *input, bool (*parse)(struct scanner *, void *), void *state) {
    struct arena arena = {.budget = input->limits->budget};
    struct scanner *scanner;
    if (!ALLOCATE(&arena, scanner, 1))
        return fail_memory(input->error);
    scanner->error = input->error;
    scanner->at = scanner->end = scanner->buffer;
    scanner->line = scanner->token_line = 1;
    if (source_open(&scanner->source, input)) {
        look_ahead(scanner);
        parse(scanner, state);
    }
    source_close(&scanner->source);
    arena_release(&arena);
    return input->error->code == PCBNB_OK;
}

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* The length of the space at `text`: ASCII, no-break, zero-width, or a byte-order mark. */
static int space_length(const char *text) {
    static const char *const spaces[] = {
        " ", "\t", "\v", "\f", "\x1A", "\xC2\xA0", "\xE2\x80\x8B", "\xE2\x80\xAF", BYTE_ORDER_MARK,
        NULL};
    return *text > ' ' && *text < 0x7F ? 0 : (int)prefix_length(text, spaces);
}

/* Spreadsheets put these between and around cells. */
static bool is_separator(char c) {
    return c == ',' || c == ';' || c == '"';
}

static void skip_to_line_end(struct scanner *scanner) {
    for (look_ahead(scanner); *scanner->at && !is_line_end(*scanner->at); look_ahead(scanner))
        scanner->at++;
}

char scan_peek_in_line(struct scanner *scanner) {
    for (;;) {
        while (*scanner->at == ' ')
            scanner->at++;
        look_ahead(scanner);
        char c = *scanner->at;
        if (is_line_end(c))
            return '\n';
        int skip = is_separator(c) ? 1 : space_length(scanner->at);
        if (c == '#') {
            skip_to_line_end(scanner);
        } else if (skip > 0) {
            scanner->at += skip;
        } else {
            if (scanner->at < scanner->end)
                scanner->token_line = scanner->line;
            if (!c && scanner->at < scanner->end)
                scan_fail(scanner, ZERO_BYTE);
            return c;
        }
    }
}

char scan_peek(struct scanner *scanner) {
    char c;
    while ((c = scan_peek_in_line(scanner)) == '\n')
        scan_skip_line_end(scanner);
    return c;
}

bool scan_may_go_on(struct scanner *scanner) {
    struct limits *limits = scanner->source.input.limits;
    return !limits_reached(limits) || fail_unfinished(scanner->error, limits);
}

static void enter_line_of(struct scanner *scanner, const char *text, const char *place) {
    for (scanner->token_line = 1; text < place; text++)
        scanner->token_line += *text == '\n' || (*text == '\r' && !is_line_end(text[1]));
}

bool scan_is_valid(struct scanner *scanner, const char *text) {
    const char *bad = text_find_invalid(text);
    if (bad)
        enter_line_of(scanner, text, bad);
    return !bad || scan_fail_encoding(scanner);
}

char *scan_rest(struct scanner *scanner, struct arena *arena, size_t limit) {
    char *text = NULL;
    for (size_t size = 0;; refill(scanner)) {
        size_t more = (size_t)(scanner->end - scanner->at);
        if (size + more > limit)
            scan_fail(scanner, "the file is larger than %zu MB", limit >> 20);
        else if (!RESERVE(arena, text, size + more + 1))
            fail_memory(scanner->error);
        if (!text || scanner->error->code != PCBNB_OK)
            return NULL;
        COPY(text + size, scanner->at, more);
        if (strlen(text + size) < more) {
            enter_line_of(scanner, text, strchr(text, '\0'));
            scan_fail(scanner, ZERO_BYTE);
        }
        size += more;
        scanner->at = scanner->end;
        if (scanner->is_drained && scanner->error->code == PCBNB_OK)
            return text;
    }
}

char *scan_item_start(struct scanner *scanner) {
    for (look_ahead(scanner);
         *scanner->at == ',' || *scanner->at == ';' || space_length(scanner->at) > 0;
         look_ahead(scanner))
        scanner->at += int_max(space_length(scanner->at), 1);
    scanner->token_line = scanner->line;
    return scanner->at;
}

void scan_skip_line_end(struct scanner *scanner) {
    scanner->at += line_end_length(scanner->at);
    scanner->line += scanner->line < INT_MAX;
}

bool scan_take(struct scanner *scanner, char wanted) {
    bool is_next = scan_peek_in_line(scanner) == wanted;
    scanner->at += is_next;
    return is_next;
}

void scan_assignment(struct scanner *scanner) {
    if (!scan_take(scanner, ':'))
        scan_take(scanner, '=');
}

static bool ends_token(const char *text) {
    return *text == ' ' || !*text || is_line_end(*text) || is_separator(*text) || *text == '#' ||
           space_length(text) > 0;
}

static struct name cleaned(const char *from, const char *to) {
    struct name raw, clean;
    snprintf(raw.text, sizeof raw.text, "%.*s", (int)(to - from), from);
    text_clean(clean.text, sizeof clean.text, raw.text);
    return clean;
}

struct name scan_word(struct scanner *scanner, const char *stops) {
    scan_peek_in_line(scanner);
    const char *start = scanner->at;
    while (scanner->at - start < LOOKAHEAD / 2 && !strchr(stops, *scanner->at) &&
           !ends_token(scanner->at))
        scanner->at++;
    return cleaned(start, scanner->at);
}

struct name scan_line(struct scanner *scanner) {
    scan_peek_in_line(scanner);
    const char *start = scanner->at, *end = start + strcspn(start, "\r\n");
    while (end > start && strchr(" \t;,", end[-1]))
        end--;
    struct name text = cleaned(start, end);
    skip_to_line_end(scanner);
    return text;
}

bool scan_at_number(struct scanner *scanner) {
    if (is_digit(scan_peek(scanner)))
        return true;
    struct number number;
    const char *end = number_take(scanner->at, false, &number);
    return end && (!number.is_infinite || ends_token(end));
}

static void note_mark(struct scanner *scanner, struct number number) {
    scanner->saw_decimal_point |= number.mark == '.';
    if (number.mark != ',')
        return;
    scanner->saw_decimal_comma |= !number.is_doubtful;
    if (number.is_doubtful && !scanner->doubtful_line)
        scanner->doubtful_line = scanner->line;
    if (!scanner->comma_line)
        scanner->comma_line = scanner->line;
}

bool scan_number(struct scanner *scanner, struct number *number) {
    *number = (struct number){0};
    if (!scan_at_number(scanner))
        return scan_fail_expected(scanner, "a number");
    const char *text = number_take(scanner->at, !scanner->commas_separate, number);
    if (number->mark)
        note_mark(scanner, *number);
    if (*text == ',' && is_digit(text[1]) && !scanner->commas_separate)
        return scan_fail(scanner,
                         "the commas in \"%.*s\" are ambiguous; put spaces between numbers, and "
                         "none of these marks between thousands",
                         int_min(40, (int)strcspn(scanner->at, " \t\r\n")), scanner->at);
    bool is_ended = ends_token(text) || (scanner->commas_separate && strchr(":])", *text));
    if (!is_ended || (number->is_negative && number->is_infinite) ||
        text - scanner->at > LOOKAHEAD / 2)
        return scan_fail_expected(scanner, "a number");
    scanner->at += text - scanner->at;
    return true;
}

bool scan_commas_are_clear(struct scanner *scanner) {
    if (scanner->comma_line && scanner->saw_decimal_point) {
        scanner->token_line = scanner->comma_line;
        return scan_fail(scanner, "a number has a comma, but others have a decimal point; use one "
                                  "decimal mark, and no thousands separator");
    }
    if (!scanner->doubtful_line || scanner->saw_decimal_comma)
        return true;
    scanner->token_line = scanner->doubtful_line;
    return scan_fail(scanner, "a comma before three digits is ambiguous; use a decimal point, and "
                              "no thousands separator");
}

bool scan_integer(struct scanner *scanner, const char *what, int *value) {
    if (!scan_at_number(scanner))
        return scan_fail_expected(scanner, what);
    /* A whole number has no decimal mark, so its spelling says nothing about those of the file. */
    bool commas_separate = scanner->commas_separate, saw_point = scanner->saw_decimal_point;
    struct number number;
    scanner->commas_separate = true;
    bool is_number = scan_number(scanner, &number);
    scanner->commas_separate = commas_separate;
    scanner->saw_decimal_point = saw_point;
    if (!is_number)
        return false;
    if (number.is_infinite || number_places(number) > 0)
        return scan_fail(scanner, "%s must be a whole number", what);
    *value = (int)cost_max(-INT_MAX, cost_min(number_scaled(number, 0), INT_MAX));
    return true;
}
