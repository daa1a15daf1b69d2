/* The subset bound. Keep a few clusters. An exact dynamic programme over their ideals, on the
 * shortest paths through the others, bounds the rest of every route with one look-up. */
#ifndef BOUND_SUBSET_H
#define BOUND_SUBSET_H

#include "base/minplus.h"
#include "base/random.h"
#include "base/team.h"
#include "bound/completion.h"
#include "model/subproblem.h"

enum { MOST_KEPT = 64 };

/* An ideal is a word with bit i set if kept slot i is visited. */
struct subset_bound {
    struct arena arena;
    const struct form *form;
    int kept_count, kept[MOST_KEPT];
    word_t *own_bit; /* by slot: 0 if it is skipped */
    int ideal_count;
    word_t *ideals; /* each after its subsets */
    int *index;     /* a hash table of places in `ideals`, plus 1 */
    size_t index_mask;
    /* By ideal and vertex: from the vertex through the other kept slots to the depot, and from the
     * depot through the ideal to the vertex. They are rounded down by `shift` bits. */
    int32_t *rows[2];
    int stride, shift;
    cost_t value; /* at the depot */
};

/* Each step keeps more clusters, and publishes their table. */
extern const struct method subset_method;

static inline int subset_place(const struct subset_bound *subset, word_t ideal) {
    size_t at = hash_mix(ideal) & subset->index_mask;
    while (subset->ideals[subset->index[at] - 1] != ideal)
        at = (at + 1) & subset->index_mask;
    return subset->index[at] - 1;
}

/* The kept slots that a state has closed. */
static inline word_t subset_visited(const struct subset_bound *subset, const word_t *state) {
    word_t visited = 0;
    for (int i = 0; i < subset->kept_count; i++)
        visited |= (word_t)bits_has(state, subset->kept[i]) << i;
    return visited;
}

static inline word_t subset_all(const struct subset_bound *subset) {
    return subset->kept_count == MOST_KEPT ? ~(word_t)0 : bit(subset->kept_count) - 1;
}

static inline const int32_t *subset_row(const struct subset_bound *subset, bool is_backward,
                                        word_t visited) {
    int place = subset_place(subset, is_backward ? subset_all(subset) & ~visited : visited);
    return subset->rows[is_backward] + cell(place, subset->stride, 0);
}

static inline cost_t subset_completion(const struct subset_bound *subset, const int32_t *row,
                                       int vertex) {
    return cost_min((cost_t)row[vertex] << subset->shift, subset->form->ceiling);
}

/* From shortcuts.c. Between two kept slots a route passes only through skipped ones, so it costs no
 * less than a shortest path through those, whether or not the costs are metric. The normal form has
 * no negative costs, so the paths exist. */

/* By how many bits costs must be rounded down, for all routes of interest to fit narrow lanes. */
int shortcut_shift(const struct subproblem *subproblem);

/* Sets `paths`, in the arena, to the distances between all vertices over live arcs, rounded down by
 * `shift` bits. The depot is always kept. False at a limit. */
bool find_shortcuts(struct lanes *paths, struct arena *arena, struct subproblem *subproblem,
                    const word_t *kept, int shift);

static inline work_t shortcut_work(const struct form *form) {
    return (0.04 * form->n + 8) * form->n * form->n;
}

#endif
