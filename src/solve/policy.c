/* All choices between methods are here. Each method has a share of the effort, and the one that is
 * furthest behind its share takes a step about as long as all its earlier ones together. The shares
 * follow what each doubling has gained. A named algorithm is the same loop with fewer methods. */
#include "solve/policy.h"

#include "solve/portfolio.h"

#include <math.h>

enum method {
    ANNEAL,
    ONE_TREE,
    MATRIX,
    NEIGHBOURHOODS,
    ROOT,
    REFINE,
    SUBSET,
    BEAM,
    TREE,
    BNB,
    METHODS
};

/* For a dynamic programme of less work than this, any bound costs more than it saves. */
#define TRIVIAL_DP 1.5e7
#define TRIVIAL_BNB 3e6
#define LARGEST_PLAIN_DP 1e11
#define FIRST_WIDTH 30.0
#define WIDENING 3.0
#define TWO_SIDED_FROM 2e3 /* narrower beams are there to find routes */
#define LEAST_SHARE 0.04   /* enough to notice if a method catches up */

struct account {
    bool is_open;
    work_t spent, next;
    cost_t bound;
    double gain; /* of bound, for each doubling of the work */
    int steps;
    int fruitless; /* steps since it last found a route */
};

struct policy {
    struct arena arena;
    bool has_whole_dp;
    struct task *task;
    const struct settings *settings;
    struct portfolio *portfolio;
    struct account accounts[METHODS];
    work_t spent;
    work_t plain_work; /* of the dynamic programme with no bound, or INFINITY */
    double width, seconds_per_width;
    cost_t beam_base; /* the guide's bound at the last beam */
};

static double gap_of(const struct policy *policy, double bound) {
    return fmax((double)task_cutoff(policy->task) - bound, 1);
}

static double doublings_to(const struct account *account, double bound) {
    double rise = fmax(bound - (double)account->bound, 1);
    return rise / fmax(account->gain, 1e-3 * rise);
}

/* The binary logarithm of the work at which a search would reach a bound. */
static double forecast(const struct account *account, double bound) {
    return account->is_open ? log2(account->spent + 1) + doublings_to(account, bound) : INFINITY;
}

/* The gap that a bound will leave after two more doublings. */
static double prospect(const struct policy *policy, enum method method) {
    const struct account *account = &policy->accounts[method];
    return gap_of(policy, (double)account->bound + (account->is_open ? 2 * account->gain : 0));
}

static bool guides_by_duals(const struct policy *policy) {
    return policy->portfolio->use == FOR_PATHS &&
           policy->accounts[ROOT].bound > policy->accounts[SUBSET].bound;
}

/* A bound that trails at the root may still lead deeper down, unless it trails far. */
static double share_of_bound(const struct policy *policy, enum method method, enum method rival,
                             double leading_share) {
    double ratio = prospect(policy, method) / prospect(policy, rival);
    if (policy->accounts[method].steps < 2 || ratio <= 1)
        return leading_share;
    return fmax(leading_share / (ratio * ratio * ratio) / 3, LEAST_SHARE);
}

/* A search gets less, the later it would reach a bound a few doublings away. */
static double share_of_search(const struct policy *policy, enum method method, enum method rival) {
    const struct account *own = &policy->accounts[method], *other = &policy->accounts[rival];
    if (own->steps < 3 || other->steps < 3)
        return method == TREE || policy->portfolio->use == FOR_PATHS || other->steps == 0 ? 1 : 0.3;
    double goal =
        fmin((double)task_cutoff(policy->task),
             fmax((double)own->bound + 4 * own->gain, (double)other->bound + 4 * other->gain));
    double behind = forecast(own, goal) - forecast(other, goal);
    return behind <= 0 ? 1 : fmax(1 / (1 + 2 * behind), LEAST_SHARE);
}

static double share(const struct policy *policy, enum method method) {
    const struct account *accounts = policy->accounts, *account = &accounts[method];
    switch (method) {
    case ANNEAL:
        return fmax(0.1, 1.0 / (1 + account->fruitless));
    case ONE_TREE:
        return 2;
    case MATRIX:
        return 1;
    case NEIGHBOURHOODS:
        return fmax(0.02, 0.3 / (1 + 2 * account->fruitless));
    case ROOT:
        return share_of_bound(policy, ROOT, SUBSET, 6);
    case REFINE: /* it runs on one thread */
        return account->steps < 2
                   ? 0.3
                   : fmax(fmin(account->gain / (accounts[BEAM].gain + 1), 1) / 2, LEAST_SHARE);
    case SUBSET:
        return share_of_bound(policy, SUBSET, ROOT, 1);
    case BEAM:
        return share_of_search(policy, BEAM, TREE);
    case TREE:
        return share_of_search(policy, TREE, BEAM);
    default:
        return 4;
    }
}

/* A beam proves its bound only by finishing, so the last one before a time limit is made to fit. */
static double width_that_fits(const struct policy *policy) {
    return 0.8 * (policy->task->limits->deadline - clock_seconds()) / policy->seconds_per_width;
}

static bool is_ready(const struct policy *policy, enum method method) {
    const struct account *accounts = policy->accounts;
    bool has_guide = accounts[ROOT].steps + accounts[SUBSET].steps > 0 ||
                     !(accounts[ROOT].is_open || accounts[SUBSET].is_open);
    if (method > MATRIX && !policy->task->form->cost)
        return false;
    if (method == BEAM && width_that_fits(policy) < 1.2 * policy->width)
        return false;
    if (method == TREE || method == REFINE)
        return !accounts[ROOT].is_open;
    if (method == BNB && policy->settings->algorithm != ALGORITHM_BNB)
        return !accounts[BEAM].is_open && !accounts[TREE].is_open;
    return has_guide || (method != BEAM && method != BNB && method != NEIGHBOURHOODS);
}

static enum method choose(const struct policy *policy) {
    enum method best = ANNEAL;
    double least = INFINITY;
    for (enum method method = 0; method < METHODS; method++) {
        const struct account *account = &policy->accounts[method];
        double due = (account->spent + account->next) / share(policy, method);
        if (account->is_open && is_ready(policy, method) && due < least) {
            least = due;
            best = method;
        }
    }
    return best;
}

/* A beam that is forecast to end the search in a little more or less than a step is made to. */
static double next_width(const struct policy *policy) {
    double to_proof =
        1.4 *
        exp2(fmin(doublings_to(&policy->accounts[BEAM], (double)task_cutoff(policy->task)), 10));
    double width = policy->width * (to_proof < 2 * WIDENING ? fmax(to_proof, 2) : WIDENING);
    double fitting = width_that_fits(policy);
    return fitting < 2.5 * width ? fmax(fitting, 1) : width;
}

static struct step widen_beam(struct policy *policy) {
    struct account *accounts = policy->accounts;
    double started = clock_seconds();
    /* What the guide has gained since the last beam is not the beam's gain. */
    cost_t base =
        cost_max(guides_by_duals(policy) ? accounts[ROOT].bound : 0, accounts[SUBSET].bound);
    accounts[BEAM].bound += base - policy->beam_base;
    policy->beam_base = base;
    policy->width = next_width(policy);
    struct step step = step_beam(policy->portfolio, policy->width,
                                 policy->width >= TWO_SIDED_FROM && guides_by_duals(policy));
    if (step.work > 3e7)
        policy->seconds_per_width = (clock_seconds() - started) / policy->width;
    return step;
}

static struct step take_step(struct policy *policy, enum method method) {
    work_t work = policy->accounts[method].next;
    switch (method) {
    case ANNEAL:
        return step_anneal(policy->portfolio, work);
    case ONE_TREE:
        return step_one_tree(policy->portfolio, work);
    case MATRIX:
        return step_matrix(policy->portfolio);
    case NEIGHBOURHOODS:
        return step_neighbourhoods(policy->portfolio, work);
    case ROOT:
        return step_root(policy->portfolio, work);
    case REFINE:
        return step_refine(policy->portfolio, work);
    case SUBSET:
        return step_subset(policy->portfolio, work);
    case BEAM:
        return widen_beam(policy);
    case TREE:
        return step_tree(policy->portfolio, work);
    default:
        return step_bnb(policy->portfolio, work);
    }
}

static work_t next_work(const struct policy *policy, enum method method, struct step step) {
    const struct account *account = &policy->accounts[method];
    if (method == BEAM)
        return WIDENING * step.work;
    if (method == SUBSET && !step.is_last)
        return fmax(account->spent / 2, subset_next_work(policy->portfolio->subset));
    return fmax(account->next,
                method == ROOT || method == BNB ? account->spent : account->spent / 2);
}

/* Beams on unfinished duals say nothing about the ones to come. */
static void note_root_done(struct policy *policy) {
    struct account *beam = &policy->accounts[BEAM];
    policy->accounts[REFINE].next = policy->accounts[ROOT].spent / 2;
    if (guides_by_duals(policy)) {
        *beam = (struct account){.is_open = beam->is_open, .next = beam->next / WIDENING};
        policy->width = fmax(policy->width / WIDENING / WIDENING, FIRST_WIDTH);
    }
}

static void advance(struct policy *policy, enum method method) {
    struct account *account = &policy->accounts[method];
    cost_t cutoff = task_cutoff(policy->task);

    struct step step = take_step(policy, method);
    double doublings = fmax(log2(1 + step.work / (account->spent + 1)), 0.3);
    double gain = fmax((double)(step.bound - account->bound), 0) / doublings;
    account->gain = account->steps < 2 ? gain * account->steps : (account->gain + gain) / 2;
    account->bound = step.bound;
    account->fruitless = task_cutoff(policy->task) < cutoff ? 0 : account->fruitless + 1;
    account->steps++;
    account->spent += step.work;
    account->next = next_work(policy, method, step);
    account->is_open = !step.is_last;
    policy->spent += step.work;
    if (method == ROOT || method == REFINE || method == ONE_TREE)
        policy->accounts[ANNEAL].spent += step.work * (policy->portfolio->annealer_count - 1);
    if (method == REFINE)
        policy->accounts[ROOT].bound = cost_max(policy->accounts[ROOT].bound, step.bound);
    if (method == ROOT && step.is_last)
        note_root_done(policy);
}

static void open_account(struct policy *policy, enum method method, bool is_open, work_t first) {
    policy->accounts[method] = (struct account){.is_open = is_open, .next = first};
}

static void open_accounts(struct policy *policy) {
    const struct form *form = policy->task->form;
    const struct bound_choice *bound = &policy->settings->bound;
    enum algorithm algorithm = policy->settings->algorithm;
    bool is_auto = algorithm == ALGORITHM_AUTO, is_bnb = algorithm == ALGORITHM_BNB;
    bool has_tree = is_auto || algorithm == ALGORITHM_CUT;
    bool has_prefixes = algorithm == ALGORITHM_DP || (is_auto && !form->has_optional) ||
                        (is_bnb && policy->plain_work >= TRIVIAL_BNB);
    bool has_dual = has_prefixes && bound->has_dual && policy->portfolio->use == FOR_PATHS;
    bool has_subset = has_prefixes && bound->has_subset, has_classic = bound->classic.kinds != 0;
    bool has_beam = has_prefixes && !is_bnb && (has_dual || has_subset || has_classic);
    double arcs = (double)form->n * form->n;
    open_account(policy, ANNEAL, true, 2e4 * form->length);
    open_account(policy, ONE_TREE, !form->cost, 2e4 * form->n);
    open_account(policy, MATRIX,
                 !form->cost && algorithm != ALGORITHM_HEURISTIC &&
                     3 * form_matrix_bytes(form) < budget_left(policy->task->limits->budget),
                 300 * arcs);
    open_account(policy, NEIGHBOURHOODS, has_beam && has_dual, 5e4 * form->n);
    open_account(policy, ROOT, has_tree || has_dual, 200 * arcs);
    open_account(policy, REFINE, has_dual && has_beam && form_is_ordered(form), 0);
    open_account(policy, SUBSET, has_subset, (60 + 0.1 * form->n) * arcs);
    open_account(policy, BEAM, has_beam, 100 * arcs);
    open_account(policy, TREE, has_tree, 500 * arcs);
    open_account(policy, BNB, has_tree || is_bnb, 1e7);
}

static bool can_prove(const struct policy *policy) {
    return policy->accounts[BEAM].is_open || policy->accounts[TREE].is_open ||
           policy->accounts[BNB].is_open;
}

/* The programme is run whole once the others have had a fair part of its cost and promise no
 * better. */
static bool is_time_for_whole_dp(const struct policy *policy) {
    work_t plain = policy->plain_work;
    if (policy->settings->algorithm == ALGORITHM_DP && !can_prove(policy))
        return policy->spent >= fmin(plain / 100, 1e5 * policy->task->form->length);
    double cutoff = (double)task_cutoff(policy->task);
    bool is_ahead = log2(plain) < fmin(forecast(&policy->accounts[BEAM], cutoff),
                                       forecast(&policy->accounts[TREE], cutoff));
    return plain < TRIVIAL_DP || policy->spent >= (is_ahead ? plain / 6 : plain);
}

/* On its own the heuristic ends when several longer runs have found nothing. */
static bool is_heuristic_hopeful(const struct policy *policy) {
    return policy->accounts[ANNEAL].fruitless < 6 ||
           policy->spent < 1e6 * policy->task->form->length;
}

bool policy_run(struct policy *policy, work_t work) {
    work_t allowance = policy->spent + work;
    enum algorithm algorithm = policy->settings->algorithm;

    while (!task_is_over(policy->task) && policy->spent < allowance) {
        if (policy->has_whole_dp && is_time_for_whole_dp(policy)) {
            step_beam(policy->portfolio, UNLIMITED_WIDTH, false);
            policy->has_whole_dp = false;
        } else if (algorithm == ALGORITHM_HEURISTIC
                       ? is_heuristic_hopeful(policy)
                       : can_prove(policy) || (policy->has_whole_dp && algorithm == ALGORITHM_DP)) {
            advance(policy, choose(policy));
        } else {
            return false;
        }
    }
    return true;
}

/* A bound that the user has named is used even where the programme would be quicker without. */
static bool counts_ideals(const struct settings *settings) {
    return settings->algorithm != ALGORITHM_CUT && settings->algorithm != ALGORITHM_HEURISTIC &&
           settings->bound.has_dual == settings->bound.has_subset &&
           settings->bound.classic.kinds == 0;
}

struct policy *policy_create(struct task *task, const struct settings *settings) {
    const struct form *form = task->form;
    /* Symmetric costs need edges, and optional vertices need cuts that no prefix search can use. */
    bool is_for_paths = settings->algorithm == ALGORITHM_AUTO
                            ? !form->is_reversible && !form->has_optional
                            : settings->algorithm != ALGORITHM_CUT;
    struct policy *policy = arena_owner(task->limits->budget, sizeof *policy);
    if (!policy)
        return NULL;
    *policy =
        (struct policy){.arena = policy->arena,
                        .has_whole_dp = settings->algorithm == ALGORITHM_AUTO ||
                                        settings->algorithm == ALGORITHM_DP,
                        .task = task,
                        .settings = settings,
                        .portfolio = portfolio_create(task, settings->bound.classic,
                                                      is_for_paths ? FOR_PATHS : FOR_BRANCHING),
                        .plain_work = INFINITY,
                        .width = FIRST_WIDTH / WIDENING,
                        .seconds_per_width = 1e-12};
    if (!policy->portfolio) {
        policy_free(policy);
        return NULL;
    }
    if (counts_ideals(settings) && form->cost && !task_is_over(task))
        policy->plain_work = dp_estimate_work(task, LARGEST_PLAIN_DP);
    open_accounts(policy);
    return policy;
}
void policy_free(struct policy *policy) {
    if (policy)
        portfolio_free(policy->portfolio);
    arena_owner_free(policy);
}
