/* Follows routes and their prefixes through the normal form. */
#include "model/state.h"

#include "model/form.h"

int state_visits_left(const struct form *form, const word_t *state, const struct cluster *cluster) {
    int left = cluster->visits, end = cluster->first_slot + cluster->slots;
    for (int slot = bits_next(state, form->words, cluster->first_slot);
         left > 0 && slot >= 0 && slot < end; slot = bits_next(state, form->words, slot + 1))
        left--;
    return left;
}

void state_visit_optional(const struct form *form, word_t *state, int slot) {
    const struct cluster *cluster = form_cluster(form, slot);
    bits_add(state, slot);
    if (state_visits_left(form, state, cluster) == 0)
        bits_add_range(state, cluster->first_slot, cluster->first_slot + cluster->slots);
}

/* An open slot blocks all after it, so going along the order leaves few others to look at. */
void state_next_vertices(const struct form *form, const word_t *state, word_t *vertices) {
    int words = form->words;
    word_t open[MOST_SLOT_WORDS];
    bits_clear(vertices, bits_words(form->n));
    for (int w = 0; w < words; w++)
        open[w] = form->all[w] & ~state[w];
    for (int i = 0; i < words; i++) {
        for (int w = form->is_backward ? words - 1 - i : i; open[w];) {
            int slot = 64 * w + (form->is_backward ? highest_bit(open[w]) : lowest_bit(open[w]));
            open[w] &= ~bit(slot);
            if (form_is_ordered(form) && !bits_within(form_before(form, slot), state, words))
                continue;
            bits_add_range(vertices, form->first_vertex[slot], form->first_vertex[slot + 1]);
            for (int k = 0; k < words && form_is_ordered(form) && form->after; k++)
                open[k] &= ~form_after(form, slot)[k];
        }
    }
}

cost_t form_route_cost(const struct form *form, const int *route) {
    cost_t total = form->length > 1 ? form_arc_cost(form, route[form->length - 1], 0) : 0;
    for (int i = 1; i < form->length; i++)
        total = cost_add(total, form_arc_cost(form, route[i - 1], route[i]));
    return total;
}

bool form_is_live_route(const struct form *form, const int *route, word_t *slots, int *visits) {
    ZERO(slots, form->words);
    ZERO(visits, form->cluster_count);
    for (int i = 0; i < form->length; i++) {
        int slot = form->slot_of[route[i]];
        if (bits_has(slots, slot) || bits_meet(slots, form_after(form, slot), form->words) ||
            visits[form->cluster_of[slot]]++ == form_cluster(form, slot)->visits ||
            form_live_cost(form, route[i], route[(i + 1) % form->length]) == COST_INF)
            return false;
        bits_add(slots, slot);
    }
    return true;
}

/* A closed route of two vertices passes between them twice, but has their edge vertex once. */
static int add_edge_vertex(const struct form *form, int *route, int length, int to) {
    int edge = fixed_find(form->problem, form->original[route[length - 1]], to);
    if (edge != NONE && length < form->length &&
        (length < 2 || route[length - 2] != form->first_edge_vertex + edge))
        route[length++] = form->first_edge_vertex + edge;
    return length;
}

int form_translate(const struct form *form, const int *vertices, int count, int *route) {
    int length = 1;
    route[0] = 0;
    for (int i = 0; i < count; i++) {
        length = add_edge_vertex(form, route, length, vertices[i]);
        if (length == form->length || form->renumbered[vertices[i]] <= 0)
            return NONE;
        route[length++] = form->renumbered[vertices[i]];
    }
    bool is_whole = count + 1 == form->length - form->problem->fixed_count;
    return is_whole && form->problem->is_closed
               ? add_edge_vertex(form, route, length, form->original[0])
               : length;
}
