/* What to branch on: a vertex, an arc, the arcs between two slots, or the crossings of a comb's
 * handle. */
#ifndef SEARCH_BRANCH_AND_CUT_BRANCH_H
#define SEARCH_BRANCH_AND_CUT_BRANCH_H

#include "base/archive.h"
#include "lp/relaxation/relaxation.h"

/* A column or a row of the LP that takes only 0 or 1 on a route. */
struct branching {
    bool is_row;
    int index;
    uint64_t key; /* the same in every node */
    double value;
};

/* The gains that branchings have had, shared by all threads. Free it with arena_owner_free. */
struct pseudocosts;

struct pseudocosts *pseudocosts_create(struct budget *budget);
void pseudocosts_record(struct pseudocosts *pseudocosts, struct branching branching, int side,
                        double gain);

void pseudocosts_archive(struct pseudocosts *pseudocosts, struct archive *archive);

enum branch_verdict {
    BRANCH_CHOSEN,
    BRANCH_DECIDED, /* only the arcs that are fixed at 1 can be a route; they are now the support */
    BRANCH_FAILED
};

/* Reliability branching: candidates with no record are tried out with a few pivots. If the LP is of
 * no help, it takes any open arc, so the search ends whatever floating point does. */
enum branch_verdict branch_choose(struct relaxation *relaxation, struct pseudocosts *pseudocosts,
                                  struct branching *chosen);

/* Logs it, if a proof is being written. Returns the record, within which each side has its block.
 */
uint64_t log_branching(const struct relaxation *relaxation, struct branching branching);

/* After BRANCH_DECIDED: closes the route of the fixed arcs as a leaf, if they make one, and logs
 * the node. False with no memory. */
bool close_decided_node(struct relaxation *relaxation);

#endif
