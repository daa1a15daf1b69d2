/* Reads a drawing: its sections and tables, then its entities, and makes the problem. */
#include "io/dxf/reader.h"

#include "base/text.h"
#include "io/read.h"

#include <stdlib.h>

static void read_header(struct reader *reader, const struct group *section) {
    for (const struct group *group = section + 1; group->code != DXF_TYPE; group++) {
        if (group->code != DXF_VARIABLE)
            continue;
        double number = group[1].number;
        if (text_same(group->text, "$INSUNITS") && number >= 0 && number < 100)
            reader->document.units = (int)number;
        if (text_same(group->text, "$ACADVER") && strlen(group[1].text) == strlen("AC1009"))
            reader->document.version = (int)strtol(group[1].text + strlen("AC"), NULL, 10);
        if (text_same(group->text, "$DWGCODEPAGE"))
            reader->code_page = group[1].text;
        if (text_same(group->text, "$HANDSEED") && group[1].code == DXF_HANDLE)
            reader->handle_seed = group + 1;
    }
}

/* False with no memory. */
static bool read_definition(struct reader *reader, const struct group *record) {
    if (record_is(record, "LAYER"))
        return read_layer(reader, record);
    if (record_is(record, "TABLE") && text_same(record_text(record, DXF_NAME, ""), "LAYER"))
        reader->layer_table = record;
    if (record_is(record, "BLOCK_RECORD") &&
        text_same(record_text(record, DXF_NAME, ""), "*Model_Space"))
        reader->document.owner = handle_of(record_text(record, DXF_HANDLE, ""));
    if (!record_is(record, "BLOCK"))
        return true;
    int count = reader->block_names.count;
    int block = lexicon_intern(&reader->block_names, &reader->dxf.scratch,
                               decoded(reader, record_text(record, DXF_NAME, "0")).text);
    if (block < 0 || !RESERVE(&reader->dxf.scratch, reader->blocks, count + 1))
        return false;
    if (block == count)
        reader->blocks[block].record = record;
    return true;
}

static bool read_sections(struct reader *reader) {
    struct dxf *dxf = &reader->dxf;
    const struct group *record = dxf->groups;
    const char *section = NULL;
    if (text_same(record_text(record, DXF_NAME, ""), "HEADER"))
        read_header(reader, record);
    begin_names(reader);
    for (; !record_is(record, "EOF"); record = record_after(record)) {
        if (record_is(record, "SECTION")) {
            section = record_text(record, DXF_NAME, "");
            reader->objects = text_same(section, "OBJECTS") ? record : reader->objects;
            if (text_same(section, "ENTITIES") && reader->entities)
                return dxf_fail(dxf, record, "there is a second ENTITIES section");
            reader->entities = text_same(section, "ENTITIES") ? record : reader->entities;
        } else if (record_is(record, "ENDSEC")) {
            section = NULL;
        } else if (!read_definition(reader, record)) {
            return fail_memory(dxf->scanner->error);
        }
    }
    return !section || dxf_fail(dxf, record - 1, "the file ends inside the section %.40s", section);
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

static bool has_wanted_layers(const struct reader *reader) {
    const struct input *input = &reader->dxf.scanner->source.input;
    for (int i = 0; i < reader->wanted.count; i++) {
        if (lexicon_find(&reader->layer_names, reader->wanted.words[i]) != NOT_FOUND)
            continue;
        struct listing known = {0};
        for (int layer = 0; layer < reader->layer_names.count; layer++)
            listing_add(&known, "%s", reader->layer_names.words[layer]);
        return fail(input->error, PCBNB_ERROR_ARGUMENT, "%s has no layer \"%s\"; its layers are %s",
                    input->name, reader->wanted.words[i], known.text);
    }
    return true;
}

static bool read_pieces(struct reader *reader, char *text) {
    struct dxf *dxf = &reader->dxf;
    struct frame sheet = frame_at((struct point){0});
    if (!dxf_split(dxf, text) || !list_wanted_layers(reader) || !read_sections(reader) ||
        !index_handles(reader))
        return fail_memory(dxf->scanner->error);
    if (reader->entities)
        place_entities(reader, reader->entities, &sheet, NULL);
    if (!dxf_is_sound(dxf) || !has_wanted_layers(reader) || !check_paper_space(reader))
        return false;
    tell_remarks(reader);
    return dxf->pieces.count > 0 ||
           dxf_fail(dxf, reader->entities ? reader->entities : dxf->groups,
                    "there is nothing to cut%s", reader->options.layers ? " on those layers" : "");
}

/* A segment may be a polyline of its own, with two vertices and an end. A pierce point splits one.
 */
static bool read_drawing(struct reader *reader, const char *file) {
    const struct input *input = &reader->dxf.scanner->source.input;
    char *text;
    if (!ALLOCATE(&reader->dxf.scratch, text, strlen(file) + 1))
        return fail_memory(input->error);
    COPY(text, file, strlen(file));
    reader->file = file;
    if (!read_pieces(reader, text))
        return false;
    struct drawing_input given = {
        input->name,      reader->entities->line, input->reading.is_literal,
        &reader->options, input->limits,          input->notices,
        input->error};
    if (!drawing_make_problem(&given, &reader->dxf.pieces, reader->problem))
        return false;
    struct drawing *drawing = reader->problem->drawing;
    if (!make_document(reader, 4 * (uint64_t)drawing->contours.node_count))
        return fail_memory(input->error);
    drawing->document = reader->document;
    return true;
}

bool read_dxf(struct scanner *scanner, problem_t *problem, char *text) {
    const struct input *input = &scanner->source.input;
    const char *line_end = text + strcspn(text, "\r\n");
    struct arena arena = {.budget = input->limits->budget};
    struct reader reader = {.dxf = {.scanner = scanner, .scratch = arena, .entity = arena},
                            .problem = problem,
                            .document = {.units = NONE,
                                         .line_end = *line_end != '\r' ? "\n"
                                                     : line_end[strspn(line_end, "\r")] == '\n'
                                                         ? "\r\n"
                                                         : "\r"}};
    reader.dxf.pieces.arena = &reader.dxf.scratch;
    if (input->drawing_options)
        reader.options = *input->drawing_options;
    bool is_read = read_drawing(&reader, text);
    converter_close(&reader.converter);
    arena_release(&reader.dxf.scratch);
    arena_release(&reader.dxf.entity);
    arena_free(&problem->arena, text);
    return is_read;
}
