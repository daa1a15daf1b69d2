#include "search/history.h"

#include "base/random.h"

enum { SHARDS_PER_THREAD = 32, MOST_SHARDS = 1024, LARGEST_SLAB = 1 << 20 }; /* in words */

struct bucket {
    uint32_t hash;
    struct history_entry *entry;
};

struct shard {
    pthread_mutex_t lock;
    struct bucket *buckets;
    size_t size, count;
    word_t *slab;
    size_t slab_left, words_used;
    struct arena arena;
    struct padding padding;
};

struct history {
    struct arena arena;
    const struct form *form;
    struct shard *shards;
    int shard_count;
};

struct history *history_create(const struct form *form, struct budget *budget, int threads) {
    struct history *history = arena_owner(budget, sizeof *history);
    if (!history)
        return NULL;
    history->form = form;
    history->shard_count = int_min(SHARDS_PER_THREAD * threads, MOST_SHARDS);
    ALLOCATE(&history->arena, history->shards, history->shard_count);
    for (int i = 0; history->shards && i < history->shard_count; i++) {
        history->shards[i].lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        history->shards[i].arena.budget = budget;
    }
    return arena_owner_checked(history);
}

void history_free(struct history *history) {
    for (int i = 0; history && i < history->shard_count; i++)
        arena_release(&history->shards[i].arena);
    arena_owner_free(history);
}

static struct bucket *free_bucket(const struct shard *shard, uint32_t hash) {
    size_t at = hash & (shard->size - 1);
    while (shard->buckets[at].entry)
        at = (at + 1) & (shard->size - 1);
    return &shard->buckets[at];
}

static bool grow_table(struct shard *shard) {
    struct bucket *old = shard->buckets, *buckets;
    size_t old_size = shard->size, size = old ? 2 * old_size : 8;
    if (!ALLOCATE(&shard->arena, buckets, size))
        return false;
    shard->buckets = buckets;
    shard->size = size;
    for (size_t i = 0; old && i < old_size; i++)
        if (old[i].entry)
            *free_bucket(shard, old[i].hash) = old[i];
    arena_free(&shard->arena, old);
    return true;
}

static struct history_entry *carve(struct shard *shard, size_t words) {
    if (shard->slab_left < words) {
        size_t size = words + (shard->words_used < LARGEST_SLAB ? shard->words_used : LARGEST_SLAB);
        word_t *slab;
        if (!ALLOCATE(&shard->arena, slab, size))
            return NULL;
        shard->slab = slab;
        shard->slab_left = size;
    }
    shard->slab += words;
    shard->slab_left -= words;
    shard->words_used += words;
    return (struct history_entry *)(shard->slab - words);
}

static struct history_entry *add(struct history *history, const struct history_entry *head,
                                 const word_t *state) {
    const struct form *form = history->form;
    struct shard *shard = &history->shards[head->shard];
    size_t bytes = sizeof *head + (size_t)form_slot_size(form, head->slot) * sizeof(struct way);
    if (2 * shard->count >= shard->size && !grow_table(shard))
        return NULL;
    struct history_entry *entry = carve(shard, bytes / sizeof(word_t) + (size_t)form->words);
    if (!entry)
        return NULL;
    *entry = *head;
    bits_copy(entry->state, state, form->words);
    for (int v = form->first_vertex[head->slot]; v < form->first_vertex[head->slot + 1]; v++)
        history_way(form, entry, v)->cost = COST_INF;
    *free_bucket(shard, head->hash) = (struct bucket){head->hash, entry};
    shard->count++;
    return entry;
}

struct history_entry *history_find(struct history *history, const word_t *state, int slot,
                                   bool may_add) {
    int words = history->form->words;
    uint64_t hash = hash_mix(hash_words(state, words) + (uint64_t)slot);
    struct history_entry head = {.hash = (uint32_t)hash,
                                 .slot = (int16_t)slot,
                                 .shard =
                                     (int16_t)((hash >> 32) * (uint64_t)history->shard_count >> 32),
                                 .rest = NOT_COMPUTED,
                                 .queued = COST_INF};
    struct shard *shard = &history->shards[head.shard];
    pthread_mutex_lock(&shard->lock);
    size_t mask = shard->size - 1;
    for (size_t at = head.hash & mask; shard->size && shard->buckets[at].entry;
         at = (at + 1) & mask) {
        struct history_entry *entry = shard->buckets[at].entry;
        if (shard->buckets[at].hash == head.hash && entry->slot == slot &&
            bits_equal(entry->state, state, words))
            return entry;
    }
    struct history_entry *entry = may_add ? add(history, &head, state) : NULL;
    if (!entry)
        pthread_mutex_unlock(&shard->lock);
    return entry;
}

void history_lock(struct history *history, const struct history_entry *entry) {
    pthread_mutex_lock(&history->shards[entry->shard].lock);
}

void history_unlock(struct history *history, const struct history_entry *entry) {
    pthread_mutex_unlock(&history->shards[entry->shard].lock);
}
