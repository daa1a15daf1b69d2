/* Making and changing problems. */
#include "api/context.h"
#include "base/text.h"
#include "drawing/order.h"
#include "io/read.h"
#include "model/fixed.h"

#include <limits.h>
#include <stdlib.h>

bool check_vertex(const problem_t *problem, int vertex, struct error *error) {
    return (vertex >= 0 && vertex < problem->n) ||
           fail(error, PCBNB_ERROR_ARGUMENT, "there is no vertex %lld; the problem has %d to %d",
                (long long)vertex + problem->first_number, problem->first_number,
                problem->n - 1 + problem->first_number);
}

static bool check_cluster(const problem_t *problem, int cluster, struct error *error) {
    return (cluster >= 0 && cluster < problem->clusters.count) ||
           fail(error, PCBNB_ERROR_ARGUMENT, "there is no cluster %lld; the problem has %d",
                (long long)cluster + problem->first_number, problem->clusters.count);
}

problem_t *begin_problem(pcbnb_context *context) {
    problem_t *problem = problem_create(budget_left(begin_call(context, NULL)->budget));
    if (!problem)
        fail_memory(&context->error);
    return problem;
}

pcbnb_error end_problem(pcbnb_context *context, problem_t *made, pcbnb_problem **problem) {
    *problem = context->error.code == PCBNB_OK ? made : NULL;
    if (!*problem)
        problem_free(made);
    return context->error.code;
}

/* So that no output replaces it, even after a change of folder. */
static void keep_path(problem_t *problem, const char *path, struct error *error) {
    char resolved[PATH_MAX];
    if (strcmp(path, "-") == 0 || !realpath(path, resolved))
        return;
    if (ALLOCATE(&problem->arena, problem->path, strlen(resolved) + 1))
        COPY(problem->path, resolved, strlen(resolved));
    else
        fail_memory(error);
}

static pcbnb_error read_problem(pcbnb_context *context, struct input input,
                                pcbnb_problem **problem) {
    problem_t *made = begin_problem(context);
    if (made && read_instance(&input, made) && !input.buffer)
        keep_path(made, input.name, &context->error);
    return end_problem(context, made, problem);
}

pcbnb_error pcbnb_problem_read(pcbnb_context *context, const char *path, pcbnb_problem **problem) {
    return read_problem(context, input_for(context, path), problem);
}

pcbnb_error pcbnb_problem_parse(pcbnb_context *context, const char *name, const void *text,
                                size_t size, pcbnb_problem **problem) {
    struct input input = input_for(context, name);
    input.buffer = size > 0 ? text : "";
    input.size = size;
    return read_problem(context, input, problem);
}

void pcbnb_problem_free(pcbnb_problem *problem) {
    problem_free(problem);
}

pcbnb_error pcbnb_problem_set_names(pcbnb_context *context, pcbnb_problem *problem,
                                    const char *const *names) {
    begin_quick_call(context);
    struct lexicon lexicon = {0};
    if (problem->names.count > 0)
        return REFUSE(context, "the vertices already have names");
    for (int v = 0; v < problem->n; v++) {
        struct name clean;
        text_clean(clean.text, sizeof clean.text, names[v]);
        if (!*names[v] || strcmp(clean.text, names[v]) != 0)
            return REFUSE(context,
                          "the name of vertex %d must be 1 to %d bytes of UTF-8, with no control "
                          "character",
                          v + problem->first_number, NAME_SIZE - 1);
        if (!lexicon_add(&lexicon, &problem->arena, names[v]))
            return out_of_memory(context);
    }
    problem->names = lexicon;
    return PCBNB_OK;
}

void pcbnb_problem_count_from_zero(pcbnb_problem *problem) {
    problem->first_number = 0;
}

static bool is_plain(const problem_t *problem, struct error *error) {
    return !(problem->clusters.is_given || problem->clusters.order ||
             problem->start_cluster != NONE) ||
           fail(error, PCBNB_ERROR_ARGUMENT,
                "the problem has its own %s, so it cannot be given other clusters or a number of "
                "visits",
                problem->clusters.is_given ? "clusters" : "order");
}

/* Counts each cluster's vertices in `visits`, before the wanted number takes their place. */
static bool fill_clusters(struct clustering *clusters, const problem_t *problem, const int *visits,
                          struct error *error) {
    ZERO(clusters->visits, clusters->count);
    for (int v = 0; v < problem->n; v++) {
        if (clusters->of[v] < NONE || clusters->of[v] >= clusters->count)
            return fail(error, PCBNB_ERROR_ARGUMENT,
                        "vertex %d is in a cluster that does not exist", v + problem->first_number);
        if (clusters->of[v] != NONE)
            clusters->visits[clusters->of[v]]++;
    }
    for (int c = 0; c < clusters->count; c++) {
        int wanted = visits ? visits[c] : 1;
        if (wanted < 0 || wanted > clusters->visits[c])
            return fail(error, PCBNB_ERROR_ARGUMENT, "cannot visit %d of the %d vertices %s%s",
                        wanted, clusters->visits[c],
                        clusters->names ? "to choose from" : "of cluster ",
                        clusters->names ? "" : decimal(c + problem->first_number, 0).text);
        clusters->visits[c] = wanted;
    }
    return true;
}

static pcbnb_error adopt(struct clustering *clusters, problem_t *problem, const int *visits,
                         struct error *error) {
    if (error->code == PCBNB_OK && fill_clusters(clusters, problem, visits, error))
        problem_adopt_clusters(problem, clusters);
    else
        clustering_free(clusters, problem);
    return error->code;
}

pcbnb_error pcbnb_problem_set_clusters(pcbnb_context *context, pcbnb_problem *problem, int m,
                                       const int *cluster_of, const int *visits) {
    struct error *error = begin_quick_call(context);
    struct clustering clusters;
    if (m < 0 || m > PCBNB_MAX_VERTICES)
        return REFUSE(context, "the number of clusters must be from 0 to %d", PCBNB_MAX_VERTICES);
    if (!is_plain(problem, error))
        return error->code;
    if (clustering_init(&clusters, problem, m))
        COPY(clusters.of, cluster_of, problem->n);
    else
        fail_memory(error);
    return adopt(&clusters, problem, visits, error);
}

pcbnb_error pcbnb_problem_set_visits(pcbnb_context *context, pcbnb_problem *problem, int k) {
    struct error *error = begin_quick_call(context);
    struct clustering clusters;
    if (!is_plain(problem, error))
        return error->code;
    if (clustering_init(&clusters, problem, 1) && ALLOCATE(&problem->arena, clusters.names, 1)) {
        clusters.names[0] = (struct name){"all"};
        for (int v = 0; v < problem->n; v++)
            clusters.of[v] = v == problem->start || v == problem->end ? NONE : 0;
    } else {
        fail_memory(error);
    }
    return adopt(&clusters, problem, &k, error);
}

pcbnb_error pcbnb_problem_read_clusters(pcbnb_context *context, pcbnb_problem *problem,
                                        const char *path) {
    struct input input = input_for(context, path);
    begin_call(context, problem);
    if (is_plain(problem, &context->error))
        read_clusters(&input, problem);
    return context->error.code;
}

pcbnb_error pcbnb_problem_add_order(pcbnb_context *context, pcbnb_problem *problem, int before,
                                    int after) {
    struct error *error = begin_quick_call(context);
    if (!check_cluster(problem, before, error) || !check_cluster(problem, after, error))
        return error->code;
    forget_further_order(problem, before, after);
    if (!clustering_add_order(&problem->clusters, problem, before, after))
        fail_memory(error);
    return error->code;
}

pcbnb_error pcbnb_problem_set_start(pcbnb_context *context, pcbnb_problem *problem, int vertex) {
    if (check_vertex(problem, vertex, begin_quick_call(context)))
        problem->start = vertex;
    problem_settle_ends(problem);
    return context->error.code;
}

pcbnb_error pcbnb_problem_set_start_cluster(pcbnb_context *context, pcbnb_problem *problem,
                                            int cluster) {
    if (check_cluster(problem, cluster, begin_quick_call(context)))
        problem->start_cluster = cluster;
    return context->error.code;
}

pcbnb_error pcbnb_problem_set_end(pcbnb_context *context, pcbnb_problem *problem, int vertex) {
    if (!check_vertex(problem, vertex, begin_quick_call(context)))
        return context->error.code;
    if (problem->named_end != NONE && problem->named_end != vertex)
        return REFUSE(context, "the route must end at vertex %s",
                      vertex_name(problem, problem->named_end).text);
    problem->named_end = vertex;
    pcbnb_problem_set_path(problem);
    return PCBNB_OK;
}

void pcbnb_problem_set_path(pcbnb_problem *problem) {
    problem->is_path = true;
    problem_settle_ends(problem);
}

pcbnb_error pcbnb_problem_require(pcbnb_context *context, pcbnb_problem *problem, int vertex) {
    if (check_vertex(problem, vertex, begin_quick_call(context)))
        problem->required[vertex] = true;
    return context->error.code;
}

pcbnb_error pcbnb_problem_find_vertex(pcbnb_context *context, const pcbnb_problem *problem,
                                      const char *name, int *vertex) {
    begin_quick_call(context);
    int found = find_vertex(problem, name);
    if (problem->first_number == 0 && lexicon_find(&problem->names, name) == NOT_FOUND)
        return REFUSE(context, "there is no vertex named \"%.150s\"", name);
    if (found < 0)
        return REFUSE(context, "%s", unknown_vertex(problem, name).text);
    *vertex = found;
    return PCBNB_OK;
}

/* With no `required` it only looks for a wrong item. The whole list may be one name. */
static pcbnb_error mark_list(pcbnb_context *context, const problem_t *problem, const char *list,
                             bool *required) {
    const char *stops = lexicon_find(&problem->names, list) >= 0 ? "" : ",;";
    do {
        struct name item;
        int vertex;
        list = take_item(list, stops, &item);
        if (pcbnb_problem_find_vertex(context, problem, item.text, &vertex))
            return context->error.code;
        if (required)
            required[vertex] = true;
        list += strspn(list, " ");
    } while (*list++);
    return PCBNB_OK;
}

pcbnb_error pcbnb_problem_require_list(pcbnb_context *context, pcbnb_problem *problem,
                                       const char *list) {
    pcbnb_error error = mark_list(context, problem, list, NULL);
    return error ? error : mark_list(context, problem, list, problem->required);
}

pcbnb_error pcbnb_problem_fix_edge(pcbnb_context *context, pcbnb_problem *problem, int from,
                                   int to) {
    struct error *error = begin_quick_call(context);
    if (check_vertex(problem, from, error) && check_vertex(problem, to, error))
        problem_fix_edge(problem, from, to, error);
    return error->code;
}
