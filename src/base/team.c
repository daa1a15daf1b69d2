/* A pool of threads that all run the same job. */
#include "base/team.h"

#include "base/limits.h"

#include "base/cost.h"
#include <pthread.h>
#include <signal.h>

/* A depth-first search needs a small frame for each vertex of the route. */
enum { STACK_BYTES = 8 * 1024 * 1024 };

struct member {
    struct team *team;
    pthread_t thread;
    int worker;
};

struct team {
    struct arena arena;
    struct member *members;
    int size, running; /* running is 0 before the start, and then counts the caller too */
    pthread_mutex_t lock;
    pthread_cond_t job_posted, job_done;
    team_job *job; /* NULL tells the threads to end */
    void *context;
    unsigned long jobs_posted;
    int taking_part, busy; /* workers, in the job that was posted last */

    void (*aside_job)(void *context);
    void *aside_context;
    atomic_int aside_worker; /* or 0 */

    struct shared_job {
        team_job *job;
        void *context;
    } shared_job;
    atomic_bool wants_help;
    int helping;
    pthread_cond_t help_done;

    int on_bound; /* workers */
    double parallel_since, parallel_seconds;
};

struct team *team_create(struct budget *budget, int size) {
    struct team *team = arena_owner(budget, sizeof *team);
    if (!team)
        return NULL;
    team->size = size;
    team->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    team->job_posted = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    team->job_done = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    team->help_done = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    ALLOCATE(&team->arena, team->members, size);
    return arena_owner_checked(team);
}

int team_size(const struct team *team) {
    return team->size;
}

/* The caller holds the lock. */
static void count_on_bound(struct team *team, int change) {
    team->on_bound += change;
    if (change > 0 && team->on_bound == 2)
        team->parallel_since = clock_seconds();
    else if (change < 0 && team->on_bound == 1)
        team->parallel_seconds += clock_seconds() - team->parallel_since;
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

double team_parallel_seconds(const struct team *team) {
    return team->parallel_seconds;
}

/* These two are called with the lock. */
static void serve_job(struct team *team, int worker) {
    count_on_bound(team, 1);
    pthread_mutex_unlock(&team->lock);
    team->job(team->context, worker);
    pthread_mutex_lock(&team->lock);
    count_on_bound(team, -1);
    if (--team->busy == 0)
        pthread_cond_signal(&team->job_done);
}

static void serve_aside(struct team *team) {
    count_on_bound(team, 1);
    pthread_mutex_unlock(&team->lock);
    team->aside_job(team->aside_context);
    pthread_mutex_lock(&team->lock);
    count_on_bound(team, -1);
    team->aside_worker = 0;
    pthread_cond_signal(&team->job_done);
}

/* A worker may miss jobs, but only those that it has no part in. */
static void *serve(void *argument) {
    struct member *member = argument;
    struct team *team = member->team;
    pthread_mutex_lock(&team->lock);
    for (unsigned long jobs_seen = 0;;) {
        while (team->jobs_posted == jobs_seen && team->aside_worker != member->worker)
            pthread_cond_wait(&team->job_posted, &team->lock);
        if (team->aside_worker == member->worker) {
            serve_aside(team);
            jobs_seen = team->jobs_posted;
            continue;
        }
        jobs_seen = team->jobs_posted;
        if (!team->job)
            break;
        if (member->worker < team->taking_part)
            serve_job(team, member->worker);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

static int free_workers(const struct team *team) {
    int aside = team->aside_worker;
    return aside > 0 ? aside : team->running;
}

int team_start(struct team *team) {
    if (team->running > 0)
        return free_workers(team);
    team->running = 1;
    pthread_attr_t attributes;
    if (team->size == 1 || pthread_attr_init(&attributes) != 0)
        return 1;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* The new threads inherit this mask, so the host's signals go to the host's threads. */
    sigset_t all, saved;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved);
    for (; team->running < team->size; team->running++) {
        struct member *member = &team->members[team->running];
        *member = (struct member){.team = team, .worker = team->running};
        if (pthread_create(&member->thread, &attributes, serve, member) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    pthread_attr_destroy(&attributes);
    return team->running;
}

static void post(struct team *team, team_job *job, void *context) {
    pthread_mutex_lock(&team->lock);
    team->job = job;
    team->context = context;
    int others = team->busy = (team->taking_part = free_workers(team)) - 1;
    team->jobs_posted++;
    count_on_bound(team, 1);
    pthread_mutex_unlock(&team->lock);
    if (others > 0)
        pthread_cond_broadcast(&team->job_posted);
}

void team_run(struct team *team, team_job *job, void *context) {
    team_start(team);
    post(team, job, context);
    job(context, 0);
    pthread_mutex_lock(&team->lock);
    count_on_bound(team, -1);
    while (team->busy > 0)
        pthread_cond_wait(&team->job_done, &team->lock);
    pthread_mutex_unlock(&team->lock);
}

void team_run_if(bool is_large, struct team *team, team_job *job, void *context) {
    if (is_large)
        team_run(team, job, context);
    else
        job(context, 0);
}

bool team_start_aside(struct team *team, int workers, void (*job)(void *context), void *context) {
    workers = int_min(workers, workers > 1 ? team_start(team) : 1);
    if (workers < 2)
        return false;
    pthread_mutex_lock(&team->lock);
    team->aside_job = job;
    team->aside_context = context;
    team->aside_worker = workers - 1;
    pthread_mutex_unlock(&team->lock);
    pthread_cond_broadcast(&team->job_posted);
    return true;
}

bool team_has_job_aside(const struct team *team) {
    return team->aside_worker > 0;
}

void team_wait_aside(struct team *team) {
    pthread_mutex_lock(&team->lock);
    while (team->aside_worker > 0)
        pthread_cond_wait(&team->job_done, &team->lock);
    pthread_mutex_unlock(&team->lock);
}

void team_share_job(struct team *team, team_job *job, void *context) {
    pthread_mutex_lock(&team->lock);
    team->shared_job = (struct shared_job){job, context};
    team->wants_help = true;
    pthread_mutex_unlock(&team->lock);
    job(context, 0);
    pthread_mutex_lock(&team->lock);
    team->wants_help = false;
    while (team->helping > 0)
        pthread_cond_wait(&team->help_done, &team->lock);
    pthread_mutex_unlock(&team->lock);
}

/* A worker that comes back has found nothing left to take, so no other needs to try. */
bool team_help(struct team *team, int worker) {
    if (!team->wants_help)
        return false;
    pthread_mutex_lock(&team->lock);
    bool helps = team->wants_help;
    if (helps) {
        struct shared_job shared_job = team->shared_job;
        int number = worker > 0 ? worker : team->aside_worker;
        team->helping++;
        count_on_bound(team, 1);
        pthread_mutex_unlock(&team->lock);
        shared_job.job(shared_job.context, number);
        pthread_mutex_lock(&team->lock);
        count_on_bound(team, -1);
        team->wants_help = false;
        if (--team->helping == 0)
            pthread_cond_signal(&team->help_done);
    }
    pthread_mutex_unlock(&team->lock);
    return helps;
}

void team_free(struct team *team) {
    if (!team)
        return;
    post(team, NULL, NULL);
    for (int worker = 1; worker < team->running; worker++)
        pthread_join(team->members[worker].thread, NULL);
    arena_owner_free(team);
}
