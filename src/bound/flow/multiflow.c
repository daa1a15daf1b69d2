/* Runs the rounds, and draws the conclusions from the best potentials. */
#include "bound/flow/multiflow.h"

#include "bound/flow/arc_scan.h"
#include "bound/flow/flow_lp.h"
#include "bound/flow/potentials.h"
#include "model/removal.h"

#include "lp/relaxation/pricing.h"
#include <math.h>

#define SPARSE_ENOUGH 0.2        /* the share of live arcs, for dominance to be quick */
#define FLOW_DOMINANCE_SHARE 0.2 /* of its time so far, for that */
#define WIDEST_USEFUL_GAP 0.09   /* of the cost; with more it removes few arcs */

/* Steps in a round. The first rounds are short, since they lack many columns. */
enum { FIRST_STEPS = 30, MORE_STEPS = 3, MOST_STEPS = 60 };

static bool spend(struct multiflow *multiflow, work_t work) {
    multiflow->work += fmax(work, 0);
    return work >= 0;
}

static bool start(struct multiflow *multiflow, struct archive *saved) {
    struct flow_lp *lp = multiflow->lp;
    multiflow->removed_at = INFINITY;
    multiflow->rounds = saved ? MOST_STEPS : 0;
    return (multiflow->latest = potentials_create(lp)) &&
           (multiflow->best = potentials_create(lp)) &&
           pricer_init(&multiflow->pricer, &multiflow->arena, lp) &&
           (saved ? flow_lp_archive(lp, saved) : spend(multiflow, add_first_columns(lp))) &&
           !lp->arena.failed;
}

struct multiflow *multiflow_create(struct subproblem *subproblem, struct flow_model model,
                                   int workers, struct archive *saved) {
    struct multiflow *multiflow = arena_owner(subproblem->limits->budget, sizeof *multiflow);
    if (!multiflow)
        return NULL;
    int slots = subproblem->form->slots;
    multiflow->subproblem = subproblem;
    if (ALLOCATE(&multiflow->arena, multiflow->distance, cell(slots, slots, 0)) &&
        spend(multiflow, measure_slots(subproblem, multiflow->distance, workers)) &&
        (multiflow->lp = flow_lp_create(subproblem, model, multiflow->distance, workers)) &&
        start(multiflow, saved))
        return multiflow;
    multiflow_free(multiflow);
    return NULL;
}

void multiflow_free(struct multiflow *multiflow) {
    if (!multiflow)
        return;
    arena_owner_free(multiflow->latest);
    arena_owner_free(multiflow->best);
    arena_owner_free(multiflow->lp);
    arena_owner_free(multiflow);
}

static double value_of(const struct potentials *potentials) {
    return (double)potentials->total / (double)potentials->unit;
}

bool multiflow_run_round(struct multiflow *multiflow, bool takes_steps) {
    struct flow_lp *lp = multiflow->lp;
    flow_lp_find_dead(lp);
    if ((takes_steps &&
         !pdhg_run(lp, int_min(FIRST_STEPS + MORE_STEPS * multiflow->rounds, MOST_STEPS))) ||
        !spend(multiflow, price_arcs(&multiflow->pricer, multiflow->latest)))
        return false;
    multiflow->rounds = int_min(multiflow->rounds + 1, MOST_STEPS);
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
    subproblem_raise_at_root(multiflow->subproblem, multiflow_bound(multiflow), "flow");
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
    if (!multiflow->lp->form->cost || multiflow_bound(multiflow) >= cutoff ||
        gap >= WIDEST_USEFUL_GAP * (double)cutoff || gap >= share * multiflow->removed_at)
        return;
    multiflow->removed_at = gap;
    remove_arcs(multiflow, (cutoff - 1) * best->unit - best->total);
}
