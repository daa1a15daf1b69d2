/* The stops of a route as a table, in the dialect of the table that it came from. */
#include "base/text.h"
#include "read/number.h"
#include "write/write.h"

#include <string.h>

struct stops {
    struct output *output;
    const problem_t *problem;
    char separator;
};

/* A spreadsheet would run such a cell as a formula. An apostrophe keeps it text. */
static bool looks_like_formula(const char *text) {
    struct number number;
    return *text && strchr("=+-@", *text) && (!number_parse(text, &number) || number.is_infinite);
}

/* Quotes also guard against a reader that splits at another separator than ours. */
static void put_cell(const struct stops *stops, const char *text) {
    struct number number;
    bool is_quoted =
        number_parse(text, &number) ? strchr(text, stops->separator) : strpbrk(text, "\",;\t");
    put(stops->output, "%c%s%s", stops->separator, is_quoted ? "\"" : "",
        looks_like_formula(text) ? "'" : "");
    for (; *text; text++)
        put(stops->output, *text == '"' ? "%c\"" : "%c", *text);
    put(stops->output, "%s", is_quoted ? "\"" : "");
}

static void put_number(const struct stops *stops, struct decimal number) {
    char *point = strchr(number.text, '.');
    if (point && stops->problem->records.has_decimal_comma)
        *point = ',';
    put_cell(stops, number.text);
}

/* What a file that is no table of places says of a vertex, or the headings for NONE. */
static void put_facts(const struct stops *stops, int vertex) {
    const problem_t *problem = stops->problem;
    const struct clustering *clusters = &problem->clusters;
    put_cell(stops, vertex != NONE             ? vertex_name(problem, vertex).text
                    : problem->names.count > 0 ? "name"
                                               : "vertex");
    for (int axis = 0; axis < 2 && problem->points; axis++) {
        if (vertex == NONE)
            put_cell(stops, axis ? "y" : "x");
        else
            put_number(stops,
                       decimal_rounded(axis ? problem->points[vertex].y : problem->points[vertex].x,
                                       MAX_DECIMALS));
    }
    if (clusters->is_given)
        put_cell(stops, vertex == NONE ? "cluster"
                        : clusters->of[vertex] == NONE
                            ? ""
                            : cluster_name(clusters, clusters->of[vertex]).text);
}

static void put_own_columns(const struct stops *stops, int vertex) {
    const struct records *records = &stops->problem->records;
    if (!records->cells)
        put_facts(stops, vertex);
    for (int column = 0; records->cells && column < records->columns; column++)
        put_cell(stops, records->cells[cell(vertex + 1, records->columns, column)]);
}

void write_csv(struct output *output, const problem_t *problem, const result_t *result) {
    const struct records *records = &problem->records;
    struct stops stops = {output, problem, records->separator};
    if (!stops.separator || stops.separator == ' ')
        stops.separator = ',';
    put(output, "%sstop", records->needs_mark ? "\xEF\xBB\xBF" : "");
    put_own_columns(&stops, NONE);
    put(output, "%cleg%ctotal\n", stops.separator, stops.separator);
    cost_t total = 0;
    for (int i = 0; i < result->length + (problem->is_closed && result->length > 1); i++) {
        int vertex = result->route[i % result->length];
        cost_t leg = (i > 0 ? problem_arc(problem, result->route[i - 1], vertex) : 0) +
                     (i < result->length ? problem_weight(problem, vertex) : 0);
        total += leg;
        put(output, "%d", i + 1);
        put_own_columns(&stops, vertex);
        put_number(&stops, decimal(leg, problem->decimals));
        put_number(&stops, decimal(total, problem->decimals));
        put(output, "\n");
    }
}
