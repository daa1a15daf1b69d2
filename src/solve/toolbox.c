#include "solve/toolbox.h"

#include "base/machine.h"

#include <math.h>

#define PARALLEL_WORK 2e6
#define NEIGHBOURHOOD_WIDTH 400
#define SPLITTING_PAYS_FROM                                                                        \
    0.15 /* of the gap, for cuts that split clusters to stay in the tree                           \
          */

static const struct patience root_patience = {.rounds = 8, .least_gain = 0.015, .stems = 60};
static const struct patience refining_patience = {.rounds = 30, .least_gain = 0.002, .stems = 400};

/* Each visit is entered by an arc, which costs at least the cheapest into its cluster. */
static void raise_by_cheapest_arcs(struct toolbox *box) {
    const struct form *form = box->task->form;
    cost_t *cheapest = box->rounding.reach, total = 0;
    for (int v = 0; v < form->n; v++)
        cheapest[v] = COST_INF;
    for (int u = 0; u < form->n; u++) {
        if (u % 64 == 63 && limits_reached(box->task->limits))
            return;
        for (int v = 0; v < form->n; v++)
            cheapest[v] = cost_min(cheapest[v], form_cost(form, u, v));
    }
    for (int c = 0; c < form->cluster_count; c++) {
        const struct cluster *cluster = &form->clusters[c];
        cost_t least = COST_INF;
        for (int v = form->first_vertex[cluster->first_slot];
             v < form->first_vertex[cluster->first_slot + cluster->slots]; v++)
            least = cost_min(least, cheapest[v]);
        total = cost_add(total, least == COST_INF ? least : least * cluster->visits);
    }
    task_raise(box->task, total, "presolve");
}

struct toolbox *toolbox_create(struct task *task, struct classic_kind classic,
                               enum relaxation_use use) {
    struct toolbox *box = arena_owner(task->limits->budget, sizeof *box);
    if (!box)
        return NULL;
    box->task = task;
    box->classic = classic;
    box->use = use;
    box->removed_for = COST_INF;
    box->annealer_count =
        team_size(task->team) > 1 ? int_min(team_size(task->team), machine_cpus()) : 1;
    if (!ALLOCATE(&box->arena, box->annealers, box->annealer_count) ||
        !(box->landscape = landscape_create(task->form, task->limits)) ||
        !tour_init(&box->rounding, &box->arena, box->landscape, task->limits, task->seed) ||
        !(box->annealers[0] = annealer_create(task, box->landscape, 0))) {
        toolbox_free(box);
        return NULL;
    }
    annealer_run(box->annealers[0], 0);
    raise_by_cheapest_arcs(box);
    return box;
}

/* They hold the guide, so they go before it changes. */
static void drop_prefix_searches(struct toolbox *box) {
    dp_free(box->dp);
    bnb_free(box->bnb);
    box->dp = NULL;
    box->bnb = NULL;
}

void toolbox_free(struct toolbox *box) {
    if (!box)
        return;
    drop_prefix_searches(box);
    cut_search_free(box->tree);
    subset_free(box->subset);
    arena_owner_free(box->dual);
    relaxation_free(box->root);
    arena_owner_free(box->store);
    for (int i = 0; box->annealers && i < box->annealer_count; i++)
        arena_owner_free(box->annealers[i]);
    arena_owner_free(box->landscape);
    arena_owner_free(box);
}

struct shift {
    struct toolbox *box;
    work_t work;
    struct patience patience;
    atomic_bool is_over;
    enum tightening outcome;
};

static void anneal(void *context, int worker) {
    const struct shift *shift = context;
    struct toolbox *box = shift->box;
    if (worker < box->annealer_count && !box->annealers[worker])
        box->annealers[worker] = annealer_create(box->task, box->landscape, worker);
    if (worker < box->annealer_count && box->annealers[worker])
        annealer_run(box->annealers[worker], shift->work);
}

struct step step_anneal(struct toolbox *box, work_t work) {
    bool is_parallel = work > PARALLEL_WORK;
    struct shift shift = {.box = box, .work = is_parallel ? work / box->annealer_count : work};
    team_run_if(is_parallel, box->task->team, anneal, &shift);
    task_report(box->task, "heuristic", 0, 0, -1);
    return (struct step){.work = work};
}

static void tighten_or_anneal(void *context, int worker) {
    struct shift *shift = context;
    if (worker == 0) {
        shift->outcome = relaxation_tighten(shift->box->root, shift->patience);
        shift->is_over = true;
    }
    struct shift brief = {.box = shift->box, .work = PARALLEL_WORK / 8};
    while (worker < shift->box->annealer_count && !shift->is_over &&
           !task_is_over(shift->box->task)) {
        anneal(&brief, worker);
        if (!shift->box->annealers[worker])
            return;
    }
}

static bool start_root(struct toolbox *box) {
    if (!box->root && (box->store || (box->store = store_create(box->arena.budget))) &&
        (box->root = relaxation_create(box->task, box->store, box->use)))
        relaxation_start(box->root);
    return box->root;
}

static struct step tighten_root(struct toolbox *box, struct patience patience, work_t work) {
    work_t before = box->root ? relaxation_work(box->root) : 0;
    if (!start_root(box))
        return (struct step){.is_last = true};
    struct shift shift = {.box = box, .patience = patience};
    shift.patience.work = work;
    team_run_if(work > PARALLEL_WORK, box->task->team, tighten_or_anneal, &shift);
    task_raise(box->task, box->root->bound, "lp");
    box->has_certificate = shift.outcome != TIGHTENING_FAILED;
    if (box->has_certificate) {
        round_to_route(box->root, &box->rounding);
        drop_prefix_searches(box);
        arena_owner_free(box->dual);
        box->dual = NULL;
        box->removed_for = COST_INF;
    }
    /* While arcs are still being priced in, the objective says more about what is to come. */
    bool is_paused = shift.outcome == TIGHTENING_PAUSED;
    double objective =
        fmin(box->root->lp->objective * box->root->scale, (double)task_cutoff(box->task));
    return (struct step){relaxation_work(box->root) - before,
                         is_paused ? (cost_t)fmax(objective, 0) : box->root->bound, !is_paused};
}

/* Cuts that split clusters get their turn once the others stall. */
struct step step_root(struct toolbox *box, work_t work) {
    struct step step = tighten_root(box, root_patience, work);
    const struct form *form = box->task->form;
    if (!step.is_last || !box->has_certificate || form->n == form->slots)
        return step;
    if (!box->root->splits_clusters) {
        box->root->splits_clusters = true;
        box->before_splitting = step.bound;
        step.is_last = false;
    }
    box->splitting_pays =
        (double)(step.bound - box->before_splitting) >
        SPLITTING_PAYS_FROM * (double)(task_cutoff(box->task) - box->before_splitting);
    return step;
}

struct step step_refine(struct toolbox *box, work_t work) {
    return tighten_root(box, refining_patience, work);
}

struct step step_subset(struct toolbox *box, work_t work) {
    drop_prefix_searches(box);
    work_t before = box->subset ? box->subset->work : 0;
    if (!box->subset && !(box->subset = subset_create(box->task)))
        return (struct step){.is_last = true};
    struct subset_bound *subset = box->subset;
    bool can_grow = isfinite(subset_next_work(subset));
    while (can_grow && subset->work - before < work && !task_is_over(box->task)) {
        can_grow = subset_grow(subset) && isfinite(subset_next_work(subset));
        task_raise(box->task, subset->value, "subset");
        if (subset->work - before + subset_next_work(subset) > 1.5 * work)
            break;
    }
    return (struct step){subset->work - before, subset->value, !can_grow};
}

static void remove_arcs(struct toolbox *box) {
    if (box->has_certificate && task_cutoff(box->task) < box->removed_for) {
        box->removed_for = task_cutoff(box->task);
        relaxation_remove_arcs(box->root);
    }
}

struct guide toolbox_guide(struct toolbox *box) {
    if (!box->dual && box->has_certificate && box->use == FOR_PATHS)
        box->dual = dual_create(box->root);
    return (struct guide){.dual = box->dual, .subset = box->subset, .classic = box->classic};
}

static bool start_dp(struct toolbox *box) {
    if (!box->dp) {
        remove_arcs(box);
        box->dp = dp_create(box->task, toolbox_guide(box), false);
    }
    return box->dp;
}

struct step step_neighbourhoods(struct toolbox *box, work_t work) {
    struct restriction *restriction = &box->restriction;
    const struct form *form = box->task->form;
    struct step step = {0};
    step.is_last = !start_dp(box) ||
                   (!restriction->passed && !restriction_init(restriction, &box->arena, form));
    while (!step.is_last && step.work < work && !task_is_over(box->task) &&
           task_best(box->task, restriction->route) != COST_INF) {
        restriction_draw(restriction, form, &box->rounding.random);
        struct dp_outcome outcome = dp_run(box->dp, NEIGHBOURHOOD_WIDTH, &restriction->form);
        step.work += outcome.work;
        step.is_last = !outcome.is_finished;
    }
    if (step.is_last)
        drop_prefix_searches(box);
    step.work = fmax(step.work, work);
    return step;
}

static struct perimeter *search_from_far_end(struct toolbox *box, double width, struct step *step) {
    struct dp *dp = dp_create(box->task, toolbox_guide(box), true);
    if (!dp)
        return NULL;
    struct dp_outcome outcome = dp_run(dp, width, NULL);
    struct perimeter *perimeter = outcome.is_finished ? dp_take_perimeter(dp) : NULL;
    step->work += outcome.work;
    dp_free(dp);
    return perimeter;
}

struct step step_beam(struct toolbox *box, double width, bool is_two_sided) {
    const struct form *form = box->task->form;
    struct step step = {.work = 20.0 * form->n * form->n};
    drop_prefix_searches(box);
    remove_arcs(box);
    struct guide guide = toolbox_guide(box);
    is_two_sided &= guide.dual && !form->has_optional;
    double affordable =
        (double)budget_left(box->arena.budget) / dp_bytes_per_width(form, is_two_sided);
    if (width < UNLIMITED_WIDTH && width >= affordable) {
        width = fmax(affordable, 1);
        step.is_last = true;
    }
    struct perimeter *perimeter = is_two_sided ? search_from_far_end(box, width, &step) : NULL;
    guide.perimeter = perimeter;
    struct dp *dp = task_is_over(box->task) ? NULL : dp_create(box->task, guide, false);
    struct dp_outcome outcome = dp ? dp_run(dp, width, NULL) : (struct dp_outcome){0};
    dp_free(dp);
    arena_owner_free(perimeter);
    step.work += outcome.work;
    step.bound = outcome.bound;
    step.is_last |= !outcome.is_finished;
    return step;
}

struct step step_bnb(struct toolbox *box, work_t work) {
    if (!box->bnb) {
        remove_arcs(box);
        box->bnb = bnb_create(box->task, toolbox_guide(box));
    }
    struct step step = box->bnb ? bnb_run(box->bnb, work) : (struct step){.is_last = true};
    if (step.is_last)
        drop_prefix_searches(box);
    return step;
}

struct step step_tree(struct toolbox *box, work_t work) {
    remove_arcs(box);
    if (!box->tree && box->has_certificate)
        box->tree = cut_search_create(box->root, box->splitting_pays, box->landscape);
    struct step step = box->tree ? cut_search_run(box->tree, work) : (struct step){.is_last = true};
    if (step.is_last) {
        cut_search_free(box->tree);
        box->tree = NULL;
    }
    return step;
}
