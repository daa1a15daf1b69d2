/* The dual bound. The LP's duals split each arc's cost into a price for leaving its tail, one for
 * entering its head, the multipliers of the cuts that count it, and a rest that is never negative.
 * So the rest of a route pays at least for leaving its vertex, for entering the root, for passing
 * through the cheapest vertices of the open clusters, and for each leg that it has yet to cross. */
#ifndef BOUND_DUAL_H
#define BOUND_DUAL_H

#include "base/archive.h"
#include "relaxation/relaxation.h"

/* For routes read forward, or for the mirrored form. */
struct dual_side {
    cost_t *leave, home;
    word_t *sources, *targets; /* sets of legs, by cluster */
    word_t *tails;             /* by vertex */
    /* For each byte of a state and each of its values, what dual_enter would add up slot by slot:
     * the price, and then the sets `once`, `twice` and `touched`. NULL if that would not stay in
     * the cache. */
    word_t *digests;
};

struct dual_bound {
    struct arena arena;
    const struct form *form;
    cost_t unit;    /* all of it is in units of 1 / unit of a cost */
    cost_t *rest;   /* by arc, forward; COST_INF if it is removed */
    cost_t *price;  /* by slot: the least for passing through one of its vertices */
    cost_t *excess; /* by vertex, over its slot's price */
    int *by_price;  /* the slots of each cluster, from the cheapest */
    struct weight_table legs;
    struct dual_side sides[2];
    uint64_t fingerprint; /* of the prices, for what holds only with them */
};

/* From the certificate of a relaxation FOR_PATHS with no decisions; any other is a contradiction.
 * NULL with no memory, or if the duals are too large to add up safely. Free it with
 * arena_owner_free. */
struct dual_bound *dual_create(const struct relaxation *relaxation);

/* Saves it, or loads it into NULL. A search that goes on needs the very same prices. */
bool dual_archive(struct dual_bound **dual, const struct form *form, struct archive *archive);

/* All prices and multipliers together. The bounds on the parts of a route before and after a vertex
 * add up to at most this and its excess, since each leg is due in only one of them. */
cost_t dual_total(const struct dual_bound *dual);

/* One thread's view of one state, and of a step from it. */
struct dual_cursor {
    const struct dual_bound *dual;
    const struct dual_side *side;
    const word_t *state;
    word_t *once, *twice; /* legs with at least one open source, and with at least two */
    word_t *touched;      /* legs with a visited target */
    word_t *active;       /* after the step: legs that have begun and not ended */
    cost_t before_step, after_step;
};

bool dual_cursor_init(struct dual_cursor *cursor, struct arena *arena,
                      const struct dual_bound *dual, bool is_mirror);

/* Stands at a state, which must outlive the calls below, with no step taken. */
void dual_enter(struct dual_cursor *cursor, const word_t *state);

/* Looks at the entered state with this slot visited too. */
void dual_step(struct dual_cursor *cursor, int slot);

static inline cost_t dual_rest(const struct dual_cursor *cursor, int vertex) {
    const struct weight_table *legs = &cursor->dual->legs;
    const word_t *tails = cursor->side->tails + cell(vertex, legs->words, 0);
    cost_t rest = cursor->after_step + cursor->side->leave[vertex];
    for (int w = 0; w < legs->words; w++)
        if (cursor->active[w] & tails[w])
            rest += weigh(legs, w, cursor->active[w] & tails[w]);
    return rest;
}

#endif
