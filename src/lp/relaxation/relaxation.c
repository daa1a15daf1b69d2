/* The relaxation's rows and columns. */
#include "lp/relaxation/relaxation.h"

#include "model/removal.h"

#include "proof/scope.h"
#include <math.h>

enum {
    RESCALE_FROM = 8, /* times less for the incumbent */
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

static struct formulation formulation_for(const struct form *form, enum relaxation_use use) {
    bool is_undirected = is_solved_on_edges(form, use);
    return (struct formulation){.is_undirected = is_undirected,
                                .is_geometric =
                                    form->is_symmetric && form->n > form->slots && !is_undirected,
                                .is_for_paths = use == FOR_PATHS,
                                .needs = (is_undirected ? VALID_ON_EDGES : VALID_ON_ARCS) |
                                         (form->keeps_all_routes ? VALID_FOR_ALL_ROUTES : 0U) |
                                         (use == FOR_PATHS ? VALID_IN_DUAL_BOUND : 0U)};
}

struct relaxation *relaxation_create(struct subproblem *subproblem, struct store *store,
                                     enum relaxation_use use) {
    struct relaxation *relaxation = arena_owner(subproblem->limits->budget, sizeof *relaxation);
    if (!relaxation)
        return NULL;
    const struct form *form = relaxation->form = subproblem->form;
    struct formulation *formulation = &relaxation->formulation;
    struct arena *arena = &relaxation->arena;
    relaxation->subproblem = subproblem;
    relaxation->store = store;
    relaxation->proof_block = subproblem->proof ? subproblem->proof->block : 0;
    *formulation = formulation_for(form, use);
    if (formulation->is_undirected)
        form_use_edges(subproblem->form);
    relaxation->has_depot_arcs = form->edges == EDGES_AWAY_FROM_DEPOT;
    relaxation->splits_clusters = formulation->is_geometric;
    relaxation->scale = relaxation->removed_at = INFINITY;
    relaxation->pool = (struct cut_pool){
        .size = formulation->is_undirected ? int_min(POOL_PER_VERTEX * form->n, LARGEST_POOL)
                                           : DENSE_POOL,
        .store = store,
        .formulation = formulation};
    relaxation->lp = lp_create(subproblem->limits);
    relaxation->separator =
        separator_create(form, formulation, &relaxation->support, store, subproblem->limits);
    relaxation->draft = arena_alloc(arena, 1, draft_size(form));
    ALLOCATE(arena, relaxation->in_lp, cell(form->n, bits_words(form->n), 0));
    ALLOCATE(arena, relaxation->pool.cuts, relaxation->pool.size);
    ALLOCATE(arena, relaxation->support.y, form->n);
    if (team_size(subproblem->team) > 1)
        ALLOCATE(arena, relaxation->helpers, team_size(subproblem->team));
    ALLOCATE(arena, relaxation->support.attachments, form->n);
    if (!relaxation->lp || !relaxation->separator || arena->failed) {
        relaxation_free(relaxation);
        return NULL;
    }
    relaxation->separator->random.state = subproblem->seed;
    relaxation_rescale(relaxation);
    return relaxation;
}

void relaxation_free(struct relaxation *relaxation) {
    if (!relaxation)
        return;
    lp_free(relaxation->lp);
    arena_owner_free(relaxation->separator);
    for (int worker = 0; relaxation->helpers && worker < team_size(relaxation->subproblem->team);
         worker++)
        arena_owner_free(relaxation->helpers[worker]);
    arena_owner_free(relaxation);
}

work_t relaxation_work(const struct relaxation *relaxation) {
    return relaxation->work + relaxation->lp->work + relaxation->separator->work +
           relaxation->separator->graph.network.work + relaxation->incidence.work +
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
    int degree_rows =
        form->n + (relaxation->formulation.is_undirected ? relaxation->has_depot_arcs : form->n);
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
