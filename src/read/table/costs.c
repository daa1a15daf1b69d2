/* Fills the matrix from cells, and warns of numbers that may stand for no cost at all. */
#include "read/table/costs.h"

#include "model/plan.h"

static bool may_go_on(const struct table *table) {
    struct limits *limits = table->scanner->source.input.limits;
    return !limits_reached(limits) || fail_unfinished(table->scanner->error, limits);
}

bool costs_begin(struct costs *costs, struct table *table) {
    problem_t *problem = table->problem;
    *costs = (struct costs){
        .table = table,
        .instance = {.scanner = table->scanner, .problem = problem, .rows_begun = problem->n}};
    arena_free(&problem->arena, table->file);
    table->text = table->file = NULL;
    if (!problem_allocate_matrix(problem, table->scanner->error))
        return false;
    for (int from = 0; from < problem->n; from++) {
        if (!may_go_on(table))
            return false;
        for (int to = 0; to < problem->n; to++)
            problem->matrix[cell(from, problem->n, to)] = from == to ? 0 : COST_INF;
    }
    return true;
}

bool costs_read(struct costs *costs, int from, int to, int column, const char *text) {
    const problem_t *problem = costs->table->problem;
    struct triangle *triangle = from > to ? &costs->lower : &costs->upper;
    cost_t *cost = &problem->matrix[cell(from, problem->n, to)];
    struct quantity quantity;
    enum content content = parse_quantity(text, &quantity);
    if (content == WORDS)
        return table_fail(costs->table, column,
                          "the cost \"%.40s\" is not a number; leave it empty for a missing arc",
                          text);
    if ((content == NUMBER && !check_unit(costs->table, column, text, &quantity)) ||
        !store_cost(&costs->instance, quantity.number, cost))
        return false;
    triangle->given += content != BLANK;
    if (*cost == 0 && triangle->zeros++ == 0)
        triangle->first_zero = table_cite(costs->table, column, text);
    if (*cost == -problem->unit && !costs->first_minus_one.line)
        costs->first_minus_one = table_cite(costs->table, column, text);
    return true;
}

bool costs_mirror(struct costs *costs) {
    const problem_t *problem = costs->table->problem;
    for (int from = 0; from < problem->n; from++) {
        if (!may_go_on(costs->table))
            return false;
        for (int to = 0; to < from; to++) {
            cost_t *there = &problem->matrix[cell(from, problem->n, to)],
                   *back = &problem->matrix[cell(to, problem->n, from)];
            *there = *back = cost_min(*there, *back);
        }
    }
    return true;
}

static void warn_of_zeros(struct costs *costs, const struct triangle *triangle,
                          const struct triangle *other) {
    int64_t pairs = cell(costs->table->problem->n, costs->table->problem->n - 1, 0) / 2;
    if (triangle->zeros == pairs && other->zeros < other->given)
        table_warn(
            costs->table, table_enter_cited(costs->table, &triangle->first_zero),
            "all costs %s the diagonal are zero, so those arcs are free; for symmetric costs "
            "leave them empty",
            triangle == &costs->lower ? "below" : "above");
}

static void remark_on_costs(struct table *table) {
    const problem_t *problem = table->problem;
    const char *unit = table->spellings.unit;
    int64_t missing = 0;
    for (int64_t i = 0; i < cell(problem->n, problem->n, 0); i++)
        missing += problem->matrix[i] == COST_INF;
    if (missing > 0)
        table_remark(table, "%lld missing arc%s", (long long)missing, missing == 1 ? "" : "s");
    if (*unit)
        table_remark(table, "costs in %s", is_duration(unit) ? "seconds" : unit);
}

bool costs_finish(struct costs *costs) {
    struct table *table = costs->table;
    struct instance *instance = &costs->instance;
    if (!check_decimal_marks(table, true))
        return false;
    remark_on_costs(table);
    warn_of_zeros(costs, &costs->lower, &costs->upper);
    warn_of_zeros(costs, &costs->upper, &costs->lower);
    if (costs->first_minus_one.line && !instance->has_other_negative && !instance->is_sop)
        table_warn(table, table_enter_cited(table, &costs->first_minus_one),
                   "-1 is the only negative cost, and counts as a cost; for a missing arc leave "
                   "the cell empty");
    return finish_costs(instance) && finish_clusters(instance);
}
