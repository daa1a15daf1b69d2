/* A logarithmic scale for non-negative costs: exact up to 255, and within 1% above. */
#ifndef BASE_BUCKET_H
#define BASE_BUCKET_H

#include "base/cost.h"

enum { BUCKET_BITS = 13, BUCKETS = 55 * 128 };

static inline int bucket_of(cost_t value) {
    uint64_t clamped = (uint64_t)cost_min(cost_max(value, 0), COST_INF - 1);
    int shift = 56 - __builtin_clzll(clamped | 128);
    return 128 * shift + (int)(clamped >> shift);
}

/* The least value with this bucket. That of BUCKETS is COST_INF. */
static inline cost_t bucket_floor(int bucket) {
    int shift = bucket < 256 ? 0 : bucket / 128 - 1;
    return (cost_t)(bucket - 128 * shift) << shift;
}

#endif
