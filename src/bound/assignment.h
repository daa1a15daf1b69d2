/* Minimum-cost assignment by shortest augmenting paths. A tour gives each vertex its own successor,
 * so the cheapest assignment is a lower bound. The duals survive between calls, so solving again
 * after an arc is forced or forbidden takes O(n^2) instead of O(n^3). */
#ifndef BOUND_ASSIGNMENT_H
#define BOUND_ASSIGNMENT_H

#include "base/cost.h"
#include "base/limits.h"

struct assignment {
    int n;
    cost_t *cost; /* n by n, which the caller fills; the diagonal is ignored */
    cost_t value; /* or COST_INF */
    cost_t *row_dual, *column_dual;
    int *column_of, *row_of; /* or -1 */
    bool *is_forced;         /* by column */
    cost_t *distance;
    int *reached_from, *columns;
};

bool assignment_init(struct assignment *ap, struct arena *arena, int capacity);

/* `limits` may be NULL. After a stop the value is that of some rows only. */
cost_t assignment_solve(struct assignment *ap, int n, struct limits *limits);
cost_t assignment_force(struct assignment *ap, int row, int column);
cost_t assignment_forbid(struct assignment *ap, int row, int column);
void assignment_copy(struct assignment *to, const struct assignment *from);

#endif
