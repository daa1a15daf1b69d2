/* A table with a row for each arc: from, to and cost. */
#include "io/table/columns.h"

enum { ROWS_BETWEEN_POLLS = 256 };

struct arcs {
    const struct columns *columns;
    struct table *table;
    problem_t *problem;
    int (*ends)[2]; /* by row */
    word_t *listed; /* a bit for each arc that a row has given */
    bool has_both_directions;
};

static bool enter_row(const struct arcs *arcs, int index) {
    if (index % ROWS_BETWEEN_POLLS == 0 && !scan_may_go_on(arcs->table->scanner))
        return false;
    return check_row_width(arcs->columns, &arcs->columns->rows[index]);
}

/* Vertices are numbered as they first appear. */
static bool read_end(struct arcs *arcs, const struct row *row, enum role role, int *vertex) {
    const struct lexicon *names = &arcs->problem->names;
    int column = arcs->columns->of[role];
    const char *name = row_cell(row, column);
    if (!*name || strlen(name) >= NAME_SIZE)
        return table_fail(arcs->table, column,
                          *name ? "the %s has more than 255 bytes; shorten it"
                                : "the %s is missing; fill it in, or delete the row",
                          role_noun(role));
    if (!table_find_name(arcs->table, column, names, name, vertex))
        return false;
    if (*vertex >= 0)
        return true;
    return (*vertex = names->count) < PCBNB_MAX_VERTICES
               ? table_add_name(arcs->table, name)
               : table_fail(arcs->table, column, "there are more than %d vertices", *vertex);
}

static bool fail_two_costs(const struct arcs *arcs, int index) {
    const struct columns *columns = arcs->columns;
    const int *ends = arcs->ends[index];
    char *const *names = arcs->problem->names.words;
    int first = 0, column = columns->of[COST];
    while (arcs->ends[first][0] != ends[0] || arcs->ends[first][1] != ends[1])
        first++;
    return table_fail(arcs->table, column,
                      "the arc from \"%.60s\" to \"%.60s\" costs \"%.40s\" here, but \"%.40s\" in "
                      "line %d; delete one of the rows",
                      names[ends[0]], names[ends[1]], row_cell(&columns->rows[index], column),
                      row_cell(&columns->rows[first], column), columns->rows[first].line);
}

static bool read_arc(struct arcs *arcs, int index) {
    const problem_t *problem = arcs->problem;
    int from = arcs->ends[index][0], to = arcs->ends[index][1], column = arcs->columns->of[COST],
        words = bits_words(problem->n);
    if (from == to)
        return true;
    cost_t earlier = problem_arc(problem, from, to), earlier_unit = problem->unit;
    word_t *listed = arcs->listed + cell(from, words, 0);
    if (!costs_read(arcs->table, from, to, column, row_cell(&arcs->columns->rows[index], column)))
        return false;
    /* A cost that needs more decimals than all before it differs from them. */
    if (bits_has(listed, to) &&
        (problem_arc(problem, from, to) != earlier || problem->unit != earlier_unit))
        return fail_two_costs(arcs, index);
    bits_add(listed, to);
    arcs->has_both_directions |= bits_has(arcs->listed + cell(to, words, 0), from);
    return true;
}

static bool read_vertices(struct arcs *arcs) {
    const struct columns *columns = arcs->columns;
    struct error *error = arcs->table->scanner->error;
    if (!ALLOCATE(&arcs->table->scratch, arcs->ends, columns->row_count))
        return fail_memory(error);
    for (int i = 0; i < columns->row_count; i++)
        if (!enter_row(arcs, i) || !read_end(arcs, &columns->rows[i], FROM, &arcs->ends[i][0]) ||
            !read_end(arcs, &columns->rows[i], TO, &arcs->ends[i][1]))
            return false;
    int n = arcs->problem->names.count;
    return problem_set_size(arcs->problem, n, error) &&
           (ALLOCATE(&arcs->table->scratch, arcs->listed, cell(n, bits_words(n), 0)) ||
            fail_memory(error));
}

/* A misspelt name makes a vertex with one arc. A tree has such vertices too, but fewer rows. */
static bool check_lone_vertex(const struct arcs *arcs) {
    const struct columns *columns = arcs->columns;
    int *rows_of;
    if (!ALLOCATE(&arcs->table->scratch, rows_of, arcs->problem->n))
        return fail_memory(arcs->table->scanner->error);
    for (int i = 0; i < 2 * columns->row_count; i++)
        rows_of[arcs->ends[i / 2][i % 2]]++;
    for (int i = 0; i < 2 * columns->row_count && columns->row_count >= arcs->problem->n; i++) {
        int vertex = arcs->ends[i / 2][i % 2];
        if (rows_of[vertex] == 1) {
            table_enter(arcs->table, &columns->rows[i / 2]);
            return table_doubt(arcs->table, columns->of[i % 2 ? TO : FROM],
                               "\"%.60s\" stands in no other row; check its spelling",
                               arcs->problem->names.words[vertex]);
        }
    }
    return true;
}

/* Road networks mark one-way streets in a column, or give the way back a cost of its own. */
static bool check_directions(const struct columns *columns) {
    for (int c = 0; c < columns->count && columns->heading; c++) {
        const char *heading = columns->survey[c].heading;
        table_enter(columns->table, columns->heading);
        if (c != columns->of[COST] &&
            (is_one_of(heading, " oneway one_way one-way directed reverse_cost ") ||
             text_same(heading, "one way")))
            return table_doubt(columns->table, c,
                               "\"%s\" is not read; give each direction that exists a row of its "
                               "own, and delete this column",
                               heading);
    }
    return true;
}

bool read_arcs(const struct columns *columns) {
    struct table *table = columns->table;
    struct arcs arcs = {.columns = columns, .table = table, .problem = table->problem};
    if (columns->row_count < 1 || columns->row_count > MOST_ARCS)
        return scan_fail(table->scanner, "there must be from 1 to %d arcs below the heading",
                         MOST_ARCS);
    if (!check_directions(columns) || !read_vertices(&arcs) || !check_lone_vertex(&arcs) ||
        !costs_begin(table))
        return false;
    for (int i = 0; i < columns->row_count; i++)
        if (!enter_row(&arcs, i) || !read_arc(&arcs, i))
            return false;
    table_remark(table, "%d arc%s between %d vertices, from %s to %s, at the cost in %s",
                 columns->row_count, columns->row_count == 1 ? "" : "s", table->problem->n,
                 column_in_words(columns, columns->of[FROM]).text,
                 column_in_words(columns, columns->of[TO]).text,
                 column_in_words(columns, columns->of[COST]).text);
    if (columns->rival[COST] != NONE)
        remark_on_rival(columns, COST);
    if (!arcs.has_both_directions) {
        table_remark(table, "no pair has both directions, so each counts both ways");
        if (!costs_mirror(table, COST_INF))
            return false;
    }
    table_remark_titles(table, top_row(columns));
    return costs_finish(table);
}
