/* Results on standard output, for people or as JSON, and messages on standard error. */
#ifndef CLI_PRINT_H
#define CLI_PRINT_H

#include "pcbnb.h"

#include <stdbool.h>

/* Prints "pcbnb: message", with no control characters. Returns false. */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Returned by value, so that it can stand in the arguments of printf. */
struct figure {
    char text[PCBNB_COST_TEXT];
};

/* `unknown` stands for an infinite one. */
struct figure cost_figure(const pcbnb_problem *problem, pcbnb_cost cost, const char *unknown);
struct figure gap_figure(const pcbnb_result *result);

/* The problem is NULL after a stop during reading. */
void print_summary(const pcbnb_problem *problem, const pcbnb_result *result, double seconds);
void print_json(const pcbnb_problem *problem, const pcbnb_result *result, int threads,
                double seconds);

/* `reason` is NULL for a feasible route. */
void print_check(const pcbnb_problem *problem, pcbnb_cost cost, const char *reason, bool as_json);

#endif
