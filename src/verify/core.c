/* Distances past the kept clusters, and the steps `core` and `narrow`, which rest on them. */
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
    bits *kept;              /* clusters of the outer block */
    int *outer;              /* each vertex in the outer block */
    int64_t *matrix, **from; /* as the proof gives it; the distances from each vertex */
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
    core->from = NEW(b->run, int64_t *, b->n);
    expect(b->run, "(");
    for (int u = 0; u < b->n; u++) {
        core->from[u] = distances(outer, core->kept, core->outer[u], TAIL);
        for (int v = 0; v < b->n; v++) {
            int64_t distance = core->from[u][core->outer[v]], *cost = &core->matrix[u * b->n + v];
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

/* Keeps only the outer arcs on a path that some live arc of the core can afford. */
static void keep_affordable(struct block *outer, const struct core *core, const wide *slack) {
    const struct block *b = &core->b;
    int64_t **to = NEW(b->run, int64_t *, b->n), *budget = NEW(b->run, int64_t, outer->n);
    for (int v = 0; v < b->n; v++)
        to[v] = distances(outer, core->kept, core->outer[v], HEAD);
    for (int a = 0; a < outer->arc_count; a++)
        outer->arcs[a].is_removed = true;
    for (int u = 0; u < b->n; u++) {
        memset(budget, -1, (size_t)outer->n * sizeof *budget); /* to reach each vertex from u */
        for (const int *a = ARCS_AT(b, TAIL, u); *a >= 0; a++) {
            int v = b->arcs[*a].end[HEAD], at = u * b->n + v;
            int64_t stretch = (int64_t)MIN(core->matrix[at] + slack[at], outer->target - 1);
            for (int y = 0; y < outer->n; y++)
                if (y == core->outer[v] || !HAS(core->kept, outer->cluster[y]))
                    budget[y] = MAX(budget[y], stretch - to[v][y]);
        }
        for (int x = 0; x < outer->n; x++)
            if (x == core->outer[u] || !HAS(core->kept, outer->cluster[x]))
                for (const int *a = ARCS_AT(outer, TAIL, x); *a >= 0; a++)
                    outer->arcs[*a].is_removed &=
                        core->from[u][x] + ARC_COST(outer, *a) > budget[outer->arcs[*a].end[HEAD]];
    }
}

void step_core(struct block *b, bool is_narrowing) {
    REQUIRE(b->run, !b->is_core, "a core may not hold another");
    struct core core = {block_new(b->run, b->most_number), read_set(b, true),
                        .outer = NEW(b->run, int, b->n)};
    core.b.is_core = true;
    core.b.is_narrowing = is_narrowing;
    core.b.depth = b->depth;
    read_clusters(b, &core);
    read_matrix(b, &core);
    read_shift(&core.b, b->target, core_cost, &core);
    if (is_narrowing && !core.b.is_closed) {
        wide *slack = NEW(b->run, wide, core.b.n * core.b.n);
        for (expect(b->run, "{"); expect(b->run, "duals|cut");)
            step_cut(&core.b);
        step_duals(&core.b, slack);
        expect(b->run, "}");
        settle(&core.b);
        if (!core.b.is_closed)
            keep_affordable(b, &core, slack);
    } else {
        check_block(&core.b);
    }
    b->is_closed = core.b.is_closed;
}
