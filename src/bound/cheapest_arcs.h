/* A first bound: each visit is entered by an arc, which costs at least the cheapest into its
 * cluster. */
#ifndef BOUND_CHEAPEST_ARCS_H
#define BOUND_CHEAPEST_ARCS_H

#include "model/subproblem.h"

/* The form has its matrix. 0 at a limit. */
cost_t cheapest_arcs_bound(const struct subproblem *subproblem);

#endif
