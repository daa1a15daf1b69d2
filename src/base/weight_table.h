/* The total weight of a set, with one table look-up for each byte of it. */
#ifndef BASE_WEIGHT_TABLE_H
#define BASE_WEIGHT_TABLE_H

#include "base/bits.h"
#include "base/cost.h"
#include "base/memory.h"

struct weight_table {
    int words;
    cost_t *table; /* 256 sums for each byte */
};

/* Makes room for that many members, all of weight 0. */
static inline bool weight_table_reset(struct weight_table *weight_table, struct arena *arena,
                                      int members) {
    weight_table->words = bits_words(members);
    if (!RESERVE(arena, weight_table->table, cell(weight_table->words, 8 * 256, 1)))
        return false;
    ZERO(weight_table->table, cell(weight_table->words, 8 * 256, 0));
    return true;
}

/* For members 0, 1, 2, ... in turn. */
static inline void weight_table_set(struct weight_table *weight_table, int member, cost_t weight) {
    cost_t *sums = weight_table->table + cell(member / 8, 256, 0);
    int own = 1 << member % 8;
    for (int lower = 0; lower < own; lower++)
        sums[own + lower] = sums[lower] + weight;
}

/* The weight of word w of a set. */
static inline cost_t weigh(const struct weight_table *weight_table, int w, word_t members) {
    const cost_t *sums = weight_table->table + cell(w, 8 * 256, 0);
    cost_t total = 0;
    for (int byte = 0; byte < 8; byte++, sums += 256, members >>= 8)
        total += sums[members & 255];
    return total;
}

#endif
