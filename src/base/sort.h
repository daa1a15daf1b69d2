/* Sorting by a number, with ties in a fixed order so that runs repeat on every C library. */
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include <stdint.h>

struct ranked {
    double key;
    int64_t item;
};

/* By rising key, then by rising item. */
void sort_ranked(struct ranked *list, int count);

/* By rising value, in place: unlike qsort, it never allocates. `items`, which may be NULL, move
 * with their values. */
void sort_values(int64_t *values, int *items, int count);

/* Keeps the `capacity` least entries offered so far in `list`, sorted. For short lists. */
static inline void keep_least(struct ranked *list, int *count, int capacity, struct ranked entry) {
    if (*count == capacity && entry.key >= list[capacity - 1].key)
        return;
    int at = *count < capacity ? (*count)++ : capacity - 1;
    for (; at > 0 && list[at - 1].key > entry.key; at--)
        list[at] = list[at - 1];
    list[at] = entry;
}

#endif
