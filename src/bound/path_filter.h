/* Removes the arcs that lie too far off every way that a relaxation leaves open.
 *
 * The relaxation visits some of the slots, and pays a distance for each way between two. If its
 * bound on the routes with the way from u to v leaves some slack, then a better route of the whole
 * that goes from u to v through skipped slots does so within that distance plus the slack. */
#ifndef BOUND_PATH_FILTER_H
#define BOUND_PATH_FILTER_H

#include "bound/shortcuts.h"

struct path_filter {
    struct form *form;
    const word_t *kept;
    const struct lanes *paths; /* from find_shortcuts */
    int shift;
    word_t *needed; /* like the form's removed arcs */
    int *inside;
    work_t work;
};

/* The caller has set the first four. */
bool path_filter_init(struct path_filter *filter, struct arena *arena);

/* Notes the arcs on the paths of at most that length between two kept vertices. */
void path_filter_add(struct path_filter *filter, int from, int to, cost_t length);

/* Removes all other arcs. No other thread may be reading the removed arcs. */
void path_filter_apply(const struct path_filter *filter);

#endif
