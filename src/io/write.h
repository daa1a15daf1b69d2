/* The writers, and which files they may replace. Each fills an open output; a failure sets the
 * output's error. */
#ifndef IO_WRITE_H
#define IO_WRITE_H

#include "base/output.h"
#include "model/check.h"
#include "model/plan.h"
#include "model/result.h"

void write_tour(struct output *output, const problem_t *problem, const result_t *result);

void write_csv(struct output *output, const problem_t *problem, const result_t *result);
void write_dxf(struct output *output, const problem_t *problem, const result_t *result);

void write_plot(struct output *output, const problem_t *problem, const result_t *result,
                struct budget *budget);

void write_problem(struct output *output, const problem_t *problem, struct limits *limits,
                   const struct notices *notices);

void write_milp(struct output *output, const struct plan *plan, pcbnb_milp_model model,
                unsigned tighten, struct limits *limits);

/* Of the route that the checker has just passed. */
void write_milp_start(struct output *output, const struct plan *plan, pcbnb_milp_model model,
                      const struct checker *checked, struct limits *limits);

/* Says so if a file with costs up to this size needs more of LKH than its defaults. */
void tell_of_lkh_limit(const struct notices *notices, cost_t largest);

void write_atsp(struct output *output, const struct plan *plan, struct limits *limits,
                const struct notices *notices);

#define OWN_COMMENT "written by pcbnb" /* in outputs that are otherwise like a user's own file */

/* Fails with PCBNB_ERROR_ARGUMENT if the name promises another format, or if the file there must
 * stay. `problem` is what the output is of, or NULL. */
bool output_may_replace(pcbnb_output kind, const char *path, const problem_t *problem,
                        bool is_forced, struct error *error);

#endif
