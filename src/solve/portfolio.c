/* Prepares each method when it is first needed, and runs its steps. */
#include "solve/portfolio.h"

#include "base/machine.h"
#include "model/dominance.h"

#include <math.h>

#define PARALLEL_WORK 2e6
#define BRIEF_WORK 5e4 /* of annealing, between two looks for an errand */
#define WORK_BETWEEN_PAUSES 2e8
#define SMALL_MATRIX 1200 /* vertices. It takes 10 ms, and makes the heuristic quicker. */
#define NEIGHBOURHOOD_WIDTH 400
#define DOMINANCE_WORK 3e8 /* enough for a pass over a thousand vertices */
/* The share of the gap that cuts which split clusters must close, to stay in use in the tree. */
#define SPLITTING_PAYS_FROM 0.15

static const struct patience root_patience = {
    .rounds = 8, .least_gain = 0.015, .stems = 60, .contractions = 16};
/* Beams take these duals for better than the root's, and would lose their share on poor ones. */
static const struct patience refining_patience = {
    .rounds = 30, .least_gain = 0.002, .stems = 400, .ends_priced = true};

/* Each visit is entered by an arc, which costs at least the cheapest into its cluster. */
static void raise_by_cheapest_arcs(struct portfolio *portfolio) {
    const struct form *form = portfolio->task->form;
    cost_t *cheapest, total = 0;
    if (!ALLOCATE(&portfolio->arena, cheapest, form->n))
        return;
    for (int v = 0; v < form->n; v++)
        cheapest[v] = COST_INF;
    for (int u = 0; u < form->n; u++) {
        if (u % 64 == 63 && limits_reached(portfolio->task->limits))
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
    task_raise(portfolio->task, total, "presolve");
}

struct portfolio *portfolio_create(struct task *task, struct classic_choice classic,
                                   enum relaxation_use use) {
    struct portfolio *portfolio = arena_owner(task->limits->budget, sizeof *portfolio);
    if (!portfolio)
        return NULL;
    portfolio->task = task;
    portfolio->classic = classic;
    portfolio->use = use;
    portfolio->random.state = task->seed;
    portfolio->removed_for = COST_INF;
    portfolio->annealer_count =
        team_size(task->team) > 1 ? int_min(team_size(task->team), machine_cpus()) : 1;
    if (!ALLOCATE(&portfolio->arena, portfolio->annealers, portfolio->annealer_count) ||
        (task->form->n <= SMALL_MATRIX && !form_fill(task->form, task->limits)) ||
        !(portfolio->landscape = landscape_create(task->form, task->limits)) ||
        !(portfolio->rounder =
              annealer_create(task, portfolio->landscape, team_size(task->team))) ||
        !(portfolio->annealers[0] = annealer_create(task, portfolio->landscape, 0))) {
        portfolio_free(portfolio);
        return NULL;
    }
    annealer_run(portfolio->annealers[0], 0);
    if (task->form->cost)
        raise_by_cheapest_arcs(portfolio);
    return portfolio;
}

/* They hold the guide, so they go before it changes. */
static void drop_prefix_searches(struct portfolio *portfolio) {
    dp_free(portfolio->dp);
    bnb_free(portfolio->bnb);
    beam_abandon(&portfolio->beam);
    portfolio->dp = NULL;
    portfolio->bnb = NULL;
}

void portfolio_drop_dual(struct portfolio *portfolio) {
    drop_prefix_searches(portfolio);
    beam_drop(&portfolio->beam);
    arena_owner_free(portfolio->dual);
    portfolio->dual = NULL;
}

void portfolio_free(struct portfolio *portfolio) {
    if (!portfolio)
        return;
    portfolio_drop_dual(portfolio);
    dp_free(portfolio->plain_dp);
    core_free(portfolio->core);
    cut_search_free(portfolio->tree);
    subset_free(portfolio->subset);
    relaxation_free(portfolio->root);
    arena_owner_free(portfolio->store);
    arena_owner_free(portfolio->one_tree);
    for (int i = 0; portfolio->annealers && i < portfolio->annealer_count; i++)
        arena_owner_free(portfolio->annealers[i]);
    arena_owner_free(portfolio->rounder);
    landscape_free(portfolio->landscape);
    arena_owner_free(portfolio);
}

struct shift {
    struct portfolio *portfolio;
    work_t work;
    void (*lead)(struct shift *shift); /* the job of the thread that does not anneal */
    atomic_bool is_over;
    struct patience patience;
    enum tightening outcome;
};

static void anneal(void *context, int worker) {
    const struct shift *shift = context;
    struct portfolio *portfolio = shift->portfolio;
    if (worker < portfolio->annealer_count && !portfolio->annealers[worker])
        portfolio->annealers[worker] =
            annealer_create(portfolio->task, portfolio->landscape, worker);
    if (worker < portfolio->annealer_count && portfolio->annealers[worker])
        annealer_run(portfolio->annealers[worker], shift->work);
}

struct step step_anneal(struct portfolio *portfolio, work_t work) {
    bool is_parallel = work > PARALLEL_WORK;
    struct task *task = portfolio->task;
    work_t each = is_parallel ? work / portfolio->annealer_count : work;
    do {
        struct shift shift = {.portfolio = portfolio,
                              .work = task->pause ? fmin(each, WORK_BETWEEN_PAUSES) : each};
        team_run_if(is_parallel, task->team, anneal, &shift);
        pause_if_due(task->pause);
        each -= shift.work;
    } while (each > 0 && !task_is_over(task));
    task_report(portfolio->task, "heuristic", 0, 0, -1);
    return (struct step){.work = work};
}

static void lead_or_anneal(void *context, int worker) {
    struct shift *shift = context;
    if (worker == 0) {
        shift->lead(shift);
        shift->is_over = true;
    }
    struct shift brief = {.portfolio = shift->portfolio, .work = BRIEF_WORK};
    while (worker < shift->portfolio->annealer_count && !shift->is_over &&
           !task_is_over(shift->portfolio->task)) {
        if (team_help(shift->portfolio->task->team, worker))
            continue;
        anneal(&brief, worker);
        if (!shift->portfolio->annealers[worker])
            return;
    }
}

static void ascend(struct shift *shift) {
    struct portfolio *portfolio = shift->portfolio;
    bool has_gone_on =
        portfolio->one_tree
            ? one_tree_ascend(portfolio->one_tree, shift->work)
            : (portfolio->one_tree = one_tree_create(portfolio->landscape->neighbourhood,
                                                     portfolio->task->limits)) != NULL;
    shift->outcome =
        has_gone_on && one_tree_can_ascend(portfolio->one_tree) ? TIGHTENING_PAUSED : TIGHTENED;
}

struct step step_one_tree(struct portfolio *portfolio, work_t work) {
    struct shift shift = {.portfolio = portfolio, .work = work, .lead = ascend};
    work_t before = portfolio->one_tree ? portfolio->one_tree->work : 0;
    team_run(portfolio->task->team, lead_or_anneal, &shift);
    if (!portfolio->one_tree)
        return (struct step){.is_last = true};
    task_raise(portfolio->task, portfolio->one_tree->bound, "1-tree");
    return (struct step){portfolio->one_tree->work - before, portfolio->one_tree->bound,
                         shift.outcome == TIGHTENED, 0};
}

struct step step_matrix(struct portfolio *portfolio, work_t work) {
    (void)work;
    struct form *form = portfolio->task->form;
    form_fill(form, portfolio->task->limits);
    return (struct step){.work = 8.0 * form->n * form->n, .is_last = true};
}

struct step step_core(struct portfolio *portfolio, work_t work) {
    if (!portfolio->core)
        portfolio->core = core_create(portfolio->task, portfolio->landscape);
    struct step step = portfolio->core ? core_run(portfolio->core, portfolio->rounder, work)
                                       : (struct step){.is_last = true};
    if (step.is_last && !limits_reached(portfolio->task->limits)) {
        core_free(portfolio->core);
        portfolio->core = NULL;
    }
    return step;
}

static void tighten(struct shift *shift) {
    shift->outcome = relaxation_tighten(shift->portfolio->root, shift->patience);
}

static bool start_root(struct portfolio *portfolio) {
    if (!portfolio->root &&
        (portfolio->store || (portfolio->store = store_create(portfolio->arena.budget))) &&
        (portfolio->root = relaxation_create(portfolio->task, portfolio->store, portfolio->use))) {
        if (!portfolio->task->form->keeps_all_routes)
            portfolio->root->work += remove_dominated_arcs(portfolio->task->form,
                                                           portfolio->task->limits, DOMINANCE_WORK);
        relaxation_start(portfolio->root);
        portfolio->root->removes_arcs = !portfolio->task->form->keeps_all_routes;
    }
    return portfolio->root && (portfolio->annealer_count == 1 ||
                               RESERVE(&portfolio->root->arena, portfolio->root->aides,
                                       team_size(portfolio->task->team)));
}

static struct step tighten_root(struct portfolio *portfolio, struct patience patience,
                                work_t work) {
    work_t before = portfolio->root ? relaxation_work(portfolio->root) : 0;
    if (!start_root(portfolio))
        return (struct step){.is_last = true};
    struct shift shift = {.portfolio = portfolio, .lead = tighten, .patience = patience};
    shift.patience.work = work;
    shift.patience.pause = portfolio->task->pause;
    team_run_if(work > PARALLEL_WORK, portfolio->task->team, lead_or_anneal, &shift);
    task_raise(portfolio->task, portfolio->root->bound, "lp");
    portfolio->has_certificate = shift.outcome != TIGHTENING_FAILED;
    if (portfolio->has_certificate) {
        round_to_route(portfolio->root, portfolio->rounder);
        if (!portfolio->beam.perimeter)
            portfolio_drop_dual(portfolio);
        portfolio->removed_for = COST_INF;
    }
    /* While arcs are still being priced in, the objective says more about what is to come. */
    bool is_paused = shift.outcome == TIGHTENING_PAUSED;
    double objective = fmin(portfolio->root->lp->objective * portfolio->root->scale,
                            (double)task_cutoff(portfolio->task));
    return (struct step){relaxation_work(portfolio->root) - before,
                         is_paused ? (cost_t)fmax(objective, 0) : portfolio->root->bound,
                         !is_paused, 0};
}

/* Cuts that split clusters get their turn once the others stall. */
struct step step_root(struct portfolio *portfolio, work_t work) {
    struct step step = tighten_root(portfolio, root_patience, work);
    const struct form *form = portfolio->task->form;
    if (!step.is_last || !portfolio->has_certificate || form->n == form->slots ||
        portfolio->root->is_undirected)
        return step;
    if (!portfolio->root->splits_clusters) {
        portfolio->root->splits_clusters = true;
        portfolio->before_splitting = step.bound;
        step.is_last = false;
    }
    return step;
}

void portfolio_certify(struct portfolio *portfolio) {
    struct relaxation *root = portfolio->root;
    struct patience none = {.rounds = 1};
    bool removes_arcs = root->removes_arcs;
    root->removes_arcs = false;
    portfolio->has_certificate = relaxation_tighten(root, none) != TIGHTENING_FAILED;
    root->removes_arcs = removes_arcs;
}

struct step step_refine(struct portfolio *portfolio, work_t work) {
    return tighten_root(portfolio, refining_patience, work);
}

struct step step_subset(struct portfolio *portfolio, work_t work) {
    drop_prefix_searches(portfolio);
    work_t before = portfolio->subset ? portfolio->subset->work : 0;
    if (!portfolio->subset && !(portfolio->subset = subset_create(portfolio->task)))
        return (struct step){.is_last = true};
    struct subset_bound *subset = portfolio->subset;
    bool can_grow = isfinite(subset_next_work(subset));
    while (can_grow && subset->work - before < work && !task_is_over(portfolio->task)) {
        can_grow = subset_grow(subset) && isfinite(subset_next_work(subset));
        task_raise(portfolio->task, subset->value, "subset");
        if (subset->work - before + subset_next_work(subset) > 1.5 * work)
            break;
    }
    return (struct step){subset->work - before, subset->value, !can_grow,
                         can_grow ? subset_next_work(subset) : 0};
}

static void remove_arcs(struct portfolio *portfolio) {
    if (portfolio->has_certificate && !portfolio->task->form->keeps_all_routes &&
        task_cutoff(portfolio->task) < portfolio->removed_for) {
        portfolio->removed_for = task_cutoff(portfolio->task);
        relaxation_remove_arcs(portfolio->root);
    }
}

struct guide portfolio_guide(struct portfolio *portfolio) {
    if (!portfolio->dual && portfolio->has_certificate && portfolio->use == FOR_PATHS)
        portfolio->dual = dual_create(portfolio->root);
    return (struct guide){
        .dual = portfolio->dual, .subset = portfolio->subset, .classic = portfolio->classic};
}

static bool start_dp(struct portfolio *portfolio) {
    if (!portfolio->dp) {
        remove_arcs(portfolio);
        portfolio->dp = dp_create(portfolio->task, portfolio_guide(portfolio), false);
    }
    return portfolio->dp;
}

static struct dp_outcome run_whole(struct dp *dp, double width, const struct form *order) {
    return dp && dp_start(dp, width, order) ? dp_run(dp, INFINITY)
                                            : (struct dp_outcome){.state = DP_FAILED};
}

struct step step_neighbourhoods(struct portfolio *portfolio, work_t work) {
    struct restriction *restriction = &portfolio->restriction;
    const struct form *form = portfolio->task->form;
    struct step step = {0};
    step.is_last =
        !start_dp(portfolio) ||
        (!restriction->passed && !restriction_init(restriction, &portfolio->arena, form));
    while (!step.is_last && step.work < work && !task_is_over(portfolio->task) &&
           task_best(portfolio->task, restriction->route) != COST_INF) {
        restriction_draw(restriction, form, &portfolio->random);
        struct dp_outcome outcome =
            run_whole(portfolio->dp, NEIGHBOURHOOD_WIDTH, &restriction->form);
        step.work += outcome.work;
        step.is_last = outcome.state != DP_FINISHED;
    }
    if (step.is_last)
        drop_prefix_searches(portfolio);
    step.work = fmax(step.work, work);
    return step;
}

struct step step_beam(struct portfolio *portfolio, struct beam_shape shape) {
    if (!beam_is_under_way(&portfolio->beam)) {
        drop_prefix_searches(portfolio);
        remove_arcs(portfolio);
        if (!portfolio_guide(portfolio).dual || portfolio->task->form->has_optional)
            shape.is_two_sided = false;
        if (limits_reached(portfolio->task->limits))
            return (struct step){0};
        beam_begin(&portfolio->beam, portfolio->task, shape);
    }
    return beam_run(&portfolio->beam, portfolio->task, portfolio_guide(portfolio));
}

struct step step_plain_dp(struct portfolio *portfolio, work_t work) {
    bool is_started = portfolio->plain_dp;
    if (!is_started) {
        remove_arcs(portfolio);
        portfolio->plain_dp = dp_create(portfolio->task, (struct guide){0}, false);
        is_started = portfolio->plain_dp && dp_start(portfolio->plain_dp, UNLIMITED_WIDTH, NULL);
    }
    struct dp_outcome outcome =
        is_started ? dp_run(portfolio->plain_dp, work) : (struct dp_outcome){.state = DP_FAILED};
    if (outcome.state == DP_PAUSED)
        return (struct step){.work = outcome.work, .next = dp_next_work(portfolio->plain_dp)};
    dp_free(portfolio->plain_dp);
    portfolio->plain_dp = NULL;
    return (struct step){.work = outcome.work, .is_last = true};
}

struct step step_bnb(struct portfolio *portfolio, work_t work) {
    if (!portfolio->bnb) {
        remove_arcs(portfolio);
        portfolio->bnb = bnb_create(portfolio->task, portfolio_guide(portfolio));
    }
    struct step step =
        portfolio->bnb ? bnb_run(portfolio->bnb, work) : (struct step){.is_last = true};
    if (step.is_last)
        drop_prefix_searches(portfolio);
    return step;
}

static bool splitting_pays(const struct portfolio *portfolio) {
    cost_t before = portfolio->before_splitting;
    return portfolio->root->splits_clusters &&
           (double)(portfolio->root->bound - before) >
               SPLITTING_PAYS_FROM * (double)(task_cutoff(portfolio->task) - before);
}

struct step step_tree(struct portfolio *portfolio, work_t work) {
    remove_arcs(portfolio);
    if (!portfolio->tree && portfolio->has_certificate)
        portfolio->tree =
            cut_search_create(portfolio->root, splitting_pays(portfolio), portfolio->landscape);
    struct step step =
        portfolio->tree ? cut_search_run(portfolio->tree, work) : (struct step){.is_last = true};
    if (step.is_last) {
        cut_search_free(portfolio->tree);
        portfolio->tree = NULL;
    }
    return step;
}
