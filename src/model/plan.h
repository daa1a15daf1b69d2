/* The first step to the normal form: close the order, and list the candidates for the depot. */
#ifndef MODEL_PLAN_H
#define MODEL_PLAN_H

#include "base/limits.h"
#include "model/problem.h"

struct plan {
    struct arena arena;
    const problem_t *problem;
    int *sorted;     /* the clusters, each after its predecessors */
    word_t *closure; /* row a holds the visited clusters after a; NULL if no two are ordered */
    int *first_member, *members; /* cluster c has members[first_member[c]] up to the next's */

    /* Some cheapest route begins at one of these. NONE is a dummy, for a path with a free start.
     * There are none if the problem is plainly infeasible, and then `obstacle` says why. */
    int *depots, depot_count;
    int candidate_count; /* the depots that there would be but for the obstacle */
    bool has_clash;      /* the obstacle is in the fixed edges */
    bool depots_exclude; /* each depot has only the routes that avoid the earlier ones */
    struct error obstacle;
};

/* NULL, with an error, if the problem's parts do not fit together or a limit is reached. */
struct plan *plan_create(const problem_t *problem, struct limits *limits, struct error *error);

static inline int plan_cluster_size(const struct plan *plan, int cluster) {
    return plan->first_member[cluster + 1] - plan->first_member[cluster];
}

static inline bool plan_precedes(const struct plan *plan, int a, int b) {
    int words = bits_words(plan->problem->clusters.count);
    return plan->closure && a != NONE && b != NONE &&
           bits_has(plan->closure + cell(a, words, 0), b);
}

bool plan_has_predecessor(const struct plan *plan, int cluster);
bool plan_has_successor(const struct plan *plan, int cluster);

/* Whether every route visits this vertex because it is required, or is the start or the end. */
static inline bool problem_forces(const problem_t *problem, int vertex) {
    return problem->required[vertex] || vertex == problem->start || vertex == problem->end;
}

/* Fails with PCBNB_ERROR_STOPPED if a limit is reached, and otherwise for lack of memory. */
bool fail_unfinished(struct error *error, const struct limits *limits);

/* Whether some vertex or cluster that every route must enter or leave has no arc for it. If so, the
 * plan's obstacle says which. O(n) unless many arcs are missing. */
bool find_missing_arc(struct plan *plan);

#endif
