/* A problem as a tour through one vertex of each cluster, for the Noon-Bean ATSP and the way back.
 * Vertices keep their numbers: one that no route visits rides on the free cycle of some cluster,
 * and a path is closed through a dummy with the next number. The edge vertices of fixed edges
 * follow. */
#ifndef IO_TSPLIB_REDUCTION_H
#define IO_TSPLIB_REDUCTION_H

#include "bound/noon_bean.h"
#include "model/plan.h"

struct reduction {
    const struct plan *plan;
    const problem_t *problem;
    struct gtsp gtsp; /* with no costs */
    int first_edge_vertex;
    int *cluster_of;
    bool *is_usable;
};

/* Fails if a cluster has a choice of several visits, or if there is plainly no route. */
bool reduction_init(struct reduction *reduction, struct arena *arena, const struct plan *plan,
                    struct error *error);

/* The route, still unchecked, that a tour of the ATSP stands for. It may repeat its first vertex.
 * `route` has room for all vertices. A failure is PCBNB_ERROR_ROUTE, with the reason. */
bool reduction_route(const struct reduction *reduction, const int *tour, int count, int *route,
                     int *length, struct error *error);

#endif
