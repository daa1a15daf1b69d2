/* Proposes sets for subtour and precedence cuts: by maximum flow, and by greedy growth. */
#include "relaxation/separator.h"

enum {
    GROWTH_SEEDS = 24,  /* a round; other seeds get their turn in later rounds */
    GROWTH_STEPS = 120, /* larger sets are left to the flows */
    WIDEST_BORDER = 8   /* in and out together; wider sets gave no more bound */
};

static double crossings_per_unit(const struct separator *separator) {
    return separator->is_undirected ? 2 : 1;
}

static bool in_cluster(const struct separator *separator, int node, int slot) {
    const int *cluster_of = separator->form->cluster_of;
    return cluster_of[separator->slot_at[node]] == cluster_of[slot];
}

static void take_side(struct separator *separator, bool is_source_side) {
    for (int node = 0; node < separator->nodes; node++)
        separator->is_inside[node] = separator->network.is_reached[node] == is_source_side;
}

bool evaluate_flow(struct separator *separator, int source, int target) {
    const struct form *form = separator->form;
    struct network *network = &separator->network;
    int count = 0;
    for (int node = 0; node < separator->nodes; node++) {
        int slot = separator->slot_at[node];
        bool is_avoided = slot == 0 || bits_has(form_before(form, source), slot) ||
                          bits_has(form_after(form, target), slot);
        network->terminal[node] = in_cluster(separator, node, source)   ? TERMINAL_SOURCE
                                  : in_cluster(separator, node, target) ? TERMINAL_SINK
                                  : is_avoided                          ? TERMINAL_BLOCKED
                                                                        : NO_TERMINAL;
        separator->sources[count] = node;
        count += network->terminal[node] == TERMINAL_SOURCE;
    }
    separator->work += 3.0 * separator->nodes;
    if (!network_falls_short(network, separator->sources, count, 1 - 2 * LEAST_VIOLATION))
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
    struct network *network = &separator->network;
    ZERO(network->terminal, separator->nodes);
    network->terminal[0] = TERMINAL_SINK;
    network->terminal[source] = TERMINAL_SOURCE;
    if (!network_falls_short(network, &source, 1, separator->y_at[source] - 2 * LEAST_VIOLATION))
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
            separate_vertex(separator, separator->node_of[v]);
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

/* The node next to the set that adds least to its border, or NONE. */
static int best_addition(struct separator *separator, const bool *is_member) {
    const struct ranked *tie = separator->ranked;
    int best = NONE;
    double least = 0;
    for (int node = 1; node < separator->nodes; node++) {
        double change = 2 * (separator->y_at[node] - tie[node].key);
        if (!is_member[node] && tie[node].key > 0 && (best == NONE || change < least)) {
            least = change;
            best = node;
        }
    }
    separator->work += 2.0 * separator->nodes;
    return best;
}

/* Flows find neither cuts with several subpaths nor sets that a count forces a route into. */
static void grow_set(struct separator *separator, int seed, double widest_border) {
    const struct network *network = &separator->network;
    bool *is_member = separator->is_grown;
    struct ranked *tie = separator->ranked;
    ZERO(is_member, separator->nodes);
    ZERO(tie, separator->nodes);
    double border = 0;
    for (int step = 0, node = seed; step < GROWTH_STEPS && node != NONE; step++) {
        is_member[node] = true;
        border += 2 * (separator->y_at[node] - tie[node].key);
        for (int k = network->first[node]; k < network->first[node + 1]; k++) {
            const struct residual_arc *residual = &network->residuals[k];
            double both_ways = residual->capacity + network->residuals[residual->twin].capacity;
            tie[residual->to].key += both_ways / crossings_per_unit(separator);
        }
        if (step > 0 && border < widest_border) {
            COPY(separator->is_inside, is_member, separator->nodes);
            evaluate_set(separator);
        }
        node = best_addition(separator, is_member);
    }
    separator_keep(separator);
}

void separate_by_growth(struct separator *separator) {
    const struct form *form = separator->form;
    bool is_ordered = form_is_ordered(form) && !separator->is_undirected;
    if ((!is_ordered && !form->has_optional) || !separator_build_network(separator, false))
        return;
    double widest_border = is_ordered ? WIDEST_BORDER : 2 - 4 * LEAST_VIOLATION;
    if (separator_takes_item(separator))
        grow_set(separator, 0, widest_border);
    int seeds = int_min(GROWTH_SEEDS, separator->nodes - 1);
    for (int node = separator->nodes - 1; node > 0 && !limits_reached(separator->limits); node--) {
        if (random_below(&separator->random, node) < seeds) {
            if (separator_takes_item(separator))
                grow_set(separator, node, widest_border);
            seeds--;
        }
    }
}

bool separator_build_network(struct separator *separator, bool splits_clusters) {
    return separator_build_graph(separator, splits_clusters, separator->is_undirected) &&
           network_build(&separator->network, &separator->arena, separator->nodes, separator->arcs,
                         separator->arc_count, separator->is_undirected);
}

void separate_precedence(struct separator *separator, bool splits_clusters) {
    if (separator_build_network(separator, splits_clusters))
        separate_by_flows(separator);
}
