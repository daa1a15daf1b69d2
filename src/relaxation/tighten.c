/* The cutting-plane loop: solve, price, separate. */
#include "relaxation/relaxation.h"

#include <math.h>

enum {
    CUTS_PER_ROUND = 60,
    CUT_PATIENCE = 2,   /* rounds that a slack cut stays */
    PRICING_PERIOD = 4, /* rounds of cuts between two pricings */
    LONGEST_WINDOW = 32,
    MOST_IDLE_ROUNDS = 200 /* with no gain at all; only numerical trouble goes on so long */
};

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
        struct arc arc = relaxation->arcs[column - n];
        double x = lp->columns[column].value;
        if (x >= SUPPORT_FROM) {
            support->arcs[support->count++] = (struct link){arc.tail, arc.head, x};
            is_integral &= x > 1 - SUPPORT_FROM;
        }
    }
    return is_integral;
}

static void search_pool(struct relaxation *relaxation) {
    for (int i = 0; i < relaxation->pool_size; i++) {
        struct cut *cut = relaxation->pool[i];
        if (!cut)
            continue;
        double violation = cut_violation(cut, relaxation->form, &relaxation->support) /
                           (relaxation->is_undirected && cut->kind != CUT_BLOSSOM ? 2 : 1);
        relaxation->work += 2.0 * relaxation->support.count;
        if (violation <= LEAST_VIOLATION)
            continue;
        if (!separator_add(relaxation->separator, cut, violation))
            cut_release(relaxation->store, cut);
        relaxation->pool[i] = NULL;
    }
}

static void lengthen_tight_cuts(struct relaxation *relaxation, int most) {
    struct separator *separator = relaxation->separator;
    int count = relaxation->cut_count, first = count ? random_below(&separator->random, count) : 0;
    for (int i = 0, tried = 0; i < count && tried < most && separator->found_count < CUTS_PER_ROUND;
         i++) {
        int cut = (first + i) % count;
        if (relaxation->lp->rows[relaxation->base_rows + cut].position == AT_LOWER) {
            separate_longer(separator, relaxation->cuts[cut].cut, relaxation->splits_clusters);
            tried++;
        }
    }
}

/* Cheap and sparse kinds first; the others only when those run thin. */
static void separate(struct relaxation *relaxation, const struct patience *patience) {
    struct separator *separator = relaxation->separator;
    search_pool(relaxation);
    if (separator->found_count < CUTS_PER_ROUND / 2)
        separate_legs(separator, false);
    if (separator->found_count < CUTS_PER_ROUND / 2 && relaxation->splits_clusters)
        separate_legs(separator, true);
    if (separator->found_count < CUTS_PER_ROUND / 2 && form_is_ordered(relaxation->form) &&
        !relaxation->is_undirected)
        lengthen_tight_cuts(relaxation, patience->stems);
    if (separator->found_count < CUTS_PER_ROUND / 4 && !separator->is_for_paths)
        separate_blossoms(separator);
}

static void add_best_cuts(struct relaxation *relaxation) {
    struct separator *separator = relaxation->separator;
    struct ranked best[CUTS_PER_ROUND];
    int count = 0;
    for (int i = 0; i < separator->found_count; i++)
        keep_least(best, &count, CUTS_PER_ROUND,
                   (struct ranked){-separator->found[i].violation, i});
    for (int i = 0; i < count; i++) {
        struct found_cut *found = &separator->found[best[i].item];
        relaxation_add_cut(relaxation, found->cut);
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
                relaxation_slim(relaxation, CUT_PATIENCE);
            add_wanted_arcs(relaxation);
            add_best_cuts(relaxation);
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
