/* Simple reasons, in the arcs, why a problem has no route. */
#ifndef MODEL_OBSTACLE_H
#define MODEL_OBSTACLE_H

#include "model/plan.h"

/* Whether some vertex or cluster that every route must enter or leave has no arc for it. If so, the
 * plan's obstacle says which. O(n) unless many arcs are missing. */
bool find_missing_arc(struct plan *plan);

#endif
