/* Formats messages, figures and JSON strings. */
#include "cli/command.h"

#include <stdarg.h>
#include <stdlib.h>

enum { LONGEST_MESSAGE = 8192, MOST_NOTICES = 1000 };

static char *notices[MOST_NOTICES];
static size_t kept_notices;

void mask_controls(char *text) {
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0)
            c[0] = c[1] = '?';
        else if (*c < ' ' || *c == 0x7F)
            *c = '?';
    }
}

bool complain(const char *format, ...) {
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    mask_controls(message);
    fprintf(stderr, "pcbnb: %s\n", message);
    return false;
}

void notice(const char *format, ...) {
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    complain("%s", message);
    if (kept_notices < MOST_NOTICES && (notices[kept_notices] = strdup(message)))
        kept_notices++;
}

void print_notices(void) {
    printf(", \"notices\": [");
    for (size_t i = 0; i < kept_notices; i++) {
        printf("%s", i ? ", " : "");
        print_string(notices[i]);
    }
    putchar(']');
}

void keep_notices(size_t count) {
    while (kept_notices > count)
        free(notices[--kept_notices]);
}

size_t notice_count(void) {
    return kept_notices;
}

struct figure cost_figure(const pcbnb_problem *problem, pcbnb_cost cost, const char *unknown) {
    struct figure figure;
    if (cost == PCBNB_INFINITY || cost == PCBNB_NO_BOUND)
        snprintf(figure.text, sizeof figure.text, "%s", unknown);
    else
        pcbnb_format_cost(problem, cost, figure.text);
    return figure;
}

struct figure gap_figure(const pcbnb_result *result) {
    struct figure figure = {"-"};
    double gap = pcbnb_result_gap(result);
    if (isfinite(gap))
        snprintf(figure.text, sizeof figure.text,
                 gap > 0 && gap < 0.01 ? "%.1g%%"
                 : gap < 1e4           ? "%.2f%%"
                                       : "%.0e%%",
                 gap);
    return figure;
}

/* The length of the well-formed UTF-8 sequence of several bytes that begins here, or 0. */
static int sequence_length(const unsigned char *text) {
    int length = text[0] > 0xF4    ? 0
                 : text[0] >= 0xF0 ? 4
                 : text[0] >= 0xE0 ? 3
                 : text[0] >= 0xC2 ? 2
                                   : 0;
    unsigned least = text[0] == 0xE0 ? 0xA0 : text[0] == 0xF0 ? 0x90 : 0x80;
    unsigned most = text[0] == 0xED ? 0x9F : text[0] == 0xF4 ? 0x8F : 0xBF;
    for (int i = 1; i < length; i++, least = 0x80, most = 0xBF)
        if (text[i] < least || text[i] > most)
            return 0;
    return length;
}

void print_string(const char *text) {
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        int length = sequence_length(c);
        if (c[0] == 0xC2 && length > 0 && c[1] < 0xA0)
            printf("\\u%04x", c[1]);
        else if (length > 0)
            printf("%.*s", length, (const char *)c);
        else if (*c < ' ' || *c >= 0x7F)
            printf("\\u%04x", *c > 0x7F ? 0xFFFD : *c);
        else
            printf(*c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
        c += length > 0 ? length : 1;
    }
    putchar('"');
}
