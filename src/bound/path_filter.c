/* Lists the vertices that lie on a short enough path, and then the arcs between them. */
#include "bound/path_filter.h"

#include "model/removal.h"

bool path_filter_init(struct path_filter *filter, struct arena *arena) {
    int n = filter->form->n;
    return ALLOCATE(arena, filter->needed, cell(n, bits_words(n), 0)) &&
           ALLOCATE(arena, filter->inside, n);
}

static cost_t distance(const struct path_filter *filter, int from, int to) {
    return from == to ? 0 : filter->paths->narrow[cell(from, filter->paths->stride, to)];
}

/* An edge of a reversible form must stay in both directions, or in neither. */
static void need(struct path_filter *filter, int from, int to) {
    int words = bits_words(filter->form->n);
    bits_add(filter->needed + cell(from, words, 0), to);
    if (filter->form->is_reversible)
        bits_add(filter->needed + cell(to, words, 0), from);
}

void path_filter_add(struct path_filter *filter, int from, int to, cost_t length) {
    const struct form *form = filter->form;
    int *inside = filter->inside, count = 0;
    inside[count++] = from;
    for (int v = 1; v < form->n; v++)
        if (distance(filter, from, v) <= length && !bits_has(filter->kept, form->slot_of[v]) &&
            distance(filter, from, v) + distance(filter, v, to) <= length)
            inside[count++] = v;
    inside[count] = to;
    for (int i = 0; i < count; i++) {
        cost_t left = length - distance(filter, from, inside[i]);
        for (int j = 1; j <= count; j++)
            if ((form_cost(form, inside[i], inside[j]) >> filter->shift) +
                    distance(filter, inside[j], to) <=
                left)
                need(filter, inside[i], inside[j]);
    }
    filter->work += form->n + 3.0 * count * count;
}

static bool is_needed(const struct path_filter *filter, int from, int to) {
    return bits_has(filter->needed + cell(from, bits_words(filter->form->n), 0), to);
}

void path_filter_apply(const struct path_filter *filter) {
    for (int u = 0; u < filter->form->n; u++)
        for (int v = 0; v < filter->form->n; v++)
            if (!is_needed(filter, u, v))
                (is_needed(filter, v, u) ? form_remove_arc : form_remove_edge)(filter->form, u, v);
}
