/* Draws the entities that are cut. */
#include "read/dxf/dxf.h"

#define FULL_TURN_SLACK 1e-5 /* files round 2 pi */

enum { RADIUS = 40, START_ANGLE = 50, END_ANGLE = 51 };
enum { AXIS_RATIO = 40, START_PARAMETER = 41, END_PARAMETER = 42 };
enum { ELEVATION = 38, BULGE = 42 };
enum { START_TANGENT = 12, END_TANGENT = 13, KNOT = 40, WEIGHT = 41, DEGREE = 71 };
enum { CLOSED_FLAG = 1, SPATIAL_FLAG = 8, MESH_FLAGS = 16 | 64, FRAME_VERTEX_FLAG = 16 };

static int64_t flags_of(struct dxf *dxf, const struct group *record) {
    return (int64_t)record_number(dxf, record, DXF_FLAGS, 0);
}

/* Flat entities are given in the plane of their normal. */
static struct projection projection_of_plane(struct dxf *dxf, const struct group *record,
                                             const struct frame *frame) {
    return (struct projection){
        &dxf->pieces, frame_within(frame, frame_facing(record_point(dxf, record, DXF_NORMAL)))};
}

static bool draw_line(struct dxf *dxf, const struct group *record, const struct frame *frame) {
    struct projection projection = {&dxf->pieces, *frame};
    project_point(&projection, record_point(dxf, record, DXF_POINT));
    project_point(&projection, record_point(dxf, record, DXF_SECOND_POINT));
    return false;
}

/* Equal angles make no arc, and those a turn apart a circle. Returns whether it is one. */
static bool sweep(const struct projection *projection, struct point centre, double radius,
                  double start, double end) {
    double angle = end - start - 2 * M_PI * floor((end - start) / (2 * M_PI));
    bool is_full = fabs(remainder(angle, 2 * M_PI)) < FULL_TURN_SLACK &&
                   fabs(end - start) > 2 * M_PI - FULL_TURN_SLACK;
    project_arc(projection, centre, radius, start, is_full ? 2 * M_PI : angle);
    return is_full;
}

static bool draw_arc(struct dxf *dxf, const struct group *record, const struct frame *frame) {
    struct projection projection = projection_of_plane(dxf, record, frame);
    bool is_arc = record_is(record, "ARC");
    if (!record_find(record, RADIUS))
        return dxf_fail(dxf, record, "the %s has no radius", record->text);
    return sweep(&projection, record_point(dxf, record, DXF_POINT),
                 fabs(record_number(dxf, record, RADIUS, 0)),
                 is_arc ? record_number(dxf, record, START_ANGLE, 0) * M_PI / 180 : 0,
                 (is_arc ? record_number(dxf, record, END_ANGLE, 360) : 360) * M_PI / 180);
}

static bool draw_ellipse(struct dxf *dxf, const struct group *record, const struct frame *frame) {
    struct frame own = frame_of_ellipse(
        record_point(dxf, record, DXF_POINT), record_point(dxf, record, DXF_SECOND_POINT),
        record_point(dxf, record, DXF_NORMAL), record_number(dxf, record, AXIS_RATIO, 1));
    return sweep(&(struct projection){&dxf->pieces, frame_within(frame, own)}, (struct point){0}, 1,
                 record_number(dxf, record, START_PARAMETER, 0),
                 record_number(dxf, record, END_PARAMETER, 2 * M_PI));
}

static int count_groups(const struct group *record, int code) {
    int count = 0;
    for (record++; record->code != DXF_TYPE; record++)
        count += record->code == code;
    return count;
}

static bool draw_light_polyline(struct dxf *dxf, const struct group *record,
                                const struct frame *frame) {
    struct projection projection = projection_of_plane(dxf, record, frame);
    bool is_closed = flags_of(dxf, record) & CLOSED_FLAG;
    struct node *nodes;
    int count = 0;
    if (!ALLOCATE(&dxf->entity, nodes, count_groups(record, DXF_POINT) + 1))
        return false;
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++) {
        if (group->code == DXF_POINT)
            nodes[count++].x = group_number(dxf, group);
        else if (count > 0 && group->code == DXF_POINT + 10)
            nodes[count - 1].y = group_number(dxf, group);
        else if (count > 0 && group->code == BULGE)
            nodes[count - 1].bulge = group_number(dxf, group);
    }
    nodes[count] = nodes[0];
    project_segments(&projection, nodes, count - !is_closed,
                     record_number(dxf, record, ELEVATION, 0));
    return is_closed;
}

static bool draw_polyline(struct dxf *dxf, const struct group *record, const struct frame *frame) {
    int64_t flags = flags_of(dxf, record);
    struct projection projection = flags & SPATIAL_FLAG ? (struct projection){&dxf->pieces, *frame}
                                                        : projection_of_plane(dxf, record, frame);
    struct node *nodes = NULL;
    int count = 0;
    bool has_frame = false;
    for (const struct group *vertex = record_after(record); record_is(vertex, "VERTEX");
         vertex = record_after(vertex)) {
        struct point place = record_point(dxf, vertex, DXF_POINT);
        if (flags_of(dxf, vertex) & FRAME_VERTEX_FLAG)
            has_frame = true;
        else if (flags & SPATIAL_FLAG)
            project_point(&projection, place);
        else if (RESERVE(&dxf->entity, nodes, count + 2))
            nodes[count++] = (struct node){place.x, place.y, record_number(dxf, vertex, BULGE, 0)};
    }
    dxf->omitted[IS_FRAME] += has_frame;
    if (count > 0) {
        nodes[count] = nodes[0];
        project_segments(&projection, nodes, count - !(flags & CLOSED_FLAG),
                         record_point(dxf, record, DXF_POINT).z);
    }
    return flags & CLOSED_FLAG;
}

/* All points with this code, and room for one more. */
static struct point *take_points(struct dxf *dxf, const struct group *record, int code,
                                 int *count) {
    struct point *points;
    ALLOCATE(&dxf->entity, points, count_groups(record, code) + 1);
    *count = 0;
    for (const struct group *group = record + 1; points && group->code != DXF_TYPE; group++) {
        if (group->code == code)
            points[(*count)++].x = group_number(dxf, group);
        else if (*count > 0 && group->code == code + 10)
            points[*count - 1].y = group_number(dxf, group);
        else if (*count > 0 && group->code == code + 20)
            points[*count - 1].z = group_number(dxf, group);
    }
    return points;
}

/* NULL after an error, which it is if there are not that many. */
static double *take_numbers(struct dxf *dxf, const struct group *record, int code, int count) {
    double *numbers;
    if (count_groups(record, code) != count) {
        dxf_fail(dxf, record, "the SPLINE has %d %s, and needs %d", count_groups(record, code),
                 code == KNOT ? "knots" : "weights", count);
        return NULL;
    }
    if (!ALLOCATE(&dxf->entity, numbers, count))
        return NULL;
    count = 0;
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++) {
        if (group->code != code)
            continue;
        double number = numbers[count++] = group_number(dxf, group);
        if (code == WEIGHT && number < 1e-12)
            dxf_fail(dxf, group, "a weight must be positive");
        if (code == KNOT && count > 1 && number < numbers[count - 2])
            dxf_fail(dxf, group, "a knot is less than the one before it");
    }
    return dxf_is_sound(dxf) ? numbers : NULL;
}

static bool are_apart(struct point a, struct point b) {
    return fabs(a.x - b.x) + fabs(a.y - b.y) + fabs(a.z - b.z) > 1e-12;
}

/* A closed one passes its first place along the chord between that place's neighbours. */
static bool draw_fitted(struct dxf *dxf, const struct group *record,
                        const struct projection *projection) {
    int given, count = 0;
    struct point *places = take_points(dxf, record, DXF_SECOND_POINT, &given);
    struct fit fit = {.places = places,
                      .tangents = {record_point(dxf, record, START_TANGENT),
                                   record_point(dxf, record, END_TANGENT)}};
    bool is_closed = given > 2 && (flags_of(dxf, record) & CLOSED_FLAG);
    for (int i = 0; i < given + is_closed; i++)
        if (count == 0 || are_apart(places[count - 1], places[i % given]))
            places[count++] = places[i % given];
    if (is_closed && count > 2 && !record_find(record, START_TANGENT))
        fit.tangents[0] = fit.tangents[1] =
            (struct point){places[1].x - places[count - 2].x, places[1].y - places[count - 2].y,
                           places[1].z - places[count - 2].z};
    fit.count = count;
    if (count > 1 && ALLOCATE(&dxf->entity, fit.slopes, count) &&
        ALLOCATE(&dxf->entity, fit.ratios, count))
        project_fit(projection, fit);
    return is_closed;
}

/* Whether it is closed shows by its ends. */
static bool draw_spline(struct dxf *dxf, const struct group *record, const struct frame *frame) {
    struct projection projection = {&dxf->pieces, *frame};
    struct spline spline = {0};
    double degree = record_number(dxf, record, DEGREE, 3);
    if (!record_find(record, DXF_POINT))
        return draw_fitted(dxf, record, &projection);
    if (!(spline.controls = take_points(dxf, record, DXF_POINT, &spline.count)))
        return false;
    if (degree < 1 || degree > MOST_DEGREE || degree >= spline.count)
        return dxf_fail(
            dxf, record,
            "the degree of a SPLINE must be from 1 to %d, and below its %d control points",
            MOST_DEGREE, spline.count);
    spline.degree = (int)degree;
    if ((spline.knots = take_numbers(dxf, record, KNOT, spline.count + spline.degree + 1)) &&
        (!record_find(record, WEIGHT) ||
         (spline.weights = take_numbers(dxf, record, WEIGHT, spline.count))))
        project_spline(&projection, &spline);
    return false;
}

entity_drawer *drawer_of(struct dxf *dxf, const struct group *record) {
    static const struct {
        const char *type;
        entity_drawer *draw;
    } drawers[] = {{"LINE", draw_line},
                   {"ARC", draw_arc},
                   {"CIRCLE", draw_arc},
                   {"ELLIPSE", draw_ellipse},
                   {"LWPOLYLINE", draw_light_polyline},
                   {"SPLINE", draw_spline}};
    for (int i = 0; i < COUNT_OF(drawers); i++)
        if (record_is(record, drawers[i].type))
            return drawers[i].draw;
    return record_is(record, "POLYLINE") && !(flags_of(dxf, record) & MESH_FLAGS) ? draw_polyline
                                                                                  : NULL;
}
