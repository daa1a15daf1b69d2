/* The state of reading a drawing, and the steps that share it. */
#ifndef READ_DXF_READER_H
#define READ_DXF_READER_H

#include "read/dxf/colours.h"
#include "read/dxf/dxf.h"

/* An entity's style with BYBLOCK resolved. Its colour may still be a true one. */
struct look {
    int layer, colour, line_type;
    int frozen_layer;     /* its own or that of an INSERT around it, or NONE */
    bool has_line_weight; /* other than the default */
};

struct layer_use {
    int colour; /* which may be a true one */
    bool is_wanted, has_line_weight;
    bool is_cut, is_left_out, hides_cuts; /* what became of its entities */
};

struct block_use {
    const struct group *record;
    bool is_missing; /* it is placed, but is a reference to another file */
};

/* Names are in the bytes of the file. The arrays are by their numbers. */
struct reader {
    struct dxf dxf;
    problem_t *problem;
    struct drawing_options options;
    struct appearance appearance;
    bool is_utf8;
    struct name code_page; /* as the header names it */
    struct lexicon wanted; /* layers, in UTF-8 */
    struct lexicon layer_names, line_type_names, block_names;
    struct layer_use *layers;
    bool *is_line_type_cut;
    struct block_use *blocks;
    struct colour_uses colours;
    const struct group *entities; /* the record before the first */
    int64_t placed, placed_groups;
    int depth;
};

/* These are false with no memory. */

/* Before the first layer or line type. */
bool begin_styles(struct reader *reader);
bool read_layer(struct reader *reader, const struct group *record);
bool read_line_type(struct reader *reader, const struct group *record);

/* `inherited` is that of the INSERT around the entity, or NULL. */
bool find_look(struct reader *reader, const struct group *record, const struct look *inherited,
               struct look *look);

/* Gives it to the pieces that are drawn next. */
bool use_look(struct reader *reader, const struct look *look);

/* Gives the appearance its code page, and names that R12 can hold. */
bool choose_names(struct reader *reader);

/* In UTF-8, from the drawing's code page and from escapes such as \U+00E4. */
struct name decoded(const struct reader *reader, const char *raw);

/* Draws those after the opening record. False after an error. */
bool place_entities(struct reader *reader, const struct group *opening, const struct frame *frame,
                    const struct look *inherited);

/* Items for a notice, with commas between them. Zeroed, it is empty. */
struct listing {
    char text[MESSAGE_SIZE * 3 / 4];
    int unlisted; /* for lack of room */
};

void listing_add(struct listing *listing, const char *format, ...) PRINTF_LIKE(2);

/* Gives the notice "FILE: OPENING: ITEMS", unless there is no item. */
void listing_tell(const struct reader *reader, const char *opening, const struct listing *listing);

/* Of all that is not cut, or is not cut as it is drawn. */
void tell_remarks(const struct reader *reader);

#endif
