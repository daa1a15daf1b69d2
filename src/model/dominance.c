/* Compares each vertex with the others of its slot, for each pair of neighbours. */
#include "model/dominance.h"

#include "model/removal.h"

#define ANOTHER_PASS_FROM 0.05 /* the share of the arcs that the last pass must have removed */

/* The vertices with a live arc into the one at hand, or out of it. */
struct neighbours {
    int *vertices, count;
    bool *is_needed; /* by vertex */
};

struct dominance_pass {
    struct form *form;
    struct dominance_observer observer;
    struct neighbours in, out;
    int rival; /* the last vertex that won, which is likely to win again */
    double seen, removed;
    work_t work;
};

static inline bool is_best_between(struct dominance_pass *pass, int u, int v, int w) {
    const struct form *form = pass->form;
    int slot = form->slot_of[v];
    pass->work += 3;
    if ((form->slot_of[u] == form->slot_of[w] && form->length > 2) ||
        is_better_between(form, pass->rival, u, v, w))
        return false;
    pass->work += 2.0 * form_slot_size(form, slot);
    int rival = better_between(form, u, v, w);
    pass->rival = rival == NONE ? pass->rival : rival;
    return rival == NONE;
}

static void list_neighbours(struct dominance_pass *pass, int v) {
    const struct form *form = pass->form;
    pass->in.count = pass->out.count = 0;
    for (int other = 0; other < form->n; other++) {
        pass->in.is_needed[other] = pass->out.is_needed[other] = false;
        if (!bits_has(form_removed_from(form, other), v))
            pass->in.vertices[pass->in.count++] = other;
        if (!bits_has(form_removed_from(form, v), other))
            pass->out.vertices[pass->out.count++] = other;
    }
    pass->work += 4.0 * form->n;
}

/* The reverse of a canonical route is one too, if the form is reversible. */
static void need(struct dominance_pass *pass, int u, int w) {
    pass->in.is_needed[u] = pass->out.is_needed[w] = true;
    pass->out.is_needed[u] |= pass->form->is_reversible;
    pass->in.is_needed[w] |= pass->form->is_reversible;
}

static int count_unneeded(const struct neighbours *neighbours) {
    int count = 0;
    for (int k = 0; k < neighbours->count; k++)
        count += !neighbours->is_needed[neighbours->vertices[k]];
    return count;
}

static void remove_at_vertex(struct dominance_pass *pass, int v) {
    const struct neighbours *in = &pass->in, *out = &pass->out;
    list_neighbours(pass, v);
    pass->rival = v;
    for (const int *u = in->vertices; u < in->vertices + in->count; u++)
        for (int k = 0; k < out->count && !in->is_needed[*u]; k++)
            if (is_best_between(pass, *u, v, out->vertices[k]))
                need(pass, *u, out->vertices[k]);
    for (const int *w = out->vertices; w < out->vertices + out->count; w++)
        for (int k = 0; k < in->count && !out->is_needed[*w]; k++)
            if (in->is_needed[in->vertices[k]] && is_best_between(pass, in->vertices[k], v, *w))
                need(pass, in->vertices[k], *w);
    for (int other = 0; other < pass->form->n; other++) {
        if (!in->is_needed[other] && !out->is_needed[other])
            form_remove_edge(pass->form, other, v);
        else if (!in->is_needed[other])
            form_remove_arc(pass->form, other, v);
        else if (!out->is_needed[other])
            form_remove_arc(pass->form, v, other);
    }
    int lost_out = count_unneeded(out);
    if (pass->observer.note && lost_out + count_unneeded(in) > 0)
        pass->observer.note(pass->observer.context, v);
    pass->removed += lost_out;
    pass->seen += out->count;
}

work_t remove_dominated_arcs(struct form *form, struct limits *limits, work_t allowance,
                             struct dominance_observer observer) {
    struct arena arena = {.budget = limits->budget};
    struct dominance_pass pass = {.form = form, .observer = observer};
    ALLOCATE(&arena, pass.in.vertices, form->n);
    ALLOCATE(&arena, pass.in.is_needed, form->n);
    ALLOCATE(&arena, pass.out.vertices, form->n);
    ALLOCATE(&arena, pass.out.is_needed, form->n);
    for (bool pays = !arena.failed; pays; pays = pass.removed > ANOTHER_PASS_FROM * pass.seen) {
        pass.seen = pass.removed = 0;
        for (int v = 1; v < form->n && pass.work < allowance; v++)
            if (form_slot_size(form, form->slot_of[v]) > 1 && !limits_reached(limits))
                remove_at_vertex(&pass, v);
    }
    arena_release(&arena);
    return pass.work;
}
