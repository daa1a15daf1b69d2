/* Roots take turns, so that a good route from one prunes the others and the least bound rises. A
 * crowd of them runs side by side, a thread for each, and starts each turn afresh. A few keep their
 * work between turns, and each has all threads. */
#include "solve/roots.h"

#include <limits.h>
#include <math.h>

#define FIRST_TURN 1e5
#define CROWD_GROWTH 30.0 /* of turns, which keeps what a fresh start wastes small */
#define LEADER_SHARE 0.1  /* of a crowd's round, to improve the best route first */
enum { CROWD_FROM = 9, SHORT_ROUNDS = 3 /* a checkpoint cannot keep a turn in a crowd */ };

int roots_count_open(const struct roots *roots) {
    int count = 0;
    for (int i = 0; i < roots->count; i++)
        count += piece_is_open(roots, &roots->list[i]);
    return count;
}

cost_t roots_least_bound(struct roots *roots, const struct piece *except) {
    cost_t least = COST_INF;
    pthread_mutex_lock(&roots->lock);
    for (int i = 0; i < roots->count; i++)
        least = &roots->list[i] == except ? least : cost_min(least, roots->list[i].bound);
    pthread_mutex_unlock(&roots->lock);
    return least;
}

static bool take_turn(struct roots *roots, struct piece *piece, struct team *team, work_t work) {
    struct subproblem *subproblem = &piece->subproblem;
    struct error error;
    error.code = PCBNB_OK;
    cost_t before = roots->incumbent->cost, others = roots_least_bound(roots, piece);
    if (subproblem->form) {
        subproblem->other_bound = others;
        subproblem_catch_up(subproblem);
    } else {
        *subproblem = (struct subproblem){.incumbent = roots->incumbent,
                                          .team = team,
                                          .pause = team == roots->team ? roots->pause : NULL,
                                          .seed = roots->settings->seed,
                                          .other_bound = others};
        piece_wake(piece, roots->plan, roots->settings, &error);
    }
    if (piece->policy) {
        piece->is_stuck = !policy_run(piece->policy, work);
        piece->spent += isfinite(work) ? work : 0;
    }
    pthread_mutex_lock(&roots->lock);
    piece->bound = piece_bound(piece);
    roots->leader = roots->incumbent->cost < before && piece->policy &&
                            subproblem->route_cost == subproblem_cutoff(subproblem)
                        ? (int)(piece - roots->list)
                        : roots->leader;
    if (error.code != PCBNB_OK)
        fail(roots->error, error.code, "%s", error.message);
    pthread_mutex_unlock(&roots->lock);
    incumbent_raise(roots->incumbent, roots_least_bound(roots, NULL), "root");
    return error.code == PCBNB_OK;
}

bool roots_take_turn(struct roots *roots, struct piece *piece, work_t work) {
    return take_turn(roots, piece, roots->team, work);
}

struct round {
    struct roots *roots;
    work_t work;
    atomic_int taken;
    atomic_bool has_failed;
};

/* A piece from a checkpoint may have had its turn. */
static bool is_due(const struct roots *roots, const struct piece *piece, work_t work) {
    return piece_is_open(roots, piece) && piece->pair_count == 0 && piece->saved.size == 0 &&
           (!roots->pause || piece->spent < work);
}

static void take_turns(void *context, int worker) {
    struct round *round = context;
    struct roots *roots = round->roots;
    struct team *alone = team_create(roots->incumbent->limits->budget, 1);
    (void)worker;
    for (int i; alone && !round->has_failed && (i = round->taken++) < roots->count;) {
        struct piece *piece = &roots->list[i];
        if (is_due(roots, piece, round->work) && !limits_reached(roots->incumbent->limits) &&
            !take_turn(roots, piece, alone, round->work))
            round->has_failed = true;
        piece_put_away(piece);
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

bool roots_thin_out(struct roots *roots, int rounds) {
    work_t work = FIRST_TURN;
    for (int round = 0; round < rounds && roots_count_open(roots) >= CROWD_FROM &&
                        !limits_reached(roots->incumbent->limits);
         round++) {
        struct piece *leader = &roots->list[roots->leader];
        bool is_last =
            roots->settings->algorithm == ALGORITHM_HEURISTIC && round == SHORT_ROUNDS - 1;
        work_t head_start = is_last ? INFINITY : LEADER_SHARE * work * roots_count_open(roots);
        bool has_gone_on =
            !is_due(roots, leader, head_start) || roots_take_turn(roots, leader, head_start);
        piece_put_away(leader);
        for (int i = 0; is_last && i < roots->count; i++)
            roots->list[i].is_stuck = true;
        if (!has_gone_on || !run_round(roots, work))
            return false;
        pause_if_due(roots->pause);
        work *= CROWD_GROWTH;
    }
    return true;
}

/* The one with the least bound, unless that would leave another far behind. */
static struct piece *next_piece(const struct roots *roots) {
    struct piece *lowest = NULL, *idlest = NULL;
    for (int i = 0; i < roots->count; i++) {
        struct piece *piece = &roots->list[i];
        if (!piece_is_open(roots, piece)) {
            piece_put_away(piece);
            continue;
        }
        lowest = !lowest || piece->bound < lowest->bound ? piece : lowest;
        idlest = !idlest || piece->spent < idlest->spent ? piece : idlest;
    }
    return lowest && lowest->spent > CROWD_GROWTH * idlest->spent ? idlest : lowest;
}

static bool search_few(struct roots *roots) {
    struct limits *limits = roots->incumbent->limits;
    for (struct piece *piece; !limits_reached(limits) && (piece = next_piece(roots));) {
        for (int i = 0; i < roots->count; i++)
            if (&roots->list[i] != piece &&
                budget_left(limits->budget) < limits->budget->limit / 4 * 3)
                piece_put_away(&roots->list[i]);
        work_t work = roots_count_open(roots) == 1
                          ? INFINITY
                          : fmax(FIRST_TURN, piece->spent * (piece->policy ? 1 : 4));
        if (!roots_take_turn(roots, piece, work))
            return false;
    }
    return true;
}

bool roots_search(struct roots *roots) {
    return roots_thin_out(roots, roots->pause ? SHORT_ROUNDS : INT_MAX) && search_few(roots);
}
