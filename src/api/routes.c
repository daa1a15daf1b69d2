/* Reading and checking routes. */
#include "api/context.h"
#include "io/read.h"
#include "io/tsplib/reduction.h"

pcbnb_error pcbnb_route_read(pcbnb_context *context, const pcbnb_problem *problem, const char *path,
                             int *route, int *length) {
    struct input input = input_for(context, path);
    begin_call(context, problem);
    read_route(&input, problem, problem->n, route, length);
    return context->error.code;
}

pcbnb_error pcbnb_route_check(pcbnb_context *context, const pcbnb_problem *problem,
                              const int *route, int length, pcbnb_cost *cost) {
    struct arena arena = {.budget = &(struct budget){.limit = SIZE_MAX}};
    struct error *error = begin_quick_call(context);
    struct checker checker;
    if (!checker_init(&checker, &arena, problem))
        fail_memory(error);
    else if (check_route(&checker, route, length, error))
        *cost = checker.cost;
    arena_release(&arena);
    return error->code;
}

static result_t *follow_atsp_tour(pcbnb_context *context, struct plan *plan, const char *path) {
    struct error *error = &context->error;
    struct input input = input_for(context, path);
    struct reduction reduction;
    struct checker checker;
    int *tour, *route, count, length;
    if (!reduction_init(&reduction, &plan->arena, plan, error) ||
        !checker_init(&checker, &plan->arena, plan->problem) ||
        !ALLOCATE(&plan->arena, tour, reduction.gtsp.n + 1) ||
        !ALLOCATE(&plan->arena, route, reduction.gtsp.n) ||
        !read_route(&input, NULL, reduction.gtsp.n, tour, &count) ||
        !reduction_route(&reduction, tour, count, route, &length, error) ||
        !check_route(&checker, route, length, error))
        return NULL;
    result_t *result = result_create(checker.length);
    if (result) {
        result->status = PCBNB_FEASIBLE;
        result->cost = checker.cost;
        result->bound = problem_trivial_bound(plan->problem);
        result->length = checker.length;
        COPY(result->route, checker.route, checker.length);
    }
    return result;
}

pcbnb_error pcbnb_atsp_tour_read(pcbnb_context *context, const pcbnb_problem *problem,
                                 const char *path, pcbnb_result **result) {
    struct plan *plan = plan_create(problem, begin_call(context, problem), &context->error);
    *result = plan ? follow_atsp_tour(context, plan, path) : NULL;
    arena_owner_free(plan);
    return *result ? context->error.code : out_of_memory(context);
}
