/* A stream of values that does not depend on the processor. One function both saves and loads a
 * structure, so the two cannot drift apart. Whole numbers take seven bits a byte, lowest first,
 * with the sign as the lowest bit. Words and reals take eight bytes, lowest first. */
#ifndef BASE_ARCHIVE_H
#define BASE_ARCHIVE_H

#include "base/bits.h"
#include "base/cost.h"

#include <string.h>

enum { ARCHIVE_BUFFER = 1 << 16, WORD_BYTES = 8, SPARSE_BLOCK = 64 };

struct bytes {
    const unsigned char *data;
    size_t size;
};

/* Where saved bytes go. Zeroed but for the first two, it is ready. */
struct sink {
    void (*write)(void *context, struct bytes bytes);
    void *context;
    uint64_t flushed, checksum;
    size_t used;
    unsigned char buffer[ARCHIVE_BUFFER + WORD_BYTES +
                         SPARSE_BLOCK * sizeof(uint32_t)]; /* room for any one item */
};

/* Once it is damaged, each load gives the least value that is allowed. */
struct archive {
    struct sink *sink; /* NULL when loading */
    struct bytes left;
    bool is_damaged;
    uint64_t section_start; /* for saving a section */
    bool is_of_release_1_1; /* so it lacks the values that came later */
    bool has_old_methods;   /* of that release or 1.2, whose searches shared one dual bound */
};

static inline bool is_loading(const struct archive *archive) {
    return !archive->sink;
}

static inline uint64_t archive_position(const struct archive *archive) {
    return archive->sink->flushed + archive->sink->used;
}

/* Notes damage unless this holds of what was loaded. Returns whether there is none so far. */
static inline bool archive_expect(struct archive *archive, bool holds) {
    archive->is_damaged |= is_loading(archive) && !holds;
    return !archive->is_damaged;
}

/* These save the value and return it, or return the loaded one. */
int64_t archive_number(struct archive *archive, int64_t value, int64_t least, int64_t most);
uint64_t archive_fixed(struct archive *archive, uint64_t value, int bytes);

static inline bool archive_if(struct archive *archive, bool value) {
    return archive_number(archive, value, 0, 1);
}

/* Of items that follow, each in a byte or more, so a small file cannot ask for much memory. */
int64_t archive_count(struct archive *archive, int64_t count, int64_t most);

/* These save or load in place. */
void archive_int(struct archive *archive, int *value, int least, int most);
void archive_flag(struct archive *archive, bool *value);
void archive_real(struct archive *archive, double *value); /* never NaN */
void archive_costs(struct archive *archive, cost_t *values, int64_t count);
void archive_words(struct archive *archive, word_t *words, int64_t count);

/* The same for a block of which many are 0: a word that marks the others, then four bytes each. */
void archive_sparse(struct archive *archive, uint32_t block[SPARSE_BLOCK]);

/* Names as they are saved. Loading gives the bytes in the archive, which do not end with a 0. */
struct bytes archive_name(struct archive *archive, const char *name);

static inline bool bytes_spell(struct bytes bytes, const char *name) {
    return bytes.size == strlen(name) && memcmp(bytes.data, name, bytes.size) == 0;
}

/* Sections are found by name, so any may be added, dropped or moved. They must be the last thing in
 * their archive. Each is followed by its name and its size, which lets it be written in one pass.
 *
 * Opening is false if a loaded archive has no such section. Closing is false after any damage. */
bool archive_open_section(struct archive *whole, const char *name, struct archive *section);
bool archive_close_section(struct archive *whole, const char *name, struct archive *section);

/* These save bytes as they are, and step over such bytes. After damage, none are taken. */
void archive_append(struct archive *archive, struct bytes bytes);
struct bytes archive_take(struct archive *archive, size_t size);

/* Ends a saved stream with its checksum. */
void archive_seal(struct archive *archive);

/* Adds bytes to a checksum, which starts at 0. All but the last must come in whole words. Any
 * change within one word is sure to show. */
uint64_t archive_checksum(uint64_t sum, struct bytes bytes);

#endif
