/* The threads of one solve. They start when first needed and sleep between jobs. */
#ifndef BASE_TEAM_H
#define BASE_TEAM_H

#include "base/memory.h"

struct team;

typedef void team_job(void *context, int worker);

struct team *team_create(struct budget *budget, int size);
void team_free(struct team *team);

/* The size that was asked for: every worker's number is below it. */
int team_size(const struct team *team);

/* Starts the threads, and returns how many workers a job will have. If the system refuses a
 * thread, the team makes do with fewer. */
int team_start(struct team *team);

/* Runs the job once on each worker, with the caller as worker 0, and waits for all of them. */
void team_run(struct team *team, team_job *job, void *context);

/* The same for a job that shares out its own work, and is not worth waking anyone for if small. */
void team_run_if(bool is_large, struct team *team, team_job *job, void *context);

/* Starts a serial job on the last of so many workers. Until it ends, other jobs have only the
 * workers before that one. False, with nothing started, if there are not two. */
bool team_start_aside(struct team *team, int workers, void (*job)(void *context), void *context);
bool team_has_job_aside(const struct team *team);
void team_wait_aside(struct team *team);

/* For the job that runs aside, or else for worker 0: runs a job that shares out its own work, as
 * its worker 0, together with any workers that call team_help meanwhile. It waits only for those
 * that have come. */
void team_share_job(struct team *team, team_job *job, void *context);

/* Joins the shared job that is under way. False, and quick, if there is none. */
bool team_help(struct team *team, int worker);

/* A worker counts as working on the bound while it is in a job, but for the time between these two
 * calls. It leaves to look for routes, or to wait. */
void team_leave_bound(struct team *team);
void team_join_bound(struct team *team);

/* Between jobs, and with none aside: the time so far in which two or more have worked on the bound.
 */
double team_parallel_seconds(const struct team *team);

#endif
