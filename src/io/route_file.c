/* Route files: a TSPLIB tour, a bare list of vertices, the output of PCGLNS, or a MILP's solution.
 */
#include "io/read.h"

#define NO_ROUTE                                                                                   \
    "there is no route: no TOUR_SECTION, no list of vertices, and no "                             \
    "solution of a MILP solver in a known layout"

struct route_file {
    const problem_t *named; /* or NULL */
    int n, *route, length;
    bool has_text;
    bool is_labelled; /* a keyword introduced the list, so any other numbers are not the route */
};

/* Numbers below a text that is not known may be anything, such as a report of another program. */
static pcbnb_error fault_of_list(const struct route_file *file) {
    return file->has_text && !file->is_labelled ? PCBNB_ERROR_FORMAT : PCBNB_ERROR_ROUTE;
}

static bool append(struct scanner *scanner, struct route_file *file, int vertex) {
    if (file->length > file->n)
        return scan_fail_as(scanner, fault_of_list(file),
                            "the route has more than the problem's %d vertices", file->n);
    file->route[file->length++] = vertex;
    return true;
}

static bool read_list(struct scanner *scanner, struct route_file *file) {
    file->length = 0;
    if (scan_peek(scanner) == '[')
        scanner->at++;
    while (scan_at_number(scanner)) {
        int vertex;
        if (!scan_integer(scanner, "a vertex", &vertex))
            return false;
        if (vertex == -1)
            break;
        if (vertex < 1 || vertex > file->n)
            return scan_fail_as(scanner, fault_of_list(file),
                                "there is no vertex %d; they are numbered from 1 to %d", vertex,
                                file->n);
        if (!append(scanner, file, vertex - 1))
            return false;
    }
    return true;
}

/* After the list there may be a second -1, and text, but no more vertices. */
static bool check_rest_of_list(struct scanner *scanner) {
    int number = -1;
    scan_take(scanner, ']');
    while (number == -1 && scan_at_number(scanner))
        if (!scan_integer(scanner, "a vertex", &number))
            return false;
    return number == -1 || scan_fail(scanner, "there is a second route; give only one");
}

/* Whether the line holds only numbers, and so is not a title that begins with one. */
static bool at_list(struct scanner *scanner) {
    if (*scanner->at != '[' && !scan_at_number(scanner))
        return false;
    for (const char *c = scanner->at; *c && !strchr("\r\n#", *c); c++)
        if (is_letter(*c))
            return to_upper(*c) == 'E' && to_upper(c[1]) == 'O';
    return true;
}

/* PCGLNS prints "Tour Ordering : [1, 2]" and saves "Tour : [1, 2]", each among other lines that
 * begin with "Tour". */
static bool opens_route(struct scanner *scanner, const char *word) {
    if (!text_same(word, "Tour"))
        return text_same(word, "TOUR_SECTION");
    struct name next = scan_word(scanner, ":=");
    if (next.text[0])
        return text_same(next.text, "Ordering");
    scan_assignment(scanner);
    return scan_peek_in_line(scanner) == '[';
}

/* After a row number, -1 ends the list even if it is a name. */
static bool ends_list(const char *word, bool is_named, bool was_named) {
    return (strcmp(word, "-1") == 0 && !(was_named && is_named)) ||
           (!is_named && text_same(word, "EOF"));
}

/* A name wins over a row number. A file that does not even begin with a vertex is no route at all.
 */
static bool read_names(struct scanner *scanner, struct route_file *file) {
    for (bool was_named = true; *scan_item_start(scanner);) {
        if (*scanner->at == '\r' || *scanner->at == '\n') {
            scan_skip_line_end(scanner);
            continue;
        }
        int vertex = scan_name(scanner, file->named);
        bool is_named = vertex >= 0;
        if (!is_named && *scanner->at == '#') {
            scan_line(scanner);
            continue;
        }
        struct name word = {""};
        if (is_named)
            word = vertex_in_file(file->named, vertex);
        else
            take_item(scanner->at, ",;# \t", &word);
        if (ends_list(word.text, is_named, was_named))
            break;
        if (vertex == NOT_FOUND)
            vertex = find_vertex(file->named, word.text);
        if (vertex < 0)
            return fail_unknown_item(scanner, file->named, scanner->at,
                                     file->length > 0 ? PCBNB_ERROR_ROUTE : PCBNB_ERROR_FORMAT);
        if (!is_named)
            scan_word(scanner, "");
        if (!append(scanner, file, vertex))
            return false;
        was_named = is_named;
    }
    return file->length > 0 || scan_fail(scanner, NO_ROUTE);
}

/* TSPLIB tours and the output of PCGLNS always hold row numbers. */
static bool has_keyword(const char *text) {
    for (; *text; text++) {
        struct name word;
        if (to_upper(*text) != 'T')
            continue;
        take_item(text, ":= \t", &word);
        if (text_same(word.text, "TOUR_SECTION") ||
            (text_same(word.text, "Tour") && text[strcspn(text, "[\r\n")] == '['))
            return true;
    }
    return false;
}

static bool parse(struct scanner *scanner, void *state) {
    struct route_file *file = state;
    bool is_bare = file->named && !has_keyword(scanner->at);
    if (is_bare && is_milp_solution(scanner->at, file->named))
        return read_milp_solution(scanner, file->named, file->route, &file->length);
    if (is_bare && file->named->names.count > 0)
        return read_names(scanner, file);
    if (!scan_peek(scanner))
        return scan_fail(scanner, "the file is empty");
    scanner->commas_separate = true;
    while (scan_peek(scanner) && !file->is_labelled) {
        if (!at_list(scanner)) {
            struct name word = scan_word(scanner, ":=");
            if (text_same(word.text, "EOF"))
                break;
            file->is_labelled = opens_route(scanner, word.text);
            if (!file->is_labelled) {
                file->has_text = true;
                scan_line(scanner);
                continue;
            }
            scan_assignment(scanner);
        } else if (file->length > 0) {
            return scan_fail(scanner, "the list of vertices goes on after a line of text");
        }
        if (!read_list(scanner, file) || !check_rest_of_list(scanner))
            return false;
    }
    return file->length > 0 || scan_fail(scanner, NO_ROUTE);
}

bool read_route(const struct input *input, const problem_t *named, int n, int *route, int *length) {
    struct route_file file = {.named = named, .n = n};
    file.route = route;
    bool is_read = scan_input(input, parse, &file);
    *length = is_read ? file.length : 0;
    return is_read;
}
