/* Draws each entity wherever its blocks place it, and in the style that they give it. */
#include "model/plan.h"
#include "read/dxf/reader.h"

enum {
    DEEPEST_BLOCK = 32,
    MOST_ENTITIES = 1000000,
    MOST_PLACED_GROUPS = 50000000,
    POLL_EVERY = 1024
};
enum { X_SCALE = 41, Y_SCALE, Z_SCALE, COLUMN_STEP, ROW_STEP, ROTATION = 50, COLUMNS = 70, ROWS };
enum { EXTERNAL_FLAGS = 4 | 8 };

/* Heights below this share of a piece's size are rounding. */
#define LEVEL_SHARE 1e-3

static void check_heights(struct dxf *dxf, const struct group *record, const struct path *piece) {
    double slack = piece && !piece->is_point ? LEVEL_SHARE * box_diagonal(piece->box) : 1e-6;
    if (dxf->heights.high - dxf->heights.low > slack)
        dxf_remark(dxf, IS_TILTED, record);
    else if (piece && fabs(dxf->heights.low) > slack)
        dxf_remark(dxf, IS_RAISED, record);
}

static bool draw_entity(struct reader *reader, const struct group *record,
                        const struct frame *frame, const struct look *look) {
    struct dxf *dxf = &reader->dxf;
    entity_drawer *draw = drawer_of(dxf, record);
    bool is_point = record_is(record, "POINT");
    if (!draw || (is_point && !reader->options.has_point_stops)) {
        dxf_remark(dxf, omission_of(record), record);
        return dxf_is_sound(dxf);
    }
    if (!use_look(reader, look))
        return fail_memory(dxf->scanner->error);
    dxf->heights = (struct heights){INFINITY, -INFINITY};
    bool is_closed = draw(dxf, record, frame);
    if (dxf->pieces.node_count > MOST_NODES)
        return dxf_fail(dxf, record, "the drawing has more than %d segments", MOST_NODES);
    const struct path *piece =
        paths_finish(&dxf->pieces, (struct path){.is_closed = is_closed, .is_point = is_point});
    if (dxf->entity.failed || dxf->scratch.failed)
        return fail_memory(dxf->scanner->error);
    arena_reset(&dxf->entity);
    check_heights(dxf, record, piece);
    if (piece && look->has_line_weight)
        dxf_remark(dxf, HAS_LINE_WEIGHT, record);
    if (!piece)
        dxf_remark(dxf, HAS_NO_LENGTH, record);
    else if (!isfinite(piece->length) ||
             !box_holds(box_widened((struct box){0}, MOST_COORDINATE), piece->box))
        return dxf_fail(dxf, record, "the %s reaches beyond a coordinate of %lld", record->text,
                        (long long)MOST_COORDINATE);
    return dxf_is_sound(dxf);
}

/* Counts what blocks multiply, so that a small file cannot ask for endless work. */
static bool count_placement(struct reader *reader, const struct group *record, int64_t groups) {
    struct scanner *scanner = reader->dxf.scanner;
    reader->placed_groups += groups;
    if (++reader->placed > MOST_ENTITIES || reader->placed_groups > MOST_PLACED_GROUPS)
        return dxf_fail(
            &reader->dxf, record,
            "with its blocks placed, the drawing has more than %d entities or %d groups",
            MOST_ENTITIES, MOST_PLACED_GROUPS);
    struct limits *limits = scanner->source.input.limits;
    return reader->placed % POLL_EVERY != 0 || !limits_reached(limits) ||
           fail_unfinished(scanner->error, limits);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_BLOCK */
static bool place_block(struct reader *reader, const struct group *insert,
                        const struct frame *frame, const struct look *look) {
    struct dxf *dxf = &reader->dxf;
    const char *name = record_text(insert, DXF_NAME, "");
    int index = lexicon_find(&reader->block_names, name);
    if (index < 0)
        return dxf_fail(dxf, insert, "there is no block named \"%s\"", decoded(reader, name).text);
    if (++reader->depth > DEEPEST_BLOCK)
        return dxf_fail(dxf, insert,
                        "the block \"%s\" holds itself, or blocks are nested more than %d deep",
                        decoded(reader, name).text, DEEPEST_BLOCK);
    const struct group *block = reader->blocks[index].record;
    if ((int64_t)record_setting(block, DXF_FLAGS, 0) & EXTERNAL_FLAGS)
        reader->blocks[index].is_missing = true;
    double angle = record_number(dxf, insert, ROTATION, 0) * M_PI / 180;
    struct point base = record_point(dxf, block, DXF_POINT);
    struct frame plane = frame_within(frame, frame_facing(record_point(dxf, insert, DXF_NORMAL)));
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
        if (!count_placement(reader, insert, record_after(block) - block) ||
            !place_entities(reader, block, &shifted, look))
            return false;
    }
    reader->depth--;
    return dxf_is_sound(dxf);
}

static bool ends_list(const struct group *record) {
    return record_is(record, "ENDSEC") || record_is(record, "ENDBLK") || record_is(record, "EOF");
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool place_entity(struct reader *reader, const struct group *record,
                         const struct frame *frame, const struct look *inherited) {
    struct dxf *dxf = &reader->dxf;
    struct look look;
    if (!find_look(reader, record, inherited, &look))
        return fail_memory(dxf->scanner->error);
    if (!inherited && record_number(dxf, record, DXF_IS_ON_PAPER, 0) != 0)
        dxf_remark(dxf, IS_ON_PAPER, record);
    else if (record_setting(record, DXF_IS_INVISIBLE, 0) != 0)
        dxf_remark(dxf, IS_INVISIBLE, record);
    else if (record_is(record, "INSERT"))
        return place_block(reader, record, frame, &look);
    else if (reader->layers[look.layer].is_wanted)
        return draw_entity(reader, record, frame, &look);
    else
        reader->layers[look.layer].is_left_out = true;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool place_entities(struct reader *reader, const struct group *opening, const struct frame *frame,
                    const struct look *inherited) {
    for (const struct group *record = record_after(opening), *next; !ends_list(record);
         record = next) {
        next = record_after(record);
        while (record_is(next, "VERTEX") || record_is(next, "SEQEND"))
            next = record_after(next);
        if (!count_placement(reader, record, next - record) ||
            !place_entity(reader, record, frame, inherited))
            return false;
    }
    return dxf_is_sound(&reader->dxf);
}
