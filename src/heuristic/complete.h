/* Makes a route from a sequence that leaves out some slots, and may break the order. */
#ifndef HEURISTIC_COMPLETE_H
#define HEURISTIC_COMPLETE_H

#include "model/form.h"

/* For a form with no optional slots. */
struct completion {
    const struct form *form;
    int *route, length; /* the caller fills in the sequence, from the root */
    cost_t *detour;     /* by slot: what putting it in has cost, or 0 */
    int *overtaken;     /* by slot: one that it was wrongly ahead of, or NONE */
    word_t *placed;
};

bool completion_init(struct completion *completion, struct arena *arena, const struct form *form);

/* Takes out what comes too early, and puts each missing slot where it adds least. Returns the cost,
 * in which a missing arc counts as a dear one. */
double complete_route(struct completion *completion);

#endif
