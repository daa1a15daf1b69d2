/* A table with a row for each place: keeps its cells for the output, and reads its names. */
#include "read/table/places.h"

#include "base/text.h"

/* A table with no heading gets the names of the roles. */
static bool make_heading(const struct columns *columns, char **cells) {
    enum role first = columns->kind == ON_EARTH ? LATITUDE : X;
    for (int c = 0; c < columns->count; c++) {
        enum role role = first;
        while (role < ROLES && columns->of[role] != c)
            role++;
        const char *key = role == ROLES                 ? ""
                          : role != first               ? role_key(role)
                          : columns->of[first + 1] == c ? "position"
                                                        : role_key(first);
        if (!ALLOCATE(&columns->table->problem->arena, cells[c], strlen(key) + 1))
            return fail_memory(columns->table->scanner->error);
        COPY(cells[c], key, strlen(key));
    }
    return true;
}

static bool keep_cells(const struct columns *columns) {
    struct table *table = columns->table;
    struct records *records = &table->problem->records;
    int width = records->columns = columns->count;
    if (!ALLOCATE(&table->problem->arena, records->cells, cell(columns->row_count + 1, width, 0)))
        return fail_memory(table->scanner->error);
    if (!(columns->heading
              ? table_copy_verbatim(table, columns->heading, -columns->shift, width, records->cells)
              : make_heading(columns, records->cells)))
        return false;
    for (int v = 0; v < columns->row_count; v++)
        if (!check_row_width(columns, &columns->rows[v]) ||
            !table_copy_verbatim(table, &columns->rows[v], 0, width,
                                 records->cells + cell(v + 1, width, 0)))
            return false;
    return true;
}

static bool read_names(const struct columns *columns) {
    for (int v = 0; v < columns->row_count && columns->of[NAME] != NONE; v++)
        if (!table_add_name(columns->table, place_cell(columns, v, NAME)))
            return false;
    return true;
}

static void remark_on_columns(const struct columns *columns) {
    static const enum role optional[] = {Z, CLUSTER, AFTER};
    if (columns->of[NAME] != NONE)
        table_remark(columns->table, "names from %s",
                     column_in_words(columns, columns->of[NAME]).text);
    for (int i = 0; i < COUNT_OF(optional); i++) {
        int unused = columns->rival[optional[i]];
        if (columns->of[optional[i]] == NONE && unused != NONE)
            table_remark(columns->table, "%s is not used unless --columns has %s=%s",
                         column_in_words(columns, unused).text, role_key(optional[i]),
                         column_as_choice(columns, unused).text);
    }
}

bool read_places(const struct columns *columns) {
    struct table *table = columns->table;
    int n = columns->row_count;
    if (n < 1 || n > PCBNB_MAX_VERTICES)
        return scan_fail(table->scanner, "there must be from 1 to %d places below the heading",
                         PCBNB_MAX_VERTICES);
    table_remark(table, "%d place%s", n, n == 1 ? "" : "s");
    if (!problem_set_size(table->problem, n, table->scanner->error) || !keep_cells(columns) ||
        !read_names(columns) || !read_place_points(columns))
        return false;
    remark_on_columns(columns);
    if (!read_place_clusters(columns))
        return false;
    table_remark_titles(table, columns->heading ? columns->heading : columns->rows);
    return true;
}
