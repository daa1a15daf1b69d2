/* Finds what lies inside each closed contour. A contour is inside if none of it is outside, and
 * some of it is clear of the edge. Only a smaller one can be, so the order has no cycle, however
 * contours touch, cross or repeat. */
#include "base/sort.h"
#include "drawing/drawing.h"
#include "geometry/kdtree.h"

enum side { OUTSIDE, ON_EDGE, INSIDE };

/* A contour in chords, which are listed by the horizontal strips that they come near. */
struct outline {
    struct arena arena;
    struct point *corners;
    int chords;
    struct box box; /* with the margin */
    double margin;
    int strips, *first, *listed;
};

struct nesting {
    problem_t *problem;
    const struct paths *contours;
    struct point *starts; /* by contour */
    int *rank;            /* by contour: its place by size */
    word_t *within;       /* by contour: all that are known to be inside it */
    struct outline outline;
    int outer;
    struct ranked *candidates;
    int candidate_count;
};

static int strip_at(const struct outline *outline, double y) {
    double share = (y - outline->box.low.y) / (outline->box.high.y - outline->box.low.y);
    return (int)fmin(fmax(share * outline->strips, 0), outline->strips - 1);
}

static bool flatten(struct outline *outline, const struct node *nodes, int segments) {
    outline->chords = 0;
    for (int i = 0; i < segments; i++) {
        int chords = segment_chords(&nodes[i]);
        if (!RESERVE(&outline->arena, outline->corners, outline->chords + chords + 1))
            return false;
        for (int chord = 0; chord < chords; chord++)
            outline->corners[outline->chords++] = segment_place(&nodes[i], (double)chord / chords);
    }
    outline->corners[outline->chords] = outline->corners[0];
    return true;
}

/* The first pass counts, and the second fills each strip from its end. */
static void list_chords(struct outline *outline, bool is_counted) {
    for (int i = 0; i < outline->chords; i++) {
        double a = outline->corners[i].y, b = outline->corners[i + 1].y;
        int last = strip_at(outline, fmax(a, b) + outline->margin);
        for (int strip = strip_at(outline, fmin(a, b) - outline->margin); strip <= last; strip++) {
            outline->first[strip] += is_counted ? -1 : 1;
            if (is_counted)
                outline->listed[outline->first[strip]] = i;
        }
    }
}

/* There are as many strips as keep each chord in about three. */
static bool trace(struct outline *outline, const struct node *nodes, int segments) {
    if (!flatten(outline, nodes, segments))
        return false;
    double climb = 0;
    for (int i = 0; i < outline->chords; i++)
        climb += fabs(outline->corners[i + 1].y - outline->corners[i].y) + 2 * outline->margin;
    outline->strips =
        1 + (int)(outline->chords * fmin((outline->box.high.y - outline->box.low.y) / climb, 1));
    if (!RESERVE(&outline->arena, outline->first, outline->strips + 1))
        return false;
    ZERO(outline->first, outline->strips + 1);
    list_chords(outline, false);
    for (int strip = 0; strip < outline->strips; strip++)
        outline->first[strip + 1] += outline->first[strip];
    if (!RESERVE(&outline->arena, outline->listed, outline->first[outline->strips]))
        return false;
    list_chords(outline, true);
    return true;
}

/* By the parity of the chords to its right. */
static enum side side_of(const struct outline *outline, struct point place) {
    bool is_inside = false;
    int strip = strip_at(outline, place.y);
    for (int i = outline->first[strip]; i < outline->first[strip + 1]; i++) {
        struct point a = outline->corners[outline->listed[i]],
                     b = outline->corners[outline->listed[i] + 1];
        if (distance_to_line(place, a, b) <= outline->margin)
            return ON_EDGE;
        is_inside ^= (a.y > place.y) != (b.y > place.y) &&
                     place.x < a.x + (place.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return is_inside ? INSIDE : OUTSIDE;
}

static bool encloses(const struct outline *outline, const struct node *nodes, int segments) {
    if (segments == 0)
        return side_of(outline, node_place(nodes)) == INSIDE;
    bool is_clear = false;
    for (int i = 0; i < segments; i++) {
        int samples = 3 + segment_chords(&nodes[i]) / 4;
        for (int sample = i > 0; sample <= samples; sample++) {
            enum side side = side_of(outline, segment_place(&nodes[i], (double)sample / samples));
            if (side == OUTSIDE)
                return false;
            is_clear |= side == INSIDE;
        }
    }
    return is_clear;
}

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

/* Large candidates come first, and bring along all that is inside them. */
static bool fill_contour(struct nesting *nesting, const struct kdtree *tree) {
    const struct paths *contours = nesting->contours;
    const struct path *outer = &contours->list[nesting->outer];
    struct outline *outline = &nesting->outline;
    struct point low = outer->box.low, high = outer->box.high;
    double margin = fmax(nesting->problem->drawing->tolerance, FLATNESS * box_diagonal(outer->box));
    outline->margin = margin;
    outline->box =
        (struct box){{low.x - margin, low.y - margin, 0}, {high.x + margin, high.y + margin, 0}};
    nesting->candidate_count = 0;
    kdtree_search(tree, (struct point){(low.x + high.x) / 2, (low.y + high.y) / 2, 0},
                  (struct kd_visitor){meets_box, consider}, nesting);
    if (nesting->candidate_count > 0 &&
        !trace(outline, path_nodes(contours, nesting->outer), outer->segments))
        return false;
    sort_ranked(nesting->candidates, nesting->candidate_count);
    int words = bits_words(contours->count);
    word_t *within = nesting->within + cell(nesting->outer, words, 0);
    for (int i = 0; i < nesting->candidate_count; i++) {
        int inner = (int)nesting->candidates[i].item;
        if (bits_has(within, inner) ||
            !encloses(outline, path_nodes(contours, inner), contours->list[inner].segments))
            continue;
        bits_add(within, inner);
        bits_unite(within, nesting->within + cell(inner, words, 0), words);
        if (!clustering_add_order(&nesting->problem->clusters, nesting->problem, inner,
                                  nesting->outer))
            return false;
    }
    return true;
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

/* Both terms grow with what a contour encloses. A stroke may span the box of what it lies in. */
static double size_of(const struct paths *contours, int index) {
    const struct path *path = &contours->list[index];
    return box_diagonal(path->box) +
           (path->is_closed ? sqrt(area_of(path_nodes(contours, index), path->segments)) : 0);
}

bool nest_contours(problem_t *problem, struct limits *limits) {
    const struct paths *contours = &problem->drawing->contours;
    struct nesting nesting = {
        .problem = problem, .contours = contours, .outline.arena.budget = limits->budget};
    struct arena *arena = &nesting.outline.arena;
    struct ranked *by_size;
    struct kdtree tree;
    int count = contours->count;
    bool is_sound = ALLOCATE(arena, by_size, count) && ALLOCATE(arena, nesting.starts, count) &&
                    ALLOCATE(arena, nesting.rank, count) &&
                    ALLOCATE(arena, nesting.candidates, count) &&
                    ALLOCATE(arena, nesting.within, cell(count, bits_words(count), 0));
    for (int i = 0; is_sound && i < count; i++) {
        nesting.starts[i] = path_end(contours, i, false);
        by_size[i] = (struct ranked){size_of(contours, i), i};
    }
    is_sound = is_sound && kdtree_build(&tree, arena, nesting.starts, count);
    if (is_sound)
        sort_ranked(by_size, count);
    for (int i = 0; is_sound && i < count; i++)
        nesting.rank[by_size[i].item] = i;
    for (int i = 0; is_sound && i < count; i++) {
        nesting.outer = (int)by_size[i].item;
        is_sound = !limits_reached(limits) &&
                   (!contours->list[nesting.outer].is_closed ||
                    contours->list[nesting.outer].is_point || fill_contour(&nesting, &tree));
    }
    arena_release(arena);
    return is_sound;
}
