/* Paths in the plane, made of straight lines and circular arcs. */
#ifndef DRAWING_GEOMETRY_PATH_H
#define DRAWING_GEOMETRY_PATH_H

#include "base/memory.h"
#include "model/metric.h"

#include <math.h>

/* A chord over this many radians is within a ten-thousandth of the radius from its arc. */
#define FLAT_ANGLE 0.028
#define FLATNESS 1e-4

/* A segment runs from a node to the next in the array. Its bulge is the tangent of a quarter of the
 * angle that it turns through: 0 for a line, and 1 for a half circle counterclockwise. */
struct node {
    double x, y, bulge;
    int style; /* of that segment; a number that the owner of the paths gives a meaning */
};

struct box {
    struct point low, high;
};

struct path {
    int first, segments; /* it has one more node than segments, even if it is closed */
    bool is_closed;
    bool is_point; /* then it is closed, and has no segment */
    double length;
    struct box box;
    double widest_gap; /* that was bridged to join it */
};

/* Zeroed but for the arena, it is empty. Once that has failed, nothing more is added. */
struct paths {
    struct arena *arena;
    struct node *nodes;
    struct path *list;
    int node_count, count;
    int settled; /* the nodes from this one on are of the path in progress */
    int style;   /* of the nodes that are added next */
};

static inline struct point node_place(const struct node *node) {
    return (struct point){node->x, node->y, 0};
}

static inline double distance_between(struct point a, struct point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static inline double segment_angle(const struct node *segment) {
    return segment->bulge == 0 ? 0 : 4 * atan(segment->bulge);
}

double segment_length(const struct node *segment);

/* The place and the direction, in radians, after this share of it. */
struct point segment_place(const struct node *segment, double share);
double segment_heading(const struct node *segment, double share);

/* How many equal chords follow it to within FLATNESS. */
static inline int segment_chords(const struct node *segment) {
    return 1 + (int)(fabs(segment_angle(segment)) / FLAT_ANGLE);
}

double distance_to_line(struct point place, struct point from, struct point to);

#define EMPTY_BOX ((struct box){{INFINITY, INFINITY, 0}, {-INFINITY, -INFINITY, 0}})

static inline struct box box_at(struct point place) {
    return (struct box){place, place};
}

static inline struct box box_widened(struct box box, double margin) {
    return (struct box){{box.low.x - margin, box.low.y - margin, 0},
                        {box.high.x + margin, box.high.y + margin, 0}};
}

static inline bool box_holds(struct box outer, struct box inner) {
    return outer.low.x <= inner.low.x && outer.low.y <= inner.low.y &&
           outer.high.x >= inner.high.x && outer.high.y >= inner.high.y;
}

static inline struct box box_with(struct box box, struct point place) {
    return (struct box){{fmin(box.low.x, place.x), fmin(box.low.y, place.y), 0},
                        {fmax(box.high.x, place.x), fmax(box.high.y, place.y), 0}};
}

static inline struct box box_united(struct box a, struct box b) {
    return box_with(box_with(a, b.low), b.high);
}

static inline struct point box_middle(struct box box) {
    return (struct point){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2, 0};
}

static inline double box_diagonal(struct box box) {
    return distance_between(box.low, box.high);
}

static inline bool path_is_loop(const struct path *path) {
    return path->is_closed && !path->is_point;
}

static inline const struct node *path_nodes(const struct paths *paths, int index) {
    return paths->nodes + paths->list[index].first;
}

static inline struct point path_end(const struct paths *paths, int index, bool is_last) {
    return node_place(path_nodes(paths, index) + (is_last ? paths->list[index].segments : 0));
}

/* Extends the path in progress. A node on top of the last one replaces its bulge and style. */
void paths_extend(struct paths *paths, struct point place, double bulge);

/* Extends it by one of other paths. A bridge after that goes on in its last style. */
void paths_append(struct paths *paths, const struct paths *from, int index, bool is_reversed);

/* Ends that path, measures it, and closes it if `facts` says so. Returns NULL, and drops it, if it
 * has no segment and is no point. */
struct path *paths_finish(struct paths *paths, struct path facts);

/* Around at least one path. */
struct box paths_box(const struct paths *paths);

#endif
