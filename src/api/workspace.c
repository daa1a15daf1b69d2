/* Bounds for a caller's plain matrix. */
#include "api/context.h"

#include <stdlib.h>

struct pcbnb_workspace {
    struct arena arena;
    struct budget budget;
    int capacity;
    struct assignment assignment;
    struct arborescence tree;
    int *indices;
    cost_t *scratch;
};

pcbnb_workspace *pcbnb_workspace_new(int capacity) {
    pcbnb_workspace *workspace =
        capacity >= 1 && capacity <= PCBNB_MAX_VERTICES ? calloc(1, sizeof *workspace) : NULL;
    if (!workspace)
        return NULL;
    workspace->budget.limit = SIZE_MAX;
    workspace->arena.budget = &workspace->budget;
    workspace->capacity = capacity;
    if (assignment_init(&workspace->assignment, &workspace->arena, capacity) &&
        arborescence_init(&workspace->tree, &workspace->arena, capacity) &&
        ALLOCATE(&workspace->arena, workspace->indices, 2 * capacity) &&
        ALLOCATE(&workspace->arena, workspace->scratch, 2 * capacity))
        return workspace;
    pcbnb_workspace_free(workspace);
    return NULL;
}

void pcbnb_workspace_free(pcbnb_workspace *workspace) {
    if (workspace)
        arena_release(&workspace->arena);
    free(workspace);
}

static bool is_below(int index, int count) {
    return index >= 0 && index < count;
}

static bool fits(const pcbnb_workspace *workspace, int n, const pcbnb_cost *costs) {
    return n >= 1 && n <= workspace->capacity && costs_are_in_range(n, costs);
}

pcbnb_error pcbnb_assignment(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs,
                             pcbnb_cost *value) {
    if (!fits(workspace, n, costs))
        return PCBNB_ERROR_ARGUMENT;
    for (int64_t i = 0; i < cell(n, n, 0); i++)
        workspace->assignment.cost[i] = cost_min(costs[i], COST_INF);
    *value = public_cost(assignment_solve(&workspace->assignment, n, NULL));
    return PCBNB_OK;
}

static pcbnb_error change_arc(struct assignment *ap,
                              cost_t (*change)(struct assignment *, int, int), int row, int column,
                              pcbnb_cost *value) {
    if (!is_below(row, ap->n) || !is_below(column, ap->n))
        return PCBNB_ERROR_ARGUMENT;
    *value = public_cost(change(ap, row, column));
    return PCBNB_OK;
}

pcbnb_error pcbnb_assignment_force(pcbnb_workspace *workspace, int row, int column,
                                   pcbnb_cost *value) {
    return change_arc(&workspace->assignment, assignment_force, row, column, value);
}

pcbnb_error pcbnb_assignment_forbid(pcbnb_workspace *workspace, int row, int column,
                                    pcbnb_cost *value) {
    return change_arc(&workspace->assignment, assignment_forbid, row, column, value);
}

pcbnb_error pcbnb_assignment_copy(pcbnb_workspace *to, const pcbnb_workspace *from) {
    if (from->assignment.n > to->capacity)
        return PCBNB_ERROR_ARGUMENT;
    assignment_copy(&to->assignment, &from->assignment);
    return PCBNB_OK;
}

const int *pcbnb_assignment_columns(const pcbnb_workspace *workspace) {
    return workspace->assignment.column_of;
}

const pcbnb_cost *pcbnb_assignment_row_duals(const pcbnb_workspace *workspace) {
    return workspace->assignment.row_dual;
}

const pcbnb_cost *pcbnb_assignment_column_duals(const pcbnb_workspace *workspace) {
    return workspace->assignment.column_dual;
}

pcbnb_error pcbnb_arborescence(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int root,
                               int *parents, pcbnb_cost *value) {
    if (!fits(workspace, n, costs) || !is_below(root, n))
        return PCBNB_ERROR_ARGUMENT;
    *value = public_cost(arborescence_solve(&workspace->tree, n, costs, root, parents));
    return PCBNB_OK;
}

/* Whether the n items are all below `count`, and take every value. */
static bool covers(pcbnb_workspace *workspace, int n, const int *items, int count) {
    if (n > workspace->capacity || count < 2 || count > n)
        return false;
    int *is_taken = workspace->indices, taken = 0;
    ZERO(is_taken, count);
    for (int i = 0; i < n; i++) {
        if (!is_below(items[i], count))
            return false;
        taken += !is_taken[items[i]]++;
    }
    return taken == count;
}

static bool is_valid(pcbnb_workspace *workspace, const struct gtsp *gtsp) {
    return fits(workspace, gtsp->n, gtsp->cost) &&
           covers(workspace, gtsp->n, gtsp->cluster_of, gtsp->m);
}

static pcbnb_error publish(pcbnb_cost *matrix, int size) {
    for (int64_t i = 0; i < cell(size, size, 0); i++)
        matrix[i] = public_cost(matrix[i]);
    return PCBNB_OK;
}

pcbnb_error pcbnb_noon_bean(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int m,
                            const int *cluster_of, pcbnb_cost *atsp, pcbnb_cost *offset) {
    struct gtsp gtsp = {n, m, costs, cluster_of};
    cost_t penalty = is_valid(workspace, &gtsp) ? noon_bean_penalty(&gtsp) : COST_INF;
    if (penalty == COST_INF)
        return PCBNB_ERROR_ARGUMENT;
    noon_bean(&gtsp, penalty, atsp, workspace->indices);
    *offset = penalty * m;
    return publish(atsp, n);
}

pcbnb_error pcbnb_noon_bean_route(pcbnb_workspace *workspace, int n, int m, const int *cluster_of,
                                  const int *atsp_tour, int *route) {
    if (!covers(workspace, n, cluster_of, m) || !covers(workspace, n, atsp_tour, n))
        return PCBNB_ERROR_ARGUMENT;
    if (!noon_bean_route(&(struct gtsp){n, m, NULL, cluster_of}, atsp_tour, workspace->indices))
        return PCBNB_ERROR_ROUTE;
    COPY(route, workspace->indices, m);
    return PCBNB_OK;
}

pcbnb_error pcbnb_h1(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int m,
                     const int *cluster_of, pcbnb_cost *h1) {
    struct gtsp gtsp = {n, m, costs, cluster_of};
    if (!is_valid(workspace, &gtsp))
        return PCBNB_ERROR_ARGUMENT;
    cluster_graph_h1(&gtsp, h1);
    return publish(h1, m);
}

pcbnb_error pcbnb_h2(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int m,
                     const int *cluster_of, pcbnb_cost *h2) {
    struct gtsp gtsp = {n, m, costs, cluster_of};
    if (!is_valid(workspace, &gtsp))
        return PCBNB_ERROR_ARGUMENT;
    cluster_graph_h2(&gtsp, h2, workspace->scratch);
    return publish(h2, m | 1);
}
