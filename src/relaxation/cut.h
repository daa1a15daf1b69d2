/* Rows of the linear relaxation beyond the degrees. A cut gives each vertex a mark, and an arc's
 * coefficient follows from the marks of its ends. It is 0 between equal marks. */
#ifndef RELAXATION_CUT_H
#define RELAXATION_CUT_H

#include "model/form.h"
#include "relaxation/store.h"

enum cut_kind {
    /* A subpath is the stretch of a route from the last of its source clusters to the first of its
     * targets. It touches no predecessor of a source and no successor of a target; all other
     * vertices are its tails, as the sources are, or its heads, as the targets are. So it uses a
     * counted arc, and subpaths that do not overlap use different ones: count >= subpaths. */
    CUT_PRECEDENCE,
    /* The same, for the way from an optional vertex to the depot: count >= subpaths * y[vertex]. */
    CUT_VERTEX,

    /* Arcs out of and into one vertex, as two subpaths, that exclude each other: y[vertex] - count
       >= 0. */
    CUT_FAN,
    /* Not a cut: the arcs between two slots, as subpaths, to branch on. 0 <= count <= 1. */
    CUT_PAIR,
    /* Counts crossings, in either direction, of the borders of a handle and of disjoint teeth:
     * count >= floor + 2 y[anchors].
     *
     * With no teeth it is a subtour cut. A route that visits both sides of a border crosses it
     * twice. One side holds the depot, and the other a cluster's visit or an optional vertex, the
     * anchor.
     *
     * Otherwise there are t teeth, an odd number. Each has a slot a inside the handle and a slot b
     * outside, and none can hold a whole route. A tooth's excess, its crossings - 2 (y[a] + y[b] -
     * 1), is even and not negative. If it is 0, the route runs from a to b within the tooth, and so
     * crosses the handle there. If all are 0, it crosses the handle once more, to make an even
     * number. So the handle's crossings and the excesses add up to t + 1 or more. Optional slots
     * among the a and b are the anchors. */
    CUT_COMB
};

/* Where a cut may be used. An LP needs some of these, and takes no cut that lacks one. */
enum validity {
    VALID_ON_ARCS = 1,
    VALID_ON_EDGES = 2,
    VALID_FOR_ALL_ROUTES = 4, /* and not just for the canonical ones, by dominance */
    VALID_IN_DUAL_BOUND = 8,  /* which can tell what the rest of a route must still pay for it */
    VALID_EVERYWHERE = 15
};

/* What all cuts of the kind have. Their separator may know more. */
unsigned kind_validity(enum cut_kind kind);

/* For subpaths: bit i for a tail of subpath i, and bit i + 8 for a head. */
typedef uint16_t mark_t;
enum { MOST_SUBPATHS = 8 };

/* For combs. A tooth's number, from 1, counts in units of MARK_TOOTH. */
enum { MARK_HANDLE = 1, MARK_TOOTH = 2, MARK_TEETH = 0x7FFE, MARK_ANCHOR = 0x8000 };

static inline mark_t tail_mark(int subpath) {
    return (mark_t)(1 << subpath);
}

static inline mark_t head_mark(int subpath) {
    return (mark_t)(1 << (subpath + MOST_SUBPATHS));
}

static inline int comb_coefficient(int tail, int head) {
    int teeth = ((tail & MARK_TEETH) != 0) + ((head & MARK_TEETH) != 0);
    return ((tail ^ head) & MARK_HANDLE) + ((tail ^ head) & MARK_TEETH ? teeth : 0);
}

static inline int mark_coefficient(enum cut_kind kind, mark_t tail, mark_t head) {
    if (kind == CUT_COMB)
        return comb_coefficient(tail, head);
    int count = (tail & head >> MOST_SUBPATHS) != 0;
    return kind == CUT_FAN ? -count : count;
}

/* A cut while it is being made. */
struct draft {
    enum cut_kind kind;
    int subpaths, vertex; /* of the kinds with subpaths */
    int teeth, floor;     /* of a comb */
    unsigned validity;
    /* One for each vertex. Then, for subpaths, one for each cluster, likewise for sources and
     * targets.
     */
    mark_t marks[];
};

static inline size_t draft_size(const struct form *form) {
    return sizeof(struct draft) + (size_t)(form->n + form->cluster_count) * sizeof(mark_t);
}

/* Starts a cut with no marks. */
void draft_reset(struct draft *draft, const struct form *form, enum cut_kind kind);

struct member {
    uint16_t index;
    mark_t mark;
};

/* A finished cut lists only the vertices whose mark is not the background, and then the clusters
 * that have one. Threads share it, and only its serial ever changes. */
struct cut {
    atomic_int holders;
    enum cut_kind kind;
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

/* Of the y of one of its members. */
static inline int cut_vertex_coefficient(const struct cut *cut, struct member member) {
    if (cut->kind == CUT_COMB)
        return member.mark & MARK_ANCHOR ? -2 : 0;
    return member.index != cut->vertex ? 0 : cut->kind == CUT_FAN ? 1 : -cut->subpaths;
}

#endif
