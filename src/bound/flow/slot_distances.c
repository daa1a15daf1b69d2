/* With a matrix the bound is the least arc itself. Without one it comes from a box around each
 * slot, which takes no time for each pair of vertices. */
#include "bound/flow/arc_scan.h"

#include "base/team.h"
#include "model/neighbours.h"

#include <math.h>

struct slot_box {
    struct point low, high;
    cost_t least_weight;
};

struct measuring {
    const struct form *form;
    cost_t *distance;
    struct slot_box *boxes; /* or NULL */
};

static void extend_box(struct slot_box *box, const problem_t *problem, int vertex) {
    struct point place = metric_place(problem->metric, problem->points[vertex]);
    box->low = (struct point){fmin(box->low.x, place.x), fmin(box->low.y, place.y),
                              fmin(box->low.z, place.z)};
    box->high = (struct point){fmax(box->high.x, place.x), fmax(box->high.y, place.y),
                               fmax(box->high.z, place.z)};
}

/* It holds where the slot is entered, and where it is left. */
static struct slot_box box_of(const struct form *form, int slot) {
    struct slot_box box = {
        {INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, COST_INF};
    for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
        extend_box(&box, form->problem, form->original[v]);
        extend_box(&box, form->problem, problem_exit(form->problem, form->original[v]));
        box.least_weight =
            cost_min(box.least_weight, problem_weight(form->problem, form->original[v]));
    }
    return box;
}

static cost_t between_boxes(const struct form *form, const struct slot_box *from,
                            const struct slot_box *to) {
    struct point gap = {fmax(fmax(from->low.x - to->high.x, to->low.x - from->high.x), 0),
                        fmax(fmax(from->low.y - to->high.y, to->low.y - from->high.y), 0),
                        fmax(fmax(from->low.z - to->high.z, to->low.z - from->high.z), 0)};
    return distance_floor(form, gap) + to->least_weight - form->shift[INNER];
}

static void measure_by_boxes(const struct measuring *measuring, int from, cost_t *row) {
    const struct form *form = measuring->form;
    for (int to = 1; to < form->slots && from > 0; to++)
        if (to != from)
            row[to] = between_boxes(form, &measuring->boxes[from], &measuring->boxes[to]);
    for (int v = form->first_vertex[from]; v < form->first_vertex[from + 1] && from > 0; v++)
        row[0] = cost_min(row[0], form_price(form, v, 0));
    for (int v = 1; v < form->n && from == 0; v++)
        row[form->slot_of[v]] = cost_min(row[form->slot_of[v]], form_price(form, 0, v));
}

static void measure_by_matrix(const struct form *form, int from, cost_t *row) {
    for (int u = form->first_vertex[from]; u < form->first_vertex[from + 1]; u++)
        for (int w = 0, v; w < bits_words(form->n); w++)
            for (word_t live = ~form_removed_from(form, u)[w];
                 live && (v = 64 * w + lowest_bit(live)) < form->n; live &= live - 1)
                row[form->slot_of[v]] = cost_min(row[form->slot_of[v]], form_cost(form, u, v));
}

static void measure_from(void *context, int phase, int from, int worker) {
    const struct measuring *measuring = context;
    cost_t *row = measuring->distance + cell(from, measuring->form->slots, 0);
    (void)phase;
    (void)worker;
    for (int to = 0; to < measuring->form->slots; to++)
        row[to] = COST_INF;
    if (measuring->boxes)
        measure_by_boxes(measuring, from, row);
    else
        measure_by_matrix(measuring->form, from, row);
}

work_t measure_slots(const struct subproblem *subproblem, cost_t *distance, int workers) {
    const struct form *form = subproblem->form;
    struct arena arena = {.budget = subproblem->limits->budget};
    struct measuring measuring = {.form = form};
    measuring.distance = distance;
    if (!form->cost && !ALLOCATE(&arena, measuring.boxes, form->slots))
        return -1;
    for (int slot = 1; slot < form->slots && measuring.boxes; slot++)
        measuring.boxes[slot] = box_of(form, slot);
    team_run_phases(subproblem->team,
                    (struct phases){1, form->slots, workers, measure_from, &measuring});
    arena_release(&arena);
    return form->cost ? 0.2 * form->n * form->n : 20.0 * form->slots * form->slots;
}
