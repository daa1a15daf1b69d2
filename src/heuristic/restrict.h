/* Neighbourhoods of a route that an exact search can cover: orders that the route satisfies, and
 * that have few ideals. */
#ifndef HEURISTIC_RESTRICT_H
#define HEURISTIC_RESTRICT_H

#include "base/random.h"
#include "model/form.h"

struct restriction {
    struct form form; /* a view of the given one, with a stricter `before` */
    int *route;       /* the caller fills it */
    word_t *passed;
};

bool restriction_init(struct restriction *restriction, struct arena *arena,
                      const struct form *form);

/* Cuts the route into segments and assigns them to a few chains. Each chain keeps its sequence, and
 * the chains may interleave in any way. A few visits are left wholly free. */
void restriction_draw(struct restriction *restriction, const struct form *form,
                      struct random *random);

#endif
