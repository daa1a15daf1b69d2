/* Shared by the parts of the instance reader: the header, the numbers and the clusters. */
#ifndef IO_TSPLIB_INSTANCE_H
#define IO_TSPLIB_INSTANCE_H

#include "io/read.h"

struct instance {
    struct scanner *scanner;
    problem_t *problem;
    const char *keyword; /* that is being read */
    unsigned seen;       /* a bit for each keyword that may stand only once */

    bool is_sop, has_start; /* by its TYPE */
    bool names_start;       /* which may be none */
    bool needs_clusters;
    bool is_directed;
    bool is_hamiltonian; /* each listed edge costs 1 */
    bool is_explicit, is_exact;
    bool omits_lower, omits_diagonal, omits_upper; /* of each row of the matrix */
    int declared_clusters;                         /* or 0 */

    word_t *edges; /* a row of bits for each vertex, if the file lists those that exist */
    bool has_adjacency_lists, has_edge_weights;

    bool has_sets, has_minus_one;
    bool has_other_negative;
    bool has_plain_negative; /* that is not -1, -9, -99 or the like */
    int code_line;           /* of the first of those, or 0. Any other takes the place of a -1. */
    int64_t code;
    bool has_precedences;
    struct listed_edge {
        int ends[2], line;
    } * fixed; /* until the costs are known */
    int fixed_count;
    int coordinate_count, coordinates_line;
    int scale_line; /* or 0 */
    int rows_begun; /* of the matrix */
    cost_t largest; /* of the absolute costs and weights, scaled */
    int largest_line;
    int rounded_line;        /* of the first number with too many decimals, or 0 */
    int64_t rounded, coarse; /* such numbers, and those of them that keep at most two digits */
};

/* Each of these reads the section that follows its keyword. */
bool read_matrix(struct instance *instance);
bool read_weights(struct instance *instance);
bool read_coordinates(struct instance *instance);
bool read_display(struct instance *instance);
bool read_sets(struct instance *instance);
bool read_ordering(struct instance *instance);
bool read_start(struct instance *instance);
bool read_depot(struct instance *instance);
bool read_fixed_edges(struct instance *instance);
bool read_precedences(struct instance *instance);
bool read_edges(struct instance *instance);

/* Scales it to the decimals so far, or everything so far to its decimals. */
bool store_cost(struct instance *instance, struct number number, cost_t *cost);

/* The same for an arc, which the number may say is missing. */
bool store_arc(struct instance *instance, struct number number, cost_t *cost);

/* And these run when the whole file is read. */
bool finish_metric(struct instance *instance);
bool finish_costs(struct instance *instance);
bool finish_edges(struct instance *instance);
bool finish_clusters(struct instance *instance);

/* Reads a number from 1 to `count`, or the -1 that ends a list, and gives it from 0, or as NONE. */
bool read_index(struct scanner *scanner, const char *kind, int count, bool may_end, int *index);

#endif
