/* Edge assembly crossover, after Nagata and Kobayashi: a genetic search for plain symmetric tours.
 * It finds the changes across the whole tour that annealing a region cannot. */
#ifndef HEURISTIC_EAX_H
#define HEURISTIC_EAX_H

#include "heuristic/tour.h"

/* For one thread. */
struct eax;

bool eax_applies(const struct tour_model *model);

/* NULL with no memory. Free it with arena_owner_free. */
struct eax *eax_create(struct subproblem *subproblem, const struct tour_model *model,
                       uint64_t seed);

/* Makes one more member, or crosses two, and returns the work. A population that has stopped
 * improving is merged into the best route, and a larger one begins. */
work_t eax_step(struct eax *eax);

#endif
