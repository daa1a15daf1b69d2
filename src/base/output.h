/* A file that is replaced as a whole or not at all. Devices and pipes are written directly. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include "base/destination.h"
#include "base/encoding.h"

#include <stdio.h>

struct output {
    FILE *file;
    const char *path;
    struct destination target;
    char temporary[PATH_MAX + 48]; /* or "", when writing directly */
    int failure;                   /* the first errno, or 0 */
    size_t bytes_since_writeback;
    struct converter converter;
    struct error *error;
};

/* "-" is standard output. */
bool output_open(struct output *output, const char *path, struct error *error);

/* The same, with a temporary file that is named after the path. */
bool output_open_checkpoint(struct output *output, const char *path, struct error *error);

/* Removes such files, which killed runs leave. A run that still writes one then fails to save. */
void output_remove_leftovers(const char *path);

/* All that is put from now on is UTF-8 in whole characters, and is written in this encoding. */
void output_encode(struct output *output, const struct charset *encoding);

void put_bytes(struct output *output, const void *bytes, size_t size);

/* No format may print a floating-point number, which would depend on the locale. */
void put(struct output *output, const char *format, ...) PRINTF_LIKE(2);

/* Puts the file in place, unless writing has failed or the error is already set. */
bool output_close(struct output *output);

bool output_is_possible(const char *path, struct error *error);

/* A number that no other call gives, on any machine. */
uint64_t unique_tag(void);

#endif
