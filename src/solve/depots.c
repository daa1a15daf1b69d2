/* Subproblems take turns, so that a good route from one prunes the others and the least bound
 * rises. Many of them run side by side, a thread for each, and start each turn afresh. A few keep
 * their work between turns, and each has all threads. */
#include "solve/depots.h"

#include "proof/scope.h"

#include <limits.h>
#include <math.h>

static bool load(struct list_entry *entry, struct subproblem_spec spec,
                 const struct settings *settings, struct error *error) {
    struct archive saved = {.left = entry->saved};
    spec.depot = spec.plan->depots[entry->depot];
    spec.excluded = spec.plan->depots_exclude ? entry->depot : 0;
    spec.pairs = entry->pairs;
    spec.pair_count = entry->pair_count;
    struct subproblem *subproblem = entry->subproblem = subproblem_create(spec, error);
    if (!subproblem ||
        (spec.log && !proof_open_depot(spec.log, subproblem, entry->pairs, entry->pair_count)))
        return false;
    if (subproblem->form->length < 2)
        return true;
    subproblem_raise(subproblem, cost_max(entry->bound - subproblem->form->offset, 0), "presolve");
    if (!(entry->scheduler = scheduler_create(subproblem, settings)))
        return false;
    return saved.left.size == 0 || scheduler_archive(entry->scheduler, WHOLE_SHARD, &saved) ||
           (saved.is_damaged && fail(error, PCBNB_ERROR_FORMAT, "the saved state is damaged"));
}

bool entry_load(struct list_entry *entry, struct subproblem_spec spec,
                const struct settings *settings, struct error *error) {
    if (load(entry, spec, settings, error))
        return true;
    entry_unload(entry);
    return fail_unfinished(error, spec.incumbent->limits);
}

void entry_unload(struct list_entry *entry) {
    scheduler_free(entry->scheduler);
    subproblem_free(entry->subproblem);
    entry->scheduler = NULL;
    entry->subproblem = NULL;
}

cost_t entry_bound(const struct list_entry *entry) {
    const struct subproblem *subproblem = entry->subproblem;
    if (!subproblem)
        return entry->bound;
    return !entry->scheduler || subproblem_is_solved(subproblem)
               ? COST_INF
               : cost_max(entry->bound, subproblem->bound + subproblem->form->offset);
}

#define FIRST_TURN 1e5   /* about what a depot's normal form costs */
#define TURN_GROWTH 30.0 /* which keeps the loss from starting afresh small */
#define LEAST_TURN_GROWTH 3.0
#define LEADER_SHARE 0.1  /* of a round, to improve the best route first */
#define MANY_DEPOTS 9     /* from here on they run side by side, and keep nothing between turns */
#define OPEN_TOUR_FROM 30 /* open depots, for a path to be their relaxation */
#define OPEN_TOUR_AT_ONCE 250 /* depots, for that to come before their second turn */
#define SAVED_ROUNDS 3        /* of such turns, when there is a checkpoint, which cannot keep one */

int list_count_open(const struct subproblem_list *list) {
    int count = 0;
    for (int i = 0; i < list->count; i++)
        count += entry_is_open(list, &list->entries[i]);
    return count;
}

cost_t list_least_bound(struct subproblem_list *list, const struct list_entry *except) {
    cost_t least = COST_INF;
    pthread_mutex_lock(&list->lock);
    for (int i = 0; i < list->count; i++)
        least = &list->entries[i] == except ? least : cost_min(least, list->entries[i].bound);
    pthread_mutex_unlock(&list->lock);
    return least;
}

static bool take_turn(struct subproblem_list *list, struct list_entry *entry, struct team *team,
                      work_t work) {
    struct error error;
    error.code = PCBNB_OK;
    cost_t before = list->incumbent->cost, others = list_least_bound(list, entry);
    if (entry->subproblem) {
        entry->subproblem->other_bound = others;
        subproblem_catch_up(entry->subproblem);
    } else {
        struct subproblem_spec spec = {.plan = list->plan,
                                       .incumbent = list->incumbent,
                                       .team = team,
                                       .pause = team == list->team ? list->pause : NULL,
                                       .log = list->log,
                                       .seed = list->settings->seed,
                                       .other_bound = others};
        entry_load(entry, spec, list->settings, &error);
    }
    if (entry->scheduler) {
        work_t before_turn = entry->scheduler->now.spent;
        entry->is_stuck = !scheduler_run(entry->scheduler, work);
        entry->spent += fmax(isfinite(work) ? work : 0, entry->scheduler->now.spent - before_turn);
    }
    pthread_mutex_lock(&list->lock);
    entry->bound = entry_bound(entry);
    list->leader = list->incumbent->cost < before && entry->scheduler &&
                           entry->subproblem->route_cost == subproblem_cutoff(entry->subproblem)
                       ? (int)(entry - list->entries)
                       : list->leader;
    if (error.code != PCBNB_OK)
        fail(list->error, error.code, "%s", error.message);
    pthread_mutex_unlock(&list->lock);
    incumbent_raise(list->incumbent, list_least_bound(list, NULL), "root");
    return error.code == PCBNB_OK;
}

bool list_take_turn(struct subproblem_list *list, struct list_entry *entry, work_t work) {
    return take_turn(list, entry, list->team, work);
}

struct depot_round {
    struct subproblem_list *list;
    work_t work;
    atomic_int taken;
    atomic_bool has_failed;
};

/* A subproblem may have had its turn: in an earlier run, or by a step that went on far too long. */
static bool is_due(const struct subproblem_list *list, const struct list_entry *entry,
                   work_t work) {
    return entry_is_open(list, entry) && entry->pair_count == 0 && entry->saved.size == 0 &&
           LEAST_TURN_GROWTH * entry->spent < work;
}

static void take_turns(void *context, int worker) {
    struct depot_round *round = context;
    struct subproblem_list *list = round->list;
    struct team *alone = team_create(list->incumbent->limits->budget, 1);
    (void)worker;
    for (int i; alone && !round->has_failed && (i = round->taken++) < list->count;) {
        struct list_entry *entry = &list->entries[i];
        if (is_due(list, entry, round->work) && !limits_reached(list->incumbent->limits) &&
            !take_turn(list, entry, alone, round->work))
            round->has_failed = true;
        entry_unload(entry);
    }
    team_free(alone);
}

/* Threads do not help where each depot's matrix would take much of the memory. */
static bool run_round(struct subproblem_list *list, work_t work) {
    struct depot_round round = {.list = list, .work = work};
    double n = list->plan->problem->n, bytes = 4.0 * sizeof(cost_t) * n * n * team_size(list->team);
    team_run_if(bytes < (double)budget_left(list->incumbent->limits->budget), list->team,
                take_turns, &round);
    return !round.has_failed && (round.taken > 0 || fail_memory(list->error));
}

/* The leader goes first, to improve the best route. With no time limit, the heuristic alone ends
 * with it. */
static bool lead_round(struct subproblem_list *list, int round, work_t work) {
    struct list_entry *leader = &list->entries[list->leader];
    bool is_last = list->settings->algorithm == ALGORITHM_HEURISTIC && round == SAVED_ROUNDS - 1 &&
                   !isfinite(list->incumbent->limits->deadline);
    work_t head_start = is_last ? INFINITY : LEADER_SHARE * work * list_count_open(list);
    bool has_gone_on =
        !is_due(list, leader, head_start) || list_take_turn(list, leader, head_start);
    entry_unload(leader);
    for (int i = 0; is_last && i < list->count; i++)
        list->entries[i].is_stuck = true;
    return has_gone_on;
}

bool list_run_rounds(struct subproblem_list *list, int rounds) {
    struct open_tour *open_tour = NULL;
    work_t work = FIRST_TURN;
    bool has_gone_on = true, has_opened = false;
    for (int round = 0; has_gone_on && round < rounds && list_count_open(list) >= MANY_DEPOTS &&
                        !limits_reached(list->incumbent->limits);
         round++) {
        if (!has_opened && round >= (list->count >= OPEN_TOUR_AT_ONCE ? 1 : 2)) {
            has_opened = true;
            open_tour = open_tour_create(list, list_count_open(list) >= OPEN_TOUR_FROM);
        }
        if (open_tour && !open_tour_run(open_tour, work * list_count_open(list))) {
            open_tour_free(open_tour);
            open_tour = NULL;
        }
        has_gone_on = lead_round(list, round, work) && run_round(list, work);
        if (has_gone_on)
            pause_if_due(list->pause);
        work *= TURN_GROWTH;
    }
    open_tour_free(open_tour);
    return has_gone_on;
}

/* The one with the least bound, unless that would leave another far behind. */
static struct list_entry *next_entry(const struct subproblem_list *list) {
    struct list_entry *lowest = NULL, *idlest = NULL;
    for (int i = 0; i < list->count; i++) {
        struct list_entry *entry = &list->entries[i];
        if (!entry_is_open(list, entry)) {
            entry_unload(entry);
            continue;
        }
        lowest = !lowest || entry->bound < lowest->bound ? entry : lowest;
        idlest = !idlest || entry->spent < idlest->spent ? entry : idlest;
    }
    return lowest && lowest->spent > TURN_GROWTH * idlest->spent ? idlest : lowest;
}

static bool search_few(struct subproblem_list *list) {
    struct limits *limits = list->incumbent->limits;
    for (struct list_entry *entry; !limits_reached(limits) && (entry = next_entry(list));) {
        for (int i = 0; i < list->count; i++)
            if (&list->entries[i] != entry &&
                budget_left(limits->budget) < limits->budget->limit / 4 * 3)
                entry_unload(&list->entries[i]);
        work_t work = list_count_open(list) == 1
                          ? INFINITY
                          : fmax(FIRST_TURN, entry->spent * (entry->scheduler ? 1 : 4));
        if (!list_take_turn(list, entry, work))
            return false;
    }
    return true;
}

bool list_search(struct subproblem_list *list) {
    return list_run_rounds(list, list->pause ? SAVED_ROUNDS : INT_MAX) && search_few(list);
}
