/* Draws the entities that are cut. */
#include "io/dxf/dxf.h"

#define FULL_TURN_SLACK 1e-5 /* files round 2 pi */

enum { RADIUS = 40, START_ANGLE = 50, END_ANGLE = 51 };
enum { AXIS_RATIO = 40, START_PARAMETER = 41, END_PARAMETER = 42 };
enum { ELEVATION = 38, START_WIDTH = 40, END_WIDTH = 41, BULGE = 42, CONSTANT_WIDTH = 43 };
enum { SPATIAL_FLAG = 8, MESH_FLAGS = 16 | 64, FRAME_VERTEX_FLAG = 16 };

struct frame plane_of(struct dxf *dxf, const struct group *record, const struct frame *frame) {
    return frame_within(frame, frame_facing(record_point(dxf, record, DXF_NORMAL)));
}

static bool draw_point(struct dxf *dxf, const struct group *record, struct projection *projection) {
    project_point(projection, record_point(dxf, record, DXF_POINT));
    return true;
}

static bool draw_line(struct dxf *dxf, const struct group *record, struct projection *projection) {
    project_point(projection, record_point(dxf, record, DXF_POINT));
    project_point(projection, record_point(dxf, record, DXF_SECOND_POINT));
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

static bool draw_arc(struct dxf *dxf, const struct group *record, struct projection *projection) {
    projection->frame = plane_of(dxf, record, &projection->frame);
    bool is_arc = record_is(record, "ARC");
    if (!record_find(record, RADIUS))
        return dxf_fail(dxf, record, "the %s has no radius", record->text);
    return sweep(projection, record_point(dxf, record, DXF_POINT),
                 fabs(record_number(dxf, record, RADIUS, 0)),
                 is_arc ? record_number(dxf, record, START_ANGLE, 0) * M_PI / 180 : 0,
                 (is_arc ? record_number(dxf, record, END_ANGLE, 360) : 360) * M_PI / 180);
}

static bool draw_ellipse(struct dxf *dxf, const struct group *record,
                         struct projection *projection) {
    struct frame own = frame_of_ellipse(
        record_point(dxf, record, DXF_POINT), record_point(dxf, record, DXF_SECOND_POINT),
        record_point(dxf, record, DXF_NORMAL), record_number(dxf, record, AXIS_RATIO, 1));
    projection->frame = frame_within(&projection->frame, own);
    return sweep(projection, (struct point){0}, 1, record_number(dxf, record, START_PARAMETER, 0),
                 record_number(dxf, record, END_PARAMETER, 2 * M_PI));
}

/* A width that is the same throughout is kept. */
static void keep_width(struct dxf *dxf, const struct group *record,
                       const struct projection *projection, struct range widths) {
    const struct frame *frame = &projection->frame;
    if (widths.low == widths.high)
        dxf->width = widths.high * sqrt(fabs(frame->x.x * frame->y.y - frame->x.y * frame->y.x));
    else if (widths.high > 0)
        dxf_remark(dxf, IS_TAPERED, record);
}

static bool draw_light_polyline(struct dxf *dxf, const struct group *record,
                                struct projection *projection) {
    projection->frame = plane_of(dxf, record, &projection->frame);
    bool is_closed = record_flags(dxf, record) & DXF_CLOSED_FLAG;
    struct node *nodes;
    struct range widths = {INFINITY, 0};
    int count = 0, width_count = 0;
    if (!ALLOCATE(&dxf->entity, nodes, count_groups(record, DXF_POINT) + 1))
        return false;
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++) {
        if (group->code == DXF_POINT)
            nodes[count++].x = group_number(dxf, group);
        else if (count > 0 && group->code == DXF_POINT + 10)
            nodes[count - 1].y = group_number(dxf, group);
        else if (count > 0 && group->code == BULGE)
            nodes[count - 1].bulge = group_number(dxf, group);
        else if (count > 0 && (group->code == START_WIDTH || group->code == END_WIDTH) &&
                 ++width_count)
            range_add(&widths, group_number(dxf, group));
    }
    if (record_setting(record, CONSTANT_WIDTH, 0) > 0 && widths.high == 0)
        widths.low = INFINITY;
    if (width_count < 2 * (count - !is_closed) || isinf(widths.low))
        range_add(&widths, record_setting(record, CONSTANT_WIDTH, 0));
    keep_width(dxf, record, projection, widths);
    nodes[count] = nodes[0];
    project_segments(projection, nodes, count - !is_closed,
                     record_number(dxf, record, ELEVATION, 0));
    return is_closed;
}

static bool draw_polyline(struct dxf *dxf, const struct group *record,
                          struct projection *projection) {
    int64_t flags = record_flags(dxf, record);
    if (!(flags & SPATIAL_FLAG))
        projection->frame = plane_of(dxf, record, &projection->frame);
    struct node *nodes = NULL;
    int count = 0;
    struct range widths = {INFINITY, 0};
    bool has_frame = false;
    for (const struct group *vertex = record_after(record); record_is(vertex, "VERTEX");
         vertex = record_after(vertex)) {
        struct point place = record_point(dxf, vertex, DXF_POINT);
        for (int code = START_WIDTH; code <= END_WIDTH; code++)
            range_add(&widths, record_setting(vertex, code, record_setting(record, code, 0)));
        if (record_flags(dxf, vertex) & FRAME_VERTEX_FLAG)
            has_frame = true;
        else if (flags & SPATIAL_FLAG)
            project_point(projection, place);
        else if (RESERVE(&dxf->entity, nodes, count + 2))
            nodes[count++] = (struct node){
                .x = place.x, .y = place.y, .bulge = record_number(dxf, vertex, BULGE, 0)};
    }
    if (has_frame)
        dxf_remark(dxf, IS_FRAME, record);
    keep_width(dxf, record, projection, widths);
    if (count > 0) {
        nodes[count] = nodes[0];
        project_segments(projection, nodes, count - !(flags & DXF_CLOSED_FLAG),
                         record_point(dxf, record, DXF_POINT).z);
    }
    return flags & DXF_CLOSED_FLAG;
}

/* Draws a SPLINE, from its control points or else through its fit points. */

enum { START_TANGENT = 12, END_TANGENT = 13, KNOT = 40, WEIGHT = 41, DEGREE = 71 };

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

/* A closed one is periodic, unless it has a start tangent of its own. */
static bool draw_fitted(struct dxf *dxf, const struct group *record,
                        const struct projection *projection) {
    int given, count = 0;
    struct point *places = take_points(dxf, record, DXF_SECOND_POINT, &given);
    struct fit fit = {.places = places,
                      .tangents = {record_point(dxf, record, START_TANGENT),
                                   record_point(dxf, record, END_TANGENT)}};
    bool is_closed = given > 2 && (record_flags(dxf, record) & DXF_CLOSED_FLAG);
    for (int i = 0; i < given + is_closed; i++)
        if (count == 0 || are_apart(places[count - 1], places[i % given]))
            places[count++] = places[i % given];
    fit.is_periodic = is_closed && vector_norm(fit.tangents[0]) == 0;
    fit.count = count;
    if (count > 1 && ALLOCATE(&dxf->entity, fit.slopes, count) &&
        ALLOCATE(&dxf->entity, fit.ratios, count))
        project_fit(projection, &fit);
    return is_closed;
}

/* Equally spaced. A clamped spline has degree + 1 alike at each end, and so begins and ends at a
 * control point. */
static bool make_knots(struct dxf *dxf, struct spline *spline, bool is_clamped) {
    double *knots;
    if (!ALLOCATE(&dxf->entity, knots, spline->count + spline->degree + 1))
        return false;
    for (int i = 0; i <= spline->count + spline->degree; i++)
        knots[i] = is_clamped ? int_min(int_max(i, spline->degree), spline->count) : i;
    spline->knots = knots;
    return true;
}

/* The first control points come again after the last. */
static bool make_periodic(struct dxf *dxf, struct spline *spline) {
    int count = spline->count;
    struct point *controls;
    double *weights;
    spline->count += spline->degree;
    if (!ALLOCATE(&dxf->entity, controls, spline->count) ||
        !ALLOCATE(&dxf->entity, weights, spline->count))
        return false;
    for (int i = 0; i < spline->count; i++) {
        controls[i] = spline->controls[i % count];
        weights[i] = spline->weights ? spline->weights[i % count] : 1;
    }
    spline->controls = controls;
    spline->weights = weights;
    return make_knots(dxf, spline, false);
}

static bool repeats_controls(const struct spline *spline) {
    for (int i = 0; i < spline->degree; i++)
        if (are_apart(spline->controls[i], spline->controls[spline->count - spline->degree + i]))
            return false;
    return true;
}

/* Whether it is closed shows by its ends. LibreCAD flags a periodic one as closed, but lists each
 * control point once, with the knots of an open one. */
static bool draw_spline(struct dxf *dxf, const struct group *record,
                        struct projection *projection) {
    struct spline spline = {0};
    double degree = record_number(dxf, record, DEGREE, 3);
    bool is_flagged = record_flags(dxf, record) & DXF_CLOSED_FLAG;
    if (!record_find(record, DXF_POINT))
        return draw_fitted(dxf, record, projection);
    if (!(spline.controls = take_points(dxf, record, DXF_POINT, &spline.count)))
        return false;
    if (degree < 1 || degree > MOST_DEGREE || spline.count < 2 || degree >= spline.count)
        return dxf_fail(
            dxf, record,
            "the degree of a SPLINE must be from 1 to %d, and below its %d control points",
            MOST_DEGREE, spline.count);
    spline.degree = (int)degree;
    if (record_find(record, KNOT))
        spline.knots = take_numbers(dxf, record, KNOT, spline.count + spline.degree + 1);
    else
        make_knots(dxf, &spline, !(is_flagged && repeats_controls(&spline)));
    if (record_find(record, WEIGHT))
        spline.weights = take_numbers(dxf, record, WEIGHT, spline.count);
    if (spline.knots && dxf_is_sound(dxf) && !dxf->entity.failed &&
        (!is_flagged || !spline_is_open(&spline) || make_periodic(dxf, &spline)))
        project_spline(projection, &spline);
    return false;
}

entity_drawer *drawer_of(struct dxf *dxf, const struct group *record) {
    static const struct {
        const char *type;
        entity_drawer *draw;
    } drawers[] = {{"POINT", draw_point},     {"LINE", draw_line},
                   {"ARC", draw_arc},         {"CIRCLE", draw_arc},
                   {"ELLIPSE", draw_ellipse}, {"LWPOLYLINE", draw_light_polyline},
                   {"SPLINE", draw_spline}};
    for (int i = 0; i < COUNT_OF(drawers); i++)
        if (record_is(record, drawers[i].type))
            return drawers[i].draw;
    return record_is(record, "POLYLINE") && !(record_flags(dxf, record) & MESH_FLAGS)
               ? draw_polyline
               : NULL;
}
