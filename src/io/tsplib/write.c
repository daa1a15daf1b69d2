/* A problem or a route as a plain file of the TSPLIB family, for the checker of proofs and for
 * other solvers. */
#include "io/write.h"
#include "base/text.h"

static bool is_plain(const problem_t *problem) {
    int v = 0;
    while (v < problem->n && problem->clusters.of[v] == v)
        v++;
    return !problem->clusters.is_given || (v == problem->n && problem->clusters.count == v);
}

/* That type makes the route a path to the last vertex. */
static bool is_sop(const problem_t *problem) {
    return problem->end == problem->n - 1 &&
           (problem->start_cluster != NONE || (problem->start == 0 && problem->clusters.order));
}

/* Its matrix holds the order. The marks replace costs, which a fixed edge may need. */
static bool is_plain_sop(const problem_t *problem) {
    const struct clustering *clusters = &problem->clusters;
    bool fits = is_sop(problem) && is_plain(problem) && problem->start <= 0 &&
                problem->start_cluster <= 0 && problem->fixed_count == 0;
    for (int v = 0; v < problem->n && fits && clusters->order; v++)
        fits = !bits_has(clusters_after(clusters, v), v);
    return fits;
}

static bool needs_clusters(const problem_t *problem) {
    return !is_plain_sop(problem) &&
           (!is_plain(problem) || problem->clusters.order || problem->start_cluster != NONE);
}

/* In an SOP as LKH takes it, the first vertex precedes all others, and all precede the last. */
static bool is_marked(const problem_t *problem, int row, int column) {
    return column == 0 || row == problem->n - 1 ||
           (problem->clusters.order && bits_has(clusters_after(&problem->clusters, column), row));
}

static bool clusters_fit(const problem_t *problem, struct error *error) {
    bool fits = true;
    for (int c = 0; c < problem->clusters.count; c++)
        fits &= problem->clusters.visits[c] == 1;
    for (int v = 0; v < problem->n; v++)
        fits &= problem->clusters.of[v] != NONE || v == problem->start || v == problem->end;
    return fits || fail(error, PCBNB_ERROR_ARGUMENT,
                        "a TSPLIB file has each vertex in a cluster, and one visit to each "
                        "cluster; write the problem before it is given other clusters");
}

/* A start or an end that is in no cluster gets one of its own, after the others. */
static int count_own_clusters(const problem_t *problem, int below) {
    int count = 0;
    for (int v = 0; v < below; v++)
        count += problem->clusters.of[v] == NONE;
    return count;
}

static bool is_symmetric(const problem_t *problem) {
    for (int u = 0; u < problem->n && problem->matrix; u++)
        for (int v = 0; v < u; v++)
            if (problem_arc(problem, u, v) != problem_arc(problem, v, u))
                return false;
    return !problem->exits;
}

static void put_cost(struct output *output, const problem_t *problem, cost_t cost, bool ends_row) {
    put(output, "%s%c", cost == COST_INF ? "inf" : decimal(cost, problem->decimals).text,
        ends_row ? '\n' : ' ');
}

/* Returns the largest cost. */
static cost_t put_matrix(struct output *output, const problem_t *problem, bool is_triangle,
                         struct limits *limits) {
    bool has_marks = is_plain_sop(problem), takes_marks = has_marks || needs_clusters(problem);
    cost_t largest = 0;
    put(output, "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : %s\nEDGE_WEIGHT_SECTION\n",
        is_triangle ? "LOWER_DIAG_ROW" : "FULL_MATRIX");
    if (has_marks)
        put(output, "%d\n", problem->n);
    for (int u = 0; u < problem->n && !output->failure && !output->error->code; u++) {
        if (limits_reached(limits))
            fail_unfinished(output->error, limits);
        for (int v = 0, end = is_triangle ? u + 1 : problem->n; v < end; v++) {
            cost_t cost = u == v ? 0 : problem_arc(problem, u, v);
            if (u != v && has_marks && is_marked(problem, u, v))
                cost = -problem->unit;
            else if (cost == -problem->unit && takes_marks)
                fail(output->error, PCBNB_ERROR_ARGUMENT,
                     "the cost from vertex %d to vertex %d is -1, which an SOP or a file with "
                     "clusters would take for an order",
                     u + problem->first_number, v + problem->first_number);
            largest = cost_max(largest, cost);
            put_cost(output, problem, cost, v + 1 == end);
        }
    }
    return largest;
}

static void put_clusters(struct output *output, const problem_t *problem) {
    const struct clustering *clusters = &problem->clusters;
    put(output, "GTSP_SET_SECTION\n");
    for (int c = 0; c < clusters->count; c++) {
        put(output, "%d", c + 1);
        for (int v = 0; v < problem->n; v++)
            if (clusters->of[v] == c)
                put(output, " %d", v + 1);
        put(output, " -1\n");
    }
    for (int v = 0; v < problem->n; v++)
        if (clusters->of[v] == NONE)
            put(output, "%d %d -1\n", clusters->count + count_own_clusters(problem, v + 1), v + 1);
    if (clusters->order)
        put(output, "GTSP_SET_ORDERING\n");
    for (int c = 0; c < clusters->count && clusters->order; c++) {
        if (!bits_any(clusters_after(clusters, c), bits_words(clusters->count)))
            continue;
        put(output, "%d", c + 1);
        FOR_EACH_BIT (later, clusters_after(clusters, c), bits_words(clusters->count))
            put(output, " %d", later + 1);
        put(output, " -1\n");
    }
    if (clusters->order || problem->start_cluster != NONE)
        put(output, "START_GROUP_SECTION\n%d\n",
            problem->start_cluster == NONE ? -1 : problem->start_cluster + 1);
}

static void put_other_sections(struct output *output, const problem_t *problem) {
    if (problem->weights)
        put(output, "NODE_WEIGHT_SECTION\n");
    for (int v = 0; v < problem->n && problem->weights; v++)
        put(output, "%s\n", decimal(problem->weights[v], problem->decimals).text);
    if (problem->start != NONE && !is_plain_sop(problem))
        put(output, "DEPOT_SECTION\n%d\n-1\n", problem->start + 1);
    if (problem->fixed_count > 0)
        put(output, "FIXED_EDGES_SECTION\n");
    for (int edge = 0; edge < problem->fixed_count; edge++)
        put(output, "%d %d\n%s", problem->fixed[edge].ends[0] + 1, problem->fixed[edge].ends[1] + 1,
            edge + 1 < problem->fixed_count ? "" : "-1\n");
}

static bool is_on_fixed_edge(const problem_t *problem, int vertex) {
    for (int edge = 0; edge < problem->fixed_count; edge++)
        if (problem->fixed[edge].ends[0] == vertex || problem->fixed[edge].ends[1] == vertex)
            return true;
    return false;
}

static void tell_of_options(const problem_t *problem, const struct notices *notices) {
    char options[MESSAGE_SIZE / 2] = "";
    int used = 0, required = 0;
    if (problem->end != NONE && !is_sop(problem))
        used = snprintf(options, sizeof options, " --end %d", problem->end + 1);
    else if (problem->end == NONE && !problem->is_closed)
        used = snprintf(options, sizeof options, " --path");
    for (int v = 0; v < problem->n && used < (int)sizeof options; v++)
        if (problem->required[v] && !is_on_fixed_edge(problem, v))
            used += snprintf(options + used, sizeof options - (size_t)used, "%s%d",
                             required++ ? "," : " --require ", v + 1);
    if (used > 0)
        notify(notices,
               "the exported file does not hold all of the route's options; use it with%s%s",
               options, used < (int)sizeof options ? "" : " and so on");
}

/* LKH multiplies each cost by its PRECISION, and refuses a product above half of INT_MAX. */
enum { LKH_LARGEST = INT32_MAX / 2, LKH_DEFAULT_PRECISION = 100 };

void tell_of_lkh_limit(const struct notices *notices, cost_t largest) {
    if (largest > LKH_LARGEST)
        notify(notices,
               "the exported file has costs of up to %lld, too large for LKH even with PRECISION = "
               "1%s",
               (long long)largest,
               largest > INT32_MAX ? ", and for other solvers with 32 bits" : "");
    else if (largest > LKH_LARGEST / LKH_DEFAULT_PRECISION)
        notify(notices,
               "the exported file has costs of up to %lld, so LKH needs PRECISION = 1 in its "
               "parameter file",
               (long long)largest);
}

/* LKH multiplies a matrix by its SCALE, and rounds. That would spoil the marks of an SOP. */
static void tell_of_lkh(const problem_t *problem, cost_t largest, const struct notices *notices) {
    if (problem->decimals > 0 && is_plain_sop(problem))
        notify(notices, "the exported SOP has decimal costs, which LKH would round");
    if (largest == COST_INF)
        notify(notices, "the exported file has inf for missing arcs, which LKH does not take");
    else
        tell_of_lkh_limit(notices, is_plain_sop(problem) ? largest / problem->unit : largest);
}

void write_problem(struct output *output, const problem_t *problem, struct limits *limits,
                   const struct notices *notices) {
    bool is_triangle = !is_plain_sop(problem) && is_symmetric(problem),
         has_clusters = needs_clusters(problem);
    if (!clusters_fit(problem, output->error))
        return;
    put(output, "NAME : %s\nCOMMENT : " OWN_COMMENT "\nTYPE : %s\nDIMENSION : %d\n",
        problem->name.text,
        is_sop(problem)           ? "SOP"
        : problem->clusters.order ? "PCGTSP"
        : has_clusters            ? (is_triangle ? "GTSP" : "AGTSP")
                                  : (is_triangle ? "TSP" : "ATSP"),
        problem->n);
    if (has_clusters)
        put(output, "GTSP_SETS : %d\n",
            problem->clusters.count + count_own_clusters(problem, problem->n));
    if (problem->decimals > 0 && !is_plain_sop(problem))
        put(output, "SCALE : %lld\n", (long long)problem->unit);
    cost_t largest = put_matrix(output, problem, is_triangle, limits);
    if (has_clusters)
        put_clusters(output, problem);
    put_other_sections(output, problem);
    put(output, "EOF\n");
    if (output->error->code)
        return;
    tell_of_options(problem, notices);
    if (!has_clusters)
        tell_of_lkh(problem, largest, notices);
}

void write_tour(struct output *output, const problem_t *problem, const result_t *result) {
    put(output, "NAME : %s\nCOMMENT : %s of cost %s%s\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n",
        problem->name.text, problem->is_closed ? "closed route" : "path",
        decimal(result->cost, problem->decimals).text,
        result->status == PCBNB_OPTIMAL ? ", optimal" : "", result->length);
    for (int i = 0; i < result->length; i++)
        put(output, "%d\n", result->route[i] + 1);
    put(output, "-1\nEOF\n");
}
