/* The progress table on standard error. It fits 80 columns. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "cli/print.h"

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

void progress_begin(struct progress *progress, double started, bool is_terminal);

/* Notes the state. Unless it is quiet it prints few rows, and fewer as time passes. */
void progress_update(struct progress *progress, const pcbnb_problem *problem,
                     const pcbnb_result *state);
void progress_finish(struct progress *progress, const pcbnb_problem *problem,
                     const pcbnb_result *result);

/* A row for the last state, now. */
void progress_print(struct progress *progress);

#endif
