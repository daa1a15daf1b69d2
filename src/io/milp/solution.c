/* Gurobi, CPLEX, HiGHS, SCIP and CBC all write a line for each variable, with its value somewhere
 * after its name. Only x_i_j, y_i and first_i matter. */

#include "io/read.h"

#include <math.h>
#include <stdio.h>

#define INTEGER_TOLERANCE 1e-3 /* well above that of any solver */
#define BETWEEN_WORDS " \t\r\n\""

enum { LARGEST_INDEX = 100000000, SHOWN_VERTICES = 12 };

struct variable {
    char letter;  /* the first of its name */
    int from, to; /* as in the name, from 1 */
    struct name name;
    double value;
};

struct solution {
    struct scanner *scanner;
    const problem_t *problem;
    int *next, *previous; /* by vertex, or NONE */
    bool *is_visited;
    int first;          /* or NONE */
    bool is_understood; /* it has one of our variables, or says that there is no solution */
};

static bool begins_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool take_index(const char **text, int *index) {
    if (**text != '_' || !is_digit((*text)[1]))
        return false;
    for (*index = 0; is_digit(*++*text);)
        *index = int_min(10 * *index + (**text - '0'), LARGEST_INDEX);
    return true;
}

/* CPLEX has the value in an attribute. */
static bool take_value(const char *text, double *value) {
    struct number number;
    if (*text == '"') {
        text = strstr(text, "value=\"");
        text = text ? text + strlen("value=\"") : "";
    }
    text = number_take(text + strspn(text, " \t"), false, &number);
    *value = number_to_double(number);
    return text && strchr(BETWEEN_WORDS, *text);
}

/* Returns where the name of the next variable ends, or NULL. */
static const char *find_variable(const char *text, struct variable *variable) {
    for (; *(text += strspn(text, BETWEEN_WORDS)); text += strcspn(text, BETWEEN_WORDS)) {
        const char *end = text + (begins_with(text, "first") ? strlen("first") : 1);
        variable->letter = *text;
        variable->to = 1;
        if ((*text == 'x' || *text == 'y' || end > text + 1) && take_index(&end, &variable->from) &&
            (*text != 'x' || take_index(&end, &variable->to)) && strchr(BETWEEN_WORDS, *end)) {
            snprintf(variable->name.text, NAME_SIZE, "%.*s", (int)(end - text), text);
            return end;
        }
    }
    return NULL;
}

bool is_milp_solution(const char *text, const problem_t *problem) {
    /* These also stand in a file that has no solution. */
    static const char *const signs[] = {"<CPLEXSolution", "# Primal solution values",
                                        "solution status:", "- objective value"};
    struct variable variable;
    for (int i = 0; i < COUNT_OF(signs); i++)
        if (strstr(text, signs[i]))
            return true;
    return find_variable(text, &variable) &&
           lexicon_find(&problem->names, variable.name.text) == NOT_FOUND;
}

static bool add_arc(struct solution *solution, int from, int to) {
    if (solution->next[from] != NONE && solution->next[from] != to)
        return scan_fail_as(solution->scanner, PCBNB_ERROR_ROUTE,
                            "the solution leaves vertex %s twice",
                            vertex_in_file(solution->problem, from).text);
    if (solution->previous[to] != NONE && solution->previous[to] != from)
        return scan_fail_as(solution->scanner, PCBNB_ERROR_ROUTE,
                            "the solution enters vertex %s twice",
                            vertex_in_file(solution->problem, to).text);
    solution->next[from] = to;
    solution->previous[to] = from;
    solution->is_visited[to] = true;
    return true;
}

static bool take_variable(struct solution *solution, const struct variable *variable) {
    int from = variable->from - 1, to = variable->to - 1, n = solution->problem->n;
    if (from < 0 || from >= n || to < 0 || to >= n)
        return scan_fail_as(solution->scanner, PCBNB_ERROR_ROUTE,
                            "there is no %s; the vertices are numbered from 1 to %d",
                            variable->name.text, n);
    if (fabs(variable->value) < INTEGER_TOLERANCE)
        return true;
    if (!(fabs(variable->value - 1) < INTEGER_TOLERANCE))
        return scan_fail_as(solution->scanner, PCBNB_ERROR_ROUTE,
                            "%s is neither 0 nor 1, so this is no integer solution",
                            variable->name.text);
    solution->is_visited[from] = true;
    if (variable->letter == 'f')
        solution->first = from;
    return variable->letter != 'x' || add_arc(solution, from, to);
}

static bool says_none(const char *line) {
    return strstr(line, "nfeasible") || strstr(line, "no solution") || strcmp(line, "None") == 0;
}

/* HiGHS goes on to the duals, and CPLEX to further solutions, with the same names again. */
static bool read_values(struct solution *solution) {
    struct scanner *scanner = solution->scanner;
    while (*scan_item_start(scanner) && !begins_with(scanner->at, "# Rows") &&
           !begins_with(scanner->at, "</variables>")) {
        struct variable variable;
        struct name line = scan_line(scanner);
        const char *end = find_variable(line.text, &variable);
        solution->is_understood |= end || says_none(line.text);
        if (end && !take_value(end, &variable.value))
            return scan_fail(
                scanner,
                "expected the value of %s after it; the solver's default layout has it there",
                variable.name.text);
        if (end && !take_variable(solution, &variable))
            return false;
        if (*scanner->at)
            scan_skip_line_end(scanner);
    }
    scan_peek_in_line(scanner); /* which refuses a zero byte */
    return scanner->error->code == PCBNB_OK &&
           (solution->is_understood ||
            scan_fail(scanner, "there is no x_i_j or y_i; is this a solution of another model?"));
}

/* Follows the piece of the solution that has this vertex, from its beginning if it is a path, and
 * marks it as no longer visited. Returns its length. */
static int take_piece(struct solution *solution, int vertex, int *route) {
    int begin = vertex, length = 0;
    while (solution->previous[begin] != NONE && (begin = solution->previous[begin]) != vertex) {
    }
    for (int v = begin; v != NONE && solution->is_visited[v]; v = solution->next[v]) {
        solution->is_visited[v] = false;
        route[length++] = v;
    }
    return length;
}

static bool reject_subtours(const struct solution *solution, const int *piece, int length) {
    char text[SHOWN_VERTICES * (NAME_SIZE + 1) + 1] = "";
    for (int i = 0, used = 0; i < int_min(length, SHOWN_VERTICES); i++)
        used += snprintf(text + used, sizeof text - (size_t)used, " %s",
                         vertex_in_file(solution->problem, piece[i]).text);
    return fail(solution->scanner->error, PCBNB_ERROR_ROUTE,
                "%s: the solution has subtours, and is not one route; one of its pieces is%s%s",
                solution->scanner->source.input.name, text, length > SHOWN_VERTICES ? " ..." : "");
}

static int any_visited(const struct solution *solution) {
    for (int v = 0; v < solution->problem->n; v++)
        if (solution->is_visited[v])
            return v;
    return NONE;
}

static bool follow(struct solution *solution, int *route, int *length) {
    const char *file = solution->scanner->source.input.name;
    int first = solution->first != NONE ? solution->first : any_visited(solution);
    if (first == NONE)
        return fail(solution->scanner->error, PCBNB_ERROR_ROUTE,
                    "%s: the file holds no solution: no x_i_j or y_i is 1", file);
    *length = take_piece(solution, first, route);
    int other = any_visited(solution);
    if (other != NONE)
        return reject_subtours(solution, route, take_piece(solution, other, route));
    bool is_cycle = solution->next[route[*length - 1]] != NONE;
    return is_cycle == (solution->problem->is_closed && *length > 1) ||
           fail(solution->scanner->error, PCBNB_ERROR_ROUTE,
                "%s: the solution is a %s, and the route must be %s", file,
                is_cycle ? "cycle" : "path", is_cycle ? "a path" : "closed");
}

bool read_milp_solution(struct scanner *scanner, const problem_t *problem, int *route,
                        int *length) {
    struct arena arena = {.budget = scanner->source.input.limits->budget};
    struct solution solution = {.scanner = scanner, .problem = problem, .first = NONE};
    bool has_room = ALLOCATE(&arena, solution.next, problem->n) &&
                    ALLOCATE(&arena, solution.previous, problem->n) &&
                    ALLOCATE(&arena, solution.is_visited, problem->n);
    for (int v = 0; v < problem->n && has_room; v++)
        solution.next[v] = solution.previous[v] = NONE;
    bool is_read = has_room ? read_values(&solution) && follow(&solution, route, length)
                            : fail_memory(scanner->error);
    arena_release(&arena);
    return is_read;
}
