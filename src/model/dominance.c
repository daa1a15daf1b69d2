/* Compares each vertex with the others of its slot, for each pair of neighbours. */
#include "model/dominance.h"

#include "model/removal.h"

#define ANOTHER_PASS_FROM 0.05 /* the share of the arcs that the last pass must have removed */

/* The vertices with a live arc into the one at hand, or out of it. */
struct neighbours {
    int *vertices, count;
    bool *is_needed; /* by vertex */
};

struct sieve {
    struct form *form;
    struct neighbours in, out;
    int rival; /* the last vertex that won, which is likely to win again */
    double seen, removed;
    work_t work;
};

static inline bool is_best_between(struct sieve *sieve, int u, int v, int w) {
    const struct form *form = sieve->form;
    int slot = form->slot_of[v];
    sieve->work += 3;
    if ((form->slot_of[u] == form->slot_of[w] && form->length > 2) ||
        is_better_between(form, sieve->rival, u, v, w))
        return false;
    sieve->work += 2.0 * form_slot_size(form, slot);
    int rival = better_between(form, u, v, w);
    sieve->rival = rival == NONE ? sieve->rival : rival;
    return rival == NONE;
}

static void list_neighbours(struct sieve *sieve, int v) {
    const struct form *form = sieve->form;
    sieve->in.count = sieve->out.count = 0;
    for (int other = 0; other < form->n; other++) {
        sieve->in.is_needed[other] = sieve->out.is_needed[other] = false;
        if (!bits_has(form_removed_from(form, other), v))
            sieve->in.vertices[sieve->in.count++] = other;
        if (!bits_has(form_removed_from(form, v), other))
            sieve->out.vertices[sieve->out.count++] = other;
    }
    sieve->work += 4.0 * form->n;
}

/* The reverse of a canonical route is one too, if the form is reversible. */
static void need(struct sieve *sieve, int u, int w) {
    sieve->in.is_needed[u] = sieve->out.is_needed[w] = true;
    sieve->out.is_needed[u] |= sieve->form->is_reversible;
    sieve->in.is_needed[w] |= sieve->form->is_reversible;
}

static void sift_vertex(struct sieve *sieve, int v) {
    const struct neighbours *in = &sieve->in, *out = &sieve->out;
    list_neighbours(sieve, v);
    sieve->rival = v;
    for (const int *u = in->vertices; u < in->vertices + in->count; u++)
        for (int k = 0; k < out->count && !in->is_needed[*u]; k++)
            if (is_best_between(sieve, *u, v, out->vertices[k]))
                need(sieve, *u, out->vertices[k]);
    for (const int *w = out->vertices; w < out->vertices + out->count; w++)
        for (int k = 0; k < in->count && !out->is_needed[*w]; k++)
            if (in->is_needed[in->vertices[k]] && is_best_between(sieve, in->vertices[k], v, *w))
                need(sieve, in->vertices[k], *w);
    for (int other = 0; other < sieve->form->n; other++) {
        if (!in->is_needed[other] && !out->is_needed[other])
            form_remove_edge(sieve->form, other, v);
        else if (!in->is_needed[other])
            form_remove_arc(sieve->form, other, v);
        else if (!out->is_needed[other])
            form_remove_arc(sieve->form, v, other);
    }
    for (int k = 0; k < out->count; k++)
        sieve->removed += !out->is_needed[out->vertices[k]];
    sieve->seen += out->count;
}

work_t remove_dominated_arcs(struct form *form, struct limits *limits, work_t allowance) {
    struct arena arena = {.budget = limits->budget};
    struct sieve sieve = {.form = form};
    ALLOCATE(&arena, sieve.in.vertices, form->n);
    ALLOCATE(&arena, sieve.in.is_needed, form->n);
    ALLOCATE(&arena, sieve.out.vertices, form->n);
    ALLOCATE(&arena, sieve.out.is_needed, form->n);
    for (bool pays = !arena.failed; pays; pays = sieve.removed > ANOTHER_PASS_FROM * sieve.seen) {
        sieve.seen = sieve.removed = 0;
        for (int v = 1; v < form->n && sieve.work < allowance; v++)
            if (form_slot_size(form, form->slot_of[v]) > 1 && !limits_reached(limits))
                sift_vertex(&sieve, v);
    }
    arena_release(&arena);
    return sieve.work;
}
