/* Random steps on tiny problems, against enumeration. A step that the checker accepts stays in the
 * proof, so that later ones build on it. None may help to prove more than the optimum. */
#include "verify/checking.h"

#include "base/random.h"

#include <stdlib.h>

struct text {
    char bytes[1 << 14];
    size_t size;
};

struct trial {
    struct sample sample;
    struct random random;
    struct verify_request request;
    int required[SAMPLE_MOST], length, cut_count;
    struct text problem, clusters, proof;
};

__attribute__((format(printf, 2, 3))) static void add(struct text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text->size += (size_t)vsnprintf(text->bytes + text->size, sizeof text->bytes - text->size,
                                    format, arguments);
    va_end(arguments);
    assert_true(text->size < sizeof text->bytes);
}

static int draw(struct trial *trial, int least, int most) {
    return least + random_below(&trial->random, most - least + 1);
}

static void write_clusters(const struct sample *sample, struct text *text, bool is_section) {
    for (int c = 0; c < sample->m; c++) {
        add(text, is_section ? "%d" : "c%d %d:", c + 1, sample->visits[c]);
        for (int v = 0; v < sample->n; v++)
            if (sample->cluster_of[v] == c)
                add(text, " %d", v + 1);
        add(text, is_section ? " -1\n" : "\n");
    }
    add(text, is_section ? "GTSP_SET_ORDERING\n" : "\n");
    for (int i = 0; i < sample->m * sample->m; i++)
        if (sample->is_said_before[i / sample->m][i % sample->m])
            add(text, is_section ? "%d %d -1\n" : "c%d < c%d\n", i / sample->m + 1,
                i % sample->m + 1);
}

/* Small costs leave little room, so that random multipliers fix something. */
static void write_problem(struct trial *trial) {
    struct sample *sample = &trial->sample;
    struct verify_request *request = &trial->request;
    bool has_sets = sample->start_cluster != PCBNB_NONE;
    for (int v = 0; v < sample->n; v++) {
        int c = sample->cluster_of[v];
        has_sets &= c != PCBNB_NONE && sample->visits[c] == 1;
        if (sample->is_required[v])
            trial->required[request->required_count++] = v + 1;
    }
    sample->start_cluster = has_sets ? 0 : PCBNB_NONE;
    add(&trial->problem,
        "TYPE: ATSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
        "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n",
        sample->n);
    for (int i = 0, values = draw(trial, 2, 7); i < sample->n * sample->n; i++) {
        pcbnb_cost *cost = &sample->cost[i];
        *cost = *cost == PCBNB_INFINITY ? *cost : llabs(*cost) % values;
        add(&trial->problem, *cost == PCBNB_INFINITY ? "inf " : "%d ", (int)*cost);
    }
    add(&trial->problem, "\nFIXED_EDGES_SECTION\n");
    for (int i = 0; i < sample->fixed_count; i++)
        add(&trial->problem, "%d %d\n", sample->fixed[i][0] + 1, sample->fixed[i][1] + 1);
    if (has_sets)
        add(&trial->problem, "GTSP_SETS: %d\nGTSP_SET_SECTION\n", sample->m);
    write_clusters(sample, has_sets ? &trial->problem : &trial->clusters, has_sets);
    request->required = trial->required;
    request->start = sample->start + 1;
    request->end = sample->end + 1;
    request->is_path = !sample->is_closed;
}

static struct verdict run(const struct trial *trial) {
    return check(trial->request, trial->problem.bytes,
                 trial->clusters.size ? trial->clusters.bytes : NULL, trial->proof.bytes);
}

static void add_vertex(struct trial *trial) {
    add(&trial->proof, " %d ", draw(trial, 1, trial->sample.n));
}

static void add_set(struct trial *trial) {
    add(&trial->proof, "(");
    for (int v = 0, density = draw(trial, 1, 4); v <= trial->sample.n; v++)
        if (draw(trial, 0, 4) < density)
            add(&trial->proof, " %d", v);
    add(&trial->proof, ")");
}

/* In the pattern, V is a vertex, S a set and N a small number. */
static void add_pattern(struct trial *trial, const char *pattern) {
    for (; *pattern; pattern++)
        if (*pattern == 'V')
            add_vertex(trial);
        else if (*pattern == 'S')
            add_set(trial);
        else if (*pattern == 'N')
            add(&trial->proof, " %d ", draw(trial, -1, 2));
        else
            add(&trial->proof, "%c", *pattern);
}

static void add_cut(struct trial *trial) {
    static const char *const patterns[] = {"subtour () S",
                                           "subtour (V) S",
                                           "border () S",
                                           "border (V) S",
                                           "arcs V V",
                                           "edges V V",
                                           "fan V S S",
                                           "fan V (V) (V V)",
                                           "comb 1 S V V S",
                                           "comb 3 S V V S V V S V V S",
                                           "precedence 1 (V) (V) S",
                                           "precedence 1 (V) (V) S",
                                           "precedence 1 (V V) (V V) S",
                                           "precedence 2 (V) (V) S (V) (V) S"};
    add(&trial->proof, "cut %d ", trial->cut_count + 1);
    add_pattern(trial, patterns[draw(trial, 0, COUNT_OF(patterns) - 1)]);
}

static void add_multipliers(struct trial *trial) {
    static const char *const patterns[] = {"", "degree (V N)", "leave (V N V N)",
                                           "leave (V N) enter (V N V N)",
                                           "leave (V N) visits (V N)"};
    add_pattern(trial, patterns[draw(trial, 0, COUNT_OF(patterns) - 1)]);
    add(&trial->proof, " cuts (");
    for (int i = draw(trial, 0, 2); i > 0 && trial->cut_count; i--) {
        add(&trial->proof, " %d", draw(trial, 1, trial->cut_count));
        add_pattern(trial, "N");
    }
    add(&trial->proof, ")");
    for (int i = draw(trial, -1, 2); i > 0; i--)
        add_pattern(trial, " potential V V (V N V N V N)");
}

static void add_sweep(struct trial *trial) {
    add(&trial->proof, "sweep %d ", draw(trial, 1, 3));
    add_multipliers(trial);
    add_pattern(trial, draw(trial, 0, 1) ? "subset S" : "");
    for (int passes = draw(trial, 0, 3); passes > 0; passes--) {
        add(&trial->proof, " pass %s (", passes % 2 ? "backward" : "forward");
        for (int i = 0, limit = draw(trial, 0, 12); i < trial->length; i++)
            add(&trial->proof, " %d", limit -= draw(trial, 0, 1));
        add(&trial->proof, ")");
    }
    add(&trial->proof, " last forward");
}

/* The matrix has the right size only by luck. */
static void add_core(struct trial *trial, int depot) {
    add(&trial->proof, "core (%d", depot);
    add_pattern(trial, "V V) () (");
    for (int size = draw(trial, 3, 4), i = 0; i < size * size; i++)
        add(&trial->proof, " %d", draw(trial, 0, 5) / 4);
    add_pattern(trial, ") shift 0 0 0 {" SWEEP "}");
}

/* A branch is kept if a sweep closes its first block. The later steps go into its second. */
static void add_step(struct trial *trial, int kind, int depot) {
    static const char *const branches[] = {"vertex V",  "arc V V", "edge V V",
                                           "order V V", "cut 1 N", "cut 2 N"};
    if (kind < 5) {
        add_cut(trial);
    } else if (kind < 9) {
        add(&trial->proof, "duals %d ", draw(trial, 0, 2));
        add_multipliers(trial);
    } else if (kind < 12) {
        add_sweep(trial);
    } else if (kind < 14) {
        add_core(trial, depot);
    } else if (kind < 15) {
        add_pattern(trial, "dominate (V V V)");
    } else {
        add(&trial->proof, "branch ");
        add_pattern(trial, branches[draw(trial, 0, COUNT_OF(branches) - 1)]);
        add(&trial->proof, "{" SWEEP "} {");
    }
    add(&trial->proof, "\n");
}

static void truncate_text(struct text *text, size_t size) {
    text->bytes[text->size = size] = '\0';
}

/* Begins a proof with a plain sweep for each depot. Returns the first one where that finds a route
 * below the bound, whose block it leaves open and empty, or else -1. */
static int sweep_depots(struct trial *trial, pcbnb_cost bound) {
    truncate_text(&trial->proof, 0);
    add(&trial->proof,
        bound == PCBNB_INFINITY ? "pcbnb proof 1 decimals 0 route () bound infinite\n"
                                : "pcbnb proof 1 decimals 0 route () bound %d\n",
        (int)bound);
    for (int depot = 0; depot <= trial->sample.n; depot++) {
        size_t size = trial->proof.size;
        add(&trial->proof, "depot %d shift 0 0 0 {" SWEEP "}\n", depot);
        struct verdict verdict = run(trial);
        if (strstr(verdict.reason, "no route begins")) {
            truncate_text(&trial->proof, size);
        } else if (!strstr(verdict.reason, "expected end|depot")) {
            truncate_text(&trial->proof, trial->proof.size - strlen(SWEEP "}\n"));
            return depot;
        }
    }
    add(&trial->proof, "end");
    return -1;
}

/* A pass has as many limits as the length of the normal form. */
static void find_length(struct trial *trial) {
    size_t size = trial->proof.size;
    add(&trial->proof, "sweep 1 pass forward (");
    for (trial->length = 0; strstr(run(trial).reason, "expected an integer"); trial->length++)
        add(&trial->proof, " 0");
    truncate_text(&trial->proof, size);
}

/* The block of this depot has a route below the bound, so no steps may close it. */
static void try_to_close(struct trial *trial, int depot) {
    find_length(trial);
    for (int i = 0; i < 150; i++) {
        size_t size = trial->proof.size;
        int kind = draw(trial, 0, 16);
        add_step(trial, kind, depot);
        struct verdict verdict = run(trial);
        if (strstr(verdict.reason, "the file ends within a block"))
            fail_msg("seed %d\n%s%s%s", (int)trial->sample.seed, trial->problem.bytes,
                     trial->clusters.bytes, trial->proof.bytes);
        if (strstr(verdict.reason, "but the file ends"))
            trial->cut_count += kind < 5;
        else
            truncate_text(&trial->proof, size);
    }
    add(&trial->proof, SWEEP);
    assert_verdict(run(trial), VERIFY_FAILS, " the bound", trial->proof.bytes);
}

static void no_steps_prove_more_than_the_optimum(void **state) {
    (void)state;
    const char *count = getenv("PCBNB_SOUNDNESS_SEEDS");
    struct trial *trial = malloc(sizeof *trial);
    for (uint64_t seed = 1; seed <= (count ? strtoull(count, NULL, 10) : 300); seed++) {
        *trial = (struct trial){.random = {seed}};
        sample_small(&trial->sample, seed);
        write_problem(trial);
        pcbnb_cost optimum = sample_optimum(&trial->sample, NULL, 0);
        assert_int_equal(sweep_depots(trial, optimum), -1);
        assert_verdict(run(trial), VERIFY_HOLDS, NULL, trial->problem.bytes);
        if (optimum == PCBNB_INFINITY)
            continue;
        int depot = sweep_depots(trial, optimum + 1);
        assert_true(depot >= 0);
        try_to_close(trial, depot);
    }
    free(trial);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_steps_prove_more_than_the_optimum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
