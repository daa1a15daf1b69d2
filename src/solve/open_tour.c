/* Builds and solves the one relaxation of all depots. */
#include "solve/depots.h"

#include "solve/inner.h"

#define MOST_MERGED 3000        /* vertices, since it needs a matrix */
#define FREE_FOR_OPEN_TOUR 0.75 /* of the memory must be free for that to go on */

struct open_tour {
    struct arena arena;
    struct subproblem_list *whole;
    problem_t problem; /* shares the whole's memory */
    cost_t least_arc;  /* that the path leaves out */
    bool is_merged;
    int *route;
    struct inner *path;
};

/* The last arc could be a fixed edge. */
static bool may_open(const struct subproblem_list *whole) {
    const problem_t *problem = whole->plan->problem;
    return problem->is_closed && problem->start == NONE && problem->start_cluster == NONE &&
           problem->end == NONE && problem->fixed_count == 0 && problem_route_length(problem) > 2;
}

/* Whether the depots are a cluster with one visit. */
static bool may_merge(const struct plan *plan) {
    const problem_t *problem = plan->problem;
    int cluster = plan->depots[0] == NONE ? NONE : problem->clusters.of[plan->depots[0]];
    bool fits = cluster != NONE && problem->clusters.visits[cluster] == 1 &&
                problem->fixed_count == 0 && problem->end == NONE && problem->n <= MOST_MERGED &&
                plan->depot_count == plan_cluster_size(plan, cluster);
    for (int i = 0; fits && i < plan->depot_count; i++)
        fits =
            problem->clusters.of[plan->depots[i]] == cluster && !problem->required[plan->depots[i]];
    return fits;
}

/* The depot of least weight gets the cheapest arc that any has, to each vertex and from each. */
static bool merge_depots(struct open_tour *tour) {
    const struct plan *plan = tour->whole->plan;
    const problem_t *whole = plan->problem;
    problem_t *problem = &tour->problem;
    int n = whole->n, start = problem->start = plan->depots[0];
    if (!ALLOCATE(&tour->arena, problem->matrix, cell(n, n, 0)) ||
        !ALLOCATE(&tour->arena, tour->route, n))
        return false;
    for (int i = 1; i < plan->depot_count; i++)
        if (problem_weight(whole, plan->depots[i]) < problem_weight(whole, start))
            start = problem->start = plan->depots[i];
    for (int u = 0; u < n; u++)
        for (int v = 0; v < n; v++)
            problem->matrix[cell(u, n, v)] = u == v ? COST_INF : problem_arc(whole, u, v);
    for (const int *depot = plan->depots; depot < plan->depots + plan->depot_count; depot++) {
        for (int v = 0; v < n; v++) {
            cost_t *out = &problem->matrix[cell(start, n, v)],
                   *in = &problem->matrix[cell(v, n, start)];
            *out = cost_min(*out, problem->matrix[cell(*depot, n, v)]);
            *in = cost_min(*in, problem->matrix[cell(v, n, *depot)]);
        }
    }
    problem->metric = NULL;
    return true;
}

static cost_t least_arc(const problem_t *problem) {
    cost_t least = problem->metric ? 0 : COST_RANGE;
    for (int u = 0; u < problem->n && !problem->metric; u++)
        for (int v = 0; v < problem->n; v++)
            least = u == v ? least : cost_min(least, problem_arc(problem, u, v));
    return least;
}

static void pass_bound_on(const pcbnb_result *state, void *user) {
    const struct open_tour *tour = user;
    incumbent_raise(tour->whole->incumbent, cost_add(state->bound, tour->least_arc), "depots");
}

struct open_tour *open_tour_create(struct subproblem_list *whole, bool wants_path) {
    struct limits *limits = whole->incumbent->limits;
    bool is_merged = may_merge(whole->plan);
    struct open_tour *tour = !whole->log && (is_merged || (wants_path && may_open(whole)))
                                 ? arena_owner(limits->budget, sizeof *tour)
                                 : NULL;
    if (!tour)
        return NULL;
    tour->whole = whole;
    tour->problem = *whole->plan->problem;
    if (!(tour->is_merged = is_merged)) {
        tour->problem.is_path = true;
        problem_settle_ends(&tour->problem);
        tour->least_arc = least_arc(&tour->problem);
    }
    struct inner_spec spec = {
        &tour->problem, limits, *whole->settings, .on_progress = {pass_bound_on, tour},
        .subproblem = {.team = whole->team, .pause = whole->pause, .other_bound = COST_INF}};
    if ((!is_merged || merge_depots(tour)) &&
        (tour->path = inner_create(spec, &(struct error){0})) && tour->path->scheduler)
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

static void lead_from_merged(const struct open_tour *tour) {
    struct subproblem_list *whole = tour->whole;
    const result_t *found = tour->path->incumbent.result;
    COPY(tour->route, found->route, found->length);
    for (int i = 0; i < whole->count; i++) {
        cost_t before = whole->incumbent->cost;
        tour->route[0] = whole->plan->depots[whole->entries[i].depot];
        incumbent_offer(whole->incumbent, tour->route, found->length, &(struct error){0});
        whole->leader = whole->incumbent->cost < before ? i : whole->leader;
    }
}

bool open_tour_run(struct open_tour *tour, work_t work) {
    struct subproblem_list *whole = tour->whole;
    struct inner *path = tour->path;
    const struct situation *own = &path->scheduler->now;
    cost_t before = path->incumbent.cost;
    bool can_go_on = true;
    for (work_t end = own->spent + work; can_go_on && own->spent < end;)
        can_go_on = scheduler_run(path->scheduler, tour->is_merged ? work : 1) &&
                    !subproblem_is_over(own->subproblem) &&
                    (tour->is_merged || awaits_root(own) ||
                     whole->settings->algorithm == ALGORITHM_HEURISTIC);
    if (path->limits.contradiction)
        return false;
    cost_t bound = cost_add(inner_bound(path), tour->least_arc);
    for (int i = 0; i < whole->count; i++)
        whole->entries[i].bound = cost_max(whole->entries[i].bound, bound);
    incumbent_raise(whole->incumbent, list_least_bound(whole, NULL), "depots");
    if (path->incumbent.cost < before)
        (tour->is_merged ? lead_from_merged : lead_from_path)(tour);
    return can_go_on && (double)budget_left(path->limits.budget) >
                            FREE_FOR_OPEN_TOUR * (double)path->limits.budget->limit;
}
