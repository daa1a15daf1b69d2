/* cmocka, and what several tests need around it. */
#ifndef SUPPORT_TESTING_H
#define SUPPORT_TESTING_H

#include "base/memory.h"
#include "support/trial.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

/* It needs the headers above. */
#include <cmocka.h>
#undef fail /* the library has a function of that name */

/* ThreadSanitizer is slow, and has nothing to find on one thread. */
#if defined(__SANITIZE_THREAD__)
#define SEEKS_RACES true
#else
#define SEEKS_RACES false
#endif

/* Like fail_msg, which needs the macro that is gone. */
#undef fail_msg
#define fail_msg(...)                                                                              \
    (print_error("ERROR: " __VA_ARGS__), print_error("\n"), _fail(__FILE__, __LINE__))

/* Fails with the sample's seed unless the fault is NULL. */
void assert_no_fault(const struct sample *sample, const char *fault);

void assert_contains(const char *text, const char *part);

/* Group fixtures: the tests run in a fresh folder, which is then removed. Their state is a context.
 */
int enter_scratch(void **state);
int leave_scratch(void **state);

void write_bytes(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);

/* The caller frees it. */
char *read_text(const char *path);

/* Runs a shell command, and returns its exit status. */
int shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The problem must be well formed. */
pcbnb_problem *parse_problem(pcbnb_context *context, const char *text);

/* Solves and frees the problem. The answer must be proved. */
pcbnb_cost optimum_of(pcbnb_context *context, pcbnb_problem *problem);

#endif
