/* Samples the detours through a slot, on ways to its neighbours. */
#include "heuristic/shields.h"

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

static bool shields(const struct form *form, int witness, int slot, double typical) {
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

static bool is_shielded(const struct landscape *landscape, const word_t *kept, int slot,
                        double typical) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int tried = 0;
        FOR_EACH_COVER(cover, landscape, direction, slot)
        if (tried++ < MOST_COVERS && bits_has(kept, *cover) &&
            shields(landscape->form, *cover, slot, typical))
            return true;
    }
    for (const struct near *near = landscape->neighbourhood->near[slot]; near->slot != NONE; near++)
        if (near->slot > 0 && bits_has(kept, near->slot) &&
            shields(landscape->form, near->slot, slot, typical))
            return true;
    return false;
}

int remove_shielded(const struct landscape *landscape, word_t *kept, double typical,
                    struct limits *limits) {
    int removed = 0;
    for (int slot = landscape->last; slot > 0 && !limits_reached(limits); slot--) {
        if (form_slot_size(landscape->form, slot) > 1 &&
            is_shielded(landscape, kept, slot, typical)) {
            bits_remove(kept, slot);
            removed++;
        }
    }
    return removed;
}
