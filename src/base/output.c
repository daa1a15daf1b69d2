/* Writes beside the target, syncs, and renames. */
#include "base/output.h"

#include "base/random.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000, TAG_DIGITS = 16, WRITEBACK_BYTES = 8 << 20 };
enum { LONGEST_PUT = 4096 }; /* that is formatted and then encoded */

#define CHECKPOINT_SUFFIX ".pcbnb-tmp"

/* Runs on different machines may have one process number. If a name came up again after its file
 * was removed as a leftover, its first owner would put the other's half-written file in place. */
uint64_t unique_tag(void) {
    uint64_t facts[32] = {0};
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    gethostname((char *)facts, sizeof facts);
    return hash_words((uint64_t[]){hash_words(facts, sizeof facts / sizeof *facts),
                                   (uint64_t)getpid(), (uint64_t)now.tv_sec, (uint64_t)now.tv_nsec},
                      4);
}

/* Beside the target, since a rename is atomic only within a file system. -1 sets errno. */
static int create_temporary(struct output *output, bool is_checkpoint) {
    struct stat old;
    const struct destination *target = &output->target;
    bool exists = stat(target->path, &old) == 0;
    if (exists && access(target->path, W_OK) != 0)
        return -1;
    if (!output->path[0] || (exists ? S_ISDIR(old.st_mode) : errno != ENOENT)) {
        errno = exists ? EISDIR : errno;
        return -1;
    }
    int file = -1;
    for (int attempt = 0; attempt < NAME_ATTEMPTS && file < 0; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s.pcbnb-%ld-%d.tmp",
                 target->folder_length, target->path, (long)getpid(), attempt);
        if (is_checkpoint)
            snprintf(output->temporary, sizeof output->temporary,
                     "%s" CHECKPOINT_SUFFIX "-%016" PRIx64, target->path, unique_tag());
        file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (file < 0 && errno != EEXIST)
            return -1;
    }
    if (file >= 0 && exists)
        fchmod(file, old.st_mode & 0777);
    return file;
}

static bool open_output(struct output *output, const char *path, bool is_checkpoint,
                        struct error *error) {
    *output = (struct output){.path = path, .error = error};
    const struct destination *target = &output->target;
    int file = !destination_find(&output->target, path) ? -1
               : target->descriptor >= 0 ? fcntl(target->descriptor, F_DUPFD_CLOEXEC, 0)
               : target->is_stream       ? open(path, O_WRONLY | O_CLOEXEC)
                                         : create_temporary(output, is_checkpoint);
    output->file = file < 0 ? NULL : fdopen(file, "w");
    if (output->file)
        return true;
    fail_system(error, path, "write", errno);
    if (file >= 0) {
        close(file);
        unlink(output->temporary);
    }
    return false;
}

bool output_open(struct output *output, const char *path, struct error *error) {
    return open_output(output, path, false, error);
}

bool output_open_checkpoint(struct output *output, const char *path, struct error *error) {
    return open_output(output, path, true, error);
}

/* Release 1.1 gave them no tag. */
static bool is_leftover(const char *name, const char *of) {
    if (strncmp(name, of, strlen(of)) != 0 ||
        strncmp(name + strlen(of), CHECKPOINT_SUFFIX, strlen(CHECKPOINT_SUFFIX)) != 0)
        return false;
    const char *tag = name + strlen(of) + strlen(CHECKPOINT_SUFFIX);
    return !*tag || (*tag == '-' && strspn(tag + 1, "0123456789abcdef") == TAG_DIGITS &&
                     !tag[1 + TAG_DIGITS]);
}

static void folder_path(const struct destination *target, char path[PATH_MAX + 1]) {
    snprintf(path, PATH_MAX + 1, "%.*s.", target->folder_length, target->path);
}

void output_remove_leftovers(const char *path) {
    struct destination target;
    char folder[PATH_MAX + 1];
    if (!destination_find(&target, path))
        return;
    folder_path(&target, folder);
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (is_leftover(entry->d_name, target.path + target.folder_length))
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

static void put_raw(struct output *output, const void *bytes, size_t size) {
    if (!output->failure && fwrite(bytes, 1, size, output->file) < size)
        output->failure = errno;
    output->bytes_since_writeback += size;
#ifdef POSIX_FADV_DONTNEED
    /* On this advice Linux starts to write the file to disk, and frees the pages that are there. So
     * the last sync waits less, and a large file does not fill the page cache. */
    if (output->temporary[0] && output->bytes_since_writeback >= WRITEBACK_BYTES) {
        posix_fadvise(fileno(output->file), 0, 0, POSIX_FADV_DONTNEED);
        output->bytes_since_writeback = 0;
    }
#endif
}

void put_bytes(struct output *output, const void *bytes, size_t size) {
    if (!output->converter.is_open) {
        put_raw(output, bytes, size);
        return;
    }
    char encoded[LONGEST_PUT];
    for (const char *from = bytes; size > 0;)
        put_raw(output, encoded,
                converter_run(&output->converter, &from, &size, true, encoded, sizeof encoded));
}

void put(struct output *output, const char *format, ...) {
    char text[LONGEST_PUT];
    va_list arguments;
    va_start(arguments, format);
    if (output->converter.is_open && vsnprintf(text, sizeof text, format, arguments) >= 0)
        put_bytes(output, text, strlen(text));
    else if (!output->failure && vfprintf(output->file, format, arguments) < 0)
        output->failure = errno;
    va_end(arguments);
}

void output_encode(struct output *output, const struct charset *encoding) {
    if (*encoding->name && !converter_open(&output->converter, encoding->name, false))
        output->failure = errno;
    if (encoding->has_mark)
        put(output, BYTE_ORDER_MARK);
}

/* Some file systems cannot sync, and say so with EINVAL. */
static bool sync_file(FILE *file) {
    return fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL);
}

/* Makes the rename last. The file is whole either way, so a failure is not reported. */
static void sync_folder(const struct destination *target) {
    char path[PATH_MAX + 1];
    folder_path(target, path);
    int folder = open(path, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

bool output_close(struct output *output) {
    bool replaces = output->temporary[0] && output->error->code == PCBNB_OK;
    converter_close(&output->converter);
    /* Without this, a power cut could keep the rename and lose the data. */
    if (replaces && !output->failure && !sync_file(output->file))
        output->failure = errno;
    if (fclose(output->file) != 0 && !output->failure)
        output->failure = errno;
    if (replaces && !output->failure && rename(output->temporary, output->target.path) != 0)
        output->failure = errno;
    if (output->failure)
        fail_system(output->error, output->path, "write", output->failure);
    else if (replaces)
        sync_folder(&output->target);
    if (output->temporary[0] && output->error->code != PCBNB_OK)
        unlink(output->temporary);
    return output->error->code == PCBNB_OK;
}

bool output_is_possible(const char *path, struct error *error) {
    struct output output;
    /* Opening a pipe would wait for its reader, and closing it would end that reader's input. */
    if (destination_find(&output.target, path) && output.target.is_stream)
        return output.target.descriptor >= 0 || access(path, W_OK) == 0 ||
               fail_system(error, path, "write", errno);
    if (!output_open(&output, path, error))
        return false;
    fclose(output.file);
    unlink(output.temporary);
    return true;
}
