/* What a search from the far end has learnt, for the search from the near end.
 *
 * Let `ahead` and `behind` be the dual bounds on a route's parts after and before a vertex. The
 * balanced rank of a prefix is its cost plus (ahead - behind) / 2, and that of a suffix its cost
 * plus (behind - ahead) / 2. The two add up to the route's cost, and neither falls as its part
 * grows, since no step costs less than either bound moves. So once a backward search has listed
 * all suffixes below some rank, a prefix's rank plus the listed one, or else plus that threshold,
 * is a lower bound. Each search then needs to cover only half the gap.
 *
 * A suffix is stored as a fingerprint. A look-up takes the least of all matches, so a collision can
 * only weaken the bound. */
#ifndef BOUND_PERIMETER_H
#define BOUND_PERIMETER_H

#include "base/bucket.h"
#include "base/memory.h"
#include "base/random.h"

/* The suffixes with one number of vertices. */
struct ring {
    _Atomic uint32_t *cells; /* a fingerprint above a bucket, or 0 */
    uint64_t size;
    int threshold; /* every suffix of a lower bucket is here */
};

struct perimeter {
    struct arena arena;
    cost_t base; /* buckets are of ranks above this */
    struct ring *rings;
};

static inline uint64_t ring_key(uint64_t state_hash, int vertex) {
    return hash_mix(state_hash + (uint64_t)vertex);
}

static inline uint64_t ring_home(const struct ring *ring, uint64_t key) {
    return (key >> 32) * ring->size >> 32;
}

static inline uint32_t ring_fingerprint(uint64_t key) {
    return ((uint32_t)key | 1U << 31) >> BUCKET_BITS;
}

/* Thread-safe. The ring must keep an empty cell. */
static inline void ring_add(struct ring *ring, uint64_t key, int bucket) {
    uint32_t entry = ring_fingerprint(key) << BUCKET_BITS | (uint32_t)bucket;
    for (uint64_t at = ring_home(ring, key);; at = at + 1 < ring->size ? at + 1 : 0) {
        uint32_t empty = atomic_load_explicit(&ring->cells[at], memory_order_relaxed);
        if (!empty && atomic_compare_exchange_strong(&ring->cells[at], &empty, entry))
            return;
    }
}

static inline int ring_bucket(const struct ring *ring, uint64_t key) {
    int least = ring->threshold;
    for (uint64_t at = ring_home(ring, key);; at = at + 1 < ring->size ? at + 1 : 0) {
        uint32_t entry = atomic_load_explicit(&ring->cells[at], memory_order_relaxed);
        if (!entry)
            return least;
        if (entry >> BUCKET_BITS == ring_fingerprint(key))
            least = int_min(least, (int)(entry & ((1U << BUCKET_BITS) - 1)));
    }
}

#endif
