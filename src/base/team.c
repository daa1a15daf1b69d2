/* A pool of threads, and a list of the jobs that they may join. */
#include "base/team.h"

#include "base/limits.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>

/* A depth-first search needs a small frame for each vertex of the route. */
enum { STACK_BYTES = 8 * 1024 * 1024, SPINS_BEFORE_YIELD = 2000, BATCHES_PER_WORKER = 8 };

struct job {
    team_job *run;
    void *context;
    bool is_urgent;
    int joined, active; /* workers besides the first */
    struct job *older;  /* in the list of those that are open */
};

struct member {
    struct team *team;
    pthread_t thread;
    struct job own; /* that was spawned for it */
    bool is_busy;
};

struct team {
    struct arena arena;
    struct member *members;
    int size, started; /* threads besides the caller's */
    bool has_started, is_ending;
    pthread_mutex_t lock;
    pthread_cond_t job_posted, job_done;
    struct job *newest;
    atomic_int urgent_jobs;

    int on_bound; /* threads */
    double parallel_since, parallel_seconds;
};

struct team *team_create(struct budget *budget, int size) {
    struct team *team = arena_owner(budget, sizeof *team);
    if (!team)
        return NULL;
    team->size = size;
    team->on_bound = 1;
    team->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    team->job_posted = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    team->job_done = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    ALLOCATE(&team->arena, team->members, size);
    return arena_owner_checked(team);
}

int team_size(const struct team *team) {
    return team->size;
}

/* These are called with the lock, up to team_run_if. */

static void count_on_bound(struct team *team, int change) {
    team->on_bound += change;
    if (change > 0 && team->on_bound == 2)
        team->parallel_since = clock_seconds();
    else if (change < 0 && team->on_bound == 1)
        team->parallel_seconds += clock_seconds() - team->parallel_since;
}

static void close_job(struct team *team, const struct job *job) {
    struct job **link = &team->newest;
    while (*link && *link != job)
        link = &(*link)->older;
    if (*link) {
        *link = job->older;
        team->urgent_jobs -= job->is_urgent;
    }
}

static void serve_job(struct team *team, struct job *job) {
    int worker = ++job->joined;
    job->active++;
    if (worker == team->size - 1)
        close_job(team, job);
    count_on_bound(team, 1);
    pthread_mutex_unlock(&team->lock);
    job->run(job->context, worker);
    pthread_mutex_lock(&team->lock);
    count_on_bound(team, -1);
    close_job(team, job);
    if (--job->active == 0)
        pthread_cond_broadcast(&team->job_done);
}

/* Or NULL. */
static struct job *urgent_job(const struct team *team) {
    struct job *job = team->newest;
    while (job && !job->is_urgent)
        job = job->older;
    return job;
}

static void *serve(void *argument) {
    struct member *member = argument;
    struct team *team = member->team;
    pthread_mutex_lock(&team->lock);
    while (!team->is_ending) {
        struct job *job = member->own.run         ? &member->own
                          : team->urgent_jobs > 0 ? urgent_job(team)
                                                  : team->newest;
        member->is_busy = job;
        if (job)
            serve_job(team, job);
        else
            pthread_cond_wait(&team->job_posted, &team->lock);
        if (job == &member->own)
            member->own.run = NULL;
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

static void start_threads(struct team *team) {
    pthread_attr_t attributes;
    if (team->has_started || pthread_attr_init(&attributes) != 0)
        return;
    team->has_started = true;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* The new threads inherit this mask, so the host's signals go to the host's threads. */
    sigset_t all, saved;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved);
    for (; team->started < team->size - 1; team->started++) {
        struct member *member = &team->members[team->started];
        member->team = team;
        if (pthread_create(&member->thread, &attributes, serve, member) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    pthread_attr_destroy(&attributes);
}

static void run(struct team *team, struct job job) {
    if (team->size == 1) {
        job.run(job.context, 0);
        return;
    }
    pthread_mutex_lock(&team->lock);
    start_threads(team);
    job.older = team->newest;
    team->newest = &job;
    team->urgent_jobs += job.is_urgent;
    pthread_mutex_unlock(&team->lock);
    pthread_cond_broadcast(&team->job_posted);
    job.run(job.context, 0);
    pthread_mutex_lock(&team->lock);
    close_job(team, &job);
    count_on_bound(team, -1);
    while (job.active > 0)
        pthread_cond_wait(&team->job_done, &team->lock);
    count_on_bound(team, 1);
    pthread_mutex_unlock(&team->lock);
}

void team_run_if(bool is_large, struct team *team, team_job *job, void *context) {
    if (is_large)
        run(team, (struct job){.run = job, .context = context});
    else
        job(context, 0);
}

void team_run_urgent(struct team *team, team_job *job, void *context) {
    run(team, (struct job){.run = job, .context = context, .is_urgent = true});
}

void team_help(struct team *team) {
    if (team->urgent_jobs == 0)
        return;
    pthread_mutex_lock(&team->lock);
    if (team->urgent_jobs > 0)
        serve_job(team, urgent_job(team));
    pthread_mutex_unlock(&team->lock);
}

void team_wait(struct team *team, bool (*condition)(void *context), void *context) {
    pthread_mutex_lock(&team->lock);
    count_on_bound(team, -1);
    while (!condition(context)) {
        struct job *job = urgent_job(team);
        if (job)
            serve_job(team, job);
        else
            pthread_cond_wait(&team->job_posted, &team->lock);
    }
    count_on_bound(team, 1);
    pthread_mutex_unlock(&team->lock);
}

void team_wake(struct team *team) {
    pthread_mutex_lock(&team->lock);
    pthread_mutex_unlock(&team->lock);
    pthread_cond_broadcast(&team->job_posted);
}

bool team_spawn(struct team *team, team_job *job, void *context) {
    if (team->size == 1)
        return false;
    pthread_mutex_lock(&team->lock);
    start_threads(team);
    struct member *member = team->members, *end = member + team->started;
    while (member < end && member->is_busy)
        member++;
    if (member < end) {
        member->own = (struct job){.run = job, .context = context};
        member->is_busy = true;
        pthread_cond_broadcast(&team->job_posted);
    }
    pthread_mutex_unlock(&team->lock);
    return member < end;
}

static void lock_and_count(struct team *team, int change) {
    pthread_mutex_lock(&team->lock);
    count_on_bound(team, change);
    pthread_mutex_unlock(&team->lock);
}

void team_leave_bound(struct team *team) {
    lock_and_count(team, -1);
}

void team_join_bound(struct team *team) {
    lock_and_count(team, 1);
}

double team_parallel_seconds(struct team *team) {
    pthread_mutex_lock(&team->lock);
    double seconds = team->parallel_seconds;
    pthread_mutex_unlock(&team->lock);
    return seconds;
}

void team_free(struct team *team) {
    if (!team)
        return;
    pthread_mutex_lock(&team->lock);
    team->is_ending = true;
    pthread_mutex_unlock(&team->lock);
    pthread_cond_broadcast(&team->job_posted);
    for (int i = 0; i < team->started; i++)
        pthread_join(team->members[i].thread, NULL);
    arena_owner_free(team);
}

struct loop {
    int count, batch;
    void (*run)(void *context, int item, int worker);
    void *context;
    atomic_int taken;
};

static void take_items(void *context, int worker) {
    struct loop *loop = context;
    for (int first; (first = atomic_fetch_add(&loop->taken, loop->batch)) < loop->count;)
        for (int item = first; item < first + loop->batch && item < loop->count; item++)
            loop->run(loop->context, item, worker);
}

/* Neighbouring items go together, since they share pages and cache lines. */
void team_for(struct team *team, int count, void (*body)(void *context, int item, int worker),
              void *context) {
    struct loop loop = {count, 1 + count / (BATCHES_PER_WORKER * (team ? team->size : 1)), body,
                        .context = context};
    team_run_if(team && count > 1, team, take_items, &loop);
}

/* The chunks of all phases are one run of tickets. */
struct tickets {
    struct phases phases;
    struct padding before;
    atomic_int taken;
    struct padding between;
    atomic_int done;
    struct padding after;
};

static void take_tickets(void *context, int worker) {
    struct tickets *tickets = context;
    struct phases phases = tickets->phases;
    for (int ticket;
         worker < phases.workers && (ticket = tickets->taken++) < phases.count * phases.chunks;) {
        int phase = ticket / phases.chunks;
        for (int spins = 0; tickets->done < phase * phases.chunks; spins++)
            if (spins >= SPINS_BEFORE_YIELD)
                sched_yield();
        phases.run(phases.context, phase, ticket % phases.chunks, worker);
        tickets->done++;
    }
}

void team_run_phases(struct team *team, struct phases phases) {
    team_run_if(phases.workers > 1, team, take_tickets, &(struct tickets){.phases = phases});
}
