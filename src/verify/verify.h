/* The proof checker's entry point. It shares no code with the solver, and has no global state. */
#ifndef VERIFY_VERIFY_H
#define VERIFY_VERIFY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The file of this name, or else the given text, which messages call by the name. */
struct verify_input {
    const char *name, *text;
    size_t size;
};

/* Vertices count from 1. What is left at 0 is not given. */
struct verify_request {
    struct verify_input problem, proof, clusters;
    int start, end, visits, required_count;
    const int *required;
    bool is_path, has_visits;
    size_t memory_limit; /* in bytes; by default 80% of the physical memory */
};

/* These are also the command's exit statuses. */
enum verify_status { VERIFY_HOLDS, VERIFY_BAD_FILE, VERIFY_BAD_OPTIONS, VERIFY_FAILS };

#define VERIFY_INFINITE INT64_MAX

struct verdict {
    enum verify_status status;
    int decimals;
    int64_t cost, bound; /* in units of 10^-decimals; VERIFY_INFINITE stands for no route */
    char reason[1024];   /* unless the proof holds, as FILE:LINE: cause */
};

struct verdict verify(const struct verify_request *request);

#endif
