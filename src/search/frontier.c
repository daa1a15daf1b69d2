/* The heaps of open nodes, and the loop that each worker runs. */
#include "search/frontier.h"

#include "base/random.h"

#include <math.h>

enum { MOST_HEAPS = 32, FREE_SHARE = 5 }; /* a fifth of the memory is left for working on nodes */

#define STICKY_WORK 1e5 /* on the same heaps, which then stay in one processor's cache */
#define REPORT_WORK 5e7

struct heap {
    pthread_mutex_t lock;
    struct arena arena;
    struct open_node *nodes;
    size_t count;
    _Atomic cost_t top; /* the least bound, or COST_INF */
    struct padding padding;
};

/* A thread takes one for a run. It keeps an interrupted visit for the next. */
struct worker_state {
    struct random random;
    struct heap *taking, *adding;
    struct open_node node; /* in hand; its item is NULL if there is none */
    _Atomic cost_t bound;  /* of that node. It falls only under a heap's lock. */
    work_t work;           /* not yet added to the total */
    uint64_t nodes;
    bool is_resumed; /* the visit to the node in hand was interrupted */
    bool is_taken;   /* by a thread of this run; under the state lock */
    struct padding padding;
};

struct frontier {
    struct arena arena;
    struct subproblem *subproblem;
    struct engine engine;
    struct heap *heaps;
    struct worker_state *states;
    int heap_count, most_workers;
    atomic_int workers;        /* that have joined this run */
    atomic_int visits_waiting; /* in states that no thread has taken */
    int64_t pause_at;
    atomic_bool is_paused, has_given_up;
    atomic_bool is_paused_to_save; /* paused only for the subproblem's pause */
    atomic_int sleepers;
    struct padding padding;
    _Atomic int64_t work;
    _Atomic uint64_t nodes;
    pthread_mutex_t state_lock;
};

struct frontier *frontier_create(struct subproblem *subproblem, struct engine engine) {
    struct frontier *frontier = arena_owner(subproblem->limits->budget, sizeof *frontier);
    if (!frontier)
        return NULL;
    int size = team_size(subproblem->team);
    frontier->subproblem = subproblem;
    frontier->engine = engine;
    frontier->most_workers = size;
    frontier->heap_count = size == 1 ? 1 : int_min(4 * size, MOST_HEAPS);
    frontier->state_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    ALLOCATE(&frontier->arena, frontier->heaps, frontier->heap_count);
    ALLOCATE(&frontier->arena, frontier->states, size);
    for (int h = 0; h < frontier->heap_count && !frontier->arena.failed; h++) {
        frontier->heaps[h].lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        frontier->heaps[h].arena.budget = subproblem->limits->budget;
        frontier->heaps[h].top = COST_INF;
    }
    for (int w = 0; w < size && !frontier->arena.failed; w++) {
        struct worker_state *own = &frontier->states[w];
        own->random.state = (uint64_t)w;
        own->taking = own->adding = &frontier->heaps[w % frontier->heap_count];
        own->bound = COST_INF;
    }
    return arena_owner_checked(frontier);
}

void frontier_free(struct frontier *frontier) {
    for (int h = 0; frontier && h < frontier->heap_count; h++)
        arena_release(&frontier->heaps[h].arena);
    arena_owner_free(frontier);
}

void frontier_seed(struct frontier *frontier, struct open_node root) {
    frontier->states[0].node = root;
    frontier->states[0].bound = root.bound;
}

static inline bool goes_before(const struct open_node *a, const struct open_node *b) {
    return a->bound < b->bound || (a->bound == b->bound && a->depth > b->depth);
}

static void sift_up(struct heap *heap, size_t at, struct open_node node) {
    for (; at > 0 && goes_before(&node, &heap->nodes[(at - 1) / 4]); at = (at - 1) / 4)
        heap->nodes[at] = heap->nodes[(at - 1) / 4];
    heap->nodes[at] = node;
}

/* Each node has four children, which halves the cache misses of a large heap. */
static struct open_node remove_top(struct heap *heap) {
    struct open_node top = heap->nodes[0], last = heap->nodes[--heap->count];
    size_t at = 0;
    for (size_t first; (first = 4 * at + 1) < heap->count;) {
        size_t best = first;
        for (size_t child = first + 1; child < first + 4 && child < heap->count; child++)
            best = goes_before(&heap->nodes[child], &heap->nodes[best]) ? child : best;
        heap->nodes[at] = heap->nodes[best];
        at = best;
    }
    sift_up(heap, at, last);
    atomic_store_explicit(&heap->top, heap->count ? heap->nodes[0].bound : COST_INF,
                          memory_order_relaxed);
    return top;
}

bool frontier_is_resumed(const struct frontier *frontier, int worker) {
    return frontier->states[worker].is_resumed;
}

bool frontier_is_full(const struct frontier *frontier) {
    const struct budget *budget = frontier->arena.budget;
    return budget_left(budget) < budget->limit / FREE_SHARE;
}

static struct heap *random_heap(struct frontier *frontier, struct worker_state *own) {
    return &frontier->heaps[random_below(&own->random, frontier->heap_count)];
}

/* Moving on to another heap is far cheaper than sleeping on a busy one. */
static struct heap *lock_one(struct frontier *frontier, struct worker_state *own,
                             struct heap **choice) {
    for (int attempt = 0; attempt < 3; attempt++) {
        if (pthread_mutex_trylock(&(*choice)->lock) == 0)
            return *choice;
        *choice = random_heap(frontier, own);
    }
    pthread_mutex_lock(&(*choice)->lock);
    return *choice;
}

static bool add_node(struct frontier *frontier, struct worker_state *own, struct open_node node) {
    struct heap *heap = lock_one(frontier, own, &own->adding);
    bool has_room = RESERVE(&heap->arena, heap->nodes, heap->count + 1);
    if (has_room) {
        sift_up(heap, heap->count++, node);
        if (node.bound < atomic_load_explicit(&heap->top, memory_order_relaxed))
            heap->top = node.bound;
    }
    pthread_mutex_unlock(&heap->lock);
    if (frontier->sleepers > 0)
        team_wake(frontier->subproblem->team);
    return has_room;
}

bool frontier_push(struct frontier *frontier, int worker, struct open_node node) {
    return !frontier_is_full(frontier) && add_node(frontier, &frontier->states[worker], node);
}

bool frontier_restore(struct frontier *frontier, struct open_node node) {
    frontier->states->adding = random_heap(frontier, frontier->states);
    return add_node(frontier, frontier->states, node);
}

int64_t frontier_size(const struct frontier *frontier) {
    int64_t size = 0;
    for (int w = 0; w < team_size(frontier->subproblem->team); w++)
        size += frontier->states[w].node.item != NULL;
    for (int h = 0; h < frontier->heap_count; h++)
        size += (int64_t)frontier->heaps[h].count;
    return size;
}

struct open_node frontier_node(const struct frontier *frontier, int64_t index, bool *is_in_hand) {
    const struct heap *heap = frontier->heaps;
    *is_in_hand = true;
    for (int w = 0; w < team_size(frontier->subproblem->team); w++)
        if (frontier->states[w].node.item && index-- == 0)
            return frontier->states[w].node;
    *is_in_hand = false;
    for (; index >= (int64_t)heap->count; heap++)
        index -= (int64_t)heap->count;
    return heap->nodes[index];
}

static cost_t bound_limit(const struct frontier *frontier) {
    return (cost_max(subproblem_cutoff(frontier->subproblem), 0) - 1) * frontier->engine.unit + 1;
}

/* With all heaps locked no node changes hands, so each is in a heap or covered by a worker's bound.
 */
static cost_t least_bound(struct frontier *frontier, uint64_t *open) {
    cost_t least = COST_INF;
    *open = 0;
    for (int h = 0; h < frontier->heap_count; h++)
        pthread_mutex_lock(&frontier->heaps[h].lock);
    for (int w = 0; w < team_size(frontier->subproblem->team); w++)
        least = cost_min(least, frontier->states[w].bound);
    for (int h = 0; h < frontier->heap_count; h++) {
        least = cost_min(least, frontier->heaps[h].top);
        *open += frontier->heaps[h].count;
        pthread_mutex_unlock(&frontier->heaps[h].lock);
    }
    return least == COST_INF ? least : cost_ceil(least, frontier->engine.unit);
}

static cost_t report(struct frontier *frontier) {
    uint64_t open;
    cost_t bound = least_bound(frontier, &open);
    subproblem_report(frontier->subproblem, frontier->engine.name,
                      atomic_exchange(&frontier->nodes, 0), open, -1);
    if (frontier->engine.log_bound)
        frontier->engine.log_bound(frontier->engine.context, bound);
    subproblem_raise(frontier->subproblem, bound, frontier->engine.name);
    return bound;
}

static void pause_all(struct frontier *frontier) {
    frontier->is_paused = true;
    team_wake(frontier->subproblem->team);
}

void frontier_give_up(struct frontier *frontier) {
    frontier->has_given_up = true;
    pause_all(frontier);
}

bool frontier_try_again(struct frontier *frontier, int workers) {
    for (int w = workers; w < frontier->most_workers; w++) {
        struct worker_state *state = &frontier->states[w];
        if (state->node.item && !frontier_restore(frontier, state->node))
            return false;
        state->node.item = NULL;
        state->bound = COST_INF;
    }
    frontier->most_workers = workers;
    frontier->has_given_up = false;
    return true;
}

/* A slow node is worth a look at every heap. */
static void change_heaps(struct frontier *frontier, struct worker_state *own) {
    own->adding = random_heap(frontier, own);
    own->taking = random_heap(frontier, own);
    for (int h = 0; h < (own->work > 4 * STICKY_WORK ? frontier->heap_count : 1); h++) {
        struct heap *rival = own->work > 4 * STICKY_WORK ? &frontier->heaps[h] : own->adding;
        own->taking = rival->top < own->taking->top ? rival : own->taking;
    }
}

static int64_t add_to_totals(struct frontier *frontier, struct worker_state *own) {
    int64_t before = atomic_fetch_add(&frontier->work, (int64_t)own->work);
    frontier->nodes += own->nodes;
    own->work = 0;
    own->nodes = 0;
    return before;
}

bool frontier_tick(struct frontier *frontier, int worker, work_t work) {
    struct worker_state *own = &frontier->states[worker];
    own->nodes++;
    own->work += work;
    if (own->work >= STICKY_WORK) {
        change_heaps(frontier, own);
        int64_t done = (int64_t)own->work, before = add_to_totals(frontier, own);
        if ((before + done) / (int64_t)REPORT_WORK > before / (int64_t)REPORT_WORK)
            report(frontier);
        if (before + done >= frontier->pause_at || subproblem_must_yield(frontier->subproblem)) {
            pause_all(frontier);
        }
        /* Once it is full, searches go depth-first, and would start again after each pause. */
        else if (pause_is_due(frontier->subproblem->pause) && !frontier_is_full(frontier)) {
            frontier->is_paused_to_save = true;
            pause_all(frontier);
        }
    }
    return !atomic_load_explicit(&frontier->is_paused, memory_order_relaxed);
}

static bool take_node(struct frontier *frontier, struct worker_state *own) {
    struct heap *heap = lock_one(frontier, own, &own->taking);
    bool is_taken = heap->top < bound_limit(frontier);
    if (is_taken) {
        own->node = remove_top(heap);
        __builtin_prefetch(heap->nodes[0].item);
        atomic_store_explicit(&own->bound, own->node.bound, memory_order_release);
    }
    pthread_mutex_unlock(&heap->lock);
    return is_taken;
}

static struct heap *best_heap(struct frontier *frontier) {
    struct heap *best = frontier->heaps;
    for (int h = 1; h < frontier->heap_count; h++)
        best = frontier->heaps[h].top < best->top ? &frontier->heaps[h] : best;
    return best->top < bound_limit(frontier) ? best : NULL;
}

static bool is_needed(void *context) {
    struct frontier *frontier = context;
    return frontier->is_paused || best_heap(frontier);
}

/* The last worker to run out of nodes ends the run. */
static void sleep_until_needed(struct frontier *frontier) {
    if (++frontier->sleepers == frontier->workers && !best_heap(frontier))
        pause_all(frontier);
    team_wait(frontier->subproblem->team, is_needed, frontier);
    frontier->sleepers--;
}

/* Gives up the state that it has, if any. One with a node in hand goes first. */
static struct worker_state *take_state(struct frontier *frontier, struct worker_state *own) {
    struct worker_state *best = NULL;
    pthread_mutex_lock(&frontier->state_lock);
    if (own)
        own->is_taken = false;
    frontier->workers += !own;
    for (int w = frontier->most_workers - 1; w >= 0; w--) {
        struct worker_state *state = &frontier->states[w];
        if (!state->is_taken && (!best || state->node.item || !best->node.item))
            best = state;
    }
    best->is_taken = true; /* NOLINT(clang-analyzer-core.NullDereference): each thread has one */
    frontier->visits_waiting -= best->node.item != NULL;
    pthread_mutex_unlock(&frontier->state_lock);
    return best;
}

static void work_on_nodes(void *context, int number) {
    struct frontier *frontier = context;
    if (number >= frontier->most_workers)
        return;
    struct worker_state *own = take_state(frontier, NULL);
    const struct engine *engine = &frontier->engine;
    while (!atomic_load_explicit(&frontier->is_paused, memory_order_relaxed)) {
        if (!own->node.item && frontier->visits_waiting > 0) {
            add_to_totals(frontier, own);
            own = take_state(frontier, own);
        }
        if (own->node.item || take_node(frontier, own)) {
            own->is_resumed =
                own->node.bound < bound_limit(frontier) &&
                !engine->visit(engine->context, (int)(own - frontier->states), own->node);
            if (own->is_resumed)
                break;
            if (engine->discard)
                engine->discard(engine->context, own->node.item);
            own->node.item = NULL;
            atomic_store_explicit(&own->bound, COST_INF, memory_order_release);
        } else if (!(own->taking = best_heap(frontier))) {
            own->taking = own->adding;
            sleep_until_needed(frontier);
        }
    }
    add_to_totals(frontier, own);
    pause_all(frontier);
}

static void free_states(struct frontier *frontier) {
    frontier->workers = 0;
    frontier->visits_waiting = 0;
    for (int w = 0; w < team_size(frontier->subproblem->team); w++) {
        frontier->states[w].is_taken = false;
        frontier->visits_waiting += frontier->states[w].node.item != NULL;
    }
}

struct step frontier_run(struct frontier *frontier, work_t work) {
    int64_t before = frontier->work;
    frontier->pause_at = before + (int64_t)fmin(work, 1e18);
    do {
        frontier->is_paused = frontier->has_given_up || subproblem_is_over(frontier->subproblem);
        frontier->is_paused_to_save = false;
        free_states(frontier);
        team_run_if(true, frontier->subproblem->team, work_on_nodes, frontier);
        if (frontier->is_paused_to_save) {
            report(frontier);
            pause_if_due(frontier->subproblem->pause);
        }
    } while (frontier->is_paused_to_save && frontier->work < frontier->pause_at);
    return (struct step){(work_t)(frontier->work - before), report(frontier),
                         .is_last = frontier->has_given_up};
}
