/* Makes cuts with more subpaths from those in the LP. The subpaths of a tight cut use up its arcs,
 * so any other stretch of the route must do without them. Where it cannot, it is one more subpath.
 */
#include "lp/cuts/round.h"

enum {
    ATTEMPTS = 24, /* each is a flow for one more subpath */
    MOST_DROPS = 2,
    ENOUGH_LENGTHENED = 60 /* in a round; they are dense */
};

struct lengthening {
    struct separator *separator;
    struct draft *base;     /* the cut that is being lengthened */
    struct support residue; /* without the arcs that it counts */
    word_t *room[2];
};

static struct lengthening *lengthening_of(struct separator *separator) {
    void **workspace = &separator->workspaces[family_index(&precedence_family)];
    struct arena *arena = &separator->arena;
    struct lengthening *made;
    if (!*workspace && ALLOCATE(arena, made, 1)) {
        made->separator = separator;
        made->base = arena_alloc(arena, 1, draft_size(separator->form));
        ALLOCATE(arena, made->room[0], separator->form->words);
        ALLOCATE(arena, made->room[1], separator->form->words);
        *workspace = arena->failed ? NULL : made;
    }
    return *workspace;
}

static mark_t subpaths_below(int subpath) {
    return (mark_t)((tail_mark(subpath) - 1) * (1 + head_mark(0)));
}

static void remove_subpath(struct draft *cut, const struct form *form, int subpath) {
    mark_t below = subpaths_below(subpath),
           above = (mark_t) ~(below | tail_mark(subpath) | head_mark(subpath));
    for (int i = 0; i < form->n + form->cluster_count; i++)
        cut->marks[i] = (mark_t)((cut->marks[i] & below) | (cut->marks[i] & above) >> 1);
    cut->floor = --cut->subpaths;
}

static void insert_subpath(struct draft *cut, const struct form *form, int subpath,
                           const struct draft *single) {
    mark_t below = subpaths_below(subpath);
    for (int i = 0; i < form->n + form->cluster_count; i++)
        cut->marks[i] = (mark_t)((cut->marks[i] & below) | (cut->marks[i] & ~below) << 1 |
                                 single->marks[i] << subpath);
    cut->floor = ++cut->subpaths;
}

/* The slots at or after a target of the subpath, or at or before a source. */
static void find_room(const struct form *form, const struct draft *cut, int subpath, bool is_after,
                      word_t *room) {
    bits_clear(room, form->words);
    for (int slot = 1; slot < form->slots; slot++) {
        if (cut->marks[form->n + form->cluster_of[slot]] &
            (is_after ? head_mark(subpath) : tail_mark(subpath))) {
            bits_add(room, slot);
            bits_unite(room, (is_after ? form_after : form_before)(form, slot), form->words);
        }
    }
}

/* Chooses at random the ends of a subpath that lies between the base's subpaths `place` - 1 and
 * `place`. */
static bool choose_subpath(struct lengthening *lengthening, int place, int ends[2]) {
    struct separator *separator = lengthening->separator;
    const struct form *form = separator->form;
    const struct draft *base = lengthening->base;
    word_t *own = lengthening->room[0], *other = lengthening->room[1];
    bool starts_at_source = place > 0, is_open_ended = place == 0 || place == base->subpaths;
    find_room(form, base, place - starts_at_source, starts_at_source, own);
    if (is_open_ended) {
        bits_copy(other, form->all, form->words);
    } else {
        find_room(form, base, place, false, other);
        for (int w = 0; w < form->words; w++)
            own[w] &= other[w];
    }
    separator->work += 5.0 * form->slots;
    if (!bits_any(own, form->words))
        return false;
    int near = ends[!starts_at_source] = separator_pick(separator, own);
    for (int w = 0; w < form->words; w++)
        other[w] &= (starts_at_source ? form_after : form_before)(form, near)[w];
    bool has_further = bits_any(other, form->words);
    bool takes_depot = is_open_ended && (!has_further || random_below(&separator->random, 2));
    ends[starts_at_source] = takes_depot || !has_further ? 0 : separator_pick(separator, other);
    return takes_depot || has_further;
}

/* Returns the base's violation. */
static double find_residue(struct lengthening *lengthening, const struct support *whole) {
    struct support *residue = &lengthening->residue;
    double violation = lengthening->base->subpaths;
    residue->y = whole->y;
    residue->attachments = whole->attachments;
    residue->count = 0;
    for (int k = 0; k < whole->count; k++) {
        if (mark_coefficient(&precedence_family, lengthening->base->marks[whole->arcs[k].tail],
                             lengthening->base->marks[whole->arcs[k].head]))
            violation -= whole->arcs[k].x;
        else
            residue->arcs[residue->count++] = whole->arcs[k];
    }
    return violation;
}

/* Adds the best of a few subpaths to the base. Returns what that adds to its violation, or 0. */
static double add_subpath(struct lengthening *lengthening, bool splits_clusters) {
    struct separator *separator = lengthening->separator;
    int best_place = NONE;
    bool has_network = false;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        int place = random_below(&separator->random, lengthening->base->subpaths + 1), ends[2];
        if (!choose_subpath(lengthening, place, ends))
            continue;
        if (!has_network && !(has_network = separator_build_network(separator, splits_clusters)))
            break;
        double before = separator->draft_violation;
        evaluate_flow(separator, ends[0], ends[1]);
        best_place = separator->draft_violation > before ? place : best_place;
    }
    if (best_place == NONE)
        return 0;
    insert_subpath(lengthening->base, separator->form, best_place, separator->draft);
    double gain = separator->draft_violation;
    separator->draft_violation = LEAST_VIOLATION;
    return gain;
}

/* It may first drop a subpath, to find a better one or two in its place. */
static void lengthen(struct lengthening *lengthening, const struct cut *tight,
                     bool splits_clusters) {
    struct separator *separator = lengthening->separator;
    const struct support *whole = separator->support;
    struct draft *base = lengthening->base;
    if (tight->family != &precedence_family ||
        !RESERVE(&separator->arena, lengthening->residue.arcs, whole->count))
        return;
    cut_expand(tight, separator->form, base);
    for (int drops = MOST_DROPS; drops > 0; drops--)
        if (base->subpaths > 1 && random_below(&separator->random, 2))
            remove_subpath(base, separator->form, random_below(&separator->random, base->subpaths));
    double violation, gain;
    separator->support = &lengthening->residue;
    do {
        violation = find_residue(lengthening, whole);
        gain = base->subpaths < MOST_SUBPATHS ? add_subpath(lengthening, splits_clusters) : 0;
    } while (gain > 0);
    separator->support = whole;
    if (violation > LEAST_VIOLATION) {
        memcpy(separator->draft, base, draft_size(separator->form));
        separator->draft_violation = violation;
        separator_keep(separator);
    }
}

void lengthen_tight_cuts(struct round *round, struct separator *separator) {
    struct lengthening *lengthening = lengthening_of(separator);
    int count = lengthening ? round->row_count : 0;
    int first = count ? random_below(&separator->random, count) : 0;
    for (int i = 0, tried = 0;
         i < count && tried < round->extensions && round->found < ENOUGH_LENGTHENED; i++) {
        const struct cut *tight = round->tight[(first + i) % count];
        int before = separator->found_count;
        if (!tight)
            continue;
        if (separator_takes_item(separator))
            lengthen(lengthening, tight, round->splits_clusters);
        round->found += separator->found_count - before;
        tried++;
    }
}
