#include "support/mid_sample.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_VERTICES = 200 };

struct maker {
    pcbnb_context *context;
    struct random random;
    pcbnb_problem *problem;
    int n;
};

static int between(struct maker *maker, int least, int most) {
    return least + random_below(&maker->random, most - least + 1);
}

static bool one_in(struct maker *maker, int count) {
    return random_below(&maker->random, count) == 0;
}

/* Random costs, and a charge for each step between bands of vertices. Local search does badly on
 * them.
 */
static void make_matrix(struct maker *maker, int n, bool is_symmetric) {
    pcbnb_cost *costs = calloc((size_t)n * (size_t)n, sizeof *costs);
    int bands = between(maker, 2, 5), band[MOST_VERTICES] = {0};
    int lowest = one_in(maker, 6) ? -3000 : 1;
    for (int v = 1; v < n; v++)
        band[v] = v == n - 1 ? bands - 1 : random_below(&maker->random, bands);
    for (int u = 0; u < n; u++)
        for (int v = 0; v < n; v++)
            costs[u * n + v] = is_symmetric && v < u
                                   ? costs[v * n + u]
                                   : between(maker, lowest, 9999) + 20000 * abs(band[u] - band[v]);
    pcbnb_problem_new(maker->context, maker->n = n, costs, 0, &maker->problem);
    free(costs);
}

struct text {
    char *bytes;
    size_t size;
    FILE *file;
};

static void parse(struct maker *maker, struct text *text) {
    fclose(text->file);
    pcbnb_problem_parse(maker->context, "sample", text->bytes, text->size, &maker->problem);
    maker->n = maker->problem ? pcbnb_problem_vertices(maker->problem) : 0;
    free(text->bytes);
}

/* Each `group` of consecutive points lie close together. */
static void make_points(struct maker *maker, int n, int group) {
    struct text text;
    text.file = open_memstream(&text.bytes, &text.size);
    fprintf(text.file, "DIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", n);
    for (int v = 1, x = 0, y = 0; v < n; v++) {
        if ((v - 1) % group == 0) {
            x = between(maker, 0, 9000);
            y = between(maker, 0, 9000);
        }
        x += between(maker, -700, 700);
        y += between(maker, -700, 700);
        fprintf(text.file, "%d %d %d\n", v + 1, x, y);
    }
    parse(maker, &text);
}

/* A closed route, or a path with either end given or free. */
static void set_ends(struct maker *maker, bool needs_start) {
    if (needs_start || !one_in(maker, 4))
        pcbnb_problem_set_start(maker->context, maker->problem, 0);
    if (one_in(maker, 3))
        pcbnb_problem_set_end(maker->context, maker->problem, maker->n - 1);
    else if (one_in(maker, 2))
        pcbnb_problem_set_path(maker->problem);
}

/* Vertex 0 is cluster 0, and the others come in runs of `size`. Returns the number of clusters. */
static int set_clusters(struct maker *maker, int size, int most_visits) {
    int of[MOST_VERTICES] = {0}, visits[MOST_VERTICES] = {1}, count = 1 + (maker->n - 1) / size;
    for (int v = 1; v < maker->n; v++)
        of[v] = 1 + (v - 1) / size;
    for (int c = 1; c < count; c++)
        visits[c] = between(maker, 1, most_visits);
    pcbnb_problem_set_clusters(maker->context, maker->problem, count, of, visits);
    return count;
}

/* Neither the first nor the last cluster is in a pair, so either may be an end. */
static void add_pairs(struct maker *maker, int clusters, int pairs) {
    for (int i = 0; i < pairs; i++) {
        int before = between(maker, 1, clusters - 3);
        pcbnb_problem_add_order(maker->context, maker->problem, before,
                                between(maker, before + 1, clusters - 2));
    }
}

static void few_pairs(struct maker *maker) {
    make_matrix(maker, between(maker, 100, 180), true);
    add_pairs(maker, maker->n, between(maker, 1, 2));
    pcbnb_problem_set_start(maker->context, maker->problem, 0);
}

static void symmetric_path(struct maker *maker) {
    make_matrix(maker, between(maker, 90, 140), true);
    set_ends(maker, false);
    pcbnb_problem_set_path(maker->problem);
}

static void ordered_clusters(struct maker *maker) {
    make_matrix(maker, 1 + 3 * between(maker, 22, 34), one_in(maker, 2));
    add_pairs(maker, set_clusters(maker, 3, 1), between(maker, 1, 25));
    set_ends(maker, false);
}

static void sequential_ordering(struct maker *maker) {
    make_matrix(maker, between(maker, 60, 66), false);
    add_pairs(maker, maker->n, between(maker, 2, 6));
    set_ends(maker, true);
}

static void some_vertices(struct maker *maker) {
    if (one_in(maker, 3))
        make_points(maker, between(maker, 80, 120), 1);
    else
        make_matrix(maker, between(maker, 80, 130), !one_in(maker, 3));
    set_ends(maker, false);
    pcbnb_problem_set_visits(maker->context, maker->problem,
                             between(maker, maker->n / 3, maker->n - 10));
    if (one_in(maker, 2))
        pcbnb_problem_require(maker->context, maker->problem, 1);
}

static void visit_counts(struct maker *maker) {
    make_matrix(maker, 1 + 8 * between(maker, 8, 12), one_in(maker, 2));
    add_pairs(maker, set_clusters(maker, 8, 5), between(maker, 0, 2));
    set_ends(maker, true);
}

static void fixed_edges(struct maker *maker) {
    make_matrix(maker, between(maker, 100, 150), !one_in(maker, 4));
    for (int v = between(maker, 1, 8); v > 0; v--)
        pcbnb_problem_fix_edge(maker->context, maker->problem, v,
                               between(maker, 10 * v, 10 * v + 9));
    set_ends(maker, false);
}

static void clusters_in_a_plane(struct maker *maker) {
    int size = one_in(maker, 4) ? 12 : 4; /* the larger ones lie in three places each */
    make_points(maker, 1 + size * (between(maker, 112, 180) / size), 4);
    int count = set_clusters(maker, size, 1);
    add_pairs(maker, count, one_in(maker, 2) ? 0 : between(maker, 1, 10));
    if (one_in(maker, 3))
        pcbnb_problem_set_start_cluster(maker->context, maker->problem, count - 1);
    else
        set_ends(maker, false);
}

static void stages(struct maker *maker) {
    int size = between(maker, 1, 2), width = between(maker, 14, 30);
    if (one_in(maker, 2))
        make_points(maker, 1 + size * between(maker, 70, 95), size);
    else
        make_matrix(maker, 1 + size * between(maker, 70, 95), one_in(maker, 2));
    int count = set_clusters(maker, size, 1);
    for (int a = 1; a < count; a++)
        for (int b = a + 1; b < count; b++)
            if (b / width == a / width + 1 || (b / width == a / width && one_in(maker, 60)))
                pcbnb_problem_add_order(maker->context, maker->problem, a, b);
    pcbnb_problem_set_start(maker->context, maker->problem, 0);
    if (one_in(maker, 2))
        pcbnb_problem_set_path(maker->problem);
}

/* Vertices 2 i + 1 and 2 i + 2 are the two directions of a stroke. */
static void strokes_as_a_matrix(struct maker *maker) {
    int n = maker->n = 1 + 2 * between(maker, 40, 80), x[MOST_VERTICES] = {0},
        y[MOST_VERTICES] = {0};
    pcbnb_cost *costs = calloc((size_t)n * (size_t)n, sizeof *costs);
    for (int v = 1; v < n; v++) {
        x[v] = v % 2 ? between(maker, 0, 9000) : x[v - 1] + between(maker, -900, 900);
        y[v] = v % 2 ? between(maker, 0, 9000) : y[v - 1] + between(maker, -900, 900);
    }
    for (int u = 0; u < n; u++)
        for (int v = 0, left = u == 0 ? 0 : ((u - 1) ^ 1) + 1; v < n; v++)
            costs[u * n + v] = abs(x[left] - x[v]) + abs(y[left] - y[v]);
    pcbnb_problem_new(maker->context, n, costs, 0, &maker->problem);
    free(costs);
    add_pairs(maker, set_clusters(maker, 2, 1), one_in(maker, 2) ? 0 : between(maker, 1, 4));
    set_ends(maker, false);
}

static void put_circle(FILE *file, int x, int y, int radius) {
    fprintf(file, "0\nCIRCLE\n8\n0\n10\n%d\n20\n%d\n40\n%d\n", x, y, radius);
}

/* Parts on a grid, some with a hole, and beside them open strokes from near home to near the parts.
 */
static void make_drawing(struct maker *maker, int parts, int strokes, int distance) {
    struct text text;
    text.file = open_memstream(&text.bytes, &text.size);
    fputs("0\nSECTION\n2\nENTITIES\n", text.file);
    for (int i = 0; i < parts; i++) {
        int x = distance + 100 * (i / 5) + between(maker, 0, 20),
            y = 100 * (i % 5) + between(maker, 0, 20);
        put_circle(text.file, x, y, between(maker, 25, 39));
        if (one_in(maker, 2))
            put_circle(text.file, x + 5, y - 5, between(maker, 4, 12));
    }
    for (int i = 0; i < strokes; i++) {
        int from = between(maker, 1, 50), to = distance + between(maker, 0, 300);
        fprintf(text.file, "0\nLINE\n8\n0\n10\n%d\n20\n%d\n11\n%d\n21\n%d\n", from, -60 - 9 * i, to,
                -60 - 9 * i);
    }
    fputs("0\nENDSEC\n0\nEOF\n", text.file);
    parse(maker, &text);
}

/* The two directions of a stroke are the only clusters of two vertices. */
static void force_strokes(struct maker *maker) {
    pcbnb_problem *problem = maker->problem;
    for (int v = 1, first = 1; v < maker->n; v++) {
        if (pcbnb_problem_cluster_of(problem, v + 1) == pcbnb_problem_cluster_of(problem, v))
            continue;
        if (v == first + 1 && !one_in(maker, 4))
            pcbnb_problem_require(maker->context, problem, between(maker, first, v));
        first = v + 1;
    }
}

static void drawing(struct maker *maker) {
    pcbnb_set_pierce_points(maker->context, 5);
    make_drawing(maker, between(maker, 12, 22), between(maker, 0, 5), 100);
    if (maker->problem && one_in(maker, 2))
        force_strokes(maker);
    if (maker->problem && one_in(maker, 3))
        pcbnb_problem_set_path(maker->problem);
}

/* Above 1,200 vertices, so that the bounds that need no matrix come first. */
static void large_drawing(struct maker *maker) {
    pcbnb_set_pierce_points(maker->context, 40);
    make_drawing(maker, 33, 2, 20000);
    if (maker->problem)
        force_strokes(maker);
}

pcbnb_problem *mid_sample(pcbnb_context *context, uint64_t seed, const char **kind) {
    static const struct {
        const char *name;
        void (*make)(struct maker *maker);
    } kinds[] = {{"few pairs", few_pairs},
                 {"symmetric path", symmetric_path},
                 {"ordered clusters", ordered_clusters},
                 {"sequential ordering", sequential_ordering},
                 {"some vertices", some_vertices},
                 {"visit counts", visit_counts},
                 {"fixed edges", fixed_edges},
                 {"clusters in a plane", clusters_in_a_plane},
                 {"drawing", drawing},
                 {"large drawing", large_drawing},
                 {"stages", stages},
                 {"strokes as a matrix", strokes_as_a_matrix}};
    struct maker maker = {.context = context, .random = {hash_mix(seed)}};
    *kind = kinds[seed % COUNT_OF(kinds)].name;
    kinds[seed % COUNT_OF(kinds)].make(&maker);
    return maker.problem;
}
