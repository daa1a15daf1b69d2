/* Recombines two routes. The arcs in which they differ fall into groups that share no vertex, and
 * each group can be taken from either. Some are a route only together with others, so groups that
 * lie close along the tour are joined, and tried again. */
#include "heuristic/tour.h"

enum { OWN, OTHER };

struct merger {
    struct tour *tour;
    int (*adjacent[2])[2]; /* by vertex: the one before it and the one after, or NONE */
    int *leader;           /* by vertex: towards the one that stands for its group, or NONE */
    cost_t *gain;          /* by leader: what the other route saves */
};

static void list_adjacent(const struct form *form, const int *route, int (*adjacent)[2]) {
    for (int v = 0; v < form->n; v++)
        adjacent[v][0] = adjacent[v][1] = NONE;
    for (int i = 0, last = route[form->length - 1]; i < form->length; last = route[i++]) {
        adjacent[route[i]][0] = last;
        adjacent[last][1] = route[i];
    }
}

static int find(const struct merger *merger, int v) {
    int *leader = merger->leader;
    while (leader[v] != NONE && leader[v] != v)
        v = leader[v] = leader[leader[v]];
    return leader[v];
}

static void unite(struct merger *merger, int u, int v) {
    int a = find(merger, u), b = find(merger, v);
    a = a == NONE ? u : a;
    merger->leader[a] = merger->leader[b == NONE ? v : b] = a;
}

/* Whether both routes have the arc that follows v in one of them. */
static bool is_shared(const struct merger *merger, int which, int v) {
    const int *rival = merger->adjacent[!which][v];
    int next = merger->adjacent[which][v][1];
    return rival[1] == next || (merger->tour->form->is_symmetric && rival[0] == next);
}

/* Returns how many arcs differ. */
static int find_groups(struct merger *merger, int reach) {
    struct tour *tour = merger->tour;
    const struct form *form = tour->form;

    int count = 0;
    list_adjacent(form, tour->route, merger->adjacent[OWN]);
    for (int v = 0; v < form->n; v++)
        merger->leader[v] = NONE;
    for (int v = 0; v < form->n; v++) {
        for (int which = OWN; which <= OTHER; which++)
            if (merger->adjacent[which][v][1] != NONE && !is_shared(merger, which, v)) {
                unite(merger, v, merger->adjacent[which][v][1]);
                count++;
            }
        int position = tour->position[form->slot_of[v]];
        if (merger->adjacent[OTHER][v][1] != NONE && position != NONE && tour->route[position] != v)
            unite(merger, v, tour->route[position]);
    }
    for (int i = 0, last = NONE; i < form->length && reach > 0; i++) {
        if (merger->leader[tour->route[i]] == NONE)
            continue;
        if (last != NONE && i - last <= reach)
            unite(merger, tour->route[last], tour->route[i]);
        last = i;
    }
    tour->work += 12.0 * form->n;
    return count;
}

static void weigh_groups(struct merger *merger) {
    const struct form *form = merger->tour->form;
    ZERO(merger->gain, form->n);
    for (int v = 0; v < form->n; v++) {
        if (merger->leader[v] == NONE)
            continue;
        merger->leader[v] = find(merger, v);
        for (int which = OWN; which <= OTHER; which++) {
            int next = merger->adjacent[which][v][1];
            if (next != NONE && !is_shared(merger, which, v))
                merger->gain[merger->leader[v]] +=
                    (which == OWN ? 1 : -1) * tour_arc(merger->tour, v, next);
        }
    }
}

/* Writes the cycle through the depot into `spare`. Returns whether it has the right length. */
static bool walk(const struct merger *merger, int group) {
    struct tour *tour = merger->tour;
    int length = 0, v = 0, last = NONE;
    do {
        const int *adjacent = merger->adjacent[merger->leader[v] == group][v];
        int next = adjacent[adjacent[1] != last];
        tour->spare[length++] = last = v;
        v = next;
    } while (v > 0 && length < tour->form->length);
    tour->work += 4.0 * length;
    return v == 0 && length == tour->form->length;
}

/* Each cluster's visits are counted, and must follow all those of the clusters before it. */
static bool has_right_visits(struct tour *tour, const int *route, int *visits) {
    const struct form *form = tour->form;
    bool is_right = tour->model->last == form->length - 1 || route[form->length - 1] == form->n - 1;
    ZERO(visits, form->cluster_count);
    for (int i = 0; i < form->length && is_right; i++) {
        int c = form->cluster_of[form->slot_of[route[i]]];
        is_right = visits[c]++ < form->clusters[c].visits;
        FOR_EACH_COVER(cover, tour->model, EARLIER, c)
        is_right &= visits[*cover] == form->clusters[*cover].visits;
    }
    tour->work += 3.0 * form->length + tour->model->first_cover[EARLIER][form->cluster_count];
    return is_right;
}

/* Takes a route if it is cheaper. */
static bool adopt(struct tour *tour, const int *route) {
    COPY(tour->route, route, tour->form->length);
    tour_index(tour);
    bool is_better = tour->cost < tour->kept_cost;
    (is_better ? tour_keep : tour_undo)(tour);
    return is_better;
}

static void take_groups(struct merger *merger) {
    struct tour *tour = merger->tour;
    for (int group = 0; group < tour->form->n; group++) {
        if (merger->leader[group] != group || merger->gain[group] <= 0 ||
            limits_reached(tour->limits))
            continue;
        if (walk(merger, group) && has_right_visits(tour, tour->spare, tour->visits) &&
            adopt(tour, tour->spare))
            list_adjacent(tour->form, tour->route, merger->adjacent[OWN]);
    }
}

void tour_merge(struct tour *tour, const int *other) {
    static const int reaches[] = {0, 3, 12, 50};
    struct merger merger = {
        tour, {tour->adjacent[OWN], tour->adjacent[OTHER]}, tour->from, tour->reach};
    tour_keep(tour);
    COPY(tour->spare, tour->route, tour->form->length);
    list_adjacent(tour->form, adopt(tour, other) ? tour->spare : other, merger.adjacent[OTHER]);
    for (int i = 0; i < COUNT_OF(reaches) && 4 * reaches[i] < tour->form->length - 3 &&
                    find_groups(&merger, reaches[i]) > 0;
         i++) {
        weigh_groups(&merger);
        take_groups(&merger);
    }
}

void tour_merge_best(struct tour *tour, struct subproblem *subproblem) {
    if (subproblem_best(subproblem, tour->best) != COST_INF)
        tour_merge(tour, tour->best);
    tour_offer(tour, subproblem);
}
