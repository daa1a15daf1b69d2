/* Consecutive stages meet in one arc, so a route is a shortest path through their ends.
 *
 * A cycle first solves each stage once, with estimates for the prices of its entries. Whatever
 * those are, a path from an entry costs at least the optimum less that entry's price. That bounds
 * the rest of a route from each entry. Then it goes forward, with the true cost of reaching each
 * entry, and solves the stage for each exit. If all solves finish, that gives the optimum. If not,
 * their bounds hold all the same, and the next cycle gives them more work. */
#include "bound/noon_bean.h"
#include "solve/inner.h"

#define FIRST_SOLVE 1e6 /* work, for each vertex of a stage */
#define LAST_SOLVE 1e12
#define CYCLE_GROWTH 8.0

struct stage {
    int first_slot, end_slot, first, end; /* the last two are vertices */
    cost_t optimum;                       /* at least, with the estimates */
};

/* All costs are the form's, and COST_INF where a route cannot enter or leave a stage. */
struct stage_vertex {
    cost_t estimate, ahead; /* as an entry: its price at first, and a bound on the rest from it */
    cost_t onward;          /* as an exit: the cheapest arc on, less its head's estimate */
    cost_t entered, left;   /* bounds on a route up to it, as an entry and as an exit */
    cost_t path_cost;       /* of the best known route up to it, as an exit */
    int from;               /* as an entry: the exit on the best known way to it */
    int *path;              /* through its stage, on that route */
};

struct stages {
    struct arena arena;
    struct subproblem *whole;
    const struct settings *settings;
    struct stage *list; /* the depot is the first */
    struct stage_vertex *vertices;
    int count, next; /* 0 before the estimates */
    int *route;
    work_t allowance; /* for each vertex */
    _Atomic int64_t work;
    cost_t bound;
};

static bool is_end(const struct form *form, const struct stage *stage, int v, bool is_exit) {
    int slot = form->slot_of[v];
    int other =
        bits_next((is_exit ? form_after : form_before)(form, slot), form->words, stage->first_slot);
    return other < 0 || other >= stage->end_slot;
}

static const struct stage *stage_after(const struct stages *stages, const struct stage *stage) {
    return stage + 1 < stages->list + stages->count ? stage + 1 : stages->list;
}

/* From an exit of a stage to an entry of the next. */
static cost_t link_cost(const struct stages *stages, const struct stage *stage, int u, int v) {
    const struct form *form = stages->whole->form;
    return is_end(form, stage, u, true) && is_end(form, stage_after(stages, stage), v, false)
               ? form_arc_cost(form, u, v)
               : COST_INF;
}

/* The stage as a tour from a dummy, whose arcs are the prices. With no `exit`, those are the
 * estimates. Returns what is taken off them. */
static cost_t fill_costs(const struct stages *stages, const struct stage *stage, int exit,
                         cost_t *costs, int *cluster_of) {
    const struct form *form = stages->whole->form;
    int n = stage->end - stage->first + 1;
    cost_t least[2] = {COST_INF, COST_INF};
    for (int i = 1, u = stage->first; i < n; i++, u++) {
        const struct stage_vertex *vertex = &stages->vertices[u];
        cluster_of[i] = form->slot_of[u] - stage->first_slot + 1;
        least[0] = cost_min(least[0], costs[i] = exit == NONE ? vertex->estimate : vertex->entered);
        least[1] = cost_min(least[1], costs[cell(i, n, 0)] = exit == NONE ? vertex->onward
                                                             : u == exit  ? 0
                                                                          : COST_INF);
        for (int j = 1, v = stage->first; j < n; j++, v++)
            costs[cell(i, n, j)] =
                form->slot_of[u] == form->slot_of[v] ? COST_INF : form_arc_cost(form, u, v);
    }
    for (int i = 1; i < n && cost_max(least[0], least[1]) < COST_INF; i++) {
        costs[i] = cost_add(costs[i], -least[0]);
        costs[cell(i, n, 0)] = cost_add(costs[cell(i, n, 0)], -least[1]);
    }
    return cost_add(least[0], least[1]);
}

static bool copy_order(problem_t *problem, const struct form *form, const struct stage *stage) {
    for (int a = stage->first_slot; a < stage->end_slot; a++)
        FOR_EACH_BIT (b, form_just_after(form, a), form->words)
            if (b < stage->end_slot &&
                !clustering_add_order(&problem->clusters, problem, a - stage->first_slot + 1,
                                      b - stage->first_slot + 1))
                return false;
    return true;
}

static void take_path(struct stages *stages, const struct stage *stage, int exit,
                      const result_t *result) {
    struct stage_vertex *vertex = &stages->vertices[exit];
    int entry = result->route[1] + stage->first - 1, from = stages->vertices[entry].from;
    if (from == NONE)
        return;
    vertex->path_cost = stages->vertices[from].path_cost;
    for (int i = 1; i < result->length; i++) {
        vertex->path[i - 1] = result->route[i] + stage->first - 1;
        vertex->path_cost = cost_add(vertex->path_cost,
                                     form_arc_cost(stages->whole->form, from, vertex->path[i - 1]));
        from = vertex->path[i - 1];
    }
}

/* Returns a bound on the paths through the stage, with the prices of their ends. It is on one
 * thread, since there are many to solve. */
static cost_t solve_stage(struct stages *stages, const struct stage *stage, int exit) {
    struct limits *limits = stages->whole->limits;
    struct arena arena = {.budget = limits->budget};
    struct error error = {0};
    int n = stage->end - stage->first + 1, *cluster_of;
    cost_t *costs, offset = -COST_INF, bound = 0;
    problem_t *problem = problem_create(0);
    struct team *team = team_create(limits->budget, 1);
    struct inner *inner = NULL;
    if (problem && team && ALLOCATE(&arena, costs, cell(n, n, 0)) &&
        ALLOCATE(&arena, cluster_of, n) &&
        (offset = fill_costs(stages, stage, exit, costs, cluster_of)) < COST_INF) {
        problem->arena.budget = limits->budget;
        struct gtsp gtsp = {n, stage->end_slot - stage->first_slot + 1, costs, cluster_of};
        if (problem_from_gtsp(problem, &gtsp, &error) &&
            copy_order(problem, stages->whole->form, stage))
            inner = inner_create(
                (struct inner_spec){problem, limits, *stages->settings,
                                    .subproblem = {.team = team, .other_bound = COST_INF}},
                &error);
    }
    if (inner && inner->scheduler) {
        inner->scheduler->now.tasks[STAGES].is_chosen = false;
        scheduler_run(inner->scheduler, stages->allowance * n);
        stages->work += (int64_t)(inner->scheduler->now.spent + 100.0 * n * n);
        bound = cost_max(inner_bound(inner), 0);
        for (int i = 1; exit == NONE && i < inner->incumbent.result->length; i++)
            stages->route[stage->first_slot + i - 1] =
                inner->incumbent.result->route[i] + stage->first - 1;
        if (exit != NONE && inner->incumbent.cost < COST_INF)
            take_path(stages, stage, exit, inner->incumbent.result);
    }
    inner_free(inner);
    team_free(team);
    problem_free(problem);
    arena_release(&arena);
    return offset == -COST_INF ? offset : cost_add(offset, bound);
}

/* Half of the cheapest arc in, so that the exits before it have their part. */
static void estimate_entries(struct stages *stages, const struct stage *before) {
    const struct stage *stage = stage_after(stages, before);
    struct stage_vertex *vertices = stages->vertices;
    for (int v = stage->first; v < stage->end; v++) {
        cost_t least = COST_INF;
        for (int u = before->first; u < before->end; u++)
            least = cost_min(least, link_cost(stages, before, u, v));
        vertices[v].estimate = least == COST_INF || before == stages->list ? least
                               : v == 0                                    ? 0
                                                                           : least / 2;
    }
    for (int u = before->first; u < before->end; u++) {
        vertices[u].onward = COST_INF;
        for (int v = stage->first; v < stage->end; v++)
            if (link_cost(stages, before, u, v) < COST_INF)
                vertices[u].onward = cost_min(vertices[u].onward, link_cost(stages, before, u, v) -
                                                                      vertices[v].estimate);
    }
}

static void solve_with_estimates(void *context, int item, int worker) {
    struct stages *stages = context;
    (void)worker;
    stages->list[item + 1].optimum =
        cost_max(solve_stage(stages, &stages->list[item + 1], NONE), 0);
}

static void bound_the_rest(struct stages *stages) {
    struct stage_vertex *vertices = stages->vertices;
    for (int s = 0; s < stages->count; s++)
        estimate_entries(stages, &stages->list[s]);
    team_for(stages->whole->team, stages->count - 1, solve_with_estimates, stages);
    subproblem_offer(stages->whole, stages->route, NULL);
    cost_t rest = 0;
    for (const struct stage *stage = stages->list + stages->count - 1; stage > stages->list;
         stage--) {
        rest = cost_add(rest, stage->optimum);
        for (int v = stage->first; v < stage->end; v++)
            vertices[v].ahead =
                vertices[v].estimate == COST_INF ? COST_INF : cost_add(rest, -vertices[v].estimate);
    }
    vertices[0].ahead = vertices[0].left = vertices[0].path_cost = 0;
}

/* Writes the route to an exit over the start of the one at hand. */
static void offer_route(struct stages *stages, const struct stage *stage, int exit) {
    for (; stage > stages->list; stage--) {
        const int *path = stages->vertices[exit].path;
        COPY(stages->route + stage->first_slot, path, stage->end_slot - stage->first_slot);
        exit = stages->vertices[path[0]].from;
    }
    subproblem_offer(stages->whole, stages->route, NULL);
}

/* Prices the entries of the next stage, and draws the conclusions. */
static void cross(struct stages *stages, const struct stage *stage) {
    const struct stage *next = stage_after(stages, stage);
    struct stage_vertex *vertices = stages->vertices;
    cost_t bound = COST_INF;
    for (int v = next->first; v < next->end; v++) {
        cost_t known = vertices[v].entered = COST_INF;
        vertices[v].from = NONE;
        for (int u = stage->first; u < stage->end; u++) {
            cost_t link = link_cost(stages, stage, u, v);
            vertices[v].entered = cost_min(vertices[v].entered, cost_add(vertices[u].left, link));
            vertices[v].from = cost_add(vertices[u].path_cost, link) < known ? u : vertices[v].from;
            known = cost_min(known, cost_add(vertices[u].path_cost, link));
        }
        bound = cost_min(bound, cost_add(vertices[v].entered, vertices[v].ahead));
    }
    int entry = next == stages->list ? 0
                : subproblem_best(stages->whole, stages->route) < COST_INF
                    ? stages->route[next->first_slot]
                    : NONE;
    if (entry != NONE && vertices[entry].from != NONE)
        offer_route(stages, stage, vertices[entry].from);
    subproblem_raise(stages->whole, stages->bound = cost_max(stages->bound, bound), "stages");
}

static void solve_for_exit(void *context, int item, int worker) {
    struct stages *stages = context;
    const struct stage *stage = &stages->list[stages->next];
    int exit = stage->first + item;
    struct stage_vertex *vertex = &stages->vertices[exit];
    (void)worker;
    vertex->path_cost = COST_INF;
    vertex->left =
        vertex->onward == COST_INF ? COST_INF : cost_max(solve_stage(stages, stage, exit), 0);
}

static bool start(struct task *self) {
    struct stages *stages = self->state;
    const struct form *form = &self->form;
    *stages = (struct stages){{.budget = self->subproblem.limits->budget},
                              &self->subproblem,
                              self->settings,
                              .allowance = FIRST_SOLVE};
    if (!ALLOCATE(&stages->arena, stages->list, form->slots) ||
        !ALLOCATE(&stages->arena, stages->vertices, form->n) ||
        !ALLOCATE(&stages->arena, stages->route, form->length))
        return false;
    for (int first = 0, end = 1; first < form->slots;
         first = end, end = form_stage_end(form, first, SMALLEST_STAGE)) {
        stages->list[stages->count++] =
            (struct stage){first, end, form->first_vertex[first], form->first_vertex[end], 0};
        for (int v = form->first_vertex[first]; v < form->first_vertex[end]; v++)
            ALLOCATE(&stages->arena, stages->vertices[v].path, end - first);
    }
    return !stages->arena.failed;
}

static work_t next_work(const struct task *self, const struct form *form) {
    return growing(self, FIRST_SOLVE / 10 * form->n);
}

static struct step step(struct task *self, work_t work) {
    struct stages *stages = self->state;
    if (!stages->whole && !start(self))
        return (struct step){.is_last = true};
    stages->work = 0;
    do {
        const struct stage *stage = &stages->list[stages->next];
        if (stages->next == 0)
            bound_the_rest(stages);
        else
            team_for(stages->whole->team, stage->end - stage->first, solve_for_exit, stages);
        cross(stages, stage);
        stages->next = (stages->next + 1) % stages->count;
        stages->allowance *= stages->next == 0 ? CYCLE_GROWTH : 1;
        stages->work += 100 * (int64_t)self->form.n;
        pause_if_due(stages->whole->pause);
    } while ((work_t)stages->work < work && !subproblem_must_yield(stages->whole));
    return (struct step){.work = (work_t)stages->work,
                         .bound = cost_min(stages->bound, subproblem_cutoff(stages->whole)),
                         .is_last = stages->allowance > LAST_SOLVE};
}

static void release(struct task *self) {
    arena_release(&((struct stages *)self->state)->arena);
}

const struct method stages_method = {.name = "stages",
                                     .state_size = sizeof(struct stages),
                                     .next_work = next_work,
                                     .step = step,
                                     .release = release};
