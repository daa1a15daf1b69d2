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

static const struct separation_limits root_patience = {
    .rounds = 8, .least_gain = 0.015, .extensions = 60, .contractions = 16};
/* Beams take these duals for better than the root's, and would lose their share on poor ones. */
static const struct separation_limits refining_patience = {
    .rounds = 30, .least_gain = 0.002, .extensions = 400, .ends_priced = true};

/* Each visit is entered by an arc, which costs at least the cheapest into its cluster. */
static void raise_by_cheapest_arcs(struct portfolio *portfolio) {
    const struct form *form = portfolio->subproblem->form;
    cost_t *cheapest, total = 0;
    if (!ALLOCATE(&portfolio->arena, cheapest, form->n))
        return;
    for (int v = 0; v < form->n; v++)
        cheapest[v] = COST_INF;
    for (int u = 0; u < form->n; u++) {
        if (u % 64 == 63 && limits_reached(portfolio->subproblem->limits))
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
    subproblem_raise(portfolio->subproblem, total, "presolve");
}

struct portfolio *portfolio_create(struct subproblem *subproblem, struct classic_choice classic,
                                   enum relaxation_use use) {
    struct portfolio *portfolio = arena_owner(subproblem->limits->budget, sizeof *portfolio);
    if (!portfolio)
        return NULL;
    portfolio->subproblem = subproblem;
    portfolio->classic = classic;
    portfolio->use = use;
    portfolio->random.state = subproblem->seed;
    portfolio->removed_for = COST_INF;
    portfolio->annealer_count =
        team_size(subproblem->team) > 1 ? int_min(team_size(subproblem->team), machine_cpus()) : 1;
    if (!ALLOCATE(&portfolio->arena, portfolio->annealers, portfolio->annealer_count) ||
        (subproblem->form->n <= SMALL_MATRIX && !form_fill(subproblem->form, subproblem->limits)) ||
        !(portfolio->tour_model = tour_model_create(subproblem->form, subproblem->limits)) ||
        !(portfolio->rounder =
              annealer_create(subproblem, portfolio->tour_model, team_size(subproblem->team))) ||
        !(portfolio->annealers[0] = annealer_create(subproblem, portfolio->tour_model, 0))) {
        portfolio_free(portfolio);
        return NULL;
    }
    annealer_run(portfolio->annealers[0], 0);
    if (subproblem->form->cost)
        raise_by_cheapest_arcs(portfolio);
    return portfolio;
}

/* They hold the bounds, so they go before it changes. */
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
    tour_model_free(portfolio->tour_model);
    arena_owner_free(portfolio);
}

struct shift {
    struct portfolio *portfolio;
    work_t work;
    void (*lead)(struct shift *shift); /* the job of the thread that does not anneal */
    atomic_bool is_over;
    struct separation_limits patience;
    enum cutting_outcome outcome;
};

static void anneal(void *context, int worker) {
    const struct shift *shift = context;
    struct portfolio *portfolio = shift->portfolio;
    if (worker < portfolio->annealer_count && !portfolio->annealers[worker])
        portfolio->annealers[worker] =
            annealer_create(portfolio->subproblem, portfolio->tour_model, worker);
    if (worker < portfolio->annealer_count && portfolio->annealers[worker])
        annealer_run(portfolio->annealers[worker], shift->work);
}

struct step step_anneal(struct portfolio *portfolio, work_t work) {
    bool is_parallel = work > PARALLEL_WORK;
    struct subproblem *subproblem = portfolio->subproblem;
    work_t each = is_parallel ? work / portfolio->annealer_count : work;
    do {
        struct shift shift = {.portfolio = portfolio,
                              .work = subproblem->pause ? fmin(each, WORK_BETWEEN_PAUSES) : each};
        team_run_if(is_parallel, subproblem->team, anneal, &shift);
        pause_if_due(subproblem->pause);
        each -= shift.work;
    } while (each > 0 && !subproblem_is_over(subproblem));
    subproblem_report(portfolio->subproblem, "heuristic", 0, 0, -1);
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
           !subproblem_is_over(shift->portfolio->subproblem)) {
        if (team_help(shift->portfolio->subproblem->team, worker))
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
            : (portfolio->one_tree = one_tree_create(portfolio->tour_model->neighbourhood,
                                                     portfolio->subproblem->limits)) != NULL;
    shift->outcome =
        has_gone_on && one_tree_can_ascend(portfolio->one_tree) ? CUTTING_PAUSED : CUTTING_ENDED;
}

struct step step_one_tree(struct portfolio *portfolio, work_t work) {
    struct shift shift = {.portfolio = portfolio, .work = work, .lead = ascend};
    work_t before = portfolio->one_tree ? portfolio->one_tree->work : 0;
    team_run(portfolio->subproblem->team, lead_or_anneal, &shift);
    if (!portfolio->one_tree)
        return (struct step){.is_last = true};
    subproblem_raise(portfolio->subproblem, portfolio->one_tree->bound, "1-tree");
    return (struct step){portfolio->one_tree->work - before, portfolio->one_tree->bound,
                         shift.outcome == CUTTING_ENDED, 0};
}

struct step step_matrix(struct portfolio *portfolio, work_t work) {
    (void)work;
    struct form *form = portfolio->subproblem->form;
    form_fill(form, portfolio->subproblem->limits);
    return (struct step){.work = 8.0 * form->n * form->n, .is_last = true};
}

struct step step_core(struct portfolio *portfolio, work_t work) {
    if (!portfolio->core)
        portfolio->core = core_create(portfolio->subproblem, portfolio->tour_model);
    struct step step = portfolio->core ? core_run(portfolio->core, portfolio->rounder, work)
                                       : (struct step){.is_last = true};
    if (step.is_last && !limits_reached(portfolio->subproblem->limits)) {
        core_free(portfolio->core);
        portfolio->core = NULL;
    }
    return step;
}

static void tighten(struct shift *shift) {
    shift->outcome = relaxation_cut_and_price(shift->portfolio->root, shift->patience);
}

static bool start_root(struct portfolio *portfolio) {
    if (!portfolio->root &&
        (portfolio->store || (portfolio->store = store_create(portfolio->arena.budget))) &&
        (portfolio->root =
             relaxation_create(portfolio->subproblem, portfolio->store, portfolio->use))) {
        if (!portfolio->subproblem->form->keeps_all_routes)
            portfolio->root->work += remove_dominated_arcs(
                portfolio->subproblem->form, portfolio->subproblem->limits, DOMINANCE_WORK);
        relaxation_start(portfolio->root);
        portfolio->root->removes_arcs = !portfolio->subproblem->form->keeps_all_routes;
    }
    return portfolio->root && (portfolio->annealer_count == 1 ||
                               RESERVE(&portfolio->root->arena, portfolio->root->separators,
                                       team_size(portfolio->subproblem->team)));
}

static struct step tighten_root(struct portfolio *portfolio, struct separation_limits patience,
                                work_t work) {
    work_t before = portfolio->root ? relaxation_work(portfolio->root) : 0;
    if (!start_root(portfolio))
        return (struct step){.is_last = true};
    struct shift shift = {.portfolio = portfolio, .lead = tighten, .patience = patience};
    shift.patience.work = work;
    shift.patience.pause = portfolio->subproblem->pause;
    team_run_if(work > PARALLEL_WORK, portfolio->subproblem->team, lead_or_anneal, &shift);
    subproblem_raise(portfolio->subproblem, portfolio->root->bound, "lp");
    portfolio->has_certificate = shift.outcome != CUTTING_FAILED;
    if (portfolio->has_certificate) {
        round_to_route(portfolio->root, portfolio->rounder);
        if (!portfolio->beam.perimeter)
            portfolio_drop_dual(portfolio);
        portfolio->removed_for = COST_INF;
    }
    /* While arcs are still being priced in, the objective says more about what is to come. */
    bool is_paused = shift.outcome == CUTTING_PAUSED;
    double objective = fmin(portfolio->root->lp->objective * portfolio->root->scale,
                            (double)subproblem_cutoff(portfolio->subproblem));
    return (struct step){relaxation_work(portfolio->root) - before,
                         is_paused ? (cost_t)fmax(objective, 0) : portfolio->root->bound,
                         !is_paused, 0};
}

/* Cuts that split clusters get their turn once the others stall. */
struct step step_root(struct portfolio *portfolio, work_t work) {
    struct step step = tighten_root(portfolio, root_patience, work);
    const struct form *form = portfolio->subproblem->form;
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
    struct separation_limits none = {.rounds = 1};
    bool removes_arcs = root->removes_arcs;
    root->removes_arcs = false;
    portfolio->has_certificate = relaxation_cut_and_price(root, none) != CUTTING_FAILED;
    root->removes_arcs = removes_arcs;
}

struct step step_refine(struct portfolio *portfolio, work_t work) {
    return tighten_root(portfolio, refining_patience, work);
}

struct step step_subset(struct portfolio *portfolio, work_t work) {
    drop_prefix_searches(portfolio);
    work_t before = portfolio->subset ? portfolio->subset->work : 0;
    if (!portfolio->subset && !(portfolio->subset = subset_create(portfolio->subproblem)))
        return (struct step){.is_last = true};
    struct subset_bound *subset = portfolio->subset;
    bool can_grow = isfinite(subset_next_work(subset));
    while (can_grow && subset->work - before < work && !subproblem_is_over(portfolio->subproblem)) {
        can_grow = subset_grow(subset) && isfinite(subset_next_work(subset));
        subproblem_raise(portfolio->subproblem, subset->value, "subset");
        if (subset->work - before + subset_next_work(subset) > 1.5 * work)
            break;
    }
    return (struct step){subset->work - before, subset->value, !can_grow,
                         can_grow ? subset_next_work(subset) : 0};
}

static void remove_arcs(struct portfolio *portfolio) {
    if (portfolio->has_certificate && !portfolio->subproblem->form->keeps_all_routes &&
        subproblem_cutoff(portfolio->subproblem) < portfolio->removed_for) {
        portfolio->removed_for = subproblem_cutoff(portfolio->subproblem);
        relaxation_remove_arcs(portfolio->root);
    }
}

struct completion_bounds portfolio_guide(struct portfolio *portfolio) {
    if (!portfolio->dual && portfolio->has_certificate && portfolio->use == FOR_PATHS)
        portfolio->dual = dual_create(portfolio->root);
    return (struct completion_bounds){
        .dual = portfolio->dual, .subset = portfolio->subset, .classic = portfolio->classic};
}

static bool start_dp(struct portfolio *portfolio) {
    if (!portfolio->dp) {
        remove_arcs(portfolio);
        portfolio->dp = dp_create(portfolio->subproblem, portfolio_guide(portfolio), false);
    }
    return portfolio->dp;
}

static struct dp_outcome run_whole(struct dp *dp, double width, const struct form *order) {
    return dp && dp_start(dp, width, order) ? dp_run(dp, INFINITY)
                                            : (struct dp_outcome){.state = DP_FAILED};
}

struct step step_neighbourhoods(struct portfolio *portfolio, work_t work) {
    struct restriction *restriction = &portfolio->restriction;
    const struct form *form = portfolio->subproblem->form;
    struct step step = {0};
    step.is_last =
        !start_dp(portfolio) ||
        (!restriction->passed && !restriction_init(restriction, &portfolio->arena, form));
    while (!step.is_last && step.work < work && !subproblem_is_over(portfolio->subproblem) &&
           subproblem_best(portfolio->subproblem, restriction->route) != COST_INF) {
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
        if (!portfolio_guide(portfolio).dual || portfolio->subproblem->form->has_optional)
            shape.is_two_sided = false;
        if (limits_reached(portfolio->subproblem->limits))
            return (struct step){0};
        beam_begin(&portfolio->beam, portfolio->subproblem, shape);
    }
    return beam_run(&portfolio->beam, portfolio->subproblem, portfolio_guide(portfolio));
}

struct step step_plain_dp(struct portfolio *portfolio, work_t work) {
    bool is_started = portfolio->plain_dp;
    if (!is_started) {
        remove_arcs(portfolio);
        portfolio->plain_dp =
            dp_create(portfolio->subproblem, (struct completion_bounds){0}, false);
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
        portfolio->bnb = bnb_create(portfolio->subproblem, portfolio_guide(portfolio));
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
               SPLITTING_PAYS_FROM * (double)(subproblem_cutoff(portfolio->subproblem) - before);
}

struct step step_tree(struct portfolio *portfolio, work_t work) {
    remove_arcs(portfolio);
    if (!portfolio->tree && portfolio->has_certificate)
        portfolio->tree =
            cut_search_create(portfolio->root, splitting_pays(portfolio), portfolio->tour_model);
    struct step step =
        portfolio->tree ? cut_search_run(portfolio->tree, work) : (struct step){.is_last = true};
    if (step.is_last) {
        cut_search_free(portfolio->tree);
        portfolio->tree = NULL;
    }
    return step;
}
