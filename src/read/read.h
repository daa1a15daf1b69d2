/* The three readers. Each fails with a message that names the file, the line and the cause. */
#ifndef READ_READ_H
#define READ_READ_H

#include "model/problem.h"
#include "read/source.h"

/* Fills an empty problem from any file of the TSPLIB family. */
bool read_instance(const struct input *input, problem_t *problem);

/* Replaces the problem's clusters, or leaves them as they are if it fails. */
bool read_clusters(const struct input *input, problem_t *problem);

/* Of vertices below n. `route` has room for n + 1. */
bool read_route(const struct input *input, int n, int *route, int *length);

#endif
