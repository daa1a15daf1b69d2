/* The rows, columns, bounds and basis of a relaxation, for any other of the same model: its cuts,
 * five bytes for each arc, and the weights of its basis. */
#ifndef LP_RELAXATION_SNAPSHOT_H
#define LP_RELAXATION_SNAPSHOT_H

#include "lp/relaxation/relaxation.h"

struct saved_state {
    uint8_t position : 2, decision : 2, form : 2;
};

struct snapshot {
    atomic_int holders;
    int cut_count, arc_count, basics;
    int64_t serial; /* given by a serializer */
    uint16_t (*arcs)[2];
    float *weights;             /* of the basic variables in turn */
    struct saved_state *states; /* of the rows, and then the columns */
    struct cut *cuts[];
};

/* Held once and zeroed, or NULL. */
struct snapshot *snapshot_allocate(const struct relaxation *model, int cuts, int arcs, int basics);

static inline int snapshot_variables(const struct relaxation *model, int cuts, int arcs) {
    return model->base_rows + cuts + model->form->n + arcs;
}

struct snapshot *snapshot_take(const struct relaxation *relaxation);
void snapshot_restore(struct relaxation *relaxation, const struct snapshot *snapshot);
void snapshot_release(struct store *store, struct snapshot *snapshot); /* accepts NULL */

/* The root LP as a snapshot, from which a tree can start. */
struct root {
    struct arena arena;
    struct store *store;
    struct snapshot *lp;          /* or NULL, while a loaded one is not solved */
    struct cut **pool;            /* ends with NULL */
    struct weighted_arc *support; /* of its solution */
    int support_count;
    cost_t bound;
    bool splits_clusters;
    bool is_settled; /* its cuts have stopped gaining much */
};

/* NULL with no memory. */
struct root *root_take(const struct relaxation *relaxation, bool is_solved, bool is_settled);

/* Frees it, once every holder has. */
void root_free(const struct root *root);

/* An LP with the root's pool and no cuts or arcs, or NULL. */
struct relaxation *root_model(const struct root *root, struct subproblem *subproblem,
                              enum relaxation_use use);

#endif
