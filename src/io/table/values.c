/* The numbers of a table: checks that they are spelt in one way, and makes a matrix of costs. */
#include "io/table/table.h"

/* A comma as in 1,200 parts thousands unless some cell has a decimal comma. That stands only if
 * check_decimal_marks then finds a decimal point. */
enum content read_quantity(struct table *table, const char *text, struct quantity *quantity) {
    enum content content = parse_quantity(text, quantity);
    struct number other;
    if (!quantity->number.is_doubtful)
        return content;
    for (int i = 0; i < table->row_count && table->spellings.commas == COMMAS_UNSEEN; i++) {
        char *cell = table->rows[i].cells;
        for (int c = 0; c < table->rows[i].used; c++, cell = next_cell(cell))
            if (number_take(cell + strcspn(cell, DIGITS), true, &other) && other.mark == ',' &&
                !other.is_doubtful)
                table->spellings.commas = COMMAS_OF_DECIMALS;
    }
    if (table->spellings.commas != COMMAS_OF_DECIMALS) {
        table->spellings.commas = COMMAS_OF_THOUSANDS;
        quantity->number.exponent += 3;
    }
    return content;
}

/* Whether the text's first dot stands as in 1.200, where it could part thousands. */
static bool could_part_thousands(const char *text) {
    text += strcspn(text, DIGITS ".");
    size_t before = strspn(text, DIGITS);
    if (before < 1 || before > 3 || *text == '0' || text[before] != '.')
        return false;
    const char *after = text + before + 1;
    return strspn(after, DIGITS) == 3 && !strpbrk(after + 3, DIGITS);
}

void note_spelling(struct table *table, int column, const char *text, struct number number) {
    struct spellings *seen = &table->spellings;
    struct citation *first = NULL;
    if (number.mark == ',')
        first = number.is_doubtful ? &seen->doubtful_comma : &seen->comma;
    else if (number.mark == '.' && !seen->point.line)
        first = could_part_thousands(text) ? &seen->doubtful_point : &seen->point;
    else if (!number.mark && number.digits != 0 && cost_abs(number.digits) < 1000)
        first = &seen->whole;
    if (first && !first->line)
        *first = (struct citation){text, table->scanner->line, column};
}

/* But for letter case and a plural, as in "1 min" and "5 mins". Metres are not milliseconds. */
static bool is_same_unit(const char *a, const char *b) {
    size_t same = 0;
    while (a[same] && to_upper(a[same]) == to_upper(b[same]))
        same++;
    const char *more = a[same] ? a + same : b + same;
    return !*more || (same > 1 && !(a[same] && b[same]) && text_same(more, "s"));
}

bool check_unit(struct table *table, int column, const char *text,
                const struct quantity *quantity) {
    struct spellings *seen = &table->spellings;
    note_spelling(table, column, text, quantity->number);
    /* Zero is the same in every unit. */
    if (quantity->number.digits == 0)
        return true;
    if (!seen->first.line) {
        seen->first = (struct citation){text, table->scanner->line, column};
        COPY(seen->unit, quantity->unit, strlen(quantity->unit));
        if (strcmp(seen->unit, WITHOUT_SECONDS) == 0)
            return table_doubt(table, column,
                               "\"%.40s\" would be hours and minutes, but could be minutes and "
                               "seconds; write h:mm:ss",
                               text);
    }
    return is_same_unit(seen->unit, quantity->unit) ||
           table_fail(
               table, column,
               "\"%.40s\" does not have the unit of \"%.40s\" in line %d; use one unit throughout",
               text, seen->first.text, seen->first.line);
}

/* Enters the cell's row, and returns its column. */
static int enter_cited(struct table *table, const struct citation *cited) {
    table->scanner->line = table->scanner->token_line = cited->line;
    return cited->column;
}

bool check_decimal_marks(struct table *table, bool are_costs) {
    const struct spellings *seen = &table->spellings;
    const struct citation *point = seen->point.line ? &seen->point : &seen->doubtful_point,
                          *comma = seen->comma.line ? &seen->comma : &seen->doubtful_comma;
    if (seen->commas == COMMAS_OF_THOUSANDS && seen->point.line && !seen->comma.line)
        return true;
    if (point->line && comma->line)
        return table_fail(table, enter_cited(table, comma),
                          "\"%.40s\" and \"%.40s\" in line %d disagree on the decimal mark; use "
                          "a point or a comma throughout, and no thousands separator",
                          comma->text, point->text, point->line);
    if (comma->line && (!seen->comma.line || seen->commas == COMMAS_OF_THOUSANDS))
        return table_fail(table, enter_cited(table, comma),
                          "the comma in \"%.40s\" is ambiguous; use a decimal point, and no "
                          "thousands separator",
                          comma->text);
    /* Where no dot is surely a decimal point: beside whole numbers, as in 850 and 1.200, a wrong
     * guess changes the route; otherwise it changes only the scale. Where dots part thousands,
     * spreadsheets separate cells by semicolons or tabs. Coordinates often have three decimals, so
     * it takes more to refuse them. */
    bool is_mixed = seen->whole.line > 0 && (are_costs || table->separator == '\t');
    return !point->line || seen->point.line || !(is_mixed || table->separator == ';') ||
           table_doubt(table, enter_cited(table, point),
                       "the dot in \"%.40s\" could part thousands; if it does, remove such dots",
                       point->text);
}

bool costs_begin(struct table *table) {
    problem_t *problem = table->problem;
    table->instance =
        (struct instance){.scanner = table->scanner, .problem = problem, .rows_begun = problem->n};
    arena_free(&problem->arena, table->file);
    table->text = table->file = NULL;
    if (!problem_allocate_matrix(problem, table->scanner->error))
        return false;
    for (int from = 0; from < problem->n; from++) {
        if (!scan_may_go_on(table->scanner))
            return false;
        for (int to = 0; to < problem->n; to++)
            problem->matrix[cell(from, problem->n, to)] = from == to ? 0 : COST_INF;
    }
    return true;
}

bool costs_read(struct table *table, int from, int to, int column, const char *text) {
    const problem_t *problem = table->problem;
    struct triangle *triangle = from > to ? &table->lower : &table->upper;
    cost_t *cost = &problem->matrix[cell(from, problem->n, to)];
    struct quantity quantity;
    enum content content = read_quantity(table, text, &quantity);
    if (content == WORDS)
        return table_fail(table, column,
                          "the cost \"%.40s\" is not a number; leave it empty for a missing arc",
                          text);
    if (!store_arc(&table->instance, quantity.number, cost) ||
        (*cost != COST_INF && !check_unit(table, column, text, &quantity)))
        return false;
    triangle->given += content != BLANK;
    triangle->zeros += *cost == 0;
    return true;
}

bool costs_mirror(struct table *table, cost_t absent) {
    const problem_t *problem = table->problem;
    for (int from = 0; from < problem->n; from++) {
        if (!scan_may_go_on(table->scanner))
            return false;
        for (int to = 0; to < from; to++) {
            cost_t *there = &problem->matrix[cell(from, problem->n, to)],
                   *back = &problem->matrix[cell(to, problem->n, from)];
            *there = *back = *there == absent ? *back : *there;
        }
    }
    return true;
}

/* Free arcs, as between jobs that need no change of tools, chain: two in a row make a third. */
static bool do_zeros_chain(const problem_t *problem) {
    for (int a = 0; a < problem->n; a++) {
        int b = 0;
        while (b < problem->n && (b == a || problem_arc(problem, a, b) != 0))
            b++;
        for (int c = 0; c < problem->n && b < problem->n; c++)
            if (problem_arc(problem, b, c) == 0 && problem_arc(problem, a, c) != 0)
                return false;
    }
    return true;
}

/* Zeros also fill the unused half of a matrix, and the gaps of a graph's adjacency matrix. */
static bool settle_zeros(struct table *table) {
    int64_t pairs = cell(table->problem->n, table->problem->n - 1, 0) / 2;
    if (table->instance.is_sop || table->scanner->source.input.reading.missing == MISSING_NONE)
        return true;
    if ((table->lower.zeros == pairs) != (table->upper.zeros == pairs)) {
        table_remark(table,
                     "symmetric, since one triangle is all zeros (--missing none keeps them)");
        return costs_mirror(table, 0);
    }
    table_enter(table, table->rows);
    return 2 * (table->lower.zeros + table->upper.zeros) < pairs || table->problem->n < 4 ||
           table->scanner->source.input.reading.missing == MISSING_NUMBER ||
           do_zeros_chain(table->problem) ||
           scan_fail(table->scanner,
                     "a quarter or more of the costs are 0; give --missing 0 if that "
                     "stands for a missing arc, or --missing none if it is a cost");
}

bool costs_finish(struct table *table) {
    const problem_t *problem = table->problem;
    const char *unit = table->spellings.unit;
    int64_t missing = 0;
    if (!check_decimal_marks(table, true) || !settle_zeros(table))
        return false;
    for (int64_t i = 0; i < cell(problem->n, problem->n, 0); i++)
        missing += problem->matrix[i] == COST_INF;
    if (missing > 0)
        table_remark(table, "%lld missing arc%s", (long long)missing, missing == 1 ? "" : "s");
    if (*unit)
        table_remark(table, "costs in %s", is_duration(unit) ? "seconds" : unit);
    return finish_costs(&table->instance) && finish_clusters(&table->instance);
}
