/* Samples the detours through a slot, on ways to its neighbours. */
#include "heuristic/detours.h"

#define SMALL_DETOUR 0.07 /* of a typical arc, on average. Sheets' outlines come to about 0.03. */

enum { SAMPLES = 24, MOST_COVERS = 4 };

/* In the direction that the order allows, or -1 if an arc is missing. */
static double detour(const struct form *form, int slot, int witness, int far) {
    bool leaves = !bits_has(form_before(form, form->slot_of[witness]), slot);
    int from = leaves ? witness : far, to = leaves ? far : witness;
    cost_t least = COST_INF;
    for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
        least = cost_min(least, cost_add(form_cost(form, from, v), form_cost(form, v, to)));
    return least == COST_INF || form_cost(form, from, to) == COST_INF
               ? -1
               : (double)cost_max(least - form_cost(form, from, to), 0);
}

static bool is_on_way_to(const struct form *form, int witness, int slot, double typical) {
    struct random random = {(uint64_t)slot};
    double total = 0, allowance = SMALL_DETOUR * typical;
    int count = 0;
    for (int i = 0; i < SAMPLES && total <= allowance * SAMPLES; i++) {
        int vertex =
            form->first_vertex[witness] + random_below(&random, form_slot_size(form, witness));
        double extra = detour(form, slot, vertex, random_below(&random, form->n));
        total += extra > 0 ? extra : 0;
        count += extra >= 0;
    }
    return 2 * count >= SAMPLES && total <= allowance * count;
}

static bool lies_on_a_way(const struct tour_model *model, const word_t *kept, int slot,
                          double typical) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int tried = 0;
        FOR_EACH_COVER(cover, model, direction, slot)
        if (tried++ < MOST_COVERS && bits_has(kept, *cover) &&
            is_on_way_to(model->form, *cover, slot, typical))
            return true;
    }
    for (const struct near *near = model->neighbourhood->near[slot]; near->slot != NONE; near++)
        if (near->slot > 0 && bits_has(kept, near->slot) &&
            is_on_way_to(model->form, near->slot, slot, typical))
            return true;
    return false;
}

int remove_cheap_detours(const struct tour_model *model, word_t *kept, double typical,
                         struct limits *limits) {
    int removed = 0;
    for (int slot = model->last; slot > 0 && !limits_reached(limits); slot--) {
        if (form_slot_size(model->form, slot) > 1 && lies_on_a_way(model, kept, slot, typical)) {
            bits_remove(kept, slot);
            removed++;
        }
    }
    return removed;
}
