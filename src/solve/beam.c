/* Runs the far side of a beam for its perimeter, and then the near side. */
#include "solve/beam.h"

#include <math.h>

/* The near side has the memory that the perimeter leaves. */
void beam_begin(struct beam *beam, const struct task *task, struct beam_widths widths) {
    const struct form *form = task->form;
    double room = (double)budget_left(task->limits->budget), near = dp_bytes_per_width(form, false),
           both = dp_bytes_per_width(form, widths.far > 0);
    bool is_widest = (widths.far > 0 ? widths.far : widths.near) >= room / both;
    widths.far = fmin(widths.far, fmax(room / both, 1));
    widths.near = fmin(widths.near, fmax((room - widths.far * (both - near)) / near, 1));
    *beam = (struct beam){.widths = widths,
                          .is_at_far_end = widths.far > 0,
                          .is_widest = is_widest,
                          .work = 20.0 * form->n * form->n};
}

static void drop_side(struct beam *beam) {
    dp_free(beam->dp);
    beam->dp = NULL;
}

void beam_drop(struct beam *beam) {
    drop_side(beam);
    arena_owner_free(beam->perimeter);
    *beam = (struct beam){0};
}

static struct dp_outcome run_side(struct beam *beam, struct task *task, struct guide guide) {
    guide.perimeter = beam->perimeter;
    if (!beam->dp &&
        (task_is_over(task) || !(beam->dp = dp_create(task, guide, beam->is_at_far_end)) ||
         !dp_start(beam->dp, beam->is_at_far_end ? beam->widths.far : beam->widths.near, NULL))) {
        drop_side(beam);
        return (struct dp_outcome){.state = limits_reached(task->limits) ? DP_PAUSED : DP_FAILED};
    }
    struct dp_outcome outcome = dp_run(beam->dp, INFINITY);
    beam->work += outcome.work;
    return outcome;
}

struct step beam_run(struct beam *beam, struct task *task, struct guide guide) {
    if (beam->is_at_far_end) {
        struct dp_outcome far = run_side(beam, task, guide);
        if (far.state == DP_PAUSED)
            return (struct step){0};
        beam->perimeter = far.state == DP_FINISHED ? dp_take_perimeter(beam->dp) : NULL;
        beam->is_at_far_end = false;
        drop_side(beam);
    }
    struct dp_outcome near = run_side(beam, task, guide);
    struct step step = {beam->work, near.bound, beam->is_widest || near.state == DP_FAILED, 0};
    if (near.state != DP_PAUSED)
        beam_drop(beam);
    return step;
}

bool beam_archive(struct beam *beam, struct task *task, struct guide guide,
                  struct archive *archive) {
    archive_real(archive, &beam->widths.far);
    archive_real(archive, &beam->widths.near);
    archive_real(archive, &beam->work);
    archive_flag(archive, &beam->is_at_far_end);
    archive_flag(archive, &beam->is_widest);
    if (!archive_expect(archive, guide.dual || !beam->is_at_far_end) ||
        !perimeter_archive(&beam->perimeter, task, archive))
        return false;
    guide.perimeter = beam->perimeter;
    return dp_archive(&beam->dp, task, guide, archive);
}
