/* Seeded instances, on standard output:
 *
 *   generate sheet PARTS SEED               contours to cut, with holes before their part
 *   generate matrix CLUSTERS VERTICES SEED  an asymmetric PCGTSP with a random order
 *   generate points VERTICES SEED           a TSP in a square */
#include "base/random.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 30000, MOST_HOLES = 3, CELL = 200, SIDE = 1000 };

struct contour {
    double x, y, half_width, half_height;
    int points; /* where the torch may pierce */
    int part;   /* the contour around this hole, or 0 */
    bool is_round;
};

static struct contour contours[MOST];
static int xs[MOST], ys[MOST];

static double between(struct random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

static int lay_out_parts(struct random *random, int parts) {
    int count = 1, columns = (int)ceil(sqrt(1.6 * parts));
    contours[0] = (struct contour){.points = 1, .is_round = true};
    for (int i = 0; i < parts; i++) {
        int row = i / columns, own = count++, holes = random_below(random, MOST_HOLES + 1);
        struct contour *part = &contours[own];
        part->x = CELL * (i % columns + between(random, 0.55, 0.65));
        part->y = CELL * (row + between(random, 0.55, 0.65));
        part->half_width = CELL * between(random, 0.32, 0.43);
        part->half_height = CELL * between(random, 0.28, 0.43);
        part->is_round = random_below(random, 3) == 0;
        part->points = 16;
        double turn = between(random, 0, 2 * M_PI), reach = holes > 1 ? 0.45 : 0;
        for (int hole = 0; hole < holes; hole++) {
            double angle = turn + 2 * M_PI * hole / holes,
                   radius = CELL * between(random, 0.05, 0.08);
            contours[count++] = (struct contour){part->x + reach * part->half_width * cos(angle),
                                                 part->y + reach * part->half_height * sin(angle),
                                                 radius,
                                                 radius,
                                                 6,
                                                 own,
                                                 true};
        }
    }
    return count;
}

static void print_sheet(struct random *random, int parts) {
    int count = lay_out_parts(random, parts), n = 0;
    for (int c = 0; c < count; c++)
        n += contours[c].points;
    printf("NAME : sheet\nTYPE : PCGTSP\nCOMMENT : %d parts to cut from a sheet; holes come before "
           "their part\n"
           "DIMENSION : %d\nGTSP_SETS : %d\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n",
           parts, n, count);
    for (int c = 0, v = 1; c < count; c++) {
        const struct contour *it = &contours[c];
        for (int i = 0; i < it->points; i++) {
            double x = cos(2 * M_PI * i / it->points), y = sin(2 * M_PI * i / it->points);
            double stretch = it->is_round ? 1 : 1 / fmax(fabs(x), fabs(y));
            printf("%d %.1f %.1f\n", v++, it->x + it->half_width * x * stretch,
                   it->y + it->half_height * y * stretch);
        }
    }
    puts("GTSP_SET_SECTION");
    for (int c = 0, v = 1; c < count; c++) {
        printf("%d", c + 1);
        for (int i = 0; i < contours[c].points; i++)
            printf(" %d", v++);
        puts(" -1");
    }
    puts("GTSP_SET_ORDERING");
    for (int c = 0; c < count; c++)
        if (contours[c].part)
            printf("%d %d -1\n", c + 1, contours[c].part + 1);
    puts("START_GROUP_SECTION\n1\nEOF");
}

/* Vertex 0 is the start, and the others are dealt round the clusters. */
static int cluster_of(int vertex, int clusters) {
    return vertex == 0 ? 0 : 1 + (vertex - 1) % (clusters - 1);
}

static void print_matrix(struct random *random, int clusters, int n) {
    printf("NAME : matrix%d\nTYPE : PCGLNS\nDIMENSION : %d\nGTSP_SETS : %d\nEDGE_WEIGHT_TYPE : "
           "EXPLICIT\n"
           "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n",
           clusters, n, clusters);
    for (int v = 0; v < n; v++) {
        xs[v] = (v < clusters ? random_below(random, SIDE) : xs[cluster_of(v, clusters)]) +
                random_below(random, SIDE / 10);
        ys[v] = (v < clusters ? random_below(random, SIDE) : ys[cluster_of(v, clusters)]) +
                random_below(random, SIDE / 10);
    }
    for (int u = 0; u < n; u++)
        for (int v = 0; v < n; v++)
            printf("%d%c", (int)(hypot(xs[u] - xs[v], ys[u] - ys[v]) * between(random, 1, 1.3)),
                   v + 1 < n ? ' ' : '\n');
    puts("GTSP_SET_SECTION\n1 1 -1");
    for (int c = 1; c < clusters; c++) {
        printf("%d", c + 1);
        for (int v = c; v < n; v += clusters - 1)
            printf(" %d", v + 1);
        puts(" -1");
    }
    puts("GTSP_SET_ORDERING");
    for (int c = 2; c < clusters; c++)
        printf("%d %d -1\n", c, c + 1 + random_below(random, clusters - c));
    puts("START_GROUP_SECTION\n1\nEOF");
}

static void print_points(struct random *random, int n) {
    printf("NAME : points%d\nTYPE : TSP\nDIMENSION : %d\nEDGE_WEIGHT_TYPE : "
           "EUC_2D\nNODE_COORD_SECTION\n",
           n, n);
    for (int v = 1; v <= n; v++) {
        int x = random_below(random, 100 * SIDE);
        printf("%d %d %d\n", v, x, random_below(random, 100 * SIDE));
    }
    puts("EOF");
}

int main(int count, char **arguments) {
    long size = count > 3 ? strtol(arguments[2], NULL, 10) : 0,
         vertices = count > 4 ? strtol(arguments[3], NULL, 10) : 0;
    struct random random = {strtoull(arguments[count - 1], NULL, 10)};
    if (count == 4 && strcmp(arguments[1], "sheet") == 0 && size > 0 && size < MOST / 40) {
        print_sheet(&random, (int)size);
    } else if (count == 5 && strcmp(arguments[1], "matrix") == 0 && size > 1 && size <= vertices &&
               vertices <= MOST) {
        print_matrix(&random, (int)size, (int)vertices);
    } else if (count == 4 && strcmp(arguments[1], "points") == 0 && size > 0 && size <= MOST) {
        print_points(&random, (int)size);
    } else {
        fputs("usage: generate sheet PARTS SEED | matrix CLUSTERS VERTICES SEED | points VERTICES "
              "SEED\n",
              stderr);
        return 2;
    }
    return fclose(stdout) != 0;
}
