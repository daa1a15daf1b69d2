/* Shortest paths through skipped slots. Between two kept slots a route passes only through skipped
 * ones, so it costs no less than such a path, whether or not the costs are metric. The normal form
 * has no negative costs, so the paths exist. */
#ifndef BOUND_SHORTCUTS_H
#define BOUND_SHORTCUTS_H

#include "base/minplus.h"
#include "base/team.h"
#include "model/subproblem.h"

/* By how many bits costs must be rounded down, for all routes of interest to fit narrow lanes. */
int shortcut_shift(const struct subproblem *subproblem);

/* Sets `paths`, in the arena, to the distances between all vertices over live arcs, rounded down by
 * `shift` bits. The depot is always kept. False at a limit. */
bool find_shortcuts(struct lanes *paths, struct arena *arena, struct subproblem *subproblem,
                    const word_t *kept, int shift);

static inline work_t shortcut_work(const struct form *form) {
    return (0.04 * form->n + 8) * form->n * form->n;
}

#endif
