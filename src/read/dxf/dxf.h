/* ASCII DXF: a list of groups, each a code and a value on two lines. A record runs from one group
 * of code 0, which names its type, to the next. */
#ifndef READ_DXF_DXF_H
#define READ_DXF_DXF_H

#include "drawing/drawing.h"
#include "geometry/projection.h"
#include "read/scanner.h"

/* The group codes in use. A point has its y at 10 more, and its z at 20 more. */
enum {
    DXF_TYPE = 0,
    DXF_NAME = 2,
    DXF_LAYER = 8,
    DXF_VARIABLE = 9,
    DXF_POINT = 10,
    DXF_SECOND_POINT = 11,
    DXF_COLOUR = 62,
    DXF_IS_ON_PAPER = 67,
    DXF_FLAGS = 70,
    DXF_NORMAL = 210,
    DXF_COMMENT = 999
};

struct group {
    const char *text;
    double number; /* NAN if the code or the text is not that of a number */
    int code;
};

/* Why an entity is not cut. */
enum omission {
    IS_TEXT,
    IS_DIMENSION,
    IS_HATCH,
    IS_ON_PAPER,
    HAS_NO_LENGTH,
    IS_FRAME,
    IS_OTHER,
    OMISSIONS
};

struct dxf {
    struct scanner *scanner;
    struct arena scratch;
    struct group *groups; /* the last is an EOF record */
    int group_count;
    struct paths pieces;
    int omitted[OMISSIONS];
    struct arena entity; /* what one entity needs while it is drawn */
};

/* Whether a text begins like a drawing. */
bool is_dxf(const char *text);

/* Splits the text in place. */
bool dxf_split(struct dxf *dxf, char *text);

/* Fails at the line of this group's value. */
bool dxf_fail(struct dxf *dxf, const struct group *group, const char *format, ...) PRINTF_LIKE(3);

static inline bool dxf_is_sound(const struct dxf *dxf) {
    return dxf->scanner->error->code == PCBNB_OK;
}

bool record_is(const struct group *record, const char *type);
const struct group *record_after(const struct group *record);

/* The first group with this code, or NULL. */
const struct group *record_find(const struct group *record, int code);
const char *record_text(const struct group *record, int code, const char *fallback);

/* These set the error, and give 0, if the value is no number of a sensible size. */
double group_number(struct dxf *dxf, const struct group *group);
double record_number(struct dxf *dxf, const struct group *record, int code, double fallback);
struct point record_point(struct dxf *dxf, const struct group *record, int code);

/* Draws an entity in a frame, and returns whether it is closed. */
typedef bool entity_drawer(struct dxf *dxf, const struct group *record, const struct frame *frame);

/* NULL for an entity that is not cut. */
entity_drawer *drawer_of(struct dxf *dxf, const struct group *record);

#endif
