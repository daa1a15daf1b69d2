/* Perimeter search: the labels of a search from one end bound a search from the other.
 *
 * The dual bound of a prefix is the LP's bound plus the prefix's reduced cost: that of its arcs,
 * the excess of its vertices, and the crossings that no cut asked for. The same holds for a suffix.
 * Where the two meet, both count that vertex's excess, so a *balanced* rank is the dual bound less
 * half of it. The two reduced costs then add up to the route's, and neither falls as its part
 * grows.
 *
 * Suppose that a backward search has listed all suffixes whose reduced cost is below a threshold.
 * Then a prefix's balanced rank, plus the reduced cost of its listed suffix or else the threshold,
 * is a lower bound. So each search needs to cover only half the gap.
 *
 * A suffix is stored as a fingerprint. A look-up takes the least of all matches, so a collision can
 * only weaken the bound. Those of one state lie together, so that one look rules them all out. */
#ifndef BOUND_PERIMETER_H
#define BOUND_PERIMETER_H

#include "base/bucket.h"
#include "base/memory.h"
#include "base/random.h"

enum {
    LAYER_TABLE_VERTEX_BITS = 7,
    LAYER_TABLE_STATE_FROM = BUCKET_BITS + LAYER_TABLE_VERTEX_BITS
};

/* The suffixes with one number of vertices. */
struct layer_table {
    _Atomic uint32_t
        *cells; /* some bits of the state's hash, some of the vertex, and a bucket; or 0 */
    uint64_t size;
    int threshold; /* every suffix of a lower bucket is here */
};

struct perimeter {
    struct arena arena;
    cost_t base; /* buckets are of reduced costs above this */
    struct layer_table *tables;
    uint64_t prices;  /* the fingerprint of the dual bound that measured those */
    bool is_backward; /* of the search that left it */
};

static inline cost_t perimeter_reduced_cost(const struct perimeter *perimeter, int bucket) {
    return perimeter->base + bucket_floor(bucket);
}

static inline uint64_t layer_table_first_cell(const struct layer_table *table,
                                              uint64_t state_hash) {
    return (state_hash >> 32) * table->size >> 32;
}

static inline uint32_t layer_table_entry(uint64_t state_hash, int vertex, int bucket) {
    uint32_t state = (uint32_t)state_hash << LAYER_TABLE_STATE_FROM | 1U << 31;
    return state | (uint32_t)(vertex % (1 << LAYER_TABLE_VERTEX_BITS) << BUCKET_BITS | bucket);
}

/* Thread-safe. The table must keep an empty cell. Returns a cell from which the search for
 * the state's next entry may start, as its first cell is for the first. */
static inline uint64_t layer_table_add(struct layer_table *table, uint64_t at, uint32_t entry) {
    for (;; at = at + 1 < table->size ? at + 1 : 0) {
        uint32_t empty = atomic_load_explicit(&table->cells[at], memory_order_relaxed);
        if (!empty && atomic_compare_exchange_strong(&table->cells[at], &empty, entry))
            return at;
    }
}

/* The least bucket that a suffix with this state and vertex may have. A negative vertex is any. */
static inline int layer_table_bucket(const struct layer_table *table, uint64_t state_hash,
                                     int vertex) {
    int least = table->threshold, ignored = vertex < 0 ? LAYER_TABLE_STATE_FROM : BUCKET_BITS;
    uint32_t wanted = layer_table_entry(state_hash, int_max(vertex, 0), 0);
    for (uint64_t at = layer_table_first_cell(table, state_hash);;
         at = at + 1 < table->size ? at + 1 : 0) {
        uint32_t entry = atomic_load_explicit(&table->cells[at], memory_order_relaxed);
        if (!entry)
            return least;
        if ((entry ^ wanted) >> ignored == 0)
            least = int_min(least, (int)(entry & ((1U << BUCKET_BITS) - 1)));
    }
}

#endif
