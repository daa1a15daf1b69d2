/* The clusters and the order in a table of places. */
#include "base/text.h"
#include "read/names.h"
#include "read/table/places.h"

struct places {
    const struct columns *columns;
    struct table *table;
    problem_t *problem;
    struct lexicon clusters;
};

/* A place with no cluster is one of its own, and gives it its name. */
static bool number_clusters(struct places *places, int *cluster_of) {
    struct lexicon *names = &places->clusters;
    struct arena *arena = &places->table->scratch;
    for (int v = 0; v < places->problem->n; v++)
        if (*place_cell(places->columns, v, CLUSTER) &&
            (cluster_of[v] = lexicon_intern(names, arena,
                                            place_cell(places->columns, v, CLUSTER))) == NOT_FOUND)
            return false;
    if (lexicon_find(names, "NA") >= 0)
        table_remark(places->table, "NA is the name of a cluster, not an empty cell");
    for (int v = 0; v < places->problem->n; v++) {
        if (*place_cell(places->columns, v, CLUSTER))
            continue;
        cluster_of[v] = names->count;
        if (!lexicon_add(names, arena, vertex_name(places->problem, v).text))
            return false;
    }
    return true;
}

static bool adopt_clusters(struct places *places) {
    problem_t *problem = places->problem;
    struct clustering clusters;
    int *cluster_of;
    if (!ALLOCATE(&places->table->scratch, cluster_of, problem->n) ||
        !number_clusters(places, cluster_of) ||
        !clustering_init(&clusters, problem, places->clusters.count) ||
        !ALLOCATE(&problem->arena, clusters.names, clusters.count))
        return fail_memory(places->table->scanner->error);
    COPY(clusters.of, cluster_of, problem->n);
    for (int c = 0; c < places->clusters.count; c++)
        text_clean(clusters.names[c].text, NAME_SIZE, places->clusters.words[c]);
    problem_adopt_clusters(problem, &clusters);
    table_remark(
        places->table,
        "visits %d of %d places, one of each cluster in %s (--columns cluster= turns that off)",
        clusters.count, problem->n,
        column_in_words(places->columns, places->columns->of[CLUSTER]).text);
    return true;
}

static int find_predecessor(const struct places *places, const char *name) {
    return places->clusters.count > 0 ? lexicon_find(&places->clusters, name)
                                      : find_vertex(places->problem, name);
}

static bool read_predecessors(struct places *places, int vertex) {
    problem_t *problem = places->problem;
    const char *list = place_cell(places->columns, vertex, AFTER),
               *stops = find_predecessor(places, list) >= 0 ? "" : ",;";
    table_enter(places->table, &places->columns->rows[vertex]);
    for (struct name item; *(list += strspn(list, ",; "));) {
        list = take_item(list, stops, &item);
        int before = find_predecessor(places, item.text);
        if (before == NOT_FOUND && strcmp(item.text, "NA") == 0)
            continue;
        if (before < 0 && places->clusters.count > 0)
            return table_fail(places->table, places->columns->of[AFTER],
                              "there is %s cluster named \"%s\"",
                              before == AMBIGUOUS ? "more than one" : "no", item.text);
        if (before < 0)
            return table_fail(places->table, places->columns->of[AFTER], "%s",
                              unknown_vertex(problem, item.text).text);
        if (!clustering_add_order(&problem->clusters, problem, before,
                                  problem->clusters.of[vertex]))
            return fail_memory(places->table->scanner->error);
    }
    return true;
}

static bool is_used(const struct places *places, enum role role) {
    for (int v = 0; v < places->problem->n; v++)
        if (*place_cell(places->columns, v, role))
            return true;
    return false;
}

bool read_place_clusters(const struct columns *columns) {
    struct places places = {
        .columns = columns, .table = columns->table, .problem = columns->table->problem};
    if (is_used(&places, CLUSTER) && !adopt_clusters(&places))
        return false;
    for (int v = 0; v < places.problem->n; v++)
        if (!read_predecessors(&places, v))
            return false;
    if (places.problem->clusters.order)
        table_remark(places.table, "ordered by %s",
                     column_in_words(columns, columns->of[AFTER]).text);
    return true;
}
