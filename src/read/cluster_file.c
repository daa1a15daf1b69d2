/* Cluster files: lines "NAME VISITS: VERTICES", and chains "a < b < c". */
#include "base/random.h"
#include "base/text.h"
#include "read/instance.h"
#include "read/read.h"

enum { MAX_CLUSTERS = PCBNB_MAX_VERTICES, BUCKETS = 4096 };

/* A chain may name a cluster above the line that defines it. */
struct mention {
    int first_line, defined_line; /* the latter is 0 until then */
    int size;
    int next_in_bucket; /* counted from 1 */
};

struct pair {
    int before, after;
};

struct cluster_file {
    struct scanner *scanner;
    problem_t *problem;
    struct arena scratch;
    struct clustering clusters;
    struct mention *mentions;
    int *buckets;
    struct pair *pairs;
    int pair_count;
    int rest; /* the cluster that takes the unlisted vertices, or NONE */
};

/* The cluster of that name in any letter case, which is added if new. NONE after an error. */
static int cluster_called(struct cluster_file *file, const struct name *name) {
    struct clustering *clusters = &file->clusters;
    uint64_t hash = 0;
    for (const char *c = name->text; *c; c++)
        hash = hash_mix(hash + (unsigned char)to_upper(*c));
    int *bucket = &file->buckets[hash % BUCKETS], count = clusters->count;
    for (int c = *bucket - 1; c >= 0; c = file->mentions[c].next_in_bucket - 1)
        if (text_same(clusters->names[c].text, name->text))
            return c;
    if (count == MAX_CLUSTERS) {
        scan_fail(file->scanner, "there are more than %d clusters", MAX_CLUSTERS);
        return NONE;
    }
    if (!RESERVE(&file->problem->arena, clusters->names, count + 1) ||
        !RESERVE(&file->problem->arena, clusters->visits, count + 1) ||
        !RESERVE(&file->scratch, file->mentions, count + 1)) {
        fail_memory(file->scanner->error);
        return NONE;
    }
    clusters->names[count] = *name;
    file->mentions[count] =
        (struct mention){.first_line = file->scanner->line, .next_in_bucket = *bucket};
    *bucket = count + 1;
    return clusters->count++;
}

static bool at_line_end(struct scanner *scanner) {
    char next = scan_peek_in_line(scanner);
    return !next || next == '\n';
}

static bool read_chain(struct cluster_file *file, const struct name *first) {
    struct scanner *scanner = file->scanner;
    int before = cluster_called(file, first);
    while (before != NONE && scan_take(scanner, '<')) {
        struct name name = scan_word(scanner, ":<");
        if (!name.text[0])
            return scan_fail_expected(scanner, "a cluster's name");
        int after = cluster_called(file, &name);
        if (!RESERVE(&file->scratch, file->pairs, file->pair_count + 1))
            return fail_memory(scanner->error);
        file->pairs[file->pair_count++] = (struct pair){before, after};
        before = after;
    }
    return before != NONE && (at_line_end(scanner) || scan_fail_expected(scanner, "\"<\""));
}

static bool read_members(struct cluster_file *file, int cluster) {
    struct scanner *scanner = file->scanner;
    struct clustering *clusters = &file->clusters;
    while (!at_line_end(scanner)) {
        int v;
        if (is_letter(*scanner->at)) {
            struct name word = scan_word(scanner, "");
            if (!text_same(word.text, "rest"))
                return scan_fail(scanner, "expected a vertex or rest, but found \"%s\"", word.text);
            if (file->rest != NONE)
                return scan_fail(scanner, "only one cluster can take the rest");
            file->rest = cluster;
        } else if (!read_index(scanner, "vertex", file->problem->n, false, &v)) {
            return false;
        } else if (clusters->of[v] != NONE) {
            return scan_fail(scanner, "vertex %d is already in cluster %s", v + 1,
                             clusters->names[clusters->of[v]].text);
        } else {
            clusters->of[v] = cluster;
            file->mentions[cluster].size++;
        }
    }
    return true;
}

static bool read_definition(struct cluster_file *file, const struct name *name) {
    struct scanner *scanner = file->scanner;
    int cluster = cluster_called(file, name), visits;
    if (cluster == NONE)
        return false;
    if (file->mentions[cluster].defined_line)
        return scan_fail(scanner, "cluster %s is defined twice", name->text);
    file->mentions[cluster].defined_line = scanner->line;
    if (at_line_end(scanner) || !scan_at_number(scanner))
        return scan_fail_expected(scanner, "the number of visits, as in NAME VISITS: VERTICES");
    if (!scan_integer(scanner, "the number of visits", &visits))
        return false;
    if (!scan_take(scanner, ':'))
        return scan_fail_expected(scanner, "a colon, as in NAME VISITS: VERTICES");
    file->clusters.visits[cluster] = visits;
    return read_members(file, cluster);
}

/* A title stands above the first cluster, and has nothing of a definition or a chain about it. */
static bool at_title(const struct cluster_file *file) {
    const char *line = file->scanner->at;
    size_t length = strcspn(line, "\r\n#"), colon = strcspn(line, ":"), numbers = 0;
    if (file->clusters.count > 0 || memchr(line, '<', length))
        return false;
    for (size_t i = 1; i < length; i++)
        numbers += is_digit(line[i]) && strchr(" \t,;:", line[i - 1]);
    if (colon >= length)
        return numbers < 2 && !(length > 4 && strncmp(line + length - 4, "rest", 4) == 0);
    const char *first_member = line + colon + 1 + strspn(line + colon + 1, " \t");
    return strcspn(line, "0123456789") > colon && is_letter(*first_member) &&
           strncmp(first_member, "rest", 4) != 0;
}

static bool finish(struct cluster_file *file) {
    struct scanner *scanner = file->scanner;
    struct clustering *clusters = &file->clusters;
    problem_t *problem = file->problem;
    if (clusters->count == 0)
        return scan_fail(scanner, "there is no cluster; write lines like NAME VISITS: VERTICES");
    for (int v = 0; v < problem->n && file->rest != NONE; v++) {
        if (clusters->of[v] == NONE && v != problem->start && v != problem->end) {
            clusters->of[v] = file->rest;
            file->mentions[file->rest].size++;
        }
    }
    for (int c = 0; c < clusters->count; c++) {
        const struct mention *mention = &file->mentions[c];
        scanner->token_line = mention->defined_line ? mention->defined_line : mention->first_line;
        if (!mention->defined_line)
            return scan_fail(scanner, "there is no cluster named %s", clusters->names[c].text);
        if (clusters->visits[c] < 0 || clusters->visits[c] > mention->size)
            return scan_fail(scanner, "cluster %s has %d vertices, so it cannot have %d visits",
                             clusters->names[c].text, mention->size, clusters->visits[c]);
    }
    for (int i = 0; i < file->pair_count; i++)
        if (!clustering_add_order(clusters, problem, file->pairs[i].before, file->pairs[i].after))
            return fail_memory(scanner->error);
    return true;
}

static bool parse(struct scanner *scanner, void *state) {
    struct cluster_file *file = state;
    file->scanner = scanner;
    while (scan_peek(scanner)) {
        if (at_title(file)) {
            int line = scanner->line;
            notify(scanner->source.input.notices, "%s:%d: taking \"%s\" as a title",
                   scanner->source.input.name, line, scan_line(scanner).text);
            continue;
        }
        struct name name = scan_word(scanner, ":<");
        if (!name.text[0])
            return scan_fail_expected(scanner, "a cluster's name");
        if (text_same(name.text, "EOF") && at_line_end(scanner))
            break;
        bool is_chain = scan_peek_in_line(scanner) == '<';
        if (!(is_chain ? read_chain(file, &name) : read_definition(file, &name)))
            return false;
    }
    return finish(file);
}

bool read_clusters(const struct input *input, problem_t *problem) {
    struct cluster_file file = {
        .problem = problem, .scratch = {.budget = input->limits->budget}, .rest = NONE};
    bool is_read = clustering_init(&file.clusters, problem, 0) &&
                           ALLOCATE(&file.scratch, file.buckets, BUCKETS)
                       ? scan_input(input, parse, &file)
                       : fail_memory(input->error);
    if (is_read)
        problem_adopt_clusters(problem, &file.clusters);
    else
        clustering_free(&file.clusters, problem);
    arena_release(&file.scratch);
    return is_read;
}
