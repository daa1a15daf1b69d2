/* Copies the user's file, without what is cut or left out. Records point to each other by handles,
 * and a CAD program refuses a file in which one leads nowhere. */
#include "base/random.h"
#include "io/dxf/dxf.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { IS_ASSOCIATIVE = 71, SOURCE_COUNT = 97, MEMBER = 340, DIMSTYLE_HANDLE = 105 };
enum { MOST_DIGITS = 15, DEEPEST_OWNER = 32 };

uint64_t handle_of(const char *text) {
    size_t length = strspn(text, DIGITS "ABCDEFabcdef");
    return text[length] || length > MOST_DIGITS ? 0 : strtoull(text, NULL, 16);
}

static struct handle *slot_of(const struct handles *handles, uint64_t value) {
    size_t at = hash_mix(value) & handles->mask;
    while (handles->slots[at].value && handles->slots[at].value != value)
        at = (at + 1) & handles->mask;
    return &handles->slots[at];
}

static bool is_handle(const struct group *group) {
    return group->code == DXF_HANDLE || group->code == DIMSTYLE_HANDLE;
}

/* Only a record's first is its own. The header's seed and a table of draw order have others. */
bool index_handles(struct dxf *dxf) {
    const struct group *groups = dxf->groups, *end = groups + dxf->group_count, *record = NULL;
    struct handles *handles = &dxf->handles;
    size_t count = 0;
    for (const struct group *group = groups; group < end; group++)
        count += is_handle(group);
    while (handles->mask < 2 * count)
        handles->mask = 2 * handles->mask + 1;
    if (!ALLOCATE(&dxf->scratch, handles->slots, handles->mask + 1))
        return false;
    for (const struct group *group = groups; group < end; group++) {
        uint64_t value = is_handle(group) ? handle_of(group->text) : 0;
        record = group->code == DXF_TYPE ? group : record;
        handles->largest = value > handles->largest ? value : handles->largest;
        if (value && record && group != dxf->handle_seed) {
            struct handle *slot = slot_of(handles, value);
            *slot = (struct handle){value, slot->value ? NULL : record};
            record = NULL;
        }
    }
    return true;
}

const struct group *follow_handle(const struct dxf *dxf, const struct group *pointer) {
    return pointer ? slot_of(&dxf->handles, handle_of(pointer->text))->record : NULL;
}

static bool leads_nowhere(const struct dxf *dxf, const struct group *group) {
    bool is_pointer = (group->code >= DXF_OWNER && group->code < 370) || group->code == 480 ||
                      group->code == 481 || group->code == 1005;
    const struct group *target = is_pointer ? follow_handle(dxf, group) : NULL;
    return target && target->fate == IS_DROPPED;
}

/* Reactors have the owner's code too, between braces. */
static const struct group *owner_of(const struct group *record) {
    bool is_in_braces = false;
    for (record++; record->code != DXF_TYPE; record++)
        if (record->code == DXF_BRACE)
            is_in_braces = *record->text == '{';
        else if (record->code == DXF_OWNER && !is_in_braces)
            return record;
    return NULL;
}

static bool has_lost_all_members(const struct dxf *dxf, const struct group *record) {
    int members = 0, lost = 0;
    for (record++; record->code != DXF_TYPE; record++) {
        members += record->code == MEMBER;
        lost += record->code == MEMBER && leads_nowhere(dxf, record);
    }
    return lost > 0 && lost == members;
}

/* Returns whether it has dropped any. */
static bool drop_orphans(const struct dxf *dxf) {
    bool has_dropped = false;
    for (const struct group *record = record_after(dxf->objects); !ends_entities(record);
         record = record_after(record)) {
        const struct group *owner = owner_of(record);
        if (record->fate != IS_DROPPED &&
            ((owner && leads_nowhere(dxf, owner)) ||
             (record_is(record, "GROUP") && has_lost_all_members(dxf, record)))) {
            dxf_drop(dxf, record, record_after(record));
            has_dropped = true;
        }
    }
    return has_dropped;
}

/* A hatch has its own copy of its boundary, so it only stops following the entities. */
static void detach_hatch(const struct dxf *dxf, const struct group *record) {
    const struct group *flag = record_find(record, IS_ASSOCIATIVE);
    if (flag)
        dxf_change(dxf, flag, "0");
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++) {
        if (group->code != SOURCE_COUNT || group[1].code != DXF_OWNER)
            continue;
        dxf_change(dxf, group, "0");
        for (; group[1].code == DXF_OWNER; group++)
            dxf_drop(dxf, group + 1, group + 2);
    }
}

/* An item of a list goes, and any other pointer becomes null. */
static void mend_record(const struct dxf *dxf, const struct group *record) {
    bool is_list = false;
    for (const struct group *group = record + 1; group->code != DXF_TYPE; group++) {
        is_list = group->code == DXF_BRACE ? *group->text == '{' : is_list;
        if (group->fate == IS_DROPPED || !leads_nowhere(dxf, group))
            continue;
        if (is_list || record_is(record, "GROUP") || record_is(record, "IDBUFFER"))
            dxf_drop(dxf, group, group + 1);
        else if (record_is(record, "SORTENTSTABLE"))
            dxf_drop(dxf, group, group + 1 + (group[1].code == DXF_HANDLE));
        else if (strstr(record->text, "DICTIONARY") && group[-1].code == DXF_ENTRY_NAME)
            dxf_drop(dxf, group - 1, group + 1);
        else if (record_is(record, "HATCH") && group->code == DXF_OWNER)
            detach_hatch(dxf, record);
        else
            dxf_change(dxf, group, "0");
    }
}

/* Drops the objects that dropped records own, and the pointers to either. */
static void mend_handles(struct dxf *dxf) {
    for (int depth = 0; dxf->objects && depth < DEEPEST_OWNER && drop_orphans(dxf);)
        depth++;
    const struct group *record = dxf->groups;
    for (; record < dxf->groups + dxf->group_count - 1; record = record_after(record))
        if (record->fate != IS_DROPPED)
            mend_record(dxf, record);
}

/* Returns where the entities end. */
static const struct group *drop_unshown(const struct dxf *dxf, const struct group *opening) {
    const struct group *record = record_after(opening);
    for (const struct group *next; !ends_entities(record); record = next) {
        next = entity_after(record);
        if (record->fate != IS_SHOWN)
            dxf_drop(dxf, record, next);
    }
    return record;
}

static void change_number(struct dxf *dxf, const struct group *record, int code, int64_t value) {
    const struct group *group = record_find(record, code);
    struct decimal *text;
    if (group && ALLOCATE(&dxf->scratch, text, 1)) {
        *text = decimal(value, 0);
        dxf_change(dxf, group, text->text);
    }
}

/* Turns on the hidden layers that are to be cut, since a cutting program would pass over them. */
static void show_wanted_layers(struct dxf *dxf) {
    for (int i = 0; i < dxf->layer_names.count; i++) {
        const struct group *record = dxf->layers[i].record;
        if (!record || !dxf->layers[i].is_wanted || !dxf->layers[i].hidden_as)
            continue;
        change_number(dxf, record, DXF_FLAGS, setting_flags(record) & ~DXF_FROZEN_FLAG);
        change_number(dxf, record, DXF_COLOUR,
                      (int64_t)fabs(record_setting(record, DXF_COLOUR, DXF_WHITE)));
        change_number(dxf, record, DXF_IS_PLOTTED, 1);
    }
}

/* A failure shows in the problem's arena. */
static void append(struct dxf *dxf, const char *bytes, size_t size) {
    struct document *document = &dxf->document;
    struct arena *arena = &dxf->problem->arena;
    if (!arena->failed && RESERVE(arena, document->text, document->size + size + 1)) {
        COPY(document->text + document->size, bytes, size);
        document->size += size;
    }
}

/* Nothing for a text that is NULL. */
static void append_group(struct dxf *dxf, int code, const char *text) {
    const char *line_end = dxf->document.line_end;
    char opening[16];
    if (!text)
        return;
    snprintf(opening, sizeof opening, "%3d%s", code, line_end);
    append(dxf, opening, strlen(opening));
    append(dxf, text, strlen(text));
    append(dxf, line_end, strlen(line_end));
}

/* Some readers need an entry for each layer that is cut. `last` is the table's last record. */
static void append_layer(struct dxf *dxf, const char *name, const struct group *last) {
    struct document *document = &dxf->document;
    char handle[24];
    snprintf(handle, sizeof handle, "%" PRIX64, document->first_handle);
    append_group(dxf, DXF_TYPE, "LAYER");
    append_group(dxf, DXF_HANDLE, document->first_handle ? handle : NULL);
    if (document->version >= DXF_R13) {
        append_group(dxf, DXF_OWNER, record_text(dxf->layer_table, DXF_HANDLE, NULL));
        append_group(dxf, DXF_SUBCLASS, "AcDbSymbolTableRecord");
        append_group(dxf, DXF_SUBCLASS, "AcDbLayerTableRecord");
    }
    append_group(dxf, DXF_NAME, name);
    append_group(dxf, DXF_FLAGS, "0");
    append_group(dxf, DXF_COLOUR, "7");
    append_group(dxf, DXF_LINE_TYPE, "CONTINUOUS");
    append_group(dxf, DXF_PLOT_STYLE, record_text(last, DXF_PLOT_STYLE, NULL));
    document->first_handle += document->first_handle > 0;
}

/* The file may lack its last group, or the end of that line. */
static void copy_groups(struct dxf *dxf, const struct group *cuts_before) {
    const struct group *group = dxf->groups, *last = group + dxf->group_count - 1;
    const struct group *last_layer = dxf->layer_table, *layers_end = NULL;
    while (last_layer && record_is(layers_end = record_after(last_layer), "LAYER"))
        last_layer = layers_end;
    append(dxf, dxf->file, group->start);
    for (; group < last; group++) {
        for (int i = 0; group == layers_end && i < dxf->layer_names.count; i++)
            if (!dxf->layers[i].record && dxf->layers[i].is_cut)
                append_layer(dxf, dxf->layers[i].name, last_layer);
        if (group == cuts_before)
            dxf->document.cuts_at = dxf->document.size;
        if (group->fate == IS_CHANGED)
            append_group(dxf, group->code, group->text);
        else if (group->fate != IS_DROPPED)
            append(dxf, dxf->file + group->start, group[1].start - group->start);
    }
    append_group(dxf, DXF_TYPE, last->text);
}

bool make_document(struct dxf *dxf, uint64_t handles) {
    struct document *document = &dxf->document;
    char seed[24];
    const struct group *cuts_before = drop_unshown(dxf, dxf->entities);
    for (int i = 0; i < dxf->block_names.count; i++)
        if (dxf->blocks[i].is_shown)
            drop_unshown(dxf, dxf->blocks[i].record);
    mend_handles(dxf);
    if (dxf->handles.largest > 0 || document->version > DXF_R12)
        document->first_handle = dxf->handles.largest + 1;
    snprintf(seed, sizeof seed, "%" PRIX64,
             document->first_handle + handles + (uint64_t)dxf->layer_names.count);
    if (dxf->handle_seed && document->first_handle)
        dxf_change(dxf, dxf->handle_seed, seed);
    show_wanted_layers(dxf);
    copy_groups(dxf, cuts_before);
    return !dxf->scratch.failed && !dxf->problem->arena.failed;
}
