/* A logarithmic scale for non-negative costs: exact up to 255, and within 1% above. */
#ifndef BASE_GRADE_H
#define BASE_GRADE_H

#include "base/cost.h"

enum { GRADE_BITS = 13, GRADES = 55 * 128 };

static inline int grade_of(cost_t value) {
    uint64_t clamped = (uint64_t)cost_min(cost_max(value, 0), COST_INF - 1);
    int shift = 56 - __builtin_clzll(clamped | 128);
    return 128 * shift + (int)(clamped >> shift);
}

/* The least value with this grade. That of GRADES is COST_INF. */
static inline cost_t grade_floor(int grade) {
    int shift = grade < 256 ? 0 : grade / 128 - 1;
    return (cost_t)(grade - 128 * shift) << shift;
}

#endif
