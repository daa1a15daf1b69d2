/* Turns drafts into compact cuts, and back. */
#include "lp/cuts/cut.h"

#include "base/random.h"

struct store *store_create(struct budget *budget) {
    struct store *store = arena_owner(budget, sizeof *store);
    if (store)
        store->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    return store;
}

void *store_allocate(struct store *store, size_t size) {
    pthread_mutex_lock(&store->lock);
    atomic_int *holders = arena_alloc(&store->arena, 1, size);
    pthread_mutex_unlock(&store->lock);
    if (holders)
        atomic_init(holders, 1);
    return holders;
}

void store_free(struct store *store, void *item) {
    pthread_mutex_lock(&store->lock);
    arena_free(&store->arena, item);
    pthread_mutex_unlock(&store->lock);
}

void draft_reset(struct draft *draft, const struct form *form, const struct cut_family *family) {
    memset(draft, 0, draft_size(form));
    draft->family = family;
    draft->vertex = NONE;
    draft->validity = family->validity;
}

/* The handle is the smaller side of its border, and the rest is the background. */
static mark_t handle_flip(const struct draft *draft, int n) {
    int inside = 0;
    for (int v = 0; v < n; v++)
        inside += draft->marks[v] & MARK_HANDLE;
    return draft->family->encoding == BY_BORDERS && 2 * inside > n ? MARK_HANDLE : 0;
}

/* By the majority vote of Boyer and Moore. Any mark would do. */
static mark_t common_mark(const struct draft *draft, int n) {
    mark_t leader = 0;
    for (int v = 0, lead = 0; v < n; v++) {
        leader = lead == 0 ? draft->marks[v] : leader;
        lead += draft->marks[v] == leader ? 1 : -1;
    }
    return leader;
}

/* Tells apart the rows that have the same marks. */
static int shape_of(const struct draft *draft) {
    const struct cut_family *family = draft->family;
    if (family->encoding == BY_BORDERS)
        return 4;
    return family->is_binary ? 3 : family->sign < 0 ? 2 : draft->vertex != NONE;
}

struct cut *cut_create(struct store *store, const struct draft *draft, const struct form *form) {
    bool is_by_borders = draft->family->encoding == BY_BORDERS;
    int n = form->n, end = is_by_borders ? n : n + form->cluster_count, count = 1;
    mark_t flip = handle_flip(draft, n), background = is_by_borders ? flip : common_mark(draft, n);
    for (int v = 0; v < n; v++)
        count += draft->marks[v] != background;
    for (int i = n; i < end; i++)
        count += draft->marks[i] != 0;
    struct cut *cut = store_allocate(store, sizeof *cut + (size_t)count * sizeof(struct member));
    if (!cut)
        return NULL;
    cut->family = draft->family;
    cut->subpaths = draft->subpaths;
    cut->vertex = draft->vertex;
    cut->teeth = draft->teeth;
    cut->validity = draft->validity;
    cut->floor = draft->floor;
    cut->background = background ^ flip;
    uint64_t hash =
        hash_mix((uint64_t)cell(draft->vertex + 1, 8, shape_of(draft)) << 16 | cut->background);
    for (int i = 0; i < end; i++) {
        if (draft->marks[i] == (i < n ? background : 0) && i != draft->vertex)
            continue;
        cut->members[cut->count++] = (struct member){(uint16_t)i, draft->marks[i] ^ flip};
        cut->vertices += i < n;
        hash =
            (hash ^ hash >> 29) * GOLDEN_RATIO_64 + ((uint64_t)i << 16 | (draft->marks[i] ^ flip));
    }
    cut->hash = hash_mix(hash);
    return cut;
}

void cut_release(struct store *store, struct cut *cut) {
    if (cut && store_let_go(cut))
        store_free(store, cut);
}

void cut_expand(const struct cut *cut, const struct form *form, struct draft *draft) {
    *draft = (struct draft){cut->family, cut->subpaths, cut->vertex,
                            cut->teeth,  cut->floor,    cut->validity};
    for (int v = 0; v < form->n; v++)
        draft->marks[v] = cut->background;
    ZERO(draft->marks + form->n, form->cluster_count);
    for (int i = 0; i < cut->count; i++)
        draft->marks[cut->members[i].index] = cut->members[i].mark;
}
