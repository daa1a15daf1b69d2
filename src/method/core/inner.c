/* Builds a core as a problem of its own, and a scheduler to solve it. */
#include "method/core/core.h"

#include <stdlib.h>

struct core *core_create(struct common *common, const word_t *kept) {
    struct subproblem *subproblem = common->subproblem;
    const struct form *form = subproblem->form;
    struct core *core = arena_owner(subproblem->limits->budget, sizeof *core);
    if (!core)
        return NULL;
    core->common = common;
    core->subproblem = subproblem;
    if (ALLOCATE(&core->arena, core->kept, form->words))
        bits_copy(core->kept, kept, form->words);
    reinsertion_init(&core->reinsertions[0], &core->arena, form);
    reinsertion_init(&core->reinsertions[1], &core->arena, form);
    ALLOCATE(&core->arena, core->hints, form->length);
    ALLOCATE(&core->arena, core->by_detour, form->slots);
    ALLOCATE(&core->arena, core->cluster_of, form->slots);
    return arena_owner_checked(core);
}

int core_kept_vertices(const struct form *form, const word_t *kept) {
    int count = 0;
    FOR_EACH_BIT (slot, kept, form->words)
        count += form_slot_size(form, slot);
    return count;
}

void core_drop_inner(struct core *core) {
    struct inner *inner = core->inner;
    if (!inner)
        return;
    scheduler_free(inner->scheduler);
    subproblem_free(inner->subproblem);
    arena_owner_free(inner->plan);
    free(inner->incumbent.result);
    problem_free(inner->problem);
    arena_owner_free(inner);
    core->inner = NULL;
}

void core_free(struct core *core) {
    if (core)
        core_drop_inner(core);
    arena_owner_free(core);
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
    for (const struct cluster_pair *pair = core->pairs; pair < core->pairs + core->pair_count;
         pair++)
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
    int n = core_kept_vertices(core->subproblem->form, core->kept);
    if (!ALLOCATE(&inner->arena, inner->outer, n) || !(inner->problem = problem_create(0)))
        return false;
    inner->problem->arena.budget = inner->arena.budget;
    inner->shift = saved ? (int)archive_number(saved, 0, 0, 40) : shortcut_shift(core->subproblem);
    return problem_set_size(inner->problem, n, error) &&
           problem_allocate_matrix(inner->problem, error) && copy_clusters(core) &&
           copy_costs(core) && (!saved || core_archive_matrix(inner, saved));
}

/* Until it has narrowed the whole, its LP must hold for all its routes: a better route of the whole
 * may pass through any of them. */
bool core_start_inner(struct core *core, struct archive *saved) {
    const struct subproblem *whole = core->subproblem;
    struct inner *inner = core->inner = arena_owner(whole->limits->budget, sizeof *inner);
    struct error error = {0};
    if (!inner || !build_problem(core, saved, &error))
        return false;
    inner->put_back = COST_INF;
    inner->limits = (struct limits){.deadline = whole->limits->deadline,
                                    .budget = whole->limits->budget,
                                    .parent = whole->limits};
    inner->settings =
        (struct settings){.bound = {.has_dual = true, .has_subset = true}, .is_core = true};
    inner->incumbent.on_progress = (struct observer){pass_bound_on, core};
    if (!incumbent_init(&inner->incumbent, &inner->arena, inner->problem, &inner->limits) ||
        !(inner->plan = plan_create(inner->problem, &inner->limits, &error)))
        return false;
    seed_route(core);
    struct subproblem_spec spec = {.plan = inner->plan,
                                   .keeps_all_routes = !core->common->is_narrowed,
                                   .incumbent = &inner->incumbent,
                                   .team = whole->team,
                                   .pause = whole->pause,
                                   .seed = whole->seed,
                                   .other_bound = COST_INF};
    return (inner->subproblem = subproblem_create(spec, &error)) &&
           (!whole->proof || proof_open_core(whole->proof, inner->subproblem, inner->outer,
                                             core->pairs, core->pair_count)) &&
           (inner->scheduler = methods_start(inner->subproblem, &inner->settings));
}
