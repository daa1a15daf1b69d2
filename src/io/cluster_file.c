/* Cluster files: lines "NAME VISITS: VERTICES", and chains "a < b < c" of clusters or vertices. */
#include "io/tsplib/instance.h"
#include "model/plan.h"

enum { MAX_CLUSTERS = PCBNB_MAX_VERTICES, MOST_TITLES = 50 };

/* A chain may name a cluster above the line that defines it. An undefined name is a vertex. */
struct mention {
    int first_line, defined_line; /* the latter is 0 until then */
    int visits, size;
    int vertex;    /* or NONE */
    int cluster;   /* in the end */
    int next_part; /* a chain from a cluster through the vertices that have left it, or NONE */
};

struct pair {
    int before, after;
};

struct title {
    struct name text;
    int line;
};

struct cluster_file {
    struct scanner *scanner;
    problem_t *problem;
    struct arena scratch;
    struct lexicon names;
    struct mention *mentions;
    int *owner; /* by vertex: a mention, or NONE */
    struct pair *pairs;
    struct title titles[MOST_TITLES];
    int pair_count, title_count, defined;
    int rest; /* the mention that takes the unlisted vertices, or NONE */
    struct clustering clusters;
};

/* That of this name in any letter case, which is added if new. NONE after an error. */
static int mention(struct cluster_file *file, const struct name *name) {
    int known = lexicon_find(&file->names, name->text), count = file->names.count;
    if (known >= 0 && text_same(file->names.words[known], name->text))
        return known;
    if (count == MAX_CLUSTERS) {
        scan_fail(file->scanner, "there are more than %d clusters", MAX_CLUSTERS);
        return NONE;
    }
    if (!RESERVE(&file->scratch, file->mentions, count + 1) ||
        !lexicon_add(&file->names, &file->scratch, name->text)) {
        fail_memory(file->scanner->error);
        return NONE;
    }
    file->mentions[count] =
        (struct mention){.first_line = file->scanner->line, .vertex = NONE, .next_part = NONE};
    return count;
}

static bool at_line_end(struct scanner *scanner) {
    char next = scan_peek_in_line(scanner);
    return !next || next == '\n';
}

/* A vertex's name, which may have spaces in it, or else a word. */
static struct name read_link(struct cluster_file *file) {
    struct name item;
    const char *end = take_item(scan_item_start(file->scanner), "<#", &item);
    int vertex = lexicon_find(&file->problem->names, item.text);
    if (!text_is_valid_until(file->scanner->at, " \t\r\n:<#"))
        scan_fail_encoding(file->scanner);
    if (vertex < 0)
        return scan_word(file->scanner, ":<");
    file->scanner->at += end - file->scanner->at;
    return vertex_in_file(file->problem, vertex);
}

static bool read_chain(struct cluster_file *file, const struct name *first) {
    struct scanner *scanner = file->scanner;
    int before = mention(file, first);
    while (before != NONE && scan_take(scanner, '<')) {
        struct name name = read_link(file);
        if (!name.text[0])
            return scan_fail_expected(scanner, "a cluster's name");
        int after = mention(file, &name);
        if (!RESERVE(&file->scratch, file->pairs, file->pair_count + 1))
            return fail_memory(scanner->error);
        file->pairs[file->pair_count++] = (struct pair){before, after};
        before = after;
    }
    return before != NONE && (at_line_end(scanner) || scan_fail_expected(scanner, "\"<\""));
}

/* A vertex by its number, or a range such as 5-9. */
static bool read_range(struct cluster_file *file, int *first, int *last) {
    struct scanner *scanner = file->scanner;
    char *dash = scanner->at + strspn(scanner->at, "0123456789");
    dash += strspn(dash, " ");
    size_t length = *dash == '-' ? 1 : strncmp(dash, "\xE2\x80\x93", 3) == 0 ? 3 : 0;
    bool is_range = dash > scanner->at && length > 0 && (dash[-1] != ' ' || dash[length] == ' ');
    if (is_range)
        memset(dash, ' ', length);
    if (!read_index(scanner, "vertex", file->problem->n, false, first))
        return false;
    *last = *first;
    if (is_range && at_line_end(scanner))
        return scan_fail_expected(scanner, "the end of the range");
    return !is_range || (read_index(scanner, "vertex", file->problem->n, false, last) &&
                         (*first <= *last || scan_fail(scanner, "the range %d-%d runs backward",
                                                       *first + 1, *last + 1)));
}

static bool add_members(struct cluster_file *file, int cluster, int first, int last) {
    for (int v = first; v <= last; v++) {
        if (file->owner[v] != NONE)
            return scan_fail(file->scanner, "vertex %s is already in cluster %s",
                             vertex_in_file(file->problem, v).text,
                             file->names.words[file->owner[v]]);
        file->owner[v] = cluster;
        file->mentions[cluster].size++;
    }
    return true;
}

static bool read_rest(struct cluster_file *file, int cluster) {
    struct name word;
    take_item(file->scanner->at, ",;# \t", &word);
    if (!text_same(word.text, "rest"))
        return fail_unknown_item(file->scanner, file->problem, file->scanner->at,
                                 PCBNB_ERROR_FORMAT);
    scan_word(file->scanner, "");
    if (file->rest != NONE)
        return scan_fail(file->scanner, "only one cluster can take the rest");
    file->rest = cluster;
    return true;
}

static bool read_members(struct cluster_file *file, int cluster) {
    struct scanner *scanner = file->scanner;
    for (bool is_read = true; is_read;) {
        int first = scan_name(scanner, file->problem), last = first;
        if (first == AMBIGUOUS)
            return fail_unknown_item(scanner, file->problem, scanner->at, PCBNB_ERROR_FORMAT);
        if (first < 0 && at_line_end(scanner))
            return true;
        if (first < 0 && !scan_at_number(scanner))
            is_read = read_rest(file, cluster);
        else
            is_read = (first >= 0 || read_range(file, &first, &last)) &&
                      add_members(file, cluster, first, last);
    }
    return false;
}

static bool read_definition(struct cluster_file *file, const struct name *name) {
    struct scanner *scanner = file->scanner;
    int cluster = mention(file, name);
    if (cluster == NONE)
        return false;
    if (file->mentions[cluster].defined_line)
        return scan_fail(scanner, "cluster %s is defined twice", name->text);
    file->mentions[cluster].defined_line = scanner->line;
    file->defined++;
    if (at_line_end(scanner) || !scan_at_number(scanner))
        return scan_fail_expected(scanner, "the number of visits, as in NAME VISITS: VERTICES");
    if (!scan_integer(scanner, "the number of visits", &file->mentions[cluster].visits))
        return false;
    if (!scan_take(scanner, ':'))
        return scan_fail_expected(scanner, "a colon, as in NAME VISITS: VERTICES");
    return read_members(file, cluster);
}

/* A title stands above the first cluster, and has nothing of a definition or a chain about it. */
static bool at_title(const struct cluster_file *file) {
    const char *line = file->scanner->at;
    size_t length = strcspn(line, "\r\n#"), colon = strcspn(line, ":"), numbers = 0;
    if (file->names.count > 0 || memchr(line, '<', length))
        return false;
    for (size_t i = 1; i < length; i++)
        numbers += is_digit(line[i]) && strchr(" \t,;:", line[i - 1]);
    if (colon >= length)
        return numbers < 2 && !(length > 4 && strncmp(line + length - 4, "rest", 4) == 0);
    const char *first_member = line + colon + 1 + strspn(line + colon + 1, " \t");
    return strcspn(line, "0123456789") > colon && is_letter(*first_member) &&
           strncmp(first_member, "rest", 4) != 0;
}

static bool read_title(struct cluster_file *file) {
    if (file->title_count == MOST_TITLES)
        return scan_fail_expected(file->scanner, "a line like NAME VISITS: VERTICES");
    file->titles[file->title_count].line = file->scanner->line;
    file->titles[file->title_count++].text = scan_line(file->scanner);
    return true;
}

/* A line such as "3 before 7" is a rule in the wrong words, which the route must not break. */
static bool check_title(struct cluster_file *file, const struct title *title) {
    static const char between[] = " ,;:>=-()\"";
    const struct input *input = &file->scanner->source.input;
    file->scanner->token_line = title->line;
    for (const char *first = title->text.text; *(first += strspn(first, between));
         first += strcspn(first, between)) {
        for (const char *end = first; *end; end += strspn(end, between)) {
            struct name words = {""};
            end += strcspn(end, between);
            COPY(words.text, first, end - first);
            if (lexicon_find(&file->names, words.text) != NOT_FOUND ||
                find_vertex(file->problem, words.text) != NOT_FOUND)
                return scan_fail(file->scanner,
                                 "this line names \"%.80s\", but is neither NAME VISITS: VERTICES "
                                 "nor an order A < B; if it is a title, put # before it",
                                 words.text);
        }
    }
    notify(input->notices, "%s:%d: taking \"%s\" as a title", input->name, title->line,
           title->text.text);
    return true;
}

static bool check_mention(struct cluster_file *file, int index) {
    struct mention *own = &file->mentions[index];
    const problem_t *problem = file->problem;
    const char *name = file->names.words[index];
    file->scanner->token_line = own->defined_line ? own->defined_line : own->first_line;
    if (own->defined_line)
        return (own->visits >= 0 && own->visits <= own->size) ||
               scan_fail(file->scanner, "cluster %s has %d vertices, so it cannot have %d visits",
                         name, own->size, own->visits);
    if ((own->vertex = find_vertex(problem, name)) < 0)
        return scan_fail(file->scanner, "there is no cluster named %s, and %s", name,
                         unknown_vertex(problem, name).text);
    return file->defined == 0 || file->owner[own->vertex] != NONE ||
           own->vertex == problem->start || own->vertex == problem->end ||
           scan_fail(file->scanner, "vertex %s is in the order, but in no cluster", name);
}

static void add_cluster(struct cluster_file *file, int index, int visits) {
    struct clustering *clusters = &file->clusters;
    file->mentions[index].cluster = clusters->count;
    clusters->visits[clusters->count] = visits;
    text_clean(clusters->names[clusters->count++].text, NAME_SIZE, file->names.words[index]);
}

/* An ordered vertex becomes a cluster, with one of its old cluster's visits. If none is left it
 * stays, and the problem has no route. */
static void split_off(struct cluster_file *file, int index) {
    struct mention *own = &file->mentions[index];
    int owner = file->owner[own->vertex];
    struct mention *whole = owner == NONE ? NULL : &file->mentions[owner];
    if (whole && (!whole->defined_line || file->clusters.visits[whole->cluster] == 0)) {
        own->cluster = whole->cluster;
        return;
    }
    add_cluster(file, index, 1);
    file->owner[own->vertex] = index;
    if (whole) {
        file->clusters.visits[whole->cluster]--;
        own->next_part = whole->next_part;
        whole->next_part = index;
    }
}

static bool number_clusters(struct cluster_file *file) {
    struct clustering *clusters = &file->clusters;
    problem_t *problem = file->problem;
    int count = file->names.count;
    if (!clustering_init(clusters, problem, file->defined > 0 ? count : problem->n))
        return false;
    if (file->defined == 0) {
        clusters->is_given = false;
        for (int v = 0; v < problem->n; v++)
            clusters->of[v] = v;
        for (int i = 0; i < count; i++)
            file->mentions[i].cluster = file->mentions[i].vertex;
        return true;
    }
    if (!ALLOCATE(&problem->arena, clusters->names, count))
        return false;
    clusters->count = 0;
    for (int i = 0; i < count; i++)
        if (file->mentions[i].defined_line)
            add_cluster(file, i, file->mentions[i].visits);
    for (int i = 0; i < count; i++)
        if (!file->mentions[i].defined_line)
            split_off(file, i);
    for (int v = 0; v < problem->n; v++)
        clusters->of[v] = file->owner[v] == NONE ? NONE : file->mentions[file->owner[v]].cluster;
    return true;
}

/* The order of a cluster holds for the vertices that have left it too. */
static bool add_order(struct cluster_file *file, struct pair pair) {
    const struct mention *mentions = file->mentions;
    struct limits *limits = file->scanner->source.input.limits;
    for (int a = pair.before; a != NONE;
         a = mentions[pair.before].defined_line ? mentions[a].next_part : NONE) {
        if (a != pair.before && limits_reached(limits))
            return false;
        for (int b = pair.after; b != NONE;
             b = mentions[pair.after].defined_line ? mentions[b].next_part : NONE)
            if (!clustering_add_order(&file->clusters, file->problem, mentions[a].cluster,
                                      mentions[b].cluster))
                return false;
    }
    return true;
}

static bool finish(struct cluster_file *file) {
    struct scanner *scanner = file->scanner;
    problem_t *problem = file->problem;
    for (int i = 0; i < file->title_count; i++)
        if (!check_title(file, &file->titles[i]))
            return false;
    if (file->names.count == 0)
        return scan_fail(scanner, "there is no cluster; write lines like NAME VISITS: VERTICES");
    for (int v = 0; v < problem->n && file->rest != NONE; v++)
        if (file->owner[v] == NONE && v != problem->start && v != problem->end)
            add_members(file, file->rest, v, v);
    for (int i = 0; i < file->names.count; i++)
        if (!check_mention(file, i))
            return false;
    bool is_built = number_clusters(file);
    for (int i = 0; i < file->pair_count && is_built; i++)
        is_built = add_order(file, file->pairs[i]);
    return is_built || fail_unfinished(scanner->error, scanner->source.input.limits);
}

static bool read_line(struct cluster_file *file, bool *is_last) {
    struct scanner *scanner = file->scanner;
    if (*scanner->at != '"' && at_line_end(scanner)) {
        if (!(*is_last = !*scanner->at))
            scan_skip_line_end(scanner);
        return true;
    }
    if (at_title(file))
        return read_title(file);
    struct name name = read_link(file);
    if (!name.text[0])
        return at_line_end(scanner) || scan_fail_expected(scanner, "a cluster's name");
    if ((*is_last = text_same(name.text, "EOF") && at_line_end(scanner)))
        return true;
    if (scan_peek_in_line(scanner) == '>')
        return scan_fail(scanner, "write an order as A < B, with the earlier one first");
    return scan_peek_in_line(scanner) == '<' ? read_chain(file, &name)
                                             : read_definition(file, &name);
}

static bool parse(struct scanner *scanner, void *state) {
    struct cluster_file *file = state;
    file->scanner = scanner;
    for (int v = 0; v < file->problem->n; v++)
        file->owner[v] = NONE;
    for (bool is_last = false; !is_last;) {
        scan_item_start(scanner);
        if (!read_line(file, &is_last))
            return false;
    }
    return finish(file);
}

bool read_clusters(const struct input *input, problem_t *problem) {
    struct cluster_file file = {
        .problem = problem, .scratch = {.budget = input->limits->budget}, .rest = NONE};
    bool is_read = ALLOCATE(&file.scratch, file.owner, problem->n) ? scan_input(input, parse, &file)
                                                                   : fail_memory(input->error);
    for (int i = 0; i < file.names.count && is_read; i++)
        if (file.mentions[i].vertex != NONE)
            problem->required[file.mentions[i].vertex] = true;
    if (is_read)
        problem_adopt_clusters(problem, &file.clusters);
    else
        clustering_free(&file.clusters, problem);
    arena_release(&file.scratch);
    return is_read;
}
