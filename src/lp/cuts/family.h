/* What a family of cuts tells the rest of the solver about itself, and the table of families. */
#ifndef LP_CUTS_FAMILY_H
#define LP_CUTS_FAMILY_H

#include <stdbool.h>

/* How an arc's coefficient follows from the marks that a cut gives its ends. */
enum encoding {
    BY_SUBPATHS, /* 1 if it leads from a tail to a head of the same subpath, and else 0 */
    BY_BORDERS   /* how many borders it crosses, of a handle and of disjoint teeth */
};

/* Where a cut may be used. An LP needs some of these, and takes no cut that lacks one. */
enum validity {
    VALID_ON_ARCS = 1,
    VALID_ON_EDGES = 2,
    VALID_FOR_ALL_ROUTES = 4, /* and not just for the canonical ones, by dominance */
    VALID_IN_DUAL_BOUND = 8,  /* which can tell what the rest of a route must still pay for it */
    VALID_EVERYWHERE = 15
};

struct draft;
struct proof_scope;
struct proof_text;
struct round;

/* A cut says: sign * (the coefficients of the route's arcs) + (those of its vertices) >= floor. */
struct cut_family {
    const char *name; /* in statistics and in checkpoints */
    enum encoding encoding;
    int sign;               /* 1; or -1, for subpaths only */
    int vertex_coefficient; /* of the cut's one `vertex`, or of each of its anchors */
    unsigned validity;      /* the most that one of its cuts can have */
    /* It has few entries and is quickly found. So it is sought first, and never pooled. */
    bool is_sparse;
    bool is_binary; /* no inequality, but a sum that is 0 or 1, to branch on */

    /* Adds violated cuts to the round. NULL if the search of another family finds them. */
    void (*separate)(struct round *round);

    /* Writes the words after `cut N` from which the checker of proofs derives the same row. */
    void (*describe)(struct proof_text *text, const struct proof_scope *scope,
                     const struct draft *cut);
};

/* What an LP is like, as far as its cuts are concerned. */
struct formulation {
    bool is_undirected;
    /* Arcs for symmetric costs between clusters. These have an extent, so most good cuts split
     * them. */
    bool is_geometric;
    bool is_for_paths; /* it seeks only cuts that the dual bound can use */
    unsigned needs;    /* the validity that it asks of each cut */
};

/* A round seeks them in this order, until it has enough cuts. */
/* clang-format off */
#define FOR_EACH_FAMILY(X) \
    X(fan_family) \
    X(subtour_family) \
    X(precedence_family) \
    X(vertex_family) \
    X(comb_family) \
    X(pair_family)
/* clang-format on */

#define DECLARE_FAMILY(name) extern const struct cut_family name;
FOR_EACH_FAMILY(DECLARE_FAMILY)

#define NUMBER_FAMILY(name) INDEX_OF_##name,
enum { FOR_EACH_FAMILY(NUMBER_FAMILY) FAMILY_COUNT };

extern const struct cut_family *const CUT_FAMILIES[FAMILY_COUNT];

/* Its place in the table. */
int family_index(const struct cut_family *family);

#endif
