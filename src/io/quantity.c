/* Parses what a cell holds: numbers with thousands, units and durations; angles in degrees, minutes
 * and seconds, pairs of them, and WKT points. */
#include "io/quantity.h"

#include <stdio.h>
#include <stdlib.h>

static const char *skip_one_space(const char *text) {
    static const char *const spaces[] = {" ", "\u00A0", "\u202F", "\u2009", NULL};
    return text + prefix_length(text, spaces);
}

/* Takes a number whose thousands are parted. Returns its end, or NULL if it is not one of those. */
static const char *take_grouped(const char *text, struct number *number) {
    static const char *const marks[] = {".", ",", "'", "\u2019", NULL};
    char plain[64];
    size_t sign = *text == '-', length = sign + strspn(text + sign, DIGITS);
    if (length == sign || length > sign + 3 || text[sign] == '0')
        return NULL;
    const char *mark = text + length, *rest = mark;
    size_t width = prefix_length(mark, marks) + (size_t)(skip_one_space(mark) - mark);
    int groups = 0;
    COPY(plain, text, length);
    for (; width > 0 && strncmp(rest, mark, width) == 0 && strspn(rest + width, DIGITS) == 3 &&
           length < sizeof plain / 2;
         rest += width + 3, length += 3, groups++)
        COPY(plain + length, rest + width, 3);
    bool has_fraction = (*rest == '.' || *rest == ',') && *rest != *mark && is_digit(rest[1]);
    bool could_be_decimal = *mark == '.' || *mark == ',';
    size_t fraction = has_fraction ? 1 + strspn(rest + 1, DIGITS) : 0;
    if (groups < (could_be_decimal && !has_fraction ? 2 : 1) || length + fraction >= sizeof plain)
        return NULL;
    COPY(plain + length, rest, fraction);
    plain[length + fraction] = '\0';
    number_take(plain, true, number);
    if (could_be_decimal)
        number->mark = *mark == '.' ? ',' : '.';
    return rest + fraction;
}

static const char *take_number(const char *text, struct number *number) {
    const char *end = number_take(text, true, number);
    const char *grouped = end && *end ? take_grouped(text, number) : NULL;
    return grouped ? grouped : number->is_infinite && number->is_negative ? NULL : end;
}

bool parse_number(const char *text, struct number *number) {
    const char *end = take_number(text, number);
    return end && !*end;
}

/* Two digits below 60 after a colon, which it adds to the total in their unit. */
static bool take_clock_part(const char **text, int64_t *total) {
    const char *at = *text;
    if (*at != ':' || strspn(at + 1, DIGITS) != 2 || at[1] > '5')
        return false;
    *total = 60 * *total + 10 * (at[1] - '0') + (at[2] - '0');
    *text += 3;
    return true;
}

/* Such as 0:14, 0:14:10.5, or 1 days 00:14:10 as Python writes it. */
static bool parse_duration(const char *text, struct quantity *quantity) {
    static const char *const days[] = {" days, ", " day, ", " days ", " day ", NULL};
    enum { MOST_DIGITS = 6 };
    int64_t total = 0;
    for (int field = 0; field < 2 && *text != ':'; field++) {
        size_t length = strspn(text, DIGITS);
        if (length == 0 || length > MOST_DIGITS)
            return false;
        total = 24 * total + strtol(text, NULL, 10);
        text += length;
        text += field == 0 ? prefix_length(text, days) : 0;
    }
    if (!is_digit(text[-1]) || !take_clock_part(&text, &total))
        return false;
    bool has_seconds = take_clock_part(&text, &total);
    if (*text && (!has_seconds || !strchr(".,", *text) || text[1 + strspn(text + 1, DIGITS)]))
        return false;
    char seconds[48];
    snprintf(seconds, sizeof seconds, "%lld%.20s", (long long)(has_seconds ? total : 60 * total),
             text);
    snprintf(quantity->unit, sizeof quantity->unit, has_seconds ? "h:mm:ss" : WITHOUT_SECONDS);
    bool is_number = number_parse(seconds, &quantity->number);
    quantity->number.is_doubtful = false;
    return is_number;
}

/* A unit is a currency sign before the number, or one word after it. */
static bool parse_with_unit(const char *text, struct quantity *quantity) {
    static const char *const currencies[] = {"$", "\u20AC", "\u00A3", "\u00A5", NULL};
    size_t length = prefix_length(text, currencies);
    const char *end =
        take_number(length > 0 ? skip_one_space(text + length) : text, &quantity->number);
    if (!end || quantity->number.is_infinite || (length > 0 && *end))
        return false;
    const char *unit = length > 0 ? text : skip_one_space(end);
    length = length > 0 ? length : strlen(unit);
    if (length >= sizeof quantity->unit || strcspn(unit, DIGITS " ") < length ||
        !(is_letter(*unit) || *unit & 0x80 || *unit == '$'))
        return false;
    snprintf(quantity->unit, sizeof quantity->unit, "%.*s", (int)length, unit);
    return true;
}

enum content parse_quantity(const char *text, struct quantity *quantity) {
    quantity->unit[0] = '\0';
    if (parse_number(text, &quantity->number))
        return quantity->number.is_infinite ? INFINITE : NUMBER;
    if ((is_digit(*text) && parse_duration(text, quantity)) || parse_with_unit(text, quantity))
        return NUMBER;
    *quantity = (struct quantity){.number.is_infinite = true};
    return is_empty(text) ? BLANK : strcmp(text, "\u221E") == 0 ? INFINITE : WORDS;
}

enum { DEGREES, MINUTES, SECONDS, PARTS, LONGEST_POSITION = 100 };

/* With the look-alikes that keyboards and word processors give. */
static const char *const signs[PARTS][6] = {{"\u00B0", "\u00BA", "\u02DA", "deg"},
                                            {"'", "\u2032", "\u2019", "\u00B4", "\u2018"},
                                            {"\"", "\u2033", "\u201D", "''", "\u2032\u2032"}};

static const char *skip_spaces(const char *text) {
    while (*text == ' ' || strncmp(text, "\u00A0", 2) == 0)
        text += *text == ' ' ? 1 : 2;
    return text;
}

static bool take_sign_of(int part, const char **text) {
    size_t length = prefix_length(*text, signs[part]);
    *text = skip_spaces(*text + length);
    return length > 0;
}

static char take_hemisphere(const char **text) {
    char letter = to_upper(**text);
    if (!letter || !strchr("NSEW", letter))
        return 0;
    *text = skip_spaces(*text + 1);
    return letter;
}

/* Takes the minutes and seconds that follow whole degrees. Returns where they end, or NULL. */
static const char *take_sixtieths(const char *text, struct angle *angle, bool *has_only_spaces) {
    double parts_in_degree = 1;
    for (int part = MINUTES; part < PARTS && !angle->mark; part++) {
        bool has_colon = *text == ':';
        struct number number;
        if (!is_digit(text[has_colon]))
            break;
        text = skip_spaces(number_take(text + has_colon, true, &number));
        if (number_to_double(number) > 60)
            return NULL;
        parts_in_degree *= 60;
        angle->degrees += number_to_double(number) / parts_in_degree;
        angle->mark = number.mark;
        *has_only_spaces |= !take_sign_of(part, &text) && !has_colon;
    }
    return text;
}

bool parse_angle(const char *text, struct angle *angle) {
    struct number number;
    bool has_only_spaces = false;
    /* An apostrophe keeps a cell text in a spreadsheet. */
    text = skip_spaces(text + (*text == '\''));
    *angle = (struct angle){.hemisphere = take_hemisphere(&text)};
    if (!(text = number_take(text, true, &number)) || number.is_infinite)
        return false;
    number.digits = cost_abs(number.digits);
    angle->degrees = number_to_double(number);
    angle->mark = number.mark;
    text = skip_spaces(text);
    angle->is_marked = take_sign_of(DEGREES, &text);
    if (!(text = take_sixtieths(text, angle, &has_only_spaces)))
        return false;
    if (!angle->hemisphere)
        angle->hemisphere = take_hemisphere(&text);
    angle->is_marked |= angle->hemisphere != 0;
    if (number.is_negative || angle->hemisphere == 'S' || angle->hemisphere == 'W')
        angle->degrees = -angle->degrees;
    /* "50 19" could be two angles, and "-19W" could be east or west. */
    return !*text && (angle->is_marked || !has_only_spaces) &&
           !(number.is_negative && angle->hemisphere);
}

static bool take_word(const char **text, const char *capitals) {
    if (!begins_like(*text, capitals))
        return false;
    *text = skip_spaces(*text + strlen(capitals));
    return true;
}

/* GIS tools also write a point with its reference system, or as a set of one point. */
static bool parse_wkt(const char *text, struct position *position) {
    if (take_word(&text, "SRID=")) {
        text += strspn(text, "0123456789");
        take_word(&text, ";");
    }
    take_word(&text, "MULTI");
    if (!take_word(&text, "POINT"))
        return false;
    bool has_z = take_word(&text, "Z"), has_measure = take_word(&text, "M");
    int depth = 0, count = 0;
    double values[4] = {0};
    while (take_word(&text, "("))
        depth++;
    for (; depth > 0 && count < COUNT_OF(values) && *text != ')'; count++) {
        struct number number;
        if (!(text = number_take(text, false, &number)) || number.is_infinite ||
            (*text != ' ' && *text != ')'))
            return false;
        values[count] = number_to_double(number);
        text = skip_spaces(text);
    }
    while (take_word(&text, ")"))
        depth--;
    *position = (struct position){{.degrees = values[0], .mark = '.'},
                                  {.degrees = values[1], .mark = '.'},
                                  has_measure && !has_z ? 0 : values[2],
                                  true};
    return count >= 2 && depth == 0 && !*text;
}

static bool belong_together(const struct angle *a, const struct angle *b) {
    return a->hemisphere && b->hemisphere ? is_latitude(a) != is_latitude(b)
                                          : !a->hemisphere && !b->hemisphere;
}

/* Commas and spaces also stand within angles, so it tries each, and wants one way to read them. */
static bool parse_pair(char *text, struct position *position) {
    bool is_found = false;
    for (char *at = text; (at = strpbrk(at, ",;/ ")); at++) {
        struct position pair = {0};
        char separator = *at;
        *at = '\0';
        bool fits = parse_angle(text, &pair.first) && parse_angle(at + 1, &pair.second) &&
                    belong_together(&pair.first, &pair.second);
        *at = separator;
        if (fits && is_found && pair.first.degrees != position->first.degrees)
            return false;
        if (fits)
            *position = pair;
        is_found |= fits;
    }
    return is_found;
}

bool parse_position(const char *text, struct position *position) {
    char pair[LONGEST_POSITION + 1];
    if (parse_wkt(text, position))
        return true;
    size_t length = strnlen(text, sizeof pair);
    if (length < 3 || length > LONGEST_POSITION || parse_angle(text, &position->first))
        return false;
    size_t bracket =
        (*text == '(' && text[length - 1] == ')') || (*text == '[' && text[length - 1] == ']');
    COPY(pair, text + bracket, length - 2 * bracket);
    pair[length - 2 * bracket] = '\0';
    return parse_pair(pair, position);
}

bool is_surely_position(const char *text) {
    struct position position;
    return parse_position(text, &position) && (position.first.mark || position.first.is_marked) &&
           (position.second.mark || position.second.is_marked);
}
