/* measure SECONDS COMMAND...: runs it, sends SIGINT after that time unless it is 0, and prints its
 * wall seconds and peak resident megabytes on a last line. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/limits.h"

int main(int count, char **arguments) {
    if (count < 3) {
        fputs("usage: measure SECONDS COMMAND...\n", stderr);
        return 2;
    }
    double delay = strtod(arguments[1], NULL), started = clock_seconds();
    pid_t child = fork();
    if (child == 0) {
        execvp(arguments[2], arguments + 2);
        _exit(127);
    }
    if (child > 0 && delay > 0) {
        usleep((useconds_t)(delay * 1e6));
        kill(child, SIGINT);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        return 1;
    printf("\n%.3f %.1f\n", clock_seconds() - started, (double)usage.ru_maxrss / 1024);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}
