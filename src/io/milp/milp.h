/* A problem as a MILP in LP format. docs/milp.md lists the variables and the rows.
 *
 * A *group* is a set of vertices of which a route visits at most one: a cluster with one visit, or
 * any other vertex by itself. The rows against subtours are on groups, which keeps them few and
 * tight. In a *plain* model, as the papers on k-vertex routes have it, each vertex is a group, and
 * no row is lifted. */
#ifndef IO_MILP_MILP_H
#define IO_MILP_MILP_H

#include "io/write.h"

enum variable {
    ARC,      /* x_i_j */
    VISIT,    /* y_i */
    FIRST,    /* first_i */
    LAST,     /* last_i */
    POSITION, /* u_i */
    FLOW,     /* z_i_j */
    OPENS,    /* opens_c */
    CLOSES,   /* closes_c */
    LINK,     /* w_a_b, for the arcs from group a to group b */
    BEFORE,   /* before_a_b, for groups */
    VARIABLE_KINDS
};

struct group {
    int number;  /* in names, from 0 */
    int cluster; /* or NONE */
    const int *members;
    int size;
    bool is_optional, may_start;
    int earliest, latest; /* positions; one that is not visited has position 0 */
};

struct milp {
    struct arena arena;
    struct output *output;
    const struct plan *plan;
    const problem_t *problem;
    struct limits *limits;
    pcbnb_milp_model model;
    int n, length, terms;
    bool is_cycle, is_plain;
    bool *may_start;

    struct group *groups;
    int group_count, *group_of; /* or NONE, for a vertex on no route */
    int depot;                  /* the group that every route begins in, or NONE */
    word_t *links;              /* row a holds the groups that may directly follow a */

    struct start *start; /* if set, no text is written, and it is told of each variable instead */
};

/* ---- groups.c ---- */

/* False, with the output's error, on failure. Either way its arena is to be released. */
bool milp_init(struct milp *milp, struct output *output, const struct plan *plan,
               pcbnb_milp_model model, struct limits *limits);

/* Whether the model has a variable for it. */
bool has_arc(const struct milp *milp, int from, int to);

static inline bool has_link(const struct milp *milp, int a, int b) {
    return bits_has(milp->links + cell(a, bits_words(milp->group_count), 0), b);
}

/* Whether the order puts group a before group b. */
static inline bool group_precedes(const struct milp *milp, int a, int b) {
    return plan_precedes(milp->plan, milp->groups[a].cluster, milp->groups[b].cluster);
}

/* ---- terms.c: indices count from 0, and are NONE where a name has fewer ---- */

void put_text(struct milp *milp, const char *text);
void put_variable_name(const struct milp *milp, enum variable kind, int i, int j);

/* An entry in the list of binary variables. */
void binary(struct milp *milp, enum variable kind, int i, int j);

void scaled_term(struct milp *milp, cost_t coefficient, int decimals, enum variable kind, int i,
                 int j);
void term(struct milp *milp, int coefficient, enum variable kind, int i, int j);

/* For each arc from or to one vertex, where the other is NONE. */
void arc_terms(struct milp *milp, int coefficient, enum variable kind, int from, int to);

/* For each arc from group a to group b. */
void link_terms(struct milp *milp, int coefficient, enum variable kind, int a, int b);

/* For each member of the group that has this variable: VISIT or FIRST. */
void member_terms(struct milp *milp, int coefficient, enum variable kind, int group);

void begin_row(struct milp *milp, const char *name, int i, int j);

/* With the numbers of groups in its name. */
void begin_group_row(struct milp *milp, const char *name, int a, int b, int c);
void end_row(struct milp *milp, const char *relation, int value);

/* False after a failure, and at a limit, which it makes the error. */
bool may_go_on(struct milp *milp);

void each_vertex(struct milp *milp, void (*write)(struct milp *, int));
void each_arc(struct milp *milp, void (*write)(struct milp *, int, int));
void each_link(struct milp *milp, void (*write)(struct milp *, int, int));

/* ---- The rows against subtours, and for the order ---- */

void put_positions(struct milp *milp); /* Miller-Tucker-Zemlin, Gavish-Graves, or both */
void put_position_bounds(struct milp *milp);

/* False, with the error, if the order model would be too large. */
bool precedences_fit(struct milp *milp);
void put_precedences(struct milp *milp);

/* ---- The whole ---- */

void put_model(struct milp *milp, unsigned tighten);
void start_note(struct milp *milp, enum variable kind, int i, int j);

#endif
