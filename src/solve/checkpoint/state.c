/* A scheduler's saved state begins with what its tasks share, and then has a section for each
 * method, under its name. */
#include "solve/checkpoint/state.h"

#include "bound/dual.h"
#include "model/removal.h"
#include "search/held_karp/beam.h"

#define MORE_MEMORY 1.2 /* times as much, to try again what may have run out of it */

/* It rises with any change to the meaning of what is saved. A new method needs none. */
enum state_version { OF_RELEASE_1_1 = 2, OF_RELEASE_1_2 = 4, PRESENT_VERSION = 5 };

static uint64_t signature(const struct form *form, enum state_version version) {
    uint64_t hash = version;
    for (int v = 0; v < form->n; v++)
        hash =
            hash_mix(hash + (uint64_t)cell(form->original[v] + 1, form->slots, form->slot_of[v]));
    for (enum arc_kind kind = 0; kind < ARC_KINDS; kind++)
        hash = hash_mix(hash + (uint64_t)form->shift[kind]);
    return hash_mix(hash + (uint64_t)form->offset);
}

/* What is known under an order holds under a stricter one too, but not under a weaker one. */
static bool archive_order(const struct form *form, struct archive *archive) {
    if (!archive_if(archive, form->has_added_order))
        return !archive->is_damaged;
    for (int slot = 0; slot < form->slots; slot++) {
        for (int w = 0; w < form->words; w++) {
            word_t own = form_after(form, slot)[w];
            archive_expect(archive, (archive_fixed(archive, own, WORD_BYTES) & ~own) == 0);
        }
    }
    return !archive->is_damaged;
}

/* A task in the middle of a step may rely on removals that it has not yet handed in. */
bool archive_removed_arcs(struct scheduler *scheduler, struct archive *archive) {
    struct subproblem *subproblem = scheduler->now.subproblem;
    struct form *form = subproblem->form;
    for (enum method_id id = 0; id < METHOD_COUNT; id++)
        if (scheduler->records[id].is_busy && scheduler->records[id].removed)
            form_take_removals(form, &scheduler->now.tasks[id].form);
    if (!archive_if(archive, form->cost))
        return !archive->is_damaged;
    if (!form_fill(form, subproblem->limits, subproblem->team))
        return false;
    for (int64_t w = 0; w < cell(form->n, bits_words(form->n), 0); w++) {
        word_t removed = archive_fixed(archive, form->removed[w], WORD_BYTES);
        if (is_loading(archive))
            form->removed[w] |= removed;
    }
    return !archive->is_damaged;
}

/* `auto` and the heuristic take the LP as they find it. A named search needs its own kind. */
bool archive_lp_use(struct scheduler *scheduler, struct archive *archive) {
    struct situation *now = &scheduler->now;
    enum algorithm algorithm = now->settings->algorithm;
    enum relaxation_use saved =
        (enum relaxation_use)archive_number(archive, now->lp_use, FOR_BRANCHING, FOR_PATHS);
    if (saved != now->lp_use && (algorithm == ALGORITHM_AUTO || algorithm == ALGORITHM_HEURISTIC))
        strategy_choose(now, saved);
    return saved == now->lp_use;
}

void restore_progress(struct scheduler *scheduler, enum method_id id, struct progress saved,
                      double memory) {
    double limit = (double)scheduler->now.subproblem->limits->budget->limit;
    saved.is_done &= id != HEURISTIC && limit < MORE_MEMORY * memory;
    saved.spent = fmin(fmax(saved.spent, 0), (double)COST_INF);
    saved.spent_at_route = fmin(fmax(saved.spent_at_route, 0), saved.spent);
    saved.bound = cost_min(cost_max(saved.bound, 0), COST_INF);
    saved.base = cost_min(cost_max(saved.base, 0), saved.bound);
    scheduler->now.tasks[id].progress = saved;
}

static void archive_progress(struct progress *progress, struct archive *archive) {
    archive_flag(archive, &progress->is_done);
    archive_flag(archive, &progress->is_erratic);
    archive_real(archive, &progress->spent);
    archive_real(archive, &progress->spent_at_route);
    archive_costs(archive, &progress->bound, 1);
    archive_costs(archive, &progress->base, 1);
    archive_real(archive, &progress->gain);
    archive_real(archive, &progress->last_gain);
    archive_int(archive, &progress->steps, 0, INT32_MAX / 2);
}

static bool has_matrix_for(const struct scheduler *scheduler, enum method_id id) {
    return scheduler->now.subproblem->form->cost || methods[id]->needs_no_matrix;
}

bool load_task(struct scheduler *scheduler, enum method_id id, struct archive *archive) {
    if (!archive_expect(archive, has_matrix_for(scheduler, id)) || !view_open(scheduler, id))
        return false;
    bool is_done = methods[id]->archive(&scheduler->now.tasks[id], WHOLE_SHARD, archive);
    view_close(scheduler, id);
    return is_done;
}

/* A method whose state is not there starts again. */
static bool load_section(struct scheduler *scheduler, enum method_id id, double memory,
                         struct archive *archive) {
    struct progress saved = {0};
    if (archive->has_old_methods)
        archive_old_progress(&saved, archive);
    else
        archive_progress(&saved, archive);
    bool has_state = archive_if(archive, false) && methods[id]->archive;
    if (has_state || methods[id]->state_size == 0)
        restore_progress(scheduler, id, saved, memory);
    return !has_state || load_task(scheduler, id, archive);
}

static bool save_section(struct scheduler *scheduler, enum method_id id, struct shard shard,
                         struct archive *archive) {
    const struct task_record *record = &scheduler->records[id];
    struct task *task = &scheduler->now.tasks[id];
    struct progress saved = task->progress;
    if (record->since > 0)
        saved.spent += WORK_PER_SECOND * (clock_seconds() - record->since);
    saved.spent *= shard.effort;
    saved.spent_at_route *= shard.effort;
    saved.is_done &= !shard.is_for_half;
    archive_progress(&saved, archive);
    bool has_state = task->method->archive && record->has_view && has_matrix_for(scheduler, id) &&
                     (shard_is_whole(shard) || task->method->survives_split);
    archive_if(archive, has_state);
    return !has_state || task->method->archive(task, shard, archive);
}

/* Release 1.2 kept the beam's width and one dual bound for all. */
static bool load_old_common(struct situation *now, struct archive *archive) {
    const struct form *form = now->subproblem->form;
    archive_real(archive, &((struct beam *)now->tasks[BEAM].state)->width);
    return !archive_if(archive, false) ||
           (archive_expect(archive, form->cost) && dual_archive(&now->latest.dual, form, archive));
}

static bool archive_tasks(struct scheduler *scheduler, struct shard shard, bool is_old,
                          struct archive *whole) {
    struct situation *now = &scheduler->now;
    double memory = (double)now->subproblem->limits->budget->limit,
           spent = shard.effort * now->spent;
    archive_real(whole, &memory);
    archive_real(whole, is_loading(whole) ? &now->spent : &spent);
    if (is_old && !load_old_common(now, whole))
        return false;
    for (enum method_id id = 0; id < METHOD_COUNT; id++) {
        struct archive section;
        if (!archive_open_section(whole, methods[id]->name, &section))
            continue;
        section.has_old_methods = is_old;
        bool is_done = is_loading(whole) ? load_section(scheduler, id, memory, &section)
                                         : save_section(scheduler, id, shard, &section);
        if (!archive_close_section(whole, methods[id]->name, &section) || !is_done)
            return false;
    }
    return !whole->is_damaged;
}

/* The state of another normal form is of no use, and is left out. */
bool scheduler_archive(struct scheduler *scheduler, struct shard shard, struct archive *archive) {
    const struct form *form = scheduler->now.subproblem->form;
    uint64_t own = signature(form, PRESENT_VERSION),
             saved = archive_fixed(archive, own, WORD_BYTES);
    if (saved == signature(form, OF_RELEASE_1_1))
        return load_state_of_release_1_1(scheduler, archive);
    if (saved != own && saved != signature(form, OF_RELEASE_1_2))
        return !archive->is_damaged;
    if (!archive_order(form, archive) || !archive_removed_arcs(scheduler, archive))
        return false;
    return archive_lp_use(scheduler, archive)
               ? archive_tasks(scheduler, shard, saved != own, archive)
               : !archive->is_damaged;
}
