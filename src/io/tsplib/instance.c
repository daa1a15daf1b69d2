/* The header of a TSPLIB file: its keywords, and what each leads to. */
#include "io/tsplib/instance.h"

enum { EXACT_SCALE = 1000 }; /* LKH's EXACT_2D is EUC_2D with this default */

static bool read_name(struct instance *instance) {
    instance->problem->name = scan_line(instance->scanner);
    return true;
}

static bool skip_line(struct instance *instance) {
    scan_line(instance->scanner);
    return true;
}

/* The first word of a value. What follows it is a remark. */
static struct name read_value(struct instance *instance) {
    struct name value = scan_word(instance->scanner, "(");
    skip_line(instance);
    return value;
}

static bool read_type(struct instance *instance) {
    struct name type = read_value(instance);
    bool is_ordered = is_one_of(type.text, " PCGTSP PCGLNS PCGLKH ");
    instance->is_sop = text_same(type.text, "SOP");
    instance->is_hamiltonian = text_same(type.text, "HCP");
    instance->is_directed = is_ordered || is_one_of(type.text, " ATSP SOP AGTSP ");
    instance->needs_clusters |= is_ordered || is_one_of(type.text, " GTSP AGTSP ");
    instance->has_start |= is_ordered || instance->is_sop;
    return instance->is_directed || is_one_of(type.text, " TSP HCP GTSP ") ||
           scan_fail(instance->scanner,
                     "TYPE \"%s\" is not supported; use TSP, ATSP, HCP, SOP, GTSP, AGTSP, PCGTSP, "
                     "PCGLNS or PCGLKH",
                     type.text);
}

static bool read_size(struct instance *instance, int *size) {
    struct scanner *scanner = instance->scanner;
    if (!scan_integer(scanner, instance->keyword, size))
        return false;
    if (*size < 1 || *size > PCBNB_MAX_VERTICES)
        return scan_fail(scanner, "%s is out of range: it must be from 1 to %d", instance->keyword,
                         PCBNB_MAX_VERTICES);
    if (is_digit(scan_peek_in_line(scanner)))
        return scan_fail(scanner, "%s must be one number, with no separator", instance->keyword);
    return skip_line(instance);
}

static bool read_dimension(struct instance *instance) {
    int n;
    return read_size(instance, &n) &&
           problem_set_size(instance->problem, n, instance->scanner->error);
}

static bool read_cluster_count(struct instance *instance) {
    instance->needs_clusters = true;
    return read_size(instance, &instance->declared_clusters);
}

static bool read_metric(struct instance *instance) {
    struct name name = read_value(instance);
    instance->is_explicit = text_same(name.text, "EXPLICIT");
    instance->is_exact = is_one_of(name.text, " EXACT_2D EXACT_3D ");
    if (instance->is_exact)
        name =
            name.text[strlen("EXACT_")] == '2' ? (struct name){"EUC_2D"} : (struct name){"EUC_3D"};
    instance->problem->metric = metric_named(name.text);
    return instance->is_explicit || instance->problem->metric ||
           scan_fail(instance->scanner,
                     "EDGE_WEIGHT_TYPE \"%s\" is not supported; use EUC, MAN, MAX, CEIL, FLOOR or "
                     "EXACT in 2D or 3D, GEO, GEOM or ATT, or give the distances as EXPLICIT",
                     name.text);
}

/* Columns of a symmetric matrix are its rows. */
static bool read_layout(struct instance *instance) {
    struct name name = read_value(instance);
    instance->omits_lower =
        is_one_of(name.text, " UPPER_ROW LOWER_COL UPPER_DIAG_ROW LOWER_DIAG_COL ");
    instance->omits_upper =
        is_one_of(name.text, " LOWER_ROW UPPER_COL LOWER_DIAG_ROW UPPER_DIAG_COL ");
    instance->omits_diagonal = is_one_of(name.text, " UPPER_ROW LOWER_COL LOWER_ROW UPPER_COL ");
    return instance->omits_lower || instance->omits_upper ||
           is_one_of(name.text, " FULL_MATRIX FUNCTION ") ||
           scan_fail(instance->scanner,
                     "EDGE_WEIGHT_FORMAT \"%s\" is not known; use FULL_MATRIX, or a triangle such "
                     "as UPPER_ROW",
                     name.text);
}

static bool read_edge_format(struct instance *instance) {
    struct name name = read_value(instance);
    instance->has_adjacency_lists = text_same(name.text, "ADJ_LIST");
    return instance->has_adjacency_lists || text_same(name.text, "EDGE_LIST") ||
           scan_fail(instance->scanner,
                     "EDGE_DATA_FORMAT \"%s\" is not known; use EDGE_LIST or ADJ_LIST", name.text);
}

static bool read_scale(struct instance *instance) {
    struct number number;
    instance->scale_line = instance->scanner->line;
    if (!scan_number(instance->scanner, &number))
        return false;
    double scale = instance->problem->scale = number_to_double(number);
    return scale > 0 && scale < (double)COST_RANGE
               ? skip_line(instance)
               : scan_fail(instance->scanner, "SCALE must be a positive number");
}

static bool refuse(struct instance *instance) {
    return scan_fail(instance->scanner,
                     "%s is not supported, and ignoring it would change the problem; remove it "
                     "to solve without it",
                     instance->keyword);
}

static bool read_vehicles(struct instance *instance) {
    return strcmp(read_value(instance).text, "1") == 0 ||
           scan_fail(instance->scanner, "%s must be 1, since there is only one route",
                     instance->keyword);
}

static const struct keyword {
    const char *names; /* each between spaces */
    bool (*read)(struct instance *);
    bool is_section;
} keywords[] = {
    {" NAME ", read_name, false},
    {" COMMENT DISPLAY_DATA_TYPE ", skip_line, false},
    {" TYPE ", read_type, false},
    {" DIMENSION ", read_dimension, false},
    {" GTSP_SETS GROUPS ", read_cluster_count, false},
    {" EDGE_WEIGHT_TYPE ", read_metric, false},
    {" EDGE_WEIGHT_FORMAT ", read_layout, false},
    {" SCALE ", read_scale, false},
    {" NODE_COORD_TYPE ", skip_line, false},
    {" EDGE_DATA_FORMAT ", read_edge_format, false},
    {" VEHICLES SALESMEN ", read_vehicles, false},
    {" CAPACITY COST_LIMIT ", refuse, false},
    {" DISTANCE SERVICE_TIME ", refuse, false},
    {" EDGE_DATA_SECTION ", read_edges, true},
    {" EDGE_WEIGHT_SECTION ", read_matrix, true},
    {" NODE_WEIGHT_SECTION ", read_weights, true},
    {" NODE_COORD_SECTION ", read_coordinates, true},
    {" DISPLAY_DATA_SECTION ", read_display, true},
    {" GTSP_SET_SECTION NODE_GROUP_SECTION ", read_sets, true},
    {" GTSP_SET_ORDERING ", read_ordering, true},
    {" START_GROUP_SECTION ", read_start, true},
    {" DEPOT_SECTION ", read_depot, true},
    {" FIXED_EDGES_SECTION FIXED_EDGES ", read_fixed_edges, true},
    {" PRECEDENCE_SECTION ", read_precedences, true},
};

static bool read_keyword(struct instance *instance, int index) {
    const struct keyword *keyword = &keywords[index];
    bool may_repeat = keyword->read == skip_line || keyword->read == read_name;
    if (!may_repeat && instance->seen >> index & 1)
        return scan_fail(instance->scanner, "%s is given twice", instance->keyword);
    if (keyword->is_section && instance->problem->n == 0)
        return scan_fail(instance->scanner, "DIMENSION must come before %s", instance->keyword);
    instance->seen |= 1U << index;
    return keyword->read(instance);
}

/* An unknown line is a title or a harmless key, unless it opens a section or numbers follow it. */
static bool read_unknown(struct instance *instance, bool is_key) {
    struct scanner *scanner = instance->scanner;
    int line = scanner->token_line;
    const char *suffix = strrchr(instance->keyword, '_');
    if (suffix && text_same(suffix, "_SECTION"))
        return refuse(instance);
    skip_line(instance);
    if (instance->problem->n > 0 && scan_at_number(scanner)) {
        scanner->token_line = line;
        return refuse(instance);
    }
    if (is_key && instance->seen)
        notify(scanner->source.input.notices, "%s:%d: ignoring %s", scanner->source.input.name,
               line, instance->keyword);
    return true;
}

static bool read_entry(struct instance *instance, const char *word) {
    bool is_key = scan_peek_in_line(instance->scanner) == ':';
    scan_assignment(instance->scanner);
    instance->keyword = word;
    for (int i = 0; i < COUNT_OF(keywords); i++)
        if (is_one_of(word, keywords[i].names))
            return read_keyword(instance, i);
    return read_unknown(instance, is_key);
}

bool read_tsplib(struct scanner *scanner, void *problem) {
    struct instance instance = {.scanner = scanner, .problem = problem};
    while (scan_peek(scanner)) {
        if (instance.problem->n > 0 && scan_at_number(scanner))
            return scan_fail(scanner, "there are numbers outside any section; is a line such as "
                                      "NODE_COORD_SECTION or EDGE_WEIGHT_SECTION missing?");
        struct name word = scan_word(scanner, ":=");
        if (text_same(word.text, "EOF"))
            break;
        if (!read_entry(&instance, word.text))
            return false;
    }
    if (instance.problem->n == 0)
        return scan_fail(scanner, "there is no DIMENSION; is this a TSPLIB file?");
    if (instance.is_exact && !instance.scale_line)
        instance.problem->scale = EXACT_SCALE;
    return scan_commas_are_clear(scanner) && finish_costs(&instance) && finish_clusters(&instance);
}
