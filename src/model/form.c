/* Numbers the vertices, slots and clusters of the normal form. */
#include "model/form_build.h"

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

bool form_fail_matrix(const struct form *form, struct limits *limits, struct error *error) {
    return limits_reason(limits) == STOP_NONE &&
           fail(error, PCBNB_ERROR_MEMORY, "out of memory: solving %d vertices needs %zu MB",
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
    if (!form_set_order(form, builder->plan, builder->limits))
        return false;
    return form_set_costs(form, builder->limits) ? form_find_strokes(form, builder->limits)
                                                 : form_fail_matrix(form, builder->limits, error);
}

struct form *form_create(const struct plan *plan, int depot, int excluded, struct limits *limits,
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
