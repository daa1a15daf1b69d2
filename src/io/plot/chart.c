/* How cost and bound met, as two staircases. */
#include "io/plot/plot.h"

enum {
    LEFT = 110,
    TOP = 28,
    WIDTH = PLOT_WIDTH - LEFT - PLOT_MARGIN - 30,
    HEIGHT = 140,
    BOTTOM = 34,
    LINE_HEIGHT = 14,
    MOST_LEVELS = 7
};

/* A quicker solve has no course worth a chart. */
#define LEAST_SECONDS 0.1
/* The scale is linear within this share of the last cost, and logarithmic beyond. So the first
 * routes and bounds show, and do not flatten the rest. */
#define LINEAR_SHARE 0.01

struct chart {
    struct plot *plot;
    cost_t low, high, centre;
    double levels[MOST_LEVELS]; /* the heights that have a label */
    int level_count;
};

static bool is_known(cost_t value) {
    return cost_abs(value) < COST_INF;
}

static double linear_range(const struct chart *chart) {
    return fmax(LINEAR_SHARE * fabs((double)chart->centre), 1);
}

static void fit_range(struct chart *chart) {
    const result_t *result = chart->plot->result;
    chart->centre = is_known(result->cost) ? result->cost : result->bound;
    chart->low = cost_min(result->bound, chart->centre - (cost_t)linear_range(chart));
    chart->high = chart->centre + (cost_t)linear_range(chart);
    for (const struct moment *moment = result->history; moment < result->history + result->moments;
         moment++) {
        chart->low = is_known(moment->bound) ? cost_min(chart->low, moment->bound) : chart->low;
        chart->high = is_known(moment->cost) ? cost_max(chart->high, moment->cost) : chart->high;
    }
}

static double scaled(const struct chart *chart, cost_t value) {
    return asinh((double)(value - chart->centre) / linear_range(chart));
}

static double height_of(const struct chart *chart, cost_t value) {
    double top = scaled(chart, chart->high);
    return TOP + HEIGHT * (top - scaled(chart, value)) / (top - scaled(chart, chart->low));
}

/* It begins when the value is first known. */
static void put_staircase(const struct chart *chart, bool is_cost, const char *colour) {
    struct output *output = chart->plot->output;
    const result_t *result = chart->plot->result;
    bool has_begun = false;
    put(output, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" d=\"", colour);
    for (int i = 0; i < result->moments; i++) {
        cost_t value = is_cost ? result->history[i].cost : result->history[i].bound;
        struct decimal x = pixels(LEFT + WIDTH * result->history[i].seconds / result->seconds);
        if (!is_known(value))
            continue;
        put(output, has_begun ? "H%sV%s" : "M%s %s", x.text, pixels(height_of(chart, value)).text);
        has_begun = true;
    }
    if (has_begun)
        put(output, "H%d", LEFT + WIDTH);
    put(output, "\"/>\n<text x=\"%d\" y=\"%d\" fill=\"%s\">%s</text>\n", LEFT + (is_cost ? 0 : 80),
        TOP - 8, colour, is_cost ? "best cost" : "lower bound");
}

/* The value on the left, and how far it is from the best cost on the right; if there is room. */
static void put_level(struct chart *chart, cost_t value) {
    const struct plot *plot = chart->plot;
    cost_t best = plot->result->cost;
    if (value < chart->low || value > chart->high)
        return;
    double height = height_of(chart, value);
    for (int i = 0; i < chart->level_count; i++)
        if (fabs(height - chart->levels[i]) < LINE_HEIGHT)
            return;
    chart->levels[chart->level_count++] = height;
    struct decimal y = pixels(height);
    put(plot->output,
        "<path d=\"M%d %sh%d\" stroke=\"#ddd\"/><text x=\"%d\" y=\"%s\" dy=\"4\" "
        "text-anchor=\"end\">%s</text>\n",
        LEFT, y.text, WIDTH, LEFT - 8, y.text, decimal(value, plot->problem->decimals).text);
    if (is_known(best) && best != 0 && value != best)
        put(plot->output, "<text x=\"%d\" y=\"%s\" dy=\"4\" fill=\"#555\">%s%s%%</text>\n",
            LEFT + WIDTH + 8, y.text, value > best ? "+" : "",
            decimal_rounded(100 * (double)(value - best) / fabs((double)best), 1).text);
}

int plot_chart(struct plot *plot) {
    const result_t *result = plot->result;
    struct chart chart = {.plot = plot};
    if (!is_known(result->bound) || result->seconds < LEAST_SECONDS)
        return 0;
    fit_range(&chart);
    put(plot->output,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#fafafa\" "
        "stroke=\"#bbb\"/>\n<text x=\"%d\" y=\"%d\">0</text>\n<text x=\"%d\" y=\"%d\" "
        "text-anchor=\"end\">%s s</text>\n",
        LEFT, TOP, WIDTH, HEIGHT, LEFT, TOP + HEIGHT + 16, LEFT + WIDTH, TOP + HEIGHT + 16,
        decimal_rounded(result->seconds, 3).text);
    cost_t tenth = cost_abs(chart.centre) / 10;
    const cost_t levels[MOST_LEVELS] = {chart.centre,
                                        result->bound,
                                        chart.low,
                                        chart.high,
                                        chart.centre - tenth,
                                        chart.centre + tenth,
                                        chart.centre - tenth / 10};
    for (int i = 0; i < MOST_LEVELS; i++)
        put_level(&chart, levels[i]);
    put_staircase(&chart, true, ACCENT_COLOUR);
    put_staircase(&chart, false, OUTLINE_COLOUR);
    return TOP + HEIGHT + BOTTOM;
}
