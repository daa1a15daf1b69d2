/* Which clusters cost a route only a small detour. That is so if the way to some other cluster,
 * from wherever, passes close by, as the way to a hole crosses the outline around it. This only
 * guides the choice of a relaxation, and no bound rests on it. */
#ifndef HEURISTIC_DETOURS_H
#define HEURISTIC_DETOURS_H

#include "base/random.h"
#include "heuristic/tour_model.h"

/* Removes such slots from the set, so that each leads to one that stays, and returns how many.
 * `typical` is the cost of an arc on a good route. The form has its matrix, and no optional slots.
 */
int remove_cheap_detours(const struct tour_model *model, word_t *kept, double typical,
                         struct limits *limits);

#endif
