/* The subset bound. Keep a few clusters. An exact dynamic programme over their ideals, on the
 * shortest paths through the others, bounds the rest of every route with one look-up. */
#ifndef BOUND_SUBSET_H
#define BOUND_SUBSET_H

#include "base/archive.h"
#include "base/minplus.h"
#include "base/random.h"
#include "model/subproblem.h"

enum { MOST_KEPT = 64 };

/* An ideal is a word with bit i set if kept slot i is visited. */
struct subset_table {
    struct arena arena;
    int kept_count, kept[MOST_KEPT];
    int ideal_count;
    word_t *ideals; /* each after its subsets */
    int *index;     /* a hash table of places in `ideals`, plus 1 */
    size_t index_mask;
    /* By ideal and vertex: from the vertex through the other kept slots to the depot, and from the
     * depot through the ideal to the vertex. */
    int32_t *rows[2];
};

struct subset_bound {
    struct arena arena;
    struct subproblem *subproblem;
    const struct form *form;
    int shift; /* distances are rounded down by this many bits, to fit narrow lanes */
    struct lanes distances[2];        /* into each vertex, and out of it */
    word_t *kept;                     /* a set of slots */
    word_t *kept_before, *kept_after; /* by slot */
    word_t *own_bit;                  /* by slot: 0 if it is skipped */
    struct subset_table *table;
    int next_slot, next_ideals; /* the best slot to add, or NONE, and the size with it */
    cost_t value;               /* at the depot */
    work_t work;
};

/* With no slot kept yet. NULL if the form is too large, or at a limit. */
struct subset_bound *subset_create(struct subproblem *subproblem);
void subset_free(struct subset_bound *subset);

/* What the next subset_grow would take. INFINITY if there is nothing to add, or no memory for it.
 */
work_t subset_next_work(const struct subset_bound *subset);

/* Keeps one more slot: the one that gives most for the growth of the table. False at a limit. */
bool subset_grow(struct subset_bound *subset);

/* Saves which slots it keeps, or loads them into NULL and fills the table again. */
bool subset_archive(struct subset_bound **subset, struct subproblem *subproblem,
                    struct archive *archive);

static inline int subset_place(const struct subset_table *table, word_t ideal) {
    size_t at = hash_mix(ideal) & table->index_mask;
    while (table->ideals[table->index[at] - 1] != ideal)
        at = (at + 1) & table->index_mask;
    return table->index[at] - 1;
}

/* The kept slots that a state has closed. */
static inline word_t subset_visited(const struct subset_bound *subset, const word_t *state) {
    word_t visited = 0;
    for (int i = 0; i < subset->table->kept_count; i++)
        visited |= (word_t)bits_has(state, subset->table->kept[i]) << i;
    return visited;
}

static inline word_t subset_all(const struct subset_table *table) {
    return table->kept_count == MOST_KEPT ? ~(word_t)0 : bit(table->kept_count) - 1;
}

static inline const int32_t *subset_row(const struct subset_bound *subset, bool is_backward,
                                        word_t visited) {
    const struct subset_table *table = subset->table;
    int place = subset_place(table, is_backward ? subset_all(table) & ~visited : visited);
    return table->rows[is_backward] + cell(place, subset->distances[0].stride, 0);
}

static inline cost_t subset_completion(const struct subset_bound *subset, const int32_t *row,
                                       int vertex) {
    return cost_min((cost_t)row[vertex] << subset->shift, subset->form->ceiling);
}

#endif
