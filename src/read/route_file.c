/* Route files: a TSPLIB tour, a bare list of vertices, or the output of PCGLNS. */
#include "base/text.h"
#include "read/read.h"
#include "read/scanner.h"

struct route_file {
    int n, *route, length;
    bool is_labelled; /* a keyword introduced the list, so any other numbers are not the route */
};

static bool read_list(struct scanner *scanner, struct route_file *file) {
    const char *name = scanner->source.input.name;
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
            return fail(scanner->error, PCBNB_ERROR_ROUTE,
                        "%s:%d: there is no vertex %d; they are numbered from 1 to %d", name,
                        scanner->line, vertex, file->n);
        if (file->length > file->n)
            return fail(scanner->error, PCBNB_ERROR_ROUTE,
                        "%s:%d: the route has more than the problem's %d vertices", name,
                        scanner->line, file->n);
        file->route[file->length++] = vertex - 1;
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

static bool parse(struct scanner *scanner, void *state) {
    struct route_file *file = state;
    scanner->commas_separate = true;
    while (scan_peek(scanner) && !file->is_labelled) {
        if (!at_list(scanner)) {
            struct name word = scan_word(scanner, ":=");
            if (text_same(word.text, "EOF"))
                break;
            file->is_labelled = opens_route(scanner, word.text);
            if (!file->is_labelled) {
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
    return file->length > 0 ||
           scan_fail(scanner, "there is no route: no TOUR_SECTION, and no list of vertices");
}

bool read_route(const struct input *input, int n, int *route, int *length) {
    struct route_file file = {.n = n};
    file.route = route;
    bool is_read = scan_input(input, parse, &file);
    *length = is_read ? file.length : 0;
    return is_read;
}
