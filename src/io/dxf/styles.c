/* Reads layers, finds how each entity looks, and keeps that as the groups of its cut. */
#include "base/random.h"
#include "io/dxf/dxf.h"

#include <stdio.h>

enum {
    COLOUR_BY_LAYER = 256,
    WEIGHT_BY_LAYER = -1,
    WEIGHT_BY_BLOCK = -2,
    CLEAR_BY_BLOCK = 1 << 24
};

static const int codes[LOOK_GROUPS] = {
    [COLOUR] = DXF_COLOUR,       [TRUE_COLOUR] = DXF_TRUE_COLOUR, [COLOUR_NAME] = 430,
    [LINE_TYPE] = DXF_LINE_TYPE, [LINE_WEIGHT] = DXF_LINE_WEIGHT, [TRANSPARENCY] = DXF_TRANSPARENCY,
    [DASH_SCALE] = 48,           [PLOT_STYLE] = DXF_PLOT_STYLE,   [MATERIAL] = 347};

/* For a layer that does not say. */
static const struct group defaults[LOOK_GROUPS] = {
    [COLOUR] = {"7", DXF_WHITE, DXF_COLOUR, 0, 0, IS_KEPT},
    [LINE_TYPE] = {"CONTINUOUS", NAN, DXF_LINE_TYPE, 0, 0, IS_KEPT},
    [LINE_WEIGHT] = {"-3", -3, DXF_LINE_WEIGHT, 0, 0, IS_KEPT}};

/* Its number, or NONE with no memory. */
static int meet_layer(struct dxf *dxf, const char *raw) {
    struct name name = decoded(dxf, raw);
    int count = dxf->layer_names.count,
        layer = lexicon_intern(&dxf->layer_names, &dxf->scratch, name.text);
    if (layer < count)
        return layer;
    if (!RESERVE(&dxf->scratch, dxf->layers, layer + 1))
        return NONE;
    bool is_defpoints = text_same(name.text, "Defpoints");
    dxf->layers[layer] = (struct layer_use){
        .name = raw,
        .hidden_as = is_defpoints ? "not plotted" : NULL,
        .is_wanted = dxf->options.layers ? lexicon_find(&dxf->wanted, name.text) != NOT_FOUND
                                         : !is_defpoints};
    return layer;
}

bool read_layer(struct dxf *dxf, const struct group *record) {
    int number = meet_layer(dxf, record_text(record, DXF_NAME, "0"));
    if (number < 0)
        return false;
    struct layer_use *layer = &dxf->layers[number];
    const struct group *name = record_find(record, DXF_NAME);
    const char *spelt = name ? value_in_file(dxf->file, name) : layer->name;
    char *copy;
    if (!ALLOCATE(&dxf->scratch, copy, strcspn(spelt, "\r\n") + 1))
        return false;
    layer->name = COPY(copy, spelt, strcspn(spelt, "\r\n"));
    layer->record = record;
    layer->is_frozen = setting_flags(record) & DXF_FROZEN_FLAG;
    layer->hidden_as = layer->is_frozen                                 ? "frozen"
                       : record_setting(record, DXF_COLOUR, 0) < 0      ? "off"
                       : record_setting(record, DXF_IS_PLOTTED, 1) == 0 ? "not plotted"
                                                                        : layer->hidden_as;
    layer->is_wanted &= dxf->options.layers || !layer->hidden_as;
    return true;
}

/* A true colour wins over the index. */
static bool is_by_layer(const struct look *look, enum look_group which) {
    const struct group *group = look->groups[which <= COLOUR_NAME ? COLOUR : which];
    if (which <= COLOUR_NAME)
        return !look->groups[TRUE_COLOUR] && (!group || group->number == COLOUR_BY_LAYER);
    return !group || (which == LINE_TYPE && text_same(group->text, "BYLAYER")) ||
           (which == LINE_WEIGHT && group->number == WEIGHT_BY_LAYER);
}

static bool is_by_block(const struct look *look, enum look_group which) {
    const struct group *group = look->groups[which <= COLOUR_NAME ? COLOUR : which];
    return group &&
           (which <= COLOUR_NAME   ? group->number == 0 && !look->groups[TRUE_COLOUR]
            : which == LINE_TYPE   ? text_same(group->text, "BYBLOCK")
            : which == LINE_WEIGHT ? group->number == WEIGHT_BY_BLOCK
                                   : which == TRANSPARENCY && group->number == CLEAR_BY_BLOCK);
}

/* With its layer's in place of BYLAYER. */
static const struct group *seen_group(const struct dxf *dxf, const struct look *look,
                                      enum look_group which) {
    const struct group *record = dxf->layers[look->layer].record;
    if (which > LINE_WEIGHT || !is_by_layer(look, which))
        return look->groups[which];
    const struct group *group = record ? record_find(record, codes[which]) : NULL;
    return group ? group : defaults[which].text ? &defaults[which] : NULL;
}

/* Inside a block, layer 0 stands for that of the INSERT. A frozen layer hides all of an INSERT on
 * it, and one that is off only what is on that layer. */
bool find_look(struct dxf *dxf, const struct group *record, const struct look *inherited,
               struct look *look) {
    const char *name = record_text(record, DXF_LAYER, "0");
    struct look own = {.layer = inherited && strcmp(name, "0") == 0 ? inherited->layer
                                                                    : meet_layer(dxf, name),
                       .frozen_layer = inherited ? inherited->frozen_layer : NONE};
    if (own.layer < 0)
        return false;
    if (dxf->layers[own.layer].is_frozen && !dxf->layers[own.layer].is_wanted)
        own.frozen_layer = own.layer;
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++)
        for (enum look_group which = 0; which < LOOK_GROUPS; which++)
            if (group->code == codes[which] && *group->text && !own.groups[which])
                own.groups[which] = group;
    *look = own;
    for (enum look_group which = 0; which < LOOK_GROUPS && inherited; which++)
        if (is_by_block(&own, which))
            look->groups[which] = own.layer == inherited->layer ? inherited->groups[which]
                                                                : seen_group(dxf, inherited, which);
    return true;
}

static uint64_t with_number(uint64_t hash, double number) {
    uint64_t bits;
    number += 0.0; /* so that -0 is 0 */
    memcpy(&bits, &number, sizeof bits);
    return hash_mix(hash ^ bits) + GOLDEN_RATIO_64;
}

/* A layer that is off has a negative colour. */
static uint64_t hash_of_look(const struct dxf *dxf, const struct look *look,
                             const struct style *style) {
    uint64_t hash = with_number(
        with_number(with_number(hash_mix((uint64_t)look->layer), style->width), style->elevation),
        style->thickness);
    for (enum look_group which = 0; which < LOOK_GROUPS; which++) {
        const struct group *group = seen_group(dxf, look, which);
        if (!group || isnan(group->number))
            hash = hash_mix(hash ^ (group ? text_hash(group->text) : 0)) + GOLDEN_RATIO_64;
        else if (which == DASH_SCALE && group->number == 1)
            hash = hash_mix(hash) + GOLDEN_RATIO_64;
        else
            hash = with_number(hash, which == COLOUR ? fabs(group->number) : group->number);
    }
    return hash;
}

/* A failure shows in the problem's arena. */
static void add_group(struct dxf *dxf, struct style *style, int code, const char *text) {
    struct document *document = &dxf->document;
    size_t at = style->start + style->size, room = strlen(text) + sizeof "1071\r\r\n\r\r\n";
    if (RESERVE(&dxf->problem->arena, document->style_text, at + room))
        style->size += (size_t)snprintf(document->style_text + at, room, "%3d%s%s%s", code,
                                        document->line_end, text, document->line_end);
}

static bool add_style(struct dxf *dxf, const struct look *look, struct style style) {
    struct document *document = &dxf->document;
    style.start = dxf->style_text_size;
    dxf->layers[look->layer].is_cut = true;
    add_group(dxf, &style, DXF_LAYER, dxf->layers[look->layer].name);
    style.layer_size = style.size;
    for (enum look_group which = 0; which < LOOK_GROUPS; which++) {
        const struct group *group = look->groups[which];
        if (group)
            add_group(dxf, &style, group->code,
                      group->text + (which == COLOUR && *group->text == '-'));
    }
    if (dxf->problem->arena.failed ||
        !RESERVE(&dxf->problem->arena, document->styles, document->style_count + 1))
        return false;
    dxf->style_text_size += style.size;
    document->styles[document->style_count++] = style;
    return true;
}

static bool is_spelt_alike(const struct look *a, const struct look *b) {
    for (enum look_group which = 0; which < LOOK_GROUPS; which++)
        if (a->groups[which] != b->groups[which] &&
            (!a->groups[which] || !b->groups[which] ||
             strcmp(a->groups[which]->text, b->groups[which]->text) != 0))
            return false;
    return a->layer == b->layer;
}

/* Most pieces have the style of the one before. */
bool give_style(struct dxf *dxf, const struct path *piece, const struct look *look,
                struct style style) {
    struct document *document = &dxf->document;
    const struct style *last =
        document->style_count > 0 ? &document->styles[document->style_count - 1] : NULL;
    if (!last || !is_spelt_alike(look, &dxf->last_look) || last->width != style.width ||
        last->elevation != style.elevation || last->thickness != style.thickness) {
        style.look = hash_of_look(dxf, look, &style);
        dxf->last_look = *look;
        if (!add_style(dxf, look, style))
            return false;
    }
    for (int i = 0; i <= piece->segments; i++)
        dxf->pieces.nodes[piece->first + i].style = document->style_count - 1;
    return true;
}
