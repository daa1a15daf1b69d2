/* small FIRST COUNT: every engine against brute force on that many seeds, and on every twentieth
 * also against each other on a larger problem, at 1 to 16 threads. Each problem has a proof
 * checked. */
#include "support/long_trial.h"

#include "base/random.h"
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MEDIUM_ONE_IN = 20, CHEAP_BOUNDS = 8 };

static int report(const struct sample *sample, const char *engine, const char *bound, int threads,
                  const char *fault) {
    if (fault)
        printf("seed %" PRIu64 ", %d vertices, %s, %s, %d threads: %s\n", sample->seed, sample->n,
               engine, bound, threads, fault);
    return fault != NULL;
}

static int try_engines(const struct sample *sample, pcbnb_cost optimum, int bounds) {
    static const char *const algorithms[] = {"auto", "cut", "bnb", "dp"};
    static const char *const finishers[] = {"dp", "two-sided dp", "bnb", "cut"};
    int turn = (int)(sample->seed % 1000003), faults = 0;
    for (int i = 0; i < FINISHERS; i++) {
        int threads = (turn + i) % 3 ? 1 : 1 + (turn / 3 + i) % 16;
        const char *bound = i < 2 ? "auto" : pcbnb_bound_name((turn + i) % bounds);
        struct recipe recipe = {algorithms[i], bound, threads,
                                .proves = hash_mix(sample->seed) % 4 == (uint64_t)i};
        faults +=
            report(sample, algorithms[i], bound, threads, trial_solve(sample, recipe, optimum));
        faults += report(sample, finishers[i], "hand-overs", threads,
                         trial_hand_over(sample, (enum finisher)i, threads, optimum));
        recipe.proves = hash_mix(sample->seed) % 3 > 0;
        if (turn / 40 % FINISHERS == i)
            faults += report(sample, algorithms[i], "moved or divided", threads,
                             turn / 20 % 2 ? trial_move(sample, recipe, NULL, optimum)
                                           : trial_divide(sample, recipe, 1 + turn % 9, optimum));
    }
    return faults;
}

int main(int count, char **arguments) {
    if (count != 3) {
        fputs("usage: small FIRST COUNT\n", stderr);
        return 2;
    }
    uint64_t first = strtoull(arguments[1], NULL, 10), seeds = strtoull(arguments[2], NULL, 10),
             larger = 0;
    int faults = 0, bounds = 0;
    while (pcbnb_bound_name(bounds))
        bounds++;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (uint64_t seed = first; seed < first + seeds; seed++) {
        struct sample sample;
        sample_small(&sample, seed);
        faults += try_engines(&sample, sample_optimum(&sample, NULL, 0), bounds > 0 ? bounds : 1);
        if (seed % MEDIUM_ONE_IN == 0) {
            sample_medium(&sample, seed);
            faults += try_engines(&sample, trial_reference(&sample), CHEAP_BOUNDS);
            larger++;
        }
    }
    printf("soak: %" PRIu64 " small and %" PRIu64 " larger problems, %d disagreements\n", seeds,
           larger, faults);
    return faults > 0;
}
