/* Saves and loads the cuts and snapshots that many nodes share. Each is written where it first
 * occurs, and by its number after that. */
#ifndef RELAXATION_SHELF_H
#define RELAXATION_SHELF_H

#include "base/archive.h"
#include "relaxation/snapshot.h"

struct shelf {
    struct arena arena;
    struct archive *archive;
    const struct relaxation *model;
    int64_t first_serial; /* lower ones are of earlier saves */
    struct shelved {
        struct cut *cut; /* one of the two */
        struct snapshot *snapshot;
    } * loaded;
    int64_t count;
};

struct shelf shelf_open(struct archive *archive, const struct relaxation *model);
void shelf_close(struct shelf *shelf);

/* Loading gives the caller a hold. False with no memory, or for damage. */
bool shelf_snapshot(struct shelf *shelf, struct snapshot **snapshot);

/* The LP and bound of the shelf's model, which for loading is newly reset. */
bool shelf_relaxation(struct shelf *shelf, struct relaxation *relaxation);

bool shelf_pool(struct shelf *shelf, struct relaxation *relaxation);

#endif
