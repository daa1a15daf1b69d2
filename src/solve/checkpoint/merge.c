/* Adds up the parts of a split. Each part gives a bound on all its own routes: the less of its best
 * route and its open subproblems. Only the parts of one split, each under its own number, count. */
#include "model/mend.h"
#include "solve/checkpoint/checkpoint.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { MOST_RIVALS = 8 /* splits that are told apart in one folder */, VOTERS = 64 };

struct merger {
    const struct request *request;
    struct incumbent incumbent;
    struct proof_log log;
    uint64_t fingerprint;
    double seconds;
    int dropped_proofs;
    bool lacks_further_order, has_mended_route; /* any of the parts */
};

/* What is known of all routes of a part. */
struct verdict {
    cost_t bound;
    bool is_known; /* it, or a split of it, could be read */
};

static struct checkpoint blank(const struct merger *merger) {
    return (struct checkpoint){.arena.budget = merger->request->limits->budget,
                               .fingerprint = merger->fingerprint};
}

static bool is_same(struct membership a, struct membership b) {
    return a.split == b.split && a.part == b.part && a.parts == b.parts;
}

/* The split that most of the folder's first parts are of, among those of this parent unless that is
 * NULL. Only the facts of `chosen` are of use. */
static bool elect(const struct merger *merger, const char *folder, const struct membership *parent,
                  struct checkpoint *chosen, struct error *error) {
    struct checkpoint rivals[MOST_RIVALS];
    int votes[MOST_RIVALS] = {0}, count = 0, best = 0, part = next_part_in(folder, 0);
    if (part < 0)
        return fail_system(error, folder, "read", errno);
    for (int voter = 0; part > 0 && (voter < VOTERS || count == 0);
         part = next_part_in(folder, part), voter++) {
        struct checkpoint read = blank(merger);
        bool counts = checkpoint_read(&read, part_path(folder, part, ".part").text, WITHOUT_STATES,
                                      merger->request->problem, error) &&
                      read.own.part == part && (!parent || is_same(read.parent, *parent));
        checkpoint_free(&read);
        int rival = 0;
        while (rival < count && rivals[rival].own.split != read.own.split)
            rival++;
        if (!counts || rival == MOST_RIVALS)
            continue;
        count += rival == count;
        rivals[rival] = read;
        best = ++votes[rival] > votes[best] ? rival : best;
    }
    if (count == 0)
        return fail(error, PCBNB_ERROR_FILE, "%s: it has no part of %s", folder,
                    parent ? "the split that it lies in" : "a split");
    *chosen = rivals[best];
    error->code = PCBNB_OK;
    return true;
}

static struct verdict read_part(struct merger *merger, const char *path, struct membership wanted,
                                struct error *error) {
    struct checkpoint read = blank(merger);
    struct verdict verdict = {-COST_INF, false};
    read.log = merger->request->proof ? &merger->log : NULL;
    if (checkpoint_read(&read, path, WITHOUT_STATES, merger->request->problem, error) &&
        checkpoint_offer(&read, path, &merger->incumbent, error)) {
        if (read.own.split != wanted.split)
            fail(error, PCBNB_ERROR_FORMAT, "%s: it is not of this split", path);
        else if (!is_same(read.own, wanted))
            fail(error, PCBNB_ERROR_FORMAT, "%s: it is a copy of part %d", path, read.own.part);
        else
            verdict = (struct verdict){checkpoint_bound(&read), true};
        merger->dropped_proofs += verdict.is_known && read.has_dropped_proof;
        merger->lacks_further_order |= verdict.is_known && read.lacks_further_order;
        merger->has_mended_route |= read.has_mended_route;
        merger->seconds += verdict.is_known ? read.seconds : 0;
    }
    checkpoint_free(&read);
    return verdict;
}

/* A part and a split of it are two proofs of one thing, so the better counts. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_SPLIT */
static struct verdict judge_part(struct merger *merger, const char *folder, struct membership own,
                                 int depth) {
    const struct notices *notices = &merger->request->notices;
    struct part_path inner = part_path(folder, own.part, "");
    struct error error = {0}, inner_error = {0};
    struct verdict verdict =
        read_part(merger, part_path(folder, own.part, ".part").text, own, &error);
    struct checkpoint split = {0};
    struct stat facts;
    if (depth < DEEPEST_SPLIT && stat(inner.text, &facts) == 0 && S_ISDIR(facts.st_mode) &&
        elect(merger, inner.text, &own, &split, &inner_error)) {
        struct verdict all = {COST_INF, true};
        for (split.own.part = 1; split.own.part <= split.own.parts; split.own.part++) {
            struct verdict one = judge_part(merger, inner.text, split.own, depth + 1);
            all = (struct verdict){cost_min(all.bound, one.bound), all.is_known && one.is_known};
        }
        verdict =
            (struct verdict){cost_max(verdict.bound, all.bound), verdict.is_known || all.is_known};
    }
    if (inner_error.code != PCBNB_OK)
        notify(notices, "warning: %s", inner_error.message);
    if (!verdict.is_known)
        notify(notices, "warning: part %d is open: %s", own.part, error.message);
    return verdict;
}

/* The parts of a part say nothing of the routes elsewhere. */
static result_t *add_up(struct merger *merger, struct checkpoint *split, struct verdict *verdicts) {
    const char *folder = merger->request->folder;
    struct incumbent *incumbent = &merger->incumbent;
    char tour[PATH_MAX + 16];
    int parts = split->own.parts;
    cost_t least = COST_INF;
    for (split->own.part = 1; split->own.part <= parts; split->own.part++) {
        verdicts[split->own.part] = judge_part(merger, folder, split->own, split->depth);
        least = cost_min(least, verdicts[split->own.part].bound);
    }
    if (merger->dropped_proofs > 0)
        notify(&merger->request->notices,
               "%s: %s saved %d of the parts, %s; "
               "only their routes count, so split again with " SHARED_TOUR " as the initial route",
               folder, merger->lacks_further_order ? "an earlier release" : "release 1.1",
               merger->dropped_proofs,
               merger->lacks_further_order
                   ? "when fewer of the drawing's cuts had to precede others"
                   : "and their proofs may be false");
    if (merger->has_mended_route)
        tell_of_mending(&merger->request->notices, folder);
    snprintf(tour, sizeof tour, "%s/" SHARED_TOUR, folder);
    offer_tour(incumbent, tour, &merger->request->notices);
    incumbent_take_claim(incumbent,
                         split->depth > 1 ? split->elsewhere : cost_max(least, split->elsewhere),
                         "merge");

    result_t *result = result_create(incumbent->result->length + parts);
    if (!result)
        return NULL;
    *result = *incumbent->result;
    COPY(result->route, incumbent->result->route, result->length);
    for (int part = 1; part <= parts; part++)
        if (!verdicts[part].is_known || verdicts[part].bound < result->cost ||
            incumbent->limits->contradiction)
            result->route[result->length + result->open_parts++] = part;
    result->status = result->open_parts > 0 ? PCBNB_FEASIBLE
                     : split->depth > 1     ? PCBNB_PART_DONE
                     : result->length > 0   ? PCBNB_OPTIMAL
                                            : PCBNB_INFEASIBLE;
    withdraw_contradicted_proof(merger->request, result);
    result->parts = parts;
    result->earlier_seconds = split->seconds_before_split + merger->seconds;
    return result;
}

static bool can_prove(const struct request *request, const struct checkpoint *split,
                      struct error *error) {
    return (split->depth == 1 || fail(error, PCBNB_ERROR_ARGUMENT,
                                      "%s: these are the parts of a part; a proof needs the "
                                      "folder of the whole problem",
                                      request->folder)) &&
           checkpoint_require_log(split, request->folder, error) &&
           request_can_write_proof(request, error);
}

result_t *merge(const struct request *request, struct error *error) {
    struct merger merger = {.request = request,
                            .fingerprint = problem_fingerprint(request->problem)};
    struct arena arena = {.budget = request->limits->budget};
    struct checkpoint split = {0};
    struct verdict *verdicts;
    result_t *result = NULL;
    proof_log_open(&merger.log, request->limits);
    if (incumbent_init(&merger.incumbent, &arena, request->problem, request->limits) &&
        elect(&merger, request->folder, NULL, &split, error) &&
        (!request->proof || can_prove(request, &split, error)) &&
        ALLOCATE(&arena, verdicts, split.own.parts + 1))
        result = add_up(&merger, &split, verdicts);
    if (result && request->proof)
        write_proof(request->proof, &merger.log, request->problem, result, &request->notices);
    if (result)
        result_end(result, request->limits);
    else
        fail_memory(error);
    proof_log_close(&merger.log);
    free(merger.incumbent.result);
    arena_release(&arena);
    return result;
}
