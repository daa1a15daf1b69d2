/* Boruvka's algorithm: each component takes its lightest edge to another, until one is left. Edges
 * outside the sparse graph have no penalties, and are found in the k-d tree. */
#include "bound/one_tree.h"

enum { MIXED = -2, POLL_SLOTS = 64 };

struct live_edge {
    cost_t weight;
    int components[2], pair;
};

struct spanner {
    struct one_tree *one_tree;
    int *component;             /* by slot */
    struct tree_edge *lightest; /* by component */
    struct live_edge *live;

    struct box {
        cost_t highest_price;
        int component; /* of all its vertices, or MIXED */
    } * boxes;
    int *first_partner, *partners; /* the sparse graph, by slot */
    int *partner_of;               /* by slot: the last one whose partners were marked */
    int vertex;                    /* that is being searched from */
};

struct spanner *spanner_create(struct one_tree *one_tree) {
    struct arena *arena = &one_tree->arena;
    struct spanner *spanner;
    int slots = one_tree->form->slots;
    if (!ALLOCATE(arena, spanner, 1))
        return NULL;
    spanner->one_tree = one_tree;
    ALLOCATE(arena, spanner->component, slots);
    ALLOCATE(arena, spanner->lightest, slots);

    ALLOCATE(arena, spanner->boxes, one_tree->neighbourhood->tree->node_count);
    ALLOCATE(arena, spanner->first_partner, slots + 1);
    ALLOCATE(arena, spanner->partner_of, slots);
    return arena->failed ? NULL : spanner;
}

static int find(int *component, int slot) {
    while (component[slot] != slot)
        slot = component[slot] = component[component[slot]];
    return slot;
}

static bool list_partners(struct spanner *spanner) {
    struct one_tree *one_tree = spanner->one_tree;
    int *first = spanner->first_partner;
    if (!RESERVE(&one_tree->arena, spanner->partners, 2 * one_tree->pair_count + 1))
        return false;
    ZERO(first, one_tree->form->slots + 1);
    ZERO(spanner->partner_of, one_tree->form->slots);
    for (int i = 0; i < 2 * one_tree->pair_count; i++)
        first[one_tree->pairs[i / 2].slots[i % 2]]++;
    for (int slot = 0; slot < one_tree->form->slots; slot++)
        first[slot + 1] += first[slot];
    for (int i = 0; i < 2 * one_tree->pair_count; i++)
        spanner->partners[--first[one_tree->pairs[i / 2].slots[i % 2]]] =
            one_tree->pairs[i / 2].slots[1 - i % 2];
    return true;
}

static void add_to_box(struct box *box, struct box part) {
    box->highest_price = cost_max(box->highest_price, part.highest_price);
    box->component =
        box->component == NONE || box->component == part.component ? part.component : MIXED;
}

static void describe_boxes(struct spanner *spanner) {
    const struct one_tree *one_tree = spanner->one_tree;
    const struct kdtree *tree = one_tree->neighbourhood->tree;
    for (int at = tree->node_count - 1; at >= 0; at--) {
        const struct kd_node *node = &tree->nodes[at];
        struct box *box = &spanner->boxes[at];
        *box = (struct box){-COST_INF, NONE};
        for (int i = node->first; i < node->end && kd_is_leaf(node); i++) {
            int v = tree->items[i];
            add_to_box(box, (struct box){one_tree->multipliers[v],
                                         spanner->component[one_tree->form->slot_of[v]]});
        }
        for (int child = 2 * at + 1; child <= 2 * at + 2 && !kd_is_leaf(node); child++)
            add_to_box(box, spanner->boxes[child]);
    }
}

static bool may_matter(void *context, int node, struct point gap) {
    const struct spanner *spanner = context;
    const struct one_tree *one_tree = spanner->one_tree;
    int own = spanner->component[one_tree->form->slot_of[spanner->vertex]];
    return spanner->boxes[node].component != own &&
           distance_floor(one_tree->form, gap) * one_tree->unit -
                   one_tree->multipliers[spanner->vertex] - spanner->boxes[node].highest_price <
               spanner->lightest[own].weight;
}

static void visit(void *context, int v) {
    struct spanner *spanner = context;
    const struct one_tree *one_tree = spanner->one_tree;
    const struct form *form = one_tree->form;
    int u = spanner->vertex, own = spanner->component[form->slot_of[u]];
    if (v == 0 || spanner->component[form->slot_of[v]] == own ||
        spanner->partner_of[form->slot_of[v]] == form->slot_of[u])
        return;
    cost_t weight = form_distance(form, u, v) * one_tree->unit - one_tree->multipliers[u] -
                    one_tree->multipliers[v];
    if (weight < spanner->lightest[own].weight)
        spanner->lightest[own] = (struct tree_edge){weight, {u, v}, NONE};
}

static bool search_all_edges(struct spanner *spanner) {
    struct one_tree *one_tree = spanner->one_tree;
    const struct form *form = one_tree->form;
    const struct kdtree *tree = one_tree->neighbourhood->tree;
    describe_boxes(spanner);
    for (int slot = 1; slot < form->slots; slot++) {
        for (int k = spanner->first_partner[slot]; k < spanner->first_partner[slot + 1]; k++)
            spanner->partner_of[spanner->partners[k]] = slot;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            if (v % POLL_SLOTS == 0 && limits_reached(one_tree->limits))
                return false;
            spanner->vertex = v;
            one_tree->work += 25.0 * kdtree_search(tree, tree->places[v],
                                                   (struct kd_visitor){may_matter, visit}, spanner);
        }
    }
    return true;
}

/* Drops the edges within a component, and returns how many are left. */
static int search_live_edges(struct spanner *spanner, int count) {
    struct one_tree *one_tree = spanner->one_tree;
    int kept = 0;
    for (int i = 0; i < count; i++) {
        struct live_edge edge = spanner->live[i];
        edge.components[0] = spanner->component[edge.components[0]];
        edge.components[1] = spanner->component[edge.components[1]];
        spanner->live[kept] = edge;
        kept += edge.components[0] != edge.components[1];
    }
    for (const struct live_edge *edge = spanner->live; edge < spanner->live + kept; edge++) {
        for (int side = 0; side < 2; side++) {
            struct tree_edge *lightest = &spanner->lightest[edge->components[side]];
            lightest->pair = edge->weight < lightest->weight ? edge->pair : lightest->pair;
            lightest->weight = cost_min(lightest->weight, edge->weight);
        }
    }
    one_tree->work += 2.0 * count + 4.0 * kept;
    return kept;
}

/* Where lightest edges close a cycle they weigh the same, so any one of them can be left out. */
static void join_components(struct spanner *spanner) {
    struct one_tree *one_tree = spanner->one_tree;
    const struct form *form = one_tree->form;
    for (int slot = 1; slot < form->slots; slot++) {
        struct tree_edge edge = spanner->lightest[slot];
        if (edge.weight == COST_INF)
            continue;
        spanner->lightest[slot].weight = COST_INF;
        edge = edge.pair == NONE ? edge : one_tree->edges[edge.pair];
        int a = find(spanner->component, form->slot_of[edge.ends[0]]),
            b = find(spanner->component, form->slot_of[edge.ends[1]]);
        spanner->component[a] = b;
        if (a != b)
            one_tree->tree[one_tree->tree_size++] = edge;
    }
    for (int slot = 1; slot < form->slots; slot++)
        spanner->component[slot] = find(spanner->component, slot);
    one_tree->work += 6.0 * form->slots;
}

static void separate_slots(struct spanner *spanner) {
    for (int slot = 0; slot < spanner->one_tree->form->slots; slot++) {
        spanner->component[slot] = slot;
        spanner->lightest[slot].weight = COST_INF;
    }
}

bool span_slots(struct one_tree *one_tree, bool is_exact) {
    struct spanner *spanner = one_tree->spanner;
    int count = one_tree->pair_count;
    if (!RESERVE(&one_tree->arena, spanner->live, count + 1) ||
        (is_exact && !list_partners(spanner)))
        return false;
    separate_slots(spanner);
    for (int i = 0; i < count; i++)
        spanner->live[i] =
            (struct live_edge){one_tree->edges[i].weight,
                               {one_tree->pairs[i].slots[0], one_tree->pairs[i].slots[1]},
                               i};
    for (one_tree->tree_size = 0; one_tree->tree_size < one_tree->form->slots - 2;) {
        count = search_live_edges(spanner, count);
        if (is_exact ? !search_all_edges(spanner) : count == 0)
            return false;
        join_components(spanner);
    }
    return true;
}

bool find_nearest_slots(struct one_tree *one_tree, cost_t *distances) {
    separate_slots(one_tree->spanner);
    bool is_done = search_all_edges(one_tree->spanner);
    for (int slot = 1; slot < one_tree->form->slots && is_done; slot++)
        distances[slot] = one_tree->spanner->lightest[slot].weight / one_tree->unit;
    return is_done;
}
