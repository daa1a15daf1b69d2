/* A bound that is prepared once for a problem, and that any number of prefixes then read. */
#ifndef API_BOUNDS_H
#define API_BOUNDS_H

#include "api/context.h"
#include "solve/inner.h"

/* For the routes that begin at one vertex. It never changes. Its solve has its own incumbent, which
 * only guides the work: no arc is removed, so it holds for all routes, not just better ones. */
struct depot_bound {
    const struct form *form;
    struct completion_bounds bounds;
    struct inner *inner;
};

struct pcbnb_bound {
    struct budget budget;
    struct arena arena;
    struct settings settings;
    struct plan *plan;
    struct depot_bound *_Atomic *depots; /* by first vertex, plus 1 for the dummy */
    int vertices;                        /* kept, so that it can be freed after its problem */

    pthread_mutex_t lock; /* held while a depot is prepared, for the arena and these two */
    struct limits limits;
    struct team *team;

    pthread_mutex_t own_lock;
    pcbnb_prefix *own; /* for pcbnb_bound_prefix */
};

/* For a vertex, or NONE for the dummy. It is prepared now if it has not been. Thread-safe. NULL,
 * with an error, on failure. */
const struct depot_bound *bound_at_depot(pcbnb_bound *bound, int depot, struct limits *limits,
                                         struct error *error);

/* An empty one with no bound yet, or NULL. */
pcbnb_prefix *prefix_create(pcbnb_bound *prepared);

#endif
