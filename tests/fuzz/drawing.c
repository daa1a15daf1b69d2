/* The reader of instances again, from seeds that are drawings. */
#include "fuzz/fuzz.h"

const bool fuzz_reads_instance = true;

bool fuzz_read(const struct input *input, problem_t *problem) {
    return read_instance(input, problem);
}
