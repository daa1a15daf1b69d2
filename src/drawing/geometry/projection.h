/* Turns curves that are given in a frame of their own into paths, as seen from above. */
#ifndef DRAWING_GEOMETRY_PROJECTION_H
#define DRAWING_GEOMETRY_PROJECTION_H

#include "drawing/geometry/path.h"

static inline struct point vector_scaled(struct point a, double factor) {
    return (struct point){a.x * factor, a.y * factor, a.z * factor};
}

static inline struct point vector_plus(struct point a, struct point b, double factor) {
    return (struct point){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static inline struct point vector_cross(struct point a, struct point b) {
    return (struct point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vector_norm(struct point a) {
    return sqrt(a.x * a.x + a.y * a.y + a.z * a.z);
}

/* With no direction, it points up. */
static inline struct point vector_unit(struct point a) {
    return vector_norm(a) > 0 ? vector_scaled(a, 1 / vector_norm(a)) : (struct point){0, 0, 1};
}

/* An affine map, by the images of the three axes and of the origin. */
struct frame {
    struct point x, y, z, origin;
};

static inline struct frame frame_at(struct point origin) {
    return (struct frame){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, origin};
}

struct point frame_place(const struct frame *frame, struct point place);

/* First `inner`, and then `outer`. */
struct frame frame_within(const struct frame *outer, struct frame inner);

/* The plane with this normal, with the axes that CAD programs give it. */
struct frame frame_facing(struct point normal);

/* In which an ellipse is the unit circle. */
struct frame frame_of_ellipse(struct point centre, struct point major, struct point normal,
                              double ratio);

enum { MOST_NODES = 5000000 };

struct range {
    double low, high;
};

static inline void range_add(struct range *range, double value) {
    *range = (struct range){fmin(range->low, value), fmax(range->high, value)};
}

/* Each curve extends the path in progress, and stops soon after MOST_NODES. */
struct projection {
    struct paths *paths;
    struct range *heights; /* grows to hold all that is projected */
    struct frame frame;
};

static inline bool projection_has_room(const struct projection *projection) {
    return projection->paths->node_count <= MOST_NODES && !projection->paths->arena->failed;
}

/* Applies the frame, and notes the height. */
struct point projection_place(const struct projection *projection, struct point place);

void project_point(const struct projection *projection, struct point place);

/* Nodes at a height, with one more than segments. An arc stays one unless the frame distorts it. */
void project_segments(const struct projection *projection, const struct node *nodes, int segments,
                      double z);

/* Counterclockwise, in radians. */
void project_arc(const struct projection *projection, struct point centre, double radius,
                 double start, double sweep);

/* Splines, which are projected as chords. Those stay within FLATNESS of the diagonal of the box
 * around its control or fit points, or around the curve itself if it is rational. */

enum { MOST_DEGREE = 25 };

/* A rational B-spline, with count + degree + 1 knots that never fall, and positive weights. */
struct spline {
    int degree, count;
    const struct point *controls;
    const double *weights; /* or NULL */
    const double *knots;
};

/* Whether its ends are further apart than rounding could make them. */
bool spline_is_open(const struct spline *spline);

void project_spline(const struct projection *projection, const struct spline *spline);

/* The smoothest cubic through at least two places, no two neighbours alike. */
struct fit {
    const struct point *places;
    int count;
    bool is_periodic;         /* the last place is the first, and is passed as smoothly as any */
    struct point tangents[2]; /* otherwise these are at its ends. One that is zero is free. */
    struct point *slopes;     /* this and the next are scratch, by place */
    double *ratios;
};

void project_fit(const struct projection *projection, const struct fit *fit);

#endif
