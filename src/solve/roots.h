/* Gives the roots their turns. */
#ifndef SOLVE_ROOTS_H
#define SOLVE_ROOTS_H

#include "solve/policy.h"

/* What is known of one root. */
struct root {
    cost_t bound;  /* on its routes that beat the incumbent */
    bool is_stuck; /* no method can go on with it */
    work_t spent;
    struct task task; /* its form is NULL between turns, unless it is kept */
    struct policy *policy;
};

struct roots {
    const struct plan *plan;
    const struct settings *settings;
    struct incumbent *incumbent;
    struct team *team;
    struct error *error;
    struct root *list;
    pthread_mutex_t lock; /* for the bounds, the leader and the error */
    int leader;           /* the root that last improved the incumbent */
};

/* The caller has set all but the list. False, with an error, if it is cut short. */
bool roots_search(struct roots *roots);

#endif
