/* The first phase stops when the gains fade, and a tree can then start. Under an order a second
 * phase goes on for as long as there is any gain, since beams gain from its duals. */
#include "bound/root_lp.h"

#include "bound/dual.h"
#include "heuristic/annealers.h"
#include "lp/relaxation/cutting_planes.h"
#include "lp/relaxation/pricing.h"

#define FIRST_WORK 200     /* for each arc */
#define POOLED_LEVELS 0.7  /* of the pool */
#define DOMINANCE_WORK 3e8 /* enough for a pass over a thousand vertices */

static const struct separation_limits first_phase = {.rounds = 8,
                                                     .least_gain = 0.015,
                                                     .extensions = 60,
                                                     .contractions = 16},
                                      second_phase = {
                                          .rounds = 30, .least_gain = 0.002, .extensions = 400};

static bool gives_dual_bound(const struct task *self) {
    return self->lp_use == FOR_PATHS && self->settings->bound.has_dual;
}

static bool has_second_phase(const struct task *self, const struct form *form) {
    return gives_dual_bound(self) && form_is_ordered(form) &&
           self->settings->algorithm != ALGORITHM_BNB;
}

static work_t next_work(const struct task *self, const struct form *form) {
    if (((const struct root_lp *)self->state)->is_settled)
        return has_second_phase(self, form) ? growing(self, FIRST_WORK * matrix_cells(form)) : 0;
    return form->cost ? fmax(self->progress.spent, FIRST_WORK * matrix_cells(form)) : 0;
}

static bool create_lp(struct task *self) {
    struct root_lp *lp = self->state;
    return (lp->store || (lp->store = store_create(self->subproblem.limits->budget))) &&
           prepare_rounder(&lp->rounder, self) &&
           (lp->relaxation = relaxation_create(&self->subproblem, lp->store, self->lp_use));
}

/* On all arcs, dominance pays only for costs that look like distances. */
static void start_lp(struct relaxation *relaxation, const struct dual_bound *of_flow) {
    struct subproblem *subproblem = relaxation->subproblem;
    relaxation->removes_arcs = !subproblem->form->keeps_all_routes;
    if (relaxation->removes_arcs && subproblem->form->is_symmetric)
        relaxation->work += apply_dominance(subproblem, 1, DOMINANCE_WORK);
    relaxation_start(relaxation, of_flow ? of_flow->reduced : NULL);
}

static double potential(const struct dual_bound *dual, int vertex, int slot) {
    return -(double)dual->slopes[cell(vertex, dual->stride, slot)];
}

static double peak(const struct dual_bound *dual, int slot) {
    double highest = 0;
    for (int v = 1; v < dual->form->n; v++)
        highest = fmax(highest, potential(dual, v, slot));
    return highest;
}

/* The set has a whole slot and not the depot, so a route crosses its border twice. The subpath from
 * that slot to the depot leaves it, and avoids the slot's predecessors. */
static void pool_level_set(struct relaxation *relaxation, const struct dual_bound *dual, int slot,
                           double level) {
    const struct form *form = relaxation->form;
    struct draft *draft = relaxation->draft;
    bool is_undirected = relaxation->formulation.is_undirected;
    draft_reset(draft, form, is_undirected ? &subtour_family : &precedence_family);
    draft->floor = is_undirected ? 2 : 1;
    for (int v = 0; v < form->n; v++) {
        bool is_inside = v > 0 && (form->slot_of[v] == slot || potential(dual, v, slot) > level);
        if (is_undirected)
            draft->marks[v] = is_inside ? MARK_HANDLE : 0;
        else if (!bits_has(form_before(form, slot), form->slot_of[v]))
            draft->marks[v] = is_inside ? tail_mark(0) : head_mark(0);
    }
    if (!is_undirected) {
        draft->subpaths = 1;
        draft->marks[form->n + form->cluster_of[slot]] = tail_mark(0);
        draft->marks[form->n] = head_mark(0);
    }
    struct cut *cut = cut_create(relaxation->store, draft, form);
    if (cut)
        pool_add(&relaxation->pool, cut);
    cut_release(relaxation->store, cut);
    relaxation->work += 6.0 * form->n;
}

/* A flow's potential is a sum of subtour cuts: its level sets. Unlike the cuts that separation
 * finds, those have the unused vertices on the right side too, which saves most of the rounds. */
static void pool_level_sets(struct relaxation *relaxation, const struct dual_bound *dual) {
    double step = 0;
    for (int slot = 1; slot < dual->form->slots; slot++)
        step += peak(dual, slot) / (POOLED_LEVELS * relaxation->pool.size);
    for (int slot = 1; slot < dual->form->slots && step > 0; slot++) {
        double offset = random_unit(&relaxation->separator->random);
        for (int level = (int)(peak(dual, slot) / step + 1 - offset); level >= 0; level--)
            pool_level_set(relaxation, dual, slot, (level + offset) * step);
    }
}

static void note_outcome(struct task *self, enum cutting_outcome outcome) {
    struct root_lp *lp = self->state;
    lp->has_certificate = lp->has_new_duals = outcome != CUTTING_FAILED;
    lp->is_loaded = false;
    lp->removed_for = COST_INF;
    if (lp->has_certificate)
        self->made.root = root_take(lp->relaxation, true, lp->is_settled);
}

/* Cuts that split clusters get their turn once the others stall. */
static void end_phase(struct root_lp *lp) {
    struct relaxation *relaxation = lp->relaxation;
    if (relaxation->form->n > relaxation->form->slots && !relaxation->formulation.is_undirected &&
        !relaxation->splits_clusters)
        relaxation->splits_clusters = true;
    else
        lp->is_settled = true;
}

static struct step step(struct task *self, work_t work) {
    struct root_lp *lp = self->state;
    bool is_first = !lp->relaxation, was_settled = lp->is_settled;
    work_t before = is_first ? 0 : relaxation_work(lp->relaxation);
    if (is_first && !create_lp(self))
        return (struct step){.is_last = true};
    struct relaxation *relaxation = lp->relaxation;
    struct separation_limits limits = lp->is_settled ? second_phase : first_phase;
    limits.work = work;
    limits.pause = self->subproblem.pause;
    /* The duals of an unpriced LP would give a beam little. */
    limits.ends_priced = has_second_phase(self, &self->form);
    const struct dual_bound *of_flow =
        self->given.dual && self->given.dual->slopes ? self->given.dual : NULL;
    if (is_first)
        start_lp(relaxation, of_flow);
    if (of_flow && of_flow->level > relaxation->bound && of_flow->fingerprint != lp->pooled) {
        lp->pooled = of_flow->fingerprint;
        pool_level_sets(relaxation, of_flow);
    }
    enum cutting_outcome outcome = relaxation_cut_and_price(relaxation, limits);
    subproblem_raise_at_root(&self->subproblem, relaxation->bound, "lp");
    if (outcome != CUTTING_FAILED)
        round_to_route(relaxation, lp->rounder);
    if (outcome == CUTTING_ENDED)
        end_phase(lp);
    note_outcome(self, outcome);
    /* While arcs are still being priced in, the objective says more about what is to come. */
    double objective = fmin(relaxation->lp->objective * relaxation->scale,
                            (double)subproblem_cutoff(&self->subproblem));
    return (struct step){relaxation_work(relaxation) - before,
                         outcome == CUTTING_PAUSED ? (cost_t)fmax(objective, 0) : relaxation->bound,
                         .is_last = outcome == CUTTING_FAILED ||
                                    (outcome == CUTTING_ENDED && was_settled)};
}

/* A solve gives a loaded LP its certificate back. */
static void solve_again(struct task *self, struct relaxation *relaxation) {
    bool removes_arcs = relaxation->removes_arcs;
    relaxation->removes_arcs = false;
    note_outcome(self,
                 relaxation_cut_and_price(relaxation, (struct separation_limits){.rounds = 1}));
    relaxation->removes_arcs = removes_arcs;
}

static void publish(struct task *self, enum input_need need) {
    struct root_lp *lp = self->state;
    cost_t cutoff = subproblem_cutoff(&self->subproblem);
    if (lp->is_loaded)
        solve_again(self, lp->relaxation);
    if (!lp->has_certificate)
        return;
    if (cutoff < lp->removed_for && !self->form.keeps_all_routes) {
        lp->removed_for = cutoff;
        relaxation_remove_arcs(lp->relaxation);
    }
    if (need == NEEDS_COMPLETION_BOUNDS && lp->has_new_duals && gives_dual_bound(self) &&
        !is_given_better_dual(self, lp->relaxation->bound)) {
        lp->has_new_duals = false;
        self->made.dual = dual_create(lp->relaxation);
    }
}

bool root_lp_load(struct task *self, struct serializer *serializer, struct archive *archive) {
    struct root_lp *lp = self->state;
    *serializer = (struct serializer){0};
    if (!create_lp(self))
        return false;
    relaxation_reset(lp->relaxation);
    *serializer = serializer_open(archive, lp->relaxation);
    return !lp->relaxation->lp->arena.failed && serializer_relaxation(serializer, lp->relaxation) &&
           serializer_pool(serializer, lp->relaxation) &&
           (lp->is_loaded = (self->made.root = root_take(lp->relaxation, false, lp->is_settled)));
}

/* Release 1.2 had a record of the first phase, and said whether this is for a half. */
static void load_old_phase(struct task *self, struct archive *archive) {
    struct progress first = {0};
    archive_old_progress(&first, archive);
    self->progress.is_done &= !archive_if(archive, false);
    if (((const struct root_lp *)self->state)->is_settled)
        self->progress.spent += first.spent;
}

/* An LP that has run out of memory is left out, and is then made again. */
static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct root_lp *lp = self->state;
    struct serializer serializer;
    bool is_done;
    (void)shard;
    archive_flag(archive, &lp->is_settled);
    if (archive->has_old_methods)
        load_old_phase(self, archive);
    if (!archive_if(archive, lp->relaxation && !lp->relaxation->lp->arena.failed)) {
        if (is_loading(archive)) {
            lp->is_settled = false;
            self->progress = (struct progress){0};
        }
        return true;
    }
    if (is_loading(archive)) {
        is_done = root_lp_load(self, &serializer, archive);
    } else {
        serializer = serializer_open(archive, lp->relaxation);
        is_done = serializer_relaxation(&serializer, lp->relaxation) &&
                  serializer_pool(&serializer, lp->relaxation);
    }
    serializer_close(&serializer);
    return is_done;
}

static void release(struct task *self) {
    struct root_lp *lp = self->state;
    relaxation_free(lp->relaxation);
    annealer_free(lp->rounder);
    arena_owner_free(lp->store);
}

const struct method root_lp_method = {.name = "root-lp",
                                      .state_size = sizeof(struct root_lp),
                                      .need = NEEDS_COMPLETION_BOUNDS,
                                      .is_serial = true,
                                      .survives_split = true,
                                      .next_work = next_work,
                                      .step = step,
                                      .publish = publish,
                                      .archive = archive,
                                      .release = release};
