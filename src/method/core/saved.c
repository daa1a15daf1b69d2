/* Saves and loads a core, with the solve that is under way in it. */
#include "method/core/core.h"
#include "method/release_1_1.h"
#include "schedule/saved_state.h"

#include <stdlib.h>

/* Removed arcs change the shortest paths, so a core that goes on loads its costs. The arcs that it
 * removes are still right with the paths of today, which every better route keeps to. */
bool core_archive_matrix(struct inner *inner, struct archive *archive) {
    int n = inner->problem->n;
    for (int64_t i = 0; i < cell(n, n, 0); i++) {
        cost_t cost =
            archive_number(archive, cost_min(inner->problem->matrix[i], NARROW_INF), 0, NARROW_INF);
        inner->problem->matrix[i] = cost < NARROW_INF ? cost : COST_INF;
    }
    return !archive->is_damaged;
}

/* Its bounds hold for routes that beat its own best, so that route goes with them. */
static bool archive_best(struct core *core, struct archive *archive) {
    struct inner *inner = core->inner;
    result_t *best = incumbent_copy(&inner->incumbent);
    struct error ignored = {0};
    int *route = core->reinsertions[0].route;
    if (!best)
        return false;
    int length = (int)archive_number(archive, best->length, 0, core->subproblem->form->length);
    for (int i = 0; i < length; i++)
        route[i] = (int)archive_number(archive, i < best->length ? best->route[i] : 0, 0,
                                       inner->problem->n - 1);
    free(best);
    cost_t bound = archive_number(archive, inner->subproblem->bound, 0, COST_INF);
    if (!is_loading(archive))
        return true;
    if (!archive_expect(archive,
                        length == 0 || incumbent_offer(&inner->incumbent, route, length, &ignored)))
        return false;
    subproblem_catch_up(inner->subproblem);
    subproblem_raise(inner->subproblem, bound, "core");
    return true;
}

static bool archive_methods(struct core *core, struct archive *archive) {
    return scheduler_archive(core->inner->scheduler, WHOLE_SHARD, archive);
}

static bool archive_section(struct core *core, const char *name,
                            bool (*archive_contents)(struct core *core, struct archive *archive),
                            struct archive *whole) {
    struct archive section;
    if (!archive_expect(whole, archive_open_section(whole, name, &section)))
        return false;
    bool is_done = archive_contents(core, &section);
    return archive_close_section(whole, name, &section) && is_done;
}

/* The route comes last, since another thread may improve it meanwhile. */
static bool archive_inner(struct core *core, struct archive *archive) {
    if (!archive_if(archive, core->inner))
        return !archive->is_damaged;
    if (core->inner) {
        archive_number(archive, core->inner->shift, 0, 0);
        core_archive_matrix(core->inner, archive);
    } else if (!core_start_inner(core, archive)) {
        return false;
    }
    if (archive->is_of_release_1_1)
        return archive_expect(archive, is_state_of_release_1_1(core->inner->scheduler, *archive)) &&
               load_state_of_release_1_1(core->inner->scheduler, archive) &&
               archive_best(core, archive);
    return archive_section(core, "methods", archive_methods, archive) &&
           archive_section(core, "route", archive_best, archive);
}

bool core_archive(struct active_method *self, struct shard shard, struct archive *archive) {
    struct core_state *state = self->state;
    const struct form *form = self->subproblem->form;
    (void)shard;
    if (!archive_if(archive, state->core))
        return !archive->is_damaged;
    if (!state->core &&
        (!archive_expect(archive, !form->has_optional && !self->common->settings->is_core) ||
         !(state->core = core_create(self->common, form->all))))
        return false;
    struct core *core = state->core;
    archive_words(archive, core->kept, form->words);
    archive_flag(archive, &self->common->is_narrowed);
    core->pair_count = (int)archive_count(archive, core->pair_count, INT32_MAX / 2);
    if (!archive_expect(archive, bits_has(core->kept, 0) &&
                                     bits_within(core->kept, form->all, form->words) &&
                                     bits_count(core->kept, form->words) > 1) ||
        !RESERVE(&core->arena, core->pairs, core->pair_count + 1))
        return false;
    for (struct cluster_pair *pair = core->pairs; pair < core->pairs + core->pair_count; pair++) {
        archive_int(archive, &pair->before, 0, form->slots - 1);
        archive_int(archive, &pair->after, 0, form->slots - 1);
        archive_expect(archive,
                       bits_has(core->kept, pair->before) && bits_has(core->kept, pair->after));
    }
    return !archive->is_damaged && archive_inner(core, archive);
}
