/* Looks names up in the tables of engines and bounds. */
#include "solve/names.h"

#include "solve/solve.h"

enum { FIRST_SINGLE_BOUND = 2 };

static const char *const algorithms[] = {"auto", "bnb", "dp", "cut", "heuristic"};

static const struct {
    const char *name;
    bool has_dual, has_subset;
    unsigned kinds;
} bounds[] = {
    {"auto", true, true, 0},
    {"none", false, false, 0},
    {"ap-nb", .kinds = CLASSIC_KIND(BY_ASSIGNMENT, NOON_BEAN)},
    {"ap-h1", .kinds = CLASSIC_KIND(BY_ASSIGNMENT, GRAPH_H1)},
    {"ap-h2", .kinds = CLASSIC_KIND(BY_ASSIGNMENT, GRAPH_H2)},
    {"msap-nb", .kinds = CLASSIC_KIND(BY_ARBORESCENCE, NOON_BEAN)},
    {"msap-h1", .kinds = CLASSIC_KIND(BY_ARBORESCENCE, GRAPH_H1)},
    {"msap-h2", .kinds = CLASSIC_KIND(BY_ARBORESCENCE, GRAPH_H2)},
    {"subset", .has_subset = true},
    {"dual", .has_dual = true},
    {"atsp-h1", .kinds = CLASSIC_KIND(BY_TOUR, GRAPH_H1)},
    {"atsp-h2", .kinds = CLASSIC_KIND(BY_TOUR, GRAPH_H2)},
    {"atsp-nb", .kinds = CLASSIC_KIND(BY_TOUR, NOON_BEAN)},
};

bool algorithm_named(const char *name, enum algorithm *algorithm) {
    for (int i = 0; i < COUNT_OF(algorithms); i++) {
        if (strcmp(name, algorithms[i]) == 0) {
            *algorithm = (enum algorithm)i;
            return true;
        }
    }
    return false;
}

bool bound_named(const char *names, struct bound_choice *choice) {
    struct bound_choice all = {.classic.solver = solve_gtsp};
    do {
        size_t length = strcspn(names, ",");
        int i = 0;
        while (i < COUNT_OF(bounds) &&
               (strlen(bounds[i].name) != length || strncmp(names, bounds[i].name, length) != 0))
            i++;
        if (i == COUNT_OF(bounds))
            return false;
        all.has_dual |= bounds[i].has_dual;
        all.has_subset |= bounds[i].has_subset;
        all.classic.kinds |= bounds[i].kinds;
        names += length;
    } while (*names++);
    *choice = all;
    return true;
}

const char *bound_name(int index) {
    bool exists = index >= 0 && index < COUNT_OF(bounds) - FIRST_SINGLE_BOUND;
    return exists ? bounds[FIRST_SINGLE_BOUND + index].name : NULL;
}
