/* Hill climbing on patterns. A candidate is scored by a few damped steps of the first-order method,
 * with x fixed. Its potentials then measure how far x is from any circulation in its lanes. */
#include "bound/flow/pattern_search.h"

#include "base/sort.h"

#define LEAST_USED 0.02F /* the value of a column that the score sees */
#define TRIAL_WEIGHT 0.5F
#define DAMPING 3.0F     /* over the steps of a trial */
#define MEMORY_SHARE 0.2 /* of what is left, for it to grow */
enum { MUTATIONS = 32, FEWEST_GENERATIONS = 8, FILLING_ATTEMPTS = 12, MOST_REPLACED = 12 };

/* Each doubling of the lanes gives more than as many narrow patterns would, and slows a search
 * less. But the first bound should come soon. */
static const struct stage {
    int renewals; /* before it */
    int width, patterns, trial_steps;
} stages[] = {{0, 16, 64, 16}, {6, 32, 64, 32}, {14, 64, 64, 44}, {50, 64, 96, 44}};

static bool has_member(const struct pattern *pattern, int slot) {
    for (int m = 0; m < pattern->size; m++)
        if (pattern->slots[m] == slot)
            return true;
    return false;
}

/* False, with no change, if it does not fit. */
static bool add_member(struct pattern *pattern, const struct form *form, int width, int slot) {
    if (pattern->lanes == width || pattern->size == MOST_MEMBERS || has_member(pattern, slot))
        return false;
    struct pattern larger = *pattern;
    larger.slots[larger.size++] = slot;
    if (!pattern_list_ideals(&larger, form, width))
        return false;
    *pattern = larger;
    return true;
}

static void drop_member(struct pattern *pattern, const struct form *form, int width, int member) {
    pattern->slots[member] = pattern->slots[--pattern->size];
    pattern_list_ideals(pattern, form, width);
}

/* Half of the draws are ordered against a member, since those add fewer lanes. */
static int draw_slot(const struct pattern *pattern, const struct form *form,
                     struct random *random) {
    int slot = 1 + random_below(random, form->slots - 1);
    if (pattern->size == 0 || random_below(random, 2))
        return slot;
    const word_t *related = (random_below(random, 2) ? form_before : form_after)(
        form, pattern->slots[random_below(random, pattern->size)]);
    int count = bits_count(related, form->words);
    for (int skip = count > 0 ? random_below(random, count) : NONE, at = 0; skip >= 0; skip--)
        at = (slot = bits_next(related, form->words, at)) + 1;
    return slot;
}

static void fill(struct pattern *pattern, const struct form *form, int width,
                 struct random *random) {
    for (int attempt = 0; attempt < FILLING_ATTEMPTS; attempt++)
        add_member(pattern, form, width, draw_slot(pattern, form, random));
}

static void mutate(struct pattern *pattern, const struct form *form, int width,
                   struct random *random) {
    int slot = draw_slot(pattern, form, random);
    while (!has_member(pattern, slot) && !add_member(pattern, form, width, slot))
        drop_member(pattern, form, width, random_below(random, pattern->size));
    fill(pattern, form, width, random);
}

bool cover_slots(struct flow_lp *lp, struct random *random) {
    int width = stages->width;
    const struct form *form = lp->form;
    struct arena arena = {.budget = lp->arena.budget};
    struct pattern *list;
    int *open, left = form->slots - 1, count = 0;
    if (ALLOCATE(&arena, list, MOST_PATTERNS) && ALLOCATE(&arena, open, form->slots)) {
        for (int i = 0; i < left; i++)
            open[i] = i + 1;
        random_shuffle(random, open, left);
        for (; count < MOST_PATTERNS && (left > 0 || count % LANE_BLOCK != 0); count++) {
            list[count].lanes = 1;
            for (int i = left - 1; i >= 0; i--)
                if (add_member(&list[count], form, width, open[i]))
                    open[i] = open[--left];
            fill(&list[count], form, width, random);
        }
    }
    bool is_done =
        !arena.failed && flow_lp_set_patterns(lp, patterns_create(form, list, count, width));
    arena_release(&arena);
    return is_done;
}

struct generation {
    struct arena arena;
    const struct flow_lp *lp;
    struct stage stage;
    struct brood { /* a mutation of each climber */
        struct flow_lp *trial;
        struct random random;
        struct pattern patterns[LANE_BLOCK];
        double scores[LANE_BLOCK];
    } * broods;
    struct pattern climbers[LANE_BLOCK];
    double scores[LANE_BLOCK];
};

static struct flow_lp *create_trial(const struct flow_lp *lp, int steps) {
    struct flow_lp *trial = flow_lp_create(lp->subproblem, 0, lp->distance, 1);
    if (!trial)
        return NULL;
    trial->damping = DAMPING / (float)steps;
    trial->weight = TRIAL_WEIGHT;
    for (int v = 0; v < lp->form->n; v++)
        trial->vertices[v].is_dead = true;
    for (const struct flow_column *column = lp->columns; column < lp->columns + lp->column_count;
         column++) {
        if (column->x < LEAST_USED || !flow_lp_add_column(trial, column->tail, column->head))
            continue;
        trial->columns[trial->column_count - 1].x = column->x;
        trial->vertices[column->tail].is_dead = trial->vertices[column->head].is_dead = false;
    }
    return trial;
}

/* The sum over the vertices of the variance of the pattern's potentials, by the lanes that they
 * have. */
static double spread_of(const struct flow_lp *lp, int p, bool is_weighted) {
    int width = lp->patterns->width;
    double total = 0;
    for (int v = 1; v < lp->form->n; v++) {
        const uint32_t *lanes = head_lanes(lp->patterns, lp->form->slot_of[v]);
        double sum = 0, squares = 0, count = 0,
               weight = is_weighted ? (double)lp->vertices[v].y : !lp->vertices[v].is_dead;
        for (int lane = 0; lane < width && weight > 0; lane++) {
            double value = has_lane(lanes, width, p, lane)
                               ? flow_potentials(lp, v)[lane_place(width, p, lane)]
                               : 0;
            sum += value;
            squares += value * value;
            count += has_lane(lanes, width, p, lane);
        }
        total +=
            weight > 0 ? weight * (squares - sum * sum / count) / (is_weighted ? count : 1) : 0;
    }
    return total;
}

static void score_brood(void *context, int index, int worker) {
    const struct generation *generation = context;
    struct brood *brood = &generation->broods[index];
    const struct form *form = generation->lp->form;
    int width = generation->stage.width;
    (void)worker;
    for (int i = 0; i < LANE_BLOCK; i++) {
        brood->patterns[i] = generation->climbers[i];
        brood->scores[i] = -1;
        mutate(&brood->patterns[i], form, width, &brood->random);
    }
    struct flow_lp *trial = brood->trial =
        brood->trial ? brood->trial : create_trial(generation->lp, generation->stage.trial_steps);
    if (!trial ||
        !flow_lp_set_patterns(trial, patterns_create(form, brood->patterns, LANE_BLOCK, width)))
        return;
    ZERO(trial->flows, cell(trial->column_count, trial->lanes, 0));
    ZERO(trial->potentials, cell(form->n, trial->lanes, 0));
    ZERO(trial->inflows, cell(form->n, trial->lanes, 0));
    if (pdhg_run(trial, generation->stage.trial_steps))
        for (int i = 0; i < LANE_BLOCK; i++)
            brood->scores[i] = spread_of(trial, i, false);
}

static bool has_same_members(const struct pattern *a, const struct pattern *b) {
    int shared = 0;
    for (int m = 0; m < a->size; m++)
        shared += has_member(b, a->slots[m]);
    return shared == a->size;
}

/* One within another adds nothing. */
static bool is_new(const struct generation *generation, const struct pattern *pattern,
                   int climber) {
    const struct patterns *patterns = generation->lp->patterns;
    for (int p = 0; p < patterns->count; p++)
        if (has_same_members(pattern, &patterns->list[p]))
            return false;
    for (int i = 0; i < LANE_BLOCK; i++)
        if (i != climber && has_same_members(pattern, &generation->climbers[i]))
            return false;
    return true;
}

/* Half of the climbers set out from present patterns. More threads try more mutations at once. */
static bool climb(struct generation *generation, struct flow_lp *lp, struct random *random) {
    int broods = lp->workers;
    if (!ALLOCATE(&generation->arena, generation->broods, broods))
        return false;
    for (int i = 0; i < LANE_BLOCK; i++)
        generation->climbers[i] =
            random_below(random, 2) ? lp->patterns->list[random_below(random, lp->patterns->count)]
                                    : (struct pattern){.lanes = 1};
    for (int b = 0; b < broods; b++)
        generation->broods[b].random.state = random_next(random);
    for (int left = int_max(MUTATIONS / broods, FEWEST_GENERATIONS);
         left > 0 && !limits_reached(lp->subproblem->limits); left--) {
        team_for(lp->subproblem->team, broods, score_brood, generation);
        for (const struct brood *brood = generation->broods; brood < generation->broods + broods;
             brood++) {
            for (int i = 0; i < LANE_BLOCK; i++) {
                if (brood->scores[i] > generation->scores[i] &&
                    is_new(generation, &brood->patterns[i], i)) {
                    generation->scores[i] = brood->scores[i];
                    generation->climbers[i] = brood->patterns[i];
                }
            }
        }
    }
    for (int b = 0; b < broods; b++) {
        lp->work += generation->broods[b].trial ? generation->broods[b].trial->work : 0;
        flow_lp_free(generation->broods[b].trial);
    }
    return !limits_reached(lp->subproblem->limits);
}

static bool adopt(struct generation *generation, struct flow_lp *lp) {
    const struct patterns *old = lp->patterns;
    struct ranked flattest[MOST_PATTERNS], best[LANE_BLOCK];
    struct pattern *list;
    bool grows = old->count + LANE_BLOCK <= generation->stage.patterns;
    if (!ALLOCATE(&generation->arena, list, old->count + LANE_BLOCK))
        return false;
    COPY(list, old->list, old->count);
    for (int p = 0; p < old->count; p++)
        flattest[p] = (struct ranked){grows ? 0 : spread_of(lp, p, true), p};
    for (int i = 0; i < LANE_BLOCK; i++)
        best[i] = (struct ranked){-generation->scores[i], i};
    sort_ranked(flattest, old->count);
    sort_ranked(best, LANE_BLOCK);
    for (int i = 0; i < (grows ? LANE_BLOCK : int_min(MOST_REPLACED, old->count / 4)); i++)
        list[grows ? old->count + i : flattest[i].item] = generation->climbers[best[i].item];
    return flow_lp_set_patterns(lp, patterns_create(lp->form, list, old->count + grows * LANE_BLOCK,
                                                    generation->stage.width));
}

/* It always has room for some patterns besides those that cover the slots. */
static struct stage stage_of(const struct flow_lp *lp) {
    struct stage stage = stages[0];
    for (int i = 1; i < COUNT_OF(stages); i++)
        stage = lp->renewals >= stages[i].renewals ? stages[i] : stage;
    stage.patterns = int_min(int_max(stage.patterns, lp->form->slots / 4 + 24), MOST_PATTERNS);
    stage.width = int_max(stage.width, lp->patterns->width);
    double rows = lp->column_count + 6.0 * lp->form->n,
           bytes = sizeof(float) * rows * stage.width * (lp->patterns->count + LANE_BLOCK);
    if (bytes > MEMORY_SHARE * (double)budget_left(lp->arena.budget)) {
        stage.width = lp->patterns->width;
        stage.patterns = lp->patterns->count;
    }
    return stage;
}

bool renew_patterns(struct flow_lp *lp, struct random *random) {
    struct generation *generation = arena_owner(lp->arena.budget, sizeof *generation);
    if (!generation)
        return false;
    generation->lp = lp;
    generation->stage = stage_of(lp);
    lp->renewals++;
    bool is_done = climb(generation, lp, random) && adopt(generation, lp);
    arena_owner_free(generation);
    return is_done;
}
