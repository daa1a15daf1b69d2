/* Memory budgets, a container's limits, and teams of threads. */
#include "support/testing.h"

#include "base/machine.h"
#include "base/team.h"

#include <math.h>
#include <sched.h>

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
    write_text("groups/memory/memory.stat",
               "cache 7\nhierarchical_memory_limit 2048\ntotal_cache 9\n");
    assert_true(cgroup_memory(cgroups) == 2048);
}

enum { ERRANDS = 200 };

struct office {
    struct team *team;
    atomic_int items_taken;
    int items_done[2]; /* by the leader, and by its helpers */
    int unfinished;
    atomic_bool is_closed;
};

/* The leader cannot end before a helper has begun, and then ends first. */
static void take_item(void *context, int worker) {
    struct office *office = context;
    if (worker == 0 || office->items_taken++ == 0) {
        while (office->items_taken == 0)
            sched_yield();
        sched_yield();
        office->items_done[worker > 0]++;
    }
}

static void lead(void *context, int worker) {
    struct office *office = context;
    (void)worker;
    for (int errand = 1; errand <= ERRANDS; errand++) {
        office->items_taken = 0;
        team_run_urgent(office->team, take_item, office);
        office->unfinished += office->items_done[0] != errand || office->items_done[1] != errand;
    }
    office->is_closed = true;
    team_wake(office->team);
}

static void help(void *context, int worker) {
    struct office *office = context;
    (void)worker;
    for (; !office->is_closed; sched_yield())
        team_help(office->team);
}

static bool is_closed(void *context) {
    return ((struct office *)context)->is_closed;
}

/* With two threads, only the caller can help: between pieces of its job, or from its sleep. */
static void a_spawned_job_gets_help_and_waits_for_it(void **state) {
    (void)state;
    for (int round = 0; round < 8; round++) {
        struct budget budget = {.limit = SIZE_MAX};
        struct office office = {.team = team_create(&budget, 2 << round / 2)};
        assert_true(team_spawn(office.team, lead, &office));
        if (round % 2)
            team_wait(office.team, is_closed, &office);
        else
            team_run_if(true, office.team, help, &office);
        team_free(office.team);
        assert_int_equal(office.items_done[1], ERRANDS);
        assert_int_equal(office.unfinished, 0);
    }
}

struct crew {
    int size;
    atomic_int seen; /* a bit for each worker */
};

static void wait_for_all(void *context, int worker) {
    struct crew *crew = context;
    crew->seen |= 1 << worker;
    while (crew->seen != (1 << crew->size) - 1)
        sched_yield();
}

static void wait_for_leave(void *context, int worker) {
    (void)worker;
    while (!*(atomic_bool *)context)
        sched_yield();
}

static void a_job_gets_every_thread_that_has_none(void **state) {
    (void)state;
    enum { SIZE = 4 };
    struct budget budget = {.limit = SIZE_MAX};
    struct team *team = team_create(&budget, SIZE);
    atomic_bool may_end = false;
    for (int spawned = 1; spawned < SIZE; spawned++) {
        while (!team_spawn(team, wait_for_leave, &may_end))
            sched_yield();
        struct crew crew = {.size = SIZE - spawned};
        team_run_if(true, team, wait_for_all, &crew);
        assert_int_equal(crew.seen, (1 << crew.size) - 1);
    }
    assert_false(team_spawn(team, wait_for_leave, &may_end));
    may_end = true;
    team_free(team);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_arena_keeps_to_its_budget),
        cmocka_unit_test(a_container_is_bound_by_its_ancestors),
        cmocka_unit_test(a_spawned_job_gets_help_and_waits_for_it),
        cmocka_unit_test(a_job_gets_every_thread_that_has_none),
    };
    return cmocka_run_group_tests_name("resources", tests, enter_scratch, leave_scratch);
}
