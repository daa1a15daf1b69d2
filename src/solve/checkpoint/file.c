/* Reads and writes checkpoints. The methods' states come first and the directory last, so that a
 * file is written in one pass. */
#include "solve/checkpoint/file.h"

#include "base/output.h"
#include "model/mend.h"
#include "solve/strategy.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    VERSION = 2,
    VERSION_OF_RELEASE_1_1 = 1,
    MOST_PAIRS = 4096,
    OPENING_BYTES = 64, /* room for the line, the version and the fingerprint */
    TRAILER_BYTES = 2 * WORD_BYTES,
    READ_ATTEMPTS = 5,
    ONE_TREE_FROM = 1200 /* vertices, in release 1.1 */
};

static const char magic[] = "pcbnb checkpoint\n";

static void archive_membership(struct membership *membership, struct archive *archive) {
    archive_words(archive, &membership->split, 1);
    archive_int(archive, &membership->parts, 0, PCBNB_MAX_PARTS);
    archive_int(archive, &membership->part, membership->parts > 0, membership->parts);
}

static bool archive_list(struct arena *arena, int **list, int *count, int least, int n,
                         struct archive *archive) {
    *count = (int)archive_count(archive, *count, n);
    if (is_loading(archive) && !ALLOCATE(arena, *list, *count + 1))
        return false;
    for (int i = 0; i < *count; i++)
        archive_int(archive, &(*list)[i], least, n - 1);
    return true;
}

static bool archive_entry(struct checkpoint *checkpoint, struct list_entry *entry, int clusters,
                          struct archive *archive) {
    archive_int(archive, &entry->depot, 0, checkpoint->depot_count - 1);
    entry->pair_count = (int)archive_count(archive, entry->pair_count, MOST_PAIRS);
    if (is_loading(archive) && entry->pair_count > 0 &&
        !ALLOCATE(&checkpoint->arena, entry->pairs, entry->pair_count))
        return false;
    for (int i = 0; i < entry->pair_count; i++) {
        archive_int(archive, &entry->pairs[i].before, 0, clusters - 1);
        archive_int(archive, &entry->pairs[i].after, 0, clusters - 1);
    }
    archive_costs(archive, &entry->bound, 1);
    archive_real(archive, &entry->spent);
    entry->saved_at = archive_number(archive, entry->saved_at, 0, checkpoint->states_end);
    entry->saved.size = (size_t)archive_number(archive, (int64_t)entry->saved.size, 0,
                                               checkpoint->states_end - entry->saved_at);
    return true;
}

static bool archive_directory(struct checkpoint *checkpoint, const problem_t *problem,
                              struct archive *archive) {
    struct arena *arena = &checkpoint->arena;
    archive_membership(&checkpoint->own, archive);
    archive_membership(&checkpoint->parent, archive);
    archive_int(archive, &checkpoint->depth, checkpoint->own.parts > 0,
                checkpoint->own.parts > 0 ? DEEPEST_SPLIT : 0);
    archive_costs(archive, &checkpoint->elsewhere, 1);
    archive_real(archive, &checkpoint->seconds);
    archive_real(archive, &checkpoint->seconds_before_split);
    archive_int(archive, &checkpoint->runs, 0, INT32_MAX - 1);
    archive_flag(archive, &checkpoint->depots_exclude);
    if (!archive_list(arena, &checkpoint->route, &checkpoint->length, 0, problem->n, archive) ||
        !archive_list(arena, &checkpoint->depots, &checkpoint->depot_count, NONE, problem->n,
                      archive))
        return false;
    checkpoint->entry_count = (int)archive_count(archive, checkpoint->entry_count, INT32_MAX - 1);
    if (is_loading(archive) && !ALLOCATE(arena, checkpoint->entries, checkpoint->entry_count + 1))
        return false;
    for (int i = 0; i < checkpoint->entry_count; i++)
        if (!archive_entry(checkpoint, &checkpoint->entries[i], problem->clusters.count, archive))
            return false;
    if (!archive->is_of_release_1_1)
        checkpoint->log_at = archive_number(archive, checkpoint->log_at, 0, checkpoint->states_end);
    return true;
}

/* An open stroke of which a direction is forced, or lies in another cluster than the other. */
static bool has_parted_stroke(const problem_t *problem) {
    const struct clustering *clusters = &problem->clusters;
    for (int v = 0; v < problem->n && problem->exits; v++)
        if (problem->exits[v] != v &&
            (problem_forces(problem, v) || clusters->of[v] != clusters->of[problem->exits[v]] ||
             (clusters->of[v] != NONE && clusters->visits[clusters->of[v]] != 1)))
            return true;
    return false;
}

/* Release 1.1 could prove too much in a run that had loaded a checkpoint, and by the 1-tree on such
 * a stroke. A split counts as a run, and adds a part's number to the runs of that part. */
static bool may_hold_false_proof(const struct checkpoint *checkpoint, const problem_t *problem) {
    return checkpoint->depth > 1 || checkpoint->runs - checkpoint->own.part > 1 ||
           (problem->n >= ONE_TREE_FROM && has_parted_stroke(problem));
}

/* A part no longer says which routes it has closed, so it must cover the whole problem too. */
static bool drop_proof(struct checkpoint *checkpoint, const problem_t *problem) {
    cost_t trivial = problem_trivial_bound(problem);
    if (!ALLOCATE(&checkpoint->arena, checkpoint->entries, checkpoint->depot_count + 1))
        return false;
    for (int depot = 0; depot < checkpoint->depot_count; depot++)
        checkpoint->entries[depot] = (struct list_entry){.depot = depot, .bound = trivial};
    checkpoint->entry_count = checkpoint->depot_count;
    checkpoint->elsewhere = checkpoint->own.parts > 0 ? trivial : COST_INF;
    checkpoint->log_at = 0;
    checkpoint->has_dropped_proof = true;
    return true;
}

/* A checkpoint that is open for reading. */
struct reader {
    const char *path;
    int file;
    int64_t size;
    int failure; /* an errno, or 0 */
    struct error *error;
};

static bool refuse(const struct reader *reader, const char *cause) {
    return reader->failure ? fail_system(reader->error, reader->path, "read", reader->failure)
                           : fail(reader->error, PCBNB_ERROR_FORMAT, "%s: %s", reader->path, cause);
}

/* Fewer bytes than `size` at the end of the file, or after a failure. */
static struct bytes read_at(struct reader *reader, unsigned char *buffer, int64_t offset,
                            int64_t size) {
    int64_t done = 0;
    while (done < size && !reader->failure) {
        ssize_t count = pread(reader->file, buffer + done, (size_t)(size - done), offset + done);
        if (count == 0)
            break;
        if (count > 0)
            done += count;
        else if (errno != EINTR)
            reader->failure = errno;
    }
    return (struct bytes){buffer, (size_t)done};
}

static uint64_t read_word(struct reader *reader, int64_t offset) {
    unsigned char word[WORD_BYTES];
    return archive_fixed(&(struct archive){.left = read_at(reader, word, offset, WORD_BYTES)}, 0,
                         WORD_BYTES);
}

static bool is_sealed(struct reader *reader) {
    unsigned char buffer[ARCHIVE_BUFFER];
    int64_t end = reader->size - WORD_BYTES;
    uint64_t sum = 0;
    for (int64_t at = 0; at < end; at += ARCHIVE_BUFFER)
        sum =
            archive_checksum(sum, read_at(reader, buffer, at, cost_min(end - at, ARCHIVE_BUFFER)));
    return sum == read_word(reader, end) && !reader->failure;
}

static bool read_directory(struct checkpoint *checkpoint, struct reader *reader,
                           const problem_t *problem, int64_t version) {
    int64_t end = reader->size - TRAILER_BYTES;
    uint64_t start = read_word(reader, end);
    unsigned char *text;
    if (start >= (uint64_t)end)
        return refuse(reader, "the checkpoint is damaged");
    checkpoint->states_end = (int64_t)start;
    if (!ALLOCATE(&checkpoint->arena, text, end - checkpoint->states_end))
        return fail_memory(reader->error);
    struct archive archive = {
        .left = read_at(reader, text, checkpoint->states_end, end - checkpoint->states_end),
        .is_of_release_1_1 = version == VERSION_OF_RELEASE_1_1};
    if (!archive_directory(checkpoint, problem, &archive))
        return fail_memory(reader->error);
    return !archive.is_damaged || refuse(reader, "the checkpoint is damaged");
}

static bool read_log(const struct checkpoint *checkpoint, struct reader *reader) {
    struct arena arena = {.budget = &(struct budget){.limit = SIZE_MAX}};
    int64_t size = checkpoint->states_end - checkpoint->log_at;
    unsigned char *text;
    if (!checkpoint->log || checkpoint->log_at == 0)
        return true;
    if (!ALLOCATE(&arena, text, size + 1))
        return fail_memory(reader->error);
    struct archive archive = {.left = read_at(reader, text, checkpoint->log_at, size)};
    bool is_read = proof_log_archive(checkpoint->log, &archive);
    arena_release(&arena);
    return is_read || (archive.is_damaged ? refuse(reader, "the checkpoint is damaged")
                                          : fail_memory(reader->error));
}

static bool match_problem(struct checkpoint *checkpoint, struct reader *reader,
                          const problem_t *problem, int64_t version, uint64_t fingerprint) {
    if (fingerprint == checkpoint->fingerprint)
        return true;
    if (has_further_order(problem)) {
        problem_t nested;
        if (!without_further_order(&nested, problem,
                                   version == VERSION_OF_RELEASE_1_1 ? BY_NESTING : BY_ENCLOSURE,
                                   &checkpoint->arena))
            return fail_memory(reader->error);
        checkpoint->lacks_further_order = fingerprint == problem_fingerprint(&nested);
        arena_free(&checkpoint->arena, nested.clusters.order);
    }
    return checkpoint->lacks_further_order ||
           refuse(reader, "the checkpoint is of another problem, or of other route options");
}

static bool read_contents(struct checkpoint *checkpoint, struct reader *reader,
                          const problem_t *problem) {
    unsigned char buffer[OPENING_BYTES];
    struct bytes opening = read_at(reader, buffer, 0, cost_min(reader->size, OPENING_BYTES));
    size_t line = strlen(magic);
    if (opening.size < line || memcmp(opening.data, magic, line) != 0)
        return refuse(reader, "this is not a checkpoint");
    if (opening.size < line + TRAILER_BYTES || !is_sealed(reader))
        return refuse(reader, "the checkpoint is damaged or cut short: its checksum is wrong");
    struct archive archive = {.left = {opening.data + line, opening.size - line}};
    int64_t version = archive_number(&archive, 0, 0, INT64_MAX);
    if (version > VERSION)
        return refuse(reader, "the checkpoint is from a later release of pcbnb");
    if (!match_problem(checkpoint, reader, problem, version,
                       archive_fixed(&archive, 0, WORD_BYTES)) ||
        !read_directory(checkpoint, reader, problem, version))
        return false;
    if (checkpoint->lacks_further_order ||
        (version == VERSION_OF_RELEASE_1_1 && may_hold_false_proof(checkpoint, problem)))
        return drop_proof(checkpoint, problem) || fail_memory(reader->error);
    return read_log(checkpoint, reader);
}

/* States can fill the memory, so they are not copied. */
static bool map_states(struct checkpoint *checkpoint, struct reader *reader) {
    size_t size = (size_t)reader->size;
    unsigned char *data = mmap(NULL, size, PROT_READ, MAP_PRIVATE, reader->file, 0);
    if (data == MAP_FAILED)
        return errno == ENOMEM ? fail_memory(reader->error)
                               : fail_system(reader->error, reader->path, "read", errno);
    checkpoint->mapping = (struct mapping){data, size};
    for (int i = 0; i < checkpoint->entry_count; i++)
        checkpoint->entries[i].saved.data = data + checkpoint->entries[i].saved_at;
    return true;
}

/* On NFS an open file goes stale when another machine replaces it. Then the new one is read. */
bool checkpoint_read(struct checkpoint *checkpoint, const char *path, enum checkpoint_extent extent,
                     const problem_t *problem, struct error *error) {
    for (int attempt = 1;; attempt++) {
        struct stat facts;
        struct error cause = {0};
        struct reader reader = {path, open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK),
                                .error = &cause};
        if (reader.file < 0 || fstat(reader.file, &facts) != 0)
            reader.failure = errno;
        else if (S_ISREG(facts.st_mode))
            reader.size = facts.st_size;
        bool is_read = read_contents(checkpoint, &reader, problem) &&
                       (extent == WITHOUT_STATES || map_states(checkpoint, &reader));
        if (reader.file >= 0)
            close(reader.file);
        if (is_read || reader.failure != ESTALE || attempt == READ_ATTEMPTS)
            return is_read || fail(error, cause.code, "%s", cause.message);
    }
}

void checkpoint_free(struct checkpoint *checkpoint) {
    if (checkpoint->mapping.data)
        munmap(checkpoint->mapping.data, checkpoint->mapping.size);
    arena_release(&checkpoint->arena);
}

bool checkpoint_require_log(const struct checkpoint *checkpoint, const char *path,
                            struct error *error) {
    return checkpoint->log_at > 0 || checkpoint->has_dropped_proof ||
           fail(error, PCBNB_ERROR_ARGUMENT,
                "%s: its search began without --proof, so no proof can be written from it; begin "
                "again with --proof, and with its route as --initial",
                path);
}

cost_t checkpoint_bound(const struct checkpoint *checkpoint) {
    cost_t least = checkpoint->cost;
    for (int i = 0; i < checkpoint->entry_count; i++)
        least = cost_min(least, checkpoint->entries[i].bound);
    return least;
}

bool checkpoint_offer(struct checkpoint *checkpoint, const char *path, struct incumbent *incumbent,
                      struct error *error) {
    struct error reason;
    reason.code = PCBNB_OK;
    checkpoint->cost = COST_INF;
    if (checkpoint->length == 0)
        return true;
    struct given_route route = {.vertices = checkpoint->route, .length = checkpoint->length};
    if (checkpoint->lacks_further_order &&
        !mend_route(&route, incumbent->checker.problem, &checkpoint->arena))
        return fail_memory(error);
    checkpoint->has_mended_route = route.is_mended;
    if (!incumbent_offer(incumbent, route.vertices, route.length, &reason))
        return fail(error, PCBNB_ERROR_FORMAT, "%s: the checkpoint's route is not feasible: %s",
                    path, reason.message);
    checkpoint->cost = incumbent->checker.cost;
    return true;
}

static void write_out(void *context, struct bytes bytes) {
    put_bytes(context, bytes.data, bytes.size);
}

/* Lists the open subproblems in `written`. One that is not loaded passes its state on as it came.
 */
static bool write_states(struct checkpoint *written, const struct saved_shard *items, int count,
                         struct archive *archive) {
    for (const struct saved_shard *item = items; item < items + count; item++) {
        const struct list_entry *entry = item->entry;
        cost_t bound = entry_bound(entry);
        int64_t offset = (int64_t)archive_position(archive);
        if (bound == COST_INF)
            continue;
        if (!item->scheduler)
            archive_append(archive, entry->saved);
        else if (!scheduler_archive(item->scheduler, item->shard, archive))
            return false;
        written->entries[written->entry_count++] = (struct list_entry){
            .depot = entry->depot,
            .pairs = entry->pairs,
            .pair_count = entry->pair_count,
            .bound = bound,
            .spent = entry->spent,
            .saved_at = offset,
            .saved.size = (size_t)((int64_t)archive_position(archive) - offset)};
    }
    return true;
}

/* The route is taken last, so it is at least as good as any that the states were pruned by. */
static bool write_all(struct checkpoint *written, const struct saved_shard *items, int count,
                      struct incumbent *incumbent, struct archive *archive) {
    archive_append(archive, (struct bytes){(const unsigned char *)magic, strlen(magic)});
    archive_number(archive, VERSION, 0, 0);
    archive_fixed(archive, written->fingerprint, WORD_BYTES);
    written->entry_count = 0;
    if (!ALLOCATE(&written->arena, written->entries, count + 1) ||
        !write_states(written, items, count, archive))
        return false;
    written->log_at = written->log ? (int64_t)archive_position(archive) : 0;
    if (written->log && !proof_log_archive(written->log, archive))
        return false;
    result_t *best = incumbent_copy(incumbent);
    if (!best)
        return false;
    uint64_t directory = archive_position(archive);
    written->route = best->route;
    written->length = best->length;
    archive_directory(written, incumbent->checker.problem, archive);
    free(best);
    archive_fixed(archive, directory, WORD_BYTES);
    archive_seal(archive);
    return true;
}

/* Its buffers are outside the budget, since a search that has used all of that must still be saved.
 */
bool checkpoint_write(const struct checkpoint *checkpoint, const char *path,
                      const struct saved_shard *items, int count, struct incumbent *incumbent,
                      struct error *error) {
    struct checkpoint written = *checkpoint;
    struct output output;
    struct sink *sink;
    written.arena = (struct arena){.budget = &(struct budget){.limit = SIZE_MAX}};
    if (!ALLOCATE(&written.arena, sink, 1))
        return fail_memory(error);
    sink->write = write_out;
    sink->context = &output;
    if (output_open_checkpoint(&output, path, error)) {
        if (!incumbent->limits->contradiction &&
            !write_all(&written, items, count, incumbent, &(struct archive){.sink = sink}))
            fail_memory(error);
        /* Another thread may have met one meanwhile. */
        if (incumbent->limits->contradiction)
            fail_unfinished(error, incumbent->limits);
        output_close(&output);
    }
    arena_release(&written.arena);
    return error->code == PCBNB_OK;
}
