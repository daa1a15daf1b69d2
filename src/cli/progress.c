/* Formats the rows of the progress table, and decides when to print one. */
#include "cli/progress.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

void progress_begin(struct progress *progress, double started, bool is_terminal) {
    *progress = (struct progress){.is_quiet = progress->is_quiet,
                                  .is_terminal = is_terminal,
                                  .started = started,
                                  .event = "start",
                                  .cost = PCBNB_INFINITY,
                                  .bound = PCBNB_NO_BOUND,
                                  .cost_text = {"-"},
                                  .bound_text = {"-"},
                                  .gap_text = {"-"}};
}

void progress_print(struct progress *progress) {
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

void progress_update(struct progress *progress, const pcbnb_problem *problem,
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

void progress_finish(struct progress *progress, const pcbnb_problem *problem,
                     const pcbnb_result *result) {
    note(progress, problem, result);
    if (!progress->is_quiet)
        progress_print(progress);
}
