/* Makes the removed arcs of a form fit to be read as edges. */
#include "model/removal.h"

static bool depot_is_symmetric(const struct form *form) {
    for (int v = 1; v < form->n; v++)
        if (form_cost(form, 0, v) != form_cost(form, v, 0))
            return false;
    return true;
}

void form_use_edges(struct form *form) {
    if (form->edges != EDGES_NOWHERE)
        return;
    form->edges = depot_is_symmetric(form) ? EDGES_EVERYWHERE : EDGES_AWAY_FROM_DEPOT;
    for (int u = 0; u < form->n; u++)
        for (int v = 0; v < form->n; v++)
            if (form_has_edge(form, u, v) && form_cost(form, u, v) != COST_INF &&
                !bits_has(form_removed_from(form, v), u))
                bits_remove(form_removed_from(form, u), v);
}
