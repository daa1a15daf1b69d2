/* A method is one way to raise the bound of a subproblem, or to find routes, in steps of limited
 * work. It knows no other method, and any may run beside it. It hands routes and bounds to its view
 * of the subproblem. All else that methods share is in snapshots, which never change. */
#ifndef MODEL_METHOD_H
#define MODEL_METHOD_H

#include "base/archive.h"
#include "model/subproblem.h"

enum algorithm { ALGORITHM_AUTO, ALGORITHM_BNB, ALGORITHM_DP, ALGORITHM_CUT, ALGORITHM_HEURISTIC };

struct gtsp;

/* A lower bound on the tours: the optimum unless a limit is reached. COST_INF if there is none. */
typedef cost_t gtsp_solver(const struct gtsp *gtsp, struct limits *limits);

/* The completion bounds to take the largest of. Zeroed, it has none. */
struct bound_choice {
    bool has_dual, has_subset;
    bool has_patterns;   /* by name: the dual bound is to come from those */
    uint32_t others;     /* a bit for each line of the table in bound/completion.c */
    gtsp_solver *solver; /* for those that solve a problem of their own */
};

struct settings {
    enum algorithm algorithm;
    struct bound_choice bound;
    int threads;
    uint64_t seed;
};

enum relaxation_use {
    FOR_BRANCHING,
    FOR_PATHS /* arcs even for symmetric costs, and only cuts that the dual bound can use */
};

/* A route of two vertices would use one edge twice. */
static inline bool is_solved_on_edges(const struct form *form, enum relaxation_use use) {
    return use == FOR_BRANCHING && form->is_reversible && form->length > 2;
}

/* What a method has done in one turn. */
struct step {
    work_t work;
    cost_t bound;       /* that it has reached by itself */
    bool is_last;       /* it has no more to give, or no memory for it */
    cost_t base;        /* the part of that bound which it was given, and so is not its gain */
    bool is_erratic;    /* its bound still rises in jumps, so this step says nothing of the next */
    bool is_unfinished; /* it has yielded, and has no bound yet */
};

struct progress {
    work_t spent, spent_at_route; /* in all, and when a better route last came */
    work_t unfinished;            /* of that, since the last step with a bound */
    cost_t bound, base;
    double gain, last_gain; /* of that, for each doubling of the work: on average, and of late */
    int steps;
    bool is_done, is_erratic;
};

/* Loads a record as releases 1.1 and 1.2 saved it. */
static inline void archive_old_progress(struct progress *progress, struct archive *archive) {
    double unused = 0;
    archive_flag(archive, &progress->is_done);
    archive_real(archive, &progress->spent);
    archive_real(archive, &unused);
    archive_costs(archive, &progress->bound, 1);
    archive_real(archive, &progress->gain);
    archive_real(archive, &progress->last_gain);
    archive_int(archive, &progress->steps, 0, INT32_MAX / 2);
    int64_t steps_with_no_route = archive_number(archive, 0, 0, INT32_MAX / 2);
    progress->spent_at_route = progress->spent / pow(1.5, (double)steps_with_no_route);
}

/* Which share of a search goes into a checkpoint: one of `count` shares of the open nodes. */
struct shard {
    int index, count;
    bool is_for_half; /* of the subproblem, with a stricter order */
    double effort;    /* by which the work so far is scaled, since a half may be far easier */
};

#define WHOLE_SHARD ((struct shard){.count = 1, .effort = 1})

static inline bool shard_is_whole(struct shard shard) {
    return shard.count == 1 && !shard.is_for_half;
}

/* For items sorted from the hardest: 0, 1, 2, 2, 1, 0, 0 and so on, so that no shard always gets
 * the harder one. */
static inline int shard_of(int item, int count) {
    return item / count % 2 ? count - 1 - item % count : item % count;
}

/* Each may be NULL. Whoever keeps one beyond a step holds it, with arena_owner_hold. */
struct snapshots {
    const struct dual_bound *dual;
    const struct subset_bound *subset;
    const struct root *root;
};

/* What a step reads. Each includes those before it. */
enum input_need { NEEDS_COSTS, NEEDS_LIVE_ARCS, NEEDS_COMPLETION_BOUNDS };

/* A method at work on one subproblem. */
struct task {
    const struct method *method;
    void *state; /* of method->state_size, and zeroed at first */
    const struct settings *settings;
    enum relaxation_use lp_use;
    struct annealers *annealers;
    bool is_chosen; /* by the strategy */
    bool is_idle;   /* it has nothing to do, so no other may wait for it */
    struct progress progress;

    /* The view, whose live arcs are the latest when a step begins. The others get its removals
     * when the step ends. */
    struct subproblem subproblem;
    struct form form;
    struct snapshots given; /* the latest, for the length of a call */
    struct snapshots made;  /* what it puts here is published when the call ends */
};

struct method {
    const char *name; /* in statistics and checkpoints */
    size_t state_size;
    enum input_need need;
    bool is_serial;       /* so it takes one thread. Any other ends its step when it must yield. */
    bool needs_no_matrix; /* for its state to be saved */
    bool survives_split;  /* its state goes into parts too */

    /* The work that its next step should have, or 0 while it has nothing to do. Most let their
     * steps grow with `growing`. It reads only its own state and progress, and the form's size. */
    work_t (*next_work)(const struct task *self, const struct form *form);

    struct step (*step)(struct task *self, work_t work);

    /* The others may be NULL. */

    /* Between its steps, before one that has this need: publishes what costs too much to make
     * for no reader. */
    void (*publish)(struct task *self, enum input_need need);

    /* Saves the state, or loads it into a new one. False at a limit, or for damage. */
    bool (*archive)(struct task *self, struct shard shard, struct archive *archive);

    void (*release)(struct task *self);
};

#define PARALLEL_STEP 2e6       /* less work is not worth waking the threads for */
#define WORK_BETWEEN_PAUSES 2e8 /* so that a checkpoint is not kept waiting */

/* Half of all its work so far, so that the last step overshoots little; but at least that much. */
static inline work_t growing(const struct task *self, work_t least) {
    return fmax(self->progress.spent / 2, least);
}

/* The size of the matrix, by which most first steps go; 0 while there is none. */
static inline work_t matrix_cells(const struct form *form) {
    return form->cost ? (double)form->n * form->n : 0;
}

#endif
