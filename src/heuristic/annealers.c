/* Runs the annealers on the team's threads. */
#include "heuristic/annealers.h"

#include "base/machine.h"
#include "base/tuning.h"
#include <math.h>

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

static void only_anneal(void *context, int worker) {
    const struct run *run = context;
    team_leave_bound(run->annealers->subproblem->team);
    anneal(run->annealers, worker, run->work);
    team_join_bound(run->annealers->subproblem->team);
}

/* It never keeps the job aside waiting. */
static void help_or_anneal(void *context, int worker) {
    const struct run *run = context;
    const struct subproblem *subproblem = run->annealers->subproblem;
    team_leave_bound(subproblem->team);
    work_t left = run->work;
    while (left > 0 && team_has_job_aside(subproblem->team) && !subproblem_is_over(subproblem)) {
        if (!team_help(subproblem->team, worker) &&
            !anneal(run->annealers, worker, ANNEALING_BETWEEN_JOBS))
            break;
        left -= ANNEALING_BETWEEN_JOBS;
    }
    team_join_bound(subproblem->team);
}

void annealers_run(struct annealers *annealers, work_t work, bool is_parallel) {
    struct team *team = annealers->subproblem->team;
    team_run_if(is_parallel, team, team_has_job_aside(team) ? help_or_anneal : only_anneal,
                &(struct run){annealers, work});
}

void annealers_run_beside(struct annealers *annealers) {
    team_run(annealers->subproblem->team, help_or_anneal, &(struct run){annealers, INFINITY});
    team_wait_aside(annealers->subproblem->team);
}
