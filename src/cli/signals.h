/* SIGINT, SIGTERM, SIGHUP and SIGXCPU cancel the context, and SIGUSR1 asks for a line of progress.
 * Only a second Ctrl-C ends the process at once. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include "cli/monitor.h"

void signals_watch(pcbnb_context *context, struct monitor *monitor);

/* Before those two are freed. */
void signals_forget(void);

/* 128 plus the first signal that came, or 0. */
int signals_exit_status(void);

#endif
