/* One run of the command, and the file that it is at. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/monitor.h"
#include "cli/options.h"

enum { EXIT_DONE = 0, EXIT_FILE = 1, EXIT_OPTIONS = 2, EXIT_NO_ROUTE = 3 };

struct command {
    struct options options;
    pcbnb_context *context;
    struct monitor *monitor;
    const char *file;       /* NULL before the first */
    pcbnb_problem *problem; /* NULL until it is read */
    double started;         /* on that file */
    bool *is_unsaved;       /* set if the last save of the checkpoint has failed */
};

static inline double elapsed(const struct command *command) {
    return pcbnb_clock() - command->started;
}

#endif
