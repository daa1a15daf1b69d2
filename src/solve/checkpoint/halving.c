/* Splits a subproblem on the order of two clusters, again and again. A prefix search then has only
 * the prefixes that fit, so the pairs are chosen on a sample of them, from a beam at each end, to
 * halve the heaviest part as nearly as they can. */
#include "base/sort.h"
#include "search/held_karp/beam.h"
#include "solve/checkpoint/checkpoint.h"

#define HALF_WIDTH 3e3     /* of the beam that a half goes on from; the least, to sample by */
#define SAMPLING_WIDTH 1e5 /* the most, to sample by */
#define SAMPLED_SHARE 0.6  /* of the layers. A search from both ends has little to do beyond. */

enum { CANDIDATES = 64, SAMPLES_PER_SIDE = 8000, MOST_COMPARED = 2000, UNVISITED = INT16_MAX };

/* Of the candidates on a route, rising along it. A prefix leaves the later ones equal, and a suffix
 * the earlier ones. */
struct sample {
    int16_t place[CANDIDATES];
};

struct half {
    struct list_entry entry;
    word_t after[CANDIDATES]; /* the order among the candidates, closed */
    int *samples, count;      /* those that fit it */
    double weight;            /* negative once it cannot be halved */
};

struct halving {
    struct arena arena;
    struct list_entry *whole;
    const struct form *form;
    struct random random;
    int slots[CANDIDATES], count;
    int *candidate_of; /* by slot, or NONE */
    struct sample *samples;
    int sample_count;
};

static double last_width(const struct scheduler *scheduler) {
    return fmax(((const struct beam *)scheduler->now.tasks[BEAM].state)->width, HALF_WIDTH);
}

static void choose_candidates(struct halving *halving, int *shuffled, struct half *first) {
    const struct form *form = halving->form;
    for (int slot = 0; slot < form->slots; slot++) {
        shuffled[slot] = slot;
        halving->candidate_of[slot] = NONE;
    }
    random_shuffle(&halving->random, shuffled, form->slots);
    for (int i = 0; i < form->slots && halving->count < CANDIDATES; i++) {
        if (form_orderable_cluster(form, shuffled[i]) != NONE) {
            halving->candidate_of[shuffled[i]] = halving->count;
            halving->slots[halving->count++] = shuffled[i];
        }
    }
    for (int a = 0; a < halving->count; a++)
        for (int b = 0; b < halving->count; b++)
            first->after[a] |=
                bits_has(form_after(form, halving->slots[a]), halving->slots[b]) ? bit(b) : 0;
}

static void add_sample(struct halving *halving, const int *route, int length, int direction) {
    struct sample *sample = &halving->samples[halving->sample_count++];
    for (int a = 0; a < CANDIDATES; a++)
        sample->place[a] = (int16_t)(direction * UNVISITED);
    for (int i = 0; i < length; i++) {
        int candidate = halving->candidate_of[halving->form->slot_of[route[i]]];
        if (candidate != NONE)
            sample->place[candidate] = (int16_t)(direction * i);
    }
}

/* Each layer gives samples as its work does. A beam as wide as the last is more like the search to
 * come than a narrow one. */
static void sample_side(struct halving *halving, struct completion_bounds bounds, bool is_backward,
                        int *route) {
    int layers = (int)(SAMPLED_SHARE * halving->form->length);
    double width = fmin(last_width(halving->whole->scheduler), SAMPLING_WIDTH);
    struct dp *dp = dp_create(halving->whole->subproblem, bounds, is_backward);
    bool is_going = dp && dp_start(dp, width, NULL);
    work_t most = 1;
    for (int layer = 0; is_going && layer < layers; layer++) {
        struct dp_outcome outcome = dp_run(dp, 0);
        most = fmax(most, outcome.work);
        int wanted = (int)(outcome.work / most * SAMPLES_PER_SIDE / layers);
        is_going =
            outcome.state == DP_PAUSED && !limits_reached(halving->whole->subproblem->limits);
        for (int i = 0, length;
             is_going && i < wanted && (length = dp_sample(dp, &halving->random, route)) > 0; i++)
            add_sample(halving, route, length, is_backward ? -1 : 1);
    }
    dp_free(dp);
}

/* The pair that rules out most samples on its weaker side. False if all are ordered. */
static bool choose_pair(const struct halving *halving, const struct half *half, int pair[2]) {
    int ahead[CANDIDATES][CANDIDATES] = {{0}}, best = -1;
    for (int i = 0; i < int_min(half->count, MOST_COMPARED); i++) {
        const int16_t *place = halving->samples[half->samples[i]].place;
        for (int a = 0; a < halving->count; a++)
            for (int b = 0; b < CANDIDATES; b++)
                ahead[a][b] += place[a] < place[b];
    }
    for (int a = 0; a < halving->count; a++) {
        for (int b = 0; b < a; b++) {
            int score = 2 * int_min(ahead[a][b], ahead[b][a]) + ahead[a][b] + ahead[b][a];
            if (score > best && !(half->after[a] & bit(b)) && !(half->after[b] & bit(a))) {
                best = score;
                pair[0] = a;
                pair[1] = b;
            }
        }
    }
    return best >= 0;
}

/* Puts candidate a before b, in a copy of a half and of its subproblem. */
static bool add_pair(struct halving *halving, struct half *half, int a, int b,
                     struct arena *arena) {
    struct list_entry *entry = &half->entry;
    const int *samples = half->samples;
    const struct cluster_pair *pairs = entry->pairs;
    int count = half->count;
    if (!ALLOCATE(&halving->arena, half->samples, count + 1) ||
        !ALLOCATE(arena, entry->pairs, entry->pair_count + 1))
        return false;
    for (int i = 0; i < entry->pair_count; i++)
        entry->pairs[i] = pairs[i];
    entry->pairs[entry->pair_count++] =
        (struct cluster_pair){form_orderable_cluster(halving->form, halving->slots[a]),
                              form_orderable_cluster(halving->form, halving->slots[b])};
    for (int c = 0; c < halving->count; c++)
        half->after[c] |= c == a || half->after[c] & bit(a) ? half->after[b] | bit(b) : 0;
    half->count = 0;
    for (int i = 0; i < count; i++)
        if (halving->samples[samples[i]].place[a] <= halving->samples[samples[i]].place[b])
            half->samples[half->count++] = samples[i];
    half->weight *= (half->count + 0.5) / (count + 1);
    return true;
}

static int halve_heaviest(struct halving *halving, struct half *halves, int wanted,
                          struct arena *arena) {
    int count = 1;
    while (count < wanted) {
        int heaviest = 0, pair[2] = {0};
        for (int i = 1; i < count; i++)
            heaviest = halves[i].weight > halves[heaviest].weight ? i : heaviest;
        if (halves[heaviest].weight < 0)
            break;
        if (!choose_pair(halving, &halves[heaviest], pair)) {
            halves[heaviest].weight *= -1;
            continue;
        }
        halves[count] = halves[heaviest];
        if (!add_pair(halving, &halves[heaviest], pair[0], pair[1], arena) ||
            !add_pair(halving, &halves[count], pair[1], pair[0], arena))
            return 0;
        count++;
    }
    return count;
}

int halve_entry(struct list_entry *entry, int wanted, struct list_entry *halves,
                struct arena *arena) {
    const struct form *form = entry->subproblem->form;
    struct halving halving = {.arena.budget = arena->budget,
                              .whole = entry,
                              .form = form,
                              .random = {entry->subproblem->seed}};
    struct half *list;
    struct ranked *ranks;
    int *scratch, count = 0;
    if (ALLOCATE(&halving.arena, list, wanted) && ALLOCATE(&halving.arena, ranks, wanted) &&
        ALLOCATE(&halving.arena, scratch, form->n) &&
        ALLOCATE(&halving.arena, halving.candidate_of, form->slots) &&
        ALLOCATE(&halving.arena, halving.samples, 2 * SAMPLES_PER_SIDE) &&
        ALLOCATE(&halving.arena, list->samples, 2 * SAMPLES_PER_SIDE)) {
        struct completion_bounds bounds = scheduler_bounds(entry->scheduler);
        bounds.choice.others = 0;
        bounds.is_balanced = bounds.dual && !form->has_optional;
        choose_candidates(&halving, scratch, list);
        for (int side = 0; form->cost && side <= bounds.is_balanced; side++)
            sample_side(&halving, bounds, side, scratch);
        for (; list->count < halving.sample_count; list->count++)
            list->samples[list->count] = list->count;
        random_shuffle(&halving.random, list->samples, list->count);
        list->weight = 1;
        list->entry = (struct list_entry){.depot = entry->depot,
                                          .pairs = entry->pairs,
                                          .pair_count = entry->pair_count,
                                          .bound = entry_bound(entry)};
        count = halve_heaviest(&halving, list, wanted, arena);
        for (int i = 0; i < count; i++)
            ranks[i] = (struct ranked){-fabs(list[i].weight), i};
        sort_ranked(ranks, count);
        for (int i = 0; i < count; i++)
            halves[i] = list[ranks[i].item].entry;
    }
    arena_release(&halving.arena);
    return count;
}

struct scheduler *scheduler_for_halves(const struct list_entry *entry) {
    return entry->scheduler->now.lp_use == FOR_PATHS ? entry->scheduler : NULL;
}

struct shard shard_for_half(const struct scheduler *whole) {
    return (struct shard){
        .count = 1, .is_for_half = true, .effort = HALF_WIDTH / last_width(whole)};
}
