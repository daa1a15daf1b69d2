/* The annealing schedule, and the acceptance of a step. */
#include "heuristic/anneal.h"

#include "base/sort.h"

#include <math.h>

#define POLL_WORK 2e5
#define FIRST_CYCLE_STEPS 3.0 /* for each visit */
#define LONGEST_CYCLE_STEPS 600.0
#define CYCLE_GROWTH 1.3
#define COOLING 0.05 /* of the first temperature, by the end of a cycle */

struct annealer {
    struct arena arena;
    struct task *task;
    struct tour tour; /* equal to `accepted` between steps */
    int *accepted, *successor;
    struct ranked *arcs;
    cost_t accepted_cost;
    int cycles;
    double steps_left, cycle_steps, temperature, cooling_step;
    struct padding padding;
};

struct annealer *annealer_create(struct task *task, const struct landscape *landscape, int worker) {
    struct annealer *annealer = arena_owner(task->limits->budget, sizeof *annealer);
    if (!annealer)
        return NULL;
    annealer->task = task;
    annealer->cycle_steps = FIRST_CYCLE_STEPS;
    tour_init(&annealer->tour, &annealer->arena, landscape, task->limits,
              hash_mix(task->seed) + (uint64_t)worker);
    ALLOCATE(&annealer->arena, annealer->accepted, task->form->length + 1);
    ALLOCATE(&annealer->arena, annealer->successor, task->form->n);
    ALLOCATE(&annealer->arena, annealer->arcs, task->form->length);
    return arena_owner_checked(annealer);
}

static void accept(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    for (int i = 0; i < tour->form->length; i++)
        annealer->successor[annealer->accepted[i]] = NONE;
    for (int i = 0; i < tour->form->length; i++)
        annealer->successor[annealer->accepted[i] = tour->route[i]] = tour->route[i + 1];
    annealer->accepted_cost = tour->cost;
    tour->work += 3.0 * tour->form->length;
    tour_offer(tour, annealer->task);
}

/* The mean without the dearest fifth, which may be forced jumps or penalties. */
static double typical_arc(struct annealer *annealer) {
    const struct tour *tour = &annealer->tour;
    int length = tour->form->length, counted = length - length / 5;
    for (int i = 0; i < length; i++)
        annealer->arcs[i] =
            (struct ranked){(double)tour_arc(tour, tour->route[i], tour->route[i + 1]), i};
    sort_ranked(annealer->arcs, length);
    double total = 0;
    for (int i = 0; i < counted; i++)
        total += annealer->arcs[i].key;
    return fmax(total / counted, 0.5);
}

/* From the best route, or afresh. No one temperature suits all problems, so each cycle draws one.
 */
static void begin_cycle(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    bool is_fresh = annealer->cycles % 2 == 1 && tour->form->length < 50 * annealer->cycles;
    if (!is_fresh && task_best(annealer->task, tour->route) != COST_INF)
        tour_index(tour);
    else
        tour_construct(tour, NULL, 0, annealer->cycles > 0 ? 1 : 0);
    tour_polish(tour);
    accept(annealer);
    annealer->cycles++;
    annealer->steps_left = annealer->cycle_steps * tour->form->length;
    annealer->cycle_steps = fmin(CYCLE_GROWTH * annealer->cycle_steps, LONGEST_CYCLE_STEPS);
    annealer->temperature = typical_arc(annealer) * 0.15 * pow(12, random_unit(&tour->random));
    annealer->cooling_step = pow(COOLING, 1 / annealer->steps_left);
}

static bool is_new_arc(const struct annealer *annealer, int position) {
    const int *route = annealer->tour.route;
    return annealer->successor[route[position]] != route[position + 1];
}

/* Chooses vertices again around the arcs that the step has changed. */
static bool choose_vertices(struct annealer *annealer) {
    enum { MARGIN = 2 };
    struct tour *tour = &annealer->tour;
    int end = tour->form->length;
    bool has_gained = false;
    for (int i = 0; i < end; i++) {
        if (!is_new_arc(annealer, i))
            continue;
        int first = int_max(i + 1 - MARGIN, 1), last = i;
        for (; i < int_min(last + 2 * MARGIN + 1, end); i++)
            last = is_new_arc(annealer, i) ? i : last;
        has_gained |= tour_choose_vertices(tour, first, int_min(last + MARGIN, end - 1));
        i--;
    }
    return has_gained;
}

static void step(struct annealer *annealer) {
    struct tour *tour = &annealer->tour;
    const struct form *form = tour->form;
    tour_shake(tour);
    for (int i = 0; i < form->length; i++) {
        if (is_new_arc(annealer, i)) {
            tour_enqueue(tour, tour_slot(tour, i));
            tour_enqueue(tour, tour_slot(tour, i + 1));
        }
    }
    if (form->n > form->slots)
        choose_vertices(annealer);
    tour_descend(tour);
    if (form->n > form->slots && choose_vertices(annealer))
        tour_descend(tour);
    double allowed = -annealer->temperature * log(random_unit(&tour->random));
    if ((double)(tour->cost - annealer->accepted_cost) <= allowed) {
        accept(annealer);
    } else {
        COPY(tour->route, annealer->accepted, form->length);
        tour_index(tour);
    }
    tour->work += 300 + 5.0 * form->length;
    annealer->temperature *= annealer->cooling_step;
    annealer->steps_left--;
}

void annealer_run(struct annealer *annealer, work_t work) {
    struct tour *tour = &annealer->tour;
    work_t end = tour->work + work, poll_at = tour->work + POLL_WORK;
    do {
        if (annealer->steps_left <= 0)
            begin_cycle(annealer);
        else
            step(annealer);
        if (tour->work >= poll_at && task_is_over(annealer->task))
            return;
        poll_at = tour->work >= poll_at ? tour->work + POLL_WORK : poll_at;
    } while (tour->work < end);
}
