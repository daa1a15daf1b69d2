/* Grows, sweeps and follows the back pointers of the dynamic programme. */
#include "engine/dp/trail.h"

#include "base/bits.h"

enum {
    STEP_BYTES = 6,
    MEMORY_SHARE = 16, /* a sweep is serial, so it waits until the trail takes this share */
    POLL_STEPS = 1 << 20
};

bool trail_reset(struct trail *trail, int length) {
    arena_reset(&trail->arena);
    trail->steps = trail->steps_after_sweep = 0;
    return ALLOCATE(&trail->arena, trail->layers, length) != NULL;
}

static bool resize(struct trail *trail, struct trail_layer *layer, size_t capacity) {
    uint32_t *parent;
    uint16_t *vertex;
    if (!ALLOCATE(&trail->arena, parent, capacity) || !ALLOCATE(&trail->arena, vertex, capacity))
        return false;
    if (layer->count > 0) {
        COPY(parent, layer->parent, layer->count);
        COPY(vertex, layer->vertex, layer->count);
    }
    arena_free(&trail->arena, layer->parent);
    arena_free(&trail->arena, layer->vertex);
    trail->steps += capacity - layer->capacity;
    layer->parent = parent;
    layer->vertex = vertex;
    layer->capacity = capacity;
    return true;
}

static bool must_stop(size_t step, struct limits *limits) {
    return step % POLL_STEPS == POLL_STEPS - 1 && limits && limits_reached(limits);
}

/* Keeps the steps of a layer that the next one names as parents. After a failure the trail is still
 * whole. */
static bool sweep(struct trail *trail, int depth, struct limits *limits) {
    struct trail_layer *layer = &trail->layers[depth], *next = layer + 1;
    size_t words = layer->count / 64 + 1, children = next->count, kept = 0;
    word_t *is_live;
    uint32_t *live_before;
    if (!ALLOCATE(&trail->arena, is_live, words) || !ALLOCATE(&trail->arena, live_before, words))
        return false;
    for (size_t i = 0; i < children; i++) {
        if (must_stop(i, limits))
            return false;
        is_live[next->parent[i] / 64] |= bit((int)(next->parent[i] % 64));
    }
    for (size_t w = 0; w < words; w++) {

        live_before[w] = (uint32_t)kept;
        for (word_t rest = is_live[w]; rest; rest &= rest - 1, kept++) {
            layer->parent[kept] = layer->parent[64 * w + (size_t)lowest_bit(rest)];
            layer->vertex[kept] = layer->vertex[64 * w + (size_t)lowest_bit(rest)];
        }
    }
    for (size_t i = 0; i < children; i++) {
        uint32_t parent = next->parent[i];
        word_t below = is_live[parent / 64] & (bit((int)(parent % 64)) - 1);
        next->parent[i] = live_before[parent / 64] + (uint32_t)bits_count(&below, 1);
    }
    arena_free(&trail->arena, is_live);
    arena_free(&trail->arena, live_before);
    layer->count = kept;
    return resize(trail, layer, kept + 1);
}

/* Labels name the steps of layer depth - 1, so that one stays as it is. */
static bool sweep_all(struct trail *trail, int depth, struct limits *limits) {
    for (int older = depth - 2; older >= 0; older--)
        if ((limits && limits_reached(limits)) || !sweep(trail, older, limits))
            return false;
    trail->steps_after_sweep = trail->steps;
    return true;
}

bool trail_open(struct trail *trail, int depth, size_t labels, int workers, struct limits *limits) {
    if (trail->steps * STEP_BYTES > trail->arena.budget->limit / MEMORY_SHARE &&
        trail->steps > 2 * trail->steps_after_sweep && !sweep_all(trail, depth, limits))
        return false;

    size_t capacity = trail->layers[depth].count + labels + (size_t)workers * TRAIL_BLOCK;
    return capacity <= UINT32_MAX && resize(trail, &trail->layers[depth], capacity);
}

void trail_follow(const struct trail *trail, int depth, uint32_t step, int *route) {
    for (; depth >= 0; depth--) {
        route[depth] = trail->layers[depth].vertex[step];
        step = trail->layers[depth].parent[step];
    }
}

bool trail_archive(struct trail *trail, int depth, int n, struct archive *archive) {
    if (!is_loading(archive))
        sweep_all(trail, depth, NULL);
    for (int at = 0; at <= depth; at++) {
        struct trail_layer *layer = &trail->layers[at];
        size_t count = (size_t)archive_count(archive, (int64_t)layer->count, UINT32_MAX);
        if (is_loading(archive) && !resize(trail, layer, count + 1))
            return false;
        layer->count = count;
        for (size_t i = 0; i < count; i++) {
            layer->parent[i] = (uint32_t)archive_number(archive, layer->parent[i], 0,
                                                        trail_last_step(trail, at - 1));
            layer->vertex[i] = (uint16_t)archive_number(archive, layer->vertex[i], 0, n - 1);
        }
    }
    return !archive->is_damaged;
}
