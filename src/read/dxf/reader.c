/* Reads a drawing: its sections, its layers, and each entity wherever its blocks place it. */
#include "read/dxf/dxf.h"

#include "base/text.h"
#include "model/plan.h"
#include "read/code_page.h"
#include "read/names.h"
#include "read/read.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    DEEPEST_BLOCK = 32,
    MOST_ENTITIES = 1000000,
    MOST_PLACED_GROUPS = 50000000,
    POLL_EVERY = 1024
};
enum { X_SCALE = 41, Y_SCALE, Z_SCALE, COLUMN_STEP, ROW_STEP, ROTATION = 50, COLUMNS = 70, ROWS };

struct reader {
    struct dxf dxf;
    problem_t *problem;
    struct drawing_options options;
    struct appearance appearance;
    bool is_utf8;
    struct lexicon wanted; /* layers, in UTF-8 */
    bool *is_cut;          /* by layer */
    struct lexicon block_names;
    const struct group **blocks;  /* by name */
    const struct group *entities; /* the record before the first */
    int64_t placed, placed_groups;
    int depth;
};

/* In UTF-8, from the drawing's code page and from escapes such as \U+00E4. */
static struct name decoded(const struct reader *reader, const char *raw) {
    struct name name;
    char text[3 * NAME_SIZE], *to = text;
    snprintf(name.text, sizeof name.text, "%s", raw);
    if (reader->is_utf8)
        snprintf(text, sizeof text, "%s", name.text);
    else
        code_page_decode(code_page_named(reader->appearance.code_page.text), name.text, text);
    for (const char *from = text; *from;) {
        char digits[5] = "";
        if (strncmp(from, "\\U+", 3) == 0 && strspn(from + 3, "0123456789ABCDEFabcdef") >= 4) {
            to += text_encode(to, (uint32_t)strtoul(memcpy(digits, from + 3, 4), NULL, 16));
            from += 7;
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
    text_clean(name.text, sizeof name.text, text);
    return name;
}

/* Its number, or NONE with no memory. */
static int meet_layer(struct reader *reader, const char *name) {
    struct appearance *appearance = &reader->appearance;
    struct arena *arena = &reader->problem->arena;
    int known = appearance->layers.count, layer = lexicon_intern(&appearance->layers, arena, name);
    if (layer < known)
        return layer;
    if (!RESERVE(arena, appearance->colours, layer + 1) ||
        !RESERVE(&reader->dxf.scratch, reader->is_cut, layer + 1))
        return NONE;
    reader->is_cut[layer] = !reader->options.layers ||
                            lexicon_find(&reader->wanted, decoded(reader, name).text) != NOT_FOUND;
    return layer;
}

static void read_header(struct reader *reader, const struct group *section) {
    for (const struct group *group = section + 1; group->code != DXF_TYPE; group++) {
        if (group->code != DXF_VARIABLE)
            continue;
        if (text_same(group->text, "$INSUNITS") && group[1].number >= 0 && group[1].number < 100)
            reader->appearance.units = (int)group[1].number;
        if (text_same(group->text, "$DWGCODEPAGE") && !reader->is_utf8)
            text_clean(reader->appearance.code_page.text, NAME_SIZE, group[1].text);
    }
}

static bool note_record(struct reader *reader, const struct group *record) {
    const char *name = record_text(record, DXF_NAME, "0");
    if (record_is(record, "LAYER")) {
        const struct group *colour = record_find(record, DXF_COLOUR);
        int layer = meet_layer(reader, name);
        if (layer >= 0 && colour && fabs(colour->number) < 256)
            reader->appearance.colours[layer] = (int)fabs(colour->number);
        return layer >= 0;
    }
    int count = reader->block_names.count;
    if (!record_is(record, "BLOCK") || lexicon_find(&reader->block_names, name) != NOT_FOUND)
        return true;
    if (!RESERVE(&reader->dxf.scratch, reader->blocks, count + 1))
        return false;
    reader->blocks[count] = record;
    return lexicon_add(&reader->block_names, &reader->dxf.scratch, name);
}

static bool read_sections(struct reader *reader) {
    struct dxf *dxf = &reader->dxf;
    const struct group *record = dxf->groups;
    const char *section = NULL;
    for (record = record->code == DXF_TYPE ? record : record_after(record);
         !record_is(record, "EOF"); record = record_after(record)) {
        if (record_is(record, "SECTION")) {
            section = record_text(record, DXF_NAME, "");
            if (text_same(section, "HEADER"))
                read_header(reader, record);
            if (text_same(section, "ENTITIES") && reader->entities)
                return dxf_fail(dxf, record, "there is a second ENTITIES section");
            reader->entities = text_same(section, "ENTITIES") ? record : reader->entities;
        } else if (record_is(record, "ENDSEC")) {
            section = NULL;
        } else if (!note_record(reader, record)) {
            return fail_memory(dxf->scanner->error);
        }
    }
    return !section || dxf_fail(dxf, record - 1, "the file ends inside the section %.40s", section);
}

static enum omission omission_of(const struct group *record) {
    static const struct {
        const char *part;
        enum omission omission;
    } kinds[] = {{"TEXT", IS_TEXT},
                 {"ATT", IS_TEXT},
                 {"DIMENSION", IS_DIMENSION},
                 {"LEADER", IS_DIMENSION},
                 {"HATCH", IS_HATCH}};
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (strstr(record->text, kinds[i].part))
            return kinds[i].omission;
    return IS_OTHER;
}

static bool draw_entity(struct reader *reader, const struct group *record,
                        const struct frame *frame, int layer) {
    struct dxf *dxf = &reader->dxf;
    entity_drawer *draw = drawer_of(dxf, record);
    if (!draw) {
        dxf->omitted[omission_of(record)]++;
        return dxf_is_sound(dxf);
    }
    bool is_closed = draw(dxf, record, frame);
    if (dxf->pieces.node_count > MOST_NODES)
        return dxf_fail(dxf, record, "the drawing has more than %d segments", MOST_NODES);
    const struct path *piece =
        paths_finish(&dxf->pieces, (struct path){.is_closed = is_closed, .layer = layer});
    if (dxf->entity.failed || dxf->scratch.failed)
        return fail_memory(dxf->scanner->error);
    arena_reset(&dxf->entity);
    dxf->omitted[HAS_NO_LENGTH] += !piece;
    if (piece && !(isfinite(piece->length) &&
                   fmax(fmax(-piece->box.low.x, -piece->box.low.y),
                        fmax(piece->box.high.x, piece->box.high.y)) <= MOST_COORDINATE))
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

static bool place_entities(struct reader *reader, const struct group *opening,
                           const struct frame *frame, int inherited);

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_BLOCK */
static bool place_block(struct reader *reader, const struct group *insert,
                        const struct frame *frame, int layer) {
    struct dxf *dxf = &reader->dxf;
    const char *name = record_text(insert, DXF_NAME, "");
    int index = lexicon_find(&reader->block_names, name);
    if (index < 0)
        return dxf_fail(dxf, insert, "there is no block named \"%s\"", decoded(reader, name).text);
    if (++reader->depth > DEEPEST_BLOCK)
        return dxf_fail(dxf, insert,
                        "the block \"%s\" holds itself, or blocks are nested more than %d deep",
                        decoded(reader, name).text, DEEPEST_BLOCK);
    const struct group *block = reader->blocks[index];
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
            !place_entities(reader, block, &shifted, layer))
            return false;
    }
    reader->depth--;
    return dxf_is_sound(dxf);
}

static bool ends_list(const struct group *record) {
    return record_is(record, "ENDSEC") || record_is(record, "ENDBLK") || record_is(record, "EOF");
}

/* Inside a block, layer 0 stands for that of the INSERT, which is `inherited`. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool place_entities(struct reader *reader, const struct group *opening,
                           const struct frame *frame, int inherited) {
    struct dxf *dxf = &reader->dxf;
    for (const struct group *record = record_after(opening), *next; !ends_list(record);
         record = next) {
        next = record_after(record);
        while (record_is(next, "VERTEX") || record_is(next, "SEQEND"))
            next = record_after(next);
        const char *name = record_text(record, DXF_LAYER, "0");
        int layer =
            inherited != NONE && strcmp(name, "0") == 0 ? inherited : meet_layer(reader, name);
        if (layer < 0)
            return fail_memory(dxf->scanner->error);
        bool is_placed = count_placement(reader, record, next - record);
        if (inherited == NONE && record_number(dxf, record, DXF_IS_ON_PAPER, 0) != 0)
            dxf->omitted[IS_ON_PAPER]++;
        else if (record_is(record, "INSERT"))
            is_placed = is_placed && place_block(reader, record, frame, layer);
        else if (reader->is_cut[layer])
            is_placed = is_placed && draw_entity(reader, record, frame, layer);
        if (!is_placed)
            return false;
    }
    return dxf_is_sound(dxf);
}

static bool list_wanted_layers(struct reader *reader) {
    for (const char *list = reader->options.layers; list && *(list += strspn(list, ", "));) {
        struct name item;
        list = take_item(list, ",", &item);
        if (!lexicon_add(&reader->wanted, &reader->dxf.scratch, item.text))
            return fail_memory(reader->dxf.scanner->error);
    }
    return true;
}

static void append(char *list, size_t size, const char *item) {
    size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%s", used ? ", " : "", item);
}

static bool has_wanted_layers(const struct reader *reader) {
    const struct lexicon *layers = &reader->appearance.layers;
    const struct input *input = &reader->dxf.scanner->source.input;
    for (int i = 0; i < reader->wanted.count; i++) {
        char known[2 * NAME_SIZE] = "";
        int layer = 0;
        for (; layer < layers->count; layer++) {
            struct name name = decoded(reader, layers->words[layer]);
            if (text_alike(name.text, reader->wanted.words[i]))
                break;
            append(known, sizeof known, name.text);
        }
        if (layer == layers->count)
            return fail(input->error, PCBNB_ERROR_ARGUMENT,
                        "%s has no layer \"%s\"; its layers are %s", input->name,
                        reader->wanted.words[i], known);
    }
    return true;
}

static void tell_omissions(const struct dxf *dxf) {
    static const char *const kinds[OMISSIONS] = {"text",           "dimensions",   "hatches",
                                                 "in paper space", "of no length", "spline frames",
                                                 "of other kinds"};
    const struct input *input = &dxf->scanner->source.input;
    char list[NAME_SIZE] = "", item[NAME_SIZE / 4];
    for (int i = 0; i < OMISSIONS; i++) {
        snprintf(item, sizeof item, "%s (%d)", kinds[i], dxf->omitted[i]);
        if (dxf->omitted[i] > 0)
            append(list, sizeof list, item);
    }
    if (*list)
        notify(input->notices, "%s: not cut: %s", input->name, list);
}

static bool read_drawing(struct reader *reader, char *text) {
    struct dxf *dxf = &reader->dxf;
    const struct input *input = &dxf->scanner->source.input;
    struct frame sheet = frame_at((struct point){0});
    if (!dxf_split(dxf, text) || !list_wanted_layers(reader) || !read_sections(reader) ||
        (reader->entities && !place_entities(reader, reader->entities, &sheet, NONE)) ||
        !has_wanted_layers(reader))
        return false;
    tell_omissions(dxf);
    if (dxf->pieces.count == 0)
        return dxf_fail(dxf, reader->entities ? reader->entities : dxf->groups,
                        "there is nothing to cut%s",
                        reader->options.layers ? " on those layers" : "");
    struct drawing_input given = {input->name, &reader->options, input->limits, input->notices,
                                  input->error};
    if (!drawing_make_problem(&given, &dxf->pieces, reader->problem))
        return false;
    reader->problem->drawing->appearance = reader->appearance;
    return true;
}

bool read_dxf(struct scanner *scanner, problem_t *problem, char *text) {
    const struct input *input = &scanner->source.input;
    struct arena arena = {.budget = input->limits->budget};
    struct reader reader = {.dxf = {.scanner = scanner, .scratch = arena, .entity = arena},
                            .problem = problem,
                            .appearance.units = NONE,
                            .is_utf8 = text_is_utf8(text)};
    reader.dxf.pieces.arena = &reader.dxf.scratch;
    if (input->drawing_options)
        reader.options = *input->drawing_options;
    if (!reader.is_utf8)
        reader.appearance.code_page = (struct name){"ANSI_1252"};
    bool is_read = read_drawing(&reader, text);
    arena_release(&reader.dxf.scratch);
    arena_release(&reader.dxf.entity);
    arena_free(&problem->arena, text);
    return is_read;
}
