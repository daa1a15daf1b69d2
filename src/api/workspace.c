/* Bounds for a caller's plain matrix. */
#include "api/context.h"
#include "bound/arborescence.h"
#include "bound/assignment.h"
#include "bound/noon_bean.h"

#include <stdlib.h>

struct pcbnb_workspace {
    struct arena arena;
    struct budget budget;
    int capacity, first_number;
    struct assignment assignment;
    struct arborescence tree;
    int *indices;
    cost_t *scratch;
    struct error error;
};

pcbnb_workspace *pcbnb_workspace_new(int capacity) {
    pcbnb_workspace *workspace =
        capacity >= 1 && capacity <= PCBNB_MAX_VERTICES ? calloc(1, sizeof *workspace) : NULL;
    if (!workspace)
        return NULL;
    workspace->budget.limit = SIZE_MAX;
    workspace->arena.budget = &workspace->budget;
    workspace->capacity = capacity;
    workspace->first_number = 1;
    if (assignment_reserve(&workspace->assignment, &workspace->arena, capacity) &&
        arborescence_reserve(&workspace->tree, &workspace->arena, capacity) &&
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

const char *pcbnb_workspace_message(const pcbnb_workspace *workspace) {
    return workspace->error.message;
}

void pcbnb_workspace_count_from_zero(pcbnb_workspace *workspace) {
    workspace->first_number = 0;
}

static bool exists(pcbnb_workspace *workspace, const char *what, int index, int count) {
    int first = workspace->first_number;
    return (index >= 0 && index < count) ||
           fail(&workspace->error, PCBNB_ERROR_ARGUMENT,
                "there is no %s %lld; they run from %d to %d", what, (long long)index + first,
                first, count - 1 + first);
}

static bool has_room(pcbnb_workspace *workspace, int n) {
    return (n >= 1 && n <= workspace->capacity) ||
           fail(&workspace->error, PCBNB_ERROR_ARGUMENT,
                "the matrix has %d rows, and the workspace takes 1 to %d", n, workspace->capacity);
}

static bool fits(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs) {
    return has_room(workspace, n) && check_costs(n, costs, 0, &workspace->error);
}

pcbnb_error pcbnb_assignment(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs,
                             pcbnb_cost *value) {
    struct error *error = error_clear(&workspace->error);
    if (!fits(workspace, n, costs))
        return error->code;
    for (int64_t i = 0; i < cell(n, n, 0); i++)
        workspace->assignment.cost[i] = cost_min(costs[i], COST_INF);
    *value = public_cost(assignment_solve(&workspace->assignment, n, NULL));
    return PCBNB_OK;
}

static bool has_assignment(pcbnb_workspace *workspace) {
    return workspace->assignment.n > 0 ||
           fail(&workspace->error, PCBNB_ERROR_ARGUMENT,
                "the workspace has no assignment problem; call pcbnb_assignment first");
}

static pcbnb_error change_arc(pcbnb_workspace *workspace,
                              cost_t (*change)(struct assignment *, int, int), int row, int column,
                              pcbnb_cost *value) {
    struct error *error = error_clear(&workspace->error);
    struct assignment *ap = &workspace->assignment;
    if (has_assignment(workspace) && exists(workspace, "row", row, ap->n) &&
        exists(workspace, "column", column, ap->n))
        *value = public_cost(change(ap, row, column));
    return error->code;
}

pcbnb_error pcbnb_assignment_force(pcbnb_workspace *workspace, int row, int column,
                                   pcbnb_cost *value) {
    return change_arc(workspace, assignment_force, row, column, value);
}

pcbnb_error pcbnb_assignment_forbid(pcbnb_workspace *workspace, int row, int column,
                                    pcbnb_cost *value) {
    return change_arc(workspace, assignment_forbid, row, column, value);
}

/* An arc is logged only when it becomes forbidden, so the log never has it twice. */
pcbnb_error pcbnb_assignment_mark(pcbnb_workspace *workspace) {
    struct error *error = error_clear(&workspace->error);
    struct assignment *ap = &workspace->assignment;
    if (!has_assignment(workspace))
        return error->code;
    if (assignment_reserve_trail(ap, &workspace->arena, ap->n,
                                 int_max(ap->trail.mark_count + 1, ap->n), cell(ap->n, ap->n, 0)))
        assignment_mark(ap);
    else
        fail_memory(error);
    return error->code;
}

pcbnb_error pcbnb_assignment_undo(pcbnb_workspace *workspace, pcbnb_cost *value) {
    struct error *error = error_clear(&workspace->error);
    if (workspace->assignment.trail.mark_count > 0)
        *value = public_cost(assignment_undo(&workspace->assignment));
    else
        fail(error, PCBNB_ERROR_ARGUMENT, "there is no mark to go back to");
    return error->code;
}

pcbnb_error pcbnb_assignment_copy(pcbnb_workspace *to, const pcbnb_workspace *from) {
    struct error *error = error_clear(&to->error);
    if (from->assignment.n == 0 || has_room(to, from->assignment.n))
        assignment_copy(&to->assignment, &from->assignment);
    return error->code;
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
    struct error *error = error_clear(&workspace->error);
    if (fits(workspace, n, costs) && exists(workspace, "vertex", root, n))
        *value = public_cost(arborescence_solve(&workspace->tree, n, costs, root, parents));
    return error->code;
}

/* Whether the n items are all below `count`, and take every value. */
static bool covers(pcbnb_workspace *workspace, int n, const int *items, const char *what, int count,
                   const char *if_missing) {
    int *is_taken = workspace->indices;
    ZERO(is_taken, count);
    for (int i = 0; i < n; i++) {
        if (!exists(workspace, what, items[i], count))
            return false;
        is_taken[items[i]] = true;
    }
    for (int item = 0; item < count; item++)
        if (!is_taken[item])
            return fail(&workspace->error, PCBNB_ERROR_ARGUMENT, "%s %d %s", what,
                        item + workspace->first_number, if_missing);
    return true;
}

static bool has_clusters(pcbnb_workspace *workspace, int n, int m, const int *cluster_of) {
    if (m < 2 || m > n)
        return fail(&workspace->error, PCBNB_ERROR_ARGUMENT,
                    "there must be at least 2 clusters and at most one for each vertex, not %d", m);
    return covers(workspace, n, cluster_of, "cluster", m, "is empty");
}

static bool is_valid(pcbnb_workspace *workspace, const struct gtsp *gtsp) {
    error_clear(&workspace->error);
    return fits(workspace, gtsp->n, gtsp->cost) &&
           has_clusters(workspace, gtsp->n, gtsp->m, gtsp->cluster_of);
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
    if (penalty == COST_INF) {
        fail(&workspace->error, PCBNB_ERROR_ARGUMENT,
             "the costs are too large for the reduction, which multiplies their range by %d", m);
        return PCBNB_ERROR_ARGUMENT;
    }
    noon_bean(&gtsp, penalty, atsp, workspace->indices);
    *offset = penalty * m;
    return publish(atsp, n);
}

pcbnb_error pcbnb_noon_bean_route(pcbnb_workspace *workspace, int n, int m, const int *cluster_of,
                                  const int *atsp_tour, int *route) {
    struct error *error = error_clear(&workspace->error);
    if (!has_room(workspace, n) || !has_clusters(workspace, n, m, cluster_of) ||
        !covers(workspace, n, atsp_tour, "vertex", n, "is not on the tour"))
        return error->code;
    if (noon_bean_route(&(struct gtsp){n, m, NULL, cluster_of}, atsp_tour, workspace->indices))
        COPY(route, workspace->indices, m);
    else
        fail(error, PCBNB_ERROR_ROUTE, "the tour enters a cluster twice");
    return error->code;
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
