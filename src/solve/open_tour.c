/* Solves the path problem up to the end of its root LP. */
#include "solve/depots.h"

#include "solve/inner.h"

#define FREE_FOR_OPEN_TOUR 0.75 /* of the memory must be free for that to go on */

struct open_tour {
    struct arena arena;
    struct subproblem_list *whole;
    problem_t problem; /* shares the whole's memory */
    cost_t least_arc;
    struct inner *path;
};

/* The last arc could be a fixed edge. A proof has no rule for this. */
static bool applies(const struct subproblem_list *whole) {
    const problem_t *problem = whole->plan->problem;
    return problem->is_closed && problem->start == NONE && problem->start_cluster == NONE &&
           problem->end == NONE && problem->fixed_count == 0 && problem_route_length(problem) > 2 &&
           !whole->log;
}

static cost_t least_arc(const problem_t *problem) {
    cost_t least = problem->metric ? 0 : COST_RANGE;
    for (int u = 0; u < problem->n && !problem->metric; u++)
        for (int v = 0; v < problem->n; v++)
            least = u == v ? least : cost_min(least, problem_arc(problem, u, v));
    return least;
}

struct open_tour *open_tour_create(struct subproblem_list *whole) {
    struct limits *limits = whole->incumbent->limits;
    struct open_tour *tour = applies(whole) ? arena_owner(limits->budget, sizeof *tour) : NULL;
    if (!tour)
        return NULL;
    tour->whole = whole;
    tour->problem = *whole->plan->problem;
    tour->problem.is_path = true;
    problem_settle_ends(&tour->problem);
    tour->least_arc = least_arc(&tour->problem);
    struct inner_spec spec = {
        &tour->problem, limits, *whole->settings,
        .subproblem = {.team = whole->team, .pause = whole->pause, .other_bound = COST_INF}};
    if ((tour->path = inner_create(spec, &(struct error){0})) && tour->path->scheduler)
        return tour;
    open_tour_free(tour);
    return NULL;
}

void open_tour_free(struct open_tour *tour) {
    if (!tour)
        return;
    inner_free(tour->path);
    arena_owner_free(tour);
}

/* The first depot on the path has all its tours. */
static void lead_from_path(const struct open_tour *tour) {
    struct subproblem_list *whole = tour->whole;
    const result_t *path = tour->path->incumbent.result;
    struct error ignored = {0};
    if (path->length > 0)
        incumbent_offer(whole->incumbent, path->route, path->length, &ignored);
    for (int i = whole->count - 1; i >= 0; i--)
        for (int at = 0; at < path->length; at++)
            if (path->route[at] == whole->plan->depots[whole->entries[i].depot] &&
                entry_is_open(whole, &whole->entries[i]))
                whole->leader = i;
}

bool open_tour_run(struct open_tour *tour, work_t work) {
    struct subproblem_list *whole = tour->whole;
    struct inner *path = tour->path;
    const struct situation *own = &path->scheduler->now;
    cost_t before = path->incumbent.cost;
    bool can_go_on = true;
    for (work_t end = own->spent + work; can_go_on && own->spent < end;)
        can_go_on = scheduler_run(path->scheduler, 1) && !subproblem_is_over(own->subproblem) &&
                    (awaits_root(own) || whole->settings->algorithm == ALGORITHM_HEURISTIC);
    if (path->limits.contradiction)
        return false;
    cost_t bound = cost_add(inner_bound(path), tour->least_arc);
    for (int i = 0; i < whole->count; i++)
        whole->entries[i].bound = cost_max(whole->entries[i].bound, bound);
    incumbent_raise(whole->incumbent, list_least_bound(whole, NULL), "path");
    if (path->incumbent.cost < before)
        lead_from_path(tour);
    return can_go_on && (double)budget_left(path->limits.budget) >
                            FREE_FOR_OPEN_TOUR * (double)path->limits.budget->limit;
}
