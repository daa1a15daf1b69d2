/* Reduced costs, and the step `duals`.
 * No sum overflows. A multiplier is at most 2^63 in size, there are at most 2^20 cuts, and no
 * coefficient is above 2^10. U times a cost is at most 2^90. The at most 2^20 commodities, and as
 * many patterns, add less than 2^85. So a reduced cost is below 2^94, and a sum over the fewer than
 * 2^30 arcs is below 2^124. The cuts' bounds add less than 2^114. */
#include "proof.h"

/* Reads the list of this name, if it is there, and adds it to a copy of the given multipliers. */
static wide *read_multipliers(const struct block *b, const char *name, const wide *given) {
    bool of_cuts = !strcmp(name, "cuts"), of_clusters = !strcmp(name, "visits");
    wide *all =
        given ? COPY(b->run, given, b->n) : NEW(b->run, wide, of_cuts ? b->cut_count : b->n);
    if (take(b->run, name))
        for (expect(b->run, "("); !take(b->run, ")");) {
            int i = of_cuts ? READ_INT(b->run, 1, b->cut_count) - 1 : read_vertex(b);
            wide sum = all[of_clusters ? b->cluster[i] : i] += READ_NUMBER(b->run);
            REQUIRE(b->run, MAX(sum, -sum) <= 2 * (wide)MOST_NUMBER, "a multiplier is too large");
        }
    return all;
}

/* A precedence cut counts an arc only once, even if it is in several of its terms. */
static bool is_counted_before(const struct cut *cut, const struct term *term, const uint16_t *end) {
    for (const struct term *t = cut->terms; cut->family == PRECEDENCE && t < term; t++)
        if (HAS(t->ends[TAIL], end[TAIL]) && HAS(t->ends[HEAD], end[HEAD]))
            return true;
    return false;
}

static void subtract_cut(const struct block *b, struct duals *d, const struct cut *cut,
                         wide times) {
    for (int i = 0; i < cut->vertices.count; i++)
        d->vertex[cut->vertices.items[i]] -= times * cut->vertex_factor;
    times *= cut->arc_factor;
    for (const struct term *t = cut->terms; t < cut->terms + cut->term_count; t++)
        FOR_EACH_BIT (v, t->ends[t->smaller], b->words)
            for (const int *a = ARCS_AT(b, t->smaller, v); *a >= 0; a++) {
                const uint16_t *end = b->arcs[*a].end;
                if (HAS(t->ends[!t->smaller], end[!t->smaller]) && !is_counted_before(cut, t, end))
                    d->arc[*a] -= times;
            }
}

/* Whether the commodity's subpath may have an arc with this end on that side. */
static bool may_use(const struct block *b, const int cluster[2], int side, int v) {
    int c = b->cluster[v];
    return c == cluster[side] ||
           (c != cluster[!side] && v != b->depot && !PRECEDES(b->order, c, cluster[TAIL]) &&
            !PRECEDES(b->order, cluster[HEAD], c));
}

static struct commodity read_commodity(const struct block *b) {
    int source = read_vertex(b), target = read_vertex(b);
    struct commodity k = {{b->cluster[source], b->cluster[target]}, NEW(b->run, int64_t, b->n)};
    REQUIRE(b->run, !IS_OPTIONAL(b, source) && !IS_OPTIONAL(b, target),
            "a commodity's end has several visits");
    REQUIRE(b->run,
            (source == b->depot) != (target == b->depot) ||
                PRECEDES(b->order, k.cluster[TAIL], k.cluster[HEAD]),
            "a commodity's source need not precede its target");
    for (expect(b->run, "("); !take(b->run, ")");) {
        int v = read_vertex(b);
        k.potential[v] = READ_NUMBER(b->run);
    }
    return k;
}

static void subtract_rises(const struct block *b, struct duals *d, struct commodity k) {
    int64_t *top = NEW(b->run, int64_t, b->n); /* no arc rises to a head that is not used */
    for (int v = 0; v < b->n; v++) {
        top[v] = may_use(b, k.cluster, HEAD, v) ? k.potential[v] : -MOST_NUMBER;
        d->at_ends[v] += (wide)k.potential[v] *
                         ((b->cluster[v] == k.cluster[HEAD]) - (b->cluster[v] == k.cluster[TAIL]));
    }
    for (int u = 0; u < b->n; u++)
        if (may_use(b, k.cluster, TAIL, u))
            for (const int *a = ARCS_AT(b, TAIL, u); *a >= 0; a++)
                d->arc[*a] -= MAX((wide)top[b->arcs[*a].end[HEAD]] - k.potential[u], 0);
    release(b->run, top);
}

struct duals read_duals(const struct block *b, int least_unit) {
    struct duals d = {.arc = NEW(b->run, wide, b->arc_count), .vertex = NEW(b->run, wide, b->n)};
    d.unit = read_integer(b->run, least_unit, 1 << 30);
    const wide *degree = read_multipliers(b, "degree", NULL);
    const wide *leave = d.degree[TAIL] = read_multipliers(b, "leave", degree);
    const wide *enter = d.degree[HEAD] = read_multipliers(b, "enter", degree);
    d.visits = read_multipliers(b, "visits", NULL);
    d.cuts = read_multipliers(b, "cuts", NULL);
    d.at_ends = NEW(b->run, wide, b->n);
    while (take(b->run, "potential")) {
        REQUIRE(b->run, d.commodity_count < MOST_CUTS, "there are too many commodities");
        GROW(b->run, d.commodities, d.commodity_count + 1);
        subtract_rises(b, &d, d.commodities[d.commodity_count++] = read_commodity(b));
    }
    while (take(b->run, "pattern")) {
        REQUIRE(b->run, d.pattern_count < MOST_CUTS, "there are too many patterns");
        GROW(b->run, d.patterns, d.pattern_count + 1);
        d.patterns[d.pattern_count++] = read_pattern(b, d.arc);
    }
    for (int v = 0; v < b->n; v++) {
        d.vertex[v] = leave[v] + enter[v] + d.at_ends[v] - d.visits[b->cluster[v]];
        for (const int *a = ARCS_AT(b, TAIL, v); *a >= 0; a++)
            d.arc[*a] += (wide)d.unit * ARC_COST(b, *a) - leave[v] - enter[b->arcs[*a].end[HEAD]];
    }
    for (int i = 0; i < b->cut_count; i++) {
        REQUIRE(b->run, d.cuts[i] >= 0 || b->cuts[i]->upper != NO_UPPER,
                "cut %d has no upper bound", i + 1);
        if (d.cuts[i])
            subtract_cut(b, &d, b->cuts[i], d.cuts[i]);
    }
    return d;
}

static wide least_of_vertex(const struct block *b, const struct duals *d, int v) {
    return b->status[v] == VISITED || (b->status[v] == UNDECIDED && d->vertex[v] < 0) ? d->vertex[v]
                                                                                      : 0;
}

static wide least_of_pair(const struct block *b, const struct duals *d, int a) {
    wide least = b->opposite[a] < 0 ? d->arc[a] : MIN(d->arc[a], d->arc[b->opposite[a]]);
    return b->arcs[a].is_joined ? least : MIN(least, 0);
}

/* Prim's algorithm on the clusters but the depot, with the depot's cheapest arc on each side. */
static wide least_of_tree(const struct block *b, const struct duals *d) {
    wide *nearest = NEW(b->run, wide, b->cluster_count), sum = 0;
    bool *is_in = NEW(b->run, bool, b->cluster_count);
    for (int c = 0; c < b->cluster_count; c++) {
        REQUIRE(b->run, b->visits[c] == 1, "a tree needs clusters of one visit");
        nearest[c] = INFINITE;
    }
    for (int side = TAIL; side <= HEAD; side++) {
        wide least = INFINITE;
        for (const int *a = ARCS_AT(b, side, b->depot); *a >= 0; a++)
            least = MIN(least, d->arc[*a]);
        sum += least;
    }
    is_in[b->cluster[b->depot]] = true;
    for (int next = b->cluster[b->depot] == 0, c; next >= 0; sum += next < 0 ? 0 : nearest[next]) {
        is_in[next] = true;
        for (int v = b->first[next]; v >= 0; v = b->next[v])
            for (int side = TAIL; side <= HEAD; side++)
                for (const int *a = ARCS_AT(b, side, v); *a >= 0; a++) {
                    c = b->cluster[b->arcs[*a].end[!side]];
                    nearest[c] = MIN(nearest[c], d->arc[*a]);
                }
        for (c = 0, next = -1; c < b->cluster_count; c++)
            next = !is_in[c] && (next < 0 || nearest[c] < nearest[next]) ? c : next;
    }
    return sum;
}

static wide find_room(const struct block *b, const struct duals *d, bool by_tree) {
    wide sum = 0;
    for (int c = 0; c < b->cluster_count; c++)
        sum += d->visits[c] * b->visits[c];
    for (int i = 0; i < b->cut_count; i++)
        sum += d->cuts[i] * (d->cuts[i] < 0 ? b->cuts[i]->upper : b->cuts[i]->lower);
    for (int v = 0; v < b->n; v++)
        sum += least_of_vertex(b, d, v);
    sum += by_tree ? least_of_tree(b, d) : 0;
    for (int a = 0; a < b->arc_count && !by_tree; a++)
        sum += b->opposite[a] < a ? least_of_pair(b, d, a) : 0;
    return (wide)d->unit * (b->target - 1) - sum;
}

/* Applies the first two items of the rule, and turns the reduced costs into excesses. */
static void fix_by_excess(struct block *b, struct duals *d, wide room) {
    for (int v = 0; v < b->n; v++) {
        wide least = least_of_vertex(b, d, v);
        d->vertex[v] -= least;
        if (b->status[v] == UNDECIDED && MAX(d->vertex[v], -least) > room)
            b->status[v] = least ? VISITED : AVOIDED;
    }
    for (int a = 0; a < b->arc_count; a++)
        if (b->opposite[a] < a) {
            wide least = least_of_pair(b, d, a);
            d->arc[a] -= least;
            if (b->opposite[a] >= 0)
                d->arc[b->opposite[a]] -= least;
            if (-least > room)
                join(b, a);
        }
    for (int a = 0; a < b->arc_count; a++)
        b->arcs[a].is_removed =
            d->arc[a] + d->vertex[b->arcs[a].end[TAIL]] + d->vertex[b->arcs[a].end[HEAD]] > room;
}

void step_duals(struct block *b) {
    struct duals d = read_duals(b, 0);
    bool by_tree = take(b->run, "tree");
    wide room = find_room(b, &d, by_tree);
    b->is_closed = room < 0;
    if (b->is_closed || by_tree)
        return;
    fix_by_excess(b, &d, room);
    /* The two least excesses on each side of each vertex, and the arc that has the first. */
    struct cheapest {
        wide first, second;
        int arc;
    } *cheapest = NEW(b->run, struct cheapest, 2 * b->n);
    for (int i = 0; i < 2 * b->n; i++) {
        struct cheapest least = {INFINITE, INFINITE, -1};
        for (const int *a = ARCS_AT(b, i % 2, i / 2); *a >= 0; a++)
            if (!b->arcs[*a].is_removed && d.arc[*a] < least.first)
                least = (struct cheapest){d.arc[*a], least.first, *a};
            else if (!b->arcs[*a].is_removed)
                least.second = MIN(least.second, d.arc[*a]);
        cheapest[i] = least;
    }
    for (int a = 0; a < b->arc_count; a++) {
        int u = b->arcs[a].end[TAIL], v = b->arcs[a].end[HEAD];
        const struct cheapest *in = &cheapest[2 * u + HEAD], *out = &cheapest[2 * v + TAIL];
        wide before = in->arc == b->opposite[a] ? in->second : in->first;
        wide after = out->arc == b->opposite[a] ? out->second : out->first;
        wide left = room - (d.arc[a] + d.vertex[u] + d.vertex[v] + before + after);
        b->arcs[a].is_removed |= left < 0 || MAX(before, after) == INFINITE;
    }
}
