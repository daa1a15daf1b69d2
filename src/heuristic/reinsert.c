/* Cheapest insertion, within the order. */
#include "heuristic/reinsert.h"

bool reinsertion_init(struct reinsertion *reinsertion, struct arena *arena,
                      const struct form *form) {
    reinsertion->form = form;
    return ALLOCATE(arena, reinsertion->route, form->length + 1) &&
           ALLOCATE(arena, reinsertion->detour, form->slots) &&
           ALLOCATE(arena, reinsertion->placed, form->words);
}

static cost_t arc_cost(const struct form *form, int from, int to) {
    return cost_min(form_cost(form, from, to), form->ceiling);
}

static void take_out_early(struct reinsertion *reinsertion) {
    const struct form *form = reinsertion->form;
    int first = reinsertion->length;
    bits_clear(reinsertion->placed, form->words);
    for (int i = reinsertion->length - 1; i >= 0; i--) {
        int slot = form->slot_of[reinsertion->route[i]];
        if (bits_meet(form_before(form, slot), reinsertion->placed, form->words))
            continue;
        bits_add(reinsertion->placed, slot);
        reinsertion->route[--first] = reinsertion->route[i];
    }
    reinsertion->length -= first;
    COPY(reinsertion->route, reinsertion->route + first, reinsertion->length);
    reinsertion->route[reinsertion->length] = 0;
}

/* The order is transitive, so the last predecessor comes before the first successor. */
static void put_in(struct reinsertion *reinsertion, int slot) {
    const struct form *form = reinsertion->form;
    int *route = reinsertion->route, place = 0, vertex = 0;
    cost_t least = COST_INF;
    for (int i = 0;
         i < reinsertion->length && !bits_has(form_after(form, slot), form->slot_of[route[i]]);
         i++) {
        if (bits_has(form_before(form, slot), form->slot_of[route[i]]))
            least = COST_INF;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            cost_t added = arc_cost(form, route[i], v) + arc_cost(form, v, route[i + 1]) -
                           arc_cost(form, route[i], route[i + 1]);
            if (added < least) {
                least = added;
                place = i + 1;
                vertex = v;
            }
        }
    }
    COPY(route + place + 1, route + place, ++reinsertion->length - place);
    route[place] = vertex;
    reinsertion->detour[slot] = least;
}

double reinsert_slots(struct reinsertion *reinsertion) {
    const struct form *form = reinsertion->form;
    double total = 0;
    ZERO(reinsertion->detour, form->slots);
    take_out_early(reinsertion);
    for (int slot = 1; slot < form->slots; slot++)
        if (!bits_has(reinsertion->placed, slot))
            put_in(reinsertion, slot);
    for (int i = 0; i < form->length; i++)
        total += (double)arc_cost(form, reinsertion->route[i], reinsertion->route[i + 1]);
    return total;
}
