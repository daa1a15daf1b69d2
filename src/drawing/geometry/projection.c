/* Applies and composes affine maps, and projects points, lines and arcs by them. */
#include "drawing/geometry/projection.h"

static struct point frame_vector(const struct frame *frame, struct point vector) {
    return vector_plus(vector_plus(vector_scaled(frame->x, vector.x), frame->y, vector.y), frame->z,
                       vector.z);
}

struct point frame_place(const struct frame *frame, struct point place) {
    return vector_plus(frame->origin, frame_vector(frame, place), 1);
}

struct frame frame_within(const struct frame *outer, struct frame inner) {
    return (struct frame){frame_vector(outer, inner.x), frame_vector(outer, inner.y),
                          frame_vector(outer, inner.z), frame_place(outer, inner.origin)};
}

/* The "arbitrary axis algorithm" of the DXF reference. */
struct frame frame_facing(struct point normal) {
    struct point z = vector_unit(normal);
    bool is_upright = fabs(z.x) < 1.0 / 64 && fabs(z.y) < 1.0 / 64;
    struct point x = vector_unit(vector_cross((struct point){0, is_upright, !is_upright}, z));
    return (struct frame){.x = x, .y = vector_cross(z, x), .z = z};
}

struct frame frame_of_ellipse(struct point centre, struct point major, struct point normal,
                              double ratio) {
    return (struct frame){.x = major,
                          .y = vector_scaled(vector_cross(vector_unit(normal), major), ratio),
                          .origin = centre};
}

struct point projection_place(const struct projection *projection, struct point place) {
    place = frame_place(&projection->frame, place);
    range_add(projection->heights, place.z);
    return place;
}

void project_point(const struct projection *projection, struct point place) {
    paths_extend(projection->paths, projection_place(projection, place), 0);
}

/* 1 if circles stay circles, -1 if they are also mirrored, and otherwise 0. */
static int handedness(const struct frame *frame) {
    const double slack = 1e-9 * hypot(frame->x.x, frame->x.y);
    for (int sign = -1; sign <= 1; sign += 2)
        if (hypot(frame->y.x + sign * frame->x.y, frame->y.y - sign * frame->x.x) <= slack)
            return sign;
    return 0;
}

void project_segments(const struct projection *projection, const struct node *nodes, int segments,
                      double z) {
    int sign = handedness(&projection->frame);
    for (int i = 0; i <= segments && projection_has_room(projection); i++) {
        paths_extend(projection->paths,
                     projection_place(projection, (struct point){nodes[i].x, nodes[i].y, z}),
                     i < segments ? sign * nodes[i].bulge : 0);
        int chords = sign == 0 && i < segments ? segment_chords(&nodes[i]) : 1;
        for (int chord = 1; chord < chords; chord++) {
            struct point place = segment_place(&nodes[i], (double)chord / chords);
            project_point(projection, (struct point){place.x, place.y, z});
        }
    }
}

/* A bulge loses precision as its arc nears a full circle, so long arcs are halved. */
void project_arc(const struct projection *projection, struct point centre, double radius,
                 double start, double sweep) {
    struct node nodes[3];
    int segments = sweep > M_PI ? 2 : 1;
    for (int i = 0; i <= segments; i++) {
        double angle = start + (i == segments && sweep >= 2 * M_PI ? 0 : sweep * i / segments);
        nodes[i] = (struct node){.x = centre.x + radius * cos(angle),
                                 .y = centre.y + radius * sin(angle),
                                 .bulge = tan(sweep / segments / 4)};
    }
    project_segments(projection, nodes, segments, centre.z);
}
