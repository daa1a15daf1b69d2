/* Lays the arcs out for a search over prefixes. */
#include "engine/moves.h"

#include "base/sort.h"

enum { FEWEST_SHORT_ARCS = 4, MOST_SHORT_ARCS = 64 };

struct guide guide_archive(const struct guide *in_use, struct guide offered,
                           struct archive *archive) {
    bool has_dual = archive_if(archive, in_use && in_use->dual);
    archive_expect(archive, offered.dual || !has_dual);
    offered.dual = has_dual ? offered.dual : NULL;
    return offered;
}

/* A step leads to a rank that is at least this much above the dual bound before it. */
static cost_t step_rise(const struct moves *moves, int u, int v) {
    const struct dual_bound *dual = moves->guide.dual;
    int n = moves->form.n;

    return dual->rest[moves->form.is_mirror ? cell(v, n, u) : cell(u, n, v)] +
           (moves->guide.is_balanced ? dual->excess[v] / 2 : dual->excess[v]);
}

static bool fill_lanes(struct moves *moves) {
    for (int u = 0; u < moves->form.n; u++) {
        if (u % 64 == 63 && limits_reached(moves->task->limits))
            return false;
        for (int v = 0; v < moves->form.n; v++) {
            cost_t cost = form_live_cost(&moves->form, u, v);
            lanes_set(&moves->costs, u, v, cost);
            if (moves->guide.dual)
                lanes_set(&moves->rests, u, v,
                          cost == COST_INF ? NARROW_INF
                                           : step_rise(moves, u, v) >> moves->rest_shift);
        }
    }
    return true;
}

static bool list_short_arcs(struct moves *moves, struct arena *arena) {
    int n = moves->form.n,
        count = moves->short_count = int_min(FEWEST_SHORT_ARCS + n / 8, MOST_SHORT_ARCS);
    struct ranked least[MOST_SHORT_ARCS] = {{0}};
    if (!ALLOCATE(arena, moves->short_arcs, cell(n, count, 0)) ||
        !ALLOCATE(arena, moves->short_reach, n))
        return false;
    for (int u = 0; u < n; u++) {
        const int32_t *rests = moves->rests.narrow + cell(u, moves->rests.stride, 0);
        int found = 0;
        for (int v = 1; v < n; v++)
            if (rests[v] < NARROW_INF)
                keep_least(least, &found, count, (struct ranked){rests[v], v});
        struct short_arc *arcs = moves->short_arcs + cell(u, count, 0);
        for (int i = 0; i < count; i++) {
            int head = (int)least[i].item;
            arcs[i] = i < found
                          ? (struct short_arc){form_cost(&moves->form, u, head), rests[head], head}
                          : (struct short_arc){.rest = NARROW_INF};
        }
        moves->short_reach[u] = arcs[count - 1].rest;
    }
    return true;
}

static bool find_base(struct moves *moves, struct arena *arena) {
    const struct guide *guide = &moves->guide;
    struct dual_cursor cursor;
    word_t *root;
    if (guide->dual) {
        if (!ALLOCATE(arena, root, moves->form.words) ||
            !dual_cursor_init(&cursor, arena, guide->dual, moves->form.is_mirror))
            return false;
        bits_add(root, 0);
        dual_enter(&cursor, root);
        moves->base = dual_rest(&cursor, 0);
        cost_t gap = task_cutoff(moves->task) * moves->unit - moves->base;
        while (gap >> moves->rest_shift >= NARROW_INF / 2)
            moves->rest_shift++;
    }
    if (guide->subset && !guide->is_balanced)
        moves->base = cost_max(moves->base, guide->subset->value * moves->unit);
    return true;
}

static bool guide_fits(struct guide guide, const struct form *form, bool is_mirror) {
    const struct perimeter *perimeter = guide.perimeter;
    if ((guide.dual && guide.dual->form != form) || (guide.subset && guide.subset->form != form))
        return false;
    if ((guide.is_balanced || is_mirror) && (!guide.dual || form->has_optional))
        return false;
    return !perimeter || (guide.is_balanced && perimeter->prices == guide.dual->fingerprint &&
                          perimeter->is_mirror != is_mirror);
}

bool moves_init(struct moves *moves, struct arena *arena, struct task *task, struct guide guide,
                bool is_mirror) {
    *moves = (struct moves){.task = task,
                            .form = is_mirror ? form_mirror(task->form) : *task->form,
                            .guide = guide,
                            .unit = guide.dual ? guide.dual->unit : 1};
    int n = task->form->n;
    if (!guide_fits(guide, task->form, is_mirror))
        return limits_contradict(task->limits,
                                 "a search was given bounds that were made for another");
    if (is_mirror)
        moves->guide.classic.kinds = 0; /* it knows only the way forward */
    return lanes_init(&moves->costs, arena, n, task_cutoff(task) > NARROW_INF) &&
           (!guide.dual || lanes_init(&moves->rests, arena, n, false)) && find_base(moves, arena) &&
           fill_lanes(moves) && (!guide.dual || list_short_arcs(moves, arena));
}
