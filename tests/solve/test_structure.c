/* What presolve sees in a problem, and the methods that use it, against the plain programme. */
#include "support/testing.h"

#include "support/proving.h"
#include "support/solving.h"

enum { SEEDS = SEEKS_RACES ? 4 : 40, MOST = 61 };

/* After vertex 0 come slots of `size` vertices. In each, vertex i is left at the point of vertex
 * size - 1 - i. */
static pcbnb_problem *mirrored_problem(pcbnb_context *context, int slots, int size, uint64_t seed) {
    static pcbnb_cost costs[MOST * MOST];
    struct random random = {seed};
    int n = 1 + slots * size, x[MOST] = {0}, y[MOST] = {0}, cluster_of[MOST] = {0};
    pcbnb_problem *problem;
    for (int v = 1; v < n; v++) {
        x[v] = random_below(&random, 1000);
        y[v] = random_below(&random, 1000);
        cluster_of[v] = 1 + (v - 1) / size;
    }
    for (int u = 0; u < n; u++)
        for (int v = 0, left = u == 0 ? 0 : cluster_of[u] * size - (u - 1) % size; v < n; v++)
            costs[u * n + v] = abs(x[left] - x[v]) + abs(y[left] - y[v]);
    assert_int_equal(pcbnb_problem_new(context, n, costs, 0, &problem), PCBNB_OK);
    pcbnb_problem_set_clusters(context, problem, slots + 1, cluster_of, NULL);
    pcbnb_problem_set_start(context, problem, 0);
    if (seed % 2)
        pcbnb_problem_add_order(context, problem, 2, 4);
    return problem;
}

static void a_matrix_shows_its_strokes_and_its_mirror(void **state) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        struct rig rig;
        int size = 2 + (int)(seed / 2 % 3);
        pcbnb_problem *problem = mirrored_problem(*state, 12, size, seed);
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        const struct form *form = rig.form;
        assert_true(form->mirror && (form->mates != NULL) == (size == 2));
        for (int v = 1; v < form->n; v++)
            assert_int_equal(form->mirror[v],
                             2 * form->first_vertex[form->slot_of[v]] + size - 1 - v);
        assert_true(rig_close(&rig));
        problem->matrix[cell(1, problem->n, problem->n - 1)]++;
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        assert_true(!rig.form->mirror && !rig.form->mates);
        assert_true(rig_close(&rig));
        pcbnb_problem_free(problem);
    }
}

/* Between the two strokes, each vertex has the costs of a mirror, but to the wrong vertices. */
static void a_mirror_must_hold_for_each_arc(void **state) {
    struct rig rig;
    pcbnb_problem *problem = mirrored_problem(*state, 12, 2, 0);
    for (int u = 1; u <= 2; u++) {
        for (int v = 3; v <= 4; v++) {
            problem->matrix[cell(u, problem->n, v)] = (u + v) % 2 ? 10 : 900;
            problem->matrix[cell(v, problem->n, u)] = (u + v) % 2 ? 900 : 10;
        }
    }
    rig_open(&rig, problem, 1);
    rig_choose_depot(&rig, 0, true);
    assert_null(rig.form->mirror);
    rig_start(&rig, FOR_PATHS);
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void strokes_in_a_matrix_are_proved_as_fixed_edges(void **state) {
    for (uint64_t seed = 0; seed < SEEDS; seed += 2) {
        struct rig rig;
        pcbnb_cost optimum =
            optimum_by(*state, "dp", "none", mirrored_problem(*state, 12, 2, seed));
        pcbnb_problem *problem = mirrored_problem(*state, 12, 2, seed);
        rig_open_first(&rig, problem, 2, FOR_PATHS);
        rig_step(&rig, UNDIRECTED, 1e10);
        assert_proved(&rig, optimum);
        pcbnb_problem_free(problem);
    }
}

/* 30 clusters, in stages of uneven width that have a few pairs within them. */
static pcbnb_problem *staged_problem(pcbnb_context *context, uint64_t seed) {
    struct random random = {seed};
    pcbnb_problem *problem = clustered_problem(context, 30, 1 + (int)(seed % 2), 0, seed);
    int stage_of[31] = {0};
    for (int c = 2; c <= 30; c++)
        stage_of[c] = stage_of[c - 1] + (c % 11 == 0 || random_below(&random, 12) == 0);
    for (int a = 1; a <= 30; a++)
        for (int b = a + 1; b <= 30; b++)
            if (stage_of[a] < stage_of[b] || random_below(&random, 20) == 0)
                pcbnb_problem_add_order(context, problem, a, b);
    for (int i = seed % 3 ? 0 : 150; i > 0; i--)
        problem->matrix[random_below(&random, problem->n * problem->n)] = PCBNB_INFINITY;
    if (seed % 5 == 0)
        pcbnb_problem_set_path(problem);
    return problem;
}

static void stages_solved_one_by_one_give_the_optimum(void **state) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct rig rig;
        pcbnb_result *result;
        pcbnb_problem *problem = staged_problem(*state, seed);
        pcbnb_set_algorithm(*state, "dp");
        pcbnb_set_bound(*state, "none");
        assert_int_equal(pcbnb_solve(*state, problem, &result), PCBNB_OK);
        rig_open_first(&rig, problem, 1 + (int)(seed % 3), FOR_PATHS);
        subproblem_raise(rig.subproblem, 0, "start"); /* presolve may have found it infeasible */
        for (int steps = 0; steps < 8 && !subproblem_is_over(rig.subproblem); steps++) {
            rig_step(&rig, STAGES, 1);
            assert_true(rig.incumbent.result->bound <= pcbnb_result_cost(result));
        }
        assert_proved(&rig, cost_min(pcbnb_result_cost(result), COST_INF));
        pcbnb_result_free(result);
        pcbnb_problem_free(problem);
    }
}

/* Clusters of consecutive points after the start. With a width, they form so many chains. */
static pcbnb_problem *plane_problem(pcbnb_context *context, int clusters, int size, int width,
                                    uint64_t seed) {
    int n = 1 + clusters * size, *cluster_of = calloc((size_t)n, sizeof *cluster_of);
    pcbnb_problem *problem = clumped_problem(context, "EUC_2D", n, seed);
    for (int v = 1; v < n; v++)
        cluster_of[v] = 1 + (v - 1) / size;
    pcbnb_problem_set_clusters(context, problem, clusters + 1, cluster_of, NULL);
    for (int c = 1; width > 0 && c + width <= clusters; c++)
        pcbnb_problem_add_order(context, problem, c, c + width);
    free(cluster_of);
    return problem;
}

/* The few large clusters make it lay its costs out half way. */
static void the_programme_needs_no_matrix(void **state) {
    static const int shapes[][3] = {{250, 5, 1}, {62, 20, 2}, {5, 250, 0}};
    for (int i = 0; i < COUNT_OF(shapes); i++) {
        pcbnb_problem *problem = plane_problem(*state, shapes[i][0], shapes[i][1], shapes[i][2], 1);
        pcbnb_cost optima[2];
        for (int has_matrix = 0; has_matrix < 2; has_matrix++) {
            struct rig rig;
            rig_open(&rig, problem, 2);
            rig_choose_depot(&rig, 0, has_matrix);
            rig_start(&rig, FOR_PATHS);
            rig_step(&rig, FULL_DP, INFINITY);
            assert_int_equal(rig.form->cost != NULL, has_matrix);
            assert_proved(&rig, optima[has_matrix] = rig.incumbent.result->cost);
        }
        assert_int_equal(optima[0], optima[1]);
        pcbnb_problem_free(problem);
    }
}

static void a_large_problem_has_a_proof_of_its_first_bound(void **state) {
    for (int kind = SEEKS_RACES ? 2 : 0; kind < 3; kind++) {
        struct proof_folder folder;
        pcbnb_result *result;
        pcbnb_context *context = pcbnb_context_new();
        pcbnb_problem *problem = kind == 1 ? plane_problem(*state, 625, 2, 0, 1)
                                           : clumped_problem(*state, "EUC_2D", 1250, 1);
        if (kind == 2)
            pcbnb_problem_set_visits(context, problem, 1200);
        proof_folder_open(&folder);
        pcbnb_set_proof(context, folder.proof);
        pcbnb_set_algorithm(context, "heuristic");
        pcbnb_set_gap(context, kind == 0 ? 20 : 2000);
        assert_int_equal(pcbnb_solve(context, problem, &result), PCBNB_OK);
        assert_int_equal(pcbnb_result_status(result), PCBNB_GAP_LIMIT);
        assert_null(proof_fault(&folder, problem, result));
        proof_folder_close(&folder);
        pcbnb_result_free(result);
        pcbnb_problem_free(problem);
        pcbnb_context_free(context);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matrix_shows_its_strokes_and_its_mirror),
        cmocka_unit_test(a_mirror_must_hold_for_each_arc),
        cmocka_unit_test(strokes_in_a_matrix_are_proved_as_fixed_edges),
        cmocka_unit_test(stages_solved_one_by_one_give_the_optimum),
        cmocka_unit_test(the_programme_needs_no_matrix),
        cmocka_unit_test(a_large_problem_has_a_proof_of_its_first_bound),
    };
    return cmocka_run_group_tests_name("structure", tests, enter_scratch, leave_scratch);
}
