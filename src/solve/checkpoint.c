/* Reads and writes checkpoints. The methods' states come first and the directory last, so that a
 * file is written in one pass. */
#include "solve/checkpoint.h"

#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { VERSION = 1, MOST_PAIRS = 4096, TRAILER_BYTES = 2 * WORD_BYTES };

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

/* A piece's state lies at an offset in the file. */
static bool archive_piece(struct checkpoint *checkpoint, struct piece *piece, int64_t *offset,
                          int clusters, struct archive *archive) {
    archive_int(archive, &piece->root, 0, checkpoint->root_count - 1);
    piece->pair_count = (int)archive_count(archive, piece->pair_count, MOST_PAIRS);
    if (is_loading(archive) && piece->pair_count > 0 &&
        !ALLOCATE(&checkpoint->arena, piece->pairs, piece->pair_count))
        return false;
    for (int i = 0; i < piece->pair_count; i++) {
        archive_int(archive, &piece->pairs[i].before, 0, clusters - 1);
        archive_int(archive, &piece->pairs[i].after, 0, clusters - 1);
    }
    archive_costs(archive, &piece->bound, 1);
    archive_real(archive, &piece->spent);
    int64_t size = (int64_t)checkpoint->contents.size;
    *offset = archive_number(archive, *offset, 0, size);
    piece->saved.size =
        (size_t)archive_number(archive, (int64_t)piece->saved.size, 0, size - *offset);
    if (is_loading(archive))
        piece->saved.data = checkpoint->contents.data + *offset;
    return true;
}

/* `offsets` is NULL for loading. */
static bool archive_directory(struct checkpoint *checkpoint, int64_t *offsets,
                              const problem_t *problem, struct archive *archive) {
    struct arena *arena = &checkpoint->arena;
    archive_membership(&checkpoint->own, archive);
    archive_membership(&checkpoint->parent, archive);
    archive_int(archive, &checkpoint->depth, checkpoint->own.parts > 0,
                checkpoint->own.parts > 0 ? DEEPEST_SPLIT : 0);
    archive_costs(archive, &checkpoint->elsewhere, 1);
    archive_real(archive, &checkpoint->seconds);
    archive_real(archive, &checkpoint->seconds_before_split);
    archive_int(archive, &checkpoint->runs, 0, INT32_MAX - 1);
    archive_flag(archive, &checkpoint->roots_exclude);
    if (!archive_list(arena, &checkpoint->route, &checkpoint->length, 0, problem->n, archive) ||
        !archive_list(arena, &checkpoint->roots, &checkpoint->root_count, NONE, problem->n,
                      archive))
        return false;
    checkpoint->piece_count = (int)archive_count(archive, checkpoint->piece_count, INT32_MAX - 1);
    if (is_loading(archive) && !ALLOCATE(arena, checkpoint->pieces, checkpoint->piece_count + 1))
        return false;
    for (int i = 0; i < checkpoint->piece_count; i++)
        if (!archive_piece(checkpoint, &checkpoint->pieces[i],
                           offsets ? &offsets[i] : &(int64_t){0}, problem->clusters.count, archive))
            return false;
    return true;
}

static bool refuse(struct error *error, const char *path, const char *cause) {
    return fail(error, PCBNB_ERROR_FORMAT, "%s: %s", path, cause);
}

bool checkpoint_parse(struct checkpoint *checkpoint, const char *path, struct bytes bytes,
                      const problem_t *problem, struct error *error) {
    size_t opening = strlen(magic);
    if (bytes.size < opening || memcmp(bytes.data, magic, opening) != 0)
        return refuse(error, path, "this is not a checkpoint");
    if (bytes.size < opening + TRAILER_BYTES || !archive_is_sealed(bytes))
        return refuse(error, path, "the checkpoint is damaged or cut short: its checksum is wrong");
    bytes.size -= TRAILER_BYTES;
    struct archive archive = {.left = {bytes.data + opening, bytes.size - opening}};
    if (archive_number(&archive, 0, 0, INT64_MAX) > VERSION)
        return refuse(error, path, "the checkpoint is from a later release of pcbnb");
    if (archive_fixed(&archive, 0, WORD_BYTES) != checkpoint->fingerprint)
        return refuse(error, path,
                      "the checkpoint is of another problem, or of other route options");
    archive.left = (struct bytes){bytes.data + bytes.size, WORD_BYTES};
    uint64_t directory = archive_fixed(&archive, 0, WORD_BYTES);
    if (archive_expect(&archive, directory < bytes.size)) {
        archive.left = (struct bytes){bytes.data + directory, bytes.size - directory};
        checkpoint->contents = bytes;
        if (!archive_directory(checkpoint, NULL, problem, &archive))
            return fail_memory(error);
    }
    return !archive.is_damaged || refuse(error, path, "the checkpoint is damaged");
}

/* A file that is replaced meanwhile lives on in the mapping. */
bool checkpoint_read(struct checkpoint *checkpoint, const char *path, const problem_t *problem,
                     struct error *error) {
    struct stat facts;
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), failure = 0;
    if (file < 0 || fstat(file, &facts) != 0) {
        failure = errno;
    } else if (S_ISREG(facts.st_mode) && facts.st_size > 0) {
        void *data = mmap(NULL, (size_t)facts.st_size, PROT_READ, MAP_PRIVATE, file, 0);
        if (data == MAP_FAILED)
            failure = errno;
        else
            checkpoint->mapping = (struct mapping){data, (size_t)facts.st_size};
    }
    if (file >= 0)
        close(file);
    if (failure)
        return fail_system(error, path, "read", failure);
    return checkpoint_parse(checkpoint, path,
                            (struct bytes){checkpoint->mapping.data, checkpoint->mapping.size},
                            problem, error);
}

void checkpoint_free(struct checkpoint *checkpoint) {
    if (checkpoint->mapping.data)
        munmap(checkpoint->mapping.data, checkpoint->mapping.size);
    arena_release(&checkpoint->arena);
}

cost_t checkpoint_bound(const struct checkpoint *checkpoint) {
    cost_t least = COST_INF;
    for (int i = 0; i < checkpoint->piece_count; i++)
        least = cost_min(least, checkpoint->pieces[i].bound);
    return least;
}

bool checkpoint_offer(const struct checkpoint *checkpoint, const char *path,
                      struct incumbent *incumbent, struct error *error) {
    struct error reason;
    reason.code = PCBNB_OK;
    return checkpoint->length == 0 ||
           incumbent_offer(incumbent, checkpoint->route, checkpoint->length, &reason) ||
           fail(error, PCBNB_ERROR_FORMAT, "%s: the checkpoint's route is not feasible: %s", path,
                reason.message);
}

static void write_out(void *context, struct bytes bytes) {
    put_bytes(context, bytes.data, bytes.size);
}

/* Lists the open pieces in `written`. One that sleeps passes its state on as it came. */
static bool write_states(struct checkpoint *written, int64_t *offsets, const struct hand *hands,
                         int count, struct archive *archive) {
    for (const struct hand *hand = hands; hand < hands + count; hand++) {
        const struct piece *piece = hand->piece;
        cost_t bound = piece_bound(piece);
        int64_t offset = offsets[written->piece_count] = (int64_t)archive_position(archive);
        if (bound == COST_INF)
            continue;
        if (!hand->policy)
            archive_append(archive, piece->saved);
        else if (!policy_archive(hand->policy, hand->deal, archive))
            return false;
        written->pieces[written->piece_count++] =
            (struct piece){.root = piece->root,
                           .pairs = piece->pairs,
                           .pair_count = piece->pair_count,
                           .bound = bound,
                           .spent = piece->spent,
                           .saved.size = (size_t)((int64_t)archive_position(archive) - offset)};
    }
    return true;
}

/* The route is taken last, so it is at least as good as any that the states were pruned by. */
static bool write_all(struct checkpoint *written, const struct hand *hands, int count,
                      struct incumbent *incumbent, struct archive *archive) {
    int64_t *offsets;
    archive_append(archive, (struct bytes){(const unsigned char *)magic, strlen(magic)});
    archive_number(archive, VERSION, 0, 0);
    archive_fixed(archive, written->fingerprint, WORD_BYTES);
    written->piece_count = 0;
    if (!ALLOCATE(&written->arena, offsets, count + 1) ||
        !ALLOCATE(&written->arena, written->pieces, count + 1) ||
        !write_states(written, offsets, hands, count, archive))
        return false;
    result_t *best = incumbent_copy(incumbent);
    if (!best)
        return false;
    uint64_t directory = archive_position(archive);
    written->route = best->route;
    written->length = best->length;
    archive_directory(written, offsets, incumbent->checker.problem, archive);
    free(best);
    archive_fixed(archive, directory, WORD_BYTES);
    archive_seal(archive);
    return true;
}

/* Its buffers are outside the budget, since a search that has used all of that must still be saved.
 */
bool checkpoint_write(const struct checkpoint *checkpoint, const char *path,
                      const struct hand *hands, int count, struct incumbent *incumbent,
                      struct error *error) {
    struct budget unlimited = {.limit = SIZE_MAX};
    struct checkpoint written = *checkpoint;
    struct output output;
    struct sink *sink;
    written.arena = (struct arena){.budget = &unlimited};
    if (!ALLOCATE(&written.arena, sink, 1))
        return fail_memory(error);
    sink->write = write_out;
    sink->context = &output;
    if (output_open_alone(&output, path, error)) {
        if (!write_all(&written, hands, count, incumbent, &(struct archive){.sink = sink}))
            fail_memory(error);
        output_close(&output);
    }
    arena_release(&written.arena);
    return error->code == PCBNB_OK;
}
