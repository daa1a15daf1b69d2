/* The command pcbnb-verify: its options and its report. */
#include "verify.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: pcbnb-verify FILE PROOF [options]\n\n"
    "Checks a proof from pcbnb --proof against FILE, a plain file of the TSPLIB family.\n"
    "Give it the route options that pcbnb had, with vertices by number from 1.\n\n"
    "      --start V            begin at vertex V\n"
    "      --end V              a path that ends at V\n"
    "      --path               a path; an end that is not given is free\n"
    "  -k, --visits K           visit exactly K vertices besides the start and end\n"
    "      --clusters FILE      clusters, their visit counts and their order\n"
    "      --require V,V,...    these vertices are on the route\n"
    "      --memory-limit SIZE  such as 500M or 8G; default: 80% of what there is\n"
    "      --json               the result as one JSON object\n"
    "  -h, --help               print this help\n\n"
    "Exit status: 0 the proof holds, 1 bad file, 2 bad options, 3 it does not hold.\n";

static const struct option options[] = {{"start", 1, NULL, 's'},        {"end", 1, NULL, 'e'},
                                        {"path", 0, NULL, 'p'},         {"visits", 1, NULL, 'k'},
                                        {"clusters", 1, NULL, 'c'},     {"require", 1, NULL, 'r'},
                                        {"memory-limit", 1, NULL, 'm'}, {"json", 0, NULL, 'j'},
                                        {"help", 0, NULL, 'h'},         {0}};

enum { MOST_REQUIRED = 1 << 16 };

static void require(bool condition, const char *cause, const char *word) {
    if (condition)
        return;
    fprintf(stderr, "pcbnb-verify: %s%s; see --help\n", cause, word);
    exit(VERIFY_BAD_OPTIONS);
}

static int parse_number(const char *word, int least) {
    char *end;
    long number = strtol(word, &end, 10);
    require(*word && !*end && number >= least && number <= INT32_MAX, "a wrong number: ", word);
    return (int)number;
}

static size_t parse_size(const char *word) {
    static const char units[] = "KMGTkmgt";
    char *end;
    double size = strtod(word, &end);
    const char *unit = *end ? strchr(units, *end++) : "";
    size *= unit && *unit ? (double)(1ULL << (10 + (unit - units) % 4 * 10)) : 1;
    require(unit && !end[*end == 'B'] && size >= 1 && size < 1e18, "a wrong size: ", word);
    return (size_t)size;
}

static void apply_option(struct verify_request *request, int *required, int option, char *word) {
    request->is_path |= option == 'p';
    request->has_visits |= option == 'k';
    require(option != '?', "wrong options", "");
    require(option != 1 || !request->proof.name, "one file too many: ", word);
    if (option == 1)
        (request->problem.name ? &request->proof : &request->problem)->name = word;
    else if (option == 's' || option == 'e')
        *(option == 's' ? &request->start : &request->end) = parse_number(word, 1);
    else if (option == 'k')
        request->visits = parse_number(word, 0);
    else if (option == 'c')
        request->clusters.name = word;
    else if (option == 'm')
        request->memory_limit = parse_size(word);
    else if (option == 'h')
        exit(fputs(help, stdout) < 0);
    while (option == 'r' && word) {
        require(request->required_count < MOST_REQUIRED, "too many required vertices", "");
        required[request->required_count++] = parse_number(strsep(&word, ","), 1);
    }
}

static void print_cost(const char *key, int64_t cost, int decimals, bool is_json) {
    long long unit = 1;
    for (; decimals && cost % 10 == 0; decimals--)
        cost /= 10;
    for (int i = 0; i < decimals; i++)
        unit *= 10;
    printf(is_json ? ", \"%s\": " : "\n%-10s", key);
    if (cost == VERIFY_INFINITE)
        fputs(is_json ? "null" : "infinite", stdout);
    else
        printf("%s%lld%s%.*lld", cost < 0 ? "-" : "", llabs(cost) / unit, decimals ? "." : "",
               decimals, llabs(cost) % unit);
}

static void print_success(const struct verdict *verdict, bool is_json) {
    const char *status = verdict->cost == VERIFY_INFINITE ? "infeasible" : "optimal";
    printf(is_json ? "{\"verified\": true, \"status\": \"%s\"" : "verified  %s",
           verdict->cost == verdict->bound ? status : "bound");
    print_cost("cost", verdict->cost, verdict->decimals, is_json);
    print_cost("bound", verdict->bound, verdict->decimals, is_json);
    puts(is_json ? "}" : "");
}

static void print_failure(const struct verdict *verdict, bool is_json) {
    fprintf(stderr, "pcbnb-verify: %s\n", verdict->reason);
    if (!is_json)
        return;
    printf("{\"verified\": false, \"reason\": \"");
    for (const char *c = verdict->reason; *c; c++)
        printf((unsigned char)*c < ' ' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    puts("\"}");
}

int main(int argc, char **argv) {
    int required[MOST_REQUIRED];
    struct verify_request request = {.required = required};
    bool is_json = false;
    for (int key; (key = getopt_long(argc, argv, "-k:h", options, NULL)) != -1;
         is_json |= key == 'j')
        apply_option(&request, required, key, optarg);
    while (optind < argc)
        apply_option(&request, required, 1, argv[optind++]);
    require(request.proof.name, "give a problem and its proof", "");
    struct verdict verdict = verify(&request);
    (verdict.status ? print_failure : print_success)(&verdict, is_json);
    return fflush(stdout) && !verdict.status ? VERIFY_BAD_FILE : (int)verdict.status;
}
