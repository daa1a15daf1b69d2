/* Works out the lanes of patterns, and which of them each slot may use. */
#include "bound/flow/patterns.h"

static word_t members_in(const struct pattern *pattern, const word_t *slots) {
    word_t members = 0;
    for (int m = 0; m < pattern->size; m++)
        members |= (word_t)bits_has(slots, pattern->slots[m]) << m;
    return members;
}

/* `lanes` if it is no ideal. */
static int lane_of(const struct pattern *pattern, word_t ideal) {
    int lane = 0;
    while (lane < pattern->lanes && pattern->ideals[lane] != ideal)
        lane++;
    return lane;
}

bool pattern_list_ideals(struct pattern *pattern, const struct form *form, int width) {
    word_t before[MOST_LANES];
    for (int m = 0; m < pattern->size; m++)
        before[m] = members_in(pattern, form_before(form, pattern->slots[m]));
    pattern->ideals[0] = 0;
    pattern->lanes = 1;
    for (int lane = 0; lane < pattern->lanes; lane++) {
        for (int m = 0; m < pattern->size; m++) {
            word_t larger = pattern->ideals[lane] | bit(m);
            if (before[m] & ~larger || lane_of(pattern, larger) < pattern->lanes)
                continue;
            if (pattern->lanes == width)
                return false;
            pattern->ideals[pattern->lanes++] = larger;
        }
    }
    return true;
}

static void add_link(struct patterns *patterns, int slot, int p, int in, int out) {
    if (in != out && RESERVE(&patterns->arena, patterns->links, patterns->first_link[slot + 1] + 1))
        patterns->links[patterns->first_link[slot + 1]++] = (struct lane_link){
            lane_place(patterns->width, p, in), lane_place(patterns->width, p, out)};
}

static void place_slot(struct patterns *patterns, const struct form *form, int slot, int p) {
    const struct pattern *pattern = &patterns->list[p];
    word_t before = members_in(pattern, form_before(form, slot)),
           after = members_in(pattern, form_after(form, slot)), own = 0;
    for (int m = 0; m < pattern->size; m++)
        own |= (word_t)(pattern->slots[m] == slot) << m;
    for (int in = slot == 0 ? pattern->lanes - 1 : 0; in < pattern->lanes; in++) {
        word_t ideal = pattern->ideals[in];
        if (before & ~ideal || ideal & (after | own))
            continue;
        int out = slot == 0 ? 0 : own ? lane_of(pattern, ideal | own) : in;
        int64_t row = cell(slot, patterns->mask_stride, 0);
        patterns->as_head[row + mask_place(patterns->width, p, in)] |= 1U << in % MASK_LANES;
        patterns->as_tail[row + mask_place(patterns->width, p, out)] |= 1U << out % MASK_LANES;
        add_link(patterns, slot, p, in, out);
    }
}

struct patterns *patterns_create(const struct form *form, const struct pattern *list, int count,
                                 int width) {
    struct patterns *patterns = arena_owner(form->arena.budget, sizeof *patterns);
    if (!patterns)
        return NULL;
    struct arena *arena = &patterns->arena;
    patterns->count = whole_blocks(count + LANE_BLOCK - 1);
    patterns->width = width;
    patterns->mask_stride = mask_place(width, patterns->count, 0);
    ALLOCATE(arena, patterns->list, patterns->count);
    ALLOCATE(arena, patterns->as_tail, cell(form->slots, patterns->mask_stride, 0));
    ALLOCATE(arena, patterns->as_head, cell(form->slots, patterns->mask_stride, 0));
    ALLOCATE(arena, patterns->first_link, form->slots + 1);
    RESERVE(arena, patterns->links, cell(count, width, 1));
    for (int p = 0; p < patterns->count && !arena->failed; p++)
        patterns->list[p] = p < count ? list[p] : (struct pattern){.lanes = 1};
    for (int slot = 0; slot < form->slots && !arena->failed; slot++) {
        patterns->first_link[slot + 1] = patterns->first_link[slot];
        for (int p = 0; p < patterns->count; p++)
            place_slot(patterns, form, slot, p);
    }
    return arena_owner_checked(patterns);
}

static void archive_pattern(struct pattern *pattern, const struct form *form, int width,
                            struct archive *archive) {
    word_t seen[MOST_SLOT_WORDS] = {0};
    archive_int(archive, &pattern->size, 0, MOST_MEMBERS);
    for (int m = 0; m < pattern->size; m++) {
        archive_int(archive, &pattern->slots[m], 1, form->slots - 1);
        archive_expect(archive, !bits_has(seen, pattern->slots[m]));
        bits_add(seen, pattern->slots[m]);
    }
    int64_t lanes = archive_number(archive, pattern->lanes, 1, width);
    if (is_loading(archive))
        archive_expect(archive, !archive->is_damaged && pattern_list_ideals(pattern, form, width) &&
                                    pattern->lanes == lanes);
}

bool patterns_archive(const struct patterns **patterns, const struct form *form,
                      struct archive *archive) {
    struct arena arena = {.budget = form->arena.budget};
    const struct patterns *own = *patterns;
    int width = (int)archive_number(archive, own ? own->width : 0, 2, MOST_LANES),
        count = (int)archive_number(archive, own ? own->count : 0, 1, MOST_PATTERNS);
    struct pattern *list = own ? own->list : NULL;
    if (!archive_expect(archive,
                        !form->has_optional && (width == 16 || width == 32 || width == 64)) ||
        (!own && !ALLOCATE(&arena, list, count)))
        return false;
    for (int p = 0; p < count; p++)
        archive_pattern(&list[p], form, width, archive);
    if (!own && !archive->is_damaged)
        *patterns = patterns_create(form, list, count, width);
    arena_release(&arena);
    return *patterns;
}
