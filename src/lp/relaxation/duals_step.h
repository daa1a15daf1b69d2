/* A relaxation's certificate as a step of a proof. */
#ifndef LP_RELAXATION_DUALS_STEP_H
#define LP_RELAXATION_DUALS_STEP_H

#include "lp/relaxation/relaxation.h"
#include "proof/scope.h"

/* These do nothing unless a proof is being written. They log the certificate, which must be of the
 * LP as it stands: for the bound that it gives, or for the arcs and vertices that it fixes. */
void log_certified_bound(const struct relaxation *relaxation, cost_t bound);
void log_certified_fixing(const struct relaxation *relaxation);

/* Refers to a cut, which is logged if it is new. */
void write_cut(struct proof_text *text, const struct relaxation *relaxation, const struct cut *cut);

/* Write the lists of multipliers of a `duals` step: for the degree rows, and for the cuts. */
void write_degree_multipliers(struct proof_text *text, const struct proof_scope *scope,
                              const cost_t *leave, const cost_t *enter);
void write_cut_multipliers(struct proof_text *text, const struct relaxation *relaxation);

/* Writes a `duals` step with no cuts. `visits` is by cluster. */
void write_plain_duals(struct proof_text *text, const struct proof_scope *scope, cost_t unit,
                       const cost_t *leave, const cost_t *enter, const cost_t *visits);

#endif
