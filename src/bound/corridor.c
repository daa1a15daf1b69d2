/* Lists the vertices within each corridor, and then the arcs between them. */
#include "bound/corridor.h"

#include "model/removal.h"

bool corridors_init(struct corridors *corridors, struct arena *arena) {
    int n = corridors->form->n;
    return ALLOCATE(arena, corridors->needed, cell(n, bits_words(n), 0)) &&
           ALLOCATE(arena, corridors->inside, n);
}

static cost_t distance(const struct corridors *corridors, int from, int to) {
    return from == to ? 0 : corridors->paths->narrow[cell(from, corridors->paths->stride, to)];
}

/* An edge of a reversible form must stay in both directions, or in neither. */
static void need(struct corridors *corridors, int from, int to) {
    int words = bits_words(corridors->form->n);
    bits_add(corridors->needed + cell(from, words, 0), to);
    if (corridors->form->is_reversible)
        bits_add(corridors->needed + cell(to, words, 0), from);
}

void corridors_add(struct corridors *corridors, int from, int to, cost_t length) {
    const struct form *form = corridors->form;
    int *inside = corridors->inside, count = 0;
    inside[count++] = from;
    for (int v = 1; v < form->n; v++)
        if (distance(corridors, from, v) <= length &&
            !bits_has(corridors->kept, form->slot_of[v]) &&
            distance(corridors, from, v) + distance(corridors, v, to) <= length)
            inside[count++] = v;
    inside[count] = to;
    for (int i = 0; i < count; i++) {
        cost_t left = length - distance(corridors, from, inside[i]);
        for (int j = 1; j <= count; j++)
            if ((form_cost(form, inside[i], inside[j]) >> corridors->shift) +
                    distance(corridors, inside[j], to) <=
                left)
                need(corridors, inside[i], inside[j]);
    }
    corridors->work += form->n + 3.0 * count * count;
}

static bool is_needed(const struct corridors *corridors, int from, int to) {
    return bits_has(corridors->needed + cell(from, bits_words(corridors->form->n), 0), to);
}

void corridors_apply(const struct corridors *corridors) {
    for (int u = 0; u < corridors->form->n; u++)
        for (int v = 0; v < corridors->form->n; v++)
            if (!is_needed(corridors, u, v))
                (is_needed(corridors, v, u) ? form_remove_arc : form_remove_edge)(corridors->form,
                                                                                  u, v);
}
