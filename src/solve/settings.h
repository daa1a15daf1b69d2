/* The user's choice of engine and bound. */
#ifndef SOLVE_SETTINGS_H
#define SOLVE_SETTINGS_H

#include "bound/classic.h"

enum algorithm { ALGORITHM_AUTO, ALGORITHM_BNB, ALGORITHM_DP, ALGORITHM_CUT, ALGORITHM_HEURISTIC };

struct bound_choice {
    bool has_dual, has_subset;
    struct classic_choice classic;
};

struct settings {
    enum algorithm algorithm;
    struct bound_choice bound;
    int threads;
    uint64_t seed;
    bool is_core; /* of another problem, and so gets no core of its own */
};

/* These leave the result alone, and return false, for an unknown name. */
bool algorithm_named(const char *name, enum algorithm *algorithm);
/* Takes several names with commas between them. */
bool bound_named(const char *names, struct bound_choice *choice);

/* The single bounds, with the slow ones last, and then NULL. */
const char *bound_name(int index);

#endif
