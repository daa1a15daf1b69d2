/* Puts a proof together from a log. */
#ifndef PROOF_ASSEMBLE_H
#define PROOF_ASSEMBLE_H

#include "model/problem.h"
#include "model/result.h"
#include "proof/log.h"

/* Writes the result's route, and a proof of its bound. A failure is a notice, and marks the result
 * as unsaved. If the log falls short of the bound, the result gets the bound that it reaches. */
void write_proof(const char *path, const struct proof_log *log, const problem_t *problem,
                 result_t *result, const struct notices *notices);

#endif
