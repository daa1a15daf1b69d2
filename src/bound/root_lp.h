/* The cutting-plane loop at the root, as a method. It publishes the root and the dual bound. */
#ifndef BOUND_ROOT_LP_H
#define BOUND_ROOT_LP_H

#include "lp/relaxation/serializer.h"
#include "lp/relaxation/snapshot.h"

extern const struct method root_lp_method;

/* For tests, and for the reader of old checkpoints. */
struct root_lp {
    struct store *store;
    struct relaxation *relaxation; /* or NULL */
    struct annealer *rounder;
    bool is_settled; /* its first phase is over */
    bool has_certificate, is_loaded, has_new_duals;
    uint64_t pooled;    /* the fingerprint of the last dual bound that gave it cuts */
    cost_t removed_for; /* the cutoff when it last removed arcs */
};

/* Loads the LP and its pool, with the serializer that this opens. The caller closes that. False at
 * a limit, or for damage. */
bool root_lp_load(struct task *self, struct serializer *serializer, struct archive *archive);

#endif
