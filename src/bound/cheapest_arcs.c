/* Adds up the cheapest arc into each cluster, and a lightest spanning tree. */
#include "bound/cheapest_arcs.h"

#include "proof/scope.h"

/* Those costs are multipliers for entering and for visiting. A cluster that no arc enters needs no
 * costs, which is a unit of 0. */
static void log_bound(const struct proof_scope *scope, const cost_t *least, cost_t total) {
    const struct form *form = scope->subproblem->form;
    struct proof_text text;
    proof_text_open(&text);
    proof_words(&text, total == COST_INF ? "duals 0" : "duals 1");
    for (int is_visits = 0; is_visits < 2; is_visits++) {
        proof_words(&text, is_visits ? "visits (" : "enter (");
        for (int v = 0; v < form->n; v++) {
            int c = form->cluster_of[form->slot_of[v]];
            if (is_visits && v != form->first_vertex[form->clusters[c].first_slot])
                continue;
            proof_number(&text, scope->number[v]);
            proof_number(&text, total == COST_INF ? least[c] == COST_INF : least[c]);
        }
        proof_words(&text, ")");
    }
    proof_add_bound(scope, scope->block, total, &text);
}

cost_t cheapest_arcs_bound(const struct subproblem *subproblem) {
    const struct form *form = subproblem->form;
    struct arena arena = {.budget = subproblem->limits->budget};
    cost_t *cheapest, total = 0;
    int u = 0;
    if (!ALLOCATE(&arena, cheapest, form->n))
        return 0;
    for (int v = 0; v < form->n; v++)
        cheapest[v] = COST_INF;
    for (; u < form->n && (u % 64 != 63 || !limits_reached(subproblem->limits)); u++)
        for (int v = 0; v < form->n; v++)
            cheapest[v] = cost_min(cheapest[v], form_cost(form, u, v));
    /* Each cluster's least goes to its own place, which is at or before its vertices'. */
    for (int c = 0; c < form->cluster_count && u == form->n; c++) {
        const struct cluster *cluster = &form->clusters[c];
        cost_t least = COST_INF;
        for (int v = form->first_vertex[cluster->first_slot];
             v < form->first_vertex[cluster->first_slot + cluster->slots]; v++)
            least = cost_min(least, cheapest[v]);
        cheapest[c] = least;
        total = cost_add(total, least == COST_INF ? least : least * cluster->visits);
    }
    if (subproblem->proof && total > 0)
        log_bound(subproblem->proof, cheapest, total);
    arena_release(&arena);
    return total;
}

/* The slot outside the tree that is nearest to it, once this one has joined; or NONE. */
static int join_tree(const struct form *form, int slot, cost_t *nearest) {
    int next = NONE;
    nearest[slot] = NONE;
    for (int v = 1; v < form->n; v++) {
        cost_t *own = &nearest[form->slot_of[v]];
        for (int u = form->first_vertex[slot]; u < form->first_vertex[slot + 1] && *own != NONE;
             u++)
            *own = cost_min(*own, cost_min(form_cost(form, u, v), form_cost(form, v, u)));
        next = *own != NONE && (next == NONE || *own < nearest[next]) ? form->slot_of[v] : next;
    }
    return next;
}

/* By Prim's algorithm. */
cost_t spanning_tree_bound(const struct subproblem *subproblem) {
    const struct form *form = subproblem->form;
    struct arena arena = {.budget = subproblem->limits->budget};
    cost_t *nearest, leaving = COST_INF, entering = COST_INF;
    if (form->has_optional || form->length < 3 || !ALLOCATE(&arena, nearest, form->slots))
        return 0;
    for (int v = 1; v < form->n; v++) {
        nearest[form->slot_of[v]] = COST_INF;
        leaving = cost_min(leaving, form_cost(form, 0, v));
        entering = cost_min(entering, form_cost(form, v, 0));
    }
    cost_t total = cost_add(leaving, entering);
    for (int slot = 1; total > NONE && (slot = join_tree(form, slot, nearest)) != NONE;)
        total = limits_reached(subproblem->limits) ? NONE : cost_add(total, nearest[slot]);
    arena_release(&arena);
    if (subproblem->proof && total > 0) {
        struct proof_text text;
        proof_text_open(&text);
        proof_words(&text, "duals 1 tree");
        proof_add_bound(subproblem->proof, subproblem->proof->block, total, &text);
    }
    return cost_max(total, 0);
}
