/* Which method works next on a task. */
#ifndef SOLVE_POLICY_H
#define SOLVE_POLICY_H

#include "model/task.h"
#include "solve/settings.h"

/* Works until the task is over or about that much work is done. False if it ends sooner, because
 * no method that the settings allow can go on: for all but the heuristic, for lack of memory. */
bool policy_run(struct task *task, const struct settings *settings, work_t allowance);

#endif
