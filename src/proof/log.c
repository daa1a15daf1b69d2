/* Keeps the records in a hash table, and saves and loads them. */
#include "proof/log.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 256, BOUND_KEY = 2 /* unlike either side of a branch */ };

void proof_log_open(struct proof_log *log, struct limits *limits) {
    *log = (struct proof_log){.budget.limit = SIZE_MAX,
                              .arena.budget = &log->budget,
                              .limits = limits,
                              .lock = PTHREAD_MUTEX_INITIALIZER};
}

void proof_log_close(struct proof_log *log) {
    if (log->limits)
        log->limits->budget->used -= log->charged;
    arena_release(&log->arena);
}

static struct proof_record **cell_of(const struct proof_log *log, uint64_t id) {
    size_t at = id % log->capacity;
    while (log->table[at] && log->table[at]->id != id)
        at = (at + 1) % log->capacity;
    return &log->table[at];
}

struct proof_record *proof_log_find(const struct proof_log *log, uint64_t id) {
    return log->table ? *cell_of(log, id) : NULL;
}

static bool make_room(struct proof_log *log) {
    struct proof_record **old = log->table, **table;
    size_t capacity = log->capacity;
    if (2 * log->count < capacity)
        return true;
    if (!ALLOCATE(&log->arena, table, 2 * capacity + FIRST_CAPACITY))
        return false;
    log->table = table;
    log->capacity = 2 * capacity + FIRST_CAPACITY;
    for (size_t at = 0; at < capacity; at++)
        if (old[at])
            *cell_of(log, old[at]->id) = old[at];
    arena_free(&log->arena, old);
    return true;
}

static void charge_solve(struct proof_log *log) {
    struct budget *budget = log->limits->budget;
    budget->used += log->budget.used - log->charged;
    log->charged = log->budget.used;
    if (log->has_failed || log->charged > budget->limit / 2)
        limits_stop(log->limits, STOP_MEMORY);
}

static bool is_news(const struct proof_log *log, const struct proof_record *head) {
    const struct proof_record *known = proof_log_find(log, head->id);
    return !known || (known->kind == RECORD_BOUND && head->kind == RECORD_BOUND &&
                      head->bound > known->bound);
}

static void insert(struct proof_log *log, const struct proof_record *head) {
    size_t reference_bytes = (size_t)head->reference_count * sizeof *head->references;
    if (log->has_failed || !is_news(log, head))
        return;
    struct proof_record *record =
        make_room(log) ? arena_alloc(&log->arena, 1, sizeof *record + reference_bytes + head->size)
                       : NULL;
    if (!record) {
        log->has_failed = true;
        return;
    }
    *record = *head;
    record->place = log->places++;
    record->references = (uint64_t *)(record + 1);
    if (reference_bytes > 0)
        memcpy(record->references, head->references, reference_bytes);
    record->text = memcpy(record->references + record->reference_count, head->text, head->size);
    struct proof_record **cell = cell_of(log, head->id);
    log->count += !*cell;
    arena_free(&log->arena, *cell);
    *cell = record;
}

/* A new id depends on all steps before it, since a step that is repeated may infer more. */
uint64_t proof_log_add(struct proof_log *log, struct proof_record head, struct proof_text *text) {
    uint64_t content = head.id == 0 ? proof_id(head.block, proof_text_hash(text)) : 0;
    head.reference_count = text->reference_count;
    head.references = text->references;
    head.text = text->chars;
    head.size = text->size;
    pthread_mutex_lock(&log->lock);
    if (head.kind == RECORD_BOUND)
        head.id = proof_id(head.block, BOUND_KEY);
    else if (head.id == 0)
        head.id = log->last_step = proof_id(log->last_step, content);
    log->has_failed |= text->arena.failed;
    insert(log, &head);
    charge_solve(log);
    pthread_mutex_unlock(&log->lock);
    arena_release(&text->arena);
    return head.id;
}

static bool would_take(struct proof_log *log, const struct proof_record *head) {
    pthread_mutex_lock(&log->lock);
    bool is_wanted = is_news(log, head);
    pthread_mutex_unlock(&log->lock);
    return is_wanted;
}

bool proof_log_has(struct proof_log *log, uint64_t id) {
    return !would_take(log, &(struct proof_record){.id = id});
}

bool proof_log_wants(struct proof_log *log, uint64_t block, cost_t bound) {
    return would_take(log, &(struct proof_record){.id = proof_id(block, BOUND_KEY),
                                                  .kind = RECORD_BOUND,
                                                  .bound = bound});
}

static int compare_places(const void *one, const void *other) {
    const struct proof_record *const *a = one, *const *b = other;
    return ((*a)->place > (*b)->place) - ((*a)->place < (*b)->place);
}

static int compare_blocks(const void *one, const void *other) {
    const struct proof_record *const *a = one, *const *b = other;
    return (*a)->block == (*b)->block  ? compare_places(one, other)
           : (*a)->block > (*b)->block ? 1
                                       : -1;
}

struct proof_record **proof_log_sorted(const struct proof_log *log, struct arena *arena,
                                       bool by_block) {
    struct proof_record **records;
    size_t count = 0;
    if (!ALLOCATE(arena, records, log->count + 1))
        return NULL;
    for (size_t at = 0; at < log->capacity; at++)
        if (log->table[at])
            records[count++] = log->table[at];
    qsort(records, count, sizeof(struct proof_record *),
          by_block ? compare_blocks : compare_places);
    return records;
}

static void archive_head(struct proof_record *head, struct archive *archive) {
    archive_words(archive, &head->id, 1);
    archive_words(archive, &head->block, 1);
    archive_costs(archive, &head->bound, 1);
    head->kind = (enum record_kind)archive_number(archive, head->kind, 0, RECORD_SUBPROBLEM);
    head->reference_count = (int)archive_count(archive, head->reference_count, INT32_MAX);
    head->size = (size_t)archive_count(archive, (int64_t)head->size, INT64_MAX);
}

static bool save_records(struct proof_log *log, struct arena *arena, struct archive *archive) {
    struct proof_record **records = proof_log_sorted(log, arena, false);
    for (size_t i = 0; records && i < log->count; i++) {
        archive_head(records[i], archive);
        archive_words(archive, records[i]->references, records[i]->reference_count);
        archive_append(archive,
                       (struct bytes){(const unsigned char *)records[i]->text, records[i]->size});
    }
    return records;
}

/* A record refers only to earlier ones, so no definition includes itself. */
static bool load_records(struct proof_log *log, int64_t count, struct arena *arena,
                         struct archive *archive) {
    uint64_t *references = NULL;
    for (; count > 0; count--) {
        struct proof_record head = {0};
        archive_head(&head, archive);
        if (!RESERVE(arena, references, (size_t)head.reference_count + 1))
            return false;
        archive_words(archive, references, head.reference_count);
        for (int i = 0; i < head.reference_count; i++) {
            const struct proof_record *named = proof_log_find(log, references[i]);
            archive_expect(archive, named && named->kind <= RECORD_CUT);
        }
        head.references = references;
        head.text = (const char *)archive_take(archive, head.size).data;
        if (archive->is_damaged)
            return false;
        insert(log, &head);
        if (log->has_failed)
            return false;
    }
    charge_solve(log);
    return true;
}

bool proof_log_archive(struct proof_log *log, struct archive *archive) {
    struct arena arena = {.budget = &(struct budget){.limit = SIZE_MAX}};
    archive_words(archive, &log->last_step, 1);
    int64_t count = archive_count(archive, (int64_t)log->count, INT64_MAX);
    bool is_done =
        !log->has_failed && (is_loading(archive) ? load_records(log, count, &arena, archive)
                                                 : save_records(log, &arena, archive));
    arena_release(&arena);
    return is_done && !archive->is_damaged;
}
