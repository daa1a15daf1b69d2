/* Floyd-Warshall, a batch of middle vertices at a time, so that their rows stay in the cache. */
#include "bound/subset.h"

enum { BATCH = 24, ROWS_PER_CLAIM = 16, PARALLEL_FROM = 600 /* vertices */ };

struct batch {
    struct lanes *paths;
    int middles[BATCH], count;
    atomic_int rows_taken;
};

int shortcut_shift(const struct subproblem *subproblem) {
    int shift = 0;
    while (subproblem_cutoff(subproblem) >> shift >= NARROW_INF)
        shift++;
    return shift;
}

static void pass_through(struct lanes *paths, int from, const int *middles, int count) {
    int32_t *row = paths->narrow + cell(from, paths->stride, 0);
    int index[BATCH];
    cost_t value[BATCH];
    struct sparse_costs first_halves = {0, index, value, NULL};
    for (int i = 0; i < count; i++) {
        index[first_halves.count] = middles[i];
        value[first_halves.count] = row[middles[i]];
        first_halves.count += row[middles[i]] < NARROW_INF && middles[i] != from;
    }
    if (first_halves.count > 0)
        minplus_dense(paths, &first_halves, row);
}

static bool is_middle(const struct batch *batch, int vertex) {
    bool is_listed = false;
    for (int i = 0; i < batch->count; i++)
        is_listed |= batch->middles[i] == vertex;
    return is_listed;
}

static void relax_other_rows(void *context, int worker) {
    struct batch *batch = context;
    int n = batch->paths->size;
    (void)worker;
    for (int first; (first = atomic_fetch_add(&batch->rows_taken, ROWS_PER_CLAIM)) < n;)
        for (int u = first; u < int_min(first + ROWS_PER_CLAIM, n); u++)
            if (!is_middle(batch, u))
                pass_through(batch->paths, u, batch->middles, batch->count);
}

/* Once the middles' own rows are closed, any other path splits at the first middle on it. */
static void relax_batch(struct batch *batch, struct team *team) {
    for (int via = 0; via < batch->count; via++)
        for (int i = 0; i < batch->count; i++)
            pass_through(batch->paths, batch->middles[i], batch->middles + via, 1);
    batch->rows_taken = 0;
    team_run_if(batch->paths->size >= PARALLEL_FROM, team, relax_other_rows, batch);
}

static bool copy_live_arcs(struct lanes *paths, struct subproblem *subproblem, int shift) {
    const struct form *form = subproblem->form;
    int u = 0;
    for (; u < form->n && (u % 64 != 63 || !limits_reached(subproblem->limits)); u++) {
        for (int v = 0; v < paths->stride; v++)
            lanes_set(paths, u, v,
                      v < form->n && form_live_cost(form, u, v) != COST_INF
                          ? form_cost(form, u, v) >> shift
                          : NARROW_INF);
    }
    return u == form->n;
}

bool find_shortcuts(struct lanes *paths, struct arena *arena, struct subproblem *subproblem,
                    const word_t *kept, int shift) {
    const struct form *form = subproblem->form;
    if (!lanes_init(paths, arena, form->n, false) || !copy_live_arcs(paths, subproblem, shift))
        return false;
    for (int v = 1; v < form->n;) {
        struct batch batch = {.paths = paths};
        for (; v < form->n && batch.count < BATCH; v++)
            if (!bits_has(kept, form->slot_of[v]))
                batch.middles[batch.count++] = v;
        if (limits_reached(subproblem->limits))
            return false;
        relax_batch(&batch, subproblem->team);
    }
    return true;
}
