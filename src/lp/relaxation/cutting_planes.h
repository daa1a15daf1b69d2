/* The cutting-plane loop. */
#ifndef LP_RELAXATION_CUTTING_PLANES_H
#define LP_RELAXATION_CUTTING_PLANES_H

#include "heuristic/anneal.h"
#include "lp/relaxation/relaxation.h"

/* When to stop adding cuts. With no rounds, only an integral solution is cut off. */
struct separation_limits {
    int rounds;        /* the last so many must together close... */
    double least_gain; /* ...this share of the gap */
    int extensions;    /* cuts that a round tries to lengthen */
    int contractions;  /* that a round searches for combs */
    work_t work;
    bool ends_priced;          /* however long that takes */
    const struct pause *pause; /* between rounds, or NULL */
};

enum cutting_outcome { CUTTING_ENDED, CUTTING_PAUSED, CUTTING_FAILED };

/* Solves, prices and cuts in rounds, and raises `bound`. Unless it fails, the support and the
 * certificate then belong to the LP as it stands. */
enum cutting_outcome relaxation_cut_and_price(struct relaxation *relaxation,
                                              struct separation_limits limits);

/* Follows the heaviest arcs of the relaxation's support, improves that tour, and offers it. */
bool round_to_route(struct relaxation *relaxation, struct annealer *annealer);

#endif
