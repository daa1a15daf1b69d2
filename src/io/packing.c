/* One function saves and loads each part. Saving writes nothing to the problem, which is shared. */
#include "io/packing.h"

#include "base/text.h"
#include "drawing/drawing.h"
#include "model/fixed.h"

#include <limits.h>

/* Whether the array is there, and so is to be gone through. Loading allocates it. */
static bool pack_array(struct archive *archive, problem_t *problem, void *array_pointer,
                       int64_t count, size_t size) {
    void *array;
    memcpy(&array, array_pointer, sizeof array);
    if (!archive_if(archive, array) ||
        !archive_expect(archive, (size_t)count <= archive->left.size))
        return false;
    if (is_loading(archive)) {
        array = arena_alloc(&problem->arena, (size_t)count + 1, size);
        memcpy(array_pointer, &array, sizeof array);
    }
    return archive_expect(archive, array);
}

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items may well be pointers */
#define HAS(archive, problem, array, count)                                                        \
    pack_array(archive, problem, &(array), count, sizeof *(array))
#define MUST_HAVE(archive, problem, array, count)                                                  \
    archive_expect(archive, HAS(archive, problem, array, count))

static void pack_size(struct archive *archive, size_t *size, size_t most) {
    size_t loaded = (size_t)archive_number(archive, (int64_t)*size, 0, (int64_t)most);
    if (is_loading(archive))
        *size = loaded;
}

static void pack_count(struct archive *archive, int *count, int least, int most) {
    archive_int(archive, count, least, most);
    archive_expect(archive, (size_t)*count <= archive->left.size);
}

static void pack_bytes(struct archive *archive, char *text, size_t size) {
    if (!is_loading(archive)) {
        archive_append(archive, (struct bytes){(const unsigned char *)text, size});
    } else if (archive_expect(archive, size <= archive->left.size)) {
        memcpy(text, archive->left.data, size);
        archive->left = (struct bytes){archive->left.data + size, archive->left.size - size};
    }
}

/* Into a zeroed buffer. */
static void pack_short_text(struct archive *archive, char *text, size_t room) {
    size_t size = strlen(text);
    pack_size(archive, &size, room - 1);
    pack_bytes(archive, text, size);
}

static void pack_name(struct archive *archive, struct name *name) {
    struct name clean;
    pack_short_text(archive, name->text, sizeof name->text);
    text_clean(clean.text, sizeof clean.text, name->text);
    archive_expect(archive, strcmp(clean.text, name->text) == 0);
}

/* Returns the size. The text may be NULL, and a loaded one ends with a zero. */
static size_t pack_text(struct archive *archive, problem_t *problem, char **text, size_t size) {
    pack_size(archive, &size, archive->left.size);
    if (!HAS(archive, problem, *text, (int64_t)size))
        return 0;
    pack_bytes(archive, *text, size);
    return size;
}

static void pack_coordinate(struct archive *archive, double *value) {
    archive_real(archive, value);
    archive_expect(archive, isfinite(*value));
}

static void pack_points(struct archive *archive, problem_t *problem, struct point **points) {
    bool is_there = HAS(archive, problem, *points, problem->n);
    for (int v = 0; v < problem->n && is_there; v++) {
        pack_coordinate(archive, &(*points)[v].x);
        pack_coordinate(archive, &(*points)[v].y);
        pack_coordinate(archive, &(*points)[v].z);
    }
}

static void pack_metric(struct archive *archive, problem_t *problem) {
    char name[16] = "";
    if (problem->metric)
        COPY(name, problem->metric->name, strlen(problem->metric->name));
    pack_short_text(archive, name, sizeof name);
    if (is_loading(archive))
        problem->metric =
            text_same(name, metric_of_earth()->name) ? metric_of_earth() : metric_named(name);
    pack_coordinate(archive, &problem->scale);
    archive_costs(archive, &problem->distance_unit, 1);
    pack_points(archive, problem, &problem->points);
    pack_points(archive, problem, &problem->display);
    if (HAS(archive, problem, problem->exits, problem->n))
        for (int v = 0; v < problem->n; v++)
            archive_int(archive, &problem->exits[v], 0, problem->n - 1);
}

static bool costs_are_in_range(const problem_t *problem) {
    cost_t most = COST_RANGE / problem->n, least = 0, least_weight = 0;
    bool holds = !problem->metric != !problem->matrix && problem->least_step <= 0 &&
                 problem->least_step >= -2 * most;
    for (int v = 0; v < problem->n && problem->weights; v++) {
        holds &= cost_abs(problem->weights[v]) <= most;
        least_weight = cost_min(least_weight, problem->weights[v]);
    }
    for (int from = 0; from < problem->n && problem->matrix && holds; from++) {
        for (int to = 0; to < problem->n; to++) {
            cost_t cost = problem->matrix[cell(from, problem->n, to)];
            holds &= cost_abs(cost) <= most || cost == COST_INF || from == to;
            least = from == to ? least : cost_min(least, cost + problem_weight(problem, to));
        }
    }
    if (problem->metric)
        return holds && problem->points && problem->scale > 0 && problem->distance_unit > 0 &&
               problem->least_step <= least_weight &&
               metric_diameter(problem->metric, problem->points, problem->n, problem->scale) *
                       (double)problem->distance_unit <=
                   (double)most;
    return holds && problem->least_step <= least;
}

static bool pack_costs(struct archive *archive, problem_t *problem) {
    archive_int(archive, &problem->decimals, 0, MAX_DECIMALS);
    archive_costs(archive, &problem->least_step, 1);
    if (HAS(archive, problem, problem->matrix, cell(problem->n, problem->n, 0)))
        archive_costs(archive, problem->matrix, cell(problem->n, problem->n, 0));
    if (HAS(archive, problem, problem->weights, problem->n))
        archive_costs(archive, problem->weights, problem->n);
    pack_metric(archive, problem);
    if (!is_loading(archive))
        return true;
    problem->unit = power_of_ten(problem->decimals);
    return !archive->is_damaged && archive_expect(archive, costs_are_in_range(problem));
}

static void pack_order(struct archive *archive, problem_t *problem) {
    struct clustering *clusters = &problem->clusters;
    int words = bits_words(clusters->count);
    for (int before = 0; before < clusters->count; before++) {
        int after = NONE;
        do {
            int next = !is_loading(archive) && clusters->order
                           ? bits_next(clusters_after(clusters, before), words, after + 1)
                           : NONE;
            after = (int)archive_number(archive, next, NONE, clusters->count - 1);
        } while (after != NONE &&
                 (!is_loading(archive) ||
                  archive_expect(archive, clustering_add_order(clusters, problem, before, after))));
    }
}

static bool pack_clusters(struct archive *archive, problem_t *problem) {
    struct clustering *clusters = &problem->clusters;
    int n = problem->n;
    pack_count(archive, &clusters->count, 0, PCBNB_MAX_VERTICES);
    archive_flag(archive, &clusters->is_given);
    if (!MUST_HAVE(archive, problem, clusters->of, n) ||
        !MUST_HAVE(archive, problem, clusters->visits, clusters->count))
        return false;
    /* While loading, the visits first count each cluster's vertices. */
    for (int v = 0; v < n; v++) {
        archive_int(archive, &clusters->of[v], NONE, clusters->count - 1);
        archive_expect(archive,
                       clusters->is_given || (clusters->of[v] == v && clusters->count == n));
        if (is_loading(archive) && clusters->of[v] != NONE)
            clusters->visits[clusters->of[v]]++;
    }
    for (int c = 0; c < clusters->count; c++)
        archive_int(archive, &clusters->visits[c], 0, clusters->visits[c]);
    if (HAS(archive, problem, clusters->names, clusters->count))
        for (int c = 0; c < clusters->count; c++)
            pack_name(archive, &clusters->names[c]);
    pack_order(archive, problem);
    return !archive->is_damaged;
}

static bool pack_rules(struct archive *archive, problem_t *problem) {
    if (!MUST_HAVE(archive, problem, problem->required, problem->n))
        return false;
    for (int v = 0; v < problem->n; v++)
        archive_flag(archive, &problem->required[v]);
    archive_int(archive, &problem->start, NONE, problem->n - 1);
    archive_int(archive, &problem->start_cluster, NONE, problem->clusters.count - 1);
    archive_int(archive, &problem->named_end, NONE, problem->n - 1);
    archive_flag(archive, &problem->is_path);
    if (is_loading(archive))
        problem_settle_ends(problem);
    int64_t edges = archive_count(archive, problem->fixed_count, INT_MAX);
    for (int i = 0; i < edges && !archive->is_damaged; i++) {
        struct fixed_edge edge = is_loading(archive) ? (struct fixed_edge){0} : problem->fixed[i];
        archive_int(archive, &edge.ends[0], 0, problem->n - 1);
        archive_int(archive, &edge.ends[1], 0, problem->n - 1);
        if (is_loading(archive))
            archive_expect(
                archive, problem_fix_edge(problem, edge.ends[0], edge.ends[1], &(struct error){0}));
    }
    return !archive->is_damaged;
}

static void pack_names(struct archive *archive, problem_t *problem) {
    bool has_names = archive_if(archive, problem->names.count > 0);
    for (int v = 0; v < problem->n && has_names && !archive->is_damaged; v++) {
        struct name name = is_loading(archive) ? (struct name){""} : vertex_name(problem, v);
        pack_name(archive, &name);
        if (is_loading(archive))
            archive_expect(archive, lexicon_add(&problem->names, &problem->arena, name.text));
    }
}

static void pack_source(struct archive *archive, problem_t *problem) {
    struct records *records = &problem->records;
    pack_text(archive, problem, &problem->path, problem->path ? strlen(problem->path) : 0);
    pack_short_text(archive, problem->encoding.name, sizeof problem->encoding.name);
    archive_flag(archive, &problem->encoding.has_mark);
    char separator = (char)archive_number(archive, records->separator, 0, SCHAR_MAX);
    if (is_loading(archive))
        records->separator = separator;
    archive_flag(archive, &records->names_separator);
    archive_flag(archive, &records->has_decimal_comma);
    archive_flag(archive, &records->has_decimal_point);
    archive_int(archive, &records->columns, 0, INT_MAX);
    int64_t cells = cell(problem->n + 1, records->columns, 0);
    bool has_cells = HAS(archive, problem, records->cells, cells);
    for (int64_t i = 0; i < cells && has_cells && !archive->is_damaged; i++) {
        char *text = (char *)records->cells[i];
        pack_text(archive, problem, &text, text ? strlen(text) : 0);
        if (is_loading(archive) && archive_expect(archive, text))
            records->cells[i] = text;
    }
}

static void pack_length(struct archive *archive, double *value) {
    archive_real(archive, value);
    archive_expect(archive, fabs(*value) <= 100 * MOST_COORDINATE);
}

static bool pack_document(struct archive *archive, problem_t *problem, struct document *document) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    size_t size = pack_text(archive, problem, &document->text, document->size), style_size = 0;
    for (int i = 0; i < document->style_count; i++)
        if (document->styles[i].start + document->styles[i].size > style_size)
            style_size = document->styles[i].start + document->styles[i].size;
    style_size = pack_text(archive, problem, &document->style_text, style_size);
    pack_size(archive, &document->cuts_at, size);
    int line_end = 0;
    while (document->line_end && line_end + 1 < COUNT_OF(line_ends) &&
           strcmp(document->line_end, line_ends[line_end]) != 0)
        line_end++;
    archive_int(archive, &line_end, 0, COUNT_OF(line_ends) - 1);
    if (is_loading(archive)) {
        document->size = size;
        document->line_end = line_ends[line_end];
    }
    archive_int(archive, &document->version, 0, INT_MAX);
    archive_int(archive, &document->units, INT_MIN, INT_MAX);
    archive_words(archive, &document->first_handle, 1);
    archive_words(archive, &document->owner, 1);
    pack_count(archive, &document->style_count, 1, INT_MAX);
    if (!archive_expect(archive, document->text && document->style_text &&
                                     strcspn(document->text, "\r\n") + 2 <= size) ||
        !MUST_HAVE(archive, problem, document->styles, document->style_count))
        return false;
    for (struct style *style = document->styles; style < document->styles + document->style_count;
         style++) {
        pack_size(archive, &style->start, style_size);
        pack_size(archive, &style->size, style_size - style->start);
        pack_size(archive, &style->layer_size, style->size);
        pack_coordinate(archive, &style->width);
        pack_coordinate(archive, &style->elevation);
        pack_coordinate(archive, &style->thickness);
        archive_words(archive, &style->look, 1);
    }
    return !archive->is_damaged;
}

static bool pack_contours(struct archive *archive, problem_t *problem, struct paths *contours,
                          int styles) {
    pack_count(archive, &contours->node_count, 1, INT_MAX);
    pack_count(archive, &contours->count, 1, problem->clusters.count);
    if (!MUST_HAVE(archive, problem, contours->nodes, contours->node_count) ||
        !MUST_HAVE(archive, problem, contours->list, contours->count))
        return false;
    for (struct node *node = contours->nodes; node < contours->nodes + contours->node_count;
         node++) {
        pack_length(archive, &node->x);
        pack_length(archive, &node->y);
        pack_coordinate(archive, &node->bulge);
        archive_int(archive, &node->style, 0, styles - 1);
    }
    for (struct path *path = contours->list; path < contours->list + contours->count; path++) {
        archive_int(archive, &path->first, 0, contours->node_count - 1);
        archive_int(archive, &path->segments, 0, contours->node_count - 1 - path->first);
        archive_flag(archive, &path->is_closed);
        archive_flag(archive, &path->is_point);
        archive_expect(archive, path->is_point == (path->segments == 0));
        pack_coordinate(archive, &path->length);
        pack_length(archive, &path->box.low.x);
        pack_length(archive, &path->box.low.y);
        pack_length(archive, &path->box.high.x);
        pack_length(archive, &path->box.high.y);
    }
    return !archive->is_damaged;
}

static void pack_drawing(struct archive *archive, problem_t *problem, struct drawing *drawing) {
    const struct paths *contours = &drawing->contours;
    if (!archive_expect(archive, problem->metric) ||
        !pack_document(archive, problem, &drawing->document) ||
        !pack_contours(archive, problem, &drawing->contours, drawing->document.style_count) ||
        !MUST_HAVE(archive, problem, drawing->entries, problem->n))
        return;
    for (int v = 0; v < problem->n; v++) {
        int contour = problem->clusters.of[v];
        struct cut_start *entry = &drawing->entries[v];
        if (contour == NONE || !archive_expect(archive, contour < contours->count))
            continue;
        archive_int(archive, &entry->segment, 0, contours->list[contour].segments);
        archive_real(archive, &entry->share);
        archive_expect(archive, entry->share == 0 || (entry->share > 0 && entry->share <= 1 &&
                                                      contours->list[contour].is_closed));
    }
    pack_coordinate(archive, &drawing->tolerance);
    pack_coordinate(archive, &drawing->cut_length);
    pack_coordinate(archive, &drawing->drawn_travel);
    pack_count(archive, &problem->further_count, 0, INT_MAX);
    if (problem->further_count == 0 ||
        !MUST_HAVE(archive, problem, problem->further_order, problem->further_count))
        return;
    for (struct order_pair *pair = problem->further_order;
         pair < problem->further_order + problem->further_count; pair++) {
        archive_int(archive, &pair->before, 0, contours->count - 1);
        archive_int(archive, &pair->after, 0, contours->count - 1);
        enum order_rule rule =
            (enum order_rule)archive_number(archive, pair->rule, BY_ENCLOSURE, BY_GAPS);
        if (is_loading(archive))
            pair->rule = rule;
        archive_expect(archive,
                       problem->clusters.order &&
                           bits_has(clusters_after(&problem->clusters, pair->before), pair->after));
    }
}

bool archive_problem(struct archive *archive, problem_t *problem) {
    pack_count(archive, &problem->n, 1, PCBNB_MAX_VERTICES);
    archive_int(archive, &problem->first_number, 0, 1);
    pack_name(archive, &problem->name);
    if (!pack_costs(archive, problem) || !pack_clusters(archive, problem) ||
        !pack_rules(archive, problem))
        return false;
    pack_names(archive, problem);
    pack_source(archive, problem);
    if (HAS(archive, problem, problem->drawing, 0))
        pack_drawing(archive, problem, problem->drawing);
    return !archive->is_damaged;
}

static void pack_seconds(struct archive *archive, double *seconds) {
    archive_real(archive, seconds);
    archive_expect(archive, *seconds >= 0 && isfinite(*seconds));
}

result_t *archive_result(struct archive *archive, result_t *result) {
    int length = (int)archive_count(archive, result ? result->length : 0, PCBNB_MAX_VERTICES);
    if (!result && !(result = result_create(length)))
        return NULL;
    pcbnb_status status =
        (pcbnb_status)archive_number(archive, result->status, PCBNB_RUNNING, PCBNB_PART_DONE);
    if (is_loading(archive)) {
        result->length = length;
        result->status = status;
    }
    for (int i = 0; i < length; i++)
        archive_int(archive, &result->route[i], 0, PCBNB_MAX_VERTICES - 1);
    archive_costs(archive, &result->cost, 1);
    archive_costs(archive, &result->bound, 1);
    pack_seconds(archive, &result->seconds);
    archive_int(archive, &result->moments, 0, HISTORY_SIZE);
    for (struct moment *moment = result->history; moment < result->history + result->moments;
         moment++) {
        pack_seconds(archive, &moment->seconds);
        archive_costs(archive, &moment->cost, 1);
        archive_costs(archive, &moment->bound, 1);
    }
    return result;
}
