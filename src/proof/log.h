/* What the methods have proved so far, as records from which a proof is put together at the end.
 *
 * A record belongs to a block of the proof: a depot, a side of a branch, or a core. Blocks and
 * records are named by hashes of what they are. So the logs of several runs or parts can simply be
 * joined, and what they have in common counts once.
 *
 * The checker replays each inference for the final bound, which is at most the cutoff that the
 * solver had then. So it always knows at least as much as the solver did, and no record needs to
 * say what was removed or fixed. docs/proof-format.md defines the steps. */
#ifndef PROOF_LOG_H
#define PROOF_LOG_H

#include "base/archive.h"
#include "base/random.h"
#include "model/problem.h"
#include "model/result.h"

#include <pthread.h>

/* It stands for a cut's number, or for the words of a definition. */
enum { REFERENCE_MARK = '#' };

/* The words of a record while they are being put together. Their memory counts against no limit,
 * since a solve that has used all of that must still be proved. A failure shows in the arena. It
 * must not be moved. */
struct proof_text {
    struct budget budget;
    struct arena arena;
    char *chars;
    size_t size;
    uint64_t *references; /* one for each mark */
    int reference_count;
};

void proof_text_open(struct proof_text *text);

/* Each is set apart from what came before. */
void proof_words(struct proof_text *text, const char *words);
void proof_number(struct proof_text *text, int64_t number);
void proof_range(struct proof_text *text, int first, int last);
void proof_reference(struct proof_text *text, uint64_t id);

uint64_t proof_text_hash(const struct proof_text *text);

enum record_kind {
    RECORD_DEFINITION, /* words that other records include */
    RECORD_CUT,        /* that they refer to by its number */
    RECORD_INFERENCE,  /* a step that the later ones of its block may rely on */
    RECORD_BOUND,      /* steps that close the block, up to their bound; only the best is kept */
    RECORD_BRANCH,     /* with two blocks */
    RECORD_SUBPROBLEM  /* a depot or a core, with one block */
};

struct proof_record {
    uint64_t id, block;
    cost_t bound;  /* in the problem's costs. A subproblem's needs none of its steps. */
    int64_t place; /* rises with the time at which it came */
    enum record_kind kind;
    int reference_count;
    uint64_t *references;
    const char *text;
    size_t size;
};

static inline uint64_t proof_id(uint64_t owner, uint64_t key) {
    return hash_words((uint64_t[]){owner, key}, 2);
}

/* The block of the depots is 0. */
static inline uint64_t block_within(uint64_t record, int side) {
    return proof_id(record, (uint64_t)side);
}

struct proof_log {
    struct budget budget; /* with no limit, but the solve's is charged as much */
    struct arena arena;
    struct limits *limits;
    pthread_mutex_t lock;
    struct proof_record **table; /* by id, with open addressing */
    size_t capacity, count, charged;
    int64_t places;
    uint64_t last_step;
    bool has_failed; /* to keep a record, so that it takes no more */
};

/* A log that would fill half the memory stops the solve. It must not be moved. */
void proof_log_open(struct proof_log *log, struct limits *limits);
void proof_log_close(struct proof_log *log); /* accepts a zeroed one */

/* The next three are thread-safe. */

/* Adds the record with that text, which it releases, unless the log has that id. An id of 0 asks
 * for a new one, and a bound needs none. Returns the id. */
uint64_t proof_log_add(struct proof_log *log, struct proof_record head, struct proof_text *text);

bool proof_log_has(struct proof_log *log, uint64_t id);

/* Whether the block has no record of so high a bound. */
bool proof_log_wants(struct proof_log *log, uint64_t block, cost_t bound);

/* The others are for a time when no thread adds to it. */

/* NULL if there is none. */
struct proof_record *proof_log_find(const struct proof_log *log, uint64_t id);

/* All records by block, and then by place; or only by place. NULL with no memory. */
struct proof_record **proof_log_sorted(const struct proof_log *log, struct arena *arena,
                                       bool by_block);

/* Saves it, or adds the saved records to it. False with no memory, or for damage. */
bool proof_log_archive(struct proof_log *log, struct archive *archive);

/* Writes the result's route, and a proof of its bound. A failure is a notice, and marks the result
 * as unsaved. If the log falls short of the bound, the result gets the bound that it reaches. */
void write_proof(const char *path, const struct proof_log *log, const problem_t *problem,
                 result_t *result, const struct notices *notices);

#endif
