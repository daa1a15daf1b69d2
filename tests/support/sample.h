/* Seeded random problems, and their optima by enumeration. Nothing here uses the solver's model. */
#ifndef SUPPORT_SAMPLE_H
#define SUPPORT_SAMPLE_H

#include "pcbnb.h"

#include <stdbool.h>

enum { SAMPLE_MOST = 48 };

struct sample {
    uint64_t seed;
    int n, m, decimals;
    pcbnb_cost cost[SAMPLE_MOST * SAMPLE_MOST];
    bool has_clusters; /* if not, each vertex is one */
    int cluster_of[SAMPLE_MOST], visits[SAMPLE_MOST];
    bool is_said_before[SAMPLE_MOST][SAMPLE_MOST], is_before[SAMPLE_MOST][SAMPLE_MOST];
    bool is_required[SAMPLE_MOST], is_closed;
    int start, start_cluster, end;
    int fixed[2][2], fixed_count;
    bool has_points; /* then the costs are EUC_2D */
    int points[SAMPLE_MOST][2];
};

/* Any kind of problem, of 1 to 9 vertices. */
void sample_small(struct sample *sample, uint64_t seed);

/* Too large to enumerate, but easy for the dynamic programme with no bound. */
void sample_medium(struct sample *sample, uint64_t seed);

/* A MILP solver's tolerances cannot tell huge costs apart. */
bool sample_has_modest_costs(const struct sample *sample);

pcbnb_error sample_build(const struct sample *sample, pcbnb_context *context,
                         pcbnb_problem **problem);

/* PCBNB_INFINITY unless the route is feasible as it stands, with no rotation. */
pcbnb_cost sample_route_cost(const struct sample *sample, const int *route, int length);

/* The cheapest route that begins with the prefix, or PCBNB_INFINITY. */
pcbnb_cost sample_optimum(const struct sample *sample, const int *prefix, int length);

/* NULL if the result is true of a problem with this optimum, and else what is wrong. */
const char *sample_fault(const struct sample *sample, const pcbnb_result *result,
                         pcbnb_cost optimum);

#endif
