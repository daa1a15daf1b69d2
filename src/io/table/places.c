/* A table with a row for each place: its clusters, order and names, and its cells for output. */
#include "io/table/columns.h"

/* A place with no cluster is one of its own, after the others, and gives it its name. */
static bool number_clusters(const struct columns *columns, struct lexicon *names, int *cluster_of) {
    struct table *table = columns->table;
    for (int i = 0, n = columns->row_count; i < 2 * n; i++) {
        const char *name = place_cell(columns, i % n, CLUSTER);
        int *cluster = &cluster_of[i % n];
        if (is_empty(name) != (i >= n))
            continue;
        *cluster = NOT_FOUND;
        table_enter(table, &columns->rows[i % n]);
        if (i < n && strcmp(name, "-1") == 0 && lexicon_find(names, name) < 0 &&
            !table_doubt(table, columns->of[CLUSTER],
                         "-1 would be one cluster, but often stands for none; for that leave the "
                         "cell empty"))
            return false;
        if (i < n && !table_find_name(table, columns->of[CLUSTER], names, name, cluster))
            return false;
        if (*cluster < 0 && !lexicon_add(names, &table->scratch,
                                         i < n ? name : vertex_name(table->problem, i - n).text))
            return false;
        *cluster = *cluster < 0 ? names->count - 1 : *cluster;
    }
    return true;
}

static bool adopt_clusters(const struct columns *columns, struct lexicon *names) {
    struct table *table = columns->table;
    problem_t *problem = table->problem;
    int column = columns->of[CLUSTER], *cluster_of;
    struct clustering clusters;
    if (!ALLOCATE(&table->scratch, cluster_of, problem->n) ||
        !number_clusters(columns, names, cluster_of) ||
        !clustering_init(&clusters, problem, names->count) ||
        !ALLOCATE(&problem->arena, clusters.names, clusters.count))
        return fail_memory(table->scanner->error);
    COPY(clusters.of, cluster_of, problem->n);
    for (int c = 0; c < names->count; c++)
        text_clean(clusters.names[c].text, NAME_SIZE, names->words[c]);
    problem_adopt_clusters(problem, &clusters);
    table_remark(
        table,
        "visits %d of %d places, one of each cluster in %s (--columns cluster= turns that off)",
        clusters.count, problem->n, column_in_words(columns, column).text);
    /* Many tables have a column headed "group", which seldom asks to leave places out. */
    if (clusters.count == problem->n || is_chosen(&columns->choices[CLUSTER]) ||
        columns->survey[column].words.rank[CLUSTER] == 1)
        return true;
    table_enter(table, columns->heading);
    return table_fail(table, column,
                      "%s may or may not be the clusters; give --columns cluster=%s to visit one "
                      "place of each, or --columns cluster= to visit all places",
                      column_in_words(columns, column).text,
                      column_as_choice(columns, column).text);
}

static int find_predecessor(const problem_t *problem, const struct lexicon *clusters,
                            const char *name) {
    return clusters->count > 0 ? lexicon_find(clusters, name) : find_vertex(problem, name);
}

/* The whole cell may be one name. */
static bool read_predecessors(const struct columns *columns, const struct lexicon *clusters,
                              int vertex) {
    struct table *table = columns->table;
    problem_t *problem = table->problem;
    const char *list = place_cell(columns, vertex, AFTER),
               *stops = find_predecessor(problem, clusters, list) >= 0 ? "" : ",;";
    int column = columns->of[AFTER];
    table_enter(table, &columns->rows[vertex]);
    for (struct name item; *(list += strspn(list, ",; \r\n"));) {
        const char *whole = list;
        list = *stops ? take_item(list, stops, &item) : "";
        const char *name = *stops ? item.text : whole;
        int before = find_predecessor(problem, clusters, name);
        if (is_empty(name) && before == NOT_FOUND)
            continue;
        if (is_empty(name))
            return table_fail(table, column,
                              "\"%s\" is both a name and an empty cell; rename that place", name);
        if (before < 0 && clusters->count > 0)
            return table_fail(table, column, "there is %s cluster named \"%s\"",
                              before == AMBIGUOUS ? "more than one" : "no", name);
        if (before < 0)
            return table_fail(table, column, "%s", unknown_vertex(problem, name).text);
        if (!clustering_add_order(&problem->clusters, problem, before,
                                  problem->clusters.of[vertex]))
            return fail_memory(table->scanner->error);
    }
    return true;
}

static bool read_clusters_and_order(const struct columns *columns) {
    struct lexicon clusters = {0};
    int v = 0;
    while (v < columns->row_count && is_empty(place_cell(columns, v, CLUSTER)))
        v++;
    if (v < columns->row_count && !adopt_clusters(columns, &clusters))
        return false;
    for (v = 0; v < columns->row_count; v++)
        if (!read_predecessors(columns, &clusters, v))
            return false;
    if (columns->table->problem->clusters.order)
        table_remark(columns->table, "ordered by %s",
                     column_in_words(columns, columns->of[AFTER]).text);
    return true;
}

/* A table with no heading gets the names of the roles. */
static const char *made_heading(const struct columns *columns, int column) {
    enum role first = first_role(columns), role = first;
    while (role < ROLES && columns->of[role] != column)
        role++;
    return role == ROLES                                       ? ""
           : role == first && columns->of[first + 1] == column ? "position"
                                                               : role_key(role);
}

static bool keep_cells(const struct columns *columns) {
    struct records *records = &columns->table->problem->records;
    int width = records->columns = columns->count;
    if (!ALLOCATE(&columns->table->problem->arena, records->cells,
                  cell(columns->row_count + 1, width, 0)))
        return fail_memory(columns->table->scanner->error);
    for (int c = 0; c < width; c++)
        records->cells[c] =
            columns->heading ? columns->survey[c].heading : made_heading(columns, c);
    for (int v = 0; v < columns->row_count; v++) {
        char *text = columns->rows[v].cells;
        if (!check_row_width(columns, &columns->rows[v]))
            return false;
        for (int c = 0; c < width; c++, text = c < columns->rows[v].count ? next_cell(text) : "")
            records->cells[cell(v + 1, width, c)] = text;
    }
    return true;
}

static void remark_on_columns(const struct columns *columns) {
    static const enum role optional[] = {Z, CLUSTER, AFTER, NAME};
    if (columns->of[NAME] != NONE)
        table_remark(columns->table, "names from %s",
                     column_in_words(columns, columns->of[NAME]).text);
    for (int i = 0; i < COUNT_OF(optional); i++)
        if (columns->rival[optional[i]] != NONE &&
            (columns->of[optional[i]] == NONE || columns->is_tied[optional[i]]))
            remark_on_rival(columns, optional[i]);
}

bool read_places(const struct columns *columns) {
    struct table *table = columns->table;
    int n = columns->row_count;
    if (n < 1 || n > PCBNB_MAX_VERTICES)
        return scan_fail(table->scanner, "there must be from 1 to %d places below the heading",
                         PCBNB_MAX_VERTICES);
    table_remark(table, "%d place%s", n, n == 1 ? "" : "s");
    if (!problem_set_size(table->problem, n, table->scanner->error) || !keep_cells(columns))
        return false;
    for (int v = 0; v < n && columns->of[NAME] != NONE; v++)
        if (!table_add_name(table, place_cell(columns, v, NAME)))
            return false;
    if (!read_place_points(columns))
        return false;
    remark_on_columns(columns);
    if (!read_clusters_and_order(columns))
        return false;
    table_remark_titles(table, top_row(columns));
    return true;
}
