#include "support/long_trial.h"

#include "search/branch_and_cut/branch_and_cut.h"
#include "solve/checkpoint/checkpoint.h"
#include "solve/solve.h"
#include "support/rig.h"

#include <stdlib.h>

struct trial {
    struct rig rig;
    struct random random;
    pcbnb_context *context;
    pcbnb_problem *problem;
    struct team *alone;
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

static struct bytes save(struct trial *trial, const struct list_entry *entry, struct shard shard) {
    struct memory_file file = {.arena = &trial->rig.arena};
    struct sink *sink = calloc(1, sizeof *sink);
    sink->write = append;
    sink->context = &file;
    if (!scheduler_archive(entry->scheduler, shard, &(struct archive){.sink = sink}))
        trial->fault = "it could not be saved";
    archive_seal(&(struct archive){.sink = sink});
    free(sink);
    return (struct bytes){file.data, file.size - WORD_BYTES};
}

static struct task *task_in(const struct list_entry *entry, enum method_id id) {
    return &entry->scheduler->now.tasks[id];
}

/* Its first route goes to a stand-in, and the methods that only look for routes are closed. */
static void load(struct trial *trial, struct list_entry *entry) {
    struct rig *rig = &trial->rig;
    struct incumbent stand_in = {0};
    struct error error = {0};
    struct archive archive = {.left = entry->saved};
    cost_t bound = entry->bound;
    incumbent_init(&stand_in, &rig->arena, trial->problem, &rig->limits);
    *entry = (struct list_entry){.depot = entry->depot,
                                 .pairs = entry->pairs,
                                 .pair_count = entry->pair_count,
                                 .bound = -COST_INF};
    struct subproblem_spec spec = {.plan = rig->plan,
                                   .incumbent = &stand_in,
                                   .team =
                                       random_below(&trial->random, 2) ? rig->team : trial->alone,
                                   .log = rig_log(rig),
                                   .other_bound = -COST_INF};
    if (!entry_load(entry, spec, &rig->settings, &error))
        abort();
    free(stand_in.result);
    struct subproblem *subproblem = entry->subproblem;
    subproblem->incumbent = &rig->incumbent;
    subproblem->route_cost = COST_INF;
    entry->bound = bound;
    if (subproblem->form->length == 1)
        subproblem_catch_up(subproblem);
    if (!entry->scheduler)
        return;
    subproblem->bound = cost_max(bound - subproblem->form->offset, 0);
    strategy_choose(&entry->scheduler->now, entry->scheduler->now.lp_use);
    if (archive.left.size > 0 && !scheduler_archive(entry->scheduler, WHOLE_SHARD, &archive))
        trial->fault = "it could not be loaded";
    task_in(entry, HEURISTIC)->is_chosen = task_in(entry, NEIGHBOURHOODS)->is_chosen = false;
}

static bool is_going(const struct trial *trial, const struct list_entry *entry) {
    return !trial->fault && entry->scheduler && !subproblem_is_solved(entry->subproblem);
}

static void begin(struct trial *trial, const struct sample *sample, struct recipe recipe,
                  pcbnb_cost optimum) {
    struct rig *rig = &trial->rig;
    *trial = (struct trial){.random = {sample->seed}, .context = pcbnb_context_new()};
    sample_build(sample, trial->context, &trial->problem);
    rig_open(rig, trial->problem, recipe.threads);
    algorithm_named(recipe.algorithm, &rig->settings.algorithm);
    bound_named(recipe.bound, &rig->settings.bound);
    if (recipe.proves && rig->settings.bound.others == 0)
        proof_log_open(&rig->log, &rig->limits);
    trial->alone = team_create(&rig->budget, 1);
    rig->incumbent.elsewhere = -COST_INF; /* as for a part of a split */
    if (optimum != PCBNB_INFINITY && random_below(&trial->random, 2))
        rig_set_cutoff(rig, optimum + 1);
}

static const char *end(struct trial *trial, const struct sample *sample, pcbnb_cost optimum) {
    team_free(trial->alone);
    const char *fault = trial_close(&trial->rig, sample, optimum, trial->fault);
    pcbnb_problem_free(trial->problem);
    pcbnb_context_free(trial->context);
    return fault;
}

static void run(struct trial *trial, struct list_entry *entry, work_t work) {
    if (is_going(trial, entry) && !scheduler_run(entry->scheduler, work))
        trial->fault = "no method could go on";
}

static void begin_narrow_beam(struct trial *trial, struct list_entry *entry) {
    const struct task *task = task_in(entry, BEAM);
    double width = 1 + random_below(&trial->random, 20);
    if (!task_is_open(task) || task->progress.steps >= 4 || beam_is_under_way(task->state) ||
        entry->subproblem->form->has_optional || !scheduler_bounds(entry->scheduler).dual)
        return;
    trial->rig.limits.stop = STOP_TIME;
    run_beam(entry->scheduler, (struct beam_shape){.width = width, .is_two_sided = true});
    trial->rig.limits.stop = STOP_NONE;
}

const char *trial_move(const struct sample *sample, struct recipe recipe, stop_setter *arm,
                       pcbnb_cost optimum) {
    struct trial trial;
    struct limits *limits = &trial.rig.limits;
    begin(&trial, sample, recipe, optimum);
    for (int depot = 0; depot < trial.rig.plan->depot_count; depot++) {
        struct list_entry entry = {.depot = depot, .bound = -COST_INF};
        load(&trial, &entry);
        for (long moves = 0; is_going(&trial, &entry) && !limits->contradiction; moves++) {
            begin_narrow_beam(&trial, &entry);
            if (arm)
                arm(limits, 2 + moves * moves / 16 + random_below(&trial.random, 4));
            run(&trial, &entry, arm ? INFINITY : 1);
            if (arm)
                arm(limits, 0);
            limits->stop = STOP_NONE;
            entry.saved = save(&trial, &entry, WHOLE_SHARD);
            entry.bound = entry_bound(&entry);
            entry_unload(&entry);
            if (entry.bound < COST_INF)
                load(&trial, &entry);
        }
        entry_unload(&entry);
    }
    return end(&trial, sample, optimum);
}

/* After a few steps, so that the halves have something to inherit. */
static int halve(struct trial *trial, struct list_entry *whole, int parts,
                 struct list_entry *entries) {
    for (int steps = random_below(&trial->random, 4); steps > 0; steps--) {
        task_in(whole, FULL_DP)->is_chosen &= !task_in(whole, BEAM)->is_chosen;
        run(trial, whole, 1);
    }
    int count = is_going(trial, whole) ? halve_entry(whole, parts, entries, &trial->rig.arena) : 0;
    for (int i = 0; i < count && scheduler_for_halves(whole); i++)
        entries[i].saved = save(trial, whole, shard_for_half(whole->scheduler));
    return count;
}

static int divide(struct trial *trial, struct list_entry *whole, int parts,
                  struct list_entry *entries) {
    if (trial->rig.settings.algorithm != ALGORITHM_CUT)
        return halve(trial, whole, parts, entries);
    whole->scheduler->longest_step = 1;
    while (is_going(trial, whole) &&
           branch_and_cut_open_nodes(task_in(whole, BRANCH_AND_CUT)) == NONE)
        run(trial, whole, 1);
    for (int index = 0; index < parts; index++)
        entries[index] = (struct list_entry){
            .depot = whole->depot,
            .bound = entry_bound(whole),
            .saved =
                save(trial, whole, (struct shard){.index = index, .count = parts, .effort = 1})};
    return parts;
}

const char *trial_divide(const struct sample *sample, struct recipe recipe, int parts,
                         pcbnb_cost optimum) {
    struct trial trial;
    struct list_entry *entries;
    begin(&trial, sample, recipe, optimum);
    ALLOCATE(&trial.rig.arena, entries, parts);
    for (int depot = 0; depot < trial.rig.plan->depot_count; depot++) {
        struct list_entry whole = {.depot = depot, .bound = -COST_INF};
        load(&trial, &whole);
        int count = is_going(&trial, &whole) ? divide(&trial, &whole, parts, entries) : 0;
        entry_unload(&whole);
        for (int i = 0; i < count && entries[i].bound < COST_INF; i++) {
            load(&trial, &entries[i]);
            run(&trial, &entries[i], INFINITY);
            entry_unload(&entries[i]);
        }
    }
    return end(&trial, sample, optimum);
}
