/* From the pieces of a drawing to a problem. */
#include "drawing/drawing.h"

#include "base/text.h"
#include "drawing/order.h"
#include "model/plan.h"

#include <stdio.h>

/* Shares of the drawing's diagonal. */
#define EXACT_TOLERANCE 1e-9
#define DEFAULT_TOLERANCE 1e-5
#define NEAR_MISS 2e-3
/* A contour almost closes if its gaps are below this share of its length. */
#define ALMOST_CLOSED 0.02

enum { DEFAULT_PIERCE_POINTS = 8, MOST_WARNINGS = 5 };

static double travel_as_drawn(const struct paths *pieces, struct point home) {
    struct point head = home;
    double travel = 0;
    for (int i = 0; i < pieces->count; i++) {
        travel += distance_between(head, path_end(pieces, i, false));
        head = path_end(pieces, i, true);
    }
    return travel + distance_between(head, home);
}

/* Plain chains come first, so that a curve drawn in steps below the tolerance stays whole. */
static bool join(const struct drawing_input *input, const struct paths *pieces,
                 struct drawing *drawing) {
    struct arena scratch = {.budget = input->limits->budget};
    struct paths chains = {.arena = &scratch};
    double size = box_diagonal(paths_box(pieces));
    drawing->tolerance =
        input->options->tolerance > 0 ? input->options->tolerance : DEFAULT_TOLERANCE * size;
    struct joining exact = {fmin(EXACT_TOLERANCE * size, drawing->tolerance), true, 0, 0},
                   loose = {drawing->tolerance, false, 0, 0};
    bool is_joined =
        join_pieces(pieces, &exact, &chains) && join_pieces(&chains, &loose, &drawing->contours);
    arena_release(&scratch);
    int duplicates = int_max(exact.duplicates, loose.duplicates),
        tiny_pieces = exact.tiny_pieces + loose.tiny_pieces;
    if (is_joined && duplicates > 0)
        notify(input->notices, "%s: kept %d duplicate piece%s, to be cut again", input->file,
               duplicates, plural(duplicates));
    if (is_joined && tiny_pieces > 0)
        notify(input->notices, "%s: bridged %d piece%s no longer than the tolerance", input->file,
               tiny_pieces, plural(tiny_pieces));
    return is_joined;
}

/* The tolerance is rounded up to two digits. */
static void warn_of_gap(const struct drawing_input *input, struct point place, double gap,
                        int *count) {
    int places = (int)fmin(fmax(1 - floor(log10(gap)), 0), 15);
    double unit = (double)power_of_ten(places);
    if (++*count <= MOST_WARNINGS)
        notify(input->notices,
               "%s: warning: a contour almost closes at %s,%s; --tolerance %s would close it",
               input->file, decimal_rounded(place.x, 3).text, decimal_rounded(place.y, 3).text,
               decimal_rounded((floor(gap * unit * (1 + 1e-9)) + 1) / unit, places).text);
}

/* A contour with several gaps shows when the strokes are joined again, more loosely. */
static bool warn_of_gaps(const struct drawing_input *input, const struct paths *contours) {
    struct arena scratch = {.budget = input->limits->budget};
    struct paths strokes = {.arena = &scratch, .nodes = contours->nodes},
                 trial = {.arena = &scratch};
    int count = 0;
    ALLOCATE(&scratch, strokes.list, contours->count);
    for (int i = 0; strokes.list && i < contours->count; i++) {
        const struct path *path = &contours->list[i];
        double gap = distance_between(path_end(contours, i, false), path_end(contours, i, true));
        if (!path->is_closed && gap > 0 && gap < ALMOST_CLOSED * path->length)
            warn_of_gap(input, path_end(contours, i, true), gap, &count);
        else if (!path->is_closed)
            strokes.list[strokes.count++] = *path;
    }
    struct joining joining = {.tolerance = NEAR_MISS * box_diagonal(paths_box(contours))};
    bool is_tried = join_pieces(&strokes, &joining, &trial);
    for (int i = 0; i < trial.count; i++) {
        const struct path *path = &trial.list[i];
        if (path->is_closed && path->widest_gap > 0 &&
            path->widest_gap < ALMOST_CLOSED * path->length)
            warn_of_gap(input, path->gap_place, path->widest_gap, &count);
    }
    if (count > MOST_WARNINGS)
        notify(input->notices, "%s: warning: %d more almost close", input->file,
               count - MOST_WARNINGS);
    arena_release(&scratch);
    return is_tried;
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
        if (path->is_closed && !path->is_point)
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
    if (!join(input, pieces, drawing) || !has_room(input, contours) ||
        !warn_of_gaps(input, contours) || !ALLOCATE(&problem->arena, first, contours->count + 1) ||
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
    int units = drawing->appearance.units;
    return units >= 0 && units < COUNT_OF(by_insunits) ? by_insunits[units] : NULL;
}
