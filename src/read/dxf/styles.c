/* Reads layers and line types, and finds the layer, colour and line type of each entity. */
#include "base/text.h"
#include "read/dxf/reader.h"

enum { BY_BLOCK = -2, DASH = 49, FROZEN_FLAG = 1 };
enum { WEIGHT_BY_LAYER = -1, WEIGHT_BY_BLOCK = -2, DEFAULT_WEIGHT = -3 };

#define LONGEST_DASH 1e9

/* Its number, or NONE with no memory. One that no table defines is solid. */
static int meet_line_type(struct reader *reader, const char *name) {
    struct appearance *appearance = &reader->appearance;
    int type = lexicon_intern(&reader->line_type_names, &reader->dxf.scratch, name);
    appearance->line_type_count = reader->line_type_names.count;
    return type >= 0 && RESERVE(&reader->problem->arena, appearance->line_types, type + 1) &&
                   RESERVE(&reader->dxf.scratch, reader->is_line_type_cut, type + 1)
               ? type
               : NONE;
}

/* Its number, or NONE with no memory. */
static int meet_layer(struct reader *reader, const char *name) {
    struct appearance *appearance = &reader->appearance;
    int layer = lexicon_intern(&reader->layer_names, &reader->dxf.scratch, name);
    if (layer < appearance->layer_count)
        return layer;
    if (!RESERVE(&reader->problem->arena, appearance->layers, layer + 1) ||
        !RESERVE(&reader->dxf.scratch, reader->layers, layer + 1))
        return NONE;
    appearance->layers[appearance->layer_count++] = (struct layer){.colour = WHITE};
    reader->layers[layer] = (struct layer_use){
        .colour = WHITE,
        .is_wanted = !reader->options.layers ||
                     lexicon_find(&reader->wanted, decoded(reader, name).text) != NOT_FOUND};
    return layer;
}

bool begin_styles(struct reader *reader) {
    return meet_line_type(reader, "CONTINUOUS") == CONTINUOUS;
}

/* An index, a true colour, BY_LAYER or BY_BLOCK. */
static int colour_of(const struct group *record) {
    double index = fabs(record_setting(record, DXF_COLOUR, COLOUR_INDEXES)),
           rgb = record_setting(record, DXF_TRUE_COLOUR, NAN);
    if (!isnan(rgb))
        return TRUE_COLOUR + (int)((int64_t)rgb & (TRUE_COLOUR - 1));
    return index < 1 ? BY_BLOCK : index < COLOUR_INDEXES ? (int)index : BY_LAYER;
}

/* Sets it to a number, BY_LAYER or BY_BLOCK. False with no memory. */
static bool find_line_type(struct reader *reader, const char *name, int *type) {
    *type = text_same(name, "BYBLOCK") ? BY_BLOCK : BY_LAYER;
    return *type == BY_BLOCK || text_same(name, "BYLAYER") ||
           (*type = meet_line_type(reader, name)) >= 0;
}

bool read_layer(struct reader *reader, const struct group *record) {
    int number = meet_layer(reader, record_text(record, DXF_NAME, "0")), colour = colour_of(record),
        type;
    if (number < 0 || !find_line_type(reader, record_text(record, DXF_LINE_TYPE, "BYLAYER"), &type))
        return false;
    reader->layers[number].colour = colour > 0 ? colour : WHITE;
    reader->layers[number].has_line_weight =
        record_setting(record, DXF_LINE_WEIGHT, DEFAULT_WEIGHT) >= 0;
    reader->appearance.layers[number] =
        (struct layer){.colour = colour_index(reader->layers[number].colour),
                       .line_type = type >= 0 ? type : CONTINUOUS,
                       .is_off = record_setting(record, DXF_COLOUR, 0) < 0,
                       .is_frozen = (int64_t)record_setting(record, DXF_FLAGS, 0) & FROZEN_FLAG};
    return true;
}

bool read_line_type(struct reader *reader, const struct group *record) {
    int number;
    if (!find_line_type(reader, record_text(record, DXF_NAME, "BYLAYER"), &number))
        return false;
    if (number <= CONTINUOUS)
        return true;
    struct line_type *type = &reader->appearance.line_types[number];
    type->dash_count = 0;
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++)
        if (group->code == DASH && fabs(group->number) <= LONGEST_DASH &&
            type->dash_count < MOST_DASHES)
            type->dashes[type->dash_count++] = group->number;
    return true;
}

/* What BYBLOCK means: the INSERT's own colour and line type, or else those of the INSERT's layer.
 */
static struct look look_by_block(const struct reader *reader, const struct look *insert,
                                 int layer) {
    if (!insert)
        return (struct look){.colour = WHITE, .line_type = CONTINUOUS};
    struct look look = *insert;
    if (look.colour == BY_LAYER && layer != insert->layer)
        look.colour = reader->layers[insert->layer].colour;
    if (look.line_type == BY_LAYER && layer != insert->layer)
        look.line_type = reader->appearance.layers[insert->layer].line_type;
    return look;
}

/* Inside a block, layer 0 stands for that of the INSERT. A frozen layer hides all of an INSERT on
 * it, and one that is off only what is on that layer. */
bool find_look(struct reader *reader, const struct group *record, const struct look *inherited,
               struct look *look) {
    const char *name = record_text(record, DXF_LAYER, "0");
    look->layer = inherited && strcmp(name, "0") == 0 ? inherited->layer : meet_layer(reader, name);
    look->colour = colour_of(record);
    if (look->layer < 0 ||
        !find_line_type(reader, record_text(record, DXF_LINE_TYPE, "BYLAYER"), &look->line_type))
        return false;
    struct look by_block = look_by_block(reader, inherited, look->layer);
    look->colour = look->colour == BY_BLOCK ? by_block.colour : look->colour;
    look->line_type = look->line_type == BY_BLOCK ? by_block.line_type : look->line_type;
    double weight = record_setting(record, DXF_LINE_WEIGHT, WEIGHT_BY_LAYER);
    look->has_line_weight = weight == WEIGHT_BY_LAYER ? reader->layers[look->layer].has_line_weight
                            : weight == WEIGHT_BY_BLOCK ? by_block.has_line_weight
                                                        : weight >= 0;
    look->frozen_layer = inherited ? inherited->frozen_layer : NONE;
    if (reader->appearance.layers[look->layer].is_frozen)
        look->frozen_layer = look->layer;
    return true;
}

bool use_look(struct reader *reader, const struct look *look) {
    struct appearance *appearance = &reader->appearance;
    struct layer_use *layer = &reader->layers[look->layer];
    int index =
        colour_use(&reader->colours, look->colour == BY_LAYER ? layer->colour : look->colour);
    struct style style = {look->layer, look->colour == BY_LAYER ? BY_LAYER : index,
                          look->line_type};
    layer->is_cut = true;
    layer->hides_cuts |= appearance->layers[look->layer].is_off;
    if (look->frozen_layer != NONE)
        reader->layers[look->frozen_layer].hides_cuts = true;
    reader->is_line_type_cut[style_resolved(appearance, style).line_type] = true;
    int count = appearance->style_count;
    if (count > 0 && styles_are_equal(appearance->styles[count - 1], style))
        return true;
    if (!RESERVE(&reader->problem->arena, appearance->styles, count + 1))
        return false;
    reader->dxf.pieces.style = appearance->style_count++;
    appearance->styles[count] = style;
    return true;
}
