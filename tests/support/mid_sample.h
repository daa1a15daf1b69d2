/* Seeded problems of 60 to 200 vertices, and drawings. They are too large to enumerate, and hard
 * enough that the first route is seldom the best, so a bound that is too high can show. */
#ifndef SUPPORT_MID_SAMPLE_H
#define SUPPORT_MID_SAMPLE_H

#include "pcbnb.h"

/* Consecutive seeds go through all kinds of problem, and `kind` gets the name. NULL on failure. */
pcbnb_problem *mid_sample(pcbnb_context *context, uint64_t seed, const char **kind);

#endif
