/* A whole proof: its route, its claim, and whether its depots cover all routes. */
#include "proof.h"

#include <unistd.h>

/* Checks the route as it stands, and returns its cost, or INFINITE if it is empty. */
static wide check_route(struct run *run, const struct problem *p, struct list route) {
    if (!route.count)
        return INFINITE;
    int *lacks = COPY(run, p->visits, p->cluster_count + 1), *next = NEW(run, int, p->n + 1);
    bits *seen = NEW(run, bits, WORDS(p->n + 1)), *clusters = NEW(run, bits, p->order.words);
    wide cost = 0;
    for (int i = 0; i < route.count; i++) {
        int v = route.items[i], c = p->cluster[v];
        bool is_late = p->has_no_route || meet(BEYOND(p->order, TAIL, c), clusters, p->order.words);
        REQUIRE(run, !HAS(seen, v) && lacks[c]-- > 0, "vertex %d is one visit too many", v);
        REQUIRE(run, !is_late, "the route breaks the order at vertex %d", v);
        PUT(seen, v);
        PUT(clusters, c);
        if (i + 1 < route.count || (i && !p->is_path))
            next[v] = route.items[(i + 1) % route.count];
    }
    for (int v = 1; v <= p->n; v++) {
        wide arc = next[v] ? arc_cost(p, v, next[v]) : 0;
        REQUIRE(run, arc != INFINITE, "there is no arc from %d to %d", v, next[v]);
        REQUIRE(run, HAS(seen, v) || !p->is_forced[v], "the route lacks vertex %d", v);
        cost += HAS(seen, v) ? arc + p->weight[v] : 0;
    }
    for (int c = 1; c <= p->cluster_count; c++)
        REQUIRE(run, !lacks[c], "a cluster lacks a visit");
    for (int i = 0; i < p->fixed.count; i += 2) {
        int u = p->fixed.items[i], v = p->fixed.items[i + 1];
        REQUIRE(run, next[u] == v || (p->is_symmetric && next[v] == u), "a fixed edge is not used");
    }
    REQUIRE(run, may_begin_at(p, route.items[0]), "the route has the wrong start");
    REQUIRE(run, !p->end || route.items[route.count - 1] == p->end, "the route has the wrong end");
    REQUIRE(run, MAX(cost, -cost) <= MOST_NUMBER, "the route's cost is too large");
    return cost;
}

static wide trivial_bound(const struct problem *p) {
    int64_t arc = 0, weight = 0;
    for (int i = 0; p->matrix && i < p->n * p->n; i++)
        arc = MIN(arc, p->matrix[i]);
    for (int v = 1; v <= p->n; v++)
        weight = MIN(weight, p->weight[v]);
    return (wide)p->length * (arc + weight);
}

/* Whether one of the first four rows of the format's table asks for this depot. */
static bool is_needed(const struct problem *p, int v) {
    if (p->start || p->start_cluster || p->is_path)
        return p->start || p->start_cluster ? may_begin_at(p, v) : !v;
    return p->visits[p->cluster[v]] > 0 && has_used(p, TAIL, v) && !has_used(p, HEAD, v);
}

static void check_depots(struct run *run, const struct problem *p, wide bound) {
    bool *is_done = NEW(run, bool, p->n + 1), *none = NEW(run, bool, p->n + 1), rotates = true;
    for (int v = 0; v <= p->n; v++)
        rotates &= !is_needed(p, v);
    while (expect(run, "end|depot")) {
        int v = READ_INT(run, 0, p->n);
        REQUIRE(run, is_needed(p, 0) == !v && may_begin_at(p, v), "no route begins at %d", v);
        size_t serial = run->serial;
        check_depot(run, p, v, rotates ? is_done : none, bound);
        release_since(run, serial);
        is_done[v] = true;
    }
    REQUIRE(run, !run->text.length, "there is text after the end");
    if (p->has_no_route || bound <= trivial_bound(p))
        return;
    int *others = NEW(run, int, p->cluster_count + 1);
    bool is_covered = !rotates;
    for (int v = 0; v <= p->n; v++) {
        REQUIRE(run, is_done[v] || !is_needed(p, v), "there is no block for depot %d", v);
        is_covered |= is_done[v] && p->is_forced[v];
        others[p->cluster[v]] += !is_done[v];
    }
    for (int c = 1; c <= p->cluster_count; c++)
        is_covered |= others[c] < p->visits[c];
    REQUIRE(run, is_covered, "a route may avoid all depots");
}

static void check_proof(struct run *run, const struct verify_request *request) {
    struct problem *p = NEW(run, struct problem, 1);
    read_problem(run, p, &request->problem);
    apply_options(run, p, request);
    open_text(run, &request->proof, VERIFY_FAILS);
    expect(run, "pcbnb");
    expect(run, "proof");
    REQUIRE(run, take(run, "1") || take(run, "2"), "this checker knows only versions 1 and 2");
    expect(run, "decimals");
    int decimals = READ_INT(run, 0, 6);
    REQUIRE(run, decimals >= p->decimals, "the costs have %d decimals", p->decimals);
    while (p->decimals < decimals)
        add_decimal(run, p);
    expect(run, "route");
    wide cost = check_route(run, p, read_list(run, 1, p->n));
    expect(run, "bound");
    wide bound = take(run, "infinite") ? INFINITE : READ_NUMBER(run);
    REQUIRE(run, bound <= cost, "the bound is above the route's cost");
    check_depots(run, p, bound);
    run->verdict = (struct verdict){VERIFY_HOLDS, decimals, (int64_t)MIN(cost, VERIFY_INFINITE),
                                    (int64_t)MIN(bound, VERIFY_INFINITE), ""};
}

/* The run belongs to the caller, since a jump leaves this function's own variables undefined. */
static void attempt(struct run *run, const struct verify_request *request) {
    if (!setjmp(run->exit))
        check_proof(run, request);
}

struct verdict verify(const struct verify_request *request) {
    struct run run = {.text.status = VERIFY_FAILS, .limit = request->memory_limit};
    if (!run.limit)
        run.limit = (size_t)sysconf(_SC_PHYS_PAGES) / 5 * 4 * (size_t)sysconf(_SC_PAGESIZE);
    run.ring.older = run.ring.newer = &run.ring;
    attempt(&run, request);
    release_since(&run, 0);
    if (run.file)
        fclose(run.file);
    return run.verdict;
}
