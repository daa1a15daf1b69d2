/* Bounds for a problem. */
#include "api/context.h"
#include "solve/prefix_bound.h"

const char *pcbnb_bound_name(int index) {
    return bound_name(index);
}

pcbnb_error pcbnb_bound_new(pcbnb_context *context, const pcbnb_problem *problem, const char *name,
                            pcbnb_bound **bound) {
    struct limits *limits = begin_call(context, problem);
    struct settings settings = context->settings;
    *bound = NULL;
    if (!bound_named(name, &settings.bound))
        return REFUSE(context, "there is no bound '%s'", name);
    *bound = prefix_bound_create(problem, &settings, limits, &context->error);
    return context->error.code;
}

void pcbnb_bound_free(pcbnb_bound *bound) {
    prefix_bound_free(bound);
}

pcbnb_error pcbnb_bound_prefix(pcbnb_context *context, pcbnb_bound *bound, const int *prefix,
                               int length, pcbnb_cost *value) {
    struct limits *limits = begin_timed_call(context);
    cost_t found;
    if (length < 0)
        return REFUSE(context, "a prefix cannot have a negative length");
    for (int i = 0; i < length; i++)
        if (!check_vertex(prefix_bound_problem(bound), prefix[i], &context->error))
            return context->error.code;
    if (prefix_bound_value(bound, prefix, length, limits, &found, &context->error))
        *value = public_cost(found);
    return context->error.code;
}
