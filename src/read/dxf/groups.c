/* Splits a DXF file into groups, and looks values up in its records. */
#include "base/text.h"
#include "read/dxf/dxf.h"

#include <stdarg.h>
#include <stdio.h>

#define LARGEST_NUMBER 1e12
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { MOST_GROUPS = 50000000, HIGHEST_CODE = 1071 };

static size_t mark_length(const char *text) {
    return strncmp(text, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
}

/* A line ends in LF after any number of CRs, or else in one CR. */
static size_t line_length(const char *text) {
    size_t length = strcspn(text, "\r\n"), returns = strspn(text + length, "\r");
    return length + (text[length + returns] == '\n' ? returns + 1 : returns > 0);
}

static bool line_is(const char *text, const char *word) {
    text += strspn(text, " \t");
    if (strncmp(text, word, strlen(word)) != 0)
        return false;
    text += strlen(word);
    return strchr("\r\n", text[strspn(text, " \t")]);
}

bool is_dxf(const char *text) {
    for (text += mark_length(text); line_is(text, "999"); text += line_length(text))
        text += line_length(text);
    return line_is(text, "0") && line_is(text + line_length(text), "SECTION");
}

/* Trimmed, and ended in place. */
static char *take_line(char **text) {
    char *line = *text + strspn(*text, " \t");
    size_t length = strcspn(line, "\r\n");
    *text = line + line_length(line);
    while (length > 0 && strchr(" \t", line[length - 1]))
        length--;
    line[length] = '\0';
    return line;
}

static int code_of(const char *line) {
    int code = 0;
    for (const char *digit = line + (*line == '-'); *digit; digit++) {
        if (!is_digit(*digit) || code > HIGHEST_CODE)
            return NONE;
        code = 10 * code + (*digit - '0');
    }
    return !*line ? NONE : *line == '-' ? DXF_COMMENT : code;
}

static struct group group_of(int code, const char *text) {
    struct number number;
    bool is_numeric = (code >= DXF_POINT && code < 100) || (code >= DXF_NORMAL && code < 240);
    return (struct group){text,
                          is_numeric && number_parse(text, &number) && !number.is_infinite
                              ? number_to_double(number)
                              : NAN,
                          code};
}

bool dxf_split(struct dxf *dxf, char *text) {
    struct scanner *scanner = dxf->scanner;
    for (text += mark_length(text);;) {
        if (!RESERVE(&dxf->scratch, dxf->groups, dxf->group_count + 1))
            return fail_memory(scanner->error);
        struct group *group = &dxf->groups[dxf->group_count++];
        scanner->token_line = 2 * dxf->group_count - 1;
        if (dxf->group_count > MOST_GROUPS)
            return scan_fail(scanner, "there are more than %d groups", MOST_GROUPS);
        const char *line = take_line(&text);
        bool has_ended = !*text || (!*line && !text[strspn(text, " \t\r\n\x1A")]);
        if (!has_ended && code_of(line) == NONE)
            return scan_fail(scanner, "expected a group code, not \"%.40s\"", line);
        *group = has_ended ? group_of(DXF_TYPE, "EOF") : group_of(code_of(line), take_line(&text));
        if (group->code == DXF_TYPE && record_is(group, "EOF"))
            return true;
    }
}

bool dxf_fail(struct dxf *dxf, const struct group *group, const char *format, ...) {
    char cause[MESSAGE_SIZE / 8];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    dxf->scanner->token_line = 2 * (int)(group - dxf->groups) + 2;
    return scan_fail(dxf->scanner, "%s", cause);
}

bool record_is(const struct group *record, const char *type) {
    return text_same(record->text, type);
}

const struct group *record_after(const struct group *record) {
    do
        record++;
    while (record->code != DXF_TYPE);
    return record;
}

const struct group *record_find(const struct group *record, int code) {
    for (record++; record->code != DXF_TYPE; record++)
        if (record->code == code)
            return record;
    return NULL;
}

const char *record_text(const struct group *record, int code, const char *fallback) {
    const struct group *group = record_find(record, code);
    return group && *group->text ? group->text : fallback;
}

double group_number(struct dxf *dxf, const struct group *group) {
    if (fabs(group->number) <= LARGEST_NUMBER)
        return group->number;
    dxf_fail(dxf, group, "\"%.40s\" is %s for group %d", group->text,
             isnan(group->number) ? "not a number, as it must be" : "too large", group->code);
    return 0;
}

double record_number(struct dxf *dxf, const struct group *record, int code, double fallback) {
    const struct group *group = record_find(record, code);
    return group ? group_number(dxf, group) : fallback;
}

struct point record_point(struct dxf *dxf, const struct group *record, int code) {
    return (struct point){record_number(dxf, record, code, 0),
                          record_number(dxf, record, code + 10, 0),
                          record_number(dxf, record, code + 20, 0)};
}
