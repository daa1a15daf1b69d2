/* The stops of a route as a table, in the dialect of the table that it came from. */
#include "io/quantity.h"
#include "io/write.h"

#define BLANKS " \t\r\n"

struct stops {
    struct output *output;
    const problem_t *problem;
    char separator;
};

/* A spreadsheet would run such a cell as a formula. An apostrophe keeps it text. */
static bool looks_like_formula(const char *text) {
    struct number number;
    text += strspn(text, BLANKS);
    return *text && strchr("=+-@", *text) && (!parse_number(text, &number) || number.is_infinite);
}

/* Quotes also guard against a reader that splits at another separator than ours, or trims cells. */
static bool needs_quotes(const struct stops *stops, const char *text) {
    struct number number;
    if (strchr(text, stops->separator))
        return true;
    return *text && !number_parse(text, &number) &&
           (strpbrk(text, "\",;\t\r\n") || *text == ' ' || text[strlen(text) - 1] == ' ');
}

/* Writes the next character, and steps over it. A control code could steer a terminal, and becomes
 * a question mark. */
static void put_character(const struct stops *stops, const char **text) {
    const char *start = *text;
    char raw[8] = "", clean[8];
    if (strchr(BLANKS, *start) || (*start > '"' && *start < 0x7F)) {
        put_bytes(stops->output, (*text)++, 1);
        return;
    }
    text_next(text);
    COPY(raw, start, *text - start);
    text_clean(clean, sizeof clean, raw);
    put(stops->output, *start == '"' ? "\"%s" : "%s", clean);
}

static void put_cell(const struct stops *stops, const char *text) {
    const char *quote = needs_quotes(stops, text) ? "\"" : "";
    put(stops->output, "%c%s%s", stops->separator, quote, looks_like_formula(text) ? "'" : "");
    while (*text)
        put_character(stops, &text);
    put(stops->output, "%s", quote);
}

/* A spreadsheet that separates cells by semicolons does so because it has decimal commas. */
static void put_number(const struct stops *stops, struct decimal number) {
    const struct records *records = &stops->problem->records;
    char *point = strchr(number.text, '.');
    if (point && !records->has_decimal_point &&
        (records->has_decimal_comma || stops->separator == ';'))
        *point = ',';
    put_cell(stops, number.text);
}

/* What a file that is no table of places says of a vertex, or the headings for NONE. */
static void put_facts(const struct stops *stops, int vertex) {
    const problem_t *problem = stops->problem;
    const struct clustering *clusters = &problem->clusters;
    if (vertex == NONE)
        put_cell(stops, problem->names.count > 0 ? "name" : "vertex");
    else
        put_cell(stops, vertex_in_file(problem, vertex).text);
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
                            : cluster_in_file(problem, clusters->of[vertex]).text);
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
    if (!stops.separator)
        stops.separator = ',';
    /* A spreadsheet that wrote a byte-order mark needs one to read UTF-8. */
    output_encode(output, problem->encoding.has_mark ? &(struct charset){.has_mark = true}
                                                     : &problem->encoding);
    if (records->names_separator)
        put(output, "sep=%c\n", stops.separator);
    put(output, "stop");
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
