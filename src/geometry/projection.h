/* Draws curves that are given in a frame of their own, as paths seen from above. */
#ifndef GEOMETRY_PROJECTION_H
#define GEOMETRY_PROJECTION_H

#include "geometry/path.h"

enum { MOST_DEGREE = 25, MOST_NODES = 5000000 };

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

/* It extends the path in progress, and stops soon after MOST_NODES. */
struct projection {
    struct paths *paths;
    struct frame frame;
};

void project_point(const struct projection *projection, struct point place);

/* Nodes at a height, with one more than segments. An arc stays one unless the frame distorts it. */
void project_segments(const struct projection *projection, const struct node *nodes, int segments,
                      double z);

/* Counterclockwise, in radians. */
void project_arc(const struct projection *projection, struct point centre, double radius,
                 double start, double sweep);

/* A rational B-spline, with count + degree + 1 knots that never fall, and positive weights. */
struct spline {
    int degree, count;
    const struct point *controls;
    const double *weights; /* or NULL */
    const double *knots;
};

/* In chords, to within FLATNESS of its size. */
void project_spline(const struct projection *projection, const struct spline *spline);

/* The smoothest cubic through at least two places, no two neighbours alike. An end whose tangent is
 * zero is free.  */
struct fit {
    const struct point *places;
    int count;
    struct point tangents[2];
    struct point *slopes; /* this and the next are scratch, by place */
    double *ratios;
};

void project_fit(const struct projection *projection, struct fit fit);

#endif
