/* The routines on plain matrices, against enumeration. */
#include "support/testing.h"

#include "base/random.h"

enum { MOST = 7, SEEDS = 400 };

struct matrix {
    int n;
    pcbnb_cost cost[(MOST + 1) * (MOST + 1)];
};

static struct matrix draw_matrix(struct random *random, int least_size) {
    struct matrix matrix = {.n = least_size + random_below(random, MOST - least_size)};
    int range = random_below(random, 2) ? 4 : 1000, missing_one_in = 3 + random_below(random, 20);
    for (int i = 0; i < matrix.n * matrix.n; i++)
        matrix.cost[i] = random_below(random, missing_one_in)
                             ? random_below(random, range) - range / 3
                             : PCBNB_INFINITY;
    return matrix;
}

static pcbnb_cost add(pcbnb_cost a, pcbnb_cost b) {
    return a == PCBNB_INFINITY || b == PCBNB_INFINITY ? PCBNB_INFINITY : a + b;
}

static pcbnb_cost arc(const struct matrix *matrix, int from, int to) {
    return from == to ? PCBNB_INFINITY : matrix->cost[from * matrix->n + to];
}

/* Counts through all functions from the vertices to themselves. */
static bool next_function(int *image, int n) {
    for (int i = 0; i < n; i++) {
        if (++image[i] < n)
            return true;
        image[i] = 0;
    }
    return false;
}

static pcbnb_cost assignment_cost(const struct matrix *matrix, const int *column) {
    pcbnb_cost total = 0;
    unsigned taken = 0;
    for (int row = 0; row < matrix->n; row++) {
        total =
            taken >> column[row] & 1 ? PCBNB_INFINITY : add(total, arc(matrix, row, column[row]));
        taken |= 1U << column[row];
    }
    return total;
}

/* With root 0. */
static pcbnb_cost tree_cost(const struct matrix *matrix, const int *parent) {
    pcbnb_cost total = 0;
    for (int v = 1; v < matrix->n; v++) {
        int ancestor = v;
        for (int step = 0; step < matrix->n && ancestor != 0; step++)
            ancestor = parent[ancestor];
        total = ancestor == 0 ? add(total, arc(matrix, parent[v], v)) : PCBNB_INFINITY;
    }
    return total;
}

static pcbnb_cost least_of(const struct matrix *matrix,
                           pcbnb_cost (*cost_of)(const struct matrix *, const int *)) {
    int image[MOST + 1] = {0};
    pcbnb_cost least = PCBNB_INFINITY;
    do {
        pcbnb_cost cost = cost_of(matrix, image);
        least = cost < least ? cost : least;
    } while (next_function(image, matrix->n));
    return least;
}

static void check_assignment(const pcbnb_workspace *workspace, const struct matrix *matrix,
                             pcbnb_cost value, const bool *is_forced_column) {
    assert_int_equal(value, least_of(matrix, assignment_cost));
    if (value == PCBNB_INFINITY)
        return;
    const pcbnb_cost *rows = pcbnb_assignment_row_duals(workspace),
                     *columns = pcbnb_assignment_column_duals(workspace);
    assert_int_equal(assignment_cost(matrix, pcbnb_assignment_columns(workspace)), value);
    for (int i = 0; i < matrix->n; i++) {
        value -= rows[i] + columns[i];
        for (int j = 0; j < matrix->n; j++)
            assert_true(is_forced_column[j] || rows[i] + columns[j] <= arc(matrix, i, j));
    }
    assert_int_equal(value, 0);
}

static void assignments_are_optimal_after_each_change(void **state) {
    struct random random = {1};
    pcbnb_workspace *copy = pcbnb_workspace_new(MOST);
    for (int seed = 0; seed < SEEDS / 4; seed++) {
        struct matrix matrix = draw_matrix(&random, 1);
        bool is_forced_column[MOST] = {false};
        pcbnb_cost value;
        assert_int_equal(pcbnb_assignment(*state, matrix.n, matrix.cost, &value), PCBNB_OK);
        assert_int_equal(pcbnb_assignment_copy(copy, *state), PCBNB_OK);
        for (int change = 0; change < 4; change++) {
            check_assignment(copy, &matrix, value, is_forced_column);
            int row = random_below(&random, matrix.n), column = random_below(&random, matrix.n);
            bool forces = random_below(&random, 2);
            assert_int_equal((forces ? pcbnb_assignment_force
                                     : pcbnb_assignment_forbid)(copy, row, column, &value),
                             PCBNB_OK);
            is_forced_column[column] |= forces;
            for (int j = 0; j < matrix.n; j++)
                if (forces != (j == column))
                    matrix.cost[row * matrix.n + j] = PCBNB_INFINITY;
        }
    }
    pcbnb_workspace_free(copy);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void change_and_undo(pcbnb_workspace *workspace, struct matrix matrix, pcbnb_cost value,
                            struct random *random, int depth) {
    int columns[MOST];
    pcbnb_cost duals[MOST], after;
    COPY(columns, pcbnb_assignment_columns(workspace), matrix.n);
    COPY(duals, pcbnb_assignment_row_duals(workspace), matrix.n);
    for (int branch = 0; branch < 2 && depth > 0; branch++) {
        struct matrix changed = matrix;
        assert_int_equal(pcbnb_assignment_mark(workspace), PCBNB_OK);
        for (int change = random_below(random, 2); change >= 0; change--) {
            int row = random_below(random, matrix.n), column = random_below(random, matrix.n);
            bool forces = random_below(random, 3) == 0;
            (forces ? pcbnb_assignment_force : pcbnb_assignment_forbid)(workspace, row, column,
                                                                        &after);
            for (int j = 0; j < matrix.n; j++)
                if (forces != (j == column))
                    changed.cost[row * matrix.n + j] = PCBNB_INFINITY;
            assert_int_equal(after, least_of(&changed, assignment_cost));
        }
        change_and_undo(workspace, changed, after, random, depth - 1);
        assert_int_equal(pcbnb_assignment_undo(workspace, &after), PCBNB_OK);
        assert_int_equal(after, value);
        assert_memory_equal(columns, pcbnb_assignment_columns(workspace),
                            (size_t)matrix.n * sizeof *columns);
        assert_memory_equal(duals, pcbnb_assignment_row_duals(workspace),
                            (size_t)matrix.n * sizeof *duals);
    }
}

static void an_undo_brings_back_the_problem_and_its_solution(void **state) {
    struct random random = {4};
    for (int seed = 0; seed < SEEDS / 10; seed++) {
        struct matrix matrix = draw_matrix(&random, 1);
        pcbnb_cost value;
        assert_int_equal(pcbnb_assignment(*state, matrix.n, matrix.cost, &value), PCBNB_OK);
        assert_int_equal(pcbnb_assignment_undo(*state, &value), PCBNB_ERROR_ARGUMENT);
        change_and_undo(*state, matrix, value, &random, matrix.n > 4 ? 3 : 7);
        assert_int_equal(pcbnb_assignment_mark(*state), PCBNB_OK);
    }
}

static void arborescences_are_optimal(void **state) {
    struct random random = {2};
    for (int seed = 0; seed < SEEDS / 2; seed++) {
        struct matrix matrix = draw_matrix(&random, 1);
        int parents[MOST];
        pcbnb_cost value;
        assert_int_equal(pcbnb_arborescence(*state, matrix.n, matrix.cost, 0, parents, &value),
                         PCBNB_OK);
        assert_int_equal(value, least_of(&matrix, tree_cost));
        if (value != PCBNB_INFINITY) {
            assert_int_equal(parents[0], PCBNB_NONE);
            assert_int_equal(tree_cost(&matrix, parents), value);
        }
    }
}

/* A closed tour through one vertex of each cluster, or through every vertex if there are none. */
static struct sample tour_problem(const struct matrix *matrix, int m, const int *cluster_of) {
    struct sample sample = {
        .n = matrix->n, .m = m, .is_closed = true, .start = PCBNB_NONE, .end = PCBNB_NONE};
    COPY(sample.cost, matrix->cost, matrix->n * matrix->n);
    for (int v = 0; v < matrix->n; v++)
        sample.visits[sample.cluster_of[v] = cluster_of ? cluster_of[v] : v] = 1;
    return sample;
}

static pcbnb_cost best_tour(const struct matrix *matrix, int *tour) {
    struct sample sample = tour_problem(matrix, matrix->n, NULL);
    pcbnb_cost optimum = sample_optimum(&sample, NULL, 0);
    for (int i = 0; tour && optimum != PCBNB_INFINITY && i < matrix->n; i++)
        for (tour[i] = 0; sample_optimum(&sample, tour, i + 1) != optimum;)
            tour[i]++;
    return optimum;
}

static void reductions_keep_or_bound_the_optimum(void **state) {
    struct random random = {3};
    for (int seed = 0; seed < SEEDS; seed++) {
        struct matrix matrix = draw_matrix(&random, 2), reduced = {.n = matrix.n};
        int n = matrix.n, m = 2 + random_below(&random, n - 1), cluster_of[MOST] = {0}, tour[MOST],
            route[MOST];
        for (int v = 0; v < n; v++)
            cluster_of[v] = v < m ? v : random_below(&random, m);
        random_shuffle(&random, cluster_of, n);
        struct sample sample = tour_problem(&matrix, m, cluster_of);
        sample.start_cluster = PCBNB_NONE;
        pcbnb_cost optimum = sample_optimum(&sample, NULL, 0), offset;
        if (optimum == PCBNB_INFINITY)
            continue;
        assert_int_equal(
            pcbnb_noon_bean(*state, n, matrix.cost, m, cluster_of, reduced.cost, &offset),
            PCBNB_OK);
        assert_int_equal(best_tour(&reduced, tour) - offset, optimum);
        assert_int_equal(pcbnb_noon_bean_route(*state, n, m, cluster_of, tour, route), PCBNB_OK);
        assert_int_equal(sample_route_cost(&sample, route, m), optimum);

        reduced.n = m;
        assert_int_equal(pcbnb_h1(*state, n, matrix.cost, m, cluster_of, reduced.cost), PCBNB_OK);
        assert_true(m == n ? best_tour(&reduced, NULL) == optimum
                           : best_tour(&reduced, NULL) <= optimum);
        reduced.n = m | 1;
        assert_int_equal(pcbnb_h2(*state, n, matrix.cost, m, cluster_of, reduced.cost), PCBNB_OK);
        assert_true(best_tour(&reduced, NULL) <= 2 * optimum);
    }
}

static void assert_refused(pcbnb_workspace *workspace, pcbnb_error error, const char *message) {
    assert_int_equal(error, PCBNB_ERROR_ARGUMENT);
    assert_contains(pcbnb_workspace_message(workspace), message);
}

static void bad_arguments_are_refused_with_a_message(void **state) {
    pcbnb_cost costs[] = {0, PCBNB_COST_RANGE, 1, 0}, out[9], value;
    pcbnb_workspace *small = pcbnb_workspace_new(1);
    int pairs[] = {0, 0, 1, 1}, route[2];
    assert_refused(*state, pcbnb_assignment(*state, 2, costs, &value), "too large");
    costs[1] = PCBNB_COST_RANGE / 2;
    assert_refused(*state, pcbnb_noon_bean(*state, 2, costs, 2, (int[]){0, 1}, out, &value),
                   "too large for the reduction");
    assert_refused(*state, pcbnb_assignment(*state, MOST + 1, costs, &value), "takes 1 to 7");
    assert_refused(*state, pcbnb_arborescence(*state, 2, costs, 2, NULL, &value), "no vertex 3");
    assert_refused(*state, pcbnb_h1(*state, 2, costs, 2, pairs, out), "cluster 2 is empty");
    assert_refused(*state, pcbnb_h2(*state, 2, costs, 1, pairs, out), "at least 2 clusters");
    assert_refused(*state, pcbnb_noon_bean_route(*state, 4, 2, pairs, pairs, route),
                   "vertex 3 is not on the tour");
    assert_int_equal(pcbnb_noon_bean_route(*state, 4, 2, pairs, (int[]){0, 2, 1, 3}, route),
                     PCBNB_ERROR_ROUTE);
    assert_contains(pcbnb_workspace_message(*state), "twice");
    assert_int_equal(pcbnb_assignment(*state, 2, costs, &value), PCBNB_OK);
    assert_string_equal(pcbnb_workspace_message(*state), "");
    assert_refused(*state, pcbnb_assignment_force(*state, 0, -1, &value), "no column 0");
    assert_refused(small, pcbnb_assignment_copy(small, *state), "has 2 rows");
    assert_refused(small, pcbnb_assignment_mark(small), "no assignment problem");
    assert_null(pcbnb_workspace_new(0));
    pcbnb_workspace_free(small);
}

static int make_workspace(void **state) {
    return !(*state = pcbnb_workspace_new(MOST));
}

static int free_workspace(void **state) {
    pcbnb_workspace_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(assignments_are_optimal_after_each_change),
        cmocka_unit_test(an_undo_brings_back_the_problem_and_its_solution),
        cmocka_unit_test(arborescences_are_optimal),
        cmocka_unit_test(reductions_keep_or_bound_the_optimum),
        cmocka_unit_test(bad_arguments_are_refused_with_a_message),
    };
    return cmocka_run_group_tests_name("matrix bounds", tests, make_workspace, free_workspace);
}
