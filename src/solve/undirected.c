/* Builds the undirected problem, and solves it by branch-and-cut. Its best route, with the order
 * put right, is a good route of the whole. */

#include "heuristic/annealers.h"
#include "heuristic/reinsert.h"
#include "solve/inner.h"

#include <stdlib.h>

#define FIRST_WORK 150    /* for each arc */
#define DOUBTFUL_HINT 0.5 /* marks an arc of the repaired route as one to improve */

/* Its problem has the vertices of the whole's normal form. */
struct undirected {
    struct arena arena;
    struct subproblem *whole;
    bool splits_strokes;
    problem_t *problem;
    struct inner *inner; /* NULL until it is set up */
    struct annealer *rounder;
    cost_t repaired; /* the cost here of the last route that was */
    int *route;      /* room for one of its routes */
};

/* The two directions of a stroke become its two ends: each vertex stands for the end where it is
 * entered. This gives the other end, or else the vertex itself. */
static int other_end(const struct undirected *undirected, int v) {
    const struct form *form = undirected->whole->form;
    return undirected->splits_strokes && form_slot_size(form, form->slot_of[v]) == 2
               ? form_mate(form, v)
               : v;
}

static bool set_clusters(struct undirected *undirected) {
    const struct form *form = undirected->whole->form;
    struct clustering clusters;
    int strokes = 0;
    for (int v = 0; v < form->n; v++)
        strokes += other_end(undirected, v) < v;
    if (!clustering_init(&clusters, undirected->problem, form->slots + strokes))
        return false;
    for (int v = 0, next = form->slots; v < form->n; v++)
        clusters.of[v] = other_end(undirected, v) < v ? next++ : form->slot_of[v];
    problem_adopt_clusters(undirected->problem, &clusters);
    undirected->problem->start = 0;
    return true;
}

/* An edge costs as much as the cheaper of the two live arcs that it stands for. */
static cost_t edge_cost(const struct undirected *undirected, int u, int v) {
    const struct form *form = undirected->whole->form;
    if (form->slot_of[u] == form->slot_of[v])
        return other_end(undirected, u) == v ? 0 : COST_INF;
    cost_t cost = form_live_cost(form, other_end(undirected, u), v);
    return u > 0 && v > 0 ? cost_min(cost, form_live_cost(form, other_end(undirected, v), u))
                          : cost;
}

/* The whole goes on removing arcs, so a solve that goes on needs the costs that it had. */
static bool archive_problem(struct undirected *undirected, struct archive *archive) {
    problem_t *problem = undirected->problem;
    archive_flag(archive, &undirected->splits_strokes);
    for (cost_t *cost = problem->matrix; cost < problem->matrix + cell(problem->n, problem->n, 0);
         cost++) {
        cost_t saved = archive_number(archive, *cost == COST_INF ? -1 : *cost, -1,
                                      undirected->whole->form->largest);
        *cost = saved < 0 ? COST_INF : saved;
    }
    return archive_expect(archive, !undirected->splits_strokes || !undirected->whole->proof);
}

static bool build_problem(struct undirected *undirected, struct archive *saved,
                          struct error *error) {
    int n = undirected->whole->form->n;
    problem_t *problem = undirected->problem = problem_create(0);
    if (!problem)
        return false;
    problem->arena.budget = undirected->arena.budget;
    if (!problem_set_size(problem, n, error) || !problem_allocate_matrix(problem, error) ||
        (saved && !archive_problem(undirected, saved)) || !set_clusters(undirected))
        return false;
    for (int u = 0; u < n && !saved; u++)
        for (int v = 0; v < n; v++)
            problem->matrix[cell(u, n, v)] = edge_cost(undirected, u, v);
    for (int v = 0; v < n; v++)
        if (other_end(undirected, v) < v &&
            !problem_fix_edge(problem, other_end(undirected, v), v, error))
            return false;
    problem->fixes_arcs = false; /* though the depot's arcs may differ by direction */
    return true;
}

static void pass_bound_on(const pcbnb_result *state, void *user) {
    struct undirected *undirected = user;
    subproblem_raise(undirected->whole, cost_max(state->bound, 0), "undirected");
    subproblem_report(undirected->whole, "undirected", 0, state->open, -1);
    if (undirected->inner && subproblem_is_solved(undirected->whole))
        limits_stop(&undirected->inner->limits, STOP_GAP);
}

/* Returns the length. The route is none of its own if the whole has removed one of its arcs. */
static int copy_best_of_whole(struct undirected *undirected) {
    int whole_length = undirected->whole->form->length, length = 0,
        *whole = undirected->route + whole_length;
    if (subproblem_best(undirected->whole, whole) == COST_INF)
        return 0;
    for (int i = 0; i < whole_length; i++) {
        int v = undirected->route[length++] = whole[i];
        if (other_end(undirected, v) != v)
            undirected->route[length++] = other_end(undirected, v);
    }
    return length;
}

static void release(struct task *self) {
    struct undirected *undirected = self->state;
    inner_free(undirected->inner);
    problem_free(undirected->problem);
    annealer_free(undirected->rounder);
    arena_release(&undirected->arena);
    *undirected = (struct undirected){0};
}

static bool start(struct task *self, struct archive *saved) {
    struct undirected *undirected = self->state;
    struct subproblem *whole = &self->subproblem;
    struct error error = {0};
    *undirected = (struct undirected){
        {.budget = whole->limits->budget}, whole, !whole->proof, .repaired = COST_INF};
    if (!ALLOCATE(&undirected->arena, undirected->route, 2 * whole->form->length) ||
        !prepare_rounder(&undirected->rounder, self) || !build_problem(undirected, saved, &error))
        return false;
    struct inner_spec spec = {undirected->problem,
                              whole->limits,
                              {.algorithm = ALGORITHM_CUT, .seed = whole->seed},
                              {.team = whole->team, .pause = whole->pause, .other_bound = COST_INF},
                              undirected->route,
                              copy_best_of_whole(undirected),
                              {pass_bound_on, undirected},
                              whole->proof};
    return (undirected->inner = inner_create(spec, &error)) && undirected->inner->scheduler;
}

static double put_in_order(const struct undirected *undirected, struct reinsertion *reinsertion,
                           bool is_reversed) {
    const result_t *found = undirected->inner->incumbent.result;
    reinsertion->length = 0;
    for (int i = 0; i < found->length; i++) {
        int v = found->route[is_reversed && i > 0 ? found->length - i : i];
        if (i == 0 || other_end(undirected, v) != reinsertion->route[reinsertion->length - 1])
            reinsertion->route[reinsertion->length++] = v;
    }
    return reinsert_slots(reinsertion);
}

/* Takes the direction that is cheaper to repair. The annealer works on the places that changed. */
static work_t repair(const struct undirected *undirected, work_t work) {
    const struct form *form = undirected->whole->form;
    struct arena arena = {.budget = undirected->whole->limits->budget};
    struct reinsertion ways[2];
    struct weighted_arc *hints;
    if (reinsertion_init(&ways[0], &arena, form) && reinsertion_init(&ways[1], &arena, form) &&
        ALLOCATE(&arena, hints, form->length)) {
        const struct reinsertion *best = &ways[put_in_order(undirected, &ways[1], true) <
                                               put_in_order(undirected, &ways[0], false)];
        for (int i = 0; i < form->length; i++)
            hints[i] = (struct weighted_arc){
                best->route[i], best->route[i + 1],
                best->detour[form->slot_of[best->route[i]]] > 0 ? DOUBTFUL_HINT : 1};
        work = annealer_follow(undirected->rounder, hints, form->length, work);
    }
    arena_release(&arena);
    return work + 10.0 * form->n * form->length;
}

static void pass_cut_counts_on(struct undirected *undirected) {
    struct tally *cuts = undirected->inner->incumbent.result->statistics.cuts;
    struct statistics *whole = incumbent_lock_statistics(undirected->whole->incumbent);
    for (int i = 0; i < MOST_TALLIES && cuts[i].name; cuts[i++].count = 0)
        tally_add(whole->cuts, cuts[i]);
    incumbent_unlock_statistics(undirected->whole->incumbent);
}

static work_t next_work(const struct task *self, const struct form *form) {
    return form->cost ? growing(self, FIRST_WORK * matrix_cells(form)) : 0;
}

/* It cannot pass its own best route, so it ends once the whole's bound has reached that. */
static struct step step(struct task *self, work_t work) {
    struct undirected *undirected = self->state;
    if (!undirected->inner && !start(self, NULL)) {
        release(self);
        return (struct step){.is_last = true};
    }
    struct inner *inner = undirected->inner;
    const struct situation *own = &inner->scheduler->now;
    work_t before = own->spent;
    inner->subproblem->has_news = self->subproblem.has_news;
    struct step step = {.is_last = !scheduler_run(inner->scheduler, work) ||
                                   subproblem_is_solved(inner->subproblem)};
    step.work = own->spent - before;
    pass_cut_counts_on(undirected);
    if (inner->incumbent.cost < undirected->repaired) {
        undirected->repaired = inner->incumbent.cost;
        step.work += repair(undirected, REPAIR_SHARE * step.work);
    }
    step.bound = cost_max(inner->subproblem->bound, own->tasks[ROOT_LP].progress.bound) +
                 inner->subproblem->form->offset;
    step.bound = cost_min(cost_max(step.bound, 0),
                          cost_min(inner->incumbent.cost, subproblem_cutoff(&self->subproblem)));
    step.is_last |= inner->incumbent.cost <= self->subproblem.original->bound;
    if (step.is_last && !limits_reached(self->subproblem.limits))
        release(self);
    return step;
}

/* Its bounds hold for routes that beat its own best, so that route goes with them. */
static bool archive_best(struct undirected *undirected, struct archive *archive) {
    result_t *best = incumbent_copy(&undirected->inner->incumbent);
    struct error ignored = {0};
    if (!best)
        return false;
    int length = (int)archive_number(archive, best->length, 0, 2 * undirected->whole->form->length);
    for (int i = 0; i < length; i++)
        undirected->route[i] = (int)archive_number(archive, i < best->length ? best->route[i] : 0,
                                                   0, undirected->problem->n - 1);
    free(best);
    cost_t bound = archive_number(archive, undirected->inner->subproblem->bound, 0, COST_INF);
    if (!is_loading(archive))
        return true;
    if (!archive_expect(archive,
                        length == 0 || incumbent_offer(&undirected->inner->incumbent,
                                                       undirected->route, length, &ignored)))
        return false;
    subproblem_catch_up(undirected->inner->subproblem);
    subproblem_raise(undirected->inner->subproblem, bound, "undirected");
    return true;
}

static bool archive_methods(struct undirected *undirected, struct archive *archive) {
    return scheduler_archive(undirected->inner->scheduler, WHOLE_SHARD, archive);
}

static bool archive_section(struct undirected *undirected, const char *name,
                            bool (*archive_contents)(struct undirected *undirected,
                                                     struct archive *archive),
                            struct archive *whole) {
    struct archive section;
    if (!archive_expect(whole, archive_open_section(whole, name, &section)))
        return false;
    bool is_done = archive_contents(undirected, &section);
    return archive_close_section(whole, name, &section) && is_done;
}

/* The route comes last, since another thread may improve it meanwhile. */
static bool archive_solve(struct undirected *undirected, struct archive *archive) {
    return archive_section(undirected, "methods", archive_methods, archive) &&
           archive_section(undirected, "route", archive_best, archive);
}

static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct undirected *undirected = self->state;
    (void)shard;
    if (!archive_if(archive, undirected->inner))
        return !archive->is_damaged;
    if (undirected->inner)
        return archive_problem(undirected, archive) && archive_solve(undirected, archive);
    /* A run with another algorithm has no use for it. */
    return !self->is_chosen || (start(self, archive) && archive_solve(undirected, archive));
}

const struct method undirected_method = {.name = "undirected",
                                         .state_size = sizeof(struct undirected),
                                         .need = NEEDS_LIVE_ARCS,
                                         .next_work = next_work,
                                         .step = step,
                                         .archive = archive,
                                         .release = release};
