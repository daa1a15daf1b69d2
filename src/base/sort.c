/* Sorts ranked items. */
#include "base/sort.h"

#include <stdlib.h>

static int compare(const void *left, const void *right) {
    const struct ranked *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

void sort_ranked(struct ranked *list, int count) {
    if (count > 1)
        qsort(list, (size_t)count, sizeof *list, compare);
}
