/* The crossover of two routes, and the choice of the member that a new route replaces. */
#include "heuristic/population.h"
#include <stdlib.h>

#define ALIKE 0.85      /* routes share at least this much of their arcs */
#define LEAST_GRAFT 0.1 /* of the second parent's route */
#define MOST_GRAFT 0.3
#define MOST_FRUITLESS (5 * POPULATION_SIZE)
enum { SPARE_ARC = 1, KEPT_ARC, GRAFTED_ARC }; /* weights of hints */

bool population_init(struct population *population, struct arena *arena, const struct form *form) {
    for (int i = 0; i < POPULATION_SIZE; i++)
        if (!ALLOCATE(arena, population->members[i].route, form->length))
            return false;
    return ALLOCATE(arena, population->hints, 2 * form->length);
}

static int count_shared_arcs(struct tour *tour, const int *route) {
    int shared = 0;
    for (int i = 0; i + 1 < tour->form->length; i++) {
        int at = tour->position[tour->form->slot_of[route[i]]];
        shared += at != NONE && tour->route[at] == route[i] && tour->route[at + 1] == route[i + 1];
    }
    tour->work += 3.0 * tour->form->length;
    return shared;
}

/* The member that is most like the tour, so that variants of one route cannot fill the population.
 * If none is like it, the dearest. An equal cost counts as a copy. */
static struct individual *find_rival(struct population *population, struct tour *tour) {
    int most_shared = (int)(ALIKE * tour->form->length);
    struct individual *dearest = population->members, *nearest = NULL;
    for (struct individual *member = dearest; member < population->members + POPULATION_SIZE;
         member++) {
        if (member->cost == tour->cost)
            return member;
        int shared = count_shared_arcs(tour, member->route);
        if (shared > most_shared) {
            most_shared = shared;
            nearest = member;
        }
        dearest = member->cost > dearest->cost ? member : dearest;
    }
    return nearest ? nearest : dearest;
}

void population_add(struct population *population, struct tour *tour) {
    bool is_full = population->count == POPULATION_SIZE;
    struct individual *member =
        is_full ? find_rival(population, tour) : &population->members[population->count++];
    population->fruitless = is_full && tour->cost >= member->cost ? population->fruitless + 1 : 0;
    if (!is_full || tour->cost <= member->cost) {
        COPY(member->route, tour->route, tour->form->length);
        member->cost = tour->cost;
    }
    if (population->fruitless > MOST_FRUITLESS)
        population->count = 0;
}

/* The child follows one parent, but prefers the arcs of a stretch of the other. */
void population_cross(struct population *population, struct tour *tour) {
    int length = tour->form->length, count = 0;
    int first = random_below(&tour->random, POPULATION_SIZE);
    int second = (first + 1 + random_below(&tour->random, POPULATION_SIZE - 1)) % POPULATION_SIZE;
    const int *one = population->members[first].route, *other = population->members[second].route;
    int shift = random_below(&tour->random, length);
    double graft = length * (LEAST_GRAFT + (MOST_GRAFT - LEAST_GRAFT) * random_unit(&tour->random));
    for (int i = 0; i + 1 < length; i++) {
        population->hints[count++] = (struct weighted_arc){one[i], one[i + 1], KEPT_ARC};
        population->hints[count++] = (struct weighted_arc){
            other[i], other[i + 1], (i + shift) % length < graft ? GRAFTED_ARC : SPARE_ARC};
    }
    qsort(population->hints, (size_t)count, sizeof *population->hints, compare_hints);
    tour_construct(tour, population->hints, count, 0);
    tour_polish(tour);
}
