#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000, NEW_FILE_MODE = 0666 };

static bool is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* Beside the target, since a rename is atomic only within a file system. -1 sets errno. */
static int create_temporary(struct output *output) {
    struct stat old;
    if (!realpath(output->path, output->target))
        snprintf(output->target, sizeof output->target, "%s", output->path);
    bool exists = stat(output->target, &old) == 0;
    if (exists && access(output->target, W_OK) != 0)
        return -1;
    if (!output->path[0] || (exists ? S_ISDIR(old.st_mode) : errno != ENOENT)) {
        errno = exists ? EISDIR : errno;
        return -1;
    }
    const char *slash = strrchr(output->target, '/');
    int folder = slash ? (int)(slash - output->target) + 1 : 0, file = -1;
    for (int attempt = 0; attempt < NAME_ATTEMPTS && file < 0; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s.pcbnb-%ld-%d.tmp", folder,
                 output->target, (long)getpid(), attempt);
        file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (file < 0 && errno != EEXIST)
            return -1;
    }
    if (file >= 0 && exists)
        fchmod(file, old.st_mode & 0777);
    return file;
}

bool output_open(struct output *output, const char *path, struct error *error) {
    output->path = path;
    output->error = error;
    output->failure = 0;
    output->temporary[0] = '\0';
    int file = strcmp(path, "-") == 0 ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
               : is_special(path)     ? open(path, O_WRONLY | O_CLOEXEC)
                                      : create_temporary(output);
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

void put(struct output *output, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!output->failure && vfprintf(output->file, format, arguments) < 0)
        output->failure = errno;
    va_end(arguments);
}

bool output_close(struct output *output) {
    if (fclose(output->file) != 0 && !output->failure)
        output->failure = errno;
    bool is_whole = !output->failure && output->error->code == PCBNB_OK;
    if (output->temporary[0] && is_whole && rename(output->temporary, output->target) != 0)
        output->failure = errno;
    if (output->failure)
        fail_system(output->error, output->path, "write", output->failure);
    if (output->temporary[0] && output->error->code != PCBNB_OK)
        unlink(output->temporary);
    return output->error->code == PCBNB_OK;
}

bool output_is_possible(const char *path, struct error *error) {
    if (strcmp(path, "-") == 0)
        return true;
    if (is_special(path))
        return access(path, W_OK) == 0 || fail_system(error, path, "write", errno);
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    fclose(output.file);
    unlink(output.temporary);
    return true;
}
