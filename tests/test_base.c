/* The kernels and small tools under everything else. */
#include "support/testing.h"

#include "base/archive.h"
#include "base/bucket.h"
#include "base/machine.h"
#include "base/minplus.h"
#include "base/random.h"
#include "base/team.h"
#include "base/text.h"

#include <math.h>
#include <sched.h>

enum { SIZE = 77 };

static void check_products(const struct lanes *lanes, cost_t matrix[SIZE][SIZE], cost_t range,
                           struct arena *arena, struct random *random) {
    struct sparse_costs vector, product;
    word_t columns[2] = {random_next(random), random_next(random) & (bit(SIZE) - 1)};
    int32_t dense[SIZE + MINPLUS_BLOCK];
    assert_true(sparse_costs_init(&vector, arena, SIZE) &&
                sparse_costs_init(&product, arena, SIZE));
    for (int count = random_below(random, 9); vector.count < count; vector.count++) {
        vector.index[vector.count] = random_below(random, SIZE);
        vector.value[vector.count] = (cost_t)(random_next(random) % (uint64_t)range);
    }
    for (int j = 0; j < lanes->stride; j++)
        dense[j] = NARROW_INF;
    minplus_sparse(lanes, &vector, columns, range, &product);
    if (lanes->narrow)
        minplus_dense(lanes, &vector, dense);
    int listed = 0;
    for (int j = 0; j < SIZE; j++) {
        cost_t least = COST_INF;
        int source = 0;
        for (int i = vector.count - 1; i >= 0; i--)
            if (vector.value[i] + matrix[vector.index[i]][j] <= least)
                least = vector.value[source = i] + matrix[vector.index[i]][j];
        if (lanes->narrow)
            assert_int_equal(dense[j], cost_min(least, NARROW_INF));
        if (least >= range || !bits_has(columns, j))
            continue;
        assert_int_equal(product.index[listed], j);
        assert_int_equal(product.value[listed], least);
        assert_int_equal(product.source[listed++], source);
    }
    assert_int_equal(product.count, listed);
}

static void every_kernel_gives_the_same_product(void **state) {
    (void)state;
    static const cost_t ranges[] = {4, NARROW_INF, COST_RANGE};
    static cost_t matrix[SIZE][SIZE];
    struct budget budget = {.limit = SIZE_MAX};
    struct random random = {1};
    for (int round = 0; round < 60; round++) {
        struct arena arena = {.budget = &budget};
        struct lanes lanes;
        cost_t range = ranges[round % 3];
        assert_true(lanes_init(&lanes, &arena, SIZE, range > NARROW_INF));
        for (int i = 0; i < SIZE * SIZE; i++) {
            matrix[i / SIZE][i % SIZE] =
                i % 7 ? (cost_t)(random_next(&random) % (uint64_t)range) : COST_INF;
            lanes_set(&lanes, i / SIZE, i % SIZE, matrix[i / SIZE][i % SIZE]);
        }
        for (lanes.isa = ISA_PORTABLE; lanes.isa <= best_instruction_set(); lanes.isa++)
            check_products(&lanes, matrix, range, &arena, &random);
        arena_release(&arena);
    }
}

static void a_bucket_brackets_its_value(void **state) {
    (void)state;
    struct random random = {2};
    for (int i = 0; i < 10000; i++) {
        cost_t value = (cost_t)(random_next(&random) >> (3 + i % 61));
        assert_true(bucket_floor(bucket_of(value)) <= value &&
                    value < bucket_floor(bucket_of(value) + 1));
    }
    assert_int_equal(bucket_floor(BUCKETS), COST_INF);
}

static void an_arena_keeps_to_its_budget(void **state) {
    (void)state;
    struct budget budget = {.limit = 1 << 20};
    struct arena arena = {.budget = &budget};
    assert_non_null(arena_alloc(&arena, 600000, 1));
    assert_null(arena_alloc(&arena, 600000, 1));
    assert_null(arena_alloc(&arena, SIZE_MAX / 2, 8));
    arena_release(&arena);
    assert_int_equal(budget.used, 0);
}

static void a_container_is_bound_by_its_ancestors(void **state) {
    (void)state;
    struct cgroups cgroups = {"list", "groups"};
    assert_int_equal(shell("mkdir -p groups/outer/inner groups/cpu/old groups/memory/old"), 0);
    write_text("groups/outer/memory.max", "1048576\n");
    write_text("groups/outer/inner/memory.max", "max\n");
    write_text("groups/outer/inner/cpu.max", "150000 100000\n");
    assert_true(isinf(cgroup_memory(cgroups)) && isinf(cgroup_cpus(cgroups)));
    write_text("list", "0::/outer/inner\n");
    assert_true(cgroup_memory(cgroups) == 1048576 && cgroup_cpus(cgroups) == 1.5);
    write_text("groups/outer/inner/memory.high", "4096\n");
    assert_true(cgroup_memory(cgroups) == 4096);

    write_text("list", "5:cpuset:/other\n4:cpuacct,cpu:/old\n3:memory:/old\n");
    write_text("groups/cpu/cpu.cfs_quota_us", "-1\n");
    write_text("groups/cpu/old/cpu.cfs_quota_us", "250000\n");
    write_text("groups/cpu/old/cpu.cfs_period_us", "100000\n");
    write_text("groups/memory/old/memory.limit_in_bytes", "8192\n");
    assert_true(cgroup_memory(cgroups) == 8192 && cgroup_cpus(cgroups) == 2.5);
}

static void text_becomes_clean_utf8(void **state) {
    (void)state;
    char clean[32];
    text_clean(clean, sizeof clean, "K\xF6ln \xC3\xA9");
    assert_string_equal(clean, "K\xC3\xB6ln \xC3\xA9");
    text_clean(clean, sizeof clean, "a\x1B[2J\xC2\x9B");
    assert_null(strpbrk(clean, "\x1B\x9B"));
    assert_string_equal(decimal(-1050, 3).text, "-1.05");
    assert_string_equal(decimal(7, 6).text, "0.000007");
}

enum { ERRANDS = 20 };

struct office {
    struct team *team;
    atomic_int items_taken, items_done[2], unfinished;
    atomic_bool is_closed;
};

/* Worker 0 keeps its item until a helper has the other. */
static void take_item(void *context, int worker) {
    struct office *office = context;
    if (worker == 0 || office->items_taken++ == 0) {
        while (office->items_taken == 0)
            sched_yield();
        sched_yield();
        office->items_done[worker > 0]++;
    }
}

static void lead_or_help(void *context, int worker) {
    struct office *office = context;
    for (int shared_job = 1; worker == 0 && shared_job <= ERRANDS; shared_job++) {
        office->items_taken = 0;
        team_share_job(office->team, take_item, office);
        office->unfinished +=
            office->items_done[0] != shared_job || office->items_done[1] != shared_job;
    }
    if (worker == 0)
        office->is_closed = true;
    while (!office->is_closed)
        if (!team_help(office->team, worker))
            sched_yield();
}

static void a_shared_job_waits_for_its_helpers(void **state) {
    (void)state;
    struct budget budget = {.limit = SIZE_MAX};
    struct office office = {.team = team_create(&budget, 3)};
    assert_int_equal(team_start(office.team), 3);
    team_run(office.team, lead_or_help, &office);
    assert_int_equal(office.items_done[1], ERRANDS);
    assert_int_equal(office.unfinished, 0);
    assert_false(team_help(office.team, 1));
    team_free(office.team);
}

enum { BLOCKS = 1000 }; /* enough to fill the sink's buffer twice */

struct tape {
    struct sink sink;
    unsigned char data[BLOCKS * (WORD_BYTES + SPARSE_BLOCK * sizeof(uint32_t))];
    uint32_t blocks[BLOCKS][SPARSE_BLOCK];
};

static void write_to_tape(void *context, struct bytes bytes) {
    struct tape *tape = context;
    memcpy(tape->data + tape->sink.flushed, bytes.data, bytes.size);
}

static void sparse_blocks_come_back_unless_cut_short(void **state) {
    (void)state;
    static struct tape tape;
    struct random random = {1};
    struct archive archive = {.sink = &tape.sink};
    size_t size = 0;
    tape.sink = (struct sink){.write = write_to_tape, .context = &tape};
    for (int b = 0; b < BLOCKS; b++) {
        size += WORD_BYTES;
        for (int i = 0; i < SPARSE_BLOCK; i++) {
            if (random_below(&random, 4) < b % 5) {
                tape.blocks[b][i] = (uint32_t)random_next(&random) | 1U << i % 32;
                size += sizeof(uint32_t);
            }
        }
        archive_sparse(&archive, tape.blocks[b]);
    }
    assert_int_equal(archive_position(&archive), size);
    archive_seal(&archive);
    assert_int_equal(
        archive_checksum(0, (struct bytes){tape.data, size}),
        archive_fixed(&(struct archive){.left = {tape.data + size, WORD_BYTES}}, 0, WORD_BYTES));

    uint32_t block[SPARSE_BLOCK];
    archive = (struct archive){.left = {tape.data, size - 1}};
    for (int b = 0; b < BLOCKS - 1; b++) {
        archive_sparse(&archive, block);
        assert_memory_equal(block, tape.blocks[b], sizeof block);
    }
    assert_false(archive.is_damaged);
    archive_sparse(&archive, block);
    assert_true(archive.is_damaged);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_the_same_product),
        cmocka_unit_test(a_bucket_brackets_its_value),
        cmocka_unit_test(an_arena_keeps_to_its_budget),
        cmocka_unit_test(a_container_is_bound_by_its_ancestors),
        cmocka_unit_test(text_becomes_clean_utf8),
        cmocka_unit_test(a_shared_job_waits_for_its_helpers),
        cmocka_unit_test(sparse_blocks_come_back_unless_cut_short),
    };
    return cmocka_run_group_tests_name("base", tests, enter_scratch, leave_scratch);
}
