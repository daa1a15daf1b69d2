/* Improves the best route by narrow beams. Each has an order that the route satisfies, and that has
 * few ideals. */
#include "search/held_karp/held_karp.h"

#define FIRST_NEIGHBOURHOODS 5e4 /* for each vertex */
#define NEIGHBOURHOOD_WIDTH 400  /* wider beams repair no more routes in the same time */

enum { MOST_CHAINS = 6 };

struct restriction {
    struct form form; /* a view of the given one, with a stricter `before` */
    int *route;       /* the caller fills it */
    word_t *passed;
};

static bool restriction_init(struct restriction *restriction, struct arena *arena,
                             const struct form *form) {
    restriction->form = *form;
    restriction->form.order_stride = form->words;
    restriction->form.after = form_is_ordered(form) ? form->after : NULL;
    return ALLOCATE(arena, restriction->form.before, cell(form->slots, form->words, 0)) &&
           ALLOCATE(arena, restriction->route, form->length) &&
           ALLOCATE(arena, restriction->passed, MOST_CHAINS * form->words);
}

/* Cuts the route into segments and assigns them to a few chains. Each chain keeps its sequence, and
 * the chains may interleave in any way. A few visits are left wholly free. */
static void restriction_draw(struct restriction *restriction, const struct form *form,
                             struct random *random) {
    int words = form->words, chains = 2 + random_below(random, MOST_CHAINS - 1), chain = 0;
    int piece = 2 + random_below(random, 1 + form->length / chains);
    int free_from = random_below(random, form->length), free_count = random_below(random, 20);
    ZERO(restriction->passed, MOST_CHAINS * words);
    for (int slot = 0; slot < form->slots; slot++)
        bits_copy(restriction->form.before + cell(slot, words, 0), form_before(form, slot), words);
    for (int i = 1; i < form->length; i++) {
        int slot = form->slot_of[restriction->route[i]];
        chain = random_below(random, piece) == 0 ? (chain + 1) % chains : chain;
        bool is_free = (i >= free_from && i < free_from + free_count) ||
                       random_below(random, form->length) < 4;
        if (is_free || form_is_optional(form, slot))
            continue;
        word_t *passed = restriction->passed + cell(chain, words, 0);
        bits_unite(restriction->form.before + cell(slot, words, 0), passed, words);
        bits_add(passed, slot);
    }
}

static work_t next_neighbourhoods(const struct task *self, const struct form *form) {
    return form->cost ? growing(self, FIRST_NEIGHBOURHOODS * form->n) : 0;
}

static struct step search_neighbourhoods(struct task *self, work_t work) {
    struct subproblem *subproblem = &self->subproblem;
    struct arena arena = {.budget = subproblem->limits->budget};
    struct random random = {hash_mix(subproblem->seed) + (uint64_t)self->progress.steps};
    struct restriction restriction;
    struct dp *dp = dp_create(subproblem, given_bounds(self), false);
    restriction_init(&restriction, &arena, subproblem->form);
    struct step step = {.is_last = !dp || arena.failed};
    while (!step.is_last && step.work < work && !subproblem_is_over(subproblem) &&
           subproblem_best(subproblem, restriction.route) != COST_INF) {
        restriction_draw(&restriction, subproblem->form, &random);
        struct dp_outcome outcome = dp_start(dp, NEIGHBOURHOOD_WIDTH, &restriction.form)
                                        ? dp_run(dp, INFINITY)
                                        : (struct dp_outcome){.state = DP_FAILED};
        step.work += outcome.work;
        step.is_last = outcome.state != DP_FINISHED;
    }
    dp_free(dp);
    arena_release(&arena);
    step.work = fmax(step.work, work);
    return step;
}

const struct method neighbourhoods_method = {.name = "neighbourhoods",
                                             .need = NEEDS_COMPLETION_BOUNDS,
                                             .is_serial = true,
                                             .next_work = next_neighbourhoods,
                                             .step = search_neighbourhoods};
