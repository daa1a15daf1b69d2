/* Minimum-cost assignment by shortest augmenting paths. A tour gives each vertex its own successor,
 * so the cheapest assignment is a lower bound. The duals survive between calls, so solving again
 * after an arc is forced or forbidden takes O(n^2) instead of O(n^3). */
#ifndef BOUND_ASSIGNMENT_H
#define BOUND_ASSIGNMENT_H

#include "base/cost.h"
#include "base/limits.h"

/* What the solution has for one row and the column of the same number, at a mark. */
struct saved_line {
    cost_t row_dual, column_dual;
    int column_of, row_of;
    bool is_forced;
};

/* For going back. An arc is logged when its cost changes under a mark. */
struct assignment_trail {
    struct saved_line *lines; /* n for each mark */
    struct assignment_mark {
        cost_t value;
        int64_t change_count;
    } * marks;
    struct changed_arc {
        int64_t arc;
        cost_t cost;
    } * changes;
    int mark_count;
    int64_t change_count;
};

struct assignment {
    int n;
    cost_t *cost; /* n by n, which the caller fills; the diagonal is ignored */
    cost_t value; /* or COST_INF */
    cost_t *row_dual, *column_dual;
    int *column_of, *row_of; /* or -1 */
    bool *is_forced;         /* by column */
    cost_t *distance;
    int *reached_from, *columns;
    struct assignment_trail trail;
};

/* Makes room in one that is zeroed or has been used. */
bool assignment_reserve(struct assignment *ap, struct arena *arena, int capacity);

/* `limits` may be NULL. After a stop the value is 0, and there is no solution. It drops all marks.
 */
cost_t assignment_solve(struct assignment *ap, int n, struct limits *limits);
cost_t assignment_force(struct assignment *ap, int row, int column);
cost_t assignment_forbid(struct assignment *ap, int row, int column);

/* Gives a row, which is not forced, n costs of which none is lower than before. */
cost_t assignment_raise_row(struct assignment *ap, int row, const cost_t *costs);

/* The copy has no marks. */
void assignment_copy(struct assignment *to, const struct assignment *from);

/* Makes room for so many marks on n rows, and for so many changed arcs under them. */
bool assignment_reserve_trail(struct assignment *ap, struct arena *arena, int n, int marks,
                              int64_t changes);

/* The second goes back to the last mark and drops it. Both take O(n), plus the changed arcs. */
void assignment_mark(struct assignment *ap);
cost_t assignment_undo(struct assignment *ap);

#endif
