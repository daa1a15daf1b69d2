/* Builds each core, solves it with a policy of its own, and learns from its route. */
#include "solve/core_state.h"

#include "heuristic/detours.h"
#include "solve/shares.h"

#include <math.h>
#include <stdlib.h>

#define LEAST_SKIPPED 0.15 /* of the vertices, for a core to be much easier than the whole */
#define ROUNDING_SHARE 0.1 /* of the work, to improve a route that has been put back */
#define DOUBTFUL_HINT 0.5
#define WIDEST_CORRIDOR 1.0 /* typical arcs of slack; more would remove little, and slowly */

struct core *core_create_on(struct subproblem *subproblem, const word_t *kept) {
    const struct form *form = subproblem->form;
    struct core *core = arena_owner(subproblem->limits->budget, sizeof *core);
    if (!core)
        return NULL;
    core->subproblem = subproblem;
    if (ALLOCATE(&core->arena, core->kept, form->words))
        bits_copy(core->kept, kept, form->words);
    reinsertion_init(&core->reinsertions[0], &core->arena, form);
    reinsertion_init(&core->reinsertions[1], &core->arena, form);
    ALLOCATE(&core->arena, core->hints, form->length);
    ALLOCATE(&core->arena, core->dear, form->slots);
    ALLOCATE(&core->arena, core->cluster_of, form->slots);
    return arena_owner_checked(core);
}

static int kept_vertices(const struct form *form, const word_t *kept) {
    int count = 0;
    FOR_EACH_BIT (slot, kept, form->words)
        count += form_slot_size(form, slot);
    return count;
}

struct core *core_create(struct subproblem *subproblem, const struct tour_model *tour_model) {
    const struct form *form = subproblem->form;
    struct arena arena = {.budget = subproblem->limits->budget};
    struct core *core = NULL;
    word_t *kept;
    if (subproblem_cutoff(subproblem) < form->ceiling && ALLOCATE(&arena, kept, form->words)) {
        bits_copy(kept, form->all, form->words);
        remove_cheap_detours(tour_model, kept, (double)subproblem_cutoff(subproblem) / form->length,
                             subproblem->limits);
        if (kept_vertices(form, kept) < (1 - LEAST_SKIPPED) * form->n)
            core = core_create_on(subproblem, kept);
    }
    arena_release(&arena);
    return core;
}

static void drop_inner(struct core *core) {
    struct inner *inner = core->inner;
    if (!inner)
        return;
    policy_free(inner->policy);
    arena_owner_free(inner->subproblem.form);
    arena_owner_free(inner->plan);
    free(inner->incumbent.result);
    problem_free(inner->problem);
    arena_owner_free(inner);
    core->inner = NULL;
}

void core_free(struct core *core) {
    if (core)
        drop_inner(core);
    arena_owner_free(core);
}

bool core_has_narrowed(const struct core *core) {
    return core->has_narrowed;
}

static bool copy_clusters(struct core *core) {
    const struct form *form = core->subproblem->form;
    problem_t *problem = core->inner->problem;
    struct clustering clusters;
    int m = 0, n = 0;
    if (!clustering_init(&clusters, problem, bits_count(core->kept, form->words)))
        return false;
    for (int slot = 0; slot < form->slots; slot++) {
        core->cluster_of[slot] = bits_has(core->kept, slot) ? m++ : NONE;
        for (int v = form->first_vertex[slot];
             v < form->first_vertex[slot + 1] && core->cluster_of[slot] != NONE; v++) {
            core->inner->outer[n] = v;
            clusters.of[n++] = core->cluster_of[slot];
        }
    }
    for (const struct pair *pair = core->pairs; pair < core->pairs + core->pair_count; pair++)
        if (!clustering_add_order(&clusters, problem, core->cluster_of[pair->before],
                                  core->cluster_of[pair->after]))
            return false;
    problem_adopt_clusters(problem, &clusters);
    problem->start = 0;
    return true;
}

/* Where only the order makes the two directions differ, both take the cheaper. That relaxes
 * further, and lets the core be solved on edges. */
static bool copy_costs(struct core *core) {
    struct inner *inner = core->inner;
    const struct lanes *paths = &inner->paths;
    int n = inner->problem->n;
    bool is_done =
        find_shortcuts(&inner->paths, &inner->arena, core->subproblem, core->kept, inner->shift);
    for (int i = 0; i < n && is_done; i++) {
        for (int j = 0, u = inner->outer[i]; j < n; j++) {
            int v = inner->outer[j], cost = paths->narrow[cell(u, paths->stride, v)];
            if (core->subproblem->form->is_symmetric && u > 0 && v > 0)
                cost = int_min(cost, paths->narrow[cell(v, paths->stride, u)]);
            inner->problem->matrix[cell(i, n, j)] = cost < NARROW_INF ? cost : COST_INF;
        }
    }
    return is_done;
}

static void pass_bound_on(const pcbnb_result *state, void *user) {
    struct core *core = user;
    cost_t bound = cost_min(cost_max(state->bound, 0), NARROW_INF) << core->inner->shift;

    subproblem_raise(core->subproblem, bound, "core");
    subproblem_report(core->subproblem, "core", 0, state->open, -1);
    if (subproblem_is_solved(core->subproblem))
        limits_stop(&core->inner->limits, STOP_GAP);
}

/* The best route of the whole, without what the core skips. */
static void seed_route(struct core *core) {
    const struct form *form = core->subproblem->form;
    struct inner *inner = core->inner;
    struct error ignored = {0};
    int *route = core->reinsertions[0].route, *place = core->reinsertions[1].route, length = 0;
    if (subproblem_best(core->subproblem, route) == COST_INF)
        return;
    for (int v = inner->problem->n - 1; v >= 0; v--)
        place[form->slot_of[inner->outer[v]]] = v;
    for (int i = 0; i < form->length; i++) {
        int slot = form->slot_of[route[i]];
        if (bits_has(core->kept, slot))
            route[length++] = place[slot] + route[i] - form->first_vertex[slot];
    }
    incumbent_offer(&inner->incumbent, route, length, &ignored);
}

static bool build_problem(struct core *core, struct archive *saved, struct error *error) {
    struct inner *inner = core->inner;
    int n = kept_vertices(core->subproblem->form, core->kept);
    if (!ALLOCATE(&inner->arena, inner->outer, n) || !(inner->problem = problem_create(0)))
        return false;
    inner->problem->arena.budget = inner->arena.budget;
    inner->shift = saved ? (int)archive_number(saved, 0, 0, 40) : shortcut_shift(core->subproblem);
    return problem_set_size(inner->problem, n, error) &&
           problem_allocate_matrix(inner->problem, error) && copy_clusters(core) &&
           copy_costs(core) && (!saved || core_archive_matrix(inner, saved));
}

bool core_start_inner(struct core *core, struct archive *saved) {
    struct limits *limits = core->subproblem->limits;
    struct inner *inner = core->inner = arena_owner(limits->budget, sizeof *inner);
    struct error error = {0};
    if (!inner || !build_problem(core, saved, &error))
        return false;
    inner->put_back = COST_INF;
    inner->limits =
        (struct limits){.deadline = limits->deadline, .budget = limits->budget, .parent = limits};
    inner->settings =
        (struct settings){.bound = {.has_dual = true, .has_subset = true}, .is_core = true};
    inner->subproblem = (struct subproblem){.incumbent = &inner->incumbent,
                                            .team = core->subproblem->team,
                                            .pause = core->subproblem->pause,
                                            .seed = core->subproblem->seed,
                                            .other_bound = COST_INF};
    inner->incumbent.on_progress = (struct observer){pass_bound_on, core};
    if (!incumbent_init(&inner->incumbent, &inner->arena, inner->problem, &inner->limits) ||
        !(inner->plan = plan_create(inner->problem, &inner->limits, &error)) ||
        !(inner->subproblem.form = form_create(inner->plan, 0, 0, &inner->limits, &error)))
        return false;
    seed_route(core);
    if (!subproblem_init(&inner->subproblem) ||
        !(inner->policy = policy_create(&inner->subproblem, &inner->settings)))
        return false;
    inner->subproblem.form->keeps_all_routes = !core->has_narrowed;
    return true;
}

/* The annealer works on the places where something was put in. */
static work_t put_back(struct core *core, struct annealer *annealer, work_t work) {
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
    return annealer_follow(annealer, core->hints, form->length, work) +
           10.0 * form->n * form->length;
}

/* Adds the broken pairs, and the dearer half of the slots that had a detour. False if there is
 * nothing to add, or little would be left to skip. */
static bool tighten(struct core *core) {
    const struct form *form = core->subproblem->form;
    int pairs = core->pair_count, count = 0;
    if (!RESERVE(&core->arena, core->pairs, pairs + form->slots))
        return false;
    for (int slot = 1; slot < form->slots; slot++) {
        if (core->best->overtaken[slot] != NONE)
            core->pairs[core->pair_count++] = (struct pair){core->best->overtaken[slot], slot};
        if (!bits_has(core->kept, slot) && core->best->detour[slot] > 0)
            core->dear[count++] = (struct ranked){-(double)core->best->detour[slot], slot};
    }
    sort_ranked(core->dear, count);
    for (int i = 0; 2 * i < count; i++)
        bits_add(core->kept, (int)core->dear[i].item);
    return (count > 0 || core->pair_count > pairs) &&
           kept_vertices(form, core->kept) < (1 - LEAST_SKIPPED) * form->n;
}

static void add_corridor(void *context, int tail, int head, cost_t slack) {
    struct inner *inner = context;
    int u = inner->subproblem.form->original[tail], v = inner->subproblem.form->original[head];
    if (slack < 0)
        return;
    path_filter_add(&inner->filter, inner->outer[u], inner->outer[v],
                    problem_arc(inner->problem, u, v) + slack);
    if (relaxation_is_edge(inner->policy->portfolio->root, tail, head))
        path_filter_add(&inner->filter, inner->outer[v], inner->outer[u],
                        problem_arc(inner->problem, v, u) + slack);
}

/* A route of the whole may pass through any route of the core, so the LP has kept them all. */
static work_t narrow(struct core *core) {
    struct inner *inner = core->inner;
    struct portfolio *portfolio = inner->policy->portfolio;
    cost_t cutoff = ((subproblem_cutoff(core->subproblem) - 1) >> inner->shift) + 1,
           own = cutoff - inner->subproblem.form->offset;
    inner->filter = (struct path_filter){core->subproblem->form, core->kept, &inner->paths,
                                         .shift = inner->shift};
    if (portfolio->has_certificate && !(inner->subproblem.form->keeps_all_routes &&
                                        portfolio->root->separator->needs & VALID_FOR_ALL_ROUTES))
        limits_contradict(&inner->limits,
                          "a core has dropped routes that the whole problem may need");
    else if (portfolio->has_certificate && own <= inner->subproblem.form->ceiling &&
             (double)(own - portfolio->root->bound) <
                 WIDEST_CORRIDOR * (double)cutoff / inner->subproblem.form->length &&
             path_filter_init(&inner->filter, &inner->arena) &&
             relaxation_weigh_arcs(portfolio->root, own, add_corridor, inner))
        path_filter_apply(&inner->filter);
    inner->subproblem.form->keeps_all_routes = false;
    core->has_narrowed = true;
    return inner->filter.work;
}

static struct step run_inner(struct core *core, struct annealer *annealer, work_t work) {
    struct inner *inner = core->inner;
    const struct account *root = &inner->policy->accounts[ROOT];
    work_t before = inner->policy->spent;
    struct step step = {0};
    do
        step.is_last = !policy_run(inner->policy, 1);
    while ((step.work = inner->policy->spent - before) < work && !step.is_last &&
           !subproblem_is_over(&inner->subproblem) && (root->is_open || core->has_narrowed));
    if (inner->incumbent.cost < inner->put_back)
        step.work += put_back(core, annealer, ROUNDING_SHARE * step.work);
    if (!core->has_narrowed && (!root->is_open || subproblem_is_solved(&inner->subproblem)))
        step.work += narrow(core);
    return step;
}

struct step core_run(struct core *core, struct annealer *annealer, work_t work) {
    bool is_new = !core->inner;
    if (is_new && !core_start_inner(core, NULL)) {
        drop_inner(core);
        return (struct step){.is_last = true};
    }
    struct step step = run_inner(core, annealer, work);
    step.bound = cost_max(core->inner->subproblem.bound, core->inner->policy->accounts[ROOT].bound);
    step.bound = cost_min(cost_max(step.bound + core->inner->subproblem.form->offset, 0),
                          cost_min(core->inner->incumbent.cost, NARROW_INF))
                 << core->inner->shift;
    step.work += is_new ? shortcut_work(core->subproblem->form) / 2 : 0;
    if (subproblem_is_solved(&core->inner->subproblem)) {
        step.is_last = core->inner->put_back == COST_INF || !tighten(core);
        drop_inner(core);
    }
    return step;
}
