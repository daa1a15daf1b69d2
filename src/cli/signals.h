/* The first SIGINT or SIGTERM cancels the context, and a second ends the process at once. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include "pcbnb.h"

/* NULL stops the cancelling, before the context is freed. */
void signals_cancel(pcbnb_context *context);

/* 128 plus the signal that came, or 0. */
int signals_exit_status(void);

#endif
