/* Which contours must be cut before which, so that nothing is cut on a part that has come free. */
#ifndef DRAWING_ORDER_H
#define DRAWING_ORDER_H

#include "drawing/drawing.h"
#include "geometry/arrangement.h"

/* Each of these is false with no memory, or at a limit. */

/* Gives the problem all of its order. */
bool order_contours(const struct drawing_input *input, problem_t *problem);

/* Puts each contour before the closed ones that it lies in. `touching` is NULL if it is not known,
 * and then one that lies only mostly inside is not found. */
bool nest_contours(problem_t *problem, const struct multimap *touching, struct limits *limits);

/* Contours that no order could keep mostly attached while they are cut. */
struct unattached {
    int count, first;
};

/* Extends the order, so that what lies mostly in an enclosed area is cut while that is attached. */
bool keep_attached(problem_t *problem, const struct arrangement *arrangement, struct limits *limits,
                   struct unattached *unattached);

/* For a pair of which the first does not lie wholly inside the second. */
bool add_further_order(problem_t *problem, int before, int after);

/* For a pair that the user asks for too. A route that breaks that is refused, and not mended. */
void forget_further_order(problem_t *problem, int before, int after);

#endif
