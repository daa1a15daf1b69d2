/* Runs the rounds, and draws the conclusions from the best potentials. */
#include "bound/flow/multiflow.h"

#include "bound/flow/arc_scan.h"
#include "bound/flow/pattern_search.h"
#include "model/removal.h"

#include "lp/relaxation/pricing.h"
#include <math.h>

#define SPARSE_ENOUGH 0.2        /* the share of live arcs, for dominance to be quick */
#define FLOW_DOMINANCE_SHARE 0.2 /* of its time so far, for that */
#define WIDEST_USEFUL_GAP 0.09   /* of the cost; with more it removes few arcs */

/* Steps in a round. The first rounds are short, since they lack many columns. */
enum { FIRST_STEPS = 30, MORE_STEPS = 3, MOST_STEPS = 60 };

/* With patterns a pricing costs less than a few steps, so rounds stay short while it lacks columns.
 */
enum { SHORT_ROUND = 20, LONG_ROUND = 80 };
#define SETTLED_WITHIN 0.02 /* of the cost, between its bound and its objective */

static bool spend(struct multiflow *multiflow, work_t work) {
    multiflow->work += fmax(work, 0);
    return work >= 0;
}

/* An edge is half of each of its arcs. */
static void start_at_root(struct flow_lp *lp, const struct root *root) {
    for (int v = 0; v < lp->form->n; v++)
        lp->vertices[v].y = 0;
    for (int k = 0; k < root->support_count; k++) {
        struct weighted_arc arc = root->support[k];
        int ways = 1 + form_has_edge(lp->form, arc.tail, arc.head);
        for (int way = 0; way < ways; way++) {
            int tail = way ? arc.head : arc.tail, head = way ? arc.tail : arc.head;
            if (form_has_live_arc(lp->form, tail, head) && flow_lp_add_column(lp, tail, head))
                lp->vertices[head].y += lp->columns[lp->column_count - 1].x = (float)(arc.x / ways);
        }
    }
}

static bool start_afresh(struct multiflow *multiflow, struct flow_model model) {
    if (model.root)
        start_at_root(multiflow->lp, model.root);
    return spend(multiflow, add_first_columns(multiflow->lp, model.reduced)) &&
           (model.lanes > 0 || cover_slots(multiflow->lp, &multiflow->random));
}

static bool start(struct multiflow *multiflow, struct flow_model model, struct archive *saved) {
    struct flow_lp *lp = multiflow->lp;
    multiflow->removed_at = INFINITY;
    multiflow->rounds = saved ? MOST_STEPS : 0;
    return (multiflow->latest = potentials_create(lp)) &&
           (multiflow->best = potentials_create(lp)) &&
           pricer_init(&multiflow->pricer, &multiflow->arena, lp) &&
           (saved ? flow_lp_archive(lp, saved) : start_afresh(multiflow, model)) &&
           !lp->arena.failed;
}

struct multiflow *multiflow_create(struct subproblem *subproblem, struct flow_model model,
                                   int workers, struct archive *saved) {
    struct multiflow *multiflow = arena_owner(subproblem->limits->budget, sizeof *multiflow);
    if (!multiflow)
        return NULL;
    int slots = subproblem->form->slots;
    multiflow->subproblem = subproblem;
    multiflow->random.state = subproblem->seed;
    if (ALLOCATE(&multiflow->arena, multiflow->distance, cell(slots, slots, 0)) &&
        spend(multiflow, measure_slots(subproblem, multiflow->distance, workers)) &&
        (multiflow->lp = flow_lp_create(subproblem, model.lanes, multiflow->distance, workers)) &&
        start(multiflow, model, saved))
        return multiflow;
    multiflow_free(multiflow);
    return NULL;
}

void multiflow_free(struct multiflow *multiflow) {
    if (!multiflow)
        return;
    potentials_free(multiflow->latest);
    potentials_free(multiflow->best);
    flow_lp_free(multiflow->lp);
    arena_owner_free(multiflow);
}

static double value_of(const struct potentials *potentials) {
    return (double)potentials->total / (double)potentials->unit;
}

static bool take_steps(struct multiflow *multiflow) {
    struct flow_lp *lp = multiflow->lp;
    if (!lp->patterns)
        return pdhg_run(lp, int_min(FIRST_STEPS + MORE_STEPS * multiflow->rounds, MOST_STEPS));
    if (multiflow->steps >= steps_between_renewals(lp, multiflow->is_settled)) {
        multiflow->steps = 0;
        if (!renew_patterns(lp, &multiflow->random))
            return false;
    }
    int steps = multiflow->is_settled ? LONG_ROUND : SHORT_ROUND;
    multiflow->steps += steps;
    return pdhg_run(lp, steps);
}

bool multiflow_run_round(struct multiflow *multiflow, bool takes_steps) {
    struct flow_lp *lp = multiflow->lp;
    flow_lp_find_dead(lp);
    if ((takes_steps && !take_steps(multiflow)) ||
        !spend(multiflow, price_arcs(&multiflow->pricer, multiflow->latest)))
        return false;
    multiflow->rounds = int_min(multiflow->rounds + 1, MOST_STEPS);
    multiflow->is_settled = fabs(flow_lp_objective(lp) - value_of(multiflow->latest)) <
                            SETTLED_WITHIN * (double)subproblem_cutoff(multiflow->subproblem);
    if (value_of(multiflow->latest) > value_of(multiflow->best)) {
        struct potentials *better = multiflow->latest;
        multiflow->latest = multiflow->best;
        multiflow->best = better;
    }
    flow_lp_purge(lp);
    add_priced_columns(&multiflow->pricer);
    return !lp->arena.failed;
}

void multiflow_raise_bound(const struct multiflow *multiflow) {
    if (multiflow_bound(multiflow) > multiflow->subproblem->original->bound)
        log_flow_bound(multiflow->best);
    subproblem_raise_at_root(multiflow->subproblem, multiflow_bound(multiflow),
                             multiflow->lp->patterns ? "patterns" : "flow");
}

struct needed_arcs {
    word_t *heads; /* by tail */
    int words;
};

static void need_arc(void *context, int worker, int tail, int head, cost_t reduced) {
    const struct needed_arcs *needed = context;
    (void)worker;
    (void)reduced;
    bits_add(needed->heads + cell(tail, needed->words, 0), head);
}

static bool is_sparse(const struct form *form) {
    double live = 0;
    for (int u = 0; u < form->n; u++)
        live += form->n - bits_count(form_removed_from(form, u), bits_words(form->n));
    return live < SPARSE_ENOUGH * form->n * form->n;
}

/* A route costs at least the bound, plus the reduced costs of its arcs, plus what each of its
 * vertices costs more than the cheapest of its slot. */
static void remove_arcs(struct multiflow *multiflow, cost_t room) {
    const struct potentials *best = multiflow->best;
    struct form *form = multiflow->subproblem->form;
    struct arena arena = {.budget = multiflow->arena.budget};
    struct needed_arcs needed = {.words = bits_words(form->n)};
    cost_t *excess;
    if (ALLOCATE(&arena, excess, form->n) &&
        ALLOCATE(&arena, needed.heads, cell(form->n, needed.words, 0))) {
        for (int v = 0; v < form->n; v++)
            excess[v] = best->price[v] - best->slot_price[form->slot_of[v]];
        if (spend(multiflow,
                  scan_arcs((struct arc_scan){best, excess, room + 1, need_arc, &needed}))) {
            log_flow_fixing(best);
            form_keep_arcs(form, needed.heads);
            if (is_sparse(form))
                spend(multiflow, apply_dominance(multiflow->subproblem, multiflow->lp->workers,
                                                 FLOW_DOMINANCE_SHARE * multiflow_work(multiflow) /
                                                     multiflow->lp->workers));
            spend(multiflow, measure_slots(multiflow->subproblem, multiflow->distance,
                                           multiflow->lp->workers));
        }
    }
    arena_release(&arena);
}

void multiflow_remove_arcs(struct multiflow *multiflow, double share) {
    const struct potentials *best = multiflow->best;
    cost_t cutoff = subproblem_cutoff(multiflow->subproblem);
    double gap = (double)cutoff - value_of(best);
    if (!multiflow->lp->form->cost || multiflow->lp->form->keeps_all_routes ||
        multiflow_bound(multiflow) >= cutoff || gap >= WIDEST_USEFUL_GAP * (double)cutoff ||
        gap >= share * multiflow->removed_at)
        return;
    multiflow->removed_at = gap;
    remove_arcs(multiflow, (cutoff - 1) * best->unit - best->total);
}
