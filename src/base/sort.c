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

/* Shell's sort, with Knuth's gaps. */
void sort_values(int64_t *values, int *items, int count) {
    int gap = 1;
    while (gap < count / 9)
        gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
        for (int i = gap; i < count; i++) {
            int64_t value = values[i];
            int item = items ? items[i] : 0, at = i;
            for (; at >= gap && values[at - gap] > value; at -= gap) {
                values[at] = values[at - gap];
                if (items)
                    items[at] = items[at - gap];
            }
            values[at] = value;
            if (items)
                items[at] = item;
        }
    }
}
