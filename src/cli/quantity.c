/* Parses the values of options. */
#include "cli/quantity.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool take_whole(const char **text, uint64_t least, uint64_t most, uint64_t *value) {
    char *end;
    errno = 0;
    *value = strtoull(*text, &end, 10);
    bool is_valid =
        **text >= '0' && **text <= '9' && errno == 0 && *value >= least && *value <= most;
    *text = end;
    return is_valid;
}

static bool take_real(const char **text, double *value) {
    char *end;
    *value = strtod(*text, &end);
    bool is_valid = end != *text && *value >= 0 && isfinite(*value);
    *text = end;
    return is_valid;
}

bool parse_size(const char *text, uint64_t *bytes) {
    static const char units[] = "KkMmGgTt";
    double value;
    if (!take_real(&text, &value))
        return false;
    const char *unit = *text ? strchr(units, *text) : NULL;
    if (unit) {
        value = ldexp(value, 10 * (int)((unit - units) / 2 + 1));
        text += text[1] == 'i' ? 2 : 1;
    }
    text += *text == 'B' || *text == 'b';
    *bytes = (uint64_t)fmin(value, 0x1p62);
    return !*text && *bytes > 0;
}

bool take_signed(const char **text, double *value) {
    const char *start = *text;
    char *end;
    *value = strtod(start, &end);
    *text = end;
    return end > start && isfinite(*value);
}

bool parse_percent(const char *text, double *percent) {
    return take_real(&text, percent) && (!*text || strcmp(text, "%") == 0);
}

static bool parse_clock_time(const char *text, double *seconds) {
    bool has_days = strchr(text, '-');
    uint64_t number = 0;
    int fields = 0;
    if (has_days && (!take_whole(&text, 0, UINT32_MAX, &number) || *text++ != '-'))
        return false;
    *seconds = 86400.0 * (double)number;
    do {
        if (fields == 3 || !take_whole(&text, 0, UINT32_MAX, &number))
            return false;
        *seconds += (double)number * pow(60, 2 - fields++);
    } while (*text++ == ':');
    return !text[-1] && (has_days || fields == 3);
}

bool parse_duration(const char *text, double *seconds) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    const char *unit = text;
    if (!take_real(&unit, seconds))
        return false;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (strcmp(unit, units[i].name) == 0) {
            *seconds *= units[i].seconds;
            return true;
        }
    }
    return parse_clock_time(text, seconds);
}
