/* The command line. One table gives both the parser and the help. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

enum option_id {
    OPTION_START,
    OPTION_END,
    OPTION_PATH,
    OPTION_VISITS,
    OPTION_CLUSTERS,
    OPTION_REQUIRE,
    OPTION_ENCODING,
    OPTION_COLUMNS,
    OPTION_MISSING,
    OPTION_LITERAL,
    OPTION_HOME,
    OPTION_LAYERS,
    OPTION_PIERCE_POINTS,
    OPTION_TOLERANCE,
    OPTION_POINTS,
    OPTION_THREADS,
    OPTION_ALGORITHM,
    OPTION_BOUND,
    OPTION_TIME_LIMIT,
    OPTION_GAP,
    OPTION_MEMORY_LIMIT,
    OPTION_INITIAL,
    OPTION_SEED,
    OPTION_JSON,
    OPTION_STATISTICS,
    OPTION_QUIET,
    OPTION_OUTPUT,
    OPTION_CSV,
    OPTION_DXF,
    OPTION_PLOT,
    OPTION_PROOF,
    OPTION_FORCE,
    OPTION_CHECKPOINT,
    OPTION_CHECKPOINT_EVERY,
    OPTION_SPLIT,
    OPTION_PARTS,
    OPTION_MERGE,
    OPTION_CHECK,
    OPTION_BOUNDS,
    OPTION_EXPORT_PROBLEM,
    OPTION_EXPORT_MILP,
    OPTION_MODEL,
    OPTION_TIGHTEN,
    OPTION_EXPORT_START,
    OPTION_EXPORT_ATSP,
    OPTION_ATSP_TOUR,
    OPTION_HELP,
    OPTION_VERSION,
    OPTIONS
};

struct options {
    char **arguments; /* without the program's name, and then NULL */
    const char **files;
    int file_count;
    const char *text[OPTIONS]; /* as given: "" for a flag, and NULL if absent */
    uint64_t whole[OPTIONS];   /* of a number or size; a word's place in its list; a bit a word */
    double real[OPTIONS];
    double home[2];
    const char **required; /* the list of every --require */
    int required_count;
};

/* These are false after a message. The caller frees `files` and `required`. */
bool options_parse(struct options *options, int count, char **arguments);
bool options_agree(const struct options *options);

void options_print_help(void);

const char *option_name(enum option_id option);

/* Whether it writes the problem in some form, and solves nothing. */
static inline bool option_exports(enum option_id option) {
    return option == OPTION_EXPORT_PROBLEM || option == OPTION_EXPORT_MILP ||
           option == OPTION_EXPORT_START || option == OPTION_EXPORT_ATSP;
}

/* Whether its value is a file to read, or one to write. */
bool option_reads(enum option_id option);
bool option_writes(enum option_id option);

#endif
