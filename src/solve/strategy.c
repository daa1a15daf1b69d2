/* The whole strategy. The first half picks the methods from a look at the problem, and the second
 * gives each its share of the work. Nothing here affects what is proved.
 *
 * Work is in units of about a nanosecond. A search that looks best has a share of 1. A method that
 * looks worse still gets a little, so a wrong guess costs a factor in time. The values come from
 * trials with `make bench-auto`. */
#include "solve/strategy.h"

#include "bound/dual.h"
#include "bound/flow/multiflow.h"
#include "bound/one_tree.h"
#include "bound/root_lp.h"
#include "bound/subset.h"
#include "heuristic/annealers.h"
#include "search/best_first/best_first.h"
#include "search/branch_and_cut/branch_and_cut.h"
#include "search/held_karp/beam.h"
#include "solve/inner.h"

const struct method *const methods[METHOD_COUNT] = {
    [HEURISTIC] = &heuristic_method,
    [ONE_TREE] = &one_tree_method,
    [FLOW] = &flow_method,
    [PATTERNS] = &patterns_method,
    [UNDIRECTED] = &undirected_method,
    [STAGES] = &stages_method,
    [NEIGHBOURHOODS] = &neighbourhoods_method,
    [ROOT_LP] = &root_lp_method,
    [SUBSET] = &subset_method,
    [FULL_DP] = &full_dp_method,
    [BEAM] = &beam_method,
    [BRANCH_AND_CUT] = &branch_and_cut_method,
    [PREFIX_BNB] = &prefix_bnb_method,
};

/* Which methods run. */

#define TRIVIAL_BNB 3e6        /* work; for less, any bound costs more than it saves */
#define TRIVIAL_DP 1.5e7       /* likewise */
#define LARGEST_FULL_DP 1e11   /* its layers would not fit in memory */
#define MOST_FLOW_SLOTS 3000   /* since a pricing looks at each pair */
#define MOST_PATTERN_SLOTS 600 /* since its vectors grow with them */
#define LARGEST_STAGE 0.6      /* of the slots */
#define FLOW_MATRIX 4000       /* vertices; up to here a flow gets the matrix, to remove arcs */
#define MATRIX_TURN 700        /* for each arc. What has no matrix at once is seldom proved soon. */

/* Symmetric costs need edges, and optional vertices need cuts that no prefix search can use. */
enum relaxation_use strategy_lp_use(const struct settings *settings, const struct form *form) {
    bool is_for_paths = settings->algorithm == ALGORITHM_AUTO
                            ? !form->is_reversible && !form->has_optional
                            : settings->algorithm != ALGORITHM_CUT;
    return is_for_paths ? FOR_PATHS : FOR_BRANCHING;
}

static void choose_searches(struct situation *now) {
    const struct bound_choice *bound = &now->settings->bound;
    enum algorithm algorithm = now->settings->algorithm;
    bool is_auto = algorithm == ALGORITHM_AUTO, is_dp = algorithm == ALGORITHM_DP,
         is_bnb = algorithm == ALGORITHM_BNB, has_tree = is_auto || algorithm == ALGORITHM_CUT;
    /* A bound that the user has named is used even where the programme would be quicker without. */
    bool may_go_without =
        (is_auto || is_dp || is_bnb) && bound->has_dual == bound->has_subset && !bound->others;
    now->full_dp_work = may_go_without && !subproblem_is_over(now->subproblem)
                            ? dp_estimate_work(now->subproblem, LARGEST_FULL_DP)
                            : INFINITY;
    bool has_prefixes = is_dp || (is_auto && !now->subproblem->form->has_optional) ||
                        (is_bnb && now->full_dp_work >= TRIVIAL_BNB),
         has_dual = has_prefixes && bound->has_dual && now->lp_use == FOR_PATHS,
         has_subset = has_prefixes && bound->has_subset,
         has_beam = has_prefixes && !is_bnb && (has_dual || has_subset || bound->others);
    struct task *tasks = now->tasks;
    tasks[ROOT_LP].is_chosen = has_tree || has_dual;
    tasks[SUBSET].is_chosen = has_subset;
    tasks[FULL_DP].is_chosen = (is_dp && !has_beam) || (!is_bnb && isfinite(now->full_dp_work));
    tasks[BEAM].is_chosen = has_beam;
    tasks[NEIGHBOURHOODS].is_chosen = has_beam && has_dual;
    tasks[BRANCH_AND_CUT].is_chosen = has_tree;
    tasks[PREFIX_BNB].is_chosen = has_tree || is_bnb;
}

/* No stage may be most of the route. */
static bool is_in_stages(const struct form *form) {
    for (int first = 1, end; first < form->slots; first = end)
        if ((end = form_stage_end(form, first, SMALLEST_STAGE)) - first >
            LARGEST_STAGE * form->slots)
            return false;
    return true;
}

/* With no order, the undirected relaxation of these is the problem itself. */
static bool is_all_strokes(const struct form *form) {
    for (int slot = 1; slot < form->slots; slot++)
        if (form_slot_size(form, slot) > 2)
            return false;
    return form->mates && form->is_unordered;
}

static void choose_relaxations(struct situation *now) {
    const struct form *form = now->subproblem->form;
    struct task *tasks = now->tasks;
    bool may_relax = now->settings->algorithm == ALGORITHM_AUTO && !form->has_optional,
         is_proving = now->subproblem->proof; /* which has no rule for stages or strokes */

    bool has_stages = may_relax && !form->has_added_order && is_in_stages(form);
    tasks[STAGES].is_chosen = has_stages && !is_proving;

    /* Clusters in the plane. With costs far from symmetric, the cutting planes are stronger. */
    bool has_flow = may_relax && !has_stages && !(is_all_strokes(form) && !is_proving) &&
                    form->n > form->slots && form->slots > 3 && form->slots <= MOST_FLOW_SLOTS &&
                    is_nearly_symmetric(form);
    tasks[FLOW].is_chosen = has_flow;
    now->flow_shares_lanes = has_flow && shares_lanes(commodity_lanes(form), form);
    /* They serve the searches over prefixes. A plain symmetric tour needs its LP on edges. */
    const struct bound_choice *bound = &now->settings->bound;
    bool suits_patterns = tasks[BEAM].is_chosen && bound->has_dual && bound->has_subset &&
                          (!form->is_reversible || form->n > form->slots);
    tasks[PATTERNS].is_chosen =
        !form->has_optional && form->slots > 3 && form->slots <= MOST_PATTERN_SLOTS &&
        (suits_patterns || (bound->has_patterns && tasks[ROOT_LP].is_chosen));

    /* Symmetric costs that strokes or an order keep off edges. The halves of a split would all get
     * the same bound. */
    tasks[UNDIRECTED].is_chosen =
        may_relax && !form->has_added_order && !has_stages && form->length > 3 &&
        (form->mates ? !is_proving : form->is_symmetric && !form->is_reversible && !has_flow);

    /* Too many points for a matrix at once. */
    tasks[ONE_TREE].is_chosen = !form->cost && one_tree_applies(form);
}

void strategy_choose(struct situation *now, enum relaxation_use lp_use) {
    now->lp_use = lp_use;
    now->wants_matrix =
        now->settings->algorithm != ALGORITHM_HEURISTIC &&
        form_can_afford_matrix(now->subproblem->form, now->subproblem->limits->budget);
    now->tasks[HEURISTIC].is_chosen = true;
    choose_searches(now);
    choose_relaxations(now);
}

work_t strategy_matrix_turn(const struct situation *now) {
    const struct form *form = now->subproblem->form;
    if (form->cost || !now->wants_matrix)
        return INFINITY;
    return now->tasks[FLOW].is_chosen && form->n <= FLOW_MATRIX
               ? 1
               : MATRIX_TURN * (double)form->n * form->n;
}

/* How they share the work. A gain is the rise of a bound for each doubling of its method's work. */

#define LEADING 4.0       /* the share of a relaxation that all others gain from */
#define LEAST 0.04        /* enough to notice if a method catches up */
#define FAR_BEHIND 0.01   /* with no sign of that */
#define FADED 0.15        /* of the gap: a gain below which a flow removes few more arcs */
#define PATTERNS_FROM 6e8 /* work, before they pass the root LP; so quick proofs come first */
#define PATTERNS_EACH 1e4 /* likewise, for each vertex and slot */
#define STEPS_TO_JUDGE 3  /* before a method's gains say anything */

static bool is_open(const struct situation *now, enum method_id id) {
    return task_is_open(&now->tasks[id]);
}

static const struct progress *progress_of(const struct situation *now, enum method_id id) {
    return &now->tasks[id].progress;
}

static double gap_of(const struct situation *now, enum method_id id) {
    return fmax((double)(subproblem_cutoff(now->subproblem) - progress_of(now, id)->bound), 1);
}

static bool is_far_off(const struct situation *now, cost_t bound) {
    return (double)bound < 0.8 * (double)subproblem_cutoff(now->subproblem);
}

/* A flow ignores the order. One that stays far off is no reason to hold the other methods back. */
static bool has_flow(const struct situation *now) {
    const struct progress *flow = progress_of(now, FLOW);
    return flow->steps > 0 &&
           (now->subproblem->form->is_unordered || !is_far_off(now, flow->bound));
}

static bool has_dual_of_flow(const struct situation *now) {
    return progress_of(now, FLOW)->steps > 0 && !now->flow_shares_lanes;
}

static bool is_on_edges(const struct situation *now) {
    return is_solved_on_edges(now->subproblem->form, now->lp_use);
}

/* There the LP is nearly exact. */
static bool is_plain_on_edges(const struct situation *now) {
    return is_on_edges(now) && now->subproblem->form->n == now->subproblem->form->slots;
}

/* Rule 1. A search for routes gets less, the longer it has found none. This counts its steps. */
static double fruitless(const struct situation *now, enum method_id id) {
    const struct progress *progress = progress_of(now, id);
    return progress->spent_at_route > 0 ? log(progress->spent / progress->spent_at_route) / log(1.5)
                                        : 0;
}

/* Rule 2. A flow goes first until its gain has faded, since it removes most arcs. */
static double pace_of_flow(const struct situation *now, enum method_id id) {
    const struct progress *progress = progress_of(now, id);
    return progress->steps < 2 || progress->is_erratic
               ? INFINITY
               : progress->last_gain / (FADED * gap_of(now, id));
}

/* One that has stopped gaining may stay erratic for good, so the wait for it is limited. */
static bool awaits_flow(const struct situation *now, enum method_id id) {
    const struct progress *flow = progress_of(now, FLOW);
    bool has_stalled =
        flow->steps >= 2 * STEPS_TO_JUDGE && flow->last_gain < FADED * gap_of(now, FLOW);
    return progress_of(now, id)->steps == 0 && is_open(now, FLOW) && pace_of_flow(now, FLOW) >= 1 &&
           !has_stalled;
}

/* Rule 3. A search over prefixes waits for its first completion bound. */
static bool awaits_completion_bound(const struct situation *now) {
    return !has_dual_of_flow(now) &&
           progress_of(now, ROOT_LP)->steps + progress_of(now, SUBSET)->steps == 0 &&
           (task_has_work(&now->tasks[ROOT_LP]) || task_has_work(&now->tasks[SUBSET]));
}

/* Rule 4. A bound that trails the best of them gets less, though it may lead deeper down. Each is
 * judged by the gap that two more doublings would leave. */
static double gap_to_come(const struct situation *now, enum method_id id) {
    double gap = gap_of(now, id), gain = is_open(now, id) ? progress_of(now, id)->gain : 0;
    bool is_dual = id == ROOT_LP ? now->lp_use == FOR_PATHS
                                 : (id == FLOW || id == PATTERNS) && !now->flow_shares_lanes;
    return fmax(gap - 2 * gain, 0.4 * gap) / (is_dual ? TWO_SIDED_WORTH : 1);
}

static double lag_of(const struct situation *now, enum method_id id) {
    static const enum method_id bounds[] = {FLOW, PATTERNS, ROOT_LP, SUBSET};
    double best = INFINITY;
    for (int i = 0; i < COUNT_OF(bounds); i++)
        best =
            progress_of(now, bounds[i])->steps > 0 ? fmin(best, gap_to_come(now, bounds[i])) : best;
    return gap_to_come(now, id) / best;
}

static double unless_trailing(const struct situation *now, enum method_id id, double share) {
    double lag = progress_of(now, id)->steps < 2 ? 1 : lag_of(now, id);
    return lag <= 1 ? share : share * fmax(1 / (3 * lag * lag * lag), LEAST);
}

/* Rule 5. What a relaxation adds to the dual bound, the beam adds to its own. So once the beam is
 * ahead, the two share by their gains. That is, unless so many prefixes tie that it is stuck. */
static bool is_beam_stuck(const struct situation *now) {
    const struct progress *beam = progress_of(now, BEAM);
    return beam->steps >= STEPS_TO_JUDGE && beam->gain < 1 && is_open(now, BRANCH_AND_CUT) &&
           beam->bound <=
               cost_max(progress_of(now, ROOT_LP)->bound, progress_of(now, FLOW)->bound) + 1;
}

static double unless_beam_gains_more(const struct situation *now, enum method_id id, double share) {
    const struct progress *own = progress_of(now, id), *beam = progress_of(now, BEAM);
    if (own->steps < 2 || beam->steps < STEPS_TO_JUDGE || !is_open(now, BEAM) ||
        beam->bound <= own->bound || own->last_gain >= beam->gain || is_beam_stuck(now))
        return share;
    return fmin(fmax(own->last_gain / beam->gain, LEAST), share);
}

/* Rule 6. Branching seldom closes a gap of more than a few arcs. */
static double chance_to_close(const struct situation *now, double arcs) {
    const struct subproblem *subproblem = now->subproblem;
    double gap = (1 - (double)subproblem->bound / (double)subproblem_cutoff(subproblem)) *
                 subproblem->form->length;
    return gap <= arcs ? 1 : pow(arcs / gap, 3);
}

/* Rule 7. Of two searches, the one that suits the LP leads at first. Later it is the one whose
 * gains would reach a higher bound with less work. */
static double log_of_work_to(const struct progress *progress, double bound) {
    double rise = fmax(bound - (double)progress->bound, 1);
    return log2(progress->spent + 1) + rise / fmax(progress->gain, 1e-3 * rise);
}

static double against(const struct situation *now, enum method_id id, enum method_id rival) {
    const struct progress *own = progress_of(now, id), *other = progress_of(now, rival);
    if (!is_open(now, rival))
        return 1;
    if (own->steps < STEPS_TO_JUDGE || other->steps < STEPS_TO_JUDGE)
        return (id == BEAM) == (now->lp_use == FOR_PATHS) ? 1 : 0.5;
    double goal =
        fmin((double)subproblem_cutoff(now->subproblem),
             fmax((double)own->bound + 4 * own->gain, (double)other->bound + 4 * other->gain));
    double behind = log_of_work_to(own, goal) - log_of_work_to(other, goal);
    return fmax(1 / (1 + 2 * fmax(behind, 0)), LEAST);
}

/* Rule 8. On the few edges that a flow leaves, the tree is the likelier to end. */
static bool tree_leads(const struct situation *now) {
    return has_flow(now) && is_on_edges(now) && is_open(now, BRANCH_AND_CUT) && !awaits_root(now);
}

/* With shared lanes no proof is in reach. Once the bound is good, routes close as much of the gap.
 */
static double share_of_flow(const struct situation *now, enum method_id id) {
    double pace = pace_of_flow(now, id), share = id == FLOW ? LEADING : LEADING / 2;
    if (pace < 1)
        share = unless_trailing(now, id, fmax(pace, FAR_BEHIND));
    else if (id == FLOW && now->flow_shares_lanes &&
             gap_of(now, id) < FADED * (double)subproblem_cutoff(now->subproblem))
        share = 0.5;
    return unless_beam_gains_more(now, id, share);
}

static bool is_far_from_proof(const struct situation *now) {
    return is_far_off(now, now->subproblem->bound);
}

/* They serve the beam, so they start late where the tree or the subset table leads. They raise the
 * beam by more than their own bound shows. That comes in jumps, as patterns change. */
static double share_of_patterns(const struct situation *now) {
    const struct progress *own = progress_of(now, PATTERNS), *beam = progress_of(now, BEAM);
    double share = has_flow(now) && !is_far_from_proof(now) ? 1 : 2,
           of_beam =
               is_beam_stuck(now) || tree_leads(now) ? 0.2 : against(now, BEAM, BRANCH_AND_CUT);
    if (progress_of(now, SUBSET)->bound > cost_max(own->bound, progress_of(now, ROOT_LP)->bound) &&
        !is_far_from_proof(now))
        share *= 0.2;
    if (own->spent < 2 * PATTERNS_FROM)
        return share * fmax(of_beam, 0.2);
    share *= fmax(against(now, PATTERNS, BRANCH_AND_CUT), of_beam);
    return unless_trailing(now, PATTERNS,
                           share * fmin(fmax(own->gain / fmax(beam->gain, 1), 0.2), 1));
}

/* On edges or with small clusters it leads to the proof more often than a flow does. */
static double share_of_lp(const struct situation *now) {
    const double small_cluster = 3.5, closable_arcs = 2.5, refining = 0.15, beside_flow = 0.3;
    const struct form *form = now->subproblem->form;
    if (!awaits_root(now))
        return unless_beam_gains_more(now, ROOT_LP, refining);
    if (has_flow(now) && (is_on_edges(now) || form->n <= small_cluster * form->slots))
        return LEADING * chance_to_close(now, closable_arcs);
    return unless_beam_gains_more(
        now, ROOT_LP, unless_trailing(now, ROOT_LP, has_flow(now) ? beside_flow : LEADING));
}

/* In trials, a beam gained over half of what its dual bound had. */
static work_t beam_to_proof(const struct situation *now) {
    const struct progress *beam = progress_of(now, BEAM);
    cost_t level =
        cost_max(progress_of(now, PATTERNS)->bound, now->latest.dual ? now->latest.dual->level : 0);
    double left = gap_of(now, BEAM) - 0.6 * (double)cost_max(level - beam->base, 0);
    return beam->steps < STEPS_TO_JUDGE ? INFINITY
                                        : beam->spent * exp2(left / fmax(beam->gain, 1e-3));
}

/* With no dual bound it is often hopeless. It gets more once its gains say that the proof costs no
 * more than all work so far. */
static double share_of_beam(const struct situation *now) {
    const struct progress *beam = progress_of(now, BEAM);
    if (is_beam_stuck(now))
        return 0.25;
    double share = beam->steps > 0 && !now->latest.dual && lag_of(now, BEAM) > 8
                       ? FAR_BEHIND
                       : fmin(against(now, BEAM, BRANCH_AND_CUT), against(now, BEAM, UNDIRECTED));
    share = fmax(share, 2 * LEADING * fmin(now->spent / beam_to_proof(now), 1));
    return tree_leads(now) ? fmin(0.15 * share, 1) : share;
}

static double share_of_heuristic(const struct situation *now) {
    bool is_all_to_be_had =
        !is_open(now, FULL_DP) &&
        proof_is_out_of_reach(progress_of(now, BEAM), subproblem_cutoff(now->subproblem));
    return fmax((is_all_to_be_had ? LEADING : 1) / pow(1 + fruitless(now, HEURISTIC) / 2, 2),
                LEAST);
}

/* A flow or the LP soon passes it, but its first bound comes sooner. */
static double share_of_one_tree(const struct situation *now) {
    const struct progress *own = progress_of(now, ONE_TREE);
    if (now->tasks[FLOW].is_chosen)
        return own->steps == 0 ? INFINITY : FAR_BEHIND;
    bool has_faded =
        own->steps >= STEPS_TO_JUDGE && own->last_gain < FAR_BEHIND * gap_of(now, ONE_TREE);
    return has_faded || (own->steps > 0 && now->subproblem->bound > own->bound) ? FAR_BEHIND : 2;
}

/* Beyond its estimate it is one search of several, and leads where the others are far from a proof.
 */
static double share_of_full_dp(const struct situation *now) {
    const double large_cluster = 50; /* from which each relaxation is slow */
    const struct form *form = now->subproblem->form;
    if (progress_of(now, FULL_DP)->spent <= now->full_dp_work)
        return now->full_dp_work < TRIVIAL_DP
                   ? INFINITY
                   : LEADING * (form->n > large_cluster * form->slots ? 4 : 1);
    return fmin(LEADING / chance_to_close(now, 30), 4 * LEADING);
}

/* Its bound rises evenly to the optimum, so it keeps a fair share when it trails. */
static double share_of_stages(const struct situation *now) {
    double gap = (double)(subproblem_cutoff(now->subproblem) - now->subproblem->bound),
           lag = progress_of(now, STAGES)->steps > 0 ? gap_of(now, STAGES) / fmax(gap, 1) : 1;
    return fmax(LEADING / (lag * lag), 0.3);
}

static double share_of(const struct situation *now, enum method_id id) {
    switch (id) {
    case HEURISTIC:
        return share_of_heuristic(now);
    case ONE_TREE:
        return share_of_one_tree(now);
    case FLOW:
        return share_of_flow(now, id);
    case PATTERNS:
        return share_of_patterns(now);
    case UNDIRECTED:
        if (is_all_strokes(now->subproblem->form))
            return 8 * LEADING;
        return has_flow(now) ? fmax(chance_to_close(now, 8) * against(now, id, BEAM), FAR_BEHIND)
                             : LEADING;
    case NEIGHBOURHOODS:
        return fmax(0.3 / (1 + 2 * fruitless(now, id)), LEAST / 2);
    case ROOT_LP:
        return share_of_lp(now);
    case SUBSET:
        return unless_trailing(
            now, id,
            (has_flow(now) && !is_far_from_proof(now)) || is_plain_on_edges(now) ? LEAST : 0.5);
    case FULL_DP:
        return share_of_full_dp(now);
    case BEAM:
        return share_of_beam(now);
    case BRANCH_AND_CUT:
        return is_beam_stuck(now) || tree_leads(now) ? 1 : against(now, id, BEAM);
    case STAGES:
        return share_of_stages(now);
    case PREFIX_BNB:
        return LEADING;
    default:
        return 1;
    }
}

static bool must_wait(const struct situation *now, enum method_id id) {
    switch (id) {
    case UNDIRECTED:
    case ROOT_LP:
    case SUBSET:
        return awaits_flow(now, id);
    case PATTERNS:
    case NEIGHBOURHOODS:
        return awaits_flow(now, id) || awaits_completion_bound(now);
    case BEAM:
        return awaits_completion_bound(now);
    case BRANCH_AND_CUT:
        return awaits_root(now);
    case PREFIX_BNB: /* Unless it is asked for, the last resort: it needs no memory to go on. */
        return now->settings->algorithm == ALGORITHM_BNB
                   ? awaits_completion_bound(now)
                   : is_open(now, BEAM) || is_open(now, BRANCH_AND_CUT);
    default:
        return false;
    }
}

/* The full programme gives nothing until it ends, so it is charged its estimate from the start. So
 * are the patterns. A beam needs no more than its proof. */
work_t strategy_turn(const struct situation *now, enum method_id id, work_t work) {
    const struct form *form = now->subproblem->form;
    double spent =
        progress_of(now, id)->spent + (id == BEAM ? fmin(work, beam_to_proof(now)) : work);
    if (id == FULL_DP && isfinite(now->full_dp_work))
        spent = fmax(spent, now->full_dp_work);
    if (id == PATTERNS && !now->settings->bound.has_patterns)
        spent = fmax(spent, fmax(PATTERNS_FROM, PATTERNS_EACH * form->n * form->slots) /
                                (is_far_from_proof(now) ? 4 : 1));
    return must_wait(now, id) ? INFINITY : spent / share_of(now, id);
}

/* With no search to run, it goes on until the time limit. With none, it ends when several longer
 * runs of the heuristic have found nothing. */
bool strategy_can_go_on(const struct situation *now) {
    const struct form *form = now->subproblem->form;
    const work_t least_for_each_visit = 1e6;
    for (enum method_id id = FIRST_SEARCH; id < METHOD_COUNT; id++)
        if (is_open(now, id) && (form->cost || now->wants_matrix || id == FULL_DP))
            return true;
    if (now->settings->algorithm != ALGORITHM_HEURISTIC && form->cost)
        return false;
    if (isfinite(now->subproblem->limits->deadline) || is_open(now, STAGES))
        return true;
    return fruitless(now, HEURISTIC) < 2 * STEPS_TO_JUDGE ||
           now->spent < least_for_each_visit * form->length;
}
