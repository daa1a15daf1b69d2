/* A route with no coordinates: its stops in a row, a bar for each leg, and arches for the order. */
#include "io/plot/plot.h"

enum { TALLEST_BAR = 110, TALLEST_ARCH = 200, LEFT = 110, LABEL_SPACING = 13, LONGEST_LABEL = 22 };

/* An arch from each visit to the next visit of each cluster that is said to follow it, except where
 * a third cluster between them implies that. */
static void put_order(struct plot *plot) {
    const struct clustering *clusters = &plot->problem->clusters;
    const result_t *result = plot->result;
    int words = bits_words(clusters->count);
    word_t *implied;
    if (!ALLOCATE(&plot->arena, implied, words))
        return;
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
            struct point from = plot->spots[result->route[i]], to = plot->spots[result->route[j]];
            put(plot->output, "<path fill=\"none\" stroke=\"" ORDER_COLOUR "\" d=\"");
            put_step(plot->output, 'M', from);
            put_step(plot->output, 'A',
                     (struct point){(to.x - from.x) / 2, 8 + (to.x - from.x) / 4, 0});
            put(plot->output, " 0 0 1");
            put_step(plot->output, ' ', to);
            put(plot->output, "\"/>\n");
        }
    }
}

static cost_t leg_cost(const struct plot *plot, int leg) {
    const result_t *result = plot->result;
    return cost_max(
        problem_arc(plot->problem, result->route[leg], result->route[(leg + 1) % result->length]),
        0);
}

static void put_legs(struct plot *plot, int legs, double step, int base) {
    cost_t dearest = 0;
    for (int i = 0; i < legs; i++)
        dearest = cost_max(dearest, leg_cost(plot, i));
    for (int i = 0; i < legs && dearest > 0; i++)
        put(plot->output,
            "<path d=\"M%s %dv-%s\" stroke=\"" LEG_COLOUR "\" stroke-width=\"%s\"/>\n",
            pixels(LEFT + step * (i + 0.5)).text, base,
            pixels(TALLEST_BAR * (double)leg_cost(plot, i) / (double)dearest).text,
            pixels(fmax(0.8 * step, 0.5)).text);
    put(plot->output,
        "<path d=\"M%d %dh5v%dh-5\" fill=\"none\" stroke=\"#555\"/>\n<text x=\"%d\" y=\"%d\" "
        "text-anchor=\"end\" fill=\"#555\">%s</text>\n"
        "<path d=\"M%d %dh%s\" stroke=\"" ROUTE_COLOUR "\" stroke-width=\"1.5\"/>\n",
        LEFT - 19, base - TALLEST_BAR, TALLEST_BAR, LEFT - 23, base - TALLEST_BAR + 4,
        decimal(dearest, plot->problem->decimals).text, LEFT, base, pixels(step * legs).text);
    for (int i = 0; i < legs; i += 1 + (int)(60 / step))
        put_arrow(plot->output, (struct point){LEFT + step * i, base, 0},
                  (struct point){LEFT + step * (i + 1), base, 0}, 5, ROUTE_COLOUR);
}

/* Returns how many letters it has, or 0 if it does not fit. */
static int put_label(struct plot *plot, int vertex, double x, int y) {
    struct name name = vertex_name(plot->problem, vertex);
    if (text_length(name.text) > LONGEST_LABEL)
        return 0;
    put(plot->output,
        "<text transform=\"translate(%s %d) rotate(-60)\" font-size=\"11\" text-anchor=\"end\">",
        pixels(x + 3).text, y);
    put_escaped(plot->output, name.text);
    put(plot->output, "</text>\n");
    return text_length(name.text);
}

int plot_sequence(struct plot *plot) {
    const result_t *result = plot->result;
    if (result->length == 0)
        return 0;
    int legs = result->length - (!plot->problem->is_closed || result->length == 1), letters = 0;
    int base = 20 + (plot->problem->clusters.order ? TALLEST_ARCH : TALLEST_BAR);
    double step = (double)(PLOT_WIDTH - LEFT - PLOT_MARGIN) / int_max(legs, 1);
    for (int i = 0; i < result->length; i++)
        plot->spots[result->route[i]] = (struct point){LEFT + step * i, base, 0};
    put_legs(plot, legs, step, base);
    if (plot->problem->clusters.order)
        put_order(plot);
    for (int i = 0; i < result->length; i++)
        put_vertex(plot, result->route[i], fmax(1.2, fmin(4.5, 0.4 * step)));
    put_ends(plot);
    for (int i = 0; i <= legs; i += 1 + (int)(LABEL_SPACING / step))
        letters = int_max(letters, put_label(plot, result->route[i % result->length],
                                             LEFT + step * i, base + 16));
    return base + 24 + 6 * letters;
}
