/* The cutting-plane loop: solve, price, separate. */
#include "lp/relaxation/cutting_planes.h"

#include "lp/cuts/round.h"
#include "lp/relaxation/pricing.h"
#include "lp/relaxation/relaxation.h"

#include <math.h>

enum {
    DENSE_PER_ROUND = 60, /* each of these slows the pivots */
    GEOMETRIC_PER_ROUND = 150,
    VERTICES_PER_CUT = 8 /* of a round in the edge model */
};

/* A long route under an order is wrong in many places at once. */
static int cuts_per_round(const struct relaxation *relaxation) {
    if (relaxation->formulation.is_undirected)
        return int_max(DENSE_PER_ROUND, relaxation->form->n / VERTICES_PER_CUT);
    return relaxation->formulation.is_geometric ? GEOMETRIC_PER_ROUND
                                                : int_max(DENSE_PER_ROUND, relaxation->form->slots);
}

static void attach_unused_vertices(struct relaxation *relaxation) {
    const struct lp *lp = relaxation->lp;
    struct support *support = &relaxation->support;
    int n = relaxation->form->n;
    for (int v = 0; v < n; v++)
        support->attachments[v].count = 0;
    for (int column = n; column < lp->column_count; column++) {
        struct weighted_arc arc = relaxation->arcs[column - n];
        bool has_tail = support->y[arc.tail] >= SUPPORT_FROM,
             has_head = support->y[arc.head] >= SUPPORT_FROM;
        struct attachment *attachment = &support->attachments[has_tail ? arc.head : arc.tail];
        if (has_tail != has_head && lp->columns[column].upper > 0)
            keep_least(attachment->to, &attachment->count, ATTACHMENTS,
                       (struct ranked){lp->columns[column].cost, has_tail ? arc.tail : arc.head});
    }
}

/* Lists cuts that the support violates, in the separator. */
static void separate(struct relaxation *relaxation, const struct separation_limits *limits) {
    struct support *support = &relaxation->support;
    if (!incidence_build(&support->incidence, &relaxation->arena, relaxation->form->n,
                         support->arcs, 0, support->count) ||
        !RESERVE(&relaxation->arena, relaxation->tight, relaxation->cut_count + 1))
        return;
    attach_unused_vertices(relaxation);
    const struct variable *rows = relaxation->lp->rows + relaxation->base_rows;
    for (int i = 0; i < relaxation->cut_count; i++)
        relaxation->tight[i] = rows[i].position == AT_LOWER ? relaxation->cuts[i].cut : NULL;
    struct round round = {.support = support,
                          .lead = relaxation->separator,
                          .helpers = relaxation->helpers,
                          .team = relaxation->subproblem->team,
                          .enough = cuts_per_round(relaxation),
                          .extensions = limits->extensions,
                          .contractions = limits->contractions,
                          .splits_clusters = relaxation->splits_clusters,
                          .tight = relaxation->tight,
                          .row_count = relaxation->cut_count};
    round_separate(&round, &relaxation->pool);
}

static void count_cut(struct relaxation *relaxation, const struct cut *cut) {
    struct incumbent *incumbent = relaxation->subproblem->incumbent;
    tally_add(incumbent_lock_statistics(incumbent)->cuts,
              (struct tally){cut->family->name, .count = 1});
    incumbent_unlock_statistics(incumbent);
}

static void add_best_cuts(struct relaxation *relaxation) {
    struct separator *separator = relaxation->separator;
    int count = RESERVE(&separator->arena, separator->ranked, separator->found_count)
                    ? separator->found_count
                    : 0;
    for (int i = 0; i < count; i++)
        separator->ranked[i] = (struct ranked){-separator->found[i].violation, i};
    sort_ranked(separator->ranked, count);
    for (int i = 0; i < int_min(count, cuts_per_round(relaxation)); i++) {
        struct found_cut *found = &separator->found[separator->ranked[i].item];
        count_cut(relaxation, found->cut);
        relaxation_add_cut(relaxation, found->cut, SPARSEST);
        found->cut = NULL;
    }
    while (separator->found_count > 0)
        cut_release(relaxation->store, separator->found[--separator->found_count].cut);
}

enum {
    CUT_AGE_LIMIT = 5,        /* rounds that a slack cut stays */
    SPARSE_CUT_AGE_LIMIT = 2, /* the same for small sets, which the pool brings back cheaply */
    PRICING_PERIOD = 4,       /* rounds of cuts between two pricings */
    LONGEST_WINDOW = 32,
    MOST_IDLE_ROUNDS = 200 /* with no gain at all; only numerical trouble goes on so long */
};

#define ROUNDING_SHARE 0.08 /* of the work on the LP */
#define REMOVAL_SHRINKAGE 0.7
#define DOMINANCE_SHARE 0.2 /* of the work so far, for each search for dominated arcs */

struct loop {
    struct relaxation *relaxation;
    struct separation_limits limits;
    double objectives[LONGEST_WINDOW], record;
    work_t pause_at;
    int rounds, idle_rounds, rounds_to_pricing;
    bool has_stalled, is_paused;
    bool doubts_limit; /* the LP has stopped at the limit, but its duals did not prove it */
};

/* Returns whether the solution is integral. */
static bool read_support(struct relaxation *relaxation) {
    const struct lp *lp = relaxation->lp;
    struct support *support = &relaxation->support;
    int n = relaxation->form->n;
    bool is_integral = true;
    support->count = 0;
    for (int v = 0; v < n; v++)
        support->y[v] = lp->columns[v].value;
    for (int column = n; column < lp->column_count; column++) {
        struct weighted_arc arc = relaxation->arcs[column - n];
        double x = lp->columns[column].value;
        if (x >= SUPPORT_FROM) {
            support->arcs[support->count++] = (struct weighted_arc){arc.tail, arc.head, x};
            is_integral &= x > 1 - SUPPORT_FROM;
        }
    }
    return is_integral;
}

static int cut_age_limit(const struct relaxation *relaxation) {
    return relaxation->formulation.is_undirected || relaxation->formulation.is_geometric
               ? SPARSE_CUT_AGE_LIMIT
               : CUT_AGE_LIMIT;
}

/* Each enters at its upper bound and costs pivots, so only the best do. */
static void add_wanted_arcs(struct relaxation *relaxation) {
    int n = relaxation->form->n;
    sort_ranked(relaxation->wanted, relaxation->wanted_count);
    for (int i = 0; i < int_min(relaxation->wanted_count, n / 2 + 20); i++) {
        int64_t arc = relaxation->wanted[i].item;
        relaxation_add_arc(relaxation, (int)(arc / n), (int)(arc % n));
    }
    relaxation->wanted_count = 0;
}

/* A poor incumbent says little, so the gap counts as at most a tenth of the objective. */
static void note_progress(struct loop *loop) {
    double objective = loop->relaxation->lp->objective;
    double gap = fmin(relaxation_limit(loop->relaxation) - objective, 0.1 * objective + 1e-3);
    double *earlier = &loop->objectives[loop->rounds % loop->limits.rounds];
    loop->has_stalled |= loop->rounds >= loop->limits.rounds &&
                         fabs(objective - *earlier) < loop->limits.least_gain * gap;
    *earlier = objective;
    loop->rounds++;
}

static bool is_going_nowhere(struct loop *loop) {
    double objective = loop->relaxation->lp->objective;
    bool is_record = loop->relaxation->status == LP_OPTIMAL && objective > loop->record + 1e-7;
    loop->record = is_record ? objective : loop->record;
    loop->idle_rounds = is_record ? 0 : loop->idle_rounds + 1;
    return loop->idle_rounds > MOST_IDLE_ROUNDS;
}

static bool solve(struct relaxation *relaxation, bool ignores_limit) {
    struct lp *lp = relaxation->lp;
    relaxation_complete_columns(relaxation);
    relaxation_rescale(relaxation);
    double limit = relaxation_limit(relaxation);
    relaxation->status =
        lp_solve(lp, ignores_limit ? 2 * limit + 1 : limit, 1000 + 10 * lp->row_count);
    return relaxation->status != LP_FAILED &&
           RESERVE(&relaxation->arena, relaxation->support.arcs, lp->column_count);
}

static bool has_changes(const struct relaxation *relaxation) {
    return relaxation->separator->found_count > 0 || relaxation->wanted_count > 0;
}

static bool is_pruned(const struct relaxation *relaxation) {
    return relaxation->bound >= subproblem_cutoff(relaxation->subproblem);
}

/* Removing arcs takes a pass over all that are left, so it waits until the gap has shrunk. */
static void note_root_bound(struct relaxation *relaxation) {
    const struct certificate *certificate = &relaxation->certificate;
    double gap = (double)subproblem_cutoff(relaxation->subproblem) -
                 (double)certificate->value / (double)certificate->unit;
    subproblem_raise(relaxation->subproblem, relaxation->bound, "lp");
    if (gap > REMOVAL_SHRINKAGE * relaxation->removed_at || is_pruned(relaxation))
        return;
    relaxation->removed_at = gap;
    relaxation_remove_arcs(relaxation);
    relaxation->work +=
        apply_dominance(relaxation->subproblem, 1, DOMINANCE_SHARE * relaxation_work(relaxation));
    if (!relaxation->formulation.is_for_paths)
        relaxation_fix(relaxation, false);
}

/* Solves, and lists the cuts and arcs to add. With no cuts, it always leaves a certificate. */
static bool run_round(struct loop *loop) {
    struct relaxation *relaxation = loop->relaxation;
    relaxation->wanted_count = 0;
    if (!solve(relaxation, loop->doubts_limit) || limits_reached(relaxation->subproblem->limits))
        return false;
    if (relaxation->removes_arcs && subproblem_is_solved(relaxation->subproblem) &&
        !is_pruned(relaxation))
        return false;
    bool is_integral = read_support(relaxation), is_stuck = is_going_nowhere(loop);
    work_t overrun = relaxation_work(relaxation) - loop->pause_at;
    loop->is_paused = overrun > 0;
    if (relaxation->status == LP_OPTIMAL && !loop->is_paused && !is_stuck &&
        (!loop->has_stalled || is_integral)) {
        separate(relaxation, &loop->limits);
        if (!loop->has_stalled)
            note_progress(loop);
    }
    if (relaxation->separator->found_count > 0 && --loop->rounds_to_pricing > 0)
        return true;
    if (!relaxation_certify(relaxation))
        return false;
    if (relaxation->removes_arcs)
        note_root_bound(relaxation);
    loop->rounds_to_pricing =
        relaxation->wanted_count > relaxation->form->n / 4 ? 1 : PRICING_PERIOD;
    /* A pause waits for the pricing, without which the bound is poor, but not for long. */
    if (is_pruned(relaxation) || is_stuck ||
        (overrun > loop->limits.work && !loop->limits.ends_priced))
        relaxation->wanted_count = 0;
    return true;
}

enum cutting_outcome relaxation_cut_and_price(struct relaxation *relaxation,
                                              struct separation_limits limits) {
    struct loop loop = {.relaxation = relaxation,
                        .limits = limits,
                        .has_stalled = limits.rounds == 0,
                        .pause_at = relaxation_work(relaxation) + limits.work};
    while (run_round(&loop)) {
        if (has_changes(relaxation)) {
            if (relaxation->separator->found_count > 0)
                relaxation_purge(relaxation, cut_age_limit(relaxation));
            add_wanted_arcs(relaxation);
            add_best_cuts(relaxation);
            pause_if_due(limits.pause);
        } else if (is_pruned(relaxation)) {
            return CUTTING_ENDED;
        } else if (relaxation->status == LP_ABOVE_LIMIT && !loop.doubts_limit) {
            loop.doubts_limit = true;
        } else {
            return loop.is_paused ? CUTTING_PAUSED : CUTTING_ENDED;
        }
    }
    return CUTTING_FAILED;
}

bool round_to_route(struct relaxation *relaxation, struct annealer *annealer) {
    const struct support *support = &relaxation->support;
    struct weighted_arc *hints;
    if (!ALLOCATE(&relaxation->arena, hints, 2 * support->count + 1))
        return false;
    int count = 0;
    for (int k = 0; k < support->count; k++) {
        struct weighted_arc arc = hints[count++] = support->arcs[k];
        if (relaxation->formulation.is_undirected && !(relaxation->has_depot_arcs && arc.head == 0))
            hints[count++] = (struct weighted_arc){arc.head, arc.tail, arc.x};
    }
    work_t work = relaxation_work(relaxation);
    relaxation->work +=
        annealer_follow(annealer, hints, count, ROUNDING_SHARE * (work - relaxation->rounded_at));
    relaxation->rounded_at = relaxation_work(relaxation);
    arena_free(&relaxation->arena, hints);
    return true;
}
