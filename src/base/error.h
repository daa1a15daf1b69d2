/* Why a call failed, for the program (the code) and for its user (the message). */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "pcbnb.h"

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

enum { MESSAGE_SIZE = 4608 }; /* room for a full path and a cause */

struct error {
    pcbnb_error code;
    char message[MESSAGE_SIZE];
};

static inline struct error *error_clear(struct error *error) {
    error->code = PCBNB_OK;
    error->message[0] = '\0';
    return error;
}

/* These return false, so that a failure is one statement. The first error stands. */
bool fail(struct error *error, pcbnb_error code, const char *format, ...) PRINTF_LIKE(3);
bool fail_memory(struct error *error);
bool fail_system(struct error *error, const char *path, const char *action, int errno_value);

/* Where remarks go that are not errors. */
struct notices {
    pcbnb_notice_callback *callback; /* or NULL */
    void *user;
};

void notify(const struct notices *notices, const char *format, ...) PRINTF_LIKE(2);

/* Refuses what can be read, but was probably not meant so. A literal reading warns of it instead,
 * and this is then true. */
bool doubt(struct error *error, const struct notices *notices, bool is_literal, const char *file,
           int line, const char *cause);

#endif
