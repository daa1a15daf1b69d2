/* Rows of the linear relaxation beyond the degrees. Each marks vertices as tails and heads of up to
 * eight legs, and counts the arcs that run from a tail to a head of the same leg. */
#ifndef RELAXATION_CUT_H
#define RELAXATION_CUT_H

#include "model/form.h"

#include <pthread.h>

enum { MOST_LEGS = 8, MOST_TEETH = 31 };

enum cut_kind {
    /* A leg is the stretch of a route from the last of its source clusters to the first of its
     * targets. It touches no predecessor of a source and no successor of a target; all other
     * vertices are its tails, as the sources are, or its heads, as the targets are. So it uses a
     * counted arc, and legs that do not overlap use different ones: count >= legs. */
    CUT_LEGS,
    /* The same, for the way from an optional vertex to the root: count >= legs * y[vertex]. */
    CUT_VERTEX,
    /* A route crosses the border of a handle an even number of times, and links two slots at most
     * once. If it uses all of an odd number of teeth, which cross it, it crosses once more. So with
     * teeth counted as -1: count >= 1 - teeth. */
    CUT_BLOSSOM,
    /* Not a cut: the arcs between two slots, to branch on. 0 <= count <= 1. */
    CUT_LINK
};

typedef uint16_t mark_t;

struct cut {
    atomic_int holders;
    enum cut_kind kind;
    int legs, vertex, teeth;
    uint16_t tooth[MOST_TEETH][2]; /* slots */
    /* One for each vertex: bit i for a tail of leg i, and bit i + 8 for a head. Then one for
     * each cluster, likewise for sources and targets. */
    mark_t marks[];
};

static inline mark_t tail_mark(int leg) {
    return (mark_t)(1 << leg);
}

static inline mark_t head_mark(int leg) {
    return (mark_t)(1 << (leg + MOST_LEGS));
}

static inline size_t cut_size(const struct form *form) {
    return sizeof(struct cut) + (size_t)(form->n + form->cluster_count) * sizeof(mark_t);
}

bool cut_has_tooth(const struct cut *cut, int slot, int other);

static inline int cut_coefficient(const struct cut *cut, const struct form *form, int tail,
                                  int head) {
    if (!(cut->marks[tail] & cut->marks[head] >> MOST_LEGS))
        return 0;
    return cut->teeth && cut_has_tooth(cut, form->slot_of[tail], form->slot_of[head]) ? -1 : 1;
}

/* The least value of the count, less the term of a CUT_VERTEX. */
int cut_floor(const struct cut *cut);

/* Starts a cut with no marks. */
void cut_reset(struct cut *cut, const struct form *form, enum cut_kind kind);

/* Copies all but the count of holders. */
void cut_assign(struct cut *to, const struct cut *from, const struct form *form);

uint64_t cut_hash(const struct cut *cut, const struct form *form);

/* Memory for things that threads share and that go when their last holder lets go. Each begins
 * with an atomic_int that counts its holders. */
struct store {
    struct arena arena;
    pthread_mutex_t lock;
};

struct store *store_create(struct budget *budget);

/* Zeroed and held once, or NULL. */
void *store_allocate(struct store *store, size_t size);

static inline void store_hold(void *item) {
    atomic_fetch_add((atomic_int *)item, 1);
}

/* Whether the caller was the last holder, and must now call store_free. */
static inline bool store_let_go(void *item) {
    return atomic_fetch_sub((atomic_int *)item, 1) == 1;
}

void store_free(struct store *store, void *item);

struct cut *cut_copy(struct store *store, const struct cut *draft, const struct form *form);

/* Accepts NULL. */
void cut_release(struct store *store, struct cut *cut);

#endif
