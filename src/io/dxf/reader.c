/* Reads a drawing: its sections and tables, then its entities. Tells what is left out of it, and
 * makes the problem. */
#include "io/dxf/dxf.h"
#include "io/read.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Items for a notice, with commas between them. Zeroed, it is empty. */
struct listing {
    char text[MESSAGE_SIZE * 3 / 4];
    int unlisted; /* for lack of room */
};

PRINTF_LIKE(2) static void listing_add(struct listing *listing, const char *format, ...) {
    char item[3 * NAME_SIZE];
    size_t used = strlen(listing->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(item, sizeof item, format, arguments);
    va_end(arguments);
    if (used + strlen(", ") + strlen(item) < sizeof listing->text)
        snprintf(listing->text + used, sizeof listing->text - used, "%s%s", used ? ", " : "", item);
    else
        listing->unlisted++;
}

/* Gives the notice "FILE: OPENING: ITEMS", unless there is no item. */
static void listing_tell(const struct dxf *dxf, const char *opening,
                         const struct listing *listing) {
    char more[32] = "";
    if (listing->unlisted > 0)
        snprintf(more, sizeof more, " and %d more", listing->unlisted);
    if (listing->text[0])
        notify(dxf->input->notices, "%s: %s: %s%s", dxf->input->name, opening, listing->text, more);
}

static void tell_omissions(const struct dxf *dxf) {
    static const char *const kinds[OMISSIONS] = {
        [IS_TEXT] = "text",           [IS_DIMENSION] = "dimensions",
        [IS_HATCH] = "hatches",       [IS_ON_PAPER] = "in paper space",
        [IS_INVISIBLE] = "invisible", [HAS_NO_LENGTH] = "of no length",
        [IS_FRAME] = "spline frames", [IS_POINT] = "points without --points",
        [IS_OTHER] = "of other kinds"};
    const struct tally *tallies = dxf->remarks;
    struct listing listing = {0};
    for (int i = 0; i < OMISSIONS; i++)
        if (tallies[i].count > 0)
            listing_add(&listing, "%s (%d)", kinds[i], tallies[i].count);
    if (tallies[IS_OTHER].count > 0)
        listing_add(&listing, "such as the %.40s at line %d", tallies[IS_OTHER].first->text,
                    tallies[IS_OTHER].first->line);
    listing_tell(dxf, "not cut", &listing);
}

static void tell_layers(const struct dxf *dxf) {
    struct listing unnamed = {0}, hidden = {0}, shown = {0};
    for (int i = 0; i < dxf->layer_names.count; i++) {
        const struct layer_use *layer = &dxf->layers[i];
        const char *name = dxf->layer_names.words[i];
        if (layer->hidden_as && (layer->is_left_out || layer->is_wanted))
            listing_add(layer->is_wanted ? &shown : &hidden, "\"%s\" (%s)", name, layer->hidden_as);
        else if (layer->is_left_out)
            listing_add(&unnamed, "\"%s\"", name);
    }
    listing_tell(dxf, "not cut, since --layers leaves them out", &unnamed);
    listing_tell(dxf, "hidden layers are left out, unless --layers names them", &hidden);
    listing_tell(dxf, "the ordered drawing turns on the hidden layers that --layers names", &shown);
}

/* Of all that is not cut, or is not cut as it is drawn. */
static void tell_remarks(const struct dxf *dxf) {
    struct tally tapered = dxf->remarks[IS_TAPERED];
    struct listing listing = {.unlisted = tapered.count - 1};
    tell_omissions(dxf);
    tell_layers(dxf);
    if (tapered.count > 0)
        listing_add(&listing, "the %s at line %d", tapered.first->text, tapered.first->line);
    listing_tell(dxf, "drawn with a width that varies, and cut along the middle with none",
                 &listing);
}

static void read_header(struct dxf *dxf, const struct group *section) {
    for (const struct group *group = section + 1; group->code != DXF_TYPE; group++) {
        if (group->code != DXF_VARIABLE)
            continue;
        double number = group[1].number;
        if (text_same(group->text, "$INSUNITS") && number >= 0 && number < 100)
            dxf->document.units = (int)number;
        if (text_same(group->text, "$ACADVER") && strlen(group[1].text) == strlen("AC1009"))
            dxf->document.version = (int)strtol(group[1].text + strlen("AC"), NULL, 10);
        if (text_same(group->text, "$DWGCODEPAGE"))
            dxf->code_page = group[1].text;
        if (text_same(group->text, "$HANDSEED") && group[1].code == DXF_HANDLE)
            dxf->handle_seed = group + 1;
    }
}

/* False with no memory. */
static bool read_definition(struct dxf *dxf, const struct group *record) {
    if (record_is(record, "LAYER"))
        return read_layer(dxf, record);
    if (record_is(record, "TABLE") && text_same(record_text(record, DXF_NAME, ""), "LAYER"))
        dxf->layer_table = record;
    if (record_is(record, "BLOCK_RECORD") &&
        text_same(record_text(record, DXF_NAME, ""), "*Model_Space"))
        dxf->document.owner = handle_of(record_text(record, DXF_HANDLE, ""));
    if (!record_is(record, "BLOCK"))
        return true;
    int count = dxf->block_names.count;
    int block = lexicon_intern(&dxf->block_names, &dxf->scratch,
                               decoded(dxf, record_text(record, DXF_NAME, "0")).text);
    if (block < 0 || !RESERVE(&dxf->scratch, dxf->blocks, count + 1))
        return false;
    if (block == count)
        dxf->blocks[block].record = record;
    return true;
}

static bool read_sections(struct dxf *dxf) {
    const struct group *record = dxf->groups;
    const char *section = NULL;
    if (text_same(record_text(record, DXF_NAME, ""), "HEADER"))
        read_header(dxf, record);
    begin_names(dxf);
    for (; !record_is(record, "EOF"); record = record_after(record)) {
        if (record_is(record, "SECTION")) {
            section = record_text(record, DXF_NAME, "");
            dxf->objects = text_same(section, "OBJECTS") ? record : dxf->objects;
            if (text_same(section, "ENTITIES") && dxf->entities)
                return dxf_fail(dxf, record, "there is a second ENTITIES section");
            dxf->entities = text_same(section, "ENTITIES") ? record : dxf->entities;
        } else if (record_is(record, "ENDSEC")) {
            section = NULL;
        } else if (!read_definition(dxf, record)) {
            return fail_memory(dxf->scanner->error);
        }
    }
    return !section || dxf_fail(dxf, record - 1, "the file ends inside the section %.40s", section);
}

static bool list_wanted_layers(struct dxf *dxf) {
    for (const char *list = dxf->options.layers; list && *(list += strspn(list, ", "));) {
        struct name item;
        list = take_item(list, ",", &item);
        if (!lexicon_add(&dxf->wanted, &dxf->scratch, item.text))
            return fail_memory(dxf->scanner->error);
    }
    return true;
}

static bool has_wanted_layers(const struct dxf *dxf) {
    for (int i = 0; i < dxf->wanted.count; i++) {
        if (lexicon_find(&dxf->layer_names, dxf->wanted.words[i]) != NOT_FOUND)
            continue;
        struct listing known = {0};
        for (int layer = 0; layer < dxf->layer_names.count; layer++)
            listing_add(&known, "%s", dxf->layer_names.words[layer]);
        return fail(dxf->input->error, PCBNB_ERROR_ARGUMENT,
                    "%s has no layer \"%s\"; its layers are %s", dxf->input->name,
                    dxf->wanted.words[i], known.text);
    }
    return true;
}

static bool read_pieces(struct dxf *dxf) {
    struct frame sheet = frame_at((struct point){0});
    if (!dxf_split(dxf) || !list_wanted_layers(dxf) || !read_sections(dxf) || !index_handles(dxf))
        return fail_memory(dxf->scanner->error);
    if (dxf->entities)
        place_entities(dxf, dxf->entities, &sheet, NULL);
    if (!dxf_is_sound(dxf) || !has_wanted_layers(dxf) || !check_paper_space(dxf))
        return false;
    tell_remarks(dxf);
    return dxf->pieces.count > 0 ||
           dxf_fail(dxf, dxf->entities ? dxf->entities : dxf->groups, "there is nothing to cut%s",
                    dxf->options.layers ? " on those layers" : "");
}

/* A segment may be a polyline of its own, with two vertices and an end. A pierce point splits one.
 */
static bool make_drawing(struct dxf *dxf) {
    const struct input *input = dxf->input;
    struct drawing_input given = {input->name,   dxf->entities->line, input->reading.is_literal,
                                  &dxf->options, input->limits,       input->notices,
                                  input->error};
    if (!drawing_make_problem(&given, &dxf->pieces, dxf->problem))
        return false;
    struct drawing *drawing = dxf->problem->drawing;
    if (!make_document(dxf, 4 * (uint64_t)drawing->contours.node_count))
        return fail_memory(dxf->input->error);
    drawing->document = dxf->document;
    return true;
}

static const char *line_end_of(const char *text) {
    const char *end = text + strcspn(text, "\r\n");
    return *end != '\r' ? "\n" : end[strspn(end, "\r")] == '\n' ? "\r\n" : "\r";
}

bool read_dxf(struct scanner *scanner, problem_t *problem, char *text) {
    const struct input *input = &scanner->source.input;
    struct dxf dxf = {.scanner = scanner,
                      .input = input,
                      .problem = problem,
                      .file = text,
                      .pieces.arena = &dxf.scratch,
                      .document = {.units = NONE, .line_end = line_end_of(text)}};
    dxf.scratch.budget = dxf.entity.budget = input->limits->budget;
    if (input->drawing_options)
        dxf.options = *input->drawing_options;
    bool is_read = read_pieces(&dxf) && make_drawing(&dxf);
    converter_close(&dxf.converter);
    arena_release(&dxf.scratch);
    arena_release(&dxf.entity);
    arena_free(&problem->arena, text);
    return is_read;
}
