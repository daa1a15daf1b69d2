/* The normal form: a closed route from vertex 0, the depot, that visits a given number of vertices
 * of each cluster, in a partial order. No cost is negative.
 *
 * A slot is what a route uses at most once: a whole cluster with one visit, or a single vertex of a
 * cluster with several. The latter slots are optional. Slot 0 and cluster 0 are the depot.
 * Vertices, slots and clusters are numbered in the same sequence, which respects the problem's
 * order. */
#ifndef MODEL_FORM_H
#define MODEL_FORM_H

#include "base/team.h"
#include "model/fixed.h"
#include "model/plan.h"

enum {
    MOST_SLOT_WORDS = (PCBNB_MAX_VERTICES + 2) / 64 + 1,
    PARALLEL_MATRIX = 300 /* vertices, from which a pass over all arcs is worth threads */
};

struct cluster {
    int first_slot, slots, visits;
};

/* An arc, and how much of it a relaxation uses. */
struct weighted_arc {
    int tail, head;
    double x;
};

/* Every route has one arc out of the depot, one into it, and the same number of others. */
enum arc_kind { LEAVES_DEPOT, ENTERS_DEPOT, INNER, ARC_KINDS };

struct form {
    struct arena arena;
    const problem_t *problem;
    int n, slots, cluster_count;
    int length; /* vertices on a route, the depot included; 0 if this depot has no route */
    int words;  /* in a set of slots */

    struct cluster *clusters;
    int *original; /* by vertex: its number in the problem, or NONE for a dummy depot or an edge
                      vertex */
    int first_edge_vertex; /* the vertex on fixed edge 0; the others follow */
    int *renumbered;       /* by the problem's vertex: its number here, or NONE */
    int *slot_of;          /* by vertex */
    int *first_vertex;     /* by slot, with one more at the end */
    int *cluster_of;       /* by slot */
    word_t *all;           /* every slot */
    bool has_optional;

    /* Sets of slots, by slot, without the depot. Without an order all share one empty row. */
    word_t *before, *after, *just_after;
    int order_stride;
    bool has_added_order; /* The arcs that it rules out keep their costs, but are removed. */

    cost_t *cost;            /* NULL, like `removed`, while costs come from coordinates */
    cost_t shift[ARC_KINDS]; /* what is taken off each arc of that kind */
    cost_t offset;           /* a route costs this much more in the problem */
    cost_t largest;          /* no finite cost is above it */
    cost_t ceiling;          /* every route costs less */

    /* The arcs that bounds and engines may skip, and what limits their removal: see removal.h. */
    word_t *removed;
    bool keeps_all_routes; /* its bounds must hold for every route, not just a cheapest one */
    enum { EDGES_NOWHERE, EDGES_AWAY_FROM_DEPOT, EDGES_EVERYWHERE } edges;

    /* Costs away from the depot are symmetric, and the depot's arcs alone enforce the order. */
    bool is_reversible;
    bool is_unordered; /* the second of those */
    bool is_symmetric; /* away from the depot, wherever the order allows both directions */
    bool is_backward;

    /* By vertex: the other direction of its two-way stroke, or else itself. NULL with no strokes.
     */
    int *mates;

    /* By vertex: what it becomes in a stretch that is reversed at no cost, such as an opposite
     * heading. NULL if there is none, or all stay as they are. */
    const int *mirror;
};

static inline size_t form_matrix_bytes(const struct form *form) {
    return (size_t)form->n *
           ((size_t)form->n * sizeof(cost_t) + (size_t)bits_words(form->n) * sizeof(word_t));
}

/* The searches need as much again, twice over. */
static inline bool form_can_afford_matrix(const struct form *form, const struct budget *budget) {
    return 3 * form_matrix_bytes(form) < budget_left(budget);
}

/* Gives it the matrix, if it has none. False at a limit. No other thread may be reading it. */
bool form_fill(struct form *form, struct limits *limits, struct team *team);

/* The problem's cluster that the slot is the whole of, if a split may put it in order; or NONE. */
int form_orderable_cluster(const struct form *form, int slot);
int form_slot_of_cluster(const struct form *form, int cluster); /* the other way */

/* The same problem with every route reversed. It shares the form's memory and removed arcs, has no
 * just_after, and is not numbered in sequence. */
struct form form_reversed(const struct form *form);

static inline cost_t form_cost(const struct form *form, int from, int to) {
    return form->cost[form->is_backward ? cell(to, form->n, from) : cell(from, form->n, to)];
}

static inline enum arc_kind arc_kind(int from, int to) {
    return from == 0 ? LEAVES_DEPOT : to == 0 ? ENTERS_DEPOT : INNER;
}

/* An arc carries the weight of its head. The arc that closes a path, or leaves a dummy, is free.
 * Both arcs of an edge vertex cost as much as its edge, which keeps them among the others in size.
 */
cost_t form_edge_vertex_cost(const struct form *form, int from, int to);

static inline cost_t form_given_cost(const struct form *form, int from, int to) {
    const problem_t *problem = form->problem;
    int tail = form->original[from], head = form->original[to];
    if ((tail == NONE && from > 0) || (head == NONE && to > 0))
        return form_edge_vertex_cost(form, from, to);
    if (to == 0)
        return problem->is_closed ? problem_arc(problem, tail, head) : 0;
    return cost_add(tail == NONE ? 0 : problem_arc(problem, tail, head),
                    problem_weight(problem, head));
}

/* An arc's cost with no matrix and no regard for the order. Not for a reversed form. */
static inline cost_t form_price(const struct form *form, int from, int to) {
    return cost_add(form_given_cost(form, from, to), -form->shift[arc_kind(from, to)]);
}

static inline word_t *form_removed_from(const struct form *form, int from) {
    return form->removed + cell(from, bits_words(form->n), 0);
}

/* These two work with or without the matrix. Without it they ignore the order, and a missing arc
 * shows only in its cost. */
static inline cost_t form_arc_cost(const struct form *form, int from, int to) {
    return form->cost ? form_cost(form, from, to) : form_price(form, from, to);
}

static inline bool form_has_live_arc(const struct form *form, int from, int to) {
    return form->cost ? !bits_has(form_removed_from(form, from), to)
                      : form->slot_of[from] != form->slot_of[to];
}

/* COST_INF also for a removed arc. */
static inline cost_t form_live_cost(const struct form *form, int from, int to) {
    bool is_removed = form->is_backward ? bits_has(form_removed_from(form, to), from)
                                        : bits_has(form_removed_from(form, from), to);
    return is_removed ? COST_INF : form_cost(form, from, to);
}

static inline bool form_is_ordered(const struct form *form) {
    return form->order_stride > 0;
}

static inline const word_t *form_before(const struct form *form, int slot) {
    return form->before + cell(slot, form->order_stride, 0);
}

static inline const word_t *form_after(const struct form *form, int slot) {
    return form->after + cell(slot, form->order_stride, 0);
}

static inline const word_t *form_just_after(const struct form *form, int slot) {
    return form->just_after + cell(slot, form->order_stride, 0);
}

static inline const struct cluster *form_cluster(const struct form *form, int slot) {
    return &form->clusters[form->cluster_of[slot]];
}

static inline bool form_is_optional(const struct form *form, int slot) {
    return form->has_optional && form_cluster(form, slot)->slots > 1;
}

static inline int form_slot_size(const struct form *form, int slot) {
    return form->first_vertex[slot + 1] - form->first_vertex[slot];
}

static inline int form_mate(const struct form *form, int v) {
    return form->mates ? form->mates[v] : v;
}

/* A *stage* is a run of slots that all precede every later one. This gives the end of the shortest
 * that begins at `first` and has at least so many slots. */
int form_stage_end(const struct form *form, int first, int least);

/* Writes the depot and then these vertices of the problem, with the edge vertices between them,
 * into room for a route. Returns how many that makes, or NONE if they are too many or one is not in
 * the form.
 */
int form_translate(const struct form *form, const int *vertices, int count, int *route);

/* The cost of form->length vertices that begin at the depot, or COST_INF. */
cost_t form_route_cost(const struct form *form, const int *route);

/* Whether they keep the visits and the order, on live arcs. It needs room for a set of slots, and
 * for a count of each cluster. */
bool form_is_live_route(const struct form *form, const int *route, word_t *slots, int *visits);

#endif
