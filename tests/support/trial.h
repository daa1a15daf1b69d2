/* Runs the solver on samples, for the tests and the soak alike. Each trial returns NULL if the
 * answer is right, and else what is wrong. */
#ifndef SUPPORT_TRIAL_H
#define SUPPORT_TRIAL_H

#include "support/sample.h"

struct recipe {
    const char *algorithm, *bound;
    int threads;
    bool proves; /* it also writes a proof, which must be accepted */
};

/* An exact algorithm must also prove its answer. */
const char *trial_solve(const struct sample *sample, struct recipe recipe, pcbnb_cost optimum);

/* The optimum of a medium sample, by the dynamic programme with no bound. */
pcbnb_cost trial_reference(const struct sample *sample);

/* The heuristic hides a search that prunes wrongly, by finding the optimum first. So this takes its
 * route away, and hands the subproblem from method to method at random, ending with the given
 * engine. For half the samples it also has a proof checked. */
enum finisher { FINISH_DP, FINISH_TWO_SIDED, FINISH_BNB, FINISH_CUT, FINISHERS };

const char *trial_hand_over(const struct sample *sample, enum finisher finisher, int threads,
                            pcbnb_cost optimum);

struct rig;

/* Closes a rig that has searched all of the sample, checks its proof if it has a log, and returns
 * the first thing that is wrong. */
const char *trial_close(struct rig *rig, const struct sample *sample, pcbnb_cost optimum,
                        const char *fault);

#endif
