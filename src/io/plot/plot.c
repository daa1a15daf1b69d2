/* An SVG picture of a route: a heading, the map or the sequence, a legend, and the chart. The marks
 * that those share come first. */
#include "io/plot/plot.h"

void put_escaped(struct output *output, const char *text) {
    for (; *text; text++)
        put(output, strchr("<>&\"'", *text) ? "&#%d;" : "%c", *text);
}

/* Golden-angle steps keep any few hues apart. */
struct colour cluster_colour(const problem_t *problem, int cluster) {
    struct colour colour = {ROUTE_COLOUR};
    unsigned char rgb[3];
    if (!shows_clusters(problem) || cluster == NONE)
        return colour;
    for (int i = 0; i < 3; i++)
        rgb[i] = (unsigned char)(115 + 18 * (cluster % 3) +
                                 92 * cos(3.7 + 2.39996 * cluster - 2.0944 * i));
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
    return colour;
}

void put_step(struct output *output, char command, struct point point) {
    put(output, "%c%s %s", command, pixels(point.x).text, pixels(point.y).text);
}

void put_arrow(struct output *output, struct point a, struct point b, double size,
               const char *colour) {
    double angle = atan2(b.y - a.y, b.x - a.x);
    put(output, "<path fill=\"%s\" d=\"", colour);
    for (int corner = -1; corner <= 1; corner++)
        put_step(output, corner < 0 ? 'M' : 'L',
                 (struct point){(a.x + b.x) / 2 + size * cos(angle + 2.45 * corner),
                                (a.y + b.y) / 2 + size * sin(angle + 2.45 * corner), 0});
    put(output, "z\"/>\n");
}

static void put_title(const struct plot *plot, int vertex) {
    const problem_t *problem = plot->problem;
    int cluster = problem->clusters.of[vertex];
    if (problem->drawing) {
        put(plot->output, cluster == NONE ? "home" : "cut %d", plot->position[vertex] - 1);
        return;
    }
    put(plot->output, "%s", problem->names.count > 0 ? "" : "vertex ");
    put_escaped(plot->output, vertex_name(problem, vertex).text);
    if (problem->clusters.is_given && cluster != NONE) {
        put(plot->output, ", cluster ");
        put_escaped(plot->output, cluster_name(problem, cluster).text);
    }
}

void put_vertex(struct plot *plot, int vertex, double radius) {
    const problem_t *problem = plot->problem;
    int cluster = problem->clusters.of[vertex];
    bool is_visited = plot->position[vertex] > 0;
    put(plot->output, "<circle cx=\"%s\" cy=\"%s\" r=\"%s\" %s=\"%s\"><title>",
        pixels(plot->spots[vertex].x).text, pixels(plot->spots[vertex].y).text,
        pixels(is_visited ? radius : 0.65 * radius).text,
        is_visited ? "fill" : "fill=\"white\" stroke", cluster_colour(problem, cluster).text);
    put_title(plot, vertex);
    put(plot->output, "</title></circle>\n");
}

void put_ends(struct plot *plot) {
    const result_t *result = plot->result;
    for (int end = 0; end < int_min(result->length, 1 + !plot->problem->is_closed); end++) {
        struct point at = plot->spots[result->route[end ? result->length - 1 : 0]];
        put(plot->output,
            "<rect x=\"%s\" y=\"%s\" width=\"16\" height=\"16\" rx=\"%d\" fill=\"none\" "
            "stroke=\"" ACCENT_COLOUR "\" stroke-width=\"2\"/>\n",
            pixels(at.x - 8).text, pixels(at.y - 8).text, end ? 0 : 8);
    }
}

enum { HEADING = 56, LEGEND_LINE = 20, MOST_LISTED_CLUSTERS = 24 };

static void put_heading(struct plot *plot) {
    const result_t *result = plot->result;
    int decimals = plot->problem->decimals;
    bool is_drawing = plot->problem->drawing;
    const char *units = is_drawing ? drawing_units(plot->problem->drawing)
                        : plot->problem->metric == metric_of_earth() ? "m"
                                                                     : NULL;
    put(plot->output, "<text x=\"%d\" y=\"30\" font-size=\"18\" font-weight=\"bold\">",
        PLOT_MARGIN);
    put_escaped(plot->output, plot->problem->name.text);
    put(plot->output, "</text>\n<text x=\"%d\" y=\"50\" fill=\"#555\">", PLOT_MARGIN);
    if (result->length == 0)
        put(plot->output, "no route");
    else
        put(plot->output, "%d %s %s%s%s, %s %s", result->length - is_drawing,
            is_drawing ? "contours, travel" : "stops, cost", decimal(result->cost, decimals).text,
            units ? " " : "", units ? units : "",
            result->status == PCBNB_OPTIMAL ? "proved" : "lower bound",
            result->status == PCBNB_OPTIMAL ? "optimal" : decimal(result->bound, decimals).text);
    put(plot->output, "</text>\n");
}

struct legend {
    struct output *output;
    int x, y;
};

/* Keys are paths in a box of 16 by 12 pixels. */
#define LINE_KEY "M0 0h16"
#define ARROW_KEY "M0 0h16M6 -2l4 2l-4 2z"
#define DOT_KEY "M5 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0"
#define RING_KEY "M2 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0"
#define SQUARE_KEY "M2 -6h12v12h-12z"

static void put_key(struct legend *legend, const char *key, const char *colour, bool is_filled,
                    const char *text) {
    int width = 36 + LETTER_WIDTH * text_length(text);
    if (legend->x > PLOT_MARGIN && legend->x + width > PLOT_WIDTH)
        *legend = (struct legend){legend->output, PLOT_MARGIN, legend->y + LEGEND_LINE};
    put(legend->output,
        "<path transform=\"translate(%d %d)\" d=\"%s\" stroke=\"%s\" stroke-width=\"1.5\" "
        "fill=\"%s\"/><text x=\"%d\" y=\"%d\">",
        legend->x, legend->y, key, colour, is_filled ? colour : "none", legend->x + 21,
        legend->y + 4);
    put_escaped(legend->output, text);
    put(legend->output, "</text>\n");
    legend->x += width;
}

static bool has_map(const problem_t *problem) {
    return problem->points || problem->display;
}

static void put_route_keys(struct legend *legend, const struct plot *plot) {
    const problem_t *problem = plot->problem;
    put_key(legend, ARROW_KEY, ROUTE_COLOUR, true, "route");
    put_key(legend, RING_KEY, ACCENT_COLOUR, false, "start");
    if (!problem->is_closed)
        put_key(legend, SQUARE_KEY, ACCENT_COLOUR, false, "end");
    put_key(legend, DOT_KEY, ROUTE_COLOUR, true, "stop");
    if (has_map(problem) && plot->result->length < problem->n)
        put_key(legend, DOT_KEY, ROUTE_COLOUR, false, "not visited");
    if (!has_map(problem))
        put_key(legend, SQUARE_KEY, LEG_COLOUR, true, "cost of a leg");
    if (!has_map(problem) && problem->clusters.order)
        put_key(legend, "M0 4a8 8 0 0 1 16 0", ORDER_COLOUR, false, "must come before");
}

static int plot_legend(struct plot *plot) {
    const problem_t *problem = plot->problem;
    const struct clustering *clusters = &problem->clusters;
    struct legend legend = {plot->output, PLOT_MARGIN, LEGEND_LINE / 2};
    if (problem->drawing) {
        put_key(&legend, LINE_KEY, OUTLINE_COLOUR, false, "cut");
        put_key(&legend, ARROW_KEY, ACCENT_COLOUR, true, "travel");
        put_key(&legend, DOT_KEY, ROUTE_COLOUR, true, "pierce point");
        put_key(&legend, RING_KEY, ACCENT_COLOUR, false, "home");
    } else {
        put_route_keys(&legend, plot);
    }
    bool is_listed = clusters->names && clusters->count <= MOST_LISTED_CLUSTERS;
    for (int c = 0; shows_clusters(problem) && c < (is_listed ? clusters->count : 1); c++)
        put_key(&legend, SQUARE_KEY, cluster_colour(problem, c).text, true,
                is_listed ? clusters->names[c].text : "a colour for each cluster");
    return legend.y + LEGEND_LINE;
}

/* Returns the height of all. */
static int put_panels(struct plot *plot) {
    int (*const panels[])(struct plot *) = {has_map(plot->problem) ? plot_map : plot_sequence,
                                            plot_legend, plot_chart};
    int height = HEADING;
    for (int i = 0; i < COUNT_OF(panels); i++) {
        put(plot->output, "<g transform=\"translate(0 %d)\">\n", height);
        height += panels[i](plot);
        put(plot->output, "</g>\n");
    }
    return height;
}

void write_plot(struct output *output, const problem_t *problem, const result_t *result,
                struct budget *budget) {
    /* The height comes first in the file, so a first pass draws to an output that takes nothing. */
    struct output nowhere = {.failure = 1};
    struct plot plot = {
        .output = &nowhere, .arena = {.budget = budget}, .problem = problem, .result = result};
    if (ALLOCATE(&plot.arena, plot.position, problem->n) &&
        ALLOCATE(&plot.arena, plot.spots, problem->n)) {
        for (int i = 0; i < result->length; i++)
            plot.position[result->route[i]] = i + 1;
        int height = put_panels(&plot);
        plot.output = output;
        put(output,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" "
            "height=\"%d\" font-family=\"sans-serif\" font-size=\"12\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
            PLOT_WIDTH, height, PLOT_WIDTH, height);
        put_heading(&plot);
        put_panels(&plot);
        put(output, "</svg>\n");
    }
    if (plot.arena.failed)
        fail_memory(output->error);
    arena_release(&plot.arena);
}
