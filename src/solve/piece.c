/* Wakes a piece, and puts it away. */
#include "solve/piece.h"

static bool fail_damaged(struct error *error) {
    return fail(error, PCBNB_ERROR_FORMAT, "the saved state is damaged");
}

int orderable_cluster(const struct form *form, int slot) {
    const struct clustering *clusters = &form->problem->clusters;
    int vertex = form->original[form->first_vertex[slot]], root = form->original[0];
    int cluster = vertex == NONE ? NONE : clusters->of[vertex];
    bool is_fixed = vertex == form->problem->end || (root != NONE && clusters->of[root] == cluster);
    return cluster != NONE && clusters->visits[cluster] == 1 && !is_fixed &&
                   !form_is_optional(form, slot)
               ? cluster
               : NONE;
}

static int slot_of_cluster(const struct form *form, int cluster) {
    for (int slot = 1; slot < form->slots; slot++)
        if (orderable_cluster(form, slot) == cluster)
            return slot;
    return NONE;
}

static bool add_pairs(struct piece *piece, struct error *error) {
    struct form *form = piece->subproblem.form;
    for (int i = 0; i < piece->pair_count; i++) {
        int a = slot_of_cluster(form, piece->pairs[i].before),
            b = slot_of_cluster(form, piece->pairs[i].after);
        if (a == NONE || b == NONE || a == b || bits_has(form_after(form, b), a))
            return fail_damaged(error);
        if (!form_add_order(form, a, b))
            return false;
    }
    return form_apply_order(form, piece->subproblem.incumbent->limits);
}

static bool wake(struct piece *piece, const struct plan *plan, const struct settings *settings,
                 struct error *error) {
    struct subproblem *subproblem = &piece->subproblem;
    struct archive saved = {.left = piece->saved};
    if (!(subproblem->form =
              form_outline(plan, plan->depots[piece->root], plan->depots_exclude ? piece->root : 0,
                           subproblem->incumbent->limits, error)))
        return false;
    if (subproblem->form->length == 0)
        return true;
    if ((piece->pair_count > 0 && !add_pairs(piece, error)) || !subproblem_init(subproblem))
        return false;
    if (subproblem->form->length == 1)
        return true;
    subproblem_raise(subproblem, cost_max(piece->bound - subproblem->form->offset, 0), "presolve");
    if (!(piece->policy = policy_create(subproblem, settings)))
        return false;
    return saved.left.size == 0 || policy_archive(piece->policy, WHOLE_SHARD, &saved) ||
           (saved.is_damaged && fail_damaged(error));
}

void piece_put_away(struct piece *piece) {
    policy_free(piece->policy);
    arena_owner_free(piece->subproblem.form);

    piece->policy = NULL;
    piece->subproblem.form = NULL;
}

bool piece_wake(struct piece *piece, const struct plan *plan, const struct settings *settings,
                struct error *error) {
    if (wake(piece, plan, settings, error))
        return true;
    piece_put_away(piece);
    return fail_unfinished(error, piece->subproblem.incumbent->limits);
}

cost_t piece_bound(const struct piece *piece) {
    const struct subproblem *subproblem = &piece->subproblem;
    if (!subproblem->form)
        return piece->bound;
    return !piece->policy || subproblem_is_solved(subproblem)
               ? COST_INF
               : cost_max(piece->bound, subproblem->bound + subproblem->form->offset);
}
