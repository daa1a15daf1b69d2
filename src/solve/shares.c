/* The shares of the methods. The figures were chosen with `make bench-auto`. */
#include "solve/shares.h"

#define LEAST_SHARE 0.04     /* enough to notice if a method catches up */
#define HOPELESS_SHARE 0.01  /* for one that leaves many times the leader's gap */
#define HOPELESS_FROM 8.0    /* times that gap */
#define LEADING_LP_SHARE 4.0 /* everything else gains from its end */
#define ONE_TREE_SHARE 2.0   /* the other threads anneal meanwhile */
#define MATRIX_SHARE 0.15    /* what is too large to have one at once is seldom proved soon */
#define NEIGHBOURHOOD_SHARE 0.3
#define REFINING_SHARE 0.15
#define OUTSIDER_SHARE 0.5   /* before a forecast, of the search that suits the problem less */
#define LATER_CORE_SHARE 0.3 /* the first core gives nearly all that cores give */
#define LAST_RESORT_SHARE 4.0
#define PLAIN_DP_SHARE 4.0    /* it starts when the others together have had about its cost */
#define LEADING_DP_SHARE 30.0 /* or a sixth of that, if they promise no better */
#define TRIVIAL_DP 1.5e7      /* for less work than this, any bound costs more than it saves */
#define LEAST_GAP_LEFT 0.4
#define SUBSET_SHARE 0.5    /* it only serves the beam */
#define FINISHING_SHARE 8.0 /* of a beam that is forecast to end in as much work as all so far */
#define PLATEAU_SHARE 0.25
#define ROUTE_SHARE 4.0    /* times the usual, where a route is all that is to be had */
#define SERIOUS_WORK 5e8   /* of beams, before a proof is given up */
#define TIME_MARGIN 0.8    /* of the time that is left, for the last beam */
#define LEAST_WIDENING 1.2 /* over the last beam from the same end */

enum {
    STEPS_TO_FORECAST = 3,
    BOUND_HORIZON = 2,
    SEARCH_HORIZON = 4,
    PROOF_HORIZON = 16 /* all three in doublings */
};

double width_that_fits(const struct policy *policy) {
    if (policy->subproblem->pause)
        return INFINITY;
    return TIME_MARGIN * (policy->subproblem->limits->deadline - clock_seconds()) /
           fmax(policy->seconds_per_width[0], policy->seconds_per_width[1]);
}

/* The arcs that it removes make the whole LP much quicker. */
static bool awaits_core(const struct policy *policy) {
    return policy->accounts[CORE].is_open &&
           (!policy->portfolio->core || !core_has_narrowed(policy->portfolio->core));
}

/* Gains fade, so a bound is never expected to close the whole gap. */
static double gap_to_come(const struct policy *policy, enum method method) {
    const struct account *account = &policy->accounts[method];
    double cutoff = (double)subproblem_cutoff(policy->subproblem);
    double gap = fmax(cutoff - account_bound_after(account, BOUND_HORIZON),
                      LEAST_GAP_LEFT * (cutoff - (double)account->bound));
    return fmax(method == ROOT && policy->portfolio->use == FOR_PATHS ? gap / TWO_SIDED_WORTH : gap,
                1);
}

/* How many times the best rival's gap it would leave. The root is no rival of a core, which narrows
 * its LP. */
static double lag_of(const struct policy *policy, enum method method) {
    double best = gap_to_come(policy, SUBSET);
    if (method != CORE)
        best = fmin(best, gap_to_come(policy, ROOT));
    if (method != ROOT)
        best = fmin(best, gap_to_come(policy, CORE));
    return gap_to_come(policy, method) / best;
}

/* A bound that trails at the root may still lead deeper down, unless it trails far. */
static double share_of_bound(const struct policy *policy, enum method method,
                             double leading_share) {
    double lag = lag_of(policy, method);
    int steps = policy->accounts[method].steps;
    if (steps >= (method == SUBSET ? 1 : STEPS_TO_FORECAST) && lag > HOPELESS_FROM)
        return HOPELESS_SHARE * leading_share;
    if (steps < STEPS_TO_FORECAST - 1 || lag <= 1)
        return leading_share;
    return fmax(1 / (3 * lag * lag * lag), LEAST_SHARE) * leading_share;
}

/* It starts from the root's bound, so it gets less the more of that gap its rival has closed. */
static double share_of_outsider(const struct policy *policy, const struct account *rival) {
    cost_t cutoff = subproblem_cutoff(policy->subproblem);
    double left = fmin(
        (double)(cutoff - rival->bound) / (double)(cutoff - policy->accounts[ROOT].bound + 1), 1);
    return fmax(OUTSIDER_SHARE * left * left * left, LEAST_SHARE);
}

/* A search gets less, the later it would reach a bound a few doublings away. */
static double share_of_search(const struct policy *policy, enum method method, enum method rival) {
    const struct account *own = &policy->accounts[method], *other = &policy->accounts[rival];
    if (method == BEAM && own->steps > 0 && !guides_by_duals(policy) &&
        lag_of(policy, method) > HOPELESS_FROM)
        return HOPELESS_SHARE;
    if (own->steps < STEPS_TO_FORECAST || other->steps < STEPS_TO_FORECAST)
        return (method == BEAM) == (policy->portfolio->use == FOR_PATHS)
                   ? 1
                   : share_of_outsider(policy, other);
    double goal = fmin(
        (double)subproblem_cutoff(policy->subproblem),
        fmax(account_bound_after(own, SEARCH_HORIZON), account_bound_after(other, SEARCH_HORIZON)));
    double behind = account_forecast(own, goal) - account_forecast(other, goal);
    return behind <= 0 ? 1 : fmax(1 / (1 + 2 * behind), LEAST_SHARE);
}

static double share_to_finish(const struct policy *policy) {
    const struct account *beam = &policy->accounts[BEAM];
    double forecast = exp2(account_forecast(beam, (double)subproblem_cutoff(policy->subproblem)));
    return beam->steps < STEPS_TO_FORECAST ? 0
                                           : FINISHING_SHARE * fmin(policy->spent / forecast, 1);
}

/* Its first step is as long as its estimate. If that was too low, it goes on as one search of
 * several. */
static double share_of_plain_dp(const struct policy *policy) {
    const struct account *accounts = policy->accounts;
    double cutoff = (double)subproblem_cutoff(policy->subproblem);
    double rivals =
        fmin(account_forecast(&accounts[BEAM], cutoff), account_forecast(&accounts[TREE], cutoff));
    if (accounts[PLAIN_DP].steps > 0)
        return PLAIN_DP_SHARE;
    if (accounts[PLAIN_DP].next < TRIVIAL_DP)
        return INFINITY;
    return log2(accounts[PLAIN_DP].next) < rivals ? LEADING_DP_SHARE : PLAIN_DP_SHARE;
}

/* Where so many prefixes tie that no beam passes the root's bound, the tree finds routes sooner. */
static bool is_on_plateau(const struct policy *policy) {
    const struct account *accounts = policy->accounts;
    return accounts[BEAM].steps >= STEPS_TO_FORECAST && accounts[BEAM].gain < 1 &&
           accounts[TREE].is_open && accounts[BEAM].bound <= accounts[ROOT].bound + 1;
}

bool is_out_of_reach(const struct policy *policy) {
    const struct account *beam = &policy->accounts[BEAM];
    return !policy->accounts[PLAIN_DP].is_open && beam->steps >= STEPS_TO_FORECAST &&
           beam->spent > SERIOUS_WORK &&
           account_doublings_to(beam, (double)subproblem_cutoff(policy->subproblem)) >
               PROOF_HORIZON &&
           !is_on_plateau(policy);
}

/* Once a beam has passed the root, the two share the effort as their gains do, since what cuts add
 * to its bounds, the beam adds to its bound. */
static double share_of_cutting(const struct policy *policy, enum method method, double share) {
    const struct account *own = &policy->accounts[method], *beam = &policy->accounts[BEAM];
    if (own->steps < STEPS_TO_FORECAST - 1 || beam->steps < STEPS_TO_FORECAST || !beam->is_open ||
        beam->bound <= own->bound || own->late_gain >= beam->gain || is_on_plateau(policy))
        return share;
    return fmin(fmax(own->late_gain / beam->gain, LEAST_SHARE), share);
}

static bool must_wait(const struct policy *policy, enum method method) {
    const struct account *accounts = policy->accounts;
    bool lacks_guide = accounts[ROOT].steps + accounts[SUBSET].steps == 0 &&
                       (accounts[ROOT].is_open || accounts[SUBSET].is_open);
    if (method > MATRIX && !policy->subproblem->form->cost)
        return true;
    if ((method == ROOT || method == NEIGHBOURHOODS) && awaits_core(policy))
        return true;
    if (policy->subproblem->form->keeps_all_routes && accounts[ROOT].is_open)
        return method != ROOT && method != ANNEAL;
    switch (method) {
    case REFINE:
    case TREE:
        return accounts[ROOT].is_open;
    case NEIGHBOURHOODS:
        return lacks_guide;
    case BEAM:
        return lacks_guide ||
               width_that_fits(policy) <
                   LEAST_WIDENING * policy->width / (policy->portfolio->beam.perimeter ? 2 : 1);
    case BNB:
        return policy->settings->algorithm == ALGORITHM_BNB
                   ? lacks_guide
                   : accounts[BEAM].is_open || accounts[TREE].is_open;
    default:
        return false;
    }
}

double share_of(const struct policy *policy, enum method method) {
    int fruitless = policy->accounts[method].fruitless;
    if (!policy->accounts[method].is_open || must_wait(policy, method))
        return 0;
    switch (method) {
    case ANNEAL:
        return fmax((is_out_of_reach(policy) ? ROUTE_SHARE : 1) /
                        (1 + fruitless + fruitless * fruitless / 4.0),
                    LEAST_SHARE);
    case ONE_TREE:
        return policy->accounts[ROOT].bound > policy->accounts[ONE_TREE].bound ? HOPELESS_SHARE
                                                                               : ONE_TREE_SHARE;
    case MATRIX:
        return MATRIX_SHARE;
    case CORE:
        return share_of_bound(policy, CORE,
                              awaits_core(policy) ? LEADING_LP_SHARE : LATER_CORE_SHARE);
    case NEIGHBOURHOODS:
        return fmax(NEIGHBOURHOOD_SHARE / (1 + 2 * fruitless), LEAST_SHARE / 2);
    case ROOT:
        return share_of_cutting(policy, ROOT, share_of_bound(policy, ROOT, LEADING_LP_SHARE));
    case REFINE:
        return share_of_cutting(policy, REFINE, REFINING_SHARE);
    case SUBSET:
        return share_of_bound(policy, SUBSET, SUBSET_SHARE);
    case PLAIN_DP:
        return share_of_plain_dp(policy);
    case BEAM:
        return is_on_plateau(policy)
                   ? PLATEAU_SHARE
                   : fmax(share_of_search(policy, BEAM, TREE), share_to_finish(policy));
    case TREE:
        return is_on_plateau(policy) ? 1 : share_of_search(policy, TREE, BEAM);
    default:
        return LAST_RESORT_SHARE;
    }
}
