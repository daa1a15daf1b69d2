#include "support/trial.h"

#include "support/rig.h"

#include "proof/log.h"
#include "support/proving.h"
#include <math.h>
#include <stdlib.h>

/* Sets `fault` if its proof is not accepted. */
static pcbnb_result *solve_sample(const struct sample *sample, struct recipe recipe,
                                  const char **fault) {
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem = NULL;
    pcbnb_result *result = NULL;
    struct proof_folder folder;
    if (recipe.proves) {
        proof_folder_open(&folder);
        pcbnb_set_proof(context, folder.proof);
    }
    pcbnb_set_seed(context, sample->seed);
    pcbnb_set_memory_limit(context, (size_t)1 << 30);
    if (!pcbnb_set_algorithm(context, recipe.algorithm) &&
        !pcbnb_set_bound(context, recipe.bound) && !pcbnb_set_threads(context, recipe.threads) &&
        !sample_build(sample, context, &problem))
        pcbnb_solve(context, problem, &result);
    if (recipe.proves) {
        *fault = result ? proof_fault(&folder, problem, result) : NULL;
        proof_folder_close(&folder);
    }
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return result;
}

const char *trial_solve(const struct sample *sample, struct recipe recipe, pcbnb_cost optimum) {
    const char *fault = NULL;
    pcbnb_result *result = solve_sample(sample, recipe, &fault);
    if (!fault)
        fault = result ? sample_fault(sample, result, optimum) : "the solve failed";
    if (!fault && strcmp(recipe.algorithm, "heuristic") != 0 &&
        pcbnb_result_status(result) !=
            (optimum == PCBNB_INFINITY ? PCBNB_INFEASIBLE : PCBNB_OPTIMAL))
        fault = "there is no proof";
    pcbnb_result_free(result);
    return fault;
}

pcbnb_cost trial_reference(const struct sample *sample) {
    pcbnb_result *result =
        solve_sample(sample, (struct recipe){"dp", "none", 1, false}, &(const char *){NULL});
    pcbnb_cost optimum = result ? pcbnb_result_cost(result) : PCBNB_NO_BOUND;
    pcbnb_result_free(result);
    return optimum;
}

struct relay {
    struct rig rig;
    struct random random;
    enum finisher finisher;
};

/* These relaxations hold for any costs, though the scheduler uses them only where they are strong.
 */
static void relax_at_random(struct relay *relay, work_t work) {
    static const enum method_id ids[] = {FLOW, PATTERNS, UNDIRECTED, STAGES};
    struct rig *rig = &relay->rig;
    enum method_id method = ids[random_below(&relay->random, COUNT_OF(ids))];
    if (rig->form->has_optional || rig->form->length < 3 || (method == STAGES && rig_log(rig)))
        return;
    for (int steps = 0; steps < 4 && !subproblem_is_over(rig->subproblem); steps++)
        rig_step(rig, method, work);
}

static void take_random_step(struct relay *relay) {
    static const struct {
        enum method_id method;
        work_t work;
    } steps[] = {{ROOT_LP, 1e3},        {SUBSET, 1e2},          {PREFIX_BNB, 1e2},
                 {BRANCH_AND_CUT, 1e2}, {NEIGHBOURHOODS, 1e-4}, {FULL_DP, 0.5}};
    double size = exp2(12 * random_unit(&relay->random));
    int choice = random_below(&relay->random, COUNT_OF(steps) + 5);
    if (choice < COUNT_OF(steps))
        rig_step(&relay->rig, steps[choice].method, steps[choice].work * size);
    else if (choice == COUNT_OF(steps))
        rig_beam(&relay->rig,
                 (struct beam_shape){1 + size / 200, random_below(&relay->random, 3) > 0,
                                     random_below(&relay->random, 2)});
    else
        relax_at_random(relay, 1e3 * size);
}

static void finish(struct relay *relay) {
    struct rig *rig = &relay->rig;
    if (relay->finisher == FINISH_CUT || relay->finisher == FINISH_TWO_SIDED)
        rig_step(rig, ROOT_LP, 1e5);
    if (relay->finisher == FINISH_CUT)
        rig_step(rig, BRANCH_AND_CUT, INFINITY);
    else if (relay->finisher == FINISH_BNB)
        rig_step(rig, PREFIX_BNB, INFINITY);
    else
        for (int width = 1; width < 1 << 22 && !subproblem_is_over(rig->subproblem); width *= 2)
            rig_beam(rig, (struct beam_shape){width, relay->finisher == FINISH_TWO_SIDED,
                                              random_below(&relay->random, 3) == 0});
}

static bool run_relay(struct relay *relay) {
    struct rig *rig = &relay->rig;
    bool has_edges = relay->finisher == FINISH_CUT && random_below(&relay->random, 3) > 0;
    /* Any of the first six, which are the assignment and arborescence bounds. */
    rig->settings.bound.others = random_below(&relay->random, 4) > 0 || rig_log(rig)
                                     ? 0
                                     : (unsigned)random_below(&relay->random, 1 << 6);
    rig_start(rig, has_edges ? FOR_BRANCHING : FOR_PATHS);
    for (int steps = random_below(&relay->random, 5);
         steps > 0 && !subproblem_is_over(rig->subproblem); steps--)
        take_random_step(relay);
    if (!subproblem_is_over(rig->subproblem))
        finish(relay);
    return subproblem_is_solved(rig->subproblem);
}

static const char *fault_of_log(struct rig *rig) {
    result_t *result = rig->incumbent.result;
    struct proof_folder folder;
    proof_folder_open(&folder);
    result->bound = result->cost;
    write_proof(folder.proof, &rig->log, rig->plan->problem, result, &(struct notices){0});
    const char *fault = result->bound < result->cost
                            ? "the log does not reach the optimum"
                            : proof_fault(&folder, rig->plan->problem, result);
    proof_folder_close(&folder);
    return fault;
}

const char *trial_close(struct rig *rig, const struct sample *sample, pcbnb_cost optimum,
                        const char *fault) {
    fault = rig->limits.contradiction ? rig->limits.contradiction : fault;
    fault = fault ? fault : sample_fault(sample, rig->incumbent.result, optimum);
    if (!fault && pcbnb_result_cost(rig->incumbent.result) != optimum)
        fault = "the optimum was missed";
    if (!fault && rig_log(rig) && !rig->plan->has_clash)
        fault = fault_of_log(rig);
    return rig_close(rig) || fault ? fault : "memory was not given back";
}

const char *trial_hand_over(const struct sample *sample, enum finisher finisher, int threads,
                            pcbnb_cost optimum) {
    struct relay relay = {.random.state = sample->seed * FINISHERS + finisher,
                          .finisher = finisher};
    pcbnb_context *context = pcbnb_context_new();
    pcbnb_problem *problem;
    bool is_solved = true;
    sample_build(sample, context, &problem);
    rig_open(&relay.rig, problem, threads);
    if (hash_mix(relay.random.state) % 2)
        proof_log_open(&relay.rig.log, &relay.rig.limits);
    if (optimum != PCBNB_INFINITY && random_below(&relay.random, 3) > 0)
        rig_set_cutoff(&relay.rig, optimum + 1);
    for (int depot = 0; depot < relay.rig.plan->depot_count; depot++)
        is_solved &= !rig_choose_depot(&relay.rig, depot, true) || run_relay(&relay);
    const char *fault =
        trial_close(&relay.rig, sample, optimum, is_solved ? NULL : "there is no proof");
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return fault;
}
