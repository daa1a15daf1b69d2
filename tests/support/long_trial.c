#include "support/long_trial.h"

#include "solve/halving.h"
#include "solve/shares.h"

#include <stdlib.h>

struct trial {
    struct budget budget;
    struct limits limits;
    struct arena arena;
    struct settings settings;
    struct random random;
    pcbnb_context *context;
    pcbnb_problem *problem;
    struct plan *plan;
    struct incumbent incumbent;
    struct team *teams[2];
    const char *fault;
};

struct memory_file {
    struct arena *arena;
    unsigned char *data;
    size_t size;
};

static void append(void *context, struct bytes bytes) {
    struct memory_file *file = context;
    RESERVE(file->arena, file->data, file->size + bytes.size + 1);
    COPY(file->data + file->size, bytes.data, bytes.size);
    file->size += bytes.size;
}

static struct bytes save(struct trial *trial, const struct piece *piece, struct shard shard) {
    struct memory_file file = {.arena = &trial->arena};
    struct sink *sink = calloc(1, sizeof *sink);
    sink->write = append;
    sink->context = &file;
    if (!policy_archive(piece->policy, shard, &(struct archive){.sink = sink}))
        trial->fault = "it could not be saved";
    archive_seal(&(struct archive){.sink = sink});
    free(sink);
    return (struct bytes){file.data, file.size};
}

/* Its first route goes to a stand-in, and the methods that only look for routes are closed. */
static void wake(struct trial *trial, struct piece *piece) {
    struct incumbent stand_in = {0};
    struct error error = {0};
    struct bytes saved = piece->saved;
    struct archive archive = {.left = saved};
    cost_t bound = piece->bound;
    incumbent_init(&stand_in, &trial->arena, trial->problem, &trial->limits);
    *piece = (struct piece){.root = piece->root,
                            .pairs = piece->pairs,
                            .pair_count = piece->pair_count,
                            .bound = -COST_INF,
                            .subproblem = {.incumbent = &stand_in,
                                           .team = trial->teams[random_below(&trial->random, 2)],
                                           .other_bound = -COST_INF}};
    if (!piece_wake(piece, trial->plan, &trial->settings, &error))
        trial->fault = "it could not be woken";
    free(stand_in.result);
    piece->subproblem.incumbent = &trial->incumbent;
    piece->subproblem.route_cost = COST_INF;
    piece->bound = bound;
    if (!piece->policy) {
        if (piece->subproblem.form && piece->subproblem.form->length == 1)
            subproblem_catch_up(&piece->subproblem);
        return;
    }
    piece->subproblem.bound = cost_max(bound - piece->subproblem.form->offset, 0);
    open_accounts(piece->policy);
    if (saved.size > 0 &&
        (!policy_archive(piece->policy, WHOLE_SHARD, &archive) || archive.left.size != WORD_BYTES))
        trial->fault = "it could not be loaded";
    piece->policy->accounts[ANNEAL].is_open = piece->policy->accounts[NEIGHBOURHOODS].is_open =
        false;
    piece->policy->accounts[ONE_TREE].is_open = false;
}

static bool is_going(const struct trial *trial, const struct piece *piece) {
    return !trial->fault && piece->policy && !subproblem_is_solved(&piece->subproblem);
}

static void begin(struct trial *trial, const struct sample *sample, struct recipe recipe,
                  pcbnb_cost optimum) {
    struct error error = {0};
    *trial = (struct trial){.budget.limit = (size_t)1 << 30,
                            .limits = {.deadline = INFINITY, .budget = &trial->budget},
                            .arena.budget = &trial->budget,
                            .random = {sample->seed},
                            .context = pcbnb_context_new()};
    algorithm_named(recipe.algorithm, &trial->settings.algorithm);
    bound_named(recipe.bound, &trial->settings.bound);
    sample_build(sample, trial->context, &trial->problem);
    trial->plan = plan_create(trial->problem, &trial->limits, &error);
    trial->teams[0] = team_create(&trial->budget, 1);
    trial->teams[1] = team_create(&trial->budget, recipe.threads);
    incumbent_init(&trial->incumbent, &trial->arena, trial->problem, &trial->limits);
    trial->incumbent.elsewhere = -COST_INF; /* as for a part of a split */
    if (optimum != PCBNB_INFINITY && random_below(&trial->random, 2))
        trial->incumbent.cost = trial->incumbent.result->cost = optimum + 1;
}

static const char *end(struct trial *trial, const struct sample *sample, pcbnb_cost optimum) {
    const char *fault =
        trial->fault ? trial->fault : sample_fault(sample, trial->incumbent.result, optimum);
    fault = fault ? fault : trial->limits.contradiction;
    if (!fault && pcbnb_result_cost(trial->incumbent.result) != optimum)
        fault = "the optimum was missed";
    free(trial->incumbent.result);
    team_free(trial->teams[0]);
    team_free(trial->teams[1]);
    arena_owner_free(trial->plan);
    arena_release(&trial->arena);
    pcbnb_problem_free(trial->problem);
    pcbnb_context_free(trial->context);
    return fault ? fault : trial->budget.used > 0 ? "memory was not given back" : NULL;
}

static void run(struct trial *trial, struct piece *piece, work_t work) {
    if (is_going(trial, piece) && !policy_run(piece->policy, work))
        trial->fault = "no method could go on";
}

/* The policy would search from both ends only on far larger problems. */
static void begin_narrow_beam(struct trial *trial, struct policy *policy) {
    struct portfolio *portfolio = policy->portfolio;
    double width = 1 + random_below(&trial->random, 20);
    if (portfolio->dual && !beam_is_under_way(&portfolio->beam) &&
        !portfolio->subproblem->form->has_optional && policy->accounts[BEAM].is_open &&
        policy->accounts[BEAM].steps < 4)
        beam_begin(&portfolio->beam, portfolio->subproblem,
                   (struct beam_shape){.width = width, .is_two_sided = true});
}

const char *trial_move(const struct sample *sample, struct recipe recipe, stop_setter *arm,
                       pcbnb_cost optimum) {
    struct trial trial;
    begin(&trial, sample, recipe, optimum);
    for (int root = 0; root < trial.plan->depot_count; root++) {
        struct piece piece = {.root = root, .bound = -COST_INF};
        wake(&trial, &piece);
        for (long moves = 0; is_going(&trial, &piece); moves++) {
            begin_narrow_beam(&trial, piece.policy);
            if (arm)
                arm(&trial.limits, 2 + moves * moves / 16 + random_below(&trial.random, 4));
            run(&trial, &piece, arm ? INFINITY : 1);
            if (arm)
                arm(&trial.limits, 0);
            trial.limits.stop = STOP_NONE;
            piece.saved = save(&trial, &piece, WHOLE_SHARD);
            piece.bound = piece_bound(&piece);
            piece_put_away(&piece);
            if (piece.bound < COST_INF)
                wake(&trial, &piece);
        }
        piece_put_away(&piece);
    }
    return end(&trial, sample, optimum);
}

/* After a few steps, so that the halves have something to inherit. */
static int halve(struct trial *trial, struct piece *whole, int parts, struct piece *pieces) {
    for (int steps = random_below(&trial->random, 4); steps > 0; steps--) {
        whole->policy->accounts[PLAIN_DP].spent = 1e6;
        run(trial, whole, 1);
    }
    int count = is_going(trial, whole) ? halve_piece(whole, parts, pieces, &trial->arena) : 0;
    for (int i = 0; i < count && policy_for_halves(whole); i++)
        pieces[i].saved = save(trial, whole, HALF_SHARD);
    return count;
}

static int divide(struct trial *trial, struct piece *whole, int parts, struct piece *pieces) {
    if (trial->settings.algorithm != ALGORITHM_CUT)
        return halve(trial, whole, parts, pieces);
    while (is_going(trial, whole) && !whole->policy->portfolio->tree) {
        whole->policy->accounts[TREE].next = 1;
        whole->policy->accounts[ROOT].spent = 0;
        run(trial, whole, 1);
    }
    for (int hand = 0; hand < parts; hand++)
        pieces[hand] = (struct piece){
            .root = whole->root,
            .bound = piece_bound(whole),
            .saved = save(trial, whole, (struct shard){.index = hand, .count = parts})};
    return parts;
}

const char *trial_divide(const struct sample *sample, struct recipe recipe, int parts,
                         pcbnb_cost optimum) {
    struct trial trial;
    struct piece *pieces;
    begin(&trial, sample, recipe, optimum);
    ALLOCATE(&trial.arena, pieces, parts);
    for (int root = 0; root < trial.plan->depot_count; root++) {
        struct piece whole = {.root = root, .bound = -COST_INF};
        wake(&trial, &whole);
        int count = is_going(&trial, &whole) ? divide(&trial, &whole, parts, pieces) : 0;
        piece_put_away(&whole);
        for (int i = 0; i < count && pieces[i].bound < COST_INF; i++) {
            wake(&trial, &pieces[i]);
            run(&trial, &pieces[i], INFINITY);
            piece_put_away(&pieces[i]);
        }
    }
    return end(&trial, sample, optimum);
}
