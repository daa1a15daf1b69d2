/* The annealing schedule. A cycle heats one region of the best route, cools it, and merges what it
 * has found into the best route as that then stands. Other cycles begin with a new route. */
#include "heuristic/anneal.h"

#include "heuristic/eax.h"

#include <stdlib.h>

#define POLL_WORK 2e5
#define FIRST_STEPS 1.0 /* for each visit of a region */
#define MOST_STEPS 600.0
#define STEP_GROWTH 1.3 /* each time that the regions have added up to the whole route */
#define COOLING 0.05    /* of the first temperature, by the end of a cycle */
#define COLDEST 0.25    /* first temperature, in typical arcs */
#define HOTTEST 2.0
#define TYPICAL_STEP 1e4 /* its work */
#define WHOLE_HINT 0.99
#define KICK_SHARE 0.25 /* of the steps; the others ruin and recreate */
#define PLAIN_KICK_SHARE 0.8
#define EAX_FROM                                                                                   \
    60.0 /* work, times the square of the length; its first population needs several times that */
#define EAX_SHARE 0.75
enum {
    REGION_VISITS = 350,
    LONGEST_WHOLE = 525, /* route that is heated as one region */
    FRESH_VISITS =
        40, /* for each sweep so far: a route that short also gets cycles from a new start */
    LONGEST_SEGMENT = 180,
    KICK_ATTEMPTS = 8,
    SEED_DRAWS = 8
};

struct annealer {
    struct arena arena;
    struct subproblem *subproblem;
    struct tour tour; /* as it is kept, between steps */
    int *record;      /* the best route of this cycle, once the tour has left it */
    cost_t record_cost;

    struct queue region; /* empty for the whole route */
    int *heatings;       /* by slot */
    int cycles;
    double sweeps, steps_left, temperature, cooling_step;

    bool wants_eax;
    struct eax *eax; /* or NULL */
    work_t eax_work;
    struct padding padding;
};

struct annealer *annealer_create(struct subproblem *subproblem, const struct tour_model *model,
                                 int worker) {
    struct annealer *annealer = arena_owner(subproblem->limits->budget, sizeof *annealer);
    if (!annealer)
        return NULL;
    struct arena *arena = &annealer->arena;
    annealer->subproblem = subproblem;
    tour_init(&annealer->tour, arena, model, subproblem->limits,
              hash_mix(subproblem->seed) + (uint64_t)worker);
    ALLOCATE(arena, annealer->record, subproblem->form->length);

    ALLOCATE(arena, annealer->region.slots, subproblem->form->slots);
    ALLOCATE(arena, annealer->region.has, subproblem->form->slots);
    ALLOCATE(arena, annealer->heatings, subproblem->form->slots);
    annealer->wants_eax = eax_applies(model);
    return arena_owner_checked(annealer);
}

void annealer_free(struct annealer *annealer) {
    if (annealer)
        arena_owner_free(annealer->eax);
    arena_owner_free(annealer);
}

static int random_position(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    const struct queue *region = &annealer->region;
    int position = region->count > 0
                       ? tour->position[region->slots[random_below(&tour->random, region->count)]]
                       : NONE;
    return position > 0 && position <= tour->model->last
               ? position
               : 1 + random_below(&tour->random, tour->model->last);
}

/* Breadth-first along the tour and to neighbours, from a slot that has had few turns. */
static void draw_region(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    struct queue *region = &annealer->region;
    int seed = tour_slot(tour, random_position(annealer));
    for (int draw = 1; draw < SEED_DRAWS; draw++) {
        int slot = tour_slot(tour, random_position(annealer));
        seed = annealer->heatings[slot] < annealer->heatings[seed] ? slot : seed;
    }
    queue_add(region, seed);
    for (int i = 0; i < region->count && region->count < REGION_VISITS; i++) {
        queue_add(region, tour_slot(tour, tour->position[region->slots[i]] + 1));
        for (const struct near *near = tour_near(tour, region->slots[i]); near->slot != NONE;
             near++)
            if (tour->position[near->slot] != NONE)
                queue_add(region, near->slot);
    }
    for (int i = 0; i < region->count; i++)
        annealer->heatings[region->slots[i]]++;
}

/* The mean of a sample without its dearest fifth, which may be forced jumps or penalties. */
static double typical_arc(struct annealer *annealer) {
    enum { SAMPLE = 40, COUNTED = SAMPLE - SAMPLE / 5 };
    struct ranked arcs[COUNTED];
    int count = 0;
    double total = 0;
    for (int i = 0; i < SAMPLE; i++) {
        int position = random_position(annealer);
        keep_least(arcs, &count, COUNTED,
                   (struct ranked){(double)tour_step(&annealer->tour, position, position + 1), i});
    }
    for (int i = 0; i < count; i++)
        total += arcs[i].key;
    return fmax(total / count, 0.5);
}

static void heat(struct annealer *annealer, double steps, double temperature) {
    annealer->record_cost = COST_INF;
    annealer->steps_left = steps;
    annealer->temperature = temperature * typical_arc(annealer);
    annealer->cooling_step = pow(COOLING, 1 / steps);
}

static void start_afresh(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    tour_construct(tour, NULL, 0, annealer->cycles > 0 ? 1 : 0);
    tour_offer(tour, annealer->subproblem);
    tour_polish(tour);
    tour_offer(tour, annealer->subproblem);
}

static void end_cycle(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    if (annealer->record_cost < tour->cost)
        tour_merge(tour, annealer->record);
    tour_merge_best(tour, annealer->subproblem);
    while (annealer->region.count > 0)
        queue_take(&annealer->region);
}

/* No one temperature suits all problems, so each cycle draws one. */
static double draw_temperature(struct tour *tour) {
    return COLDEST * pow(HOTTEST / COLDEST, random_unit(&tour->random));
}

static void begin_cycle(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    if (annealer->cycles > 0)
        end_cycle(annealer);
    int length = tour->form->length;
    bool is_fresh = annealer->cycles % 2 == 1 && length < FRESH_VISITS * annealer->sweeps;
    if (annealer->cycles == 0) {
        is_fresh = subproblem_best(annealer->subproblem, tour->route) == COST_INF;
        if (!is_fresh)
            tour_index(tour);
    }
    if (is_fresh)
        start_afresh(annealer);
    tour_keep(tour);
    if (length > LONGEST_WHOLE && (!is_fresh || annealer->cycles == 0))
        draw_region(annealer);
    int visits = annealer->region.count > 0 ? annealer->region.count : length;
    heat(annealer, visits * fmin(FIRST_STEPS * pow(STEP_GROWTH, annealer->sweeps), MOST_STEPS),
         draw_temperature(tour));
    annealer->sweeps += (double)visits / length;
    annealer->cycles++;
}

/* Reverses the sequence of two or three short segments. The latter is the double bridge, which no
 * sequential exchange undoes. */
static bool kick(struct tour *tour, int around) {
    for (int attempt = 0; attempt < KICK_ATTEMPTS; attempt++) {
        int longest =
            2 + random_below(&tour->random, int_min(LONGEST_SEGMENT, tour->form->length / 3) /
                                                    (tour->model->is_plain ? 1 : 3) +
                                                1);
        struct rearrangement change = {.count = attempt < 2 ? 4 : 3};
        change.cuts[0] = int_max(around - 1 - random_below(&tour->random, longest), 0);
        for (int i = 1; i < change.count; i++) {
            change.cuts[i] = change.cuts[i - 1] + 1 + random_below(&tour->random, longest);
            change.pieces[i - 1].segment = change.count - 1 - i;
        }
        if (change.cuts[change.count - 1] <= tour->model->last && tour_rearrange(tour, &change))
            return true;
    }
    return false;
}

static void step(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    int around = random_position(annealer);
    if (random_unit(&tour->random) > (tour->model->is_plain ? PLAIN_KICK_SHARE : KICK_SHARE) ||
        !kick(tour, around))
        tour_recreate(tour, around);
    tour_descend(tour);
    double allowed = -annealer->temperature * log(random_unit(&tour->random));
    if ((double)(tour->cost - tour->kept_cost) > allowed) {
        tour_undo(tour);
    } else {
        if (tour->cost > tour->kept_cost && tour->kept_cost < annealer->record_cost) {
            COPY(annealer->record, tour->kept, tour->form->length);
            annealer->record_cost = tour->kept_cost;
            tour->work += 0.1 * tour->form->length;
        }
        tour_keep(tour);
    }
    tour->work += 300;
    annealer->temperature *= annealer->cooling_step;
    annealer->steps_left--;
}

/* Checking a route takes a pass over all of it, so a region's finds wait for the end of its cycle.
 */
static void offer_early(struct annealer *annealer) {
    if (annealer->region.count > 0)
        return;
    if (annealer->record_cost < annealer->subproblem->original->route_cost)
        subproblem_offer(annealer->subproblem, annealer->record, annealer->tour.finder);
    tour_offer(&annealer->tour, annealer->subproblem);
}

static void step_or_cross(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    work_t surplus = tour->work - EAX_FROM * tour->form->n * tour->form->n;
    if (annealer->wants_eax && surplus > 0) {
        annealer->eax = eax_create(annealer->subproblem, tour->model, random_next(&tour->random));
        annealer->wants_eax = false;
    }
    if (annealer->eax && annealer->eax_work < EAX_SHARE * surplus) {
        work_t work = eax_step(annealer->eax);
        annealer->eax_work += work;
        tour->work += work;
    } else {
        (annealer->steps_left <= 0 ? begin_cycle : step)(annealer);
    }
}

work_t annealer_run(struct annealer *annealer, work_t work) {
    struct tour *tour = &annealer->tour;
    work_t before = tour->work, end = before + work;
    tour->finder = HEURISTIC_NAME;
    if (tour->model->last < 1) {
        start_afresh(annealer);
        return work;
    }
    do {
        work_t poll_at = fmin(tour->work + POLL_WORK, end);
        do
            step_or_cross(annealer);
        while (tour->work < poll_at);
        offer_early(annealer);
    } while (tour->work < end && !subproblem_is_over(annealer->subproblem));
    return tour->work - before;
}

/* The region is where the tour has no whole hint to stand on. */
static void draw_doubts(struct annealer *annealer, const struct weighted_arc *hints, int count) {
    const struct tour *tour = &annealer->tour;
    for (int i = 0; i < tour->form->length; i++) {
        const struct weighted_arc *hint =
            bsearch(&(struct weighted_arc){tour->route[i], tour->route[i + 1], 0}, hints,
                    (size_t)count, sizeof *hints, compare_hints);
        if (!hint || hint->x < WHOLE_HINT)
            queue_add(&annealer->region, tour_slot(tour, i));
    }
}

work_t annealer_follow(struct annealer *annealer, struct weighted_arc *hints, int count,
                       work_t work) {
    struct tour *tour = &annealer->tour;
    work_t before = tour->work;
    qsort(hints, (size_t)count, sizeof *hints, compare_hints);
    tour_construct(tour, hints, count, 0);
    /* The penalty may hide that it is better. */
    if (form_route_cost(tour->form, tour->route) < annealer->subproblem->original->route_cost)
        subproblem_offer(annealer->subproblem, tour->route, NULL);
    tour_polish(tour);
    tour_keep(tour);
    draw_doubts(annealer, hints, count);
    annealer->record_cost = COST_INF;
    if (annealer->region.count > 0 && tour->model->last > 0) {
        heat(annealer, fmax(work / TYPICAL_STEP, 1), COLDEST);
        while (tour->work < before + work && !subproblem_is_over(annealer->subproblem))
            step(annealer);
    }
    end_cycle(annealer);
    return tour->work - before;
}
