/* Makes, hashes and shares cuts. */
#include "relaxation/cut.h"

#include "base/random.h"

#include <stddef.h>

bool cut_has_tooth(const struct cut *cut, int slot, int other) {
    int low = int_min(slot, other), high = int_max(slot, other);
    for (int i = 0; i < cut->teeth; i++)
        if (cut->tooth[i][0] == low && cut->tooth[i][1] == high)
            return true;
    return false;
}

int cut_floor(const struct cut *cut) {
    return cut->kind == CUT_LEGS ? cut->legs : cut->kind == CUT_BLOSSOM ? 1 - cut->teeth : 0;
}

void cut_reset(struct cut *cut, const struct form *form, enum cut_kind kind) {
    memset(cut, 0, cut_size(form));
    cut->kind = kind;
    cut->vertex = NONE;
}

void cut_assign(struct cut *to, const struct cut *from, const struct form *form) {
    size_t skipped = offsetof(struct cut, kind);
    memcpy((char *)to + skipped, (const char *)from + skipped, cut_size(form) - skipped);
}

uint64_t cut_hash(const struct cut *cut, const struct form *form) {
    uint64_t hash = hash_mix((uint64_t)cell(cut->vertex + 1, 256, cut->teeth * 4 + (int)cut->kind));
    for (int v = 0; v < form->n; v++)
        hash = hash * GOLDEN_RATIO_64 + cut->marks[v];
    return hash_mix(hash);
}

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

struct cut *cut_copy(struct store *store, const struct cut *draft, const struct form *form) {
    struct cut *cut = store_allocate(store, cut_size(form));
    if (cut)
        cut_assign(cut, draft, form);
    return cut;
}

void cut_release(struct store *store, struct cut *cut) {
    if (cut && store_let_go(cut))
        store_free(store, cut);
}
