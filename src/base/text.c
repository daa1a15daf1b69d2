/* UTF-8, and decimal numbers as text. */
#include "base/text.h"
#include "base/memory.h"
#include "base/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { NO_CHARACTER = 0x110000 };

int text_encode(char *to, uint32_t code_point) {
    static const unsigned char lead[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    int length = 1 + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (int i = length - 1; i > 0; i--, code_point >>= 6)
        to[i] = (char)(0x80 | (code_point & 0x3F));
    to[0] = (char)(lead[length] | code_point);
    return length;
}

/* NO_CHARACTER for one bad byte. */
uint32_t text_next(const char **text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    int length = 1 + (bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (length == 1 || bytes[0] > 0xF4)
        return bytes[0] < 0x80 ? bytes[0] : NO_CHARACTER;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return NO_CHARACTER;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return NO_CHARACTER;
    *text += length - 1;
    return code;
}

/* For controls, marks that reorder a terminal's line, and the two characters that XML forbids. */
static uint32_t made_safe(uint32_t code) {
    bool is_unsafe = code < 0x20 || (code >= 0x7F && code < 0xA0) ||
                     (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
                     code == 0xFFFE || code == 0xFFFF || code == NO_CHARACTER;
    return code == '\t' || code == '\n' || code == '\r' ? ' ' : is_unsafe ? '?' : code;
}

void text_clean(char *to, size_t size, const char *from) {
    size_t used = 0;
    while (*from) {
        uint32_t code = made_safe(text_next(&from));
        char bytes[4];
        size_t length = (size_t)text_encode(bytes, code);
        if (used + length >= size)
            break;
        memcpy(to + used, bytes, length);
        used += length;
    }
    to[used] = '\0';
}

bool text_same(const char *a, const char *b) {
    while (*a && to_upper(*a) == to_upper(*b))
        a++, b++;
    return !*a && !*b;
}

bool is_one_of(const char *text, const char *words) {
    for (size_t length = 0; *++words; words += length) {
        for (length = 0; words[length] != ' ' && to_upper(words[length]) == to_upper(text[length]);)
            length++;
        if (words[length] == ' ' && !text[length])
            return true;
        length += strcspn(words + length, " ");
    }
    return false;
}

cost_t power_of_ten(int exponent) {
    cost_t power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

struct decimal decimal(cost_t value, int places) {
    for (; places > 0 && value % 10 == 0; places--)
        value /= 10;
    struct decimal result;
    uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    int length = snprintf(result.text, sizeof result.text - 1, "%s%0*" PRIu64, value < 0 ? "-" : "",
                          int_min(places, 18) + 1, size);
    if (places > 0) {
        char *point = result.text + length - places;
        memmove(point + 1, point, (size_t)places + 1);
        *point = '.';
    }
    return result;
}

struct decimal decimal_rounded(double value, int places) {
    while (places > 0 && fabs(value) * (double)power_of_ten(places) > 1e18)
        places--;
    return decimal(llround(fmax(-9e18, fmin(9e18, value * (double)power_of_ten(places)))), places);
}

const char *text_find_invalid(const char *text) {
    for (const char *first; *(first = text);)
        if ((unsigned char)*text < 0x80)
            text++;
        else if (text_next(&text) == NO_CHARACTER)
            return first;
    return NULL;
}

bool text_is_valid_until(const char *text, const char *stops) {
    while (!strchr(stops, *text))
        if (text_next(&text) == NO_CHARACTER)
            return false;
    return true;
}

int text_length(const char *text) {
    int length = 0;
    for (; *text; text++)
        length += (*text & 0xC0) != 0x80;
    return length;
}

struct capitals {
    uint32_t first, last, step, first_small;
};

/* The ranges rise. */
static uint32_t fold_by(const struct capitals *ranges, int count, uint32_t code) {
    for (int i = 0; i < count && code >= ranges[i].first; i++)
        if (code <= ranges[i].last && (code - ranges[i].first) % ranges[i].step == 0)
            return code - ranges[i].first + ranges[i].first_small;
    return code;
}

/* The small letter for a capital of the Latin, Greek or Cyrillic alphabets. It decides which names
 * of clusters are one, so a change could alter the fingerprint of a table. */
static uint32_t fold(uint32_t code) {
    static const struct capitals common[] = {
        {'A', 'Z', 1, 'a'},       {0xC0, 0xD6, 1, 0xE0},    {0xD8, 0xDE, 1, 0xF8},
        {0x100, 0x136, 2, 0x101}, {0x139, 0x147, 2, 0x13A}, {0x14A, 0x176, 2, 0x14B},
        {0x179, 0x17D, 2, 0x17A}, {0x218, 0x21A, 2, 0x219}, {0x391, 0x3AB, 1, 0x3B1},
        {0x3C2, 0x3C2, 1, 0x3C3}, {0x400, 0x40F, 1, 0x450}, {0x410, 0x42F, 1, 0x430},
        {0x48A, 0x4BE, 2, 0x48B}};
    return fold_by(common, COUNT_OF(common), made_safe(code));
}

/* Those that fold leaves, as in Turkish, Vietnamese, accented Greek and Armenian. */
static uint32_t fold_rare(uint32_t code) {
    static const struct capitals rare[] = {
        {0x130, 0x130, 1, 'i'},      {0x178, 0x178, 1, 0xFF},    {0x18F, 0x18F, 1, 0x259},
        {0x1A0, 0x1A0, 1, 0x1A1},    {0x1AF, 0x1AF, 1, 0x1B0},   {0x1CD, 0x1DB, 2, 0x1CE},
        {0x386, 0x386, 1, 0x3AC},    {0x388, 0x38A, 1, 0x3AD},   {0x38C, 0x38C, 1, 0x3CC},
        {0x38E, 0x38F, 1, 0x3CD},    {0x4D0, 0x52E, 2, 0x4D1},   {0x531, 0x556, 1, 0x561},
        {0x1E00, 0x1E94, 2, 0x1E01}, {0x1EA0, 0x1EFE, 2, 0x1EA1}};
    return fold_by(rare, COUNT_OF(rare), code);
}

bool text_alike(const char *a, const char *b) {
    while (*a && *b)
        if (fold(text_next(&a)) != fold(text_next(&b)))
            return false;
    return !*a && !*b;
}

uint64_t text_hash(const char *text) {
    uint64_t hash = 0;
    while (*text)
        hash = (hash + fold(text_next(&text))) * GOLDEN_RATIO_64;
    return hash_mix(hash);
}

static bool is_combining(uint32_t code) {
    return (code >= 0x300 && code <= 0x36F) || code == 0x3099 || code == 0x309A;
}

bool text_has_rare_form(const char *text) {
    while (*text) {
        uint32_t code = text_next(&text);
        if (is_combining(code) || fold_rare(code) != code)
            return true;
    }
    return false;
}

/* Steps over any combining accents, and returns a hash of them, or 0. */
static uint64_t take_accents(const char **text) {
    uint64_t hash = 0;
    while (**text && is_combining(text_next(&(const char *){*text})))
        hash = (hash + text_next(text)) * GOLDEN_RATIO_64;
    return hash;
}

bool text_may_be_same(const char *a, const char *b) {
    while (*a && *b) {
        uint32_t of_a = text_next(&a), of_b = text_next(&b);
        uint64_t accents_a = take_accents(&a), accents_b = take_accents(&b);
        bool is_same = accents_a == accents_b && fold(fold_rare(of_a)) == fold(fold_rare(of_b));
        if (!is_same && !(accents_a && !accents_b && of_b >= 0xC0) &&
            !(accents_b && !accents_a && of_a >= 0xC0))
            return false;
    }
    return !*a && !*b;
}
