/* Builds the vertices, the clusters and the order of the normal form. */
#include "model/form.h"

struct builder {
    struct form *form;
    const struct plan *plan;
    const problem_t *problem;
    struct limits *limits;
    int depot;
    bool *is_excluded; /* by the problem's vertex */
    int *pool;
};

static void add_cluster(struct form *form, const int *vertices, int size, int visits) {
    int slots = visits == 1 ? 1 : size;
    form->clusters[form->cluster_count] = (struct cluster){form->slots, slots, visits};
    for (int i = 0; i < size; i++) {
        if (i < slots) {
            bits_add(form->all, form->slots);
            form->first_vertex[form->slots] = form->n;
            form->cluster_of[form->slots++] = form->cluster_count;
        }
        form->original[form->n] = vertices[i];
        if (vertices[i] != NONE)
            form->renumbered[vertices[i]] = form->n;
        form->slot_of[form->n++] = form->slots - 1;
    }
    form->first_vertex[form->slots] = form->n;
    form->cluster_count++;
    form->length += visits;
    form->has_optional |= slots > 1;
}

/* A vertex that is certain to be visited becomes a cluster of its own, and leaves the others one
 * visit fewer. False if the counts cannot be met. */
static bool split_cluster(struct builder *builder, int cluster) {
    const struct plan *plan = builder->plan;
    const problem_t *problem = builder->problem;
    int visits = problem->clusters.visits[cluster], size = 0;
    for (int i = plan->first_member[cluster]; i < plan->first_member[cluster + 1]; i++) {
        int v = plan->members[i];
        if (v == builder->depot || problem_forces(problem, v)) {
            visits--;
            if (v != builder->depot && v != problem->end)
                add_cluster(builder->form, &v, 1, 1);
        } else if (!builder->is_excluded[v]) {
            builder->pool[size++] = v;
        }
    }
    if (visits == size) {
        for (int i = 0; i < size; i++)
            add_cluster(builder->form, &builder->pool[i], 1, 1);
    } else if (visits > 0 && visits < size) {
        add_cluster(builder->form, builder->pool, size, visits);
    }
    return visits >= 0 && visits <= size;
}

static bool arrange_vertices(struct builder *builder) {
    const problem_t *problem = builder->problem;
    add_cluster(builder->form, &builder->depot, 1, 1);
    for (int i = 0; i < problem->clusters.count; i++)
        if (!split_cluster(builder, builder->plan->sorted[i]))
            return false;
    builder->form->first_edge_vertex = builder->form->n;
    for (int edge = 0; edge < problem->fixed_count; edge++)
        add_cluster(builder->form, &(int){NONE}, 1, 1);
    if (problem->end != NONE && problem->end != builder->depot)
        add_cluster(builder->form, &problem->end, 1, 1);
    return problem->end == NONE || problem->end != builder->depot || builder->form->length == 1;
}

static int problem_cluster(const struct builder *builder, int slot) {
    const struct form *form = builder->form;
    int vertex = form->original[form->first_vertex[slot]];
    return vertex == NONE ? NONE : builder->problem->clusters.of[vertex];
}

static bool allocate_order(struct form *form, bool is_ordered) {
    form->order_stride = is_ordered ? form->words : 0;
    int64_t size = cell(form->slots, form->order_stride, form->words);
    return ALLOCATE(&form->arena, form->before, size) &&
           ALLOCATE(&form->arena, form->after, size) &&
           ALLOCATE(&form->arena, form->just_after, size);
}

static bool copy_order(struct builder *builder) {
    struct form *form = builder->form;
    bool has_end = builder->problem->end != NONE;
    if (!allocate_order(form, builder->plan->closure || has_end))
        return false;
    for (int a = form->slots - 1; a > 0 && form_is_ordered(form); a--) {
        if (limits_reached(builder->limits))
            return false;
        int cluster = problem_cluster(builder, a), last = form->slots - 1;
        word_t *after = form->after + cell(a, form->words, 0);
        for (int b = builder->plan->closure ? a + 1 : int_max(a + 1, last); b <= last; b++) {
            bool is_ordered = plan_precedes(builder->plan, cluster, problem_cluster(builder, b));
            if (!is_ordered && !(has_end && b == last))
                continue;
            form->is_reversible &= !is_ordered;
            bits_add(form->before + cell(b, form->words, 0), a);
            if (bits_has(after, b))
                continue;
            bits_add(form->just_after + cell(a, form->words, 0), b);
            bits_add(after, b);
            bits_unite(after, form_after(form, b), form->words);
        }
    }
    return true;
}

static bool fail_matrix(const struct form *form, struct error *error) {
    return fail(error, PCBNB_ERROR_MEMORY, "out of memory: solving %d vertices needs %zu MB",
                form->problem->n, (form_matrix_bytes(form) >> 20) + 1);
}

static bool build(struct builder *builder, int excluded, struct error *error) {
    struct form *form = builder->form;
    int room = builder->problem->n + builder->problem->fixed_count + 2;
    form->problem = builder->problem;
    ALLOCATE(&form->arena, form->clusters, room);
    ALLOCATE(&form->arena, form->original, room);
    ALLOCATE(&form->arena, form->renumbered, room);
    ALLOCATE(&form->arena, form->slot_of, room);
    ALLOCATE(&form->arena, form->first_vertex, room);
    ALLOCATE(&form->arena, form->cluster_of, room);
    ALLOCATE(&form->arena, form->all, bits_words(room));
    ALLOCATE(&form->arena, builder->is_excluded, room);
    ALLOCATE(&form->arena, builder->pool, room);
    if (form->arena.failed)
        return false;
    for (int v = 0; v < room; v++)
        form->renumbered[v] = NONE;
    for (int i = 0; i < excluded; i++)
        builder->is_excluded[builder->plan->depots[i]] = true;
    if (!arrange_vertices(builder)) {
        form->length = 0;
        return true;
    }
    form->words = bits_words(form->slots);
    form->is_reversible = true;
    if (!copy_order(builder))
        return false;
    return form_set_costs(form, builder->limits) ||
           (limits_reason(builder->limits) == STOP_NONE && fail_matrix(form, error));
}

struct form *form_outline(const struct plan *plan, int depot, int excluded, struct limits *limits,
                          struct error *error) {
    struct builder builder = {.form = arena_owner(limits->budget, sizeof(struct form)),
                              .plan = plan,
                              .problem = plan->problem,
                              .limits = limits,
                              .depot = depot};
    if (builder.form && build(&builder, excluded, error))
        return builder.form;
    arena_owner_free(builder.form);
    fail_unfinished(error, limits);
    return NULL;
}

struct form *form_create(const struct plan *plan, int depot, int excluded, struct limits *limits,
                         struct error *error) {
    struct form *form = form_outline(plan, depot, excluded, limits, error);
    if (!form || form->length == 0 || form_fill(form, limits))
        return form;
    if (limits_reason(limits) == STOP_NONE)
        fail_matrix(form, error);
    fail_unfinished(error, limits);
    arena_owner_free(form);
    return NULL;
}

bool form_add_order(struct form *form, int a, int b) {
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
    form->is_reversible = false;
    return true;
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
