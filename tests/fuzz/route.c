#include "fuzz/fuzz.h"

#include "model/check.h"

const bool fuzz_reads_instance = false;

bool fuzz_read(const struct input *input, problem_t *problem) {
    struct checker checker;
    int *route, length;
    return ALLOCATE(&problem->arena, route, problem->n + 1) &&
           checker_init(&checker, &problem->arena, problem) &&
           read_route(input, problem, problem->n, route, &length) &&
           check_route(&checker, route, length, input->error);
}
