/* What the strategy picks, and how the scheduler runs and saves it. */
#include "support/testing.h"

#include "model/removal.h"
#include "support/mid_sample.h"
#include "support/recording.h"
#include "support/solving.h"

#include <stdio.h>

static void start(struct rig *rig, const pcbnb_problem *problem, int threads,
                  enum algorithm algorithm) {
    rig_open(rig, problem, threads);
    rig->settings.algorithm = algorithm;
    assert_true(rig_choose_depot(rig, 0, true));
    assert_non_null(rig->scheduler = scheduler_create(rig->subproblem, &rig->settings));
}

static struct task *task_of(const struct rig *rig, enum method_id id) {
    return &rig->scheduler->now.tasks[id];
}

static void assert_chosen(pcbnb_problem *problem, enum algorithm algorithm, const char *expected) {
    struct rig rig;
    char names[256] = "";
    start(&rig, problem, 1, algorithm);
    for (int id = 1, length = 0; id < METHOD_COUNT; id++)
        if (task_of(&rig, (enum method_id)id)->is_chosen)
            length +=
                snprintf(names + length, sizeof names - (size_t)length, "%s ", methods[id]->name);
    assert_string_equal(names, expected);
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void the_problem_and_the_algorithm_decide_the_methods(void **state) {
    assert_chosen(banded_problem(*state, 60, 60, 1), ALGORITHM_AUTO,
                  "patterns neighbourhoods root-lp subset beam branch-and-cut prefix-bnb ");
    assert_chosen(banded_problem(*state, 60, 8, 1), ALGORITHM_AUTO,
                  "patterns neighbourhoods root-lp subset full-dp beam branch-and-cut prefix-bnb ");
    assert_chosen(banded_problem(*state, 60, 60, 1), ALGORITHM_CUT,
                  "root-lp branch-and-cut prefix-bnb ");
    assert_chosen(banded_problem(*state, 60, 60, 1), ALGORITHM_BNB, "root-lp subset prefix-bnb ");
    assert_chosen(banded_problem(*state, 60, 60, 1), ALGORITHM_DP,
                  "patterns neighbourhoods root-lp subset beam ");
    assert_chosen(banded_problem(*state, 60, 60, 1), ALGORITHM_HEURISTIC, "");
    assert_chosen(clustered_problem(*state, 12, 3, 12, 1), ALGORITHM_AUTO,
                  "flow patterns neighbourhoods root-lp subset full-dp beam "
                  "branch-and-cut prefix-bnb ");
}

static void an_order_with_few_ideals_goes_straight_to_the_programme(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 100, 3, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    assert_true(scheduler_run(rig.scheduler, INFINITY));
    for (enum method_id id = 0; id < METHOD_COUNT; id++)
        assert_int_equal(task_of(&rig, id)->progress.steps > 0, id == FULL_DP);
    assert_string_equal(rig.incumbent.result->statistics.proved_by, "full-dp");
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void a_programme_beyond_its_estimate_lets_the_others_run(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 60, 30, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    task_of(&rig, FULL_DP)->is_chosen = true;
    rig.scheduler->now.full_dp_work = 1e3;
    assert_true(scheduler_run(rig.scheduler, 1));
    assert_int_equal(task_of(&rig, FULL_DP)->progress.steps, 1);
    assert_true(strategy_turn(&rig.scheduler->now, FULL_DP, 1) >
                strategy_turn(&rig.scheduler->now, ROOT_LP, 1));
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void searches_wait_for_their_bounds(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 60, 30, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    const struct situation *now = &rig.scheduler->now;
    assert_true(isinf(strategy_turn(now, BEAM, 1)));
    rig_step(&rig, ROOT_LP, 1);
    assert_true(isfinite(strategy_turn(now, BEAM, 1)));
    assert_true(isinf(strategy_turn(now, BRANCH_AND_CUT, 1)));
    rig_lp(&rig)->is_settled = true;
    rig_step(&rig, ROOT_LP, 1);
    assert_true(isfinite(strategy_turn(now, BRANCH_AND_CUT, 1)));
    assert_true(isinf(strategy_turn(now, PREFIX_BNB, 1)));
    task_of(&rig, BEAM)->progress.is_done = task_of(&rig, BRANCH_AND_CUT)->progress.is_done = true;
    assert_true(isfinite(strategy_turn(now, PREFIX_BNB, 1)) && strategy_can_go_on(now));
    task_of(&rig, PREFIX_BNB)->progress.is_done = true;
    assert_false(scheduler_run(rig.scheduler, INFINITY));
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void the_lp_waits_for_an_erratic_flow_only_while_it_gains(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 60, 30, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    struct task *flow = task_of(&rig, FLOW);
    flow->is_chosen = true;
    flow->progress = (struct progress){.steps = 10,
                                       .bound = subproblem_cutoff(rig.subproblem) - 100,
                                       .last_gain = 50,
                                       .is_erratic = true};
    assert_true(isinf(strategy_turn(&rig.scheduler->now, ROOT_LP, 1)));
    flow->progress.last_gain = 1;
    assert_true(isfinite(strategy_turn(&rig.scheduler->now, ROOT_LP, 1)));
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void a_task_keeps_its_arcs_and_bounds_while_others_change(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 60, 30, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    rig_step(&rig, SUBSET, 1);
    const struct task *reader = task_of(&rig, BEAM);
    assert_true(view_open(rig.scheduler, BEAM) && view_open(rig.scheduler, FULL_DP));
    cost_t value = reader->given.subset->value;
    form_remove_arc(&task_of(&rig, FULL_DP)->form, 1, 2);
    assert_true(form_has_live_arc(rig.form, 1, 2));
    view_close(rig.scheduler, FULL_DP);
    rig_step(&rig, SUBSET, 1e7);
    assert_false(form_has_live_arc(rig.form, 1, 2));
    assert_true(form_has_live_arc(&reader->form, 1, 2));
    assert_true(rig.scheduler->now.latest.subset->value > value);
    assert_int_equal(reader->given.subset->value, value);
    view_close(rig.scheduler, BEAM);
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

struct saver {
    struct rig *rig;
    int most_runners;
    bool has_failed;
};

static void discard(void *context, struct bytes bytes) {
    (void)context;
    (void)bytes;
}

static void save_in_pause(void *context) {
    static struct sink sink;
    struct saver *saver = context;
    sink = (struct sink){.write = discard};
    saver->has_failed |=
        !scheduler_archive(saver->rig->scheduler, WHOLE_SHARD, &(struct archive){.sink = &sink});
    saver->most_runners = int_max(saver->most_runners, saver->rig->scheduler->runners);
}

static void tasks_overlap_between_checkpoints(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 120, 60, 1);
    for (int threads = 2; threads <= 16; threads *= 8) {
        struct rig rig;
        struct saver saver = {.rig = &rig};
        struct pause always = {.attend = save_in_pause, .context = &saver};
        rig_open(&rig, problem, threads);
        rig_choose_depot(&rig, 0, true);
        rig.subproblem->pause = &always;
        assert_non_null(rig.scheduler = scheduler_create(rig.subproblem, &rig.settings));
        assert_true(scheduler_run(rig.scheduler, 3e7));
        assert_false(saver.has_failed);
        assert_int_equal(saver.most_runners, 2);
        assert_true(rig_close(&rig));
    }
    pcbnb_problem_free(problem);
}

static void a_flow_that_is_far_off_holds_no_method_back(void **state) {
    pcbnb_problem *problem = clustered_problem(*state, 20, 3, 30, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    const struct situation *now = &rig.scheduler->now;
    struct progress *flow = &task_of(&rig, FLOW)->progress;
    rig_step(&rig, HEURISTIC, 1e5);
    rig.subproblem->bound = subproblem_cutoff(rig.subproblem) / 10 * 9;
    flow->is_done = true;
    work_t with_none = strategy_turn(now, SUBSET, 1);
    flow->steps = 1;
    flow->bound = rig.subproblem->bound;
    assert_true(strategy_turn(now, SUBSET, 1) > with_none);
    flow->bound /= 2;
    assert_true(strategy_turn(now, SUBSET, 1) == with_none);
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void a_step_that_is_cut_short_says_nothing_of_its_method(void **state) {
    pcbnb_problem *problem = banded_problem(*state, 60, 30, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    limits_stop(&rig.limits, STOP_CANCELLED);
    for (enum method_id id = ROOT_LP; id < METHOD_COUNT; id++) {
        rig_step(&rig, id, 1e6);
        assert_false(task_of(&rig, id)->progress.is_done);
        assert_int_equal(task_of(&rig, id)->progress.steps, 0);
    }
    assert_true(rig_close(&rig));
    pcbnb_problem_free(problem);
}

static void progress_is_saved_for_the_same_form_and_memory(void **state) {
    static struct sink sink;
    struct archive saved = start_recording(&sink);
    pcbnb_problem *problem = banded_problem(*state, 14, 14, 1),
                  *other = banded_problem(*state, 15, 15, 1);
    struct rig rig;
    start(&rig, problem, 1, ALGORITHM_AUTO);
    rig_step(&rig, SUBSET, 1);
    task_of(&rig, SUBSET)->progress.is_done = true;
    struct progress before = task_of(&rig, SUBSET)->progress;
    assert_true(scheduler_archive(rig.scheduler, WHOLE_SHARD, &saved));
    assert_true(rig_close(&rig));
    for (int run = 0; run < 3; run++) {
        bool has_more_memory = run == 1, is_other = run == 2;
        start(&rig, is_other ? other : problem, 1, ALGORITHM_AUTO);
        rig.budget.limit *= has_more_memory ? 2 : 1;
        saved = replay(&sink);
        assert_true(scheduler_archive(rig.scheduler, WHOLE_SHARD, &saved));
        assert_true(task_of(&rig, SUBSET)->progress.spent == (is_other ? 0 : before.spent));
        assert_int_equal(task_of(&rig, SUBSET)->progress.is_done, run == 0);
        assert_int_equal(rig.scheduler->now.latest.subset == NULL, is_other);
        assert_true(rig_close(&rig));
    }
    pcbnb_problem_free(problem);
    pcbnb_problem_free(other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_problem_and_the_algorithm_decide_the_methods),
        cmocka_unit_test(an_order_with_few_ideals_goes_straight_to_the_programme),
        cmocka_unit_test(a_programme_beyond_its_estimate_lets_the_others_run),
        cmocka_unit_test(searches_wait_for_their_bounds),
        cmocka_unit_test(the_lp_waits_for_an_erratic_flow_only_while_it_gains),
        cmocka_unit_test(a_task_keeps_its_arcs_and_bounds_while_others_change),
        cmocka_unit_test(tasks_overlap_between_checkpoints),
        cmocka_unit_test(a_flow_that_is_far_off_holds_no_method_back),
        cmocka_unit_test(a_step_that_is_cut_short_says_nothing_of_its_method),
        cmocka_unit_test(progress_is_saved_for_the_same_form_and_memory),
    };
    return cmocka_run_group_tests_name("scheduler", tests, enter_scratch, leave_scratch);
}
