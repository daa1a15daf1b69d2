/* Logs a branching, and closes a node that has nothing left to branch on. */
#include "search/branch_and_cut/branch.h"

#include "lp/relaxation/duals_step.h"

uint64_t log_branching(const struct relaxation *relaxation, struct branching branching) {
    const struct proof_scope *scope = relaxation->subproblem->proof;
    struct proof_text text;
    if (!scope)
        return 0;
    proof_text_open(&text);
    if (branching.is_row) {
        const struct cut *cut = relaxation->cuts[branching.index - relaxation->base_rows].cut;
        proof_words(&text, "branch cut");
        write_cut(&text, relaxation, cut);
        proof_number(&text, cut->floor);
    } else if (branching.index < relaxation->form->n) {
        proof_words(&text, "branch vertex");
        proof_number(&text, scope->number[branching.index]);
    } else {
        struct weighted_arc arc = relaxation->arcs[branching.index - relaxation->form->n];
        proof_words(&text, relaxation_is_edge(relaxation, arc.tail, arc.head) ? "branch edge"
                                                                              : "branch arc");
        proof_number(&text, scope->number[arc.tail]);
        proof_number(&text, scope->number[arc.head]);
    }
    return proof_add_branch(scope, relaxation->proof_block, &text);
}

/* With a unit of 0, a multiplier of -1 on a degree row that the fixed arcs fill leaves no room for
 * another arc there. One that they overfill closes the block. */
static void write_full_degrees(struct proof_text *text, const struct relaxation *relaxation) {
    const struct support *fixed = &relaxation->support;
    int n = relaxation->form->n;
    cost_t *leave, *enter;
    if (!ALLOCATE(&text->arena, leave, n) || !ALLOCATE(&text->arena, enter, n))
        return;
    for (const struct weighted_arc *arc = fixed->arcs; arc < fixed->arcs + fixed->count; arc++) {
        leave[arc->tail]++;
        enter[arc->head]++;
    }
    for (int v = 0; v < n; v++) {
        if (relaxation->formulation.is_undirected)
            leave[v] = enter[v] = (leave[v] + enter[v]) / 2;
        leave[v] = -(leave[v] > 0);
        enter[v] = -(enter[v] > 0);
    }
    proof_words(text, "duals 0");
    write_degree_multipliers(text, relaxation->subproblem->proof, leave, enter);
}

/* Likewise for the number of all arcs. */
static void write_full_length(struct proof_text *text, const struct proof_scope *scope) {
    const struct form *form = scope->subproblem->form;
    proof_words(text, "\nduals 0 leave (");
    for (int v = 0; v < form->n; v++) {
        proof_number(text, scope->number[v]);
        proof_number(text, -1);
    }
    proof_words(text, ") visits (");
    for (int c = 0; c < form->cluster_count; c++) {
        proof_number(text, proof_slot(scope, form->clusters[c].first_slot));
        proof_number(text, -1);
    }
    proof_words(text, ")");
}

/* The arcs that are then left make at most one route, which a sweep tries. */
static void log_decided_node(const struct relaxation *relaxation) {
    const struct proof_scope *scope = relaxation->subproblem->proof;
    struct proof_text text;
    if (!scope)
        return;
    proof_text_open(&text);
    write_full_degrees(&text, relaxation);
    if (relaxation->support.count >= relaxation->form->length)
        write_full_length(&text, scope);
    proof_words(&text, "\nsweep 1 last forward");
    proof_add_bound(scope, relaxation->proof_block, COST_INF, &text);
}

/* Follows the fixed arcs, or edges, from the depot's neighbour `second`. False if they run out. */
static bool follow_fixed_arcs(const struct relaxation *relaxation, int second, int *route) {
    const struct support *fixed = &relaxation->support;
    route[1] = second;
    for (int i = 2; i < relaxation->form->length; i++) {
        route[i] = NONE;
        for (const struct weighted_arc *arc = fixed->arcs; arc < fixed->arcs + fixed->count; arc++)
            if (arc->tail == route[i - 1] && arc->head != route[i - 2])
                route[i] = arc->head;
            else if (relaxation->formulation.is_undirected && arc->head == route[i - 1] &&
                     arc->tail != route[i - 2])
                route[i] = arc->tail;
        if (route[i] == NONE)
            return false;
    }
    return true;
}

bool close_decided_node(struct relaxation *relaxation) {
    const struct form *form = relaxation->form;
    const struct support *fixed = &relaxation->support;
    struct arena arena = {.budget = relaxation->arena.budget};
    int *route, *visits;
    word_t *slots;
    bool has_room = ALLOCATE(&arena, route, form->length + 1) &&
                    ALLOCATE(&arena, visits, form->cluster_count) &&
                    ALLOCATE(&arena, slots, form->words);
    for (int k = 0; k < fixed->count && has_room; k++) {
        struct weighted_arc arc = fixed->arcs[k];
        if ((arc.tail == 0 || (arc.head == 0 && relaxation->formulation.is_undirected)) &&
            follow_fixed_arcs(relaxation, arc.tail + arc.head, route) &&
            form_is_live_route(form, route, slots, visits))
            subproblem_close_leaf(relaxation->subproblem, route, form_route_cost(form, route));
    }
    if (has_room)
        log_decided_node(relaxation);
    arena_release(&arena);
    return has_room;
}
