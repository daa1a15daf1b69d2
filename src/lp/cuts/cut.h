/* Rows of the linear relaxation beyond the degrees. A cut gives each vertex a mark, and an arc's
 * coefficient follows from the marks of its ends. It is 0 between equal marks. */
#ifndef LP_CUTS_CUT_H
#define LP_CUTS_CUT_H

#include "base/memory.h"
#include "lp/cuts/family.h"
#include "model/form.h"

#include <pthread.h>
#include <stdint.h>

/* Memory for things that threads share and that go when their last holder lets go. Each begins with
 * an atomic_int that counts its holders. */
struct store {
    struct arena arena;
    pthread_mutex_t lock;
    int64_t serials; /* given out by serializers */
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

/* For subpaths: bit i for a tail of subpath i, and bit i + 8 for a head. */
typedef uint16_t mark_t;
enum { MOST_SUBPATHS = 8 };

/* For borders. A tooth's number, from 1, counts in units of MARK_TOOTH. */
enum { MARK_HANDLE = 1, MARK_TOOTH = 2, MARK_TEETH = 0x7FFE, MARK_ANCHOR = 0x8000 };

static inline mark_t tail_mark(int subpath) {
    return (mark_t)(1 << subpath);
}

static inline mark_t head_mark(int subpath) {
    return (mark_t)(1 << (subpath + MOST_SUBPATHS));
}

static inline int border_coefficient(int tail, int head) {
    int teeth = ((tail & MARK_TEETH) != 0) + ((head & MARK_TEETH) != 0);
    return ((tail ^ head) & MARK_HANDLE) + ((tail ^ head) & MARK_TEETH ? teeth : 0);
}

static inline int mark_coefficient(const struct cut_family *family, mark_t tail, mark_t head) {
    if (family->encoding == BY_BORDERS)
        return border_coefficient(tail, head);
    return tail & head >> MOST_SUBPATHS ? family->sign : 0;
}

/* A cut while it is being made. */
struct draft {
    const struct cut_family *family;
    int subpaths, vertex; /* by subpaths */
    int teeth;            /* by borders */
    int floor;
    unsigned validity;
    /* One for each vertex. Then, by subpaths, one for each cluster: sources are marked as tails
     * are, and targets as heads. */
    mark_t marks[];
};

static inline size_t draft_size(const struct form *form) {
    return sizeof(struct draft) + (size_t)(form->n + form->cluster_count) * sizeof(mark_t);
}

/* Starts a cut with no marks. */
void draft_reset(struct draft *draft, const struct form *form, const struct cut_family *family);

struct member {
    uint16_t index;
    mark_t mark;
};

/* A finished cut lists only the vertices whose mark is not the background, and then the clusters
 * that have one. Threads share it, and only its serial ever changes. */
struct cut {
    atomic_int holders;
    const struct cut_family *family;
    int subpaths, vertex, teeth, floor;
    unsigned validity;
    uint64_t hash;
    int64_t serial; /* given by a serializer */
    mark_t background;
    int vertices, count;
    struct member members[];
};

/* Held once, or NULL. */
struct cut *cut_create(struct store *store, const struct draft *draft, const struct form *form);
void cut_release(struct store *store, struct cut *cut); /* accepts NULL */
void cut_expand(const struct cut *cut, const struct form *form, struct draft *draft);

static inline bool has_borders(const struct cut *cut) {
    return cut->family->encoding == BY_BORDERS;
}

/* Of the y of one of its members. */
static inline int cut_vertex_coefficient(const struct cut *cut, struct member member) {
    bool counts = has_borders(cut) ? member.mark & MARK_ANCHOR : member.index == cut->vertex;
    return counts ? cut->family->vertex_coefficient : 0;
}

static inline bool formulation_admits(const struct formulation *formulation,
                                      const struct cut *cut) {
    return (formulation->needs & ~cut->validity) == 0;
}

/* The row for the arcs between two slots, to branch on. */
void draft_pair(struct draft *draft, const struct form *form, bool is_undirected, int tail,
                int head);

#endif
