/* The engines where easy problems never take them: short memory, interrupted visits, states of
 * several words, and branching with no LP solution. */
#include "support/testing.h"

#include "lp/relaxation/relaxation.h"
#include "search/branch_and_cut/branch.h"
#include "search/frontier.h"
#include "support/solving.h"

#include <math.h>

static void states_of_several_words_agree_across_engines(void **state) {
    for (int n = 65; n < (SEEKS_RACES ? 100 : 140); n += 35) {
        pcbnb_cost optimum = optimum_by(*state, "cut", "auto", banded_problem(*state, n, 3, 1));
        static const char *const bounds[] = {"none", "dual", "subset"};
        for (int i = 0; i < 2 * COUNT_OF(bounds); i++)
            assert_int_equal(optimum_by(*state, i % 2 ? "dp" : "bnb", bounds[i / 2],
                                        banded_problem(*state, n, 3, 1)),
                             optimum);
    }
}

static void a_swept_trail_still_gives_the_route(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 70, 9, 2);
    pcbnb_cost optimum = optimum_by(*state, "bnb", "none", banded_problem(*state, 70, 9, 2));
    for (int threads = 1; threads <= 2; threads++) {
        struct rig rig;
        rig_open_first(&rig, problem, threads, FOR_PATHS);
        rig.budget.limit = rig.budget.used + (4 << 20);
        rig_step(&rig, FULL_DP, INFINITY);
        assert_proved(&rig, optimum);
    }
    pcbnb_problem_free(problem);
}

/* The frontier is full from the start, and short steps interrupt each visit many times. */
static void a_route_is_rebuilt_from_deep_in_a_depth_first_search(void **state) {
    for (int seed = 0; seed < 12; seed++) {
        pcbnb_problem *problem = banded_problem(*state, 11, 6, (uint64_t)seed);
        pcbnb_cost optimum =
            optimum_by(*state, "dp", "none", banded_problem(*state, 11, 6, (uint64_t)seed));
        struct rig rig;
        rig_open_first(&rig, problem, 1 + seed % 3, FOR_PATHS);
        size_t ballast = rig.budget.limit / 10 * 9;
        if (seed % 2)
            rig_step(&rig, PREFIX_BNB, 1);
        rig.budget.used += ballast;
        for (int doublings = 0; !subproblem_is_over(rig.subproblem); doublings++)
            rig_step(&rig, PREFIX_BNB, ldexp(1e4, doublings));
        rig.budget.used -= ballast;
        assert_proved(&rig, optimum);
        pcbnb_problem_free(problem);
    }
}

/* Follows every decision of the fall-back branching, with no help from the LP. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void branch_blindly(struct rig *rig, struct relaxation *relaxation) {
    struct branching branching;
    relaxation->status = LP_UNFINISHED;
    enum branch_verdict verdict = branch_choose(relaxation, NULL, &branching);
    assert_int_not_equal(verdict, BRANCH_FAILED);
    if (verdict == BRANCH_DECIDED) {
        const struct support *fixed = &relaxation->support;
        int route[8] = {0};
        for (int i = 1; i < rig->form->length; i++)
            for (int k = 0; k < fixed->count; k++)
                if (fixed->arcs[k].tail == route[i - 1])
                    route[i] = fixed->arcs[k].head;
        subproblem_offer(rig->subproblem, route, NULL);
        return;
    }
    for (int side = 0; side < 2; side++) {
        relaxation_decide(relaxation, false, branching.index, (enum decision)side);
        branch_blindly(rig, relaxation);
    }
    relaxation_decide(relaxation, false, branching.index, UNDECIDED);
}

static void fall_back_branching_reaches_every_route(void **state) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        pcbnb_problem *problem = banded_problem(*state, 4, 4, seed);
        struct rig rig;
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        rig.form->keeps_all_routes = true;
        rig_step(&rig, ROOT_LP, 1);
        struct relaxation *root = rig_lp(&rig)->relaxation;
        relaxation_reset(root);
        assert_true(RESERVE(&root->arena, root->support.arcs, 16));
        rig.subproblem->route_cost = rig.incumbent.cost = rig.incumbent.result->cost = COST_INF;
        branch_blindly(&rig, root);
        pcbnb_cost found = rig.incumbent.cost;
        rig_close(&rig);
        assert_int_equal(found, optimum_by(*state, "dp", "none", problem));
    }
}

/* The engines get a form whose costs are not the problem's, as a bug might give them. */
static void a_leaf_that_gives_no_route_is_no_proof(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 8, 8, 4);
    for (int engine = 0; engine < 2; engine++) {
        struct rig rig;
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        ZERO(rig.form->cost, 8 * 8);
        if (engine == 0)
            rig_step(&rig, FULL_DP, INFINITY);
        else
            rig_step(&rig, PREFIX_BNB, INFINITY);
        subproblem_raise(rig.subproblem, COST_INF, "dp");
        assert_int_equal(limits_reason(&rig.limits), STOP_CONTRADICTION);
        assert_true(rig.incumbent.result->bound < rig.incumbent.result->cost);
        rig_close(&rig);
    }
    pcbnb_problem_free(problem);
}

struct visits {
    struct frontier *frontier;
    int count;
    bool was_resumed[3];
};

/* The first two visits are interrupted, and the second queues the same item with a lower bound. */
static bool note_visit(void *context, int worker, struct open_node node) {
    struct visits *visits = context;
    visits->was_resumed[visits->count++] = frontier_is_resumed(visits->frontier, worker);
    if (visits->count == 2)
        frontier_push(visits->frontier, worker, (struct open_node){5, 0, node.item});
    return visits->count == 3;
}

static void a_pruned_visit_is_not_resumed_on_another_node(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 8, 8, 5);
    struct rig rig;
    struct visits visits = {0};
    rig_open_first(&rig, problem, 1, FOR_PATHS);
    rig.subproblem->bound = 0;
    visits.frontier = frontier_create(rig.subproblem,
                                      (struct engine){"test", &visits, 1, note_visit, NULL, NULL});
    frontier_seed(visits.frontier, (struct open_node){8, 0, &visits});
    for (int run = 0; run < 3; run++) {
        if (run == 2)
            rig.incumbent.cost = rig.form->offset + 7;
        rig.subproblem->bound = 0;
        frontier_run(visits.frontier, INFINITY);
    }
    assert_int_equal(visits.count, 3);
    assert_true(!visits.was_resumed[0] && visits.was_resumed[1] && !visits.was_resumed[2]);
    frontier_free(visits.frontier);
    rig_close(&rig);
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(states_of_several_words_agree_across_engines),
        cmocka_unit_test(a_swept_trail_still_gives_the_route),
        cmocka_unit_test(a_route_is_rebuilt_from_deep_in_a_depth_first_search),
        cmocka_unit_test(fall_back_branching_reaches_every_route),
        cmocka_unit_test(a_leaf_that_gives_no_route_is_no_proof),
        cmocka_unit_test(a_pruned_visit_is_not_resumed_on_another_node),
    };
    return cmocka_run_group_tests_name("search", tests, enter_scratch, leave_scratch);
}
