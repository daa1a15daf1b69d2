/* Keeps the checkpoint of a solve: loads it, saves it now and then, and for a part of a split
 * trades routes with the other parts. */
#ifndef SOLVE_KEEPER_H
#define SOLVE_KEEPER_H

#include "solve/checkpoint.h"
#include "solve/roots.h"
#include "solve/solve.h"
#include "write/lock.h"

struct keeper {
    const struct request *request;
    struct roots *roots;
    struct checkpoint checkpoint; /* as it was read, or empty */
    bool is_loaded;
    struct file_lock lock;
    struct pause pause;
    double next_save;
    bool has_failed;                 /* to save, the last time */
    char shared_tour[PATH_MAX + 16]; /* or "" */
};

/* Gives the roots' incumbent the saved route and bound, and the roots their pause. */
bool keeper_open(struct keeper *keeper, const struct request *request, struct roots *roots);

/* Gives the roots the saved pieces, once they have their plan. */
bool keeper_hand_out(struct keeper *keeper);

/* A failure is only a notice, and leaves the last file. */
void keeper_save(struct keeper *keeper);

/* Accepts a zeroed one. */
void keeper_close(struct keeper *keeper);

/* The facts of the checkpoint as they are now, with no pieces and no route. */
struct checkpoint keeper_facts(const struct keeper *keeper);

/* The best route of a split's parts is a tour of this name in its folder. */
#define SHARED_TOUR "best.tour"

/* Offers the route in such a file, and returns its cost: COST_INF if it is missing or not feasible.
 */
cost_t offer_tour(struct incumbent *incumbent, const char *path);

#endif
