/* Decimal numbers, exactly and in any locale. */
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

size_t prefix_length(const char *text, const char *const *prefixes) {
    for (; *prefixes; prefixes++)
        if (*text == **prefixes && strncmp(text, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

bool begins_like(const char *text, const char *capitals) {
    while (*capitals && to_upper(*text) == *capitals)
        text++, capitals++;
    return !*capitals;
}

/* Steps over a sign, the typographic minus included. Returns whether it is negative. */
static bool take_sign(const char **text) {
    if (**text == '\xE2' && strncmp(*text, "\xE2\x88\x92", 3) == 0) {
        *text += 3;
        return true;
    }
    bool is_negative = **text == '-';
    *text += is_negative || **text == '+';
    return is_negative;
}

static const char *take_digits(const char *text, struct number *number, bool is_fraction) {
    for (; is_digit(*text); text++) {
        bool fits = number->digits < INT64_C(100000000000000000);
        if (fits)
            number->digits = 10 * number->digits + (*text - '0');
        number->exponent += !fits - is_fraction;
        number->is_truncated |= !fits && *text != '0';
    }
    return text;
}

static const char *take_exponent(const char *text, struct number *number) {
    const char *digits = text + 1;
    bool is_negative = take_sign(&digits);
    if (!is_digit(*digits))
        return text;
    int exponent = 0;
    for (; is_digit(*digits); digits++)
        exponent = int_min(10 * exponent + (*digits - '0'), 9999);
    number->exponent += is_negative ? -exponent : exponent;
    return digits;
}

static const char *take_infinity(const char *text, struct number *number) {
    int matched = 0;
    while (matched < 8 && to_upper(text[matched]) == "INFINITY"[matched])
        matched++;
    number->is_infinite = true;
    return matched == 3 || matched == 8 ? text + matched : NULL;
}

const char *number_take(const char *text, bool takes_comma, struct number *number) {
    *number = (struct number){0};
    number->is_negative = take_sign(&text);
    if (!is_digit(*text) && !(*text == '.' && is_digit(text[1])))
        return take_infinity(text, number);
    const char *start = text, *mark = text = take_digits(text, number, false);
    if (*mark == '.' || (*mark == ',' && is_digit(mark[1]) && takes_comma)) {
        text = take_digits(mark + 1, number, true);
        number->mark = *mark;
        number->is_doubtful =
            *mark == ',' && text - mark == 4 && mark - start <= 3 && *start != '0';
    }
    number->digits = number->is_negative ? -number->digits : number->digits;
    return to_upper(*text) == 'E' ? take_exponent(text, number) : text;
}

bool number_parse(const char *text, struct number *number) {
    const char *end = number_take(text, true, number);
    return end && !*end && !(number->is_infinite && number->is_negative);
}

double number_to_double(struct number number) {
    /* Both are exact, so their quotient is rounded once. */
    if (!number.is_infinite && number.exponent <= 0 && number.exponent >= -18 &&
        cost_abs(number.digits) < (cost_t)1 << 53)
        return (double)number.digits / (double)power_of_ten(-number.exponent);
    /* With no decimal mark in it, this text means the same in every locale. */
    char text[48];
    snprintf(text, sizeof text, "%llde%d", (long long)number.digits, number.exponent);
    return number.is_infinite ? INFINITY : strtod(text, NULL);
}

int number_places(struct number number) {
    int places = number.digits ? -number.exponent : 0;
    for (; places > 0 && number.digits % 10 == 0 && !number.is_truncated; number.digits /= 10)
        places--;
    return int_max(places, 0);
}

cost_t number_scaled(struct number number, int places) {
    int shift = number.exponent + places;
    cost_t size = cost_abs(number.digits);
    for (; shift > 0 && size > 0 && size <= COST_RANGE; shift--)
        size *= 10;
    if (shift < 0)
        size = shift < -18 ? 0 : (size + power_of_ten(-shift) / 2) / power_of_ten(-shift);
    size = cost_min(size, COST_RANGE + 1);
    return number.digits < 0 ? -size : size;
}
