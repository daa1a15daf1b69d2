/* Archives: sparse blocks, and sections that are found by name. */
#include "support/testing.h"

#include "base/archive.h"
#include "base/random.h"
#include "support/recording.h"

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

/* One name is the beginning of another. Section i holds i numbers, so the first is empty. */
static const char *const names[] = {"empty", "lp", "lp-tree", "beam"};

static bool archive_section(struct archive *whole, int index) {
    struct archive section;
    if (!archive_open_section(whole, names[index], &section))
        return false;
    for (int i = 0; i < index; i++) {
        int64_t value = 1000 * index + i;
        archive_expect(&section, archive_number(&section, value, 0, 9999) == value);
    }
    archive_expect(&section, section.left.size == 0);
    return archive_close_section(whole, names[index], &section);
}

static void save_sections(struct sink *sink, const int *indices, int count) {
    struct archive whole = start_recording(sink);
    archive_number(&whole, 42, 0, 99);
    for (int i = 0; i < count; i++)
        assert_true(archive_section(&whole, indices[i]));
}

static struct archive load_sections(const struct sink *sink) {
    struct archive whole = replay(sink);
    assert_int_equal(archive_number(&whole, 0, 0, 99), 42);
    return whole;
}

static void sections_are_found_in_any_order(void **state) {
    (void)state;
    static struct sink sink;
    struct random random = {1};
    int indices[] = {0, 1, 2, 3};
    for (int round = 0; round < 50; round++) {
        random_shuffle(&random, indices, COUNT_OF(indices));
        save_sections(&sink, indices, COUNT_OF(indices));
        random_shuffle(&random, indices, COUNT_OF(indices));
        struct archive whole = load_sections(&sink);
        for (int i = 0; i < COUNT_OF(indices); i++)
            assert_true(archive_section(&whole, indices[i]));
    }
}

static void a_missing_section_is_no_damage(void **state) {
    (void)state;
    static struct sink sink;
    static const int saved[] = {2, 0};
    for (int count = 0; count <= COUNT_OF(saved); count++) {
        save_sections(&sink, saved, count);
        struct archive whole = load_sections(&sink);
        assert_false(archive_section(&whole, 1));
        assert_false(archive_section(&whole, 3));
        assert_int_equal(archive_section(&whole, 2), count > 0);
        assert_false(whole.is_damaged);
    }
}

static void reading_past_the_end_of_a_section_is_damage(void **state) {
    (void)state;
    static struct sink sink;
    struct archive section;
    save_sections(&sink, (int[]){1, 2}, 2);
    struct archive whole = load_sections(&sink);
    assert_true(archive_open_section(&whole, "lp", &section));
    assert_int_equal(archive_number(&section, 0, 0, 9999), 1000);
    assert_false(section.is_damaged);
    assert_int_equal(archive_number(&section, 0, -7, 9999), -7);
    assert_false(archive_close_section(&whole, "lp", &section));
    assert_true(whole.is_damaged);
    assert_false(archive_section(&whole, 2));
}

/* The last nine bytes are the length of the name, and the size of the section. */
static void a_section_larger_than_its_archive_is_damage(void **state) {
    (void)state;
    static struct sink sink;
    struct archive section;
    for (size_t back = 1; back <= WORD_BYTES + 1; back++) {
        save_sections(&sink, (int[]){1, 2}, 2);
        sink.buffer[sink.used - back] = 0xFF;
        struct archive whole = load_sections(&sink);
        assert_false(archive_open_section(&whole, "lp-tree", &section));
        assert_true(whole.is_damaged);
    }
}

static void a_section_that_is_cut_short_is_damage(void **state) {
    (void)state;
    static struct sink sink;
    save_sections(&sink, (int[]){3}, 1);
    while (--sink.used > 1) {
        struct archive whole = load_sections(&sink);
        assert_false(archive_section(&whole, 3));
        assert_true(whole.is_damaged);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sparse_blocks_come_back_unless_cut_short),
        cmocka_unit_test(sections_are_found_in_any_order),
        cmocka_unit_test(a_missing_section_is_no_damage),
        cmocka_unit_test(reading_past_the_end_of_a_section_is_damage),
        cmocka_unit_test(a_section_larger_than_its_archive_is_damage),
        cmocka_unit_test(a_section_that_is_cut_short_is_damage),
    };
    return cmocka_run_group_tests_name("archive", tests, enter_scratch, leave_scratch);
}
