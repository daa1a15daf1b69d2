/* A depth-first branch-and-bound on the dual bound: prefixes FILE */
#include <pcbnb.h>
#include <stdio.h>
#include <stdlib.h>

static pcbnb_context *context;
static pcbnb_problem *problem;

static void check(pcbnb_error error) {
    if (error != PCBNB_OK) {
        fprintf(stderr, "%s\n", pcbnb_message(context));
        exit(1);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static pcbnb_cost search(pcbnb_prefix *prefix, pcbnb_cost best) {
    if (pcbnb_prefix_length(prefix) == pcbnb_problem_route_length(problem))
        return pcbnb_prefix_bound(prefix); /* the cost of this route */
    int count, vertices[pcbnb_problem_vertices(problem)];
    pcbnb_cost bounds[pcbnb_problem_vertices(problem)];
    check(pcbnb_prefix_children(context, prefix, vertices, bounds, &count));
    for (int i = 0; i < count && bounds[i] < best; i++) {
        check(pcbnb_prefix_push(context, prefix, vertices[i]));
        best = search(prefix, best);
        pcbnb_prefix_pop(prefix);
    }
    return best;
}

int main(int count, char **arguments) {
    pcbnb_bound *bound;
    pcbnb_prefix *prefix;
    char text[PCBNB_COST_TEXT];
    if (count != 2 || !(context = pcbnb_context_new()))
        return 2;
    check(pcbnb_problem_read(context, arguments[1], &problem));
    check(pcbnb_bound_new(context, problem, "dual", &bound));
    check(pcbnb_prefix_new(context, bound, &prefix));
    printf("optimum %s\n", pcbnb_format_cost(problem, search(prefix, PCBNB_INFINITY), text));
    pcbnb_prefix_free(prefix);
    pcbnb_bound_free(bound);
    pcbnb_problem_free(problem);
    pcbnb_context_free(context);
    return 0;
}
