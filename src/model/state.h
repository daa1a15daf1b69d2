/* A state is the set of slots that a prefix has closed: those it has visited, and all slots of each
 * cluster whose visits are complete. The empty prefix has only the depot. */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include "model/form.h"

/* The visits that the cluster still needs. */
int state_visits_left(const struct form *form, const word_t *state, const struct cluster *cluster);

void state_visit_optional(const struct form *form, word_t *state, int slot);

static inline void state_visit(const struct form *form, word_t *state, int slot) {
    if (form_is_optional(form, slot))
        state_visit_optional(form, state, slot);
    else
        bits_add(state, slot);
}

static inline bool state_allows(const struct form *form, const word_t *state, int slot) {
    return !bits_has(state, slot) &&
           (!form_is_ordered(form) || bits_within(form_before(form, slot), state, form->words));
}

/* Sets `vertices` to those that may come next. */
void state_next_vertices(const struct form *form, const word_t *state, word_t *vertices);

#endif
