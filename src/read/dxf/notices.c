/* Tells what is left out of a drawing, and what is cut otherwise than it is drawn. */
#include "read/dxf/reader.h"

#include <stdarg.h>
#include <stdio.h>

enum { PATH_OF_REFERENCE = 1 };

void listing_add(struct listing *listing, const char *format, ...) {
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

void listing_tell(const struct reader *reader, const char *opening, const struct listing *listing) {
    const struct input *input = &reader->dxf.scanner->source.input;
    char more[32] = "";
    if (listing->unlisted > 0)
        snprintf(more, sizeof more, " and %d more", listing->unlisted);
    if (listing->text[0])
        notify(input->notices, "%s: %s: %s%s", input->name, opening, listing->text, more);
}

static void tell_omissions(const struct reader *reader) {
    static const char *const kinds[OMISSIONS] = {
        [IS_TEXT] = "text",           [IS_DIMENSION] = "dimensions",
        [IS_HATCH] = "hatches",       [IS_ON_PAPER] = "in paper space",
        [IS_INVISIBLE] = "invisible", [HAS_NO_LENGTH] = "of no length",
        [IS_FRAME] = "spline frames", [IS_POINT] = "points without --points",
        [IS_OTHER] = "of other kinds"};
    const struct tally *tallies = reader->dxf.remarks;
    struct listing listing = {0};
    for (int i = 0; i < OMISSIONS; i++)
        if (tallies[i].count > 0)
            listing_add(&listing, "%s (%d)", kinds[i], tallies[i].count);
    if (tallies[IS_OTHER].count > 0)
        listing_add(&listing, "such as the %.40s at line %d", tallies[IS_OTHER].first->text,
                    tallies[IS_OTHER].first->line);
    listing_tell(reader, "not cut", &listing);
}

static void tell_changed_shapes(const struct reader *reader) {
    static const char *const openings[REMARKS] = {
        [IS_TILTED] = "warning: not parallel to the XY plane, and cut as seen from above",
        [IS_RAISED] = "above or below the XY plane, and cut in it",
        [HAS_WIDTH] = "drawn with a width, and cut along the middle",
        [HAS_LINE_WEIGHT] = "drawn with a line weight, which the ordered drawing cannot keep"};
    for (int i = OMISSIONS; i < REMARKS; i++) {
        struct tally tally = reader->dxf.remarks[i];
        struct listing listing = {0};
        if (tally.count > 0)
            listing_add(&listing, "the %s at line %d", tally.first->text, tally.first->line);
        listing.unlisted = tally.count - 1;
        listing_tell(reader, openings[i], &listing);
    }
}

static void tell_layers(const struct reader *reader) {
    struct listing left_out = {0}, hidden = {0};
    for (int i = 0; i < reader->appearance.layer_count; i++) {
        const char *name = reader->layer_names.words[i];
        if (reader->layers[i].is_left_out)
            listing_add(&left_out, "\"%s\"", decoded(reader, name).text);
        if (reader->layers[i].hides_cuts)
            listing_add(&hidden, "\"%s\" (%s)", decoded(reader, name).text,
                        reader->appearance.layers[i].is_frozen ? "frozen" : "off");
    }
    listing_tell(reader, "not cut, since --layers leaves them out", &left_out);
    listing_tell(reader, "warning: hidden layers are cut too, unless --layers leaves them out",
                 &hidden);
}

static void tell_references(const struct reader *reader) {
    struct listing listing = {0};
    for (int i = 0; i < reader->block_names.count; i++)
        if (reader->blocks[i].is_missing)
            listing_add(
                &listing, "\"%s\" (%s)", decoded(reader, reader->block_names.words[i]).text,
                decoded(reader, record_text(reader->blocks[i].record, PATH_OF_REFERENCE, "no path"))
                    .text);
    listing_tell(reader,
                 "warning: external references are not cut until they are bound into the drawing",
                 &listing);
}

static struct short_name colour_name(int colour) {
    struct short_name name;
    snprintf(name.text, sizeof name.text, colour < TRUE_COLOUR ? "%d" : "#%06X",
             colour % TRUE_COLOUR);
    return name;
}

static void tell_colours(const struct reader *reader) {
    const struct colour_uses *uses = &reader->colours;
    struct listing changed = {0}, merged = {0};
    for (int index = 1; index < COLOUR_INDEXES; index++) {
        if (uses->other[index])
            listing_add(&merged, "%s and %s become %d", colour_name(uses->first[index]).text,
                        colour_name(uses->other[index]).text, index);
        else if (!colour_is_exact(uses->first[index]))
            listing_add(&changed, "%s becomes %d", colour_name(uses->first[index]).text, index);
    }
    listing_tell(reader, "the ordered drawing has the nearest index colours", &changed);
    listing_tell(reader,
                 "warning: the ordered drawing cannot tell these colours apart, so give them index "
                 "colours or layers of their own",
                 &merged);
}

void tell_remarks(const struct reader *reader) {
    tell_omissions(reader);
    tell_layers(reader);
    tell_references(reader);
    tell_changed_shapes(reader);
    tell_colours(reader);
}
