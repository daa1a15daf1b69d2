/* The steps that make a normal form, for the constructor of subproblems. */
#ifndef MODEL_FORM_BUILD_H
#define MODEL_FORM_BUILD_H

#include "model/form.h"

/* Of the problem's clusters. */
struct cluster_pair {
    int before, after;
};

/* The form for the routes that begin at a vertex and avoid the plan's first `excluded` depots.
 * Costs from coordinates get no matrix yet. NULL, with an error, at a limit. */
struct form *form_create(const struct plan *plan, int depot, int excluded, struct limits *limits,
                         struct error *error);

/* Puts further pairs in order. All numbers and costs stay, and with them all that is known about
 * the routes. False at a limit, and with an error for a pair that is not possible. */
bool form_add_order(struct form *form, const struct cluster_pair *pairs, int count,
                    struct limits *limits, struct error *error);

/* Says how much memory the matrix needs, unless a stop was the cause. Returns false. */
bool form_fail_matrix(const struct form *form, struct limits *limits, struct error *error);

/* Their steps. Each is false at a limit. The last removes the arcs that an added order rules out.
 */
bool form_set_order(struct form *form, const struct plan *plan, struct limits *limits);
bool form_set_costs(struct form *form, struct limits *limits);
bool form_find_strokes(struct form *form, struct limits *limits);
bool form_apply_order(struct form *form, struct limits *limits);

#endif
