/* The parts of the picture. Each panel draws from the origin down, and returns its height. */
#ifndef IO_PLOT_PLOT_H
#define IO_PLOT_PLOT_H

#include "base/text.h"
#include "drawing/drawing.h"
#include "io/write.h"

enum { PLOT_WIDTH = 900, PLOT_MARGIN = 40, LETTER_WIDTH = 7 };

#define ROUTE_COLOUR "#26323f"
#define ACCENT_COLOUR "#c2452d"
#define ORDER_COLOUR "#8a97a8"
#define OUTLINE_COLOUR "#2a6fb0"
#define LEG_COLOUR "#d5e3f1"

struct plot {
    struct output *output;
    struct arena arena;
    const problem_t *problem;
    const result_t *result;
    int *position;       /* by vertex, from 1; 0 if it is not visited */
    struct point *spots; /* by vertex, in pixels */
};

int plot_map(struct plot *plot);
int plot_sequence(struct plot *plot);
int plot_chart(struct plot *plot);

/* These are returned by value, so that they can stand in the arguments of put. */
struct colour {
    char text[8];
};

struct colour cluster_colour(const problem_t *problem, int cluster);

static inline struct decimal pixels(double value) {
    return decimal_rounded(value, 1);
}

/* Whether the clusters are worth telling apart. */
static inline bool shows_clusters(const problem_t *problem) {
    return problem->clusters.is_given && problem->clusters.count > 1 && !problem->drawing;
}

void put_escaped(struct output *output, const char *text);

/* A command of a path, with its point. */
void put_step(struct output *output, char command, struct point point);

/* A head halfway from a to b. */
void put_arrow(struct output *output, struct point a, struct point b, double size,
               const char *colour);

/* At its spot, with its name for a pointer that rests on it. */
void put_vertex(struct plot *plot, int vertex, double radius);

/* A ring around the start, and a square around the end of a path. */
void put_ends(struct plot *plot);

#endif
