/* What the command can do with a problem. Each job returns the exit status. */
#ifndef CLI_JOBS_H
#define CLI_JOBS_H

#include "cli/options.h"
#include "pcbnb.h"

enum { EXIT_DONE = 0, EXIT_FILE = 1, EXIT_OPTIONS = 2, EXIT_NO_ROUTE = 3 };

struct command {
    struct options options;
    pcbnb_context *context;
    pcbnb_problem *problem;
    double started;
};

double wall_seconds(void);

/* The context, with what is left of the time limit. */
pcbnb_context *timed_context(const struct command *command);

/* Prints the context's message if there is an error, and gives the exit status for it. */
int status_of(const struct command *command, pcbnb_error error);

int job_solve(const struct command *command);
int job_check(const struct command *command);
int job_bounds(const struct command *command);
int job_export(const struct command *command);

/* Prints the result of a solve that was stopped while its files were being read. */
int job_stopped(const struct command *command);

#endif
