/* Presolve: finds two-way strokes and stages in a normal form, whatever format it came from. */
#include "model/form_build.h"

#include "base/random.h"

/* The depot's arcs and those that the order speaks of may differ by direction. */
static bool are_unrelated(const struct form *form, int slot, int other) {
    return !bits_has(form_before(form, slot), other) && !bits_has(form_after(form, slot), other);
}

/* Of the costs out of a vertex, or into it, by the slots at the other end. */
static uint64_t fingerprint_at(const struct form *form, int vertex, bool is_tail) {
    int slot = form->slot_of[vertex];
    uint64_t sum = 0;
    for (int v = 1; v < form->n; v++) {
        int other = form->slot_of[v];
        cost_t cost = is_tail ? form_cost(form, vertex, v) : form_cost(form, v, vertex);
        if (are_unrelated(form, slot, other))
            sum += hash_mix((uint64_t)cost * GOLDEN_RATIO_64 + (uint64_t)other);
    }
    return sum;
}

/* A vertex's mate is left as the vertex is entered. False unless each has one. */
static bool pair_by_costs(const struct form *form, int slot, int *mates, uint64_t *entering) {
    int first = form->first_vertex[slot], end = form->first_vertex[slot + 1];
    for (int v = first; v < end; v++) {
        entering[v] = fingerprint_at(form, v, false);
        mates[v] = NONE;
    }
    for (int u = first; u < end; u++) {
        uint64_t leaving = mates[u] == NONE ? fingerprint_at(form, u, true) : 0;
        for (int v = u; v < end && mates[u] == NONE; v++) {
            if (mates[v] == NONE && entering[v] == leaving) {
                mates[u] = v;
                mates[v] = u;
            }
        }
        if (mates[u] == NONE)
            return false;
    }
    return true;
}

/* A fingerprint does not tell which vertex of a slot has which cost. With a false mirror, the
 * heuristic would see gains without end. */
static bool is_mirror_at(const struct form *form, int u, const int *mates) {
    for (int v = u + 1; v < form->n; v++)
        if (are_unrelated(form, form->slot_of[u], form->slot_of[v]) &&
            form_cost(form, u, v) != form_cost(form, mates[v], mates[u]))
            return false;
    return true;
}

/* False if options part the two directions of a stroke, or weights tell them apart. */
static bool pair_by_exits(const struct form *form, int *mates) {
    const int *exits = form->problem->exits;
    bool is_mirrored = !form->problem->weights;
    for (int v = 1; v < form->n; v++) {
        int mate = form->original[v] == NONE ? NONE : form->renumbered[exits[form->original[v]]];
        bool is_paired = mate != NONE && form->slot_of[mate] == form->slot_of[v];
        mates[v] = is_paired ? mate : v;
        is_mirrored &= is_paired;
    }
    return is_mirrored;
}

/* In a matrix, only a slot of two vertices is taken for a stroke. */
bool form_find_strokes(struct form *form, struct limits *limits) {
    bool has_exits = form->problem->exits, has_pairs = false, are_strokes = true;
    uint64_t *entering;
    int *mates;
    if (!has_exits && (form->is_symmetric || form->n == form->slots || !form->cost))
        return true;
    if (!ALLOCATE(&form->arena, mates, form->n) || !ALLOCATE(&form->arena, entering, form->n))
        return false;
    bool is_mirrored = !has_exits || pair_by_exits(form, mates);
    for (int slot = 1; slot < form->slots && is_mirrored && !has_exits; slot++)
        is_mirrored = !limits_reached(limits) && pair_by_costs(form, slot, mates, entering);
    for (int u = 1; u < form->n && is_mirrored && !has_exits; u++)
        is_mirrored = !limits_reached(limits) && is_mirror_at(form, u, mates);
    for (int v = 0; v < form->n && (has_exits || is_mirrored); v++) {
        has_pairs |= mates[v] != v;
        are_strokes &= has_exits || mates[v] == v || form_slot_size(form, form->slot_of[v]) == 2;
    }
    form->mirror = has_pairs && is_mirrored ? mates : NULL;
    form->mates = has_pairs && are_strokes ? mates : NULL;
    arena_free(&form->arena, entering);
    return true;
}

int form_stage_end(const struct form *form, int first, int least) {
    int end = int_min(first + least, form->slots);
    for (int slot = first; slot < end; slot++)
        for (int later = form->slots - 1; later >= end; later--)
            if (!bits_has(form_after(form, slot), later))
                end = later + 1;
    return end;
}
