/* Places the candidate pierce points of a closed contour: at its corners, and evenly between them.
 * A position is a length along the contour. */
#include "drawing/drawing.h"

#define CORNER_ANGLE 0.5 /* radians */
#define ROUNDNESS 1e-3

enum { QUARTERS = 4 };

/* Takes rising positions, for up to twice around. */
struct marker {
    const struct node *nodes;
    const struct path *path;
    int segment;
    double passed; /* the position of that segment */
    struct cut_start *entries;
    int count, most;
};

static void mark(struct marker *marker, double position) {
    const double snap = 1e-9 * marker->path->length;
    double length = segment_length(&marker->nodes[marker->segment]);
    while (position + snap >= marker->passed + length) {
        marker->passed += length;
        marker->segment = (marker->segment + 1) % marker->path->segments;
        length = segment_length(&marker->nodes[marker->segment]);
    }
    double along = position - marker->passed;
    if (marker->count < marker->most)
        marker->entries[marker->count++] =
            (struct cut_start){marker->segment, along > snap ? along / length : 0};
}

/* Marks `from`, and splits the stretch up to `to` in equal steps. */
static void mark_evenly(struct marker *marker, double from, double to, int steps) {
    for (int i = 0; i < int_max(steps, 1); i++)
        mark(marker, from + (to - from) * i / int_max(steps, 1));
}

/* How sharply it turns into this segment. A bridge or other tiny segment is passed over, so that it
 * does not make two corners of one. */
static double turn_at(const struct marker *marker, int segment) {
    const double tiny = 1e-4 * marker->path->length;
    int count = marker->path->segments, before = (segment + count - 1) % count;
    if (segment_length(&marker->nodes[segment]) < tiny)
        return 0;
    if (segment_length(&marker->nodes[before]) < tiny)
        before = (before + count - 1) % count;
    return fabs(remainder(segment_heading(&marker->nodes[segment], 0) -
                              segment_heading(&marker->nodes[before], 1),
                          2 * M_PI));
}

static bool is_circle(const struct path *path) {
    double width = path->box.high.x - path->box.low.x, height = path->box.high.y - path->box.low.y;
    return fabs(width - height) <= ROUNDNESS * width &&
           fabs(path->length - M_PI * width) <= ROUNDNESS * width;
}

/* From the next point that lies on an axis through the centre. */
static void mark_circle(struct marker *marker, int wanted) {
    const struct path *path = marker->path;
    double angle = atan2(marker->nodes->y - (path->box.low.y + path->box.high.y) / 2,
                         marker->nodes->x - (path->box.low.x + path->box.high.x) / 2);
    double ahead = sin(segment_heading(marker->nodes, 0) - angle) > 0 ? -angle : angle;
    double first = fmod(ahead + 2 * M_PI, M_PI_2) / (2 * M_PI) * path->length;
    int steps = QUARTERS * int_max((wanted + 1) / QUARTERS, 1);
    mark_evenly(marker, first, first + path->length, int_min(steps, marker->most));
}

static void mark_all_corners(struct marker *marker, int wanted) {
    double whole = marker->path->length, position = 0, first = -1, last = 0;
    for (int i = 0; i < marker->path->segments; i++) {
        if (turn_at(marker, i) > CORNER_ANGLE) {
            if (first >= 0)
                mark_evenly(marker, last, position,
                            (int)lround((position - last) / whole * wanted));
            first = first < 0 ? position : first;
            last = position;
        }
        position += segment_length(&marker->nodes[i]);
    }
    position = fmax(first, 0) + whole;
    mark_evenly(marker, last, position, (int)lround((position - last) / whole * wanted));
}

/* In each of `wanted` equal stretches, the sharpest corner or else the middle. */
static void mark_some_corners(struct marker *marker, int wanted) {
    double stretch = marker->path->length / wanted, position = 0;
    for (int i = 0, segment = 0; i < wanted; i++) {
        double sharpest = CORNER_ANGLE, best = (i + 0.5) * stretch;
        for (; segment < marker->path->segments && position < (i + 1) * stretch; segment++) {
            double turn = turn_at(marker, segment);
            best = turn > sharpest ? position : best;
            sharpest = fmax(sharpest, turn);
            position += segment_length(&marker->nodes[segment]);
        }
        mark(marker, best);
    }
}

int place_pierce_points(const struct paths *contours, int index, int wanted, int most,
                        struct cut_start *entries) {
    struct marker marker = {.nodes = path_nodes(contours, index),
                            .path = &contours->list[index],
                            .entries = entries,
                            .most = most};
    int corners = 0;
    for (int i = 0; i < marker.path->segments; i++)
        corners += turn_at(&marker, i) > CORNER_ANGLE;
    if (corners == 0 && is_circle(marker.path))
        mark_circle(&marker, wanted);
    else if (corners <= int_max(wanted, QUARTERS))
        mark_all_corners(
            &marker, corners > 0 && wanted + corners > most ? int_max(most - corners, 0) : wanted);
    else
        mark_some_corners(&marker, wanted);
    return marker.count;
}
