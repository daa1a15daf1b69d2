/* Distances past the kept clusters, and the step `core`, which rests on them. */
#include "proof.h"

/* Bellman and Ford's method, in rounds over the vertices whose distance has fallen. */
int64_t *distances(const struct block *b, const bits *kept_clusters, int origin, int side) {
    int64_t *distance = NEW(b->run, int64_t, b->n);
    bits *fallen = NEW(b->run, bits, b->words);
    for (int v = 0; v < b->n; v++)
        distance[v] = v == origin ? 0 : b->target;
    for (PUT(fallen, origin); count_bits(fallen, b->words);)
        FOR_EACH_BIT (u, fallen, b->words) {
            fallen[u / 64] ^= (bits)1 << u % 64;
            for (const int *a = ARCS_AT(b, side, u); *a >= 0; a++) {
                int v = b->arcs[*a].end[!side];
                if (distance[u] + ARC_COST(b, *a) < distance[v] &&
                    !HAS(kept_clusters, b->cluster[v]))
                    PUT(fallen, v);
                distance[v] = MIN(distance[v], distance[u] + ARC_COST(b, *a));
            }
        }
    return distance;
}

struct core {
    struct block b;
    bits *kept;      /* clusters of the outer block */
    int *outer;      /* each vertex in the outer block */
    int64_t *matrix; /* as the proof gives it */
};

static void read_clusters(const struct block *outer, struct core *core) {
    struct block *b = &core->b;
    int *new = NEW(b->run, int, outer->cluster_count);
    for (int v = 0; v < outer->n; v++) {
        int c = outer->cluster[v];
        if (!HAS(core->kept, c))
            continue;
        REQUIRE(b->run, outer->visits[c] == 1, "a cluster of the core has several visits");
        core->outer[b->n] = v;
        new[c] = 1 + add_vertex(b, outer->number[v], new[c] - 1, 1);
    }
    b->depot = b->vertex_of[outer->number[outer->depot]];
    REQUIRE(b->run, b->depot >= 0 && b->length >= 3, "a core needs the depot and two clusters");
    b->order = order_new(b->run, b->cluster_count);
    for (expect(b->run, "("); !take(b->run, ")");) {
        int u = read_vertex(b), v = read_vertex(b);
        int earlier = outer->cluster[core->outer[u]], later = outer->cluster[core->outer[v]];
        REQUIRE(b->run, PRECEDES(outer->order, earlier, later), "the pair is not in the order");
        order_add(b->order, b->cluster[u], b->cluster[v]);
    }
    order_close(b->order);
}

static void read_matrix(const struct block *outer, struct core *core) {
    const struct block *b = &core->b;
    core->matrix = NEW(b->run, int64_t, b->n * b->n);
    expect(b->run, "(");
    for (int u = 0; u < b->n; u++) {
        const int64_t *from = distances(outer, core->kept, core->outer[u], TAIL);
        for (int v = 0; v < b->n; v++) {
            int64_t distance = from[core->outer[v]], *cost = &core->matrix[u * b->n + v];
            *cost = take(b->run, "-") ? MISSING : READ_NUMBER(b->run);
            REQUIRE(b->run, *cost <= distance || distance == outer->target || !allows_arc(b, u, v),
                    "the entry from %d to %d is above the distance", b->number[u], b->number[v]);
        }
    }
    expect(b->run, ")");
}

static wide core_cost(const void *source, int u, int v) {
    const struct core *core = source;
    return core->matrix[u * core->b.n + v] == MISSING ? INFINITE : core->matrix[u * core->b.n + v];
}

void step_core(struct block *b) {
    REQUIRE(b->run, !b->is_core, "a core may not hold another");
    struct core core = {block_new(b->run, b->most_number), read_set(b, true),
                        .outer = NEW(b->run, int, b->n)};
    core.b.is_core = true;
    core.b.depth = b->depth;
    read_clusters(b, &core);
    read_matrix(b, &core);
    read_shift(&core.b, b->target, core_cost, &core);
    check_block(&core.b);
    b->is_closed = true;
}
