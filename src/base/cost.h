/* Costs are integers. Decimal input is scaled on reading, so no comparison is ever rounded. */
#ifndef BASE_COST_H
#define BASE_COST_H

#include <stdbool.h>
#include <stdint.h>

typedef int64_t cost_t;

/* A missing arc, or no route. Three of them still add up without overflow. */
#define COST_INF ((cost_t)1 << 61)

/* The most that (vertices x largest absolute cost) may be. The normal form can double a cost, and
 * bounds count in sixteenths, which leaves every sum below COST_INF. */
#define COST_RANGE ((cost_t)1 << 55)

static inline cost_t cost_min(cost_t a, cost_t b) {
    return a < b ? a : b;
}

static inline cost_t cost_max(cost_t a, cost_t b) {
    return a > b ? a : b;
}

static inline cost_t cost_abs(cost_t a) {
    return a < 0 ? -a : a;
}

/* A sum in which COST_INF stays COST_INF. */
static inline cost_t cost_add(cost_t a, cost_t b) {
    return a >= COST_INF || b >= COST_INF ? COST_INF : cost_min(a + b, COST_INF);
}

/* Division by a positive number, rounded down and up. */
static inline cost_t cost_floor(cost_t a, cost_t divisor) {
    return a / divisor - (a % divisor < 0);
}

static inline cost_t cost_ceil(cost_t a, cost_t divisor) {
    return a / divisor + (a % divisor > 0);
}

static inline int int_min(int a, int b) {
    return a < b ? a : b;
}

static inline int int_max(int a, int b) {
    return a > b ? a : b;
}

/* The index of a cell in a row-major matrix, which may be too large for an int. */
static inline int64_t cell(int row, int width, int column) {
    return (int64_t)row * width + column;
}

#endif
