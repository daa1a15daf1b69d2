/* Formats results and messages. */
#include "cli/print.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool complain(const char *format, ...) {
    char message[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (unsigned char *c = (unsigned char *)message; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0)
            c[0] = c[1] = '?';
        else if (*c < ' ' || *c == 0x7F)
            *c = '?';
    }
    fprintf(stderr, "pcbnb: %s\n", message);
    return false;
}

struct figure cost_figure(const pcbnb_problem *problem, pcbnb_cost cost, const char *unknown) {
    struct figure figure;
    if (cost == PCBNB_INFINITY || cost == PCBNB_NO_BOUND)
        snprintf(figure.text, sizeof figure.text, "%s", unknown);
    else
        pcbnb_format_cost(problem, cost, figure.text);
    return figure;
}

struct figure gap_figure(const pcbnb_result *result) {
    struct figure figure = {"-"};
    double gap = pcbnb_result_gap(result);
    if (isfinite(gap))
        snprintf(figure.text, sizeof figure.text,
                 gap > 0 && gap < 0.01 ? "%.1g%%"
                 : gap < 1e4           ? "%.2f%%"
                                       : "%.0e%%",
                 gap);
    return figure;
}

/* The library's texts are valid UTF-8 with no control characters. */
static void print_string(const char *text) {
    putchar('"');
    for (; *text; text++)
        printf(*text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
    putchar('"');
}

static void print_route(const pcbnb_result *result, const char *separator) {
    for (int i = 0; i < pcbnb_result_length(result); i++)
        printf("%s%d", i ? separator : "", pcbnb_result_route(result)[i] + 1);
}

void print_summary(const pcbnb_problem *problem, const pcbnb_result *result, double seconds) {
    printf("status  %s\ncost    %s\nbound   %s\ngap     %s\ntime    %.3f s\nroute   ",
           pcbnb_status_name(pcbnb_result_status(result)),
           cost_figure(problem, pcbnb_result_cost(result), "-").text,
           cost_figure(problem, pcbnb_result_bound(result), "-").text, gap_figure(result).text,
           seconds);
    print_route(result, " ");
    puts(pcbnb_result_length(result) > 0 ? "" : "-");
}

void print_json(const pcbnb_problem *problem, const pcbnb_result *result, int threads,
                double seconds) {
    char gap[32] = "null";
    if (isfinite(pcbnb_result_gap(result)))
        snprintf(gap, sizeof gap, "%.6g", pcbnb_result_gap(result));
    printf("{\"name\": ");
    print_string(problem ? pcbnb_problem_name(problem) : "");
    printf(", \"status\": \"%s\", \"cost\": %s, \"bound\": %s, \"gap\": %s, \"route\": [",
           pcbnb_status_name(pcbnb_result_status(result)),
           cost_figure(problem, pcbnb_result_cost(result), "null").text,
           cost_figure(problem, pcbnb_result_bound(result), "null").text, gap);
    print_route(result, ", ");
    printf("], \"closed\": %s, \"threads\": %d, \"seconds\": %.4f}\n",
           !problem || pcbnb_problem_is_closed(problem) ? "true" : "false", threads, seconds);
}

void print_check(const pcbnb_problem *problem, pcbnb_cost cost, const char *reason, bool as_json) {
    if (!reason) {
        printf(as_json ? "{\"feasible\": true, \"cost\": %s}\n" : "feasible, cost %s\n",
               cost_figure(problem, cost, "null").text);
    } else if (as_json) {
        printf("{\"feasible\": false, \"reason\": ");
        print_string(reason);
        puts("}");
    } else {
        printf("not feasible: %s\n", reason);
    }
}
