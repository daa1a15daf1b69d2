/* Splits an input into words, and reads integers and lists of them. */
#include "base.h"

#include <errno.h>

void open_text(struct run *run, const struct verify_input *input, enum verify_status status) {
    enum { CHUNK = 1 << 16 };
    size_t size = input->text ? input->size : 0;
    char *bytes = duplicate(run, input->text, size);
    run->text = (struct text){VERIFY_BAD_FILE, .name = input->name};
    if (!input->text) {
        for (run->file = fopen(input->name, "rb"); !run->file || !feof(run->file);) {
            REQUIRE(run, run->file && !ferror(run->file), "%s", strerror(errno));
            size += fread(GROW(run, bytes, size + CHUNK) + size, 1, CHUNK, run->file);
        }
        fclose(run->file);
        run->file = NULL;
    }
    GROW(run, bytes, size + 1)[size] = '\0';
    run->text = (struct text){status, input->name, bytes, bytes + size, .word_line = 1};
    advance(run);
}

void advance(struct run *run) {
    struct text *text = &run->text;
    text->line = text->word_line;
    for (text->word += text->length; *text->word && strchr(" \t\r\n", *text->word); text->word++)
        text->word_line += *text->word == '\n' || (*text->word == '\r' && text->word[1] != '\n');
    text->length = strcspn(text->word, " \t\r\n(){}:<,#");
    text->length += !text->length && text->word < text->end;
}

bool take(struct run *run, const char *word) {
    size_t length = run->text.length;
    if (strncmp(run->text.word, word, length) != 0 || length != strcspn(word, "|"))
        return false;
    advance(run);
    return true;
}

void unexpected(struct run *run, const char *wanted) {
    struct text *text = &run->text;
    wanted = strlen(wanted) < 100 ? wanted : "a known word";
    REQUIRE(run, text->length, "expected %s, but the file ends", wanted);
    text->line = text->word_line;
    reject(run, "expected %s, but found \"%.*s\"", wanted, (int)MIN(text->length, 40), text->word);
}

int expect(struct run *run, const char *words) {
    int i = 0;
    for (const char *word = words; !take(run, word); word += strcspn(word, "|") + 1, i++)
        if (!strchr(word, '|'))
            unexpected(run, words);
    return i;
}

/* The integer in this part of the next word. */
static int64_t parse(struct run *run, const char *at, size_t length, int64_t least, int64_t most) {
    char *end, wanted[80];
    long long value = strtoll(at, &end, 10);
    if (length && end == at + length && value >= least && value <= most)
        return value;
    sprintf(wanted, "an integer from %lld to %lld", (long long)least, (long long)most);
    unexpected(run, wanted);
}

int64_t read_integer(struct run *run, int64_t least, int64_t most) {
    int64_t value = parse(run, run->text.word, run->text.length, least, most);
    advance(run);
    return value;
}

void read_range(struct run *run, struct list *list, int least, int most) {
    const char *word = run->text.word, *dash = memchr(word, '-', run->text.length);
    size_t length = dash ? (size_t)(dash - word) : run->text.length;
    int64_t first = parse(run, word, length, least, most);
    int64_t last = dash ? parse(run, dash + 1, run->text.length - length - 1, first, most) : first;
    for (advance(run); first <= last; first++)
        append(run, list, (int)first);
}

struct list read_list(struct run *run, int least, int most) {
    struct list list = {0};
    for (expect(run, "("); !take(run, ")");)
        read_range(run, &list, least, most);
    return list;
}
