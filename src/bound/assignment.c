/* Shortest augmenting paths, with duals that are kept between solves. */
#include "bound/assignment.h"

bool assignment_reserve(struct assignment *ap, struct arena *arena, int capacity) {
    ap->value = COST_INF;
    RESERVE(arena, ap->cost, cell(capacity, capacity, 0));
    RESERVE(arena, ap->row_dual, capacity);
    RESERVE(arena, ap->column_dual, capacity);
    RESERVE(arena, ap->column_of, capacity);
    RESERVE(arena, ap->row_of, capacity);
    RESERVE(arena, ap->is_forced, capacity);
    RESERVE(arena, ap->distance, capacity);
    RESERVE(arena, ap->reached_from, capacity);
    RESERVE(arena, ap->columns, capacity);
    return !arena->failed;
}

/* Relaxes the open columns from a row, and returns the place of the nearest. A free one wins ties.
 */
static int relax(struct assignment *ap, int row, cost_t base, int open) {
    const cost_t *cost = ap->cost + cell(row, ap->n, 0);
    cost_t least = COST_INF;
    int nearest = -1;
    for (int k = 0; k < open; k++) {
        int j = ap->columns[k];
        cost_t through = base + cost[j] - ap->column_dual[j];
        if (through < ap->distance[j] && cost[j] != COST_INF) {
            ap->distance[j] = through;
            ap->reached_from[j] = row;
        }
        if (ap->distance[j] < least ||
            (ap->distance[j] == least && least != COST_INF && ap->row_of[j] < 0)) {
            least = ap->distance[j];
            nearest = k;
        }
    }
    return nearest;
}

/* Dijkstra's search from a free row to a free column. False if there is no way. */
static bool augment(struct assignment *ap, int start) {
    int count = 0, column = -1;
    for (int j = 0; j < ap->n; j++) {
        ap->distance[j] = COST_INF;
        if (!ap->is_forced[j])
            ap->columns[count++] = j;
    }
    int open = count;
    cost_t reach = 0;
    for (int row = start; row >= 0; row = ap->row_of[column]) {
        int nearest = relax(ap, row, reach - ap->row_dual[row], open);
        if (nearest < 0)
            return false;
        column = ap->columns[nearest];
        reach = ap->distance[column];
        ap->columns[nearest] = ap->columns[--open];
        ap->columns[open] = column;
    }
    ap->row_dual[start] += reach;
    for (int k = open + 1; k < count; k++) {
        int j = ap->columns[k];
        ap->column_dual[j] -= reach - ap->distance[j];
        ap->row_dual[ap->row_of[j]] += reach - ap->distance[j];
    }
    while (column >= 0) {
        int row = ap->row_of[column] = ap->reached_from[column], given_up = ap->column_of[row];
        ap->column_of[row] = column;
        column = given_up;
    }
    return true;
}

static cost_t complete(struct assignment *ap, struct limits *limits) {
    for (int row = 0; row < ap->n; row++) {
        if (limits && row % 16 == 15 && limits_reached(limits))
            return ap->value = 0;
        if (ap->column_of[row] < 0 && !augment(ap, row))
            return ap->value = COST_INF;
    }
    ap->value = 0;
    for (int row = 0; row < ap->n; row++)
        ap->value += ap->cost[cell(row, ap->n, ap->column_of[row])];
    return ap->value;
}

static void drop_marks(struct assignment *ap) {
    ap->trail.mark_count = 0;
    ap->trail.change_count = 0;
}

cost_t assignment_solve(struct assignment *ap, int n, struct limits *limits) {
    ap->n = n;
    drop_marks(ap);
    for (int i = 0; i < n; i++) {
        ap->cost[cell(i, n, i)] = ap->column_dual[i] = COST_INF;
        ap->column_of[i] = ap->row_of[i] = -1;
        ap->row_dual[i] = 0;
        ap->is_forced[i] = false;
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            ap->column_dual[j] = cost_min(ap->column_dual[j], ap->cost[cell(i, n, j)]);
    for (int j = 0; j < n; j++)
        if (ap->column_dual[j] == COST_INF)
            return ap->value = COST_INF;
    return complete(ap, limits);
}

static void unmatch(struct assignment *ap, int row) {
    if (row < 0)
        return;
    ap->row_of[ap->column_of[row]] = -1;
    ap->column_of[row] = -1;
}

cost_t assignment_force(struct assignment *ap, int row, int column) {
    cost_t cost = ap->cost[cell(row, ap->n, column)];
    if (ap->value == COST_INF || cost == COST_INF)
        return ap->value = COST_INF;
    if (ap->column_of[row] != column &&
        (ap->is_forced[column] || ap->is_forced[ap->column_of[row]]))
        return ap->value = COST_INF;
    unmatch(ap, row);
    unmatch(ap, ap->row_of[column]);
    ap->column_of[row] = column;
    ap->row_of[column] = row;
    ap->is_forced[column] = true;
    ap->row_dual[row] = cost - ap->column_dual[column];
    return complete(ap, NULL);
}

static void change_cost(struct assignment *ap, int64_t arc, cost_t cost) {
    if (ap->trail.mark_count > 0 && ap->cost[arc] != cost)
        ap->trail.changes[ap->trail.change_count++] = (struct changed_arc){arc, ap->cost[arc]};
    ap->cost[arc] = cost;
}

cost_t assignment_forbid(struct assignment *ap, int row, int column) {
    change_cost(ap, cell(row, ap->n, column), COST_INF);
    if (ap->value == COST_INF || ap->column_of[row] != column)
        return ap->value;
    if (ap->is_forced[column])
        return ap->value = COST_INF;
    unmatch(ap, row);
    return complete(ap, NULL);
}

/* Higher costs leave the duals feasible, so only this row can need another column. */
cost_t assignment_raise_row(struct assignment *ap, int row, const cost_t *costs) {
    if (ap->value == COST_INF)
        return COST_INF;
    int column = ap->column_of[row];
    if (costs[column] != ap->cost[cell(row, ap->n, column)])
        unmatch(ap, row);
    for (int j = 0; j < ap->n; j++)
        change_cost(ap, cell(row, ap->n, j), j == row ? COST_INF : costs[j]);
    return complete(ap, NULL);
}

void assignment_copy(struct assignment *to, const struct assignment *from) {
    int n = to->n = from->n;
    drop_marks(to);
    to->value = from->value;
    COPY(to->cost, from->cost, cell(n, n, 0));
    COPY(to->row_dual, from->row_dual, n);
    COPY(to->column_dual, from->column_dual, n);
    COPY(to->column_of, from->column_of, n);
    COPY(to->row_of, from->row_of, n);
    COPY(to->is_forced, from->is_forced, n);
}

bool assignment_reserve_trail(struct assignment *ap, struct arena *arena, int n, int marks,
                              int64_t changes) {
    return RESERVE(arena, ap->trail.lines, cell(marks, n, 0)) &&
           RESERVE(arena, ap->trail.marks, marks) && RESERVE(arena, ap->trail.changes, changes);
}

void assignment_mark(struct assignment *ap) {
    struct assignment_trail *trail = &ap->trail;
    struct saved_line *lines = trail->lines + cell(trail->mark_count, ap->n, 0);
    for (int i = 0; i < ap->n; i++)
        lines[i] = (struct saved_line){ap->row_dual[i], ap->column_dual[i], ap->column_of[i],
                                       ap->row_of[i], ap->is_forced[i]};
    trail->marks[trail->mark_count++] = (struct assignment_mark){ap->value, trail->change_count};
}

cost_t assignment_undo(struct assignment *ap) {
    struct assignment_trail *trail = &ap->trail;
    struct assignment_mark mark = trail->marks[--trail->mark_count];
    const struct saved_line *lines = trail->lines + cell(trail->mark_count, ap->n, 0);
    while (trail->change_count > mark.change_count) {
        struct changed_arc change = trail->changes[--trail->change_count];
        ap->cost[change.arc] = change.cost;
    }
    for (int i = 0; i < ap->n; i++) {
        ap->row_dual[i] = lines[i].row_dual;
        ap->column_dual[i] = lines[i].column_dual;
        ap->column_of[i] = lines[i].column_of;
        ap->row_of[i] = lines[i].row_of;
        ap->is_forced[i] = lines[i].is_forced;
    }
    return ap->value = mark.value;
}
