/* Visits a prefix: queues its children, or searches it depth-first if memory is short. */
#include "search/best_first/best_first.h"

#include "search/best_first/history.h"
#include "search/expand.h"
#include "search/frontier.h"

#define FIRST_WORK 1e7
#define ENTRY_WORK 250 /* a look-up and a push, both likely to miss the cache */

/* A label on the depth-first stack. The first level's are those of a history entry. */
struct stacked {
    cost_t cost;
    int vertex, source;
};

/* A level of that stack. Children are tried by rising rank and slot, so the last one tried says
 * which is next, and nothing else needs keeping. */
struct level {
    int first, end; /* its labels */
    int slot;
    cost_t tried_rank;
    int tried_slot;
};

struct worker {
    struct arena arena;
    struct bnb *bnb;
    int index;
    struct slab slab; /* for the history */
    struct expander expander;
    struct history_entry *entry; /* in hand */
    int depth;                   /* of that entry */
    word_t *state, *child;
    struct stacked *stack;
    struct level *levels;
    int *route;
    struct padding padding;
};

struct bnb {
    struct arena arena;
    struct transitions transitions;
    struct history *history;
    struct frontier *frontier;
    struct worker **workers;
};

static struct worker *worker_create(struct bnb *bnb, int index) {
    struct worker *worker = arena_owner(bnb->arena.budget, sizeof *worker);
    if (!worker)
        return NULL;
    const struct form *form = &bnb->transitions.form;
    worker->bnb = bnb;
    worker->index = index;
    expander_init(&worker->expander, &worker->arena, &bnb->transitions);
    ALLOCATE(&worker->arena, worker->state, form->words);
    ALLOCATE(&worker->arena, worker->child, form->words);
    ALLOCATE(&worker->arena, worker->stack, form->n);
    ALLOCATE(&worker->arena, worker->levels, form->length);
    ALLOCATE(&worker->arena, worker->route, form->length);
    return arena_owner_checked(worker);
}

/* Prefixes only get cheaper, so following them gives a route that costs no more than the label
 * says. */
static void offer_route(struct worker *worker, int level, int label, cost_t cost) {
    const struct form *form = &worker->bnb->transitions.form;
    for (; level > 0; level--, label = worker->stack[label].source)
        worker->route[worker->depth + level] = worker->stack[label].vertex;
    struct history_entry *entry = worker->entry;
    for (int at = worker->depth, vertex = worker->stack[label].vertex; at >= 0; at--) {
        worker->route[at] = vertex;
        pthread_mutex_lock(&entry->lock);
        const struct prefix *prefix = history_prefix(form, entry, vertex);
        struct history_entry *parent = prefix->parent;
        vertex = prefix->parent_vertex;
        pthread_mutex_unlock(&entry->lock);
        entry = parent;
    }
    subproblem_close_leaf(worker->bnb->transitions.subproblem, worker->route, cost);
}

/* Lists the children of a level, whose state is the worker's. The last level has routes instead. */
static void expand_level(struct worker *worker, int level) {
    const struct transitions *transitions = &worker->bnb->transitions;
    struct expander *expander = &worker->expander;
    bool is_last = worker->depth + level == transitions->form.length - 1;
    expander->labels.count = expander->children.count = 0;
    for (int i = worker->levels[level].first; i < worker->levels[level].end; i++) {
        struct stacked label = worker->stack[i];
        expander->labels.index[expander->labels.count] = label.vertex;
        expander->labels.value[expander->labels.count++] = label.cost;
        cost_t closed = is_last
                            ? cost_add(label.cost, form_cost(&transitions->form, label.vertex, 0))
                            : COST_INF;
        if (closed < subproblem_cutoff(transitions->subproblem))
            offer_route(worker, level, i, closed);
    }
    if (!is_last)
        expand(expander, worker->state, worker->depth + level, COST_INF);
}

static struct history_key enter_child(struct worker *worker, int first) {
    const struct form *form = &worker->bnb->transitions.form;
    int slot = form->slot_of[worker->expander.children.index[first]];
    bits_copy(worker->child, worker->state, form->words);
    state_visit(form, worker->child, slot);
    return history_key(worker->bnb->history, worker->child, slot);
}

static bool tick(struct worker *worker) {
    work_t work = worker->expander.work;
    worker->expander.work = 0;
    return frontier_tick(worker->bnb->frontier, worker->index, work + ENTRY_WORK);
}

/* Whether the child is cheaper than the entry's prefix to its vertex. The entry may be NULL. */
static bool is_better(const struct worker *worker, struct history_entry *entry, int child) {
    const struct sparse_costs *children = &worker->expander.children;
    return !entry ||
           children->value[child] <
               history_prefix(&worker->bnb->transitions.form, entry, children->index[child])->cost;
}

static void record_prefix(struct worker *worker, struct history_entry *entry, int child) {
    const struct sparse_costs *children = &worker->expander.children;
    struct prefix *prefix =
        history_prefix(&worker->bnb->transitions.form, entry, children->index[child]);
    atomic_store_explicit(&prefix->cost, children->value[child], memory_order_relaxed);
    prefix->parent = worker->entry;
    prefix->parent_vertex = worker->stack[children->source[child]].vertex;
    prefix->is_open = true;
}

/* A child that cannot be queued must leave no trace, or it would dominate without being searched.
 * The caller holds the entry's lock. */
static bool improve_entry(struct worker *worker, struct history_entry *entry, int first, int end,
                          cost_t parent_bound) {
    struct expander *expander = &worker->expander;
    cost_t least = COST_INF;
    for (int k = first; k < end; k++) {
        bool is_kept =
            is_better(worker, entry, k) && child_survives(expander, k, entry->completion);
        expander->ranks[k] = is_kept ? cost_max(expander->ranks[k], parent_bound) : COST_INF;
        least = cost_min(least, expander->ranks[k]);
    }
    if (least < entry->queued &&
        !frontier_push(worker->bnb->frontier, worker->index,
                       (struct open_node){least, worker->depth + 1, entry}))
        return false;
    entry->queued = cost_min(entry->queued, least);
    for (int k = first; k < end; k++)
        if (expander->ranks[k] != COST_INF)
            record_prefix(worker, entry, k);
    return true;
}

/* Children `first` up to `end` share a slot. False if there is no memory for them. */
static bool queue_children(struct worker *worker, int first, int end, cost_t parent_bound) {
    struct history *history = worker->bnb->history;
    struct history_key key = enter_child(worker, first);
    struct history_entry *entry = history_find(history, key);
    worker->expander.work += ENTRY_WORK;
    while (first < end && !is_better(worker, entry, first))
        first++;
    if (first == end)
        return true;
    if (!entry && (frontier_is_full(worker->bnb->frontier) ||
                   !(entry = history_add(history, key, &worker->slab, &worker->arena))))
        return false;
    pthread_mutex_lock(&entry->lock);
    if (worker->expander.others.count > 0 && !entry->is_completion_final &&
        entry->completion < completion_that_prunes(&worker->expander, first)) {
        pthread_mutex_unlock(&entry->lock);
        cost_t completion = bound_by_others(&worker->expander, worker->child, first);
        pthread_mutex_lock(&entry->lock);
        entry->completion = cost_max(entry->completion, completion);
        entry->is_completion_final = completion < completion_that_prunes(&worker->expander, first);
    }
    bool is_queued = improve_entry(worker, entry, first, end, parent_bound);
    pthread_mutex_unlock(&entry->lock);
    return is_queued;
}

/* The first child of the best slot that has not been tried, or NONE. */
static int next_child(struct worker *worker, struct level *level) {
    const struct expander *expander = &worker->expander;
    const int *slot_of = worker->bnb->transitions.form.slot_of;
    cost_t best_rank = COST_INF;
    int best = NONE;
    for (int first = 0, end; first < expander->children.count; first = end) {
        cost_t rank = COST_INF;
        end = children_end(expander, first);
        for (int k = first; k < end; k++)
            rank = cost_min(rank, expander->ranks[k]);
        bool is_untried = rank > level->tried_rank ||
                          (rank == level->tried_rank &&
                           slot_of[expander->children.index[first]] > level->tried_slot);
        if (is_untried && rank < best_rank) {
            best_rank = rank;
            best = first;
        }
    }
    if (best != NONE) {
        level->tried_rank = best_rank;
        level->tried_slot = slot_of[expander->children.index[best]];
    }
    return best;
}

/* Stacks the child's labels that the history does not dominate. Returns whether there are any. */
static bool stack_child(struct worker *worker, struct level *parent, int first) {
    struct bnb *bnb = worker->bnb;
    struct expander *expander = &worker->expander;
    const struct sparse_costs *children = &expander->children;
    struct history_key key = enter_child(worker, first);
    struct level *level = parent + 1;
    *level = (struct level){parent->end, parent->end, key.slot, -COST_INF, NONE};
    cost_t completion = bound_by_others(expander, worker->child, first);
    struct history_entry *entry = history_find(bnb->history, key);
    for (int k = first, end = children_end(expander, first); k < end; k++) {
        if (is_better(worker, entry, k) && child_survives(expander, k, completion))
            worker->stack[level->end++] = (struct stacked){children->value[k], children->index[k],
                                                           parent->first + children->source[k]};
    }
    return level->end > level->first;
}

static void return_to(struct worker *worker, int level) {
    const struct form *form = &worker->bnb->transitions.form;
    bits_copy(worker->state, worker->entry->state, form->words);
    for (int i = 1; i <= level; i++)
        state_visit(form, worker->state, worker->levels[i].slot);
}

/* Needs no memory. A better incumbent may raise a slot's rank, so that it is tried twice. */
static bool search_depth_first(struct worker *worker) {
    worker->levels[0].tried_rank = -COST_INF;
    for (int level = 0; level >= 0;) {
        if (!tick(worker))
            return false;
        return_to(worker, level);
        expand_level(worker, level);
        int child;
        do
            child = next_child(worker, &worker->levels[level]);
        while (child != NONE && !stack_child(worker, &worker->levels[level], child));
        level += child == NONE ? -1 : 1;
    }
    return true;
}

/* Takes the entry's open prefixes, unless a node with a lower bound has done so. */
static void take_prefixes(struct worker *worker, struct open_node node) {
    const struct form *form = &worker->bnb->transitions.form;
    struct history_entry *entry = worker->entry = node.item;
    struct level *level = worker->levels;
    worker->depth = (int)node.depth;
    *level = (struct level){.slot = entry->slot};
    pthread_mutex_lock(&entry->lock);
    for (int v = form->first_vertex[entry->slot];
         v < form->first_vertex[entry->slot + 1] && entry->queued == node.bound; v++) {
        struct prefix *prefix = history_prefix(form, entry, v);
        if (prefix->is_open)
            worker->stack[level->end++] = (struct stacked){prefix->cost, v, NONE};
        prefix->is_open = false;
    }
    entry->queued = level->end > 0 ? COST_INF : entry->queued;
    pthread_mutex_unlock(&entry->lock);
}

static bool visit(void *context, int index, struct open_node node) {
    struct bnb *bnb = context;
    struct worker *worker = bnb->workers[index];
    if (!worker && !(worker = bnb->workers[index] = worker_create(bnb, index))) {
        frontier_give_up(bnb->frontier);
        return false;
    }
    if (!frontier_is_resumed(bnb->frontier, index))
        take_prefixes(worker, node);
    if (worker->levels[0].end == 0)
        return true;
    return_to(worker, 0);
    expand_level(worker, 0);
    for (int k = 0; k < worker->expander.children.count; k = children_end(&worker->expander, k))
        history_prefetch(bnb->history, enter_child(worker, k));
    for (int first = 0, end; first < worker->expander.children.count; first = end) {
        if (!queue_children(worker, first, end = children_end(&worker->expander, first),
                            node.bound))
            return search_depth_first(worker);
    }
    tick(worker);
    return true;
}

static bool queue_depot(struct bnb *bnb) {
    const struct form *form = &bnb->transitions.form;
    word_t *state;
    if (!ALLOCATE(&bnb->arena, state, form->words))
        return false;
    bits_add(state, 0);
    struct history_entry *depot = history_add(bnb->history, history_key(bnb->history, state, 0),
                                              &(struct slab){0}, &bnb->arena);
    if (!depot)
        return false;
    history_prefix(form, depot, 0)->cost = 0;
    history_prefix(form, depot, 0)->is_open = true;
    depot->queued = cost_max(bnb->transitions.base, 0);
    frontier_seed(bnb->frontier, (struct open_node){depot->queued, 0, depot});
    return true;
}

static void log_bound(void *context, cost_t bound) {
    const struct transitions *transitions = &((const struct bnb *)context)->transitions;
    log_sweep(transitions->subproblem, transitions->bounds, false, bound);
}

static void bnb_free(struct bnb *bnb) {
    if (!bnb)
        return;
    for (int w = 0; bnb->workers && w < team_size(bnb->transitions.subproblem->team); w++)
        arena_owner_free(bnb->workers[w]);
    transitions_release(&bnb->transitions);
    arena_owner_free(bnb->history);
    frontier_free(bnb->frontier);
    arena_owner_free(bnb);
}

static struct bnb *create_empty(struct subproblem *subproblem, struct completion_bounds bounds) {
    struct budget *budget = subproblem->limits->budget;
    struct bnb *bnb = arena_owner(budget, sizeof *bnb);
    if (!bnb)
        return NULL;
    if (transitions_init(&bnb->transitions, &bnb->arena, subproblem, bounds, false) &&
        ALLOCATE(&bnb->arena, bnb->workers, team_size(subproblem->team))) {
        bnb->history = history_create(&bnb->transitions.form, budget, team_size(subproblem->team));
        bnb->frontier = frontier_create(subproblem, (struct engine){.name = "bnb",
                                                                    .context = bnb,
                                                                    .unit = bnb->transitions.unit,
                                                                    .visit = visit,
                                                                    .log_bound = log_bound});
    }
    if (bnb->history && bnb->frontier)
        return bnb;
    bnb_free(bnb);
    return NULL;
}

/* A node in hand has taken its entry's open prefixes, so all of them are opened again. */
static bool restore_node(struct bnb *bnb, struct open_node node, bool is_in_hand) {
    const struct form *form = &bnb->transitions.form;
    struct history_entry *entry = node.item;
    for (int v = form->first_vertex[entry->slot];
         is_in_hand && v < form->first_vertex[entry->slot + 1]; v++) {
        struct prefix *prefix = history_prefix(form, entry, v);
        prefix->is_open = prefix->cost != COST_INF;
        entry->queued = cost_min(entry->queued, node.bound);
    }
    return frontier_restore(bnb->frontier, node);
}

static bool archive_nodes(struct bnb *bnb, struct history_archive *entries) {
    struct archive *archive = entries->archive;
    int64_t count = archive_count(archive, frontier_size(bnb->frontier), INT64_MAX);
    for (int64_t i = 0; i < count; i++) {
        bool is_in_hand = false;
        struct open_node node = is_loading(archive) ? (struct open_node){0}
                                                    : frontier_node(bnb->frontier, i, &is_in_hand);
        archive_costs(archive, &node.bound, 1);
        node.depth = archive_number(archive, node.depth, 0, bnb->transitions.form.length - 1);
        archive_flag(archive, &is_in_hand);
        if (!(node.item = history_archive_key(entries, node.item)) ||
            (is_loading(archive) && !restore_node(bnb, node, is_in_hand)))
            return false;
    }
    return !archive->is_damaged;
}

static bool bnb_archive(struct bnb **bnb, struct subproblem *subproblem,
                        struct completion_bounds bounds, struct archive *archive) {
    if (!archive_if(archive, *bnb))
        return !archive->is_damaged;
    bounds = completion_bounds_archive(*bnb ? &(*bnb)->transitions.bounds : NULL, bounds, archive);
    if (!*bnb && !(*bnb = create_empty(subproblem, bounds)))
        return false;
    word_t state[MOST_SLOT_WORDS] = {0};
    struct history_archive entries = {
        .history = (*bnb)->history, .archive = archive, .state = state};
    return history_archive_all(&entries) && archive_nodes(*bnb, &entries);
}

struct state {
    struct bnb *bnb;
};

static work_t next_work(const struct task *self, const struct form *form) {
    return form->cost ? fmax(self->progress.spent, FIRST_WORK) : 0;
}

static void release(struct task *self) {
    struct state *state = self->state;
    bnb_free(state->bnb);
    state->bnb = NULL;
}

/* Newer bounds are worth a new start, since each step is as long as all before it. */
static struct step step(struct task *self, work_t work) {
    struct state *state = self->state;
    const struct completion_bounds *held = state->bnb ? &state->bnb->transitions.bounds : NULL;
    bool has_better_dual = held && self->given.dual && self->given.dual != held->dual &&
                           (!held->dual || dual_total(self->given.dual) / self->given.dual->unit >
                                               dual_total(held->dual) / held->dual->unit);
    if (has_better_dual || (held && held->subset != self->given.subset))
        release(self);
    bool is_started =
        state->bnb || ((state->bnb = create_empty(&self->subproblem, given_bounds(self))) &&
                       queue_depot(state->bnb));
    struct step step =
        is_started ? frontier_run(state->bnb->frontier, work) : (struct step){.is_last = true};
    if (step.is_last)
        release(self);
    return step;
}

static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct state *state = self->state;
    struct completion_bounds bounds = given_bounds(self);
    (void)shard;
    bounds.dual = arena_owner_hold(state->bnb ? state->bnb->transitions.bounds.dual : NULL);
    bool is_done = archive_own_dual(&bounds.dual, self, archive) &&
                   bnb_archive(&state->bnb, &self->subproblem, bounds, archive);
    arena_owner_free(bounds.dual);
    return is_done;
}

const struct method prefix_bnb_method = {.name = "prefix-bnb",
                                         .state_size = sizeof(struct state),
                                         .need = NEEDS_COMPLETION_BOUNDS,
                                         .next_work = next_work,
                                         .step = step,
                                         .archive = archive,
                                         .release = release};
