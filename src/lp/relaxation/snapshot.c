/* Puts a relaxation aside, and takes it up again. */
#include "lp/relaxation/snapshot.h"

#include "lp/relaxation/relaxation.h"

static struct variable *variable_at(const struct lp *lp, int i) {
    return i < lp->row_count ? &lp->rows[i] : &lp->columns[i - lp->row_count];
}

static struct saved_state save(const struct relaxation *relaxation, int i) {
    const struct variable *variable = variable_at(relaxation->lp, i);
    struct saved_state state = {.position = variable->position & 3U, .decision = UNDECIDED};
    if (i >= relaxation->lp->row_count && variable->lower == variable->upper) {
        state.decision = variable->lower > 0;
    } else if (i >= relaxation->base_rows && i < relaxation->lp->row_count) {
        state.decision = relaxation->cuts[i - relaxation->base_rows].decision & 3U;
        state.form = relaxation->cuts[i - relaxation->base_rows].form & 3U;
    }
    return state;
}

struct snapshot *snapshot_allocate(const struct relaxation *model, int cuts, int arcs, int basics) {
    size_t size = sizeof(struct snapshot) + (size_t)cuts * sizeof(struct cut *) +
                  (size_t)basics * sizeof(float) + (size_t)arcs * sizeof(uint16_t[2]) +
                  (size_t)snapshot_variables(model, cuts, arcs) * sizeof(struct saved_state);
    struct snapshot *snapshot = store_allocate(model->store, size);
    if (!snapshot)
        return NULL;
    snapshot->cut_count = cuts;
    snapshot->arc_count = arcs;
    snapshot->basics = basics;
    snapshot->weights = (void *)(snapshot->cuts + cuts);
    snapshot->arcs = (void *)(snapshot->weights + basics);
    snapshot->states = (void *)(snapshot->arcs + arcs);
    return snapshot;
}

struct snapshot *snapshot_take(const struct relaxation *relaxation) {
    const struct lp *lp = relaxation->lp;
    int cuts = relaxation->cut_count, arcs = lp->column_count - relaxation->form->n;
    int total = lp->row_count + lp->column_count, basics = 0;
    for (int i = 0; i < total; i++)
        basics += variable_at(lp, i)->position == BASIC;
    struct snapshot *snapshot =
        lp->arena.failed ? NULL : snapshot_allocate(relaxation, cuts, arcs, basics);
    if (!snapshot)
        return NULL;
    float *weight = snapshot->weights;
    for (int i = 0; i < cuts; i++)
        store_hold(snapshot->cuts[i] = relaxation->cuts[i].cut);
    for (int k = 0; k < arcs; k++) {
        snapshot->arcs[k][0] = (uint16_t)relaxation->arcs[k].tail;
        snapshot->arcs[k][1] = (uint16_t)relaxation->arcs[k].head;
    }
    for (int i = 0; i < total; i++) {
        snapshot->states[i] = save(relaxation, i);
        if (variable_at(lp, i)->position == BASIC)
            *weight++ = variable_at(lp, i)->weight;
    }
    return snapshot;
}

void snapshot_restore(struct relaxation *relaxation, const struct snapshot *snapshot) {
    struct lp *lp = relaxation->lp;
    const float *weight = snapshot->weights;
    relaxation_reset(relaxation);
    for (int k = 0; k < snapshot->arc_count; k++)
        relaxation_add_arc(relaxation, snapshot->arcs[k][0], snapshot->arcs[k][1]);
    for (int i = 0; i < snapshot->cut_count && !lp->arena.failed; i++) {
        store_hold(snapshot->cuts[i]);
        relaxation_add_cut(relaxation, snapshot->cuts[i],
                           snapshot->states[relaxation->base_rows + i].form);
    }
    for (int i = 0; i < lp->row_count + lp->column_count && !lp->arena.failed; i++) {
        struct saved_state state = snapshot->states[i];
        bool is_row = i < lp->row_count;
        variable_at(lp, i)->position = state.position;
        if (state.position == BASIC)
            variable_at(lp, i)->weight = *weight++;
        if (state.decision != UNDECIDED)
            relaxation_decide(relaxation, is_row, is_row ? i : i - lp->row_count, state.decision);
    }
}

void snapshot_release(struct store *store, struct snapshot *snapshot) {
    if (!snapshot || !store_let_go(snapshot))
        return;
    for (int i = 0; i < snapshot->cut_count; i++)
        cut_release(store, snapshot->cuts[i]);
    store_free(store, snapshot);
}

struct root *root_take(const struct relaxation *relaxation, bool is_solved, bool is_settled) {
    const struct cut_pool *pool = &relaxation->pool;
    struct root *root = arena_owner(relaxation->arena.budget, sizeof *root);
    if (!root)
        return NULL;
    root->store = relaxation->store;
    root->bound = relaxation->bound;
    root->splits_clusters = relaxation->splits_clusters;
    root->is_settled = is_settled;
    if (is_solved && ALLOCATE(&root->arena, root->support, relaxation->support.count + 1))
        COPY(root->support, relaxation->support.arcs,
             root->support_count = relaxation->support.count);
    root->arena.failed = root->arena.failed ||
                         !ALLOCATE(&root->arena, root->pool, pool->size + 1) ||
                         (is_solved && !(root->lp = snapshot_take(relaxation)));
    for (int i = 0, count = 0; i < pool->size && !root->arena.failed; i++)
        if (pool->cuts[i])
            store_hold(root->pool[count++] = pool->cuts[i]);
    return arena_owner_checked(root);
}

void root_free(const struct root *root) {
    if (!arena_owner_let_go(root))
        return;
    for (struct cut **cut = root->pool; *cut; cut++)
        cut_release(root->store, *cut);
    snapshot_release(root->store, root->lp);
    arena_release(&root->arena);
}

struct relaxation *root_model(const struct root *root, struct subproblem *subproblem,
                              enum relaxation_use use) {
    struct relaxation *model = relaxation_create(subproblem, root->store, use);
    if (model)
        relaxation_reset(model);
    if (!model || model->lp->arena.failed) {
        relaxation_free(model);
        return NULL;
    }
    model->splits_clusters = root->splits_clusters;
    for (struct cut **cut = root->pool; *cut; cut++)
        pool_add(&model->pool, *cut);
    return model;
}
