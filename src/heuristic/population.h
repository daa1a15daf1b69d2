/* A population of good and unlike routes, for a memetic search. */
#ifndef HEURISTIC_POPULATION_H
#define HEURISTIC_POPULATION_H

#include "heuristic/tour.h"

enum { POPULATION_SIZE = 12 };

struct population {
    struct individual {
        int *route;
        cost_t cost;
    } members[POPULATION_SIZE];
    int count;
    int fruitless; /* routes in a row that were no better than the member that they met */
    struct weighted_arc *hints;
};

bool population_init(struct population *population, struct arena *arena, const struct form *form);

/* Adds the tour's route. In a full population it must beat a member, which it replaces. A
 * population that has stopped improving is emptied, so that the search begins afresh. */
void population_add(struct population *population, struct tour *tour);

/* Makes the tour a child of two members. The population must be full. */
void population_cross(struct population *population, struct tour *tour);

#endif
