/* The table of options, and the parser and help that it drives. */
#include "cli/command.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>

enum { USAGE_WIDTH = 30 };

enum kind {
    FLAG,
    TEXT,
    POSITIVE,
    COUNT,
    SEED,
    DURATION,
    PERCENT,
    LENGTH,
    PLACE,
    SIZE,
    INPUT,
    OUTPUT,
    VERTICES,
    ONE_OF,
    SOME_OF
};

static const struct row {
    const char *heading; /* that goes above it in the help, or NULL */
    const char *letter, *name, *argument;
    enum kind kind;
    const char *help;
} table[OPTIONS] = {
    {"Which route (by default, what the file says)", "", "start", "V", TEXT,
     "begin at vertex V: a name, or a number from 1"},
    {NULL, "", "end", "V", TEXT, "a path that ends at V"},
    {NULL, "", "path", "", FLAG, "a path; an end that is not given is free"},
    {NULL, "k", "visits", "K", COUNT, "visit exactly K vertices besides the start and end"},
    {NULL, "", "clusters", "FILE", INPUT, "clusters, their visit counts and their order"},
    {NULL, "", "require", "V,V,...", VERTICES, "these vertices are on the route"},
    {"How to read it", "", "encoding", "NAME", TEXT, "such as windows-1252; default: UTF-8"},
    {NULL, "", "columns", "ROLE=COLUMN,...", TEXT,
     "such as name=Ort,lat=2,lon=3 or from=A,to=B,cost=C"},
    {NULL, "", "missing", "VALUE", TEXT, "this cost, such as -1, is a missing arc; or none"},
    {NULL, "", "literal", "", FLAG, "take a file that looks doubtful as it stands"},
    {"For a drawing", "", "home", "X,Y", PLACE, "where the head starts and ends; default: 0,0"},
    {NULL, "", "layers", "A,B", TEXT, "cut only these; default: all that are visible"},
    {NULL, "", "pierce-points", "N", POSITIVE, "candidates on each closed contour; default: 8"},
    {NULL, "", "tolerance", "D", LENGTH, "ends this close meet; default: by the contours' size"},
    {NULL, "", "points", "", FLAG, "each POINT is a stop, as for drilling"},

    {"How to solve it", "t", "threads", "N", POSITIVE,
     "default: the CPUs that the process may use"},
    {NULL, "a", "algorithm", "NAME", TEXT, "auto (default), bnb, dp, cut or heuristic"},
    {NULL, "", "bound", "NAME,...", TEXT,
     "auto, none, subset, dual, patterns, {ap,msap,atsp}-{nb,h1,h2}"},
    {NULL, "", "time-limit", "TIME", DURATION, "such as 90, 15m, 4h or 03:55:00; reading included"},
    {NULL, "", "gap", "PERCENT", PERCENT, "stop when the cost is this close to the bound"},
    {NULL, "", "memory-limit", "SIZE", SIZE, "such as 500M or 8G; default: 80% of what there is"},
    {NULL, "", "initial", "FILE", INPUT, "start from this route"},
    {NULL, "", "seed", "N", SEED, "with one thread, a seed always gives the same route"},
    {"What comes out", "", "json", "", FLAG, "the result as one JSON object"},
    {NULL, "", "statistics", "", FLAG, "also where the time went, by method"},
    {NULL, "q", "quiet", "", FLAG, "no progress"},
    {NULL, "o", "output", "FILE", OUTPUT, "the best route as a TSPLIB tour, at each improvement"},
    {NULL, "", "csv", "FILE", OUTPUT, "the stops in order, as a table"},
    {NULL, "", "dxf", "FILE", OUTPUT, "the drawing in cutting order"},
    {NULL, "", "plot", "FILE.svg", OUTPUT, "a picture of the route, the cost and the bound"},
    {NULL, "", "proof", "FILE", OUTPUT, "the route and a proof of the bound, for pcbnb-verify"},
    {NULL, "", "force", "", FLAG, "let outputs replace files that pcbnb did not write"},
    {"Long runs", "", "checkpoint", "FILE", OUTPUT,
     "go on from FILE, and save the proof so far to it"},
    {NULL, "", "checkpoint-every", "TIME", DURATION,
     "default: a minute, or more if saving is slow"},
    {NULL, "", "split", "N", POSITIVE, "do not finish: write N checkpoints to run apart"},
    {NULL, "", "parts", "DIR", OUTPUT, "where --split writes 1.part to N.part"},
    {NULL, "", "merge", "DIR", INPUT, "print the result of the whole from its parts"},

    {"Instead of solving", "", "check", "FILE", INPUT,
     "say whether this route is feasible, and its cost"},
    {NULL, "", "bounds", "", FLAG, "print each lower bound, with its time"},
    {NULL, "", "export-problem", "FILE", OUTPUT, "write the input as a plain TSPLIB file"},
    {NULL, "", "export-milp", "FILE.lp", OUTPUT, "write a MILP in LP format"},
    {NULL, "", "model", "mtz|flow|combined|order", ONE_OF, "the MILP's model; default: flow"},
    {NULL, "", "tighten", "pairs,count", SOME_OF, "inequalities to add to the MILP"},
    {NULL, "", "export-start", "FILE", OUTPUT, "write the --initial route as the MILP's start"},
    {NULL, "", "export-atsp", "FILE", OUTPUT, "write the Noon-Bean ATSP"},
    {NULL, "", "atsp-tour", "FILE", INPUT, "print the route that a tour of that ATSP stands for"},
    {NULL, "h", "help", "", FLAG, "print this help"},
    {NULL, "", "version", "", FLAG, "print the version"},
};

const char *option_name(enum option_id option) {
    return table[option].name;
}

bool option_reads(enum option_id option) {
    return table[option].kind == INPUT;
}

bool option_writes(enum option_id option) {
    return table[option].kind == OUTPUT;
}

/* Reads digits, and moves past them. */
static bool take_whole(const char **text, uint64_t least, uint64_t most, uint64_t *value) {
    char *end;
    errno = 0;
    *value = strtoull(*text, &end, 10);
    bool is_valid =
        **text >= '0' && **text <= '9' && errno == 0 && *value >= least && *value <= most;
    *text = end;
    return is_valid;
}

/* The same for a finite number, with a sign or an exponent if it likes. */
static bool take_signed(const char **text, double *value) {
    const char *start = *text;
    char *end;
    *value = strtod(start, &end);
    *text = end;
    return end > start && isfinite(*value);
}

static bool take_real(const char **text, double *value) {
    return take_signed(text, value) && *value >= 0;
}

static bool parse_whole(const char *text, uint64_t least, uint64_t most, uint64_t *value) {
    return take_whole(&text, least, most, value) && !*text;
}

static bool parse_size(const char *text, uint64_t *bytes) {
    static const char units[] = "KkMmGgTt";
    double value;
    if (!take_real(&text, &value))
        return false;
    const char *unit = *text ? strchr(units, *text) : NULL;
    if (unit) {
        value = ldexp(value, 10 * (int)((unit - units) / 2 + 1));
        text += text[1] == 'i' ? 2 : 1;
    }
    text += *text == 'B' || *text == 'b';
    *bytes = (uint64_t)fmin(value, 0x1p62);
    return !*text && *bytes > 0;
}

static bool parse_clock_time(const char *text, double *seconds) {
    bool has_days = strchr(text, '-');
    uint64_t number = 0;
    int fields = 0;
    if (has_days && (!take_whole(&text, 0, UINT32_MAX, &number) || *text++ != '-'))
        return false;
    *seconds = 86400.0 * (double)number;
    do {
        if (fields == 3 || !take_whole(&text, 0, UINT32_MAX, &number))
            return false;
        *seconds += (double)number * pow(60, 2 - fields++);
    } while (*text++ == ':');
    return !text[-1] && (has_days || fields == 3);
}

/* Seconds, a number with s, m, h or d, or Slurm's H:M:S and D-H[:M[:S]]. Its M:S looks like H:M,
 * and is refused. */
static bool parse_duration(const char *text, double *seconds) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    const char *unit = text;
    if (!take_real(&unit, seconds))
        return false;
    for (int i = 0; i < COUNT_OF(units); i++) {
        if (strcmp(unit, units[i].name) == 0) {
            *seconds *= units[i].seconds;
            return true;
        }
    }
    return parse_clock_time(text, seconds);
}

/* The place of a word in a list such as "a|b" or "a,b", or -1. */
static int place_in(const char *list, const char *word, size_t length) {
    for (int place = 0;; place++) {
        size_t own = strcspn(list, "|,");
        if (own == length && strncmp(list, word, length) == 0)
            return place;
        if (!list[own])
            return -1;
        list += own + 1;
    }
}

static bool parse_words(const struct row *row, const char *text, uint64_t *value) {
    for (*value = 0;; text++) {
        size_t length = row->kind == ONE_OF ? strlen(text) : strcspn(text, ",");
        int place = place_in(row->argument, text, length);
        if (place < 0)
            return false;
        *value |= row->kind == ONE_OF ? (uint64_t)place : (uint64_t)1 << place;
        text += length;
        if (!*text)
            return true;
    }
}

/* NULL, or what the value should have been. */
static const char *parse_value(struct options *options, enum option_id option) {
    const char *text = options->text[option];
    uint64_t *whole = &options->whole[option];
    double *real = &options->real[option], *home = options->home;
    switch (table[option].kind) {
    case POSITIVE:
        return parse_whole(text, 1, INT_MAX, whole) ? NULL : "a whole number from 1";
    case COUNT:
        return parse_whole(text, 0, INT_MAX, whole) ? NULL : "a whole number from 0";
    case SEED:
        return parse_whole(text, 0, UINT64_MAX, whole) ? NULL : "a whole number from 0";
    case DURATION:
        return parse_duration(text, real)
                   ? NULL
                   : "a time such as 90, 90s, 15m, 4h, 03:55:00 or 2-00:00:00";
    case PERCENT:
        return take_real(&text, real) && (!*text || strcmp(text, "%") == 0)
                   ? NULL
                   : "a number from 0, such as 2.5";
    case LENGTH:
        return take_real(&text, real) && !*text ? NULL : "a length from 0, such as 0.01";
    case PLACE:
        return take_signed(&text, &home[0]) && *text++ == ',' && take_signed(&text, &home[1]) &&
                       !*text
                   ? NULL
                   : "two numbers, such as 0,1250.5";
    case SIZE:
        return parse_size(text, whole) ? NULL : "a size such as 500M or 8G";
    case VERTICES:
        options->required[options->required_count++] = text;
        return NULL;
    case ONE_OF:
    case SOME_OF:
        return parse_words(&table[option], text, whole) ? NULL : table[option].argument;
    default:
        return NULL;
    }
}

/* What getopt_long returns for a file, and for the first long option. */
enum { GIVES_FILE = 1, GIVES_OPTION = 256 };

/* The letters begin with signs that keep the arguments in order, and getopt_long silent. */
static void describe_options(struct option *names, char *letters) {
    letters = stpcpy(letters, "-:");
    for (int i = 0; i < OPTIONS; i++) {
        bool takes_value = table[i].kind != FLAG;
        names[i] = (struct option){table[i].name, takes_value, NULL, GIVES_OPTION + i};
        if (*table[i].letter)
            letters = stpcpy(stpcpy(letters, table[i].letter), takes_value ? ":" : "");
    }
}

static enum option_id option_of(int given) {
    enum option_id option = 0;
    while (given != GIVES_OPTION + (int)option && given != *table[option].letter)
        option++;
    return option;
}

static bool take_argument(struct options *options, int given, const char *argument) {
    if (given == GIVES_FILE) {
        options->files[options->file_count++] = optarg;
        return true;
    }
    if (given == '?')
        return complain("there is no option %s; see pcbnb --help", argument);
    if (given == ':')
        return complain("%s needs a value: %s", argument, table[option_of(optopt)].argument);
    enum option_id option = option_of(given);
    options->text[option] = table[option].kind == FLAG ? "" : optarg;
    const char *expected = parse_value(options, option);
    return !expected || complain("--%s takes %s, not '%s'", table[option].name, expected, optarg);
}

bool options_parse(struct options *options, int count, char **arguments) {
    *options = (struct options){.arguments = arguments + (count > 0),
                                .files = calloc((size_t)count + 1, sizeof *options->files),
                                .required = calloc((size_t)count + 1, sizeof *options->required)};
    if (!options->files || !options->required)
        return complain("out of memory");
    struct option names[OPTIONS + 1] = {0};
    char letters[2 * OPTIONS];
    describe_options(names, letters);
    for (int at = 1, given; (given = getopt_long(count, arguments, letters, names, NULL)) != -1;
         at = optind)
        if (!take_argument(options, given, arguments[at]))
            return false;
    for (; optind < count; optind++)
        options->files[options->file_count++] = arguments[optind];
    return true;
}

void options_print_help(void) {
    puts("Usage: pcbnb [options] FILE...\n\n"
         "Finds the cheapest route through clusters in a partial order, and proves it.\n"
         "FILE is a table of places or costs, a DXF drawing, a TSP, ATSP, SOP, GTSP or\n"
         "PCGTSP file, or - for standard input.");
    for (const struct row *row = table; row < table + OPTIONS; row++) {
        char usage[64];
        snprintf(usage, sizeof usage, "%c%1s%c --%s %s", *row->letter ? '-' : ' ', row->letter,
                 *row->letter ? ',' : ' ', row->name, row->argument);
        if (row->heading)
            printf("\n%s:\n", row->heading);
        if (strlen(usage) > USAGE_WIDTH)
            printf("  %s\n  %*s %s\n", usage, USAGE_WIDTH, "", row->help);
        else
            printf("  %-*s %s\n", USAGE_WIDTH, usage, row->help);
    }
    puts("\nExit status: 0 done, 1 bad file, 2 bad options, 3 no route, 128 + a signal.");
}
