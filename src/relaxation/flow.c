/* Builds a residual network, and augments flows in it. */
#include "relaxation/flow.h"

#include <math.h>

#define LEAST_ROOM 1e-7
/* Wide pipes are tried first: they are fewer, and their paths carry more. */
#define FIRST_WIDTH 0.15 /* of the flow that is sought */
#define NARROWING 0.2
#define LAST_WIDTH 0.02

bool network_build(struct network *network, struct arena *arena, int nodes,
                   const struct link *links, int count, bool is_undirected) {
    if (!RESERVE(arena, network->first, nodes + 1) || !RESERVE(arena, network->pipes, 2 * count) ||
        !RESERVE(arena, network->used, 2 * count) || !RESERVE(arena, network->role, nodes) ||
        !RESERVE(arena, network->is_reached, nodes) || !RESERVE(arena, network->queue, nodes) ||
        !RESERVE(arena, network->entered_by, nodes))
        return false;
    network->nodes = nodes;
    network->reached = network->used_count = 0;
    ZERO(network->role, nodes);
    ZERO(network->is_reached, nodes);
    ZERO(network->first, nodes + 1);
    for (int k = 0; k < count; k++) {
        network->first[links[k].tail]++;
        network->first[links[k].head]++;
    }
    for (int v = 0; v < nodes; v++)
        network->first[v + 1] += network->first[v];
    for (int k = 0; k < count; k++) {
        struct link link = links[k];
        int ahead = --network->first[link.tail], back = --network->first[link.head];
        double reverse = is_undirected ? link.x : 0;
        network->pipes[ahead] = (struct pipe){link.head, back, link.x, link.x, false};
        network->pipes[back] = (struct pipe){link.tail, ahead, reverse, reverse, false};
    }
    return true;
}

static void forget_search(struct network *network) {
    while (network->reached > 0)
        network->is_reached[network->queue[--network->reached]] = false;
}

static inline void reach(struct network *network, int node) {
    network->is_reached[network->queue[network->reached++] = node] = true;
}

/* Searches the residual graph from the nodes reached so far, backward if they are the sinks, by
 * pipes with so much room. Returns the first node of the opposite role that it meets, or -1. */
static int search(struct network *network, enum role from, double width) {
    for (int i = 0; i < network->reached; i++) {
        int u = network->queue[i];
        network->work += 5.0 * (network->first[u + 1] - network->first[u]);
        for (int k = network->first[u]; k < network->first[u + 1]; k++) {
            const struct pipe *pipe = &network->pipes[k];
            double room = from == ROLE_SOURCE ? pipe->room : network->pipes[pipe->twin].room;
            int v = pipe->to;
            if (room < width || network->is_reached[v] || network->role[v] == ROLE_BLOCKED)
                continue;
            network->entered_by[v] = k;
            if (network->role[v] != ROLE_FREE)
                return v;
            reach(network, v);
        }
    }
    return -1;
}

static double augment(struct network *network, int sink) {
    struct pipe *pipes = network->pipes;
    double amount = pipes[network->entered_by[sink]].room;
    for (int v = sink; network->role[v] != ROLE_SOURCE;) {
        const struct pipe *pipe = &pipes[network->entered_by[v]];
        amount = pipe->room < amount ? pipe->room : amount;
        v = pipes[pipe->twin].to;
    }
    for (int v = sink; network->role[v] != ROLE_SOURCE;) {
        struct pipe *pipe = &pipes[network->entered_by[v]];
        if (!pipe->is_used)
            network->used[network->used_count++] = network->entered_by[v];
        pipe->is_used = true;
        pipe->room -= amount;
        pipes[pipe->twin].room += amount;
        v = pipes[pipe->twin].to;
    }
    return amount;
}

bool network_falls_short(struct network *network, const int *sources, int count, double enough) {
    while (network->used_count > 0) {
        struct pipe *pipe = &network->pipes[network->used[--network->used_count]];
        pipe->room = pipe->capacity;
        pipe->is_used = false;
        network->pipes[pipe->twin].room = network->pipes[pipe->twin].capacity;
    }
    double width = fmax(FIRST_WIDTH * enough, LEAST_ROOM);
    for (double flow = 0; flow < enough;) {
        forget_search(network);
        for (int i = 0; i < count; i++)
            reach(network, sources[i]);
        int sink;
        while ((sink = search(network, ROLE_SOURCE, width)) < 0 && width > LEAST_ROOM)
            width = width > LAST_WIDTH ? NARROWING * width : LEAST_ROOM;
        if (sink < 0)
            return true;
        flow += augment(network, sink);
    }
    return false;
}

void network_mark_sink_side(struct network *network) {
    forget_search(network);
    for (int v = 0; v < network->nodes; v++)
        if (network->role[v] == ROLE_SINK)
            reach(network, v);
    search(network, ROLE_SINK, LEAST_ROOM);
}
