/* Held-Karp over the ideals of the order, a layer at a time, on all threads. A label that cannot
 * beat the incumbent is dropped. With a cap on a layer's width it is a beam search. */
#ifndef ENGINE_DP_DP_H
#define ENGINE_DP_DP_H

#include "engine/expand.h"

#define UNLIMITED_WIDTH 1e18

struct dp;

struct dp_outcome {
    bool is_finished; /* it was neither stopped nor short of memory */
    cost_t bound;     /* of what was cut from the beam: COST_INF, a proof, if nothing was */
    double widest;    /* layer, in labels */
    work_t work;
};

/* A mirrored programme searches from the far end, needs the dual bound and no optional slots, and
 * leaves a perimeter. NULL at a limit. The guide's bounds must not change while it lives. */
struct dp *dp_create(struct task *task, struct guide guide, bool is_mirror);
void dp_free(struct dp *dp);

/* Offers the routes that it finds and raises the task's bound. With `order`, a form that differs
 * only in a stricter order, it searches that neighbourhood instead, and proves nothing. */
struct dp_outcome dp_run(struct dp *dp, double width, const struct form *order);

/* After a finished run on a mirror. The caller frees it with arena_owner_free. */
struct perimeter *dp_take_perimeter(struct dp *dp);

/* The memory that a run needs for each label of its width. */
double dp_bytes_per_width(const struct form *form, bool is_mirror);

/* An estimate of the work of a run with no bound, or INFINITY if that is above `enough`. */
work_t dp_estimate_work(const struct task *task, work_t enough);

#endif
