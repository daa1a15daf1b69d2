/* A sheet to cut: its pieces are joined into contours, nested, and given pierce points. That makes
 * an ordinary problem, with a cluster for each contour and home as vertex 0. */
#ifndef DRAWING_DRAWING_H
#define DRAWING_DRAWING_H

#include "base/limits.h"
#include "drawing/appearance.h"
#include "geometry/path.h"
#include "model/problem.h"

#define MOST_COORDINATE 1e9

/* Zeroed, they are the defaults. */
struct drawing_options {
    struct point home;
    char *layers; /* with commas between them, or NULL for all */
    int pierce_points;
    double tolerance;
    bool has_point_stops;
};

/* Where a cut begins: after this share of a segment. A stroke is cut from its last node backwards
 * if `segment` is past its last one. */
struct cut_start {
    int segment;
    double share;
};

struct order_pair {
    int before, after;
};

struct drawing {
    struct paths contours;     /* by cluster */
    struct cut_start *entries; /* by vertex */
    double tolerance;
    double cut_length, drawn_travel;
    struct appearance appearance;
    /* The pairs of the problem's order that do not come from lying wholly inside a closed contour.
     * Without them, it is the order in a checkpoint of release 1.1. */
    struct order_pair *further_order;
    int further_count;
};

struct drawing_input {
    const char *file;
    const struct drawing_options *options;
    struct limits *limits;
    const struct notices *notices;
    struct error *error;
};

/* Fills an empty problem, but for its drawing's appearance, from at least one piece. */
bool drawing_make_problem(const struct drawing_input *input, const struct paths *pieces,
                          problem_t *problem);

/* Such as "mm", or NULL if the drawing states none. */
const char *drawing_units(const struct drawing *drawing);

static inline const char *plural(int count) {
    return count == 1 ? "" : "s";
}

/* The steps of drawing_make_problem. Each is false with no memory, or at a limit. */

struct joining {
    double tolerance;
    bool joins_only_pairs;       /* where more ends meet, or two duplicates, all stay loose */
    int duplicates, tiny_pieces; /* are counted. A tiny piece lies within one junction. */
};

bool join_pieces(const struct paths *pieces, struct joining *joining, struct paths *contours);

/* Writes about `wanted` entries of a closed contour, and no more than `most`. Returns how many. */
int place_pierce_points(const struct paths *contours, int index, int wanted, int most,
                        struct cut_start *entries);

#endif
