/* The best-first driver, on a plain binary tree. */
#include "support/solving.h"

#include "search/frontier.h"

enum { NODES = 1 << 10, WORKERS = 16, AFFORDABLE = 3 };

struct tree {
    struct frontier *frontier;
    atomic_int visits[NODES];  /* node k has the children 2k and 2k + 1 */
    atomic_int surplus_visits; /* by workers that should have stopped */
    int workers;
};

/* Only a few workers fit. With more it fails in the middle of the tree, whichever of them come. */
static bool visit(void *context, int worker, struct open_node node) {
    struct tree *tree = context;
    ptrdiff_t k = (atomic_int *)node.item - tree->visits;
    if (worker >= tree->workers)
        tree->surplus_visits++;
    if (tree->workers > AFFORDABLE && (worker >= AFFORDABLE || k >= NODES / 4)) {
        frontier_give_up(tree->frontier);
        return false;
    }
    tree->visits[k]++;
    for (ptrdiff_t child = 2 * k; child <= 2 * k + 1 && child < NODES; child++)
        frontier_push(tree->frontier, worker,
                      (struct open_node){0, node.depth + 1, &tree->visits[child]});
    return true;
}

static void fewer_workers_visit_each_node_once(void **state) {
    pcbnb_problem *problem = clustered_problem(*state, 8, 2, 2, 1);
    for (int trial = 0; trial < 20; trial++) {
        struct rig rig;
        struct tree tree = {.workers = WORKERS};
        rig_open(&rig, problem, WORKERS);
        assert_true(rig_choose_depot(&rig, 0, true));
        tree.frontier =
            frontier_create(rig.subproblem, (struct engine){"tree", &tree, 1, visit, NULL, NULL});
        frontier_seed(tree.frontier, (struct open_node){0, 0, &tree.visits[1]});
        for (struct step step; (step = frontier_run(tree.frontier, 1e18)).is_last;) {
            assert_int_equal(step.bound, 0);
            assert_true(frontier_try_again(tree.frontier, tree.workers /= 2));
        }
        assert_int_equal(tree.workers, 2);
        assert_int_equal(tree.surplus_visits, 0);
        for (int k = 1; k < NODES; k++)
            assert_int_equal(tree.visits[k], 1);
        frontier_free(tree.frontier);
        rig_close(&rig);
    }
    pcbnb_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(fewer_workers_visit_each_node_once)};
    return cmocka_run_group_tests_name("frontier", tests, enter_scratch, leave_scratch);
}
