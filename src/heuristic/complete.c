/* Cheapest insertion, within the order. */
#include "heuristic/complete.h"

bool completion_init(struct completion *completion, struct arena *arena, const struct form *form) {
    completion->form = form;
    return ALLOCATE(arena, completion->route, form->length + 1) &&
           ALLOCATE(arena, completion->detour, form->slots) &&
           ALLOCATE(arena, completion->overtaken, form->slots) &&
           ALLOCATE(arena, completion->placed, form->words);
}

static cost_t arc_cost(const struct form *form, int from, int to) {
    return cost_min(form_cost(form, from, to), form->ceiling);
}

static void take_out_early(struct completion *completion) {
    const struct form *form = completion->form;
    int first = completion->length;
    bits_clear(completion->placed, form->words);
    for (int i = completion->length - 1; i >= 0; i--) {
        int slot = form->slot_of[completion->route[i]];
        FOR_EACH_BIT (earlier, form_before(form, slot), form->words)
            if (bits_has(completion->placed, earlier))
                completion->overtaken[slot] = earlier;
        if (completion->overtaken[slot] != NONE)
            continue;
        bits_add(completion->placed, slot);
        completion->route[--first] = completion->route[i];
    }
    completion->length -= first;
    COPY(completion->route, completion->route + first, completion->length);
    completion->route[completion->length] = 0;
}

/* The order is transitive, so the last predecessor comes before the first successor. */
static void put_in(struct completion *completion, int slot) {
    const struct form *form = completion->form;
    int *route = completion->route, place = 0, vertex = 0;
    cost_t least = COST_INF;
    for (int i = 0;
         i < completion->length && !bits_has(form_after(form, slot), form->slot_of[route[i]]);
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
    COPY(route + place + 1, route + place, ++completion->length - place);
    route[place] = vertex;
    completion->detour[slot] = least;
}

double complete_route(struct completion *completion) {
    const struct form *form = completion->form;
    double total = 0;
    for (int slot = 0; slot < form->slots; slot++) {
        completion->detour[slot] = 0;
        completion->overtaken[slot] = NONE;
    }
    take_out_early(completion);
    for (int slot = 1; slot < form->slots; slot++)
        if (!bits_has(completion->placed, slot))
            put_in(completion, slot);
    for (int i = 0; i < form->length; i++)
        total += (double)arc_cost(form, completion->route[i], completion->route[i + 1]);
    return total;
}
