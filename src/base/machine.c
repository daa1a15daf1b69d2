#define _GNU_SOURCE /* NOLINT: the C library's switch for sched_getaffinity */
#include "base/machine.h"

#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { TEXT_SIZE = 4096 };

static bool read_small_file(const char *path, char text[TEXT_SIZE]) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t length = read(file, text, TEXT_SIZE - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    return length > 0;
}

double cgroup_limit(const char *root, const char *group, const char *name) {
    double least = INFINITY;
    for (int length = (int)strlen(group); length >= 0; length--) {
        char path[2 * TEXT_SIZE], text[TEXT_SIZE], *rest;
        if (group[length] != '/' && group[length] != '\0')
            continue;
        snprintf(path, sizeof path, "%s%.*s/%s", root, length, group, name);
        if (!read_small_file(path, text))
            continue;
        long long amount = strtoll(text, &rest, 10), period = strtoll(rest, NULL, 10);
        if (amount > 0)
            least = fmin(least, (double)amount / (double)(period > 0 ? period : 1));
    }
    return least;
}

/* The limit for the group that follows `label` in this process's list of control groups. */
static double own_limit(const char *label, const char *root, const char *name) {
    char text[TEXT_SIZE];
    char *group = read_small_file("/proc/self/cgroup", text) ? strstr(text, label) : NULL;
    if (!group)
        return cgroup_limit(root, "", name);
    group += strlen(label);
    group[strcspn(group, "\n")] = '\0';
    return cgroup_limit(root, group, name);
}

int machine_cpus(void) {
    double cpus = (double)sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cpus = CPU_COUNT(&allowed);
#endif
    return (int)fmax(1, fmin(cpus, ceil(own_limit("0::", "/sys/fs/cgroup", "cpu.max"))));
}

static double resource_limit(unsigned resource) {
    struct rlimit limit;
    bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? (double)limit.rlim_cur : INFINITY;
}

size_t machine_memory(void) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    bytes = fmin(bytes, own_limit("0::", "/sys/fs/cgroup", "memory.max"));
    bytes = fmin(bytes, own_limit(":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
    return (size_t)fmin(bytes, fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
}
