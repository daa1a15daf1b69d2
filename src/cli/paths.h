/* Keeps an output from destroying an input or another output. */
#ifndef CLI_PATHS_H
#define CLI_PATHS_H

#include "cli/options.h"

/* False, after a message, if one would. */
bool paths_are_apart(const struct options *options);

#endif
