/* The public view of a result's statistics. */
#include "api/context.h"

#include <math.h>

pcbnb_cost pcbnb_result_root_bound(const pcbnb_result *result) {
    return public_cost(result->statistics.root_bound);
}

double pcbnb_result_seconds_to_best(const pcbnb_result *result) {
    return result->statistics.seconds_to_best;
}

double pcbnb_result_serial_seconds(const pcbnb_result *result) {
    return fmax(0, result->seconds - result->statistics.parallel_seconds);
}

const char *pcbnb_result_proved_by(const pcbnb_result *result) {
    return result->statistics.proved_by;
}

static struct tally tally_at(const struct tally tallies[MOST_TALLIES], int index) {
    return index >= 0 && index < MOST_TALLIES ? tallies[index] : (struct tally){0};
}

const char *pcbnb_result_method(const pcbnb_result *result, int index, double *seconds,
                                uint64_t *nodes, uint64_t *routes) {
    struct tally tally = tally_at(result->statistics.methods, index);
    if (tally.name && seconds)
        *seconds = tally.seconds;
    if (tally.name && nodes)
        *nodes = tally.count;
    if (tally.name && routes)
        *routes = tally.routes;
    return tally.name;
}

const char *pcbnb_result_cut_family(const pcbnb_result *result, int index, uint64_t *count) {
    struct tally tally = tally_at(result->statistics.cuts, index);
    if (tally.name && count)
        *count = tally.count;
    return tally.name;
}
