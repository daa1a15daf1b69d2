/* The dual bound. The LP's duals split each arc's cost into a price for leaving its tail, one for
 * entering its head, the multipliers of the cuts that count it, and a reduced cost that is never
 * negative. So the rest of a route pays at least for leaving its vertex, for entering the depot,
 * for passing through the cheapest vertices of the open clusters, and for each subpath that it has
 * yet to cross.
 *
 * The flow relaxation has potentials in place of cuts. The rest of a route then still has to rise
 * from its vertex in each commodity that is under way. That is a sum over the open slots of one
 * number for each, its *slope* at that vertex. */
#ifndef BOUND_DUAL_H
#define BOUND_DUAL_H

#include "bound/completion.h"
#include "bound/flow/pattern_table.h"
#include "lp/relaxation/relaxation.h"
#include "proof/scope.h"

/* For routes read forward, or backward. */
struct dual_side {
    cost_t *leave, to_depot;
    word_t *sources, *targets; /* sets of subpaths, by cluster */
    word_t *tails;             /* by vertex */
    /* For each byte of a state and each of its values, what dual_enter would add up slot by slot:
     * the price, and then the sets `once`, `twice` and `touched`. NULL if that would not stay in
     * the cache. */
    word_t *byte_sums;
};

struct dual_bound {
    struct arena arena;
    const struct form *form;
    cost_t unit;     /* all of it is in units of 1 / unit of a cost */
    cost_t *reduced; /* by arc, forward; COST_INF if it is removed */
    cost_t *price;   /* by slot: the least for passing through one of its vertices */
    cost_t *excess;  /* by vertex, over its slot's price */
    int *by_price;   /* the slots of each cluster, from the cheapest */
    struct weight_table subpaths;
    int32_t *slopes; /* by vertex and slot, to be moved left by `shift`; or NULL */
    int stride, shift;
    int32_t (*open_lanes)[8];      /* for each value of a byte of a state */
    struct pattern_table patterns; /* in place of slopes, and likewise to be moved */
    struct dual_side sides[2];
    cost_t level;         /* the bound of the relaxation that gave it, or 0 if it was loaded */
    uint64_t fingerprint; /* of the prices, for what holds only with them */
};

/* From the certificate of a relaxation FOR_PATHS with no decisions; any other is a contradiction.
 * NULL with no memory, or if the duals are too large to add up safely. Free it with
 * arena_owner_free. */
struct dual_bound *dual_create(const struct relaxation *relaxation);

/* Likewise from potentials that share no lanes. */
struct dual_bound *dual_from_potentials(const struct potentials *potentials);

/* Whether a step has been given a dual bound from a relaxation whose bound was above that. */
static inline bool is_given_better_dual(const struct task *task, cost_t level) {
    return task->given.dual && task->given.dual->level > level;
}

/* The record of its unit and multipliers, in a proof. */
static inline uint64_t dual_definition(const struct proof_scope *scope,
                                       const struct dual_bound *dual) {
    return proof_id(scope->block, dual->fingerprint);
}

/* Saves it, or loads it into NULL. A search that goes on needs the very same prices. */
bool dual_archive(const struct dual_bound **held, const struct form *form, struct archive *archive);

/* All prices and multipliers together. The bounds on the parts of a route before and after a vertex
 * add up to at most this and its excess, since each subpath is due in only one of them. */
cost_t dual_total(const struct dual_bound *dual);

/* One thread's view of one state, and of a step from it. */
struct dual_cursor {
    const struct dual_bound *dual;
    const struct dual_side *side;
    const word_t *state;
    word_t *once, *twice;     /* subpaths with at least one open source, and with at least two */
    word_t *touched;          /* subpaths with a visited target */
    word_t *active;           /* after the step: subpaths that have begun and not ended */
    int32_t *is_open;         /* by slot: all bits set if so. Only with slopes. */
    struct lane_cursor lanes; /* only with patterns */
    cost_t rise;              /* of the rest of a route, for each unit of their potential */
    cost_t before_step, after_step;
};

/* The cursor is zeroed, or has been used and then keeps its memory. */
bool dual_cursor_init(struct dual_cursor *cursor, struct arena *arena,
                      const struct dual_bound *dual, bool is_backward);

/* Stands at a state, which must outlive the calls below, with no step taken. */
void dual_enter(struct dual_cursor *cursor, const word_t *state);

/* Looks at the entered state with this slot visited too. */
void dual_step(struct dual_cursor *cursor, int slot);

/* A vertex has no slope for its own slot, so a step changes nothing here. */
static inline cost_t open_slopes(const struct dual_cursor *cursor, int vertex) {
    const struct dual_bound *dual = cursor->dual;
    const int32_t *restrict slopes = dual->slopes + cell(vertex, dual->stride, 0),
                            *restrict is_open = cursor->is_open;
    int32_t sum = 0;
    for (int slot = 0; slot < whole_blocks(dual->stride); slot++)
        sum += slopes[slot] & is_open[slot];
    return sum * ((cost_t)1 << dual->shift);
}

static inline cost_t dual_completion(const struct dual_cursor *cursor, int vertex) {
    const struct weight_table *subpaths = &cursor->dual->subpaths;
    const word_t *tails = cursor->side->tails + cell(vertex, subpaths->words, 0);
    cost_t completion = cursor->after_step + cursor->side->leave[vertex];
    for (int w = 0; w < subpaths->words; w++)
        if (cursor->active[w] & tails[w])
            completion += weigh(subpaths, w, cursor->active[w] & tails[w]);
    if (cursor->rise)
        return completion + cursor->rise * lane_cursor_potential(&cursor->lanes, vertex);
    return cursor->dual->slopes ? completion + open_slopes(cursor, vertex) : completion;
}

#endif
