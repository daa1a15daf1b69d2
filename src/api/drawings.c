/* How drawings are read, and what is known of one. */
#include "api/context.h"

pcbnb_error pcbnb_set_home(pcbnb_context *context, double x, double y) {
    begin_quick_call(context);
    if (!(fabs(x) <= MOST_COORDINATE && fabs(y) <= MOST_COORDINATE))
        return REFUSE(context, "home must not lie beyond a coordinate of %lld",
                      (long long)MOST_COORDINATE);
    context->drawing_options.home = (struct point){x, y, 0};
    return PCBNB_OK;
}

pcbnb_error pcbnb_set_layers(pcbnb_context *context, const char *list) {
    return keep_text(context, &context->drawing_options.layers, list);
}

pcbnb_error pcbnb_set_pierce_points(pcbnb_context *context, int count) {
    begin_quick_call(context);
    if (count < 0 || count >= PCBNB_MAX_VERTICES)
        return REFUSE(context, "the number of pierce points must be from 1 to %d",
                      PCBNB_MAX_VERTICES - 1);
    context->drawing_options.pierce_points = count;
    return PCBNB_OK;
}

pcbnb_error pcbnb_set_tolerance(pcbnb_context *context, double distance) {
    begin_quick_call(context);
    if (!(distance >= 0 && distance <= MOST_COORDINATE))
        return REFUSE(context, "the tolerance must be from 0 to %lld", (long long)MOST_COORDINATE);
    context->drawing_options.tolerance = distance;
    return PCBNB_OK;
}

void pcbnb_set_points(pcbnb_context *context, int are_stops) {
    context->drawing_options.has_point_stops = are_stops != 0;
}

const char *pcbnb_problem_units(const pcbnb_problem *problem) {
    return problem->drawing ? drawing_units(problem->drawing) : NULL;
}

int pcbnb_problem_contours(const pcbnb_problem *problem) {
    return problem->drawing ? problem->drawing->contours.count : 0;
}

double pcbnb_problem_cut_length(const pcbnb_problem *problem) {
    return problem->drawing ? problem->drawing->cut_length : 0;
}

double pcbnb_problem_drawn_travel(const pcbnb_problem *problem) {
    return problem->drawing ? problem->drawing->drawn_travel : 0;
}
