/* The callbacks of a solve, and the thread behind them. */
#include "cli/monitor.h"

#include "cli/print.h"

#include <signal.h>
#include <unistd.h>

enum { STACK_BYTES = 512 * 1024 }; /* the default would count against a small ulimit -v */

/* The caller holds `saving`. */
static void save(struct monitor *monitor, const pcbnb_result *result) {
    bool has_failed = pcbnb_write_tour(monitor->context, monitor->problem, result, monitor->output);
    if (has_failed && !monitor->has_failed)
        complain("%s", pcbnb_message(monitor->context));
    monitor->has_failed = has_failed;
}

static pcbnb_result *exchange_unsaved(struct monitor *monitor, pcbnb_result *newer) {
    pthread_mutex_lock(&monitor->lock);
    pcbnb_result *older = monitor->unsaved;
    monitor->unsaved = newer;
    pthread_mutex_unlock(&monitor->lock);
    return older;
}

static void catch_up(struct monitor *monitor) {
    if (atomic_exchange(&monitor->is_asked, false)) {
        pthread_mutex_lock(&monitor->lock);
        progress_print(&monitor->progress);
        pthread_mutex_unlock(&monitor->lock);
    }
    pthread_mutex_lock(&monitor->saving);
    pcbnb_result *route = exchange_unsaved(monitor, NULL);
    if (route)
        save(monitor, route);
    pcbnb_result_free(route);
    pthread_mutex_unlock(&monitor->saving);
}

static void *serve(void *argument) {
    struct monitor *monitor = argument;
    while (!monitor->is_closing) {
        sem_wait(&monitor->wake);
        catch_up(monitor);
    }
    return NULL;
}

bool monitor_open(struct monitor *monitor, const char *output, bool is_quiet) {
    *monitor = (struct monitor){.lock = PTHREAD_MUTEX_INITIALIZER,
                                .saving = PTHREAD_MUTEX_INITIALIZER,
                                .progress = {.is_quiet = is_quiet},
                                .context = pcbnb_context_new(),
                                .output = output};
    pthread_attr_t attributes;
    if (!monitor->context || sem_init(&monitor->wake, 0, 0) != 0 ||
        pthread_attr_init(&attributes) != 0)
        return monitor->context;
    /* The thread inherits this mask, so handlers run only on the main one. */
    sigset_t all, saved;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    monitor->has_thread = pthread_create(&monitor->thread, &attributes, serve, monitor) == 0;
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    pthread_attr_destroy(&attributes);
    return true;
}

void monitor_close(struct monitor *monitor) {
    if (monitor->has_thread) {
        monitor->is_closing = true;
        sem_post(&monitor->wake);
        pthread_join(monitor->thread, NULL);
    }
    pcbnb_context_free(monitor->context);
}

void monitor_ask(struct monitor *monitor) {
    monitor->is_asked = true;
    if (monitor->has_thread)
        sem_post(&monitor->wake);
}

void monitor_begin(struct monitor *monitor, double started) {
    pthread_mutex_lock(&monitor->lock);
    progress_begin(&monitor->progress, started, isatty(STDERR_FILENO));
    pthread_mutex_unlock(&monitor->lock);
}

static void on_progress(const pcbnb_result *state, void *user) {
    struct monitor *monitor = user;
    pthread_mutex_lock(&monitor->lock);
    progress_update(&monitor->progress, monitor->problem, state);
    pthread_mutex_unlock(&monitor->lock);
    if (!monitor->has_thread)
        catch_up(monitor);
}

static void on_route(const pcbnb_result *state, void *user) {
    struct monitor *monitor = user;
    pcbnb_result_free(exchange_unsaved(monitor, pcbnb_result_copy(state)));
    if (monitor->has_thread)
        sem_post(&monitor->wake);
    else
        catch_up(monitor);
}

void monitor_attach(struct monitor *monitor, pcbnb_context *context, const pcbnb_problem *problem) {
    monitor->problem = problem;
    pcbnb_on_progress(context, on_progress, monitor);
    /* A stream cannot be replaced, so it gets only the final route. */
    pcbnb_on_route(context, monitor->output && !pcbnb_is_stream(monitor->output) ? on_route : NULL,
                   monitor);
}

bool monitor_finish(struct monitor *monitor, const pcbnb_result *result) {
    pthread_mutex_lock(&monitor->lock);
    if (result)
        progress_finish(&monitor->progress, monitor->problem, result);
    pthread_mutex_unlock(&monitor->lock);
    pthread_mutex_lock(&monitor->saving);
    pcbnb_result *unsaved = exchange_unsaved(monitor, NULL);
    const pcbnb_result *last = result ? result : unsaved;
    if (last && monitor->output && pcbnb_result_length(last) > 0)
        save(monitor, last);
    pcbnb_result_free(unsaved);
    bool is_saved = !monitor->has_failed;
    pthread_mutex_unlock(&monitor->saving);
    return is_saved;
}
