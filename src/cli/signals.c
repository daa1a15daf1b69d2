/* The signal handlers. */
#include "cli/command.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

/* `timeout` signals the process and then its group. No hand presses Ctrl-C twice this quickly. */
#define ECHO_SECONDS 0.05

static pcbnb_context *_Atomic watched_context;
static struct monitor *_Atomic watched_monitor;
static volatile sig_atomic_t exit_status;
static _Atomic double interrupted_at;

static void on_stop(int number) {
    if (number == SIGINT && interrupted_at == 0)
        interrupted_at = pcbnb_clock();
    else if (number == SIGINT && pcbnb_clock() - interrupted_at > ECHO_SECONDS)
        _exit(128 + number);
    if (exit_status == 0)
        exit_status = 128 + number;
    pcbnb_context *context = watched_context;
    if (context)
        pcbnb_cancel(context);
}

static void on_question(int number) {
    int saved_errno = errno;
    struct monitor *monitor = watched_monitor;
    pcbnb_context *context = watched_context;
    (void)number;
    if (context)
        pcbnb_request_checkpoint(context);
    if (monitor)
        monitor_ask(monitor);
    errno = saved_errno;
}

static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

/* As nohup expects. */
static void handle_unless_ignored(int number, void (*handler)(int)) {
    struct sigaction old;
    if (sigaction(number, NULL, &old) != 0 || old.sa_handler != SIG_IGN)
        handle(number, handler);
}

void signals_watch(pcbnb_context *context, struct monitor *monitor) {
    watched_context = context;
    watched_monitor = monitor;
    handle(SIGINT, on_stop);
    handle(SIGTERM, on_stop);
    handle_unless_ignored(SIGHUP, on_stop);
    handle_unless_ignored(SIGXCPU, on_stop);
    handle_unless_ignored(SIGUSR1, on_question);
    /* A closed pipe or a full quota is then a failed write, and the other outputs still work. */
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
}

void signals_forget(void) {
    watched_context = NULL;
    watched_monitor = NULL;
}

int signals_exit_status(void) {
    return exit_status;
}
