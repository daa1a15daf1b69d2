/* Which method works next on a task. */
#ifndef SOLVE_POLICY_H
#define SOLVE_POLICY_H

#include "model/task.h"
#include "solve/settings.h"

struct policy;

/* Finds a first route and bound. NULL at a limit. */
struct policy *policy_create(struct task *task, const struct settings *settings);
void policy_free(struct policy *policy);
/* Goes on until the task is over or about that much more work is done. False if it ends sooner,
 * because no method that the settings allow can go on: for all but the heuristic, for lack of
 * memory. */
bool policy_run(struct policy *policy, work_t work);

#endif
