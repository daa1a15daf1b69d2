/* Numbers as files spell them. */
#ifndef IO_NUMBER_H
#define IO_NUMBER_H

#include "base/memory.h"
#include "base/text.h"

/* The length of the first of these texts that `text` begins with, or 0. The list ends with NULL. */
size_t prefix_length(const char *text, const char *const *prefixes);
/* Whether the text begins with these capitals, in any letter case. */
bool begins_like(const char *text, const char *capitals);

/* digits x 10^exponent, exact to 18 digits. */
struct number {
    int64_t digits;
    int exponent;
    bool is_negative, is_infinite, is_truncated;
    char mark;        /* of its decimals, or 0 */
    bool is_doubtful; /* like 1,234, which may be a thousand or a fraction */
};

/* Returns where the number ends, or NULL if none begins here. */
const char *number_take(const char *text, bool takes_comma, struct number *number);
/* Whether the whole text is a number, with either decimal mark. */
bool number_parse(const char *text, struct number *number);

double number_to_double(struct number number);
/* The decimal places that the number needs. */
int number_places(struct number number);
/* number x 10^places, rounded half away from zero, and saturated at just past COST_RANGE. */
cost_t number_scaled(struct number number, int places);

#endif
