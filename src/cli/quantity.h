/* Numbers, sizes and durations, as people type them. Each returns false for anything else. */
#ifndef CLI_QUANTITY_H
#define CLI_QUANTITY_H

#include <stdbool.h>
#include <stdint.h>

/* Reads digits, and moves past them. */
bool take_whole(const char **text, uint64_t least, uint64_t most, uint64_t *value);

/* The same for a finite number, with a sign or an exponent if it likes. */
bool take_signed(const char **text, double *value);

bool parse_percent(const char *text, double *percent);
bool parse_size(const char *text, uint64_t *bytes);

/* Seconds, a number with s, m, h or d, or Slurm's H:M:S and D-H[:M[:S]]. Its M:S looks like H:M,
 * and is refused. */
bool parse_duration(const char *text, double *seconds);

#endif
