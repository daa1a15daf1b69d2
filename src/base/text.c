/* UTF-8, and decimal numbers as text. */
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

int text_encode(char *to, uint32_t code_point) {
    static const unsigned char lead[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    int length = 1 + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (int i = length - 1; i > 0; i--, code_point >>= 6)
        to[i] = (char)(0x80 | (code_point & 0x3F));
    to[0] = (char)(lead[length] | code_point);
    return length;
}

/* The character at *text, which it steps over. */
static uint32_t decode(const unsigned char **text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (*text)++;
    int length = 1 + (bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (length == 1 || bytes[0] > 0xF4)
        return bytes[0];
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return bytes[0];
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return bytes[0];
    *text = bytes + length;
    return code;
}

/* Controls, marks that reorder a terminal's line, and the two characters that XML forbids. */
static bool is_unsafe(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

void text_clean(char *to, size_t size, const char *from) {
    size_t used = 0;
    for (const unsigned char *rest = (const unsigned char *)from; *rest;) {
        uint32_t code = decode(&rest);
        if (is_unsafe(code))
            code = code == '\t' ? ' ' : '?';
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
