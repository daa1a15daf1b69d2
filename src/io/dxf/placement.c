/* Draws each entity wherever its blocks place it, or else marks it as shown or leaves it out. */
#include "io/dxf/dxf.h"

#include <strings.h>

enum {
    DEEPEST_BLOCK = 32,
    MOST_ENTITIES = 1000000,
    MOST_PLACED_GROUPS = 50000000,
    POLL_EVERY = 1024
};
enum { X_SCALE = 41, Y_SCALE, Z_SCALE, COLUMN_STEP, ROW_STEP, ROTATION = 50, COLUMNS = 70, ROWS };
enum { EXTERNAL_FLAGS = 4 | 8, INVISIBLE_FLAG = 1, CONSTANT_FLAG = 2, THICKNESS = 39 };
enum { IS_CLIPPING = 71, OWNED = 360 };

#define PAPER_BLOCK "*Paper_Space"

/* Heights below this share of a piece's size are rounding. */
#define LEVEL_SHARE 1e-3

/* Sets the height of a level entity. Seen from above, a tilted one is another shape. */
static bool find_elevation(struct dxf *dxf, const struct group *record, const struct path *piece,
                           double *elevation) {
    double slack = piece && !piece->is_point ? LEVEL_SHARE * box_diagonal(piece->box) : 1e-6;
    bool is_level = !(dxf->heights.high - dxf->heights.low > slack);
    *elevation =
        is_level && fabs(dxf->heights.low) > 1e-6 ? round(dxf->heights.low * 1e6) / 1e6 : 0;
    if (is_level || dxf->has_tilted)
        return true;
    dxf->has_tilted = true;
    dxf->scanner->token_line = record->line;
    return scan_doubt(dxf->scanner,
                      "the %.40s is not parallel to the XY plane, and would be cut as seen from "
                      "above; lay it flat, or leave its layer out with --layers",
                      record->text);
}

static bool draw_entity(struct dxf *dxf, const struct group *record, entity_drawer *draw,
                        const struct frame *frame, const struct look *look) {
    dxf->heights = (struct range){INFINITY, -INFINITY};
    dxf->width = 0;
    bool is_closed = draw(dxf, record, &(struct projection){&dxf->pieces, &dxf->heights, *frame});
    if (dxf->pieces.node_count > MOST_NODES)
        return dxf_fail(dxf, record, "the drawing has more than %d segments", MOST_NODES);
    const struct path *piece =
        paths_finish(&dxf->pieces,
                     (struct path){.is_closed = is_closed, .is_point = record_is(record, "POINT")});
    if (dxf->entity.failed || dxf->scratch.failed)
        return fail_memory(dxf->scanner->error);
    arena_reset(&dxf->entity);
    if (!piece)
        dxf_remark(dxf, HAS_NO_LENGTH, record);
    else if (!isfinite(piece->length) ||
             !box_holds(box_widened((struct box){0}, MOST_COORDINATE), piece->box))
        return dxf_fail(dxf, record, "the %s reaches beyond a coordinate of %lld", record->text,
                        (long long)MOST_COORDINATE);
    struct style style = {.width = dxf->width,
                          .thickness = record_setting(record, THICKNESS, 0) * frame->z.z};
    return dxf_is_sound(dxf) && find_elevation(dxf, record, piece, &style.elevation) &&
           (!piece || give_style(dxf, piece, look, style) || fail_memory(dxf->scanner->error));
}

/* Counts what blocks multiply, so that a small file cannot ask for endless work. */
static bool count_placement(struct dxf *dxf, const struct group *record, int64_t groups) {
    dxf->placed_groups += groups;
    if (++dxf->placed > MOST_ENTITIES || dxf->placed_groups > MOST_PLACED_GROUPS)
        return dxf_fail(
            dxf, record,
            "with its blocks placed, the drawing has more than %d entities or %d groups",
            MOST_ENTITIES, MOST_PLACED_GROUPS);
    return dxf->placed % POLL_EVERY != 0 || scan_may_go_on(dxf->scanner);
}

/* Notes the layer that hides it, if one does. */
static bool is_wanted(struct dxf *dxf, const struct look *look) {
    struct layer_use *layer =
        &dxf->layers[look->frozen_layer != NONE ? look->frozen_layer : look->layer];
    layer->is_left_out |= !layer->is_wanted;
    return layer->is_wanted;
}

static const struct group *entry_of(const struct dxf *dxf, const struct group *dictionary,
                                    const char *name) {
    for (const struct group *group = dictionary; group && (++group)->code != DXF_TYPE;)
        if (group->code == DXF_ENTRY_NAME && text_same(group->text, name))
            return follow_handle(dxf, group + 1);
    return NULL;
}

static bool is_clipped(const struct dxf *dxf, const struct group *insert) {
    const struct group *extension = follow_handle(dxf, record_find(insert, OWNED)),
                       *filter = entry_of(dxf, entry_of(dxf, extension, "ACAD_FILTER"), "SPATIAL");
    return filter && record_setting(filter, IS_CLIPPING, 1) != 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_BLOCK */
static bool place_copies(struct dxf *dxf, const struct group *insert, const struct group *block,
                         const struct frame *frame, const struct look *look) {
    bool is_shown = false;
    double angle = record_number(dxf, insert, ROTATION, 0) * M_PI / 180;
    struct point base = record_point(dxf, block, DXF_POINT);
    struct frame plane = plane_of(dxf, insert, frame);
    struct frame turned =
        frame_within(&plane, (struct frame){{cos(angle), sin(angle), 0},
                                            {-sin(angle), cos(angle), 0},
                                            {0, 0, 1},
                                            record_point(dxf, insert, DXF_POINT)});
    struct frame stretched = {.x.x = record_number(dxf, insert, X_SCALE, 1),
                              .y.y = record_number(dxf, insert, Y_SCALE, 1),
                              .z.z = record_number(dxf, insert, Z_SCALE, 1)};
    stretched = frame_within(&stretched, frame_at((struct point){-base.x, -base.y, -base.z}));

    double column_step = record_number(dxf, insert, COLUMN_STEP, 0),
           row_step = record_number(dxf, insert, ROW_STEP, 0);
    int64_t columns =
                column_step == 0 ? 1 : (int64_t)fmax(record_number(dxf, insert, COLUMNS, 1), 1),
            rows = row_step == 0 ? 1 : (int64_t)fmax(record_number(dxf, insert, ROWS, 1), 1);
    for (int64_t copy = 0, row = 0; (row = copy / columns) < rows; copy++) {
        struct frame shifted = stretched;
        shifted.origin.x += (double)(copy % columns) * column_step;
        shifted.origin.y += (double)row * row_step;
        shifted = frame_within(&turned, shifted);
        if (!dxf_is_sound(dxf) || !count_placement(dxf, insert, record_after(block) - block))
            return false;
        is_shown |= place_entities(dxf, block, &shifted, look);
    }
    return is_shown;
}

/* Attributes are texts that follow the INSERT. Invisible ones stay too, if it does. */
static bool shows_attributes(struct dxf *dxf, const struct group *insert,
                             const struct look *inherited) {
    bool is_shown = false;
    for (const struct group *record = record_after(insert); record_is(record, "ATTRIB");
         record = record_after(record)) {
        struct look look;
        if (!find_look(dxf, record, inherited, &look))
            return fail_memory(dxf->scanner->error);
        if (!is_wanted(dxf, &look)) {
            dxf_drop(dxf, record, record_after(record));
        } else if (!(setting_flags(record) & INVISIBLE_FLAG)) {
            dxf_remark(dxf, IS_TEXT, record);
            is_shown = true;
        }
    }
    return is_shown;
}

/* Returns whether it shows anything besides cuts. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool place_block(struct dxf *dxf, const struct group *insert, const struct frame *frame,
                        const struct look *look) {
    struct name name = decoded(dxf, record_text(insert, DXF_NAME, ""));
    int index = lexicon_find(&dxf->block_names, name.text);
    if (index < 0)
        return dxf_fail(dxf, insert, "there is no block named \"%s\"", name.text);
    struct block_use *block = &dxf->blocks[index];
    bool is_external = setting_flags(block->record) & EXTERNAL_FLAGS;
    if (look->frozen_layer != NONE || is_external || is_clipped(dxf, insert)) {
        bool is_literal = dxf->input->reading.is_literal;
        if (!is_wanted(dxf, look) && (!is_literal || is_external || look->frozen_layer != NONE))
            return false;
        dxf->scanner->token_line = insert->line;
        if (!block->is_doubted &&
            !scan_doubt(dxf->scanner,
                        "the block \"%.80s\" is %s, or leave its layer \"%.80s\" out with --layers",
                        name.text,
                        is_external
                            ? "an external reference, whose cuts are not in this file; bind it"
                            : "clipped, and its hidden parts would be cut; explode and trim it",
                        dxf->layer_names.words[look->layer]))
            return false;
        block->is_doubted = true;
    }
    if (++dxf->depth > DEEPEST_BLOCK)
        return dxf_fail(dxf, insert,
                        "the block \"%s\" holds itself, or blocks are nested more than %d deep",
                        name.text, DEEPEST_BLOCK);
    bool is_shown = place_copies(dxf, insert, block->record, frame, look) || is_external;
    is_shown |= shows_attributes(dxf, insert, look);
    dxf->depth--;
    block->is_shown |= is_shown;
    return is_shown;
}

/* Returns whether it is shown, and not cut. The definition of an attribute stays with its block,
 * and shows only if it is constant. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool place_entity(struct dxf *dxf, const struct group *record, const struct frame *frame,
                         const struct look *inherited) {
    struct look look;
    if (!inherited && record_number(dxf, record, DXF_IS_ON_PAPER, 0) != 0) {
        dxf_remark(dxf, IS_ON_PAPER, record);
        return true;
    }
    if (inherited && record_is(record, "ATTDEF") && !(setting_flags(record) & CONSTANT_FLAG)) {
        dxf_edit(dxf, record)->fate = IS_SHOWN;
        return false;
    }
    if (!find_look(dxf, record, inherited, &look))
        return fail_memory(dxf->scanner->error);
    if (record_setting(record, DXF_IS_INVISIBLE, 0) != 0) {
        dxf_remark(dxf, IS_INVISIBLE, record);
        return false;
    }
    if (record_is(record, "INSERT"))
        return place_block(dxf, record, frame, &look);
    if (!is_wanted(dxf, &look))
        return false;
    entity_drawer *draw =
        record_is(record, "POINT") && !dxf->options.has_point_stops ? NULL : drawer_of(dxf, record);
    if (draw)
        draw_entity(dxf, record, draw, frame, &look);
    else
        dxf_remark(dxf, omission_of(record), record);
    return !draw;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool place_entities(struct dxf *dxf, const struct group *opening, const struct frame *frame,
                    const struct look *inherited) {
    bool shows_any = false;
    for (const struct group *record = record_after(opening), *next; !ends_entities(record);
         record = next) {
        next = entity_after(record);
        if (!dxf_is_sound(dxf) || !count_placement(dxf, record, next - record))
            return false;
        if (place_entity(dxf, record, frame, inherited)) {
            dxf_edit(dxf, record)->fate = IS_SHOWN;
            shows_any = true;
        }
    }
    return shows_any;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_BLOCK */
static bool show_on_paper(struct dxf *dxf, const struct group *insert, int depth) {
    struct name name = decoded(dxf, record_text(insert, DXF_NAME, ""));
    int index = record_is(insert, "INSERT") ? lexicon_find(&dxf->block_names, name.text) : NONE;
    if (index < 0 || dxf->blocks[index].is_on_paper || depth > DEEPEST_BLOCK)
        return true;
    struct block_use *block = &dxf->blocks[index];
    bool loses_any = false;
    block->is_on_paper = true;
    for (const struct group *record = record_after(block->record); !ends_entities(record);
         record = entity_after(record)) {
        loses_any |= block->is_shown && record->fate != IS_SHOWN;
        if (!show_on_paper(dxf, record, depth + 1))
            return false;
    }
    dxf->scanner->token_line = insert->line;
    return !loses_any ||
           scan_doubt(
               dxf->scanner,
               "the block \"%.80s\" is cut, and the ordered drawing would show it without its "
               "cuts in paper space; explode it there, or leave it out with --layers",
               name.text);
}

static bool check_layout(struct dxf *dxf, const struct group *opening, bool is_paper) {
    for (const struct group *record = record_after(opening); !ends_entities(record);
         record = entity_after(record))
        if ((is_paper || record_setting(record, DXF_IS_ON_PAPER, 0) != 0) &&
            !show_on_paper(dxf, record, 0))
            return false;
    return true;
}

/* Layouts besides the current one are blocks. */
bool check_paper_space(struct dxf *dxf) {
    for (int i = 0; i < dxf->block_names.count; i++)
        if (strncasecmp(dxf->block_names.words[i], PAPER_BLOCK, strlen(PAPER_BLOCK)) == 0 &&
            !check_layout(dxf, dxf->blocks[i].record, true))
            return false;
    return !dxf->entities || check_layout(dxf, dxf->entities, false);
}
