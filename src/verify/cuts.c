/* The step `cut`, which checks each family's conditions, and `dominate`, which shares the fan's. */
#include "proof.h"

static bits *slot_of(const struct block *b, int v) {
    bits *slot = NEW(b->run, bits, b->words);
    for (int r = b->first[b->cluster[v]]; r >= 0; r = b->next[r])
        if (b->slot[r] == b->slot[v])
            PUT(slot, r);
    return slot;
}

static void add_term(const struct block *b, struct cut *cut, struct term term) {
    term.smaller = count_bits(term.ends[HEAD], b->words) < count_bits(term.ends[TAIL], b->words);
    GROW(b->run, cut->terms, cut->term_count + 1);
    cut->terms[cut->term_count++] = term;
}

/* Counts the arcs out of the set and, except in a subtour cut, into it. Returns its complement. */
static bits *add_border(const struct block *b, struct cut *cut, bits *set) {
    bits *others = NEW(b->run, bits, b->words);
    for (int v = 0; v < b->n; v++)
        if (!HAS(set, v))
            PUT(others, v);
    add_term(b, cut, (struct term){.ends = {set, others}});
    if (cut->family != SUBTOUR)
        add_term(b, cut, (struct term){.ends = {others, set}});
    return others;
}

static void read_subtour(const struct block *b, struct cut *cut) {
    expect(b->run, "(");
    int v = IS_AT_NUMBER(b->run) ? read_vertex(b) : -1, crossings = 1 + (cut->family == BORDER);
    expect(b->run, ")");
    bits *set = read_set(b, false), *others = add_border(b, cut, set);
    REQUIRE(b->run, !HAS(set, b->depot), "the set holds the depot");
    if (v >= 0) {
        REQUIRE(b->run, IS_OPTIONAL(b, v) && HAS(set, v), "the vertex must be an optional member");
        append(b->run, &cut->vertices, v);
        cut->vertex_factor = -crossings;
    }
    for (int c = 0; v < 0 && !cut->lower; c++) {
        REQUIRE(b->run, c < b->cluster_count, "a route need not visit the set");
        int outside = 0;
        for (int r = b->first[c]; r >= 0; r = b->next[r])
            outside += HAS(others, r);
        cut->lower = outside < b->visits[c] ? crossings : 0;
    }
}

static void read_pair(const struct block *b, struct cut *cut) {
    int u = read_vertex(b), v = read_vertex(b);
    REQUIRE(b->run, b->slot[u] != b->slot[v], "the slots must differ");
    add_term(b, cut, (struct term){.ends = {slot_of(b, u), slot_of(b, v)}});
    if (cut->family == EDGES)
        add_term(b, cut, (struct term){.ends = {slot_of(b, v), slot_of(b, u)}});
    cut->upper = 1;
}

/* Reads the sources or the targets of a subpath. */
static bits *read_terminals(const struct block *b, bool may_be_depot) {
    bits *clusters = read_set(b, true);
    int count = count_bits(clusters, b->words);
    REQUIRE(b->run, HAS(clusters, b->cluster[b->depot]) ? may_be_depot && count == 1 : count,
            "a subpath has no source or target, or has the depot in the wrong place");
    return clusters;
}

static void read_subpath(const struct block *b, struct cut *cut) {
    int depot = b->cluster[b->depot], words = b->order.words, k = cut->term_count;
    bits *sources = read_terminals(b, !k);
    bits *targets = read_terminals(b, k + 1 == cut->lower && !HAS(sources, depot));
    bits *set = read_set(b, false), *tails = NEW(b->run, bits, b->words),
         *heads = COPY(b->run, tails, b->words);
    bool has_depot = HAS(sources, depot) || HAS(targets, depot), follows = !k;
    FOR_EACH_BIT (s, sources, words)
        FOR_EACH_BIT (t, targets, words)
            REQUIRE(b->run, has_depot || PRECEDES(b->order, s, t), "a target may precede a source");
    for (int v = 0; v < b->n; v++) {
        int c = b->cluster[v];
        bool is_early = meet(BEYOND(b->order, TAIL, c), sources, words);
        follows |= k && HAS(cut->terms[k - 1].clusters[HEAD], c) && (is_early || HAS(sources, c));
        if (is_early || meet(BEYOND(b->order, HEAD, c), targets, words) ||
            (c == depot && !has_depot))
            continue;
        REQUIRE(b->run, !HAS(HAS(set, v) ? targets : sources, c), "%d is on the wrong side",
                b->number[v]);
        PUT(HAS(set, v) ? tails : heads, v);
    }
    REQUIRE(b->run, follows, "a subpath may overlap the one before");
    add_term(b, cut, (struct term){{tails, heads}, .clusters = {sources, targets}});
}

/* Whether R may run u, v, w, as far as slots and dominance go. Both arcs must exist. */
static bool is_passage(const struct block *b, int u, int v, int w) {
    /* Without a sign, a sum holds even two missing arcs, and is too large if it has one. */
    uint64_t own = (uint64_t)(COST(b, u, v) + COST(b, v, w));
    if (!IS_OPTIONAL(b, v))
        for (int r = b->first[b->cluster[v]]; r >= 0; r = b->next[r])
            if ((uint64_t)COST(b, u, r) + (uint64_t)COST(b, r, w) < own + (r < v))
                return false;
    return b->slot[u] != b->slot[w];
}

/* Whether the arc is in a passage at its end on this side, to one of the others or to any. */
static bool has_passage(const struct block *b, struct arc arc, int side, const bits *others) {
    int v = arc.end[side];
    for (const int *a = ARCS_AT(b, !side, v); *a >= 0; a++) {
        arc.end[side] = b->arcs[*a].end[side];
        if (!b->arcs[*a].is_removed && (!others || HAS(others, arc.end[side])) &&
            is_passage(b, arc.end[TAIL], v, arc.end[HEAD]))
            return true;
    }
    return false;
}

void step_dominate(struct block *b) {
    struct list numbers = read_list(b->run, 0, b->most_number);
    for (int i = 0; i < numbers.count; i++) {
        int v = b->vertex_of[numbers.items[i]];
        REQUIRE(b->run, v != b->depot, "the depot cannot be dominated");
        for (int side = TAIL; v >= 0 && side <= HEAD; side++)
            for (const int *a = ARCS_AT(b, side, v); *a >= 0; a++)
                if (!b->arcs[*a].is_removed && !has_passage(b, b->arcs[*a], side, NULL))
                    b->arcs[*a].is_removed = true;
    }
}

static void read_fan(const struct block *b, struct cut *cut) {
    int v = read_vertex(b);
    bits *tails = read_set(b, false), *heads = read_set(b, false),
         *middle = NEW(b->run, bits, b->words);
    for (const int *a = ARCS_AT(b, HEAD, v); *a >= 0; a++)
        if (HAS(tails, b->arcs[*a].end[TAIL]))
            REQUIRE(b->run, !has_passage(b, b->arcs[*a], HEAD, heads), "the fan has a passage");
    PUT(middle, v);
    add_term(b, cut, (struct term){.ends = {tails, middle}});
    add_term(b, cut, (struct term){.ends = {middle, heads}});
    append(b->run, &cut->vertices, v);
    cut->arc_factor = -1;
    cut->vertex_factor = 1;
}

static void read_tooth(const struct block *b, struct cut *cut, bits *taken) {
    int inner = read_vertex(b), outer = read_vertex(b);
    bits *tooth = read_set(b, false), *outside = add_border(b, cut, tooth);
    bits *slots = NEW(b->run, bits, b->words);
    FOR_EACH_BIT (v, tooth, b->words) {
        REQUIRE(b->run, !HAS(taken, v), "two teeth overlap");
        PUT(taken, v);
        PUT(slots, b->slot[v]);
    }
    REQUIRE(b->run, !HAS(tooth, b->depot) || count_bits(slots, b->words) < b->length,
            "a route may stay within a tooth");
    for (int side = TAIL; side <= HEAD; side++) { /* the first term leads out of the handle */
        int v = side == TAIL ? inner : outer;
        const bits *slot = slot_of(b, v), *wrong_side = cut->terms[0].ends[!side];
        REQUIRE(b->run, !meet(slot, outside, b->words) && !meet(slot, wrong_side, b->words),
                "the slot of %d is not in its part of the tooth", b->number[v]);
        if (IS_OPTIONAL(b, v))
            append(b->run, &cut->vertices, v);
        else
            cut->lower += 2;
    }
}

static void read_comb(const struct block *b, struct cut *cut) {
    int teeth = READ_INT(b->run, 1, MOST_TEETH);
    REQUIRE(b->run, teeth % 2, "the number of teeth must be odd");
    add_border(b, cut, read_set(b, false));
    cut->lower = 1 - teeth;
    cut->vertex_factor = -2;
    for (bits *taken = NEW(b->run, bits, b->words); teeth; teeth--)
        read_tooth(b, cut, taken);
}

static void read_precedence(const struct block *b, struct cut *cut) {
    for (cut->lower = READ_INT(b->run, 1, 8); cut->term_count < cut->lower;)
        read_subpath(b, cut);
}

void step_cut(struct block *b) {
    static void (*const readers[])(const struct block *, struct cut *) = {
        read_subtour, read_subtour, read_pair, read_pair, read_precedence, read_fan, read_comb};
    int number = READ_INT(b->run, 1, MOST_CUTS);
    REQUIRE(b->run, number == b->cut_count + 1, "the next cut is number %d", b->cut_count + 1);
    struct cut cut = {.arc_factor = 1, .upper = NO_UPPER};
    cut.family = (enum family)expect(b->run, "subtour|border|arcs|edges|precedence|fan|comb");
    readers[cut.family](b, &cut);
    b->cuts = grow(b->run, b->cuts, (wide)number * sizeof(struct cut *));
    b->cuts[b->cut_count++] = COPY(b->run, &cut, 1);
}
