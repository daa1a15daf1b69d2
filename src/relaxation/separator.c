/* The graph that separation works on, and the list of what it finds. */
#include "relaxation/separator.h"

struct separator *separator_create(const struct form *form, struct store *store,
                                   struct limits *limits) {
    struct separator *separator = arena_owner(limits->budget, sizeof *separator);
    if (!separator)
        return NULL;
    struct arena *arena = &separator->arena;
    separator->form = form;
    separator->store = store;
    separator->limits = limits;
    separator->draft_violation = LEAST_VIOLATION;
    separator->draft = arena_alloc(arena, 1, draft_size(form));
    separator->base = arena_alloc(arena, 1, draft_size(form));
    ALLOCATE(arena, separator->room[0], form->words);
    ALLOCATE(arena, separator->room[1], form->words);
    ALLOCATE(arena, separator->node_of, form->n);
    ALLOCATE(arena, separator->slot_at, form->n);
    ALLOCATE(arena, separator->sources, form->n);
    ALLOCATE(arena, separator->y_at, form->n);
    ALLOCATE(arena, separator->is_inside, form->n);
    ALLOCATE(arena, separator->is_grown, form->n);
    ALLOCATE(arena, separator->side[0], form->words);
    ALLOCATE(arena, separator->side[1], form->words);
    ALLOCATE(arena, separator->firm[0], form->words);
    ALLOCATE(arena, separator->firm[1], form->words);
    ALLOCATE(arena, separator->is_drawn_in, form->n);
    ALLOCATE(arena, separator->scratch, form->words);
    ALLOCATE(arena, separator->levels, 2 * MOST_SUBPATHS * form->words);
    for (int i = 0; i < MOST_SUBPATHS; i++) {
        ALLOCATE(arena, separator->subpaths[i].sources, form->words);
        ALLOCATE(arena, separator->subpaths[i].targets, form->words);
        ALLOCATE(arena, separator->subpaths[i].avoided, form->words);
    }
    return arena_owner_checked(separator);
}

void separator_add(struct separator *separator, struct cut *cut, double violation) {
    bool is_new = true;
    for (int i = 0; i < separator->found_count; i++)
        is_new &= separator->found[i].hash != cut->hash;
    separator->work += separator->found_count;
    if (is_new && RESERVE(&separator->arena, separator->found, separator->found_count + 1))
        separator->found[separator->found_count++] = (struct found_cut){cut, violation, cut->hash};
    else
        cut_release(separator->store, cut);
}

/* An item has a seed of its own, since all separators set out with the same. */
bool separator_takes_item(struct separator *separator) {
    struct work_counter *counter = separator->counter;
    if (!counter)
        return true;
    int item = separator->items_passed++, expected = item;
    if (counter->taken > item ||
        !atomic_compare_exchange_strong(&counter->taken, &expected, item + 1))
        return false;
    separator->random.state = hash_mix(counter->seed + (uint64_t)item);
    return true;
}

bool separator_keep(struct separator *separator) {
    double violation = separator->draft_violation;
    separator->draft_violation = LEAST_VIOLATION;
    if (violation <= LEAST_VIOLATION)
        return false;
    struct cut *cut = cut_create(separator->store, separator->draft, separator->form);
    separator->work += 200 + 2.0 * separator->form->n;
    if (cut)
        separator_add(separator, cut, violation);
    return true;
}

static int heaviest_vertex(const struct separator *separator, int slot) {
    const double *y = separator->support->y;
    int best = separator->form->first_vertex[slot];
    for (int v = best + 1; v < separator->form->first_vertex[slot + 1]; v++)
        best = y[v] > y[best] ? v : best;
    return best;
}

/* Under an order it is of the same cluster, since only whole clusters start and end subpaths. */
static int nearest_supported(struct separator *separator, int vertex) {
    const struct form *form = separator->form;
    const struct cluster *cluster = form_cluster(form, form->slot_of[vertex]);
    bool stays = form_is_ordered(form) && !separator->is_undirected;
    int first = stays ? form->first_vertex[cluster->first_slot] : 1, best = 0;
    cost_t least = COST_INF + 1;
    for (int v = first; v < (stays ? first + cluster->slots : form->n); v++) {
        if (separator->support->y[v] >= SUPPORT_FROM && form_cost(form, vertex, v) < least) {
            least = form_cost(form, vertex, v);
            best = v;
        }
    }
    separator->work += 2.0 * form->n;
    return best;
}

static bool is_node(const struct separator *separator, int slot) {
    return !form_is_optional(separator->form, slot) ||
           separator->support->y[separator->form->first_vertex[slot]] >= SUPPORT_FROM;
}

static void make_nodes(struct separator *separator, bool splits_clusters) {
    const struct form *form = separator->form;
    const double *y = separator->support->y;
    separator->nodes = 0;
    separator->splits_clusters = splits_clusters || separator->is_geometric;
    for (int slot = 0; slot < form->slots; slot++) {
        if (!is_node(separator, slot))
            continue;
        int heaviest = heaviest_vertex(separator, slot), shared = separator->nodes++;
        separator->slot_at[shared] = slot;
        separator->y_at[shared] = 0;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            int node = shared;
            if (splits_clusters && v != heaviest && y[v] >= SUPPORT_FROM) {
                separator->slot_at[node = separator->nodes++] = slot;
                separator->y_at[node] = 0;
            }
            separator->node_of[v] = node;
            separator->y_at[node] += y[v];
        }
    }
    for (int v = 0; v < form->n; v++)
        if (!is_node(separator, form->slot_of[v]))
            separator->node_of[v] = separator->node_of[nearest_supported(separator, v)];
}

bool separator_build_graph(struct separator *separator, bool splits_clusters, bool is_undirected) {
    const struct support *support = separator->support;
    struct arena *arena = &separator->arena;
    int room = support->count + separator->form->n;
    if (!RESERVE(arena, separator->ranked, room) || !RESERVE(arena, separator->arcs, room) ||
        !RESERVE(arena, separator->crossing[0], room) ||
        !RESERVE(arena, separator->crossing[1], room))
        return false;
    make_nodes(separator, splits_clusters);
    for (int k = 0; k < support->count; k++) {
        int tail = separator->node_of[support->arcs[k].tail];
        int head = separator->node_of[support->arcs[k].head];
        int key = is_undirected && tail > head ? head << 16 | tail : tail << 16 | head;
        separator->ranked[k] = (struct ranked){key, k};
    }
    sort_ranked(separator->ranked, support->count);
    separator->arc_count = 0;
    for (int k = 0; k < support->count; k++) {
        int key = (int)separator->ranked[k].key, tail = key >> 16, head = key & 0xFFFF;
        if (tail == head)
            continue;
        if (k == 0 || key != (int)separator->ranked[k - 1].key)
            separator->arcs[separator->arc_count++] = (struct weighted_arc){tail, head, 0};
        separator->arcs[separator->arc_count - 1].x += support->arcs[separator->ranked[k].item].x;
    }
    separator->work += 100.0 * support->count;
    return true;
}

void draft_subtour(struct separator *separator, int anchor) {
    struct draft *draft = separator->draft;
    draft_reset(draft, separator->form, CUT_COMB);
    if (anchor == NONE)
        draft->floor = 2;
    else
        draft->marks[anchor] = MARK_ANCHOR;
}
