/* The methods that can work on one root's subproblem, each as a step of limited work. What one
 * finds, the others keep: the incumbent, the bound, the removed arcs, the duals and the subset
 * table. */
#ifndef SOLVE_PORTFOLIO_H
#define SOLVE_PORTFOLIO_H

#include "bound/one_tree.h"
#include "engine/bnb/bnb.h"
#include "engine/cut/cut_search.h"
#include "engine/dp/dp.h"
#include "heuristic/anneal.h"
#include "heuristic/restrict.h"
#include "solve/beam.h"
#include "solve/core.h"

struct portfolio {
    struct arena arena;
    struct subproblem *subproblem;
    struct classic_choice classic;
    enum relaxation_use use;

    struct tour_model *tour_model;
    struct annealer **annealers;
    int annealer_count; /* no more than there are processors, so as not to starve the LP */
    struct annealer *rounder;
    struct random random;
    struct restriction restriction;

    struct one_tree *one_tree;

    struct store *store;
    struct relaxation *root;
    bool has_certificate;
    cost_t removed_for; /* the cutoff when arcs were last removed */

    cost_t before_splitting; /* the root's bound with cuts on whole clusters only */

    struct dual_bound *dual;
    struct subset_bound *subset;
    struct core *core;
    struct dp *dp; /* for neighbourhoods */
    struct beam beam;
    struct dp *plain_dp;
    struct bnb *bnb;
    struct cut_search *tree;
};

/* Builds a first route and bound. NULL at a limit. */
struct portfolio *portfolio_create(struct subproblem *subproblem, struct classic_choice classic,
                                   enum relaxation_use use);
void portfolio_free(struct portfolio *portfolio);

struct step step_anneal(struct portfolio *portfolio, work_t work);

/* The bound for costs from coordinates that needs no matrix. The other threads anneal meanwhile. */
struct step step_one_tree(struct portfolio *portfolio, work_t work);
/* Builds the matrix, which all steps below need. */
struct step step_matrix(struct portfolio *portfolio, work_t work);
/* Bounds by a relaxation to the clusters that matter. The last step at once, if all do. */
struct step step_core(struct portfolio *portfolio, work_t work);

/* Solves neighbourhoods of the best route with the dynamic programme. */
struct step step_neighbourhoods(struct portfolio *portfolio, work_t work);

/* Tightens the root's LP. The other threads help to separate, and anneal while it pivots. */
struct step step_root(struct portfolio *portfolio, work_t work);

/* The same after that has ended, for as long as there is any gain. */
struct step step_refine(struct portfolio *portfolio, work_t work);

struct step step_subset(struct portfolio *portfolio, work_t work);

/* A beam search, one-sided if it must be. The last, if memory caps the width.
 * One that is under way goes on instead. */
struct step step_beam(struct portfolio *portfolio, struct beam_shape shape);

/* The whole dynamic programme, with no bound to slow it down. */
struct step step_plain_dp(struct portfolio *portfolio, work_t work);

struct step step_bnb(struct portfolio *portfolio, work_t work);

/* Branch-and-cut, from the root's LP as it stands. */
struct step step_tree(struct portfolio *portfolio, work_t work);

/* Solves an LP that was loaded, which gives it its certificate back. */
void portfolio_certify(struct portfolio *portfolio);

/* The bounds that the steps so far have prepared. */
struct completion_bounds portfolio_guide(struct portfolio *portfolio);

/* The next bounds takes the root's duals as they are then. A step of the root does this itself,
 * unless a perimeter would be lost. */
void portfolio_drop_dual(struct portfolio *portfolio);

#endif
