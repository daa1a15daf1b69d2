#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static pcbnb_context *_Atomic cancelled_context;
static volatile sig_atomic_t exit_status;

static void on_signal(int number) {
    if (exit_status != 0)
        _exit(128 + number);
    exit_status = 128 + number;
    pcbnb_context *context = cancelled_context;
    if (context)
        pcbnb_cancel(context);
}

void signals_cancel(pcbnb_context *context) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    cancelled_context = context;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* A closed pipe or a full quota is then a failed write, and the other outputs still work. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int signals_exit_status(void) {
    return exit_status;
}
