/* Runs the proof checker on texts. */
#ifndef VERIFY_CHECKING_H
#define VERIFY_CHECKING_H

#include "support/testing.h"
#include "verify/verify.h"

#include <stdio.h>

#define MATRIX(type, n)                                                                            \
    "TYPE: " type "\nDIMENSION: " #n "\nEDGE_WEIGHT_TYPE: EXPLICIT\n"                              \
    "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"

#define SWEEP " sweep 1 last forward "

static inline struct verdict check(struct verify_request request, const char *problem,
                                   const char *clusters, const char *proof) {
    request.problem = (struct verify_input){"problem", problem, strlen(problem)};
    request.proof = (struct verify_input){"proof", proof, strlen(proof)};
    if (clusters)
        request.clusters = (struct verify_input){"clusters", clusters, strlen(clusters)};
    return verify(&request);
}

/* With no reason, the proof must hold. */
static inline void assert_verdict(struct verdict verdict, enum verify_status status,
                                  const char *reason, const char *subject) {
    if (verdict.status != (reason ? status : VERIFY_HOLDS) ||
        (reason && !strstr(verdict.reason, reason)))
        fail_msg("%s\nwanted: %s\ngot %d: %s", subject, reason ? reason : "that it holds",
                 verdict.status, verdict.reason);
}

#endif
