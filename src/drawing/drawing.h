/* A sheet to cut: its pieces are joined into contours, nested, and given pierce points. That makes
 * an ordinary problem, with a cluster for each contour and home as vertex 0. */
#ifndef DRAWING_DRAWING_H
#define DRAWING_DRAWING_H

#include "base/limits.h"
#include "drawing/geometry/path.h"
#include "model/problem.h"

enum { DXF_R12 = 1009, DXF_R13 = 1012, DXF_R14 = 1014, DXF_2007 = 1021 }; /* as in AC1009 */

/* Cutting programs choose between cut, score and engrave by any of this. */
struct style {
    /* Its groups, as a part of style_text. The layer's comes first. */
    size_t start, size, layer_size;
    double width, elevation, thickness;
    uint64_t look; /* the same for styles that look alike, as by a colour and by a layer's */
};

/* The user's DXF file without what is cut or left out, and what it takes to put the cuts back. */
struct document {
    char *text; /* in the file's own bytes */
    size_t size, cuts_at;
    char *style_text;
    struct style *styles; /* by a node's style */
    int style_count;
    const char *line_end;
    int version;
    uint64_t first_handle; /* for the cuts, or 0 if the file has no handles */
    uint64_t owner;        /* the handle of the model space, or 0 */
    int units;             /* $INSUNITS, or negative */
};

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

struct drawing {
    struct paths contours;     /* by cluster */
    struct cut_start *entries; /* by vertex */
    double tolerance;
    double cut_length, drawn_travel;
    struct document document;
};

struct drawing_input {
    const char *file;
    int line; /* for what is wrong with the whole */
    bool is_literal;
    const struct drawing_options *options;
    struct limits *limits;
    const struct notices *notices;
    struct error *error;
};

/* Fills an empty problem, but for its drawing's document, from at least one piece. */
bool drawing_make_problem(const struct drawing_input *input, const struct paths *pieces,
                          problem_t *problem);

/* Such as "mm", or NULL if the drawing states none. */
const char *drawing_units(const struct drawing *drawing);

static inline const char *plural(int count) {
    return count == 1 ? "" : "s";
}

/* The first step of drawing_make_problem, which sets the contours and the tolerance. False with no
 * memory, or at a limit. */
bool make_contours(const struct drawing_input *input, const struct paths *pieces,
                   struct drawing *drawing);

#endif
