/* The prefixes that the branch-and-bound has seen. Those with the same state and last slot share an
 * entry, which keeps the cheapest way to each vertex of the slot and the classic bound on the rest.
 * The table is split into shards with a lock each, so threads rarely meet. */
#ifndef SEARCH_HISTORY_H
#define SEARCH_HISTORY_H

#include "model/form.h"

#include <pthread.h>

#define NOT_COMPUTED (-1)

struct way {
    cost_t cost; /* or COST_INF */
    struct history_entry *parent;
    int parent_vertex;
    bool is_open; /* improved since the entry was last expanded */
};

struct history_entry {
    uint32_t hash;
    int16_t slot, shard;
    cost_t rest;    /* or NOT_COMPUTED */
    cost_t queued;  /* the least bound with which it waits in the frontier, or COST_INF */
    word_t state[]; /* and then a way for each vertex of the slot */
};

struct history;

struct history *history_create(const struct form *form, struct budget *budget, int threads);
void history_free(struct history *history);

/* Returns the entry, locked. If it is new and may not or cannot be added, returns NULL instead. */
struct history_entry *history_find(struct history *history, const word_t *state, int slot,
                                   bool may_add);

void history_lock(struct history *history, const struct history_entry *entry);
void history_unlock(struct history *history, const struct history_entry *entry);

/* The way to a vertex of the entry's slot. */
static inline struct way *history_way(const struct form *form, struct history_entry *entry,
                                      int vertex) {
    return (struct way *)(entry->state + form->words) + (vertex - form->first_vertex[entry->slot]);
}

#endif
