/* Chooses, for each block, a record that reaches the bound. It writes that one with the inferences
 * that it may rely on, and each cut just before its first use. */
#include "base/output.h"
#include "base/text.h"
#include "proof/scope.h"

enum { FORMAT_VERSION = 2 };

struct assembler {
    struct arena arena;
    const struct proof_log *log;
    struct proof_record **records; /* by block */
    struct output output;
    cost_t target;

    /* By a record's place. */
    cost_t *reach; /* the bound that it proves */
    int *position; /* of a cut on the stack, from 1; or 0 */

    int64_t *stack; /* the places of the cuts that the checker knows here */
    int cut_count;
    int hidden_cuts; /* those of them that are outside the present core */
};

/* Its first record; or the next block's, if it has none. */
static struct proof_record **first_of(const struct assembler *assembler, uint64_t block) {
    size_t low = 0, high = assembler->log->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (assembler->records[middle]->block < block)
            low = middle + 1;
        else
            high = middle;
    }
    return assembler->records + low;
}

#define FOR_EACH_RECORD(at, assembler, of_block)                                                   \
    for (struct proof_record *const *(at) = first_of(assembler, of_block);                         \
         *(at) && (*(at))->block == (of_block); (at)++)

/* NOLINTBEGIN(misc-no-recursion): as deep as the proof's blocks and definitions */
static cost_t reach_of_record(struct assembler *assembler, const struct proof_record *record);

static cost_t reach_of_block(struct assembler *assembler, uint64_t block) {
    cost_t best = -COST_INF;
    FOR_EACH_RECORD (at, assembler, block)
        best = cost_max(best, reach_of_record(assembler, *at));
    return best;
}

static cost_t reach_of_record(struct assembler *assembler, const struct proof_record *record) {
    cost_t reach = record->kind == RECORD_BOUND ? record->bound : -COST_INF;
    if (record->kind == RECORD_BRANCH)
        reach = cost_min(reach_of_block(assembler, block_within(record->id, 0)),
                         reach_of_block(assembler, block_within(record->id, 1)));
    else if (record->kind == RECORD_SUBPROBLEM)
        reach = cost_max(record->bound, reach_of_block(assembler, block_within(record->id, 0)));
    return assembler->reach[record->place] = reach;
}

static void write_text(struct assembler *assembler, const struct proof_record *record) {
    const char *rest = record->text, *end = rest + record->size, *mark;
    for (int i = 0;
         i < record->reference_count && (mark = memchr(rest, REFERENCE_MARK, (size_t)(end - rest)));
         i++, rest = mark + 1) {
        const struct proof_record *named = proof_log_find(assembler->log, record->references[i]);
        put_bytes(&assembler->output, rest, (size_t)(mark - rest));
        if (named->kind == RECORD_CUT)
            put(&assembler->output, "%d",
                assembler->position[named->place] - assembler->hidden_cuts);
        else
            write_text(assembler, named);
    }
    put_bytes(&assembler->output, rest, (size_t)(end - rest));
}

static void write_new_cuts(struct assembler *assembler, const struct proof_record *record) {
    for (int i = 0; i < record->reference_count; i++) {
        const struct proof_record *named = proof_log_find(assembler->log, record->references[i]);
        if (named->kind != RECORD_CUT) {
            write_new_cuts(assembler, named);
        } else if (assembler->position[named->place] == 0) {
            assembler->stack[assembler->cut_count++] = named->place;
            assembler->position[named->place] = assembler->cut_count;
            put(&assembler->output, "cut %d ", assembler->cut_count - assembler->hidden_cuts);
            write_text(assembler, named);
            put(&assembler->output, "\n");
        }
    }
}

/* A branch is the last choice, since it is the longest to write. NULL if none reaches the target.
 */
static const struct proof_record *closing_record(const struct assembler *assembler,
                                                 uint64_t block) {
    const struct proof_record *chosen = NULL;
    FOR_EACH_RECORD (at, assembler, block)
        if (assembler->reach[(*at)->place] >= assembler->target &&
            (!chosen || chosen->kind == RECORD_BRANCH))
            chosen = *at;
    return chosen;
}

static void write_record(struct assembler *assembler, const struct proof_record *record);

/* The sides of a branch may rely on inferences that were made after the branch itself. */
static void write_steps(struct assembler *assembler, uint64_t block) {
    const struct proof_record *last = closing_record(assembler, block);
    FOR_EACH_RECORD (at, assembler, block) {
        if (*at == last && last->kind != RECORD_BRANCH)
            break;
        if ((*at)->kind == RECORD_INFERENCE)
            write_record(assembler, *at);
    }
    if (last)
        write_record(assembler, last);
}

static void write_block(struct assembler *assembler, const struct proof_record *owner, int side) {
    int cut_count = assembler->cut_count, hidden_cuts = assembler->hidden_cuts;
    if (owner->kind != RECORD_BRANCH)
        assembler->hidden_cuts = cut_count;
    put(&assembler->output, " {\n");
    if (owner->kind != RECORD_SUBPROBLEM || owner->bound < assembler->target)
        write_steps(assembler, block_within(owner->id, side));
    put(&assembler->output, "}");
    while (assembler->cut_count > cut_count)
        assembler->position[assembler->stack[--assembler->cut_count]] = 0;
    assembler->hidden_cuts = hidden_cuts;
}

static void write_record(struct assembler *assembler, const struct proof_record *record) {
    write_new_cuts(assembler, record);
    write_text(assembler, record);
    if (record->kind >= RECORD_BRANCH)
        write_block(assembler, record, 0);
    if (record->kind == RECORD_BRANCH)
        write_block(assembler, record, 1);
    put(&assembler->output, "\n");
}
/* NOLINTEND(misc-no-recursion) */

/* For a reason that the checker sees by itself, at each depot. */
static bool has_no_route(const struct plan *plan) {
    return plan->depot_count == 0 && !plan->has_clash;
}

static cost_t reach_of_depots(struct assembler *assembler, const struct plan *plan) {
    cost_t least = COST_INF;
    for (int i = 0; i < plan->candidate_count && !has_no_route(plan); i++) {
        const struct proof_record *depot =
            proof_log_find(assembler->log, depot_record(plan->depots[i]));
        least = cost_min(least, depot ? reach_of_record(assembler, depot) : -COST_INF);
    }
    return cost_max(least, problem_trivial_bound(plan->problem));
}

static void write_all(struct assembler *assembler, const struct plan *plan,
                      const result_t *result) {
    struct output *output = &assembler->output;
    put(output, "pcbnb proof %d\ndecimals %d\nroute (", FORMAT_VERSION, plan->problem->decimals);
    for (int i = 0; i < result->length; i++)
        put(output, i > 0 ? " %d" : "%d", result->route[i] + 1);
    put(output, ")\nbound %s\n",
        result->bound == COST_INF ? "infinite" : decimal(result->bound, 0).text);
    assembler->target = result->bound;
    for (int i = 0;
         i < plan->candidate_count && result->bound > problem_trivial_bound(plan->problem); i++) {
        if (has_no_route(plan))
            put(output, "depot %d shift 0 0 0 {\n}\n", plan->depots[i] + 1);
        else
            write_record(assembler, proof_log_find(assembler->log, depot_record(plan->depots[i])));
    }
    put(output, "end\n");
}

static void lower_bound_to(cost_t reach, const struct proof_log *log, result_t *result,
                           const struct notices *notices) {
    if (reach >= result->bound)
        return;
    notify(notices, "warning: the bound is lowered to what the proof shows%s",
           log->has_failed ? ", for lack of memory" : "; please report this bug");
    result->bound = reach;
    if (result->status == PCBNB_OPTIMAL || result->status == PCBNB_INFEASIBLE ||
        result->status == PCBNB_GAP_LIMIT)
        result->status = log->has_failed ? PCBNB_MEMORY_LIMIT : PCBNB_FEASIBLE;
}

/* No limit applies, since a solve that has reached one must still get its proof. */
void write_proof(const char *path, const struct proof_log *log, const problem_t *problem,
                 result_t *result, const struct notices *notices) {
    struct limits limits = {.deadline = INFINITY, .budget = &(struct budget){.limit = SIZE_MAX}};
    struct assembler assembler = {.arena.budget = limits.budget, .log = log};
    struct error error = {0};
    struct plan *plan = plan_create(problem, &limits, &error);
    assembler.records = proof_log_sorted(log, &assembler.arena, true);
    ALLOCATE(&assembler.arena, assembler.reach, log->places + 1);
    ALLOCATE(&assembler.arena, assembler.position, log->places + 1);
    ALLOCATE(&assembler.arena, assembler.stack, log->count + 1);
    if (!plan || assembler.arena.failed) {
        fail_memory(&error);
    } else if (output_open(&assembler.output, path, &error)) {
        lower_bound_to(reach_of_depots(&assembler, plan), log, result, notices);
        write_all(&assembler, plan, result);
        output_close(&assembler.output);
    }
    if (error.code != PCBNB_OK)
        notify(notices, "the proof is not written: %s", error.message);
    result->is_unsaved |= error.code != PCBNB_OK;
    arena_owner_free(plan);
    arena_release(&assembler.arena);
}
