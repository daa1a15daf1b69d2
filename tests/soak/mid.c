/* mid FIRST COUNT: solves each of that many mid-sized problems by several histories of runs, and
 * checks that no bound of any run is above a route of any other. The runs are cut short by the
 * clock, so a seed repeats its problem and its settings, but not the moments at which it stops.
 *
 * The heuristic hides a wrong bound by finding the optimum first. So most histories go
 * without it, through the linker, and start from a route that is good but not the best. Half the
 * histories write proofs, and the last proof of each is checked. */
#include "support/mid_sample.h"
#include "support/proving.h"

#include "heuristic/anneal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define LONGEST_RUN 0.8 /* seconds */
#define SHORTEST_RUN 0.06

enum { SLICES = 7, PATH_SIZE = 64 };

static const char *const engines[] = {"auto", "dp", "bnb", "cut"};
static atomic_bool is_heuristic_held_back;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
int __real_clock_gettime(clockid_t clock, struct timespec *now);
void __real_tour_polish(struct tour *tour);
void __real_annealer_run(struct annealer *annealer, work_t work);
work_t __real_annealer_follow(struct annealer *annealer, struct weighted_arc *hints, int count,
                              work_t work);

void __wrap_annealer_run(struct annealer *annealer, work_t work) {
    if (!is_heuristic_held_back)
        __real_annealer_run(annealer, work);
}

work_t __wrap_annealer_follow(struct annealer *annealer, struct weighted_arc *hints, int count,
                              work_t work) {
    return __real_annealer_follow(annealer, hints, count, is_heuristic_held_back ? 0 : work);
}

void __wrap_tour_polish(struct tour *tour) {
    if (!is_heuristic_held_back)
        __real_tour_polish(tour);
}

/* The clock counts processor time, so that a busy machine does not shorten the runs. */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now) {
    return __real_clock_gettime(clock == CLOCK_MONOTONIC ? CLOCK_PROCESS_CPUTIME_ID : clock, now);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

struct soak {
    uint64_t seed;
    struct random random;
    pcbnb_context *context;
    pcbnb_problem *problem;
    double seconds; /* that an unbroken run takes, within the limits above */
    const char *history;
    pcbnb_result *best, *second_best;
    pcbnb_cost highest_bound;
    const char *highest_in;
    struct proof_folder folder;
    pcbnb_result *proved; /* the result of the last run that wrote a proof, or NULL */
    bool writes_proofs;
    char fault[512];
    long runs, proofs, checked;
};

static void note_fault(struct soak *soak, const char *what) {
    if (!soak->fault[0])
        snprintf(soak->fault, sizeof soak->fault, "%s: %s", soak->history, what);
}

/* No run here has any reason for a warning. */
static void note_notice(const char *message, void *user) {
    if (strstr(message, "warning"))
        note_fault(user, message);
}

static void note_state(const pcbnb_result *state, void *user) {
    struct soak *soak = user;
    if (pcbnb_result_bound(state) > soak->highest_bound) {
        soak->highest_bound = pcbnb_result_bound(state);
        soak->highest_in = soak->history;
    }
    if (pcbnb_result_length(state) > 0 &&
        (!soak->best || pcbnb_result_cost(state) < pcbnb_result_cost(soak->best))) {
        pcbnb_result_free(soak->second_best);
        soak->second_best = soak->best;
        soak->best = pcbnb_result_copy(state);
    }
}

/* Frees the result. Returns whether nothing is left to do. */
static bool note_result(struct soak *soak, pcbnb_error error, pcbnb_result *result) {
    pcbnb_cost cost = PCBNB_INFINITY;
    if (error) {
        if (error != PCBNB_ERROR_STOPPED && error != PCBNB_ERROR_MEMORY)
            note_fault(soak, pcbnb_message(soak->context));
        return true;
    }
    if (pcbnb_result_length(result) > 0)
        pcbnb_route_check(soak->context, soak->problem, pcbnb_result_route(result),
                          pcbnb_result_length(result), &cost);
    if (cost != pcbnb_result_cost(result))
        note_fault(soak, "the route is not feasible, or has another cost");
    pcbnb_status status = pcbnb_result_status(result);
    if (status == PCBNB_OPTIMAL && pcbnb_result_bound(result) != cost)
        note_fault(soak, "it is called optimal with an open gap");
    note_state(result, soak);
    bool has_proof = soak->writes_proofs && pcbnb_result_part(result) == 0;
    pcbnb_result_free(has_proof ? soak->proved : result);
    soak->proved = has_proof ? result : soak->proved;
    soak->runs++;
    soak->proofs += status == PCBNB_OPTIMAL;
    return status == PCBNB_OPTIMAL || status == PCBNB_INFEASIBLE || status == PCBNB_PART_DONE;
}

static int draw(struct soak *soak, int count) {
    return random_below(&soak->random, count);
}

static const char *any_engine(struct soak *soak) {
    return engines[draw(soak, COUNT_OF(engines))];
}

/* `share` is of an unbroken run's time. */
static void configure(struct soak *soak, const char *engine, const char *checkpoint, double share) {
    pcbnb_set_algorithm(soak->context, engine);
    pcbnb_set_bound(soak->context, draw(soak, 4) ? "auto" : "patterns,subset");
    pcbnb_set_checkpoint(soak->context, checkpoint);
    pcbnb_set_time_limit(soak->context, share * soak->seconds * (0.5 + random_unit(&soak->random)));
    pcbnb_set_threads(soak->context, draw(soak, 3) ? 1 : 2 + draw(soak, 15));
    pcbnb_set_seed(soak->context, random_next(&soak->random));
}

static bool run(struct soak *soak, const char *engine, const char *checkpoint, double share) {
    pcbnb_result *result;
    configure(soak, engine, checkpoint, share);
    pcbnb_error error = pcbnb_solve(soak->context, soak->problem, &result);
    return note_result(soak, error, result);
}

static bool split(struct soak *soak, const char *engine, const char *from, int parts,
                  const char *folder) {
    pcbnb_result *result;
    configure(soak, engine, from && access(from, F_OK) == 0 ? from : NULL, 0.35);
    pcbnb_error error = pcbnb_split(soak->context, soak->problem, parts, folder, &result);
    note_result(soak, error, result);
    return !error;
}

static void unbroken(struct soak *soak) {
    run(soak, "auto", NULL, 1);
    run(soak, any_engine(soak), NULL, 0.5);
}

static void in_slices(struct soak *soak) {
    const char *engine = draw(soak, 4) ? "auto" : any_engine(soak);
    for (int slice = 0; slice < SLICES && !run(soak, engine, "state", 0.3);)
        slice++;
}

/* A gap stops the first engine after it has removed arcs, and before it has a proof. */
static void change_engine(struct soak *soak, const char *first, const char *second) {
    unlink("state");
    pcbnb_set_gap(soak->context, 3 * random_unit(&soak->random));
    run(soak, first, "state", 0.6);
    pcbnb_set_gap(soak->context, 0);
    run(soak, second, "state", 1);
}

static void from_arcs_to_edges(struct soak *soak) {
    change_engine(soak, draw(soak, 2) ? "dp" : "bnb", "cut");
}

static void with_other_engines(struct soak *soak) {
    int first = draw(soak, COUNT_OF(engines)), step = 1 + draw(soak, COUNT_OF(engines) - 1);
    change_engine(soak, engines[first], engines[(first + step) % COUNT_OF(engines)]);
    run(soak, any_engine(soak), "state", 0.3);
}

static void run_parts(struct soak *soak, const char *engine, const char *folder, int first,
                      int parts) {
    for (int part = first; part <= parts; part++) {
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s/%d.part", folder, part);
        if (!run(soak, draw(soak, 4) ? engine : any_engine(soak), path, 0.2))
            run(soak, engine, path, 0.6);
    }
}

static void in_parts(struct soak *soak) {
    const char *engine = draw(soak, 2) ? "auto" : any_engine(soak);
    int parts = 2 + draw(soak, 2);
    pcbnb_result *result;
    if (draw(soak, 2))
        run(soak, engine, "state", 0.2);
    if (!split(soak, engine, "state", parts, "work"))
        return;
    bool is_split_again = draw(soak, 2) && split(soak, engine, "work/1.part", 2, "work/1");
    if (is_split_again)
        run_parts(soak, engine, "work/1", 1, 2);
    run_parts(soak, engine, "work", 1 + is_split_again, parts);
    pcbnb_error error = pcbnb_merge(soak->context, soak->problem, "work", &result);
    note_result(soak, error, result);
}

static void in_little_memory(struct soak *soak) {
    const char *engine = any_engine(soak);
    pcbnb_set_memory_limit(soak->context, (size_t)(7 + draw(soak, 20)) << 20);
    bool is_done = run(soak, engine, "state", 0.7);
    pcbnb_set_memory_limit(soak->context, 0);
    if (!is_done)
        run(soak, engine, "state", 0.3);
}

static void measure(struct soak *soak) {
    double started = pcbnb_clock();
    soak->history = "the first run";
    soak->seconds = LONGEST_RUN;
    is_heuristic_held_back = false;
    run(soak, "auto", NULL, 1);
    soak->seconds = fmin(fmax(1.5 * (pcbnb_clock() - started), SHORTEST_RUN), LONGEST_RUN);
}

static void check_last_proof(struct soak *soak) {
    const char *fault =
        soak->proved ? proof_fault(&soak->folder, soak->problem, soak->proved) : NULL;
    if (fault)
        note_fault(soak, fault);
    soak->checked += soak->proved != NULL;
    pcbnb_result_free(soak->proved);
    soak->proved = NULL;
}

static void try_histories(struct soak *soak) {
    static const struct {
        const char *name;
        void (*run)(struct soak *soak);
    } histories[] = {{"unbroken", unbroken},
                     {"in slices", in_slices},
                     {"from arcs to edges", from_arcs_to_edges},
                     {"with other engines", with_other_engines},
                     {"in parts", in_parts},
                     {"in little memory", in_little_memory}};
    proof_folder_open(&soak->folder);
    measure(soak);
    for (int i = 0; i < COUNT_OF(histories); i++) {
        is_heuristic_held_back = i == 0 || draw(soak, 2);
        const pcbnb_result *start = is_heuristic_held_back ? soak->second_best : NULL;
        pcbnb_set_initial_route(soak->context, start ? pcbnb_result_route(start) : &(int){0},
                                start ? pcbnb_result_length(start) : 0);
        soak->history = histories[i].name;
        soak->writes_proofs = (soak->seed + soak->seed / 16 + (uint64_t)i) % 2;
        pcbnb_set_proof(soak->context, soak->writes_proofs ? soak->folder.proof : NULL);
        histories[i].run(soak);
        check_last_proof(soak);
        if (system("rm -rf state work") != 0) /* NOLINT(cert-env33-c) */
            note_fault(soak, "its files could not be removed");
    }
    proof_folder_close(&soak->folder);
    soak->history = soak->highest_in;
    if (soak->best && soak->highest_bound > pcbnb_result_cost(soak->best))
        note_fault(soak, "a bound is above a route");
}

int main(int count, char **arguments) {
    char folder[] = "/tmp/pcbnb-soak-XXXXXX";
    if (count != 3 || !mkdtemp(folder) || chdir(folder) != 0) {
        fputs("usage: mid FIRST COUNT\n", stderr);
        return 2;
    }
    uint64_t first = strtoull(arguments[1], NULL, 10), seeds = strtoull(arguments[2], NULL, 10);
    long faults = 0, runs = 0, proofs = 0, checked = 0;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (uint64_t seed = first; seed < first + seeds; seed++) {
        struct soak soak = {seed,
                            {~seed},
                            pcbnb_context_new(),
                            .history = "making it",
                            .highest_bound = PCBNB_NO_BOUND};
        const char *kind;
        soak.problem = mid_sample(soak.context, seed, &kind);
        pcbnb_on_progress(soak.context, note_state, &soak);
        pcbnb_on_notice(soak.context, note_notice, &soak);
        if (soak.problem)
            try_histories(&soak);
        else
            note_fault(&soak, pcbnb_message(soak.context));
        if (soak.fault[0])
            printf("seed %" PRIu64 ", %s, %s\n", seed, kind, soak.fault);
        faults += soak.fault[0] != 0;
        runs += soak.runs;
        proofs += soak.proofs;
        checked += soak.checked;
        pcbnb_result_free(soak.best);
        pcbnb_result_free(soak.second_best);
        pcbnb_problem_free(soak.problem);
        pcbnb_context_free(soak.context);
    }
    rmdir(folder);
    printf("soak: %" PRIu64
           " mid-sized problems, %ld runs, %ld optimal, %ld proofs checked, %ld faults\n",
           seeds, runs, proofs, checked, faults);
    return faults > 0;
}
