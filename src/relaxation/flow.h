/* Maximum flows in the sparse graph of a fractional solution, by shortest augmenting paths. */
#ifndef RELAXATION_FLOW_H
#define RELAXATION_FLOW_H

#include "base/limits.h"

enum role { ROLE_FREE, ROLE_SOURCE, ROLE_SINK, ROLE_BLOCKED };

struct link {
    int tail, head;
    double x;
};

struct pipe {
    int to, twin;
    double capacity, room;
};

struct network {
    int nodes;
    int *first; /* node v has pipes[first[v]] up to the next node's */
    struct pipe *pipes;
    enum role *role; /* the caller sets these before each flow */
    bool *is_reached;
    int *queue, *entered_by;
    work_t work;
};

bool network_build(struct network *network, struct arena *arena, int nodes,
                   const struct link *links, int count, bool is_undirected);

/* Whether the maximum flow is below `enough`. If so, is_reached marks the sources' side of a
 * minimum cut, as small as possible. */
bool network_falls_short(struct network *network, double enough);

/* After that, makes is_reached mark the smallest side of the sinks instead. */
void network_mark_sink_side(struct network *network);

#endif
