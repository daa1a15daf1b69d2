/* What a core holds, for the files that solve and save it. */
#ifndef SOLVE_CORE_STATE_H
#define SOLVE_CORE_STATE_H

#include "base/sort.h"
#include "bound/path_filter.h"
#include "heuristic/reinsert.h"
#include "solve/core.h"
#include "solve/policy.h"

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
    struct subproblem subproblem;
    struct policy *policy;
    cost_t put_back; /* the cost of the last route that was */
};

struct core {
    struct arena arena;
    struct subproblem *subproblem;
    word_t *kept;
    struct pair {
        int before, after;
    } * pairs; /* of slots */
    int pair_count;
    bool has_narrowed;   /* the first LP has been solved, and its corridors used */
    struct inner *inner; /* or NULL, between cores */
    struct reinsertion reinsertions[2], *best; /* of a route, and of its reverse */
    struct weighted_arc *hints;
    struct ranked *dear;
    int *cluster_of; /* by slot: in the core, or NONE */
};

/* With the costs of an archive, unless that is NULL. */
bool core_start_inner(struct core *core, struct archive *saved);

bool core_archive_matrix(struct inner *inner, struct archive *archive);

#endif
