/* Encodes and decodes the values of an archive. */
#include "base/archive.h"

#include "base/random.h"

#include <math.h>

static uint64_t little_endian(const unsigned char *data, size_t bytes) {
    uint64_t value = 0;
    for (size_t i = 0; i < bytes; i++)
        value |= (uint64_t)data[i] << 8 * i;
    return value;
}

static void put_little_endian(unsigned char *data, uint64_t value, size_t bytes) {
    for (size_t i = 0; i < bytes; i++)
        data[i] = (unsigned char)(value >> 8 * i);
}

/* Each step is a bijection of the sum. */
uint64_t archive_checksum(uint64_t sum, struct bytes bytes) {
    for (size_t at = 0; at < bytes.size; at += WORD_BYTES) {
        sum ^= bytes.size - at >= WORD_BYTES ? little_endian(bytes.data + at, WORD_BYTES)
                                             : little_endian(bytes.data + at, bytes.size - at);
        sum = (sum + 1) * GOLDEN_RATIO_64;
        sum ^= sum >> 29;
    }
    return sum;
}

static void flush(struct sink *sink, size_t size) {
    struct bytes bytes = {sink->buffer, size};
    sink->checksum = archive_checksum(sink->checksum, bytes);
    sink->write(sink->context, bytes);
    sink->flushed += size;
    sink->used -= size;
    memmove(sink->buffer, sink->buffer + size, sink->used);
}

static void flush_if_full(struct sink *sink) {
    if (sink->used >= ARCHIVE_BUFFER)
        flush(sink, ARCHIVE_BUFFER);
}

struct bytes archive_take(struct archive *archive, size_t size) {
    struct bytes taken = {archive->left.data, 0};
    if (archive_expect(archive, size <= archive->left.size)) {
        taken.size = size;
        archive->left = (struct bytes){taken.data + size, archive->left.size - size};
    }
    return taken;
}

uint64_t archive_fixed(struct archive *archive, uint64_t value, int bytes) {
    struct sink *sink = archive->sink;
    if (sink) {
        put_little_endian(sink->buffer + sink->used, value, WORD_BYTES);
        sink->used += (size_t)bytes;
        flush_if_full(sink);
        return value;
    }
    struct bytes taken = archive_take(archive, (size_t)bytes);
    return little_endian(taken.data, taken.size);
}

int64_t archive_number(struct archive *archive, int64_t value, int64_t least, int64_t most) {
    struct sink *sink = archive->sink;
    uint64_t code = value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
    if (sink) {
        for (; code >= 0x80; code >>= 7)
            sink->buffer[sink->used++] = (unsigned char)(code | 0x80);
        sink->buffer[sink->used++] = (unsigned char)code;
        flush_if_full(sink);
        return value;
    }
    code = 0;
    for (unsigned shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
        if (!archive_expect(archive, archive->left.size > 0 && shift < 64))
            return least;
        byte = *archive->left.data++;
        archive->left.size--;
        code |= (uint64_t)(byte & 0x7F) << shift;
    }
    value = code & 1 ? -(int64_t)(code >> 1) - 1 : (int64_t)(code >> 1);
    return archive_expect(archive, value >= least && value <= most) ? value : least;
}

int64_t archive_count(struct archive *archive, int64_t count, int64_t most) {
    return archive_number(archive, count, 0, cost_min(most, (int64_t)archive->left.size));
}

void archive_int(struct archive *archive, int *value, int least, int most) {
    int64_t loaded = archive_number(archive, *value, least, most);
    if (is_loading(archive))
        *value = (int)loaded;
}

void archive_flag(struct archive *archive, bool *value) {
    bool loaded = archive_if(archive, *value);
    if (is_loading(archive))
        *value = loaded;
}

void archive_real(struct archive *archive, double *value) {
    word_t bits;
    memcpy(&bits, value, sizeof bits);
    archive_words(archive, &bits, 1);
    if (!is_loading(archive))
        return;
    memcpy(value, &bits, sizeof bits);
    *value = archive_expect(archive, !isnan(*value)) ? *value : 0;
}

void archive_costs(struct archive *archive, cost_t *values, int64_t count) {
    for (int64_t i = 0; i < count && !archive->is_damaged; i++) {
        cost_t loaded = archive_number(archive, values[i], -COST_INF, COST_INF);
        if (is_loading(archive))
            values[i] = loaded;
    }
}

void archive_words(struct archive *archive, word_t *words, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        word_t loaded = archive_fixed(archive, words[i], WORD_BYTES);
        if (is_loading(archive))
            words[i] = loaded;
    }
}

/* It has no branch on the values, which no processor could predict. Unrolling makes each shift
 * a constant one. */
static void save_sparse(struct sink *sink, const uint32_t *block) {
    unsigned char *start = sink->buffer + sink->used, *to = start + WORD_BYTES;
    word_t marks = 0;
#pragma GCC unroll 64
    for (int i = 0; i < SPARSE_BLOCK; i++) {
        uint32_t value = block[i];
        put_little_endian(to, value, sizeof value);
        to += value ? sizeof value : 0;
        marks |= (word_t)(value != 0) << i;
    }
    put_little_endian(start, marks, WORD_BYTES);
    sink->used += (size_t)(to - start);
    flush_if_full(sink);
}

void archive_sparse(struct archive *archive, uint32_t block[SPARSE_BLOCK]) {
    if (!is_loading(archive)) {
        save_sparse(archive->sink, block);
        return;
    }
    word_t marks = archive_fixed(archive, 0, WORD_BYTES);
    const unsigned char *from =
        archive_take(archive, sizeof *block * (size_t)bits_count(&marks, 1)).data;
    memset(block, 0, SPARSE_BLOCK * sizeof *block);
    if (archive->is_damaged)
        return;
    FOR_EACH_BIT (i, &marks, 1) {
        block[i] = (uint32_t)little_endian(from, sizeof *block);
        from += sizeof *block;
    }
}

void archive_append(struct archive *archive, struct bytes bytes) {
    struct sink *sink = archive->sink;
    for (size_t done = 0, size; done < bytes.size; done += size) {
        size = ARCHIVE_BUFFER - sink->used;
        size = size < bytes.size - done ? size : bytes.size - done;
        memcpy(sink->buffer + sink->used, bytes.data + done, size);
        sink->used += size;
        flush_if_full(sink);
    }
}

struct bytes archive_name(struct archive *archive, const char *name) {
    if (is_loading(archive))
        return archive_take(archive, (size_t)archive_fixed(archive, 0, 1));
    struct bytes bytes = {(const unsigned char *)name, strlen(name)};
    archive_fixed(archive, bytes.size, 1);
    archive_append(archive, bytes);
    return bytes;
}

bool archive_open_section(struct archive *whole, const char *name, struct archive *section) {
    *section = (struct archive){.sink = whole->sink};
    if (!is_loading(whole)) {
        section->section_start = archive_position(whole);
        return true;
    }
    const unsigned char *data = whole->left.data;
    for (size_t end = whole->left.size; end > 0 && archive_expect(whole, end > WORD_BYTES);) {
        end -= WORD_BYTES + 1;
        size_t letters = data[end];
        uint64_t size = little_endian(data + end + 1, WORD_BYTES);
        if (!archive_expect(whole, letters <= end && size <= end - letters))
            break;
        end -= letters + size;
        section->left = (struct bytes){data + end, size};
        if (bytes_spell((struct bytes){data + end + size, letters}, name))
            return true;
    }
    return false;
}

bool archive_close_section(struct archive *whole, const char *name, struct archive *section) {
    if (is_loading(whole))
        return archive_expect(whole, !section->is_damaged);
    uint64_t size = archive_position(whole) - section->section_start;
    archive_append(whole, (struct bytes){(const unsigned char *)name, strlen(name)});
    archive_fixed(whole, strlen(name), 1);
    archive_fixed(whole, size, WORD_BYTES);
    return true;
}

void archive_seal(struct archive *archive) {
    flush(archive->sink, archive->sink->used);
    archive_fixed(archive, archive->sink->checksum, WORD_BYTES);
    flush(archive->sink, archive->sink->used);
}
