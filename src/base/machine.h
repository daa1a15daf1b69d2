/* What this process may use of the machine or container. */
#ifndef BASE_MACHINE_H
#define BASE_MACHINE_H

#include <stddef.h>
#include <stdint.h>

int machine_cpus(void);

/* The least of the physical memory, the control groups' limits and the resource limits. */
size_t machine_memory(void);

/* A hint, for mapped memory. */
void machine_prefer_huge_pages(void *pages, size_t bytes);

/* The file that lists a process's control groups, and the folder where they are mounted. */
struct cgroups {
    const char *list, *root;
};

/* The tightest limit of version 1 or 2, or INFINITY. */
double cgroup_cpus(struct cgroups cgroups);
double cgroup_memory(struct cgroups cgroups);

#endif
