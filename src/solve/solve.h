/* A whole solve: plan the roots, and let the policy work on each in turn. */
#ifndef SOLVE_SOLVE_H
#define SOLVE_SOLVE_H

#include "model/subproblem.h"
#include "solve/settings.h"

struct request {
    const problem_t *problem;
    struct settings settings;
    struct limits *limits;
    double gap_percent;
    const int *initial;
    int initial_length; /* 0 with no initial route */
    struct observer on_progress, on_route;
    struct notices notices;

    const char *checkpoint;     /* or NULL */
    double checkpoint_interval; /* or 0, for the default */
    atomic_bool *is_save_asked; /* or NULL */
    int parts;                  /* to split into instead, or 0 */
    const char *folder;         /* of the parts */
};

/* NULL, with an error, if there is nothing to return. A limit is a status, not an error. */
result_t *solve(const struct request *request, struct error *error);

/* After a contradiction, leaves the result only its route, and says why. */
void withdraw_contradicted_proof(const struct request *request, result_t *result);

/* A solve on one thread inside another, for the exact ATSP bounds. */
cost_t solve_gtsp(const struct gtsp *gtsp, struct limits *limits);

#endif
