/* Lays the arcs out for a search over prefixes. */
#include "search/transitions.h"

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

static void fill_row(struct transitions *transitions, int u) {
    for (int v = 0; v < transitions->form.n; v++) {
        cost_t cost = transitions->form.cost ? form_live_cost(&transitions->form, u, v)
                                             : form_price(&transitions->form, u, v);
        lanes_set(&transitions->costs, u, v, cost);
        if (transitions->bounds.dual)
            lanes_set(&transitions->reduced_costs, u, v,
                      cost == COST_INF
                          ? NARROW_INF
                          : step_rise(transitions, u, v) >> transitions->reduced_shift);
    }
}

static void list_short_arcs(struct transitions *transitions, int u) {
    const int32_t *reduced_costs =
        transitions->reduced_costs.narrow + cell(u, transitions->reduced_costs.stride, 0);
    int count = transitions->short_count, found = 0;
    struct ranked least[MOST_SHORT_ARCS] = {{0}};
    for (int v = 1; v < transitions->form.n; v++)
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

static void fill_rows(void *context, int u, int worker) {
    struct transitions *transitions = context;
    (void)worker;
    if (transitions->form.n > PARALLEL_MATRIX && limits_reached(transitions->subproblem->limits))
        return;
    fill_row(transitions, u);
    if (transitions->bounds.dual)
        list_short_arcs(transitions, u);
}

static bool fill_tables(struct transitions *transitions, struct arena *arena) {
    struct subproblem *subproblem = transitions->subproblem;
    int n = transitions->form.n;
    if (transitions->bounds.dual) {
        transitions->short_count = int_min(FEWEST_SHORT_ARCS + n / 8, MOST_SHORT_ARCS);
        if (!ALLOCATE(arena, transitions->short_arcs, cell(n, transitions->short_count, 0)) ||
            !ALLOCATE(arena, transitions->short_reach, n))
            return false;
    }
    team_for(n > PARALLEL_MATRIX ? subproblem->team : NULL, n, fill_rows, transitions);
    return n <= PARALLEL_MATRIX || !limits_reached(subproblem->limits);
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
    if ((bounds.dual && bounds.dual->form->cost != form->cost) ||
        (bounds.subset && bounds.subset->form->cost != form->cost))
        return false;
    if ((bounds.is_balanced || is_backward) && (!bounds.dual || form->has_optional))
        return false;
    return !perimeter || (bounds.is_balanced && perimeter->prices == bounds.dual->fingerprint &&
                          perimeter->is_backward != is_backward);
}

bool transitions_tabulate(struct transitions *transitions, struct arena *arena) {
    bool is_wide = subproblem_cutoff(transitions->subproblem) > NARROW_INF;
    if (lanes_init(&transitions->costs, arena, transitions->form.n, is_wide) &&
        fill_tables(transitions, arena))
        return true;
    transitions->costs.size = 0;
    return false;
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
    arena_owner_hold(bounds.dual);
    arena_owner_hold(bounds.subset);
    if (!bounds_fit(bounds, subproblem->form, is_backward))
        return limits_contradict(subproblem->limits,
                                 "a search was given bounds that were made for another");
    if (is_backward)
        transitions->bounds.choice.others = 0; /* they know only the way forward */
    return (!bounds.dual || lanes_init(&transitions->reduced_costs, arena, n, false)) &&
           find_base(transitions, arena) &&
           (!subproblem->form->cost || transitions_tabulate(transitions, arena));
}

void transitions_release(struct transitions *transitions) {
    arena_owner_free(transitions->bounds.dual);
    arena_owner_free(transitions->bounds.subset);
}

bool archive_own_dual(const struct dual_bound **dual, struct task *task, struct archive *archive) {
    if (archive->has_old_methods)
        *dual = arena_owner_hold(task->given.dual);
    return archive->has_old_methods || dual_archive(dual, &task->form, archive);
}
