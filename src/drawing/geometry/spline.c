/* Evaluates splines, fits them through places, and follows them with chords. */
#include "drawing/geometry/projection.h"

enum {
    MOST_CHORDS_PER_SPAN = 4096,
    SIZE_SAMPLES = 8, /* of each span, for the curve's box */
    /* Where the weight changes by more than this factor along a chord, equal steps of the
     * parameter crowd at one end, and say nothing of the rest. */
    UNEVEN_WEIGHT = 4,
    PERIODIC_SWEEPS = 50 /* each at least halves the error */
};

/* Three samples find at least this share of how far a short arc strays from its chord. */
#define SAMPLED_SHARE 0.9

/* By de Boor's algorithm. Its z is the weight there. */
static struct point spline_place(const struct projection *projection, const struct spline *spline,
                                 int span, double t) {
    struct point level[MOST_DEGREE + 1] = {{0}};
    int degree = spline->degree, first = span - degree;
    for (int i = 0; i <= degree; i++) {
        level[i] = frame_place(&projection->frame, spline->controls[first + i]);
        level[i].z = 1;
        level[i] = vector_scaled(level[i], spline->weights ? spline->weights[first + i] : 1);
    }
    for (int round = 1; round <= degree; round++) {
        for (int i = degree; i >= round; i--) {
            double low = spline->knots[first + i], high = spline->knots[span + i + 1 - round];
            double share = (t - low) / (high - low);
            level[i] = vector_plus(vector_scaled(level[i - 1], 1 - share), level[i], share);
        }
    }
    struct point place = vector_scaled(level[degree], 1 / level[degree].z);
    return (struct point){place.x, place.y, level[degree].z};
}

/* A chord is halved until three places along its arc lie close to it. */
static void project_span(const struct projection *projection, const struct spline *spline, int span,
                         double slack) {
    double low = spline->knots[span], width = spline->knots[span + 1] - low;
    struct point from = spline_place(projection, spline, span, low);
    paths_extend(projection->paths, from, 0);
    for (int done = 0, step = MOST_CHORDS_PER_SPAN; done < MOST_CHORDS_PER_SPAN;) {
        double begin = low + width * done / MOST_CHORDS_PER_SPAN,
               stride = width * step / MOST_CHORDS_PER_SPAN;
        struct point to = spline_place(projection, spline, span, begin + stride);
        bool strays = false;
        for (int quarter = 1; quarter < 4 && step > 1 && !strays; quarter++) {
            struct point on = spline_place(projection, spline, span, begin + stride * quarter / 4);
            strays = distance_to_line(on, from, to) > slack ||
                     (spline->degree > 1 && on.z > UNEVEN_WEIGHT * fmin(from.z, to.z));
        }
        if (strays) {
            step /= 2;
            continue;
        }
        paths_extend(projection->paths, from = to, 0);
        done += step;
        step = done & -done;
    }
}

static double size_of_places(const struct projection *projection, const struct point *places,
                             int count) {
    struct box box = box_at(projection_place(projection, places[0]));
    for (int i = 1; i < count; i++)
        box = box_with(box, projection_place(projection, places[i]));
    return box_diagonal(box);
}

static double size_of_curve(const struct projection *projection, const struct spline *spline) {
    struct box box = EMPTY_BOX;
    for (int span = spline->degree; span < spline->count; span++) {
        double low = spline->knots[span], width = spline->knots[span + 1] - low;
        for (int i = 0; i <= SIZE_SAMPLES && width > 0; i++)
            box = box_with(box,
                           spline_place(projection, spline, span, low + width * i / SIZE_SAMPLES));
    }
    return box_diagonal(box);
}

bool spline_is_open(const struct spline *spline) {
    const double rounding = 1e-3;
    struct projection own = {.heights = &(struct range){0}, .frame = frame_at((struct point){0})};
    int first = spline->degree, last = spline->count - 1;
    while (first < last && spline->knots[first] == spline->knots[first + 1])
        first++;
    while (last > first && spline->knots[last] == spline->knots[last + 1])
        last--;
    return distance_between(spline_place(&own, spline, first, spline->knots[first]),
                            spline_place(&own, spline, last, spline->knots[last + 1])) >
           rounding * size_of_places(&own, spline->controls, spline->count);
}

static bool is_rational(const struct spline *spline) {
    for (int i = 1; i < spline->count && spline->weights; i++)
        if (spline->weights[i] != spline->weights[0])
            return true;
    return false;
}

/* A control point of little weight may lie any distance from the curve, as that of a wide arc does.
 */
void project_spline(const struct projection *projection, const struct spline *spline) {
    double slack = FLATNESS / 2 * size_of_places(projection, spline->controls, spline->count);
    if (is_rational(spline))
        slack = fmin(slack, FLATNESS * SAMPLED_SHARE * size_of_curve(projection, spline));
    for (int span = spline->degree; span < spline->count && projection_has_room(projection); span++)
        if (spline->knots[span] < spline->knots[span + 1])
            project_span(projection, spline, span, slack);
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
    if ((i == 0 || is_last) && vector_norm(fit->tangents[is_last]) > 0)
        return (struct equation){.own = 1, .sum = vector_unit(fit->tangents[is_last])};
    for (int chord = i > 0 || fit->is_periodic ? i - 1 : 0; chord <= i - is_last; chord++) {
        const struct point *ends = fit->places + (chord < 0 ? fit->count - 2 : chord);
        struct point step = vector_plus(ends[1], ends[0], -1);
        double weight = 1 / vector_norm(step);
        *(chord < i ? &equation.before : &equation.after) = weight;
        equation.own += 2 * weight;
        equation.sum = vector_plus(equation.sum, step, 3 * weight * weight);
    }
    return equation;
}

/* The equations are tridiagonal. */
static void find_open_slopes(const struct fit *fit) {
    struct point *slopes = fit->slopes;
    for (int i = 0; i < fit->count; i++) {
        struct equation equation = equation_at(fit, i);
        if (i > 0) {
            equation.own -= equation.before * fit->ratios[i - 1];
            equation.sum = vector_plus(equation.sum, slopes[i - 1], -equation.before);
        }
        fit->ratios[i] = equation.after / equation.own;
        slopes[i] = vector_scaled(equation.sum, 1 / equation.own);
    }
    for (int i = fit->count - 2; i >= 0; i--)
        slopes[i] = vector_plus(slopes[i], slopes[i + 1], -fit->ratios[i]);
}

/* By Gauss-Seidel, since each equation's own term is twice the two others together. */
static void find_periodic_slopes(const struct fit *fit) {
    struct point *slopes = fit->slopes;
    int period = fit->count - 1;
    ZERO(slopes, fit->count);
    for (int sweep = 0; sweep < PERIODIC_SWEEPS; sweep++) {
        for (int i = 0; i < period; i++) {
            struct equation equation = equation_at(fit, i);
            struct point sum =
                vector_plus(equation.sum, slopes[(i + period - 1) % period], -equation.before);
            sum = vector_plus(sum, slopes[(i + 1) % period], -equation.after);
            slopes[i] = vector_scaled(sum, 1 / equation.own);
        }
    }
    slopes[period] = slopes[0];
}

/* With its slopes, each span is a Bezier curve. */
void project_fit(const struct projection *projection, const struct fit *fit) {
    static const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    if (fit->is_periodic)
        find_periodic_slopes(fit);
    else
        find_open_slopes(fit);
    double slack = FLATNESS / 2 * size_of_places(projection, fit->places, fit->count);
    for (int i = 0; i + 1 < fit->count && projection_has_room(projection); i++) {
        struct point from = fit->places[i], to = fit->places[i + 1];
        double third = vector_norm(vector_plus(to, from, -1)) / 3;
        struct point controls[] = {from, vector_plus(from, fit->slopes[i], third),
                                   vector_plus(to, fit->slopes[i + 1], -third), to};
        project_span(projection, &(struct spline){3, 4, controls, NULL, knots}, 3, slack);
    }
}
