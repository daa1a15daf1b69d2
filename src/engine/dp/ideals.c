/* Estimates the size of the dynamic programme by following a few random prefixes. If they are
 * uniform on one layer, then the ways out of a state over the ways into its child are the growth of
 * the layers, and drawing again with those weights makes them uniform on the next. */
#include "engine/dp/dp.h"

#include <math.h>

enum { WALKERS = 96 };

#define MOST_EFFORT 1e8 /* a problem that takes longer to estimate is too large anyway */

struct walker {
    word_t *state, *visited;
    double weight;
};

static double step(const struct form *form, struct walker *walker, struct random *random) {
    int ways_out = 0, ways_in = 0, chosen = 0, vertices = 0, labels = 0;
    for (int slot = 1; slot < form->slots; slot++) {
        if (state_allows(form, walker->state, slot)) {
            chosen = random_below(random, ++ways_out) == 0 ? slot : chosen;
            vertices += form_slot_size(form, slot);
        }
    }
    state_visit(form, walker->state, chosen);
    bits_add(walker->visited, chosen);
    FOR_EACH_BIT (slot, walker->visited, form->words) {
        if (!bits_meet(form_after(form, slot), walker->visited, form->words)) {
            ways_in++;
            labels += form_slot_size(form, slot);
        }
    }
    walker->weight = (double)ways_out / ways_in;
    return 60 + form->slots + 70.0 * ways_out + vertices * (12 + 0.1 * labels);
}

static void draw_again(const struct form *form, const struct walker *from, struct walker *to,
                       double total, struct random *random) {
    double mark = random_unit(random) * total / WALKERS;
    for (int i = 0, source = 0; i < WALKERS; i++) {
        for (; source < WALKERS - 1 && mark > from[source].weight; source++)
            mark -= from[source].weight;
        bits_copy(to[i].state, from[source].state, form->words);
        bits_copy(to[i].visited, from[source].visited, form->words);
        mark += total / WALKERS;
    }
}

work_t dp_estimate_work(const struct task *task, work_t enough) {
    const struct form *form = task->form;
    struct arena arena = {.budget = task->limits->budget};
    struct walker walkers[2][WALKERS];
    struct random random = {task->seed};
    word_t *sets;
    if (!ALLOCATE(&arena, sets, cell(4 * WALKERS, form->words, 0)))
        return INFINITY;
    for (int i = 0; i < 2 * WALKERS; i++, sets += cell(2, form->words, 0)) {
        walkers[i % 2][i / 2] = (struct walker){.state = sets, .visited = sets + form->words};
        bits_add(sets, 0);
    }
    double states = 1, work = 0, effort = 0;
    for (int depth = 0; depth < form->length - 1 && work <= enough; depth++) {
        struct walker *now = walkers[depth % 2];
        double total = 0;
        for (int i = 0; i < WALKERS; i++) {
            work += states * step(form, &now[i], &random) / WALKERS;
            total += now[i].weight;
        }
        states = fmax(states * total / WALKERS, 1);
        draw_again(form, now, walkers[(depth + 1) % 2], total, &random);
        effort += (double)WALKERS * form->slots * form->words;
        work = effort > MOST_EFFORT ? INFINITY : work;
    }
    arena_release(&arena);
    return work <= enough ? work : INFINITY;
}
