/* Has the checker of proofs judge what the solver has written, for the tests and the soak alike. */
#ifndef SUPPORT_PROVING_H
#define SUPPORT_PROVING_H

#include "pcbnb.h"

/* A fresh folder, with the path of a proof in it. */
struct proof_folder {
    char path[32], proof[48];
};

void proof_folder_open(struct proof_folder *folder);
void proof_folder_close(const struct proof_folder *folder);

/* NULL if the checker finds the result's cost and bound in the folder's proof, and else what is
 * wrong. Also NULL for the few problems that no file can state: those with a start cluster, and
 * with visit counts or a cost of -1. */
const char *proof_fault(const struct proof_folder *folder, const pcbnb_problem *problem,
                        const pcbnb_result *result);

#endif
