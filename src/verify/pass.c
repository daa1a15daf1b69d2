/* One pass of a sweep: the dynamic programme, layer by layer and state by state. */
#include "sweep.h"

struct layer {
    struct table states; /* with the first label of each */
    struct label {
        wide bound; /* F */
        int64_t cost;
        int vertex, next; /* the labels of a state are a list that ends with 0 */
    } * labels;
    int count;
};

struct pass {
    struct sweep *s;
    struct layer layer, next;
    struct perimeter *own;            /* where this layer goes, and the next one's limit */
    const struct perimeter *opposite; /* the layer of the pass before that completes the next */
    bits *scratch;
    uint64_t hash; /* of the state that completes the children of the present one */
    struct need {  /* of a cluster of optional vertices: visits, and the highest price in F */
        int lacks, counted;
        wide dearest;
    } * needs;
    struct offer { /* the cheapest way to each head, which may come next; 0 for other vertices */
        int64_t cost;
        int from;
    } * best;
    int *heads, head_count;
};

#define BUCKET(p, hash) ((p)->buckets[((hash) >> 32) * (uint64_t)(p)->bucket_count >> 32])
#define RANK(s, label) ((label).bound - (s)->total - ((s)->surplus[(label).vertex] + 1) / 2)

/* The least rank of a path that completes a child at v, or at any vertex for -1. */
static int64_t completing_rank(const struct pass *pass, int v) {
    const struct perimeter *p = pass->opposite;
    int64_t least = p->limit;
    for (int i = p->count ? BUCKET(p, pass->hash) : 0; i; i = p->marks[i].next)
        if (p->marks[i].check == (uint16_t)(pass->hash >> 16) && (v < 0 || p->marks[i].vertex == v))
            least = MIN(least, p->marks[i].rank);
    return least;
}

static void follow_patterns(struct sweep *s, const bits *state) {
    for (int k = 0; k < s->duals.pattern_count; k++) {
        const struct pattern *pattern = &s->duals.patterns[k];
        bits change = 0;
        for (int i = 0; i < s->words; i++)
            for (bits changed = s->state[i] ^ state[i]; changed; changed &= changed - 1)
                change |= pattern->member[64 * i + __builtin_ctzll(changed)];
        if (change)
            s->lanes[k] = lane_of(pattern, pattern->ideals[s->lanes[k]] ^ change);
    }
}

/* Successive states differ in few slots, so the conditions are cheap to keep up. */
static void follow(struct sweep *s, const bits *state) {
    for (int i = 0; i < s->words; s->state[i] = state[i], i++)
        for (bits changed = s->state[i] ^ state[i]; changed; changed &= changed - 1)
            for (int slot = 64 * i + __builtin_ctzll(changed), once = 0; once < 2; once++) {
                struct list conditions = s->blocked[2 * slot + once];
                for (int k = 0, change = HAS(state, slot) == once ? 1 : -1; k < conditions.count;
                     k++) {
                    unsigned c = (unsigned)conditions.items[k];
                    int before = s->blockers[c], after = s->blockers[c] += change;
                    s->holds[c / 64] ^= (bits)(!before || !after) << c % 64;
                }
            }
}

static void count_needs(struct pass *pass, const bits *state) {
    const struct block *b = pass->s->b;
    const int *items = pass->s->optional.items, count = pass->s->optional.count;
    for (int i = 0; i < count; i++)
        pass->needs[b->cluster[items[i]]] = (struct need){.lacks = b->visits[b->cluster[items[i]]]};
    for (int i = 0; i < count; i++)
        pass->needs[b->cluster[items[i]]].lacks -= HAS(state, b->slot[items[i]]);
    for (int i = 0; i < count; i++) {
        struct need *need = &pass->needs[b->cluster[items[i]]];
        if (!HAS(state, b->slot[items[i]]) && need->counted++ < need->lacks)
            need->dearest = pass->s->price[items[i]];
    }
}

/* Adds a label to the next layer, in the present state with the label's own slot. */
static void add_label(struct pass *pass, struct label label) {
    const struct block *b = pass->s->b;
    struct layer *next = &pass->next;
    bool completes = pass->needs[b->cluster[label.vertex]].lacks == 1;
    bits *state = memcpy(pass->scratch, pass->s->state, (size_t)pass->s->words * sizeof(bits));
    PUT(state, b->slot[label.vertex]);
    for (int v = b->first[b->cluster[label.vertex]]; completes && v >= 0; v = b->next[v])
        PUT(state, b->slot[v]);
    uint64_t *first = table_find(b->run, &next->states, state);
    /* Only the last of several visits can lead to one label from two states. */
    for (int i = (int)*first; completes && i; i = label.next) {
        label.next = next->labels[i].next;
        if (next->labels[i].vertex == label.vertex) {
            next->labels[i] = label.cost < next->labels[i].cost ? label : next->labels[i];
            return;
        }
    }
    REQUIRE(b->run, next->count < 1 << 30, "the sweep has too many labels");
    label.next = (int)*first;
    *first = (uint64_t)++next->count;
    GROW(b->run, next->labels, next->count + 1)[next->count] = label;
}

/* How F changes from u to v, apart from the arc's cost. A subpath that has not begun is still due
 * at v, since its last source is a tail. One that is under way is due at its tails. The commodities
 * that begin or end at v add its `at_ends`. */
static wide change_of_bound(const struct pass *pass, int u, int v) {
    const struct sweep *s = pass->s;
    wide price = s->price[v] - s->surplus[v], dearest = pass->needs[s->b->cluster[v]].dearest;
    wide change = s->duals.degree[s->side][v] - s->duals.degree[s->side][u] + s->duals.at_ends[v];
    ptrdiff_t count = s->duals.commodity_count;
    for (int k = 0; k < count; k++)
        change += (wide)(s->potentials[v * count + k] * HAS(s->holds, k)) -
                  (wide)(s->potentials[u * count + k] * HAS(s->holds, k));
    for (int k = 0; k < s->duals.pattern_count; k++)
        change -= LANES_AT(&s->duals.patterns[k], HEAD, s->side == TAIL ? v : u)[s->lanes[k]] -
                  LANES_AT(&s->duals.patterns[k], TAIL, s->side == TAIL ? u : v)[s->lanes[k]];
    const bits *from = s->tails + (ptrdiff_t)u * s->subpath_words,
               *to = s->tails + (ptrdiff_t)v * s->subpath_words;
    for (int i = 0; i < s->subpath_words; i++) {
        for (bits due = s->holds[i] & to[i] & ~from[i]; due; due &= due - 1)
            change += s->multiplier[64 * i + __builtin_ctzll(due)];
        for (bits done = s->holds[i] & from[i] & ~to[i]; done; done &= done - 1)
            change -= s->multiplier[64 * i + __builtin_ctzll(done)];
    }
    return change - (IS_OPTIONAL(s->b, v) ? MIN(price, dearest) : price);
}

static void list_heads(struct pass *pass) {
    const struct sweep *s = pass->s;
    FOR_EACH_BIT (slot, s->holds + s->subpath_words, s->words)
        for (int v = s->first_in_slot[slot]; v >= 0; v = NEXT_IN_SLOT(s->b, v)) {
            pass->heads[pass->head_count++] = v;
            pass->best[v] = (struct offer){s->b->target, 0};
        }
}

static void offer(struct offer *best, int64_t cost, int from) {
    best->from = cost < best->cost ? from : best->from;
    best->cost = MIN(cost, best->cost);
}

/* Offers the label's arcs as long as F and the key stay within the ceiling. If those outnumber the
 * heads, it is faster to try each head. */
static void make_offers(const struct pass *pass, int from, wide ceiling) {
    const struct label label = pass->layer.labels[from];
    const struct exits exits = pass->s->exits[label.vertex];
    int64_t most = (int64_t)MAX(-1, MIN(ceiling - label.bound, MOST_NUMBER));
    int heads = pass->head_count;
    if (heads < exits.count && exits.moves[heads].key <= most)
        for (const int *head = pass->heads; head < pass->heads + heads; head++)
            offer(&pass->best[*head], label.cost + exits.cost[*head], from);
    else
        for (int i = 0; i < exits.count && exits.moves[i].key <= most; i++)
            offer(&pass->best[exits.moves[i].head], label.cost + exits.moves[i].cost, from);
}

static void extend(struct pass *pass, const bits *state) {
    struct sweep *s = pass->s;
    struct perimeter *own = pass->own;
    follow_patterns(s, state);
    follow(s, state);
    count_needs(pass, state);
    list_heads(pass);
    for (int i = 0; i < s->words; i++)
        pass->scratch[i] = s->slots[i] & ~state[i];
    pass->hash = hash_set(pass->scratch, s->words);
    uint64_t hash = hash_set(state, s->words);
    wide most = (wide)s->duals.unit * (s->b->target - 1);
    wide ceiling = MIN(most - completing_rank(pass, -1), own ? s->total + own[1].limit - 1 : most);
    for (int i = (int)state[s->words]; i; i = pass->layer.labels[i].next) {
        const struct label *label = &pass->layer.labels[i];
        make_offers(pass, i, ceiling);
        if (own) { /* a rank is from 0 to its limit, so it fits */
            own->marks[++own->count] =
                (struct mark){(int64_t)RANK(s, *label), BUCKET(own, hash), (uint16_t)(hash >> 16),
                              (uint16_t)label->vertex};
            BUCKET(own, hash) = own->count;
        }
    }
    while (pass->head_count) {
        int v = pass->heads[--pass->head_count];
        struct offer best = pass->best[v];
        pass->best[v].cost = 0;
        if (!best.from)
            continue;
        REQUIRE(s->b->run, v != s->b->depot, "the sweep finds a route below the bound");
        const struct label *from = &pass->layer.labels[best.from];
        struct label label = {from->bound, best.cost, .vertex = v};
        label.bound += (wide)s->duals.unit * (label.cost - from->cost);
        label.bound += change_of_bound(pass, from->vertex, v);
        wide ranked = s->total + RANK(s, label);
        if (label.bound <= most && ranked <= ceiling && ranked + completing_rank(pass, v) <= most &&
            (!s->subset || subset_allows(s->subset, state, v, s->b->target - 1 - label.cost)))
            add_label(pass, label);
    }
}

void run_pass(struct sweep *s, const struct perimeter *before, struct perimeter *own) {
    const struct block *b = s->b;
    struct pass pass = {s, .next = {.states.words = s->words, .count = 1}};
    pass.scratch = NEW(b->run, bits, s->words);
    pass.needs = NEW(b->run, struct need, b->cluster_count);
    pass.best = NEW(b->run, struct offer, b->n);
    pass.heads = NEW(b->run, int, b->n);
    *table_find(b->run, &pass.next.states, pass.scratch) = 1;
    GROW(b->run, pass.next.labels, 2)[1] = (struct label){s->total, .vertex = b->depot};
    for (int arcs = 0; arcs < b->length; arcs++) {
        release(b->run, pass.next.states.buckets);
        pass.layer = pass.next;
        pass.next = (struct layer){.states.words = s->words};
        pass.opposite = &before[b->length - 1 - arcs];
        pass.own = own ? &own[arcs] : NULL;
        if (own) {
            own[arcs].buckets = NEW(b->run, int, own[arcs].bucket_count = pass.layer.states.count);
            own[arcs].marks = NEW(b->run, struct mark, pass.layer.count + 1);
        }
        for (int i = 0; i < pass.layer.states.count; i++)
            extend(&pass, RECORD(pass.layer.states, i));
        void *used_up[] = {pass.layer.states.records, pass.layer.labels, pass.opposite->buckets,
                           pass.opposite->marks};
        for (int i = 0; i < 4; i++)
            release(b->run, used_up[i]);
    }
}
