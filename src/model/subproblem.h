/* The routes from one depot that keep some further pairs of clusters in order. Methods hand in here
 * what they find, in the costs of its normal form. Every function is thread-safe unless it says
 * not. */
#ifndef MODEL_SUBPROBLEM_H
#define MODEL_SUBPROBLEM_H

#include "base/team.h"
#include "model/form_build.h"
#include "model/incumbent.h"

struct subproblem_spec {
    const struct plan *plan;
    int depot;    /* a vertex, or NONE for a dummy */
    int excluded; /* how many of the plan's first depots its routes avoid */
    const struct cluster_pair *pairs;
    int pair_count;
    bool needs_matrix;     /* at once, also where costs come from coordinates */
    bool keeps_all_routes; /* as in the form */

    struct incumbent *incumbent;
    struct team *team;
    const struct pause *pause;
    struct proof_log *log; /* or NULL; for the caller, which opens the subproblem's scope in it */
    uint64_t seed;
    cost_t other_bound;
};

/* Each method works on a view: a copy with its own name, pause and removed arcs. */
struct subproblem {
    struct arena arena;
    struct form *form;
    struct incumbent *incumbent;
    struct limits *limits;
    struct team *team;
    const struct pause *pause;   /* NULL unless its state is kept in a checkpoint */
    const atomic_bool *has_news; /* or NULL. Once it is set, the step should soon end. */
    struct proof_scope *proof;   /* NULL unless a proof is being written */
    uint64_t seed;
    const char *method;          /* for the statistics */
    cost_t other_bound;          /* the least of all other subproblems, in the problem's costs */
    struct subproblem *original; /* of a view; or else itself. The rest counts only there. */

    _Atomic cost_t bound;       /* on its routes that beat the incumbent */
    const char *_Atomic closer; /* the method that raised that to the cutoff, or NULL */
    int *route;                 /* its best, under the incumbent's lock */
    _Atomic cost_t route_cost;
    int *borrowed; /* scratch, for a route of another depot */
    word_t *state; /* and to follow it */
};

/* It starts with the incumbent's route, if that is one of its own. A form of length 0 has no route,
 * and one of length 1 needs no search. NULL, with an error, on failure. */
struct subproblem *subproblem_create(struct subproblem_spec spec, struct error *error);
void subproblem_free(struct subproblem *subproblem);

/* Takes over the incumbent's route again, with its own depot in place of another of that cluster.
 * One thread at a time. */
void subproblem_catch_up(struct subproblem *subproblem);

/* Only routes that cost less than this are of interest. */
static inline cost_t subproblem_cutoff(const struct subproblem *subproblem) {
    cost_t best = atomic_load_explicit(&subproblem->incumbent->cost, memory_order_relaxed);
    return cost_min(best - subproblem->form->offset, subproblem->form->ceiling);
}

static inline bool subproblem_is_solved(const struct subproblem *subproblem) {
    return subproblem->original->bound >= subproblem_cutoff(subproblem);
}

static inline bool subproblem_is_over(const struct subproblem *subproblem) {
    return subproblem_is_solved(subproblem) || limits_reached(subproblem->limits);
}

static inline bool subproblem_must_yield(const struct subproblem *subproblem) {
    return (subproblem->has_news && *subproblem->has_news) || subproblem_is_over(subproblem);
}

/* Offers form->length vertices from the depot. Returns whether they are a feasible route. `finder`
 * is the method to credit, or NULL for the one at work. */
bool subproblem_offer(struct subproblem *subproblem, const int *route, const char *finder);

/* Offers the route of a leaf that an exact search is about to drop, which it holds to cost at most
 * `cost`. If the incumbent is then no better, that is a contradiction. */
void subproblem_close_leaf(struct subproblem *subproblem, const int *route, cost_t cost);

/* Copies its best route and returns its cost, or COST_INF if there is none. */
cost_t subproblem_best(struct subproblem *subproblem, int *route);

void subproblem_raise(struct subproblem *subproblem, cost_t bound, const char *event);

/* The same for a relaxation's bound before any search, which the statistics keep apart. */
void subproblem_raise_at_root(struct subproblem *subproblem, cost_t bound, const char *event);

/* Counts more nodes, and tells the observer. `fraction` is of the layers done, or -1. */
void subproblem_report(struct subproblem *subproblem, const char *event, uint64_t nodes,
                       uint64_t open, double fraction);

#endif
