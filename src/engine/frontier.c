/* The heaps of open nodes, and the loop that each worker runs. */
#include "engine/frontier.h"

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

struct seat {
    struct random random;
    struct heap *taking, *adding;
    struct open_node node; /* in hand; its item is NULL if there is none */
    _Atomic cost_t bound;  /* of that node. It falls only under a heap's lock. */
    work_t work;           /* not yet added to the total */
    uint64_t nodes;
    bool is_resumed; /* the visit to the node in hand was interrupted */
    struct padding padding;
};

struct frontier {
    struct arena arena;
    struct task *task;
    struct engine engine;
    struct heap *heaps;
    struct seat *seats;
    int heap_count, workers;
    int64_t pause_at;
    atomic_bool is_paused, has_given_up;
    atomic_bool is_called_away; /* paused only for the task's pause */
    atomic_int sleepers;
    struct padding padding;
    _Atomic int64_t work;
    _Atomic uint64_t nodes;
    pthread_mutex_t sleep_lock;
    pthread_cond_t wake;
};

struct frontier *frontier_create(struct task *task, struct engine engine) {
    struct frontier *frontier = arena_owner(task->limits->budget, sizeof *frontier);
    if (!frontier)
        return NULL;
    int size = team_size(task->team);
    frontier->task = task;
    frontier->engine = engine;
    frontier->heap_count = size == 1 ? 1 : int_min(4 * size, MOST_HEAPS);
    frontier->sleep_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    frontier->wake = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    ALLOCATE(&frontier->arena, frontier->heaps, frontier->heap_count);
    ALLOCATE(&frontier->arena, frontier->seats, size);
    for (int h = 0; h < frontier->heap_count && !frontier->arena.failed; h++) {
        frontier->heaps[h].lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        frontier->heaps[h].arena.budget = task->limits->budget;
        frontier->heaps[h].top = COST_INF;
    }
    for (int w = 0; w < size && !frontier->arena.failed; w++) {
        struct seat *seat = &frontier->seats[w];
        seat->random.state = (uint64_t)w;
        seat->taking = seat->adding = &frontier->heaps[w % frontier->heap_count];
        seat->bound = COST_INF;
    }
    return arena_owner_checked(frontier);
}

void frontier_free(struct frontier *frontier) {
    for (int h = 0; frontier && h < frontier->heap_count; h++)
        arena_release(&frontier->heaps[h].arena);
    arena_owner_free(frontier);
}

void frontier_seed(struct frontier *frontier, struct open_node root) {
    frontier->seats[0].node = root;
    frontier->seats[0].bound = root.bound;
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

static void wake_sleepers(struct frontier *frontier, bool are_all_needed) {
    pthread_mutex_lock(&frontier->sleep_lock);
    (are_all_needed ? pthread_cond_broadcast : pthread_cond_signal)(&frontier->wake);
    pthread_mutex_unlock(&frontier->sleep_lock);
}

bool frontier_is_resumed(const struct frontier *frontier, int worker) {
    return frontier->seats[worker].is_resumed;
}

bool frontier_is_full(const struct frontier *frontier) {
    const struct budget *budget = frontier->arena.budget;
    return budget_left(budget) < budget->limit / FREE_SHARE;
}

static struct heap *random_heap(struct frontier *frontier, struct seat *seat) {
    return &frontier->heaps[random_below(&seat->random, frontier->heap_count)];
}

/* Moving on to another heap is far cheaper than sleeping on a busy one. */
static struct heap *lock_one(struct frontier *frontier, struct seat *seat, struct heap **choice) {
    for (int attempt = 0; attempt < 3; attempt++) {
        if (pthread_mutex_trylock(&(*choice)->lock) == 0)
            return *choice;
        *choice = random_heap(frontier, seat);
    }
    pthread_mutex_lock(&(*choice)->lock);
    return *choice;
}

static bool add_node(struct frontier *frontier, struct seat *seat, struct open_node node) {
    struct heap *heap = lock_one(frontier, seat, &seat->adding);
    bool has_room = RESERVE(&heap->arena, heap->nodes, heap->count + 1);
    if (has_room) {
        sift_up(heap, heap->count++, node);
        if (node.bound < atomic_load_explicit(&heap->top, memory_order_relaxed))
            heap->top = node.bound;
    }
    pthread_mutex_unlock(&heap->lock);
    if (frontier->sleepers > 0)
        wake_sleepers(frontier, false);
    return has_room;
}

bool frontier_push(struct frontier *frontier, int worker, struct open_node node) {
    return !frontier_is_full(frontier) && add_node(frontier, &frontier->seats[worker], node);
}

bool frontier_restore(struct frontier *frontier, struct open_node node) {
    frontier->seats->adding = random_heap(frontier, frontier->seats);
    return add_node(frontier, frontier->seats, node);
}

int64_t frontier_size(const struct frontier *frontier) {
    int64_t size = 0;
    for (int w = 0; w < team_size(frontier->task->team); w++)
        size += frontier->seats[w].node.item != NULL;
    for (int h = 0; h < frontier->heap_count; h++)
        size += (int64_t)frontier->heaps[h].count;
    return size;
}

struct open_node frontier_node(const struct frontier *frontier, int64_t index, bool *is_in_hand) {
    const struct heap *heap = frontier->heaps;
    *is_in_hand = true;
    for (int w = 0; w < team_size(frontier->task->team); w++)
        if (frontier->seats[w].node.item && index-- == 0)
            return frontier->seats[w].node;
    *is_in_hand = false;
    for (; index >= (int64_t)heap->count; heap++)
        index -= (int64_t)heap->count;
    return heap->nodes[index];
}

static cost_t bound_limit(const struct frontier *frontier) {
    return (cost_max(task_cutoff(frontier->task), 0) - 1) * frontier->engine.unit + 1;
}

/* With all heaps locked no node changes hands, so each is in a heap or covered by a seat's bound.
 */
static cost_t least_bound(struct frontier *frontier, uint64_t *open) {
    cost_t least = COST_INF;
    *open = 0;
    for (int h = 0; h < frontier->heap_count; h++)
        pthread_mutex_lock(&frontier->heaps[h].lock);
    for (int w = 0; w < team_size(frontier->task->team); w++)
        least = cost_min(least, frontier->seats[w].bound);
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
    task_report(frontier->task, frontier->engine.name, atomic_exchange(&frontier->nodes, 0), open,
                -1);
    task_raise(frontier->task, bound, frontier->engine.name);
    return bound;
}

static void pause_all(struct frontier *frontier) {
    frontier->is_paused = true;
    wake_sleepers(frontier, true);
}

void frontier_give_up(struct frontier *frontier) {
    frontier->has_given_up = true;
    pause_all(frontier);
}

/* A slow node is worth a look at every heap. */
static void change_heaps(struct frontier *frontier, struct seat *seat) {
    seat->adding = random_heap(frontier, seat);
    seat->taking = random_heap(frontier, seat);
    for (int h = 0; h < (seat->work > 4 * STICKY_WORK ? frontier->heap_count : 1); h++) {
        struct heap *rival = seat->work > 4 * STICKY_WORK ? &frontier->heaps[h] : seat->adding;
        seat->taking = rival->top < seat->taking->top ? rival : seat->taking;
    }
}

static int64_t hand_in(struct frontier *frontier, struct seat *seat) {
    int64_t before = atomic_fetch_add(&frontier->work, (int64_t)seat->work);
    frontier->nodes += seat->nodes;
    seat->work = 0;
    seat->nodes = 0;
    return before;
}

bool frontier_tick(struct frontier *frontier, int worker, work_t work) {
    struct seat *seat = &frontier->seats[worker];
    seat->nodes++;
    seat->work += work;
    if (seat->work >= STICKY_WORK) {
        change_heaps(frontier, seat);
        int64_t done = (int64_t)seat->work, before = hand_in(frontier, seat);
        if ((before + done) / (int64_t)REPORT_WORK > before / (int64_t)REPORT_WORK)
            report(frontier);
        if (before + done >= frontier->pause_at || task_is_over(frontier->task)) {
            pause_all(frontier);
        }
        /* Once it is full, searches go depth-first, and would start again after each pause. */
        else if (pause_is_due(frontier->task->pause) && !frontier_is_full(frontier)) {
            frontier->is_called_away = true;
            pause_all(frontier);
        }
    }
    return !atomic_load_explicit(&frontier->is_paused, memory_order_relaxed);
}

static bool take_node(struct frontier *frontier, struct seat *seat) {
    struct heap *heap = lock_one(frontier, seat, &seat->taking);
    bool is_taken = heap->top < bound_limit(frontier);
    if (is_taken) {
        seat->node = remove_top(heap);
        __builtin_prefetch(heap->nodes[0].item);
        atomic_store_explicit(&seat->bound, seat->node.bound, memory_order_release);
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

/* The last worker to run out of nodes ends the run. */
static void sleep_until_needed(struct frontier *frontier) {
    pthread_mutex_lock(&frontier->sleep_lock);
    frontier->sleepers++;
    while (!frontier->is_paused && !best_heap(frontier)) {
        if (frontier->sleepers == frontier->workers) {
            frontier->is_paused = true;
            pthread_cond_broadcast(&frontier->wake);
        } else {
            pthread_cond_wait(&frontier->wake, &frontier->sleep_lock);
        }
    }
    frontier->sleepers--;
    pthread_mutex_unlock(&frontier->sleep_lock);
}

static void work_on_nodes(void *context, int worker) {
    struct frontier *frontier = context;
    struct seat *seat = &frontier->seats[worker];
    const struct engine *engine = &frontier->engine;
    while (!atomic_load_explicit(&frontier->is_paused, memory_order_relaxed)) {
        if (seat->node.item || take_node(frontier, seat)) {
            seat->is_resumed = seat->node.bound < bound_limit(frontier) &&
                               !engine->visit(engine->context, worker, seat->node);
            if (seat->is_resumed)
                break;
            if (engine->discard)
                engine->discard(engine->context, seat->node.item);
            seat->node.item = NULL;
            atomic_store_explicit(&seat->bound, COST_INF, memory_order_release);
        } else if (!(seat->taking = best_heap(frontier))) {
            seat->taking = seat->adding;
            sleep_until_needed(frontier);
        }
    }
    hand_in(frontier, seat);
    pause_all(frontier);
}

struct step frontier_run(struct frontier *frontier, work_t work) {
    frontier->workers = team_start(frontier->task->team);
    int64_t before = frontier->work;
    frontier->pause_at = before + (int64_t)fmin(work, 1e18);
    do {
        frontier->is_paused = frontier->has_given_up || task_is_over(frontier->task);
        frontier->is_called_away = false;
        team_run(frontier->task->team, work_on_nodes, frontier);
        if (frontier->is_called_away) {
            report(frontier);
            pause_if_due(frontier->task->pause);
        }
    } while (frontier->is_called_away && frontier->work < frontier->pause_at);
    return (struct step){(work_t)(frontier->work - before), report(frontier),
                         frontier->has_given_up, 0};
}
