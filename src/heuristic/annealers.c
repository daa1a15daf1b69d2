/* Runs the annealers on the team's threads. */
#include "heuristic/annealers.h"

#define FIRST_WORK 2e4         /* for each visit */
#define WORK_BETWEEN_LOOKS 5e4 /* for other jobs, so that an LP soon gets help to separate */

struct annealers *annealers_create(struct subproblem *subproblem) {
    struct annealers *annealers = arena_owner(subproblem->limits->budget, sizeof *annealers);
    if (!annealers)
        return NULL;
    annealers->subproblem = subproblem;
    if (!ALLOCATE(&annealers->arena, annealers->by_worker, team_size(subproblem->team)) ||
        !(annealers->model = tour_model_create(subproblem->form, subproblem->limits)) ||
        !(annealers->by_worker[0] = annealer_create(subproblem, annealers->model, 0))) {
        annealers_free(annealers);
        return NULL;
    }
    annealer_run(annealers->by_worker[0], 0);
    return annealers;
}

void annealers_free(struct annealers *annealers) {
    if (!annealers)
        return;
    for (int i = 0; annealers->by_worker && i < team_size(annealers->subproblem->team); i++)
        annealer_free(annealers->by_worker[i]);
    tour_model_free(annealers->model);
    arena_owner_free(annealers);
}

bool prepare_rounder(struct annealer **rounder, struct task *task) {
    return *rounder || (*rounder = annealer_create(&task->subproblem, task->annealers->model,
                                                   team_size(task->subproblem.team)));
}

struct run {
    struct annealers *annealers;
    const struct subproblem *view;
    _Atomic int64_t left; /* work */
};

static void anneal(void *context, int worker) {
    struct run *run = context;
    struct subproblem *subproblem = run->annealers->subproblem;
    struct annealer **own = &run->annealers->by_worker[worker];
    bool is_alone = team_size(subproblem->team) == 1;
    if (!*own && !(*own = annealer_create(subproblem, run->annealers->model, worker)))
        return;
    team_leave_bound(subproblem->team);
    do {
        team_help(subproblem->team);
        run->left -= (int64_t)annealer_run(*own, is_alone ? (work_t)run->left : WORK_BETWEEN_LOOKS);
    } while (run->left > 0 && !subproblem_must_yield(run->view));
    team_join_bound(subproblem->team);
}

static work_t next_work(const struct task *self, const struct form *form) {
    return growing(self, FIRST_WORK * form->length);
}

static struct step step(struct task *self, work_t work) {
    struct subproblem *subproblem = &self->subproblem;
    work_t left = work;
    do {
        work_t slice = subproblem->pause ? fmin(left, WORK_BETWEEN_PAUSES) : left;
        struct run run = {self->annealers, subproblem, (int64_t)slice};
        team_run_if(work > PARALLEL_STEP, subproblem->team, anneal, &run);
        pause_if_due(subproblem->pause);
        left -= slice - (work_t)run.left;
    } while (left >= 1 && !subproblem_must_yield(subproblem));
    return (struct step){.work = work - left};
}

const struct method heuristic_method = {
    .name = HEURISTIC_NAME, .next_work = next_work, .step = step};
