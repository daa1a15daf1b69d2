/* The whole programme as a method. Its size is estimated by following a few random prefixes. If
 * they are uniform on one layer, then the ways out of a state over the ways into its child are the
 * growth of the layers, and drawing again with those weights makes them uniform on the next. */
#include "search/held_karp/held_karp.h"
#include "search/transitions.h"

#include <math.h>

enum { WALKERS = 96 };

/* Sets of slots: those closed, those that may come next, and those that may have come last. */
enum { STATE, READY, LATEST, SETS };

struct walker {
    word_t *sets[SETS];
    double weight;
};

static void visit(const struct form *form, struct walker *walker, int slot) {
    word_t *state = walker->sets[STATE], *ready = walker->sets[READY],
           *latest = walker->sets[LATEST];
    state_visit(form, state, slot);
    for (int w = 0; w < form->words; w++) {
        ready[w] &= ~state[w];
        latest[w] &= ~form_before(form, slot)[w];
    }
    bits_add(latest, slot);
    FOR_EACH_BIT (next, form_just_after(form, slot), form->words)
        if (state_allows(form, state, next))
            bits_add(ready, next);
}

/* Returns the work of expanding the walker's state, and notes how many arcs that tries. */
static double step(const struct form *form, struct walker *walker, struct random *random,
                   double *arcs) {
    int ways_out = 0, ways_in = 0, chosen = 0, vertices = 0, labels = 0;
    int skip = random_below(random, bits_count(walker->sets[READY], form->words));
    FOR_EACH_BIT (slot, walker->sets[READY], form->words) {
        chosen = ways_out++ == skip ? slot : chosen;
        vertices += form_slot_size(form, slot);
    }
    visit(form, walker, chosen);
    FOR_EACH_BIT (slot, walker->sets[LATEST], form->words) {
        ways_in++;
        labels += form_slot_size(form, slot);
    }
    walker->weight = (double)ways_out / ways_in;
    *arcs = (double)vertices * labels;
    return 60 + state_work(form) + 70.0 * ways_out + vertices * (12 + LANE_WORK * labels);
}

static void draw_again(const struct form *form, const struct walker *from, struct walker *to,
                       double total, struct random *random) {
    double mark = random_unit(random) * total / WALKERS;
    for (int i = 0, source = 0; i < WALKERS; i++) {
        for (; source < WALKERS - 1 && mark > from[source].weight; source++)
            mark -= from[source].weight;
        bits_copy(to[i].sets[0], from[source].sets[0], SETS * form->words);
        mark += total / WALKERS;
    }
}

work_t dp_estimate_work(const struct subproblem *subproblem, work_t enough) {
    const struct form *form = subproblem->form;
    struct arena arena = {.budget = subproblem->limits->budget};
    struct walker walkers[2][WALKERS];
    struct random random = {subproblem->seed};
    word_t *sets;
    if (!ALLOCATE(&arena, sets, cell(2 * SETS * WALKERS, form->words, 0)))
        return INFINITY;
    for (int i = 0; i < 2 * SETS * WALKERS; i++)
        walkers[i / SETS / WALKERS][i / SETS % WALKERS].sets[i % SETS] =
            sets + cell(i, form->words, 0);
    bits_add(walkers[0][0].sets[STATE], 0);
    for (int slot = 1; slot < form->slots; slot++)
        if (state_allows(form, walkers[0][0].sets[STATE], slot))
            bits_add(walkers[0][0].sets[READY], slot);
    for (int i = 1; i < WALKERS; i++)
        bits_copy(walkers[0][i].sets[0], sets, SETS * form->words);
    double states = 1, work = 0, arcs = 0, cells = (double)form->n * form->n;
    for (int depth = 0; depth < form->length - 1 && work <= enough; depth++) {
        struct walker *now = walkers[depth % 2];
        double total = 0;
        for (int i = 0; i < WALKERS; i++) {
            double own;
            work += states * step(form, &now[i], &random, &own) / WALKERS;
            arcs += states * own / WALKERS;
            total += now[i].weight;
        }
        states = fmax(states * total / WALKERS, 1);
        draw_again(form, now, walkers[(depth + 1) % 2], total, &random);
        work = limits_reached(subproblem->limits) ? INFINITY : work;
    }
    arena_release(&arena);
    if (!form->cost)
        work += PRICE_WORK *
                (form_can_afford_matrix(form, arena.budget) ? fmin(arcs, 2 * cells) : arcs);
    return work <= enough ? work : INFINITY;
}

#define FIRST_LAYERS 1e5 /* work, for each visit */

struct whole {
    struct dp *dp;
};

static work_t next_layers(const struct task *self, const struct form *form) {
    const struct dp *dp = ((const struct whole *)self->state)->dp;
    return growing(self, fmax(dp ? dp_next_work(dp) : 0, FIRST_LAYERS * form->length));
}

static void release_whole(struct task *self) {
    struct whole *whole = self->state;
    dp_free(whole->dp);
    whole->dp = NULL;
}

static struct step run_layers(struct task *self, work_t work) {
    struct whole *whole = self->state;
    bool is_started =
        whole->dp ||
        ((whole->dp = dp_create(&self->subproblem, (struct completion_bounds){0}, false)) &&
         dp_start(whole->dp, UNLIMITED_WIDTH, NULL));
    struct dp_outcome outcome =
        is_started ? dp_run(whole->dp, work) : (struct dp_outcome){.state = DP_FAILED};
    if (outcome.state != DP_PAUSED)
        release_whole(self);
    return (struct step){.work = outcome.work, .is_last = outcome.state != DP_PAUSED};
}

static bool archive_whole(struct task *self, struct shard shard, struct archive *archive) {
    (void)shard;
    return dp_archive(&((struct whole *)self->state)->dp, &self->subproblem,
                      (struct completion_bounds){0}, archive);
}

const struct method full_dp_method = {.name = "full-dp",
                                      .state_size = sizeof(struct whole),
                                      .need = NEEDS_LIVE_ARCS,
                                      .needs_no_matrix = true,
                                      .next_work = next_layers,
                                      .step = run_layers,
                                      .archive = archive_whole,
                                      .release = release_whole};
