/* A *pattern* is a few slots, and its *lanes* are the ideals of the order on them. 16 lanes hold
 * four unrelated slots, or a chain of fifteen. A route starts in the empty lane, moves up whenever
 * it visits one of the pattern's slots, and ends in the full lane. It can be at a vertex only in a
 * lane that has the vertex's predecessors and none of its successors.
 *
 * So a route is a circulation on pairs of a vertex and a lane, for each pattern at once. Patterns
 * of two slots give all subtour and precedence cuts of one subpath, and larger ones give more. */
#ifndef BOUND_FLOW_PATTERNS_H
#define BOUND_FLOW_PATTERNS_H

#include "base/archive.h"
#include "bound/flow/commodities.h"

enum { MOST_LANES = 64, MOST_MEMBERS = 62, MOST_PATTERNS = 512, MASK_LANES = 32 };

struct pattern {
    int size, lanes;
    int slots[MOST_MEMBERS];
    word_t ideals[MOST_LANES]; /* as sets of members; the empty one is first, and the full last */
};

/* Lists the ideals of the pattern's slots. False if there are more than `width`. */
bool pattern_list_ideals(struct pattern *pattern, const struct form *form, int width);

/* A visit to a member leads from one place in a vertex's vector to another. */
struct lane_link {
    int in, out;
};

/* It never changes, and goes when its last holder frees it with arena_owner_free. */
struct patterns {
    struct arena arena;
    int count,
        width; /* count is a multiple of LANE_BLOCK, and each pattern has 16, 32 or 64 places */
    struct pattern *list;

    /* By slot, and then as mask_place says: the lanes that an arc out of it may use, and into it.
     */
    uint32_t *as_tail, *as_head;
    int mask_stride;

    int *first_link; /* by slot. The depot joins the full lane to the empty one. */
    struct lane_link *links;
};

/* The patterns have their ideals. Empty ones fill the last block. NULL with no memory. */
struct patterns *patterns_create(const struct form *form, const struct pattern *list, int count,
                                 int width);

/* Saves them, or loads them into NULL. */
bool patterns_archive(const struct patterns **patterns, const struct form *form,
                      struct archive *archive);

/* A vertex's vector has blocks of patterns, and in a block all patterns' lanes of one number lie
 * together. So a sum or a maximum over a pattern's lanes needs no shuffles. */
static inline int lane_place(int width, int pattern, int lane) {
    return (pattern / LANE_BLOCK * width + lane) * LANE_BLOCK + pattern % LANE_BLOCK;
}

static inline int mask_place(int width, int pattern, int lane) {
    return lane_place((width + MASK_LANES - 1) / MASK_LANES, pattern, lane / MASK_LANES);
}

static inline const uint32_t *tail_lanes(const struct patterns *patterns, int slot) {
    return patterns->as_tail + cell(slot, patterns->mask_stride, 0);
}

static inline const uint32_t *head_lanes(const struct patterns *patterns, int slot) {
    return patterns->as_head + cell(slot, patterns->mask_stride, 0);
}

static inline bool has_lane(const uint32_t *lanes, int width, int pattern, int lane) {
    return lanes[mask_place(width, pattern, lane)] >> lane % MASK_LANES & 1;
}

#define FOR_EACH_LINK(link, patterns, slot)                                                        \
    for (const struct lane_link *(link) = (patterns)->links + (patterns)->first_link[slot];        \
         (link) < (patterns)->links + (patterns)->first_link[(slot) + 1]; (link)++)

#endif
