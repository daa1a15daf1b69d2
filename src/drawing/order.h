/* Which contours must be cut before which, so that nothing is cut on a part that has come free. */
#ifndef DRAWING_ORDER_H
#define DRAWING_ORDER_H

#include "drawing/drawing.h"
#include "drawing/geometry/regions.h"

/* An order while it is found. */
struct ordering {
    const struct drawing_input *input;
    struct arena *arena;
    const struct paths *contours;
    double tolerance;
    struct clustering order; /* only its count and its rows */
    struct order_pair *pairs;
    int pair_count;
};

/* Each of these is false with no memory, or at a limit. */

/* Gives the problem all of its order. It also fails if no order is safe. */
bool order_contours(const struct drawing_input *input, problem_t *problem);

/* For a pair that the user asks for too. A route that breaks that is refused, and not mended. */
void forget_further_order(problem_t *problem, int before, int after);

/* An empty one, which has its first four members. */
bool ordering_init(struct ordering *ordering);

/* Does nothing if it has that pair. */
bool ordering_add(struct ordering *ordering, int before, int after, enum order_rule rule);

/* Puts each contour before the closed ones that it lies in. `touching` is NULL if it is not known,
 * and then one that lies only mostly inside is not found. */
bool nest_contours(struct ordering *ordering, const struct multimap *touching);

/* Contours that no order could keep mostly attached while they are cut. It starts zeroed. */
struct unattached {
    int count, first;
};

/* Extends the order, so that what lies mostly in an enclosed area is cut while that is attached. */
bool keep_attached(struct ordering *ordering, const struct arrangement *arrangement,
                   enum order_rule rule, struct unattached *unattached);

/* A stroke that is drawn twice is joined into a closed contour that goes there and back. This gives
 * the stroke, and any other contour as it is. */
struct path unfolded(const struct paths *contours, int index, double tolerance);

/* Joins the ends of strokes that almost close an outline: mates[2 s] is the end that meets the
 * beginning of stroke s, mates[2 s + 1] the one that meets its end, and each may be NONE. Then puts
 * what lies in such an outline before all of its strokes. */
bool order_almost_closed(struct ordering *ordering, int *mates);

/* The same contours, with each end of a stroke drawn on to its mate, or else a little further. */
bool bridge_gaps(const struct paths *contours, const int *mates, struct paths *bridged);

/* A stack is a long run of contours of which each is a copy of the next, or lies in the next with
 * nothing between them. Sets above[c] to the pair that leads on from c in its stack, if any does;
 * otherwise its `after` is NONE. */
bool find_stacks(const struct paths *contours, double tolerance, struct limits *limits,
                 struct order_pair *above);

#endif
