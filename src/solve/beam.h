/* One beam search, or one from each end, which can stop and go on. */
#ifndef SOLVE_BEAM_H
#define SOLVE_BEAM_H

#include "engine/dp/dp.h"
#include "engine/step.h"

/* Zeroed, none is under way. */
struct beam {
    double width;
    bool is_at_far_end;
    bool is_widest; /* that memory allows */
    struct perimeter *perimeter;
    struct dp *dp; /* or NULL, before a side begins */
    work_t work;
};

static inline bool beam_is_under_way(const struct beam *beam) {
    return beam->width > 0;
}

void beam_begin(struct beam *beam, const struct task *task, double width, bool is_two_sided);

/* To its end, after which none is under way; or to a stop. The guide must stay the same till then.
 */
struct step beam_run(struct beam *beam, struct task *task, struct guide guide);

void beam_drop(struct beam *beam);

bool beam_archive(struct beam *beam, struct task *task, struct guide guide,
                  struct archive *archive);

#endif
