/* Which clusters add little to any route. One is shielded by another if the way to that other, from
 * wherever, passes close by it, as the way to a hole crosses the outline around it. This only
 * guides the choice of a relaxation, and no bound rests on it. */
#ifndef HEURISTIC_SHIELDS_H
#define HEURISTIC_SHIELDS_H

#include "base/random.h"
#include "heuristic/landscape.h"

/* Removes shielded slots from the set, so that each leads to one that stays, and returns how many.
 * `typical` is the cost of an arc on a good route. The form has its matrix, and no optional slots.
 */
int remove_shielded(const struct landscape *landscape, word_t *kept, double typical,
                    struct limits *limits);

#endif
