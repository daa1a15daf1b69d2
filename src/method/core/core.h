/* The core relaxation. A core is a problem of its own, on the clusters that matter most and on few
 * pairs of the order, with the shortest paths through the other clusters for costs. Each route of
 * the whole passes through a route of the core that costs no more, so the core's bounds hold for
 * it. */
#ifndef METHOD_CORE_CORE_H
#define METHOD_CORE_CORE_H

#include "bound/path_filter.h"
#include "heuristic/reinsert.h"
#include "method/methods.h"

/* The solve of one core. */
struct inner {
    struct arena arena;
    problem_t *problem;
    int *outer; /* by its vertex: the one of the whole form */
    int shift;  /* its costs are rounded down by this many bits */
    struct lanes paths;
    struct path_filter filter;
    struct limits limits;
    struct settings settings;
    struct plan *plan;
    struct incumbent incumbent;
    struct subproblem *subproblem;
    struct scheduler *scheduler;
    cost_t put_back; /* the cost of the last route that was */
};

struct core {
    struct arena arena;
    struct common *common;
    struct subproblem *subproblem;
    word_t *kept;
    struct cluster_pair *pairs; /* of slots */
    int pair_count;
    struct inner *inner;                       /* or NULL, between cores */
    struct reinsertion reinsertions[2], *best; /* of a route, and of its reverse */
    struct weighted_arc *hints;
    struct ranked *by_detour;
    int *cluster_of; /* by slot: in the core, or NONE */
};

/* The method's state. */
struct core_state {
    struct core *core;
};

/* It keeps these slots at first: the depot's and at least one more. NULL with no memory. */
struct core *core_create(struct common *common, const word_t *kept);
void core_free(struct core *core);

int core_kept_vertices(const struct form *form, const word_t *kept);

/* A proof has no rule for a core of rounded costs, or of two clusters. */
bool core_can_be_proved(const struct subproblem *whole, const word_t *kept);

/* Starts the solve of the present core, with the costs of an archive unless that is NULL. */
bool core_start_inner(struct core *core, struct archive *saved);
void core_drop_inner(struct core *core);

/* Saves the costs of a core, or loads them. */
bool core_archive_matrix(struct inner *inner, struct archive *archive);

/* The method's entry for saving and loading. */
bool core_archive(struct active_method *self, struct shard shard, struct archive *archive);

#endif
