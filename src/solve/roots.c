/* Roots take turns, so that a good route from one prunes the others and the least bound rises. A
 * crowd of them runs side by side, a thread for each, and starts each turn afresh. A few keep their
 * work between turns, and each has all threads. */
#include "solve/roots.h"

#include <math.h>

#define FIRST_TURN 1e5
#define CROWD_GROWTH 30.0 /* of turns, which keeps what a fresh start wastes small */
#define LEADER_SHARE 0.1  /* of a crowd's round, to improve the best route first */
enum { CROWD_FROM = 9 };

static bool is_open(const struct roots *roots, const struct root *root) {
    return root->bound < roots->incumbent->cost && !root->is_stuck;
}

static int count_open(const struct roots *roots) {
    int count = 0;
    for (int i = 0; i < roots->plan->root_count; i++)
        count += is_open(roots, &roots->list[i]);
    return count;
}

static cost_t least_bound(struct roots *roots, const struct root *except) {
    cost_t least = COST_INF;
    pthread_mutex_lock(&roots->lock);
    for (const struct root *root = roots->list; root < roots->list + roots->plan->root_count;
         root++)
        least = root == except ? least : cost_min(least, root->bound);
    pthread_mutex_unlock(&roots->lock);
    return least;
}

static void put_away(struct root *root) {
    policy_free(root->policy);
    arena_owner_free(root->task.form);
    root->policy = NULL;
    root->task.form = NULL;
}

/* A form of one vertex or none needs no search, and gets no policy. */
static bool set_up(struct roots *roots, struct root *root, struct team *team, struct error *error) {
    const struct plan *plan = roots->plan;
    struct limits *limits = roots->incumbent->limits;
    struct task *task = &root->task;
    int index = (int)(root - roots->list);
    *task = (struct task){.form = form_outline(plan, plan->roots[index],
                                               plan->roots_exclude ? index : 0, limits, error),
                          .incumbent = roots->incumbent,
                          .team = team,
                          .seed = roots->settings->seed,
                          .other_roots = least_bound(roots, root)};
    if (!task->form || task->form->length == 0)
        return task->form;
    if (!task_init(task))
        return fail_memory(error);
    if (task->form->length == 1)
        return true;
    task_raise(task, cost_max(root->bound - task->form->offset, 0), "presolve");
    return (root->policy = policy_create(task, roots->settings)) || fail_unfinished(error, limits);
}

static bool take_turn(struct roots *roots, struct root *root, struct team *team, work_t work) {
    struct task *task = &root->task;
    struct error error;
    error.code = PCBNB_OK;
    cost_t before = roots->incumbent->cost, bound = COST_INF;
    if (task->form) {
        task->other_roots = least_bound(roots, root);
        task_catch_up(task);
    } else if (!set_up(roots, root, team, &error)) {
        bound = root->bound;
    }
    if (root->policy) {
        root->is_stuck = !policy_run(root->policy, work);
        root->spent += work;
        bound = task_is_solved(task) ? COST_INF : task->bound + task->form->offset;
    }
    pthread_mutex_lock(&roots->lock);
    root->bound = bound;
    roots->leader =
        roots->incumbent->cost < before && root->policy && task->route_cost == task_cutoff(task)
            ? (int)(root - roots->list)
            : roots->leader;
    if (error.code != PCBNB_OK)
        fail(roots->error, error.code, "%s", error.message);
    pthread_mutex_unlock(&roots->lock);
    incumbent_raise(roots->incumbent, least_bound(roots, NULL), "root");
    return error.code == PCBNB_OK;
}

struct round {
    struct roots *roots;
    work_t work;
    atomic_int taken;
    atomic_bool has_failed;
};

static void take_turns(void *context, int worker) {
    struct round *round = context;
    struct roots *roots = round->roots;
    struct team *alone = team_create(roots->incumbent->limits->budget, 1);
    (void)worker;
    for (int i; alone && !round->has_failed && (i = round->taken++) < roots->plan->root_count;) {
        struct root *root = &roots->list[i];
        if (is_open(roots, root) && !limits_reached(roots->incumbent->limits) &&
            !take_turn(roots, root, alone, round->work))
            round->has_failed = true;
        put_away(root);
    }
    team_free(alone);
}

/* Threads do not help where each root's matrix would take much of the memory. */
static bool run_round(struct roots *roots, work_t work) {
    struct round round = {.roots = roots, .work = work};
    double n = roots->plan->problem->n,
           bytes = 4.0 * sizeof(cost_t) * n * n * team_size(roots->team);
    team_run_if(bytes < (double)budget_left(roots->incumbent->limits->budget), roots->team,
                take_turns, &round);
    return !round.has_failed && (round.taken > 0 || fail_memory(roots->error));
}

static bool thin_out_crowd(struct roots *roots) {
    work_t work = FIRST_TURN;
    for (int round = 0;
         count_open(roots) >= CROWD_FROM && !limits_reached(roots->incumbent->limits); round++) {
        struct root *leader = &roots->list[roots->leader];
        bool is_last = roots->settings->algorithm == ALGORITHM_HEURISTIC && round == 2;
        bool has_gone_on = !is_open(roots, leader) ||
                           take_turn(roots, leader, roots->team,
                                     is_last ? INFINITY : LEADER_SHARE * work * count_open(roots));
        put_away(leader);
        for (int i = 0; is_last && i < roots->plan->root_count; i++)
            roots->list[i].is_stuck = true;
        if (!has_gone_on || !run_round(roots, work))
            return false;
        work *= CROWD_GROWTH;
    }
    return true;
}

/* The one with the least bound, unless that would leave another far behind. */
static struct root *next_root(const struct roots *roots) {
    struct root *lowest = NULL, *idlest = NULL;
    for (struct root *root = roots->list; root < roots->list + roots->plan->root_count; root++) {
        if (!is_open(roots, root)) {
            put_away(root);
            continue;
        }
        lowest = !lowest || root->bound < lowest->bound ? root : lowest;
        idlest = !idlest || root->spent < idlest->spent ? root : idlest;
    }
    return lowest && lowest->spent > CROWD_GROWTH * idlest->spent ? idlest : lowest;
}

static bool search_few(struct roots *roots) {
    struct limits *limits = roots->incumbent->limits;
    for (struct root *root; !limits_reached(limits) && (root = next_root(roots));) {
        for (struct root *other = roots->list; other < roots->list + roots->plan->root_count;
             other++)
            if (other != root && budget_left(limits->budget) < limits->budget->limit / 4 * 3)
                put_away(other);
        work_t work = count_open(roots) == 1
                          ? INFINITY
                          : fmax(FIRST_TURN, root->spent * (root->policy ? 1 : 4));
        if (!take_turn(roots, root, roots->team, work))
            return false;
    }
    return true;
}

bool roots_search(struct roots *roots) {
    struct arena arena = {.budget = roots->incumbent->limits->budget};
    int count = roots->plan->root_count;
    if (!ALLOCATE(&arena, roots->list, count))
        return fail_memory(roots->error);
    roots->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    for (int i = 0; i < count; i++)
        roots->list[i].bound = roots->incumbent->result->bound;
    bool is_done = thin_out_crowd(roots) && search_few(roots);
    for (int i = 0; i < count; i++)
        put_away(&roots->list[i]);
    arena_release(&arena);
    return is_done;
}
