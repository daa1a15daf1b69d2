/* Splits a DXF file into groups, and looks values up in its records. */
#include "io/dxf/dxf.h"

#include <stdarg.h>
#include <stdio.h>

#define LARGEST_NUMBER 1e12

enum { MOST_GROUPS = 50000000, HIGHEST_CODE = 1071, POLL_EVERY = 1 << 16 };
enum { TEXT_VALUE = 1, MORE_TEXT = 3, MOST_TEXT_LINES = 1000, LOOK_AHEAD = 32 /* groups */ };

/* A line ends in LF after any number of CRs, or else in one CR. */
static size_t line_length(const char *text) {
    size_t length = strcspn(text, "\r\n"), returns = strspn(text + length, "\r");
    return length + (text[length + returns] == '\n' ? returns + 1 : returns > 0);
}

static const char *next_line(const char *text) {
    return text + line_length(text);
}

static bool line_is(const char *text, const char *word) {
    text += strspn(text, " \t");
    if (strncmp(text, word, strlen(word)) != 0)
        return false;
    text += strlen(word);
    return strchr("\r\n", text[strspn(text, " \t")]);
}

bool is_dxf(const char *text) {
    for (; line_is(text, "999"); text += line_length(text))
        text += line_length(text);
    return line_is(text, "0") && line_is(next_line(text), "SECTION");
}

const char *value_in_file(const char *file, const struct group *group) {
    return next_line(file + group->start);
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

/* The code that a line holds, or NONE. A negative one is as good as a comment. */
static int code_of(const char *line) {
    line += strspn(line, " \t");
    int code = 0;
    const char *digit = line + (*line == '-');
    for (; is_digit(*digit) && code <= HIGHEST_CODE; digit++)
        code = 10 * code + (*digit - '0');
    return digit == line || !line_is(digit, "") ? NONE : *line == '-' ? DXF_COMMENT : code;
}

/* Whether groups follow from here on, up to the type of the next record. */
static bool begins_groups(const char *text) {
    for (int i = 0; i < LOOK_AHEAD; i++, text = next_line(next_line(text))) {
        if (code_of(text) == NONE)
            return false;
        if (code_of(text) == DXF_TYPE)
            return code_of(next_line(text)) == NONE;
    }
    return true;
}

/* Some programs write a text's line breaks as they are. Passes over the further lines of such a
 * value, and returns their number. */
static int skip_rest_of_text(char **text) {
    char *rest = *text;
    for (int lines = 0; lines < MOST_TEXT_LINES && *rest; lines++, rest += line_length(rest)) {
        if (begins_groups(rest)) {
            *text = rest;
            return lines;
        }
    }
    return 0;
}

static struct group group_of(int code, const char *text, int line, ptrdiff_t start) {
    struct number number;
    bool is_numeric = (code >= DXF_POINT && code < 100) || (code >= DXF_NORMAL && code < 240) ||
                      code == DXF_IS_PLOTTED || code == DXF_LINE_WEIGHT ||
                      code == DXF_TRUE_COLOUR || code == DXF_TRANSPARENCY;
    return (struct group){text,
                          is_numeric && number_parse(text, &number) && !number.is_infinite
                              ? number_to_double(number)
                              : NAN,
                          code,
                          line,
                          (uint32_t)start,
                          IS_KEPT};
}

bool dxf_split(struct dxf *dxf) {
    struct scanner *scanner = dxf->scanner;
    char *text;
    if (!ALLOCATE(&dxf->scratch, text, strlen(dxf->file) + 1))
        return fail_memory(scanner->error);
    const char *file = COPY(text, dxf->file, strlen(dxf->file));
    bool may_hold_text = false;
    for (int line = 1, count = 0;; line += 2) {
        scanner->token_line = line;
        if (!RESERVE(&dxf->scratch, dxf->groups, count + 1))
            return fail_memory(scanner->error);
        if (count >= MOST_GROUPS)
            return scan_fail(scanner, "there are more than %d groups", MOST_GROUPS);
        if (line % POLL_EVERY < 2 && !scan_may_go_on(scanner))
            return false;
        ptrdiff_t start = text - file;
        const char *word = take_line(&text);
        bool has_ended = !*text || (!*word && !text[strspn(text, " \t\r\n\x1A")]);
        int code = has_ended ? DXF_TYPE : code_of(word);
        if (code == NONE)
            return scan_fail(scanner, "expected a group code, not \"%.40s\"", word);
        struct group *group = &dxf->groups[count];
        *group = group_of(code, has_ended ? "EOF" : take_line(&text), line + 1, start);
        dxf->group_count = count += code != DXF_COMMENT;
        if (code == DXF_TYPE && record_is(group, "EOF"))
            return true;
        if (code == DXF_TYPE)
            may_hold_text = omission_of(group) == IS_TEXT || omission_of(group) == IS_DIMENSION;
        else if (may_hold_text && (code == TEXT_VALUE || code == MORE_TEXT))
            line += skip_rest_of_text(&text);
    }
}

enum remark omission_of(const struct group *record) {
    static const struct {
        const char *part;
        enum remark omission;
    } kinds[] = {{"TEXT", IS_TEXT},
                 {"ATT", IS_TEXT},
                 {"DIMENSION", IS_DIMENSION},
                 {"LEADER", IS_DIMENSION},
                 {"HATCH", IS_HATCH}};
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (strstr(record->text, kinds[i].part))
            return kinds[i].omission;
    return record_is(record, "POINT") ? IS_POINT : IS_OTHER;
}

bool dxf_fail(struct dxf *dxf, const struct group *group, const char *format, ...) {
    char cause[MESSAGE_SIZE / 8];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    dxf->scanner->token_line = group->line;
    return scan_fail(dxf->scanner, "%s", cause);
}

bool record_is(const struct group *record, const char *type) {
    return text_same(record->text, type);
}

bool ends_entities(const struct group *record) {
    return record_is(record, "ENDSEC") || record_is(record, "ENDBLK") || record_is(record, "EOF");
}

const struct group *record_after(const struct group *record) {
    do
        record++;
    while (record->code != DXF_TYPE);
    return record;
}

const struct group *entity_after(const struct group *record) {
    do
        record = record_after(record);
    while (record_is(record, "VERTEX") || record_is(record, "ATTRIB") ||
           record_is(record, "SEQEND"));
    return record;
}

const struct group *record_find(const struct group *record, int code) {
    for (record++; record->code != DXF_TYPE; record++)
        if (record->code == code)
            return record;
    return NULL;
}

int count_groups(const struct group *record, int code) {
    int count = 0;
    for (record++; record->code != DXF_TYPE; record++)
        count += record->code == code;
    return count;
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

double record_setting(const struct group *record, int code, double fallback) {
    const struct group *group = record_find(record, code);
    return group && fabs(group->number) <= LARGEST_NUMBER ? group->number : fallback;
}

struct point record_point(struct dxf *dxf, const struct group *record, int code) {
    return (struct point){record_number(dxf, record, code, 0),
                          record_number(dxf, record, code + 10, 0),
                          record_number(dxf, record, code + 20, 0)};
}
