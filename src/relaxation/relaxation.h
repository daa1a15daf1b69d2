/* The linear relaxation. Column v < n is y[v], how much vertex v is visited; the other columns are
 * arcs, or edges where costs are symmetric. The first rows tie each vertex's degree to its y and
 * each cluster's y to its visits. Cuts follow. One thread changes a relaxation at a time; others
 * may help it to separate. */
#ifndef RELAXATION_RELAXATION_H
#define RELAXATION_RELAXATION_H

#include "base/weight_table.h"
#include "lp/lp.h"
#include "model/subproblem.h"
#include "relaxation/separator.h"

/* What branching or reduced costs have decided about a row or column. */
enum decision { DECIDED_DOWN, DECIDED_UP, UNDECIDED };

/* A cut may stand in the LP less some degree rows, which often leaves far fewer entries. */
enum row_form {
    AS_CROSSINGS,
    AS_INSIDE, /* the arcs within the handle and the teeth; or, for subpaths, the others out of the
                  tails */
    AS_MIXED,  /* the handle's crossings and the arcs within the teeth; or the others into the heads
                */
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

/* The duals rounded to integers, in units of 1 / `unit` of a cost, and what they prove. */
struct certificate {
    cost_t unit, value;
    cost_t *multiplier; /* by row */
    cost_t *reduced;    /* by column */
    cost_t *leave,
        *enter; /* by vertex: the part of its arcs' prices that does not depend on the other end */
    cost_t *as_tail, *as_head; /* by vertex: the most that cuts add to that */

    /* The subpaths, as sets of cuts by vertex and then by subpath. */
    int planes; /* the most subpaths of any cut with a multiplier */
    word_t *tails, *heads;
    struct weight_table weight_table;

    /* The handles and teeth, as a set of them for each vertex. */
    int part_words;
    word_t *parts;
    cost_t *rebate; /* by part: for an arc within it, which crosses no border */
};

enum relaxation_use {
    FOR_BRANCHING,
    FOR_PATHS /* arcs even for symmetric costs, and only cuts that the dual bound can use */
};

struct relaxation {
    struct arena arena;
    struct subproblem *subproblem;
    const struct form *form;
    struct store *store;
    struct lp *lp;
    struct separator *separator;
    /* By worker, for a root LP whose team helps it to separate; else NULL. Each is made when it
     * first helps. */
    struct separator **separators;
    bool is_undirected;
    bool has_depot_arcs; /* in the edge model: the depot's costs are not symmetric, so it keeps arcs
                          */
    int base_rows;
    double scale, perturbation; /* the LP's costs are the form's, divided by the scale */

    struct weighted_arc *arcs;  /* by column, less n */
    word_t *in_lp;              /* n sets of heads */
    int complete_arcs;          /* those that have their entries in the cuts' rows */
    struct incidence incidence; /* of all arcs, if it is fresh */
    bool is_incidence_fresh;
    struct cut_row *cuts; /* by row, less base_rows */
    int cut_count;
    struct cut *
        *pool; /* cuts that have been tight, by their hash; a newcomer takes over its place */
    int pool_size;

    bool removes_arcs; /* as it goes: for a root LP, while no other thread reads them */
    double removed_at; /* the gap, when it last did */

    /* After relaxation_cut_and_price. */
    enum lp_status status;
    struct support support;
    struct certificate certificate;
    cost_t bound; /* on the routes that beat the incumbent and fit the LP's bounds */

    struct ranked *wanted; /* arcs outside the LP with a negative reduced cost */
    int wanted_count;
    bool splits_clusters; /* separate on vertices too */
    work_t work;
    work_t rounded_at; /* all its work, when a route was last made from it */
};

/* With no rows or columns yet, or NULL. */
struct relaxation *relaxation_create(struct subproblem *subproblem, struct store *store,
                                     enum relaxation_use use);
void relaxation_free(struct relaxation *relaxation);

/* Leaves only the degree and cluster rows and the y columns. */
void relaxation_reset(struct relaxation *relaxation);

/* Resets it, and adds each vertex's cheapest arcs and those of the subproblem's best route. */
void relaxation_start(struct relaxation *relaxation);

/* Whether one column stands for both directions. */
static inline bool relaxation_is_edge(const struct relaxation *relaxation, int tail, int head) {
    return relaxation->is_undirected && !(relaxation->has_depot_arcs && (tail == 0 || head == 0));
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
    bool is_apart = !relaxation->is_undirected || (head == 0 && relaxation->has_depot_arcs);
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

static inline bool relaxation_admits(const struct relaxation *relaxation, const struct cut *cut) {
    return (relaxation->separator->needs & ~cut->validity) == 0;
}

/* Takes over a hold on the cut. Returns the new row, or NONE with no memory. A cut that it does not
 * admit is a contradiction. */
int relaxation_add_cut(struct relaxation *relaxation, struct cut *cut, enum row_form form);

/* How many times a cut in this form has the degree row of a vertex with this mark taken off it. */
static inline int row_shift(const struct cut *cut, enum row_form form, mark_t mark, bool is_head) {
    if (cut->kind == CUT_COMB)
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

/* Keeps a cut for later rounds and other nodes, if the relaxation admits it. */
void pool_add(struct relaxation *relaxation, struct cut *cut);

/* Hands the separator the pool's violated cuts. Lists up to `most` combs that are nearly tight, and
 * returns how many. */
int pool_search(struct relaxation *relaxation, struct cut **nearly_tight, int most);

/* Drops cuts that have been slack for `age_limit` calls, and arcs that are far from being used. */
void relaxation_purge(struct relaxation *relaxation, int age_limit);

/* Keeps the incumbent's arcs near 1 in the LP, where its tolerances can tell them apart. */
void relaxation_rescale(struct relaxation *relaxation);

/* The LP's objective from which a node is of no interest. */
double relaxation_limit(const struct relaxation *relaxation);

/* When to stop adding cuts. */
struct separation_limits {
    int rounds;        /* the last so many must together close... */
    double least_gain; /* ...this share of the gap */
    int extensions;    /* cuts that a round tries to lengthen */
    int contractions;  /* that a round searches for combs */
    work_t work;
    bool ends_priced;          /* however long that takes */
    const struct pause *pause; /* between rounds, or NULL */
};

/* Lists cuts that the support violates, in the separator; and moves the best into the LP. */
void relaxation_separate(struct relaxation *relaxation, const struct separation_limits *limits);
void relaxation_add_best_cuts(struct relaxation *relaxation);

enum cutting_outcome { CUTTING_ENDED, CUTTING_PAUSED, CUTTING_FAILED };

/* Solves, prices and cuts in rounds, and raises `bound`. Unless it fails, the support and the
 * certificate then belong to the LP as it stands. */
enum cutting_outcome relaxation_cut_and_price(struct relaxation *relaxation,
                                              struct separation_limits limits);

/* All the work so far, the LP's and the separator's included. */
work_t relaxation_work(const struct relaxation *relaxation);

/* Makes the certificate from the last duals, as far as the rows and the LP's own columns go. */
bool certificate_build(struct relaxation *relaxation);

/* Adds to its value, which may become hopeless, or reach COST_INF. */
#define HOPELESS (-(COST_INF))
static inline void certificate_add(struct certificate *certificate, cost_t term) {
    bool is_hopeless = certificate->value <= HOPELESS;
    certificate->value =
        is_hopeless ? HOPELESS : cost_min(cost_max(certificate->value + term, HOPELESS), COST_INF);
}

/* Builds the certificate, prices all other arcs, raises `bound` and lists the wanted arcs. */
bool relaxation_certify(struct relaxation *relaxation);

/* At most an arc's reduced cost, and quick. */
static inline cost_t reduced_cost_floor(const struct relaxation *relaxation, int tail, int head) {
    const struct certificate *certificate = &relaxation->certificate;
    return form_cost(relaxation->form, tail, head) * certificate->unit - certificate->leave[tail] -
           certificate->enter[head] -
           cost_min(certificate->as_tail[tail], certificate->as_head[head]);
}

/* Word w of the set of heads that relaxation_allows. */
static inline word_t relaxation_heads(const struct relaxation *relaxation, int tail, int w) {
    const struct form *form = relaxation->form;
    word_t heads = ~form_removed_from(form, tail)[w];
    if (w == form->n >> 6)
        heads &= bit(form->n) - 1;
    if (relaxation->is_undirected && w <= tail >> 6)
        heads &= (w == tail >> 6 ? ~(bit(tail) - 1) : 0) | (w == 0 && relaxation->has_depot_arcs);
    return heads;
}

/* In the certificate's units, exactly. */
cost_t certified_reduced_cost(const struct relaxation *relaxation, int tail, int head);

static inline work_t reduced_cost_work(const struct certificate *certificate) {
    return 10 + 8.0 * certificate->weight_table.words + 3.0 * certificate->part_words;
}

/* Tells, for each arc or edge, by how much at most a route on it can be below the last cost before
 * the cutoff, or -1 if it cannot reach that. False if it has not told of all. */
typedef void arc_visitor(void *context, int tail, int head, cost_t slack);
bool relaxation_weigh_arcs(struct relaxation *relaxation, cost_t cutoff, arc_visitor *visit,
                           void *context);

/* Removes from the form the arcs that the certificate rules out. It must be of an LP with no
 * branching decisions, and no other thread may be reading the removed arcs. */
void relaxation_remove_arcs(struct relaxation *relaxation);

/* Fixes the vertices, and with `fixes_arcs` the arcs, whose other value the certificate rules out.
 */
void relaxation_fix(struct relaxation *relaxation, bool fixes_arcs);

#endif
