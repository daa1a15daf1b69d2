/* ASCII DXF: a list of groups, each a code and a value on two lines. A record runs from one group
 * of code 0, which names its type, to the next. */
#ifndef IO_DXF_DXF_H
#define IO_DXF_DXF_H

#include "base/text.h"
#include "drawing/drawing.h"
#include "drawing/geometry/projection.h"
#include "io/scanner.h"

/* The group codes in use. A point has its y at 10 more, and its z at 20 more. */
enum {
    DXF_TYPE = 0,
    DXF_NAME = 2,
    DXF_ENTRY_NAME = 3,
    DXF_HANDLE = 5,
    DXF_LINE_TYPE = 6,
    DXF_LAYER = 8,
    DXF_VARIABLE = 9,
    DXF_POINT = 10,
    DXF_SECOND_POINT = 11,
    DXF_IS_INVISIBLE = 60,
    DXF_COLOUR = 62,
    DXF_IS_ON_PAPER = 67,
    DXF_FLAGS = 70,
    DXF_SUBCLASS = 100,
    DXF_BRACE = 102,
    DXF_NORMAL = 210,
    DXF_IS_PLOTTED = 290,
    DXF_OWNER = 330,
    DXF_LINE_WEIGHT = 370,
    DXF_PLOT_STYLE = 390,
    DXF_TRUE_COLOUR = 420,
    DXF_TRANSPARENCY = 440,
    DXF_COMMENT = 999
};

enum { DXF_CLOSED_FLAG = 1, DXF_FROZEN_FLAG = 1, DXF_WHITE = 7 };

struct group {
    const char *text;
    double number; /* NAN if the code or the text is not that of a number */
    int code;
    int line;       /* of the value */
    uint32_t start; /* in the file. It reaches to the next group, over any comments. */
    /* In the ordered drawing. An entity that IS_SHOWN is kept, even where others are left out. */
    enum { IS_KEPT, IS_SHOWN, IS_CHANGED, IS_DROPPED } fate;
};

/* What the notices say of an entity. */
enum remark {
    IS_TEXT,
    IS_DIMENSION,
    IS_HATCH,
    IS_ON_PAPER,
    IS_INVISIBLE,
    HAS_NO_LENGTH,
    IS_FRAME,
    IS_POINT,
    IS_OTHER,
    OMISSIONS, /* those above are not cut */
    IS_TAPERED = OMISSIONS,
    REMARKS
};

struct tally {
    int count;
    const struct group *first;
};

/* The groups that say how an entity looks. Those up to COLOUR_NAME are its colour. */
enum look_group {
    COLOUR,
    TRUE_COLOUR,
    COLOUR_NAME,
    LINE_TYPE,
    LINE_WEIGHT,
    TRANSPARENCY,
    DASH_SCALE,
    PLOT_STYLE,
    MATERIAL,
    LOOK_GROUPS
};

/* An entity's style, with what it inherits from the INSERT around it. */
struct look {
    int layer;
    int frozen_layer;                        /* its own or that of an INSERT around it, or NONE */
    const struct group *groups[LOOK_GROUPS]; /* NULL means BYLAYER */
};

struct layer_use {
    const char *name;           /* in the file's bytes */
    const struct group *record; /* or NULL */
    const char *hidden_as;      /* "off", "frozen", "not plotted", or NULL */
    bool is_frozen;
    bool is_wanted;           /* by --layers, or else by not being hidden */
    bool is_cut, is_left_out; /* what became of its entities */
};

struct block_use {
    const struct group *record;
    bool is_shown; /* an INSERT of it stays, for what it holds besides cuts */
    bool is_doubted;
    bool is_on_paper; /* paper space shows it too */
};

struct handles {
    struct handle {
        uint64_t value;             /* or 0 */
        const struct group *record; /* NULL if several have it */
    } * slots;
    size_t mask;
    uint64_t largest;
};

/* The state of reading a drawing. Names are in UTF-8. The arrays are by their numbers. */
struct dxf {
    struct scanner *scanner;
    const struct input *input;
    struct arena scratch;
    struct group *groups; /* the last is an EOF record */
    int group_count;
    struct paths pieces;
    struct tally remarks[REMARKS];
    struct arena entity;  /* what one entity needs while it is drawn */
    struct range heights; /* of that entity */
    double width;         /* likewise */

    problem_t *problem;
    const char *file; /* its bytes, unsplit */
    struct drawing_options options;
    struct document document;
    size_t style_text_size;
    struct look last_look;
    const char *code_page;      /* as the header names it, or NULL */
    struct converter converter; /* of names, unless they are UTF-8 */
    struct lexicon wanted, layer_names, block_names;
    struct layer_use *layers;
    struct block_use *blocks;
    struct handles handles;
    const struct group *entities, *objects; /* the sections, or NULL */
    const struct group *layer_table;        /* or NULL */
    const struct group *handle_seed;        /* or NULL */
    int64_t placed, placed_groups;
    int depth;
    bool has_tilted;
};

/* groups.c */

/* Whether a text begins like a drawing. */
bool is_dxf(const char *text);

/* Where the group's value begins in the unsplit file, with the blanks that its text lacks. */
const char *value_in_file(const char *file, const struct group *group);

/* Splits a copy of the file, and drops its comments. */
bool dxf_split(struct dxf *dxf);

/* Fails at the line of this group's value. */
bool dxf_fail(struct dxf *dxf, const struct group *group, const char *format, ...) PRINTF_LIKE(3);

/* For the ordered drawing. The reading goes on as if nothing had changed, but for a new text. */
static inline struct group *dxf_edit(const struct dxf *dxf, const struct group *group) {
    return &dxf->groups[group - dxf->groups];
}

static inline void dxf_change(const struct dxf *dxf, const struct group *group, const char *text) {
    dxf_edit(dxf, group)->text = text;
    dxf_edit(dxf, group)->fate = IS_CHANGED;
}

static inline void dxf_drop(const struct dxf *dxf, const struct group *group,
                            const struct group *end) {
    for (; group < end; group++)
        dxf_edit(dxf, group)->fate = IS_DROPPED;
}

static inline bool dxf_is_sound(const struct dxf *dxf) {
    return dxf->scanner->error->code == PCBNB_OK;
}

bool record_is(const struct group *record, const char *type);
const struct group *record_after(const struct group *record);

/* After the entity's vertices or attributes too. */
const struct group *entity_after(const struct group *record);

/* The first group with this code, or NULL. */
const struct group *record_find(const struct group *record, int code);
const char *record_text(const struct group *record, int code, const char *fallback);

/* These set the error, and give 0, if the value is no number of a sensible size. */
double group_number(struct dxf *dxf, const struct group *group);
double record_number(struct dxf *dxf, const struct group *record, int code, double fallback);
struct point record_point(struct dxf *dxf, const struct group *record, int code);

static inline int64_t record_flags(struct dxf *dxf, const struct group *record) {
    return (int64_t)record_number(dxf, record, DXF_FLAGS, 0);
}

/* For a value that moves no cut, such as a colour: the fallback also stands for a faulty one. */
double record_setting(const struct group *record, int code, double fallback);

static inline int64_t setting_flags(const struct group *record) {
    return (int64_t)record_setting(record, DXF_FLAGS, 0);
}

/* What kind of entity it is, if it is not cut. */
enum remark omission_of(const struct group *record);

static inline void dxf_remark(struct dxf *dxf, enum remark remark, const struct group *record) {
    if (dxf->remarks[remark].count++ == 0)
        dxf->remarks[remark].first = record;
}

int count_groups(const struct group *record, int code);

/* Whether the record follows the last entity of a section or a block. */
bool ends_entities(const struct group *record);

/* entities.c */

/* Flat entities are given in the plane of their normal. */
struct frame plane_of(struct dxf *dxf, const struct group *record, const struct frame *frame);

/* Draws an entity, and returns whether it is closed. It may change the projection's frame. */
typedef bool entity_drawer(struct dxf *dxf, const struct group *record,
                           struct projection *projection);

/* NULL for a kind of entity that is never cut. */
entity_drawer *drawer_of(struct dxf *dxf, const struct group *record);

/* names.c */

/* After the header. */
void begin_names(struct dxf *dxf);

/* In UTF-8, from the drawing's encoding and from escapes such as \U+00E4. */
struct name decoded(struct dxf *dxf, const char *raw);

/* styles.c. These are false with no memory. */

bool read_layer(struct dxf *dxf, const struct group *record);

/* `inherited` is that of the INSERT around the entity, or NULL. */
bool find_look(struct dxf *dxf, const struct group *record, const struct look *inherited,
               struct look *look);

/* Gives the piece that look, and the measures that `style` has. */
bool give_style(struct dxf *dxf, const struct path *piece, const struct look *look,
                struct style style);

/* placement.c */

/* Draws what is cut of the entities after the opening record, and marks what else is shown. Returns
 * whether there is any such. An error shows only in the scanner. */
bool place_entities(struct dxf *dxf, const struct group *opening, const struct frame *frame,
                    const struct look *inherited);

/* After that. Doubts a block that is to lose its cuts, though paper space shows them. */
bool check_paper_space(struct dxf *dxf);

/* document.c */

/* 0 for a text that is none. */
uint64_t handle_of(const char *text);

/* False with no memory. */
bool index_handles(struct dxf *dxf);

/* The record that the group points to, or NULL. The group may be NULL too. */
const struct group *follow_handle(const struct dxf *dxf, const struct group *pointer);

/* Leaves in the document what stays of the file. The ordered drawing needs at most `handles` new
 * ones. False with no memory. */
bool make_document(struct dxf *dxf, uint64_t handles);

#endif
