/* A route between ruin and recreate. The visits that are out leave a hole in the route's array,
 * which moves to wherever the next one goes in. */
#ifndef HEURISTIC_REPAIR_H
#define HEURISTIC_REPAIR_H

#include "heuristic/tour.h"

enum { MOST_REMOVED = 32, MOST_POOLED = 64 };

struct repair {
    struct tour *tour;
    int hole, count; /* positions `hole` up to `hole + count` are empty */
    int removed[MOST_REMOVED];
    int scars[MOST_REMOVED], scar_count; /* the slots after which something was taken out */
    int changed[MOST_REMOVED], changes;  /* the slots that have come in */
    int pool[MOST_POOLED], pooled;       /* optional slots that may come in */
    cost_t typical;                      /* cost of an arc */
};

static inline int after(const struct repair *repair, int position) {
    return position + 1 == repair->hole ? repair->hole + repair->count : position + 1;
}

static inline int before(const struct repair *repair, int position) {
    return position == repair->hole + repair->count ? repair->hole - 1 : position - 1;
}

/* Puts the hole right after a position, and returns what that position has become. */
static inline int move_hole(struct repair *repair, int position) {
    struct tour *tour = repair->tour;
    int hole = repair->hole, count = repair->count;
    if (count > 0 && position < hole) {
        COPY(tour->route + position + 1 + count, tour->route + position + 1, hole - position - 1);
        tour_reindex(tour, position + 1 + count, hole + count - 1);
    } else if (count > 0) {
        position -= count;
        COPY(tour->route + hole, tour->route + hole + count, position - hole + 1);
        tour_reindex(tour, hole, position);
    }
    repair->hole = position + 1;
    return position;
}

/* The slot itself if it has none. */
static inline int random_neighbour(struct tour *tour, int slot) {
    const struct near *near = tour_near(tour, slot);
    int count = 0;
    while (near[count].slot != NONE)
        count++;
    return count > 0 ? near[random_below(&tour->random, count)].slot : slot;
}

/* Takes out a few visits near a position. With `is_trading`, other optional visits will come in for
 * them. */
void ruin(struct repair *repair, int around, bool is_trading);

#endif
