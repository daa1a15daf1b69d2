/* The cuts that have been of use, to try again before any are sought. */
#include "relaxation/relaxation.h"

#define NEARLY_TIGHT 0.25 /* a comb's slack, in routes, that reshaping often makes up */

void pool_add(struct relaxation *relaxation, struct cut *cut) {
    struct cut **place = &relaxation->pool[cut->hash % (uint64_t)relaxation->pool_size];
    if (*place == cut || cut->kind == CUT_PAIR || cut->kind == CUT_FAN ||
        !relaxation_admits(relaxation, cut))
        return;
    store_hold(cut);
    cut_release(relaxation->store, *place);
    *place = cut;
}

/* In routes: a comb counts each of their visits to a set twice. */
static double violation_of(const struct cut *cut, struct support *support) {
    const struct touched_arc *touched = support->incidence.touched;
    double shortfall = cut->floor;
    for (int i = 0; i < cut->vertices; i++)
        shortfall -=
            cut_vertex_coefficient(cut, cut->members[i]) * support->y[cut->members[i].index];
    for (int k = incidence_touch(&support->incidence, cut) - 1; k >= 0; k--)
        shortfall -= support->arcs[touched[k].arc].x *
                     mark_coefficient(cut->kind, touched[k].tail, touched[k].head);
    return cut->kind == CUT_COMB ? shortfall / 2 : shortfall;
}

int pool_search(struct relaxation *relaxation, struct cut **nearly_tight, int most) {
    struct separator *separator = relaxation->separator;
    int seen = 0;
    for (int i = 0; i < relaxation->pool_size; i++) {
        struct cut *cut = relaxation->pool[i];
        if (!cut)
            continue;
        double violation = violation_of(cut, &relaxation->support);
        if (violation > LEAST_VIOLATION) {
            store_hold(cut);
            separator_add(separator, cut, violation);
        } else if (cut->teeth > 0 && violation > -NEARLY_TIGHT) {
            /* Each has the same chance of a place. */
            int place = seen < most ? seen : random_below(&separator->random, seen + 1);
            if (place < most)
                nearly_tight[place] = cut;
            seen++;
        }
    }
    relaxation->work += relaxation->pool_size;
    return int_min(seen, most);
}
