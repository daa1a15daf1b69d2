/* Saves and loads a core, with the solve that is under way in it. */
#include "solve/core_state.h"
#include "solve/shares.h"

#include <stdlib.h>

/* Removed arcs change the shortest paths, so a core that goes on loads its costs. Its corridors
 * still hold with the paths of today, which every better route keeps to. */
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
    cost_t bound = archive_number(archive, inner->subproblem.bound, 0, COST_INF);
    if (!is_loading(archive))
        return true;
    if (!archive_expect(archive,
                        length == 0 || incumbent_offer(&inner->incumbent, route, length, &ignored)))
        return false;
    subproblem_catch_up(&inner->subproblem);
    subproblem_raise(&inner->subproblem, bound, "core");
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): a core has no core */
static bool archive_inner(struct core *core, struct archive *archive) {
    if (!archive_if(archive, core->inner))
        return !archive->is_damaged;
    if (core->inner) {
        archive_number(archive, core->inner->shift, 0, 0);
        core_archive_matrix(core->inner, archive);
    } else if (!core_start_inner(core, archive)) {
        return false;
    }
    /* The route comes last, since another thread may improve it meanwhile. */
    return policy_archive(core->inner->policy, WHOLE_SHARD, archive) && archive_best(core, archive);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool core_archive(struct core **core, struct subproblem *subproblem, struct archive *archive) {
    const struct form *form = subproblem->form;
    if (!archive_if(archive, *core))
        return !archive->is_damaged;
    if (!*core && (!archive_expect(archive, !form->has_optional) ||
                   !(*core = core_create_on(subproblem, form->all))))
        return false;
    struct core *own = *core;
    archive_words(archive, own->kept, form->words);
    archive_flag(archive, &own->has_narrowed);
    own->pair_count = (int)archive_count(archive, own->pair_count, INT32_MAX / 2);
    if (!archive_expect(archive,
                        bits_has(own->kept, 0) && bits_within(own->kept, form->all, form->words)) ||
        !RESERVE(&own->arena, own->pairs, own->pair_count + 1))
        return false;
    for (struct pair *pair = own->pairs; pair < own->pairs + own->pair_count; pair++) {
        archive_int(archive, &pair->before, 0, form->slots - 1);
        archive_int(archive, &pair->after, 0, form->slots - 1);
        archive_expect(archive,
                       bits_has(own->kept, pair->before) && bits_has(own->kept, pair->after));
    }
    return !archive->is_damaged && archive_inner(own, archive);
}
