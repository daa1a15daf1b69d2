/* A short archive that is saved to memory, and loaded from there. */
#ifndef SUPPORT_RECORDING_H
#define SUPPORT_RECORDING_H

#include "support/testing.h"

#include "base/archive.h"

/* The bytes stay in the sink's buffer, so nothing is ever written. */
static inline struct archive start_recording(struct sink *sink) {
    *sink = (struct sink){0};
    return (struct archive){.sink = sink};
}

static inline struct archive replay(const struct sink *sink) {
    return (struct archive){.left = {sink->buffer, sink->used}};
}

#endif
