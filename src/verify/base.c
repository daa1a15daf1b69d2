/* Rejection, memory, bit sets and orders. All allocations are in one ring, so none can leak. */
#include "base.h"

#include <stdarg.h>

void reject(struct run *run, const char *why, ...) {
    const struct text *text = &run->text;
    char cause[320], place[640] = "";
    va_list arguments;
    va_start(arguments, why);
    vsnprintf(cause, sizeof cause, why, arguments);
    va_end(arguments);
    for (char *c = cause; *c; c++)
        *c = (char)(*c < ' ' || *c > '~' ? '?' : *c);
    if (text->name)
        sprintf(place, text->line ? "%.600s:%ld: " : "%.600s: ", text->name, text->line);
    sprintf(run->verdict.reason, "%s%s%s", place, cause, text->hint ? text->hint : "");
    run->verdict.status = text->status;
    longjmp(run->exit, 1);
}

static void *resize(struct run *run, struct allocation *old, wide size) {
    size_t others = run->used - (old ? old->size : 0), whole = (size_t)size + sizeof *old;
    struct allocation *new = NULL;
    if (others + size <= run->limit)
        new = old ? realloc(old, whole) : calloc(1, whole);
    if (!new) {
        run->text = (struct text){VERIFY_FAILS, run->text.name, .line = run->text.line};
        reject(run, "the check needs more memory than there is, or than --memory-limit allows");
    }
    if (!old)
        *new = (struct allocation){run->ring.older, &run->ring, .serial = ++run->serial};
    new->older->newer = new->newer->older = new;
    new->size = (size_t)size;
    run->used = others + new->size;
    return new + 1;
}

void *allocate(struct run *run, wide size) {
    return resize(run, NULL, size);
}

void *duplicate(struct run *run, const void *array, size_t size) {
    return memcpy(allocate(run, size), size ? array : "", size);
}

void *grow(struct run *run, void *array, wide size) {
    struct allocation *old = array ? (struct allocation *)array - 1 : NULL;
    return old && size <= old->size ? array : resize(run, old, size + size / 2);
}

void release(struct run *run, void *array) {
    if (!array)
        return;
    struct allocation *old = (struct allocation *)array - 1;
    old->older->newer = old->newer;
    old->newer->older = old->older;
    run->used -= old->size;
    free(old);
}

void release_since(struct run *run, size_t serial) {
    while (run->ring.older->serial > serial) /* NOLINT(clang-analyzer-unix.Malloc): unlinked */
        release(run, run->ring.older + 1);
}

void append(struct run *run, struct list *list, int item) {
    REQUIRE(run, list->count < 1 << 30, "a list is too long");
    GROW(run, list->items, list->count + 1);
    list->items[list->count++] = item;
}

int next_bit(const bits *set, int words, int i) {
    for (bits mask = ~(bits)0 << i % 64; i / 64 < words; i += 64, mask = ~(bits)0)
        if (set[i / 64] & mask)
            return i / 64 * 64 + __builtin_ctzll(set[i / 64] & mask);
    return -1;
}

int count_bits(const bits *set, int words) {
    int count = 0;
    while (words--)
        count += __builtin_popcountll(set[words]);
    return count;
}

bool meet(const bits *a, const bits *b, int words) {
    while (words && !(a[words - 1] & b[words - 1]))
        words--;
    return words;
}

struct order order_new(struct run *run, int count) {
    return (struct order){count, WORDS(count), NEW(run, bits, 2 * count * WORDS(count))};
}

void order_add(struct order order, int a, int b) {
    PUT(BEYOND(order, TAIL, a), b);
    PUT(BEYOND(order, HEAD, b), a);
}

bool order_close(struct order order) {
    for (int middle = 0; middle < order.count; middle++) {
        if (PRECEDES(order, middle, middle))
            return false;
        for (int side = TAIL; side <= HEAD; side++)
            FOR_EACH_BIT (c, BEYOND(order, !side, middle), order.words)
                for (int i = 0; i < order.words; i++)
                    BEYOND(order, side, c)[i] |= BEYOND(order, side, middle)[i];
    }
    return true;
}
