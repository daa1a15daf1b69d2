/* A fractional solution, as separation sees it. */
#ifndef LP_CUTS_SUPPORT_H
#define LP_CUTS_SUPPORT_H

#include "base/sort.h"
#include "lp/cuts/cut.h"
#include "lp/cuts/flow.h"

struct touched_arc {
    int arc;
    mark_t tail, head;
};

/* Arcs by the vertices that they touch, so that a cut's coefficients cost what it lists. Zeroed, it
 * is ready for incidence_build. */
struct incidence {
    int *first;
    struct arc_end {
        int arc;
        uint16_t other, is_head;
    } * ends;
    uint32_t *marks; /* by vertex: 0 between calls */
    struct touched_arc *touched;
    work_t work;
};

/* Of arcs[from] up to arcs[to]. */
bool incidence_build(struct incidence *incidence, struct arena *arena, int n,
                     const struct weighted_arc *arcs, int from, int to);

/* Lists each arc at a member of the cut once, as `touched`, and returns how many there are. */
int incidence_touch(struct incidence *incidence, const struct cut *cut);

#define SUPPORT_FROM 1e-6 /* smaller values count as 0 */

enum { ATTACHMENTS = 3 };

/* A fractional solution. In the edge model an edge is one arc, in either direction. */
struct support {
    struct weighted_arc *arcs;
    int count;
    double *y; /* by vertex */
    struct incidence incidence;
    /* For each vertex outside it: the vertices in it to which it has the cheapest arcs. */
    struct attachment {
        int count;
        struct ranked to[ATTACHMENTS];
    } * attachments;
};

#endif
