/* Visits a node of the branch-and-cut tree: solves it, and branches. */
#include "search/branch_and_cut/branch_and_cut.h"

#include "heuristic/annealers.h"
#include "lp/relaxation/cutting_planes.h"
#include "lp/relaxation/duals_step.h"
#include "lp/relaxation/pricing.h"
#include "lp/relaxation/relaxation.h"
#include "lp/relaxation/snapshot.h"
#include "search/branch_and_cut/branch.h"
#include "search/frontier.h"

#include <math.h>

/* A node's cuts must close the gap quickly, or branching does more for the same work. */
static const struct separation_limits node_limits = {
    .rounds = 2, .least_gain = 0.08, .extensions = 10, .contractions = 4, .work = 1e18};

#define FIRST_WORK 500 /* for each arc */

struct cut_node {
    atomic_int holders;
    struct snapshot *parent;
    struct branching branching;
    int side; /* or NONE at the root */
    double parent_objective;
    uint64_t branch_record; /* in a proof */
};

struct worker {
    struct relaxation *relaxation;
    struct annealer *rounder;
    work_t counted;
    struct padding padding;
};

struct cut_search {
    struct arena arena;
    struct subproblem *subproblem;
    struct store *store;
    struct relaxation *root; /* a model with its pool, and no rows of cuts */
    const struct tour_model *tour_model;
    enum relaxation_use use;
    struct frontier *frontier;
    struct pseudocosts *pseudocosts;
    struct worker *workers;
};

static bool prepare(struct cut_search *search, int index) {
    struct worker *worker = &search->workers[index];
    if (worker->relaxation)
        return worker->rounder;
    worker->relaxation = relaxation_create(search->subproblem, search->store, search->use);
    if (!worker->relaxation)
        return false;
    /* No dual bound is made from a node, whose rows may hold decisions. */
    worker->relaxation->formulation.needs &= ~(unsigned)VALID_IN_DUAL_BOUND;
    worker->relaxation->splits_clusters = search->root->splits_clusters;
    for (int i = 0; i < search->root->pool.size; i++)
        if (search->root->pool.cuts[i])
            pool_add(&worker->relaxation->pool, search->root->pool.cuts[i]);
    return (worker->rounder = annealer_create(search->subproblem, search->tour_model, index));
}

static bool tick(struct cut_search *search, int index) {
    struct worker *worker = &search->workers[index];
    work_t before = worker->counted;
    worker->counted = relaxation_work(worker->relaxation);
    return frontier_tick(search->frontier, index, worker->counted - before);
}

static bool interrupt(struct cut_search *search) {
    if (!limits_reached(search->subproblem->limits))
        frontier_give_up(search->frontier);
    return false;
}

static bool push_child(struct cut_search *search, int index, const struct cut_node *child,
                       struct open_node place) {
    struct cut_node *copy =
        frontier_is_full(search->frontier) ? NULL : store_allocate(search->store, sizeof *copy);
    if (!copy)
        return false;
    store_hold(copy->parent = child->parent);
    copy->branching = child->branching;
    copy->side = child->side;
    copy->parent_objective = child->parent_objective;
    copy->branch_record = child->branch_record;
    place.item = copy;
    if (frontier_push(search->frontier, index, place))
        return true;
    snapshot_release(search->store, copy->parent);
    store_free(search->store, copy);
    return false;
}

static bool solve_node(struct cut_search *search, struct worker *worker, struct open_node open) {
    const struct cut_node *node = open.item;
    struct relaxation *relaxation = worker->relaxation;
    snapshot_restore(relaxation, node->parent);
    if (node->side != NONE && !relaxation->lp->arena.failed)
        relaxation_decide(relaxation, node->branching.is_row, node->branching.index,
                          (enum decision)node->side);
    relaxation->bound = open.bound;
    relaxation->proof_block = node->side == NONE ? search->root->proof_block
                                                 : block_within(node->branch_record, node->side);
    /* Until there is a node for each thread, cuts would keep the others waiting. */
    struct separation_limits limits = node_limits;
    if ((double)open.depth < log2(team_size(search->subproblem->team)))
        limits.rounds = 0;
    if (relaxation_cut_and_price(relaxation, limits) == CUTTING_FAILED)
        return false;
    if (node->side != NONE)
        pseudocosts_record(search->pseudocosts, node->branching, node->side,
                           fmin(relaxation->lp->objective, relaxation_limit(relaxation)) -
                               node->parent_objective);
    return relaxation->bound >= subproblem_cutoff(search->subproblem) ||
           round_to_route(relaxation, worker->rounder);
}

/* Gives the child its parent and its branching, unless the node is decided. */
static enum branch_verdict branch(struct cut_search *search, struct worker *worker,
                                  struct cut_node *child) {
    struct relaxation *relaxation = worker->relaxation;
    log_certified_fixing(relaxation);
    relaxation_fix(relaxation, true);
    relaxation_purge(relaxation, 0);
    enum branch_verdict verdict = branch_choose(relaxation, search->pseudocosts, &child->branching);
    if (verdict == BRANCH_CHOSEN && (child->parent = snapshot_take(relaxation)))
        child->branch_record = log_branching(relaxation, child->branching);
    else if (verdict != BRANCH_DECIDED || !close_decided_node(relaxation))
        return BRANCH_FAILED;
    return verdict;
}

/* NOLINTNEXTLINE(misc-no-recursion): depth-first, with one small frame for each decision */
static bool visit(void *context, int index, struct open_node open) {
    struct cut_search *search = context;
    struct worker *worker = &search->workers[index];
    if (!prepare(search, index) || !solve_node(search, worker, open))
        return interrupt(search);
    struct relaxation *relaxation = worker->relaxation;
    struct cut_node child = {.parent_objective = relaxation->lp->objective};
    if (relaxation->bound < subproblem_cutoff(search->subproblem) &&
        branch(search, worker, &child) == BRANCH_FAILED)
        return interrupt(search);
    struct open_node place = {relaxation->bound, open.depth + 1, &child};
    bool may_descend = tick(search, index), is_done = true;
    for (child.side = 1; child.parent && is_done && child.side >= 0; child.side--)
        if (place.bound < subproblem_cutoff(search->subproblem) &&
            !push_child(search, index, &child, place))
            is_done = may_descend && visit(search, index, place);
    snapshot_release(search->store, child.parent);
    return is_done;
}

static void discard(void *context, void *item) {
    struct cut_search *search = context;
    snapshot_release(search->store, ((struct cut_node *)item)->parent);
    store_free(search->store, item);
}

struct state {
    struct cut_search *search;
};

/* Returns how many had an LP. */
static int release_workers(struct cut_search *search) {
    int count = 0;
    for (int w = 0; search->workers && w < team_size(search->subproblem->team); w++) {
        count += search->workers[w].relaxation != NULL;
        relaxation_free(search->workers[w].relaxation);
        annealer_free(search->workers[w].rounder);
        search->workers[w] = (struct worker){0};
    }
    return count;
}

static void release(struct task *self) {
    struct cut_search *search = ((struct state *)self->state)->search;
    if (!search)
        return;
    release_workers(search);
    frontier_free(search->frontier);
    relaxation_free(search->root);
    arena_owner_free(search->pseudocosts);
    arena_owner_free(search);
    ((struct state *)self->state)->search = NULL;
}

static struct cut_search *create_empty(struct task *self) {
    struct subproblem *subproblem = &self->subproblem;
    struct cut_search *search = arena_owner(subproblem->limits->budget, sizeof *search);
    if (!search)
        return NULL;
    ((struct state *)self->state)->search = search;
    search->subproblem = subproblem;
    search->store = self->given.root->store;
    search->tour_model = self->annealers->model;
    /* Nodes must have the root's model, which may have arcs where edges would do. */
    search->use = self->form.is_reversible && !is_solved_on_edges(&self->form, self->lp_use)
                      ? FOR_PATHS
                      : FOR_BRANCHING;
    if ((search->root = root_model(self->given.root, subproblem, self->lp_use)) &&
        (search->pseudocosts = pseudocosts_create(search->arena.budget)) &&
        (search->frontier = frontier_create(
             subproblem, (struct engine){"cut", search, 1, visit, discard, NULL})) &&
        ALLOCATE(&search->arena, search->workers, team_size(subproblem->team)))
        return search;
    release(self);
    return NULL;
}

static bool start(struct task *self) {
    const struct root *root = self->given.root;
    struct cut_search *search = root && root->lp ? create_empty(self) : NULL;
    struct cut_node *node = search ? store_allocate(search->store, sizeof *node) : NULL;
    if (!node)
        return false;
    store_hold(node->parent = root->lp);
    node->side = NONE;
    frontier_seed(search->frontier, (struct open_node){root->bound, 0, node});
    return true;
}

static work_t next_work(const struct task *self, const struct form *form) {
    return form->cost ? growing(self, FIRST_WORK * matrix_cells(form)) : 0;
}

static struct step step(struct task *self, work_t work) {
    const struct state *state = self->state;
    struct step step = state->search || start(self) ? frontier_run(state->search->frontier, work)
                                                    : (struct step){.is_last = true};
    /* Each worker has an LP of its own, so half as many may still fit in memory. */
    int fewer = step.is_last && state->search ? release_workers(state->search) / 2 : 0;
    if (fewer > 0 && frontier_try_again(state->search->frontier, fewer))
        step.is_last = false;
    if (step.is_last)
        release(self);
    return step;
}

int64_t branch_and_cut_open_nodes(const struct task *self) {
    const struct cut_search *search = ((const struct state *)self->state)->search;
    return search ? frontier_size(search->frontier) : NONE;
}

static bool archive_node(struct open_node *open, struct serializer *serializer) {
    struct archive *archive = serializer->archive;
    struct cut_node *node = open->item;
    struct branching *branching = &node->branching;
    if (!serializer_snapshot(serializer, &node->parent))
        return false;
    archive_costs(archive, &open->bound, 1);
    open->depth = archive_number(archive, open->depth, 0, INT32_MAX);
    archive_int(archive, &node->side, NONE, 1);
    archive_flag(archive, &branching->is_row);
    int first = branching->is_row ? serializer->model->base_rows : 0;
    int count = branching->is_row ? node->parent->cut_count
                                  : serializer->model->form->n + node->parent->arc_count;
    archive_int(archive, &branching->index, first, first + count - 1);
    archive_words(archive, &branching->key, 1);
    archive_real(archive, &branching->value);
    archive_real(archive, &node->parent_objective);
    archive_words(archive, &node->branch_record, serializer->model->subproblem->proof != NULL);
    return !archive->is_damaged;
}

static bool load_nodes(struct cut_search *search, struct serializer *serializer) {
    while (archive_if(serializer->archive, false)) {
        struct open_node open = {.item = store_allocate(search->store, sizeof(struct cut_node))};
        if (!open.item || !archive_node(&open, serializer) ||
            !frontier_restore(search->frontier, open))
            return false;
    }
    return !serializer->archive->is_damaged;
}

static bool save_nodes(struct cut_search *search, struct shard shard,
                       struct serializer *serializer) {
    int count = (int)frontier_size(search->frontier);
    struct ranked *nodes;
    bool is_in_hand;
    if (!ALLOCATE(&serializer->arena, nodes, count + 1))
        return false;
    for (int i = 0; i < count; i++)
        nodes[i] =
            (struct ranked){(double)frontier_node(search->frontier, i, &is_in_hand).bound, i};
    sort_ranked(nodes, count);
    for (int i = 0; i < count; i++) {
        struct open_node open = frontier_node(search->frontier, nodes[i].item, &is_in_hand);
        if (shard_of(i, shard.count) == shard.index &&
            open.bound < subproblem_cutoff(search->subproblem) &&
            archive_if(serializer->archive, true))
            archive_node(&open, serializer);
    }
    archive_if(serializer->archive, false);
    return true;
}

static bool archive_tree(struct cut_search *search, struct shard shard,
                         struct serializer *serializer) {
    pseudocosts_archive(search->pseudocosts, serializer->archive);
    return is_loading(serializer->archive) ? load_nodes(search, serializer)
                                           : save_nodes(search, shard, serializer);
}

bool branch_and_cut_load_tree(struct task *self, struct serializer *serializer) {
    if (!archive_if(serializer->archive, false))
        return !serializer->archive->is_damaged;
    archive_if(serializer->archive, false); /* whether its cuts split clusters */
    struct cut_search *search = create_empty(self);
    return search && archive_tree(search, WHOLE_SHARD, serializer);
}

/* The pool is that of the latest nodes. In a proof a half is a block of its own, so the tree of the
 * whole cannot go on there. Nor can it with no root LP, and it then starts again. */
static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct cut_search *search = ((struct state *)self->state)->search;
    if (!archive_if(archive, search && !(shard.is_for_half && self->subproblem.proof)) ||
        (!search && !self->given.root))
        return true;
    if (!search && !(search = create_empty(self)))
        return false;
    struct relaxation *latest = search->workers[0].relaxation;
    struct serializer serializer = serializer_open(archive, search->root);
    bool is_done = serializer_pool(&serializer, latest ? latest : search->root) &&
                   archive_expect(archive, archive_if(archive, true)) &&
                   archive_tree(search, shard, &serializer);
    serializer_close(&serializer);
    return is_done;
}

const struct method branch_and_cut_method = {.name = "branch-and-cut",
                                             .state_size = sizeof(struct state),
                                             .need = NEEDS_LIVE_ARCS,
                                             .survives_split = true,
                                             .next_work = next_work,
                                             .step = step,
                                             .archive = archive,
                                             .release = release};
