/* A reader must either fail with a message, or leave a problem that can be normalised. */
#include "fuzz/fuzz.h"

#include "model/form_build.h"

#include <math.h>
#include <stdlib.h>

static const char small[] = "DIMENSION: 6\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n"
                            "1 0 0\n2 1 5\n3 2 3\n4 7 1\n5 4 4\n6 9 2\n";

static void normalise(const problem_t *problem, struct limits *limits, struct error *error) {
    struct plan *plan = plan_create(problem, limits, error);
    if (plan && plan->depot_count > 0)
        arena_owner_free(form_create(plan, plan->depots[0], 0, limits, error));
    arena_owner_free(plan);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    struct budget budget = {.limit = 64 << 20};
    struct limits limits = {.deadline = INFINITY, .budget = &budget};
    struct error error = {0};
    struct input input = {.name = "fuzz",
                          .buffer = small,
                          .size = sizeof small - 1,
                          .limits = &limits,
                          .notices = &(struct notices){0},
                          .error = &error};
    problem_t *problem = problem_create(budget.limit);
    if (!fuzz_reads_instance && !read_instance(&input, problem))
        abort();
    input.buffer = size > 0 ? bytes : (const uint8_t *)"";
    input.size = size;
    bool is_read = fuzz_read(&input, problem);
    if (is_read != (error.code == PCBNB_OK) || (!is_read && !error.message[0]))
        abort();
    if (is_read)
        normalise(problem, &limits, &error);
    problem_free(problem);
    if (budget.used != 0)
        abort();
    return 0;
}
