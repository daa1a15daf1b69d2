/* The route checker. It reads the problem as given, and shares nothing with the normal form. */
#ifndef MODEL_CHECK_H
#define MODEL_CHECK_H

#include "model/problem.h"

struct checker {
    const problem_t *problem;
    bool has_cycle;
    int *sorted, *count, *first, *last, *latest_before; /* by cluster */
    bool *seen;                                         /* by vertex */
    int *next;                                          /* by vertex */

    /* The last route that passed: rotated to its start, and with no repeated first vertex. */
    int *route, length;
    cost_t cost;
};

bool checker_init(struct checker *checker, struct arena *arena, const problem_t *problem);

/* Allocates nothing. A failure is PCBNB_ERROR_ROUTE, with the reason. */
bool check_route(struct checker *checker, const int *route, int length, struct error *error);

#endif
