/* What all tours of a form share: its neighbours, and its order as lists. */
#ifndef HEURISTIC_LANDSCAPE_H
#define HEURISTIC_LANDSCAPE_H

#include "geometry/neighbours.h"

enum direction { EARLIER, LATER, DIRECTIONS };

struct landscape {
    struct arena arena;
    const struct form *form;
    struct neighbourhood *neighbourhood;
    const cost_t *matrix; /* or NULL. A large one is slower than computing the costs. */
    cost_t penalty;       /* for a missing arc */
    int last;             /* position that can change; a path's end stays after it */

    bool is_plain; /* every vertex is visited, in any order */

    /* The clusters directly before and after each one, but for that end. */
    bool is_ordered;
    int *first_cover[DIRECTIONS];
    uint16_t *covers[DIRECTIONS];
};

/* NULL at a limit. */
struct landscape *landscape_create(const struct form *form, struct limits *limits);
void landscape_free(struct landscape *landscape);

/* NOLINTBEGIN(bugprone-macro-parentheses): cover is a name to declare */
#define FOR_EACH_COVER(cover, landscape, direction, cluster)                                       \
    for (const uint16_t *cover =                                                                   \
             (landscape)->covers[direction] + (landscape)->first_cover[direction][cluster];        \
         cover <                                                                                   \
         (landscape)->covers[direction] + (landscape)->first_cover[direction][(cluster) + 1];      \
         cover++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
