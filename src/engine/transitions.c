/* Lays the arcs out for a search over prefixes. */
#include "engine/transitions.h"

#include "base/sort.h"

enum { FEWEST_SHORT_ARCS = 4, MOST_SHORT_ARCS = 64 };

struct completion_bounds completion_bounds_archive(const struct completion_bounds *in_use,
                                                   struct completion_bounds offered,
                                                   struct archive *archive) {
    bool has_dual = archive_if(archive, in_use && in_use->dual);
    archive_expect(archive, offered.dual || !has_dual);
    offered.dual = has_dual ? offered.dual : NULL;
    return offered;
}

/* A step leads to a rank that is at least this much above the dual bound before it. */
static cost_t step_rise(const struct transitions *transitions, int u, int v) {
    const struct dual_bound *dual = transitions->bounds.dual;
    int n = transitions->form.n;
    return dual->reduced[transitions->form.is_backward ? cell(v, n, u) : cell(u, n, v)] +
           (transitions->bounds.is_balanced ? dual->excess[v] / 2 : dual->excess[v]);
}

static bool fill_lanes(struct transitions *transitions) {
    struct subproblem *subproblem = transitions->subproblem;
    int u = 0;
    pthread_mutex_lock(&subproblem->removal_lock);
    for (; u < transitions->form.n && (u % 64 != 63 || !limits_reached(subproblem->limits)); u++) {
        for (int v = 0; v < transitions->form.n; v++) {
            cost_t cost = form_live_cost(&transitions->form, u, v);
            lanes_set(&transitions->costs, u, v, cost);
            if (transitions->bounds.dual)
                lanes_set(&transitions->reduced_costs, u, v,
                          cost == COST_INF
                              ? NARROW_INF
                              : step_rise(transitions, u, v) >> transitions->reduced_shift);
        }
    }
    pthread_mutex_unlock(&subproblem->removal_lock);
    return u == transitions->form.n;
}

static bool list_short_arcs(struct transitions *transitions, struct arena *arena) {
    int n = transitions->form.n,
        count = transitions->short_count = int_min(FEWEST_SHORT_ARCS + n / 8, MOST_SHORT_ARCS);
    struct ranked least[MOST_SHORT_ARCS] = {{0}};
    if (!ALLOCATE(arena, transitions->short_arcs, cell(n, count, 0)) ||
        !ALLOCATE(arena, transitions->short_reach, n))
        return false;
    for (int u = 0; u < n; u++) {
        const int32_t *reduced_costs =
            transitions->reduced_costs.narrow + cell(u, transitions->reduced_costs.stride, 0);
        int found = 0;
        for (int v = 1; v < n; v++)
            if (reduced_costs[v] < NARROW_INF)
                keep_least(least, &found, count, (struct ranked){reduced_costs[v], v});
        struct short_arc *arcs = transitions->short_arcs + cell(u, count, 0);
        for (int i = 0; i < count; i++) {
            int head = (int)least[i].item;
            arcs[i] = i < found ? (struct short_arc){form_cost(&transitions->form, u, head),
                                                     reduced_costs[head], head}
                                : (struct short_arc){.reduced = NARROW_INF};
        }
        transitions->short_reach[u] = arcs[count - 1].reduced;
    }
    return true;
}

static bool find_base(struct transitions *transitions, struct arena *arena) {
    const struct completion_bounds *bounds = &transitions->bounds;
    struct dual_cursor cursor = {0};
    word_t *depot;
    if (bounds->dual) {
        if (!ALLOCATE(arena, depot, transitions->form.words) ||
            !dual_cursor_init(&cursor, arena, bounds->dual, transitions->form.is_backward))
            return false;
        bits_add(depot, 0);
        dual_enter(&cursor, depot);
        transitions->base = dual_completion(&cursor, 0);
        cost_t gap =
            subproblem_cutoff(transitions->subproblem) * transitions->unit - transitions->base;
        while (gap >> transitions->reduced_shift >= NARROW_INF / 2)
            transitions->reduced_shift++;
    }
    if (bounds->subset && !bounds->is_balanced)
        transitions->base = cost_max(transitions->base, bounds->subset->value * transitions->unit);
    return true;
}

static bool bounds_fit(struct completion_bounds bounds, const struct form *form, bool is_backward) {
    const struct perimeter *perimeter = bounds.perimeter;
    if ((bounds.dual && bounds.dual->form != form) ||
        (bounds.subset && bounds.subset->form != form))
        return false;
    if ((bounds.is_balanced || is_backward) && (!bounds.dual || form->has_optional))
        return false;
    return !perimeter || (bounds.is_balanced && perimeter->prices == bounds.dual->fingerprint &&
                          perimeter->is_backward != is_backward);
}

bool transitions_init(struct transitions *transitions, struct arena *arena,
                      struct subproblem *subproblem, struct completion_bounds bounds,
                      bool is_backward) {
    *transitions = (struct transitions){.subproblem = subproblem,
                                        .form = is_backward ? form_reversed(subproblem->form)
                                                            : *subproblem->form,
                                        .bounds = bounds,
                                        .unit = bounds.dual ? bounds.dual->unit : 1};
    int n = subproblem->form->n;
    if (!bounds_fit(bounds, subproblem->form, is_backward))
        return limits_contradict(subproblem->limits,
                                 "a search was given bounds that were made for another");
    if (is_backward)
        transitions->bounds.classic.kinds = 0; /* it knows only the way forward */
    return lanes_init(&transitions->costs, arena, n, subproblem_cutoff(subproblem) > NARROW_INF) &&
           (!bounds.dual || lanes_init(&transitions->reduced_costs, arena, n, false)) &&
           find_base(transitions, arena) && fill_lanes(transitions) &&
           (!bounds.dual || list_short_arcs(transitions, arena));
}
