/* What the dynamic programme keeps of old layers: six bytes for each label that has had a child. */
#ifndef ENGINE_DP_TRAIL_H
#define ENGINE_DP_TRAIL_H

#include "base/archive.h"
#include "base/limits.h"

#include <stdint.h>

enum { TRAIL_BLOCK = 256 }; /* steps that a thread claims at a time */

struct trail_layer {
    uint32_t *parent;
    uint16_t *vertex;
    atomic_size_t count;
    size_t capacity;
};

struct trail {
    struct arena arena;
    struct trail_layer *layers;
    size_t steps, steps_after_sweep;
};

/* The free part of a thread's block. */
struct trail_claim {
    size_t next, end;
};

bool trail_reset(struct trail *trail, int length);

/* Makes room for a layer. First, once the trail is large, it drops the steps that lead nowhere. */
bool trail_open(struct trail *trail, int depth, size_t labels, int workers, struct limits *limits);

static inline uint32_t trail_add(struct trail_layer *layer, struct trail_claim *claim,
                                 uint32_t parent, int vertex) {
    if (claim->next == claim->end) {
        claim->next = atomic_fetch_add(&layer->count, TRAIL_BLOCK);
        claim->end = claim->next + TRAIL_BLOCK;
    }
    layer->parent[claim->next] = parent;
    layer->vertex[claim->next] = (uint16_t)vertex;
    return (uint32_t)claim->next++;
}

/* Writes route[0] up to route[depth], which is the given step's vertex. */
void trail_follow(const struct trail *trail, int depth, uint32_t step, int *route);

static inline int64_t trail_last_step(const struct trail *trail, int depth) {
    return depth < 0 ? 0 : cost_max((int64_t)trail->layers[depth].count - 1, 0);
}

/* Layers 0 to `depth`, of vertices below n. Saving sweeps it first, and loading needs it reset. */
bool trail_archive(struct trail *trail, int depth, int n, struct archive *archive);

#endif
