/* Runs the tasks of one subproblem. The one that is furthest behind its share takes a step. With
 * several threads, serial tasks get one each in the order of their turns, until a task comes that
 * can use all the rest. That one yields whenever a serial step ends. */
#ifndef SOLVE_SCHEDULER_H
#define SOLVE_SCHEDULER_H

#include "bound/completion.h"
#include "solve/strategy.h"

/* What the scheduler keeps for a task. */
struct task_record {
    struct scheduler *scheduler;
    bool has_view;
    word_t *removed;   /* of the view, if it has its own */
    bool is_busy;      /* in a call, on some thread */
    double since;      /* when its step began, or 0 between steps */
    work_t work, turn; /* of that step */
};

struct scheduler {
    struct arena arena;
    struct situation now;
    struct task_record records[METHOD_COUNT];
    struct annealers *annealers;
    work_t longest_step; /* of the tree: INFINITY, unless the caller lowers it */

    /* The rest is for scheduler_run. A runner is a thread that takes steps. */
    pthread_mutex_t lock; /* for all but the state and the view of a busy task */
    pthread_cond_t changed;
    work_t allowance;
    atomic_bool has_news; /* a serial step has ended */
    int runners;
    atomic_int paused_runners;
    uint64_t pauses;
    struct pause pause; /* for the views. It waits for all runners. */
};

/* For a form of two vertices or more. It finds a first route and bound. NULL at a limit. */
struct scheduler *scheduler_create(struct subproblem *subproblem, const struct settings *settings);
void scheduler_free(struct scheduler *scheduler);

/* Goes on until the subproblem is over or about that much more work is done. False if it ends
 * sooner, because no method that the settings allow can go on: for all but the heuristic, for lack
 * of memory. */
bool scheduler_run(struct scheduler *scheduler, work_t work);

/* These two are for the time between runs. One step of a method, whatever the strategy says. */
struct step scheduler_step(struct scheduler *scheduler, enum method_id id, work_t work);

/* The latest, which last until the next step. */
struct completion_bounds scheduler_bounds(struct scheduler *scheduler);

/* From views.c. Each call of a method lies between these two. The first brings the task's view up
 * to date, and is false with no memory. The second takes over its removals and snapshots. */
bool view_open(struct scheduler *scheduler, enum method_id id);
void view_close(struct scheduler *scheduler, enum method_id id);

void snapshots_release(struct snapshots *snapshots);

/* From checkpoint/state.c. Saves the state while no task is in the middle of a change, or loads
 * that of any release before the first run. False at a limit, or for damage. */
bool scheduler_archive(struct scheduler *scheduler, struct shard shard, struct archive *archive);

#define WORK_PER_SECOND 1e9 /* to charge for a step that is cut short */

#endif
