/* A solve inside a solve: one subproblem of another problem, with an incumbent of its own. */
#ifndef SOLVE_INNER_H
#define SOLVE_INNER_H

#include "model/method.h"
#include "solve/scheduler.h"

struct inner_spec {
    const problem_t *problem;
    struct limits *limits; /* of the outer solve, which stop this one too */
    struct settings settings;

    /* With no plan it makes one, which must have a single depot. It adds the incumbent. */
    struct subproblem_spec subproblem;

    /* The rest is optional. */
    const int *route; /* to start from */
    int length;
    struct observer on_progress;
    struct proof_scope *proof; /* of a subproblem that this one is the undirected relaxation of */
};

struct inner {
    struct arena arena;
    struct limits limits;
    struct settings settings;
    struct plan *plan; /* if it is its own */
    struct incumbent incumbent;
    struct subproblem *subproblem;
    struct scheduler *scheduler; /* NULL if the form needs no search */
};

/* NULL, with an error, on failure. */
struct inner *inner_create(struct inner_spec spec, struct error *error);
void inner_free(struct inner *inner);

/* On all its routes, in its problem's costs. After a contradiction it is -COST_INF. */
cost_t inner_bound(const struct inner *inner);

/* Fills an empty problem, which then starts at vertex 0. Costs that are too large are lowered. */
bool problem_from_gtsp(problem_t *problem, const struct gtsp *gtsp, struct error *error);

/* On one thread, for the exact ATSP bounds. */
gtsp_solver solve_gtsp;

/* The undirected relaxation, for symmetric costs that an order or open strokes keep off edges. It
 * is a problem of its own, with no order, and with a fixed edge for each stroke. Each route of the
 * whole is one of its routes and costs no less, so its bounds hold for the whole. */
extern const struct method undirected_method;

/* For an order in stages, with no optional slots. Each stage is solved by itself, as a path whose
 * ends have prices. Its state is not saved. */
extern const struct method stages_method;
enum { SMALLEST_STAGE = 8 }; /* slots; smaller ones are solved together */

#endif
