/* The state of a policy, and how it shares the effort out. A search that looks best has a share
 * of 1. No open method's share is ever 0 for long, so a wrong forecast costs a factor, never the
 * proof. */
#ifndef SOLVE_SHARES_H
#define SOLVE_SHARES_H

#include "solve/account.h"
#include "solve/portfolio.h"
#include "solve/settings.h"

/* Those after MATRIX need it. */
enum method {
    ANNEAL,
    ONE_TREE,
    MATRIX,
    CORE,
    NEIGHBOURHOODS,
    ROOT,
    REFINE,
    SUBSET,
    PLAIN_DP,
    BEAM,
    TREE,
    BNB,
    METHODS
};

struct policy {
    struct arena arena;
    struct subproblem *subproblem;
    const struct settings *settings;
    struct portfolio *portfolio;
    struct account accounts[METHODS];
    work_t spent;
    enum method running; /* METHODS between steps. A stop leaves it set. */
    double running_since;
    bool lacks_certificate;      /* of an LP that was loaded */
    double width;                /* of the last beam */
    double seconds_per_width[2]; /* of it and the one before, since the two sides differ */
    cost_t beam_base;            /* the bounds's bound at that time */
};

/* Opens those that the settings allow, for the portfolio's use of the LP. */
void open_accounts(struct policy *policy);

/* 0 while the method has to wait. */
double share_of(const struct policy *policy, enum method method);

/* Only the dual bound lets a beam run from both ends, so it is as good as a subset bound that
 * leaves this much less of the gap. */
#define TWO_SIDED_WORTH 1.7

/* Whether the dual bound is the better bounds for prefixes. */
static inline bool guides_by_duals(const struct policy *policy) {
    double cutoff = (double)subproblem_cutoff(policy->subproblem);
    return policy->portfolio->use == FOR_PATHS && policy->accounts[ROOT].bound > 0 &&
           cutoff - (double)policy->accounts[ROOT].bound <
               TWO_SIDED_WORTH * (cutoff - (double)policy->accounts[SUBSET].bound);
}

/* A beam proves its bound only by finishing, so the last one before a time limit is made to fit,
 * unless a checkpoint keeps it. */
double width_that_fits(const struct policy *policy);

/* Whether beams are so far from a proof that better routes matter more. */
bool is_out_of_reach(const struct policy *policy);

#endif
