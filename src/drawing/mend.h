/* Takes over what was made for a drawing without its further order, as by release 1.1. */
#ifndef DRAWING_MEND_H
#define DRAWING_MEND_H

#include "model/problem.h"

bool has_further_order(const problem_t *problem);

/* Fills `nested` with the problem that has only the order of nesting. That borrows from the problem
 * and the arena, so it is not to be changed or freed. False with no memory. */
bool without_further_order(problem_t *nested, const problem_t *problem, struct arena *arena);

struct given_route {
    const int *vertices;
    int length;
    bool is_mended;
};

/* If the further order is all that a route breaks, each cut that comes too early is put off until
 * the last one that must precede it. The vertices are then in the arena. Any other route, and one
 * that this would not make feasible, stays as it is. False with no memory. */
bool mend_route(struct given_route *route, const problem_t *problem, struct arena *arena);

/* `source` is the route's file, or else words for it. */
void tell_of_mending(const struct notices *notices, const char *source);

#endif
