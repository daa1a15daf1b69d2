/* How cost and bound met, as two staircases. */
#include "write/plot/plot.h"

#include <math.h>

enum {
    LEFT = 110,
    TOP = 28,
    WIDTH = PLOT_WIDTH - LEFT - PLOT_MARGIN - 30,
    HEIGHT = 140,
    BOTTOM = 34,
    SHOWN_PERCENT = 3
};

struct chart {
    struct plot *plot;
    cost_t low, high;
};

static bool is_known(cost_t value) {
    return cost_abs(value) < COST_INF;
}

/* The first routes and bounds would flatten the rest, so it shows a few percent around the last. */
static void fit_range(struct chart *chart) {
    const result_t *result = chart->plot->result;
    cost_t top = is_known(result->cost) ? result->cost : result->bound;
    cost_t reach = cost_abs(top) * SHOWN_PERCENT / 100 + 1;
    chart->low = result->bound - reach;
    chart->high = top + reach;
}

static struct decimal height_of(const struct chart *chart, cost_t value) {
    double share = (double)(chart->high - value) / (double)(chart->high - chart->low);
    return pixels(TOP + fmin(fmax(share, 0), 1) * HEIGHT);
}

/* It is drawn from the moment that it enters the range. */
static void put_staircase(const struct chart *chart, bool is_cost, const char *colour) {
    struct output *output = chart->plot->output;
    const result_t *result = chart->plot->result;
    bool has_begun = false;
    put(output, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" d=\"", colour);
    for (int i = 0; i < result->moments; i++) {
        cost_t value = is_cost ? result->history[i].cost : result->history[i].bound;
        struct decimal x =
            pixels(LEFT + WIDTH * result->history[i].seconds / fmax(result->seconds, 1e-9));
        if (value < chart->low || value > chart->high)
            continue;
        if (!has_begun)
            put(output, "M%s %d", x.text, is_cost ? TOP : TOP + HEIGHT);
        put(output, "H%sV%s", x.text, height_of(chart, value).text);
        has_begun = true;
    }
    if (has_begun)
        put(output, "H%d", LEFT + WIDTH);
    put(output, "\"/>\n<text x=\"%d\" y=\"%d\" fill=\"%s\">%s</text>\n", LEFT + (is_cost ? 0 : 80),
        TOP - 8, colour, is_cost ? "best cost" : "lower bound");
}

/* The value on the left, and how far it is from the best cost on the right. */
static void put_level(const struct chart *chart, cost_t value) {
    const struct plot *plot = chart->plot;
    cost_t best = plot->result->cost;
    struct decimal y = height_of(chart, value);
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
    if (!is_known(result->bound))
        return 0;
    fit_range(&chart);
    put(plot->output,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#fafafa\" "
        "stroke=\"#bbb\"/>\n<text x=\"%d\" y=\"%d\">0</text>\n<text x=\"%d\" y=\"%d\" "
        "text-anchor=\"end\">%s s</text>\n",
        LEFT, TOP, WIDTH, HEIGHT, LEFT, TOP + HEIGHT + 16, LEFT + WIDTH, TOP + HEIGHT + 16,
        decimal_rounded(result->seconds, 3).text);
    put_level(&chart, chart.high);
    put_level(&chart, chart.low);
    if (result->cost < chart.high - (chart.high - chart.low) / 10)
        put_level(&chart, result->cost);
    put_staircase(&chart, true, ACCENT_COLOUR);
    put_staircase(&chart, false, OUTLINE_COLOUR);
    return TOP + HEIGHT + BOTTOM;
}
