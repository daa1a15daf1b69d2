/* Large neighbourhood search under simulated annealing, in cycles that grow longer. */
#ifndef HEURISTIC_ANNEAL_H
#define HEURISTIC_ANNEAL_H

#include "heuristic/tour.h"

/* For one thread at a time. */
struct annealer;

/* NULL with no memory. Free it with arena_owner_free. */
struct annealer *annealer_create(struct task *task, const struct landscape *landscape, int worker);

/* Goes on for about that much work, and offers what it finds. The first call builds a route. */
void annealer_run(struct annealer *annealer, work_t work);

#endif
