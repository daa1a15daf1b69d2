/* The commodities of the undirected flow relaxation, which ignores the order.
 *
 * A commodity is two units of flow from the depot to its target slot. It may use an edge, in either
 * direction, as far as the route does. Together the commodities stand for all subtour cuts, with no
 * need to separate any.
 *
 * Each vertex has a vector with a lane for each commodity. Where that would be too long,
 * commodities share a lane: each then has only the slots that are nearer to its target than to the
 * lane's other targets, and gets its flow for free at the edge of that cell. */
#ifndef BOUND_FLOW_COMMODITIES_H
#define BOUND_FLOW_COMMODITIES_H

#include "model/form.h"

enum { LANE_BLOCK = 16 };

/* The same number, in a form from which the compiler sees that a loop needs no scalar end. */
static inline int whole_blocks(int lanes) {
    return lanes & -LANE_BLOCK;
}

/* For sums, which have a term for each place in a block. Unrolled, it would not be vectorised. */
#define FOR_EACH_IN_BLOCK(i) _Pragma("GCC unroll 1") for (int(i) = 0; (i) < LANE_BLOCK; (i)++)

struct commodity {
    int target, lane;
};

#define FOR_EACH_COMMODITY(one, commodities)                                                       \
    for (const struct commodity *(one) = (commodities)->list;                                      \
         (one) < (commodities)->list + (commodities)->count; (one)++)

struct commodities {
    bool share_lanes;
    int count, lanes; /* lanes is a multiple of LANE_BLOCK */
    struct commodity *list;
    int32_t *cells; /* by slot and lane: the target of its cell, if lanes are shared */
    float *demand;  /* likewise: 1 at a target */
};

static inline const int32_t *cells_of(const struct commodities *commodities, int slot) {
    return commodities->cells + cell(slot, commodities->lanes, 0);
}

/* For a form with no optional slots. */
int commodity_lanes(const struct form *form);

static inline bool shares_lanes(int lanes, const struct form *form) {
    return lanes < form->slots - 1;
}

/* `distance` is by two slots, and guides the sharing of lanes. False with no memory. */
bool commodities_init(struct commodities *commodities, struct arena *arena, const struct form *form,
                      int lanes, const cost_t *distance);

#endif
