/* The support as lists of arcs by vertex, and as a graph of slots or vertices. */
#include "lp/cuts/separator.h"
#include "lp/cuts/support.h"

enum { LISTED = 1 << 16 };

bool incidence_build(struct incidence *incidence, struct arena *arena, int n,
                     const struct weighted_arc *arcs, int from, int to) {
    if (!RESERVE(arena, incidence->first, n + 1) || !RESERVE(arena, incidence->marks, n) ||
        !RESERVE(arena, incidence->ends, 2 * (to - from)) ||
        !RESERVE(arena, incidence->touched, to - from + 1))
        return false;
    int *first = incidence->first;
    ZERO(first, n + 1);
    for (int k = from; k < to; k++) {
        first[arcs[k].tail]++;
        first[arcs[k].head]++;
    }
    for (int v = 0; v < n; v++)
        first[v + 1] += first[v];
    for (int k = to - 1; k >= from; k--) {
        incidence->ends[--first[arcs[k].tail]] = (struct arc_end){k, (uint16_t)arcs[k].head, false};
        incidence->ends[--first[arcs[k].head]] = (struct arc_end){k, (uint16_t)arcs[k].tail, true};
    }
    incidence->work += n + 6.0 * (to - from);
    return true;
}

int incidence_touch(struct incidence *incidence, const struct cut *cut) {
    const struct member *members = cut->members;
    uint32_t *restrict marks = incidence->marks;
    struct touched_arc *restrict touched = incidence->touched;
    int count = 0;
    for (int i = 0; i < cut->vertices; i++)
        marks[members[i].index] = LISTED | (members[i].mark ^ cut->background);
    for (int i = 0; i < cut->vertices; i++) {
        mark_t own = members[i].mark;
        for (int k = incidence->first[members[i].index],
                 last = incidence->first[members[i].index + 1];
             k < last; k++) {
            struct arc_end end = incidence->ends[k];
            mark_t other = (mark_t)(marks[end.other] ^ cut->background),
                   swap = (mark_t)((own ^ other) & -end.is_head);
            touched[count] = (struct touched_arc){end.arc, own ^ swap, other ^ swap};
            count += !(end.is_head & marks[end.other] / LISTED);
        }
    }
    for (int i = 0; i < cut->vertices; i++)
        marks[members[i].index] = 0;
    incidence->work += 20 + 5.0 * (cut->vertices + count);
    return count;
}

void graph_allocate(struct support_graph *graph, struct arena *arena, int n) {
    ALLOCATE(arena, graph->node_of, n);
    ALLOCATE(arena, graph->slot_at, n);
    ALLOCATE(arena, graph->y_at, n);
    ALLOCATE(arena, graph->sources, n);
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
    bool stays = form_is_ordered(form) && !separator->formulation->is_undirected;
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
    separator->graph.nodes = 0;
    separator->graph.splits_clusters = splits_clusters || separator->formulation->is_geometric;
    for (int slot = 0; slot < form->slots; slot++) {
        if (!is_node(separator, slot))
            continue;
        int heaviest = heaviest_vertex(separator, slot), shared = separator->graph.nodes++;
        separator->graph.slot_at[shared] = slot;
        separator->graph.y_at[shared] = 0;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            int node = shared;
            if (splits_clusters && v != heaviest && y[v] >= SUPPORT_FROM) {
                separator->graph.slot_at[node = separator->graph.nodes++] = slot;
                separator->graph.y_at[node] = 0;
            }
            separator->graph.node_of[v] = node;
            separator->graph.y_at[node] += y[v];
        }
    }
    for (int v = 0; v < form->n; v++)
        if (!is_node(separator, form->slot_of[v]))
            separator->graph.node_of[v] = separator->graph.node_of[nearest_supported(separator, v)];
}

bool separator_build_graph(struct separator *separator, bool splits_clusters, bool is_undirected) {
    const struct support *support = separator->support;
    struct arena *arena = &separator->arena;
    int room = support->count + separator->form->n;
    if (!RESERVE(arena, separator->ranked, room) || !RESERVE(arena, separator->graph.arcs, room) ||
        !RESERVE(arena, separator->border.crossing[0], room) ||
        !RESERVE(arena, separator->border.crossing[1], room))
        return false;
    make_nodes(separator, splits_clusters);
    for (int k = 0; k < support->count; k++) {
        int tail = separator->graph.node_of[support->arcs[k].tail];
        int head = separator->graph.node_of[support->arcs[k].head];
        int key = is_undirected && tail > head ? head << 16 | tail : tail << 16 | head;
        separator->ranked[k] = (struct ranked){key, k};
    }
    sort_ranked(separator->ranked, support->count);
    separator->graph.arc_count = 0;
    for (int k = 0; k < support->count; k++) {
        int key = (int)separator->ranked[k].key, tail = key >> 16, head = key & 0xFFFF;
        if (tail == head)
            continue;
        if (k == 0 || key != (int)separator->ranked[k - 1].key)
            separator->graph.arcs[separator->graph.arc_count++] =
                (struct weighted_arc){tail, head, 0};
        separator->graph.arcs[separator->graph.arc_count - 1].x +=
            support->arcs[separator->ranked[k].item].x;
    }
    separator->work += 100.0 * support->count;
    return true;
}

bool separator_build_network(struct separator *separator, bool splits_clusters) {
    return separator_build_graph(separator, splits_clusters,
                                 separator->formulation->is_undirected) &&
           network_build(&separator->graph.network, &separator->arena, separator->graph.nodes,
                         separator->graph.arcs, separator->graph.arc_count,
                         separator->formulation->is_undirected);
}
