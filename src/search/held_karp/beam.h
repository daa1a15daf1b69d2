/* Beam searches of growing width, as a method. The least bound that a beam cuts off is a bound on
 * the subproblem, so one that cuts off nothing is a proof. Two-sided ones start from each end in
 * turn, and each is bounded by the perimeter of the last. */
#ifndef SEARCH_HELD_KARP_BEAM_H
#define SEARCH_HELD_KARP_BEAM_H

#include "search/held_karp/held_karp.h"

#define TWO_SIDED_WORTH 1.7 /* times less gap for the dual bound, since only it has two sides */

extern const struct method beam_method;

struct beam_shape {
    double width;
    bool is_two_sided; /* that needs the dual bound, and no optional slots */
    bool seeks_routes; /* too, with all the width of its later layers */
};

/* The method's state. */
struct beam {
    struct beam_shape shape;       /* of no width, unless one is under way */
    int lead_in;                   /* narrower beams that are still to come before it */
    bool is_backward;              /* the one that is under way, or next, if it is two-sided */
    bool is_last;                  /* memory allows no wider one */
    bool has_filled_memory;        /* with the perimeter, so the next leaves none */
    const struct dual_bound *dual; /* which the search and the perimeter need */
    struct perimeter *perimeter;
    struct dp *dp; /* or NULL, before it begins */
    work_t work;
    double seconds; /* so far; 0 if it was begun by another run */

    /* Of the last one. */
    double width;
    work_t last_work;
    double seconds_per_width[2]; /* and of the one before, since the two sides differ */
};

static inline bool beam_is_under_way(const struct beam *beam) {
    return beam->shape.width > 0;
}

/* Runs one of this shape, one-sided if it must be, to its end or to a stop. One that is under way
 * goes on instead. */
struct step beam_run(struct task *self, struct beam_shape shape);

/* Saves or loads the search alone. */
bool beam_archive_search(struct task *self, struct archive *archive);

/* Whether beams are so far from a proof that better routes matter more. */
bool proof_is_out_of_reach(const struct progress *beam, cost_t cutoff);

#endif
