/* Prefixes, against enumeration and against pcbnb_bound_prefix. The linker sends the library's
 * allocations through the wrappers below. */
#include "support/testing.h"

#include "base/cost.h"
#include "base/random.h"

#include <pthread.h>
#include <sys/mman.h>

static atomic_long allocations;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_calloc(size_t count, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void *__real_mmap(void *at, size_t size, int protection, int flags, int file, off_t offset);

void *__wrap_calloc(size_t count, size_t size) {
    allocations++;
    return __real_calloc(count, size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    allocations++;
    return __real_posix_memalign(block, alignment, size);
}

void *__wrap_mmap(void *at, size_t size, int protection, int flags, int file, off_t offset) {
    allocations++;
    return __real_mmap(at, size, protection, flags, file, offset);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static const char *const names[] = {"none", "ap-h1",  "ap-h2",      "ap-nb",   "msap-h1", "msap-nb",
                                    "dual", "subset", "dual,ap-h1", "atsp-h1", "patterns"};

struct search {
    struct sample sample;
    pcbnb_context *context;
    pcbnb_problem *problem;
    pcbnb_bound *bound;
    pcbnb_prefix *prefix;
    pcbnb_cost best;
    int first; /* the vertex that a thread begins with */
};

/* The sample is set. */
static void search_open(struct search *search, const char *name) {
    search->context = pcbnb_context_new();
    search->best = PCBNB_INFINITY;
    assert_int_equal(sample_build(&search->sample, search->context, &search->problem), PCBNB_OK);
    assert_int_equal(pcbnb_bound_new(search->context, search->problem, name, &search->bound),
                     PCBNB_OK);
    assert_int_equal(pcbnb_prefix_new(search->context, search->bound, &search->prefix), PCBNB_OK);
}

static void search_close(struct search *search) {
    pcbnb_prefix_free(search->prefix);
    pcbnb_bound_free(search->bound);
    pcbnb_problem_free(search->problem);
    pcbnb_context_free(search->context);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void branch_and_bound(struct search *search) {
    pcbnb_prefix *prefix = search->prefix;
    int vertices[SAMPLE_MOST], count;
    pcbnb_cost bounds[SAMPLE_MOST];
    if (pcbnb_prefix_length(prefix) == pcbnb_problem_route_length(search->problem))
        search->best = pcbnb_prefix_bound(prefix);
    pcbnb_prefix_children(search->context, prefix, vertices, bounds, &count);
    for (int i = 0; i < count && bounds[i] < search->best; i++) {
        if (pcbnb_prefix_push(search->context, prefix, vertices[i]) != PCBNB_OK)
            return;
        branch_and_bound(search);
        pcbnb_prefix_pop(prefix);
    }
}

static void a_search_finds_the_optimum_and_allocates_nothing(void **state) {
    (void)state;
    for (int seed = 0; seed < (SEEKS_RACES ? 50 : 800); seed++) {
        struct search search;
        const char *name = names[seed % COUNT_OF(names)];
        sample_small(&search.sample, (uint64_t)seed);
        search_open(&search, name);
        long before = allocations;
        branch_and_bound(&search);
        assert_true(allocations == before || strstr(name, "atsp"));
        if (search.best != sample_optimum(&search.sample, NULL, 0))
            assert_no_fault(&search.sample, "the search has another optimum");
        search_close(&search);
    }
}

/* Pushes each vertex in turn. Returns a child, or PCBNB_NONE. */
static int compare_children(struct search *search, struct random *random, bool enumerates) {
    pcbnb_prefix *prefix = search->prefix;
    int vertices[SAMPLE_MOST], longer[SAMPLE_MOST + 1], count, length = pcbnb_prefix_length(prefix);
    pcbnb_cost bounds[SAMPLE_MOST], own = pcbnb_prefix_bound(prefix);
    assert_int_equal(pcbnb_prefix_children(search->context, prefix, vertices, bounds, &count),
                     PCBNB_OK);
    COPY(longer, pcbnb_prefix_vertices(prefix), length);
    for (int v = 0; v < search->sample.n; v++) {
        pcbnb_cost listed = PCBNB_INFINITY, pushed = PCBNB_INFINITY, asked;
        for (int i = 0; i < count; i++) {
            assert_true(i == 0 || bounds[i - 1] <= bounds[i]);
            listed = vertices[i] == v ? bounds[i] : listed;
        }
        if (length == 0 && listed == PCBNB_INFINITY && !enumerates)
            continue; /* each other first vertex would be prepared */
        if (pcbnb_prefix_push(search->context, prefix, v) == PCBNB_OK) {
            pushed = pcbnb_prefix_bound(prefix);
            assert_int_equal(pcbnb_prefix_pop(prefix), v);
        } else {
            assert_contains(pcbnb_message(search->context), "may not come next: ");
        }
        longer[length] = v;
        pcbnb_bound_prefix(search->context, search->bound, longer, length + 1, &asked);
        assert_int_equal(pushed, asked);
        assert_true(listed == pushed || (length == 0 && listed == PCBNB_INFINITY));
        assert_int_equal(pcbnb_prefix_bound(prefix), own);
        if (length + 1 == pcbnb_problem_route_length(search->problem))
            assert_int_equal(pushed, sample_route_cost(&search->sample, longer, length + 1));
        if (enumerates && pushed > sample_optimum(&search->sample, longer, length + 1))
            assert_no_fault(&search->sample, "a bound is above the best completion");
    }
    return count > 0 ? vertices[random_below(random, count)] : PCBNB_NONE;
}

static void children_have_the_bounds_of_their_pushes(void **state) {
    (void)state;
    struct random random = {1};
    for (int seed = 0; seed < (SEEKS_RACES ? 20 : 600); seed++) {
        struct search search;
        bool is_small = seed / COUNT_OF(names) % 20 > 0;
        const char *name = names[seed % (COUNT_OF(names) - !is_small)];
        (is_small ? sample_small : sample_medium)(&search.sample, (uint64_t)seed);
        search_open(&search, name);
        for (int child; (child = compare_children(&search, &random, is_small)) != PCBNB_NONE;)
            assert_int_equal(pcbnb_prefix_push(search.context, search.prefix, child), PCBNB_OK);
        search_close(&search);
    }
}

static void *search_from_own_vertex(void *argument) {
    struct search *search = argument;
    int first = search->first;
    search->context = pcbnb_context_new();
    pcbnb_cost value;
    if (!pcbnb_bound_prefix(search->context, search->bound, &first, 1, &value) &&
        !pcbnb_prefix_new(search->context, search->bound, &search->prefix) &&
        !pcbnb_prefix_push(search->context, search->prefix, first))
        branch_and_bound(search);
    pcbnb_prefix_free(search->prefix);
    pcbnb_context_free(search->context);
    return NULL;
}

static void threads_share_a_bound(void **state) {
    (void)state;
    enum { THREADS = 6 };
    for (int seed = 0; seed < 60; seed++) {
        struct search shared, own[THREADS];
        pthread_t threads[THREADS];
        sample_small(&shared.sample, (uint64_t)seed);
        search_open(&shared, seed % 2 ? "auto" : "dual,ap-h1");
        for (int i = 0; i < THREADS; i++) {
            own[i] = shared;
            own[i].first = i / 2 % shared.sample.n;
            assert_int_equal(pthread_create(&threads[i], NULL, search_from_own_vertex, &own[i]), 0);
        }
        for (int i = 0; i < THREADS; i++)
            pthread_join(threads[i], NULL);
        for (int i = 0; i < THREADS; i++)
            assert_int_equal(own[i].best, sample_optimum(&shared.sample, &own[i].first, 1));
        search_close(&shared);
    }
}

static void a_refused_push_says_why_and_changes_nothing(void **state) {
    static const struct {
        int vertex;
        const char *reason; /* or NULL */
    } steps[] = {{1, "no route begins there"},
                 {4, "there is no vertex 5"},
                 {0, NULL},
                 {0, "on the route already"},
                 {2, "must come before it"},
                 {3, "no route has that arc"},
                 {1, NULL},
                 {2, NULL},
                 {3, NULL},
                 {1, "the route is whole"}};
    struct search search = {0};
    pcbnb_cost costs[] = {0, 1, 1, PCBNB_INFINITY, 1, 0, 2, 1, 1, 1, 0, 4, 8, 1, 1, 0};
    (void)state;
    search.context = pcbnb_context_new();
    pcbnb_problem_new(search.context, 4, costs, 0, &search.problem);
    pcbnb_problem_set_start(search.context, search.problem, 0);
    pcbnb_problem_add_order(search.context, search.problem, 1, 2);
    pcbnb_bound_new(search.context, search.problem, "ap-h1", &search.bound);
    assert_int_equal(pcbnb_prefix_new(search.context, search.bound, &search.prefix), PCBNB_OK);
    assert_int_equal(pcbnb_prefix_pop(search.prefix), PCBNB_NONE);
    for (int i = 0, length = 0; i < COUNT_OF(steps); i++) {
        pcbnb_error error = pcbnb_prefix_push(search.context, search.prefix, steps[i].vertex);
        assert_int_equal(error == PCBNB_OK, !steps[i].reason);
        assert_contains(pcbnb_message(search.context), steps[i].reason ? steps[i].reason : "");
        assert_int_equal(pcbnb_prefix_length(search.prefix), length += !error);
    }
    assert_int_equal(pcbnb_prefix_bound(search.prefix), 15);
    search_close(&search);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_finds_the_optimum_and_allocates_nothing),
        cmocka_unit_test(children_have_the_bounds_of_their_pushes),
        cmocka_unit_test(threads_share_a_bound),
        cmocka_unit_test(a_refused_push_says_why_and_changes_nothing)};
    return cmocka_run_group_tests_name("prefixes", tests, NULL, NULL);
}
