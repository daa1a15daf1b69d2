/* Scans all arcs for the least reduced costs at each vertex. */

#include "base/random.h"
#include "base/sort.h"
#include "bound/flow/arc_scan.h"

#define LARGEST_LIFT 0.03 /* of a vertex's prices, in typical arcs; more makes the scan slow */

enum { FIRST_DEGREE = 4, NEAR_SLOTS = 12 };

/* Of the arcs on one side of a vertex: the least reduced cost, and the best that is not a column.
 */
struct arcs_at {
    cost_t least, wanted;
    int other_end; /* or NONE */
};

bool pricer_init(struct pricer *pricer, struct arena *arena, struct flow_lp *lp) {
    int n = lp->form->n;
    pricer->lp = lp;
    return ALLOCATE(arena, pricer->least_out, n) && ALLOCATE(arena, pricer->least_in, n) &&
           ALLOCATE(arena, pricer->leaving, n) &&
           ALLOCATE(arena, pricer->entering, cell(lp->workers, n, 0));
}

/* Ties fall anywhere. */
static int list_near_slots(const struct flow_lp *lp, int from, struct ranked near[NEAR_SLOTS]) {
    int count = 0;
    for (int to = 0; to < lp->form->slots; to++) {
        int64_t pair = cell(from, lp->form->slots, to);
        if (lp->distance[pair] != COST_INF)
            keep_least(near, &count, NEAR_SLOTS,
                       (struct ranked){(double)lp->distance[pair] +
                                           random_unit(&(struct random){(uint64_t)pair}),
                                       to});
    }
    return count;
}

static struct ranked nearest_vertex(const struct form *form, int u, int slot) {
    struct ranked nearest = {(double)COST_INF, NONE};
    for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
        if (form_has_live_arc(form, u, v) && (double)form_arc_cost(form, u, v) < nearest.key)
            nearest = (struct ranked){(double)form_arc_cost(form, u, v), v};
    return nearest;
}

/* Its arcs join the groups of slots that lie apart. */
static void add_best_route(struct flow_lp *lp) {
    const struct form *form = lp->form;
    int *route;
    if (!ALLOCATE(&lp->arena, route, form->length + 1))
        return;
    for (int i = subproblem_best(lp->subproblem, route) == COST_INF ? form->length : 0;
         i < form->length; i++)
        if (form_has_live_arc(form, route[i], route[i + 1]))
            flow_lp_add_column(lp, route[i], route[i + 1]);
    arena_free(&lp->arena, route);
}

static work_t add_promising_columns(struct flow_lp *lp, const cost_t *reduced) {
    int n = lp->form->n;
    for (int u = 0; u < n; u++) {
        struct ranked heads[FIRST_DEGREE];
        int count = 0;
        for (int v = 0; v < n; v++)
            if (form_has_live_arc(lp->form, u, v))
                keep_least(heads, &count, FIRST_DEGREE,
                           (struct ranked){(double)reduced[cell(u, n, v)], v});
        for (int i = 0; i < count; i++)
            flow_lp_add_column(lp, u, (int)heads[i].item);
    }
    add_best_route(lp);
    return 3.0 * n * n;
}

work_t add_first_columns(struct flow_lp *lp, const cost_t *reduced) {
    if (reduced)
        return add_promising_columns(lp, reduced);
    const struct form *form = lp->form;
    for (int slot = 0; slot < form->slots && !limits_reached(lp->subproblem->limits); slot++) {
        struct ranked near[NEAR_SLOTS], heads[FIRST_DEGREE];
        int near_count = list_near_slots(lp, slot, near);
        for (int u = form->first_vertex[slot]; u < form->first_vertex[slot + 1]; u++) {
            int count = 0;
            for (int i = 0; i < near_count; i++)
                keep_least(heads, &count, FIRST_DEGREE, nearest_vertex(form, u, (int)near[i].item));
            for (int i = 0; i < count && heads[i].item != NONE; i++)
                flow_lp_add_column(lp, u, (int)heads[i].item);
        }
    }
    add_best_route(lp);
    return 5.0 * form->slots * form->slots + 8.0 * NEAR_SLOTS * form->n * form->n / form->slots;
}

/* The result does not depend on the sequence. */
static void merge(struct arcs_at *arcs, struct arcs_at other) {
    other.least = arcs->least = cost_min(arcs->least, other.least);
    if (other.wanted < arcs->wanted ||
        (other.wanted == arcs->wanted && other.other_end < arcs->other_end))
        *arcs = other;
}

static void note_arc(void *context, int worker, int tail, int head, cost_t reduced) {
    struct pricer *pricer = context;
    cost_t wanted = reduced < 0 && !flow_lp_has(pricer->lp, tail, head) ? reduced : 0;
    merge(&pricer->leaving[tail], (struct arcs_at){reduced, wanted, head});
    merge(&pricer->entering[cell(worker, pricer->lp->form->n, head)],
          (struct arcs_at){reduced, wanted, tail});
}

work_t price_arcs(struct pricer *pricer, struct potentials *potentials) {
    const struct flow_lp *lp = pricer->lp;
    int n = lp->form->n;
    if (!potentials_round(potentials))
        return -1;
    struct arcs_at none = {(cost_t)(LARGEST_LIFT * lp->scale * (double)potentials->unit), 0, NONE};
    for (int i = 0; i < lp->workers * n; i++)
        pricer->leaving[i % n] = pricer->entering[i] = none;
    work_t work = scan_arcs((struct arc_scan){potentials, NULL, none.least, note_arc, pricer});
    if (work < 0)
        return -1;
    for (int i = n; i < lp->workers * n; i++)
        merge(&pricer->entering[i % n], pricer->entering[i]);
    for (int v = 0; v < n; v++) {
        pricer->least_out[v] = pricer->leaving[v].least;
        pricer->least_in[v] = pricer->entering[v].least;
    }
    potentials_settle(potentials, pricer->least_out, pricer->least_in);
    return work + 2.0 * n * lp->lanes;
}

void add_priced_columns(const struct pricer *pricer) {
    for (int v = 0; v < pricer->lp->form->n; v++) {
        if (pricer->entering[v].other_end != NONE)
            flow_lp_add_column(pricer->lp, pricer->entering[v].other_end, v);
        if (pricer->leaving[v].other_end != NONE)
            flow_lp_add_column(pricer->lp, v, pricer->leaving[v].other_end);
    }
}
