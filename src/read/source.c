/* Reads bytes in chunks, and decodes UTF-16. */
#include "read/source.h"

#include "base/text.h"
#include "model/plan.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { WAIT_MS = 20 }; /* between looks at the limits, while a pipe is silent */

bool source_open(struct source *source, const struct input *input) {
    *source = (struct source){.input = *input, .file = -1};
    if (input->buffer)
        return true;
    if (strcmp(input->name, "-") == 0) {
        source->input.name = "(standard input)";
        source->file = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    } else {
        source->file = open(input->name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    }
    return source->file >= 0 || fail_system(input->error, source->input.name, "read", errno);
}

void source_close(struct source *source) {
    if (source->file >= 0)
        close(source->file);
}

/* Fills the raw buffer, unless the input ends first. */
static bool fill(struct source *source) {
    struct input *input = &source->input;
    while (source->raw_size < SOURCE_CHUNK && !source->is_drained) {
        if (limits_reached(input->limits))
            return fail_unfinished(input->error, input->limits);
        size_t room = SOURCE_CHUNK - source->raw_size;
        ssize_t got;
        if (input->buffer) {
            got = (ssize_t)(room < input->size ? room : input->size);
            memcpy(source->raw + source->raw_size, input->buffer, (size_t)got);
            input->buffer = (const char *)input->buffer + got;
            input->size -= (size_t)got;
        } else if (poll(&(struct pollfd){.fd = source->file, .events = POLLIN}, 1, WAIT_MS) > 0) {
            got = read(source->file, source->raw + source->raw_size, room);
        } else {
            continue;
        }
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            return fail_system(input->error, input->name, "read", errno);
        source->raw_size += got > 0 ? (size_t)got : 0;
        source->is_drained = got == 0;
    }
    return true;
}

static void consume(struct source *source, size_t bytes) {
    source->raw_size -= bytes;
    memmove(source->raw, source->raw + bytes, source->raw_size);
}

static bool begins_with(const struct source *source, const char *magic) {
    return source->raw_size >= strlen(magic) && memcmp(source->raw, magic, strlen(magic)) == 0;
}

static bool contains(const struct source *source, const char *text) {
    for (size_t at = 0; at + strlen(text) <= source->raw_size; at++)
        if (memcmp(source->raw + at, text, strlen(text)) == 0)
            return true;
    return false;
}

/* Excel's old format, or a zip file with the members of an Excel or OpenDocument file. */
static bool is_workbook(const struct source *source) {
    return begins_with(source, "\xD0\xCF\x11\xE0") ||
           (begins_with(source, "PK\x03\x04") &&
            (contains(source, "[Content_Types].xml") || contains(source, "xl/w") ||
             contains(source, "opendocument.spreadsheet")));
}

static bool detect_encoding(struct source *source) {
    static const struct {
        const char *magic, *kind;
    } packed[] = {{"\x1F\x8B", "gzip"},
                  {"PK\x03\x04", "zip"},
                  {"BZh91AY", "bzip2"},
                  {"\xFD\x37zXZ", "xz"},
                  {"\x28\xB5\x2F\xFD", "zstd"}};
    if (is_workbook(source))
        return fail(source->input.error, PCBNB_ERROR_FORMAT,
                    "%s:1: this is a workbook; save its sheet as CSV", source->input.name);
    for (int i = 0; i < COUNT_OF(packed); i++)
        if (begins_with(source, packed[i].magic))
            return fail(source->input.error, PCBNB_ERROR_FORMAT,
                        "%s:1: this is a %s file; unpack it first", source->input.name,
                        packed[i].kind);
    /* Without a mark, UTF-16 shows by the zero half of its first character. */
    bool has_pair = source->raw_size >= 2;
    if (begins_with(source, "\xFF\xFE") || (has_pair && source->raw[0] && !source->raw[1]))
        source->encoding = ENCODING_UTF16_LE;
    else if (begins_with(source, "\xFE\xFF") || (has_pair && !source->raw[0] && source->raw[1]))
        source->encoding = ENCODING_UTF16_BE;
    else
        source->encoding = ENCODING_BYTES;
    return true;
}

static uint32_t unit_at(const struct source *source, size_t at) {
    size_t high = source->encoding == ENCODING_UTF16_LE;
    return (uint32_t)source->raw[at + high] << 8 | source->raw[at + 1 - high];
}

static size_t decode_utf16(struct source *source, char *text) {
    size_t at = 0, length = 0, needed = source->is_drained ? 2 : 4;
    for (; at + needed <= source->raw_size; at += 2) {
        uint32_t code = unit_at(source, at);
        uint32_t next = at + 4 <= source->raw_size ? unit_at(source, at + 2) : 0;
        if (code >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10) + (next & 0x3FF);
            at += 2;
        }
        length += (size_t)text_encode(text + length, code);
    }
    consume(source, at);
    return length;
}

size_t source_read(struct source *source, char *text) {
    if (!fill(source) || (source->encoding == ENCODING_UNKNOWN && !detect_encoding(source)))
        return 0;
    if (source->encoding != ENCODING_BYTES)
        return decode_utf16(source, text);
    size_t length = source->raw_size;
    memcpy(text, source->raw, length);
    source->raw_size = 0;
    return length;
}
