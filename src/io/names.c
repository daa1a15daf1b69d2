/* Splits lists of names, and looks them up. */
#include "io/read.h"

#include <stdio.h>

/* NULL as soon as the item has more than `longest` bytes. */
static const char *take_within(const char *text, const char *stops, size_t longest,
                               struct name *item) {
    size_t length = 0;
    text += strspn(text, " \t");
    bool is_quoted = *text == '"';
    for (text += is_quoted; !strchr("\r\n", *text) && (is_quoted || !strchr(stops, *text));
         text++) {
        if (is_quoted && *text == '"' && *++text != '"')
            break;
        if (length >= longest && !strchr(" \t", *text))
            return NULL;
        if (length + 1 < sizeof item->text)
            item->text[length++] = *text;
    }
    while (length > 0 && strchr(" \t", item->text[length - 1]))
        length--;
    item->text[length] = '\0';
    return text;
}

const char *take_item(const char *text, const char *stops, struct name *item) {
    return take_within(text, stops, SIZE_MAX, item);
}

/* A whole number, or -1. */
static cost_t whole_number(const char *word) {
    struct number number;
    bool is_whole = is_digit(*word) && number_parse(word, &number) && number.mark != ',' &&
                    number_places(number) == 0;
    return is_whole ? number_scaled(number, 0) : -1;
}

int find_vertex(const problem_t *problem, const char *word) {
    int named = lexicon_find(&problem->names, word);
    cost_t number = whole_number(word);
    /* pandas writes the name 3 as 3.0 in a column that has empty cells. */
    if (named == NOT_FOUND && number >= 0)
        named = lexicon_find(&problem->names, decimal(number, 0).text);
    return named == NOT_FOUND && number >= 1 && number <= problem->n ? (int)number - 1 : named;
}

struct name unknown_vertex(const problem_t *problem, const char *word) {
    struct name message;
    if (find_vertex(problem, word) == AMBIGUOUS)
        snprintf(message.text, sizeof message.text,
                 "several vertices are named \"%.150s\"; use a row number", word);
    else if (whole_number(word) >= 0)
        snprintf(message.text, sizeof message.text,
                 "there is no vertex %.150s; the problem has 1 to %d", word, problem->n);
    else
        snprintf(message.text, sizeof message.text, "there is no vertex named \"%.150s\"", word);
    return message;
}

/* A line of row numbers is one long item, so it gives up on what is longer than any name. A name
 * that was cut to fit may stand for a longer item. */
int scan_name(struct scanner *scanner, const problem_t *problem) {
    static const char *const stops[] = {",;", ",;#", ",;# \t"};
    size_t longest = problem->names.longest + 4 < NAME_SIZE ? problem->names.longest : LOOKAHEAD;
    int found = NOT_FOUND;
    for (int i = 0; i < COUNT_OF(stops) && found == NOT_FOUND; i++) {
        struct name item;
        const char *end = take_within(scan_item_start(scanner), stops[i], longest, &item);
        found = end ? lexicon_find(&problem->names, item.text) : NOT_FOUND;
        scanner->at += found >= 0 ? end - scanner->at : 0;
    }
    return found;
}

bool fail_unknown_item(struct scanner *scanner, const problem_t *problem, const char *item_start,
                       pcbnb_error code) {
    struct name item;
    if (!text_is_valid_until(item_start, ",;#\r\n"))
        return scan_fail_encoding(scanner);
    take_item(item_start, ",;#", &item);
    if (find_vertex(problem, item.text) != AMBIGUOUS &&
        !item.text[strspn(item.text, "0123456789- \t")])
        item.text[strcspn(item.text, " \t")] = '\0';
    return scan_fail_as(scanner, code, "%s", unknown_vertex(problem, item.text).text);
}
