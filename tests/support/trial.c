#include "support/trial.h"

#include "solve/core.h"
#include "solve/portfolio.h"

#include <math.h>
#include <stdlib.h>

static pcbnb_result *solve_sample(const struct sample *sample, struct recipe recipe) {
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem = NULL;
    pcbnb_result *result = NULL;
    pcbnb_set_seed(context, sample->seed);
    pcbnb_set_memory_limit(context, (size_t)1 << 30);
    if (!pcbnb_set_algorithm(context, recipe.algorithm) &&
        !pcbnb_set_bound(context, recipe.bound) && !pcbnb_set_threads(context, recipe.threads) &&
        !sample_build(sample, context, &problem))
        pcbnb_solve(context, problem, &result);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return result;
}

const char *trial_solve(const struct sample *sample, struct recipe recipe, pcbnb_cost optimum) {
    pcbnb_result *result = solve_sample(sample, recipe);
    const char *fault = result ? sample_fault(sample, result, optimum) : "the solve failed";
    if (!fault && strcmp(recipe.algorithm, "heuristic") != 0 &&
        pcbnb_result_status(result) !=
            (optimum == PCBNB_INFINITY ? PCBNB_INFEASIBLE : PCBNB_OPTIMAL))
        fault = "there is no proof";
    pcbnb_result_free(result);
    return fault;
}

pcbnb_cost trial_reference(const struct sample *sample) {
    pcbnb_result *result = solve_sample(sample, (struct recipe){"dp", "none", 1});
    pcbnb_cost optimum = result ? pcbnb_result_cost(result) : PCBNB_NO_BOUND;
    pcbnb_result_free(result);
    return optimum;
}

struct relay {
    struct incumbent incumbent;
    struct random random;
    enum finisher finisher;
};

/* Any set of slots makes a core, on any costs. */
static void run_random_core(struct relay *relay, struct portfolio *portfolio, work_t work) {
    const struct form *form = portfolio->subproblem->form;
    word_t kept = 1 | bit(1 + random_below(&relay->random, form->slots - 1)) |
                  (random_next(&relay->random) & form->all[0]);
    if (form->has_optional)
        return;
    portfolio->core =
        portfolio->core ? portfolio->core : core_create_on(portfolio->subproblem, &kept);
    for (int steps = 0; steps < 4 && portfolio->core && !subproblem_is_over(portfolio->subproblem);
         steps++)
        step_core(portfolio, work);
}

static void take_random_step(struct relay *relay, struct portfolio *portfolio) {
    double size = exp2(12 * random_unit(&relay->random));
    switch (random_below(&relay->random, 9)) {
    case 0:
        step_root(portfolio, 1e3 * size);
        break;
    case 1:
        step_subset(portfolio, 1e2 * size);
        break;
    case 2:
        step_beam(portfolio,
                  (struct beam_shape){1 + size / 200, random_below(&relay->random, 3) > 0,
                                      random_below(&relay->random, 2)});
        break;
    case 3:
        step_bnb(portfolio, 1e2 * size);
        break;
    case 4:
        step_tree(portfolio, 1e2 * size);
        break;
    case 5:
        step_neighbourhoods(portfolio, 1);
        break;
    case 6:
        step_plain_dp(portfolio, size);
        break;
    default:
        run_random_core(relay, portfolio, 1e4 * size);
    }
}

static void finish(struct relay *relay, struct portfolio *portfolio) {
    if (relay->finisher == FINISH_CUT || relay->finisher == FINISH_TWO_SIDED)
        step_root(portfolio, 1e5);
    if (relay->finisher == FINISH_CUT)
        step_tree(portfolio, INFINITY);
    else if (relay->finisher == FINISH_BNB)
        step_bnb(portfolio, INFINITY);
    else
        for (int width = 1; width < 1 << 22 && !subproblem_is_over(portfolio->subproblem);
             width *= 2)
            step_beam(portfolio, (struct beam_shape){width, relay->finisher == FINISH_TWO_SIDED,
                                                     random_below(&relay->random, 3) == 0});
}

static bool run_relay(struct relay *relay, struct subproblem *subproblem) {
    if (subproblem->form->length == 0 || !subproblem_init(subproblem) ||
        subproblem->form->length == 1)
        return true;
    /* The portfolio builds a first route. It goes to a stand-in, and is forgotten. */
    struct incumbent stand_in = {0};
    incumbent_init(&stand_in, &subproblem->form->arena, relay->incumbent.checker.problem,
                   subproblem->limits);
    subproblem->incumbent = &stand_in;
    bool has_edges = relay->finisher == FINISH_CUT && random_below(&relay->random, 3) > 0;
    struct classic_choice classic = {0};
    if (random_below(&relay->random, 4) == 0)
        classic.kinds = (unsigned)random_below(&relay->random, CLASSIC_KIND(BY_TOUR, 0));
    struct portfolio *portfolio =
        portfolio_create(subproblem, classic, has_edges ? FOR_BRANCHING : FOR_PATHS);
    free(stand_in.result);
    subproblem->incumbent = &relay->incumbent;
    subproblem->route_cost = COST_INF;
    for (int steps = random_below(&relay->random, 5); steps > 0 && !subproblem_is_over(subproblem);
         steps--)
        take_random_step(relay, portfolio);
    if (!subproblem_is_over(subproblem))
        finish(relay, portfolio);
    portfolio_free(portfolio);
    return subproblem_is_solved(subproblem);
}

static const char *relay_roots(struct relay *relay, const struct plan *plan, int threads) {
    struct limits *limits = relay->incumbent.limits;
    struct team *team = team_create(limits->budget, threads);
    struct error error = {0};
    bool is_solved = true;
    for (int root = 0; root < plan->depot_count; root++) {
        struct subproblem subproblem = {.form = form_create(plan, plan->depots[root],
                                                            plan->depots_exclude ? root : 0, limits,
                                                            &error),
                                        .incumbent = &relay->incumbent,
                                        .team = team,
                                        .other_bound = -COST_INF};
        is_solved &= run_relay(relay, &subproblem);
        arena_owner_free(subproblem.form);
    }
    team_free(team);
    return is_solved ? NULL : "there is no proof";
}

const char *trial_hand_over(const struct sample *sample, enum finisher finisher, int threads,
                            pcbnb_cost optimum) {
    struct budget budget = {.limit = (size_t)1 << 30};
    struct limits limits = {.deadline = INFINITY, .budget = &budget};
    struct arena arena = {.budget = &budget};
    struct relay relay = {.random.state = sample->seed * FINISHERS + finisher,
                          .finisher = finisher};
    struct error error = {0};
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem;
    sample_build(sample, context, &problem);
    struct plan *plan = plan_create(problem, &limits, &error);
    incumbent_init(&relay.incumbent, &arena, problem, &limits);
    /* A cut-off just above the optimum makes every bound prune as hard as it can. */
    if (optimum != PCBNB_INFINITY && random_below(&relay.random, 3) > 0)
        relay.incumbent.cost = relay.incumbent.result->cost = optimum + 1;
    const char *fault = relay_roots(&relay, plan, threads);
    fault = limits.contradiction ? limits.contradiction : fault;
    if (!fault)
        fault = sample_fault(sample, relay.incumbent.result, optimum);
    if (!fault && pcbnb_result_cost(relay.incumbent.result) != optimum)
        fault = "the optimum was missed";
    free(relay.incumbent.result);
    arena_owner_free(plan);
    arena_release(&arena);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return fault ? fault : budget.used > 0 ? "memory was not given back" : NULL;
}
