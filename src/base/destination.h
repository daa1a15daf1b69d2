/* What a path that is to be written leads to, and the lock on it. */
#ifndef BASE_DESTINATION_H
#define BASE_DESTINATION_H

#include "base/error.h"

#include <limits.h>

enum { NEW_FILE_MODE = 0666 };

struct destination {
    char path[PATH_MAX]; /* with the links of its last part followed, also to a missing file */
    int folder_length;   /* of the path up to its last part */
    int descriptor;      /* the open one that it names, as "-" and /dev/stdout do, or -1 */
    bool is_stream;      /* that, a device or a pipe: it is written in place, not replaced */
};

/* False sets errno. */
bool destination_find(struct destination *destination, const char *path);

/* Whether two paths lead to one regular file, or will once it is made. */
bool paths_share_file(const char *one, const char *other);

/* Keeps two runs off one file. That file is replaced at each save, so the lock is on FILE.lock.
 * Zeroed, it is not held. */
struct file_lock {
    bool is_held;
    int file;
    char path[PATH_MAX + 8];
};

/* Fails at once if another run has it. On a file system with no locks it only gives a notice. The
 * system lets go of it when a process dies. */
bool lock_take(struct file_lock *lock, const char *path, const struct notices *notices,
               struct error *error);
void lock_release(struct file_lock *lock);

#endif
