/* The first bounds. The form has its matrix, and each is 0 at a limit. */
#ifndef BOUND_CHEAPEST_ARCS_H
#define BOUND_CHEAPEST_ARCS_H

#include "model/subproblem.h"

/* Each visit is entered by an arc, which costs at least the cheapest into its cluster. */
cost_t cheapest_arcs_bound(const struct subproblem *subproblem);

/* Without its depot a route is a tree on the slots, unless some are optional. That counts where
 * many arcs are free. */
cost_t spanning_tree_bound(const struct subproblem *subproblem);

#endif
