/* Turns the order's bit sets into lists. */
#include "heuristic/landscape.h"

/* Counts the pairs into first_cover, or else stores them, which counts it down to each list's
 * start. */
static bool pass_over_covers(struct landscape *landscape, bool stores, struct limits *limits) {
    const struct form *form = landscape->form;
    int end = landscape->last < form->length - 1 ? form->slots - 1 : NONE;
    for (int a = 1; a < form->cluster_count && form_is_ordered(form); a++) {
        if (a % 64 == 63 && limits_reached(limits))
            return false;
        FOR_EACH_BIT (slot, form_just_after(form, form->clusters[a].first_slot), form->words) {
            int b = form->cluster_of[slot];
            if (slot == end || slot != form->clusters[b].first_slot)
                continue;
            if (stores) {
                landscape->covers[LATER][--landscape->first_cover[LATER][a]] = (uint16_t)b;
                landscape->covers[EARLIER][--landscape->first_cover[EARLIER][b]] = (uint16_t)a;
            } else {
                landscape->first_cover[LATER][a]++;
                landscape->first_cover[EARLIER][b]++;
                landscape->is_ordered = true;
            }
        }
    }
    return true;
}

static bool list_covers(struct landscape *landscape, struct limits *limits) {
    int m = landscape->form->cluster_count;
    if (!ALLOCATE(&landscape->arena, landscape->first_cover[EARLIER], m + 1) ||
        !ALLOCATE(&landscape->arena, landscape->first_cover[LATER], m + 1) ||
        !pass_over_covers(landscape, false, limits))
        return false;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int *first = landscape->first_cover[direction];
        for (int c = 0; c < m; c++)
            first[c + 1] += first[c];
        if (!ALLOCATE(&landscape->arena, landscape->covers[direction], first[m] + 1))
            return false;
    }
    return pass_over_covers(landscape, true, limits);
}

struct landscape *landscape_create(const struct form *form, struct limits *limits) {
    struct landscape *landscape = arena_owner(limits->budget, sizeof *landscape);
    if (!landscape)
        return NULL;
    landscape->form = form;
    landscape->matrix = form->cost;
    landscape->penalty = cost_min(form->ceiling, COST_INF / 2 / (form->length + 8));
    landscape->last = form->length - 1 - (form->problem->end != NONE);
    if (list_covers(landscape, limits) &&
        (landscape->neighbourhood = neighbourhood_create(form, limits))) {
        landscape->is_plain = form->n == form->length && !landscape->is_ordered;
        return landscape;
    }
    landscape_free(landscape);
    return NULL;
}

void landscape_free(struct landscape *landscape) {
    if (landscape)
        arena_owner_free(landscape->neighbourhood);
    arena_owner_free(landscape);
}
