/* What the ordered drawing copies from the given one, in the terms of R12 DXF. Cutting programs
 * choose between cut, score and engrave by a piece's layer, colour or line type. */
#ifndef DRAWING_APPEARANCE_H
#define DRAWING_APPEARANCE_H

#include <stdbool.h>

enum { BY_LAYER = -1, WHITE = 7, CONTINUOUS = 0 /* the first line type */, MOST_DASHES = 12 };

/* In the bytes of the code page. */
struct short_name {
    char text[32];
};

struct line_type {
    struct short_name name;
    int dash_count;
    double dashes[MOST_DASHES]; /* a gap is negative */
};

struct layer {
    struct short_name name;
    int colour, line_type;
    bool is_off, is_frozen;
};

/* A colour is an index from 1 to 255. It and the line type may be BY_LAYER. */
struct style {
    int layer, colour, line_type;
};

struct appearance {
    struct layer *layers;
    struct line_type *line_types;
    struct style *styles; /* by a node's style */
    int layer_count, line_type_count, style_count;
    struct short_name code_page; /* such as ANSI_1252 */
    int units;                   /* $INSUNITS, or negative */
    double dash_scale;           /* $LTSCALE, or 0 */
};

/* With its layer's colour and line type in place of BY_LAYER. */
static inline struct style style_resolved(const struct appearance *appearance, struct style style) {
    const struct layer *layer = &appearance->layers[style.layer];
    return (struct style){style.layer, style.colour == BY_LAYER ? layer->colour : style.colour,
                          style.line_type == BY_LAYER ? layer->line_type : style.line_type};
}

static inline bool styles_are_equal(struct style a, struct style b) {
    return a.layer == b.layer && a.colour == b.colour && a.line_type == b.line_type;
}

#endif
