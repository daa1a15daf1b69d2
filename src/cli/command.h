/* What the files of the command share. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/options.h"
#include "pcbnb.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* Text that is safe for a terminal and for JSON. */

/* Replaces each control character with a question mark. */
void mask_controls(char *text);

/* Prints "pcbnb: message", with no control characters. Returns false. */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints likewise, and keeps the message for the JSON. Only one thread may do so at a time. */
void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints the member "notices", after a comma. */
void print_notices(void);

/* Forgets all but the first `count` notices. */
void keep_notices(size_t count);
size_t notice_count(void);

/* Returned by value, so that it can stand in the arguments of printf. */
struct figure {
    char text[PCBNB_COST_TEXT];
};

/* `unknown` stands for an infinite one. */
struct figure cost_figure(const pcbnb_problem *problem, pcbnb_cost cost, const char *unknown);
struct figure gap_figure(const pcbnb_result *result);

/* As a JSON string, on standard output. A byte that is not UTF-8, as in a path, becomes U+FFFD. */
void print_string(const char *text);

/* The table on standard error. It fits 80 columns. */
struct progress {
    bool is_quiet, is_terminal, has_bar;
    double started; /* on pcbnb_clock */
    int rows;
    double row_at, bar_at;

    /* The last state, printed or not. */
    char event[16];
    uint64_t nodes, open;
    size_t memory;
    pcbnb_cost cost, bound;
    struct figure cost_text, bound_text, gap_text;
    bool has_news; /* since the last row */
};

/* Follows a solve: prints its progress, and saves its routes. A thread of its own writes the
 * routes, so the search never waits for the disk, and answers SIGUSR1, however busy the search is.
 */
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

/* SIGINT, SIGTERM, SIGHUP and SIGXCPU cancel the context, and SIGUSR1 asks for a line of progress.
 * Only a second Ctrl-C ends the process at once. */
void signals_watch(pcbnb_context *context, struct monitor *monitor);

/* Before those two are freed. */
void signals_forget(void);

/* 128 plus the first signal that came, or 0. */
int signals_exit_status(void);

enum { EXIT_DONE = 0, EXIT_FILE = 1, EXIT_OPTIONS = 2, EXIT_NO_ROUTE = 3 };

/* One run of the command, and the file that it is at. */
struct command {
    struct options options;
    pcbnb_context *context;
    struct monitor monitor;
    const char *file;       /* NULL before the first */
    pcbnb_problem *problem; /* NULL until it is read */
    double started;         /* on that file */
    bool is_unsaved;        /* the last save of the checkpoint has failed */
};

static inline double elapsed(const struct command *command) {
    return pcbnb_clock() - command->started;
}

/* Reads the file, does the job that the options ask for, and returns the exit status. */
int run_file(struct command *command, const char *file);

/* What goes to standard output: a summary, a row in the table of several files, or JSON. Each
 * function returns the exit status. */

int report_result(const struct command *command, const pcbnb_result *result);

/* `reason` is NULL for a feasible route. */
int report_check(const struct command *command, pcbnb_cost cost, const char *reason);

/* Prints the context's message if there is an error. */
int report_error(const struct command *command, pcbnb_error error);
int report_message(const struct command *command, int status, const char *message);

/* Opens a check or a table of bounds: the JSON object, and the file's name if there are several. */
void report_opening(const struct command *command);
void report_closing(const struct command *command);

#endif
