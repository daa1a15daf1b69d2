/* The sections of a TSPLIB file that give clusters, their order, the start and fixed edges. */
#include "io/tsplib/instance.h"

#include "model/fixed.h"

bool read_index(struct scanner *scanner, const char *kind, int count, bool may_end, int *index) {
    int number = 0;
    if (!scan_integer(scanner, may_end ? "a number or -1" : "a number", &number))
        return false;
    *index = number < 1 ? NONE : number - 1;
    if (number == 0)
        return scan_fail(scanner, "there is no %s 0; numbers begin at 1, so add 1 to each", kind);
    if ((number < 0 && !(may_end && number == -1)) || number > count)
        return scan_fail(scanner, "there is no %s %d; the last is %d", kind, number, count);
    return true;
}

static bool read_set(struct scanner *scanner, problem_t *problem, bool *is_listed) {
    struct clustering *clusters = &problem->clusters;
    int cluster, vertex;
    if (!read_index(scanner, "cluster", clusters->count, false, &cluster))
        return false;
    if (is_listed[cluster])
        return scan_fail(scanner, "cluster %d is listed twice", cluster + 1);
    while (read_index(scanner, "vertex", problem->n, true, &vertex)) {
        if (vertex == NONE)
            return is_listed[cluster] || scan_fail(scanner, "cluster %d is empty", cluster + 1);
        if (clusters->of[vertex] != NONE)
            return scan_fail(scanner, "vertex %d is in cluster %d and again in cluster %d",
                             vertex + 1, clusters->of[vertex] + 1, cluster + 1);
        clusters->of[vertex] = cluster;
        is_listed[cluster] = true;
    }
    return false;
}

/* Replaces the clusters of one vertex each by the declared number of empty ones, once. */
static bool open_clusters(struct instance *instance) {
    problem_t *problem = instance->problem;
    struct clustering clusters;
    if (problem->clusters.is_given)
        return true;
    if (!instance->declared_clusters)
        return scan_fail(instance->scanner, "GTSP_SETS or GROUPS must come before %s",
                         instance->keyword);
    if (!clustering_init(&clusters, problem, instance->declared_clusters))
        return fail_memory(instance->scanner->error);
    problem_adopt_clusters(problem, &clusters);
    return true;
}

bool read_sets(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    bool *is_listed;
    if (!open_clusters(instance))
        return false;
    if (!ALLOCATE(&problem->arena, is_listed, problem->clusters.count))
        return fail_memory(scanner->error);
    while (scan_at_number(scanner))
        if (!read_set(scanner, problem, is_listed))
            return false;
    for (int c = 0; c < problem->clusters.count; c++)
        if (!is_listed[c])
            return scan_fail(scanner, "cluster %d is missing from %s", c + 1, instance->keyword);
    for (int v = 0; v < problem->n; v++)
        if (problem->clusters.of[v] == NONE)
            return scan_fail(scanner, "vertex %d is in no cluster", v + 1);
    arena_free(&problem->arena, is_listed);
    instance->has_sets = true;
    return true;
}

bool read_ordering(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    struct clustering *clusters = &instance->problem->clusters;
    if (!open_clusters(instance))
        return false;
    instance->has_start = true;
    while (scan_at_number(scanner)) {
        int before, after = 0;
        if (!read_index(scanner, "cluster", clusters->count, true, &before))
            return false;
        while (before != NONE && after != NONE) {
            if (!read_index(scanner, "cluster", clusters->count, true, &after))
                return false;
            if (after != NONE && !clustering_add_order(clusters, instance->problem, before, after))
                return fail_memory(scanner->error);
        }
    }
    return true;
}

bool read_start(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    int end = NONE;
    instance->names_start = true;
    if (!open_clusters(instance) ||
        !read_index(scanner, "cluster", problem->clusters.count, true, &problem->start_cluster) ||
        (scan_at_number(scanner) &&
         !read_index(scanner, "cluster", problem->clusters.count, true, &end)))
        return false;
    return end == NONE || scan_fail(scanner, "%s names more than one cluster", instance->keyword);
}

bool read_depot(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    int other = NONE;
    if (!read_index(scanner, "vertex", problem->n, true, &problem->start) ||
        (scan_at_number(scanner) && !read_index(scanner, "vertex", problem->n, true, &other)))
        return false;
    return other == NONE ||
           scan_fail(scanner, "DEPOT_SECTION names more than one depot; a route has one start");
}

bool read_fixed_edges(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    while (scan_at_number(scanner)) {
        struct listed_edge edge = {.line = scanner->line};
        if (!read_index(scanner, "vertex", problem->n, true, &edge.ends[0]))
            return false;
        if (edge.ends[0] == NONE)
            break;
        if (!read_index(scanner, "vertex", problem->n, false, &edge.ends[1]))
            return false;
        if (instance->fixed_count == 2 * PCBNB_MAX_VERTICES)
            return scan_fail(scanner, "there are more than %d fixed edges", PCBNB_MAX_VERTICES);
        if (!RESERVE(&problem->arena, instance->fixed, instance->fixed_count + 1))
            return fail_memory(scanner->error);
        instance->fixed[instance->fixed_count++] = edge;
    }
    return true;
}

bool read_precedences(struct instance *instance) {
    struct scanner *scanner = instance->scanner;
    problem_t *problem = instance->problem;
    instance->has_precedences = true;
    while (scan_at_number(scanner)) {
        struct name labels[2] = {scan_word(scanner, "")};
        labels[1] = scan_word(scanner, "");
        if (!labels[1].text[0])
            return strcmp(labels[0].text, "-1") == 0 ||
                   scan_fail_expected(scanner, "a second label");
        int before = find_vertex(problem, labels[0].text),
            after = find_vertex(problem, labels[1].text);
        if (before < 0 || after < 0)
            return scan_fail(scanner, "no row of a NODE_COORD_SECTION above has the label %s",
                             labels[before >= 0].text);
        if (!problem->clusters.is_given &&
            !clustering_add_order(&problem->clusters, problem, before, after))
            return fail_memory(scanner->error);
    }
    return true;
}

static bool finish_fixed_edges(struct instance *instance) {
    for (int i = 0; i < instance->fixed_count; i++) {
        const struct listed_edge *edge = &instance->fixed[i];
        struct error error;
        error.code = PCBNB_OK;
        instance->scanner->token_line = edge->line;
        if (!problem_fix_edge(instance->problem, edge->ends[0], edge->ends[1], &error))
            return error.code == PCBNB_ERROR_MEMORY
                       ? fail_memory(instance->scanner->error)
                       : scan_fail(instance->scanner, "%s", error.message);
    }
    return true;
}

/* -1 in row i, column j puts j's cluster before i's. Only a closing arc can use it, for free. */
static bool convert_marks(struct instance *instance) {
    problem_t *problem = instance->problem;
    struct clustering *clusters = &problem->clusters;
    for (int i = 0; i < problem->n; i++) {
        if (!scan_may_go_on(instance->scanner))
            return false;
        cost_t *row = problem->matrix + cell(i, problem->n, 0);
        for (int j = 0; j < problem->n; j++) {
            if (row[j] != -problem->unit)
                continue;
            row[j] = 0;
            if (clusters->of[i] != clusters->of[j] &&
                !clustering_add_order(clusters, problem, clusters->of[j], clusters->of[i]))
                return fail_memory(instance->scanner->error);
        }
    }
    return true;
}

bool finish_clusters(struct instance *instance) {
    problem_t *problem = instance->problem;
    if (instance->needs_clusters && !instance->has_sets)
        return scan_fail(instance->scanner, "there is no GTSP_SET_SECTION or NODE_GROUP_SECTION");
    if (problem->matrix && instance->has_minus_one && (instance->is_sop || instance->has_sets) &&
        !convert_marks(instance))
        return false;
    if (instance->edges && !finish_edges(instance))
        return false;
    if (instance->has_precedences) {
        if (problem->clusters.is_given)
            return scan_fail(instance->scanner,
                             "PRECEDENCE_SECTION cannot go with clusters; use GTSP_SET_ORDERING");
        problem->start_cluster = lexicon_find(&problem->names, "+0");
        problem->named_end = lexicon_find(&problem->names, "-0");
        problem->is_path = problem->named_end != NONE;
        problem_settle_ends(problem);
    }
    if (problem->start_cluster == NONE && !instance->names_start &&
        (instance->has_start || (problem->clusters.order && !instance->has_precedences)))
        problem->start_cluster = 0;
    if (instance->is_sop) {
        problem->is_path = true;
        problem->named_end = problem->n - 1;
        problem_settle_ends(problem);
    }
    return finish_fixed_edges(instance);
}
