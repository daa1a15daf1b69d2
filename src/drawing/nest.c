/* Finds what lies inside each closed contour. A contour is wholly inside if none of it is outside,
 * and some of it is clear of the edge. It is mostly inside if more of it is inside than outside.
 * Only a stroke or a smaller contour can be either, so the order has no cycle, however contours
 * touch, cross or repeat. */
#include "base/random.h"
#include "drawing/order.h"

#include <stdlib.h>

enum { SAMPLES = 100 }; /* along a contour, to tell whether most of it is inside */

struct nesting {
    struct ordering *ordering;
    const struct paths *contours;
    struct arena arena;
    const struct multimap *touching; /* or NULL */
    struct point **samples;          /* by contour, or NULL until they are needed */
    int *sampled_for;     /* by contour, from 1: the last outer one that it was tried in */
    struct point *starts; /* by contour */
    int *rank;            /* by contour: its place by size */
    word_t *within;       /* by contour: all that are known to be wholly inside it */
    struct polygon outline;
    int outer;
    struct ranked *candidates;
    int candidate_count;
};

/* The search is from the middle of the outline's box. */
static bool meets_box(void *context, int node, struct point gap) {
    const struct box *box = &((const struct nesting *)context)->outline.box;
    (void)node;
    return 2 * gap.x <= box->high.x - box->low.x && 2 * gap.y <= box->high.y - box->low.y;
}

static void consider(void *context, int inner) {
    struct nesting *nesting = context;
    if (nesting->rank[inner] < nesting->rank[nesting->outer] &&
        box_holds(nesting->outline.box, nesting->contours->list[inner].box))
        nesting->candidates[nesting->candidate_count++] =
            (struct ranked){-nesting->rank[inner], inner};
}

/* Evenly along its length. NULL with no memory. */
static const struct point *samples_of(struct nesting *nesting, int contour) {
    struct point **samples = &nesting->samples[contour];
    if (*samples || !ALLOCATE(&nesting->arena, *samples, SAMPLES))
        return *samples;
    const struct path *path = &nesting->contours->list[contour];
    const struct node *segment = path_nodes(nesting->contours, contour),
                      *last = segment + path->segments - 1;
    double passed = 0, length = segment_length(segment);
    for (int i = 0; i < SAMPLES; i++) {
        double position = (i + 0.5) / SAMPLES * path->length;
        while (passed + length < position && segment < last) {
            passed += length;
            length = segment_length(++segment);
        }
        (*samples)[i] = segment_place(segment, (position - passed) / length);
    }
    return *samples;
}

static bool encloses_most(const struct polygon *outline, const struct point *samples) {
    int lead = 0;
    for (int i = 0; i < SAMPLES && abs(lead) <= SAMPLES - i; i++) {
        enum side side = box_holds(outline->box, box_at(samples[i]))
                             ? polygon_side(outline, samples[i])
                             : OUTSIDE;
        lead += (side == INSIDE) - (side == OUTSIDE);
    }
    return lead > 0;
}

/* What lies mostly but not wholly inside must cross the outline. */
static bool add_overrunning(struct nesting *nesting, const word_t *within) {
    int outer = nesting->outer;
    FOR_EACH_VALUE(inner, nesting->touching, outer) {
        if (nesting->sampled_for[inner] == outer + 1 || bits_has(within, inner) ||
            (nesting->contours->list[inner].is_closed &&
             nesting->rank[inner] > nesting->rank[outer]))
            continue;
        nesting->sampled_for[inner] = outer + 1;
        const struct point *samples = samples_of(nesting, inner);
        if (!samples || (encloses_most(&nesting->outline, samples) &&
                         !ordering_add(nesting->ordering, inner, outer, BY_ENCLOSURE)))
            return false;
    }
    return true;
}

/* Large candidates come first, and bring along all that is inside them. */
static bool fill_contour(struct nesting *nesting, const struct kdtree *tree) {
    const struct paths *contours = nesting->contours;
    const struct path *outer = &contours->list[nesting->outer];
    struct polygon *outline = &nesting->outline;
    polygon_fit(outline, outer, nesting->ordering->tolerance);
    nesting->candidate_count = 0;
    kdtree_search(tree, box_middle(outer->box), (struct kd_visitor){meets_box, consider}, nesting);
    bool is_touched = nesting->touching && nesting->touching->first[nesting->outer];
    if ((nesting->candidate_count > 0 || is_touched) &&
        !polygon_trace(outline, contours, nesting->outer))
        return false;
    sort_ranked(nesting->candidates, nesting->candidate_count);
    int words = bits_words(contours->count);
    word_t *within = nesting->within + cell(nesting->outer, words, 0);
    for (int i = 0; i < nesting->candidate_count; i++) {
        int inner = (int)nesting->candidates[i].item;
        if (bits_has(within, inner) || polygon_side_of_path(outline, contours, inner) != INSIDE)
            continue;
        bits_add(within, inner);
        bits_unite(within, nesting->within + cell(inner, words, 0), words);
        if (!ordering_add(nesting->ordering, inner, nesting->outer, BY_NESTING))
            return false;
    }
    return !is_touched || add_overrunning(nesting, within);
}

static double area_of(const struct node *nodes, int segments) {
    double twice = 0;
    for (int i = 0; i < segments; i++) {
        double angle = segment_angle(&nodes[i]), length = segment_length(&nodes[i]);
        twice += (nodes[i].x - nodes->x) * (nodes[i + 1].y - nodes->y) -
                 (nodes[i + 1].x - nodes->x) * (nodes[i].y - nodes->y);
        twice += fabs(angle) > 1e-6 ? length * length * (angle - sin(angle)) / (angle * angle) : 0;
    }
    return fabs(twice) / 2;
}

/* What nesting goes by: a contour is larger than all that lie in it. Both terms grow with what a
 * contour encloses. A stroke may span the box of what it lies in. */
static double size_of_contour(const struct paths *contours, int index) {
    const struct path *path = &contours->list[index];
    return box_diagonal(path->box) +
           (path->is_closed ? sqrt(area_of(path_nodes(contours, index), path->segments)) : 0);
}

bool nest_contours(struct ordering *ordering, const struct multimap *touching) {
    const struct paths *contours = ordering->contours;
    struct limits *limits = ordering->input->limits;
    struct nesting nesting = {.ordering = ordering,
                              .contours = contours,
                              .touching = touching,
                              .arena.budget = limits->budget};
    struct arena *arena = nesting.outline.arena = &nesting.arena;
    struct ranked *by_size;
    struct kdtree tree;
    int count = contours->count;
    bool is_sound =
        ALLOCATE(arena, by_size, count) && ALLOCATE(arena, nesting.starts, count) &&
        ALLOCATE(arena, nesting.rank, count) && ALLOCATE(arena, nesting.samples, count) &&
        ALLOCATE(arena, nesting.sampled_for, count) && ALLOCATE(arena, nesting.candidates, count) &&
        ALLOCATE(arena, nesting.within, cell(count, bits_words(count), 0));
    for (int i = 0; is_sound && i < count; i++) {
        nesting.starts[i] = path_end(contours, i, false);
        by_size[i] = (struct ranked){size_of_contour(contours, i), i};
    }
    is_sound = is_sound && kdtree_build(&tree, arena, nesting.starts, count);
    if (is_sound)
        sort_ranked(by_size, count);
    for (int i = 0; is_sound && i < count; i++)
        nesting.rank[by_size[i].item] = i;
    for (int i = 0; is_sound && i < count; i++) {
        nesting.outer = (int)by_size[i].item;
        is_sound = !limits_reached(limits) &&
                   (!path_is_loop(&contours->list[nesting.outer]) || fill_contour(&nesting, &tree));
    }
    arena_release(arena);
    return is_sound;
}

/* Finds long runs of copies, and of contours around one another. Comparing all pairs of those would
 * take quadratic time, and their order is simply from the innermost out. */

enum { LEAST_HEIGHT = 64, RETRY_SHARE = 8 };

struct stacking {
    const struct paths *contours;
    double tolerance;
    struct limits *limits;
    struct arena arena;
    struct order_pair *above;
    bool *is_stacked, *is_tried;
    double *sizes;
    struct ranked *list; /* of the contours near one, from the largest */
    struct box_index index;
    struct polygon polygon;
};

/* The same in whichever direction, and from whichever node, it is drawn. */
static uint64_t signature_of(const struct paths *contours, int index) {
    const struct path *path = &contours->list[index];
    const double grain = exp2(ceil(log2(1e-7 * path->length)));
    uint64_t sum = 0;
    for (int i = 0; i < 2 * path->segments; i++) {
        struct point place = segment_place(path_nodes(contours, index) + i / 2, i % 2 / 2.0);
        sum += hash_mix(hash_mix((uint64_t)llround(fmod(place.x / grain, 0x1p62))) +
                        (uint64_t)llround(fmod(place.y / grain, 0x1p62)));
    }
    return sum;
}

static void stack_copies(struct stacking *stacking) {
    struct ranked *list = stacking->list;
    int count = 0;
    for (int i = 0; i < stacking->contours->count; i++)
        if (path_is_loop(&stacking->contours->list[i]))
            list[count++] = (struct ranked){(double)(signature_of(stacking->contours, i) >> 11), i};
    sort_ranked(list, count);
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && list[end].key == list[first].key)
            end++;
        for (int i = first; i < end && end - first >= LEAST_HEIGHT; i++) {
            stacking->is_stacked[list[i].item] = true;
            if (i + 1 < end)
                stacking->above[list[i].item] =
                    (struct order_pair){(int)list[i].item, (int)list[i + 1].item, BY_GAPS};
        }
    }
}

/* OUTSIDE also after a failure. */
static enum side side_of(struct stacking *stacking, int inner, int outer) {
    const struct paths *contours = stacking->contours;
    struct polygon *polygon = &stacking->polygon;
    polygon_fit(polygon, &contours->list[outer], stacking->tolerance);
    bool is_traced = path_is_loop(&contours->list[outer]) && !limits_reached(stacking->limits) &&
                     polygon_trace(polygon, contours, outer);
    return is_traced ? polygon_side_of_path(polygon, contours, inner) : OUTSIDE;
}

/* Lists the contours near the top, from it inward, and returns how many. Sets `is_alone` if all
 * larger ones that come near lie around it. */
static int list_inner(struct stacking *stacking, int top, bool *is_alone) {
    const struct box *box = &stacking->contours->list[top].box;
    double margin = fmax(2 * stacking->tolerance, FLATNESS * box_diagonal(*box));
    int found = box_index_search(&stacking->index, box_widened(*box, margin)), count = 0;
    *is_alone = found >= LEAST_HEIGHT;
    for (int k = 0; k < found; k++)
        if (stacking->sizes[stacking->index.found[k]] <= stacking->sizes[top])
            stacking->list[count++] = (struct ranked){-stacking->sizes[stacking->index.found[k]],
                                                      stacking->index.found[k]};
    for (int k = 0; k < found && count >= LEAST_HEIGHT && *is_alone; k++) {
        int other = stacking->index.found[k];
        *is_alone = stacking->sizes[other] <= stacking->sizes[top] ||
                    side_of(stacking, top, other) == INSIDE;
    }
    sort_ranked(stacking->list, count);
    return count;
}

/* The run ends where all that is left lies inside its last contour. So nothing else lies on the
 * rings between its contours, and each of them is attached as long as the next is uncut. */
static int height_of_run(struct stacking *stacking, int count, enum side *sides) {
    const struct ranked *list = stacking->list;
    int height = 1;
    while (height < count && !stacking->is_stacked[list[height].item] &&
           stacking->contours->list[list[height].item].is_closed &&
           (sides[height] =
                side_of(stacking, (int)list[height].item, (int)list[height - 1].item)) != OUTSIDE)
        height++;
    for (int other = height; other < count && height >= LEAST_HEIGHT; other++)
        while (height >= LEAST_HEIGHT &&
               side_of(stacking, (int)list[other].item, (int)list[height - 1].item) != INSIDE)
            height--;
    return height;
}

/* After a failure the next few would fail alike, so they are passed over. */
static void stack_from(struct stacking *stacking, int top, enum side *sides) {
    const struct ranked *list = stacking->list;
    bool is_alone;
    int count = list_inner(stacking, top, &is_alone);
    if (count < LEAST_HEIGHT)
        return;
    int height =
        is_alone && !stacking->is_stacked[list->item] ? height_of_run(stacking, count, sides) : 0;
    for (int i = 0; i < count / RETRY_SHARE && height < LEAST_HEIGHT; i++)
        stacking->is_tried[list[i].item] |=
            i > 0 && box_holds(stacking->contours->list[list[i - 1].item].box,
                               stacking->contours->list[list[i].item].box);
    for (int i = 0; i < height && height >= LEAST_HEIGHT; i++) {
        stacking->is_stacked[list[i].item] = true;
        if (i > 0)
            stacking->above[list[i].item] =
                (struct order_pair){(int)list[i].item, (int)list[i - 1].item,
                                    sides[i] == INSIDE ? BY_NESTING : BY_GAPS};
    }
}

bool find_stacks(const struct paths *contours, double tolerance, struct limits *limits,
                 struct order_pair *above) {
    struct stacking stacking = {contours, tolerance, limits, .arena.budget = limits->budget,
                                .above = above};
    struct arena *arena = stacking.polygon.arena = &stacking.arena;
    int count = contours->count;
    struct ranked *by_size;
    struct box *boxes;
    enum side *sides;
    if (count < LEAST_HEIGHT)
        return true;
    if (ALLOCATE(arena, stacking.is_stacked, count) && ALLOCATE(arena, stacking.is_tried, count) &&
        ALLOCATE(arena, stacking.sizes, count) && ALLOCATE(arena, stacking.list, count) &&
        ALLOCATE(arena, by_size, count) && ALLOCATE(arena, boxes, count) &&
        ALLOCATE(arena, sides, count)) {
        for (int i = 0; i < count; i++) {
            boxes[i] = contours->list[i].box;
            by_size[i] = (struct ranked){-(stacking.sizes[i] = size_of_contour(contours, i)), i};
        }
        sort_ranked(by_size, count);
        stack_copies(&stacking);
        box_index_build(&stacking.index, arena, boxes, count);
        for (int i = 0; i < count && !arena->failed && !limits_reached(limits); i++) {
            int top = (int)by_size[i].item;
            if (path_is_loop(&contours->list[top]) && !stacking.is_stacked[top] &&
                !stacking.is_tried[top])
                stack_from(&stacking, top, sides);
        }
    }
    arena_release(arena);
    return !arena->failed && !limits_reached(limits);
}
