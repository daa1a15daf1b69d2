/* Solves one core after another. A core's best route, with the other clusters put back, is a good
 * route. What was costly to put back joins the next core. */
#include "method/core/core.h"

#include "heuristic/detours.h"
#include "relaxation/duals_step.h"
#include "relaxation/fixing.h"
#include "schedule/shares.h"

static work_t first_step(const struct common *common) {
    const struct form *form = common->subproblem->form;
    bool applies = common->settings->algorithm == ALGORITHM_AUTO && !form->has_optional &&
                   form->n > form->slots && !common->settings->is_core;
    return applies ? FIRST_CORE * arc_count(common) : 0;
}

static double share(const struct active_method *self) {
    return share_of_bound(self, self->common->is_narrowed ? LATER_CORE_SHARE : LEADING_LP_SHARE);
}

static bool skips_enough(const struct form *form, const word_t *kept) {
    return core_kept_vertices(form, kept) < (1 - LEAST_SKIPPED) * form->n;
}

bool core_can_be_proved(const struct subproblem *whole, const word_t *kept) {
    return shortcut_shift(whole) == 0 && bits_count(kept, whole->form->words) > 2;
}

/* NULL at a limit, or if nearly all clusters matter. */
static struct core *first_core(struct active_method *self) {
    const struct form *form = self->subproblem->form;
    struct arena arena = {.budget = self->subproblem->limits->budget};
    struct core *core = NULL;
    word_t *kept;
    if (subproblem_cutoff(self->subproblem) < form->ceiling &&
        ALLOCATE(&arena, kept, form->words)) {
        bits_copy(kept, form->all, form->words);
        remove_cheap_detours(self->common->annealers->model, kept, cutoff_of(self) / form->length,
                             self->subproblem->limits);
        if (skips_enough(form, kept) &&
            (!self->subproblem->proof || core_can_be_proved(self->subproblem, kept)))
            core = core_create(self->common, kept);
    }
    arena_release(&arena);
    return core;
}

/* The annealer works on the places where something was put in. */
static work_t put_back(struct core *core, work_t work) {
    const struct form *form = core->subproblem->form;
    const result_t *found = core->inner->incumbent.result;
    double least = INFINITY;
    core->inner->put_back = found->cost;
    for (int is_reversed = 0; is_reversed <= form->is_symmetric; is_reversed++) {
        struct reinsertion *reinsertion = &core->reinsertions[is_reversed];
        reinsertion->length = found->length;
        for (int i = 0; i < found->length; i++)
            reinsertion->route[i] =
                core->inner->outer[found->route[is_reversed && i > 0 ? found->length - i : i]];
        double cost = reinsert_slots(reinsertion);
        core->best = cost < least ? reinsertion : core->best;
        least = fmin(least, cost);
    }
    for (int i = 0; i < form->length; i++) {
        int v = core->best->route[i];
        core->hints[i] =
            (struct weighted_arc){v, core->best->route[i + 1],
                                  core->best->detour[form->slot_of[v]] > 0 ? DOUBTFUL_HINT : 1};
    }
    return annealer_follow(core->common->annealers->rounder, core->hints, form->length, work) +
           10.0 * form->n * form->length;
}

/* Adds the broken pairs, and the costlier half of the slots that had a detour. False if there is
 * nothing to add, or little would be left to skip. */
static bool enlarge(struct core *core) {
    const struct form *form = core->subproblem->form;
    int pairs = core->pair_count, count = 0;
    if (!RESERVE(&core->arena, core->pairs, pairs + form->slots))
        return false;
    for (int slot = 1; slot < form->slots; slot++) {
        if (core->best->overtaken[slot] != NONE)
            core->pairs[core->pair_count++] =
                (struct cluster_pair){core->best->overtaken[slot], slot};
        if (!bits_has(core->kept, slot) && core->best->detour[slot] > 0)
            core->by_detour[count++] = (struct ranked){-(double)core->best->detour[slot], slot};
    }
    sort_ranked(core->by_detour, count);
    for (int i = 0; 2 * i < count; i++)
        bits_add(core->kept, (int)core->by_detour[i].item);
    return (count > 0 || core->pair_count > pairs) && skips_enough(form, core->kept);
}

static void keep_short_paths(void *context, int tail, int head, cost_t slack) {
    struct inner *inner = context;
    int u = inner->subproblem->form->original[tail], v = inner->subproblem->form->original[head];
    if (slack < 0)
        return;
    path_filter_add(&inner->filter, inner->outer[u], inner->outer[v],
                    problem_arc(inner->problem, u, v) + slack);
    if (relaxation_is_edge(inner->scheduler->common.lp.relaxation, tail, head))
        path_filter_add(&inner->filter, inner->outer[v], inner->outer[u],
                        problem_arc(inner->problem, v, u) + slack);
}

static void apply_filter(const struct core *core) {
    const struct inner *inner = core->inner;
    if (core->subproblem->proof)
        log_certified_fixing(
            inner->scheduler->common.lp.relaxation,
            proof_open_narrowing(core->subproblem->proof, inner->subproblem->proof));
    path_filter_apply(&inner->filter);
}

/* Removes the arcs of the whole that lie on no path which the reduced costs of the core's LP leave
 * open. */
static work_t narrow(struct core *core) {
    struct inner *inner = core->inner;
    const struct root_lp *lp = &inner->scheduler->common.lp;
    struct form *form = inner->subproblem->form;
    cost_t cutoff = ((subproblem_cutoff(core->subproblem) - 1) >> inner->shift) + 1,
           own = cutoff - form->offset;
    inner->filter = (struct path_filter){core->subproblem->form, core->kept, &inner->paths,
                                         .shift = inner->shift};
    if (lp->has_certificate &&
        !(form->keeps_all_routes && lp->relaxation->formulation.needs & VALID_FOR_ALL_ROUTES))
        limits_contradict(&inner->limits,
                          "a core has dropped routes that the whole problem may need");
    else if (lp->has_certificate && own <= form->ceiling &&
             (double)(own - lp->relaxation->bound) < WIDEST_SLACK * (double)cutoff / form->length &&
             path_filter_init(&inner->filter, &inner->arena) &&
             relaxation_weigh_arcs(lp->relaxation, own, keep_short_paths, inner))
        apply_filter(core);
    form->keeps_all_routes = false;
    core->common->is_narrowed = true;
    return inner->filter.work;
}

static void pass_cut_counts_on(struct core *core) {
    struct tally *cuts = core->inner->incumbent.result->statistics.cuts;
    struct statistics *whole = incumbent_lock_statistics(core->subproblem->incumbent);
    for (int i = 0; i < MOST_TALLIES && cuts[i].name; cuts[i++].count = 0)
        tally_add(whole->cuts, cuts[i]);
    incumbent_unlock_statistics(core->subproblem->incumbent);
}

static struct step run_inner(struct core *core, work_t work) {
    struct inner *inner = core->inner;
    const struct common *own = &inner->scheduler->common;
    work_t before = own->spent;
    struct step step = {0};
    do
        step.is_last = !scheduler_run(inner->scheduler, 1);
    while ((step.work = own->spent - before) < work && !step.is_last &&
           !subproblem_is_over(inner->subproblem) &&
           (own->lp.progress.is_open || core->common->is_narrowed));
    pass_cut_counts_on(core);
    if (inner->incumbent.cost < inner->put_back)
        step.work += put_back(core, REPAIR_SHARE * step.work);
    if (!core->common->is_narrowed &&
        (!own->lp.progress.is_open || subproblem_is_solved(inner->subproblem)))
        step.work += narrow(core);
    step.bound = cost_max(inner->subproblem->bound, own->lp.progress.bound) +
                 inner->subproblem->form->offset;
    step.bound = cost_min(cost_max(step.bound, 0), cost_min(inner->incumbent.cost, NARROW_INF))
                 << inner->shift;
    return step;
}

/* Goes on for about that much work, or until the present core is solved. */
static struct step run_core(struct core *core, work_t work) {
    bool is_new = !core->inner;
    if (is_new && !core_start_inner(core, NULL)) {
        core_drop_inner(core);
        return (struct step){.is_last = true};
    }
    struct step step = run_inner(core, work);
    step.work += is_new ? shortcut_work(core->subproblem->form) / 2 : 0;
    if (subproblem_is_solved(core->inner->subproblem)) {
        step.is_last = core->inner->put_back == COST_INF || !enlarge(core);
        core_drop_inner(core);
    }
    return step;
}

static void release(struct active_method *self) {
    struct core_state *state = self->state;
    core_free(state->core);
    state->core = NULL;
    self->common->is_narrowed = false;
}

static struct step step(struct active_method *self, work_t work) {
    struct core_state *state = self->state;
    if (!state->core)
        state->core = first_core(self);
    struct step step = state->core ? run_core(state->core, work) : (struct step){.is_last = true};
    if (step.is_last && !limits_reached(self->subproblem->limits))
        release(self);
    return step;
}

const struct method core_method = {
    .name = "core",
    .role = ROLE_RELAXED_PROBLEM,
    .traits = NEEDS_MATRIX,
    .growth = STEP_GROWTH,
    .state_size = sizeof(struct core_state),
    .first_step = first_step,
    .share = share,
    .step = step,
    .archive = core_archive,
    .release = release,
};
