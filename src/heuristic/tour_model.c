/* Turns the order's bit sets into lists. */
#include "heuristic/tour_model.h"

/* Counts the pairs into first_cover, or else stores them, which counts it down to each list's
 * start. */
static bool pass_over_covers(struct tour_model *model, bool stores, struct limits *limits) {
    const struct form *form = model->form;
    int end = model->last < form->length - 1 ? form->slots - 1 : NONE;
    for (int a = 1; a < form->cluster_count && form_is_ordered(form); a++) {
        if (a % 64 == 63 && limits_reached(limits))
            return false;
        FOR_EACH_BIT (slot, form_just_after(form, form->clusters[a].first_slot), form->words) {
            int b = form->cluster_of[slot];
            if (slot == end || slot != form->clusters[b].first_slot)
                continue;
            if (stores) {
                model->covers[LATER][--model->first_cover[LATER][a]] = (uint16_t)b;
                model->covers[EARLIER][--model->first_cover[EARLIER][b]] = (uint16_t)a;
            } else {
                model->first_cover[LATER][a]++;
                model->first_cover[EARLIER][b]++;
                model->is_ordered = true;
            }
        }
    }
    return true;
}

static bool list_covers(struct tour_model *model, struct limits *limits) {
    int m = model->form->cluster_count;
    if (!ALLOCATE(&model->arena, model->first_cover[EARLIER], m + 1) ||
        !ALLOCATE(&model->arena, model->first_cover[LATER], m + 1) ||
        !pass_over_covers(model, false, limits))
        return false;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int *first = model->first_cover[direction];
        for (int c = 0; c < m; c++)
            first[c + 1] += first[c];
        if (!ALLOCATE(&model->arena, model->covers[direction], first[m] + 1))
            return false;
    }
    return pass_over_covers(model, true, limits);
}

struct tour_model *tour_model_create(const struct form *form, struct limits *limits) {
    struct tour_model *model = arena_owner(limits->budget, sizeof *model);
    if (!model)
        return NULL;
    model->form = form;
    model->matrix = form->cost;
    model->penalty = cost_min(form->ceiling, COST_INF / 2 / (form->length + 8));
    model->last = form->length - 1 - (form->problem->end != NONE);
    model->is_symmetric = form->is_symmetric || form->mirror;
    if (list_covers(model, limits) && (model->neighbourhood = neighbourhood_create(form, limits))) {
        model->is_plain = form->n == form->length && !model->is_ordered;
        return model;
    }
    tour_model_free(model);
    return NULL;
}

void tour_model_free(struct tour_model *model) {
    if (model)
        arena_owner_free(model->neighbourhood);
    arena_owner_free(model);
}
