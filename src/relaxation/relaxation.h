/* The linear relaxation. Column v < n is y[v], how much vertex v is visited; the other columns are
 * arcs, or edges where costs are symmetric. The first rows tie each vertex's degree to its y and
 * each cluster's y to its visits. Cuts follow. One thread uses a relaxation at a time. */
#ifndef RELAXATION_RELAXATION_H
#define RELAXATION_RELAXATION_H

#include "base/weight_table.h"
#include "lp/lp.h"
#include "model/task.h"
#include "relaxation/separator.h"

struct arc {
    int tail, head;
};

struct cut_row {
    struct cut *cut;
    int age; /* solves since it was last tight */
};

/* The duals rounded to integers, in units of 1 / `unit` of a cost, and what they prove. */
struct certificate {
    cost_t unit, value;
    cost_t *multiplier;        /* by row */
    cost_t *reduced;           /* by column */
    int planes;                /* the most legs of any cut with a multiplier */
    word_t *tails, *heads;     /* sets of those cuts, by vertex and then by leg */
    cost_t *as_tail, *as_head; /* by vertex: the most that cuts take off one of its arcs */
    struct weight_table weight_table;
};

enum relaxation_use {
    FOR_BRANCHING,
    FOR_PATHS /* arcs even for symmetric costs, and only cuts that the dual bound can use */
};

struct relaxation {
    struct arena arena;
    struct task *task;
    const struct form *form;
    struct store *store;
    struct lp *lp;
    struct separator *separator;
    bool is_undirected;
    bool
        has_root_arcs; /* in the edge model: the root's costs are not symmetric, so it keeps arcs */
    int base_rows;
    double scale, perturbation; /* the LP's costs are the form's, divided by the scale */

    struct arc *arcs;     /* by column, less n */
    word_t *in_lp;        /* n sets of heads */
    struct cut_row *cuts; /* by row, less base_rows */
    int cut_count;
    struct cut **pool; /* a ring of cuts that have left the LP */
    int pool_size, pool_next;

    /* After relaxation_tighten. */
    enum lp_status status;
    struct support support;
    struct certificate certificate;
    cost_t bound; /* on the routes that beat the incumbent and fit the LP's bounds */

    struct ranked *wanted; /* arcs outside the LP with a negative reduced cost */
    int wanted_count;
    bool splits_clusters; /* separate on vertices too */
    work_t work;
};

/* With no rows or columns yet, or NULL. */
struct relaxation *relaxation_create(struct task *task, struct store *store,
                                     enum relaxation_use use);
void relaxation_free(struct relaxation *relaxation);

/* Leaves only the degree and cluster rows and the y columns. */
void relaxation_reset(struct relaxation *relaxation);

/* Resets it, and adds each vertex's cheapest arcs and those of the task's best route. */
void relaxation_start(struct relaxation *relaxation);

/* Whether the model has a column for this pair, and a route that beats the incumbent may use it. */
static inline bool relaxation_allows(const struct relaxation *relaxation, int tail, int head) {
    const struct form *form = relaxation->form;
    bool is_live = !bits_has(form_removed_from(form, tail), head);
    if (!relaxation->is_undirected || (relaxation->has_root_arcs && (tail == 0 || head == 0)))
        return is_live;
    return tail < head && (is_live || !bits_has(form_removed_from(form, head), tail));
}

static inline bool relaxation_has(const struct relaxation *relaxation, int tail, int head) {
    return bits_has(relaxation->in_lp + cell(tail, bits_words(relaxation->form->n), 0), head);
}

/* The row that an arc into this vertex counts in. An arc out of vertex v counts in row v. */
static inline int relaxation_head_row(const struct relaxation *relaxation, int head) {
    bool is_apart = !relaxation->is_undirected || (head == 0 && relaxation->has_root_arcs);
    return is_apart ? relaxation->form->n + head : head;
}

/* These return the new column or row, or NONE with no memory. A row takes over a hold on its cut.
 */
int relaxation_add_arc(struct relaxation *relaxation, int tail, int head);
int relaxation_add_cut(struct relaxation *relaxation, struct cut *cut);

/* Drops cuts that have been slack for `patience` calls, and arcs that are far from being used. */
void relaxation_slim(struct relaxation *relaxation, int patience);

/* Keeps the incumbent's arcs near 1 in the LP, where its tolerances can tell them apart. */
void relaxation_rescale(struct relaxation *relaxation);

/* The LP's objective from which a node is of no interest. */
double relaxation_limit(const struct relaxation *relaxation);

/* When to stop adding cuts. */
struct patience {
    int rounds;        /* the last so many must together close... */
    double least_gain; /* ...this share of the gap */
    int stems;         /* cuts that a round tries to lengthen */
    work_t work;
};

enum tightening { TIGHTENED, TIGHTENING_PAUSED, TIGHTENING_FAILED };

/* Solves, prices and cuts in rounds, and raises `bound`. Unless it fails, the support and the
 * certificate then belong to the LP as it stands. */
enum tightening relaxation_tighten(struct relaxation *relaxation, struct patience patience);

/* All the work so far, the LP's and the separator's included. */
work_t relaxation_work(const struct relaxation *relaxation);

/* Makes the certificate from the last duals, raises `bound` and lists the wanted arcs. */
bool relaxation_certify(struct relaxation *relaxation);

/* In the certificate's units. It is exact, except that it is lower on the tooth of a blossom. */
cost_t certified_reduced_cost(const struct relaxation *relaxation, int tail, int head);

/* Removes from the form the arcs that the certificate rules out. It must be of an LP with no
 * branching decisions, and no other thread may be reading the removed arcs. */
void relaxation_remove_arcs(struct relaxation *relaxation);

/* The rows, columns, bounds and basis of a relaxation, for any other of the same model. */
struct snapshot;

struct snapshot *snapshot_take(const struct relaxation *relaxation);
void snapshot_restore(struct relaxation *relaxation, const struct snapshot *snapshot);
void snapshot_release(struct store *store, struct snapshot *snapshot);

#endif
