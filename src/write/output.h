/* A file that is replaced as a whole or not at all. Devices and pipes are written directly. */
#ifndef WRITE_OUTPUT_H
#define WRITE_OUTPUT_H

#include "base/error.h"
#include "write/destination.h"

#include <stdio.h>

struct output {
    FILE *file;
    const char *path;
    struct destination target;
    char temporary[PATH_MAX + 48]; /* or "", when writing directly */
    int failure;                   /* the first errno, or 0 */
    struct error *error;
};

/* "-" is standard output. */
bool output_open(struct output *output, const char *path, struct error *error);

/* For a file that no one else writes. What a killed run has left half written is then replaced. */
bool output_open_alone(struct output *output, const char *path, struct error *error);

void put_bytes(struct output *output, const void *bytes, size_t size);

/* No format may print a floating-point number, which would depend on the locale. */
void put(struct output *output, const char *format, ...) PRINTF_LIKE(2);

/* Puts the file in place, unless writing has failed or the error is already set. */
bool output_close(struct output *output);

bool output_is_possible(const char *path, struct error *error);

#endif
