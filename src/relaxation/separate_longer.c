/* Makes cuts with more subpaths from those in the LP. The subpaths of a tight cut use up its arcs,
 * so any other stretch of the route must do without them. Where it cannot, it is one more subpath.
 */
#include "relaxation/separator.h"

enum { ATTEMPTS = 24, MOST_DROPS = 2 }; /* an attempt is a flow for one more subpath */

static mark_t subpaths_below(int subpath) {
    return (mark_t)((tail_mark(subpath) - 1) * (1 + head_mark(0)));
}

static void remove_subpath(struct draft *cut, const struct form *form, int subpath) {
    mark_t below = subpaths_below(subpath),
           above = (mark_t) ~(below | tail_mark(subpath) | head_mark(subpath));
    for (int i = 0; i < form->n + form->cluster_count; i++)
        cut->marks[i] = (mark_t)((cut->marks[i] & below) | (cut->marks[i] & above) >> 1);
    cut->subpaths--;
}

static void insert_subpath(struct draft *cut, const struct form *form, int subpath,
                           const struct draft *single) {
    mark_t below = subpaths_below(subpath);
    for (int i = 0; i < form->n + form->cluster_count; i++)
        cut->marks[i] = (mark_t)((cut->marks[i] & below) | (cut->marks[i] & ~below) << 1 |
                                 single->marks[i] << subpath);
    cut->subpaths++;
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

/* Draws the ends of a subpath that lies between the base's subpaths `place` - 1 and `place`. */
static bool draw_subpath(struct separator *separator, int place, int ends[2]) {
    const struct form *form = separator->form;
    const struct draft *base = separator->base;
    word_t *own = separator->room[0], *other = separator->room[1];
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
static double find_residue(struct separator *separator, const struct support *whole) {
    struct support *residue = &separator->residue;
    double violation = separator->base->subpaths;
    residue->y = whole->y;
    residue->attachments = whole->attachments;
    residue->count = 0;
    for (int k = 0; k < whole->count; k++) {
        if (mark_coefficient(CUT_PRECEDENCE, separator->base->marks[whole->arcs[k].tail],
                             separator->base->marks[whole->arcs[k].head]))
            violation -= whole->arcs[k].x;
        else
            residue->arcs[residue->count++] = whole->arcs[k];
    }
    return violation;
}

/* Adds the best of a few subpaths to the base. Returns what that adds to its violation, or 0. */
static double add_subpath(struct separator *separator, bool splits_clusters) {
    int best_place = NONE;
    bool has_network = false;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        int place = random_below(&separator->random, separator->base->subpaths + 1), ends[2];
        if (!draw_subpath(separator, place, ends))
            continue;
        if (!has_network && !(has_network = separator_build_network(separator, splits_clusters)))
            break;
        double before = separator->draft_violation;
        evaluate_flow(separator, ends[0], ends[1]);
        best_place = separator->draft_violation > before ? place : best_place;
    }
    if (best_place == NONE)
        return 0;
    insert_subpath(separator->base, separator->form, best_place, separator->draft);
    double gain = separator->draft_violation;
    separator->draft_violation = LEAST_VIOLATION;
    return gain;
}

/* It may first drop a subpath, to find a better one or two in its place. */
void separate_longer(struct separator *separator, const struct cut *tight, bool splits_clusters) {
    const struct support *whole = separator->support;
    struct draft *base = separator->base;
    if (tight->kind != CUT_PRECEDENCE ||
        !RESERVE(&separator->arena, separator->residue.arcs, whole->count))
        return;
    cut_expand(tight, separator->form, base);
    for (int drops = MOST_DROPS; drops > 0; drops--)
        if (base->subpaths > 1 && random_below(&separator->random, 2))
            remove_subpath(base, separator->form, random_below(&separator->random, base->subpaths));
    double violation, gain;
    separator->support = &separator->residue;
    do {
        violation = find_residue(separator, whole);
        gain = base->subpaths < MOST_SUBPATHS ? add_subpath(separator, splits_clusters) : 0;
    } while (gain > 0);
    separator->support = whole;
    if (violation > LEAST_VIOLATION) {
        memcpy(separator->draft, base, draft_size(separator->form));
        separator->draft_violation = violation;
        separator_keep(separator);
    }
}
