/* How cost and bound met, as two staircases in SVG. */
#include "base/text.h"
#include "write/write.h"

#include <math.h>

enum { LEFT = 110, RIGHT = 36, TOP = 24, BOTTOM = 36 };

struct chart {
    struct output *output;
    const result_t *result;
    int width, height;
    cost_t low, high;
};

static bool is_known(cost_t value) {
    return cost_abs(value) < COST_INF;
}

/* The first bounds can be so weak that they would flatten the rest, so the range is limited. */
static void fit_range(struct chart *chart) {
    chart->low = COST_INF;
    chart->high = -COST_INF;
    for (int i = 0; i < 2 * chart->result->moments; i++) {
        const struct moment *moment = &chart->result->history[i / 2];
        cost_t value = i % 2 ? moment->cost : moment->bound;
        if (is_known(value)) {
            chart->low = cost_min(chart->low, value);
            chart->high = cost_max(chart->high, value);
        }
    }
    if (is_known(chart->result->cost)) {
        cost_t reach = cost_abs(chart->result->cost) / 2 + 1;
        chart->low = cost_max(chart->low, chart->result->bound - reach);
        chart->high = cost_min(chart->high, chart->result->cost + reach);
    }
}

static struct decimal height_of(const struct chart *chart, cost_t value) {
    double share = (double)(chart->high - value) / fmax((double)(chart->high - chart->low), 1);
    return decimal_rounded(TOP + fmin(fmax(share, 0), 1) * (chart->height - TOP - BOTTOM), 1);
}

static void put_staircase(const struct chart *chart, bool is_cost, const char *colour) {
    const result_t *result = chart->result;
    bool has_begun = false;
    put(chart->output, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" d=\"", colour);
    for (int i = 0; i < result->moments; i++) {
        cost_t value = is_cost ? result->history[i].cost : result->history[i].bound;
        double share = result->history[i].seconds / fmax(result->seconds, 1e-9);
        if (is_known(value))
            put(chart->output, has_begun ? "H%sV%s" : "M%s %s",
                decimal_rounded(LEFT + share * (chart->width - LEFT - RIGHT), 1).text,
                height_of(chart, value).text);
        has_begun |= is_known(value);
    }
    put(chart->output, "\"/>\n<text x=\"%d\" y=\"%d\" fill=\"%s\">%s</text>\n",
        LEFT + (is_cost ? 0 : 80), TOP - 8, colour, is_cost ? "best cost" : "lower bound");
}

static void put_level(const struct chart *chart, cost_t value, int decimals) {
    put(chart->output, "<text x=\"%d\" y=\"%s\" dy=\"4\" text-anchor=\"end\">%s</text>\n", LEFT - 8,
        height_of(chart, value).text, decimal(value, decimals).text);
}

void write_chart(struct output *output, const problem_t *problem, const result_t *result, int width,
                 int height) {
    struct chart chart = {.output = output, .result = result, .width = width, .height = height};
    fit_range(&chart);
    put(output,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#fafafa\" stroke=\"#bbb\"/>\n"
        "<text x=\"%d\" y=\"%d\">0</text>\n<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s "
        "s</text>\n",
        LEFT, TOP, width - LEFT - RIGHT, height - TOP - BOTTOM, LEFT, height - BOTTOM + 16,
        width - RIGHT, height - BOTTOM + 16, decimal_rounded(result->seconds, 3).text);
    if (chart.low > chart.high)
        return;
    put_level(&chart, chart.high, problem->decimals);
    if (chart.low < chart.high)
        put_level(&chart, chart.low, problem->decimals);
    cost_t room = (chart.high - chart.low) / 10;
    if (result->cost > chart.low + room && result->cost < chart.high - room)
        put_level(&chart, result->cost, problem->decimals);
    put_staircase(&chart, true, "#c2452d");
    put_staircase(&chart, false, "#2a6fb0");
}
