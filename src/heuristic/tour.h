/* A route under improvement. It always has the right visits in a feasible order, but may use
 * missing arcs, at a penalty. */
#ifndef HEURISTIC_TOUR_H
#define HEURISTIC_TOUR_H

#include "base/random.h"
#include "model/task.h"
#include "relaxation/flow.h"

enum { NEIGHBOURS = 10 };

/* What all tours of a form share. */
struct landscape {
    struct arena arena;
    const struct form *form;
    cost_t penalty;
    int (*near)[NEIGHBOURS + 1]; /* by slot: the cheapest slots to go to, and then NONE */
};

/* NULL at a limit. Free it with arena_owner_free. */
struct landscape *landscape_create(const struct form *form, struct limits *limits);

struct tour {
    const struct landscape *landscape;
    const struct form *form;
    struct limits *limits;
    struct random random;
    int *route;    /* from the root, and with the root again at the end */
    int *position; /* by slot, or NONE */
    cost_t cost;
    work_t work;

    int *queue, queued; /* slots from which the local search has yet to look */
    bool *is_queued;
    cost_t *reach; /* scratch, by vertex */
    int *from, *spare;
    word_t *set;
};

bool tour_init(struct tour *tour, struct arena *arena, const struct landscape *landscape,
               struct limits *limits, uint64_t seed);

static inline cost_t tour_arc(const struct tour *tour, int from, int to) {
    return cost_min(tour->form->cost[cell(from, tour->form->n, to)], tour->landscape->penalty);
}

static inline int tour_slot(const struct tour *tour, int position) {
    return tour->form->slot_of[tour->route[position]];
}

/* Sets the positions and the cost from the route. */
void tour_index(struct tour *tour);

/* Offers it, if it beats the best route of the task's root. */
void tour_offer(const struct tour *tour, struct task *task);

/* Goes on to the allowed vertex with the heaviest hint, or else the cheapest arc, where costs are
 * blurred by up to `noise` of themselves. So hints that are a feasible route give that route. */
void tour_construct(struct tour *tour, const struct link *hints, int count, double noise);

static inline void tour_enqueue(struct tour *tour, int slot) {
    if (!tour->is_queued[slot]) {
        tour->is_queued[slot] = true;
        tour->queue[tour->queued++] = slot;
    }
}

/* Whether the order lets positions a + 1 to b change places with b + 1 to c, and doing so. */
bool tour_may_swap(struct tour *tour, int a, int b, int c);
void tour_swap(struct tour *tour, int a, int b, int c);

/* 2-opt and segment swaps, of which Or-opt is a case, until no queued slot has a gain. */
void tour_descend(struct tour *tour);

/* The best vertices for positions `first` to `last`, given their slots. Returns whether it gained.
 */
bool tour_choose_vertices(struct tour *tour, int first, int last);

/* Both, on the whole tour, until neither gains. */
void tour_polish(struct tour *tour);

/* Takes out a few visits and puts them back greedily, or swaps two segments at random. */
void tour_shake(struct tour *tour);

#endif
