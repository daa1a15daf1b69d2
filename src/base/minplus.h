/* The min-plus product of a sparse vector and a matrix: the inner loop of every dynamic programme
 * here. Each instruction set has its own kernels, chosen at run time. */
#ifndef BASE_MINPLUS_H
#define BASE_MINPLUS_H

#include "base/bits.h"
#include "base/cost.h"
#include "base/isa.h"
#include "base/memory.h"

enum { MINPLUS_BLOCK = 16 }; /* columns that are handled together */

/* Infinity in 32-bit lanes. Two of them add up without overflow. */
#define NARROW_INF ((1 << 30) - 1)

/* A square matrix of non-negative numbers, in one of two widths, with rows padded to blocks. */
struct lanes {
    int size, stride;
    int32_t *narrow;
    int64_t *wide;
    enum instruction_set isa;
};

/* Narrow lanes serve if every base and limit stays at or below NARROW_INF. */
bool lanes_init(struct lanes *lanes, struct arena *arena, int size, bool is_wide);

static inline void lanes_set(struct lanes *lanes, int row, int column, cost_t value) {
    if (lanes->wide)
        lanes->wide[cell(row, lanes->stride, column)] = value;
    else
        lanes->narrow[cell(row, lanes->stride, column)] = (int32_t)cost_min(value, NARROW_INF);
}

/* Entry i stands for row or column index[i]. The arrays have room for size + MINPLUS_BLOCK. */
struct sparse_costs {
    int count;
    int *index;
    cost_t *value;
    int *source; /* in a product: the first entry of the vector that gives the minimum */
};

bool sparse_costs_init(struct sparse_costs *costs, struct arena *arena, int size);

/* Lists, in rising order, each column j in the set for which the least
 * vector.value[i] + lanes[vector.index[i]][j] is below the limit. */
void minplus_sparse(const struct lanes *lanes, const struct sparse_costs *vector,
                    const word_t *columns, cost_t limit, struct sparse_costs *product);

/* Lowers each of the `stride` entries of `row` to that same minimum. For narrow lanes only. */
void minplus_dense(const struct lanes *lanes, const struct sparse_costs *vector, int32_t *row);

#endif
