/* Which slots a prefix may visit next. */
#include "model/state.h"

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
    word_t open[(PCBNB_MAX_VERTICES + 2) / 64 + 1];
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
