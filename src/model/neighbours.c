/* Lists neighbours from the matrix, or from a k-d tree by quadrants. */
#include "model/neighbours.h"

#include "base/random.h"
#include "base/sort.h"

enum {
    QUADRANTS = 4,
    PER_QUADRANT = 2,
    MOST_VISITS = 300, /* of one search. Only large clusters and heaps of equal points need more. */
    MOST_SEARCHES = 32 /* for one slot */
};

/* The nearest slots so far, each once. */
struct shortlist {
    struct ranked entries[NEIGHBOURS];
    int count, capacity;
};

static inline bool has_place_for(const struct shortlist *list, double key) {
    return list->count < list->capacity || key < list->entries[list->count - 1].key;
}

static void consider(struct shortlist *list, struct ranked entry) {
    if (!has_place_for(list, entry.key))
        return;
    int at = 0;
    while (at < list->count && list->entries[at].item != entry.item)
        at++;
    if (at < list->count && list->entries[at].key <= entry.key)
        return;
    if (at < list->count)
        COPY(list->entries + at, list->entries + at + 1, --list->count - at);
    keep_least(list->entries, &list->count, list->capacity, entry);
}

/* A key may have a fraction, to break ties. */
static void store(struct near *near, const struct shortlist *list) {
    for (int i = 0; i < list->count; i++)
        near[i] = (struct near){(cost_t)list->entries[i].key, (int)list->entries[i].item};
    near[list->count] = (struct near){COST_INF, NONE};
}

static void scan_matrix(struct neighbourhood *neighbourhood, int slot) {
    const struct form *form = neighbourhood->form;
    struct random ties = {(uint64_t)slot};
    struct shortlist list = {.capacity = NEIGHBOURS};
    for (int u = form->first_vertex[slot]; u < form->first_vertex[slot + 1]; u++) {
        for (int v = 0; v < form->n; v++) {
            cost_t cost = form_cost(form, u, v);
            if (cost == COST_INF && form->is_symmetric && u > 0 && v > 0)
                cost = form_cost(form, v, u);
            if (cost != COST_INF && has_place_for(&list, (double)cost))
                consider(&list,
                         (struct ranked){(double)cost + random_unit(&ties) / 2, form->slot_of[v]});
        }
    }
    store(neighbourhood->near[slot], &list);
}

struct search {
    const struct neighbourhood *neighbourhood;
    int vertex, visits;
    struct point place;
    struct shortlist nearest, quadrants[QUADRANTS];
};

/* Each quadrant has one of the half-axes, which matters on a grid. */
static int quadrant_of(double x, double y) {
    return x > 0 && y >= 0 ? 0 : y > 0 ? 1 : x < 0 ? 2 : 3;
}

static bool may_matter(void *context, int index, struct point gap) {
    const struct search *search = context;
    const struct kd_node *node = &search->neighbourhood->tree->nodes[index];
    struct point p = search->place;
    if (search->visits > MOST_VISITS)
        return false;
    double floor = (double)distance_floor(search->neighbourhood->form, gap);
    bool reaches[QUADRANTS] = {
        node->high.x > p.x && node->high.y >= p.y, node->low.x <= p.x && node->high.y > p.y,
        node->low.x < p.x && node->low.y <= p.y, node->high.x >= p.x && node->low.y < p.y};
    for (int q = 0; q < QUADRANTS; q++)
        if (reaches[q] && has_place_for(&search->quadrants[q], floor))
            return true;
    return has_place_for(&search->nearest, floor);
}

/* Whether the order lets one come right after the other. */
static bool may_meet(const struct form *form, int a, int b) {
    return a != b &&
           (form->is_unordered ||
            ((!bits_has(form_after(form, a), b) || bits_has(form_just_after(form, a), b)) &&
             (!bits_has(form_after(form, b), a) || bits_has(form_just_after(form, b), a))));
}

static void visit(void *context, int v) {
    struct search *search = context;
    const struct form *form = search->neighbourhood->form;
    struct point place = search->neighbourhood->tree->places[v];
    search->visits++;
    if (!may_meet(form, form->slot_of[v], form->slot_of[search->vertex]) ||
        form->original[v] == NONE)
        return;
    /* The way back to the depot may be free, and would say nothing of its place. */
    cost_t cost =
        v == 0 ? form_price(form, 0, search->vertex) : form_price(form, search->vertex, v);
    struct ranked entry = {(double)cost, form->slot_of[v]};
    consider(&search->nearest, entry);
    consider(&search->quadrants[quadrant_of(place.x - search->place.x, place.y - search->place.y)],
             entry);
}

static void search_tree(struct neighbourhood *neighbourhood, int slot) {
    const struct form *form = neighbourhood->form;
    struct search search = {.neighbourhood = neighbourhood, .nearest.capacity = NEIGHBOURS};
    struct shortlist list = {.capacity = NEIGHBOURS};
    for (int q = 0; q < QUADRANTS; q++)
        search.quadrants[q].capacity = PER_QUADRANT;
    for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1];
         v += 1 + form_slot_size(form, slot) / MOST_SEARCHES) {
        search.vertex = v;
        search.visits = 0;
        search.place = exit_place(neighbourhood, v);
        kdtree_search(neighbourhood->tree, search.place, (struct kd_visitor){may_matter, visit},
                      &search);
    }
    for (int q = 0; q < QUADRANTS; q++)
        for (int i = 0; i < search.quadrants[q].count; i++)
            consider(&list, search.quadrants[q].entries[i]);
    for (int i = 0; i < search.nearest.count && list.count < NEIGHBOURS; i++)
        consider(&list, search.nearest.entries[i]);
    store(neighbourhood->near[slot], &list);
}

static bool plant_tree(struct neighbourhood *neighbourhood) {
    const struct form *form = neighbourhood->form;
    struct point *places;
    if (!ALLOCATE(&neighbourhood->arena, places, form->n) ||
        !ALLOCATE(&neighbourhood->arena, neighbourhood->tree, 1))
        return false;
    for (int v = 0; v < form->n; v++)
        places[v] = metric_place(form->problem->metric,
                                 form->problem->points[int_max(form->original[v], 0)]);
    return kdtree_build(neighbourhood->tree, &neighbourhood->arena, places, form->n);
}

struct neighbourhood *neighbourhood_create(const struct form *form, struct limits *limits) {
    struct neighbourhood *neighbourhood = arena_owner(limits->budget, sizeof *neighbourhood);
    if (!neighbourhood)
        return NULL;
    neighbourhood->form = form;
    bool is_ready = ALLOCATE(&neighbourhood->arena, neighbourhood->near, form->slots) &&
                    (!problem_is_spatial(form->problem) || plant_tree(neighbourhood));
    for (int slot = 0; slot < form->slots && is_ready; slot++) {
        (neighbourhood->tree ? search_tree : scan_matrix)(neighbourhood, slot);
        is_ready = slot % 16 != 15 || !limits_reached(limits);
    }
    neighbourhood->arena.failed = !is_ready;
    return arena_owner_checked(neighbourhood);
}
