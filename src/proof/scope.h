/* A subproblem's place in the proof: its block, and the proof's numbers for its vertices. */
#ifndef PROOF_SCOPE_H
#define PROOF_SCOPE_H

#include "model/subproblem.h"
#include "proof/log.h"

struct proof_scope {
    struct proof_log *log;
    const struct subproblem *subproblem;
    uint64_t form_id; /* sets its cuts and definitions apart from those of other forms */
    uint64_t block;
    cost_t offset;  /* from its costs to the problem's */
    cost_t ceiling; /* in those: no route of the depot costs so much */
    int *number;    /* by vertex */
    int *by_number;
};

/* Each gives the subproblem its scope, and is false with no memory. The first is for a depot, whose
 * added pairs become branches. The second is for a core of `whole`, whose problem has the vertices
 * and slots of that form, and no order. */
bool proof_open_depot(struct proof_log *log, struct subproblem *subproblem,
                      const struct cluster_pair *pairs, int pair_count);
bool proof_open_core(const struct proof_scope *whole, struct subproblem *core);

static inline uint64_t depot_record(int depot) {
    return proof_id(0, (uint64_t)depot + 1);
}

/* The name of a slot or a cluster, by the slot. */
static inline int proof_slot(const struct proof_scope *scope, int slot) {
    return scope->number[scope->subproblem->form->first_vertex[slot]];
}

/* Writes the set of the vertices whose mark, within the mask, has that value. */
void proof_set(struct proof_text *text, const struct proof_scope *scope, const uint16_t *marks,
               unsigned mask, unsigned value);

/* Whether a bound in the form's costs would be the block's best. The scope may be NULL. */
bool proof_wants_bound(const struct proof_scope *scope, uint64_t block, cost_t bound);

/* These add a record with that text, which they release. A branch returns its id. */
void proof_add_bound(const struct proof_scope *scope, uint64_t block, cost_t bound,
                     struct proof_text *text);
void proof_add_inference(const struct proof_scope *scope, uint64_t block, struct proof_text *text);
uint64_t proof_add_branch(const struct proof_scope *scope, uint64_t block, struct proof_text *text);
void proof_add_definition(const struct proof_scope *scope, uint64_t id, struct proof_text *text);

#endif
