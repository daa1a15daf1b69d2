/* The sections of a TSPLIB file that give costs: the matrix, vertex weights and lists of edges. */
#include "io/tsplib/instance.h"

enum { THREE_DIGITS = 100 };

static bool fail_too_large(struct instance *instance) {
    const problem_t *problem = instance->problem;
    instance->scanner->token_line = instance->largest_line;
    return scan_fail(instance->scanner,
                     "a cost is too large: with %d vertices and %d decimals the limit is %s; write "
                     "inf for a missing arc",
                     problem->n, problem->decimals,
                     decimal(COST_RANGE / problem->n, problem->decimals).text);
}

static void multiply(cost_t *costs, int64_t count, cost_t factor) {
    for (int64_t i = 0; costs && i < count; i++)
        if (costs[i] != 0 && costs[i] != COST_INF)
            costs[i] *= factor;
}

/* Scales everything read so far to more decimals. */
static bool add_decimals(struct instance *instance, int decimals) {
    problem_t *problem = instance->problem;
    cost_t factor = power_of_ten(decimals - problem->decimals);
    problem->decimals = decimals;
    problem->distance_unit = problem->unit *= factor;
    if (instance->largest > COST_RANGE / problem->n / factor)
        return fail_too_large(instance);
    instance->largest *= factor;
    multiply(problem->matrix, cell(instance->rows_begun, problem->n, 0), factor);
    multiply(problem->weights, problem->n, factor);
    return true;
}

/* Programs write -1, -9, -99 and so on where they have no value. */
static void note_negative(struct instance *instance, cost_t cost) {
    cost_t unit = instance->problem->unit, power = 10;
    while (power * unit < unit - cost)
        power *= 10;
    bool is_code = cost == -unit || power * unit == unit - cost;
    instance->has_minus_one |= cost == -unit;
    instance->has_other_negative |= cost != -unit;
    instance->has_plain_negative |= !is_code;
    if (is_code && (!instance->code_line || (instance->code == -1 && cost != -unit))) {
        instance->code = cost / unit;
        instance->code_line = instance->scanner->line;
    }
}

bool store_cost(struct instance *instance, struct number number, cost_t *cost) {
    problem_t *problem = instance->problem;
    if (number.is_infinite) {
        *cost = COST_INF;
        return true;
    }
    if (number.exponent < -problem->decimals) {
        int places = number_places(number), kept = int_min(places, MAX_DECIMALS);
        if (places > kept && instance->rounded++ == 0)
            instance->rounded_line = instance->scanner->line;
        instance->coarse += places > kept && cost_abs(number_scaled(number, kept)) < THREE_DIGITS;
        if (kept > problem->decimals && !add_decimals(instance, kept))
            return false;
    }
    *cost = number_scaled(number, problem->decimals);
    if (*cost < 0)
        note_negative(instance, *cost);
    if (cost_abs(*cost) <= instance->largest)
        return true;
    instance->largest = cost_abs(*cost);
    instance->largest_line = instance->scanner->line;
    return instance->largest <= COST_RANGE / problem->n || fail_too_large(instance);
}

bool store_arc(struct instance *instance, struct number number, cost_t *cost) {
    const struct reading *reading = &instance->scanner->source.input.reading;
    number.is_infinite |=
        reading->missing == MISSING_NUMBER && number_to_double(number) == reading->missing_number;
    return store_cost(instance, number, cost);
}

/* Reads number `found` + 1 of a section that should have `expected`. */
static bool read_next(struct instance *instance, int64_t found, int64_t expected,
                      struct number *number) {
    struct scanner *scanner = instance->scanner;
    if (scan_at_number(scanner))
        return scan_number(scanner, number);
    struct name next = scan_word(scanner, "");
    scan_fail(scanner, "%s needs %lld numbers, but has %lld before \"%.40s\"; check DIMENSION",
              instance->keyword, (long long)expected, (long long)found,
              next.text[0] ? next.text : "the end");
    return false;
}

static bool expect_end(struct instance *instance, int64_t expected) {
    return !scan_at_number(instance->scanner) ||
           scan_fail(instance->scanner,
                     "%s has more than the %lld numbers that it needs; check "
                     "DIMENSION and the format",
                     instance->keyword, (long long)expected);
}

/* Files with an order may repeat the dimension where the diagonal would have a 0. */
static bool is_at_repeated_dimension(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    struct decimal n = decimal(instance->problem->n, 0);
    size_t length = strlen(n.text);
    return instance->has_start && !instance->omits_diagonal && scan_at_number(scanner) &&
           strncmp(scanner->at, n.text, length) == 0 && strchr(" \t\r\n;", scanner->at[length]);
}

static bool read_rows(struct instance *instance) {
    int n = instance->problem->n, triangles = !instance->omits_lower + !instance->omits_upper;
    int64_t found = 0,
            expected = cell(n, n - 1, 0) / 2 * triangles + (instance->omits_diagonal ? 0 : n);
    bool repeats_dimension = is_at_repeated_dimension(instance);
    if (repeats_dimension && !scan_number(instance->scanner, &(struct number){0}))
        return false;
    for (int i = 0; i < n; i++) {
        int from = instance->omits_lower ? i + instance->omits_diagonal : 0;
        int to = instance->omits_upper ? i + !instance->omits_diagonal : n;
        instance->rows_begun = i + 1;
        for (int j = from; j < to; j++) {
            struct number number;
            if (repeats_dimension && found + 1 == expected && !scan_at_number(instance->scanner))
                return scan_fail(instance->scanner,
                                 "%s lacks its last number, unless its first repeats DIMENSION "
                                 "by chance; in that case write 0 for that entry of the diagonal",
                                 instance->keyword);
            if (!read_next(instance, found++, expected, &number) ||
                (i != j && !store_arc(instance, number, &instance->problem->matrix[cell(i, n, j)])))
                return false;
        }
    }
    return expect_end(instance, expected);
}

static bool mirror_triangle(struct instance *instance) {
    cost_t *matrix = instance->problem->matrix;
    int n = instance->problem->n;
    for (int i = 0; i < n; i++) {
        if (!scan_may_go_on(instance->scanner))
            return false;
        int from = instance->omits_upper ? i : 0, to = instance->omits_upper ? n : i;
        for (int j = from; j < to; j++)
            matrix[cell(i, n, j)] = matrix[cell(j, n, i)];
    }
    return true;
}

bool read_matrix(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    if (instance->has_edge_weights)
        return scan_fail(scanner, "EDGE_DATA_SECTION has given the costs already");
    return problem_allocate_matrix(instance->problem, scanner->error) && read_rows(instance) &&
           (!(instance->omits_lower || instance->omits_upper) || mirror_triangle(instance));
}

bool read_weights(struct instance *instance) {
    problem_t *problem = instance->problem;
    bool has_weight = false;
    if (!ALLOCATE(&problem->arena, problem->weights, problem->n))
        return fail_memory(instance->scanner->error);
    for (int v = 0; v < problem->n; v++) {
        struct number number;
        if (!read_next(instance, v, problem->n, &number) ||
            !store_cost(instance, number, &problem->weights[v]))
            return false;
        if (number.is_infinite)
            return scan_fail(instance->scanner, "the weight of vertex %d is not finite", v + 1);
        has_weight |= problem->weights[v] != 0;
    }
    if (!has_weight) {
        arena_free(&problem->arena, problem->weights);
        problem->weights = NULL;
    }
    return expect_end(instance, problem->n);
}

/* In an SOP or beside clusters, -1 gives the order. */
static bool check_negative(struct instance *instance) {
    long long code = instance->code;
    if (!instance->code_line || instance->has_plain_negative || instance->problem->weights ||
        (code == -1 && (instance->is_sop || instance->has_sets)) ||
        instance->scanner->source.input.reading.missing != MISSING_UNSAID)
        return true;
    instance->scanner->token_line = instance->code_line;
    return scan_fail(
        instance->scanner,
        "%lld looks like a code, and there is no ordinary negative cost; give "
        "--missing %lld if it stands for a missing arc, or --missing none if it is a cost",
        code, code);
}

/* Rounding must leave three digits of most costs, and of the differences between them. */
static bool check_decimals(struct instance *instance) {
    const problem_t *problem = instance->problem;
    const struct input *input = &instance->scanner->source.input;
    cost_t least = COST_INF, most = -COST_INF;
    for (int u = 0; u < problem->n && problem->matrix && most - least < THREE_DIGITS; u++) {
        for (int v = 0; v < problem->n; v++) {
            if (u != v && problem_arc(problem, u, v) != COST_INF) {
                least = cost_min(least, problem_arc(problem, u, v));
                most = cost_max(most, problem_arc(problem, u, v));
            }
        }
    }
    instance->scanner->token_line = instance->rounded_line;
    if (instance->rounded >= problem->n && problem->n > 2 &&
        (2 * instance->coarse > instance->rounded ||
         (problem->matrix && most - least < THREE_DIGITS)))
        return scan_doubt(instance->scanner,
                          "rounding to %d decimals wipes out the differences between these costs; "
                          "write them in smaller units",
                          MAX_DECIMALS);
    notify(input->notices, "%s:%d: costs are rounded to %d decimals", input->name,
           instance->rounded_line, MAX_DECIMALS);
    return true;
}

bool finish_costs(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    if (problem->metric && !finish_metric(instance))
        return false;
    if (!problem->metric && !problem->matrix)
        return scan_fail(scanner, "there is no %s",
                         instance->is_explicit ? "EDGE_WEIGHT_SECTION" : "EDGE_WEIGHT_TYPE");
    /* In the normal form an arc carries the weight of its head too. */
    if (instance->largest > COST_RANGE / problem->n / (problem->weights ? 2 : 1))
        return fail_too_large(instance);
    if (instance->has_other_negative || instance->has_minus_one)
        problem->least_step = (instance->has_other_negative ? -instance->largest : -problem->unit) *
                              (problem->weights ? 2 : 1);
    if (!problem->metric && problem->scale != 1)
        notify(scanner->source.input.notices,
               "%s:%d: the matrix is solved exactly and in its own units, so SCALE is not needed",
               scanner->source.input.name, instance->scale_line);
    return check_negative(instance) && (!instance->rounded || check_decimals(instance));
}

static word_t *edges_from(const struct instance *instance, int vertex) {
    return instance->edges + cell(vertex, bits_words(instance->problem->n), 0);
}

static bool has_more_in_line(struct scanner *scanner) {
    char next = scan_peek_in_line(scanner);
    return next && next != '\n' && strncmp(scanner->at, "-1", 2) != 0;
}

/* As in LKH, the edges of a list have weights if its first line has three numbers. */
static bool has_three_numbers(const char *line) {
    int count = 0;
    for (; !strchr("\r\n#", *(line += strspn(line, " \t,;"))); count++)
        line += strcspn(line, " \t,;\r\n");
    return count == 3;
}

static bool begin_weights(struct instance *instance) {
    problem_t *problem = instance->problem;
    if (problem->matrix)
        return scan_fail(instance->scanner, "the edges have weights, but there is a matrix too");
    instance->has_edge_weights = true;
    instance->rows_begun = problem->n;
    return problem_allocate_matrix(problem, instance->scanner->error);
}

static bool read_weight(struct instance *instance, int from, int to) {
    struct scanner *scanner = instance->scanner;
    struct number weight = {.digits = 1};
    if (!instance->is_hamiltonian && bits_has(edges_from(instance, from), to))
        return scan_fail(scanner, "the edge from %d to %d is listed twice", from + 1, to + 1);
    if (!instance->is_hamiltonian && !scan_number(scanner, &weight))
        return false;
    return from == to ||
           store_arc(instance, weight,
                     &instance->problem->matrix[cell(from, instance->problem->n, to)]);
}

bool read_edges(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    bool are_lists = instance->has_adjacency_lists;
    if (!ALLOCATE(&problem->arena, instance->edges, cell(problem->n, bits_words(problem->n), 0)))
        return fail_memory(scanner->error);
    scan_peek(scanner);
    if ((instance->is_hamiltonian || (!are_lists && has_three_numbers(scanner->at))) &&
        !begin_weights(instance))
        return false;
    for (int from, to; scan_at_number(scanner);) {
        if (!read_index(scanner, "vertex", problem->n, true, &from))
            return false;
        if (from == NONE)
            break;
        do {
            if (!read_index(scanner, "vertex", problem->n, are_lists, &to) ||
                (to != NONE && instance->has_edge_weights && !read_weight(instance, from, to)))
                return false;
            if (to != NONE)
                bits_add(edges_from(instance, from), to);
        } while (are_lists && to != NONE);
        if (!are_lists && has_more_in_line(scanner))
            return scan_fail(scanner, "the line has more than one edge; for lists of neighbours, "
                                      "put EDGE_DATA_FORMAT: ADJ_LIST above");
    }
    return true;
}

/* Distances from coordinates become a matrix, since only that can lack arcs. */
bool finish_edges(struct instance *instance) {
    problem_t *problem = instance->problem;
    if (problem->metric && !problem_allocate_matrix(problem, instance->scanner->error))
        return false;
    for (int u = 0; u < problem->n; u++) {
        if (!scan_may_go_on(instance->scanner))
            return false;
        for (int v = 0; v < problem->n; v++) {
            bool is_listed = bits_has(edges_from(instance, u), v),
                 is_reverse = !instance->is_directed && bits_has(edges_from(instance, v), u);
            problem->matrix[cell(u, problem->n, v)] = u == v                      ? 0
                                                      : !is_listed && !is_reverse ? COST_INF
                                                      : !is_listed && instance->has_edge_weights
                                                          ? problem_arc(problem, v, u)
                                                          : problem_arc(problem, u, v);
        }
    }
    problem->metric = NULL;
    arena_free(&problem->arena, instance->edges);
    return true;
}
