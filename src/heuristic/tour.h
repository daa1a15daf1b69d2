/* A route under improvement. It always has the right visits in a feasible order, but may use
 * missing arcs, at a penalty. Arc i leaves position i. */
#ifndef HEURISTIC_TOUR_H
#define HEURISTIC_TOUR_H

#include "base/random.h"
#include "base/sort.h"
#include "heuristic/tour_model.h"
#include "model/subproblem.h"

/* Slots that wait for something, each at most once. */
struct queue {
    int *slots, count;
    bool *has;
};

struct tour {
    const struct tour_model *model;
    const struct form *form;
    struct limits *limits;
    struct random random;
    const char *finder; /* of the routes that it offers, or NULL for the method at work */
    int *route;         /* from the depot, and with the depot again at the end */
    int *position;      /* by slot, or NONE */
    cost_t cost;
    work_t work;

    /* What tour_undo goes back to. It differs only from position `low` to `high`. */
    int *kept, low, high;
    int *kept_at; /* by vertex: its position there, if it has one */
    cost_t kept_cost;

    struct queue unsearched, unchosen; /* for an exchange of arcs, and for the choice of vertices */

    /* Scratch, by vertex. */
    cost_t *reach;
    int *from, *spare, *best, *visits, (*adjacent[2])[2];
    struct ranked *ranked;
    int *open_below; /* by node of the k-d tree */
    bool *is_marked;
};

bool tour_init(struct tour *tour, struct arena *arena, const struct tour_model *model,
               struct limits *limits, uint64_t seed);

static inline cost_t tour_arc(const struct tour *tour, int from, int to) {
    const struct tour_model *model = tour->model;
    return model->matrix ? cost_min(model->matrix[cell(from, tour->form->n, to)], model->penalty)
                         : form_price(tour->form, from, to);
}

static inline cost_t tour_step(const struct tour *tour, int from, int to) {
    return tour_arc(tour, tour->route[from], tour->route[to]);
}

static inline int tour_reversed(const struct tour *tour, int vertex) {
    return tour->form->mirror ? tour->form->mirror[vertex] : vertex;
}

static inline int tour_slot(const struct tour *tour, int position) {
    return tour->form->slot_of[tour->route[position]];
}

static inline const struct near *tour_near(const struct tour *tour, int slot) {
    return tour->model->neighbourhood->near[slot];
}

static inline void queue_add(struct queue *queue, int slot) {
    if (!queue->has[slot]) {
        queue->has[slot] = true;
        queue->slots[queue->count++] = slot;
    }
}

static inline int queue_take(struct queue *queue) {
    int slot = queue->slots[--queue->count];
    queue->has[slot] = false;
    return slot;
}

/* Has the local search look at a slot again. */
static inline void tour_touch(struct tour *tour, int slot) {
    queue_add(&tour->unsearched, slot);
    if (tour->form->n > tour->form->slots)
        queue_add(&tour->unchosen, slot);
}

/* Notes that these positions have changed. */
static inline void tour_dirty(struct tour *tour, int low, int high) {
    tour->low = int_min(tour->low, low);
    tour->high = int_max(tour->high, high);
}

/* The same, and sets the positions of their slots. */
void tour_reindex(struct tour *tour, int low, int high);
/* Sets all positions and the cost from the route. */
void tour_index(struct tour *tour);
void tour_keep(struct tour *tour);
void tour_undo(struct tour *tour);
/* Offers it, if it beats the best route of the subproblem's depot. */
void tour_offer(const struct tour *tour, struct subproblem *subproblem);

/* Goes on to the allowed vertex with the heaviest hint, or else the cheapest arc, where costs are
 * blurred by up to `noise` of themselves. So hints that are a feasible route give that route. They
 * are sorted by compare_hints: by tail, and then by head. */
void tour_construct(struct tour *tour, const struct weighted_arc *hints, int count, double noise);
int compare_hints(const void *a, const void *b);

/* The arcs to cut, in rising order, and the new sequence of the segments between them. Segment i
 * lies after cuts[i]. */
enum { MOST_CUTS = 5 };
struct rearrangement {
    int count, cuts[MOST_CUTS];
    struct stretch {
        int segment;
        bool is_reversed;
    } pieces[MOST_CUTS - 1];
};

/* Makes the change if the order allows it, and says so. */
bool tour_rearrange(struct tour *tour, const struct rearrangement *change);
/* Makes the first exchange of a few arcs that gains, of those that cut an arc at this slot. */
void tour_exchange(struct tour *tour, int slot);
/* Chooses the best vertices, given their slots, around the queued ones. */
void tour_choose_vertices(struct tour *tour);
/* Both, until no touched slot has a gain. */
void tour_descend(struct tour *tour);
/* The same with every slot touched. */
void tour_polish(struct tour *tour);

/* Takes out a few visits near a position, and puts them back greedily. */
void tour_recreate(struct tour *tour, int around);
/* Takes over those differences of another route that gain and leave it a route. It ends no worse
 * than either, and keeps the result. */
void tour_merge(struct tour *tour, const int *other);

/* Merges the subproblem's best route into it, and offers the result. */
void tour_merge_best(struct tour *tour, struct subproblem *subproblem);

#endif
