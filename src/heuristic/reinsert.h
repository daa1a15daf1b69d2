/* Makes a route from a sequence that may break the order. */
#ifndef HEURISTIC_REINSERT_H
#define HEURISTIC_REINSERT_H

#include "model/form.h"

/* For a form with no optional slots. */
struct reinsertion {
    const struct form *form;
    int *route, length; /* the caller fills in the sequence, from the depot */
    cost_t *detour;     /* by slot: what putting it in has cost, or 0 */
    word_t *placed;
};

bool reinsertion_init(struct reinsertion *reinsertion, struct arena *arena,
                      const struct form *form);

/* Takes out what comes too early, and puts each missing slot where it adds least. Returns the cost,
 * in which a missing arc counts as a costly one. */
double reinsert_slots(struct reinsertion *reinsertion);

#endif
