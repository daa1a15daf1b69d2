/* Builds and searches an index of boxes. */
#include "drawing/geometry/regions.h"

bool box_index_build(struct box_index *index, struct arena *arena, const struct box *boxes,
                     int count) {
    struct kdtree *tree = &index->tree;
    struct point *centres;
    *index = (struct box_index){.boxes = boxes};
    if (!ALLOCATE(arena, centres, count) || !ALLOCATE(arena, index->found, count))
        return false;
    for (int i = 0; i < count; i++)
        centres[i] = box_middle(boxes[i]);
    if (!kdtree_build(tree, arena, centres, count) ||
        !ALLOCATE(arena, index->bounds, tree->node_count))
        return false;
    for (int at = tree->node_count - 1; at >= 0; at--) {
        const struct kd_node *node = &tree->nodes[at];
        struct box *bounds = &index->bounds[at];
        *bounds = kd_is_leaf(node)
                      ? EMPTY_BOX
                      : box_united(index->bounds[2 * at + 1], index->bounds[2 * at + 2]);
        for (int i = node->first; i < node->end && kd_is_leaf(node); i++)
            *bounds = box_united(*bounds, boxes[tree->items[i]]);
    }
    return true;
}

static bool overlap(const struct box *a, const struct box *b) {
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y &&
           b->low.y <= a->high.y;
}

int box_index_search(struct box_index *index, struct box box) {
    int stack[KD_DEPTH] = {0}, count = 0;
    for (int depth = 1; depth > 0; index->tests++) {
        int at = stack[--depth];
        const struct kd_node *node = &index->tree.nodes[at];
        if (!overlap(&index->bounds[at], &box))
            continue;
        if (!kd_is_leaf(node)) {
            stack[depth++] = 2 * at + 2;
            stack[depth++] = 2 * at + 1;
            continue;
        }
        index->tests += node->end - node->first;
        for (int i = node->first; i < node->end; i++)
            if (overlap(&index->boxes[index->tree.items[i]], &box))
                index->found[count++] = index->tree.items[i];
    }
    return count;
}
