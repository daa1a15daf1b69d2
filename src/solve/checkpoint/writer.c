/* Loads and saves a solve's checkpoint. */
#include "solve/checkpoint/checkpoint.h"

#include "io/read.h"
#include "io/write.h"
#include "model/mend.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define SAVING_INTERVAL 60.0 /* seconds, by default */
#define SAVING_SHARE 0.05    /* of the time, at most, by default */
#define TRADING_INTERVAL 2.0 /* seconds between looks at the best route of the other parts */

cost_t offer_tour(struct incumbent *incumbent, const char *path, const struct notices *notices) {
    const problem_t *problem = incumbent->checker.problem;
    struct limits limits = {.deadline = clock_seconds() + TRADING_INTERVAL,
                            .budget = incumbent->limits->budget};
    struct arena arena = {.budget = limits.budget};
    struct error ignored = {0};
    struct input input = {
        .name = path, .limits = &limits, .notices = &(struct notices){0}, .error = &ignored};
    struct checker checker;
    int *vertices;
    struct given_route route = {.vertices = ALLOCATE(&arena, vertices, problem->n + 1)};
    bool is_taken = vertices && checker_init(&checker, &arena, problem) &&
                    read_route(&input, NULL, problem->n, vertices, &route.length) &&
                    mend_route(&route, problem, &arena) &&
                    check_route(&checker, route.vertices, route.length, &ignored) &&
                    incumbent_offer(incumbent, route.vertices, route.length, &ignored);
    arena_release(&arena);
    if (route.is_mended)
        tell_of_mending(notices, path);
    return is_taken && !route.is_mended ? checker.cost : COST_INF;
}

/* If two parts write at once and the worse one wins, the other writes again at its next turn. */
static void trade_routes(struct checkpoint_writer *writer) {
    struct incumbent *incumbent = writer->list->incumbent;
    struct error ignored = {0};
    struct output output;
    if (!writer->shared_tour[0] ||
        offer_tour(incumbent, writer->shared_tour, &writer->request->notices) <= incumbent->cost)
        return;
    result_t *best = incumbent_copy(incumbent);
    if (best && output_open(&output, writer->shared_tour, &ignored)) {
        write_tour(&output, incumbent->checker.problem, best);
        output_close(&output);
    }
    free(best);
}

/* A part of a part shares the folder of the whole, as long as it lies where a merge would find it.
 */
static void find_shared_tour(struct checkpoint_writer *writer) {
    char folder[PATH_MAX];
    if (writer->checkpoint.depth == 0 || !realpath(writer->request->checkpoint, folder))
        return;
    char *slash = strrchr(folder, '/');
    for (int depth = writer->checkpoint.depth; slash; depth--) {
        *slash = '\0';
        slash = strrchr(folder, '/');
        if (depth == 1 || !slash || slash[1 + strspn(slash + 1, "0123456789")])
            break;
    }
    snprintf(writer->shared_tour, sizeof writer->shared_tour, "%s/" SHARED_TOUR, folder);
}

struct checkpoint writer_facts(const struct checkpoint_writer *writer) {
    const struct plan *plan = writer->list->plan;
    struct checkpoint facts = writer->checkpoint;
    facts.seconds += clock_seconds() - writer->request->limits->started;
    facts.runs++;
    facts.log = writer->list->log;
    facts.depots = plan->depots;
    facts.depot_count = plan->depot_count;
    facts.depots_exclude = plan->depots_exclude;
    return facts;
}

static bool write_checkpoint(struct checkpoint_writer *writer, struct error *error) {
    const struct subproblem_list *list = writer->list;
    struct checkpoint facts = writer_facts(writer);
    struct saved_shard *items = calloc((size_t)list->count + 1, sizeof *items);
    if (!items)
        return fail_memory(error);
    for (int i = 0; i < list->count; i++)
        items[i] = (struct saved_shard){&list->entries[i], list->entries[i].scheduler, WHOLE_SHARD};
    bool is_written = checkpoint_write(&facts, writer->request->checkpoint, items, list->count,
                                       list->incumbent, error);
    free(items);
    return is_written;
}

static void schedule_save(struct checkpoint_writer *writer, double last_took) {
    double asked = writer->request->checkpoint_interval;
    writer->next_save =
        clock_seconds() + (asked > 0 ? asked : fmax(SAVING_INTERVAL, last_took / SAVING_SHARE));
}

void writer_save(struct checkpoint_writer *writer) {
    struct error error = {0};
    double started = clock_seconds();
    trade_routes(writer);
    bool has_failed = !write_checkpoint(writer, &error);
    if (has_failed && !writer->has_failed && !writer->request->limits->contradiction)
        notify(&writer->request->notices, "warning: the checkpoint stays as it was: %s",
               error.message);
    writer->has_failed = has_failed;
    schedule_save(writer, clock_seconds() - started);
}

static void schedule_pause(struct checkpoint_writer *writer) {
    writer->pause.due = fmin(
        writer->next_save, writer->shared_tour[0] ? clock_seconds() + TRADING_INTERVAL : INFINITY);
}

static void attend(void *context) {
    struct checkpoint_writer *writer = context;
    bool is_asked = writer->pause.is_asked && atomic_exchange(writer->pause.is_asked, false);
    if (is_asked || clock_seconds() >= writer->next_save)
        writer_save(writer);
    else
        trade_routes(writer);
    schedule_pause(writer);
}

static void tell_of_dropped_proof(const struct checkpoint *checkpoint,
                                  const struct request *request) {
    notify(
        &request->notices, "%s: %s saved this, %s; its route is kept, and %s", request->checkpoint,
        checkpoint->lacks_further_order ? "an earlier release" : "release 1.1",
        checkpoint->lacks_further_order ? "when fewer of the drawing's cuts had to precede others"
                                        : "and its proof may be false",
        checkpoint->own.parts > 0
            ? "this part now proves the whole problem again, so a new split from " SHARED_TOUR
              " is quicker"
            : "the proof is made again");
}

static bool load(struct checkpoint_writer *writer) {
    const struct request *request = writer->request;
    struct checkpoint *checkpoint = &writer->checkpoint;
    struct incumbent *incumbent = writer->list->incumbent;
    struct error *error = writer->list->error;
    /* The route without its bound would look like a proof that has been lost. */
    incumbent->on_progress = (struct observer){0};
    if (!checkpoint_read(checkpoint, request->checkpoint, WITH_STATES, request->problem, error) ||
        !checkpoint_offer(checkpoint, request->checkpoint, incumbent, error) ||
        (request->proof && !checkpoint_require_log(checkpoint, request->checkpoint, error)))
        return false;
    if (checkpoint->log_at > 0)
        writer->list->log = checkpoint->log;
    incumbent->on_progress = request->on_progress;
    writer->is_loaded = true;
    if (checkpoint->has_dropped_proof)
        tell_of_dropped_proof(checkpoint, request);
    if (checkpoint->has_mended_route)
        tell_of_mending(&request->notices, request->checkpoint);
    incumbent->elsewhere = checkpoint->elsewhere;
    incumbent->result->earlier_seconds = checkpoint->seconds;
    incumbent->result->part = checkpoint->own.part;
    incumbent->result->parts = checkpoint->own.parts;
    incumbent_take_claim(incumbent, cost_min(checkpoint_bound(checkpoint), checkpoint->elsewhere),
                         "resume");
    find_shared_tour(writer);
    trade_routes(writer);
    return true;
}

/* A split leaves its checkpoint as it is, so it never pauses. */
bool writer_open(struct checkpoint_writer *writer, const struct request *request,
                 struct subproblem_list *list, struct proof_log *log) {
    const char *path = request->checkpoint;
    writer->request = request;
    writer->list = list;
    writer->checkpoint = (struct checkpoint){.arena.budget = request->limits->budget,
                                             .fingerprint = problem_fingerprint(request->problem),
                                             .elsewhere = COST_INF,
                                             .log = log};
    writer->pause = (struct pause){INFINITY, .attend = attend, .context = writer};
    list->pause = &writer->pause;
    if (!path)
        return true;
    bool is_split = request->parts > 0;
    if (!lock_take(&writer->lock, path, &request->notices, list->error) ||
        ((is_split || access(path, F_OK) == 0 || errno != ENOENT) && !load(writer)))
        return false;
    if (is_split)
        return true;
    output_remove_leftovers(path);
    writer->pause.is_asked = request->is_save_asked;
    schedule_save(writer, 0);
    schedule_pause(writer);
    return output_is_possible(path, list->error);
}

bool writer_restore_list(struct checkpoint_writer *writer) {
    const struct checkpoint *checkpoint = &writer->checkpoint;
    struct subproblem_list *list = writer->list;
    const struct plan *plan = list->plan;
    bool has_same_depots = checkpoint->depot_count == plan->depot_count &&
                           checkpoint->depots_exclude == plan->depots_exclude;
    for (int i = 0; has_same_depots && i < plan->depot_count; i++)
        has_same_depots = checkpoint->depots[i] == plan->depots[i];
    if (!has_same_depots)
        return fail(list->error, PCBNB_ERROR_FORMAT, "the saved depots do not fit the problem");
    list->entries = checkpoint->entries;
    list->count = checkpoint->entry_count;
    return true;
}

void writer_close(struct checkpoint_writer *writer) {
    checkpoint_free(&writer->checkpoint);
    lock_release(&writer->lock);
}
