/* Most pairs of slots are passed over whole, by a bound from their extreme prices and potentials.
 */
#include "bound/flow/arc_scan.h"

#include "base/team.h"

enum { NO_RISE = 1 << 30 /* above any potential */, ARCS_TO_SPARE = 4 /* for that bound to pay */ };

struct scanner {
    struct arc_scan scan;
    cost_t *leave, *enter;           /* less what is added for a vertex */
    cost_t *most_leave, *most_enter; /* by slot */
    int32_t *scratch;                /* by worker */
    _Atomic int64_t loads;           /* that were worked out */
};

/* The potentials from which an arc between two slots rises. Across two cells, that is 0. In a lane
 * that it may not use, it falls further than in any other. */
VECTORISED void set_foot(const struct potentials *potentials, int from, int to,
                         const int32_t *restrict values, int32_t *restrict foot) {
    const struct patterns *patterns = potentials->patterns;
    if (!patterns) {
        const int32_t *restrict tail = cells_of(&potentials->lp->commodities, from),
                                *restrict head = cells_of(&potentials->lp->commodities, to);
        for (int i = 0; i < whole_blocks(potentials->lanes); i++) {
            int32_t value = values[i];
            foot[i] = tail[i] == head[i] ? value : 0;
        }
        return;
    }
    const uint32_t *restrict tail = tail_lanes(patterns, from), *restrict head =
                                                                    head_lanes(patterns, to);
    for (int p = 0; p < patterns->count; p += LANE_BLOCK) {
        for (int lane = 0; lane < patterns->width; lane++) {
            int64_t at = cell(p, patterns->width, lane * LANE_BLOCK),
                    masks = mask_place(patterns->width, p, lane);
            FOR_EACH_IN_BLOCK (i) {
                int32_t value = values[at + i];
                foot[at + i] =
                    tail[masks + i] & head[masks + i] & 1U << lane % MASK_LANES ? value : NO_RISE;
            }
        }
    }
}

VECTORISED cost_t load_of_patterns(const struct potentials *potentials,
                                   const int32_t *restrict foot, const int32_t *restrict top) {
    int width = potentials->patterns->width;
    cost_t sums[LANE_BLOCK] = {0}, sum = 0;
    for (int block = 0; block < potentials->lanes; block += width * LANE_BLOCK) {
        int32_t rises[LANE_BLOCK];
        FOR_EACH_IN_BLOCK (i)
            rises[i] = top[block + i] - foot[block + i];
        for (int64_t at = block + LANE_BLOCK; at < block + width * LANE_BLOCK; at += LANE_BLOCK)
            FOR_EACH_IN_BLOCK (i)
                rises[i] = int_max(rises[i], top[at + i] - foot[at + i]);
        FOR_EACH_IN_BLOCK (i)
            sums[i] += rises[i];
    }
    FOR_EACH_IN_BLOCK (i)
        sum += sums[i];
    cost_t most = (COST_INF / 2) >> potentials->shift;
    return cost_max(cost_min(sum, most), -most) * ((cost_t)1 << potentials->shift);
}

/* Between two vertices, that of commodities fits 32 bits. */
VECTORISED cost_t load_of(const struct potentials *potentials, const int32_t *restrict foot,
                          const int32_t *restrict top) {
    int32_t sum = 0;
    if (potentials->patterns)
        return load_of_patterns(potentials, foot, top);
    for (int i = 0; i < whole_blocks(potentials->lanes); i++)
        sum += int_max(top[i] - foot[i], 0);
    return (cost_t)sum << potentials->shift;
}

/* A slot's highest potentials come from different vertices, so their sum may not. */
VECTORISED cost_t most_load(const struct potentials *potentials, const int32_t *restrict foot,
                            int to) {
    const int32_t *restrict top = potentials->highest + cell(to, potentials->lanes, 0);
    uint64_t sum = 0;
    if (potentials->patterns)
        return load_of_patterns(potentials, foot, top);
    for (int i = 0; i < whole_blocks(potentials->lanes); i++)
        sum += (uint32_t)int_max(top[i] - foot[i], 0);
    return cost_min((cost_t)sum, (COST_INF / 2) >> potentials->shift) << potentials->shift;
}

/* Whether no arc into a slot can be below the threshold, from tails with at least these potentials
 * and at most this price. */
VECTORISED bool may_skip(const struct scanner *scanner, int from, int to, const int32_t *values,
                         cost_t leave, int32_t *foot) {
    const struct potentials *potentials = scanner->scan.potentials;
    const struct flow_lp *lp = potentials->lp;
    set_foot(potentials, from, to, values, foot);
    return lp->distance[cell(from, lp->form->slots, to)] * potentials->unit - leave -
               scanner->most_enter[to] - most_load(potentials, foot, to) >=
           scanner->scan.threshold;
}

/* Returns how many loads that took. A load takes less time than a cost does. */
VECTORISED int scan_heads(const struct scanner *scanner, int u, int to, int worker, int32_t *foot) {
    const struct arc_scan *scan = &scanner->scan;
    const struct potentials *potentials = scan->potentials;
    const struct form *form = potentials->lp->form;
    cost_t least =
        potentials->lp->distance[cell(form->slot_of[u], form->slots, to)] * potentials->unit;
    int loads = 0;
    for (int v = form->first_vertex[to]; v < form->first_vertex[to + 1]; v++) {
        if (!form_has_live_arc(form, u, v))
            continue;
        if (loads++ == 0)
            set_foot(potentials, form->slot_of[u], to, potentials_at(potentials, u), foot);
        cost_t charge = scanner->leave[u] + scanner->enter[v] +
                        load_of(potentials, foot, potentials_at(potentials, v));
        cost_t cost = least - charge < scan->threshold ? form_arc_cost(form, u, v) : COST_INF;
        if (cost == COST_INF)
            continue;
        cost_t reduced = cost * potentials->unit - charge;
        if (reduced < scan->threshold)
            scan->visit(scan->context, worker, u, v, reduced);
    }
    return loads;
}

VECTORISED void scan_slot_loops(struct scanner *scanner, int from, int worker) {
    const struct potentials *potentials = scanner->scan.potentials;
    const struct flow_lp *lp = potentials->lp;
    const struct form *form = lp->form;
    const int32_t *lowest = potentials->lowest + cell(from, potentials->lanes, 0);
    int32_t *foot = scanner->scratch + cell(worker, potentials->lanes + SCRATCH_PADDING, 0);
    int64_t loads = 0;
    for (int to = 0; to < lp->form->slots; to++) {
        int size = form_slot_size(form, to);
        if (lp->distance[cell(from, form->slots, to)] == COST_INF ||
            (form_slot_size(form, from) * size >= ARCS_TO_SPARE &&
             may_skip(scanner, from, to, lowest, scanner->most_leave[from], foot)))
            continue;
        for (int u = form->first_vertex[from]; u < form->first_vertex[from + 1]; u++) {
            if (lp->vertices[u].is_dead)
                continue;
            loads += 2;
            if (size < ARCS_TO_SPARE ||
                !may_skip(scanner, from, to, potentials_at(potentials, u), scanner->leave[u], foot))
                loads += scan_heads(scanner, u, to, worker, foot);
        }
    }
    scanner->loads += loads;
}

DISPATCH(scan_slot, (scanner, from, worker), struct scanner *scanner, int from, int worker)

static void scan_chunk(void *context, int phase, int slot, int worker) {
    struct scanner *scanner = context;
    const struct flow_lp *lp = scanner->scan.potentials->lp;
    (void)phase;
    if (!limits_reached(lp->subproblem->limits))
        scan_slot(lp->isa, scanner, slot, worker);
}

static void find_extremes(struct scanner *scanner) {
    const struct potentials *potentials = scanner->scan.potentials;
    const struct form *form = potentials->lp->form;
    for (int slot = 0; slot < form->slots; slot++)
        scanner->most_leave[slot] = scanner->most_enter[slot] = -COST_INF / 2;
    for (int v = 0; v < form->n; v++) {
        int slot = form->slot_of[v];
        cost_t added = scanner->scan.on_vertex ? scanner->scan.on_vertex[v] : 0;
        scanner->leave[v] = potentials->leave[v] - added;
        scanner->enter[v] = potentials->enter[v] - added;
        if (potentials->lp->vertices[v].is_dead)
            continue;
        scanner->most_leave[slot] = cost_max(scanner->most_leave[slot], scanner->leave[v]);
        scanner->most_enter[slot] = cost_max(scanner->most_enter[slot], scanner->enter[v]);
    }
}

work_t scan_arcs(struct arc_scan scan) {
    const struct flow_lp *lp = scan.potentials->lp;
    const struct form *form = lp->form;
    struct arena arena = {.budget = lp->arena.budget};
    struct scanner scanner = {.scan = scan};
    ALLOCATE(&arena, scanner.leave, form->n);
    ALLOCATE(&arena, scanner.enter, form->n);
    ALLOCATE(&arena, scanner.most_leave, form->slots);
    ALLOCATE(&arena, scanner.most_enter, form->slots);
    ALLOCATE(&arena, scanner.scratch,
             cell(lp->workers, scan.potentials->lanes + SCRATCH_PADDING, 0));
    if (!arena.failed) {
        find_extremes(&scanner);
        team_run_phases(lp->subproblem->team,
                        (struct phases){1, form->slots, lp->workers, scan_chunk, &scanner});
    }
    arena_release(&arena);
    double loads = (double)scanner.loads + 2.0 * form->slots * form->slots;
    return arena.failed || limits_reached(lp->subproblem->limits)
               ? -1
               : loads * ((form->cost ? 3 : 9) + 0.05 * scan.potentials->lanes);
}
