/* Pseudocosts and strong branching. */
#include "search/branch_and_cut/branch.h"

#include "lp/cuts/cut.h"
#include "lp/relaxation/relaxation.h"

#include <math.h>

enum {
    RECORDS = 1 << 13, /* a new key replaces the old one in its place */
    RELIABLE_FROM = 2, /* gains on each side */
    SHORTLIST = 10,
    LOOKAHEAD = 4, /* trials in a row that fail to beat the best */
    TRIAL_PIVOTS = 40
};

#define FRACTIONAL_FROM 1e-4

struct gains {
    uint64_t key;
    double total[2], count[2]; /* for each unit that the value moved */
};

struct pseudocosts {
    struct arena arena;
    pthread_mutex_t lock;
    struct gains all, records[RECORDS];
};

struct candidate {
    struct branching branching; /* a row's index is NONE until it is added */
    int tail, head;             /* slots, for the row of a pair */
    const struct cut *comb;     /* or else, for the border of its handle */
    double score;
    bool is_reliable;
};

struct shortlist {
    struct relaxation *relaxation;
    struct pseudocosts *pseudocosts;
    struct candidate candidates[SHORTLIST];
    int count;

    /* For the threads that try them out. */
    pthread_mutex_t lock;
    int taken, misses;
    struct candidate *best;
    work_t helpers_work;
};

struct pseudocosts *pseudocosts_create(struct budget *budget) {
    struct pseudocosts *pseudocosts = arena_owner(budget, sizeof *pseudocosts);
    if (pseudocosts)
        pseudocosts->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    return pseudocosts;
}

static void archive_gains(struct gains *gains, struct archive *archive) {
    archive_words(archive, &gains->key, 1);
    for (int side = 0; side < 2; side++) {
        archive_real(archive, &gains->total[side]);
        archive_real(archive, &gains->count[side]);
    }
}

/* Each record follows its index, and RECORDS ends them. */
void pseudocosts_archive(struct pseudocosts *pseudocosts, struct archive *archive) {
    archive_gains(&pseudocosts->all, archive);
    for (int i = 0; !archive->is_damaged; i++) {
        while (!is_loading(archive) && i < RECORDS && pseudocosts->records[i].key == 0)
            i++;
        archive_int(archive, &i, i, RECORDS);
        if (i == RECORDS)
            return;
        archive_gains(&pseudocosts->records[i], archive);
    }
}

static double distance(struct branching branching, int side) {
    return side ? 1 - branching.value : branching.value;
}

void pseudocosts_record(struct pseudocosts *pseudocosts, struct branching branching, int side,
                        double gain) {
    if (distance(branching, side) < FRACTIONAL_FROM || !isfinite(gain))
        return;
    pthread_mutex_lock(&pseudocosts->lock);
    struct gains *own = &pseudocosts->records[branching.key % RECORDS];
    if (own->key != branching.key)
        *own = (struct gains){.key = branching.key};
    for (int i = 0; i < 2; i++, own = &pseudocosts->all) {
        own->total[side] += fmax(gain, 0) / distance(branching, side);
        own->count[side]++;
    }
    pthread_mutex_unlock(&pseudocosts->lock);
}

static double score(const double gain[2]) {
    double floor = 1e-7 + 1e-3 * (gain[0] + gain[1]);
    return fmax(gain[0], floor) * fmax(gain[1], floor);
}

/* The caller holds the lock. */
static void consider(struct shortlist *list, struct candidate candidate) {
    struct branching branching = candidate.branching;
    if (fmin(branching.value, 1 - branching.value) < FRACTIONAL_FROM)
        return;
    const struct gains *own = &list->pseudocosts->records[branching.key % RECORDS];
    double gain[2];
    candidate.is_reliable = own->key == branching.key;
    for (int side = 0; side < 2; side++) {
        const struct gains *known =
            own->key == branching.key && own->count[side] > 0 ? own : &list->pseudocosts->all;
        gain[side] = distance(branching, side) *
                     (known->count[side] > 0 ? known->total[side] / known->count[side] : 1);
        candidate.is_reliable &= own->count[side] >= RELIABLE_FROM;
    }
    candidate.score = score(gain);
    if (list->count == SHORTLIST && candidate.score <= list->candidates[SHORTLIST - 1].score)
        return;
    int at = list->count < SHORTLIST ? list->count++ : SHORTLIST - 1;
    for (; at > 0 && list->candidates[at - 1].score < candidate.score; at--)
        list->candidates[at] = list->candidates[at - 1];
    list->candidates[at] = candidate;
}

static uint64_t key_of(int kind, int tail, int head) {
    return hash_mix((uint64_t)kind << 40 | (uint64_t)tail << 20 | (uint64_t)head);
}

/* A vertex's column is a loop. */
static struct weighted_arc arc_of(const struct relaxation *relaxation, int column) {
    int n = relaxation->form->n;
    return column < n ? (struct weighted_arc){column, column, 0} : relaxation->arcs[column - n];
}

static struct branching on_column(const struct relaxation *relaxation, int column) {
    struct weighted_arc arc = arc_of(relaxation, column);
    return (struct branching){.index = column,
                              .key = key_of(1, arc.tail, arc.head),
                              .value = relaxation->lp->columns[column].value};
}

static bool are_single(const struct form *form, int slot, int other) {
    return form_slot_size(form, slot) == 1 && form_slot_size(form, other) == 1;
}

/* A tour of all vertices crosses a border twice, or else four times or more. A comb's handle is a
 * border that the LP would like to cross an odd number of times. */
static void consider_handle(struct shortlist *list, const struct cut *comb) {
    const struct relaxation *relaxation = list->relaxation;
    const struct support *support = &relaxation->support;
    struct draft *draft = relaxation->draft;
    double crossings = 0;
    uint64_t key = 0;
    cut_expand(comb, relaxation->form, draft);
    for (const struct weighted_arc *arc = support->arcs; arc < support->arcs + support->count;
         arc++)
        crossings += (draft->marks[arc->tail] ^ draft->marks[arc->head]) & MARK_HANDLE ? arc->x : 0;
    for (int i = 0; i < comb->count; i++)
        key += comb->members[i].mark & MARK_HANDLE ? key_of(3, comb->members[i].index, 0) : 0;
    if (crossings > 2 && crossings < 4)
        consider(list, (struct candidate){.branching = {true, NONE, key, (crossings - 2) / 2},
                                          .comb = comb});
}

static void list_candidates(struct shortlist *list) {
    const struct relaxation *relaxation = list->relaxation;
    const struct form *form = relaxation->form;
    const struct support_graph *graph = &relaxation->separator->graph;
    bool has_pairs =
        form->n > form->slots &&
        separator_build_graph(relaxation->separator, false, relaxation->formulation.is_undirected);
    pthread_mutex_lock(&list->pseudocosts->lock);
    for (int column = 0; column < relaxation->lp->column_count; column++) {
        struct weighted_arc arc = arc_of(relaxation, column);
        const struct variable *variable = &relaxation->lp->columns[column];
        if (variable->lower < variable->upper &&
            (column < form->n ||
             are_single(form, form->slot_of[arc.tail], form->slot_of[arc.head])))
            consider(list, (struct candidate){.branching = on_column(relaxation, column)});
    }
    for (int k = 0; has_pairs && k < graph->arc_count; k++) {
        int tail = graph->slot_at[graph->arcs[k].tail], head = graph->slot_at[graph->arcs[k].head];
        struct branching branching = {true, NONE, key_of(2, tail, head), graph->arcs[k].x};
        if (!are_single(form, tail, head))
            consider(list, (struct candidate){.branching = branching, .tail = tail, .head = head});
    }
    bool visits_all = relaxation->formulation.is_undirected && form->n == form->length;
    for (int i = 0; visits_all && i < relaxation->cut_count; i++)
        if (relaxation->cuts[i].cut->teeth > 0)
            consider_handle(list, relaxation->cuts[i].cut);
    pthread_mutex_unlock(&list->pseudocosts->lock);
}

static void draft_border(struct draft *draft, const struct form *form, const struct cut *comb) {
    draft_reset(draft, form, &subtour_family);
    draft->floor = 2;
    for (int i = 0; i < comb->count; i++)
        draft->marks[comb->members[i].index] = comb->members[i].mark & MARK_HANDLE;
}

static bool add_row(struct relaxation *relaxation, struct candidate *candidate) {
    struct draft *draft = relaxation->draft;
    if (candidate->branching.index != NONE)
        return true;
    if (candidate->comb)
        draft_border(draft, relaxation->form, candidate->comb);
    else
        draft_pair(draft, relaxation->form, relaxation->formulation.is_undirected, candidate->tail,
                   candidate->head);
    struct cut *cut = cut_create(relaxation->store, draft, relaxation->form);
    return cut &&
           (candidate->branching.index = relaxation_add_cut(relaxation, cut, SPARSEST)) != NONE;
}

static void try_out(struct shortlist *list, struct lp *lp, struct candidate *candidate) {
    double limit = relaxation_limit(list->relaxation), gain[2];
    for (int side = 0; side < 2; side++) {
        struct bound_change change =
            relaxation_bounds(list->relaxation, candidate->branching.is_row,
                              candidate->branching.index, (enum decision)side);
        gain[side] = fmin(lp_probe(lp, change, limit, TRIAL_PIVOTS), limit) -
                     list->relaxation->lp->objective;
        pseudocosts_record(list->pseudocosts, candidate->branching, side, gain[side]);
    }
    candidate->score = score(gain);
}

/* A helper probes a copy of the LP. */
static void try_candidates(void *context, int worker) {
    struct shortlist *list = context;
    const struct lp *lp = list->relaxation->lp;
    struct lp *copy = worker > 0 && budget_is_ample(lp->limits->budget) ? lp_copy(lp) : NULL;
    bool can_probe = worker == 0 || (copy && lp_begin_probes(copy));
    pthread_mutex_lock(&list->lock);
    while (can_probe && list->taken < list->count) {
        struct candidate *candidate = &list->candidates[list->taken++];
        if (!candidate->is_reliable && list->count > 1) {
            if (list->misses >= LOOKAHEAD) {
                list->taken = list->count;
                break;
            }
            pthread_mutex_unlock(&list->lock);
            try_out(list, copy ? copy : list->relaxation->lp, candidate);
            pthread_mutex_lock(&list->lock);
            list->misses++;
        }
        if (!list->best || candidate->score > list->best->score) {
            list->best = candidate;
            list->misses = 0;
        }
    }
    list->helpers_work += copy ? copy->work : 0;
    pthread_mutex_unlock(&list->lock);
    lp_free(copy);
}

static enum branch_verdict choose_fractional(struct shortlist *list, struct branching *chosen) {
    struct relaxation *relaxation = list->relaxation;
    for (int i = 0; i < list->count; i++)
        if (!add_row(relaxation, &list->candidates[i]))
            return BRANCH_FAILED;
    if (!lp_begin_probes(relaxation->lp))
        return BRANCH_FAILED;
    team_run_urgent(relaxation->subproblem->team, try_candidates, list);
    relaxation->work += list->helpers_work;
    *chosen = list->best->branching;
    return BRANCH_CHOSEN;
}

static void list_fixed_arcs(struct relaxation *relaxation) {
    struct support *support = &relaxation->support;
    int n = relaxation->form->n;
    support->count = 0;
    for (int column = n; column < relaxation->lp->column_count; column++) {
        struct weighted_arc arc = relaxation->arcs[column - n];
        if (relaxation->lp->columns[column].lower == 1)
            support->arcs[support->count++] = (struct weighted_arc){arc.tail, arc.head, 1};
    }
}

/* The open arc with the largest value, out of one vertex unless that is NONE; or NONE. */
static int heaviest_open_arc(const struct relaxation *relaxation, int tail) {
    const struct lp *lp = relaxation->lp;
    int n = relaxation->form->n, best = NONE;
    for (int column = n; column < lp->column_count; column++) {
        const struct variable *variable = &lp->columns[column];
        if (variable->lower < 1 && variable->upper == 1 &&
            (tail == NONE || relaxation->arcs[column - n].tail == tail) &&
            (best == NONE || variable->value > lp->columns[best].value))
            best = column;
    }
    return best;
}

/* Where the fixed arcs lead from the depot, or NONE if back to it. No vertex may be overfull. */
static int end_of_path(const struct support *support) {
    for (int end = 0;;) {
        int k = 0;
        while (k < support->count && support->arcs[k].tail != end)
            k++;
        if (k == support->count)
            return end;
        if ((end = support->arcs[k].head) == 0)
            return NONE;
    }
}

/* Whether a vertex has more of the fixed arcs than a route could use. The LP's duals would show
 * that, but with the largest costs they do not fit in integers. */
static bool is_overfull(const struct relaxation *relaxation) {
    const struct weighted_arc *arcs = relaxation->support.arcs;
    int count = relaxation->support.count;
    for (int k = 0; k < 2 * count; k++) {
        int v = k % 2 ? arcs[k / 2].head : arcs[k / 2].tail, out = 0, in = 0;
        for (const struct weighted_arc *arc = arcs; arc < arcs + count; arc++) {
            out += arc->tail == v;
            in += arc->head == v;
        }
        if (relaxation->formulation.is_undirected ? out + in > 2 : out > 1 || in > 1)
            return true;
    }
    return false;
}

/* An LP that has no solution gives no hints. Growing one path then has far fewer cases to try. */
static enum branch_verdict choose_any(struct relaxation *relaxation, struct branching *chosen) {
    bool grows_path =
        relaxation->status == LP_ABOVE_LIMIT && !relaxation->formulation.is_undirected;
    int n = relaxation->form->n, tail = NONE;
    list_fixed_arcs(relaxation);
    if (relaxation->support.count >= relaxation->form->length || is_overfull(relaxation) ||
        (grows_path && (tail = end_of_path(&relaxation->support)) == NONE))
        return BRANCH_DECIDED;
    int column = heaviest_open_arc(relaxation, tail), last = grows_path ? tail : n - 1;
    for (int u = grows_path ? tail : 0; u <= last && column == NONE; u++)
        for (int v = 0; v < n && column == NONE; v++)
            if (relaxation_allows(relaxation, u, v) && !relaxation_avoids(relaxation, u) &&
                !relaxation_avoids(relaxation, v) && !relaxation_has(relaxation, u, v) &&
                (column = relaxation_add_arc(relaxation, u, v)) == NONE)
                return BRANCH_FAILED;
    if (column == NONE)
        return BRANCH_DECIDED;
    *chosen = on_column(relaxation, column);
    return BRANCH_CHOSEN;
}

enum branch_verdict branch_choose(struct relaxation *relaxation, struct pseudocosts *pseudocosts,
                                  struct branching *chosen) {
    struct shortlist list = {
        .relaxation = relaxation, .pseudocosts = pseudocosts, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (relaxation->status == LP_OPTIMAL)
        list_candidates(&list);
    return list.count > 0 ? choose_fractional(&list, chosen) : choose_any(relaxation, chosen);
}
