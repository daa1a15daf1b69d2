/* A problem as a MILP in LP format. Vertices are numbered as in the file.
 *
 *   x_i_j    the route goes from i to j        y_i     it visits i
 *   first_i  it begins at i                    last_i  a path ends at i
 *   u_i      i's position, from 0              z_i_j   the vertices still to come after i
 *   opens_c, closes_c   bounds on the positions in cluster c, for the order */
#include "base/text.h"
#include "write/write.h"

enum { TERMS_PER_LINE = 6 }; /* readers limit the length of a line */

struct milp {
    struct output *output;
    const struct plan *plan;
    const problem_t *problem;
    struct limits *limits;
    int n, length, terms;
    bool is_cycle;
    bool *may_start;
};

static bool is_usable(const struct milp *milp, int v) {
    int cluster = milp->problem->clusters.of[v];
    return problem_forces(milp->problem, v) ||
           (cluster != NONE && milp->problem->clusters.visits[cluster] > 0);
}

static bool may_end(const struct milp *milp, int v) {
    return !milp->is_cycle && (milp->problem->end == NONE || v == milp->problem->end);
}

static bool has_arc(const struct milp *milp, int from, int to) {
    const struct clustering *clusters = &milp->problem->clusters;
    int cluster = clusters->of[from];
    return from != to && is_usable(milp, from) && is_usable(milp, to) &&
           (cluster == NONE || cluster != clusters->of[to] || clusters->visits[cluster] > 1) &&
           problem_arc(milp->problem, from, to) != COST_INF;
}

/* A name from a prefix and up to two numbers, which count from 0 or are NONE. */
static void put_name(struct milp *milp, const char *prefix, int i, int j) {
    put(milp->output, " %s", prefix);
    if (i != NONE)
        put(milp->output, "_%d", i + 1);
    if (j != NONE)
        put(milp->output, "_%d", j + 1);
}

static void wrap(struct milp *milp) {
    if (++milp->terms % TERMS_PER_LINE == 0)
        put(milp->output, "\n  ");
}

static void scaled_term(struct milp *milp, cost_t coefficient, int decimals, const char *prefix,
                        int i, int j) {
    wrap(milp);
    put(milp->output, coefficient < 0 ? " -" : " +");
    if (decimals > 0 || cost_abs(coefficient) != 1)
        put(milp->output, " %s", decimal(cost_abs(coefficient), decimals).text);
    put_name(milp, prefix, i, j);
}

static void term(struct milp *milp, int coefficient, const char *prefix, int i, int j) {
    scaled_term(milp, coefficient, 0, prefix, i, j);
}

static void begin_row(struct milp *milp, const char *prefix, int i, int j) {
    milp->terms = 0;
    put_name(milp, prefix, i, j);
    put(milp->output, ":");
}

static void end_row(struct milp *milp, const char *relation, int value) {
    if (milp->terms == 0)
        term(milp, 0, "y", 0, NONE);
    put(milp->output, " %s %d\n", relation, value);
}

static void arc_terms(struct milp *milp, int coefficient, const char *prefix, int from, int to) {
    for (int v = 0; v < milp->n; v++)
        if (has_arc(milp, from == NONE ? v : from, to == NONE ? v : to))
            term(milp, coefficient, prefix, from == NONE ? v : from, to == NONE ? v : to);
}

static bool may_go_on(struct milp *milp) {
    return !milp->output->failure &&
           (!limits_reached(milp->limits) || fail_unfinished(milp->output->error, milp->limits));
}

static void each_vertex(struct milp *milp, void (*write)(struct milp *, int)) {
    for (int v = 0; v < milp->n && may_go_on(milp); v++)
        if (is_usable(milp, v))
            write(milp, v);
}

static void each_arc(struct milp *milp, void (*write)(struct milp *, int, int)) {
    for (int i = 0; i < milp->n && may_go_on(milp); i++)
        for (int j = 0; j < milp->n; j++)
            if (has_arc(milp, i, j))
                write(milp, i, j);
}

static void arc_cost(struct milp *milp, int i, int j) {
    scaled_term(milp, problem_arc(milp->problem, i, j), milp->problem->decimals, "x", i, j);
}

static void vertex_cost(struct milp *milp, int v) {
    scaled_term(milp, problem_weight(milp->problem, v), milp->problem->decimals, "y", v, NONE);
}

static void degrees(struct milp *milp, int v) {
    begin_row(milp, "in", v, NONE);
    arc_terms(milp, 1, "x", NONE, v);
    if (!milp->is_cycle && milp->may_start[v])
        term(milp, 1, "first", v, NONE);
    term(milp, -1, "y", v, NONE);
    end_row(milp, "=", 0);
    begin_row(milp, "out", v, NONE);
    arc_terms(milp, 1, "x", v, NONE);
    if (may_end(milp, v))
        term(milp, 1, "last", v, NONE);
    term(milp, -1, "y", v, NONE);
    end_row(milp, "=", 0);
    if (milp->is_cycle && milp->may_start[v]) {
        begin_row(milp, "begins", v, NONE);
        term(milp, 1, "first", v, NONE);
        term(milp, -1, "y", v, NONE);
        end_row(milp, "<=", 0);
    }
    if (problem_forces(milp->problem, v)) {
        begin_row(milp, "required", v, NONE);
        term(milp, 1, "y", v, NONE);
        end_row(milp, "=", 1);
    }
}

static void start_term(struct milp *milp, int v) {
    if (milp->may_start[v])
        term(milp, 1, "first", v, NONE);
}

static void counts(struct milp *milp) {
    const struct plan *plan = milp->plan;
    begin_row(milp, "one_start", NONE, NONE);
    each_vertex(milp, start_term);
    end_row(milp, "=", 1);
    for (int c = 0; c < milp->problem->clusters.count; c++) {
        begin_row(milp, "visits", c, NONE);
        for (int i = plan->first_member[c]; i < plan->first_member[c + 1]; i++)
            if (is_usable(milp, plan->members[i]))
                term(milp, 1, "y", plan->members[i], NONE);
        end_row(milp, "=", milp->problem->clusters.visits[c]);
    }
}

/* Miller-Tucker-Zemlin: each arc raises the position, except the one that closes a cycle. */
static void rising_position(struct milp *milp, int i, int j) {
    if (j == milp->problem->start)
        return;
    begin_row(milp, "mtz", i, j);
    term(milp, 1, "u", i, NONE);
    term(milp, -1, "u", j, NONE);
    term(milp, milp->length, "x", i, j);
    if (milp->is_cycle && milp->may_start[j])
        term(milp, -milp->length, "first", j, NONE);
    end_row(milp, "<=", milp->length - 1);
}

/* Gavish-Graves: the first vertex gets a unit for each visit, and each visit keeps one. */
static void flow_capacity(struct milp *milp, int i, int j) {
    begin_row(milp, "carries", i, j);
    term(milp, 1, "z", i, j);
    term(milp, 1 - milp->length, "x", i, j);
    end_row(milp, "<=", 0);
}

static void inflow_terms(struct milp *milp, int v) {
    arc_terms(milp, 1, "z", NONE, v);
    if (milp->may_start[v])
        term(milp, milp->length, "first", v, NONE);
}

static void flow_balance(struct milp *milp, int v) {
    begin_row(milp, "flow", v, NONE);
    inflow_terms(milp, v);
    arc_terms(milp, -1, "z", v, NONE);
    term(milp, -1, "y", v, NONE);
    end_row(milp, "=", 0);
    if (!milp->plan->closure)
        return;
    begin_row(milp, "position", v, NONE);
    inflow_terms(milp, v);
    term(milp, 1, "u", v, NONE);
    term(milp, -milp->length, "y", v, NONE);
    end_row(milp, "=", 0);
}

static void cluster_span(struct milp *milp, int v) {
    int cluster = milp->problem->clusters.of[v];
    if (cluster == NONE)
        return;
    begin_row(milp, "not_after", v, NONE);
    term(milp, 1, "u", v, NONE);
    term(milp, -1, "closes", cluster, NONE);
    end_row(milp, "<=", 0);
    begin_row(milp, "not_before", v, NONE);
    term(milp, 1, "opens", cluster, NONE);
    term(milp, -1, "u", v, NONE);
    term(milp, milp->length, "y", v, NONE);
    end_row(milp, "<=", milp->length);
}

static void order(struct milp *milp) {
    const struct clustering *clusters = &milp->problem->clusters;
    each_vertex(milp, cluster_span);
    for (int a = 0; a < clusters->count && may_go_on(milp); a++) {
        for (int b = 0; b < clusters->count && clusters->visits[a] > 0; b++) {
            if (!plan_precedes(milp->plan, a, b))
                continue;
            begin_row(milp, "order", a, b);
            term(milp, 1, "opens", b, NONE);
            term(milp, -1, "closes", a, NONE);
            end_row(milp, ">=", 1);
        }
    }
}

static void fixed_edges(struct milp *milp) {
    for (int edge = 0; edge < milp->problem->fixed_count; edge++) {
        const int *ends = milp->problem->fixed[edge].ends;
        begin_row(milp, "fixed", ends[0], ends[1]);
        for (int side = 0; side <= !milp->problem->fixes_arcs; side++)
            if (has_arc(milp, ends[side], ends[!side]))
                term(milp, 1, "x", ends[side], ends[!side]);
        end_row(milp, ">=", 1);
    }
}

static void one_way(struct milp *milp, int i, int j) {
    if (i > j || !has_arc(milp, j, i))
        return;
    begin_row(milp, "pair", i, j);
    term(milp, 1, "x", i, j);
    term(milp, 1, "x", j, i);
    end_row(milp, "<=", 1);
}

static void arc_term(struct milp *milp, int i, int j) {
    term(milp, 1, "x", i, j);
}

static void tightenings(struct milp *milp, unsigned tighten) {
    bool goes_there_and_back = milp->is_cycle && milp->length == 2;
    if ((tighten & PCBNB_TIGHTEN_PAIRS) && !goes_there_and_back)
        each_arc(milp, one_way);
    if (tighten & PCBNB_TIGHTEN_COUNT) {
        begin_row(milp, "arcs", NONE, NONE);
        each_arc(milp, arc_term);
        end_row(milp, "<=", milp->length - !milp->is_cycle);
    }
}

static void position_range(struct milp *milp, int v) {
    put(milp->output, " 0 <= u_%d <= %d\n", v + 1, milp->length - 1);
}

static void binary(struct milp *milp, const char *prefix, int i, int j) {
    wrap(milp);
    put_name(milp, prefix, i, j);
}

static void arc_binary(struct milp *milp, int i, int j) {
    binary(milp, "x", i, j);
}

static void vertex_binaries(struct milp *milp, int v) {
    binary(milp, "y", v, NONE);
    if (milp->may_start[v])
        binary(milp, "first", v, NONE);
    if (may_end(milp, v))
        binary(milp, "last", v, NONE);
}

static void put_model(struct milp *milp, pcbnb_milp_model model, unsigned tighten) {
    put(milp->output,
        "\\ %s\n\\ x_i_j = 1 if the route goes from vertex i to j; it begins where first_i = 1\n"
        "Minimize\n",
        milp->problem->name.text);
    begin_row(milp, "cost", NONE, NONE);
    each_arc(milp, arc_cost);
    each_vertex(milp, vertex_cost);
    put(milp->output, "\nSubject To\n");
    each_vertex(milp, degrees);
    counts(milp);
    fixed_edges(milp);
    if (model != PCBNB_MILP_FLOW)
        each_arc(milp, rising_position);
    if (model != PCBNB_MILP_MTZ) {
        each_arc(milp, flow_capacity);
        each_vertex(milp, flow_balance);
    }
    if (milp->plan->closure)
        order(milp);
    tightenings(milp, tighten);
    put(milp->output, "Bounds\n");
    if (model != PCBNB_MILP_FLOW || milp->plan->closure)
        each_vertex(milp, position_range);
    put(milp->output, "Binaries\n");
    each_arc(milp, arc_binary);
    each_vertex(milp, vertex_binaries);
    put(milp->output, "\nEnd\n");
}

void write_milp(struct output *output, const struct plan *plan, pcbnb_milp_model model,
                unsigned tighten, struct limits *limits) {
    struct arena arena = {.budget = limits->budget};
    const problem_t *problem = plan->problem;
    struct milp milp = {.output = output,
                        .plan = plan,
                        .problem = problem,
                        .limits = limits,
                        .n = problem->n,
                        .length = problem_route_length(problem)};
    milp.is_cycle = problem->is_closed && milp.length > 1;
    if (!ALLOCATE(&arena, milp.may_start, milp.n)) {
        fail_memory(output->error);
        return;
    }
    /* With no depot there is no start, so the model is infeasible, as the problem is. */
    for (int i = 0; i < plan->depot_count; i++)
        if (plan->depots[i] != NONE)
            milp.may_start[plan->depots[i]] = true;
        else
            memset(milp.may_start, true, (size_t)milp.n);
    put_model(&milp, model, tighten);
    arena_release(&arena);
}
