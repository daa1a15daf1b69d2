/* Appends words and numbers, with no use of the locale. */
#include "proof/log.h"

enum { MOST_DIGITS = 20 };

void proof_text_open(struct proof_text *text) {
    *text = (struct proof_text){.budget.limit = SIZE_MAX, .arena.budget = &text->budget};
}

static void append(struct proof_text *text, const char *chars, size_t size) {
    if (text->arena.failed || !RESERVE(&text->arena, text->chars, text->size + size + 1))
        return;
    COPY(text->chars + text->size, chars, size);
    text->size += size;
}

static void set_apart(struct proof_text *text, char next) {
    char last = (char)(text->size > 0 ? text->chars[text->size - 1] : '\n');
    if (last != '\n' && last != '(' && next != '\n' && next != ')')
        append(text, " ", 1);
}

static void append_digits(struct proof_text *text, int64_t number) {
    char digits[MOST_DIGITS + 1], *first = digits + sizeof digits;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do
        *--first = (char)('0' + rest % 10);
    while ((rest /= 10) > 0);
    if (number < 0)
        *--first = '-';
    append(text, first, (size_t)(digits + sizeof digits - first));
}

void proof_words(struct proof_text *text, const char *words) {
    set_apart(text, words[0]);
    append(text, words, strlen(words));
}

void proof_number(struct proof_text *text, int64_t number) {
    set_apart(text, '0');
    append_digits(text, number);
}

void proof_range(struct proof_text *text, int first, int last) {
    proof_number(text, first);
    if (last > first) {
        append(text, last > first + 1 ? "-" : " ", 1);
        append_digits(text, last);
    }
}

void proof_reference(struct proof_text *text, uint64_t id) {
    proof_words(text, (char[]){REFERENCE_MARK, '\0'});
    if (RESERVE(&text->arena, text->references, text->reference_count + 1))
        text->references[text->reference_count++] = id;
}

uint64_t proof_text_hash(const struct proof_text *text) {
    uint64_t hash = hash_words(text->references, text->reference_count);
    return hash_mix(
        archive_checksum(hash, (struct bytes){(const unsigned char *)text->chars, text->size}));
}
