/* What is left of a solve is a list of pieces. A piece is the routes from one root that keep some
 * further pairs of clusters in order. Only a split adds such pairs. */
#ifndef SOLVE_PIECE_H
#define SOLVE_PIECE_H

#include "solve/policy.h"

struct cluster_pair {
    int before, after;
};

struct piece {
    int root; /* its place among the plan's */
    struct cluster_pair *pairs;
    int pair_count;
    cost_t bound; /* on its routes that beat the incumbent */
    work_t spent;
    struct bytes saved; /* its methods' state in a checkpoint, if any */
    int64_t saved_at;   /* the offset of that in the file */

    bool is_stuck;                /* no method can go on with it */
    struct subproblem subproblem; /* its form is NULL while it sleeps */
    struct policy *policy;
};

/* The problem's cluster that the slot is the whole of, if a pair may have it; or NONE. */
int orderable_cluster(const struct form *form, int slot);

/* Gives it its form and its policy, as they were saved. The caller has set the subproblem's
 * incumbent, team, pause, seed and other_bound. A form of one vertex or none needs no search, and
 * gets no policy. Damage is PCBNB_ERROR_FORMAT. After a failure it sleeps. */
bool piece_wake(struct piece *piece, const struct plan *plan, const struct settings *settings,
                struct error *error);

/* Frees that again. */
void piece_put_away(struct piece *piece);

/* With what its search has added. */
cost_t piece_bound(const struct piece *piece);

#endif
