/* Large neighbourhood search under simulated annealing, in cycles that grow longer. */
#ifndef HEURISTIC_ANNEAL_H
#define HEURISTIC_ANNEAL_H

#include "heuristic/tour.h"

#define HEURISTIC_NAME "heuristic"
#define REPAIR_SHARE 0.1 /* of a relaxation's work, to improve the route that it suggests */

/* For one thread at a time. */
struct annealer;

/* NULL with no memory.  */
struct annealer *annealer_create(struct subproblem *subproblem, const struct tour_model *model,
                                 int worker);
void annealer_free(struct annealer *annealer);

/* Goes on for about that much work, offers what it finds, and returns the work. The first call
 * builds a route. */
work_t annealer_run(struct annealer *annealer, work_t work);

/* Builds a route along the heaviest of these arcs, which it sorts. If they are a route it offers
 * that. It anneals the doubtful parts for about so much work, merges the result into the best
 * route, and returns the work. An annealer is for this or for annealer_run, not both. */
work_t annealer_follow(struct annealer *annealer, struct weighted_arc *hints, int count,
                       work_t work);

#endif
