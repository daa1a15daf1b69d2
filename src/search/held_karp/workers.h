/* The state of a dynamic programme, for the files of this folder. */
#ifndef SEARCH_HELD_KARP_WORKERS_H
#define SEARCH_HELD_KARP_WORKERS_H

#include "search/held_karp/back_pointers.h"
#include "search/held_karp/held_karp.h"
#include "search/held_karp/layer.h"
#include "search/held_karp/threshold.h"

struct worker {
    struct arena arena;
    struct dp *dp;
    struct expander expander;
    struct chunk_pool pool;
    struct record_list *lists[2]; /* by the parity of the depth, and by partition */
    struct grouping grouping;
    word_t *child;
    int *route;

    /* For the state at hand: by label, by vertex, and by child. */
    uint32_t *parent, *step;
    int *label_at, *passing;

    /* For the layer at hand. */
    struct pointer_block claim;
    int threshold;
    double read, stored,
        passed; /* labels: taken in, put out, and put out below today's threshold */
    uint64_t states;
    struct histogram histogram;
    struct padding padding;
};

struct trend {
    double growth; /* of the layers */
    work_t work_per_label;
};

struct dp {
    struct arena arena;
    struct transitions transitions;
    struct worker **workers; /* made when they first work */
    struct back_pointers back_pointers;
    struct perimeter *perimeter;
    const struct form *order;
    double width;

    int depth, partitions, next_partitions;
    int threshold;        /* of the layer that is being read */
    double labels;        /* in it, also those that the threshold turns away */
    int lowest_threshold; /* of all layers so far */
    cost_t reduced_limit; /* with balanced ranks: no prefix of less reduced cost has been turned
                             away */
    struct trend trend;
    work_t spent;
    bool is_layer_open; /* some of its partitions may be done */
    atomic_int partitions_taken;
    atomic_bool is_abandoned;
};

/* Those that have been made. */
int worker_count(const struct dp *dp);

/* Clears their tallies, for a new layer. */
void prepare_workers(struct dp *dp, bool is_parallel);

/* Adds the tallies of the others to the first worker's, and clears them. Returns that worker. */
struct worker *pool_tallies(struct dp *dp);

static inline int partition_of(uint64_t hash, int partitions) {
    return (int)((hash >> 32) * (uint64_t)partitions >> 32);
}

#endif
