/* Gives the pieces of a solve their turns. Without a split there is one for each root. */
#ifndef SOLVE_ROOTS_H
#define SOLVE_ROOTS_H

#include "solve/piece.h"

struct roots {
    const struct plan *plan;
    const struct settings *settings;
    struct incumbent *incumbent;
    struct team *team;
    const struct pause *pause; /* or NULL */
    struct error *error;

    struct piece *list;
    int count;
    pthread_mutex_t lock; /* for the bounds, the leader and the error */
    int leader;           /* the piece that last improved the incumbent */
};

/* Each is false, with an error, if it is cut short. They leave pieces awake. */
bool roots_search(struct roots *roots);

/* Gives each of a crowd up to that many short turns, while they are one. */
bool roots_thin_out(struct roots *roots, int rounds);

/* Wakes the piece if need be, and lets all threads work on it. */
bool roots_take_turn(struct roots *roots, struct piece *piece, work_t work);

static inline bool piece_is_open(const struct roots *roots, const struct piece *piece) {
    return piece->bound < roots->incumbent->cost && !piece->is_stuck;
}

int roots_count_open(const struct roots *roots);
cost_t roots_least_bound(struct roots *roots, const struct piece *except);

#endif
