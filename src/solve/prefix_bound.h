/* A bound that is prepared once for a problem, and then asked about prefixes. */
#ifndef SOLVE_PREFIX_BOUND_H
#define SOLVE_PREFIX_BOUND_H

#include "schedule/settings.h"

typedef struct pcbnb_bound prefix_bound_t;

/* It keeps a budget of its own, with the limit of the given one. NULL, with an error, on failure.
 */
prefix_bound_t *prefix_bound_create(const problem_t *problem, const struct settings *settings,
                                    struct limits *limits, struct error *error);
void prefix_bound_free(prefix_bound_t *bound);

/* The prefix's vertices must exist. The value is COST_INF if no route begins so. */
bool prefix_bound_value(prefix_bound_t *bound, const int *prefix, int length, struct limits *limits,
                        cost_t *value, struct error *error);

const problem_t *prefix_bound_problem(const prefix_bound_t *bound);

#endif
