/* The route among its points, to scale, with labels, and a shape around each cluster. */
#include "base/sort.h"
#include "io/plot/plot.h"

/* Labels are placed greedily on a grid of cells, the stops first. A cut's is its number. */
enum {
    CELL = 3,
    COLUMNS = PLOT_WIDTH / CELL,
    LINE_HEIGHT = 11,
    LONGEST_LABEL = 40,
    MOST_NUMBERED = 150,
    /* With more pierce points than this in three by three such squares, their numbers would hide
     * the drawing, and could not be told apart. */
    MOST_NEARBY = 3,
    SQUARE = 16,
    FEW_CUTS = 60 /* all of so few are numbered, where there is room */
};
enum cover { FREE, LINE, TAKEN };

struct grid {
    unsigned char *cells;
    int rows;
};

struct area {
    double left, top, width, height;
};

/* Raises the area's cells to that cover, and returns the most that any had. */
static enum cover cover(struct grid *grid, struct area area, enum cover level) {
    enum cover most = FREE;
    if (area.left < 0 || area.top < 0 || area.left + area.width >= PLOT_WIDTH ||
        area.top + area.height >= grid->rows * CELL)
        return TAKEN;
    for (int row = (int)(area.top / CELL); row <= (int)((area.top + area.height) / CELL); row++) {
        for (int column = (int)(area.left / CELL); column <= (int)((area.left + area.width) / CELL);
             column++) {
            unsigned char *at = &grid->cells[cell(row, COLUMNS, column)];
            most = *at > most ? *at : most;
            *at = *at > level ? *at : (unsigned char)level;
        }
    }
    return most;
}

static void cover_route(const struct plot *plot, struct grid *grid) {
    const result_t *result = plot->result;
    for (int i = 0; i < result->length - !plot->problem->is_closed; i++) {
        struct point a = plot->spots[problem_exit(plot->problem, result->route[i])],
                     b = plot->spots[result->route[(i + 1) % result->length]];
        int steps = 1 + (int)(distance_between(b, a) / CELL);
        for (int step = 0; step < steps; step++)
            cover(grid,
                  (struct area){a.x + (b.x - a.x) * step / steps, a.y + (b.y - a.y) * step / steps,
                                0, 0},
                  LINE);
    }
}

/* It lies across the route only if no side is clear of it. */
static void place_label(struct plot *plot, struct grid *grid, int vertex, double radius) {
    static const char *const anchors[] = {"end", "middle", "start"};
    static const int sides[][2] = {{1, 0},  {-1, 0},  {0, -1}, {0, 1},
                                   {1, -1}, {-1, -1}, {1, 1},  {-1, 1}};
    struct name name = vertex_name(plot->problem, vertex);
    if (plot->problem->drawing)
        snprintf(name.text, sizeof name.text, "%d", plot->position[vertex] - 1);
    struct point at = plot->spots[vertex];
    double width = (LETTER_WIDTH - 0.5) * text_length(name.text), reach = radius + 2 * CELL;
    for (int i = 0; i < 2 * COUNT_OF(sides) && text_length(name.text) <= LONGEST_LABEL; i++) {
        int across = sides[i % COUNT_OF(sides)][0], down = sides[i % COUNT_OF(sides)][1];
        struct area area = {at.x + across * reach + (across - 1) * width / 2,
                            at.y + down * reach + (down - 1) * LINE_HEIGHT / 2.0, width,
                            LINE_HEIGHT};
        if (cover(grid, area, FREE) > (i < COUNT_OF(sides) ? FREE : LINE))
            continue;
        cover(grid, area, TAKEN);
        put(plot->output, "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\" fill=\"%s\">",
            pixels(at.x + across * reach).text, pixels(area.top + LINE_HEIGHT - 1).text,
            anchors[across + 1], plot->position[vertex] ? "black" : "#777");
        put_escaped(plot->output, name.text);
        put(plot->output, "</text>\n");
        return;
    }
}

/* Pierce points are counted in squares, with a margin of empty ones. */
static void number_cuts(struct plot *plot, struct grid *grid, double radius) {
    const result_t *result = plot->result;
    int columns = PLOT_WIDTH / SQUARE + 3, *counts, *squares;
    if (!ALLOCATE(&plot->arena, counts, (grid->rows * CELL / SQUARE + 3) * columns) ||
        !ALLOCATE(&plot->arena, squares, result->length))
        return;
    for (int i = 1; i < result->length; i++) {
        struct point at = plot->spots[result->route[i]];
        squares[i] = ((int)at.y / SQUARE + 1) * columns + (int)at.x / SQUARE + 1;
        counts[squares[i]]++;
    }
    for (int i = 1; i < result->length; i++) {
        int nearby = 0;
        for (int around = 0; around < 9; around++)
            nearby += counts[squares[i] + (around / 3 - 1) * columns + around % 3 - 1];
        if (nearby <= MOST_NEARBY || result->length <= FEW_CUTS)
            place_label(plot, grid, result->route[i], radius);
    }
}

/* Names or numbers beside the spots, wherever they cover nothing. */
static void plot_labels(struct plot *plot, int height, double radius) {
    const problem_t *problem = plot->problem;
    struct grid grid = {.rows = height / CELL};
    bool has_names = problem->names.count > 0;
    if ((!has_names && !problem->drawing && plot->result->length > MOST_NUMBERED) ||
        !ALLOCATE(&plot->arena, grid.cells, grid.rows * COLUMNS))
        return;
    cover_route(plot, &grid);
    for (int v = 0; v < problem->n; v++)
        if (plot->position[v] || !problem->drawing)
            cover(&grid,
                  (struct area){plot->spots[v].x - radius, plot->spots[v].y - radius, 2 * radius,
                                2 * radius},
                  plot->position[v] ? TAKEN : LINE);
    put(plot->output, "<g font-size=\"11\" stroke=\"white\" stroke-width=\"3\" "
                      "stroke-linejoin=\"round\" paint-order=\"stroke\">\n");
    if (problem->drawing)
        number_cuts(plot, &grid, radius);
    for (int i = 0; i < plot->result->length && !problem->drawing; i++)
        place_label(plot, &grid, plot->result->route[i], radius);
    for (int v = 0; v < problem->n && has_names; v++)
        if (!plot->position[v])
            place_label(plot, &grid, v, radius);
    put(plot->output, "</g>\n");
}

enum { TALLEST_MAP = 620, SCALE_HEIGHT = 20, ARROW_SPACING = 70 };

#define EARTH_KILOMETRES 6371.0

struct map {
    struct plot *plot;
    struct box box;
    double zoom; /* pixels for a unit */
};

/* In kilometres. Parallels are shortened as at the middle latitude, and the map is cut open at the
 * date line or at Greenwich, whichever makes it narrower. */
static void project(struct plot *plot) {
    const problem_t *problem = plot->problem;
    double south = INFINITY, north = -INFINITY, west[2] = {INFINITY, INFINITY},
           east[2] = {-INFINITY, -INFINITY};
    for (int v = 0; v < problem->n; v++) {
        struct point *at = &plot->spots[v];
        at->y = problem->metric->radians(problem->points[v].x);
        at->x = problem->metric->radians(problem->points[v].y);
        south = fmin(south, at->y);
        north = fmax(north, at->y);
        for (int cut = 0; cut < 2; cut++) {
            west[cut] = fmin(west[cut], remainder(at->x - cut * M_PI, 2 * M_PI));
            east[cut] = fmax(east[cut], remainder(at->x - cut * M_PI, 2 * M_PI));
        }
    }
    double centre = east[1] - west[1] < 0.8 * (east[0] - west[0]) ? M_PI : 0,
           squeeze = fmax(cos((south + north) / 2), 0.01);
    for (int v = 0; v < problem->n; v++)
        plot->spots[v] = (struct point){EARTH_KILOMETRES * squeeze *
                                            remainder(plot->spots[v].x - centre, 2 * M_PI),
                                        EARTH_KILOMETRES * plot->spots[v].y, 0};
}

static struct point on_page(const struct map *map, struct point point) {
    return (struct point){PLOT_WIDTH / 2.0 + (point.x - box_middle(map->box).x) * map->zoom,
                          PLOT_MARGIN + (map->box.high.y - point.y) * map->zoom, 0};
}

/* Turns the spots into pixels, and returns the height. */
static int fit(struct map *map) {
    struct plot *plot = map->plot;
    struct box box =
        plot->problem->drawing ? paths_box(&plot->problem->drawing->contours) : EMPTY_BOX;
    for (int v = 0; v < plot->problem->n; v++)
        box = box_with(box, plot->spots[v]);
    map->box = box;
    double margin = plot->problem->names.count > 0 ? 2 * PLOT_MARGIN : PLOT_MARGIN;
    map->zoom = fmin((PLOT_WIDTH - 2 * margin) / fmax(box.high.x - box.low.x, 1e-6),
                     TALLEST_MAP / fmax(box.high.y - box.low.y, 1e-6));
    for (int v = 0; v < plot->problem->n; v++)
        plot->spots[v] = on_page(map, plot->spots[v]);
    return (int)((box.high.y - box.low.y) * map->zoom) + 2 * PLOT_MARGIN;
}

/* Andrew's monotone chain, on members from left to right: out along one side and back along the
 * other. */
static void put_hull(struct plot *plot, const struct ranked *members, int count,
                     struct point *hull) {
    int size = 0;
    for (int i = 0, kept = 1; i < 2 * count - 1; i++) {
        struct point c = plot->spots[members[i < count ? i : 2 * count - 2 - i].item];
        for (kept = i == count ? size : kept; size > kept; size--) {
            struct point a = hull[size - 2], b = hull[size - 1];
            if ((b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x))
                break;
        }
        hull[size++] = c;
    }
    struct colour colour = cluster_colour(plot->problem, plot->problem->clusters.of[members->item]);
    put(plot->output, "<path fill=\"%s\" stroke=\"%s\" opacity=\"0.16\" d=\"", colour.text,
        colour.text);
    for (int i = 0; i < size; i++)
        put_step(plot->output, i ? 'L' : 'M', hull[i]);
    put(plot->output, "z\"/>\n");
}

static void put_clusters(struct plot *plot, double radius) {
    const int *cluster_of = plot->problem->clusters.of;
    int n = plot->problem->n;
    struct ranked *members;
    struct point *hull;
    if (!ALLOCATE(&plot->arena, members, n) || !ALLOCATE(&plot->arena, hull, 2 * n))
        return;
    for (int v = 0; v < n; v++)
        members[v] = (struct ranked){
            2.0 * PLOT_WIDTH * cluster_of[v] + plot->spots[v].x + 1e-6 * plot->spots[v].y, v};
    sort_ranked(members, n);
    put(plot->output,
        "<g stroke-width=\"%s\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
        pixels(4.5 * radius).text);
    for (int first = 0, end = 0; first < n; first = end) {
        int cluster = cluster_of[members[first].item];
        while (end < n && cluster_of[members[end].item] == cluster)
            end++;
        if (cluster != NONE)
            put_hull(plot, members + first, end - first, hull);
    }
    put(plot->output, "</g>\n");
}

/* Steps of less than half a pixel are passed over. */
static void put_outline(const struct map *map, const struct node *nodes, int segments) {
    struct output *output = map->plot->output;
    struct point last = on_page(map, node_place(nodes));
    put(output, "<path d=\"");
    put_step(output, 'M', last);
    for (int i = 0; i < segments; i++) {
        int chords = 1 + segment_chords(&nodes[i]) / 3;
        for (int chord = 1; chord <= chords; chord++) {
            struct point next = on_page(map, segment_place(&nodes[i], (double)chord / chords));
            if (distance_between(last, next) >= 0.5 || (i + 1 == segments && chord == chords))
                put_step(output, 'L', last = next);
        }
    }
    put(output, "\"/>\n");
}

static void put_outlines(const struct map *map, const struct paths *contours) {
    put(map->plot->output,
        "<g fill=\"none\" stroke=\"" OUTLINE_COLOUR "\" stroke-linejoin=\"round\">\n");
    for (int i = 0; i < contours->count; i++)
        put_outline(map, path_nodes(contours, i), contours->list[i].segments);
    put(map->plot->output, "</g>\n");
}

static void put_moves(struct plot *plot, double radius) {
    const problem_t *problem = plot->problem;
    const result_t *result = plot->result;
    const char *colour = problem->drawing ? ACCENT_COLOUR : ROUTE_COLOUR;
    double since_arrow = ARROW_SPACING;
    for (int i = 0; i < result->length - !problem->is_closed; i++) {
        struct point a = plot->spots[problem_exit(problem, result->route[i])],
                     b = plot->spots[result->route[(i + 1) % result->length]];
        double length = distance_between(b, a), size = 2.5 + 0.7 * radius;
        put(plot->output, "<path stroke=\"%s\" stroke-width=\"%s\" d=\"", colour,
            pixels(0.5 + radius / 4).text);
        put_step(plot->output, 'M', a);
        put_step(plot->output, 'L', b);
        put(plot->output, "\"/>\n");
        since_arrow += length;
        if (since_arrow >= ARROW_SPACING && length > 2 * (size + radius)) {
            put_arrow(plot->output, a, b, size, colour);
            since_arrow = 0;
        }
    }
}

/* A bar of 1, 2 or 5 times a power of ten. */
static void put_scale(const struct map *map, int y, const char *unit) {
    double most = 160 / map->zoom, length = pow(10, floor(log10(most)));
    length *= most >= 5 * length ? 5 : most >= 2 * length ? 2 : 1;
    put(map->plot->output,
        "<path d=\"M%d %dv5h%sv-5\" fill=\"none\" stroke=\"#555\"/>\n<text x=\"%s\" y=\"%d\" "
        "fill=\"#555\">%s %s</text>\n",
        PLOT_MARGIN, y - 5, pixels(length * map->zoom).text,
        pixels(PLOT_MARGIN + length * map->zoom + 6).text, y + 1,
        decimal_rounded(length, length < 1 ? MAX_DECIMALS : 0).text, unit);
}

int plot_map(struct plot *plot) {
    const problem_t *problem = plot->problem;
    struct map map = {.plot = plot};
    bool is_on_earth = problem->metric && problem->metric->radius > 0;
    if (is_on_earth)
        project(plot);
    else
        COPY(plot->spots, problem->display ? problem->display : problem->points, problem->n);
    int height = fit(&map);
    double radius = fmax(1.2, fmin(problem->drawing ? 3 : 4.5, 60 / sqrt(problem->n)));
    if (shows_clusters(problem))
        put_clusters(plot, radius);
    if (problem->drawing)
        put_outlines(&map, &problem->drawing->contours);
    for (int v = 0; v < problem->n && !problem->drawing; v++)
        if (!plot->position[v])
            put_vertex(plot, v, radius);
    put_moves(plot, radius);
    for (int i = 0; i < plot->result->length; i++)
        put_vertex(plot, plot->result->route[i], radius);
    put_ends(plot);
    plot_labels(plot, height, radius);
    /* Points that are only for display need not be to scale. */
    if (!is_on_earth && (problem->display || !problem->metric))
        return height;
    const char *units = problem->drawing ? drawing_units(problem->drawing) : NULL;
    put_scale(&map, height, is_on_earth ? "km" : units ? units : "units");
    return height + SCALE_HEIGHT;
}
