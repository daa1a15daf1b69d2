/* The costs of the normal form: shifted so that none is negative, and without the arcs that the
 * order rules out. */
#include "model/form_build.h"

cost_t form_edge_vertex_cost(const struct form *form, int from, int to) {
    const problem_t *problem = form->problem;
    bool enters = to > 0 && form->original[to] == NONE;
    int edge = (enters ? to : from) - form->first_edge_vertex,
        other = form->original[enters ? from : to];
    if (!edge_vertex_has_arc(problem, edge, other, enters) || (to == 0 && !problem->is_closed))
        return COST_INF;
    return fixed_cost(problem, edge) + (enters || to == 0 ? 0 : problem_weight(problem, other));
}

/* Sets `usable` to the slots that some sequence has directly after slot a. */
static void find_neighbours(const struct form *form, int a, word_t *usable) {
    for (int w = 0; w < form->words; w++)
        usable[w] = (form->all[w] & ~form_before(form, a)[w] & ~form_after(form, a)[w]) |
                    form_just_after(form, a)[w];
    bits_remove(usable, a);
    if (bits_any(form_after(form, a), form->words))
        bits_remove(usable, 0);
    for (int b = 1; a == 0 && b < form->slots; b++)
        if (bits_any(form_before(form, b), form->words))
            bits_remove(usable, b);
}

struct arc_pass {
    struct form *form;
    struct limits *limits;
    bool prices; /* it gives them their costs too */
};

static void pass_over_row(void *context, int u, int worker) {
    const struct arc_pass *pass = context;
    struct form *form = pass->form;
    cost_t *row = form->cost + cell(u, form->n, 0);
    word_t usable[MOST_SLOT_WORDS] = {0};
    (void)worker;
    if (limits_reached(pass->limits))
        return;
    find_neighbours(form, form->slot_of[u], usable);
    for (int v = 0; v < form->n; v++) {
        bool is_usable = bits_has(usable, form->slot_of[v]);
        bool keeps_cost = form->has_added_order && form->slot_of[u] != form->slot_of[v];
        if (pass->prices)
            row[v] = is_usable || keeps_cost ? form_price(form, u, v) : COST_INF;
        if (!is_usable || row[v] == COST_INF)
            bits_add(form_removed_from(form, u), v);
    }
}

static bool pass_over_arcs(struct arc_pass pass, struct team *team) {
    team_for(pass.form->n > PARALLEL_MATRIX ? team : NULL, pass.form->n, pass_over_row, &pass);
    return !limits_reached(pass.limits);
}

bool form_apply_order(struct form *form, struct limits *limits) {
    return !form->cost || pass_over_arcs((struct arc_pass){form, limits, false}, NULL);
}

bool form_fill(struct form *form, struct limits *limits, struct team *team) {
    if (form->cost)
        return true;
    if (ALLOCATE(&form->arena, form->cost, cell(form->n, form->n, 0)) &&
        ALLOCATE(&form->arena, form->removed, cell(form->n, bits_words(form->n), 0)) &&
        pass_over_arcs((struct arc_pass){form, limits, true}, team))
        return true;
    /* It still works without the matrix. */
    arena_free(&form->arena, form->cost);
    form->cost = NULL;
    form->arena.failed = false;
    return false;
}

static void compare_directions(struct form *form, int u) {
    for (int v = u + 1; v < form->n && (form->is_symmetric || form->is_reversible); v++) {
        if (form->slot_of[u] == form->slot_of[v] ||
            form_given_cost(form, u, v) == form_given_cost(form, v, u))
            continue;
        form->is_symmetric &= bits_has(form_after(form, form->slot_of[u]), form->slot_of[v]);
        form->is_reversible = false;
    }
}

/* Takes the least cost of each kind off all arcs of that kind. */
static bool shift_matrix(struct form *form, struct limits *limits) {
    cost_t least[ARC_KINDS] = {COST_INF, COST_INF, COST_INF};
    for (int u = 0; u < form->n; u++) {
        if (limits_reached(limits))
            return false;
        for (int v = 0; v < form->n; v++)
            least[arc_kind(u, v)] = cost_min(least[arc_kind(u, v)], form_cost(form, u, v));
        if (u > 0)
            compare_directions(form, u);
    }
    for (int u = 0; u < form->n; u++) {
        if (limits_reached(limits))
            return false;
        cost_t *row = form->cost + cell(u, form->n, 0);
        for (int v = 0; v < form->n; v++)
            if (row[v] != COST_INF)
                form->largest = cost_max(form->largest, row[v] -= least[arc_kind(u, v)]);
    }
    for (int kind = 0; kind < ARC_KINDS; kind++)
        form->shift[kind] = least[kind] == COST_INF ? 0 : least[kind];
    return true;
}

/* No distance is negative, so only the weights need a shift. */
static void shift_weights(struct form *form) {
    const problem_t *problem = form->problem;
    cost_t least = problem_weight(problem, 0), most = least;
    for (int v = 1; v < problem->n; v++) {
        least = cost_min(least, problem_weight(problem, v));
        most = cost_max(most, problem_weight(problem, v));
    }
    form->shift[LEAVES_DEPOT] = form->shift[INNER] = form->length > 1 ? least : 0;
    form->largest =
        most - least +
        problem->distance_unit *
            (cost_t)metric_diameter(problem->metric, problem->points, problem->n, problem->scale);
    form->is_symmetric = least == most && !problem->exits;
    form->is_reversible &= form->is_symmetric;
}

bool form_set_costs(struct form *form, struct limits *limits) {
    form->is_symmetric = true;
    if (problem_is_spatial(form->problem))
        shift_weights(form);
    else if (!form_fill(form, limits, NULL) || !shift_matrix(form, limits))
        return false;
    form->offset = form->original[0] == NONE ? 0 : problem_weight(form->problem, form->original[0]);
    for (int kind = 0; kind < ARC_KINDS; kind++)
        form->offset += form->shift[kind] * (kind == INNER ? form->length - 2 : 1);
    for (int edge = 0; edge < form->problem->fixed_count; edge++)
        form->offset -= fixed_cost(form->problem, edge);
    form->ceiling = form->largest * form->length + 1;
    return true;
}
