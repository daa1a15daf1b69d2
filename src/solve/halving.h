/* Splits a piece on the order of two clusters, again and again. A prefix search then has only the
 * prefixes that fit, so the pairs are chosen on a sample of them, to halve it as nearly as they
 * can. */
#ifndef SOLVE_HALVING_H
#define SOLVE_HALVING_H

#include "solve/piece.h"

/* Of a piece that has a policy. Writes up to `wanted` pieces that sleep and together hold all its
 * routes, from the heaviest, with their pairs in the arena. Returns how many: 1 if no two clusters
 * are free, and 0 with no memory. */
int halve_piece(struct piece *piece, int wanted, struct piece *halves, struct arena *arena);

/* The one whose state they go on from, by HALF_SHARD. NULL if its LP may have edges, which know no
 * order. */
struct policy *policy_for_halves(const struct piece *piece);

#endif
