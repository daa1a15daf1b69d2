/* Frames, arcs and splines. */
#include "geometry/projection.h"

enum { MOST_CHORDS_PER_SPAN = 4096 };

static struct point scaled(struct point a, double factor) {
    return (struct point){a.x * factor, a.y * factor, a.z * factor};
}

static struct point plus(struct point a, struct point b, double factor) {
    return (struct point){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static struct point cross(struct point a, struct point b) {
    return (struct point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static double norm(struct point a) {
    return sqrt(a.x * a.x + a.y * a.y + a.z * a.z);
}

/* With no direction, it points up. */
static struct point unit(struct point a) {
    return norm(a) > 0 ? scaled(a, 1 / norm(a)) : (struct point){0, 0, 1};
}

static struct point frame_vector(const struct frame *frame, struct point vector) {
    return plus(plus(scaled(frame->x, vector.x), frame->y, vector.y), frame->z, vector.z);
}

struct point frame_place(const struct frame *frame, struct point place) {
    return plus(frame->origin, frame_vector(frame, place), 1);
}

struct frame frame_within(const struct frame *outer, struct frame inner) {
    return (struct frame){frame_vector(outer, inner.x), frame_vector(outer, inner.y),
                          frame_vector(outer, inner.z), frame_place(outer, inner.origin)};
}

/* The "arbitrary axis algorithm" of the DXF reference. */
struct frame frame_facing(struct point normal) {
    struct point z = unit(normal);
    bool is_upright = fabs(z.x) < 1.0 / 64 && fabs(z.y) < 1.0 / 64;
    struct point x = unit(cross((struct point){0, is_upright, !is_upright}, z));
    return (struct frame){.x = x, .y = cross(z, x), .z = z};
}

struct frame frame_of_ellipse(struct point centre, struct point major, struct point normal,
                              double ratio) {
    return (struct frame){
        .x = major, .y = scaled(cross(unit(normal), major), ratio), .origin = centre};
}

static bool has_room(const struct projection *projection) {
    return projection->paths->node_count <= MOST_NODES && !projection->paths->arena->failed;
}

void project_point(const struct projection *projection, struct point place) {
    paths_extend(projection->paths, frame_place(&projection->frame, place), 0);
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
    for (int i = 0; i <= segments && has_room(projection); i++) {
        paths_extend(projection->paths,
                     frame_place(&projection->frame, (struct point){nodes[i].x, nodes[i].y, z}),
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
        nodes[i] = (struct node){centre.x + radius * cos(angle), centre.y + radius * sin(angle),
                                 tan(sweep / segments / 4)};
    }
    project_segments(projection, nodes, segments, centre.z);
}

/* De Boor's algorithm, on weighted points whose z is the weight. */
static struct point spline_place(const struct projection *projection, const struct spline *spline,
                                 int span, double t) {
    struct point level[MOST_DEGREE + 1] = {{0}};
    int degree = spline->degree, first = span - degree;
    for (int i = 0; i <= degree; i++) {
        level[i] = frame_place(&projection->frame, spline->controls[first + i]);
        level[i].z = 1;
        level[i] = scaled(level[i], spline->weights ? spline->weights[first + i] : 1);
    }
    for (int round = 1; round <= degree; round++) {
        for (int i = degree; i >= round; i--) {
            double low = spline->knots[first + i], high = spline->knots[span + i + 1 - round];
            double share = (t - low) / (high - low);
            level[i] = plus(scaled(level[i - 1], 1 - share), level[i], share);
        }
    }
    return scaled(level[degree], 1 / level[degree].z);
}

/* A chord is halved until three places along its arc lie close to it. */
static void draw_span(const struct projection *projection, const struct spline *spline, int span,
                      double slack) {
    double low = spline->knots[span], width = spline->knots[span + 1] - low;
    struct point from = spline_place(projection, spline, span, low);
    paths_extend(projection->paths, from, 0);
    for (int done = 0, step = MOST_CHORDS_PER_SPAN; done < MOST_CHORDS_PER_SPAN;) {
        double begin = low + width * done / MOST_CHORDS_PER_SPAN,
               stride = width * step / MOST_CHORDS_PER_SPAN;
        struct point to = spline_place(projection, spline, span, begin + stride);
        bool strays = false;
        for (int quarter = 1; quarter < 4 && step > 1 && !strays; quarter++)
            strays = distance_to_line(
                         spline_place(projection, spline, span, begin + stride * quarter / 4), from,
                         to) > slack;
        if (strays) {
            step /= 2;
            continue;
        }
        paths_extend(projection->paths, from = to, 0);
        done += step;
        step = done & -done;
    }
}

static double slack_for(const struct projection *projection, const struct point *places,
                        int count) {
    struct point first = frame_place(&projection->frame, places[0]);
    struct box box = {first, first};
    for (int i = 1; i < count; i++)
        box = box_with(box, frame_place(&projection->frame, places[i]));
    return FLATNESS / 2 * box_diagonal(box);
}

void project_spline(const struct projection *projection, const struct spline *spline) {
    double slack = slack_for(projection, spline->controls, spline->count);
    for (int span = spline->degree; span < spline->count && has_room(projection); span++)
        if (spline->knots[span] < spline->knots[span + 1])
            draw_span(projection, spline, span, slack);
}

/* An equation on the derivatives before, at and after a place. */
struct equation {
    double before, own, after;
    struct point sum;
};

/* The parameter is the length along the chords. Inside, curvature is continuous, and at a free end
 * it is zero. */
static struct equation equation_at(const struct fit *fit, int i) {
    bool is_last = i == fit->count - 1;
    struct equation equation = {0};
    if ((i == 0 || is_last) && norm(fit->tangents[is_last]) > 0)
        return (struct equation){.own = 1, .sum = unit(fit->tangents[is_last])};
    for (int chord = i > 0 ? i - 1 : 0; chord <= i - is_last; chord++) {
        struct point step = plus(fit->places[chord + 1], fit->places[chord], -1);
        double weight = 1 / norm(step);
        *(chord < i ? &equation.before : &equation.after) = weight;
        equation.own += 2 * weight;
        equation.sum = plus(equation.sum, step, 3 * weight * weight);
    }
    return equation;
}

/* The equations are tridiagonal. Each span is then a Bezier curve. */
void project_fit(const struct projection *projection, struct fit fit) {
    static const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    struct point *slopes = fit.slopes;
    for (int i = 0; i < fit.count; i++) {
        struct equation equation = equation_at(&fit, i);
        if (i > 0) {
            equation.own -= equation.before * fit.ratios[i - 1];
            equation.sum = plus(equation.sum, slopes[i - 1], -equation.before);
        }
        fit.ratios[i] = equation.after / equation.own;
        slopes[i] = scaled(equation.sum, 1 / equation.own);
    }
    for (int i = fit.count - 2; i >= 0; i--)
        slopes[i] = plus(slopes[i], slopes[i + 1], -fit.ratios[i]);
    double slack = slack_for(projection, fit.places, fit.count);
    for (int i = 0; i + 1 < fit.count && has_room(projection); i++) {
        struct point from = fit.places[i], to = fit.places[i + 1];
        double third = norm(plus(to, from, -1)) / 3;
        struct point controls[] = {from, plus(from, slopes[i], third),
                                   plus(to, slopes[i + 1], -third), to};
        draw_span(projection, &(struct spline){3, 4, controls, NULL, knots}, 3, slack);
    }
}
