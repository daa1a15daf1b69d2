/* An SVG picture of a route: on the map if there is one, and else as a sequence under its order. */
#include "base/text.h"
#include "write/write.h"

#include <math.h>

enum { WIDTH = 900, MARGIN = 36, HEADING = 56, LARGEST_MAP = 620, CHART = 230, SEQUENCE = 300 };

struct plot {
    struct output *output;
    const problem_t *problem;
    const result_t *result;
    const struct point *points; /* or NULL */
    bool is_geographic;         /* then the first coordinate is the latitude */
    double left, top, scale, indent;
    int height;    /* of the route's panel */
    int *position; /* by vertex, from 1; 0 if it is not visited */
};

struct spot {
    struct decimal x, y;
};

static struct spot spot(double x, double y) {
    return (struct spot){decimal_rounded(x, 1), decimal_rounded(y, 1)};
}

static void put_escaped(struct output *output, const char *text) {
    for (; *text; text++)
        put(output, strchr("<>&\"'", *text) ? "&#%d;" : "%c", *text);
}

/* Golden-angle steps keep any few hues apart. */
static void put_fill(struct plot *plot, int vertex) {
    const struct clustering *clusters = &plot->problem->clusters;
    int cluster = clusters->is_given ? clusters->of[vertex] : 0, rgb[3] = {60, 60, 60};
    for (int i = 0; i < 3 && cluster != NONE; i++)
        rgb[i] = (int)(125 + 18 * (cluster % 3) + 88 * cos(3.7 + 2.39996 * cluster - 2.0944 * i));
    put(plot->output, " fill=\"#%02x%02x%02x\"", rgb[0], rgb[1], rgb[2]);
}

static struct point map_point(const struct plot *plot, int vertex) {
    struct point point = plot->points[vertex];
    return plot->is_geographic ? (struct point){point.y, point.x, 0} : point;
}

static void fit_map(struct plot *plot) {
    struct point low = map_point(plot, 0), high = low;
    for (int v = 1; v < plot->problem->n; v++) {
        struct point point = map_point(plot, v);
        low = (struct point){fmin(low.x, point.x), fmin(low.y, point.y), 0};
        high = (struct point){fmax(high.x, point.x), fmax(high.y, point.y), 0};
    }
    plot->left = low.x;
    plot->top = high.y;
    plot->scale = fmin((WIDTH - 2 * MARGIN) / fmax(high.x - low.x, 1e-9),
                       LARGEST_MAP / fmax(high.y - low.y, 1e-9));
    plot->indent = (WIDTH - (high.x - low.x) * plot->scale) / 2;
    plot->height = (int)((high.y - low.y) * plot->scale) + 2 * MARGIN;
}

static struct point place(const struct plot *plot, int vertex) {
    if (!plot->points) {
        double step = (WIDTH - 2.0 * MARGIN) / int_max(plot->result->length - 1, 1);
        return (struct point){MARGIN + step * (plot->position[vertex] - 1), SEQUENCE - 2 * MARGIN,
                              0};
    }
    struct point point = map_point(plot, vertex);
    return (struct point){plot->indent + (point.x - plot->left) * plot->scale,
                          MARGIN + (plot->top - point.y) * plot->scale, 0};
}

static void put_vertex(struct plot *plot, int vertex, double radius) {
    struct point point = place(plot, vertex);
    struct spot at = spot(point.x, point.y);
    bool is_visited = plot->position[vertex] > 0;
    put(plot->output, "<circle cx=\"%s\" cy=\"%s\" r=\"%s\"%s", at.x.text, at.y.text,
        decimal_rounded(is_visited ? radius : 0.7 * radius, 1).text,
        is_visited ? " stroke=\"white\"" : " opacity=\"0.4\"");
    put_fill(plot, vertex);
    put(plot->output, "><title>vertex %d", vertex + 1);
    const struct clustering *clusters = &plot->problem->clusters;
    if (clusters->is_given && clusters->of[vertex] != NONE) {
        put(plot->output, ", cluster ");
        put_escaped(plot->output, cluster_name(clusters, clusters->of[vertex]).text);
    }
    put(plot->output, "</title></circle>\n");
    if (!plot->points && plot->result->length <= 60)
        put(plot->output,
            "<text x=\"%s\" y=\"%d\" font-size=\"9\" text-anchor=\"middle\">%d</text>\n", at.x.text,
            SEQUENCE - 2 * MARGIN + 20 + 10 * (plot->position[vertex] % 2), vertex + 1);
}

static void put_step(struct plot *plot, int from, int to) {
    struct point a = place(plot, from), b = place(plot, to);
    struct spot tail = spot(a.x, a.y), middle = spot((a.x + b.x) / 2, (a.y + b.y) / 2),
                head = spot(b.x, b.y);
    put(plot->output,
        "<path d=\"M%s %sL%s %sL%s %s\" stroke=\"#333\" stroke-width=\"1.4\" fill=\"none\"%s/>\n",
        tail.x.text, tail.y.text, middle.x.text, middle.y.text, head.x.text, head.y.text,
        hypot(a.x - b.x, a.y - b.y) > 22 ? " marker-mid=\"url(#arrow)\"" : "");
}

static void put_end(struct plot *plot, int vertex, const char *label) {
    struct point point = place(plot, vertex);
    struct spot at = spot(point.x, point.y);
    put(plot->output,
        "<circle cx=\"%s\" cy=\"%s\" r=\"9\" fill=\"none\" stroke=\"black\" "
        "stroke-width=\"1.5\"/>\n"
        "<text x=\"%s\" y=\"%s\" dy=\"%d\" text-anchor=\"middle\" font-weight=\"bold\">%s</text>\n",
        at.x.text, at.y.text, at.x.text, at.y.text, plot->points ? -14 : 48, label);
}

/* An arch from each visit to the next visit of each cluster that is said to follow it, except where
 * a third cluster between them implies that. */
static void put_order(struct plot *plot, word_t *implied) {
    const struct clustering *clusters = &plot->problem->clusters;
    const result_t *result = plot->result;
    int words = bits_words(clusters->count);
    for (int i = 0; i < result->length; i++) {
        int a = clusters->of[result->route[i]];
        bits_clear(implied, words);
        for (int j = i + 1; j < result->length && a != NONE && clusters->of[result->route[j]] != a;
             j++) {
            int b = clusters->of[result->route[j]];
            if (b == NONE || !bits_has(clusters_after(clusters, a), b) || bits_has(implied, b))
                continue;
            bits_add(implied, b);
            bits_unite(implied, clusters_after(clusters, b), words);
            struct point from = place(plot, result->route[i]), to = place(plot, result->route[j]);
            struct spot tail = spot(from.x, from.y),
                        radii = spot((to.x - from.x) / 2, 8 + (to.x - from.x) / 4);
            put(plot->output,
                "<path d=\"M%s %sA%s %s 0 0 1 %s %s\" fill=\"none\" stroke=\"#8a97a8\"/>\n",
                tail.x.text, tail.y.text, radii.x.text, radii.y.text, spot(to.x, 0).x.text,
                tail.y.text);
        }
    }
}

static void put_route(struct plot *plot) {
    const result_t *result = plot->result;
    int shown = plot->points ? plot->problem->n : result->length;
    double radius =
        fmax(1.5, fmin(5.5, plot->points ? 90 / sqrt(shown) : 0.45 * WIDTH / (shown + 1)));
    for (int v = 0; v < plot->problem->n && plot->points; v++)
        if (!plot->position[v])
            put_vertex(plot, v, radius);
    for (int i = 0; i < result->length - !(plot->problem->is_closed && plot->points); i++)
        put_step(plot, result->route[i], result->route[(i + 1) % result->length]);
    for (int i = 0; i < result->length; i++)
        put_vertex(plot, result->route[i], radius);
    if (result->length > 0)
        put_end(plot, result->route[0], "start");
    if (result->length > 1 && !plot->problem->is_closed)
        put_end(plot, result->route[result->length - 1], "end");
}

static void put_heading(struct plot *plot) {
    const result_t *result = plot->result;
    int height = HEADING + plot->height + CHART, decimals = plot->problem->decimals;
    put(plot->output,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" "
        "height=\"%d\" "
        "font-family=\"sans-serif\" font-size=\"12\">\n<defs><marker id=\"arrow\" viewBox=\"-4 -3 "
        "8 6\" "
        "markerWidth=\"7\" markerHeight=\"5\" orient=\"auto\"><path d=\"M-4 -3L4 0L-4 3z\" "
        "fill=\"#333\"/>"
        "</marker></defs>\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
        "<text x=\"%d\" y=\"28\" font-size=\"18\" font-weight=\"bold\">",
        WIDTH, height, WIDTH, height, MARGIN);
    put_escaped(plot->output, plot->problem->name.text);
    put(plot->output, "</text>\n<text x=\"%d\" y=\"48\" fill=\"#555\">", MARGIN);
    if (result->length == 0)
        put(plot->output, "no route");
    else
        put(plot->output, "%d visits, cost %s, %s %s", result->length,
            decimal(result->cost, decimals).text,
            result->status == PCBNB_OPTIMAL ? "proved" : "bound",
            result->status == PCBNB_OPTIMAL ? "optimal" : decimal(result->bound, decimals).text);
    put(plot->output, "</text>\n");
}

void write_plot(struct output *output, const problem_t *problem, const result_t *result,
                struct budget *budget) {
    struct arena arena = {.budget = budget};
    struct plot plot = {.output = output, .problem = problem, .result = result, .height = SEQUENCE};
    word_t *implied;
    if (ALLOCATE(&arena, plot.position, problem->n) &&
        ALLOCATE(&arena, implied, bits_words(problem->clusters.count))) {
        for (int i = 0; i < result->length; i++)
            plot.position[result->route[i]] = i + 1;
        plot.points = problem->display ? problem->display : problem->points;
        plot.is_geographic = !problem->display && problem->metric == metric_named("GEO");
        if (plot.points)
            fit_map(&plot);
        put_heading(&plot);
        put(output, "<g transform=\"translate(0 %d)\">\n", HEADING);
        if (!plot.points && problem->clusters.order)
            put_order(&plot, implied);
        put_route(&plot);
        put(output, "</g>\n<g transform=\"translate(0 %d)\">\n", HEADING + plot.height);
        write_chart(output, problem, result, WIDTH, CHART);
        put(output, "</g>\n</svg>\n");
    } else {
        fail_memory(output->error);
    }
    arena_release(&arena);
}
