/* The file that holds what is left of a solve. docs/formats.md has its layout. */
#ifndef SOLVE_CHECKPOINT_FILE_H
#define SOLVE_CHECKPOINT_FILE_H

#include "proof/log.h"
#include "solve/depots.h"

enum { DEEPEST_SPLIT = 16 };

/* A place in a split. Zeroed, it is the whole problem. */
struct membership {
    uint64_t split; /* tells it from all others */
    int part, parts;
};

struct checkpoint {
    struct arena arena;
    uint64_t fingerprint;
    struct membership own, parent;
    cost_t elsewhere; /* bounds the routes of all other parts, or COST_INF */
    double seconds, seconds_before_split;
    int depth; /* of splits, from the whole problem */
    int runs;
    int *depots;                /* as in the plan */
    int *route;                 /* not yet checked, when it has been read */
    cost_t cost;                /* of that route, once it is; or COST_INF */
    struct list_entry *entries; /* all routes that beat the best are in these */
    int depot_count, length, entry_count;
    bool depots_exclude;
    bool has_dropped_proof;   /* an earlier release's, perhaps false or for another order */
    bool lacks_further_order; /* it was saved for a drawing by fewer rules of order */
    bool has_mended_route;    /* for that order, once it has been offered */
    int64_t states_end;
    struct proof_log *log; /* to save, or to add the saved one to; or NULL */
    int64_t log_at;        /* in the file, after the states; or 0 if it has none */
    struct mapping {
        void *data;
        size_t size;
    } mapping;
};

/* The states stay in the file, which is mapped until the checkpoint is freed. So they are only for
 * the run that holds the lock. */
enum checkpoint_extent { WITHOUT_STATES, WITH_STATES };

/* Fills a checkpoint that has only its arena, its fingerprint and perhaps a log. */
bool checkpoint_read(struct checkpoint *checkpoint, const char *path, enum checkpoint_extent extent,
                     const problem_t *problem, struct error *error);
void checkpoint_free(struct checkpoint *checkpoint);

/* A subproblem, and the state that goes into a file with it. */
struct saved_shard {
    struct list_entry *entry;
    struct scheduler *scheduler; /* its own, or its whole's if a half; NULL for its saved state */
    struct shard shard;
};

/* Replaces the file, with those items in place of the checkpoint's entries and the incumbent's
 * route in place of its own. After a contradiction it fails, with PCBNB_ERROR_STOPPED. */
bool checkpoint_write(const struct checkpoint *checkpoint, const char *path,
                      const struct saved_shard *items, int count, struct incumbent *incumbent,
                      struct error *error);

/* Gives the incumbent its route, which must be feasible, since its bounds depend on it. If it lacks
 * the further order it has no bounds, so the route may be mended. */
bool checkpoint_offer(struct checkpoint *checkpoint, const char *path, struct incumbent *incumbent,
                      struct error *error);

/* Fails unless it has a log, or has no bounds that would need one. */
bool checkpoint_require_log(const struct checkpoint *checkpoint, const char *path,
                            struct error *error);

/* On all its own routes, once its best has been offered. */
cost_t checkpoint_bound(const struct checkpoint *checkpoint);

#endif
