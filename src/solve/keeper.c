/* Loads and saves a solve's checkpoint. */
#include "solve/keeper.h"

#include "read/read.h"
#include "write/write.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define DEFAULT_INTERVAL 60.0
#define SAVING_SHARE 0.05 /* of the time, at most, by default */
#define TRADE_INTERVAL 2.0

cost_t offer_tour(struct incumbent *incumbent, const char *path) {
    const problem_t *problem = incumbent->checker.problem;
    struct limits limits = {.deadline = clock_seconds() + TRADE_INTERVAL,
                            .budget = incumbent->limits->budget};
    struct arena arena = {.budget = limits.budget};
    struct error ignored = {0};
    struct input input = {
        .name = path, .limits = &limits, .notices = &(struct notices){0}, .error = &ignored};
    struct checker checker;
    int *route, length;
    bool is_taken = ALLOCATE(&arena, route, problem->n + 1) &&
                    checker_init(&checker, &arena, problem) &&
                    read_route(&input, NULL, problem->n, route, &length) &&
                    check_route(&checker, route, length, &ignored) &&
                    incumbent_offer(incumbent, route, length, &ignored);
    arena_release(&arena);
    return is_taken ? checker.cost : COST_INF;
}

/* If two parts write at once and the worse one wins, the other writes again at its next turn. */
static void trade_routes(struct keeper *keeper) {
    struct incumbent *incumbent = keeper->roots->incumbent;
    struct error ignored = {0};
    struct output output;
    if (!keeper->shared_tour[0] || offer_tour(incumbent, keeper->shared_tour) <= incumbent->cost)
        return;
    result_t *best = incumbent_copy(incumbent);
    if (best && output_open(&output, keeper->shared_tour, &ignored)) {
        write_tour(&output, incumbent->checker.problem, best);
        output_close(&output);
    }
    free(best);
}

/* A part of a part shares the folder of the whole, as long as it lies where a merge would find it.
 */
static void find_shared_tour(struct keeper *keeper) {
    char folder[PATH_MAX];
    if (keeper->checkpoint.depth == 0 || !realpath(keeper->request->checkpoint, folder))
        return;
    char *slash = strrchr(folder, '/');
    for (int depth = keeper->checkpoint.depth; slash; depth--) {
        *slash = '\0';
        slash = strrchr(folder, '/');
        if (depth == 1 || !slash || slash[1 + strspn(slash + 1, "0123456789")])
            break;
    }
    snprintf(keeper->shared_tour, sizeof keeper->shared_tour, "%s/" SHARED_TOUR, folder);
}

struct checkpoint keeper_facts(const struct keeper *keeper) {
    const struct plan *plan = keeper->roots->plan;
    struct checkpoint facts = keeper->checkpoint;
    facts.seconds += clock_seconds() - keeper->request->limits->started;
    facts.runs++;
    facts.roots = plan->depots;
    facts.root_count = plan->depot_count;
    facts.roots_exclude = plan->depots_exclude;
    return facts;
}

static bool write_checkpoint(struct keeper *keeper, struct error *error) {
    const struct roots *roots = keeper->roots;
    struct checkpoint facts = keeper_facts(keeper);
    struct hand *hands = calloc((size_t)roots->count + 1, sizeof *hands);
    if (!hands)
        return fail_memory(error);
    for (int i = 0; i < roots->count; i++)
        hands[i] = (struct hand){&roots->list[i], roots->list[i].policy, WHOLE_SHARD};
    bool is_written = checkpoint_write(&facts, keeper->request->checkpoint, hands, roots->count,
                                       roots->incumbent, error);
    free(hands);
    return is_written;
}

static void schedule_save(struct keeper *keeper, double last_took) {
    double asked = keeper->request->checkpoint_interval;
    keeper->next_save =
        clock_seconds() + (asked > 0 ? asked : fmax(DEFAULT_INTERVAL, last_took / SAVING_SHARE));
}

void keeper_save(struct keeper *keeper) {
    struct error error = {0};
    double started = clock_seconds();
    trade_routes(keeper);
    bool has_failed = !write_checkpoint(keeper, &error);
    if (has_failed && !keeper->has_failed && !keeper->request->limits->contradiction)
        notify(&keeper->request->notices, "warning: the checkpoint stays as it was: %s",
               error.message);
    keeper->has_failed = has_failed;
    schedule_save(keeper, clock_seconds() - started);
}

static void schedule_pause(struct keeper *keeper) {
    keeper->pause.due = fmin(keeper->next_save,
                             keeper->shared_tour[0] ? clock_seconds() + TRADE_INTERVAL : INFINITY);
}

static void attend(void *context) {
    struct keeper *keeper = context;
    bool is_asked = keeper->pause.is_asked && atomic_exchange(keeper->pause.is_asked, false);
    if (is_asked || clock_seconds() >= keeper->next_save)
        keeper_save(keeper);
    else
        trade_routes(keeper);
    schedule_pause(keeper);
}

static bool load(struct keeper *keeper) {
    const struct request *request = keeper->request;
    struct checkpoint *checkpoint = &keeper->checkpoint;
    struct incumbent *incumbent = keeper->roots->incumbent;
    struct error *error = keeper->roots->error;
    /* The route without its bound would look like a proof that has been lost. */
    incumbent->on_progress = (struct observer){0};
    if (!checkpoint_read(checkpoint, request->checkpoint, WITH_STATES, request->problem, error) ||
        !checkpoint_offer(checkpoint, request->checkpoint, incumbent, error))
        return false;
    incumbent->on_progress = request->on_progress;
    keeper->is_loaded = true;
    if (checkpoint->has_dropped_proof)
        notify(
            &request->notices,
            "%s: release 1.1 saved this, and its proof may be false; its route is kept, and %s",
            request->checkpoint,
            checkpoint->own.parts > 0
                ? "this part now proves the whole problem again, so a new split from " SHARED_TOUR
                  " is quicker"
                : "the proof is made again");
    incumbent->elsewhere = checkpoint->elsewhere;
    incumbent->result->earlier_seconds = checkpoint->seconds;
    incumbent->result->part = checkpoint->own.part;
    incumbent->result->parts = checkpoint->own.parts;
    incumbent_take_claim(incumbent, cost_min(checkpoint_bound(checkpoint), checkpoint->elsewhere),
                         "resume");
    find_shared_tour(keeper);
    trade_routes(keeper);
    return true;
}

/* A split leaves its checkpoint as it is, so it never pauses. */
bool keeper_open(struct keeper *keeper, const struct request *request, struct roots *roots) {
    const char *path = request->checkpoint;
    keeper->request = request;
    keeper->roots = roots;
    keeper->checkpoint = (struct checkpoint){.arena.budget = request->limits->budget,
                                             .fingerprint = problem_fingerprint(request->problem),
                                             .elsewhere = COST_INF};
    keeper->pause = (struct pause){INFINITY, NULL, attend, keeper};
    roots->pause = &keeper->pause;
    if (!path)
        return true;
    bool is_split = request->parts > 0;
    if (!lock_take(&keeper->lock, path, &request->notices, roots->error) ||
        ((is_split || access(path, F_OK) == 0 || errno != ENOENT) && !load(keeper)))
        return false;
    if (is_split)
        return true;
    output_remove_leftovers(path);
    keeper->pause.is_asked = request->is_save_asked;
    schedule_save(keeper, 0);
    schedule_pause(keeper);
    return output_is_possible(path, roots->error);
}

bool keeper_hand_out(struct keeper *keeper) {
    const struct checkpoint *checkpoint = &keeper->checkpoint;
    struct roots *roots = keeper->roots;
    const struct plan *plan = roots->plan;
    bool has_same_roots = checkpoint->root_count == plan->depot_count &&
                          checkpoint->roots_exclude == plan->depots_exclude;
    for (int i = 0; has_same_roots && i < plan->depot_count; i++)
        has_same_roots = checkpoint->roots[i] == plan->depots[i];
    if (!has_same_roots)
        return fail(roots->error, PCBNB_ERROR_FORMAT, "the saved roots do not fit the problem");
    roots->list = checkpoint->pieces;
    roots->count = checkpoint->piece_count;
    return true;
}

void keeper_close(struct keeper *keeper) {
    checkpoint_free(&keeper->checkpoint);
    lock_release(&keeper->lock);
}
