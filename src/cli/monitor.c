/* Follows a solve: the progress table, the callbacks, and the thread behind them. */
#include "cli/command.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define ROW_FORMAT "%-9.9s %8s %7s %7s %13s %13s %8s %7s\n"
#define BAR_SECONDS 0.1
enum { COST_WIDTH = 13, BAR_WIDTH = 40, ROWS_PER_HEADER = 40 };

/* At most six digits and a letter. */
static struct figure count_figure(uint64_t count, uint64_t base, const char *units) {
    struct figure figure;
    for (; count >= 1000000; count /= base)
        units++;
    snprintf(figure.text, sizeof figure.text, "%" PRIu64 "%.*s", count, *units != ' ', units);
    return figure;
}

static struct figure narrow_cost(const pcbnb_problem *problem, pcbnb_cost cost) {
    struct figure figure = cost_figure(problem, cost, "-");
    if (strlen(figure.text) > COST_WIDTH)
        snprintf(figure.text, sizeof figure.text, "%.7g", strtod(figure.text, NULL));
    return figure;
}

/* A row for the last state, now. */
static void progress_print(struct progress *progress) {
    char seconds[24];
    progress->row_at = pcbnb_clock() - progress->started;
    snprintf(seconds, sizeof seconds, "%.*f", progress->row_at < 1e4 ? 2 : 0, progress->row_at);
    if (progress->has_bar)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 20, "");
    progress->has_bar = progress->has_news = false;
    if (progress->rows++ % ROWS_PER_HEADER == 0)
        fprintf(stderr, ROW_FORMAT, "event", "seconds", "nodes", "open", "bound", "best", "gap",
                "memory");
    fprintf(stderr, ROW_FORMAT, progress->event, seconds,
            count_figure(progress->nodes, 1000, " kMGTP").text,
            count_figure(progress->open, 1000, " kMGTP").text, progress->bound_text.text,
            progress->cost_text.text, progress->gap_text.text,
            count_figure(progress->memory >> 20, 1024, "MGTP").text);
}

static void print_bar(struct progress *progress, double fraction) {
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < fraction * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\rlayers    [%s] %3.0f%%", bar, 100 * fraction);
    progress->has_bar = true;
}

static void note(struct progress *progress, const pcbnb_problem *problem,
                 const pcbnb_result *state) {
    snprintf(progress->event, sizeof progress->event, "%s", pcbnb_result_event(state));
    progress->nodes = pcbnb_result_nodes(state);
    progress->open = pcbnb_result_open(state);
    progress->memory = pcbnb_result_memory(state);
    if (pcbnb_result_cost(state) == progress->cost && pcbnb_result_bound(state) == progress->bound)
        return;
    progress->has_news = true;
    progress->cost_text = narrow_cost(problem, progress->cost = pcbnb_result_cost(state));
    progress->bound_text = narrow_cost(problem, progress->bound = pcbnb_result_bound(state));
    progress->gap_text = gap_figure(state);
}

/* Notes the state. Unless it is quiet it prints few rows, and fewer as time passes. */
static void progress_update(struct progress *progress, const pcbnb_problem *problem,
                            const pcbnb_result *state) {
    note(progress, problem, state);
    if (progress->is_quiet)
        return;
    double now = pcbnb_clock() - progress->started;
    double pause = progress->has_news ? fmin(0.05 + now / 4, 30) : fmin(5 + now / 2, 300);
    if (progress->rows == 0 ? pcbnb_result_length(state) > 0 || now > 1
                            : now - progress->row_at >= pause) {
        progress_print(progress);
    } else if (progress->is_terminal && pcbnb_result_fraction(state) >= 0 &&
               now - progress->bar_at >= BAR_SECONDS) {
        progress->bar_at = now;
        print_bar(progress, pcbnb_result_fraction(state));
    }
}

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
    monitor->progress = (struct progress){.is_quiet = monitor->progress.is_quiet,
                                          .is_terminal = isatty(STDERR_FILENO),
                                          .started = started,
                                          .event = "start",
                                          .cost = PCBNB_INFINITY,
                                          .bound = PCBNB_NO_BOUND,
                                          .cost_text = {"-"},
                                          .bound_text = {"-"},
                                          .gap_text = {"-"}};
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
        note(&monitor->progress, monitor->problem, result);
    if (result && !monitor->progress.is_quiet)
        progress_print(&monitor->progress);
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
