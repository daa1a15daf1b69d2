/* The two flow relaxations as methods. Each publishes a dual bound from its potentials. */
#include "bound/flow/multiflow.h"

#include "bound/dual.h"
#include "heuristic/annealers.h"

#define FIRST_WORK 300           /* for each vertex and lane */
#define GROWTH 0.25              /* of its steps, since it stalls at once */
#define LEAST_HINT 0.02          /* the value of a column that counts as used */
#define CERTAIN_HINT 0.95        /* and as whole, since the solution is not exact */
#define CONVERGED_WITHIN 0.01    /* of the cost, between its bound and its objective */
#define REMOVING_AGAIN 0.7       /* of the gap at the last removal */
#define REMOVING_FOR_SEARCH 0.95 /* likewise, before a search */

#define MOST_ASYMMETRY 0.03 /* of a triangle's cost */

enum { STEPS_BEFORE_ROUNDING = 3, TRIANGLES = 300 };

struct state {
    struct multiflow *multiflow;
    struct annealer *rounder;
    bool is_loaded, has_new_duals;
};

static cost_t cost_around(const struct form *form, int a, int b, int c) {
    return cost_add(cost_add(form_cost(form, a, b), form_cost(form, b, c)), form_cost(form, c, a));
}

/* By a sample of triangles, so that a price for entering or leaving a vertex does not count. */
bool is_nearly_symmetric(const struct form *form) {
    struct random random = {0};
    double total = 0, difference = 0;
    if (form->is_symmetric || form->mates || problem_is_spatial(form->problem))
        return true;
    for (int i = 0; i < TRIANGLES; i++) {
        int a = 1 + random_below(&random, form->n - 1), b = 1 + random_below(&random, form->n - 1),
            c = 1 + random_below(&random, form->n - 1);
        cost_t forward = cost_around(form, a, b, c), backward = cost_around(form, c, b, a);
        if (cost_max(forward, backward) < COST_INF) {
            total += (double)cost_min(forward, backward);
            difference += (double)cost_abs(forward - backward);
        }
    }
    return difference < MOST_ASYMMETRY * total;
}

static bool is_undirected(const struct task *self) {
    return self->method == &flow_method;
}

static struct flow_model model_of(const struct task *self) {
    if (is_undirected(self))
        return (struct flow_model){.lanes = commodity_lanes(&self->form)};
    return (struct flow_model){.root = self->given.root && self->given.root->lp ? self->given.root
                                                                                : NULL,
                               .reduced = self->given.dual ? self->given.dual->reduced : NULL};
}

static work_t next_work(const struct task *self, const struct form *form) {
    double lanes = is_undirected(self) ? commodity_lanes(form) : form->cost ? 2 * form->slots : 0;
    return lanes > 0 ? fmax(GROWTH * self->progress.spent, FIRST_WORK * lanes * form->n) : 0;
}

static bool start(struct task *self, struct archive *saved) {
    struct state *state = self->state;
    return prepare_rounder(&state->rounder, self) &&
           (state->multiflow = multiflow_create(&self->subproblem, model_of(self),
                                                team_size(self->subproblem.team), saved));
}

static work_t follow_flow(struct task *self, const struct flow_lp *lp, work_t work) {
    struct arena arena = {.budget = lp->arena.budget};
    struct weighted_arc *hints;
    int count = 0;
    if (!ALLOCATE(&arena, hints, 2 * lp->column_count + 1))
        return 0;
    for (const struct flow_column *column = lp->columns; column < lp->columns + lp->column_count;
         column++) {
        if (column->x < LEAST_HINT)
            continue;
        double x = column->x > CERTAIN_HINT ? 1 : column->x;
        hints[count++] = (struct weighted_arc){column->tail, column->head, x};
        if (is_undirected(self) && column->tail > 0 && column->head > 0)
            hints[count++] = (struct weighted_arc){lp->vertices[column->head].mate,
                                                   lp->vertices[column->tail].mate, x};
    }
    work = annealer_follow(((struct state *)self->state)->rounder, hints, count, work);
    arena_release(&arena);
    return work;
}

static bool run_rounds(struct multiflow *multiflow, work_t until) {
    struct subproblem *subproblem = multiflow->subproblem;
    for (work_t raised_at = multiflow_work(multiflow); multiflow_run_round(multiflow, true);) {
        multiflow_remove_arcs(multiflow, REMOVING_AGAIN);
        if (multiflow_work(multiflow) >= until ||
            multiflow_bound(multiflow) >= subproblem_cutoff(subproblem) ||
            subproblem_must_yield(subproblem))
            return true;
        if (multiflow_work(multiflow) > raised_at + WORK_BETWEEN_PAUSES) {
            raised_at = multiflow_work(multiflow);
            multiflow_raise_bound(multiflow);
            pause_if_due(subproblem->pause);
        }
    }
    return false;
}

static struct step step(struct task *self, work_t work) {
    struct state *state = self->state;
    work_t before = state->multiflow ? multiflow_work(state->multiflow) : 0;
    if (!state->multiflow && !start(self, NULL))
        return (struct step){.is_last = true};
    struct multiflow *multiflow = state->multiflow;
    bool can_go_on = run_rounds(multiflow, before + work);
    multiflow_raise_bound(multiflow);
    state->has_new_duals = true;
    struct step step = {multiflow_work(multiflow) - before, multiflow_bound(multiflow),
                        .is_last = !can_go_on};
    step.is_erratic = fabs(flow_lp_objective(multiflow->lp) - (double)step.bound) >
                      CONVERGED_WITHIN * (double)subproblem_cutoff(&self->subproblem);
    if (can_go_on && !subproblem_is_over(&self->subproblem) &&
        self->progress.steps >= STEPS_BEFORE_ROUNDING)
        step.work +=
            follow_flow(self, multiflow->lp, REPAIR_SHARE * step.work / multiflow->lp->workers);
    return step;
}

/* A pricing gives a loaded programme its potentials back. Shared lanes bound no prefix. */
static void publish(struct task *self, enum input_need need) {
    struct state *state = self->state;
    struct multiflow *multiflow = state->multiflow;
    if (state->is_loaded)
        state->has_new_duals = multiflow_run_round(multiflow, false);
    state->is_loaded = false;
    if (!multiflow || !self->form.cost || multiflow_bound(multiflow) == 0)
        return;
    multiflow_remove_arcs(multiflow, REMOVING_FOR_SEARCH);
    if (need == NEEDS_COMPLETION_BOUNDS && state->has_new_duals && self->settings->bound.has_dual &&
        !multiflow->lp->commodities.share_lanes &&
        !is_given_better_dual(self, multiflow_bound(multiflow))) {
        state->has_new_duals = false;
        self->made.dual = dual_from_potentials(multiflow->best);
    }
}

/* With no programme it starts again. */
static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct state *state = self->state;
    struct multiflow *multiflow = state->multiflow;
    (void)shard;
    if (archive->has_old_methods)
        archive_real(archive, &(double){0});
    if (!archive_if(archive, multiflow && !multiflow->lp->arena.failed)) {
        if (is_loading(archive))
            self->progress = (struct progress){0};
        return !archive->is_damaged;
    }
    if (multiflow)
        return flow_lp_archive(multiflow->lp, archive);
    /* A run with another algorithm has no use for it. */
    return !self->is_chosen || (state->is_loaded = start(self, archive));
}

static void release(struct task *self) {
    struct state *state = self->state;
    multiflow_free(state->multiflow);
    annealer_free(state->rounder);
}

const struct method flow_method = {.name = "flow",
                                   .state_size = sizeof(struct state),
                                   .need = NEEDS_LIVE_ARCS,
                                   .needs_no_matrix = true,
                                   .next_work = next_work,
                                   .step = step,
                                   .publish = publish,
                                   .archive = archive,
                                   .release = release};

const struct method patterns_method = {.name = "patterns",
                                       .state_size = sizeof(struct state),
                                       .need = NEEDS_COMPLETION_BOUNDS,
                                       .next_work = next_work,
                                       .step = step,
                                       .publish = publish,
                                       .archive = archive,
                                       .release = release};
