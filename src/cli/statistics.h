/* What was read, and where the effort went. */
#ifndef CLI_STATISTICS_H
#define CLI_STATISTICS_H

#include "cli/report.h"

/* The summary's line. */
void summarise_problem(const pcbnb_problem *problem);

void summarise_statistics(const struct command *command, const pcbnb_result *result);

/* A comma, and the member "statistics". */
void print_statistics_json(const struct command *command, const pcbnb_result *result);

#endif
