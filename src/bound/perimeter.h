/* What a search from the far end has learnt, for the search from the near end.
 *
 * The dual bound of a prefix is the LP's total, plus what the prefix wastes: the rests of its arcs,
 * the excess of its vertices, and crossings that no leg needed. So is that of a suffix. Where the
 * two meet, they count only that vertex's excess twice, so a balanced rank is the dual bound less
 * half of it. The wastes then add up to that of the route, and neither falls as its part grows. So
 * once a backward search has listed all suffixes below some waste, a prefix's balanced rank plus
 * the listed waste, or else plus that threshold, is a lower bound. Each search needs to cover only
 * half the gap.
 *
 * A suffix is stored as a fingerprint. A look-up takes the least of all matches, so a collision can
 * only weaken the bound. Those of one state lie together, so that one look rules them all out. */
#ifndef BOUND_PERIMETER_H
#define BOUND_PERIMETER_H

#include "base/bucket.h"
#include "base/memory.h"
#include "base/random.h"

enum { RING_VERTEX_BITS = 7, RING_STATE_FROM = BUCKET_BITS + RING_VERTEX_BITS };

/* The suffixes with one number of vertices. */
struct ring {
    _Atomic uint32_t
        *cells; /* some bits of the state's hash, some of the vertex, and a bucket; or 0 */
    uint64_t size;
    int threshold; /* every suffix of a lower bucket is here */
};

struct perimeter {
    struct arena arena;
    cost_t base; /* buckets are of wastes above this */
    struct ring *rings;
    uint64_t prices; /* the fingerprint of the dual bound that measured those */
    bool is_mirror;  /* of the search that left it */
};

static inline cost_t perimeter_waste(const struct perimeter *perimeter, int bucket) {
    return perimeter->base + bucket_floor(bucket);
}

static inline uint64_t ring_home(const struct ring *ring, uint64_t state_hash) {
    return (state_hash >> 32) * ring->size >> 32;
}

static inline uint32_t ring_entry(uint64_t state_hash, int vertex, int bucket) {
    uint32_t state = (uint32_t)state_hash << RING_STATE_FROM | 1U << 31;
    return state | (uint32_t)(vertex % (1 << RING_VERTEX_BITS) << BUCKET_BITS | bucket);
}

/* Thread-safe. The ring must keep an empty cell. Returns a cell from which the search for the
 * state's next entry may start, as its home is for the first. */
static inline uint64_t ring_add(struct ring *ring, uint64_t at, uint32_t entry) {
    for (;; at = at + 1 < ring->size ? at + 1 : 0) {
        uint32_t empty = atomic_load_explicit(&ring->cells[at], memory_order_relaxed);
        if (!empty && atomic_compare_exchange_strong(&ring->cells[at], &empty, entry))
            return at;
    }
}

/* The least bucket that a suffix with this state and vertex may have. A negative vertex is any. */
static inline int ring_bucket(const struct ring *ring, uint64_t state_hash, int vertex) {
    int least = ring->threshold, ignored = vertex < 0 ? RING_STATE_FROM : BUCKET_BITS;
    uint32_t wanted = ring_entry(state_hash, int_max(vertex, 0), 0);
    for (uint64_t at = ring_home(ring, state_hash);; at = at + 1 < ring->size ? at + 1 : 0) {
        uint32_t entry = atomic_load_explicit(&ring->cells[at], memory_order_relaxed);
        if (!entry)
            return least;
        if ((entry ^ wanted) >> ignored == 0)
            least = int_min(least, (int)(entry & ((1U << BUCKET_BITS) - 1)));
    }
}

#endif
