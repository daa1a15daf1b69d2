/* What a solve tries on a subproblem, and how it divides its effort. */
#ifndef SOLVE_STRATEGY_H
#define SOLVE_STRATEGY_H

#include "lp/relaxation/snapshot.h"
#include "model/method.h"

/* The earlier one wins a tie. They are freed backwards, since a tree uses the root LP's store. */
enum method_id {
    HEURISTIC,
    ONE_TREE,
    FLOW,
    PATTERNS,
    UNDIRECTED,
    STAGES,
    NEIGHBOURHOODS,
    ROOT_LP,
    SUBSET,
    FULL_DP,
    BEAM,
    BRANCH_AND_CUT,
    PREFIX_BNB,
    METHOD_COUNT
};

#define FIRST_SEARCH FULL_DP /* from here on, each can finish a proof by itself */

extern const struct method *const methods[METHOD_COUNT];

/* All that the strategy looks at. */
struct situation {
    struct subproblem *subproblem;
    const struct settings *settings;
    struct task tasks[METHOD_COUNT];
    struct snapshots latest;
    work_t spent; /* by all tasks */

    /* Set by strategy_choose. */
    enum relaxation_use lp_use;
    work_t full_dp_work; /* an estimate, or INFINITY if that is too much */
    bool flow_shares_lanes, wants_matrix;
};

enum relaxation_use strategy_lp_use(const struct settings *settings, const struct form *form);

/* Before any step: marks the tasks that are to run, with this kind of LP. */
void strategy_choose(struct situation *now, enum relaxation_use lp_use);

/* How far on a task would be after a step of that work, for its share; INFINITY while it must wait.
 * The one with the least turn goes next. */
work_t strategy_turn(const struct situation *now, enum method_id id, work_t work);

/* The same for building the matrix. */
work_t strategy_matrix_turn(const struct situation *now);

bool strategy_can_go_on(const struct situation *now);

static inline bool task_is_open(const struct task *task) {
    return task->is_chosen && !task->progress.is_done;
}

static inline bool task_has_work(const struct task *task) {
    return task_is_open(task) && !task->is_idle;
}

/* Whether the root LP is still in the first phase, which a tree waits for. */
static inline bool awaits_root(const struct situation *now) {
    return task_has_work(&now->tasks[ROOT_LP]) &&
           !(now->latest.root && now->latest.root->is_settled);
}

#endif
