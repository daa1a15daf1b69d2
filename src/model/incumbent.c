/* Checks and keeps routes, raises the bound, and tells the observers. */
#include "model/incumbent.h"

bool incumbent_init(struct incumbent *incumbent, struct arena *arena, const problem_t *problem,
                    struct limits *limits) {
    incumbent->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    incumbent->limits = limits;
    incumbent->cost = incumbent->elsewhere = COST_INF;
    incumbent->result = result_create(problem->n);
    return incumbent->result && checker_init(&incumbent->checker, arena, problem) &&
           ALLOCATE(arena, incumbent->translated, problem->n);
}

static void tell(const struct observer *observer, const result_t *result) {
    if (observer->callback)
        observer->callback(result, observer->user);
}

/* The caller holds the lock. */
static void stamp(struct incumbent *incumbent, const char *event, double fraction) {
    result_t *result = incumbent->result;
    result->event = event;
    result->fraction = fraction;
    result->seconds = clock_seconds() - incumbent->limits->started;
    result->memory = atomic_load(&incumbent->limits->budget->used);
    result->peak_memory = atomic_load(&incumbent->limits->budget->peak);
}

/* After a change of cost or bound. The caller holds the lock. */
static void announce(struct incumbent *incumbent, const char *event) {
    stamp(incumbent, event, -1);
    result_remember(incumbent->result);
    if (incumbent->gap_percent > 0 && result_gap(incumbent->result) <= incumbent->gap_percent)
        limits_stop(incumbent->limits, STOP_GAP);
    tell(&incumbent->on_progress, incumbent->result);
}

void incumbent_refute(struct incumbent *incumbent) {
    limits_contradict(incumbent->limits, "a route costs less than a bound that was proved");
    incumbent->result->bound = problem_trivial_bound(incumbent->checker.problem);
}

bool incumbent_take_route(struct incumbent *incumbent, const int *route, int length,
                          const char *finder, struct error *error) {
    struct checker *checker = &incumbent->checker;
    result_t *result = incumbent->result;
    if (!check_route(checker, route, length, error))
        return false;
    if (checker->cost < result->bound)
        incumbent_refute(incumbent);
    if (checker->cost < result->cost) {
        COPY(result->route, checker->route, checker->length);
        result->length = checker->length;
        incumbent->cost = result->cost = checker->cost;
        result->statistics.seconds_to_best = clock_seconds() - incumbent->limits->started;
        if (finder)
            tally_add(result->statistics.methods, (struct tally){finder, .routes = 1});
        announce(incumbent, "route");
        tell(&incumbent->on_route, result);
    }
    return true;
}

bool incumbent_offer(struct incumbent *incumbent, const int *route, int length,
                     struct error *error) {
    pthread_mutex_lock(&incumbent->lock);
    bool is_feasible = incumbent_take_route(incumbent, route, length, NULL, error);
    pthread_mutex_unlock(&incumbent->lock);
    return is_feasible;
}

result_t *incumbent_copy(struct incumbent *incumbent) {
    pthread_mutex_lock(&incumbent->lock);
    result_t *copy = result_copy(incumbent->result);
    pthread_mutex_unlock(&incumbent->lock);
    return copy;
}

void incumbent_raise(struct incumbent *incumbent, cost_t bound, const char *event) {
    pthread_mutex_lock(&incumbent->lock);
    bound = cost_min(cost_min(bound, incumbent->elsewhere), incumbent->result->cost);
    if (bound > incumbent->result->bound && !incumbent->limits->contradiction) {
        incumbent->result->bound = bound;
        announce(incumbent, event);
    }
    pthread_mutex_unlock(&incumbent->lock);
}

void incumbent_take_claim(struct incumbent *incumbent, cost_t claim, const char *event) {
    pthread_mutex_lock(&incumbent->lock);
    if (incumbent->result->cost < claim)
        incumbent_refute(incumbent);
    pthread_mutex_unlock(&incumbent->lock);
    incumbent_raise(incumbent, claim, event);
}

void incumbent_report(struct incumbent *incumbent, const char *event, struct tally nodes,
                      uint64_t open, double fraction) {
    pthread_mutex_lock(&incumbent->lock);
    tally_add(incumbent->result->statistics.methods, nodes);
    incumbent->result->nodes += nodes.count;
    incumbent->result->open = open;
    stamp(incumbent, event, fraction);
    tell(&incumbent->on_progress, incumbent->result);
    pthread_mutex_unlock(&incumbent->lock);
}

struct statistics *incumbent_lock_statistics(struct incumbent *incumbent) {
    pthread_mutex_lock(&incumbent->lock);
    return &incumbent->result->statistics;
}

void incumbent_unlock_statistics(struct incumbent *incumbent) {
    pthread_mutex_unlock(&incumbent->lock);
}
