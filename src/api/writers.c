/* Writing files. */
#include "api/context.h"
#include "io/write.h"

pcbnb_error pcbnb_check_writable(pcbnb_context *context, const char *path) {
    output_is_possible(path, begin_quick_call(context));
    return context->error.code;
}

pcbnb_error pcbnb_check_output(pcbnb_context *context, pcbnb_output kind, const char *path) {
    struct error *error = begin_quick_call(context);
    if (kind < PCBNB_OUTPUT_TOUR || kind > PCBNB_OUTPUT_ATSP)
        return REFUSE(context, "there is no such kind of output");
    return output_may_replace(kind, path, NULL, context->is_forced, error)
               ? pcbnb_check_writable(context, path)
               : error->code;
}

static bool begin_output(pcbnb_context *context, const problem_t *problem, pcbnb_output kind,
                         const char *path, struct output *output) {
    return output_may_replace(kind, path, problem, context->is_forced, &context->error) &&
           output_open(output, path, &context->error);
}

int pcbnb_is_stream(const char *path) {
    struct destination destination;
    return destination_find(&destination, path) && destination.is_stream;
}

int pcbnb_is_same_file(const char *path, const char *other) {
    return paths_share_file(path, other);
}

static bool belongs_to(const problem_t *problem, const result_t *result, struct error *error) {
    for (int i = 0; i < result->length; i++)
        if (!check_vertex(problem, result->route[i], error))
            return false;
    return true;
}

typedef void route_writer(struct output *output, const problem_t *problem, const result_t *result);

static pcbnb_error write_route(pcbnb_context *context, const problem_t *problem,
                               const result_t *result, const char *path, pcbnb_output kind,
                               route_writer *write) {
    struct error *error = begin_quick_call(context);
    struct output output;
    if (result->length == 0)
        return REFUSE(context, "there is no route to write");
    if (belongs_to(problem, result, error) && begin_output(context, problem, kind, path, &output)) {
        write(&output, problem, result);
        output_close(&output);
    }
    return error->code;
}

pcbnb_error pcbnb_write_tour(pcbnb_context *context, const pcbnb_problem *problem,
                             const pcbnb_result *result, const char *path) {
    return write_route(context, problem, result, path, PCBNB_OUTPUT_TOUR, write_tour);
}

pcbnb_error pcbnb_write_csv(pcbnb_context *context, const pcbnb_problem *problem,
                            const pcbnb_result *result, const char *path) {
    return write_route(context, problem, result, path, PCBNB_OUTPUT_CSV, write_csv);
}

pcbnb_error pcbnb_write_dxf(pcbnb_context *context, const pcbnb_problem *problem,
                            const pcbnb_result *result, const char *path) {
    begin_quick_call(context);
    if (!problem->drawing)
        return REFUSE(context, "the problem is not a drawing");
    return write_route(context, problem, result, path, PCBNB_OUTPUT_DXF, write_dxf);
}

pcbnb_error pcbnb_write_plot(pcbnb_context *context, const pcbnb_problem *problem,
                             const pcbnb_result *result, const char *path) {
    struct limits *limits = begin_call(context, problem);
    struct output output;
    if (belongs_to(problem, result, &context->error) &&
        begin_output(context, problem, PCBNB_OUTPUT_PLOT, path, &output)) {
        write_plot(&output, problem, result, limits->budget);
        output_close(&output);
    }
    return context->error.code;
}

pcbnb_error pcbnb_write_problem(pcbnb_context *context, const pcbnb_problem *problem,
                                const char *path) {
    struct limits *limits = begin_call(context, problem);
    struct output output;
    if (begin_output(context, problem, PCBNB_OUTPUT_PROBLEM, path, &output)) {
        write_problem(&output, problem, limits, &context->notices);
        output_close(&output);
    }
    return context->error.code;
}

/* The plan for an export, with the output open, or NULL. */
static struct plan *begin_export(pcbnb_context *context, const problem_t *problem,
                                 pcbnb_output kind, const char *path, struct output *output) {
    struct plan *plan = plan_create(problem, begin_call(context, problem), &context->error);
    if (plan && begin_output(context, problem, kind, path, output))
        return plan;
    arena_owner_free(plan);
    return NULL;
}

static bool is_model(pcbnb_milp_model model) {
    return model >= PCBNB_MILP_MTZ && model <= PCBNB_MILP_ORDER;
}

pcbnb_error pcbnb_write_milp(pcbnb_context *context, const pcbnb_problem *problem,
                             pcbnb_milp_model model, unsigned tighten, const char *path) {
    begin_quick_call(context);
    if (!is_model(model) || tighten > (PCBNB_TIGHTEN_PAIRS | PCBNB_TIGHTEN_COUNT))
        return REFUSE(context, "there is no such model or inequality");
    struct output output;
    struct plan *plan = begin_export(context, problem, PCBNB_OUTPUT_MILP, path, &output);
    if (plan) {
        write_milp(&output, plan, model, tighten, &context->limits);
        output_close(&output);
    }
    arena_owner_free(plan);
    return context->error.code;
}

pcbnb_error pcbnb_write_milp_start(pcbnb_context *context, const pcbnb_problem *problem,
                                   pcbnb_milp_model model, const int *route, int length,
                                   const char *path) {
    struct error *error = begin_quick_call(context);
    if (!is_model(model))
        return REFUSE(context, "there is no such model");
    struct output output;
    struct checker checker;
    struct plan *plan = plan_create(problem, begin_call(context, problem), error);
    if (plan && (checker_init(&checker, &plan->arena, problem) || fail_memory(error)) &&
        check_route(&checker, route, length, error) &&
        begin_output(context, problem, PCBNB_OUTPUT_MILP_START, path, &output)) {
        write_milp_start(&output, plan, model, &checker, &context->limits);
        output_close(&output);
    }
    arena_owner_free(plan);
    return error->code;
}

pcbnb_error pcbnb_write_atsp(pcbnb_context *context, const pcbnb_problem *problem,
                             const char *path) {
    struct output output;
    struct plan *plan = begin_export(context, problem, PCBNB_OUTPUT_ATSP, path, &output);
    if (plan) {
        write_atsp(&output, plan, &context->limits, &context->notices);
        output_close(&output);
    }
    arena_owner_free(plan);
    return context->error.code;
}
