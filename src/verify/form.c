/* What the normal form of a depot and that of a core share: slots, arcs, shift and first facts. */
#include "proof.h"

struct block block_new(struct run *run, int most_number) {
    struct block b = {run, .most_number = most_number};
    int **arrays[] = {&b.number, &b.vertex_of, &b.cluster,       &b.slot,         &b.visits,
                      &b.first,  &b.next,      &b.list_of[TAIL], &b.list_of[HEAD]};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i] =
            memset(NEW(run, int, most_number + 1), -1, (size_t)(most_number + 1) * sizeof(int));
    return b;
}

int add_vertex(struct block *b, int number, int cluster, int visits) {
    int v = b->vertex_of[number] = b->n++;
    int c = b->cluster[v] = cluster < 0 ? b->cluster_count++ : cluster;
    b->words = WORDS(b->n);
    b->number[v] = number;
    b->visits[c] = visits;
    b->length += cluster < 0 ? visits : 0;
    b->slot[v] = cluster < 0 || visits > 1 ? b->slot_count++ : b->slot[b->first[c]];
    b->next[v] = b->first[c];
    b->first[c] = v;
    return c;
}

bool allows_arc(const struct block *b, int u, int v) {
    const bits *later = BEYOND(b->order, TAIL, b->cluster[u]);
    const bits *earlier = BEYOND(b->order, HEAD, b->cluster[v]);
    if (b->slot[u] == b->slot[v] || HAS(BEYOND(b->order, HEAD, b->cluster[u]), b->cluster[v]))
        return false;
    if (u == b->depot || v == b->depot)
        return !count_bits(u == b->depot ? earlier : later, b->order.words);
    return !HAS(later, b->cluster[v]) || !meet(later, earlier, b->order.words);
}

static void list_first_facts(struct block *b) {
    b->status = NEW(b->run, enum status, b->n);
    b->arcs = NEW(b->run, struct arc, b->arc_count);
    b->opposite = NEW(b->run, int, b->arc_count);
    b->lists[TAIL] = NEW(b->run, int, b->arc_count + b->n);
    b->lists[HEAD] = NEW(b->run, int, b->arc_count + b->n);
    for (int u = 0, a = 0; u < b->n; u++) {
        b->status[u] = b->next[b->first[b->cluster[u]]] < 0 ? VISITED : UNDECIDED;
        for (int v = 0; v < b->n; v++)
            if (COST(b, u, v) != MISSING)
                b->arcs[a++] = (struct arc){.end = {(uint16_t)u, (uint16_t)v}};
    }
    settle(b);
}

void read_shift(struct block *b, wide bound, cost_function *cost, const void *source) {
    expect(b->run, "shift");
    wide leave = READ_NUMBER(b->run), enter = READ_NUMBER(b->run), other = READ_NUMBER(b->run);
    wide largest = 0, target = bound - (leave + enter + (b->length - 2) * other);
    b->is_closed = b->length < 2 || target <= 0;
    b->cost = NEW(b->run, int64_t, b->is_closed ? 0 : b->n * b->n);
    for (int i = 0; i < b->n * b->n; i++) {
        int u = i / b->n, v = i % b->n;
        wide value = allows_arc(b, u, v) ? cost(source, u, v) : INFINITE;
        if (value != INFINITE) {
            value -= u == b->depot ? leave : v == b->depot ? enter : other;
            REQUIRE(b->run, value >= 0 && value * b->length <= MOST_COST,
                    "the shifted cost from %d to %d is out of range", b->number[u], b->number[v]);
            largest = MAX(largest, value);
            b->arc_count++;
        }
        if (!b->is_closed)
            b->cost[i] = (int64_t)MIN(value, MISSING);
    }
    if (b->is_closed)
        return;
    b->target = (int64_t)MIN(target, b->length * largest + 1);
    list_first_facts(b);
}

/* A counting sort. Since the arcs are sorted by tail and head, each list is by its other end. */
static void list_arcs(struct block *b, int side) {
    int *list_of = memset(b->list_of[side], 0, (size_t)b->n * sizeof(int));
    for (int a = 0; a < b->arc_count; a++)
        list_of[b->arcs[a].end[side]]++;
    for (int v = 0; v < b->n; v++)
        b->lists[side][list_of[v] += v ? list_of[v - 1] + 1 : 0] = -1;
    for (int a = b->arc_count - 1; a >= 0; a--)
        b->lists[side][--list_of[b->arcs[a].end[side]]] = a;
}

void settle(struct block *b) {
    struct arc *arcs = b->arcs;
    int count = b->arc_count;
    for (struct arc *arc = arcs; arc < arcs + count; arc++)
        arc->is_removed |=
            b->status[arc->end[TAIL]] == AVOIDED || b->status[arc->end[HEAD]] == AVOIDED;
    for (int a = 0; a < count; a++)
        if (arcs[a].is_joined && arcs[a].is_removed)
            b->is_closed |= b->opposite[a] < 0 || arcs[b->opposite[a]].is_removed;
    for (int a = b->arc_count = 0; a < count; a++)
        if (!arcs[a].is_removed)
            arcs[b->arc_count++] = arcs[a];
    list_arcs(b, TAIL);
    list_arcs(b, HEAD);
    for (int v = 0; v < b->n; v++)
        for (const int *in = ARCS_AT(b, HEAD, v), *out = ARCS_AT(b, TAIL, v); *out >= 0; out++) {
            while (*in >= 0 && arcs[*in].end[TAIL] < arcs[*out].end[HEAD])
                in++;
            b->opposite[*out] = *in >= 0 && arcs[*in].end[TAIL] == arcs[*out].end[HEAD] ? *in : -1;
        }
}

void join(struct block *b, int arc) {
    b->arcs[arc].is_joined = true;
    if (b->opposite[arc] >= 0)
        b->arcs[b->opposite[arc]].is_joined = true;
}

int read_vertex(const struct block *b) {
    int number = READ_INT(b->run, 0, b->most_number);
    REQUIRE(b->run, b->vertex_of[number] >= 0, "vertex %d is not in the normal form", number);
    return b->vertex_of[number];
}

bits *read_set(const struct block *b, bool of_clusters) {
    struct list numbers = read_list(b->run, 0, b->most_number);
    bits *set = NEW(b->run, bits, b->words);
    for (int i = 0; i < numbers.count; i++) {
        int v = b->vertex_of[numbers.items[i]];
        if (v >= 0)
            PUT(set, of_clusters ? b->cluster[v] : v);
    }
    release(b->run, numbers.items);
    return set;
}
