/* Draws a stricter order that a route satisfies. */
#include "heuristic/restrict.h"

enum { MOST_CHAINS = 6 };

bool restriction_init(struct restriction *restriction, struct arena *arena,
                      const struct form *form) {
    restriction->form = *form;
    restriction->form.order_stride = form->words;
    restriction->form.after = form_is_ordered(form) ? form->after : NULL;
    return ALLOCATE(arena, restriction->form.before, cell(form->slots, form->words, 0)) &&
           ALLOCATE(arena, restriction->route, form->length) &&
           ALLOCATE(arena, restriction->passed, MOST_CHAINS * form->words);
}

void restriction_draw(struct restriction *restriction, const struct form *form,
                      struct random *random) {
    int words = form->words, chains = 2 + random_below(random, MOST_CHAINS - 1), chain = 0;
    int piece = 2 + random_below(random, 1 + form->length / chains);
    int free_from = random_below(random, form->length), free_count = random_below(random, 20);
    ZERO(restriction->passed, MOST_CHAINS * words);
    for (int slot = 0; slot < form->slots; slot++)
        bits_copy(restriction->form.before + cell(slot, words, 0), form_before(form, slot), words);
    for (int i = 1; i < form->length; i++) {
        int slot = form->slot_of[restriction->route[i]];
        chain = random_below(random, piece) == 0 ? (chain + 1) % chains : chain;
        bool is_free = (i >= free_from && i < free_from + free_count) ||
                       random_below(random, form->length) < 4;
        if (is_free || form_is_optional(form, slot))
            continue;
        word_t *passed = restriction->passed + cell(chain, words, 0);
        bits_unite(restriction->form.before + cell(slot, words, 0), passed, words);
        bits_add(passed, slot);
    }
}
