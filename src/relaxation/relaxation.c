/* The relaxation's rows and columns. */
#include "relaxation/relaxation.h"

#include "model/removal.h"

#include <math.h>

enum {
    CORE_DEGREE = 5,      /* cheapest arcs out of and into each vertex, to start from */
    SPARE_PER_VERTEX = 3, /* unused arcs that stay; each one slows every pivot */
    RESCALE_FROM = 8,     /* times less for the incumbent */
    POOL_PER_VERTEX = 6,
    LARGEST_POOL = 8192,
    DENSE_POOL = 1024 /* these list half the vertices, and take long to check */
};

/* An arc that costs more than whole routes is as good as missing, and would swamp the others. */
static void set_cost(struct relaxation *relaxation, int column) {
    const struct form *form = relaxation->form;
    struct weighted_arc arc = relaxation->arcs[column - form->n];
    double cost = (double)form_cost(form, arc.tail, arc.head) / relaxation->scale;
    relaxation->lp->columns[column].cost = fmin(cost, 100.0 * form->length);
    lp_perturb(relaxation->lp, column, relaxation->perturbation,
               (uint64_t)cell(arc.tail, form->n, arc.head));
}

void relaxation_rescale(struct relaxation *relaxation) {
    const struct form *form = relaxation->form;
    double scale = fmax(1, (double)subproblem_cutoff(relaxation->subproblem) / form->length);
    if (RESCALE_FROM * scale > relaxation->scale)
        return;
    relaxation->scale = scale;
    /* Along a whole route it comes to a twentieth of a cost, if the tolerances can see that. */
    relaxation->perturbation = fmax(0.05 / form->length / scale, 2e-8);
    for (int column = form->n; column < relaxation->lp->column_count; column++)
        set_cost(relaxation, column);
}

struct relaxation *relaxation_create(struct subproblem *subproblem, struct store *store,
                                     enum relaxation_use use) {
    struct relaxation *relaxation = arena_owner(subproblem->limits->budget, sizeof *relaxation);
    if (!relaxation)
        return NULL;
    const struct form *form = relaxation->form = subproblem->form;
    relaxation->subproblem = subproblem;
    relaxation->store = store;
    /* A route of two vertices would use one edge twice. */
    relaxation->is_undirected = use == FOR_BRANCHING && form->is_reversible && form->length > 2;
    if (relaxation->is_undirected)
        form_use_edges(subproblem->form);
    relaxation->has_depot_arcs = form->edges == EDGES_AWAY_FROM_DEPOT;
    relaxation->scale = INFINITY;
    relaxation->lp = lp_create(subproblem->limits);
    relaxation->separator = separator_create(form, store, subproblem->limits);
    ALLOCATE(&relaxation->arena, relaxation->in_lp, cell(form->n, bits_words(form->n), 0));
    relaxation->pool_size =
        relaxation->is_undirected ? int_min(POOL_PER_VERTEX * form->n, LARGEST_POOL) : DENSE_POOL;
    ALLOCATE(&relaxation->arena, relaxation->pool, relaxation->pool_size);
    ALLOCATE(&relaxation->arena, relaxation->support.y, form->n);
    ALLOCATE(&relaxation->arena, relaxation->support.attachments, form->n);
    if (!relaxation->lp || !relaxation->separator || relaxation->arena.failed) {
        relaxation_free(relaxation);
        return NULL;
    }
    relaxation_rescale(relaxation);
    relaxation->removed_at = INFINITY;
    relaxation->splits_clusters = relaxation->separator->is_geometric =
        form->is_symmetric && form->n > form->slots && !relaxation->is_undirected;

    relaxation->separator->is_undirected = relaxation->is_undirected;
    relaxation->separator->is_for_paths = use == FOR_PATHS;
    relaxation->separator->needs = (relaxation->is_undirected ? VALID_ON_EDGES : VALID_ON_ARCS) |
                                   (form->keeps_all_routes ? VALID_FOR_ALL_ROUTES : 0U) |
                                   (use == FOR_PATHS ? VALID_IN_DUAL_BOUND : 0U);
    relaxation->separator->support = &relaxation->support;
    relaxation->separator->random.state = subproblem->seed;
    return relaxation;
}

void relaxation_free(struct relaxation *relaxation) {
    if (!relaxation)
        return;
    lp_free(relaxation->lp);
    arena_owner_free(relaxation->separator);
    for (int worker = 0; relaxation->separators && worker < team_size(relaxation->subproblem->team);
         worker++)
        arena_owner_free(relaxation->separators[worker]);
    arena_owner_free(relaxation);
}

work_t relaxation_work(const struct relaxation *relaxation) {
    return relaxation->work + relaxation->lp->work + relaxation->separator->work +
           relaxation->separator->network.work + relaxation->incidence.work +
           relaxation->support.incidence.work;
}

double relaxation_limit(const struct relaxation *relaxation) {
    double last_of_interest = (double)(subproblem_cutoff(relaxation->subproblem) - 1);
    return (last_of_interest * (1 + 1e-8) + 0.02) / relaxation->scale;
}

static void add_vertex(struct relaxation *relaxation, int v, int cluster_row) {
    struct lp *lp = relaxation->lp;
    int head_row = relaxation_head_row(relaxation, v);
    lp_add_column(lp, 0, cluster_row == NONE, 1);
    lp_set(lp, v, v, head_row == v ? -2 : -1);
    if (head_row != v)
        lp_set(lp, head_row, v, -1);
    if (cluster_row != NONE)
        lp_set(lp, cluster_row, v, 1);
}

void relaxation_reset(struct relaxation *relaxation) {
    const struct form *form = relaxation->form;
    struct lp *lp = relaxation->lp;
    while (relaxation->cut_count > 0)
        cut_release(relaxation->store, relaxation->cuts[--relaxation->cut_count].cut);
    ZERO(relaxation->in_lp, cell(form->n, bits_words(form->n), 0));
    lp_clear(lp);
    relaxation->bound = relaxation->complete_arcs = 0;
    relaxation->is_incidence_fresh = false;
    int degree_rows = form->n + (relaxation->is_undirected ? relaxation->has_depot_arcs : form->n);
    for (int row = 0; row < degree_rows; row++)
        lp_add_row(lp, 0, 0);
    for (int c = 0; c < form->cluster_count; c++) {
        const struct cluster *cluster = &form->clusters[c];
        int first = form->first_vertex[cluster->first_slot];
        int end = form->first_vertex[cluster->first_slot + cluster->slots];
        int row = end - first > 1 ? lp->row_count : NONE;
        if (row != NONE)
            lp_add_row(lp, cluster->visits, cluster->visits);
        for (int v = first; v < end; v++)
            add_vertex(relaxation, v, row);
    }
    relaxation->base_rows = lp->row_count;
}

int relaxation_add_arc(struct relaxation *relaxation, int tail, int head) {
    const struct form *form = relaxation->form;
    struct lp *lp = relaxation->lp;
    int column = lp->column_count;
    lp->arena.failed |= !RESERVE(&relaxation->arena, relaxation->arcs, column - form->n + 1);
    if (lp->arena.failed || !lp_add_column(lp, 0, 0, 1))
        return NONE;
    relaxation->arcs[column - form->n] = (struct weighted_arc){tail, head, 0};
    set_cost(relaxation, column);
    bits_add(relaxation->in_lp + cell(tail, bits_words(form->n), 0), head);
    lp_set(lp, tail, column, 1);
    lp_set(lp, relaxation_head_row(relaxation, head), column, 1);
    relaxation->is_incidence_fresh = false;
    relaxation->work += 40;
    return column;
}

static void want_arc(struct relaxation *relaxation, int tail, int head) {
    if (relaxation->is_undirected && !relaxation_allows(relaxation, tail, head)) {
        int other = tail;
        tail = head;
        head = other;
    }
    if (relaxation_allows(relaxation, tail, head) && !relaxation_has(relaxation, tail, head))
        relaxation_add_arc(relaxation, tail, head);
}

/* One arc for each of the nearest slots. Ties are broken at random, or every vertex would pick the
 * same few neighbours. */
static void want_cheapest(struct relaxation *relaxation, int vertex, bool is_tail) {
    const struct form *form = relaxation->form;
    struct ranked cheapest[CORE_DEGREE];
    int count = 0;
    for (int slot = 0; slot < form->slots; slot++) {
        struct ranked best = {INFINITY, NONE};
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            cost_t cost =
                is_tail ? form_live_cost(form, vertex, v) : form_live_cost(form, v, vertex);
            if (cost != COST_INF && (double)cost < best.key)
                best =
                    (struct ranked){(double)cost + random_unit(&relaxation->separator->random), v};
        }
        if (best.item != NONE)
            keep_least(cheapest, &count, CORE_DEGREE, best);
    }
    for (int i = 0; i < count; i++) {
        int v = (int)cheapest[i].item;
        want_arc(relaxation, is_tail ? vertex : v, is_tail ? v : vertex);
    }
    relaxation->work += 5.0 * form->n;
}

void relaxation_start(struct relaxation *relaxation) {
    const struct form *form = relaxation->form;
    relaxation_reset(relaxation);
    for (int v = 0; v < form->n && !limits_reached(relaxation->subproblem->limits); v++) {
        want_cheapest(relaxation, v, true);
        want_cheapest(relaxation, v, false);
    }
    int *route = relaxation->separator->node_of;
    if (subproblem_best(relaxation->subproblem, route) != COST_INF)
        for (int i = 0; i < form->length; i++)
            want_arc(relaxation, route[i], route[(i + 1) % form->length]);
}

static bool drop_cuts(struct relaxation *relaxation, int age_limit) {
    int kept = 0, count = relaxation->cut_count;
    for (int i = 0; i < count; i++) {
        struct variable *row = &relaxation->lp->rows[relaxation->base_rows + i];
        struct cut_row cut = relaxation->cuts[i];
        cut.age = row->position == BASIC && cut.decision == UNDECIDED ? cut.age + 1 : 0;
        if (cut.age == 0 || !relaxation->is_undirected)
            pool_add(relaxation, cut.cut);
        row->is_dropped = cut.age > age_limit;
        if (row->is_dropped)
            cut_release(relaxation->store, cut.cut);
        else
            relaxation->cuts[kept++] = cut;
    }
    relaxation->cut_count = kept;
    return kept < count;
}

/* Marks the unused arcs with the highest reduced costs, once they are many. Arcs that a decision
 * has fixed always stay. */
static void mark_spare_arcs(struct relaxation *relaxation, bool is_thorough) {
    struct lp *lp = relaxation->lp;
    int n = relaxation->form->n, count = 0, spare = SPARE_PER_VERTEX * n + 50;
    struct ranked *unused;
    if (!ALLOCATE(&relaxation->arena, unused, lp->column_count))
        return;
    for (int column = n; column < lp->column_count; column++) {
        struct variable *variable = &lp->columns[column];
        struct weighted_arc arc = relaxation->arcs[column - n];
        bool is_ruled_out = !relaxation_allows(relaxation, arc.tail, arc.head) ||
                            relaxation_avoids(relaxation, arc.tail) ||
                            relaxation_avoids(relaxation, arc.head);
        if (is_ruled_out && variable->lower == 0) {
            variable->upper = 0;
            variable->is_dropped = variable->position != BASIC;
        } else if (variable->position == AT_LOWER && variable->lower < variable->upper)
            unused[count++] = (struct ranked){variable->reduced, column};
    }
    if (count > (is_thorough ? spare : 2 * spare)) {
        sort_ranked(unused, count);
        for (int i = spare; i < count; i++)
            lp->columns[unused[i].item].is_dropped = true;
    }
    arena_free(&relaxation->arena, unused);
}

static bool drop_arcs(struct relaxation *relaxation, bool is_thorough) {
    int n = relaxation->form->n, kept = 0, count = relaxation->lp->column_count - n;
    mark_spare_arcs(relaxation, is_thorough);
    for (int i = 0; i < count; i++) {
        struct weighted_arc arc = relaxation->arcs[i];
        if (relaxation->lp->columns[n + i].is_dropped)
            bits_remove(relaxation->in_lp + cell(arc.tail, bits_words(n), 0), arc.head);
        else
            relaxation->arcs[kept++] = arc;
    }
    relaxation->complete_arcs = kept;
    relaxation->is_incidence_fresh &= kept == count;
    return kept < count;
}

void relaxation_purge(struct relaxation *relaxation, int age_limit) {
    bool has_dropped_cuts = drop_cuts(relaxation, age_limit);
    if (drop_arcs(relaxation, age_limit == 0) || has_dropped_cuts)
        lp_compact(relaxation->lp);
    relaxation->work += 3.0 * relaxation->lp->triplet_count;
}
