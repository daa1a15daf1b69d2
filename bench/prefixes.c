/* prefixes FILE: the time of a push with its bound, and of a child, along random routes. */
#include "base/limits.h"
#include "base/random.h"
#include "pcbnb.h"

#include <stdio.h>

#define SECONDS_FOR_EACH 0.3

static int route[PCBNB_MAX_VERTICES], vertices[PCBNB_MAX_VERTICES];
static pcbnb_cost bounds[PCBNB_MAX_VERTICES];

struct tally {
    double seconds, count;
};

static void make_empty(pcbnb_prefix *prefix) {
    while (pcbnb_prefix_pop(prefix) != PCBNB_NONE) {
    }
}

/* Goes from child to random child. Returns how far it came. */
static int walk(pcbnb_context *context, pcbnb_prefix *prefix, struct random *random,
                struct tally *children) {
    for (int length = 0, count;; length++) {
        double started = clock_seconds();
        pcbnb_prefix_children(context, prefix, vertices, bounds, &count);
        children->seconds += clock_seconds() - started;
        children->count += count;
        if (count == 0)
            return length;
        route[length] = vertices[random_below(random, count)];
        pcbnb_prefix_push(context, prefix, route[length]);
    }
}

static void time_steps(pcbnb_context *context, pcbnb_prefix *prefix) {
    struct random random = {1};
    struct tally pushes = {0}, children = {0};
    for (double end = clock_seconds() + SECONDS_FOR_EACH; clock_seconds() < end;) {
        int length = walk(context, prefix, &random, &children);
        make_empty(prefix);
        double started = clock_seconds();
        for (int i = 0; i < length; i++)
            pcbnb_prefix_push(context, prefix, route[i]);
        pushes.seconds += clock_seconds() - started;
        pushes.count += length;
        make_empty(prefix);
    }
    printf(" %12.3f %12.3f\n", 1e6 * pushes.seconds / pushes.count,
           1e6 * children.seconds / children.count);
}

static pcbnb_error time_bound(pcbnb_context *context, const pcbnb_problem *problem,
                              const char *name) {
    pcbnb_bound *bound;
    pcbnb_prefix *prefix = NULL;
    double started = clock_seconds();
    pcbnb_error error = pcbnb_bound_new(context, problem, name, &bound);
    if (!error && !(error = pcbnb_prefix_new(context, bound, &prefix))) {
        printf("%-8s %14.1f", name, 1e3 * (clock_seconds() - started));
        time_steps(context, prefix);
    }
    pcbnb_prefix_free(prefix);
    pcbnb_bound_free(bound);
    return error;
}

int main(int count, char **arguments) {
    pcbnb_context *context = count == 2 ? pcbnb_context_new() : NULL;
    pcbnb_problem *problem = NULL;
    if (!context) {
        fputs("usage: prefixes FILE\n", stderr);
        return 2;
    }
    pcbnb_error error = pcbnb_problem_read(context, arguments[1], &problem);
    if (!error)
        printf("%-8s %14s %12s %12s   (%s)\n", "bound", "preparing, ms", "a push, us",
               "a child, us", pcbnb_problem_name(problem));
    for (int i = 0; !error && pcbnb_bound_name(i); i++)
        if (strncmp(pcbnb_bound_name(i), "atsp", strlen("atsp")) != 0)
            error = time_bound(context, problem, pcbnb_bound_name(i));
    if (error)
        fprintf(stderr, "%s\n", pcbnb_message(context));
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return error != PCBNB_OK;
}
