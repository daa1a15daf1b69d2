/* Reduced-cost fixing. */
#ifndef RELAXATION_FIXING_H
#define RELAXATION_FIXING_H

#include "relaxation/pricing.h"

/* Tells, for each arc or edge, by how much at most a route on it can be below the last cost before
 * the cutoff, or -1 if it cannot reach that. False if it has not told of all. */
typedef void arc_visitor(void *context, int tail, int head, cost_t slack);
bool relaxation_weigh_arcs(struct relaxation *relaxation, cost_t cutoff, arc_visitor *visit,
                           void *context);

/* Removes from the form the arcs that the certificate rules out. It must be of an LP with no
 * branching decisions, and no other thread may be reading the removed arcs. */
void relaxation_remove_arcs(struct relaxation *relaxation);

/* Likewise the arcs that dominance rules out, within about so much work. */
void relaxation_dominate(struct relaxation *relaxation, work_t allowance);

/* Fixes the vertices, and with `fixes_arcs` the arcs, whose other value the certificate rules out.
 * A proof must already have the certificate. */
void relaxation_fix(struct relaxation *relaxation, bool fixes_arcs);

#endif
