/* Builds a tour by going on to the nearest vertex that is open: one that may come next. */
#include "heuristic/tour.h"

struct builder {
    struct tour *tour;
    const struct kdtree *tree; /* or NULL */
    bool *is_open;             /* by vertex */
    int (*waits)[2]; /* by cluster: for so many earlier clusters, and so many visits of its own */
    int last_open;
    double noise;

    int from, best; /* of the search at hand */
    double least;
};

enum { FOR_CLUSTERS, FOR_VISITS };

static void set_open(struct builder *builder, int first_slot, int slots, bool is_open) {
    const int *first_vertex = builder->tour->form->first_vertex;
    for (int v = first_vertex[first_slot]; v < first_vertex[first_slot + slots]; v++) {
        if (builder->is_open[v] == is_open)
            continue;
        builder->is_open[v] = is_open;
        for (int node = builder->tree ? builder->tree->leaf_of[v] + 1 : 0; node > 0; node /= 2)
            builder->tour->open_below[node - 1] += is_open ? 1 : -1;
    }
}

static void note_visit(struct builder *builder, int slot) {
    const struct form *form = builder->tour->form;
    int c = form->cluster_of[slot];
    set_open(builder, slot, 1, false);
    if (--builder->waits[c][FOR_VISITS] > 0)
        return;
    set_open(builder, form->clusters[c].first_slot, form->clusters[c].slots, false);
    FOR_EACH_COVER(next, builder->tour->model, LATER, c)
    if (--builder->waits[*next][FOR_CLUSTERS] == 0)
        set_open(builder, form->clusters[*next].first_slot, form->clusters[*next].slots, true);
}

static bool may_matter(void *context, int node, struct point gap) {
    const struct builder *builder = context;
    return builder->tour->open_below[node] > 0 &&
           (double)distance_floor(builder->tour->form, gap) + 1 < builder->least;
}

static void consider(void *context, int v) {
    struct builder *builder = context;
    double cost =
        builder->is_open[v] ? (double)tour_arc(builder->tour, builder->from, v) + 1 : INFINITY;
    if (cost < builder->least &&
        (cost += builder->noise * cost * random_unit(&builder->tour->random)) < builder->least) {
        builder->least = cost;
        builder->best = v;
    }
}

static int nearest_open(struct builder *builder, int from) {
    struct tour *tour = builder->tour;
    builder->from = from;
    builder->least = INFINITY;
    if (builder->tree) {
        tour->work +=
            30.0 * kdtree_search(builder->tree, exit_place(tour->model->neighbourhood, from),
                                 (struct kd_visitor){may_matter, consider}, builder);
    } else {
        for (int v = 1; v < tour->form->n; v++)
            consider(builder, v);
        tour->work += 2.0 * tour->form->n;
    }
    return builder->best;
}

/* Slots are numbered along the order, so this goes round only where a split has added to that. */
static int next_open(struct builder *builder) {
    while (!builder->is_open[builder->last_open])
        builder->last_open = (builder->last_open + 1) % builder->tour->form->n;
    return builder->last_open;
}

int compare_hints(const void *a, const void *b) {
    const struct weighted_arc *one = a, *other = b;
    return one->tail != other->tail ? one->tail - other->tail : one->head - other->head;
}

static int best_hint(const struct builder *builder, int from, const struct weighted_arc *hints,
                     int count) {
    int best = NONE;
    double heaviest = 0;
    for (int k = builder->tour->from[from]; k < count && hints[k].tail == from; k++) {
        if (hints[k].x > heaviest && builder->is_open[hints[k].head]) {
            heaviest = hints[k].x;
            best = hints[k].head;
        }
    }
    return best;
}

void tour_construct(struct tour *tour, const struct weighted_arc *hints, int count, double noise) {
    const struct form *form = tour->form;
    const struct tour_model *model = tour->model;
    struct builder builder = {.tour = tour,
                              .tree = model->neighbourhood->tree,
                              .is_open = tour->is_marked,
                              .waits = tour->adjacent[0],
                              .noise = noise};
    bool is_hurried = false, has_end = model->last < form->length - 1;
    ZERO(tour->from, form->n);
    for (int k = count - 1; k >= 0; k--)
        tour->from[hints[k].tail] = k;
    for (int c = 1; c < form->cluster_count - has_end; c++) {
        builder.waits[c][FOR_CLUSTERS] =
            model->first_cover[EARLIER][c + 1] - model->first_cover[EARLIER][c];
        builder.waits[c][FOR_VISITS] = form->clusters[c].visits;
        set_open(&builder, form->clusters[c].first_slot, form->clusters[c].slots,
                 builder.waits[c][FOR_CLUSTERS] == 0);
    }
    tour->route[0] = 0;
    tour->route[form->length - 1] = form->n - 1;
    for (int i = 1; i <= model->last; i++) {
        is_hurried = is_hurried || (i % 64 == 0 && limits_reached(tour->limits));
        int next = best_hint(&builder, tour->route[i - 1], hints, count);
        if (next == NONE)
            next = is_hurried ? next_open(&builder) : nearest_open(&builder, tour->route[i - 1]);
        note_visit(&builder, form->slot_of[tour->route[i] = next]);
    }
    tour->work += 30.0 * form->n;
    tour_index(tour);
}
