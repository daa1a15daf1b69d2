/* Reads a sweep, checks its bounds, and prepares each direction. */
#include "sweep.h"

/* The total is F at the depot, which is the format's total if no vertex is optional. */
static void take_prices(struct sweep *s) {
    const struct block *b = s->b;
    wide *price = s->price = NEW(b->run, wide, b->n);
    int *sorted = NEW(b->run, int, b->n);
    s->surplus = NEW(b->run, wide, b->n);
    for (int c = 0; c < b->cluster_count; c++) {
        int size = 0;
        for (int v = b->first[c], i; v >= 0; v = b->next[v]) {
            price[v] = s->duals.vertex[v] + s->duals.visits[c];
            for (i = size++; i && price[sorted[i - 1]] > price[v]; i--)
                sorted[i] = sorted[i - 1];
            sorted[i] = v;
        }
        for (int i = 0; i < size; i++) {
            s->total += i < b->visits[c] ? price[sorted[i]] : 0;
            if (b->visits[c] > 1)
                append(b->run, &s->optional, sorted[i]);
            else
                s->surplus[sorted[i]] = price[sorted[i]] - price[sorted[0]];
        }
    }
}

static int by_key(const void *a, const void *b) {
    int64_t x = ((const struct move *)a)->key, y = ((const struct move *)b)->key;
    return (x > y) - (x < y);
}

static struct exits list_exits(const struct sweep *s, int v) {
    const struct block *b = s->b;
    struct exits exits = {NEW(b->run, int64_t, b->n), NEW(b->run, struct move, 1), 0};
    for (int w = 0; w < b->n; w++)
        exits.cost[w] = b->target;
    for (const int *a = ARCS_AT(b, s->side, v); *a >= 0; a++) {
        int w = b->arcs[*a].end[!s->side];
        REQUIRE(b->run, s->duals.arc[*a] >= 0, "an arc at %d has a negative reduced cost",
                b->number[v]);
        int64_t key = (int64_t)MIN(s->duals.arc[*a] + s->surplus[w] / 2, MOST_NUMBER);
        exits.cost[w] = ARC_COST(b, *a);
        GROW(b->run, exits.moves, exits.count + 1);
        exits.moves[exits.count++] = (struct move){key, exits.cost[w], w};
    }
    qsort(exits.moves, (size_t)exits.count, sizeof(struct move), by_key);
    return exits;
}

/* Each slot of the cluster blocks the condition once it is visited, or else until then. */
static void add_blocker(struct sweep *s, int condition, int cluster, bool once_visited) {
    const struct block *b = s->b;
    for (int v = b->first[cluster]; v >= 0 && v != b->depot;
         v = IS_OPTIONAL(b, v) ? b->next[v] : -1) {
        append(b->run, &s->blocked[2 * b->slot[v] + once_visited], condition);
        s->blockers[condition] += !once_visited;
    }
}

static void add_subpath(struct sweep *s, int i, const struct term *term, wide multiplier) {
    s->total += s->multiplier[i] = multiplier;
    FOR_EACH_BIT (v, term->ends[s->side], s->b->words)
        PUT(s->tails + (ptrdiff_t)v * s->subpath_words, i);
    for (int side = TAIL; side <= HEAD; side++)
        FOR_EACH_BIT (c, term->clusters[side], s->b->words)
            add_blocker(s, i, c, side != s->side);
}

static void add_commodity(struct sweep *s, int k) {
    struct commodity commodity = s->duals.commodities[k];
    for (ptrdiff_t v = 0; v < s->b->n; v++)
        s->potentials[v * s->duals.commodity_count + k] =
            commodity.potential[v] * (s->side == TAIL ? -1 : 1);
    for (int side = TAIL; side <= HEAD; side++)
        add_blocker(s, k, commodity.cluster[side], side != s->side);
}

/* A path keeps the order, so a slot waits only for its nearest predecessors, and the depot for all.
 */
static void add_slot(struct sweep *s, int v) {
    const struct block *b = s->b;
    const bits *earlier = BEYOND(b->order, !s->side, b->cluster[v]);
    int condition = 64 * s->subpath_words + b->slot[v];
    append(b->run, &s->blocked[2 * b->slot[v] + 1], condition);
    for (int c = 0; c < b->cluster_count; c++)
        if (v == b->depot ||
            (HAS(earlier, c) && !meet(BEYOND(b->order, s->side, c), earlier, b->order.words)))
            add_blocker(s, condition, c, false);
    s->first_in_slot[b->slot[v]] = v;
    if (v != b->depot)
        PUT(s->slots, b->slot[v]);
}

static struct sweep sweep_new(const struct block *b, struct duals duals, int side) {
    struct run *run = b->run;
    int subpaths = duals.commodity_count;
    for (int i = 0; i < b->cut_count; i++) {
        const struct cut *cut = b->cuts[i];
        bool is_usable =
            cut->family == PRECEDENCE || (cut->family == SUBTOUR && cut->vertices.count);
        REQUIRE(run, !duals.cuts[i] || (duals.cuts[i] > 0 && is_usable),
                "a sweep cannot use cut %d", i + 1);
        subpaths += duals.cuts[i] && cut->family == PRECEDENCE ? cut->term_count : 0;
    }
    struct sweep s = {b, side, WORDS(b->slot_count), WORDS(subpaths), .duals = duals};
    s.multiplier = NEW(run, wide, subpaths);
    s.exits = NEW(run, struct exits, b->n);
    s.first_in_slot = NEW(run, int, b->slot_count);
    s.tails = NEW(run, bits, (wide)b->n * s.subpath_words);
    s.slots = NEW(run, bits, s.words);
    s.state = NEW(run, bits, s.words);
    s.holds = NEW(run, bits, s.subpath_words + s.words);
    s.blockers = NEW(run, int, 64 * s.subpath_words + b->slot_count);
    s.blocked = NEW(run, struct list, 2 * b->slot_count);
    s.potentials = NEW(run, int64_t, (wide)b->n * duals.commodity_count);
    s.lanes = NEW(run, int, duals.pattern_count);
    for (int k = 0; k < duals.pattern_count && side == HEAD; k++)
        s.lanes[k] = lane_of(&duals.patterns[k], duals.patterns[k].all);
    take_prices(&s);
    for (int k = 0; k < duals.commodity_count; k++)
        add_commodity(&s, k);
    for (int i = 0; i < b->cut_count; i++)
        for (int k = 0;
             duals.cuts[i] && b->cuts[i]->family == PRECEDENCE && k < b->cuts[i]->term_count; k++)
            add_subpath(&s, --subpaths, &b->cuts[i]->terms[k], duals.cuts[i]);
    for (int v = 0; v < b->n; v++) {
        s.exits[v] = list_exits(&s, v);
        if (IS_OPTIONAL(b, v) || v == b->first[b->cluster[v]])
            add_slot(&s, v);
    }
    for (int i = 0; i < 64 * s.subpath_words + b->slot_count; i++)
        if (!s.blockers[i])
            PUT(s.holds, i);
    return s;
}

/* No rank is negative, so no limit need be. The one after the last is 0. */
static struct perimeter *read_limits(const struct block *b) {
    struct perimeter *layers = NEW(b->run, struct perimeter, b->length + 1);
    expect(b->run, "(");
    for (int64_t i = 0, limit = MOST_NUMBER; i < b->length; i++) {
        limit = read_integer(b->run, -MOST_NUMBER, limit);
        layers[i].limit = MAX(limit, 0);
    }
    expect(b->run, ")");
    return layers;
}

void step_sweep(struct block *b) {
    struct duals duals = read_duals(b, 1);
    bits *kept = take(b->run, "subset") ? read_set(b, true) : NULL;
    struct sweep sweeps[2] = {{0}};
    struct perimeter *before = NEW(b->run, struct perimeter, b->length), *own;
    for (int previous = -1, side; before; before = own, previous = side) {
        bool is_last = expect(b->run, "pass|last");
        side = expect(b->run, "forward|backward");
        struct sweep *s = &sweeps[side];
        if (!s->b) {
            *s = sweep_new(b, duals, side);
            s->subset = kept ? subset_new(b, kept, side) : NULL;
        }
        REQUIRE(b->run, side != previous, "a pass must go against the one before");
        REQUIRE(b->run, !s->optional.count || (is_last && side == TAIL),
                "the only pass here is last forward");
        own = is_last ? NULL : read_limits(b);
        run_pass(s, before, own);
    }
    b->is_closed = true;
}
