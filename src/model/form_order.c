/* The order of the normal form, as sets of slots. */
#include "model/form_build.h"

static int problem_cluster(const struct form *form, int slot) {
    int vertex = form->original[form->first_vertex[slot]];
    return vertex == NONE ? NONE : form->problem->clusters.of[vertex];
}

static bool allocate_order(struct form *form, bool is_ordered) {
    form->order_stride = is_ordered ? form->words : 0;
    int64_t size = cell(form->slots, form->order_stride, form->words);
    return ALLOCATE(&form->arena, form->before, size) &&
           ALLOCATE(&form->arena, form->after, size) &&
           ALLOCATE(&form->arena, form->just_after, size);
}

/* Slots that follow a successor need no look, so a long chain takes a word for 64 of them. */
static void set_successors(struct form *form, const struct plan *plan, int a) {
    int cluster = problem_cluster(form, a), last = form->slots - 1;
    word_t *after = form->after + cell(a, form->words, 0);
    bool has_any = plan_has_successor(plan, cluster);
    for (int b = has_any ? a + 1 : int_max(a + 1, last); b <= last; b++) {
        if (after[b / WORD_BITS] == ~(word_t)0)
            b |= WORD_BITS - 1;
        bool is_ordered = plan_precedes(plan, cluster, problem_cluster(form, b));
        form->is_reversible &= !is_ordered;
        if (bits_has(after, b) || !(is_ordered || (form->problem->end != NONE && b == last)))
            continue;
        bits_add(form->just_after + cell(a, form->words, 0), b);
        bits_add(after, b);
        bits_unite(after, form_after(form, b), form->words);
    }
}

bool form_set_order(struct form *form, const struct plan *plan, struct limits *limits) {
    form->is_reversible = true;
    if (!allocate_order(form, plan->closure || form->problem->end != NONE))
        return false;
    for (int a = form->slots - 1; a > 0 && form_is_ordered(form) && !limits_reached(limits); a--)
        set_successors(form, plan, a);
    form->is_unordered = form->is_reversible;
    for (int a = 1; a < form->slots && form_is_ordered(form) && !limits_reached(limits); a++) {
        FOR_EACH_BIT (b, form_just_after(form, a), form->words) {
            bits_unite(form->before + cell(b, form->words, 0), form_before(form, a), form->words);
            bits_add(form->before + cell(b, form->words, 0), a);
        }
    }
    return !form_is_ordered(form) || !limits_reached(limits);
}

static bool add_pair(struct form *form, int a, int b) {
    int words = form->words;
    if (bits_has(form_after(form, a), b))
        return true;
    if (!form_is_ordered(form) && !allocate_order(form, true))
        return false;
    for (int slot = 1; slot < form->slots; slot++) {
        int64_t row = cell(slot, words, 0);
        if (slot == a || bits_has(form_before(form, a), slot)) {
            bits_unite(form->after + row, form_after(form, b), words);
            bits_add(form->after + row, b);
            for (int w = 0; w < words; w++)
                form->just_after[row + w] &= ~form_after(form, b)[w];
            bits_remove(form->just_after + row, b);
        } else if (slot == b || bits_has(form_after(form, b), slot)) {
            bits_unite(form->before + row, form_before(form, a), words);
            bits_add(form->before + row, a);
        }
    }
    bits_add(form->just_after + cell(a, words, 0), b);
    form->has_added_order = true;
    form->is_reversible = form->is_unordered = false;
    return true;
}

int form_orderable_cluster(const struct form *form, int slot) {
    const struct clustering *clusters = &form->problem->clusters;
    int cluster = problem_cluster(form, slot), depot = form->original[0];
    bool is_an_end = form->original[form->first_vertex[slot]] == form->problem->end ||
                     (depot != NONE && clusters->of[depot] == cluster);
    return cluster != NONE && clusters->visits[cluster] == 1 && !is_an_end &&
                   !form_is_optional(form, slot)
               ? cluster
               : NONE;
}

int form_slot_of_cluster(const struct form *form, int cluster) {
    for (int slot = 1; slot < form->slots; slot++)
        if (form_orderable_cluster(form, slot) == cluster)
            return slot;
    return NONE;
}

bool form_add_order(struct form *form, const struct cluster_pair *pairs, int count,
                    struct limits *limits, struct error *error) {
    for (const struct cluster_pair *pair = pairs; pair < pairs + count; pair++) {
        int a = form_slot_of_cluster(form, pair->before),
            b = form_slot_of_cluster(form, pair->after);
        if (a == NONE || b == NONE || a == b || bits_has(form_after(form, b), a))
            return fail(error, PCBNB_ERROR_FORMAT, "the saved order does not fit the problem");
        if (!add_pair(form, a, b))
            return false;
    }
    return form_apply_order(form, limits);
}

struct form form_reversed(const struct form *form) {
    struct form backward = *form;
    backward.arena = (struct arena){0};
    backward.before = form->after;
    backward.after = form->before;
    backward.just_after = NULL;
    backward.is_backward = !form->is_backward;
    return backward;
}
