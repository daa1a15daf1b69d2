/* Which method works next on a subproblem. */
#ifndef SOLVE_POLICY_H
#define SOLVE_POLICY_H

#include "engine/cut/cut_search.h"
#include "model/subproblem.h"
#include "solve/settings.h"

struct policy;

/* Finds a first route and bound. NULL at a limit. */
struct policy *policy_create(struct subproblem *subproblem, const struct settings *settings);
void policy_free(struct policy *policy);
/* Goes on until the subproblem is over or about that much more work is done. False if it ends
 * sooner, because no method that the settings allow can go on: for all but the heuristic, for lack
 * of memory. */
bool policy_run(struct policy *policy, work_t work);

/* Saves the state of all methods, or loads it into a new policy. Of the searches, any deal but the
 * whole saves only its share of the tree. False at a limit, or for damage. */
bool policy_archive(struct policy *policy, struct shard shard, struct archive *archive);

#define WHOLE_SHARD ((struct shard){.count = 1})
#define HALF_SHARD ((struct shard){.count = 1, .is_for_half = true})

#endif
