/* Keeps the checkpoint of a solve, splits what is left of it into checkpoints in one folder, and
 * merges their results. */
#ifndef SOLVE_CHECKPOINT_CHECKPOINT_H
#define SOLVE_CHECKPOINT_CHECKPOINT_H

#include "base/output.h"
#include "solve/checkpoint/file.h"
#include "solve/depots.h"
#include "solve/solve.h"

/* Loads it, saves it now and then, and for a part trades routes with the other parts. */
struct checkpoint_writer {
    const struct request *request;
    struct subproblem_list *list;
    struct checkpoint checkpoint; /* as it was read, or empty */
    bool is_loaded;
    struct file_lock lock;
    struct pause pause;
    double next_save;
    bool has_failed;                 /* to save, the last time */
    char shared_tour[PATH_MAX + 16]; /* or "" */
};

/* Gives the list's incumbent the saved route and bound, and the list its pause. A saved log goes
 * into `log`, and the list then goes on with that even if this run writes no proof. */
bool writer_open(struct checkpoint_writer *writer, const struct request *request,
                 struct subproblem_list *list, struct proof_log *log);

/* Gives the list the saved subproblems, once it has its plan. */
bool writer_restore_list(struct checkpoint_writer *writer);

/* A failure is only a notice, and leaves the last file. */
void writer_save(struct checkpoint_writer *writer);

/* Accepts a zeroed one. */
void writer_close(struct checkpoint_writer *writer);

/* The facts of the checkpoint as they are now, with no subproblems and no route. */
struct checkpoint writer_facts(const struct checkpoint_writer *writer);

/* The best route of a split's parts is a tour of this name in its folder. */
#define SHARED_TOUR "best.tour"

/* Offers the route in such a file, mended if need be. Returns its cost as it stands in the file:
 * COST_INF if it is missing or not feasible. */
cost_t offer_tour(struct incumbent *incumbent, const char *path, const struct notices *notices);

struct part_path {
    char text[PATH_MAX];
};

/* FOLDER/3.part, for a suffix of ".part". */
static inline struct part_path part_path(const char *folder, int part, const char *suffix) {
    struct part_path path;
    if (snprintf(path.text, sizeof path.text, "%s/%d%s", folder, part, suffix) >= PATH_MAX)
        path.text[0] = '\0';
    return path;
}

/* The least number above `after` of a part in the folder, or 0. -1 sets errno. */
int next_part_in(const char *folder, int after);

/* Makes the request's folder, which must have no parts yet. */
bool split_prepare(const struct request *request, struct error *error);

/* Searches as far as it takes to divide the work, or to a limit, and writes the parts. */
bool split(struct checkpoint_writer *writer);

/* The result of the request's folder. NULL, with an error, if no part can be read. */
result_t *merge(const struct request *request, struct error *error);

/* Halves a subproblem that has a scheduler. Writes up to `wanted` entries, not loaded, that
 * together hold all its routes, from the heaviest, with their pairs in the arena. Returns how many:
 * 1 if no two clusters are free, and 0 with no memory. */
int halve_entry(struct list_entry *entry, int wanted, struct list_entry *halves,
                struct arena *arena);

/* The one whose state they go on from. NULL if its LP may have edges, which know no order. */
struct scheduler *scheduler_for_halves(const struct list_entry *entry);

/* A half may be far easier than the whole, so its steps start short again. */
struct shard shard_for_half(const struct scheduler *whole);

#endif
