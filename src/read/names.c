/* Splits lists of names, and looks them up. */
#include "read/names.h"

#include <stdio.h>

#include "base/text.h"
#include "read/code_page.h"

const char *take_item(const char *text, const char *stops, struct name *item) {
    size_t length = 0;
    text += strspn(text, " \t");
    bool is_quoted = *text == '"';
    for (text += is_quoted; !strchr("\r\n", *text) && (is_quoted || !strchr(stops, *text));
         text++) {
        if (is_quoted && *text == '"' && *++text != '"')
            break;
        if (length + 1 < sizeof item->text)
            item->text[length++] = *text;
    }
    while (length > 0 && strchr(" \t", item->text[length - 1]))
        length--;
    item->text[length] = '\0';
    return text;
}

int find_name(const struct lexicon *names, const char *word) {
    if (text_is_utf8(word) || strlen(word) >= NAME_SIZE)
        return lexicon_find(names, word);
    int found = NOT_FOUND;
    for (int i = 0; code_page_at(i) && found == NOT_FOUND; i++) {
        char decoded[3 * NAME_SIZE];
        code_page_decode(code_page_at(i), word, decoded);
        found = lexicon_find(names, decoded);
    }
    return found;
}

/* A whole number, or -1. */
static cost_t whole_number(const char *word) {
    struct number number;
    bool is_whole = is_digit(*word) && number_parse(word, &number) && number.mark != ',' &&
                    number_places(number) == 0;
    return is_whole ? number_scaled(number, 0) : -1;
}

int find_vertex(const problem_t *problem, const char *word) {
    int named = find_name(&problem->names, word);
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

int scan_name(struct scanner *scanner, const problem_t *problem, struct name *item) {
    static const char *const stops[] = {",;", ",;#", ",;# \t"};
    int found = NOT_FOUND;
    for (int i = 0; i < COUNT_OF(stops) && found == NOT_FOUND; i++) {
        const char *end = take_item(scan_item_start(scanner), stops[i], item);
        found = find_name(&problem->names, item->text);
        scanner->at += found >= 0 ? end - scanner->at : 0;
    }
    if (found == NOT_FOUND)
        take_item(scanner->at, stops[1], item);
    return found;
}
