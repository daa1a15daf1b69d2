/* Hashing, and a seeded generator that gives the same numbers on every platform. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

#define GOLDEN_RATIO_64 0x9e3779b97f4a7c15U

/* The SplitMix64 finaliser: each input bit affects each output bit. */
static inline uint64_t hash_mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

static inline uint64_t hash_words(const uint64_t *words, int count) {
    uint64_t hash = GOLDEN_RATIO_64;
    for (int w = 0; w < count; w++)
        hash = hash_mix(hash ^ words[w]);
    return hash;
}

struct random {
    uint64_t state; /* any value is a good seed */
};

static inline uint64_t random_next(struct random *random) {
    return hash_mix(random->state += GOLDEN_RATIO_64);
}

/* Uniform on 0, ..., count - 1. */
static inline int random_below(struct random *random, int count) {
    return (int)((random_next(random) >> 32) * (uint64_t)count >> 32);
}

/* Uniform on (0, 1). */
static inline double random_unit(struct random *random) {
    return ((double)(random_next(random) >> 12) + 0.5) * 0x1p-52;
}

static inline void random_shuffle(struct random *random, int *items, int count) {
    for (int i = count - 1; i > 0; i--) {
        int j = random_below(random, i + 1), item = items[i];
        items[i] = items[j];
        items[j] = item;
    }
}

#endif
