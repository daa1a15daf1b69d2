#include "solve/settings.h"

#include "solve/solve.h"

enum { FIRST_SINGLE_BOUND = 2 };

static const char *const algorithms[] = {"auto", "bnb", "dp", "cut", "heuristic"};

static const struct bound_choice bounds[] = {
    {"auto", .has_dual = true, .has_subset = true},
    {"none", .has_dual = false},
    {"ap-nb", .classic = {BY_ASSIGNMENT, NOON_BEAN, NULL}},
    {"ap-h1", .classic = {BY_ASSIGNMENT, GRAPH_H1, NULL}},
    {"ap-h2", .classic = {BY_ASSIGNMENT, GRAPH_H2, NULL}},
    {"msap-nb", .classic = {BY_ARBORESCENCE, NOON_BEAN, NULL}},
    {"msap-h1", .classic = {BY_ARBORESCENCE, GRAPH_H1, NULL}},
    {"msap-h2", .classic = {BY_ARBORESCENCE, GRAPH_H2, NULL}},
    {"subset", .has_subset = true},
    {"dual", .has_dual = true},
    {"atsp-h1", .classic = {BY_TOUR, GRAPH_H1, solve_gtsp}},
    {"atsp-h2", .classic = {BY_TOUR, GRAPH_H2, solve_gtsp}},
    {"atsp-nb", .classic = {BY_TOUR, NOON_BEAN, solve_gtsp}},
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

bool bound_named(const char *name, struct bound_choice *choice) {
    for (int i = 0; i < COUNT_OF(bounds); i++) {
        if (strcmp(name, bounds[i].name) == 0) {
            *choice = bounds[i];
            return true;
        }
    }
    return false;
}

const char *bound_name(int index) {
    bool exists = index >= 0 && index < COUNT_OF(bounds) - FIRST_SINGLE_BOUND;
    return exists ? bounds[FIRST_SINGLE_BOUND + index].name : NULL;
}
