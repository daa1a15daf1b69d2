/* The one tokenizer, for instances, cluster files and tours. It streams, in constant memory. */
#ifndef IO_SCANNER_H
#define IO_SCANNER_H

#include "io/number.h"
#include "io/source.h"
#include "model/problem.h"

enum { LOOKAHEAD = 1024 }; /* bytes that are in the buffer at the start of each token */

struct scanner {
    struct source source;
    struct error *error;
    char *at, *end; /* *end is 0 */
    bool is_drained;
    int line;
    int token_line; /* of the last token, which is where an error is reported */

    bool commas_separate; /* in lists of vertices; elsewhere a comma may be a decimal mark */
    bool saw_decimal_point, saw_decimal_comma;
    int doubtful_line; /* of the first number like 1,234, or 0 */
    int comma_line;

    char buffer[2 * LOOKAHEAD + 2 * SOURCE_CHUNK];
};

/* Opens the input, runs `parse` on it, and closes it. True if no error was set. */
bool scan_input(const struct input *input, bool (*parse)(struct scanner *, void *), void *state);

/* These set "FILE:LINE: cause" as the error, and return false. */
bool scan_fail_as(struct scanner *scanner, pcbnb_error code, const char *format, ...)
    PRINTF_LIKE(3);
#define scan_fail(scanner, ...) scan_fail_as(scanner, PCBNB_ERROR_FORMAT, __VA_ARGS__)
bool scan_fail_expected(struct scanner *scanner, const char *expected);
bool scan_fail_encoding(struct scanner *scanner);

/* A doubt at the last token. */
bool scan_doubt(struct scanner *scanner, const char *format, ...) PRINTF_LIKE(2);

/* The first character of the next token, or 0 at the end. The second stops at a line's end, which
 * it gives as '\n'. Both pass over spaces, separators and # comments. */
char scan_peek(struct scanner *scanner);
char scan_peek_in_line(struct scanner *scanner);

/* For long loops: fails if the time or the memory has run out. */
bool scan_may_go_on(struct scanner *scanner);

/* All that is left, as one string in the arena. NULL after an error. */
char *scan_rest(struct scanner *scanner, struct arena *arena, size_t limit);

/* Refuses that text at its first bad byte. */
bool scan_is_valid(struct scanner *scanner, const char *text);

static inline int line_end_length(const char *at) {
    return strncmp(at, "\r\r\n", 3) == 0 ? 3 : strncmp(at, "\r\n", 2) == 0 ? 2 : 1;
}

/* For lists in which quotes matter: passes over spaces, commas and semicolons only. */
char *scan_item_start(struct scanner *scanner);
void scan_skip_line_end(struct scanner *scanner);

/* Takes this character if it is next in the line. */
bool scan_take(struct scanner *scanner, char wanted);

/* Whether the next token begins like a number or an infinity. */
bool scan_at_number(struct scanner *scanner);

bool scan_number(struct scanner *scanner, struct number *number);

/* A whole number, saturated to the range of int. `what` names it in the error. */
bool scan_integer(struct scanner *scanner, const char *what, int *value);

/* The next token in the line, up to a space or one of the `stops`. It is empty if there is none. */
struct name scan_word(struct scanner *scanner, const char *stops);

/* The rest of the line, trimmed, cleaned, and cut to fit. */
struct name scan_line(struct scanner *scanner);

/* Passes over a leading colon or equals sign, as after a keyword. */
void scan_assignment(struct scanner *scanner);

/* To call after the last number: fails if the commas in them could be read in two ways. */
bool scan_commas_are_clear(struct scanner *scanner);

#endif
