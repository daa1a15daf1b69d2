/* Archives: sparse blocks, and sections that are found by name. */
#include "support/testing.h"

#include "base/archive.h"
#include "base/random.h"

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
        cmocka_unit_test(sparse_blocks_come_back_unless_cut_short),
    };
    return cmocka_run_group_tests_name("archive", tests, enter_scratch, leave_scratch);
}
