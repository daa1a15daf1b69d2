/* Puts the visits that a ruin has taken out back into the route, each at its cheapest place. */
#include "heuristic/repair.h"

enum {
    LONGEST_WALK = 24,     /* in search of optional visits to trade for */
    BLINK_ONE_IN = 12,     /* a better place is overlooked this often, so that repairs vary */
    SCANNED_PAIRS = 600,   /* of places and vertices; with more, only likely places are tried */
    SYMMETRIC_SAVING = 12, /* times fewer, since neighbours then tell of both arcs */
    NEIGHBOURS_TRIED = 4
};

/* The cheapest way so far to put one visit back. */
struct insertion {
    int low, high; /* it may go after these positions, and those between */
    int place, vertex;
    cost_t added;
};

static void pool_slot(struct repair *repair, int slot) {
    struct tour *tour = repair->tour;
    if (tour->position[slot] == NONE && !tour->is_marked[slot] && repair->pooled < MOST_POOLED) {
        tour->is_marked[slot] = true;
        repair->pool[repair->pooled++] = slot;
    }
}

static void pool_around(struct repair *repair, int slot, int most) {
    const struct near *near = tour_near(repair->tour, slot);
    for (int i = 0; i < most && near[i].slot != NONE && repair->tour->form->has_optional; i++)
        pool_slot(repair, near[i].slot);
}

/* An arc that the order rules out only spans visits that are still to be put back. */
static inline cost_t gap_cost(const struct repair *repair, int from, int to) {
    const struct form *form = repair->tour->form;
    cost_t cost = tour_arc(repair->tour, from, to);
    if (cost < repair->tour->model->penalty)
        return cost;
    bool is_spanned =
        from == 0 || to == 0 || bits_has(form_after(form, form->slot_of[from]), form->slot_of[to]);
    return is_spanned && repair->count > 1 ? repair->typical : cost;
}

static void narrow_window(const struct repair *repair, struct insertion *insertion, int slot,
                          enum direction direction) {
    struct tour *tour = repair->tour;
    FOR_EACH_COVER(cover, tour->model, direction, tour->form->cluster_of[slot]) {
        const struct cluster *cluster = &tour->form->clusters[*cover];
        for (int other = cluster->first_slot; other < cluster->first_slot + cluster->slots;
             other++) {
            int position = tour->position[other];
            if (direction == EARLIER)
                insertion->low = int_max(insertion->low, position);
            else if (position != NONE)
                insertion->high = int_min(insertion->high, before(repair, position));
        }
        tour->work += 2.0 * cluster->slots;
    }
}

/* The order also passes through the visits that are out. */
static struct insertion find_window(const struct repair *repair, int slot) {
    const struct tour *tour = repair->tour;
    struct insertion insertion = {
        .high = before(repair, tour->model->last + 1), .vertex = NONE, .added = COST_INF};
    for (int i = 0; i < repair->count && tour->model->is_ordered; i++) {
        int other = repair->removed[i];
        if (other == slot || bits_has(form_before(tour->form, slot), other))
            narrow_window(repair, &insertion, other, EARLIER);
        if (other == slot || bits_has(form_after(tour->form, slot), other))
            narrow_window(repair, &insertion, other, LATER);
    }
    return insertion;
}

static inline void try_place(const struct repair *repair, struct insertion *insertion, int slot,
                             int place) {
    struct tour *tour = repair->tour;
    if (place < insertion->low || place > insertion->high)
        return;
    int from = tour->route[place], to = tour->route[after(repair, place)];
    cost_t saved = gap_cost(repair, from, to);
    for (int v = tour->form->first_vertex[slot]; v < tour->form->first_vertex[slot + 1]; v++) {
        cost_t added = gap_cost(repair, from, v) - saved;
        if (added < insertion->added && (added += gap_cost(repair, v, to)) < insertion->added &&
            (insertion->vertex == NONE || random_below(&tour->random, BLINK_ONE_IN) > 0)) {
            insertion->added = added;
            insertion->place = place;
            insertion->vertex = v;
        }
    }
    tour->work += (tour->model->matrix ? 3.5 : 10) * (1 + form_slot_size(tour->form, slot));
}

static void try_beside_neighbours(const struct repair *repair, struct insertion *insertion,
                                  int slot, int most) {
    const struct tour *tour = repair->tour;
    for (const struct near *near = tour_near(tour, slot); near->slot != NONE && most > 0; near++) {
        int position = tour->position[near->slot];
        if (position == NONE)
            continue;
        try_place(repair, insertion, slot, position);
        try_place(repair, insertion, slot,
                  before(repair, position > 0 ? position : tour->form->length));
        most--;
    }
}

static void try_slot(const struct repair *repair, struct insertion *insertion, int slot) {
    const struct tour *tour = repair->tour;
    if (cell(insertion->high - insertion->low, form_slot_size(tour->form, slot), 0) <=
        SCANNED_PAIRS / (tour->model->is_symmetric ? SYMMETRIC_SAVING : 1)) {
        for (int place = insertion->low; place <= insertion->high; place = after(repair, place))
            try_place(repair, insertion, slot, place);
        return;
    }
    try_beside_neighbours(repair, insertion, slot, NEIGHBOURS_TRIED);
    for (int i = 0; i < repair->scar_count; i++)
        try_place(repair, insertion, slot, tour->position[repair->scars[i]]);
    if (insertion->vertex == NONE || !tour->model->is_symmetric || tour->model->is_ordered) {
        try_place(repair, insertion, slot, insertion->low);
        try_place(repair, insertion, slot, insertion->high);
    }
}

/* An unused slot of the cluster: mostly near the route, by a random walk from it. */
static int draw_stranger(const struct repair *repair, int slot) {
    struct tour *tour = repair->tour;
    const struct cluster *cluster = form_cluster(tour->form, slot);
    int other = cluster->first_slot + random_below(&tour->random, cluster->slots);
    int walker = repair->scars[0];
    if (random_below(&tour->random, 3) > 0)
        walker = tour->form->slot_of[tour->kept[random_below(&tour->random, tour->form->length)]];
    for (int steps = random_below(&tour->random, LONGEST_WALK); steps > 0; steps--) {
        walker = random_neighbour(tour, walker);
        if (tour->position[walker] == NONE && form_cluster(tour->form, walker) == cluster)
            other = walker;
    }
    return tour->position[other] == NONE ? other : slot;
}

/* Any unused slot of the cluster may come back in place of an optional one. */
static void try_pool(struct repair *repair, struct insertion *insertion, int slot) {
    const struct tour *tour = repair->tour;
    const struct cluster *cluster = form_cluster(tour->form, slot);
    int unused = tour->position[slot] == NONE ? slot : NONE;
    for (int i = 0; i < repair->pooled; i++) {
        int other = repair->pool[i];
        if (tour->position[other] != NONE || form_cluster(tour->form, other) != cluster)
            continue;
        unused = unused == NONE ? other : unused;
        if (cluster->slots - cluster->visits < NEIGHBOURS || tour->form->length < 2 * NEIGHBOURS)
            try_slot(repair, insertion, other);
        else
            try_beside_neighbours(repair, insertion, other, 2);
    }
    if (insertion->vertex == NONE)
        try_slot(repair, insertion, unused);
}

static void insert(struct repair *repair, struct insertion insertion) {
    struct tour *tour = repair->tour;
    int place = move_hole(repair, insertion.place), next = after(repair, place);
    repair->changed[repair->changes++] = tour->form->slot_of[insertion.vertex];
    tour->route[place + 1] = insertion.vertex;
    tour->cost += tour_step(tour, place, place + 1) + tour_step(tour, place + 1, next) -
                  tour_step(tour, place, next);
    tour_reindex(tour, place + 1, place + 1);
    repair->hole++;
    repair->count--;
    pool_around(repair, tour_slot(tour, place + 1), NEIGHBOURS);
    tour->work += 60;
}

static void put_back(struct repair *repair, bool is_forced) {
    struct tour *tour = repair->tour;
    int slot = repair->removed[repair->count - 1];
    struct insertion insertion = find_window(repair, slot);
    if (!form_is_optional(tour->form, slot)) {
        try_slot(repair, &insertion, slot);
    } else if (is_forced) {
        try_slot(repair, &insertion, draw_stranger(repair, slot));
    } else {
        try_pool(repair, &insertion, slot);
    }
    insert(repair, insertion);
}

/* Most visits go back where they were, and need no second look. */
static void touch_if_new(struct tour *tour, int arc) {
    int from = tour->route[arc], to = tour->route[arc + 1];
    const int *kept = tour->kept + tour->kept_at[from];
    if (*kept == from &&
        (kept[1] == to || (tour->form->is_symmetric && from > 0 && kept[-1] == to)))
        return;
    tour_touch(tour, tour->form->slot_of[from]);
    tour_touch(tour, tour->form->slot_of[to]);
}

static void touch_changes(const struct repair *repair) {
    struct tour *tour = repair->tour;
    for (int i = 0; i < repair->scar_count; i++)
        if (tour->position[repair->scars[i]] != NONE)
            touch_if_new(tour, tour->position[repair->scars[i]]);
    for (int i = 0; i < repair->changes; i++) {
        touch_if_new(tour, tour->position[repair->changed[i]] - 1);
        touch_if_new(tour, tour->position[repair->changed[i]]);
    }
}

void tour_recreate(struct tour *tour, int around) {
    struct repair repair = {.tour = tour, .typical = 2 * tour->cost / tour->form->length};
    bool is_forced = tour->form->has_optional && random_below(&tour->random, 3) > 0;
    ruin(&repair, around, is_forced);
    random_shuffle(&tour->random, repair.removed, repair.count);
    for (int i = 0; i < repair.count; i++)
        pool_slot(&repair, repair.removed[i]);
    for (int i = 0; i < repair.scar_count && !is_forced; i++)
        pool_around(&repair, repair.scars[i], NEIGHBOURS);
    for (; repair.count > 0; is_forced = false)
        put_back(&repair, is_forced);
    touch_changes(&repair);
    while (repair.pooled > 0)
        tour->is_marked[repair.pool[--repair.pooled]] = false;
}
