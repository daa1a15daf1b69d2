/* The loop over the methods. Each has a share of the effort, and the one that is furthest behind
 * its share takes a step about as long as its earlier ones together. A named algorithm is the same
 * loop with fewer methods. */
#include "solve/policy.h"

#include "solve/shares.h"

#define TRIVIAL_BNB 3e6       /* for less work than this, any bound costs more than it saves */
#define LARGEST_PLAIN_DP 1e11 /* its layers would not fit in memory */
#define ESTIMATE_MARGIN 2.0   /* about the error of that estimate */
#define FIRST_WIDTH 30.0
#define LEAP 9.0
#define PROOF_MARGIN 1.2   /* on the width that is forecast to end the search */
#define TWO_SIDED_FROM 2e3 /* narrower beams are there to find routes */
#define TIMED_FROM 3e7     /* the work of a beam whose time says something about wider ones */
#define HEURISTIC_WORK 1e6 /* for each visit, at least, when the heuristic runs alone */

enum { HEURISTIC_PATIENCE = 6 /* fruitless steps */ };

/* A last beam fills only what the bounds leave, so a leap that is too long costs nothing. Two sides
 * need none, since they reduced_cost no beam. Before a time limit, they share what is left. */
static struct beam_shape next_shape(struct policy *policy) {
    const struct account *beam = &policy->accounts[BEAM];
    double gain = fmin(beam->gain, beam->late_gain) + 1e-9, fitting = width_that_fits(policy);
    double to_proof = exp2((double)(subproblem_cutoff(policy->subproblem) - beam->bound) / gain);
    double width = WIDENING * policy->width;
    bool is_two_sided = guides_by_duals(policy) && width >= TWO_SIDED_FROM;
    if (fitting < (1 + WIDENING) * width)
        width = is_two_sided && fitting > policy->width + width ? fitting / 2 : fitting;
    else if (!is_two_sided && to_proof < LEAP / PROOF_MARGIN)
        width = fmin(LEAP * policy->width, fitting);
    policy->width = fmax(width, 1);
    return (struct beam_shape){policy->width, is_two_sided, is_out_of_reach(policy)};
}

static struct step widen_beam(struct policy *policy) {
    double started = clock_seconds();
    bool is_new = !beam_is_under_way(&policy->portfolio->beam);
    struct step step =
        step_beam(policy->portfolio, is_new ? next_shape(policy) : (struct beam_shape){0});
    if (is_new && step.work > TIMED_FROM) {
        policy->seconds_per_width[1] = policy->seconds_per_width[0];
        policy->seconds_per_width[0] = (clock_seconds() - started) / policy->width;
    }
    step.next = WIDENING * step.work;
    return step;
}

static const struct {
    struct step (*step)(struct portfolio *portfolio, work_t work);
    double growth;  /* a step's work, as a share of all before it */
    bool is_serial; /* the other threads anneal meanwhile */
} methods[METHODS] = {
    [ANNEAL] = {step_anneal, 0.5, false},
    [ONE_TREE] = {step_one_tree, 0.5, true},
    [MATRIX] = {step_matrix, 0, false},
    [CORE] = {step_core, 0.5, false},
    [NEIGHBOURHOODS] = {step_neighbourhoods, 0.5, false},
    [ROOT] = {step_root, 1, true},
    [REFINE] = {step_refine, 0.5, true},
    [SUBSET] = {step_subset, 0.5, false},
    [PLAIN_DP] = {step_plain_dp, 0.5, false},
    [BEAM] = {NULL, 0, false},
    [TREE] = {step_tree, 0.5, false},
    [BNB] = {step_bnb, 1, false},
};

/* What waits for the root starts with steps on its scale. */
static void note_root_done(struct account *accounts) {
    accounts[REFINE].next = accounts[ROOT].spent / 2;
    accounts[TREE].next = fmax(accounts[TREE].next, accounts[ROOT].spent / 8);
}

/* New duals cost the beam its perimeter, so it waits until they are worth a doubling. */
static cost_t bound_of_duals(struct policy *policy) {
    struct portfolio *portfolio = policy->portfolio;
    cost_t latest = policy->accounts[ROOT].bound;
    if (!portfolio->beam.perimeter)
        return latest;
    cost_t in_use = cost_ceil(dual_total(portfolio->dual), portfolio->dual->unit);
    if ((double)(latest - in_use) <= fmax(policy->accounts[BEAM].gain, 1))
        return in_use;
    portfolio_drop_dual(portfolio);
    return latest;
}

/* What its bounds gains, the beam will have too, though not by its own work. */
static void follow_guide(struct policy *policy) {
    struct account *accounts = policy->accounts;
    cost_t base =
        cost_max(guides_by_duals(policy) ? bound_of_duals(policy) : 0, accounts[SUBSET].bound);
    accounts[BEAM].bound = cost_max(cost_min(accounts[BEAM].bound + base - policy->beam_base,
                                             subproblem_cutoff(policy->subproblem)),
                                    base);
    policy->beam_base = base;
}

static void advance(struct policy *policy, enum method method) {
    struct account *accounts = policy->accounts;
    cost_t cutoff = subproblem_cutoff(policy->subproblem);
    work_t work = accounts[method].next * (method == PLAIN_DP ? ESTIMATE_MARGIN : 1);

    policy->running = method;
    policy->running_since = clock_seconds();
    struct step step =
        method == BEAM ? widen_beam(policy) : methods[method].step(policy->portfolio, work);
    /* A step that was cut short says nothing about its method. */
    if (limits_reached(policy->subproblem->limits))
        return;
    policy->running = METHODS;
    account_settle(&accounts[method], step, subproblem_cutoff(policy->subproblem),
                   subproblem_cutoff(policy->subproblem) < cutoff, methods[method].growth);
    policy->spent += step.work;
    if (methods[method].is_serial)
        accounts[ANNEAL].spent += step.work * (policy->portfolio->annealer_count - 1);
    if (method == REFINE)
        accounts[ROOT].bound = cost_max(accounts[ROOT].bound, step.bound);
    if (method == ROOT && step.is_last)
        note_root_done(accounts);
    follow_guide(policy);
}

static enum method choose(const struct policy *policy) {
    enum method best = ANNEAL;
    double least = INFINITY;
    if (beam_is_under_way(&policy->portfolio->beam) && policy->accounts[BEAM].is_open)
        return BEAM;
    for (enum method method = 0; method < METHODS; method++) {
        double share = share_of(policy, method),
               due = policy->accounts[method].spent + policy->accounts[method].next;
        if (share > 0 && due / share < least) {
            least = due / share;
            best = method;
        }
    }
    return best;
}

static bool can_prove(const struct policy *policy) {
    const struct account *accounts = policy->accounts;
    bool has_search = accounts[PLAIN_DP].is_open || accounts[BEAM].is_open ||
                      accounts[TREE].is_open || accounts[BNB].is_open;
    return has_search && (policy->subproblem->form->cost || accounts[MATRIX].is_open);
}

/* With no search to run, it ends when several longer runs of the heuristic have found nothing. A
 * problem too large for its matrix goes on until the time limit, if there is one. */
static bool is_hopeful(const struct policy *policy) {
    bool is_heuristic = policy->settings->algorithm == ALGORITHM_HEURISTIC;
    if (can_prove(policy) || (!is_heuristic && policy->subproblem->form->cost))
        return can_prove(policy);
    return policy->accounts[ANNEAL].fruitless < HEURISTIC_PATIENCE ||
           policy->spent < HEURISTIC_WORK * policy->subproblem->form->length ||
           (!is_heuristic && isfinite(policy->subproblem->limits->deadline));
}

bool policy_run(struct policy *policy, work_t work) {
    work_t allowance = policy->spent + work;
    if (policy->lacks_certificate)
        portfolio_certify(policy->portfolio);
    policy->lacks_certificate = false;
    while (!subproblem_is_over(policy->subproblem) && policy->spent < allowance) {
        if (!is_hopeful(policy))
            return false;
        advance(policy, choose(policy));
        pause_if_due(policy->subproblem->pause);
    }
    return true;
}

static void open_account(struct policy *policy, enum method method, bool is_open, work_t first) {
    policy->accounts[method] = (struct account){.is_open = is_open, .next = first};
}

/* The first steps are about as long as each method needs to give anything. */
void open_accounts(struct policy *policy) {
    const struct form *form = policy->subproblem->form;
    const struct bound_choice *bound = &policy->settings->bound;
    enum algorithm algorithm = policy->settings->algorithm;
    bool is_auto = algorithm == ALGORITHM_AUTO, is_dp = algorithm == ALGORITHM_DP,
         is_bnb = algorithm == ALGORITHM_BNB;
    bool has_tree = is_auto || algorithm == ALGORITHM_CUT, has_classic = bound->classic.kinds != 0;
    /* A bound that the user has named is used even where the programme would be quicker without. */
    bool may_go_plain =
        (is_auto || is_dp || is_bnb) && bound->has_dual == bound->has_subset && !has_classic;
    work_t plain = may_go_plain && !subproblem_is_over(policy->subproblem)
                       ? dp_estimate_work(policy->subproblem, LARGEST_PLAIN_DP)
                       : INFINITY;
    bool has_prefixes =
        is_dp || (is_auto && !form->has_optional) || (is_bnb && plain >= TRIVIAL_BNB);
    bool has_dual = has_prefixes && bound->has_dual && policy->portfolio->use == FOR_PATHS,
         has_subset = has_prefixes && bound->has_subset;
    bool has_beam = has_prefixes && !is_bnb && (has_dual || has_subset || has_classic);
    bool matrix_fits =
        3 * form_matrix_bytes(form) < budget_left(policy->subproblem->limits->budget);
    double arcs = (double)form->n * form->n;

    open_account(policy, ANNEAL, true, 2e4 * form->length);
    open_account(policy, ONE_TREE, !form->cost && one_tree_applies(form), 2e4 * form->n);
    open_account(policy, MATRIX, !form->cost && algorithm != ALGORITHM_HEURISTIC && matrix_fits,
                 100 * arcs);
    open_account(policy, CORE,
                 is_auto && !form->has_optional && form->n > form->slots &&
                     !policy->settings->is_core,
                 150 * arcs);
    open_account(policy, NEIGHBOURHOODS, has_beam && has_dual, 5e4 * form->n);
    open_account(policy, ROOT, has_tree || has_dual, 200 * arcs);
    open_account(policy, REFINE, has_dual && has_beam && form_is_ordered(form), 0);
    open_account(policy, SUBSET, has_subset, (60 + 0.1 * form->n) * arcs);
    open_account(policy, PLAIN_DP, (is_dp && !has_beam) || (!is_bnb && isfinite(plain)),
                 has_beam || has_tree ? plain : fmin(plain, 1e6 * form->length));
    open_account(policy, BEAM, has_beam, 100 * arcs);
    open_account(policy, TREE, has_tree, 500 * arcs);
    open_account(policy, BNB, has_tree || is_bnb, 1e7);
}

struct policy *policy_create(struct subproblem *subproblem, const struct settings *settings) {
    const struct form *form = subproblem->form;
    /* Symmetric costs need edges, and optional vertices need cuts that no prefix search can use. */
    bool is_for_paths = settings->algorithm == ALGORITHM_AUTO
                            ? !form->is_reversible && !form->has_optional
                            : settings->algorithm != ALGORITHM_CUT;
    struct policy *policy = arena_owner(subproblem->limits->budget, sizeof *policy);
    if (!policy)
        return NULL;
    policy->subproblem = subproblem;
    policy->settings = settings;
    policy->running = METHODS;
    policy->width = FIRST_WIDTH / WIDENING;
    policy->seconds_per_width[0] = 1e-12;
    policy->portfolio = portfolio_create(subproblem, settings->bound.classic,
                                         is_for_paths ? FOR_PATHS : FOR_BRANCHING);
    if (!policy->portfolio) {
        policy_free(policy);
        return NULL;
    }
    open_accounts(policy);
    return policy;
}

void policy_free(struct policy *policy) {
    if (policy)
        portfolio_free(policy->portfolio);
    arena_owner_free(policy);
}
