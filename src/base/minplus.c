/* The min-plus kernels: portable, AVX2 and AVX-512. */
#include "base/minplus.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum { PREFETCH_CELLS = 2 * MINPLUS_BLOCK };

bool lanes_init(struct lanes *lanes, struct arena *arena, int size, bool is_wide) {
    int stride = (size + MINPLUS_BLOCK - 1) / MINPLUS_BLOCK * MINPLUS_BLOCK;
    *lanes = (struct lanes){.size = size, .stride = stride, .isa = best_instruction_set()};
    if (is_wide)
        return ALLOCATE(arena, lanes->wide, cell(size, stride, 0)) != NULL;
    return ALLOCATE(arena, lanes->narrow, cell(size, stride, PREFETCH_CELLS)) != NULL;
}

bool sparse_costs_init(struct sparse_costs *costs, struct arena *arena, int size) {
    costs->count = 0;
    return ALLOCATE(arena, costs->index, size + MINPLUS_BLOCK) &&
           ALLOCATE(arena, costs->value, size + MINPLUS_BLOCK) &&
           ALLOCATE(arena, costs->source, size + MINPLUS_BLOCK);
}

/* The arguments of minplus_sparse. A kernel handles the columns first + (the bits of a mask). */
struct operands {
    const struct lanes *lanes;
    const struct sparse_costs *vector;
    cost_t limit;
    struct sparse_costs *product;
};

typedef void block_kernel(const struct operands *in, int first, unsigned mask);

static inline int64_t offset(const struct operands *in, int entry, int column) {
    return cell(in->vector->index[entry], in->lanes->stride, column);
}

static inline void append(struct sparse_costs *product, int column, cost_t value, int source) {
    product->index[product->count] = column;
    product->value[product->count] = value;
    product->source[product->count++] = source;
}

static void block_portable(const struct operands *in, int first, unsigned mask) {
    for (; mask; mask &= mask - 1) {
        int column = first + lowest_bit(mask), source = 0;
        cost_t best = in->limit;
        for (int i = 0; i < in->vector->count; i++) {
            int64_t at = offset(in, i, column);
            cost_t sum = in->vector->value[i] +
                         (in->lanes->wide ? in->lanes->wide[at] : in->lanes->narrow[at]);
            source = sum < best ? i : source;
            best = cost_min(best, sum);
        }
        if (best < in->limit)
            append(in->product, column, best, source);
    }
}

VECTORISED void dense_portable(const struct lanes *lanes, const struct sparse_costs *vector,
                               int32_t *restrict row) {
    int stride = lanes->stride & -MINPLUS_BLOCK;
    for (int i = 0; i < vector->count; i++) {
        const int32_t *restrict cells = lanes->narrow + cell(vector->index[i], stride, 0);
        int32_t base = (int32_t)vector->value[i];
        for (int j = 0; j < stride; j++)
            row[j] = base + cells[j] < row[j] ? base + cells[j] : row[j];
    }
}

#if defined(__x86_64__)
/* The processor cannot follow as many rows as a large cluster has. */
static inline void fetch_ahead(const struct operands *in, int entry, int first) {
    __builtin_prefetch(in->lanes->narrow + offset(in, entry, first) + PREFETCH_CELLS, 0, 2);
}

AVX2 static void block_avx2_narrow(const struct operands *in, int first, unsigned mask) {
    for (; mask; mask >>= 8, first += 8) {
        if (!(mask & 0xFF))
            continue;
        __m256i best = _mm256_set1_epi32((int)in->limit), source = _mm256_setzero_si256();
        for (int i = 0; i < in->vector->count; i++) {
            __m256i sum = _mm256_loadu_si256((void *)(in->lanes->narrow + offset(in, i, first)));
            fetch_ahead(in, i, first);
            sum = _mm256_add_epi32(sum, _mm256_set1_epi32((int)in->vector->value[i]));
            source =
                _mm256_blendv_epi8(source, _mm256_set1_epi32(i), _mm256_cmpgt_epi32(best, sum));
            best = _mm256_min_epi32(best, sum);
        }
        int32_t values[8], sources[8];
        _mm256_storeu_si256((void *)values, best);
        _mm256_storeu_si256((void *)sources, source);
        __m256i below = _mm256_cmpgt_epi32(_mm256_set1_epi32((int)in->limit), best);
        unsigned kept = mask & (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(below));
        for (; kept; kept &= kept - 1) {
            int lane = lowest_bit(kept);
            append(in->product, first + lane, values[lane], sources[lane]);
        }
    }
}

AVX2 static void block_avx2_wide(const struct operands *in, int first, unsigned mask) {
    for (; mask; mask >>= 4, first += 4) {
        if (!(mask & 0xF))
            continue;
        __m256i best = _mm256_set1_epi64x(in->limit), source = _mm256_setzero_si256();
        for (int i = 0; i < in->vector->count; i++) {
            __m256i sum = _mm256_loadu_si256((void *)(in->lanes->wide + offset(in, i, first)));
            sum = _mm256_add_epi64(sum, _mm256_set1_epi64x(in->vector->value[i]));
            __m256i better = _mm256_cmpgt_epi64(best, sum);
            source = _mm256_blendv_epi8(source, _mm256_set1_epi64x(i), better);
            best = _mm256_blendv_epi8(best, sum, better);
        }
        int64_t values[4], sources[4];
        _mm256_storeu_si256((void *)values, best);
        _mm256_storeu_si256((void *)sources, source);
        for (int lane = 0; lane < 4; lane++)
            if (mask >> lane & 1 && values[lane] < in->limit)
                append(in->product, first + lane, values[lane], (int)sources[lane]);
    }
}

/* Appends the kept columns with their sources. The caller has stored their values. */
AVX512 static inline void append_avx512(struct sparse_costs *product, int first, __mmask16 kept,
                                        __m512i source) {
    __m512i lane = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m512i column = _mm512_add_epi32(lane, _mm512_set1_epi32(first));
    _mm512_storeu_si512(product->index + product->count, _mm512_maskz_compress_epi32(kept, column));
    _mm512_storeu_si512(product->source + product->count,
                        _mm512_maskz_compress_epi32(kept, source));
    product->count += __builtin_popcount(kept);
}

AVX512 static void block_avx512_narrow(const struct operands *in, int first, unsigned mask) {
    __m512i limit = _mm512_set1_epi32((int)in->limit), best = limit,
            source = _mm512_setzero_si512();
    for (int i = 0; i < in->vector->count; i++) {
        __m512i sum = _mm512_loadu_si512(in->lanes->narrow + offset(in, i, first));
        fetch_ahead(in, i, first);
        sum = _mm512_add_epi32(sum, _mm512_set1_epi32((int)in->vector->value[i]));
        source = _mm512_mask_set1_epi32(source, _mm512_cmplt_epi32_mask(sum, best), i);
        best = _mm512_min_epi32(best, sum);
    }
    __mmask16 kept = _mm512_mask_cmplt_epi32_mask((__mmask16)mask, best, limit);
    best = _mm512_maskz_compress_epi32(kept, best);
    cost_t *values = in->product->value + in->product->count;
    _mm512_storeu_si512(values, _mm512_cvtepi32_epi64(_mm512_castsi512_si256(best)));
    _mm512_storeu_si512(values + 8, _mm512_cvtepi32_epi64(_mm512_extracti64x4_epi64(best, 1)));
    append_avx512(in->product, first, kept, source);
}

AVX512 static void block_avx512_wide(const struct operands *in, int first, unsigned mask) {
    for (; mask; mask >>= 8, first += 8) {
        if (!(mask & 0xFF))
            continue;
        __m512i limit = _mm512_set1_epi64(in->limit), best = limit, source = _mm512_setzero_si512();
        for (int i = 0; i < in->vector->count; i++) {
            __m512i sum = _mm512_loadu_si512(in->lanes->wide + offset(in, i, first));
            sum = _mm512_add_epi64(sum, _mm512_set1_epi64(in->vector->value[i]));
            source = _mm512_mask_set1_epi32(source, _mm512_cmplt_epi64_mask(sum, best), i);
            best = _mm512_min_epi64(best, sum);
        }
        __mmask8 kept = _mm512_mask_cmplt_epi64_mask((__mmask8)mask, best, limit);
        _mm512_storeu_si512(in->product->value + in->product->count,
                            _mm512_maskz_compress_epi64(kept, best));
        append_avx512(in->product, first, kept, source);
    }
}

AVX2 static void dense_avx2(const struct lanes *lanes, const struct sparse_costs *vector,
                            int32_t *row) {
    dense_portable(lanes, vector, row);
}

AVX512 static void dense_avx512(const struct lanes *lanes, const struct sparse_costs *vector,
                                int32_t *row) {
    for (int first = 0; first < lanes->stride; first += MINPLUS_BLOCK) {
        __m512i best = _mm512_loadu_si512(row + first);
        for (int i = 0; i < vector->count; i++) {
            __m512i cells =
                _mm512_loadu_si512(lanes->narrow + cell(vector->index[i], lanes->stride, first));
            __m512i base = _mm512_set1_epi32((int)vector->value[i]);
            best = _mm512_min_epi32(best, _mm512_add_epi32(cells, base));
        }
        _mm512_storeu_si512(row + first, best);
    }
}
#endif

enum instruction_set best_instruction_set(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f"))
        return ISA_AVX512;
    if (__builtin_cpu_supports("avx2"))
        return ISA_AVX2;
#endif
    return ISA_PORTABLE;
}

static const struct {
    block_kernel *narrow, *wide;
    void (*dense)(const struct lanes *lanes, const struct sparse_costs *vector, int32_t *row);
} kernels[] = {
    [ISA_PORTABLE] = {block_portable, block_portable, dense_portable},
#if defined(__x86_64__)
    [ISA_AVX2] = {block_avx2_narrow, block_avx2_wide, dense_avx2},
    [ISA_AVX512] = {block_avx512_narrow, block_avx512_wide, dense_avx512},
#endif
};

void minplus_sparse(const struct lanes *lanes, const struct sparse_costs *vector,
                    const word_t *columns, cost_t limit, struct sparse_costs *product) {
    block_kernel *kernel = lanes->wide ? kernels[lanes->isa].wide : kernels[lanes->isa].narrow;
    struct operands operands = {lanes, vector, limit, product};
    product->count = 0;
    for (int w = 0; w < bits_words(lanes->size); w++) {
        for (word_t rest = columns[w]; rest;) {
            int shift = lowest_bit(rest) & -MINPLUS_BLOCK;
            kernel(&operands, 64 * w + shift, (unsigned)(rest >> shift & 0xFFFF));
            rest &= ~((word_t)0xFFFF << shift);
        }
    }
}

void minplus_dense(const struct lanes *lanes, const struct sparse_costs *vector, int32_t *row) {
    kernels[lanes->isa].dense(lanes, vector, row);
}
