/* What all tours of a form share: its neighbours, and its order as lists. */
#ifndef HEURISTIC_TOUR_MODEL_H
#define HEURISTIC_TOUR_MODEL_H

#include "model/neighbours.h"

enum direction { EARLIER, LATER, DIRECTIONS };

struct tour_model {
    struct arena arena;
    const struct form *form;
    struct neighbourhood *neighbourhood;
    const cost_t *matrix; /* or NULL. A large one is slower than computing the costs. */
    cost_t penalty;       /* for a missing arc */
    int last;             /* position that can change; a path's end stays after it */

    bool is_plain; /* every vertex is visited, in any order */

    /* A stretch costs the same backwards, with the form's mirror. */
    bool is_symmetric;

    /* The clusters directly before and after each one, but for that end. */
    bool is_ordered;
    int *first_cover[DIRECTIONS];
    uint16_t *covers[DIRECTIONS];
};

/* NULL at a limit. */
struct tour_model *tour_model_create(const struct form *form, struct limits *limits);
void tour_model_free(struct tour_model *model);

/* NOLINTBEGIN(bugprone-macro-parentheses): cover is a name to declare */
#define FOR_EACH_COVER(cover, model, direction, cluster)                                           \
    for (const uint16_t *cover =                                                                   \
             (model)->covers[direction] + (model)->first_cover[direction][cluster];                \
         cover < (model)->covers[direction] + (model)->first_cover[direction][(cluster) + 1];      \
         cover++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
