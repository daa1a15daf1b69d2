/* Adds up the cheapest arc into each cluster. */
#include "bound/cheapest_arcs.h"

cost_t cheapest_arcs_bound(const struct form *form, struct limits *limits) {
    struct arena arena = {.budget = limits->budget};
    cost_t *cheapest, total = 0;
    int u = 0;
    if (!ALLOCATE(&arena, cheapest, form->n))
        return 0;
    for (int v = 0; v < form->n; v++)
        cheapest[v] = COST_INF;
    for (; u < form->n && (u % 64 != 63 || !limits_reached(limits)); u++)
        for (int v = 0; v < form->n; v++)
            cheapest[v] = cost_min(cheapest[v], form_cost(form, u, v));
    for (int c = 0; c < form->cluster_count && u == form->n; c++) {
        const struct cluster *cluster = &form->clusters[c];
        cost_t least = COST_INF;
        for (int v = form->first_vertex[cluster->first_slot];
             v < form->first_vertex[cluster->first_slot + cluster->slots]; v++)
            least = cost_min(least, cheapest[v]);
        total = cost_add(total, least == COST_INF ? least : least * cluster->visits);
    }
    arena_release(&arena);
    return total;
}
