/* The linear programme's data, and changes to it. */
#include "lp/simplex/lp.h"

#include "base/random.h"
#include "lp/simplex/simplex.h"

struct lp *lp_create(struct limits *limits) {
    struct lp *lp = arena_owner(limits->budget, sizeof *lp);
    if (!lp)
        return NULL;
    lp->limits = limits;
    if (ALLOCATE(&lp->arena, lp->simplex, 1))
        lp->simplex->factor.arena.budget = limits->budget;
    return arena_owner_checked(lp);
}

void lp_free(struct lp *lp) {
    if (lp)
        arena_release(&lp->simplex->factor.arena);
    arena_owner_free(lp);
}

struct lp *lp_copy(const struct lp *lp) {
    struct lp *copy = lp_create(lp->limits);
    if (!copy || !RESERVE(&copy->arena, copy->rows, lp->row_count) ||
        !RESERVE(&copy->arena, copy->columns, lp->column_count) ||
        !RESERVE(&copy->arena, copy->triplets, lp->triplet_count + 1024)) {
        lp_free(copy);
        return NULL;
    }
    COPY(copy->rows, lp->rows, copy->row_count = lp->row_count);
    COPY(copy->columns, lp->columns, copy->column_count = lp->column_count);
    COPY(copy->triplets, lp->triplets, copy->triplet_count = lp->triplet_count);
    return copy;
}

void lp_clear(struct lp *lp) {
    lp->row_count = lp->column_count = lp->triplet_count = 0;
    lp->arena.failed = false;
}

bool lp_add_row(struct lp *lp, double lower, double upper) {
    if (!RESERVE(&lp->arena, lp->rows, lp->row_count + 1))
        return false;
    lp->rows[lp->row_count++] =
        (struct variable){.lower = lower, .upper = upper, .weight = 1, .position = BASIC};

    return true;
}

bool lp_add_column(struct lp *lp, double cost, double lower, double upper) {
    if (!RESERVE(&lp->arena, lp->columns, lp->column_count + 1))
        return false;
    lp->columns[lp->column_count++] = (struct variable){
        .cost = cost, .lower = lower, .upper = upper, .value = lower, .weight = 1};

    return true;
}

void lp_perturb(struct lp *lp, int column, double perturbation, uint64_t key) {
    lp->columns[column].cost -= perturbation * random_unit(&(struct random){key});
}

/* Returns how many are left, and notes where each went. */
static int close_up(struct variable *variables, int count, int *moved_to) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        moved_to[i] = variables[i].is_dropped ? -1 : kept;
        if (!variables[i].is_dropped)
            variables[kept++] = variables[i];
    }
    return kept;
}

static bool reserve_lines(struct lp *lp) {
    return RESERVE(&lp->arena, lp->by_row.first, lp->row_count + 1) &&
           RESERVE(&lp->arena, lp->by_column.first, lp->column_count + 1);
}

void lp_compact(struct lp *lp) {
    if (!reserve_lines(lp))
        return;
    int *row_to = lp->by_row.first, *column_to = lp->by_column.first, kept = 0;
    lp->row_count = close_up(lp->rows, lp->row_count, row_to);
    lp->column_count = close_up(lp->columns, lp->column_count, column_to);
    for (int k = 0; k < lp->triplet_count; k++) {
        struct triplet old = lp->triplets[k];
        lp->triplets[kept] = (struct triplet){row_to[old.row], column_to[old.column], old.value};
        kept += row_to[old.row] >= 0 && column_to[old.column] >= 0;
    }
    lp->triplet_count = kept;
}

static inline bool is_free(const struct variable *variable) {
    return variable->lower < variable->upper;
}

bool lp_index(struct lp *lp) {
    if (!reserve_lines(lp) || !RESERVE(&lp->arena, lp->by_row.entries, lp->triplet_count) ||
        !RESERVE(&lp->arena, lp->by_column.entries, lp->triplet_count))
        return false;
    int *row_first = lp->by_row.first, *column_first = lp->by_column.first;
    ZERO(row_first, lp->row_count + 1);
    ZERO(column_first, lp->column_count + 1);
    for (int k = 0; k < lp->triplet_count; k++) {
        row_first[lp->triplets[k].row] += is_free(&lp->columns[lp->triplets[k].column]);
        column_first[lp->triplets[k].column]++;
    }
    for (int i = 0; i < lp->row_count; i++)
        row_first[i + 1] += row_first[i];
    for (int j = 0; j < lp->column_count; j++)
        column_first[j + 1] += column_first[j];
    for (int k = lp->triplet_count - 1; k >= 0; k--) {
        struct triplet t = lp->triplets[k];
        if (is_free(&lp->columns[t.column]))
            lp->by_row.entries[--row_first[t.row]] = (struct entry){t.column, t.value};
        lp->by_column.entries[--column_first[t.column]] = (struct entry){t.row, t.value};
    }
    lp->work += 10.0 * lp->triplet_count;
    return true;
}
