/* The arcs that an LP starts from, and the rows and columns that it drops. Pricing brings arcs in.
 */
#include "lp/relaxation/relaxation.h"

#include <math.h>

enum { FIRST_DEGREE = 5 }; /* cheapest arcs out of and into each vertex */

static void want_arc(struct relaxation *relaxation, int tail, int head) {
    if (relaxation->formulation.is_undirected && !relaxation_allows(relaxation, tail, head)) {
        int other = tail;
        tail = head;
        head = other;
    }
    if (relaxation_allows(relaxation, tail, head) && !relaxation_has(relaxation, tail, head))
        relaxation_add_arc(relaxation, tail, head);
}

/* One arc for each of the nearest slots. Ties are broken at random, or every vertex would pick the
 * same few neighbours. */
static void want_cheapest(struct relaxation *relaxation, const cost_t *costs, int vertex,
                          bool is_tail) {
    const struct form *form = relaxation->form;
    struct ranked cheapest[FIRST_DEGREE];
    int count = 0;
    for (int slot = 0; slot < form->slots; slot++) {
        struct ranked best = {INFINITY, NONE};
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            int tail = is_tail ? vertex : v, head = is_tail ? v : vertex;
            cost_t cost =
                form_has_live_arc(form, tail, head) ? costs[cell(tail, form->n, head)] : COST_INF;
            if (cost != COST_INF && (double)cost < best.key)
                best =
                    (struct ranked){(double)cost + random_unit(&relaxation->separator->random), v};
        }
        if (best.item != NONE)
            keep_least(cheapest, &count, FIRST_DEGREE, best);
    }
    for (int i = 0; i < count; i++) {
        int v = (int)cheapest[i].item;
        want_arc(relaxation, is_tail ? vertex : v, is_tail ? v : vertex);
    }
    relaxation->work += 5.0 * form->n;
}

void relaxation_start(struct relaxation *relaxation, const cost_t *reduced) {
    const struct form *form = relaxation->form;
    relaxation_reset(relaxation);
    for (int v = 0; v < form->n && !limits_reached(relaxation->subproblem->limits); v++) {
        want_cheapest(relaxation, reduced ? reduced : form->cost, v, true);
        want_cheapest(relaxation, reduced ? reduced : form->cost, v, false);
    }
    int *route;
    if (ALLOCATE(&relaxation->arena, route, form->length) &&
        subproblem_best(relaxation->subproblem, route) != COST_INF)
        for (int i = 0; i < form->length; i++)
            want_arc(relaxation, route[i], route[(i + 1) % form->length]);
    arena_free(&relaxation->arena, route);
}

enum { SPARE_PER_VERTEX = 3 }; /* unused arcs that stay; each one slows every pivot */

static bool drop_cuts(struct relaxation *relaxation, int age_limit) {
    int kept = 0, count = relaxation->cut_count;
    for (int i = 0; i < count; i++) {
        struct variable *row = &relaxation->lp->rows[relaxation->base_rows + i];
        struct cut_row cut = relaxation->cuts[i];
        cut.age = row->position == BASIC && cut.decision == UNDECIDED ? cut.age + 1 : 0;
        if (cut.age == 0 || !relaxation->formulation.is_undirected)
            pool_add(&relaxation->pool, cut.cut);
        row->is_dropped = cut.age > age_limit;
        if (row->is_dropped)
            cut_release(relaxation->store, cut.cut);
        else
            relaxation->cuts[kept++] = cut;
    }
    relaxation->cut_count = kept;
    return kept < count;
}

/* Marks the unused arcs with the highest reduced costs, once they are many. Arcs that a decision
 * has fixed always stay. */
static void mark_spare_arcs(struct relaxation *relaxation, bool is_thorough) {
    struct lp *lp = relaxation->lp;
    int n = relaxation->form->n, count = 0, spare = SPARE_PER_VERTEX * n + 50;
    struct ranked *unused;
    if (!ALLOCATE(&relaxation->arena, unused, lp->column_count))
        return;
    for (int column = n; column < lp->column_count; column++) {
        struct variable *variable = &lp->columns[column];
        struct weighted_arc arc = relaxation->arcs[column - n];
        bool is_ruled_out = !relaxation_allows(relaxation, arc.tail, arc.head) ||
                            relaxation_avoids(relaxation, arc.tail) ||
                            relaxation_avoids(relaxation, arc.head);
        if (is_ruled_out && variable->lower == 0) {
            variable->upper = 0;
            variable->is_dropped = variable->position != BASIC;
        } else if (variable->position == AT_LOWER && variable->lower < variable->upper)
            unused[count++] = (struct ranked){variable->reduced, column};
    }
    if (count > (is_thorough ? spare : 2 * spare)) {
        sort_ranked(unused, count);
        for (int i = spare; i < count; i++)
            lp->columns[unused[i].item].is_dropped = true;
    }
    arena_free(&relaxation->arena, unused);
}

static bool drop_arcs(struct relaxation *relaxation, bool is_thorough) {
    int n = relaxation->form->n, kept = 0, count = relaxation->lp->column_count - n;
    mark_spare_arcs(relaxation, is_thorough);
    for (int i = 0; i < count; i++) {
        struct weighted_arc arc = relaxation->arcs[i];
        if (relaxation->lp->columns[n + i].is_dropped)
            bits_remove(relaxation->in_lp + cell(arc.tail, bits_words(n), 0), arc.head);
        else
            relaxation->arcs[kept++] = arc;
    }
    relaxation->complete_arcs = kept;
    relaxation->is_incidence_fresh &= kept == count;
    return kept < count;
}

void relaxation_purge(struct relaxation *relaxation, int age_limit) {
    bool has_dropped_cuts = drop_cuts(relaxation, age_limit);
    if (drop_arcs(relaxation, age_limit == 0) || has_dropped_cuts)
        lp_compact(relaxation->lp);
    relaxation->work += 3.0 * relaxation->lp->triplet_count;
}
