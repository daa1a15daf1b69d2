/* Keeps the checkpoint of a solve: loads it, saves it now and then, and for a part of a split
 * trades routes with the other parts. */
#ifndef SOLVE_CHECKPOINT_WRITER_H
#define SOLVE_CHECKPOINT_WRITER_H

#include "base/lock.h"
#include "solve/checkpoint/file.h"
#include "solve/depots.h"
#include "solve/solve.h"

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

#endif
