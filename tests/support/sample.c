#include "support/sample.h"

#include "base/random.h"

#include "base/cost.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

enum costs {
    FEW_VALUES,
    WIDE,
    NEGATIVE,
    NEAR_TRILLION,
    PLANE,
    TWO_SCALES, /* from here on the LP may be blind and `cut` must enumerate, so only when small */
    AT_THE_LIMIT,
    COST_KINDS
};

static bool one_in(struct random *random, int count) {
    return random_below(random, count) == 0;
}

static pcbnb_cost draw_cost(struct random *random, enum costs kind, int n, double distance) {
    const pcbnb_cost trillion = 1000000000000;
    switch (kind) {
    case FEW_VALUES:
        return random_below(random, 3);
    case NEGATIVE:
        return random_below(random, 100) - 60;
    case NEAR_TRILLION:
        return trillion + random_below(random, 3);
    case TWO_SCALES:
        return trillion * random_below(random, 3) + random_below(random, 4);
    case PLANE:
        return (pcbnb_cost)(distance +
                            0.5); /* NOLINT(bugprone-incorrect-roundings): as in TSPLIB */
    case AT_THE_LIMIT:
        return (PCBNB_COST_RANGE / n - random_below(random, 3)) / (1 + random_below(random, 3)) *
               (one_in(random, 3) ? -1 : 1);
    default:
        return random_below(random, 1000);
    }
}

static enum costs draw_costs(struct sample *sample, struct random *random, int kinds) {
    enum costs kind = (enum costs)random_below(random, kinds);
    bool is_symmetric = kind == PLANE || one_in(random, 3);
    int n = sample->n, missing_one_in = one_in(random, 4) ? 2 + random_below(random, 6) : 0;
    int(*points)[2] = sample->points;
    sample->decimals = one_in(random, 4) ? random_below(random, 7) : 0;
    sample->has_points = kind == PLANE && !missing_one_in && sample->decimals == 0;
    for (int i = 0; i < 2 * n; i++)
        points[i / 2][i % 2] = random_below(random, 100);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            pcbnb_cost cost = draw_cost(
                random, kind, n, hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]));
            cost = missing_one_in && one_in(random, missing_one_in) ? PCBNB_INFINITY : cost;
            sample->cost[i * n + j] = is_symmetric && j < i ? sample->cost[j * n + i] : cost;
        }
    }
    return kind;
}

static void draw_clusters(struct sample *sample, struct random *random, int m, bool has_counts) {
    int size[SAMPLE_MOST] = {0}, vertices[SAMPLE_MOST];
    sample->has_clusters = m < sample->n || has_counts;
    sample->m = m;
    for (int v = 0; v < sample->n; v++)
        vertices[v] = v;
    random_shuffle(random, vertices, sample->has_clusters ? sample->n : 0);
    for (int i = 0; i < sample->n; i++) {
        int cluster = i < m                             ? i
                      : has_counts && one_in(random, 8) ? PCBNB_NONE
                                                        : random_below(random, m);
        sample->cluster_of[vertices[i]] = cluster;
        if (cluster != PCBNB_NONE)
            size[cluster]++;
    }
    for (int c = 0; c < m; c++)
        sample->visits[c] = !has_counts ? 1
                            : c == 0    ? 1 + random_below(random, size[c])
                                        : random_below(random, size[c] + 1);
}

static void draw_order(struct sample *sample, struct random *random, int pairs, bool may_cycle) {
    int m = sample->m, rank[SAMPLE_MOST] = {0};
    for (int c = 0; c < m; c++)
        rank[c] = c;
    random_shuffle(random, rank, m);
    for (int i = 0; i < pairs && m > 0; i++) {
        int a = random_below(random, m), b = random_below(random, m);
        bool is_sensible =
            b != sample->start_cluster &&
            (sample->start == PCBNB_NONE || b != sample->cluster_of[sample->start]) &&
            (sample->end == PCBNB_NONE || a != sample->cluster_of[sample->end]);
        if ((rank[a] < rank[b] && is_sensible) || (may_cycle && a != b))
            sample->is_before[a][b] = sample->is_said_before[a][b] = true;
    }
    for (int via = 0; via < m; via++)
        for (int a = 0; a < m; a++)
            for (int b = 0; b < m; b++)
                sample->is_before[a][b] |= sample->is_before[a][via] && sample->is_before[via][b];
}

static void draw_ends(struct sample *sample, struct random *random) {
    sample->start = one_in(random, 2) ? random_below(random, sample->n) : PCBNB_NONE;
    sample->start_cluster = sample->start == PCBNB_NONE && one_in(random, 3) ? 0 : PCBNB_NONE;
    sample->end = one_in(random, 4) ? random_below(random, sample->n) : PCBNB_NONE;
    sample->end = sample->end == sample->start ? PCBNB_NONE : sample->end;
    sample->is_closed = sample->end == PCBNB_NONE && !one_in(random, 3);
    for (int count = one_in(random, 4) ? 1 + random_below(random, 2) : 0; count > 0; count--) {
        int v = random_below(random, sample->n);
        sample->is_required[v] = sample->cluster_of[v] != PCBNB_NONE;
    }
}

static void draw_fixed_edges(struct sample *sample, struct random *random) {
    for (int count = one_in(random, 5) ? 1 + random_below(random, 2) : 0; count > 0; count--) {
        int a = random_below(random, sample->n), b = random_below(random, sample->n);
        if (a == b || sample->cluster_of[a] == PCBNB_NONE || sample->cluster_of[b] == PCBNB_NONE)
            continue;
        sample->fixed[sample->fixed_count][0] = a;
        sample->fixed[sample->fixed_count++][1] = b;
    }
}

void sample_small(struct sample *sample, uint64_t seed) {
    struct random random = {hash_mix(seed)};
    *sample = (struct sample){.seed = seed};
    sample->n = one_in(&random, 4) ? 1 + random_below(&random, 5) : 6 + random_below(&random, 4);
    sample->n -= sample->n == 9 && one_in(&random, 2);
    int m = one_in(&random, 4) && sample->n < 9
                ? sample->n
                : 1 + random_below(&random, sample->n < 7 ? sample->n : 7);
    enum costs kind = draw_costs(sample, &random, COST_KINDS);
    draw_clusters(sample, &random, m, m < 5 && !one_in(&random, 3));
    draw_ends(sample, &random);
    draw_order(sample, &random, one_in(&random, 2) ? 2 * m : 0, one_in(&random, 30));
    if (kind != AT_THE_LIMIT)
        draw_fixed_edges(sample, &random);
}

void sample_medium(struct sample *sample, uint64_t seed) {
    struct random random = {hash_mix(~seed)};
    int kind = random_below(&random, 4),
        m = kind == 0 ? 1 + random_below(&random, 4) : 11 + random_below(&random, 4);
    *sample = (struct sample){.seed = seed};
    sample->n = kind == 0   ? 12 + random_below(&random, 4)
                : kind == 1 ? m
                            : m + 3 + random_below(&random, 2 * m);
    draw_costs(sample, &random, TWO_SCALES);
    draw_clusters(sample, &random, m, kind == 0);
    draw_ends(sample, &random);
    draw_order(sample, &random, one_in(&random, 3) ? 0 : (1 + random_below(&random, 3)) * m, false);
    draw_fixed_edges(sample, &random);
}

static pcbnb_error build_costs(const struct sample *sample, pcbnb_context *context,
                               pcbnb_problem **problem) {
    if (!sample->has_points)
        return pcbnb_problem_new(context, sample->n, sample->cost, sample->decimals, problem);
    char text[1024];
    size_t size = (size_t)snprintf(text, sizeof text,
                                   "DIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n",
                                   sample->n);
    for (int v = 0; v < sample->n; v++)
        size += (size_t)snprintf(text + size, sizeof text - size, "%d %d %d\n", v + 1,
                                 sample->points[v][0], sample->points[v][1]);
    return pcbnb_problem_parse(context, "sample", text, size, problem);
}

pcbnb_error sample_build(const struct sample *sample, pcbnb_context *context,
                         pcbnb_problem **problem) {
    pcbnb_error error = build_costs(sample, context, problem);
    if (!error && !sample->is_closed)
        pcbnb_problem_set_path(*problem);
    if (!error && sample->start != PCBNB_NONE)
        error = pcbnb_problem_set_start(context, *problem, sample->start);
    if (!error && sample->end != PCBNB_NONE)
        error = pcbnb_problem_set_end(context, *problem, sample->end);
    if (!error && sample->has_clusters)
        error = pcbnb_problem_set_clusters(context, *problem, sample->m, sample->cluster_of,
                                           sample->visits);
    if (!error && sample->start_cluster != PCBNB_NONE)
        error = pcbnb_problem_set_start_cluster(context, *problem, sample->start_cluster);
    for (int i = 0; !error && i < sample->m * sample->m; i++)
        if (sample->is_said_before[i / sample->m][i % sample->m])
            error = pcbnb_problem_add_order(context, *problem, i / sample->m, i % sample->m);
    for (int v = 0; !error && v < sample->n; v++)
        if (sample->is_required[v])
            error = pcbnb_problem_require(context, *problem, v);
    for (int i = 0; !error && i < sample->fixed_count; i++)
        error = pcbnb_problem_fix_edge(context, *problem, sample->fixed[i][0], sample->fixed[i][1]);
    return error;
}

static int route_length(const struct sample *sample) {
    int length = 0;
    for (int c = 0; c < sample->m; c++)
        length += sample->visits[c];
    for (int v = 0; v < sample->n; v++)
        length += sample->cluster_of[v] == PCBNB_NONE && (v == sample->start || v == sample->end);
    return length;
}

static bool may_append(const struct sample *sample, const int *route, int length, int v) {
    int cluster = sample->cluster_of[v], visits = 0;
    if (length == 0 && ((sample->start != PCBNB_NONE && v != sample->start) ||
                        (sample->start_cluster != PCBNB_NONE && cluster != sample->start_cluster)))
        return false;
    for (int i = 0; i < length; i++) {
        int other = sample->cluster_of[route[i]];
        if (route[i] == v ||
            (cluster != PCBNB_NONE && other != PCBNB_NONE && sample->is_before[cluster][other]))
            return false;
        visits += other == cluster;
    }
    return cluster == PCBNB_NONE ? v == sample->start || v == sample->end
                                 : visits < sample->visits[cluster];
}

static bool is_symmetric(const struct sample *sample) {
    for (int i = 0; i < sample->n; i++)
        for (int j = 0; j < i; j++)
            if (sample->cost[i * sample->n + j] != sample->cost[j * sample->n + i])
                return false;
    return true;
}

static bool uses_edge(const struct sample *sample, const int *route, int length, const int *ends) {
    for (int i = 0; i < length - !sample->is_closed; i++) {
        int a = route[i], b = route[(i + 1) % length];
        if ((a == ends[0] && b == ends[1]) ||
            (a == ends[1] && b == ends[0] && is_symmetric(sample)))
            return true;
    }
    return false;
}

/* Of a route of the right length that may_append has allowed step by step. */
static pcbnb_cost complete_cost(const struct sample *sample, const int *route, int length) {
    int missing = 0;
    pcbnb_cost total = 0;
    for (int v = 0; v < sample->n; v++)
        missing += sample->is_required[v] + (v < sample->m && sample->is_before[v][v]);
    for (int i = 0; i < length; i++) {
        bool has_arc = i + 1 < length || (sample->is_closed && length > 1);
        pcbnb_cost arc = has_arc ? sample->cost[route[i] * sample->n + route[(i + 1) % length]] : 0;
        if (arc == PCBNB_INFINITY)
            return arc;
        total += arc;
        missing -= sample->is_required[route[i]];
    }
    for (int i = 0; i < sample->fixed_count; i++)
        missing += !uses_edge(sample, route, length, sample->fixed[i]);
    bool ends_well = length > 0 && (sample->end == PCBNB_NONE || route[length - 1] == sample->end);
    return missing == 0 && ends_well ? total : PCBNB_INFINITY;
}

static bool is_prefix(const struct sample *sample, const int *route, int length) {
    for (int i = 0; i < length; i++)
        if (route[i] < 0 || route[i] >= sample->n || !may_append(sample, route, i, route[i]))
            return false;
    return true;
}

pcbnb_cost sample_route_cost(const struct sample *sample, const int *route, int length) {
    bool is_whole = length == route_length(sample) && is_prefix(sample, route, length);
    return is_whole ? complete_cost(sample, route, length) : PCBNB_INFINITY;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static pcbnb_cost best_completion(const struct sample *sample, int *route, int length, int goal) {
    if (length == goal)
        return complete_cost(sample, route, length);
    pcbnb_cost best = PCBNB_INFINITY;
    for (int v = 0; v < sample->n; v++) {
        if (may_append(sample, route, length, v)) {
            route[length] = v;
            pcbnb_cost cost = best_completion(sample, route, length + 1, goal);
            best = cost < best ? cost : best;
        }
    }
    return best;
}

pcbnb_cost sample_optimum(const struct sample *sample, const int *prefix, int length) {
    int route[SAMPLE_MOST];
    for (int i = 0; i < length; i++)
        route[i] = prefix[i];
    return is_prefix(sample, route, length)
               ? best_completion(sample, route, length, route_length(sample))
               : PCBNB_INFINITY;
}

const char *sample_fault(const struct sample *sample, const pcbnb_result *result,
                         pcbnb_cost optimum) {
    pcbnb_status status = pcbnb_result_status(result);
    pcbnb_cost cost = pcbnb_result_cost(result), bound = pcbnb_result_bound(result);
    if (sample_route_cost(sample, pcbnb_result_route(result), pcbnb_result_length(result)) != cost)
        return "the route is not feasible, or has another cost";
    if (cost < optimum)
        return "the cost is below the optimum";
    if (bound > optimum)
        return "the bound is above the optimum";
    if (status == PCBNB_OPTIMAL && (bound != cost || cost == PCBNB_INFINITY))
        return "it is called optimal with an open gap";
    if (status == PCBNB_INFEASIBLE && optimum != PCBNB_INFINITY)
        return "it is called infeasible";
    return NULL;
}

bool sample_has_modest_costs(const struct sample *sample) {
    for (int i = 0; i < sample->n * sample->n; i++)
        if (sample->cost[i] != PCBNB_INFINITY && cost_abs(sample->cost[i]) > 1000)
            return false;
    return sample->decimals <= 2;
}
