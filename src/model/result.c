/* A result's gap and history. */
#include "model/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void tally_add(struct tally tallies[MOST_TALLIES], struct tally more) {
    for (struct tally *tally = tallies; tally < tallies + MOST_TALLIES; tally++) {
        if (!tally->name || strcmp(tally->name, more.name) == 0) {
            *tally = (struct tally){more.name, tally->seconds + more.seconds,
                                    tally->count + more.count, tally->routes + more.routes};
            return;
        }
    }
}

result_t *result_create(int capacity) {
    result_t *result = calloc(1, sizeof *result + (size_t)capacity * sizeof *result->route);
    if (result) {
        result->cost = COST_INF;
        result->bound = result->statistics.root_bound = -COST_INF;
        result->fraction = -1;
        result->event = "start";
    }
    return result;
}

result_t *result_copy(const result_t *result) {
    int count = result->length + result->open_parts;
    result_t *copy = result_create(count);
    if (copy)
        memcpy(copy, result, sizeof *result + (size_t)count * sizeof *result->route);
    return copy;
}

double result_gap(const result_t *result) {
    if (result->cost == COST_INF || result->bound == -COST_INF)
        return INFINITY;
    if (result->cost == result->bound)
        return 0;
    if (result->bound == 0)
        return INFINITY;
    return 100 * (double)(result->cost - result->bound) / (double)cost_abs(result->bound);
}

void result_remember(result_t *result) {
    if (result->moments == HISTORY_SIZE) {
        result->moments = 0;
        for (int i = 0; i < HISTORY_SIZE; i += 2)
            result->history[result->moments++] = result->history[i];
    }
    result->history[result->moments++] =
        (struct moment){result->seconds, result->cost, result->bound};
}

void result_end(result_t *result, const struct limits *limits) {
    result->seconds = clock_seconds() - limits->started;
    result->peak_memory = limits->budget->peak;
    result->event = "end";
    result->fraction = -1;
    result_remember(result);
}
