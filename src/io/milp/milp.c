/* The objective, and the rows that all models share. */
#include "io/milp/milp.h"

static bool may_end(const struct milp *milp, int v) {
    return !milp->is_cycle && (milp->problem->end == NONE || v == milp->problem->end);
}

static void arc_cost(struct milp *milp, int i, int j) {
    scaled_term(milp, problem_arc(milp->problem, i, j), milp->problem->decimals, ARC, i, j);
}

static void vertex_cost(struct milp *milp, int v) {
    scaled_term(milp, problem_weight(milp->problem, v), milp->problem->decimals, VISIT, v, NONE);
}

static void degrees(struct milp *milp, int v) {
    begin_row(milp, "in", v, NONE);
    arc_terms(milp, 1, ARC, NONE, v);
    if (!milp->is_cycle && milp->may_start[v])
        term(milp, 1, FIRST, v, NONE);
    term(milp, -1, VISIT, v, NONE);
    end_row(milp, "=", 0);
    begin_row(milp, "out", v, NONE);
    arc_terms(milp, 1, ARC, v, NONE);
    if (may_end(milp, v))
        term(milp, 1, LAST, v, NONE);
    term(milp, -1, VISIT, v, NONE);
    end_row(milp, "=", 0);
    if (milp->is_cycle && milp->may_start[v]) {
        begin_row(milp, "begins", v, NONE);
        term(milp, 1, FIRST, v, NONE);
        term(milp, -1, VISIT, v, NONE);
        end_row(milp, "<=", 0);
    }
    if (problem_forces(milp->problem, v)) {
        begin_row(milp, "required", v, NONE);
        term(milp, 1, VISIT, v, NONE);
        end_row(milp, "=", 1);
    }
}

static void start_term(struct milp *milp, int v) {
    if (milp->may_start[v])
        term(milp, 1, FIRST, v, NONE);
}

static void counts(struct milp *milp) {
    const struct plan *plan = milp->plan;
    begin_row(milp, "one_start", NONE, NONE);
    each_vertex(milp, start_term);
    end_row(milp, "=", 1);
    for (int c = 0; c < milp->problem->clusters.count; c++) {
        begin_row(milp, "visits", c, NONE);
        for (int i = plan->first_member[c]; i < plan->first_member[c + 1]; i++)
            if (milp->group_of[plan->members[i]] != NONE)
                term(milp, 1, VISIT, plan->members[i], NONE);
        end_row(milp, "=", milp->problem->clusters.visits[c]);
    }
}

static void link_definition(struct milp *milp, int a, int b) {
    begin_group_row(milp, "link", a, b, NONE);
    link_terms(milp, 1, ARC, a, b);
    term(milp, -1, LINK, a, b);
    end_row(milp, "=", 0);
}

static bool is_ruled_out(const struct milp *milp, int i, int j) {
    return has_arc(milp, i, j) && !has_link(milp, milp->group_of[i], milp->group_of[j]);
}

static void ruled_out_arcs(struct milp *milp, int i) {
    int j = 0;
    while (j < milp->n && !is_ruled_out(milp, i, j))
        j++;
    if (j == milp->n)
        return;
    begin_row(milp, "ruled_out", i, NONE);
    for (; j < milp->n; j++)
        if (is_ruled_out(milp, i, j))
            term(milp, 1, ARC, i, j);
    end_row(milp, "=", 0);
}

static void fixed_edges(struct milp *milp) {
    for (int edge = 0; edge < milp->problem->fixed_count; edge++) {
        const int *ends = milp->problem->fixed[edge].ends;
        begin_row(milp, "fixed", ends[0], ends[1]);
        for (int side = 0; side <= !milp->problem->fixes_arcs; side++)
            if (has_arc(milp, ends[side], ends[!side]))
                term(milp, 1, ARC, ends[side], ends[!side]);
        end_row(milp, ">=", 1);
    }
}

static void one_way(struct milp *milp, int i, int j) {
    if (i > j || !has_arc(milp, j, i))
        return;
    begin_row(milp, "pair", i, j);
    term(milp, 1, ARC, i, j);
    term(milp, 1, ARC, j, i);
    end_row(milp, "<=", 1);
}

static void arc_term(struct milp *milp, int i, int j) {
    term(milp, 1, ARC, i, j);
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

static void link_binary(struct milp *milp, int a, int b) {
    binary(milp, LINK, a, b);
}

static void arc_binary(struct milp *milp, int i, int j) {
    binary(milp, ARC, i, j);
}

static void vertex_binaries(struct milp *milp, int v) {
    binary(milp, VISIT, v, NONE);
    if (milp->may_start[v])
        binary(milp, FIRST, v, NONE);
    if (may_end(milp, v))
        binary(milp, LAST, v, NONE);
}

void put_model(struct milp *milp, unsigned tighten) {
    put_text(milp, "\\ ");
    put_text(milp, milp->problem->name.text);
    put_text(milp,
             "\n\\ x_i_j = 1 if the route goes from vertex i to j; it begins where first_i = 1\n"
             "Minimize\n");
    begin_row(milp, "cost", NONE, NONE);
    each_arc(milp, arc_cost);
    each_vertex(milp, vertex_cost);
    put_text(milp, "\nSubject To\n");
    each_vertex(milp, degrees);
    counts(milp);
    fixed_edges(milp);
    if (!milp->is_plain) {
        each_link(milp, link_definition);
        each_vertex(milp, ruled_out_arcs);
    }
    if (milp->model == PCBNB_MILP_ORDER)
        put_precedences(milp);
    else
        put_positions(milp);
    tightenings(milp, tighten);
    put_text(milp, "Bounds\n");
    put_position_bounds(milp);
    put_text(milp, "Binaries\n");
    each_arc(milp, arc_binary);
    each_vertex(milp, vertex_binaries);
    if (!milp->is_plain)
        each_link(milp, link_binary);
    put_text(milp, "\nEnd\n");
}

void write_milp(struct output *output, const struct plan *plan, pcbnb_milp_model model,
                unsigned tighten, struct limits *limits) {
    struct milp milp;
    if (milp_init(&milp, output, plan, model, limits))
        put_model(&milp, tighten);
    arena_release(&milp.arena);
}
