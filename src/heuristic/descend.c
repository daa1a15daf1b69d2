/* Local search that respects the order. */
#include "heuristic/tour.h"

static inline cost_t link_cost(const struct tour *tour, int from, int to) {
    return tour_arc(tour, tour->route[from], tour->route[to]);
}

static void reindex(struct tour *tour, int first, int last) {
    for (int i = first; i <= last; i++)
        tour->position[tour_slot(tour, i)] = i;
    tour->work += 3.0 * (last - first);
}

static void touch_arc(struct tour *tour, int position) {
    tour_enqueue(tour, tour_slot(tour, position));
    tour_enqueue(tour, tour_slot(tour, position + 1));
}

bool tour_may_swap(struct tour *tour, int a, int b, int c) {
    const struct form *form = tour->form;
    if (!form_is_ordered(form))
        return true;
    bool is_first_shorter = b - a < c - b;
    bits_clear(tour->set, form->words);
    for (int i = is_first_shorter ? a + 1 : b + 1; i <= (is_first_shorter ? b : c); i++)
        bits_unite(tour->set,
                   (is_first_shorter ? form_after : form_before)(form, tour_slot(tour, i)),
                   form->words);
    tour->work += 1.5 * (c - a);
    for (int i = is_first_shorter ? b + 1 : a + 1; i <= (is_first_shorter ? c : b); i++)
        if (bits_has(tour->set, tour_slot(tour, i)))
            return false;
    return true;
}

void tour_swap(struct tour *tour, int a, int b, int c) {
    tour->cost += link_cost(tour, a, b + 1) + link_cost(tour, c, a + 1) +
                  link_cost(tour, b, c + 1) - link_cost(tour, a, a + 1) -
                  link_cost(tour, b, b + 1) - link_cost(tour, c, c + 1);
    touch_arc(tour, a);
    touch_arc(tour, b);
    touch_arc(tour, c);
    COPY(tour->spare, tour->route + a + 1, b - a);
    COPY(tour->route + a + 1, tour->route + b + 1, c - b);
    COPY(tour->route + a + 1 + c - b, tour->spare, b - a);
    reindex(tour, a + 1, c);
}

/* Reverses positions a + 1 to b, if that gains. */
static bool try_reverse(struct tour *tour, int a, int b) {
    const struct form *form = tour->form;
    if (a < 0 || b - a < 2)
        return false;
    cost_t gain = link_cost(tour, a, a + 1) + link_cost(tour, b, b + 1) - link_cost(tour, a, b) -
                  link_cost(tour, a + 1, b + 1);
    if (gain <= 0)
        return false;
    if (!form->is_reversible || form_is_ordered(form)) {
        bits_clear(tour->set, form->words);
        for (int i = a + 1; i < b; i++) {
            tour->work += 4;
            bits_unite(tour->set, form_after(form, tour_slot(tour, i)), form->words);
            if (bits_has(tour->set, tour_slot(tour, i + 1)))
                return false;
            gain += link_cost(tour, i, i + 1) - link_cost(tour, i + 1, i);
        }
        if (gain <= 0)
            return false;
    }
    touch_arc(tour, a);
    touch_arc(tour, b);
    for (int i = a + 1, j = b; i < j; i++, j--) {
        int vertex = tour->route[i];
        tour->route[i] = tour->route[j];
        tour->route[j] = vertex;
    }
    reindex(tour, a + 1, b);
    tour->cost -= gain;
    return true;
}

/* The position whose arc enters the slot, or NONE. */
static inline int position_before(const struct tour *tour, int slot) {
    int position = tour->position[slot];
    return position == NONE ? NONE : (position > 0 ? position : tour->form->length) - 1;
}

/* Position i has taken j's successor, for a gain. Now j takes a k's, and k takes i's. That is one
 * tour only if the three follow each other round the cycle. */
static bool try_swaps(struct tour *tour, int i, int j, cost_t gain) {
    for (const int *near = tour->landscape->near[tour_slot(tour, j)]; *near != NONE; near++) {
        int k = position_before(tour, *near);
        tour->work += 6;
        if (k == NONE || k == i || k == j || (i < j) + (j < k) + (k < i) != 2)
            continue;
        if (gain - link_cost(tour, j, k + 1) + link_cost(tour, k, k + 1) -
                link_cost(tour, k, i + 1) <=
            0)
            continue;
        int a = int_min(i, int_min(j, k)), c = int_max(i, int_max(j, k)), b = i + j + k - a - c;
        if (tour_may_swap(tour, a, b, c)) {
            tour_swap(tour, a, b, c);
            return true;
        }
    }
    return false;
}

static bool improve_from(struct tour *tour, int i) {
    for (const int *near = tour->landscape->near[tour_slot(tour, i)]; *near != NONE; near++) {
        int at = tour->position[*near], j = position_before(tour, *near);
        tour->work += 8;
        if (at == NONE || j == i)
            continue;
        cost_t joined = link_cost(tour, i, at), gain = link_cost(tour, i, i + 1) - joined;
        int low = int_min(i, at), high = int_max(i, at);
        if (gain > 0 && (try_reverse(tour, low, high) ||
                         try_swaps(tour, i, j, gain + link_cost(tour, j, j + 1))))
            return true;
        if (i > 0 && joined < link_cost(tour, i - 1, i) && try_reverse(tour, low - 1, high - 1))
            return true;
    }
    return false;
}

void tour_descend(struct tour *tour) {
    for (int step = 1; tour->queued > 0; step++) {
        int slot = tour->queue[--tour->queued];
        tour->is_queued[slot] = false;
        if (tour->position[slot] != NONE && !(step > 256 && limits_reached(tour->limits)))
            improve_from(tour, tour->position[slot]);
    }
}

static void reach_vertex(struct tour *tour, int v, int first, int end) {
    tour->reach[v] = COST_INF;
    for (int u = first; u < end; u++) {
        cost_t cost = tour->reach[u] + tour_arc(tour, u, v);
        tour->from[v] = cost < tour->reach[v] ? u : tour->from[v];
        tour->reach[v] = cost_min(tour->reach[v], cost);
    }
    tour->work += 2.0 * (end - first) + 3;
}

bool tour_choose_vertices(struct tour *tour, int first, int last) {
    const struct form *form = tour->form;
    int begin = tour->route[first - 1], end = begin + 1, goal = tour->route[last + 1];
    cost_t present = link_cost(tour, last, last + 1);
    tour->reach[begin] = 0;
    for (int i = first; i <= last; i++) {
        int slot = tour_slot(tour, i);
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
            reach_vertex(tour, v, begin, end);
        begin = form->first_vertex[slot];
        end = form->first_vertex[slot + 1];
        present += link_cost(tour, i - 1, i);
    }
    reach_vertex(tour, goal, begin, end);
    if (tour->reach[goal] >= present)
        return false;
    tour->cost -= present - tour->reach[goal];
    for (int i = last, v = tour->from[goal]; i >= first; i--, v = tour->from[v]) {
        if (tour->route[i] != v) {
            touch_arc(tour, i - 1);
            touch_arc(tour, i);
        }
        tour->route[i] = v;
    }
    return true;
}

void tour_polish(struct tour *tour) {
    for (int i = 0; i < tour->form->length; i++)
        tour_enqueue(tour, tour_slot(tour, i));
    do
        tour_descend(tour);
    while (tour->form->n > tour->form->slots && !limits_reached(tour->limits) &&
           tour_choose_vertices(tour, 1, tour->form->length - 1));
}
