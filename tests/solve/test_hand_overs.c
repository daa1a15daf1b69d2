/* What one method learns may reach another only where its assumptions hold. */
#include "support/testing.h"

#include "lp/relaxation/relaxation.h"
#include "model/removal.h"
#include "search/branch_and_cut/branch.h"
#include "solve/checkpoint/file.h"
#include "support/mid_sample.h"
#include "support/rig.h"

#include <stdio.h>
#include <stdlib.h>

enum { SYMMETRIC_PATH = 1, SEQUENTIAL_ORDERING = 3 }; /* seeds of mid_sample */

static pcbnb_problem *problem_at_hand;

static void open_sample(struct rig *rig, pcbnb_context *context, uint64_t seed,
                        enum relaxation_use use) {
    const char *kind;
    rig_open_first(rig, problem_at_hand = mid_sample(context, seed, &kind), 1, use);
    rig_step(rig, HEURISTIC, 1);
}

static void close_sample(struct rig *rig) {
    assert_true(rig_close(rig));
    pcbnb_problem_free(problem_at_hand);
}

static bool is_live(const struct form *form, int from, int to) {
    return form_live_cost(form, from, to) != COST_INF;
}

static void an_edge_lives_while_either_arc_does(void **state) {
    struct rig rig;
    open_sample(&rig, *state, SYMMETRIC_PATH, FOR_PATHS);
    struct form *form = rig.form;
    form_remove_arc(form, 1, 2);
    form_remove_arc(form, 3, 4);
    form_remove_arc(form, 4, 3);
    assert_false(is_live(form, 1, 2));
    form_use_edges(form);
    form_remove_arc(form, 5, 6);
    form_remove_edge(form, 7, 8);
    assert_true(is_live(form, 1, 2) && is_live(form, 5, 6));
    assert_false(is_live(form, 3, 4) || is_live(form, 7, 8) || is_live(form, 8, 7));
    close_sample(&rig);
}

static void a_form_that_keeps_all_routes_loses_no_arc(void **state) {
    struct rig rig;
    open_sample(&rig, *state, SYMMETRIC_PATH, FOR_PATHS);
    rig.form->keeps_all_routes = true;
    form_remove_arc(rig.form, 1, 2);
    form_remove_edge(rig.form, 3, 4);
    assert_true(is_live(rig.form, 1, 2) && is_live(rig.form, 3, 4));
    close_sample(&rig);
}

/* No heuristic runs here, so only the node itself can offer the route. */
static void a_decided_node_offers_the_route_of_its_arcs(void **state) {
    for (int is_in_order = 0; is_in_order < 2; is_in_order++) {
        struct rig rig;
        struct weighted_arc arcs[8];
        rig_open_first(&rig, problem_at_hand = banded_problem(*state, 8, 4, 1), 1, FOR_PATHS);
        struct relaxation relaxation = {.arena.budget = &rig.budget,
                                        .form = rig.form,
                                        .subproblem = rig.subproblem,
                                        .support = {.arcs = arcs, .count = COUNT_OF(arcs)}};
        static const int routes[2][9] = {{0, 3, 6, 5, 4, 1, 2, 7, 0}, {0, 1, 2, 3, 4, 5, 6, 7, 0}};
        for (int i = 0; i < COUNT_OF(arcs); i++)
            arcs[i] = (struct weighted_arc){routes[is_in_order][i], routes[is_in_order][i + 1], 1};
        assert_true(close_decided_node(&relaxation));
        assert_int_equal(subproblem_cutoff(rig.subproblem) ==
                             form_route_cost(rig.form, routes[is_in_order]),
                         is_in_order);
        assert_false(limits_reached(&rig.limits));
        close_sample(&rig);
    }
}

static struct cut *subtour_cut(struct relaxation *relaxation) {
    struct draft *draft = relaxation->draft;
    draft_reset(draft, relaxation->form, &comb_family);
    draft->floor = 2;
    draft->marks[1] = draft->marks[2] = MARK_HANDLE;
    return cut_create(relaxation->store, draft, relaxation->form);
}

static void the_lp_of_the_dual_bound_takes_no_comb(void **state) {
    struct rig rig;
    open_sample(&rig, *state, SEQUENTIAL_ORDERING, FOR_PATHS);
    rig_step(&rig, ROOT_LP, 1);
    struct relaxation *root = rig_lp(&rig)->relaxation;
    struct cut *comb = subtour_cut(root);
    pool_add(&root->pool, comb);
    for (int i = 0; i < root->pool.size; i++)
        assert_ptr_not_equal(root->pool.cuts[i], comb);
    assert_null(rig.limits.contradiction);
    assert_int_equal(relaxation_add_cut(root, comb, SPARSEST), NONE);
    assert_non_null(rig.limits.contradiction);
    close_sample(&rig);
}

static void the_dual_bound_refuses_a_cut_that_claims_too_much(void **state) {
    struct rig rig;
    open_sample(&rig, *state, SEQUENTIAL_ORDERING, FOR_PATHS);
    rig_step(&rig, ROOT_LP, 1);
    struct relaxation *root = rig_lp(&rig)->relaxation;
    struct cut *comb = subtour_cut(root);
    comb->validity = VALID_EVERYWHERE;
    assert_int_not_equal(relaxation_add_cut(root, comb, SPARSEST), NONE);
    assert_null(dual_create(root));
    assert_non_null(rig.limits.contradiction);
    close_sample(&rig);
}

static void the_dual_bound_refuses_other_lps(void **state) {
    for (int has_edges = 0; has_edges < 2; has_edges++) {
        struct rig rig;
        open_sample(&rig, *state, has_edges ? SYMMETRIC_PATH : SEQUENTIAL_ORDERING, FOR_BRANCHING);
        rig_step(&rig, ROOT_LP, 1);
        if (!has_edges)
            relaxation_add_cut(rig_lp(&rig)->relaxation, subtour_cut(rig_lp(&rig)->relaxation),
                               SPARSEST);
        assert_null(rig.limits.contradiction);
        assert_null(dual_create(rig_lp(&rig)->relaxation));
        assert_non_null(rig.limits.contradiction);
        close_sample(&rig);
    }
}

static void a_perimeter_needs_its_own_prices_and_the_other_side(void **state) {
    for (int has_other_prices = 0; has_other_prices < 2; has_other_prices++) {
        struct rig rig;
        open_sample(&rig, *state, SEQUENTIAL_ORDERING, FOR_PATHS);
        rig_step(&rig, ROOT_LP, 1);
        rig_beam(&rig, (struct beam_shape){.width = 2, .is_two_sided = true});
        struct completion_bounds bounds = scheduler_bounds(rig.scheduler);
        bounds.perimeter = rig_beam_state(rig.scheduler)->perimeter;
        bounds.is_balanced = true;
        bool is_backward = !bounds.perimeter->is_backward;
        dp_free(dp_create(rig.subproblem, bounds, is_backward));
        rig_step(&rig, ROOT_LP, 1e6);
        struct dual_bound *other = dual_create(rig_lp(&rig)->relaxation);
        assert_null(rig.limits.contradiction);
        bounds.dual = has_other_prices ? other : bounds.dual;
        assert_null(
            dp_create(rig.subproblem, bounds, has_other_prices ? is_backward : !is_backward));
        assert_non_null(rig.limits.contradiction);
        arena_owner_free(other);
        close_sample(&rig);
    }
}

/* With several depots, the least bound of them all would not show it. */
static void a_route_below_the_bound_of_its_depot_is_a_contradiction(void **state) {
    struct rig rig;
    open_sample(&rig, *state, SEQUENTIAL_ORDERING, FOR_PATHS);
    rig.subproblem->other_bound = 0;
    subproblem_raise(rig.subproblem, subproblem_cutoff(rig.subproblem) - 1, "test");
    rig_step(&rig, HEURISTIC, 1e8);
    assert_int_equal(limits_reason(&rig.limits), STOP_CONTRADICTION);
    close_sample(&rig);
}

static const char square[] = "x,y\n0,0\n3,0\n3,4\n0,4\n";
static const int crossed[] = {0, 2, 1, 3}, around[] = {0, 1, 2, 3};

/* A file that says that nothing beats the crossed route. */
static void write_false_proof(const pcbnb_problem *problem, const char *path, int parts) {
    struct budget budget = {.limit = SIZE_MAX};
    struct limits limits = {.deadline = INFINITY, .budget = &budget};
    struct arena arena = {.budget = &budget};
    struct incumbent incumbent = {0};
    struct error error = {0};
    struct checkpoint facts = {.fingerprint = problem_fingerprint(problem),
                               .own = {7, parts, parts},
                               .depth = parts,
                               .elsewhere = parts ? 0 : COST_INF,
                               .depots = &(int){0},
                               .depot_count = 1,
                               .depots_exclude = true};
    assert_true(incumbent_init(&incumbent, &arena, problem, &limits) &&
                incumbent_offer(&incumbent, crossed, 4, &error) &&
                checkpoint_write(&facts, path, NULL, 0, &incumbent, &error));
    free(incumbent.result);
    arena_release(&arena);
}

static void keep_notice(const char *message, void *user) {
    snprintf(user, 512, "%s", message);
}

static void assert_contradicted(pcbnb_result *result, const char *notice) {
    assert_int_equal(pcbnb_result_status(result), PCBNB_FEASIBLE);
    assert_memory_equal(pcbnb_result_route(result), around, sizeof around);
    assert_int_equal(pcbnb_result_bound(result), 0);
    assert_contains(notice, "a route costs less than a bound that was proved");
    pcbnb_result_free(result);
}

static void a_route_below_a_saved_bound_ends_the_proof(void **state) {
    pcbnb_problem *problem = parse_problem(*state, square);
    pcbnb_result *result;
    char notice[512] = "";
    write_false_proof(problem, "state", 0);
    shell("cp state before");
    pcbnb_on_notice(*state, keep_notice, notice);
    pcbnb_set_checkpoint(*state, "state");
    pcbnb_set_initial_route(*state, around, 4);
    assert_int_equal(pcbnb_solve(*state, problem, &result), PCBNB_OK);
    assert_true(pcbnb_result_is_unsaved(result));
    assert_contradicted(result, notice);

    notice[0] = '\0';
    assert_int_equal(pcbnb_split(*state, problem, 2, "parts", &result), PCBNB_OK);
    assert_true(pcbnb_result_is_unsaved(result));
    assert_contradicted(result, notice);
    assert_int_equal(shell("cmp -s state before && test -z \"$(ls -A parts)\""), 0);

    notice[0] = '\0';
    write_false_proof(problem, "parts/1.part", 1);
    write_text("parts/best.tour", "1 2 3 4 -1\n");
    assert_int_equal(pcbnb_merge(*state, problem, "parts", &result), PCBNB_OK);
    assert_int_equal(pcbnb_result_open_part(result, 0), 1);
    assert_contradicted(result, notice);
    pcbnb_on_notice(*state, NULL, NULL);
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edge_lives_while_either_arc_does),
        cmocka_unit_test(a_form_that_keeps_all_routes_loses_no_arc),
        cmocka_unit_test(a_decided_node_offers_the_route_of_its_arcs),
        cmocka_unit_test(the_lp_of_the_dual_bound_takes_no_comb),
        cmocka_unit_test(the_dual_bound_refuses_other_lps),
        cmocka_unit_test(the_dual_bound_refuses_a_cut_that_claims_too_much),
        cmocka_unit_test(a_perimeter_needs_its_own_prices_and_the_other_side),
        cmocka_unit_test(a_route_below_the_bound_of_its_depot_is_a_contradiction),
        cmocka_unit_test(a_route_below_a_saved_bound_ends_the_proof),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
