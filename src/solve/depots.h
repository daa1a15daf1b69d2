/* What is left of a solve is a list of subproblems, which take turns. There is one for each depot,
 * until a split divides it by adding pairs to its order. An entry of the list takes little memory
 * while it is not loaded. */
#ifndef SOLVE_DEPOTS_H
#define SOLVE_DEPOTS_H

#include "solve/scheduler.h"

struct list_entry {
    int depot; /* its place among the plan's */
    struct cluster_pair *pairs;
    int pair_count;
    cost_t bound; /* on its routes that beat the incumbent */
    work_t spent;
    struct bytes saved; /* its methods' state in a checkpoint, if any */
    int64_t saved_at;   /* the offset of that in the file */
    bool is_stuck;      /* no method can go on with it */

    /* While it is loaded. A form of one vertex or none needs no search, and gets no scheduler. */
    struct subproblem *subproblem;
    struct scheduler *scheduler;
};

/* Makes its subproblem and its scheduler, as they were saved. The entry completes the spec. Damage
 * is PCBNB_ERROR_FORMAT. After a failure it is not loaded. */
bool entry_load(struct list_entry *entry, struct subproblem_spec spec,
                const struct settings *settings, struct error *error);
void entry_unload(struct list_entry *entry);

/* With what its search has added. */
cost_t entry_bound(const struct list_entry *entry);

struct subproblem_list {
    const struct plan *plan;
    const struct settings *settings;
    struct incumbent *incumbent;
    struct team *team;
    const struct pause *pause; /* or NULL */
    struct proof_log *log;     /* or NULL */
    struct error *error;

    struct list_entry *entries;
    int count;
    pthread_mutex_t lock; /* for the bounds, the leader and the error */
    int leader;           /* the subproblem that last improved the incumbent */
};

/* Each is false, with an error, if it is cut short. They leave subproblems loaded. */
bool list_search(struct subproblem_list *list);

/* Gives each subproblem up to that many short turns, while there are many. */
bool list_run_rounds(struct subproblem_list *list, int rounds);

/* Loads the subproblem if need be, and lets all threads work on it. */
bool list_take_turn(struct subproblem_list *list, struct list_entry *entry, work_t work);

static inline bool entry_is_open(const struct subproblem_list *list,
                                 const struct list_entry *entry) {
    return entry->bound < list->incumbent->cost && !entry->is_stuck;
}

int list_count_open(const struct subproblem_list *list);
cost_t list_least_bound(struct subproblem_list *list, const struct list_entry *except);

/* One relaxation for all depots. Where those are a cluster, they merge into one vertex with the
 * cheapest of their arcs. Or else a tour that may begin anywhere is, without its last arc, a path
 * with free ends. A proof has no rule for either. */
struct open_tour;

/* NULL if neither applies, or only the path and that is not wanted, or at a limit. */
struct open_tour *open_tour_create(struct subproblem_list *whole, bool wants_path);
void open_tour_free(struct open_tour *tour);

/* Goes on for about that much work. Its bound goes to each subproblem of the whole, and a depot on
 * its best path becomes the leader. False once it has little more to give, or the depots need its
 * memory. */
bool open_tour_run(struct open_tour *tour, work_t work);

#endif
