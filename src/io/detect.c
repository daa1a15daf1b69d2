/* Tells a file's format from its content. TSPLIB files are streamed, and the others read whole. */
#include "io/dxf/dxf.h"
#include "io/read.h"

#define LARGEST_TEXT ((size_t)1 << 30)

/* A place may be named Dimension too, but has more numbers beside it. */
static bool is_tsplib_line(const char *line) {
    while (*line && (strchr(" \t\",;", *line) || *line & 0x80))
        line++;
    if (begins_like(line, "EDGE_WEIGHT_") || begins_like(line, "NODE_COORD_") ||
        begins_like(line, "GTSP_SET"))
        return true;
    if (!begins_like(line, "DIMENSION"))
        return false;
    line += strlen("DIMENSION");
    line += strspn(line, " \t\",;");
    const char *rest = line + strspn(line, "0123456789");
    return *line == ':' || *line == '=' ||
           (rest > line && strchr("\r\n", rest[strspn(rest, " \t\",;")]));
}

static bool is_tsplib(const char *text) {
    for (; *text; text += strspn(text, "\r\n")) {
        if (is_tsplib_line(text))
            return true;
        text += strcspn(text, "\r\n");
    }
    return false;
}

/* Columns that are asked for and not there are an error in every kind of file. */
static bool needs_no_columns(struct scanner *scanner) {
    const struct input *input = &scanner->source.input;
    return !input->reading.columns || !*input->reading.columns ||
           fail(scanner->error, PCBNB_ERROR_ARGUMENT, "%s: --columns is only for a table",
                input->name);
}

/* GeoJSON, GPX and KML hold places too, but would get a message about their first line. */
static bool is_no_markup(struct scanner *scanner, const char *text) {
    const char *start = text + strspn(text, " \t\r\n["),
               *key = *start == '{' ? start + 1 + strspn(start + 1, " \t\r\n") : "";
    bool is_json = *key == '"' && !find_nested_list(text, &(int){0});
    return !(is_json || begins_like(start, "<?XML")) ||
           scan_fail(scanner, "this is %s; save its places or costs as CSV",
                     is_json ? "JSON, but no plain list of lists" : "XML");
}

static bool read_whole(struct scanner *scanner, problem_t *problem) {
    struct input again = scanner->source.input;
    char *text = scan_rest(scanner, &problem->arena, LARGEST_TEXT);
    if (!text)
        return false;
    problem->encoding = scanner->source.encoding;
    if (is_dxf(text))
        return needs_no_columns(scanner) && read_dxf(scanner, problem, text);
    if (!is_tsplib(text))
        return is_no_markup(scanner, text) && read_table(scanner, problem, text);
    again.reading.encoding = NULL;
    again.buffer = text;
    again.size = strlen(text);
    bool is_read = needs_no_columns(scanner) && scan_input(&again, read_tsplib, problem);
    arena_free(&problem->arena, text);
    return is_read;
}

static bool is_text(struct scanner *scanner) {
    const char *text = scanner->at;
    if (begins_like(text, "AUTOCAD BINARY DXF"))
        return scan_fail(scanner, "this is a binary DXF file; save it as ASCII DXF");
    bool is_dwg = begins_like(text, "AC") && strlen(text) == 6 && is_digit(text[2]) &&
                  scanner->end > text + 6;
    return !is_dwg || scan_fail(scanner, "this is a DWG file; save it as ASCII DXF");
}

static bool parse(struct scanner *scanner, void *state) {
    problem_t *problem = state;
    const char *path = scanner->source.input.name, *slash = strrchr(path, '/');
    bool is_streamed = !is_dxf(scanner->at) && is_tsplib(scanner->at);
    bool is_read = is_text(scanner) &&
                   (is_streamed ? needs_no_columns(scanner) && read_tsplib(scanner, problem)
                                : read_whole(scanner, problem));
    if (!problem->name.text[0])
        text_clean(problem->name.text, sizeof problem->name.text, slash ? slash + 1 : path);
    return is_read;
}

bool read_instance(const struct input *input, problem_t *problem) {
    struct input instance = *input;
    instance.keeps_bytes = is_dxf;
    return scan_input(&instance, parse, problem);
}
