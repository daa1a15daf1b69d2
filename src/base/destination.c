/* Follows links, compares files by identity rather than by name, and locks them. */
#include "base/destination.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 /* as many as Linux follows */, LOCK_ATTEMPTS = 100 };

/* Opening one of these again would lose the descriptor's position and its append mode. */
static int named_descriptor(const char *path) {
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (int i = 0; i < COUNT_OF(standard); i++)
        if (strcmp(path, standard[i]) == 0)
            return i;
    for (int i = 0; i < COUNT_OF(folders); i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) != 0)
            continue;
        const char *digits = path + strlen(folders[i]);
        size_t length = strspn(digits, "0123456789");
        if (length > 0 && length < 9 && !digits[length])
            return (int)strtol(digits, NULL, 10);
    }
    return -1;
}

static bool replace_tail(struct destination *destination, int from, const char *tail) {
    errno = ENAMETOOLONG;
    if (snprintf(destination->path + from, (size_t)(PATH_MAX - from), "%s", tail) >=
        PATH_MAX - from)
        return false;
    const char *slash = strrchr(destination->path, '/');
    destination->folder_length = slash ? (int)(slash - destination->path) + 1 : 0;
    return true;
}

bool destination_find(struct destination *destination, const char *path) {
    if (!replace_tail(destination, 0, strcmp(path, "-") == 0 ? "/dev/stdout" : path))
        return false;
    struct stat status;
    destination->is_stream = stat(destination->path, &status) == 0 && !S_ISREG(status.st_mode) &&
                             !S_ISDIR(status.st_mode);
    for (int links = 0; links <= MOST_LINKS; links++) {
        char link[PATH_MAX];
        destination->descriptor = named_descriptor(destination->path);
        destination->is_stream |= destination->descriptor >= 0;
        ssize_t length =
            destination->is_stream ? -1 : readlink(destination->path, link, sizeof link - 1);
        if (length < 0)
            return true;
        link[length] = '\0';
        if (!replace_tail(destination, link[0] == '/' ? 0 : destination->folder_length, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

/* A file that exists is known by its inode, and a missing one by its folder's and its name. */
struct identity {
    struct stat status;
    char name[PATH_MAX];
};

static bool identify(struct identity *identity, const char *path) {
    struct destination at;
    identity->name[0] = '\0';
    if (!destination_find(&at, path))
        return false;
    if (at.descriptor >= 0)
        return fstat(at.descriptor, &identity->status) == 0 && S_ISREG(identity->status.st_mode);
    if (stat(at.path, &identity->status) == 0)
        return S_ISREG(identity->status.st_mode);
    snprintf(identity->name, sizeof identity->name, "%s", at.path + at.folder_length);
    return identity->name[0] && replace_tail(&at, at.folder_length, ".") &&
           stat(at.path, &identity->status) == 0;
}

bool paths_share_file(const char *one, const char *other) {
    struct identity a, b;
    return identify(&a, one) && identify(&b, other) && a.status.st_dev == b.status.st_dev &&
           a.status.st_ino == b.status.st_ino && strcmp(a.name, b.name) == 0;
}

/* Its last holder may have removed it since it was opened. */
static bool is_in_place(const struct file_lock *lock) {
    struct stat held, named;
    return fstat(lock->file, &held) == 0 && stat(lock->path, &named) == 0 &&
           held.st_ino == named.st_ino;
}

bool lock_take(struct file_lock *lock, const char *path, const struct notices *notices,
               struct error *error) {
    struct destination target;
    if (!destination_find(&target, path))
        return fail_system(error, path, "write", errno);
    if (target.is_stream)
        return fail(error, PCBNB_ERROR_ARGUMENT, "%s: a checkpoint must be a regular file", path);
    snprintf(lock->path, sizeof lock->path, "%s.lock", target.path);
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        if ((lock->file = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC, NEW_FILE_MODE)) < 0)
            return fail_system(error, path, "write", errno);
        int failure = flock(lock->file, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
        if (failure != 0 && failure != EWOULDBLOCK)
            notify(
                notices,
                "%s: warning: this file system has no locks, so a second run would not be refused",
                path);
        lock->is_held = failure != EWOULDBLOCK && is_in_place(lock);
        if (lock->is_held)
            return true;
        close(lock->file);
        if (failure == EWOULDBLOCK)
            break;
    }
    return fail(error, PCBNB_ERROR_FILE, "%s: the checkpoint is in use by another run", path);
}

/* A file of that name with something in it is not ours to remove. */
void lock_release(struct file_lock *lock) {
    struct stat facts;
    if (!lock->is_held)
        return;
    if (fstat(lock->file, &facts) == 0 && facts.st_size == 0)
        unlink(lock->path);
    close(lock->file);
    lock->is_held = false;
}
