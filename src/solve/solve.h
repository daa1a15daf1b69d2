/* A whole solve: what a caller asks of it, or of a split or a merge. */
#ifndef SOLVE_SOLVE_H
#define SOLVE_SOLVE_H

#include "model/incumbent.h"
#include "model/method.h"

struct request {
    const problem_t *problem;
    struct settings settings;
    struct limits *limits;
    double gap_percent;
    const int *initial;
    int initial_length; /* 0 with no initial route */
    struct observer on_progress, on_route;
    struct notices notices;

    const char *proof; /* the file to write it to, or NULL */
    bool is_forced;    /* to replace any file with it */

    const char *checkpoint;     /* or NULL */
    double checkpoint_interval; /* or 0, for the default */
    atomic_bool *is_save_asked; /* or NULL */
    int parts;                  /* to split into instead, or 0 */
    const char *folder;         /* of the parts */
};

/* Before the work begins. True if no proof is asked for. */
bool request_can_write_proof(const struct request *request, struct error *error);

/* After a contradiction, leaves the result only its route, and says why. */
void withdraw_contradicted_proof(const struct request *request, result_t *result);

/* NULL, with an error, if there is nothing to return. A limit is a status, not an error. */
result_t *solve(const struct request *request, struct error *error);

/* These leave the result alone, and return false, for an unknown name. */
bool algorithm_named(const char *name, enum algorithm *algorithm);
bool bound_named(const char *names, struct bound_choice *choice); /* with commas between them */

#endif
