/* A relaxation put aside, in a few bytes for each row and column. */
#include "relaxation/relaxation.h"

struct saved_variable {
    float weight;
    int16_t lower, upper;
    enum position position;
    union {
        struct cut *cut; /* of a row, or NULL */
        struct arc arc;  /* of a column past the vertices */
    };
};

struct snapshot {
    atomic_int holders;
    int rows, columns;
    struct saved_variable variables[]; /* the rows, and then the columns */
};

static struct saved_variable save(const struct variable *variable) {
    return (struct saved_variable){.weight = variable->weight,
                                   .lower = (int16_t)variable->lower,
                                   .upper = (int16_t)variable->upper,
                                   .position = variable->position};
}

static void restore(struct variable *variable, const struct saved_variable *saved) {
    variable->weight = saved->weight;
    variable->lower = saved->lower;
    variable->upper = saved->upper;
    variable->position = saved->position;
}

struct snapshot *snapshot_take(const struct relaxation *relaxation) {
    const struct lp *lp = relaxation->lp;
    size_t size = (size_t)(lp->row_count + lp->column_count) * sizeof(struct saved_variable);
    struct snapshot *snapshot =
        lp->arena.failed ? NULL : store_allocate(relaxation->store, sizeof *snapshot + size);
    if (!snapshot)
        return NULL;
    snapshot->rows = lp->row_count;
    snapshot->columns = lp->column_count;
    struct saved_variable *saved = snapshot->variables;
    for (int row = 0; row < lp->row_count; row++, saved++) {
        *saved = save(&lp->rows[row]);
        if (row >= relaxation->base_rows)
            store_hold(saved->cut = relaxation->cuts[row - relaxation->base_rows].cut);
    }
    for (int column = 0; column < lp->column_count; column++, saved++) {
        *saved = save(&lp->columns[column]);
        if (column >= relaxation->form->n)
            saved->arc = relaxation->arcs[column - relaxation->form->n];
    }
    return snapshot;
}

void snapshot_restore(struct relaxation *relaxation, const struct snapshot *snapshot) {
    const struct saved_variable *rows = snapshot->variables, *columns = rows + snapshot->rows;
    struct lp *lp = relaxation->lp;
    relaxation_reset(relaxation);
    for (int column = relaxation->form->n; column < snapshot->columns; column++)
        relaxation_add_arc(relaxation, columns[column].arc.tail, columns[column].arc.head);
    for (int row = 0; row < snapshot->rows; row++) {
        if (rows[row].cut) {
            store_hold(rows[row].cut);
            relaxation_add_cut(relaxation, rows[row].cut);
        }
    }
    for (int row = 0; row < snapshot->rows && !lp->arena.failed; row++)
        restore(&lp->rows[row], &rows[row]);
    for (int column = 0; column < snapshot->columns && !lp->arena.failed; column++)
        restore(&lp->columns[column], &columns[column]);
}

void snapshot_release(struct store *store, struct snapshot *snapshot) {
    if (!snapshot || !store_let_go(snapshot))
        return;
    for (int row = 0; row < snapshot->rows; row++)
        cut_release(store, snapshot->variables[row].cut);
    store_free(store, snapshot);
}
