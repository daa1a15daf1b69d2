/* Follows a solve: prints its progress, and saves its routes. A thread of its own writes the
 * routes, so the search never waits for the disk, and answers SIGUSR1, however busy the search is.
 */
#ifndef CLI_MONITOR_H
#define CLI_MONITOR_H

#include "cli/progress.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

struct monitor {
    pthread_t thread;
    sem_t wake;
    bool has_thread;
    atomic_bool is_asked, is_closing;

    pthread_mutex_t lock; /* for these two */
    struct progress progress;
    pcbnb_result *unsaved; /* only the newest route is worth writing */

    pthread_mutex_t saving; /* for the rest */
    pcbnb_context *context; /* the solve's own is busy */
    const pcbnb_problem *problem;
    const char *output; /* or NULL */
    bool has_failed;    /* to save the last time */
};

/* False with no memory. Without a thread, the callbacks do its work. */
bool monitor_open(struct monitor *monitor, const char *output, bool is_quiet);
void monitor_close(struct monitor *monitor);

/* Begins a new progress table, whose times count from `started`. */
void monitor_begin(struct monitor *monitor, double started);

/* Sets the context's callbacks, for a solve of this problem. */
void monitor_attach(struct monitor *monitor, pcbnb_context *context, const pcbnb_problem *problem);

/* Saves the final route, if there is a result, and lets go of the problem. False if that failed. */
bool monitor_finish(struct monitor *monitor, const pcbnb_result *result);

/* For a line of progress. Safe in a signal handler. */
void monitor_ask(struct monitor *monitor);

#endif
