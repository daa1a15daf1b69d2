/* The core relaxation: relax, solve, put back, tighten. The core is a problem of its own, on the
 * clusters that matter most and on few pairs of the order, with the shortest paths through the
 * other clusters for costs. Each route of the whole passes through a route of the core that costs
 * no more, so the core's bounds hold for it. The core's routes, with the rest put back, are good
 * routes, and what is dear to put back joins the next core. */
#ifndef SOLVE_CORE_H
#define SOLVE_CORE_H

#include "base/archive.h"
#include "engine/step.h"
#include "heuristic/anneal.h"

struct core;

/* NULL at a limit, or if nearly all clusters matter. */
struct core *core_create(struct subproblem *subproblem, const struct tour_model *tour_model);

/* The same with a given set of slots to start from, which has the root and at least one more. */
struct core *core_create_on(struct subproblem *subproblem, const word_t *kept);
void core_free(struct core *core);

/* Goes on for about that much work, or until the present core is solved. */
struct step core_run(struct core *core, struct annealer *annealer, work_t work);

/* Whether the first core has had its chance to remove arcs from the whole. */
bool core_has_narrowed(const struct core *core);

/* Saves it, or loads it into NULL. */
bool core_archive(struct core **core, struct subproblem *subproblem, struct archive *archive);

#endif
