/* Splits a subproblem on the order of two clusters, again and again. A prefix search then has only
 * the prefixes that fit, so the pairs are chosen on a sample of them, to halve it as nearly as they
 * can. */
#ifndef SOLVE_CHECKPOINT_HALVING_H
#define SOLVE_CHECKPOINT_HALVING_H

#include "solve/depots.h"

/* Of a subproblem that has a scheduler. Writes up to `wanted` entries, not loaded, that together
 * hold all its routes, from the heaviest, with their pairs in the arena. Returns how many: 1 if no
 * two clusters are free, and 0 with no memory. */
int halve_entry(struct list_entry *entry, int wanted, struct list_entry *halves,
                struct arena *arena);

/* The one whose state they go on from. NULL if its LP may have edges, which know no
 * order. */
struct scheduler *scheduler_for_halves(const struct list_entry *entry);

/* A half may be far easier than the whole, so its steps start short again. */
struct shard shard_for_half(const struct scheduler *whole);

#endif
