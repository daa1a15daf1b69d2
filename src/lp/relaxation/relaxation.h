/* The linear relaxation. Column v < n is y[v], how much vertex v is visited; the other columns are
 * arcs, or edges where costs are symmetric. The first rows tie each vertex's degree to its y and
 * each cluster's y to its visits. Cuts follow. One thread changes a relaxation at a time; others
 * may help it to separate. */
#ifndef LP_RELAXATION_RELAXATION_H
#define LP_RELAXATION_RELAXATION_H

#include "lp/cuts/round.h"
#include "lp/relaxation/certificate.h"
#include "lp/simplex/lp.h"
#include "model/method.h"

/* What branching or reduced costs have decided about a row or column. */
enum decision { DECIDED_DOWN, DECIDED_UP, UNDECIDED };

/* A cut may stand in the LP less some degree rows, which often leaves far fewer entries. */
enum row_form {
    AS_CROSSINGS,
    /* The arcs within the handle and the teeth; or, for subpaths, the others out of the tails. */
    AS_INSIDE,
    /* The handle's crossings and the arcs within the teeth; or the others into the heads. */
    AS_MIXED,
    ROW_FORMS,
    SPARSEST = ROW_FORMS
};

struct cut_row {
    struct cut *cut;
    int age; /* solves since it was last tight */
    enum row_form form;
    enum decision decision;
    int constant; /* by which the row's activity exceeds the cut's */
};

struct relaxation {
    struct arena arena;
    struct subproblem *subproblem;
    const struct form *form;
    struct store *store;
    struct lp *lp;
    struct formulation formulation;
    bool has_depot_arcs; /* in the edge model, if the depot's costs are not symmetric */
    int base_rows;
    double scale, perturbation; /* the LP's costs are the form's, divided by the scale */

    struct weighted_arc *arcs; /* by column, less n */
    word_t *in_lp;             /* n sets of heads */
    struct cut_row *cuts;      /* by row, less base_rows */
    int cut_count;
    int complete_arcs;          /* those that have their entries in the cuts' rows */
    struct incidence incidence; /* of all arcs, if it is fresh */
    bool is_incidence_fresh;

    bool splits_clusters; /* separate on vertices too */
    bool removes_arcs;    /* as it goes: for a root LP */
    double removed_at;    /* the gap, when it last did */

    struct separator *separator;
    struct separator **helpers; /* by worker, if the team helps it to separate; else NULL */
    struct cut_pool pool;
    struct cut **tight;  /* by row, for a round */
    struct draft *draft; /* scratch */

    /* After relaxation_cut_and_price. */
    enum lp_status status;
    struct support support;
    struct certificate certificate;
    cost_t bound; /* on the routes that beat the incumbent and fit the LP's bounds */

    uint64_t proof_block; /* to which its certificates belong */

    struct ranked *wanted; /* arcs outside the LP with a negative reduced cost */
    int wanted_count;
    work_t work;
    work_t rounded_at; /* all its work, when a route was last made from it */
};

/* With no rows or columns yet, or NULL. */
struct relaxation *relaxation_create(struct subproblem *subproblem, struct store *store,
                                     enum relaxation_use use);
void relaxation_free(struct relaxation *relaxation);

/* Leaves only the degree and cluster rows and the y columns. */
void relaxation_reset(struct relaxation *relaxation);

/* Resets it, and adds each vertex's cheapest arcs and those of the subproblem's best route. It goes
 * by `reduced`, a matrix of reduced costs, unless that is NULL. */
void relaxation_start(struct relaxation *relaxation, const cost_t *reduced);

/* Whether one column stands for both directions. */
static inline bool relaxation_is_edge(const struct relaxation *relaxation, int tail, int head) {
    return relaxation->formulation.is_undirected &&
           !(relaxation->has_depot_arcs && (tail == 0 || head == 0));
}

/* Whether the model has a column for this pair, and a route that beats the incumbent may use it. */
static inline bool relaxation_allows(const struct relaxation *relaxation, int tail, int head) {
    return !bits_has(form_removed_from(relaxation->form, tail), head) &&
           (tail < head || !relaxation_is_edge(relaxation, tail, head));
}

static inline bool relaxation_has(const struct relaxation *relaxation, int tail, int head) {
    return bits_has(relaxation->in_lp + cell(tail, bits_words(relaxation->form->n), 0), head);
}

/* The row that an arc into this vertex counts in. An arc out of vertex v counts in row v. */
static inline int relaxation_head_row(const struct relaxation *relaxation, int head) {
    bool is_apart =
        !relaxation->formulation.is_undirected || (head == 0 && relaxation->has_depot_arcs);
    return is_apart ? relaxation->form->n + head : head;
}

/* Whether a decision keeps the route off this vertex. */
static inline bool relaxation_avoids(const struct relaxation *relaxation, int vertex) {
    return relaxation->lp->columns[vertex].upper == 0;
}

/* Returns the new column, or NONE with no memory. relaxation_complete_columns must follow, before a
 * solve.
 */
int relaxation_add_arc(struct relaxation *relaxation, int tail, int head);
void relaxation_complete_columns(struct relaxation *relaxation);

/* Drops cuts that have been slack for `age_limit` calls, and arcs that are far from being used. */
void relaxation_purge(struct relaxation *relaxation, int age_limit);

/* Keeps the incumbent's arcs near 1 in the LP, where its tolerances can tell them apart. */
void relaxation_rescale(struct relaxation *relaxation);

/* The LP's objective from which a node is of no interest. */
double relaxation_limit(const struct relaxation *relaxation);

/* All the work so far, the LP's and the separator's included. */
work_t relaxation_work(const struct relaxation *relaxation);

/* Takes over a hold on the cut. Returns the new row, or NONE with no memory. A cut that it does not
 * admit is a contradiction. */
int relaxation_add_cut(struct relaxation *relaxation, struct cut *cut, enum row_form form);

/* How many times a cut in this form has the degree row of a vertex with this mark taken off it. */
static inline int row_shift(const struct cut *cut, enum row_form form, mark_t mark, bool is_head) {
    if (has_borders(cut))
        return (form == AS_INSIDE && mark & MARK_HANDLE) +
               (form != AS_CROSSINGS && mark & MARK_TEETH);
    int bits = is_head ? 0xFF << MOST_SUBPATHS : 0xFF;
    return form == (is_head ? AS_MIXED : AS_INSIDE) && mark & bits && !(cut->background & bits);
}

/* The bounds that a decision means. A column or a pair of slots is 0 or 1; a border is crossed
 * twice, or four times or more. */
struct bound_change relaxation_bounds(const struct relaxation *relaxation, bool is_row, int index,
                                      enum decision decision);
void relaxation_decide(struct relaxation *relaxation, bool is_row, int index,
                       enum decision decision);

#endif
