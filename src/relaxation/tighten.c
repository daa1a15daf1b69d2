/* The cutting-plane loop: solve, price, separate. */
#include "model/dominance.h"
#include "relaxation/relaxation.h"

#include <math.h>

enum {
    LEGS_PER_ROUND = 60, /* they are dense */
    GEOMETRIC_PER_ROUND = 150,
    VERTICES_PER_CUT = 8, /* of a round in the edge model */
    RESHAPED_PER_CONTRACTION = 16,
    MOST_RESHAPED = 256,
    CUT_PATIENCE = 5,        /* rounds that a slack cut stays */
    SPARSE_CUT_PATIENCE = 2, /* the same for small sets, which the pool brings back cheaply */
    PRICING_PERIOD = 4,      /* rounds of cuts between two pricings */
    LONGEST_WINDOW = 32,
    MOST_IDLE_ROUNDS = 200 /* with no gain at all; only numerical trouble goes on so long */
};

#define REMOVAL_SHRINKAGE 0.7
#define DOMINANCE_SHARE 0.2 /* of the work so far, for each search for dominated arcs */

struct loop {
    struct relaxation *relaxation;
    struct patience patience;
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
        struct link arc = relaxation->arcs[column - n];
        double x = lp->columns[column].value;
        if (x >= SUPPORT_FROM) {
            support->arcs[support->count++] = (struct link){arc.tail, arc.head, x};
            is_integral &= x > 1 - SUPPORT_FROM;
        }
    }
    return is_integral;
}

static int cuts_per_round(const struct relaxation *relaxation) {
    if (relaxation->is_undirected)
        return int_max(LEGS_PER_ROUND, relaxation->form->n / VERTICES_PER_CUT);
    return relaxation->separator->is_geometric ? GEOMETRIC_PER_ROUND : LEGS_PER_ROUND;
}

static int cut_patience(const struct relaxation *relaxation) {
    return relaxation->is_undirected || relaxation->separator->is_geometric ? SPARSE_CUT_PATIENCE
                                                                            : CUT_PATIENCE;
}

static void lengthen_tight_cuts(struct relaxation *relaxation, int most) {
    struct separator *separator = relaxation->separator;
    int count = relaxation->cut_count, first = count ? random_below(&separator->random, count) : 0;
    for (int i = 0, tried = 0; i < count && tried < most && separator->found_count < LEGS_PER_ROUND;
         i++) {
        int cut = (first + i) % count;
        if (relaxation->lp->rows[relaxation->base_rows + cut].position == AT_LOWER) {
            separate_longer(separator, relaxation->cuts[cut].cut, relaxation->splits_clusters);
            tried++;
        }
    }
}

static void attach_unused_vertices(struct relaxation *relaxation) {
    const struct lp *lp = relaxation->lp;
    struct support *support = &relaxation->support;
    int n = relaxation->form->n;
    for (int v = 0; v < n; v++)
        support->attachments[v].count = 0;
    for (int column = n; column < lp->column_count; column++) {
        struct link arc = relaxation->arcs[column - n];
        bool has_tail = support->y[arc.tail] >= SUPPORT_FROM,
             has_head = support->y[arc.head] >= SUPPORT_FROM;
        struct attachment *attachment = &support->attachments[has_tail ? arc.head : arc.tail];
        if (has_tail != has_head && lp->columns[column].upper > 0)
            keep_least(attachment->to, &attachment->count, ATTACHMENTS,
                       (struct ranked){lp->columns[column].cost, has_tail ? arc.tail : arc.head});
    }
}

static void separate_sets(struct relaxation *relaxation, int enough) {
    struct separator *separator = relaxation->separator;
    bool may_split = relaxation->form->n > relaxation->form->slots &&
                     (relaxation->splits_clusters || relaxation->is_undirected);
    attach_unused_vertices(relaxation);
    for (int splits = 0; splits <= may_split && separator->found_count < enough; splits++) {
        (relaxation->is_undirected ? separate_subtours : separate_legs)(separator, splits);
        if (!splits)
            separate_by_growth(separator);
    }
}

/* Cheap and sparse kinds first; the others only when those run thin. */
static void separate(struct relaxation *relaxation, const struct patience *patience) {
    struct separator *separator = relaxation->separator;
    const struct form *form = relaxation->form;
    struct support *support = &relaxation->support;
    struct cut *nearly_tight[MOST_RESHAPED];
    int enough = cuts_per_round(relaxation);
    if (!incidence_build(&support->incidence, &relaxation->arena, form->n, support->arcs, 0,
                         support->count))
        return;
    if (!separator->is_for_paths)
        separate_fans(separator);
    int count =
        separator->found_count < enough
            ? pool_search(relaxation, nearly_tight,
                          int_min(RESHAPED_PER_CONTRACTION * patience->contractions, MOST_RESHAPED))
            : 0;
    separate_sets(relaxation, enough);
    if (separator->found_count < enough && form_is_ordered(form) && !relaxation->is_undirected)
        lengthen_tight_cuts(relaxation, patience->stems);
    if (separator->found_count < enough / 2 && !separator->is_for_paths)
        separate_combs(separator, patience->contractions, nearly_tight, count);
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
        relaxation_add_cut(relaxation, found->cut, SPARSEST);
        found->cut = NULL;
    }
    while (separator->found_count > 0)
        cut_release(relaxation->store, separator->found[--separator->found_count].cut);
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
    double *earlier = &loop->objectives[loop->rounds % loop->patience.rounds];
    loop->has_stalled |= loop->rounds >= loop->patience.rounds &&
                         fabs(objective - *earlier) < loop->patience.least_gain * gap;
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
    relaxation_link_arcs(relaxation);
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
    return relaxation->bound >= task_cutoff(relaxation->task);
}

/* Removing arcs takes a pass over all that are left, so it waits until the gap has shrunk. */
static void note_root_bound(struct relaxation *relaxation) {
    const struct certificate *certificate = &relaxation->certificate;
    double gap = (double)task_cutoff(relaxation->task) -
                 (double)certificate->value / (double)certificate->unit;
    task_raise(relaxation->task, relaxation->bound, "lp");
    if (gap > REMOVAL_SHRINKAGE * relaxation->removed_at || is_pruned(relaxation))
        return;
    relaxation->removed_at = gap;
    relaxation_remove_arcs(relaxation);
    relaxation->work += remove_dominated_arcs(relaxation->task->form, relaxation->task->limits,
                                              DOMINANCE_SHARE * relaxation_work(relaxation));
    if (!relaxation->separator->is_for_paths)
        relaxation_fix(relaxation, false);
}

/* Solves, and lists the cuts and arcs to add. With no cuts, it always leaves a certificate. */
static bool run_round(struct loop *loop) {
    struct relaxation *relaxation = loop->relaxation;
    relaxation->wanted_count = 0;
    if (!solve(relaxation, loop->doubts_limit) || limits_reached(relaxation->task->limits))
        return false;
    bool is_integral = read_support(relaxation), is_stuck = is_going_nowhere(loop);
    work_t overrun = relaxation_work(relaxation) - loop->pause_at;
    loop->is_paused = overrun > 0;
    if (relaxation->status == LP_OPTIMAL && !loop->is_paused && !is_stuck &&
        (!loop->has_stalled || is_integral)) {
        separate(relaxation, &loop->patience);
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
    if (is_pruned(relaxation) || is_stuck || overrun > loop->patience.work)
        relaxation->wanted_count = 0;
    return true;
}

enum tightening relaxation_tighten(struct relaxation *relaxation, struct patience patience) {
    struct loop loop = {.relaxation = relaxation,
                        .patience = patience,
                        .pause_at = relaxation_work(relaxation) + patience.work};
    while (run_round(&loop)) {
        if (has_changes(relaxation)) {
            if (relaxation->separator->found_count > 0)
                relaxation_slim(relaxation, cut_patience(relaxation));
            add_wanted_arcs(relaxation);
            add_best_cuts(relaxation);
            pause_if_due(patience.pause);
        } else if (is_pruned(relaxation)) {
            return TIGHTENED;
        } else if (relaxation->status == LP_ABOVE_LIMIT && !loop.doubts_limit) {
            loop.doubts_limit = true;
        } else {
            return loop.is_paused ? TIGHTENING_PAUSED : TIGHTENED;
        }
    }
    return TIGHTENING_FAILED;
}
