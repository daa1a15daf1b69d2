/* What the flow relaxation proves from any duals at all, against the plain dynamic programme. */
#include "support/testing.h"

#include "bound/dual.h"
#include "bound/flow/arc_scan.h"
#include "bound/flow/multiflow.h"
#include "support/solving.h"

enum { CLUSTERS = 20, SIZE = 3, PAIRS = 45, SEEDS = SEEKS_RACES ? 2 : 12 };

enum kind { ON_EDGES, SHARED_LANES_16, WITH_PATTERNS, KINDS };

struct fixture {
    pcbnb_problem *problem;
    struct rig rig;
    struct multiflow *flow;
    int route[CLUSTERS + 2]; /* a best one, in the form's numbers */
    cost_t optimum;          /* in the form's costs */
};

static void set_up(struct fixture *fixture, pcbnb_context *context, uint64_t seed, enum kind kind,
                   int threads) {
    struct rig *rig = &fixture->rig;
    pcbnb_result *result;
    fixture->problem = clustered_problem(context, CLUSTERS, SIZE, PAIRS, seed);
    pcbnb_set_algorithm(context, "dp");
    pcbnb_set_bound(context, "none");
    assert_int_equal(pcbnb_solve(context, fixture->problem, &result), PCBNB_OK);
    rig_open_first(rig, fixture->problem, threads, FOR_PATHS);
    assert_int_equal(
        form_translate(rig->form, pcbnb_result_route(result) + 1, CLUSTERS, fixture->route),
        CLUSTERS + 1);
    fixture->route[CLUSTERS + 1] = 0;
    fixture->optimum = form_route_cost(rig->form, fixture->route);
    rig_set_cutoff(rig, pcbnb_result_cost(result) + 1);
    pcbnb_result_free(result);
    struct flow_model model = {.lanes = kind == WITH_PATTERNS     ? 0
                                        : kind == SHARED_LANES_16 ? LANE_BLOCK
                                                                  : commodity_lanes(rig->form)};
    assert_non_null(fixture->flow = multiflow_create(rig->subproblem, model, threads, NULL));
    fixture->flow->lp->renewals = (int)(seed % 3) * 7; /* for each width */
    assert_int_equal(fixture->flow->lp->commodities.share_lanes, kind == SHARED_LANES_16);
}

static void tear_down(struct fixture *fixture) {
    multiflow_free(fixture->flow);
    assert_true(rig_close(&fixture->rig));
    pcbnb_problem_free(fixture->problem);
}

static void run_rounds(struct fixture *fixture, int rounds) {
    for (int round = 0; round < rounds; round++)
        assert_true(multiflow_run_round(fixture->flow, true));
}

static void disturb(float *values, int64_t count, double size, struct random *random) {
    for (int64_t i = 0; i < count; i++)
        values[i] += (float)(size * (random_unit(random) - 0.5));
}

static void no_duals_give_a_bound_above_the_optimum(void **state) {
    for (uint64_t trial = 0; trial < (uint64_t)SEEDS * KINDS; trial++) {
        struct fixture fixture;
        struct random random = {trial};
        set_up(&fixture, *state, trial / KINDS, (enum kind)(trial % KINDS), 1);
        const struct flow_lp *lp = fixture.flow->lp;
        run_rounds(&fixture, 20);
        assert_in_range(multiflow_bound(fixture.flow), fixture.optimum / 3, fixture.optimum);
        for (int power = -12; power < 12; power++) {
            disturb(lp->potentials, cell(lp->form->n, lp->lanes, 0), exp2(power), &random);
            disturb(lp->degree_duals, 2 * lp->form->n, exp2(power), &random);
            assert_true(multiflow_run_round(fixture.flow, false));
            assert_true(multiflow_bound(fixture.flow) <= fixture.optimum);
        }
        lp->potentials[lp->lanes] = 1e30F;
        assert_false(multiflow_run_round(fixture.flow, false));
        tear_down(&fixture);
    }
}

/* A prefix's cost plus its completion bound never falls, and ends at the cost of the route. */
static void assert_bounds_rise(const struct fixture *fixture, const struct dual_bound *dual,
                               bool is_backward) {
    struct arena arena = {.budget = fixture->rig.limits.budget};
    struct dual_cursor cursor = {0};
    word_t visited = 0;
    cost_t cost = 0, last = fixture->flow->best->total;
    assert_true(dual_cursor_init(&cursor, &arena, dual, is_backward));
    for (int i = 0; i <= CLUSTERS; i++) {
        int at = is_backward ? CLUSTERS + 1 - i : i, v = fixture->route[at];
        visited |= bit(dual->form->slot_of[v]);
        dual_enter(&cursor, &visited);
        cost_t bound = cost * dual->unit + dual_completion(&cursor, v);
        assert_true(i == 0 ? bound == last : bound >= last);
        assert_true(bound <= fixture->optimum * dual->unit);
        last = bound;
        cost += is_backward ? form_cost(dual->form, fixture->route[at - 1], v)
                            : form_cost(dual->form, v, fixture->route[at + 1]);
    }
    arena_release(&arena);
}

static void the_completion_bound_holds_along_a_best_route(void **state) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct fixture fixture;
        set_up(&fixture, *state, seed, seed % 2 ? WITH_PATTERNS : ON_EDGES, 1);
        run_rounds(&fixture, 1 + 3 * (int)seed);
        struct dual_bound *dual = dual_from_potentials(fixture.flow->best);
        assert_non_null(dual);
        assert_bounds_rise(&fixture, dual, false);
        assert_bounds_rise(&fixture, dual, true);
        arena_owner_free(dual);
        tear_down(&fixture);
    }
}

static void note_least(void *context, int worker, int tail, int head, cost_t reduced_cost) {
    (void)worker;
    (void)tail;
    (void)head;
    *(cost_t *)context = cost_min(*(cost_t *)context, reduced_cost);
}

/* Each vertex of one large cluster is high in a lane of its own, so the cluster's highest
 * potentials add up to many times those of any vertex. */
static void the_pricing_passes_over_no_arc_that_costs_too_little(void **state) {
    enum { LARGE = 32, N = 1 + LARGE + 2 * LARGE };
    static pcbnb_cost costs[N * N];
    int cluster_of[N] = {0};
    for (int i = 0; i < N * N; i++)
        costs[i] = 1 + i % 3;
    for (int v = 1; v < N; v++)
        cluster_of[v] = v <= LARGE ? 1 : 2 + (v - LARGE - 1) / 2;
    for (int high = 8; high <= LARGE; high++) {
        pcbnb_problem *problem;
        struct rig rig;
        cost_t least = 0;
        assert_int_equal(pcbnb_problem_new(*state, N, costs, 0, &problem), PCBNB_OK);
        assert_int_equal(pcbnb_problem_set_clusters(*state, problem, LARGE + 2, cluster_of, NULL),
                         PCBNB_OK);
        pcbnb_problem_set_start(*state, problem, 0);
        rig_open_first(&rig, problem, 1, FOR_PATHS);
        struct multiflow *flow = multiflow_create(
            rig.subproblem, (struct flow_model){.lanes = commodity_lanes(rig.form)}, 1, NULL);
        for (int i = 0; i < high; i++) {
            int v = rig.form->renumbered[1 + i];
            flow_potentials(flow->lp, v)[i] = 50;
            flow->lp->degree_duals[v] = -40;
        }
        assert_true(multiflow_run_round(flow, false));
        assert_true(scan_arcs((struct arc_scan){flow->best, NULL, COST_INF, note_least, &least}) >
                    0);
        assert_int_equal(least, 0);
        multiflow_free(flow);
        assert_true(rig_close(&rig));
        pcbnb_problem_free(problem);
    }
}

static int count_live_arcs(const struct form *form) {
    return form->n * form->n - bits_count(form->removed, form->n * bits_words(form->n));
}

static void a_best_route_outlives_the_removal_of_most_arcs(void **state) {
    int before = 0, after = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct fixture fixture;
        set_up(&fixture, *state, seed, WITH_PATTERNS, 1);
        before += count_live_arcs(fixture.rig.form);
        for (int stage = 0; stage < 8; stage++) {
            run_rounds(&fixture, 5);
            multiflow_remove_arcs(fixture.flow, 1);
        }
        after += count_live_arcs(fixture.rig.form);
        rig_step(&fixture.rig, FULL_DP, INFINITY);
        assert_int_equal(subproblem_cutoff(fixture.rig.subproblem), fixture.optimum);
        tear_down(&fixture);
    }
    assert_true(2 * after < before);
}

static void threads_and_instruction_sets_change_nothing(void **state) {
    for (enum kind kind = 0; kind < KINDS; kind++) {
        struct fixture plain, other;
        set_up(&plain, *state, 1, kind, 1);
        set_up(&other, *state, 1, kind, 3);
        plain.flow->lp->isa = ISA_PORTABLE;
        run_rounds(&plain, 3);
        run_rounds(&other, 3);
        assert_int_equal(plain.flow->best->total, other.flow->best->total);
        tear_down(&plain);
        tear_down(&other);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_duals_give_a_bound_above_the_optimum),
        cmocka_unit_test(the_completion_bound_holds_along_a_best_route),
        cmocka_unit_test(the_pricing_passes_over_no_arc_that_costs_too_little),
        cmocka_unit_test(a_best_route_outlives_the_removal_of_most_arcs),
        cmocka_unit_test(threads_and_instruction_sets_change_nothing),
    };
    return cmocka_run_group_tests_name("potentials", tests, enter_scratch, leave_scratch);
}
