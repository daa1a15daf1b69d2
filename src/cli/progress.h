/* The progress table on standard error. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "pcbnb.h"

#include <stdbool.h>

struct progress {
    const pcbnb_problem *problem;
    double reading_seconds;
    bool is_terminal, has_bar;
    int rows;
    double row_at, bar_at;
    pcbnb_cost cost, bound; /* in the last row */
};

/* A pcbnb_result_callback, whose user is the progress. It prints few rows, and fewer as time
 * passes. */
void progress_update(const pcbnb_result *state, void *user);

void progress_finish(struct progress *progress, const pcbnb_result *result);

#endif
