/* A job of many short phases, each of which must end before the next begins. */
#ifndef BASE_PHASES_H
#define BASE_PHASES_H

#include "base/team.h"

struct phases {
    int count, chunks; /* each phase has the same number of chunks */
    int workers;       /* at most; they wait by spinning, so no more than there are processors */
    void (*run)(void *context, int phase, int chunk, int worker);
    void *context;
};

/* Chunks go to whichever worker is free, so one that is held up delays only its own chunk. */
void team_run_phases(struct team *team, struct phases phases);

/* The first of `count` items that belongs to a chunk. */
static inline int chunk_start(int count, int chunk, int chunks) {
    return (int)((long long)count * chunk / chunks);
}

#endif
