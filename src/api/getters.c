/* Reading a problem back. */
#include "api/context.h"
#include "base/text.h"

#include <stdio.h>

const char *pcbnb_problem_name(const pcbnb_problem *problem) {
    return problem->name.text;
}

int pcbnb_problem_vertices(const pcbnb_problem *problem) {
    return problem->n;
}

int pcbnb_problem_clusters(const pcbnb_problem *problem) {
    return problem->clusters.count;
}

int pcbnb_problem_decimals(const pcbnb_problem *problem) {
    return problem->decimals;
}

int pcbnb_problem_is_closed(const pcbnb_problem *problem) {
    return problem->is_closed;
}

char *pcbnb_format_cost(const pcbnb_problem *problem, pcbnb_cost cost, char text[PCBNB_COST_TEXT]) {
    snprintf(text, PCBNB_COST_TEXT, "%s",
             cost == PCBNB_INFINITY   ? "inf"
             : cost == PCBNB_NO_BOUND ? "-inf"
                                      : decimal(cost, problem->decimals).text);
    return text;
}

static bool is_vertex(const problem_t *problem, int vertex) {
    return vertex >= 0 && vertex < problem->n;
}

static bool is_cluster(const problem_t *problem, int cluster) {
    return cluster >= 0 && cluster < problem->clusters.count;
}

pcbnb_cost pcbnb_problem_cost(const pcbnb_problem *problem, int from, int to) {
    bool is_arc = is_vertex(problem, from) && is_vertex(problem, to) && from != to;
    return is_arc ? public_cost(problem_arc(problem, from, to)) : PCBNB_INFINITY;
}

void pcbnb_problem_matrix(const pcbnb_problem *problem, pcbnb_cost *costs) {
    for (int from = 0; from < problem->n; from++)
        for (int to = 0; to < problem->n; to++)
            *costs++ = from == to ? 0 : public_cost(problem_arc(problem, from, to));
}

pcbnb_cost pcbnb_problem_weight(const pcbnb_problem *problem, int vertex) {
    return is_vertex(problem, vertex) ? problem_weight(problem, vertex) : 0;
}

int pcbnb_problem_coordinates(const pcbnb_problem *problem, int vertex, double xyz[3]) {
    const struct point *points = problem->points ? problem->points : problem->display;
    if (!points || !is_vertex(problem, vertex))
        return 0;
    xyz[0] = points[vertex].x;
    xyz[1] = points[vertex].y;
    xyz[2] = points[vertex].z;
    return 1;
}

int pcbnb_problem_cluster_of(const pcbnb_problem *problem, int vertex) {
    return is_vertex(problem, vertex) ? problem->clusters.of[vertex] : PCBNB_NONE;
}

const char *pcbnb_problem_cluster_name(const pcbnb_problem *problem, int cluster) {
    bool is_named = problem->clusters.names && is_cluster(problem, cluster);
    return is_named ? problem->clusters.names[cluster].text : NULL;
}

int pcbnb_problem_visits(const pcbnb_problem *problem, int cluster) {
    return is_cluster(problem, cluster) ? problem->clusters.visits[cluster] : 0;
}

int64_t pcbnb_problem_order_pairs(const pcbnb_problem *problem) {
    const struct clustering *clusters = &problem->clusters;
    int64_t pairs = 0;
    for (int c = 0; clusters->order && c < clusters->count; c++)
        pairs += bits_count(clusters_after(clusters, c), bits_words(clusters->count));
    return pairs;
}

void pcbnb_problem_order(const pcbnb_problem *problem, int *pairs) {
    const struct clustering *clusters = &problem->clusters;
    for (int before = 0; clusters->order && before < clusters->count; before++) {
        FOR_EACH_BIT (after, clusters_after(clusters, before), bits_words(clusters->count)) {
            *pairs++ = before;
            *pairs++ = after;
        }
    }
}

int pcbnb_problem_has_order(const pcbnb_problem *problem, int before, int after) {
    return problem->clusters.order && is_cluster(problem, before) && is_cluster(problem, after) &&
           bits_has(clusters_after(&problem->clusters, before), after);
}

int pcbnb_problem_is_required(const pcbnb_problem *problem, int vertex) {
    return is_vertex(problem, vertex) && problem->required[vertex];
}

int pcbnb_problem_start(const pcbnb_problem *problem) {
    return problem->start;
}

int pcbnb_problem_start_cluster(const pcbnb_problem *problem) {
    return problem->start_cluster;
}

int pcbnb_problem_end(const pcbnb_problem *problem) {
    return problem->end;
}

const char *pcbnb_problem_vertex_name(const pcbnb_problem *problem, int vertex) {
    return problem->names.count > 0 && is_vertex(problem, vertex) ? problem->names.words[vertex]
                                                                  : NULL;
}

int pcbnb_problem_fixed_edge(const pcbnb_problem *problem, int index, int ends[2]) {
    if (index < 0 || index >= problem->fixed_count)
        return 0;
    ends[0] = problem->fixed[index].ends[0];
    ends[1] = problem->fixed[index].ends[1];
    return 1;
}

int pcbnb_problem_route_length(const pcbnb_problem *problem) {
    return problem_route_length(problem);
}

const char *pcbnb_problem_units(const pcbnb_problem *problem) {
    return problem->drawing ? drawing_units(problem->drawing) : NULL;
}

int pcbnb_problem_contours(const pcbnb_problem *problem) {
    return problem->drawing ? problem->drawing->contours.count : 0;
}

double pcbnb_problem_cut_length(const pcbnb_problem *problem) {
    return problem->drawing ? problem->drawing->cut_length : 0;
}

double pcbnb_problem_drawn_travel(const pcbnb_problem *problem) {
    return problem->drawing ? problem->drawing->drawn_travel : 0;
}
