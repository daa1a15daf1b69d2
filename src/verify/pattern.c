/* A pattern: its ideals, its potentials, and its loads on the arcs. */
#include "proof.h"

#define CLOSED ((int64_t)1 << 62) /* so that a difference of two still fits */

int lane_of(const struct pattern *k, bits ideal) {
    int lane = 0;
    while (lane < k->lanes && k->ideals[lane] != ideal)
        lane++;
    return lane;
}

/* The members that follow cluster c for TAIL, and those that precede it for HEAD. */
static bits members_beyond(const struct block *b, struct list members, int side, int c) {
    bits beyond = 0;
    for (int m = 0; m < members.count; m++)
        beyond |= (bits)HAS(BEYOND(b->order, side, c), members.items[m]) << m;
    return beyond;
}

static struct list read_members(const struct block *b, struct pattern *k) {
    struct list members = {0};
    for (expect(b->run, "("); !take(b->run, ")");) {
        int v = read_vertex(b);
        REQUIRE(b->run,
                v != b->depot && !IS_OPTIONAL(b, v) && !k->member[b->slot[v]] &&
                    members.count < MOST_MEMBERS,
                "a pattern needs at most %d different clusters of one visit, and not the depot",
                MOST_MEMBERS);
        k->all |= k->member[b->slot[v]] = (bits)1 << members.count;
        append(b->run, &members, b->cluster[v]);
    }
    return members;
}

static void list_ideals(const struct block *b, struct pattern *k, struct list members) {
    for (int lane = 0; lane < k->lanes; lane++)
        for (int m = 0; m < members.count; m++) {
            bits larger = k->ideals[lane] | (bits)1 << m;
            if (members_beyond(b, members, HEAD, members.items[m]) & ~larger ||
                lane_of(k, larger) < k->lanes)
                continue;
            REQUIRE(b->run, k->lanes < MOST_LANES, "a pattern has more than %d ideals", MOST_LANES);
            k->ideals[k->lanes++] = larger;
        }
}

/* The depot is left in the empty lane, and entered in the full one. */
static void place_vertex(const struct block *b, struct pattern *k, struct list members, int v,
                         const int64_t *given) {
    bits before = v == b->depot ? k->all : members_beyond(b, members, HEAD, b->cluster[v]),
         own = k->member[b->slot[v]],
         after = v == b->depot ? 0 : members_beyond(b, members, TAIL, b->cluster[v]);
    for (int lane = 0; lane < k->lanes; lane++) {
        LANES_AT(k, TAIL, v)[lane] = CLOSED;
        LANES_AT(k, HEAD, v)[lane] = -CLOSED;
    }
    for (int in = 0; in < k->lanes; in++)
        if (!(before & ~k->ideals[in]) && !(k->ideals[in] & (after | own))) {
            int out = v == b->depot ? 0 : own ? lane_of(k, k->ideals[in] | own) : in;
            LANES_AT(k, HEAD, v)
            [in] = LANES_AT(k, TAIL, v)[out] = v == b->depot ? 0 : given[out * b->n + v];
        }
}

struct pattern read_pattern(const struct block *b, wide *arc_costs) {
    struct pattern k = {.lanes = 1, .member = NEW(b->run, bits, b->slot_count)};
    struct list members = read_members(b, &k);
    list_ideals(b, &k, members);
    int64_t *given =
        NEW(b->run, int64_t, (k.lanes + 1) * b->n); /* the last lane is for what is no ideal */
    while (take(b->run, "lane")) {
        int lane = lane_of(&k, (bits)read_integer(b->run, 0, MOST_NUMBER));
        for (expect(b->run, "("); !take(b->run, ")");) {
            int v = read_vertex(b);
            given[lane * b->n + v] = read_integer(b->run, -MOST_COST, MOST_COST);
        }
    }
    k.potentials = NEW(b->run, int64_t, 2 * k.lanes * b->n);
    for (int v = 0; v < b->n; v++)
        place_vertex(b, &k, members, v, given);
    release(b->run, given);
    for (int a = 0; a < b->arc_count; a++) {
        const int64_t *from = LANES_AT(&k, TAIL, b->arcs[a].end[TAIL]),
                      *to = LANES_AT(&k, HEAD, b->arcs[a].end[HEAD]);
        int64_t load = INT64_MIN;
        for (int lane = 0; lane < k.lanes; lane++)
            load = MAX(load, to[lane] - from[lane]);
        arc_costs[a] -= load;
    }
    return k;
}
