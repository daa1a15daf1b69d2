/* Runs the annealers on the team's threads. */
#include "heuristic/annealers.h"

#include "base/machine.h"
#include "base/tuning.h"

struct run {
    struct annealers *annealers;
    work_t work;
};

struct annealers *annealers_create(struct subproblem *subproblem) {
    struct annealers *annealers = arena_owner(subproblem->limits->budget, sizeof *annealers);
    int threads = team_size(subproblem->team);
    if (!annealers)
        return NULL;
    annealers->subproblem = subproblem;
    annealers->count = threads > 1 ? int_min(threads, machine_cpus()) : 1;
    if (!ALLOCATE(&annealers->arena, annealers->by_worker, annealers->count) ||
        !(annealers->model = tour_model_create(subproblem->form, subproblem->limits)) ||
        !(annealers->rounder = annealer_create(subproblem, annealers->model, threads)) ||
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
    for (int i = 0; annealers->by_worker && i < annealers->count; i++)
        arena_owner_free(annealers->by_worker[i]);
    arena_owner_free(annealers->rounder);
    tour_model_free(annealers->model);
    arena_owner_free(annealers);
}

/* False if this worker has no annealer. */
static bool anneal(struct annealers *annealers, int worker, work_t work) {
    if (worker >= annealers->count)
        return false;
    struct annealer **own = &annealers->by_worker[worker];
    if (*own || (*own = annealer_create(annealers->subproblem, annealers->model, worker)))
        annealer_run(*own, work);
    return *own;
}

/* Beside a job aside it looks up now and then, to help with that. */
static void only_anneal(void *context, int worker) {
    const struct run *run = context;
    struct subproblem *subproblem = run->annealers->subproblem;
    work_t left = run->work;
    team_leave_bound(subproblem->team);
    while (left > ANNEALING_BETWEEN_JOBS && team_has_job_aside(subproblem->team) &&
           !subproblem_is_over(subproblem)) {
        if (!team_help(subproblem->team, worker))
            anneal(run->annealers, worker, ANNEALING_BETWEEN_JOBS);
        left -= ANNEALING_BETWEEN_JOBS;
    }
    anneal(run->annealers, worker, left);
    team_join_bound(subproblem->team);
}

void annealers_run(struct annealers *annealers, work_t work, bool is_parallel) {
    team_run_if(is_parallel, annealers->subproblem->team, only_anneal,
                &(struct run){annealers, work});
}

static void help_or_anneal(void *context, int worker) {
    struct annealers *annealers = context;
    struct team *team = annealers->subproblem->team;
    team_leave_bound(team);
    while (team_has_job_aside(team) && !subproblem_is_over(annealers->subproblem) &&
           (team_help(team, worker) || anneal(annealers, worker, ANNEALING_BETWEEN_JOBS))) {
    }
    team_join_bound(team);
}

void annealers_run_beside(struct annealers *annealers) {
    team_run(annealers->subproblem->team, help_or_anneal, annealers);
    team_wait_aside(annealers->subproblem->team);
}
