/* What the command can do with a problem. Each job returns the exit status. */
#ifndef CLI_JOBS_H
#define CLI_JOBS_H

#include "cli/command.h"

/* The context, with what is left of the time limit. */
pcbnb_context *timed_context(const struct command *command);

int job_atsp_tour(const struct command *command);
int job_solve(const struct command *command);
int job_merge(const struct command *command);
int job_check(const struct command *command);
int job_bounds(const struct command *command);
int job_export(const struct command *command);

/* Prints the result of a solve that was stopped while its files were being read. */
int job_stopped(const struct command *command);

#endif
