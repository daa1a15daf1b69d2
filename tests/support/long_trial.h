/* Trials of saving, loading and splitting a search. The heuristic would hide a node that was lost,
 * so these searches get no route from it. Each returns NULL if the answer is right. */
#ifndef SUPPORT_LONG_TRIAL_H
#define SUPPORT_LONG_TRIAL_H

#include "base/limits.h"
#include "support/trial.h"

/* Stops the search again and again, and moves its state to a new one on other threads. `arm` must
 * make the limits stop at that poll from now; without it the search moves between steps only. */
typedef void stop_setter(struct limits *limits, long poll);
const char *trial_move(const struct sample *sample, struct recipe recipe, stop_setter *arm,
                       pcbnb_cost optimum);

/* Shares out the tree of cuts, or else halves the order, and solves each part with nothing shared.
 */
const char *trial_divide(const struct sample *sample, struct recipe recipe, int parts,
                         pcbnb_cost optimum);

#endif
