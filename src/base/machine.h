/* What this process may use of the machine or container. */
#ifndef BASE_MACHINE_H
#define BASE_MACHINE_H

#include <stddef.h>

int machine_cpus(void);

/* The least of the physical memory, the control groups' limits and the resource limits. */
size_t machine_memory(void);

/* The least number in the files called `name` in folder root/group and in each folder above it up
 * to root, since a control group is bound by its ancestors. INFINITY if there is none. A file with
 * two numbers, a quota and a period, counts as their ratio. */
double cgroup_limit(const char *root, const char *group, const char *name);

#endif
