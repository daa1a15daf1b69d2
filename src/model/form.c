/* Builds the normal form, and presolves it. */
#include "model/form.h"

struct builder {
    struct form *form;
    const struct plan *plan;
    const problem_t *problem;
    struct limits *limits;
    int root;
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
        if (v == builder->root || problem_forces(problem, v)) {
            visits--;
            if (v != builder->root && v != problem->end)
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
    add_cluster(builder->form, &builder->root, 1, 1);
    for (int i = 0; i < problem->clusters.count; i++)
        if (!split_cluster(builder, builder->plan->sorted[i]))
            return false;
    if (problem->end != NONE && problem->end != builder->root)
        add_cluster(builder->form, &problem->end, 1, 1);
    return problem->end == NONE || problem->end != builder->root || builder->form->length == 1;
}

static int problem_cluster(const struct builder *builder, int slot) {
    const struct form *form = builder->form;
    return builder->problem->clusters.of[form->original[form->first_vertex[slot]]];
}

static bool copy_order(struct builder *builder) {
    struct form *form = builder->form;
    bool has_end = builder->problem->end != NONE;
    form->order_stride = builder->plan->closure || has_end ? form->words : 0;
    int64_t size = cell(form->slots, form->order_stride, form->words);
    if (!ALLOCATE(&form->arena, form->before, size) || !ALLOCATE(&form->arena, form->after, size) ||
        !ALLOCATE(&form->arena, form->just_after, size))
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

/* Sets `usable` to the slots that some sequence has directly after slot a. */
static void find_neighbours(const struct form *form, int a, word_t *usable) {
    for (int w = 0; w < form->words; w++)
        usable[w] = (form->all[w] & ~form_before(form, a)[w] & ~form_after(form, a)[w]) |
                    form_just_after(form, a)[w];
    bits_remove(usable, a);
    if (bits_any(form_after(form, a), form->words))
        bits_remove(usable, 0);
    for (int b = 1; a == 0 && b < form->slots; b++)
        if (bits_any(form_before(form, b), form->words))
            bits_remove(usable, b);
}

/* An arc carries the weight of its head. The arc that closes a path, or leaves a dummy, is free. */
static cost_t given_cost(const struct builder *builder, int from, int to) {
    const problem_t *problem = builder->problem;
    int tail = builder->form->original[from], head = builder->form->original[to];
    if (to == 0)
        return problem->is_closed ? problem_arc(problem, tail, head) : 0;
    return cost_add(tail == NONE ? 0 : problem_arc(problem, tail, head),
                    problem_weight(problem, head));
}

/* Every route has one arc out of the root, one into it, and the same number of others. */
enum arc_kind { LEAVES_ROOT, ENTERS_ROOT, INNER, ARC_KINDS };

static enum arc_kind kind_of(int from, int to) {
    return from == 0 ? LEAVES_ROOT : to == 0 ? ENTERS_ROOT : INNER;
}

static bool copy_costs(struct builder *builder, cost_t least[ARC_KINDS]) {
    struct form *form = builder->form;
    bool is_symmetric = builder->problem->metric && !builder->problem->weights;
    word_t *usable;
    if (!ALLOCATE(&form->arena, usable, form->words))
        return false;
    for (int u = 0; u < form->n; u++) {
        if (limits_reached(builder->limits))
            return false;
        find_neighbours(form, form->slot_of[u], usable);
        for (int v = 0; v < form->n; v++) {
            cost_t cost = COST_INF;
            if (bits_has(usable, form->slot_of[v])) {
                cost = given_cost(builder, u, v);
                if (form->is_reversible && !is_symmetric && u > 0 && v > u)
                    form->is_reversible = cost == given_cost(builder, v, u);
            }
            form->cost[cell(u, form->n, v)] = cost;
            least[kind_of(u, v)] = cost_min(least[kind_of(u, v)], cost);
        }
    }
    return true;
}

/* Takes the least cost of each kind off all arcs of that kind, and into the offset. */
static bool shift_costs(struct builder *builder, const cost_t least[ARC_KINDS]) {
    struct form *form = builder->form;
    for (int u = 0; u < form->n; u++) {
        if (limits_reached(builder->limits))
            return false;
        cost_t *row = form->cost + cell(u, form->n, 0);
        for (int v = 0; v < form->n; v++) {
            if (row[v] == COST_INF) {
                bits_add(form_removed_from(form, u), v);
                continue;
            }
            row[v] -= least[kind_of(u, v)];
            form->largest = cost_max(form->largest, row[v]);
        }
    }
    form->offset = builder->root == NONE ? 0 : problem_weight(builder->problem, builder->root);
    for (int kind = 0; kind < ARC_KINDS; kind++)
        if (least[kind] != COST_INF)
            form->offset += least[kind] * (kind == INNER ? form->length - 2 : 1);
    form->ceiling = form->largest * form->length + 1;
    return true;
}

static bool build(struct builder *builder, int excluded, struct error *error) {
    struct form *form = builder->form;
    int room = builder->problem->n + 2;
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
        builder->is_excluded[builder->plan->roots[i]] = true;
    if (!arrange_vertices(builder)) {
        form->length = 0;
        return true;
    }
    form->words = bits_words(form->slots);
    form->is_reversible = true;
    int64_t cells = cell(form->n, form->n, 0);
    if (!ALLOCATE(&form->arena, form->cost, cells) ||
        !ALLOCATE(&form->arena, form->removed, cell(form->n, bits_words(form->n), 0)))
        return fail(error, PCBNB_ERROR_MEMORY, "out of memory: solving %d vertices needs %d MB",
                    builder->problem->n, (int)((cells + cells / 64) >> 17) + 1);
    cost_t least[ARC_KINDS] = {COST_INF, COST_INF, COST_INF};
    return copy_order(builder) && copy_costs(builder, least) && shift_costs(builder, least);
}

struct form *form_create(const struct plan *plan, int root, int excluded, struct limits *limits,
                         struct error *error) {
    struct builder builder = {.form = arena_owner(limits->budget, sizeof(struct form)),
                              .plan = plan,
                              .problem = plan->problem,
                              .limits = limits,
                              .root = root};
    if (builder.form && build(&builder, excluded, error))
        return builder.form;
    arena_owner_free(builder.form);
    fail_unfinished(error, limits);
    return NULL;
}

struct form form_mirror(const struct form *form) {
    struct form mirror = *form;
    mirror.arena = (struct arena){0};
    mirror.before = form->after;
    mirror.after = form->before;
    mirror.just_after = NULL;
    mirror.is_mirror = !form->is_mirror;
    return mirror;
}
