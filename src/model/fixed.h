/* Edges that every route uses. The normal form and the ATSP put an *edge vertex* on each: one more
 * vertex, whose only arcs join it to the edge's ends. To visit the edge vertex is to use the edge,
 * so no engine or bound needs to know of them. */
#ifndef MODEL_FIXED_H
#define MODEL_FIXED_H

#include "model/problem.h"

/* Makes both ends required. A failure is PCBNB_ERROR_ARGUMENT, unless it is for memory. */
bool problem_fix_edge(problem_t *problem, int from, int to, struct error *error);

/* Whether a step from one vertex to the other uses the edge. */
static inline bool fixed_is_step(const problem_t *problem, int edge, int from, int to) {
    const int *ends = problem->fixed[edge].ends;
    return (ends[0] == from && ends[1] == to) ||
           (!problem->fixes_arcs && ends[0] == to && ends[1] == from);
}

/* The edge that such a step uses, or NONE. O(fixed edges). */
int fixed_find(const problem_t *problem, int from, int to);

/* Of the edge, or 0 if it is missing. */
static inline cost_t fixed_cost(const problem_t *problem, int edge) {
    cost_t cost = problem_arc(problem, problem->fixed[edge].ends[0], problem->fixed[edge].ends[1]);
    return cost == COST_INF ? 0 : cost;
}

/* Whether the vertex on the edge has an arc from this vertex, or one to it. */
static inline bool edge_vertex_has_arc(const problem_t *problem, int edge, int vertex,
                                       bool enters) {
    const int *ends = problem->fixed[edge].ends;
    return (vertex == ends[!enters] || (!problem->fixes_arcs && vertex == ends[enters])) &&
           problem_arc(problem, ends[0], ends[1]) != COST_INF;
}

/* Whether no route can have all the edges, for a plain reason, which it then gives. `scratch` has
 * room for 4 n. */
bool fixed_edges_clash(const problem_t *problem, int *scratch, struct error *reason);

#endif
