/* Tours, and their construction. */
#include "heuristic/tour.h"

#include "base/sort.h"

static void find_near(struct landscape *landscape, int slot, cost_t *least) {
    const struct form *form = landscape->form;
    struct random ties = {(uint64_t)slot};
    struct ranked near[NEIGHBOURS];
    int count = 0;
    for (int other = 0; other < form->slots; other++)
        least[other] = COST_INF;
    for (int u = form->first_vertex[slot]; u < form->first_vertex[slot + 1]; u++)
        for (int v = 0; v < form->n; v++)
            least[form->slot_of[v]] = cost_min(least[form->slot_of[v]], form_cost(form, u, v));
    for (int other = 0; other < form->slots; other++)
        if (least[other] != COST_INF &&
            (count < NEIGHBOURS || (double)least[other] < near[count - 1].key))
            keep_least(near, &count, NEIGHBOURS,
                       (struct ranked){(double)least[other] + random_unit(&ties), other});
    for (int i = 0; i <= count; i++)
        landscape->near[slot][i] = i < count ? (int)near[i].item : NONE;
}

struct landscape *landscape_create(const struct form *form, struct limits *limits) {
    struct landscape *landscape = arena_owner(limits->budget, sizeof *landscape);
    if (!landscape)
        return NULL;
    cost_t *least;
    landscape->form = form;
    landscape->penalty = cost_min(form->ceiling, COST_INF / 2 / (form->length + 8));
    ALLOCATE(&landscape->arena, landscape->near, form->slots);
    ALLOCATE(&landscape->arena, least, form->slots);
    for (int slot = 0; slot < form->slots && !landscape->arena.failed; slot++) {
        find_near(landscape, slot, least);
        landscape->arena.failed = slot % 16 == 15 && limits_reached(limits);
    }
    return arena_owner_checked(landscape);
}

bool tour_init(struct tour *tour, struct arena *arena, const struct landscape *landscape,
               struct limits *limits, uint64_t seed) {
    const struct form *form = landscape->form;
    *tour = (struct tour){
        .landscape = landscape, .form = form, .limits = limits, .random.state = hash_mix(seed)};
    ALLOCATE(arena, tour->route, form->length + 1);
    ALLOCATE(arena, tour->position, form->slots);
    ALLOCATE(arena, tour->queue, form->slots);
    ALLOCATE(arena, tour->is_queued, form->slots);
    ALLOCATE(arena, tour->reach, form->n);
    ALLOCATE(arena, tour->from, form->n);
    ALLOCATE(arena, tour->spare, form->n);
    ALLOCATE(arena, tour->set, form->words);
    return !arena->failed;
}

void tour_index(struct tour *tour) {
    const struct form *form = tour->form;
    for (int slot = 0; slot < form->slots && form->has_optional; slot++)
        tour->position[slot] = NONE;
    tour->route[form->length] = 0;
    tour->cost = 0;
    for (int i = 0; i < form->length; i++) {
        tour->position[tour_slot(tour, i)] = i;
        tour->cost += tour_arc(tour, tour->route[i], tour->route[i + 1]);
    }
    tour->work += 3.0 * form->slots;
}

void tour_offer(const struct tour *tour, struct task *task) {
    if (tour->cost < task->route_cost)
        task_offer(task, tour->route);
}

static int best_hint(const struct tour *tour, int from, const struct link *hints, int count) {
    int best = NONE;
    double heaviest = 0;
    for (int k = 0; k < count; k++) {
        if (hints[k].tail == from && hints[k].x > heaviest &&
            state_allows(tour->form, tour->set, tour->form->slot_of[hints[k].head])) {
            heaviest = hints[k].x;
            best = hints[k].head;
        }
    }
    return best;
}

static int cheapest_step(struct tour *tour, int from, double noise) {
    const struct form *form = tour->form;
    int best = NONE;
    double least = 0;
    for (int v = 1; v < form->n; v++) {
        double cost = (double)tour_arc(tour, from, v);
        if ((best != NONE && cost >= least) || !state_allows(form, tour->set, form->slot_of[v]))
            continue;
        cost += noise * (cost + 1) * random_unit(&tour->random);
        if (best == NONE || cost < least) {
            least = cost;
            best = v;
        }
    }
    tour->work += 2.0 * form->n;
    return best;
}

/* Slots are numbered along the order, so the first open one is always allowed. */
static int first_open_vertex(const struct tour *tour) {
    int w = 0;
    while (tour->set[w] == ~(word_t)0)
        w++;
    return tour->form->first_vertex[64 * w + lowest_bit(~tour->set[w])];
}

void tour_construct(struct tour *tour, const struct link *hints, int count, double noise) {
    const struct form *form = tour->form;
    bool is_hurried = false;
    bits_clear(tour->set, form->words);
    bits_add(tour->set, tour->route[0] = 0);
    for (int i = 1; i < form->length; i++) {
        is_hurried = is_hurried || (i % 64 == 0 && limits_reached(tour->limits));
        int next = best_hint(tour, tour->route[i - 1], hints, count);
        if (next == NONE)
            next = is_hurried ? first_open_vertex(tour)
                              : cheapest_step(tour, tour->route[i - 1], noise);
        tour->route[i] = next;
        state_visit(form, tour->set, form->slot_of[next]);
    }
    tour->work += (double)count * form->length;
    tour_index(tour);
}
