/* From the pieces of a drawing to a problem, whose vertices are the places where a cut may begin.
 */
#include "drawing/order.h"
#include "model/plan.h"

#include <stdio.h>

#define CORNER_ANGLE 0.5 /* radians */
#define ROUNDNESS 1e-3

enum { QUARTERS = 4, DEFAULT_PIERCE_POINTS = 8 };

/* Places pierce points on a closed contour: at its corners, and evenly between them. It takes
 * rising positions, which are lengths along the contour, for up to twice around. */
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
    struct point centre = box_middle(path->box);
    double angle = atan2(marker->nodes->y - centre.y, marker->nodes->x - centre.x);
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

/* Writes about `wanted` entries of a closed contour, and no more than `most`. Returns how many. */
static int place_pierce_points(const struct paths *contours, int index, int wanted, int most,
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

static double travel_as_drawn(const struct paths *pieces, struct point home) {
    struct point head = home;
    double travel = 0;
    for (int i = 0; i < pieces->count; i++) {
        travel += distance_between(head, path_end(pieces, i, false));
        head = path_end(pieces, i, true);
    }
    return travel + distance_between(head, home);
}

struct contour_counts {
    int closed, strokes, points;
};

static struct contour_counts count_kinds(const struct paths *contours) {
    struct contour_counts counts = {0};
    for (const struct path *path = contours->list; path < contours->list + contours->count; path++)
        ++*(path->is_point ? &counts.points : path->is_closed ? &counts.closed : &counts.strokes);
    return counts;
}

/* Lists the entries, with the first vertex of each contour and one more. */
static bool place_entries(const struct drawing_input *input, problem_t *problem, int *first) {
    struct drawing *drawing = problem->drawing;
    const struct paths *contours = &drawing->contours;
    struct contour_counts counts = count_kinds(contours);
    int room =
        (PCBNB_MAX_VERTICES - 1 - 2 * counts.strokes - counts.points) / int_max(counts.closed, 1);
    int wanted =
        input->options->pierce_points > 0 ? input->options->pierce_points : DEFAULT_PIERCE_POINTS;
    int most = int_min(room, 2 * wanted + 4);
    if (counts.closed > 0 && wanted > room)
        notify(input->notices, "%s: there is room for only %d pierce point%s on each contour",
               input->file, room, plural(room));
    first[0] = 1;
    for (int i = 0; i < contours->count; i++) {
        const struct path *path = &contours->list[i];
        if (!RESERVE(&problem->arena, drawing->entries, first[i] + most + 2))
            return false;
        struct cut_start *entries = drawing->entries + first[i];
        entries[0] = (struct cut_start){0};
        entries[1] = (struct cut_start){.segment = path->segments};
        int count = path->is_point ? 1 : 2;
        if (path_is_loop(path))
            count = place_pierce_points(contours, i, int_min(wanted, room), most, entries);
        first[i + 1] = first[i] + count;
    }
    return true;
}

/* The two vertices of a stroke are each left at the other's point. */
static bool make_vertices(const struct drawing_input *input, problem_t *problem, const int *first) {
    const struct paths *contours = &problem->drawing->contours;
    struct clustering clusters;
    int n = first[contours->count];
    if (!problem_set_size(problem, n, input->error) ||
        !clustering_init(&clusters, problem, contours->count) ||
        !ALLOCATE(&problem->arena, problem->points, n) ||
        (count_kinds(contours).strokes > 0 && !ALLOCATE(&problem->arena, problem->exits, n)))
        return false;
    problem->points[0] = input->options->home;
    for (int i = 0; i < contours->count; i++) {
        for (int v = first[i]; v < first[i + 1]; v++) {
            struct cut_start entry = problem->drawing->entries[v];
            const struct node *segment = path_nodes(contours, i) + entry.segment;
            problem->points[v] =
                entry.share > 0 ? segment_place(segment, entry.share) : node_place(segment);
            clusters.of[v] = i;
            if (problem->exits)
                problem->exits[v] = contours->list[i].is_closed ? v : 2 * first[i] + 1 - v;
        }
        problem->drawing->cut_length += contours->list[i].length;
    }
    problem_adopt_clusters(problem, &clusters);
    problem->start = 0;
    return problem_measure_points(problem);
}

static bool has_room(const struct drawing_input *input, const struct paths *contours) {
    if (contours->count == 0)
        return fail(input->error, PCBNB_ERROR_ARGUMENT, "%s: nothing is longer than the tolerance",
                    input->file);
    return contours->count + count_kinds(contours).strokes < PCBNB_MAX_VERTICES ||
           fail(input->error, PCBNB_ERROR_FORMAT,
                "%s:1: %d contours are too many; the limit is %d, with each open one counted twice",
                input->file, contours->count, PCBNB_MAX_VERTICES - 1);
}

static void tell_contents(const struct drawing_input *input, const problem_t *problem) {
    struct contour_counts counts = count_kinds(&problem->drawing->contours);
    char points[32] = "";
    if (counts.points > 0)
        snprintf(points, sizeof points, ", and %d POINT%s", counts.points, plural(counts.points));
    notify(input->notices, "%s: %d closed contour%s and %d open%s; %d candidate points",
           input->file, counts.closed, plural(counts.closed), counts.strokes, points,
           problem->n - 1);
}

bool drawing_make_problem(const struct drawing_input *input, const struct paths *pieces,
                          problem_t *problem) {
    struct drawing *drawing = ALLOCATE(&problem->arena, problem->drawing, 1);
    int *first;
    if (!drawing)
        return fail_memory(input->error);
    const struct paths *contours = &drawing->contours;
    drawing->contours.arena = &problem->arena;
    drawing->drawn_travel = travel_as_drawn(pieces, input->options->home);
    if (!make_contours(input, pieces, drawing) || !has_room(input, contours) ||
        !ALLOCATE(&problem->arena, first, contours->count + 1) ||
        !place_entries(input, problem, first) || !make_vertices(input, problem, first) ||
        !order_contours(input, problem))
        return fail_unfinished(input->error, input->limits);
    tell_contents(input, problem);
    return true;
}

const char *drawing_units(const struct drawing *drawing) {
    static const char *const by_insunits[] = {
        NULL,    "in",          "ft",    "mi",   "mm",        "cm",          "m",
        "km",    "microinches", "mils",  "yd",   "angstroms", "nm",          "microns",
        "dm",    "dam",         "hm",    "Gm",   "au",        "light years", "parsecs",
        "US ft", "US in",       "US yd", "US mi"};
    int units = drawing->document.units;
    return units >= 0 && units < COUNT_OF(by_insunits) ? by_insunits[units] : NULL;
}
