/* All that passes between tasks: the live arcs and the snapshots. */
#include "model/removal.h"
#include "solve/scheduler.h"

void snapshots_release(struct snapshots *snapshots) {
    arena_owner_free(snapshots->dual);
    arena_owner_free(snapshots->subset);
    root_free(snapshots->root);
    *snapshots = (struct snapshots){0};
}

/* An LP on edges brings some removed arcs back, so that must come before any task reads them. */
static void make_view(struct scheduler *scheduler, struct task *task) {
    struct subproblem *original = scheduler->now.subproblem;
    task->lp_use = scheduler->now.lp_use;
    if (original->form->cost && is_solved_on_edges(original->form, task->lp_use))
        form_use_edges(original->form);
    task->form = *original->form;
    task->subproblem =
        (struct subproblem){.form = &task->form,
                            .incumbent = original->incumbent,
                            .limits = original->limits,
                            .team = original->team,
                            .pause = original->pause ? &scheduler->pause : NULL,
                            .has_news = task->method->is_serial ? NULL : &scheduler->has_news,
                            .proof = original->proof,
                            .seed = original->seed,
                            .method = task->method->name,
                            .original = original};
}

bool view_open(struct scheduler *scheduler, enum method_id id) {
    struct task *task = &scheduler->now.tasks[id];
    struct task_record *record = &scheduler->records[id];
    const struct snapshots *latest = &scheduler->now.latest;
    const struct form *form = scheduler->now.subproblem->form;
    int64_t words = cell(form->n, bits_words(form->n), 0);
    scheduler->arena.failed = false;
    if (form->cost && task->method->need >= NEEDS_LIVE_ARCS && !record->removed &&
        !ALLOCATE(&scheduler->arena, record->removed, words))
        return false;
    if (!record->has_view || task->form.cost != form->cost)
        make_view(scheduler, task);
    record->has_view = record->is_busy = true;
    if (record->removed) {
        COPY(record->removed, form->removed, words);
        task->form.removed = record->removed;
    }
    task->subproblem.other_bound = scheduler->now.subproblem->other_bound;
    task->given =
        (struct snapshots){arena_owner_hold(latest->dual), arena_owner_hold(latest->subset),
                           arena_owner_hold(latest->root)};
    return true;
}

void view_close(struct scheduler *scheduler, enum method_id id) {
    struct task *task = &scheduler->now.tasks[id];
    struct snapshots *latest = &scheduler->now.latest, made = task->made;
    struct snapshots replaced = {made.dual ? latest->dual : NULL,
                                 made.subset ? latest->subset : NULL,
                                 made.root ? latest->root : NULL};
    *latest = (struct snapshots){made.dual ? made.dual : latest->dual,
                                 made.subset ? made.subset : latest->subset,
                                 made.root ? made.root : latest->root};
    task->made = (struct snapshots){0};
    snapshots_release(&replaced);
    snapshots_release(&task->given);
    if (scheduler->records[id].removed)
        form_take_removals(scheduler->now.subproblem->form, &task->form);
    scheduler->records[id].is_busy = false;
}
