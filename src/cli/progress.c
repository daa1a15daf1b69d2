/* Formats the rows of the progress table, and decides when to print one. */
#include "cli/progress.h"

#include "cli/print.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#define ROW_FORMAT "%-10s %8s %12s %10s %13s %13s %8s %8s\n"
#define BAR_SECONDS 0.1

enum { BAR_WIDTH = 40, ROWS_PER_HEADER = 40 };

static void print_row(struct progress *progress, const pcbnb_result *state) {
    char seconds[24], nodes[24], open[24], memory[24];
    progress->row_at = pcbnb_result_seconds(state);
    progress->cost = pcbnb_result_cost(state);
    progress->bound = pcbnb_result_bound(state);
    snprintf(seconds, sizeof seconds, "%.2f", progress->reading_seconds + progress->row_at);
    snprintf(nodes, sizeof nodes, "%" PRIu64, pcbnb_result_nodes(state));
    snprintf(open, sizeof open, "%" PRIu64, pcbnb_result_open(state));
    snprintf(memory, sizeof memory, "%zuM", pcbnb_result_memory(state) >> 20);
    if (progress->has_bar)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 20, "");
    progress->has_bar = false;
    if (progress->rows++ % ROWS_PER_HEADER == 0)
        fprintf(stderr, ROW_FORMAT, "event", "seconds", "nodes", "open", "bound", "best", "gap",
                "memory");
    fprintf(stderr, ROW_FORMAT, pcbnb_result_event(state), seconds, nodes, open,
            cost_figure(progress->problem, progress->bound, "-").text,
            cost_figure(progress->problem, progress->cost, "-").text, gap_figure(state).text,
            memory);
}

static void print_bar(struct progress *progress, double fraction) {
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < fraction * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\rlayers     [%s] %3.0f%%", bar, 100 * fraction);
    progress->has_bar = true;
}

void progress_update(const pcbnb_result *state, void *user) {
    struct progress *progress = user;
    double now = pcbnb_result_seconds(state);
    bool has_news =
        pcbnb_result_cost(state) != progress->cost || pcbnb_result_bound(state) != progress->bound;
    double pause = has_news ? fmin(0.05 + now / 4, 30) : fmin(5 + now / 2, 300);
    if (progress->rows == 0 ? pcbnb_result_length(state) > 0 || now > 1
                            : now - progress->row_at >= pause) {
        print_row(progress, state);
    } else if (progress->is_terminal && pcbnb_result_fraction(state) >= 0 &&
               now - progress->bar_at >= BAR_SECONDS) {
        progress->bar_at = now;
        print_bar(progress, pcbnb_result_fraction(state));
    }
}

void progress_finish(struct progress *progress, const pcbnb_result *result) {
    print_row(progress, result);
}
