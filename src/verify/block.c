/* Runs the steps of a block, and the step `branch`. */
#include "proof.h"

enum { ON_VERTEX, ON_ARC, ON_EDGE, ON_CUT, ON_ORDER };
enum { MOST_DEPTH = 10000 }; /* a level takes about 200 bytes of stack, or 400 with a sanitizer */

static int find_arc(const struct block *b, int u, int v) {
    const int *a = ARCS_AT(b, TAIL, u);
    while (*a >= 0 && b->arcs[*a].end[HEAD] != v)
        a++;
    return *a;
}

static void assume_pair(struct block *b, int kind, int u, int v, bool is_second) {
    int there = find_arc(b, u, v), back = find_arc(b, v, u);
    b->is_closed = is_second && MAX(there, back) < 0;
    if (is_second && !b->is_closed)
        join(b, MAX(there, back));
    if (there >= 0 && !is_second)
        b->arcs[there].is_removed = true;
    if (back >= 0 && is_second == (kind == ON_ARC))
        b->arcs[back].is_removed = true;
}

static void assume_side(struct block *b, int index, int most, bool is_second) {
    struct cut *cut = b->cuts[index] = COPY(b->run, b->cuts[index], 1);
    if (is_second)
        cut->lower = MAX(cut->lower, most + 1 + (cut->family == BORDER && most % 2 == 0));
    else
        cut->upper = MIN(cut->upper, most);
    b->is_closed = cut->lower > cut->upper;
}

static void assume_order(struct block *b, int u, int v) {
    REQUIRE(b->run,
            b->cluster[u] != b->cluster[v] && !IS_OPTIONAL(b, u) && u != b->depot &&
                !IS_OPTIONAL(b, v) && v != b->depot,
            "an order needs two clusters of one visit, and not the depot");
    b->order.rows = COPY(b->run, b->order.rows, 2 * b->order.count * b->order.words);
    order_add(b->order, b->cluster[u], b->cluster[v]);
    b->is_closed = !order_close(b->order);
    for (struct arc *arc = b->arcs; arc < b->arcs + b->arc_count; arc++)
        arc->is_removed = !allows_arc(b, arc->end[TAIL], arc->end[HEAD]);
}

/* Each block has its own copy of the facts. All share what `settle` derives. */
static void step_branch(struct block *outer) { /* NOLINT(misc-no-recursion) */
    struct run *run = outer->run;
    int kind = expect(run, "vertex|arc|edge|cut|order");
    int u = kind == ON_CUT ? READ_INT(run, 1, outer->cut_count) - 1 : read_vertex(outer), v = u;
    if (kind != ON_VERTEX)
        v = kind == ON_CUT ? READ_INT(run, -MOST_SIDE, MOST_SIDE) : read_vertex(outer);
    REQUIRE(run, outer->depth < MOST_DEPTH, "the branches are more than %d deep", MOST_DEPTH);
    for (int is_second = 0; is_second < 2; is_second++) {
        size_t serial = run->serial;
        struct block *b = COPY(run, outer, 1);
        b->arcs = COPY(run, b->arcs, b->arc_count);
        b->status = COPY(run, b->status, b->n);
        b->cuts = duplicate(run, b->cuts, (size_t)b->cut_count * sizeof(struct cut *));
        b->depth++;
        settle(b);
        if (kind == ON_VERTEX) {
            b->is_closed = b->status[u] == (is_second ? AVOIDED : VISITED);
            b->status[u] = is_second ? VISITED : AVOIDED;
        } else if (kind == ON_CUT)
            assume_side(b, u, v, is_second);
        else if (kind == ON_ORDER)
            assume_order(b, is_second ? v : u, is_second ? u : v);
        else
            assume_pair(b, kind, u, v, is_second);
        settle(b);
        check_block(b);
        release_since(run, serial);
    }
    outer->is_closed = true;
}

void check_block(struct block *b) { /* NOLINT(misc-no-recursion) */
    enum { CUT, DUALS, DOMINATE, BRANCH, SWEEP, CORE, END };
    struct run *run = b->run;
    for (int v = 0; !b->is_closed && b->length == 2 && v < b->n; v++)
        REQUIRE(run, (wide)COST(b, b->depot, v) + COST(b, v, b->depot) >= b->target,
                "the route through vertex %d costs less than the bound", b->number[v]);
    for (expect(run, "{"); !b->is_closed && b->length > 2;) {
        size_t serial = run->serial;
        int step = expect(run, "cut|duals|dominate|branch|sweep|core|}");
        REQUIRE(run, step != END, "the block ends without being closed");
        if (step == CUT) {
            step_cut(b);
            continue;
        }
        void (*const steps[])(struct block *) = {
            [DUALS] = step_duals, step_dominate, step_branch, step_sweep, step_core};
        steps[step](b);
        release_since(run, serial);
        if (!b->is_closed)
            settle(b);
    }
    for (int64_t open = 1; open; advance(run)) {
        REQUIRE(run, run->text.length, "the file ends within a block");
        open += (*run->text.word == '{') - (*run->text.word == '}');
    }
}
