/* Traces faces along half-edges. Half-edge 2 e runs along edge e from its first place, and 2 e + 1
 * back. Each has its face on the left. */
#include "drawing/geometry/regions.h"
#include "model/problem.h"

enum { POLL_EVERY = 256 };

struct tracing {
    struct arrangement *arrangement;
    const struct noding *noding;
    struct arena arena;
    int halves;
    int *origin;   /* by half-edge: a place */
    int *next;     /* by half-edge: around its face */
    bool *is_last; /* by half-edge: it has the largest angle at its origin */
    int *cycle;    /* by half-edge, from 1. Cycle 0 stands for the outer face. */
    int *around; /* by cycle: itself if it encloses its face, or else another cycle of that face */
    struct box_index index; /* of the edges */
};

static struct point origin_of(const struct tracing *tracing, int half) {
    return tracing->noding->places[tracing->origin[half]];
}

static bool add_path(struct arrangement *arrangement, struct arena *arena, int edge, int path) {
    int known = arrangement->paths_of_edge.count;
    bool is_added = multimap_add(&arrangement->paths_of_edge, arena, edge, path) &&
                    multimap_add(&arrangement->edges_of_path, arena, path, edge);
    arrangement->edges[edge].path_count += arrangement->paths_of_edge.count - known;
    return is_added;
}

/* Chords with the same ends are one edge. */
static bool find_edges(struct tracing *tracing) {
    const struct noding *noding = tracing->noding;
    struct arrangement *arrangement = tracing->arrangement;
    struct ranked *list = sort_chords(noding, &tracing->arena);
    if (!list || !ALLOCATE(&tracing->arena, tracing->origin, 2 * noding->chord_count))
        return false;
    for (int i = 0; i < noding->chord_count; i++) {
        const struct chord *chord = &noding->chords[list[i].item];
        if (i == 0 || list[i].key != list[i - 1].key) {
            arrangement->edges[arrangement->edge_count++].length =
                distance_between(noding->places[chord->ends[0]], noding->places[chord->ends[1]]);
            tracing->origin[tracing->halves++] = chord->ends[0];
            tracing->origin[tracing->halves++] = chord->ends[1];
        }
        if (!add_path(arrangement, noding->arena, arrangement->edge_count - 1, chord->path))
            return false;
    }
    arena_free(&tracing->arena, list);
    return true;
}

/* One that arrives at a place goes on by the next half-edge clockwise from its own way back. */
static bool link_halves(struct tracing *tracing) {
    const double turn = 8; /* more than 2 pi, so that the keys of two places never mix */
    struct ranked *list;
    if (!ALLOCATE(&tracing->arena, list, tracing->halves) ||
        !ALLOCATE(&tracing->arena, tracing->next, tracing->halves) ||
        !ALLOCATE(&tracing->arena, tracing->is_last, tracing->halves))
        return false;
    for (int half = 0; half < tracing->halves; half++) {
        struct point from = origin_of(tracing, half), to = origin_of(tracing, half ^ 1);
        list[half] = (struct ranked){
            turn * tracing->origin[half] + atan2(to.y - from.y, to.x - from.x), half};
    }
    sort_ranked(list, tracing->halves);
    for (int first = 0, end = 0; first < tracing->halves; first = end) {
        while (end < tracing->halves &&
               tracing->origin[list[end].item] == tracing->origin[list[first].item])
            end++;
        for (int i = first; i < end; i++)
            tracing->next[list[i].item ^ 1] = (int)list[i > first ? i - 1 : end - 1].item;
        tracing->is_last[list[end - 1].item] = true;
    }
    arena_free(&tracing->arena, list);
    return true;
}

static bool index_edges(struct tracing *tracing) {
    struct box *boxes;
    if (!ALLOCATE(&tracing->arena, boxes, tracing->halves / 2))
        return false;
    for (int half = 0; half < tracing->halves; half += 2)
        boxes[half / 2] = box_with(box_at(origin_of(tracing, half)), origin_of(tracing, half + 1));
    return tracing->halves == 0 ||
           box_index_build(&tracing->index, &tracing->arena, boxes, tracing->halves / 2);
}

/* The cycle that a ray to the left meets first, within that width; or NONE. The ray runs just above
 * the place, so that it passes through no end. */
static int cycle_within(struct tracing *tracing, struct point place, double width) {
    double nearest = place.x - width, its_slope = -INFINITY;
    int cycle = NONE;
    for (int k = box_index_search(&tracing->index, (struct box){{nearest, place.y, 0}, place});
         k-- > 0;) {
        int down = 2 * tracing->index.found[k];
        down += origin_of(tracing, down).y < origin_of(tracing, down + 1).y;
        struct point top = origin_of(tracing, down), bottom = origin_of(tracing, down ^ 1);
        if (top.y <= place.y || fmin(top.x, bottom.x) >= place.x)
            continue;
        double slope = (top.x - bottom.x) / (top.y - bottom.y),
               x = bottom.x + slope * (place.y - bottom.y);
        if (x < place.x && (x > nearest || (x == nearest && slope > its_slope))) {
            nearest = x;
            its_slope = slope;
            cycle = tracing->cycle[down];
        }
    }
    return cycle;
}

/* The ray grows, so that it passes few edges beyond the first. */
static int cycle_left_of(struct tracing *tracing, struct point place) {
    double width = tracing->noding->reach;
    while (tracing->halves > 0 &&
           place.x - width >= tracing->index.bounds->low.x - tracing->noding->reach) {
        int cycle = cycle_within(tracing, place, width *= 8);
        if (cycle != NONE)
            return cycle;
    }
    return OUTER_FACE;
}

/* A cycle runs around the outside of its edges if it turns through due left at its leftmost place.
 * It then belongs to the face further left. */
static int cycle_around(struct tracing *tracing, int first) {
    int leftmost = first;
    for (int half = tracing->next[first]; half != first; half = tracing->next[half]) {
        struct point place = origin_of(tracing, half), best = origin_of(tracing, leftmost);
        if (place.x < best.x || (place.x == best.x && tracing->is_last[half]))
            leftmost = half;
    }
    return tracing->is_last[leftmost] ? cycle_left_of(tracing, origin_of(tracing, leftmost))
                                      : tracing->cycle[first];
}

static bool trace_cycles(struct tracing *tracing) {
    int *count = &tracing->arrangement->face_count;
    if (!ALLOCATE(&tracing->arena, tracing->cycle, tracing->halves) ||
        !ALLOCATE(&tracing->arena, tracing->around, tracing->halves + 1))
        return false;
    *count = 1;
    for (int first = 0; first < tracing->halves; first++) {
        if (tracing->cycle[first])
            continue;
        for (int half = first; !tracing->cycle[half]; half = tracing->next[half])
            tracing->cycle[half] = *count;
        ++*count;
    }
    for (int first = 0, cycle = 1; first < tracing->halves; first++) {
        if (first % POLL_EVERY == 0 && limits_reached(tracing->noding->limits))
            return false;
        if (tracing->cycle[first] == cycle)
            tracing->around[cycle++] = cycle_around(tracing, first);
    }
    return true;
}

/* Each step leads to a cycle that reaches further left, so it ends. */
static int face_of(struct tracing *tracing, int cycle) {
    int *around = tracing->around;
    while (around[cycle] != cycle)
        cycle = around[cycle] = around[around[cycle]];
    return cycle;
}

static bool assign_faces(struct tracing *tracing, const struct paths *paths) {
    struct arrangement *arrangement = tracing->arrangement;
    struct arena *arena = tracing->noding->arena;
    for (int half = 0; half < tracing->halves; half++)
        arrangement->edges[half / 2].faces[half % 2] = face_of(tracing, tracing->cycle[half]);
    for (int path = 0; path < paths->count; path++) {
        if (arrangement->edges_of_path.first[path])
            continue;
        int face = face_of(tracing, cycle_left_of(tracing, path_end(paths, path, false)));
        arrangement->edges[arrangement->edge_count] =
            (struct edge){.faces = {face, face}, .length = tracing->noding->reach};
        if (!add_path(arrangement, arena, arrangement->edge_count++, path))
            return false;
    }
    bool is_sound = multimap_init(&arrangement->edges_of_face, arena, arrangement->face_count);
    for (int half = 0; half < 2 * arrangement->edge_count && is_sound; half++)
        is_sound = multimap_add(&arrangement->edges_of_face, arena,
                                arrangement->edges[half / 2].faces[half % 2], half / 2);
    for (int face = OUTER_FACE + 1; face < arrangement->face_count && is_sound; face++)
        arrangement->enclosed_count += arrangement->edges_of_face.first[face] != 0;
    return is_sound;
}

bool arrange_paths(struct arrangement *arrangement, const struct noding *noding,
                   const struct paths *paths) {
    struct tracing tracing = {
        .arrangement = arrangement, .noding = noding, .arena.budget = noding->arena->budget};
    int most_edges = noding->chord_count + paths->count;
    *arrangement = (struct arrangement){0};
    bool is_sound = ALLOCATE(noding->arena, arrangement->edges, most_edges) &&
                    multimap_init(&arrangement->paths_of_edge, noding->arena, most_edges) &&
                    multimap_init(&arrangement->edges_of_path, noding->arena, paths->count) &&
                    find_edges(&tracing) && !limits_reached(noding->limits) &&
                    link_halves(&tracing) && !limits_reached(noding->limits) &&
                    index_edges(&tracing) && trace_cycles(&tracing) &&
                    assign_faces(&tracing, paths);
    arena_release(&tracing.arena);
    return is_sound;
}
