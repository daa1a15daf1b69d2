/* All memory comes from arenas, which charge it to a budget and free it in one call. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* Shared by threads. */
struct budget {
    size_t limit;
    atomic_size_t used, peak;
};

size_t budget_left(const struct budget *budget);

/* Whether memory may be spent on mere speed, as for another thread's copy of something. */
static inline bool budget_is_ample(const struct budget *budget) {
    return budget_left(budget) > budget->limit / 2;
}

/* For one thread at a time. A zeroed arena with a budget is ready for use. `failed` stays set after
 * any failure, so a run of allocations needs only one check. */
struct arena {
    struct budget *budget;
    struct block *blocks;
    bool failed;
    atomic_int other_holders; /* of the object that it owns, besides the first */
};

/* Zeroed memory, or NULL. */
void *arena_alloc(struct arena *arena, size_t count, size_t size);

/* Makes room for `count` items in the array that `array_pointer` points to, which may be NULL. It
 * grows geometrically, keeps its contents and zeroes the rest. On failure it is left as it was. */
bool arena_reserve(struct arena *arena, void *array_pointer, size_t count, size_t size);

void arena_free(struct arena *arena, void *memory);

/* Frees everything. The arena may lie in its own memory, so it is left dead, not empty. */
void arena_release(const struct arena *arena);

/* Frees everything and leaves the arena ready for use. */
void arena_reset(struct arena *arena);

/* Many small objects from a few large blocks, which can lie on huge pages. Zeroed, it is ready. */
struct slab {
    char *free;
    size_t left, used;
};

/* Zeroed memory that goes only with the arena, or NULL. `bytes` is a multiple of 8. */
void *slab_carve(struct slab *slab, struct arena *arena, size_t bytes);

/* An object whose first member is the arena that owns it, so that releasing it frees the object. */
void *arena_owner(struct budget *budget, size_t size);

/* Returns the object. If an allocation of its arena has failed, frees it and gives NULL. */
void *arena_owner_checked(void *owner);

/* Any threads may hold such an object while it does not change. Returns it, or NULL for NULL. */
void *arena_owner_hold(const void *owner);

/* Whether the caller was its last holder, and so must release its arena. False for NULL. */
bool arena_owner_let_go(const void *owner);

/* Frees it, once every holder has. */
void arena_owner_free(const void *owner);

/* NOLINTBEGIN(bugprone-sizeof-expression): the items may well be pointers */
#define ALLOCATE(arena, array, count)                                                              \
    ((array) = arena_alloc(arena, (size_t)(count), sizeof *(array)))
#define RESERVE(arena, array, count)                                                               \
    arena_reserve(arena, &(array), (size_t)(count), sizeof *(array))
#define COPY(to, from, count) memmove(to, from, (size_t)(count) * sizeof *(to))
#define ZERO(array, count) memset(array, 0, (size_t)(count) * sizeof *(array))
/* NOLINTEND(bugprone-sizeof-expression) */

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* Put between data that different threads write, to keep them off one pair of cache lines. */
struct padding {
    char bytes[128];
};

#endif
