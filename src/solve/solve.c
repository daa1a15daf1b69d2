/* Sets a solve up, and decides its final status. */
#include "solve/solve.h"

#include "base/machine.h"
#include "io/write.h"
#include "model/mend.h"
#include "solve/checkpoint/checkpoint.h"
#include "solve/inner.h"

#include <math.h>
#include <stdlib.h>

bool request_can_write_proof(const struct request *request, struct error *error) {
    return !request->proof || (output_may_replace(PCBNB_OUTPUT_PROOF, request->proof,
                                                  request->problem, request->is_forced, error) &&
                               output_is_possible(request->proof, error));
}

void withdraw_contradicted_proof(const struct request *request, result_t *result) {
    const char *contradiction = request->limits->contradiction;
    bool has_files = request->checkpoint || request->folder;
    if (!contradiction)
        return;
    result->status = PCBNB_FEASIBLE;
    result->bound = problem_trivial_bound(request->problem);
    result->is_unsaved = request->checkpoint || request->parts > 0;
    notify(&request->notices, "warning: %s, so there is no proof; %splease report this bug",
           contradiction,
           has_files ? "keep the route, do not go on from this run's checkpoint or parts, and "
                     : "");
}

struct solver {
    struct arena arena;
    const struct request *request;
    struct error *error;
    struct incumbent incumbent;
    struct plan *plan;
    struct settings settings;
    struct subproblem_list list;
    struct checkpoint_writer writer;
    struct proof_log log;
};

/* A proof has no rule for fixed edges that clash or for a missing arc, so the search shows those.
 */
static bool is_plainly_infeasible(struct plan *plan, bool is_proving) {
    if (is_proving && plan->has_clash)
        plan->depot_count = plan->candidate_count;
    return plan->depot_count == 0 || (!is_proving && find_missing_arc(plan));
}

static bool list_entries(struct solver *solver) {
    struct subproblem_list *list = &solver->list;
    if (is_plainly_infeasible(solver->plan, list->log)) {
        notify(&solver->request->notices, "%s", solver->plan->obstacle.message);
        return ALLOCATE(&solver->arena, list->entries, 1) || fail_memory(solver->error);
    }
    if (solver->writer.is_loaded)
        return writer_restore_list(&solver->writer);
    if (!ALLOCATE(&solver->arena, list->entries, solver->plan->depot_count))
        return fail_memory(solver->error);
    for (; list->count < solver->plan->depot_count; list->count++)
        list->entries[list->count] =
            (struct list_entry){.depot = list->count, .bound = solver->incumbent.result->bound};
    return true;
}

static bool search(struct solver *solver) {
    const struct request *request = solver->request;
    struct subproblem_list *list = &solver->list;
    if (!(list->plan = solver->plan =
              plan_create(request->problem, request->limits, solver->error)) ||
        !list_entries(solver))
        return false;
    incumbent_raise(&solver->incumbent, list_least_bound(list, NULL), "presolve");
    /* Workers beyond the CPUs would only hold each other up. */
    int threads = request->settings.threads;
    if (!(list->team = team_create(request->limits->budget,
                                   threads > 1 ? int_min(threads, machine_cpus()) : 1)))
        return fail_memory(solver->error);
    return request->parts > 0 ? split(&solver->writer) : list_search(list);
}

static pcbnb_status final_status(struct solver *solver) {
    const result_t *result = solver->incumbent.result;
    if (solver->request->parts > 0 || solver->request->limits->contradiction)
        return PCBNB_FEASIBLE;
    if (result->parts > 0 && solver->list.entries &&
        list_least_bound(&solver->list, NULL) >= result->cost)
        return PCBNB_PART_DONE;
    if (result->bound >= result->cost)
        return result->cost == COST_INF ? PCBNB_INFEASIBLE : PCBNB_OPTIMAL;
    switch (limits_reason(solver->request->limits)) {
    case STOP_MEMORY:
        return PCBNB_MEMORY_LIMIT;
    case STOP_TIME:
        return PCBNB_TIME_LIMIT;
    case STOP_CANCELLED:
        return PCBNB_INTERRUPTED;
    case STOP_GAP:
        return PCBNB_GAP_LIMIT;
    default:
        return solver->request->settings.algorithm == ALGORITHM_HEURISTIC ? PCBNB_FEASIBLE
                                                                          : PCBNB_MEMORY_LIMIT;
    }
}

static bool offer_initial_route(struct solver *solver) {
    const struct request *request = solver->request;
    struct given_route route = {.vertices = request->initial, .length = request->initial_length};
    if (!mend_route(&route, request->problem, &solver->arena))
        return fail_memory(solver->error);
    if (route.is_mended)
        tell_of_mending(&request->notices, "the initial route");
    return incumbent_offer(&solver->incumbent, route.vertices, route.length, solver->error);
}

static void leave_out_unprovable_bounds(struct solver *solver) {
    struct bound_choice *bound = &solver->settings.bound;
    if (bound->others == 0)
        return;
    notify(&solver->request->notices,
           "a proof has rules only for the dual and subset bounds, so no other is used");
    bound->others = 0;
    if (!bound->has_dual && !bound->has_subset)
        bound->has_dual = bound->has_subset = true;
}

static bool start(struct solver *solver) {
    const struct request *request = solver->request;
    struct incumbent *incumbent = &solver->incumbent;
    incumbent->gap_percent = request->gap_percent;
    incumbent->on_progress = request->on_progress;
    incumbent->on_route = request->on_route;
    if (!incumbent_init(incumbent, &solver->arena, request->problem, request->limits))
        return fail_memory(solver->error);
    incumbent->result->bound = problem_trivial_bound(request->problem);
    solver->settings = request->settings;
    solver->list = (struct subproblem_list){.settings = &solver->settings,
                                            .incumbent = incumbent,
                                            .log = request->proof ? &solver->log : NULL,
                                            .error = solver->error,
                                            .lock = PTHREAD_MUTEX_INITIALIZER};
    proof_log_open(&solver->log, request->limits);
    if (!request_can_write_proof(request, solver->error) ||
        (request->initial_length > 0 && !offer_initial_route(solver)) ||
        ((request->checkpoint || request->parts > 0) &&
         !writer_open(&solver->writer, request, &solver->list, &solver->log)))
        return false;
    if (solver->list.log)
        leave_out_unprovable_bounds(solver);
    /* Or each run would repeat the heuristic's moves. */
    solver->settings.seed += (uint64_t)solver->writer.checkpoint.runs << 32;
    return request->parts == 0 || split_prepare(request, solver->error);
}

/* Neither a stop nor a want of memory may lose a route. A split must write its parts. */
static void settle_error(struct solver *solver) {
    struct error *error = solver->error, cause = *error;
    if ((solver->request->parts == 0 || solver->request->limits->contradiction) &&
        (error->code == PCBNB_ERROR_STOPPED ||
         (error->code == PCBNB_ERROR_MEMORY && solver->incumbent.result->length > 0)))
        error->code = PCBNB_OK;
    if (error->code == PCBNB_ERROR_FORMAT && solver->writer.is_loaded) {
        error->code = PCBNB_OK;
        fail(error, cause.code, "%s: %s", solver->request->checkpoint, cause.message);
    }
}

static void complete_statistics(const struct solver *solver) {
    result_t *result = solver->incumbent.result;
    struct statistics *statistics = &result->statistics;
    if (result->status != PCBNB_OPTIMAL && result->status != PCBNB_INFEASIBLE &&
        result->status != PCBNB_PART_DONE)
        statistics->proved_by = NULL;
    else if (!statistics->proved_by)
        statistics->proved_by = solver->writer.is_loaded ? "checkpoint" : "presolve";
    statistics->root_bound = cost_min(statistics->root_bound, result->bound);
    statistics->parallel_seconds = solver->list.team ? team_parallel_seconds(solver->list.team) : 0;
}

static void deliver_proof(const struct solver *solver) {
    const struct request *request = solver->request;
    if (solver->writer.checkpoint.depth > 0)
        notify(&request->notices,
               "%s is not written, since a part proves only its share; give --proof to --merge",
               request->proof);
    else
        write_proof(request->proof, &solver->log, request->problem, solver->incumbent.result,
                    &request->notices);
}

result_t *solve(const struct request *request, struct error *error) {
    struct solver solver = {
        .arena.budget = request->limits->budget, .request = request, .error = error};
    bool is_started = start(&solver);
    result_t *result = solver.incumbent.result;
    if (is_started && !search(&solver))
        settle_error(&solver);
    if (error->code == PCBNB_OK) {
        if (request->checkpoint && request->parts == 0 && solver.list.entries)
            writer_save(&solver.writer);
        result->is_unsaved = solver.writer.has_failed;
        result->status = final_status(&solver);
        withdraw_contradicted_proof(request, result);
        if (request->proof)
            deliver_proof(&solver);
        complete_statistics(&solver);
    }
    for (int i = 0; i < solver.list.count; i++)
        entry_unload(&solver.list.entries[i]);
    team_free(solver.list.team);
    writer_close(&solver.writer);
    proof_log_close(&solver.log);
    arena_owner_free(solver.plan);
    arena_release(&solver.arena);
    if (error->code != PCBNB_OK) {
        free(result);
        return NULL;
    }
    result_end(result, request->limits);
    return result;
}

bool algorithm_named(const char *name, enum algorithm *algorithm) {
    static const char *const names[] = {"auto", "bnb", "dp", "cut", "heuristic"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            *algorithm = (enum algorithm)i;
            return true;
        }
    }
    return false;
}

bool bound_named(const char *names, struct bound_choice *choice) {
    struct bound_choice all = {.solver = solve_gtsp};
    do {
        struct bytes name = {(const unsigned char *)names, strcspn(names, ",")};
        if (bytes_spell(name, "auto"))
            all.has_dual = all.has_subset = true;
        else if (!bytes_spell(name, "none") && !completion_choose(&all, names, name.size))
            return false;
        names += name.size;
    } while (*names++);
    *choice = all;
    return true;
}
