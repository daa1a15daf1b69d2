/* Blocks and their steps. docs/proof-format.md defines the words, and gives each rule's reason. */
#ifndef VERIFY_PROOF_H
#define VERIFY_PROOF_H

#include "base.h"

enum family { SUBTOUR, BORDER, ARCS, EDGES, PRECEDENCE, FAN, COMB };
enum { NO_UPPER = INT32_MAX, MOST_CUTS = 1 << 20, MOST_TEETH = 1023, MOST_SIDE = 1 << 30 };

/* lower <= arc_factor * (the arcs of the terms) + vertex_factor * (y of the vertices) <= upper */
struct cut {
    enum family family;
    int arc_factor, vertex_factor, lower, upper, term_count;
    struct term { /* the arcs from tails to heads; a subpath also has sources and targets */
        bits *ends[2], *clusters[2];
        int smaller; /* the side that has fewer vertices */
    } * terms;
    struct list vertices;
};

enum status { UNDECIDED, VISITED, AVOIDED };

/* A normal form, whose vertices count from 0 by rising number, and the facts about its route R. */
struct block {
    struct run *run;
    int n, words, depot, length, cluster_count, slot_count, most_number;
    int *number, *vertex_of; /* a vertex's number in the proof, and back; -1 if it is dropped */
    int *cluster, *slot, *visits, *first, *next; /* the last two list each cluster's vertices */
    int64_t *cost, target; /* no cost is negative, and no route's is above MOST_COST */
    struct order order;
    bool is_closed, is_core;
    int depth, arc_count, cut_count;
    struct arc { /* steps mark arcs as removed, and between steps `settle` drops those */
        uint16_t end[2];
        bool is_joined, is_removed;
    } * arcs;
    int *opposite, *lists[2],
        *list_of[2]; /* what `settle` derives; -1 is no arc, and ends a list */
    enum status *status;
    struct cut **cuts;
};
#define COST(b, u, v) ((b)->cost[(u) * (b)->n + (v)])
#define ARC_COST(b, a) COST(b, (b)->arcs[a].end[TAIL], (b)->arcs[a].end[HEAD])
#define ARCS_AT(b, side, v) ((b)->lists[side] + (b)->list_of[side][v])
#define IS_OPTIONAL(b, v) ((b)->visits[(b)->cluster[v]] > 1)

struct block block_new(struct run *run, int most_number);
/* Adds a vertex to a cluster, or to a new one if that is -1, and returns the cluster. */
int add_vertex(struct block *b, int number, int cluster, int visits);
bool allows_arc(const struct block *b, int u, int v); /* as far as slots and the order go */
/* Reads the shift, and sets the costs and the facts. The bound must lack the rest of the offset. */
typedef wide cost_function(const void *source, int u, int v);
void read_shift(struct block *b, wide bound, cost_function *cost, const void *source);
void settle(struct block *b);
int read_vertex(const struct block *b);
bits *read_set(const struct block *b, bool of_clusters); /* it ignores dropped vertices */

/* Whether the cluster of v has a used successor for TAIL, or a used predecessor for HEAD. */
bool has_used(const struct problem *p, int side, int v);
void check_depot(struct run *run, const struct problem *p, int depot, const bool *avoid,
                 wide bound);
void check_block(struct block *b); /* from brace to brace; it must close */

enum { MOST_LANES = 64, MOST_MEMBERS = 62 };

struct pattern {
    int lanes;
    bits ideals[MOST_LANES], all, *member; /* as sets of members; the last is by slot */
    int64_t *potentials; /* by vertex, side and lane; far out where the lane is closed */
};

/* Of an arc that has v as its end on that side. */
#define LANES_AT(k, side, v) ((k)->potentials + (ptrdiff_t)(2 * (v) + (side)) * (k)->lanes)

/* Takes its loads off the costs. */
struct pattern read_pattern(const struct block *b, wide *arc_costs);
int lane_of(const struct pattern *k, bits ideal); /* `lanes` if it is none */

struct duals {
    int64_t unit;
    wide *degree[2], *visits, *cuts, *arc, *vertex; /* the last two are the reduced costs */
    wide *at_ends; /* by vertex: its potentials as a target, less those as a source */
    int commodity_count, pattern_count;
    struct pattern *patterns;
    struct commodity {
        int cluster[2]; /* the source and the target */
        int64_t *potential;
    } * commodities;
};
struct duals read_duals(const struct block *b, int least_unit);
void join(struct block *b, int arc);
/* The distances from the origin for TAIL, or to it for HEAD, but at most the target. */
int64_t *distances(const struct block *b, const bits *kept_clusters, int origin, int side);

void step_cut(struct block *b);
void step_dominate(struct block *b);
void step_duals(struct block *b);
void step_sweep(struct block *b);
void step_core(struct block *b);

/* A hash table from sets to numbers. Each record is a set and then its number. */
struct table {
    int words, count, bucket_count, *buckets;
    bits *records;
};
#define RECORD(table, i) ((table).records + (ptrdiff_t)(i) * ((table).words + 1))
uint64_t hash_set(const bits *set, int words);
/* The number of a set, which is added with 0 if it is new. The next call may move it. */
uint64_t *table_find(struct run *run, struct table *table, const bits *set);

struct subset *subset_new(const struct block *b, bits *kept_clusters, int side);
/* Whether the rest of a route may fit the budget, once it has gone from these slots on to v. */
bool subset_allows(struct subset *s, const bits *slots, int v, int64_t budget);

#endif
