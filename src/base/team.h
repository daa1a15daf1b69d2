/* The threads of one solve. They start when first needed, and sleep while there is no job. Any
 * thread may run a job, also within another. Whichever threads are free then join it. */
#ifndef BASE_TEAM_H
#define BASE_TEAM_H

#include "base/memory.h"

struct team;

/* It shares out its own work. Workers are numbered as they join, and one that returns has found
 * nothing left to take. It must be finished even if no one joins. */
typedef void team_job(void *context, int worker);

struct team *team_create(struct budget *budget, int size);
void team_free(struct team *team);

/* Every worker's number is below it. If the system refuses a thread, fewer come. */
int team_size(const struct team *team);

/* Runs the job with the caller as worker 0, and waits for those that have joined. One that is not
 * large is not worth waking anyone for. */
void team_run_if(bool is_large, struct team *team, team_job *job, void *context);

/* The same for a short job that a serial method waits for. Threads leave other jobs for it. */
void team_run_urgent(struct team *team, team_job *job, void *context);

/* For a worker between two pieces of its job: joins an urgent one. With none open it is quick. */
void team_help(struct team *team);

/* For a worker with nothing to do: sleeps until the condition holds, but joins urgent jobs. Whoever
 * may have made it hold calls team_wake. */
void team_wait(struct team *team, bool (*condition)(void *context), void *context);
void team_wake(struct team *team);

/* Gives the job to a thread that has none, and returns at once. False if there is no such thread.
 */
bool team_spawn(struct team *team, team_job *job, void *context);

/* A thread counts as working on the bound unless it sleeps, or is between these two calls. It
 * leaves to look for routes. */
void team_leave_bound(struct team *team);
void team_join_bound(struct team *team);

/* The time so far in which two or more have worked on the bound. */
double team_parallel_seconds(struct team *team);

/* Calls `body` for each item, on whichever threads are free. With no team, only on the caller's. */
void team_for(struct team *team, int count, void (*body)(void *context, int item, int worker),
              void *context);

/* A job of many short phases, each of which must end before the next begins. */
struct phases {
    int count, chunks; /* each phase has the same number of chunks */
    int workers;       /* at most; they wait by spinning */
    void (*run)(void *context, int phase, int chunk, int worker);
    void *context;
};

/* Chunks go to whichever worker is free, so one that is held up delays only its own chunk. */
void team_run_phases(struct team *team, struct phases phases);

/* The first of `count` items that belongs to a chunk. */
static inline int chunk_start(int count, int chunk, int chunks) {
    return (int)((long long)count * chunk / chunks);
}

#endif
