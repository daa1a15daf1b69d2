/* Derives the normal form of one depot from the problem, and checks its block. */
#include "proof.h"

struct derivation {
    const struct problem *p;
    struct block b;
    int depot;
};

bool has_used(const struct problem *p, int side, int v) {
    FOR_EACH_BIT (c, BEYOND(p->order, side, p->cluster[v]), p->order.words)
        if (p->visits[c] > 0)
            return true;
    return false;
}

/* Adds no vertex if it is plain that there is no route. */
static void derive_clusters(const struct problem *p, struct block *b, int depot,
                            const bool *avoid) {
    int *visits = COPY(b->run, p->visits, p->cluster_count + 1); /* what is left of each cluster */
    int *size = NEW(b->run, int, p->cluster_count + 1),
        *new = COPY(b->run, size, p->cluster_count + 1);
    bool has_none = p->has_no_route || has_used(p, HEAD, depot) || has_used(p, TAIL, p->end) ||
                    (depot && depot == p->end && p->length > 1);
    for (int v = 1; v <= p->n; v++) {
        bool is_forced = v == depot || p->is_forced[v];
        has_none |= is_forced && avoid[v];
        visits[p->cluster[v]] -= is_forced;
        size[p->cluster[v]] += !is_forced && !avoid[v];
    }
    for (int c = 0; c <= p->cluster_count; c++)
        has_none |= visits[c] < 0 || visits[c] > size[c];
    for (int v = !!depot; !has_none && v <= b->most_number; v++) {
        int c = v <= p->n ? p->cluster[v] : 0;
        bool is_left = visits[c] && !avoid[v];
        if (v == depot || v > p->n || p->is_forced[v] || (is_left && visits[c] == size[c]))
            add_vertex(b, v, -1, 1);
        else if (is_left)
            new[c] = 1 + add_vertex(b, v, new[c] - 1, visits[c]);
    }
    b->depot = b->vertex_of[depot];
}

/* It comes out closed, since the problem's order is, and nothing follows the end. */
static void derive_order(const struct problem *p, struct block *b) {
    int *origin = NEW(b->run, int, b->cluster_count); /* 0 has no order to inherit */
    for (int v = 0; v < b->n; v++)
        origin[b->cluster[v]] = v == b->depot || b->number[v] > p->n ? 0 : p->cluster[b->number[v]];
    b->order = order_new(b->run, b->cluster_count);
    for (int c = 0; c < b->cluster_count; c++) {
        if (count_bits(BEYOND(p->order, TAIL, origin[c]), p->order.words))
            for (int later = 0; later < b->cluster_count; later++)
                if (PRECEDES(p->order, origin[c], origin[later]))
                    order_add(b->order, c, later);
        if (p->end && b->number[b->first[c]] != p->end && b->first[c] != b->depot)
            order_add(b->order, c, b->cluster[b->vertex_of[p->end]]);
    }
}

/* The cost of the arc from v into the vertex of a fixed edge for TAIL, or back for HEAD. */
static wide fixed_cost(const struct problem *p, int edge_vertex, int side, int v) {
    const int *ends = &p->fixed.items[2 * (edge_vertex - p->n - 1)];
    bool is_end = v == ends[side] || (p->is_symmetric && v == ends[!side]);
    return is_end ? arc_cost(p, ends[TAIL], ends[HEAD]) : INFINITE;
}

static wide derive_cost(const void *source, int tail, int head) {
    const struct derivation *d = source;
    int u = d->b.number[tail], v = d->b.number[head];
    bool ends_path = v == d->depot && d->p->is_path;
    wide cost = 0;
    if (v > d->p->n)
        return fixed_cost(d->p, v, TAIL, u);
    if (u > d->p->n)
        cost = ends_path ? INFINITE : fixed_cost(d->p, u, HEAD, v);
    else if (u && !ends_path)
        cost = arc_cost(d->p, u, v);
    return cost == INFINITE || v == d->depot ? cost : cost + d->p->weight[v];
}

void check_depot(struct run *run, const struct problem *p, int depot, const bool *avoid,
                 wide bound) {
    struct derivation d = {p, block_new(run, p->n + p->fixed.count / 2), depot};
    bool has_edges = true;
    bound -= p->weight[depot];
    for (int i = 0; i < p->fixed.count; i += 2) {
        wide cost = arc_cost(p, p->fixed.items[i], p->fixed.items[i + 1]);
        has_edges &= cost != INFINITE;
        bound += cost;
    }
    if (has_edges)
        derive_clusters(p, &d.b, depot, avoid);
    derive_order(p, &d.b);
    /* A route of one vertex has no arc that would hold a shift in check. */
    REQUIRE(run, d.b.length != 1 || bound <= 0, "the depot alone costs less than the bound");
    read_shift(&d.b, bound, derive_cost, &d);
    check_block(&d.b);
}
