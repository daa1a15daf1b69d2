/* A table with a row for each place: its name, coordinates, cluster and predecessors. */
#include <math.h>

#include "base/text.h"
#include "read/names.h"
#include "read/table/table.h"

enum field { NAME, LATITUDE, LONGITUDE, X, Y, Z, CLUSTER, AFTER, FIELDS };
enum { MOST_COLUMNS = 1000, MOST_SYNONYMS = 5 };

static const char *const headings[FIELDS][MOST_SYNONYMS] = {
    {"name", "place", "city", "label", "id"},
    {"latitude", "lat"},
    {"longitude", "lon", "lng", "long"},
    {"x"},
    {"y"},
    {"z"},
    {"cluster", "group"},
    {"after"}};

struct places {
    struct table *table;
    problem_t *problem;
    const struct row *rows;
    int column[FIELDS]; /* or NONE */
    struct lexicon clusters;
};

/* The heading's place among the field's synonyms, or MOST_SYNONYMS. A unit in brackets may follow
 * it. */
static int synonym_of(enum field field, const char *heading) {
    struct name word;
    take_item(heading, "([", &word);
    for (int i = 0; i < MOST_SYNONYMS && headings[field][i]; i++)
        if (text_same(word.text, headings[field][i]))
            return i;
    return MOST_SYNONYMS;
}

/* The column of the field's first synonym that is there, or NONE. `rival` gets another of the
 * field. */
static int find_column(const struct row *heading, enum field field, int *rival) {
    int column = NONE, least = MOST_SYNONYMS;
    char *cell = heading->cells;
    for (int i = 0; i < heading->used; i++, cell = next_cell(cell)) {
        int synonym = synonym_of(field, cell);
        if (synonym < MOST_SYNONYMS && column != NONE && (field != NAME || synonym == least))
            *rival = i;
        column = synonym < least ? i : column;
        least = int_min(least, synonym);
    }
    return column;
}

bool is_places_heading(const struct row *row) {
    int rival;
    return (find_column(row, LATITUDE, &rival) != NONE &&
            find_column(row, LONGITUDE, &rival) != NONE) ||
           (find_column(row, X, &rival) != NONE && find_column(row, Y, &rival) != NONE);
}

static char *cell_of(const struct places *places, int vertex, enum field field) {
    const struct records *records = &places->problem->records;
    int column = places->column[field];
    return column == NONE ? "" : records->cells[cell(vertex + 1, records->columns, column)];
}

/* R's write.table leaves the column of row names out of the heading. Those are rising numbers, or
 * else the only names. */
static bool has_row_names(const struct places *places, const struct row *heading) {
    bool are_longer = false, all_longer = true, are_rising = true,
         are_words = places->column[NAME] == NONE;
    cost_t last = -1;
    for (const struct row *row = places->rows; row < places->rows + places->problem->n; row++) {
        struct number number;
        bool is_number = number_parse(row->cells, &number);
        are_longer |= row->used == heading->count + 1;
        all_longer &= row->count == heading->count + 1;
        are_rising &=
            is_number && !number.mark && number.digits > last && (last >= 0 || number.digits <= 1);
        are_words &= !is_number;
        last = number.digits;
    }
    return are_longer && all_longer && (are_rising || are_words);
}

static bool find_columns(struct places *places, const struct row *heading) {
    table_enter(places->table, heading);
    if (heading->count > MOST_COLUMNS)
        return scan_fail(places->table->scanner, "there are more than %d columns", MOST_COLUMNS);
    for (enum field field = 0; field < FIELDS; field++) {
        int rival = NONE;
        places->column[field] = find_column(heading, field, &rival);
        if (rival != NONE)
            return table_fail(places->table, rival,
                              "\"%.40s\" is a second column for the %s; rename one",
                              row_cell(heading, rival), headings[field][0]);
    }
    return true;
}

static bool keep_row(struct places *places, int index, const struct row *row, int shift) {
    struct records *records = &places->problem->records;
    char *cell = row->cells, *empty = row_cell(row, NONE),
         **kept = records->cells + (int64_t)index * records->columns;
    for (int i = 0; i < records->columns; i++) {
        bool has_cell = i >= shift && i - shift < row->count;
        kept[i] = has_cell ? cell : empty;
        cell = has_cell ? next_cell(cell) : cell;
    }
    table_enter(places->table, row);
    return row->used + shift <= records->columns ||
           table_fail(places->table, records->columns,
                      "\"%.40s\" lies beyond the heading; put quotes around a cell that has the "
                      "separator in it",
                      cell);
}

static bool keep_cells(struct places *places, const struct row *heading) {
    struct records *records = &places->problem->records;
    int n = places->problem->n, shift = has_row_names(places, heading);
    struct number number;
    records->columns = heading->count + shift;
    if (!ALLOCATE(&places->problem->arena, records->cells, cell(n + 1, records->columns, 0)))
        return fail_memory(places->table->scanner->error);
    for (int i = 0; i <= n; i++)
        if (!keep_row(places, i, i == 0 ? heading : &places->rows[i - 1], i == 0 ? shift : 0))
            return false;
    for (enum field field = 0; field < FIELDS; field++)
        places->column[field] += places->column[field] == NONE ? 0 : shift;
    if (places->column[NAME] == NONE && !*records->cells[0] && *places->rows->cells &&
        !number_parse(places->rows->cells, &number))
        places->column[NAME] = 0;
    return true;
}

static bool read_coordinate(struct places *places, int vertex, enum field field, double *value) {
    struct table *table = places->table;
    const char *text = cell_of(places, vertex, field), *what = headings[field][0];
    int column = places->column[field];
    double limit = field == LATITUDE ? 90 : field == LONGITUDE ? 360 : (double)COST_RANGE;
    struct number number;
    if (!*text)
        return table_fail(table, column, "the %s is missing", what);
    if (!number_parse(text, &number))
        return table_fail(table, column, "the %s \"%.40s\" is not a decimal number", what, text);
    /* No angle has thousands. */
    number.is_doubtful &= field >= X;
    scan_note_mark(table->scanner, number);
    *value = number_to_double(number);
    return fabs(*value) <= limit ||
           table_fail(table, column, "the %s %.40s is beyond %lld", what, text, (long long)limit);
}

static bool read_points(struct places *places) {
    problem_t *problem = places->problem;
    bool is_on_earth = places->column[LATITUDE] != NONE && places->column[LONGITUDE] != NONE,
         has_z = !is_on_earth && places->column[Z] != NONE;
    if (!ALLOCATE(&problem->arena, problem->points, problem->n))
        return fail_memory(places->table->scanner->error);
    for (int v = 0; v < problem->n; v++) {
        struct point *point = &problem->points[v];
        table_enter(places->table, &places->rows[v]);
        if (!read_coordinate(places, v, is_on_earth ? LATITUDE : X, &point->x) ||
            !read_coordinate(places, v, is_on_earth ? LONGITUDE : Y, &point->y) ||
            (has_z && !read_coordinate(places, v, Z, &point->z)) ||
            (places->column[NAME] != NONE &&
             !table_add_name(places->table, cell_of(places, v, NAME))))
            return false;
    }
    if (is_on_earth) {
        problem->metric = metric_of_earth();
        table_remark(places->table, "great-circle metres");
        return true;
    }
    if (!problem_measure_points(problem))
        return scan_fail(places->table->scanner, "the places lie too far apart; use larger units");
    table_remark(places->table, "straight lines in %s, to %d decimals",
                 has_z ? "x, y and z" : "x and y", problem->decimals);
    return true;
}

/* A place with no cluster is one of its own, and gives it its name. */
static bool number_clusters(struct places *places, int *cluster_of) {
    struct lexicon *names = &places->clusters;
    struct arena *arena = &places->table->scratch;
    for (int v = 0; v < places->problem->n; v++)
        if (*cell_of(places, v, CLUSTER) &&
            (cluster_of[v] = lexicon_intern(names, arena, cell_of(places, v, CLUSTER))) ==
                NOT_FOUND)
            return false;
    if (lexicon_find(names, "NA") >= 0)
        table_remark(places->table, "NA is the name of a cluster, not an empty cell");
    for (int v = 0; v < places->problem->n; v++) {
        if (*cell_of(places, v, CLUSTER))
            continue;
        cluster_of[v] = names->count;
        if (!lexicon_add(names, arena, vertex_name(places->problem, v).text))
            return false;
    }
    return true;
}

static bool read_clusters(struct places *places) {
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
    table_remark(places->table, "one of each of %d clusters", clusters.count);
    return true;
}

static int find_predecessor(const struct places *places, const char *name) {
    return places->clusters.count > 0 ? lexicon_find(&places->clusters, name)
                                      : find_vertex(places->problem, name);
}

static bool read_predecessors(struct places *places, int vertex) {
    problem_t *problem = places->problem;
    const char *list = cell_of(places, vertex, AFTER),
               *stops = find_predecessor(places, list) >= 0 ? "" : ",;";
    table_enter(places->table, &places->rows[vertex]);
    for (struct name item; *(list += strspn(list, ",; "));) {
        list = take_item(list, stops, &item);
        int before = find_predecessor(places, item.text);
        if (before == NOT_FOUND && strcmp(item.text, "NA") == 0)
            continue;
        if (before < 0 && places->clusters.count > 0)
            return table_fail(places->table, places->column[AFTER],
                              "there is %s cluster named \"%s\"",
                              before == AMBIGUOUS ? "more than one" : "no", item.text);
        if (before < 0)
            return table_fail(places->table, places->column[AFTER], "%s",
                              unknown_vertex(problem, item.text).text);
        if (!clustering_add_order(&problem->clusters, problem, before,
                                  problem->clusters.of[vertex]))
            return fail_memory(places->table->scanner->error);
    }
    return true;
}

static bool is_used(const struct places *places, enum field field) {
    for (int v = 0; v < places->problem->n; v++)
        if (*cell_of(places, v, field))
            return true;
    return false;
}

bool read_places(struct table *table, int first, bool has_heading) {
    struct places places = {.table = table, .problem = table->problem, .rows = table->rows + first};
    struct row bare = {.count = 2, .used = 2};
    int n = table->row_count - first;
    if (n < 1 || n > PCBNB_MAX_VERTICES)
        return scan_fail(table->scanner, "there must be from 1 to %d places below the heading",
                         PCBNB_MAX_VERTICES);
    if (!problem_set_size(table->problem, n, table->scanner->error) ||
        !ALLOCATE(&table->problem->arena, bare.cells, sizeof "x y"))
        return fail_memory(table->scanner->error);
    COPY(bare.cells, "x\0y", sizeof "x y");
    const struct row *heading = has_heading ? places.rows - 1 : &bare;
    table_remark(table, "%d place%s", n, n == 1 ? "" : "s");
    if (!find_columns(&places, heading) || !keep_cells(&places, heading) || !read_points(&places) ||
        (is_used(&places, CLUSTER) && !read_clusters(&places)))
        return false;
    for (int v = 0; v < n; v++)
        if (!read_predecessors(&places, v))
            return false;
    if (table->problem->clusters.order)
        table_remark(table, "ordered by the column \"after\"");
    table_skip_titles(table, first - has_heading);
    return true;
}
