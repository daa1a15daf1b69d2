/* Precedence inequalities, which generalise those of Balas, Fischetti and Pulleyblank.
 *
 * A subpath is the stretch of a route from the last of its source clusters to the first of its
 * targets. It touches no predecessor of a source and no successor of a target; all other vertices
 * are its tails, as the sources are, or its heads, as the targets are. So it uses a counted arc,
 * and subpaths that do not overlap use different ones: count >= subpaths. With the depot for a
 * source or a target, and no order, that is the subtour cut of the arc model.
 *
 * Maximum flows propose the sets. */
#include "lp/cuts/round.h"
#include "proof/scope.h"

static bool in_cluster(const struct separator *separator, int node, int slot) {
    const int *cluster_of = separator->form->cluster_of;
    return cluster_of[separator->graph.slot_at[node]] == cluster_of[slot];
}

static void take_side(struct separator *separator, bool is_source_side) {
    for (int node = 0; node < separator->graph.nodes; node++)
        separator->border.is_inside[node] =
            separator->graph.network.is_reached[node] == is_source_side;
}

bool evaluate_flow(struct separator *separator, int source, int target) {
    const struct form *form = separator->form;
    struct network *network = &separator->graph.network;
    int count = 0;
    for (int node = 0; node < separator->graph.nodes; node++) {
        int slot = separator->graph.slot_at[node];
        bool is_avoided = slot == 0 || bits_has(form_before(form, source), slot) ||
                          bits_has(form_after(form, target), slot);
        network->terminal[node] = in_cluster(separator, node, source)   ? TERMINAL_SOURCE
                                  : in_cluster(separator, node, target) ? TERMINAL_SINK
                                  : is_avoided                          ? TERMINAL_BLOCKED
                                                                        : NO_TERMINAL;
        separator->graph.sources[count] = node;
        count += network->terminal[node] == TERMINAL_SOURCE;
    }
    separator->work += 3.0 * separator->graph.nodes;
    if (!network_falls_short(network, separator->graph.sources, count, 1 - 2 * LEAST_VIOLATION))
        return false;
    if (source == 0)
        network_mark_sink_side(network);
    take_side(separator, source > 0);
    evaluate_subpath(separator, source, target);
    return true;
}

static void separate_subpath(struct separator *separator, int source, int target) {
    if (separator_takes_item(separator) && evaluate_flow(separator, source, target)) {
        evaluate_set(separator);
        separator_keep(separator);
    }
}

static void separate_vertex(struct separator *separator, int source) {
    struct network *network = &separator->graph.network;
    ZERO(network->terminal, separator->graph.nodes);
    network->terminal[0] = TERMINAL_SINK;
    network->terminal[source] = TERMINAL_SOURCE;
    if (!network_falls_short(network, &source, 1,
                             separator->graph.y_at[source] - 2 * LEAST_VIOLATION))
        return;
    take_side(separator, true);
    evaluate_set(separator);
    separator_keep(separator);
}

static bool leads_cluster(const struct form *form, int slot) {
    return form_cluster(form, slot)->first_slot == slot;
}

static void separate_by_flows(struct separator *separator) {
    const struct form *form = separator->form;
    for (int slot = 1; slot < form->slots && !limits_reached(separator->limits); slot++) {
        int v = form->first_vertex[slot];
        if (form_is_optional(form, slot) && separator->support->y[v] >= SUPPORT_FROM &&
            separator_takes_item(separator))
            separate_vertex(separator, separator->graph.node_of[v]);
        if (!leads_cluster(form, slot))
            continue;
        separate_subpath(separator, slot, 0);
        if (!bits_any(form_after(form, slot), form->words))
            continue;
        separate_subpath(separator, 0, slot);
        FOR_EACH_BIT (next, form_just_after(form, slot), form->words)
            if (leads_cluster(form, next))
                separate_subpath(separator, slot, next);
    }
}

static void search_whole_clusters(struct round *round, struct separator *separator) {
    (void)round;
    if (separator_build_network(separator, false))
        separate_by_flows(separator);
    separate_by_growth(separator);
}

static void search_split_clusters(struct round *round, struct separator *separator) {
    (void)round;
    if (separator_build_network(separator, true))
        separate_by_flows(separator);
}

static void separate(struct round *round) {
    const struct form *form = round->lead->form;
    round_search(round, search_whole_clusters);
    if (form->n > form->slots && round->splits_clusters)
        round_search(round, search_split_clusters);
    if (form_is_ordered(form))
        round_search(round, lengthen_tight_cuts);
}

static void describe_ends(struct proof_text *text, const struct proof_scope *scope,
                          const struct draft *cut, mark_t mark) {
    const struct form *form = scope->subproblem->form;
    proof_words(text, "(");
    for (int c = 0; c < form->cluster_count; c++)
        if (cut->marks[form->n + c] & mark)
            proof_number(text, proof_slot(scope, form->clusters[c].first_slot));
    proof_words(text, ")");
}

/* For a cut with no sources or targets, which owes nothing to the order. */
static void describe_subtour(struct proof_text *text, const struct proof_scope *scope,
                             const struct draft *cut) {
    proof_words(text, "subtour (");
    if (cut->vertex != NONE)
        proof_number(text, scope->number[cut->vertex]);
    proof_words(text, ")");
    proof_set(text, scope, cut->marks, tail_mark(0), tail_mark(0));
}

static void describe(struct proof_text *text, const struct proof_scope *scope,
                     const struct draft *cut) {
    const struct form *form = scope->subproblem->form;
    bool has_ends = false;
    for (int c = 0; c < form->cluster_count; c++)
        has_ends |= cut->marks[form->n + c] != 0;
    if (!has_ends) {
        describe_subtour(text, scope, cut);
        return;
    }
    proof_words(text, "precedence");
    proof_number(text, cut->subpaths);
    for (int i = 0; i < cut->subpaths; i++) {
        describe_ends(text, scope, cut, tail_mark(i));
        describe_ends(text, scope, cut, head_mark(i));
        proof_set(text, scope, cut->marks, tail_mark(i), tail_mark(i));
    }
}

const struct cut_family precedence_family = {
    .name = "precedence",
    .encoding = BY_SUBPATHS,
    .sign = 1,
    .validity = VALID_ON_ARCS | VALID_FOR_ALL_ROUTES | VALID_IN_DUAL_BOUND,
    .separate = separate,
    .describe = describe,
};

/* The subpath from an optional vertex to the depot exists if the vertex is visited: count >=
 * y[vertex]. The same flows find these. */
const struct cut_family vertex_family = {
    .name = "vertex",
    .encoding = BY_SUBPATHS,
    .sign = 1,
    .vertex_coefficient = -1,
    .validity = VALID_ON_ARCS | VALID_FOR_ALL_ROUTES | VALID_IN_DUAL_BOUND,
    .describe = describe_subtour,
};
