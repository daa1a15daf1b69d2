/* The annealers of one subproblem: one for each thread, and one to repair the routes that other
 * methods suggest. */
#ifndef HEURISTIC_ANNEALERS_H
#define HEURISTIC_ANNEALERS_H

#include "heuristic/anneal.h"

struct annealers {
    struct arena arena;
    struct subproblem *subproblem;
    struct tour_model *model;
    struct annealer **by_worker;
    int count; /* no more than there are processors, so as not to starve the LP */
    struct annealer *rounder;
};

/* It builds a first route. NULL at a limit. */
struct annealers *annealers_create(struct subproblem *subproblem);
void annealers_free(struct annealers *annealers);

/* Each does about that much work. Unless it is parallel, only the first does. If the team has a job
 * aside, they help with that too, and end with it. */
void annealers_run(struct annealers *annealers, work_t work, bool is_parallel);

/* Anneals until the team's job aside has ended, and joins the jobs that it shares. */
void annealers_run_beside(struct annealers *annealers);

#endif
