/* The best vertices for a stretch of the route, given their slots: a shortest path in layers. */
#include "heuristic/tour.h"

#define POLL_WORK 1e5
enum { MARGIN = 1 }; /* positions on each side of a queued one that are chosen with it */

/* Returns false at a limit. */
static bool reach_layer(struct tour *tour, int first, int end, int before_first, int before_end) {
    double work = (tour->model->matrix ? 1.5 : 6) * (before_end - before_first) * (end - first);
    for (int v = first; v < end; v++) {
        cost_t least = COST_INF;
        int from = before_first;
        if (work > POLL_WORK && limits_reached(tour->limits))
            return false;
        for (int u = before_first; u < before_end; u++) {
            cost_t cost = tour->reach[u] + tour_arc(tour, u, v);
            from = cost < least ? u : from;
            least = cost_min(least, cost);
        }
        tour->reach[v] = least;
        tour->from[v] = from;
    }
    tour->work += 10 + work;
    return true;
}

static void choose_between(struct tour *tour, int low, int high) {
    const struct form *form = tour->form;
    int first = tour->route[low - 1], end = first + 1, goal = tour->route[high + 1];
    cost_t present = tour_step(tour, high, high + 1);
    tour->reach[first] = 0;
    for (int i = low; i <= high; i++) {
        const int *layer = form->first_vertex + tour_slot(tour, i);
        if (!reach_layer(tour, layer[0], layer[1], first, end))
            return;
        first = layer[0];
        end = layer[1];
        present += tour_step(tour, i - 1, i);
    }
    if (!reach_layer(tour, goal, goal + 1, first, end) || tour->reach[goal] >= present)
        return;
    tour->cost -= present - tour->reach[goal];
    tour_dirty(tour, low, high);
    for (int i = high, v = tour->from[goal]; i >= low; i--, v = tour->from[v]) {
        for (int near = i - 1; near <= i + 1 && tour->route[i] != v; near++)
            queue_add(&tour->unsearched, tour_slot(tour, near));
        tour->route[i] = v;
    }
}

void tour_choose_vertices(struct tour *tour) {
    struct ranked *places = tour->ranked;
    int count = 0;
    while (tour->unchosen.count > 0) {
        int position = tour->position[queue_take(&tour->unchosen)];
        if (position != NONE)
            places[count++] = (struct ranked){position, position};
    }
    sort_ranked(places, count);
    for (int i = 0; i < count; i++) {
        int low = int_max((int)places[i].item - MARGIN, 1);
        while (i + 1 < count && places[i + 1].item - places[i].item <= 2 * MARGIN + 1)
            i++;
        int high = int_min((int)places[i].item + MARGIN, tour->form->length - 1);
        if (low <= high)
            choose_between(tour, low, high);
    }
    tour->work += 30.0 * count;
}
