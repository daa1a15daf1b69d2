/* Sizes each beam for the memory and the time, runs it, and passes its perimeter on. */
#include "search/held_karp/beam.h"

#define FIRST_WORK 100       /* for each arc */
#define FIRST_WIDTH 30.0     /* of a beam: enough for a good route */
#define BEAM_WIDENING 2.5    /* from one beam to the next */
#define LONGEST_WIDENING 9.0 /* in place of that, where its gains say that this gives the proof */
#define NEW_DUAL_FROM 1.5    /* doublings that it must be worth, since it costs the perimeter */
#define PROOF_MARGIN 1.2     /* on that estimate */
#define TWO_SIDED_FROM 2e3   /* narrower beams are there to find routes */
#define TIMED_FROM 3e7       /* the work of a beam whose time says something about wider ones */
#define TIME_MARGIN 0.8      /* of the time that is left, for the last beam */
#define LEAST_WIDENING 1.2   /* of that one, over the last from the same end */
#define SERIOUS_WORK 5e8     /* of beams, before a proof is given up */
#define PROOF_HORIZON 16     /* doublings; a proof that is further off is out of reach */

static void end_search(struct beam *beam) {
    dp_free(beam->dp);
    beam->dp = NULL;
}

/* The perimeter holds for only one dual bound. */
static void take_dual(struct beam *beam, const struct dual_bound *dual) {
    arena_owner_free(beam->perimeter);
    arena_owner_free(beam->dual);
    beam->perimeter = NULL;
    beam->dual = arena_owner_hold(dual);
    beam->is_backward = beam->has_filled_memory = false;
}

static double level_of(const struct dual_bound *dual) {
    return dual ? (double)dual_total(dual) / (double)dual->unit : 0;
}

/* In doublings of the width. */
static double worth_of_new_dual(const struct task *self) {
    const struct beam *beam = self->state;
    return (level_of(self->given.dual) - level_of(beam->dual)) / fmax(self->progress.gain, 1);
}

/* With no perimeter, it leads in with narrower beams from each end in turn. */
static void begin(struct task *self, struct beam_shape shape) {
    struct beam *beam = self->state;
    shape.is_two_sided &= self->given.dual && !self->form.has_optional;
    if (!shape.is_two_sided || !beam->perimeter || worth_of_new_dual(self) > NEW_DUAL_FROM)
        take_dual(beam, self->given.dual);
    bool leaves_perimeter = shape.is_two_sided && !beam->has_filled_memory;
    double bytes = dp_bytes_per_width(&self->form, leaves_perimeter),
           widest = fmax((double)budget_left(self->subproblem.limits->budget) / bytes, 1);
    beam->is_last = !leaves_perimeter && (shape.width >= widest || beam->has_filled_memory);
    beam->has_filled_memory = shape.width >= widest;
    beam->shape = shape;
    beam->shape.width = fmin(shape.width, widest);
    beam->work = 0;
    beam->lead_in = shape.is_two_sided && !beam->perimeter;
    while (beam->lead_in > 0 &&
           beam->shape.width > TWO_SIDED_FROM * pow(BEAM_WIDENING, beam->lead_in))
        beam->lead_in++;
}

static struct completion_bounds bounds_of(const struct task *self) {
    const struct beam *beam = self->state;
    struct completion_bounds bounds = given_bounds(self);
    bounds.dual = beam->dual;
    bounds.perimeter = beam->perimeter;
    bounds.is_balanced = beam->shape.is_two_sided;
    bounds.seeks_routes = beam->shape.seeks_routes && !beam->is_backward;
    return bounds;
}

static bool start_search(struct task *self) {
    struct beam *beam = self->state;
    double width = fmax(beam->shape.width / pow(BEAM_WIDENING, beam->lead_in), 1);
    beam->work += 20 * matrix_cells(&self->form);
    return !subproblem_is_over(&self->subproblem) &&
           (beam->dp = dp_create(&self->subproblem, bounds_of(self), beam->is_backward)) &&
           dp_start(beam->dp, width, NULL) &&
           (!beam->shape.is_two_sided || beam->is_last || dp_keep_perimeter(beam->dp));
}

static struct dp_outcome run_search(struct task *self) {
    struct beam *beam = self->state;
    if (!beam->dp && !start_search(self)) {
        end_search(beam);
        return (struct dp_outcome){.state = subproblem_is_over(&self->subproblem) ? DP_PAUSED
                                                                                  : DP_FAILED};
    }
    struct dp_outcome outcome = dp_run(beam->dp, INFINITY);
    beam->work += outcome.work;
    if (outcome.state == DP_FINISHED) {
        struct perimeter *perimeter = dp_take_perimeter(beam->dp);
        arena_owner_free(beam->perimeter);
        beam->perimeter = perimeter;
        beam->is_backward = beam->perimeter && !beam->is_backward;
        end_search(beam);
    }
    return outcome;
}

static void release(struct task *self) {
    end_search(self->state);
    take_dual(self->state, NULL);
}

struct step beam_run(struct task *self, struct beam_shape shape) {
    struct beam *beam = self->state;
    if (!beam_is_under_way(beam))
        begin(self, shape);
    work_t before = beam->work;
    struct dp_outcome outcome = run_search(self);
    while (beam->lead_in > 0 && outcome.state == DP_FINISHED) {
        beam->lead_in--;
        outcome = run_search(self);
    }
    if (outcome.state == DP_PAUSED)
        return (struct step){.work = beam->work - before, .is_unfinished = true};
    cost_t base = cost_max((cost_t)fmax(level_of(beam->dual), 0),
                           self->given.subset ? self->given.subset->value : 0);
    bool is_last = beam->is_last || outcome.state == DP_FAILED;
    if (is_last)
        release(self);
    beam->shape.width = 0;
    beam->last_work = beam->work;
    return (struct step){beam->work - before, outcome.bound, is_last, .base = base};
}

/* A beam proves its bound only by finishing, so the last one before a time limit is made to fit,
 * unless a checkpoint keeps it. */
static double width_that_fits(const struct task *self) {
    const struct beam *beam = self->state;
    double slower = fmax(beam->seconds_per_width[0], beam->seconds_per_width[1]);
    return slower == 0 || self->subproblem.pause
               ? INFINITY
               : TIME_MARGIN * (self->subproblem.limits->deadline - clock_seconds()) / slower;
}

static work_t next_work(const struct task *self, const struct form *form) {
    const struct beam *beam = self->state;
    if (beam_is_under_way(beam))
        return fmax(BEAM_WIDENING * beam->last_work - beam->work, 1);
    if (width_that_fits(self) < LEAST_WIDENING * beam->width / (beam->perimeter ? 2 : 1))
        return 0;
    return form->cost ? fmax(BEAM_WIDENING * beam->last_work, FIRST_WORK * matrix_cells(form)) : 0;
}

bool proof_is_out_of_reach(const struct progress *beam, cost_t cutoff) {
    return beam->spent > SERIOUS_WORK && beam->gain >= 1 &&
           (double)(cutoff - beam->bound) > PROOF_HORIZON * beam->gain;
}

/* A last beam fills only what the bounds leave, so too much width costs nothing. Two sides
 * need none, since each beam serves the next. Before a time limit, they share what is left. */
static struct beam_shape next_shape(const struct task *self) {
    const struct beam *beam = self->state;
    const struct snapshots *given = &self->given;
    cost_t cutoff = subproblem_cutoff(&self->subproblem);
    double last = beam->width > 0 ? beam->width : FIRST_WIDTH / BEAM_WIDENING,
           width = BEAM_WIDENING * last, fitting = width_that_fits(self),
           to_proof = exp2((double)(cutoff - self->progress.bound) / (self->progress.gain + 1e-9));
    bool is_two_sided =
        given->dual && width >= TWO_SIDED_FROM &&
        (double)cutoff - level_of(given->dual) <
            TWO_SIDED_WORTH * (double)(cutoff - (given->subset ? given->subset->value : 0));
    if (fitting < (1 + BEAM_WIDENING) * width)
        width = is_two_sided && fitting > last + width ? fitting / 2 : fitting;
    else if (!is_two_sided && to_proof < LONGEST_WIDENING / PROOF_MARGIN)
        width = fmin(LONGEST_WIDENING * last, fitting);
    return (struct beam_shape){fmax(width, 1), is_two_sided,
                               proof_is_out_of_reach(&self->progress, cutoff)};
}

/* One that has yielded is not worth finishing if new duals would make it much quicker. */
static void drop_if_stale(struct task *self) {
    struct beam *beam = self->state;
    double left = 1 - beam->work / (BEAM_WIDENING * beam->last_work + 1);
    if (beam->seconds == 0 || worth_of_new_dual(self) <= NEW_DUAL_FROM ||
        left * exp2(worth_of_new_dual(self) / 2) <= 1)
        return;
    end_search(beam);
    beam->shape.width = 0;
    beam->width /= BEAM_WIDENING;
}

static struct step step(struct task *self, work_t work) {
    struct beam *beam = self->state;
    double started = clock_seconds();
    (void)work;
    if (beam_is_under_way(beam))
        drop_if_stale(self);
    struct beam_shape shape = beam->shape;
    if (!beam_is_under_way(beam)) {
        shape = next_shape(self);
        beam->width = shape.width;
        beam->seconds = 1e-9;
    }
    struct step step = beam_run(self, shape);
    beam->seconds += beam->seconds > 0 ? clock_seconds() - started : 0;

    if (!step.is_unfinished && beam->work > TIMED_FROM && beam->seconds > 0) {
        beam->seconds_per_width[1] = beam->seconds_per_width[0];
        beam->seconds_per_width[0] = beam->seconds / beam->width;
    }
    return step;
}

/* A loaded one may lack what it is to search with. */
static bool is_whole(const struct beam *beam, const struct form *form) {
    for (int depth = 0; beam->perimeter && depth < form->length; depth++)
        if (beam->perimeter->tables[depth].size == 0)
            return false;
    return beam->shape.is_two_sided ? beam->dual && !form->has_optional
                                    : !beam->is_backward && !beam->perimeter;
}

bool beam_archive_search(struct task *self, struct archive *archive) {
    struct beam *beam = self->state;
    if (!archive_own_dual(&beam->dual, self, archive))
        return false;
    archive_real(archive, &beam->shape.width);
    archive_flag(archive, &beam->shape.is_two_sided);
    archive_flag(archive, &beam->shape.seeks_routes);
    archive_real(archive, &beam->work);
    archive_flag(archive, &beam->is_backward);
    archive_flag(archive, &beam->is_last);
    archive_flag(archive, &beam->has_filled_memory);
    if (archive->has_old_methods)
        beam->last_work = beam->work;
    if (is_loading(archive) && !beam->dual && !beam_is_under_way(beam))
        beam->shape.is_two_sided = false;
    return perimeter_archive(&beam->perimeter, &self->subproblem, beam->dual, !beam->is_backward,
                             archive) &&
           archive_expect(archive, is_whole(beam, &self->form)) &&
           dp_archive(&beam->dp, &self->subproblem, bounds_of(self), archive);
}

static bool archive(struct task *self, struct shard shard, struct archive *archive) {
    struct beam *beam = self->state;
    double width = shard.effort * beam->width, work = shard.effort * beam->last_work;
    if (archive->has_old_methods) {
        archive_costs(archive, &(cost_t){0}, 1);
    } else {
        archive_real(archive, is_loading(archive) ? &beam->width : &width);
        archive_real(archive, is_loading(archive) ? &beam->last_work : &work);
    }
    return !archive_if(archive, shard_is_whole(shard)) || beam_archive_search(self, archive);
}

const struct method beam_method = {.name = "beam",
                                   .state_size = sizeof(struct beam),
                                   .need = NEEDS_COMPLETION_BOUNDS,
                                   .survives_split = true,
                                   .next_work = next_work,
                                   .step = step,
                                   .archive = archive,
                                   .release = release};
