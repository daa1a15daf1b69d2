/* What the reader of old checkpoints needs of branch-and-cut. */
#ifndef METHOD_BRANCH_AND_CUT_H
#define METHOD_BRANCH_AND_CUT_H

#include "engine/cut/cut_search.h"
#include "method/methods.h"

/* Saves a shard of the tree, or loads it. The serializer's model is the root LP. */
bool branch_and_cut_archive_tree(struct active_method *self, struct shard shard,
                                 struct serializer *serializer);

#endif
