/* Adds fixed edges to a problem, and looks for those that exclude each other. */
#include "model/fixed.h"

#include <math.h>

int fixed_find(const problem_t *problem, int from, int to) {
    for (int edge = 0; edge < problem->fixed_count; edge++)
        if (fixed_is_step(problem, edge, from, to))
            return edge;
    return NONE;
}

/* Edge vertices can double the length of a route, so costs must leave room for that. */
static bool survey_costs(problem_t *problem) {
    int n = problem->n;
    double largest = problem->metric
                         ? metric_diameter(problem->metric, problem->points, n, problem->scale) *
                               (double)problem->distance_unit
                         : 0;
    problem->fixes_arcs = problem->exits;
    for (int u = 0; u < n; u++) {
        largest = fmax(largest, fabs((double)problem_weight(problem, u)));
        for (int v = 0; v < n && problem->matrix; v++) {
            cost_t cost = problem_arc(problem, u, v);
            problem->fixes_arcs |= cost != problem_arc(problem, v, u);
            if (cost != COST_INF && (double)cost_abs(cost) > largest)
                largest = (double)cost_abs(cost);
        }
    }
    return largest * n * (problem->weights ? 4 : 2) <= (double)COST_RANGE;
}

bool problem_fix_edge(problem_t *problem, int from, int to, struct error *error) {
    if (from == to)
        return fail(error, PCBNB_ERROR_ARGUMENT, "a fixed edge cannot join vertex %s to itself",
                    vertex_name(problem, from).text);
    if (problem->fixed_count == 0 && !survey_costs(problem))
        return fail(error, PCBNB_ERROR_ARGUMENT,
                    "the costs are too large for fixed edges, which halve their limit");
    if (fixed_find(problem, from, to) != NONE)
        return true;
    if (problem->n + problem->fixed_count >= PCBNB_MAX_VERTICES)
        return fail(error, PCBNB_ERROR_ARGUMENT,
                    "there are more than %d vertices and fixed edges together", PCBNB_MAX_VERTICES);
    if (!RESERVE(&problem->arena, problem->fixed, problem->fixed_count + 1))
        return fail_memory(error);
    problem->fixed[problem->fixed_count++] = (struct fixed_edge){{from, to}};
    problem->required[from] = problem->required[to] = true;
    return true;
}

/* The edges so far form paths. Each end of one knows the other end, and how many vertices it has.
 */
static bool closes_cycle(const problem_t *problem, const int *ends, int *far_end, int *size) {
    int a = far_end[ends[0]], b = far_end[ends[1]];
    if (a == ends[1])
        return !problem->is_closed || size[a] < problem_route_length(problem);
    size[a] = size[b] = size[a] + size[b];
    far_end[a] = b;
    far_end[b] = a;
    return false;
}

bool fixed_edges_clash(const problem_t *problem, int *scratch, struct error *reason) {
    int n = problem->n, *far_end = scratch, *size = scratch + n, *degrees = size + n;
    for (int v = 0; v < n; v++) {
        far_end[v] = v;
        size[v] = 1;
    }
    ZERO(degrees, 2 * n);
    for (int edge = 0; edge < problem->fixed_count; edge++) {
        const int *ends = problem->fixed[edge].ends;
        for (int side = 0; side < 2; side++)
            if (++degrees[ends[side] + (problem->fixes_arcs ? side * n : 0)] >
                (problem->fixes_arcs ? 1 : 2))
                return !fail(reason, PCBNB_ERROR_ROUTE, "too many fixed edges meet at vertex %s",
                             vertex_name(problem, ends[side]).text);
        if (closes_cycle(problem, ends, far_end, size))
            return !fail(reason, PCBNB_ERROR_ROUTE,
                         "the fixed edges close a cycle through vertex %s",
                         vertex_name(problem, ends[0]).text);
    }
    return false;
}
