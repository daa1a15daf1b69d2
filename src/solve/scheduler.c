/* The loop over the tasks. Its functions hold the lock, and let go of it only to call a method. */
#include "solve/scheduler.h"

#include "bound/cheapest_arcs.h"
#include "heuristic/annealers.h"

#define SMALL_MATRIX 1200   /* vertices. It takes 10 ms, and makes the heuristic quicker. */
#define MATRIX_WORK 8       /* for each arc */
#define MOST_AHEAD 4        /* times the serial tasks' turn, for each spare thread; or it sleeps */
#define LEAST_DOUBLINGS 0.3 /* that a step counts as, since a short one says little */

/* A jump from no bound says nothing of what is still to be had. */
static void record_step(struct progress *progress, struct step step, cost_t cutoff,
                        bool has_found) {
    progress->spent += step.work;
    progress->unfinished += step.work;
    if (has_found || progress->spent_at_route == 0)
        progress->spent_at_route = progress->spent;
    if (step.is_unfinished)
        return;
    double doublings =
               fmax(log2(1 + progress->unfinished / (progress->spent - progress->unfinished + 1)),
                    LEAST_DOUBLINGS),
           gap = fmax((double)(cutoff - step.bound), 1),
           rise = progress->steps > 0 ? ((double)(step.bound - progress->bound) -
                                         (double)(step.base - progress->base)) /
                                            doublings
                                      : 0,
           gain = fmin(fmax(rise, 0), gap);
    progress->gain = progress->steps < 2 ? gain : (progress->gain + gain) / 2;
    progress->last_gain = fmax(fmin(fabs(rise), gap), progress->last_gain / 8);
    progress->bound = step.bound;
    progress->base = step.base;
    progress->unfinished = 0;
    progress->steps++;
    progress->is_erratic = step.is_erratic;
    progress->is_done = step.is_last;
}

static void count_step(struct subproblem *subproblem, const char *name, double seconds) {
    struct statistics *statistics = incumbent_lock_statistics(subproblem->incumbent);
    tally_add(statistics->methods, (struct tally){name, .seconds = seconds});
    if (subproblem_is_solved(subproblem)) {
        subproblem->closer = subproblem->closer ? subproblem->closer : name;
        statistics->proved_by = subproblem->closer;
    }
    incumbent_unlock_statistics(subproblem->incumbent);
}

static void publish(struct scheduler *scheduler, enum input_need need) {
    for (enum method_id id = 0; id < METHOD_COUNT && need > NEEDS_COSTS; id++) {
        const struct task_record *record = &scheduler->records[id];
        if (!methods[id]->publish || !record->has_view || record->is_busy ||
            subproblem_is_over(scheduler->now.subproblem) || !view_open(scheduler, id))
            continue;
        pthread_mutex_unlock(&scheduler->lock);
        methods[id]->publish(&scheduler->now.tasks[id], need);
        pthread_mutex_lock(&scheduler->lock);
        view_close(scheduler, id);
    }
}

/* For a task whose view is open. */
static struct step take_step(struct scheduler *scheduler, enum method_id id) {
    struct subproblem *subproblem = scheduler->now.subproblem;
    struct task *task = &scheduler->now.tasks[id];
    struct task_record *record = &scheduler->records[id];
    cost_t cutoff = subproblem_cutoff(subproblem);
    record->since = clock_seconds();
    pthread_mutex_unlock(&scheduler->lock);
    struct step step = task->method->step(task, record->work);
    double seconds = clock_seconds() - record->since;
    count_step(subproblem, task->method->name, seconds);
    pthread_mutex_lock(&scheduler->lock);
    record->since = 0;
    scheduler->now.spent += step.work;
    view_close(scheduler, id);
    /* Without the charge, a step that is longer than each run would always be next. */
    if (limits_reached(subproblem->limits))
        task->progress.spent += WORK_PER_SECOND * seconds;
    else
        record_step(&task->progress, step, subproblem_cutoff(subproblem),
                    subproblem_cutoff(subproblem) < cutoff);
    return step;
}

/* False if another runner has taken the task meanwhile, or with no memory. */
static bool begin_step(struct scheduler *scheduler, enum method_id id) {
    int steps = scheduler->now.tasks[id].progress.steps;
    publish(scheduler, methods[id]->need);
    if (scheduler->records[id].is_busy || scheduler->now.tasks[id].progress.steps != steps)
        return false;
    scheduler->now.tasks[id].progress.is_done |= !view_open(scheduler, id);
    return scheduler->records[id].is_busy;
}

static void plan_steps(struct scheduler *scheduler) {
    struct situation *now = &scheduler->now;
    const struct form *form = now->subproblem->form;
    for (enum method_id id = 0; id < METHOD_COUNT; id++) {
        struct task *task = &now->tasks[id];
        struct task_record *record = &scheduler->records[id];
        if (!record->is_busy) {
            record->work = task_is_open(task) ? task->method->next_work(task, form) : 0;
            task->is_idle = record->work == 0 && form->cost;
        }
    }
    for (enum method_id id = 0; id < METHOD_COUNT; id++) {
        struct task_record *record = &scheduler->records[id];
        record->turn = record->work > 0 ? strategy_turn(now, id, record->work) : INFINITY;
        if (id == BRANCH_AND_CUT && !record->is_busy)
            record->work = fmin(record->work, scheduler->longest_step);
    }
}

/* The task with the least turn, of those that are not in the set. The heuristic never waits. */
static enum method_id furthest_behind(const struct scheduler *scheduler, unsigned except) {
    enum method_id best = HEURISTIC;
    for (enum method_id id = 0; id < METHOD_COUNT; id++)
        if (!(except >> id & 1) && scheduler->records[id].turn < scheduler->records[best].turn)
            best = id;
    return best;
}

/* Tasks that run at once must not take each other's memory. */
static bool may_overlap(const struct scheduler *scheduler) {
    const struct subproblem *subproblem = scheduler->now.subproblem;
    return budget_is_ample(subproblem->limits->budget) && !subproblem_is_over(subproblem) &&
           scheduler->now.spent < scheduler->allowance;
}

static bool wants_thread(const struct scheduler *scheduler, enum method_id id) {
    return methods[id]->is_serial && scheduler->records[id].work > PARALLEL_STEP &&
           scheduler->records[id].turn < strategy_matrix_turn(&scheduler->now);
}

/* The set of the serial tasks that should have a thread besides the caller's. */
static unsigned due_for_threads(const struct scheduler *scheduler) {
    unsigned due = 0;
    for (int left = team_size(scheduler->now.subproblem->team); left > 1 && may_overlap(scheduler);
         left--)
        if (wants_thread(scheduler, furthest_behind(scheduler, due)))
            due |= 1U << furthest_behind(scheduler, due);
    return due;
}

/* A serial task keeps its thread for as long as it is due. */
static void run_serial(void *context, int worker) {
    struct task_record *record = context;
    struct scheduler *scheduler = record->scheduler;
    enum method_id id = (enum method_id)(record - scheduler->records);
    (void)worker;
    pthread_mutex_lock(&scheduler->lock);
    for (bool goes_on = true; goes_on;) {
        take_step(scheduler, id);
        plan_steps(scheduler);
        goes_on = due_for_threads(scheduler) >> id & 1 && begin_step(scheduler, id);
        scheduler->has_news = true;
        team_wake(scheduler->now.subproblem->team);
    }
    scheduler->runners--;
    pthread_cond_broadcast(&scheduler->changed);
    pthread_mutex_unlock(&scheduler->lock);
}

/* False if it has begun none. Otherwise the plan may be out of date. */
static bool spawn_serial(struct scheduler *scheduler) {
    struct team *team = scheduler->now.subproblem->team;
    unsigned due = due_for_threads(scheduler);
    for (enum method_id id = 0; id < METHOD_COUNT && scheduler->runners < team_size(team); id++) {
        if (!(due >> id & 1) || scheduler->records[id].is_busy)
            continue;
        if (!begin_step(scheduler, id))
            return true;
        if (team_spawn(team, run_serial, &scheduler->records[id]))
            scheduler->runners++;
        else
            take_step(scheduler, id);
        return true;
    }
    return false;
}

/* A serial step does not yield, so one that is out of its turn must not outlast those beside it.
 * Short of memory, only the heuristic runs beside them. METHOD_COUNT if none is worth running. */
static enum method_id next_for_caller(const struct scheduler *scheduler) {
    const struct task_record *records = scheduler->records;
    double longest = 0, due = INFINITY;
    unsigned except = 0;
    for (enum method_id id = 0; id < METHOD_COUNT; id++) {
        longest = records[id].is_busy ? fmax(longest, records[id].work) : longest;
        due = records[id].is_busy ? fmin(due, records[id].turn) : due;
    }
    for (enum method_id id = 0; id < METHOD_COUNT && scheduler->runners > 1; id++)
        if (records[id].is_busy || !may_overlap(scheduler) ||
            (methods[id]->is_serial && records[id].turn > due && records[id].work > longest))
            except |= 1U << id;
    enum method_id next = furthest_behind(scheduler, except);
    int spare = team_size(scheduler->now.subproblem->team) - scheduler->runners + 1;
    return records[next].turn > MOST_AHEAD * spare * due ? METHOD_COUNT : next;
}

static void build_matrix(struct situation *now) {
    struct subproblem *subproblem = now->subproblem;
    form_fill(subproblem->form, subproblem->limits, subproblem->team);
    now->wants_matrix = limits_reached(subproblem->limits);
    now->spent += MATRIX_WORK * matrix_cells(subproblem->form);
}

/* The last runner to come makes the call for all. */
static void pause_runners(struct scheduler *scheduler) {
    uint64_t pauses = scheduler->pauses;
    scheduler->paused_runners++;
    team_wake(scheduler->now.subproblem->team);
    while (scheduler->pauses == pauses && scheduler->paused_runners < scheduler->runners)
        pthread_cond_wait(&scheduler->changed, &scheduler->lock);
    if (scheduler->pauses != pauses)
        return;
    pause_if_due(scheduler->pause.outer);
    scheduler->paused_runners = 0;
    scheduler->pauses++;
    pthread_cond_broadcast(&scheduler->changed);
}

static bool should_wake(void *context) {
    const struct scheduler *scheduler = context;
    return scheduler->has_news || scheduler->paused_runners > 0;
}

static void run_next(struct scheduler *scheduler) {
    scheduler->has_news = false;
    plan_steps(scheduler);
    if (spawn_serial(scheduler))
        return;
    enum method_id id = next_for_caller(scheduler);
    if (id == METHOD_COUNT) {
        pthread_mutex_unlock(&scheduler->lock);
        team_wait(scheduler->now.subproblem->team, should_wake, scheduler);
        pthread_mutex_lock(&scheduler->lock);
    } else if (scheduler->runners == 1 &&
               scheduler->records[id].turn > strategy_matrix_turn(&scheduler->now)) {
        build_matrix(&scheduler->now);
    } else if (begin_step(scheduler, id)) {
        take_step(scheduler, id);
    }
}

static void attend(void *context) {
    struct scheduler *scheduler = context;
    pthread_mutex_lock(&scheduler->lock);
    pause_runners(scheduler);
    pthread_mutex_unlock(&scheduler->lock);
}

bool scheduler_run(struct scheduler *scheduler, work_t work) {
    struct situation *now = &scheduler->now;
    bool can_go_on = true;
    pthread_mutex_lock(&scheduler->lock);
    scheduler->allowance = now->spent + work;
    while (!subproblem_is_over(now->subproblem) &&
           (scheduler->runners > 1 ||
            (now->spent < scheduler->allowance && (can_go_on = strategy_can_go_on(now))))) {
        run_next(scheduler);
        if (now->subproblem->has_news && *now->subproblem->has_news)
            scheduler->allowance = now->spent;
        if (pause_is_due(scheduler->pause.outer))
            pause_runners(scheduler);
    }
    /* The others may be waiting for this runner in a pause. */
    scheduler->runners--;
    pthread_cond_broadcast(&scheduler->changed);
    while (scheduler->runners > 0)
        pthread_cond_wait(&scheduler->changed, &scheduler->lock);
    scheduler->runners = 1;
    pthread_mutex_unlock(&scheduler->lock);
    return can_go_on;
}

struct step scheduler_step(struct scheduler *scheduler, enum method_id id, work_t work) {
    pthread_mutex_lock(&scheduler->lock);
    scheduler->records[id].work = work;
    struct step step =
        begin_step(scheduler, id) ? take_step(scheduler, id) : (struct step){.is_last = true};
    pthread_mutex_unlock(&scheduler->lock);
    return step;
}

struct completion_bounds scheduler_bounds(struct scheduler *scheduler) {
    const struct situation *now = &scheduler->now;
    pthread_mutex_lock(&scheduler->lock);
    publish(scheduler, NEEDS_COMPLETION_BOUNDS);
    pthread_mutex_unlock(&scheduler->lock);
    return (struct completion_bounds){now->settings->bound, now->latest.dual,
                                      .subset = now->latest.subset};
}

static bool create_tasks(struct scheduler *scheduler) {
    struct situation *now = &scheduler->now;
    for (enum method_id id = 0; id < METHOD_COUNT; id++) {
        struct task *task = &now->tasks[id];
        if (!(task->state = arena_alloc(&scheduler->arena, 1, methods[id]->state_size + 1)))
            return false;
        task->method = methods[id];
        task->settings = now->settings;
        task->annealers = scheduler->annealers;
        scheduler->records[id].scheduler = scheduler;
    }
    return true;
}

struct scheduler *scheduler_create(struct subproblem *subproblem, const struct settings *settings) {
    struct form *form = subproblem->form;
    struct scheduler *scheduler = arena_owner(subproblem->limits->budget, sizeof *scheduler);
    if (!scheduler)
        return NULL;
    scheduler->now.subproblem = subproblem;
    scheduler->now.settings = settings;
    scheduler->longest_step = INFINITY;
    scheduler->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    scheduler->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    scheduler->runners = 1;
    scheduler->pause =
        (struct pause){.attend = attend, .context = scheduler, .outer = subproblem->pause};
    if ((form->n <= SMALL_MATRIX && !form_fill(form, subproblem->limits, subproblem->team)) ||
        !(scheduler->annealers = annealers_create(subproblem)) || !create_tasks(scheduler)) {
        scheduler_free(scheduler);
        return NULL;
    }
    if (form->cost) {
        subproblem_raise(subproblem, cheapest_arcs_bound(subproblem), "presolve");
        subproblem_raise(subproblem, spanning_tree_bound(subproblem), "presolve");
    }
    strategy_choose(&scheduler->now, strategy_lp_use(settings, form));
    return scheduler;
}

void scheduler_free(struct scheduler *scheduler) {
    if (!scheduler)
        return;
    snapshots_release(&scheduler->now.latest);
    for (int id = METHOD_COUNT - 1; id >= 0; id--)
        if (scheduler->records[id].has_view && methods[id]->release)
            methods[id]->release(&scheduler->now.tasks[id]);
    annealers_free(scheduler->annealers);
    arena_owner_free(scheduler);
}
