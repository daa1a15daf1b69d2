/* Chooses the patterns of a flow programme. */
#ifndef BOUND_FLOW_PATTERN_SEARCH_H
#define BOUND_FLOW_PATTERN_SEARCH_H

#include "base/random.h"
#include "bound/flow/flow_lp.h"

/* Gives it its first patterns, which between them have each slot. False with no memory. */
bool cover_slots(struct flow_lp *lp, struct random *random);

/* It needs more for later patterns, which are wider, and more while it is far from converging. */
static inline int steps_between_renewals(const struct flow_lp *lp, bool is_settled) {
    return is_settled ? int_min(140 + 12 * lp->renewals, 400) : 600;
}

/* Seeks a block of patterns that its solution violates. They are added, or if it has enough, take
 * the places of the flattest. False at a limit. */
bool renew_patterns(struct flow_lp *lp, struct random *random);

#endif
